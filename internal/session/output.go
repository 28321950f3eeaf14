package session

import (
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
type Result struct{ Name, Type, Value string }

// Render returns `x : T = v`, or `v : T` if there is no name.
func (r Result) Render(palette *style.Palette, columns int) string {
	return paintResult(palette, text.Wrap(r.line(), columns, "  ")) + "\n"
}

func (r Result) line() string {
	switch {
	case r.Type == "":
		return r.Value
	case r.Name == "":
		return r.Value + " : " + r.Type
	case r.Value == "":
		return r.Name + " : " + r.Type
	}
	return r.Name + " : " + r.Type + " = " + r.Value
}

// A Declaration is a line of Poly that poly itself has written.
type Declaration string

// Render wraps and colours it.
func (d Declaration) Render(palette *style.Palette, columns int) string {
	return paintCode(palette, text.Wrap(string(d), columns, "  ")) + "\n"
}

// Code is Poly as someone wrote it.
type Code string

// Render colours it.
func (c Code) Render(palette *style.Palette, _ int) string {
	return paintCode(palette, string(c)) + "\n"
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
