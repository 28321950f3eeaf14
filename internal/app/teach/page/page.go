// Package page makes the web pages that step through an inference (page.go) and
// through an evaluation (steps.go). A page is one file, so that it can be mailed,
// opened with no network, or shown in a sandboxed frame. All its texts are made
// here; its script only chooses which to show.
//
// It follows the reader's colour scheme, unless the page around its frame posts
// it the message {theme: "light"} or {theme: "dark"}. With presenting: true, that
// also turns on the large type. The message {key: "ArrowRight"} presses a key.
package page

import (
	_ "embed"
	"html"
	"io"
	"strings"

	"poly/internal/base/tree/trace"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed draw.js
	drawJS string
	//go:embed proof.js
	proofJS string
	//go:embed play.js
	playJS string
)

// Write writes the page of a trace. The page can show the lowered MIL or, if
// inference failed, ends with the error; the other is "".
func Write(w io.Writer, t *trace.Trace, mil, problem string) error {
	listingTitle, listing := "Lowered to MIL", mil
	if problem != "" {
		listingTitle, listing = "Error", problem
	}
	controls := `<label title="F"><input id="full" type="checkbox"> Every step</label>`
	if t.Eager {
		controls = `<span id="order">Algorithm W</span>` + controls
	}
	if mil != "" {
		controls += `<label title="M"><input id="mil" type="checkbox"> MIL</label>`
	}
	return write(w, layout{
		title: trace.OneLine(t.Source), main: pageHTML, controls: controls, style: pageCSS, script: drawJS + proofJS + playJS,
		fields: []string{"{{Results}}", results(t.Results), "{{ListingTitle}}", listingTitle, "{{Listing}}", html.EscapeString(listing)},
	}, newPageData(t))
}

// results returns the markup of the principal types.
func results(all []trace.Result) string {
	var out strings.Builder
	for _, r := range all {
		out.WriteString(`<p class="principal">`)
		if r.Name != "" {
			out.WriteString(html.EscapeString(r.Name) + " : ")
		}
		for _, side := range strings.SplitAfterN(r.Principal, ". ", 2) { // a long type wraps best after its quantifier
			out.WriteString(`<span class="side">` + html.EscapeString(side) + "</span>")
		}
		out.WriteString("</p>\n")
		if r.Solved != r.Principal {
			out.WriteString(`<p class="aside">from <code>` + html.EscapeString(r.Solved) + "</code></p>\n")
		}
	}
	return out.String()
}
