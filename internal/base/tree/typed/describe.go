package typed

import (
	"strings"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file writes members as the lines of a signature.

// A describer collects lines. Each is written with a fresh copy of blank, so that
// its type variables are named from the start of the alphabet.
type describer struct {
	blank types.Printer
	lines []string
	depth int
}

const maxDescribed = 2000 // lines

// Describe returns a member as a signature would list it, in the notation of a
// printer that has printed nothing. It returns no lines for a constructor or a
// field, which stand in the declaration of their type.
func Describe(m *Member, blank *types.Printer) []string {
	d := &describer{blank: *blank}
	d.member(m)
	return d.lines
}

func (d *describer) line(text string) { d.lines = append(d.lines, strings.Repeat("  ", d.depth)+text) }

// extend adds to the last line.
func (d *describer) extend(text string) { d.lines[len(d.lines)-1] += text }

func (d *describer) member(m *Member) {
	p, b := new(d.blank), m.Binding
	switch {
	case m.Faulty():
	case m.Space == TypeSpace:
		d.line(p.Declaration(m.Name, m.Def))
	case m.Space == ModuleSpace:
		d.line("module " + m.Name + " : ")
		d.module(m.Module)
	case m.Space == SignatureSpace:
		d.line("module type " + m.Name + " = ")
		d.module(m.Signature.Formal)
	case m.Space == OpSpace:
		d.line(b.Op.Declaration())
	case m.Space == ConSpace && b.Con.Def == types.Exn.Def:
		named := *b.Con
		named.Name = m.Name
		d.line("exception " + p.Constructor(&named))
	case m.Space == ValueSpace && b.Con == nil && b.Op == nil && !b.Faulty:
		name := token.StandaloneIn(m.Name, p.Notation())
		d.line("val " + name + " : " + p.Principal(b.Scheme.Type))
	}
}

func (d *describer) module(m *Module) {
	if f := m.Functor; f != nil {
		if f.Takes == nil {
			d.extend("functor () -> ")
		} else {
			d.extend("functor (" + f.Param.Text + " : ")
			d.parameter(f)
			d.extend(") -> ")
		}
		d.module(f.Gives)
		return
	}
	d.extend("sig")
	start, outer := len(d.lines), d.blank.Inside
	d.depth, d.blank.Inside = d.depth+1, m.Name
	for member := range m.Visible() {
		if len(d.lines) > maxDescribed {
			d.line("…")
			break
		}
		d.member(member)
	}
	d.depth, d.blank.Inside = d.depth-1, outer
	if len(d.lines) == start {
		d.extend(" end")
	} else {
		d.line("end")
	}
}

func (d *describer) parameter(f *Functor) {
	if path, ok := f.Signature.(*ast.SignaturePath); ok {
		d.extend(path.Text)
	} else {
		d.module(f.Takes)
	}
}
