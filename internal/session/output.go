package session

import (
	"cmp"
	"strings"

	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/text/style"
)

// An Output is something that a session shows: a *diag.Diagnostic, or one of
// the types below. A host may look at which, or simply render it.
type Output interface {
	// Render returns whole lines, coloured unless palette is nil, and fitted to
	// some columns unless that is 0.
	Render(palette *style.Palette, columns int) string
}

// A Result is what a definition or an expression gave. Any part may be "".
type Result struct {
	Name, Type, Value string
	OCaml             bool // write it as OCaml's toplevel does
}

// Render returns `x : T = v`, or `v : T` if there is no name. OCaml has
// `val x : T = v` and `- : T = v`.
func (r Result) Render(palette *style.Palette, columns int) string {
	return paintResult(palette, text.Wrap(r.line(), columns, "  ")) + "\n"
}

func (r Result) line() string {
	switch {
	case r.Type == "":
		return r.Value
	case r.OCaml && r.Name == "":
		return "- : " + r.Type + " = " + r.Value
	case r.OCaml:
		if operator, ok := strings.CutPrefix(r.Name, "("); ok {
			r.Name = "( " + strings.Trim(operator, " )") + " )"
		}
		return "val " + Result{Name: r.Name, Type: r.Type, Value: r.Value}.line()
	case r.Name == "":
		return r.Value + " : " + r.Type
	case r.Value == "":
		return r.Name + " : " + r.Type
	}
	return r.Name + " : " + r.Type + " = " + r.Value
}

// A Declaration declares a type, an exception, an operation or a module, in
// poly's own words. A signature has a line for each member.
type Declaration string

// shortSignature is the most columns that a signature takes on one line.
const shortSignature = 77

// Render wraps and colours it.
func (d Declaration) Render(palette *style.Palette, columns int) string {
	lines := strings.Split(string(d), "\n")
	if len(lines) > 1 && len(d) < 4*shortSignature {
		if joined := strings.Join(strings.Fields(string(d)), " "); text.Width(joined) <= min(shortSignature, cmp.Or(columns, shortSignature)) {
			lines = []string{joined}
		}
	}
	for i, line := range lines {
		lines[i] = text.Wrap(line, columns, strings.Repeat(" ", indentation(line)+2))
	}
	return paintCode(palette, strings.Join(lines, "\n"), false) + "\n"
}

// Code is Poly as someone wrote it.
type Code string

// Render colours it.
func (c Code) Render(palette *style.Palette, _ int) string {
	return paintCode(palette, string(c), false) + "\n"
}

// MIL is whole lines of the intermediate language.
type MIL string

// Render colours it.
func (m MIL) Render(palette *style.Palette, _ int) string { return paintMIL(palette, string(m)) }

// A Line is text in one colour.
type Line struct {
	Role style.Role
	Text string
}

// Render colours it.
func (l Line) Render(palette *style.Palette, _ int) string {
	return palette.Paint(l.Role, l.Text) + "\n"
}

// A Drawing lays itself out, as a derivation or a table does.
type Drawing func(palette *style.Palette, columns int) string

// Render draws it.
func (d Drawing) Render(palette *style.Palette, columns int) string { return d(palette, columns) }

func (s *Session) show(o Output) { s.host.Show(o) }

func (s *Session) say(role style.Role, text string) { s.show(Line{role, text}) }

func (s *Session) report(found ...*diag.Diagnostic) {
	for _, d := range found {
		s.show(d)
	}
}
