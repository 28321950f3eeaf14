package modules

import (
	"cmp"
	"maps"
	"slices"

	"poly/infer/internal/env"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file finds the types whose paths apply a functor. The hard case is
//
//	module A : sig module E : ORDERED  val v : Set.Make(E).t end = struct … end
//
// Users of A must see the type Set.Make(A.E).t, of the sealed E. But the structure's v
// has the type that Set.Make gives for the E inside it. So the functor is applied to
// both, and the first type is sealed over the second, like any abstract type of A.

// AppliedType returns the type that a path such as `Set.Make(Int).t` names.
func (c *Checker) AppliedType(written *ast.TypeName) *types.Def {
	var view views
	c.discarding(func() { view = c.viewsOf(written.In, excerpt(written.In)) })
	owner := env.StructureOf(view.outside, written.In)
	return c.memberOf(owner, typed.TypeSpace, ast.Name{Span: written.Span, Text: written.Name}).Def
}

// views is a module as it looks from the two sides of a signature that is being
// matched. If the signature hides nothing of it, they are the same and seal is nil.
type views struct {
	outside, inside *typed.Module
	seal            *types.Seal
}

func (c *Checker) viewsOf(m ast.ModuleExpr, path string) views {
	if sub, ok := m.(*ast.Submodule); ok {
		owner := c.viewsOf(sub.Of, path)
		member := func(of *typed.Module) *typed.Module {
			return c.memberOf(env.StructureOf(of, sub.Of), typed.ModuleSpace, sub.Name).Module
		}
		return views{member(owner.outside), member(owner.inside), owner.seal}
	}
	if app, ok := m.(*ast.ModuleApp); ok && isPath(app) {
		return c.viewsOfApplication(app, path)
	}
	module := c.module(m, path)
	if inside := c.unsealed(module); inside != module {
		outside := *module
		outside.Seal = nil // so that applying a functor does not look inside
		return views{&outside, inside, module.Seal}
	}
	return views{module, module, nil}
}

// unsealed returns a module without the signatures that are being matched.
func (c *Checker) unsealed(m *typed.Module) *typed.Module {
	for m.Seal != nil && slices.Contains(c.names.Revealed, m.Seal) {
		m = m.Unsealed
	}
	return m
}

func (c *Checker) viewsOfApplication(app *ast.ModuleApp, path string) views {
	functor := c.viewsOf(app.Functor, path)
	requireFunctor(functor.outside, app.Functor)
	arg := c.viewsOf(app.Arg, path)
	inside := c.applyFunctor(functor.inside, arg.inside, true, app, app.Arg, path)
	seal := cmp.Or(arg.seal, functor.seal)
	if seal == nil {
		return views{inside, inside, nil}
	}
	outside := c.applyFunctor(functor.outside, arg.outside, true, app, app.Arg, path)
	sealOver(c.applied(functor.outside.Identity, arg.outside.Identity), c.applied(functor.inside.Identity, arg.inside.Identity), seal)
	for key, result := range maps.Clone(arg.outside.Identity.Applied) { // the body may apply other functors to its parameter
		if key[1] == arg.outside.Identity {
			sealOver(result, c.applied(key[0], arg.inside.Identity), seal)
		}
	}
	return views{outside, inside, seal}
}

// sealOver makes each type of one application stand for the type that the same
// declaration made in another.
func sealOver(outside, inside *typed.Identity, seal *types.Seal) {
	if inside == nil || inside == outside {
		return
	}
	for declaration, defs := range outside.Types {
		for i, rep := range inside.Types[declaration] {
			sealType(defs[i], rep, seal)
		}
	}
	for part, identity := range outside.Parts {
		sealOver(identity, inside.Parts[part], seal)
	}
}

func sealType(def, rep *types.Def, seal *types.Seal) {
	if def.Alias != nil || len(def.Params) != len(rep.Params) {
		return
	}
	def.Rep, def.Seal = rep.Of(def.Self().Args...), seal
	for i, con := range def.Cons {
		con.Of = rep.Cons[i]
		if record := con.InlineRecord(); record != nil {
			sealType(record.Def, con.Of.InlineRecord().Def, seal)
		}
	}
}
