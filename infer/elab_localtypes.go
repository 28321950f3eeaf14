package infer

import (
	"slices"

	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is `(type a)`: a rigid variable that is in scope as a type.

// localTypes is T-Forall for `fun (type a) -> e`. Once e is checked, each
// rigid variable becomes an ordinary one.
func (in *inferencer) localTypes(e *ast.LocalTypes) typed.Expr {
	defer in.env.moveTo(in.env.top)
	in.level++
	vars := in.promise(e.Names, true)
	body := func() typed.Expr {
		defer in.abstracting(vars)()
		return in.expr(e.Body)
	}()
	in.solve()
	in.level--
	for _, v := range vars {
		v.Link = &types.Var{Level: v.Level, Imperative: v.Imperative}
	}
	in.deeper(typeOf(body), func(v *types.Var) { in.lower(v, in.level) })
	return body
}

// localScope is the (type a) around a point.
type localScope struct {
	vars  []*types.Var
	since int          // the number of the last identity made outside them all
	defs  []*types.Def // that have been declared inside them
}

// abstracting notes that some (type a) are in scope, until its result is called.
// The types declared in between then get parameters of their own for those.
func (in *inferencer) abstracting(vars []*types.Var) (done func()) {
	outer := in.abstract
	in.abstract.vars = slices.Concat(outer.vars, vars)
	if outer.vars == nil {
		in.abstract.since = in.env.library.identities
	}
	return func() {
		params := make([]*types.Var, len(vars))
		for i := range params {
			params[i] = &types.Var{Level: 1}
		}
		for _, def := range in.abstract.defs[len(outer.defs):] {
			in.parameterize(def, vars, params)
		}
		in.abstract.vars = outer.vars
	}
}

// capture gives a type that is being declared the (type a) around it as hidden
// parameters, so that it can be lifted to the top level.
func (in *inferencer) capture(def *types.Def) {
	if in.confined != nil {
		in.confined.defs = append(in.confined.defs, def)
	}
	if in.abstract.vars != nil {
		def.Params, def.Captured = slices.Concat(def.Params, in.abstract.vars), len(in.abstract.vars)
		in.abstract.defs = append(in.abstract.defs, def)
	}
}

// parameterize puts params in place of vars, all through a declaration.
func (in *inferencer) parameterize(def *types.Def, vars, params []*types.Var) {
	replace := func(t types.Type) types.Type { return in.substitute(vars, types.Itself(params), t) }
	def.Params, def.Rep, def.Manifest = slices.Clone(def.Params), replace(def.Rep), replace(def.Manifest)
	for i, param := range def.Params {
		def.Params[i] = replace(param).(*types.Var)
	}
	for _, con := range def.Cons {
		if record := con.InlineRecord(); record != nil {
			in.parameterize(record.Def, vars, params)
		}
		con.Args = replace(types.Tuple.Of(con.Args...)).(*types.Con).Args
	}
}

// refuseLocalTypes checks the argument of an exception or an operation, which
// has no parameters to hold a (type a).
func refuseLocalTypes(t types.Type, name ast.Name) {
	types.Walk(t, func(part types.Type) {
		if v, ok := part.(*types.Var); ok && v.Rigid != "" {
			panic(refuse(name.Span, "local exceptions and effects that mention a `(type %s)` are not part of Poly", v.Rigid))
		}
	})
}
