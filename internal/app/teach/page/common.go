package page

import (
	_ "embed"
	"encoding/json"
	"html"
	"io"
	"strings"

	"poly/internal/base/tree/trace"
)

// This file is what both pages have: the document around their panels.

var (
	//go:embed common.html
	commonHTML string
	//go:embed common.css
	commonCSS string
	//go:embed common.js
	commonJS string
)

// A layout is what a page adds to the common parts. All but the title is markup.
type layout struct {
	title, main, controls, style, script string
	fields                               []string // each {{Name}} in main, and then its markup
}

// write writes a page, with the data that its script reads.
func write[Data any](w io.Writer, l layout, data Data) error {
	encoded, err := json.Marshal(data) // it escapes <, so it cannot end its script
	if err != nil {
		return err
	}
	// html/template would add a fifth to the playground's download.
	_, err = strings.NewReplacer(append(l.fields,
		"{{Title}}", html.EscapeString(trace.Abridge(l.title, 60)),
		"{{Controls}}", l.controls,
		"{{Data}}", string(encoded),
		"{{Style}}", commonCSS+l.style,
		"{{Script}}", commonJS+l.script,
	)...).WriteString(w, strings.Replace(commonHTML, "{{Main}}\n", l.main, 1))
	return err
}
