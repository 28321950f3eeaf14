package session

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/style"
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
	Dialect           *dialect.Dialect // nil means Poly
}

// Render returns `x : T = v`, or `v : T` if there is no name. OCaml has
// `val x : T = v` and `- : T = v`.
func (r Result) Render(palette *style.Palette, columns int) string {
	return paintResult(palette, text.Wrap(r.line(), columns, "  ")) + "\n"
}

func (r Result) line() string {
	d := r.Dialect.OrPoly()
	if operator, ok := strings.CutPrefix(r.Name, "("); ok && d.PadsOperators {
		r.Name = "( " + strings.TrimSpace(strings.TrimSuffix(operator, ")")) + " )"
	}
	switch {
	case r.Type == "":
		return r.Value
	case r.Name == "":
		return fmt.Sprintf(d.ResultLine, r.Value, r.Type)
	case r.Value == "":
		return d.Val + r.Name + " : " + r.Type
	}
	return d.Val + r.Name + " : " + r.Type + " = " + r.Value
}

// A Declaration is a line of Poly that poly itself has written.
type Declaration string

// Render wraps and colours it.
func (d Declaration) Render(palette *style.Palette, columns int) string {
	indent := strings.Repeat(" ", indentation(string(d))+2)
	return paintCode(palette, text.Wrap(string(d), columns, indent), dialect.Poly) + "\n"
}

// A Signature declares a module or a module type, with a line for each member.
type Signature []string

// signatureColumns is where OCaml's toplevel breaks a line.
const signatureColumns = 77

// Render lays it out as OCaml's toplevel does. It moves one part after another
// to a line of its own, until the rest fits on a line.
func (lines Signature) Render(palette *style.Palette, columns int) string {
	room := min(signatureColumns, cmp.Or(columns, signatureColumns))
	first, indent := lines[0], ""
	var laidOut []string
	for {
		if whole := indent + strings.Join(strings.Fields(first+" "+strings.Join(lines[1:], " ")), " "); text.Width(whole) <= room {
			laidOut = append(laidOut, whole)
			break
		}
		part := signaturePart.FindString(first)
		if part == "" {
			laidOut = append(laidOut, indent+first)
			for _, line := range lines[1:] {
				laidOut = append(laidOut, indent+line)
			}
			break
		}
		laidOut, first, indent = append(laidOut, indent+strings.TrimSpace(part)), first[len(part):], indent+"  "
	}
	var out strings.Builder
	for _, line := range laidOut {
		out.WriteString(Declaration(line).Render(palette, columns))
	}
	return out.String()
}

var signaturePart = regexp.MustCompile(`^module .*? [:=] |^functor \([^()]*\) -> `)

// Code is Poly as someone wrote it.
type Code string

// Render colours it.
func (c Code) Render(palette *style.Palette, _ int) string {
	return paintCode(palette, string(c), dialect.Poly) + "\n"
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
		if in := d.Span.File; s.firstError.File == nil && !d.Warning && in != nil && !in.Library && !strings.HasPrefix(in.Name, "<") {
			s.firstError = d.Span
		}
		s.show(d)
	}
}
