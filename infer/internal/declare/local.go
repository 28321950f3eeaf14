package declare

import (
	"slices"

	"poly/internal/base/tree/types"
)

// This file has the types that are declared inside an expression. MIL declares all
// its types at top level, so they are lifted out. In
//
//	let f (type a) (x : a) = let module M = struct type t = Box of a end in …
//
// M.t mentions the a of f, so it gets a hidden parameter for that.

// A quantifiedScope is the (type a) around a point.
type quantifiedScope struct {
	vars  []*types.Var
	since int          // the number of the last identity made outside them all
	defs  []*types.Def // that have been declared inside them
}

// A localModule is the types that the item of a `let module` declares.
type localModule struct {
	since int // the number of the last identity made outside it
	defs  []*types.Def
}

// LocalDeclarations runs f, which checks the item of a `let module` or the like,
// and returns the new types that it declared.
func (d *Declarer) LocalDeclarations(f func()) []*types.Def {
	defer func(outer *localModule) { d.localModule = outer }(d.localModule)
	d.localModule = &localModule{since: d.names.LastIdentity()}
	f()
	return d.localModule.defs
}

// quantifying notes that some (type a) are in scope, until its result is called.
// The types declared in between then get parameters of their own for those.
func (d *Declarer) quantifying(vars []*types.Var) (done func()) {
	outer := d.quantified
	d.quantified.vars = slices.Concat(outer.vars, vars)
	if outer.vars == nil {
		d.quantified.since = d.names.LastIdentity()
	}
	return func() {
		params := make([]*types.Var, len(vars))
		for i := range params {
			params[i] = &types.Var{Level: 1}
		}
		for _, def := range d.quantified.defs[len(outer.defs):] {
			d.parameterize(def, vars, params)
		}
		d.quantified.vars = outer.vars
	}
}

// Capture notes a type that is being declared, and gives it the (type a) around it
// as hidden parameters.
func (d *Declarer) Capture(def *types.Def) {
	if d.localModule != nil {
		d.localModule.defs = append(d.localModule.defs, def)
	}
	if d.quantified.vars != nil {
		def.Params, def.Captured = slices.Concat(def.Params, d.quantified.vars), len(d.quantified.vars)
		d.quantified.defs = append(d.quantified.defs, def)
	}
}

// Hoisting is for the application of a functor to a module, the younger of which
// has some identity. The types of Set.Make (Int) can be named anywhere that Set and
// Int can. So until the result is called, new types belong to no (type a) and no
// local module that is younger than that.
func (d *Declarer) Hoisting(identity int) (done func()) {
	vars, module := d.quantified.vars, d.localModule
	if identity <= d.quantified.since {
		d.quantified.vars = nil
	}
	if module != nil && identity <= module.since {
		d.localModule = nil
	}
	return func() { d.quantified.vars, d.localModule = vars, module }
}

// parameterize puts params in place of vars, all through a declaration.
func (d *Declarer) parameterize(def *types.Def, vars, params []*types.Var) {
	replace := func(t types.Type) types.Type { return d.in.Substitute(vars, types.Itself(params), t) }
	def.Params, def.Rep, def.Manifest = slices.Clone(def.Params), replace(def.Rep), replace(def.Manifest)
	for i, param := range def.Params {
		def.Params[i] = replace(param).(*types.Var)
	}
	for _, con := range def.Cons {
		if record := con.InlineRecord(); record != nil {
			d.parameterize(record.Def, vars, params)
		}
		con.Args = replace(types.Tuple.Of(con.Args...)).(*types.Con).Args
	}
}

// localTypeIn returns a (type a) that some types mention, or nil.
func localTypeIn(all ...types.Type) (found *types.Var) {
	types.Walk(types.Tuple.Of(all...), func(part types.Type) {
		if v, ok := part.(*types.Var); ok && v.Rigid != "" && found == nil {
			found = v
		}
	})
	return found
}

// makeCell gives `let exception Found of a` the typing of a new reference to an a. Like
// a reference, it lets one function put a value in and another take it out. If a were
// generalised afterwards, an Int could go in and come out as a String.
func (d *Declarer) makeCell(con *types.Constructor) {
	if con.MentionsVariable() {
		d.in.MarkImperative(types.Tuple.Of(con.Args...))
		d.in.Require(types.State)
	}
}
