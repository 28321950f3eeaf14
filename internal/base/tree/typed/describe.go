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
// field, which stand in the declaration of their type. A module shows its members,
// even if its signature has a name.
func Describe(m *Member, blank *types.Printer) []string {
	if blank.Notation().KeepsAliases {
		return describeAsOCaml(m, blank, true)
	}
	d := &describer{blank: *blank}
	d.member(m)
	return d.lines
}

// Echo is Describe for a member that has just been declared. In OCaml's notation, a
// module shows only the name of its signature, or the module that it is an alias of.
func Echo(m *Member, blank *types.Printer) []string {
	if blank.Notation().KeepsAliases {
		return describeAsOCaml(m, blank, false)
	}
	return Describe(m, blank)
}

func (d *describer) line(text string) { d.lines = append(d.lines, strings.Repeat("  ", d.depth)+text) }

// extend adds to the last line.
func (d *describer) extend(text string) { d.lines[len(d.lines)-1] += text }

func (d *describer) member(m *Member) {
	switch {
	case m.Module != nil:
		d.line("module " + m.Name + " : ")
		d.module(m.Module)
	case m.Signature != nil:
		d.line("module type " + m.Name + " = ")
		d.module(m.Signature.Formal)
	default:
		if text := oneLine(m, new(d.blank)); text != "" {
			d.line(text)
		}
	}
}

// oneLine returns the line of a member that is neither a module nor a signature,
// or "" if it has none.
func oneLine(m *Member, p *types.Printer) string {
	switch b := m.Binding; {
	case m.Faulty():
	case m.Space == TypeSpace:
		return p.Declaration(m.Name, m.Def)
	case m.Space == OpSpace && p.Notation().KeepsAliases:
		return p.Operation(m.Name, b.Op)
	case m.Space == OpSpace:
		return b.Op.Declaration()
	case m.Space == ConSpace && b.Con.Def == types.Exn.Def:
		named := *b.Con
		named.Name = m.Name
		return "exception " + p.Constructor(&named)
	case m.Space == ValueSpace && b.Con == nil && b.Op == nil && !b.Faulty:
		return "val " + token.StandaloneIn(m.Name, p.Notation()) + " : " + p.Principal(b.Scheme.Type)
	}
	return ""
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
