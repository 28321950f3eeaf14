package infer

import (
	"slices"

	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is Tofte's restriction: what a let may not generalise.

// isValue reports whether evaluating e does nothing but build it.
func isValue(e typed.Expr) bool {
	all := func(exprs []typed.Expr) bool {
		return !slices.ContainsFunc(exprs, func(e typed.Expr) bool { return !isValue(e) })
	}
	switch e := e.(type) {
	case *typed.Lit, *typed.Lambda:
		return true
	case *typed.Var:
		return e.Binding.Delayed == nil
	case *typed.Tuple:
		return all(e.Elems)
	case *typed.List:
		return all(e.Elems)
	case *typed.Record:
		return e.Base == nil && !e.Mutable && all(e.Values)
	case *typed.Array:
		return len(e.Elems) == 0
	case *typed.App:
		head := e.Fun
		for app, ok := head.(*typed.App); ok && isValue(app.Arg); app, ok = head.(*typed.App) {
			head = app.Fun
		}
		v, ok := head.(*typed.Var)
		return ok && v.Binding.Con != nil && isValue(e.Arg)
	}
	return false
}

// mayMakeCells reports whether evaluating a right side may make a cell or
// capture a continuation. Poly asks for a value; OCaml also looks into lets,
// conditionals, matches and fields.
func mayMakeCells(def *typed.Def) bool {
	return !def.IsValue && !(def.Pattern.Dialect().NonexpansiveForms && isInert(def.Value))
}

func isInert(e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.Let:
		return !slices.ContainsFunc(e.Group.Defs, mayMakeCells) && isInert(e.Body)
	case *typed.If:
		return isInert(e.Cond) && isInert(e.Then) && isInert(e.Else)
	case *typed.Field:
		return isInert(e.Record)
	case *typed.Match:
		return e.Exceptions == nil && isInert(e.Subject) && !slices.ContainsFunc(e.Cases, func(c *typed.Case) bool { return c.Guard != nil || !isInert(c.Body) })
	}
	return isValue(e)
}

// keepImperative stops the generalisation of variables that passed through
// ref or callcc while a right side ran. A cell or a continuation made then
// exists once, so it must have one type.
func (in *inferencer) keepImperative(defs []*typed.Def) {
	var kept []*types.Var
	for _, def := range defs {
		for _, b := range def.Bindings {
			in.deeper(b.Scheme.Type, func(v *types.Var) {
				if v.Imperative {
					b.Restricted, kept = true, append(kept, v)
				}
			})
		}
	}
	for _, v := range kept {
		in.lower(v, in.level)
	}
}

// closeWeak leaves only type variables weak at the end of an item. A function
// stored in a top-level cell may later be replaced by one that does anything.
func (in *inferencer) closeWeak() {
	if in.level > 0 {
		return
	}
	for _, v := range in.weakened {
		switch {
		case v.Link != nil:
		case v.Kind == types.RowKind:
			in.link(v, types.Any)
		case v.Kind == types.ModeKind:
			in.link(v, types.ByValue)
		}
	}
	in.weakened = nil
}
