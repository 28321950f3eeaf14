package explain

import (
	_ "embed"
	"html/template"
	"io"
	"strings"

	"poly/internal/text"
	"poly/internal/tree/trace"
)

// The page is one file, so that it can be mailed, or opened with no network.
var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS template.CSS
	//go:embed page.js
	pageJS template.JS
)

// A source of more lines than this stands beside the constraints, not above.
const maxStripLines = 3

// Page writes a web page that steps through an inference. It ends with the
// lowered MIL or, if inference failed, with the error; the other is "".
func Page(w io.Writer, t *trace.Trace, mil, problem string) error {
	page, err := template.New("page").Parse(pageHTML)
	if err != nil {
		return err
	}
	source := t.Source.Source()
	return page.Execute(w, struct {
		Title, MIL, Problem string
		Solved, Principal   string
		Eager, TallSource   bool
		Film                *film
		Style               template.CSS
		Script              template.JS
	}{
		Title:      text.Excerpt(source, 60),
		MIL:        mil,
		Problem:    problem,
		Solved:     t.Solved,
		Principal:  t.Principal,
		Eager:      t.Eager,
		TallSource: strings.Count(source, "\n") >= maxStripLines,
		Film:       newFilm(t, problem != ""),
		Style:      pageCSS,
		Script:     pageJS,
	})
}
