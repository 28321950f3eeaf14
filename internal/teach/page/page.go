// Package page makes the web page that steps through an inference. The page is
// one file, so that it can be mailed, opened with no network, or shown in a
// sandboxed frame. All its texts are made here; its script only chooses which
// to show.
//
// It follows the reader's colour scheme, unless the page around its frame posts
// it the message {theme: "light"} or {theme: "dark"}.
package page

import (
	_ "embed"
	"html/template"
	"io"
	"strings"

	"poly/internal/tree/trace"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS template.CSS
	//go:embed draw.js
	drawJS template.JS
	//go:embed proof.js
	proofJS template.JS
	//go:embed play.js
	playJS template.JS
)

// Write writes the page of a trace. The page can show the lowered MIL or, if
// inference failed, ends with the error; the other is "".
func Write(w io.Writer, t *trace.Trace, mil, problem string) error {
	// A long type wraps best after its quantifier.
	functions := template.FuncMap{"afterQuantifier": func(scheme string) []string { return strings.SplitAfterN(scheme, ". ", 2) }}
	page, err := template.New("page").Funcs(functions).Parse(pageHTML)
	if err != nil {
		return err
	}
	return page.Execute(w, struct {
		Title, MIL, Problem string
		Results             []trace.Result
		Eager               bool
		Film                *film
		Style               template.CSS
		Script              template.JS
	}{
		Title:   trace.Abridge(trace.OneLine(t.Source), 60),
		MIL:     mil,
		Problem: problem,
		Results: t.Results,
		Eager:   t.Eager,
		Film:    newFilm(t),
		Style:   pageCSS,
		Script:  drawJS + proofJS + playJS,
	})
}
