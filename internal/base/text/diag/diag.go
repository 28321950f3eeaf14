// Package diag holds the one form that errors and warnings have in every phase.
// Render writes one for people, and JSON for programs.
package diag

import (
	"fmt"
	"slices"
	"strings"

	"poly/internal/base/text/source"
)

// A Diagnostic is an error or a warning about a span of a program.
type Diagnostic struct {
	Warning bool
	Span    source.Span
	Message string  // the headline
	Label   string  // written beside the underlined span
	Related []Label // other spans to underline
	// Reasons is the chain that leads from one clashing type to the other. If it has
	// one step, the labels say as much, and so Render leaves it out.
	Reasons  []Label
	Contrast []Marked      // types set one above the other
	Notes    []string      // facts that help to understand it
	Hints    []string      // what to do about it
	Suspects []source.Span // other spans that may be the mistake, likeliest first
	Fixes    []Fix         // repairs that an editor can make in one step
}

// A Fix is a repair: edits that do not overlap, to be made together.
type Fix struct {
	Title string
	Edits []Edit
}

// An Edit replaces the text of a span, which may be empty.
type Edit struct {
	Span source.Span
	Text string
}

// A Label says something about a span.
type Label struct {
	Span source.Span
	Text string
}

// Marked is a text, such as a type, in which some byte ranges are highlighted. Its
// title is printed before it.
type Marked struct {
	Title, Text string
	Marks       [][2]int
}

// Errorf returns an error at a span.
func Errorf(at source.Span, format string, args ...any) *Diagnostic {
	return &Diagnostic{Span: at, Message: fmt.Sprintf(format, args...)}
}

// Warnf returns a warning at a span.
func Warnf(at source.Span, format string, args ...any) *Diagnostic {
	return &Diagnostic{Warning: true, Span: at, Message: fmt.Sprintf(format, args...)}
}

func (d *Diagnostic) Error() string { return d.Message }

// Hint adds advice and returns d.
func (d *Diagnostic) Hint(format string, args ...any) *Diagnostic {
	d.Hints = append(d.Hints, fmt.Sprintf(format, args...))
	return d
}

// Note adds an explanation and returns d.
func (d *Diagnostic) Note(format string, args ...any) *Diagnostic {
	d.Notes = append(d.Notes, fmt.Sprintf(format, args...))
	return d
}

// Also underlines another span and returns d.
func (d *Diagnostic) Also(at source.Span, format string, args ...any) *Diagnostic {
	d.Related = append(d.Related, Label{at, fmt.Sprintf(format, args...)})
	return d
}

// Failed reports whether any of some diagnostics is an error.
func Failed(list []*Diagnostic) bool { return FirstError(list) >= 0 }

// FirstError returns the index of the first that is not a warning, or -1.
func FirstError(list []*Diagnostic) int {
	return slices.IndexFunc(list, func(d *Diagnostic) bool { return !d.Warning })
}

func (d *Diagnostic) severity() string {
	if d.Warning {
		return "warning"
	}
	return "error"
}

// JSON is a diagnostic as `poly check --json` prints it.
type JSON struct {
	Severity string        `json:"severity"`
	Message  string        `json:"message"`
	Span     [4]int        `json:"span"`
	Suspects [][4]int      `json:"suspects"`
	File     string        `json:"file"` // of the span and the suspects; "" if there is no place
	Related  []RelatedJSON `json:"related"`
	Reasons  []ReasonJSON  `json:"reasons"`
}

// ReasonJSON is one step of a chain. It names its file only if that is another.
type ReasonJSON struct {
	Span [4]int `json:"span"`
	Text string `json:"text"`
	File string `json:"file,omitempty"`
}

// Places returns the other spans that d shows: those that are related, and the
// numbered steps of its chain.
func (d *Diagnostic) Places() []Label {
	if len(d.Reasons) < 2 {
		return d.Related
	}
	return append(slices.Clone(d.Related), Numbered(d.Reasons)...)
}

// Numbered returns the steps of a chain with their numbers, unless there is only one.
func Numbered(reasons []Label) []Label {
	steps := slices.Clone(reasons)
	for i := 0; i < len(steps) && len(steps) > 1; i++ {
		steps[i].Text = fmt.Sprintf("%d. %s", i+1, steps[i].Text)
	}
	return steps
}

// RelatedJSON is another span that a diagnostic refers to.
type RelatedJSON struct {
	File string `json:"file"`
	Span [4]int `json:"span"`
	Text string `json:"text"`
}

// JSON returns d for programs. The message holds the headline and then, a
// line each, the label, the notes and the hints.
func (d *Diagnostic) JSON() JSON {
	lines := []string{d.Message}
	if d.Label != "" {
		lines = append(lines, d.Label)
	}
	for _, note := range d.Notes {
		lines = append(lines, "note: "+note)
	}
	for _, hint := range d.Hints {
		lines = append(lines, "hint: "+hint)
	}
	suspects := [][4]int{corners(d.Span)}
	for _, s := range d.Suspects {
		suspects = append(suspects, corners(s))
	}
	related := []RelatedJSON{}
	for _, r := range d.Places() {
		related = append(related, RelatedJSON{fileName(r.Span), corners(r.Span), r.Text})
	}
	reasons := make([]ReasonJSON, len(d.Reasons))
	for i, r := range d.Reasons {
		if reasons[i] = (ReasonJSON{Span: corners(r.Span), Text: r.Text}); r.Span.File != d.Span.File {
			reasons[i].File = fileName(r.Span)
		}
	}
	return JSON{d.severity(), strings.Join(lines, "\n"), suspects[0], suspects, fileName(d.Span), related, reasons}
}

func fileName(s source.Span) string {
	if s.File == nil {
		return ""
	}
	return s.File.Name
}

func corners(s source.Span) [4]int {
	if s.File == nil {
		return [4]int{1, 1, 1, 1}
	}
	line, column := s.File.Position(s.Start)
	endLine, endColumn := s.File.Position(s.End)
	return [4]int{line, column, endLine, endColumn}
}

// Catch runs f and returns the diagnostic that it panicked with, if any. It
// is how a recursive pass abandons one item of a program.
func Catch(f func()) (caught *Diagnostic) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Diagnostic:
			caught = r
		default:
			panic(r)
		}
	}()
	f()
	return nil
}
