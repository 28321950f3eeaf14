package modules

import (
	"cmp"

	"poly/infer/internal/blame"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file compares the types of a signature with those of a module.

// A typeSpec is a type that a signature has declared.
type typeSpec struct {
	name    ast.Name
	def     *types.Def
	removed bool // it is written with :=
}

// typeSpecs checks a group of types, which may mention each other.
func (c *Checker) typeSpecs(specs []typeSpec, f matching) {
	seal := cmp.Or(f.seal, &types.Seal{})
	defer c.declare.Revealing(seal)()
	actuals := make([]*typed.Member, len(specs))
	differs := func(i int, why string) {
		p := c.names.Blame.Printer(specs[i].name)
		p.Inside = c.names.Structure.Path
		show := func(p *types.Printer, def *types.Def) string { return p.Declaration(specs[i].name.Text, def) }
		found, specified := blame.Apart(p, actuals[i].Def, specs[i].def, show, (*types.Def).Parts)
		f.report.Declaration(specs[i].name, actuals[i], found, specified, why)
		actuals[i] = nil
	}
	for i, s := range specs {
		c.refining(s.name, typed.TypeSpace, &typed.Member{Def: s.def}, f)
		specs[i].removed = s.removed || f.substituted(s.name.Text, typed.TypeSpace)
		if !specs[i].removed {
			actuals[i] = c.implementation(typed.TypeSpace, s.name, f)
		}
		switch {
		case actuals[i] == nil:
		case actuals[i].Def.Arity() != s.def.Arity():
			differs(i, "they take different numbers of arguments")
		case s.def.Alias == nil:
			s.def.Rep, s.def.Seal = c.declare.Expand(actuals[i].Def, s.def.Self().Args), seal
		}
	}
	for i, s := range specs {
		if actuals[i] != nil {
			if why := c.typeDifference(s.def, actuals[i].Def); why != "" {
				differs(i, why)
			} else if s.def.Abstract {
				c.declare.NarrowVariance(s.def, s.def.Rep)
				c.declare.CheckMarks(s.name, s.def)
			}
		}
	}
	for i, s := range specs {
		c.showType(s, actuals[i], f)
	}
}

// showType puts in scope a type that has been checked.
func (c *Checker) showType(s typeSpec, actual *typed.Member, f matching) {
	before, def, name := c.names.Scope(), s.def, s.name
	if actual != nil {
		name.Span = actual.Span
	}
	if actual != nil && f.seal == nil { // the actual type, with only the constructors that are listed
		def = &types.Def{Name: def.Name, Params: def.Params[:def.Arity()], Alias: c.declare.Expand(actual.Def, def.Self().Args)}
		def.At, def.Number = actual.Def.At, actual.Def.Number
		if f.argument != "" { // in F (A), the X.t of the functor's body prints as A.t
			shown := &types.Def{Name: f.argument + "." + name.Text, Params: def.Params, At: def.At, Number: def.Number}
			def.Alias = types.Abbreviated(def.Alias, shown.Self())
		}
		if len(s.def.Cons) > 0 {
			def.Cons = types.DefOf(def.Alias).Visible()
		}
	}
	c.declare.AddType(name, def, &typed.Declare{Span: s.name.Span})
	if s.removed {
		def.Remembered = false
		c.names.KeepPrivate(before)
	}
}

// typeDifference says why a type is not as specified, or returns "".
func (c *Checker) typeDifference(spec, actual *types.Def) string {
	t, manifest := c.declare.Expand(actual, spec.Self().Args), cmp.Or(spec.Alias, spec.Manifest)
	if data := types.DefOf(t); spec.Manifest != nil && data.Manifest != nil && !c.declare.Same(manifest, t) {
		t = c.in.Substitute(data.Params, t.(*types.Con).Args, data.Manifest)
	}
	switch {
	case manifest != nil && !c.declare.Same(manifest, t):
		return "they are different types"
	case spec.Cons == nil || spec.Alias != nil:
		return ""
	}
	return c.declare.ConstructorDifference(spec, t)
}
