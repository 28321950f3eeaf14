package parse

import (
	"slices"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/ir"
)

// This file is what reading one input of a session adds to reading a program.

// A Setting says how a text is read. The zero value is for a file that stands alone.
type Setting struct {
	Earlier Names // what earlier inputs have defined
	Layered bool  // one of them had `layers`
	// Prompt lets expressions stand among the definitions, lets types come anywhere,
	// and does without the last `;` of a line.
	Prompt bool
}

// An Input is the declarations and definitions of a text. Its Order is nil unless
// the text itself has `layers`.
type Input struct {
	*ir.Program
	// IsExpr marks the definitions that were written as bare expressions. Nothing can
	// refer to one, and it has no type until the checker gives it one.
	IsExpr map[*ir.Def]bool
}

// Names holds the top-level names of some inputs.
type Names struct {
	Values       map[string]*ir.Var
	Operations   map[string]*ir.Effect
	Constructors map[string]*ir.Constructor
	Types        map[string]*ir.Data
}

// Add brings in the names of an input, in place of any that are the same.
func (n *Names) Add(in *Input) {
	if n.Values == nil {
		*n = Names{map[string]*ir.Var{}, map[string]*ir.Effect{}, map[string]*ir.Constructor{}, map[string]*ir.Data{}}
	}
	for _, data := range in.Types {
		n.Types[data.Name] = data
		for _, con := range data.Cons {
			n.Constructors[con.Name] = con
		}
	}
	for _, con := range in.Exceptions {
		n.Constructors[con.Name] = con
	}
	for _, op := range in.Operations {
		n.Operations[op.Name] = op
		delete(n.Values, op.Name)
	}
	for _, def := range in.Defs {
		if !in.IsExpr[def] {
			n.Values[def.Var.Name] = def.Var
			delete(n.Operations, def.Var.Name)
		}
	}
}

func (n *Names) hasValue(name string) bool { return n.Values[name] != nil || n.Operations[name] != nil }

// Builtins returns the names that a program has without defining them.
func Builtins(layered bool) []string {
	names := builtinCapitals(layered)
	for name, prim := range ir.Primitives {
		if layered || !prim.Extension {
			names = append(names, name)
		}
	}
	return names
}

// builtinCapitals returns the built-in types, layers and constructors.
func builtinCapitals(layered bool) (names []string) {
	for _, data := range ir.BuiltinTypes(layered) {
		names = append(names, data.Name)
	}
	for _, effect := range ir.BuiltinEffects(layered) {
		names = append(names, effect.Name)
	}
	for _, con := range ir.BuiltinConstructors(layered) {
		names = append(names, con.Name)
	}
	return names
}

func isBuiltin(name string, layered bool) bool {
	if prim := ir.Primitives[name]; prim != nil {
		return layered || !prim.Extension
	}
	return slices.Contains(builtinCapitals(layered), name)
}

// isExpr reports whether bareExpr made the form.
func (f *defForm) isExpr() bool { return f.Type == nil }

// bareExpr parses an expression at the prompt, as a definition with no type.
func (p *parser) bareExpr() *defForm {
	first := p.Peek()
	if startsDeclaration(first) && first.Kind == token.Lower && !p.Earlier.hasValue(first.Text) {
		panic(needsLayers(p.Span(first), "`"+first.Text+"`"))
	}
	if isVariable(first) && p.Ahead(1).Is("=") {
		panic(p.Expected("a definition with its type, such as `" + first.Text + " : Int = 1;`"))
	}
	if !startsExpr(first) {
		panic(p.Expected("a definition or an expression"))
	}
	value := p.expr()
	form := &defForm{Name: name{p.From(first), "it"}, Value: value}
	if p.Peek().Kind != token.End && !p.Accept(";") {
		panic(p.Expected(""))
	}
	return form
}
