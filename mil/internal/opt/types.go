package opt

import (
	"slices"
	"strings"

	"poly/internal/base/tree/ir"
)

// This file has what depends on the type argument of a primitive.

// safeComparison:  checked_less [T] a b  ⟶  return (less [T] a b)
//
// if a T can hold no function, so that there is nothing to raise.
func (s *simplifier) safeComparison(e *ir.App) ir.Expr {
	first, ok := e.Fun.(*ir.App)
	if !ok {
		return nil
	}
	instance, ok := first.Fun.(*ir.TypeApp)
	if !ok {
		return nil
	}
	prim, ok := instance.Fun.(*ir.Prim)
	if !ok {
		return nil
	}
	name, checked := strings.CutPrefix(prim.Name, "checked_")
	if !checked || ir.Primitives[name] == nil || s.mayHoldFunction(instance.Arg, map[*ir.Data]bool{}) {
		return nil
	}
	plain := &ir.Prim{Span: prim.Span, Primitive: ir.Primitives[name]}
	s.fired("comparison of data", "A comparison raises only at a function, and no value of this type holds one.", func(r *Rewrite) {
		r.Before, r.After = e, &ir.Return{Monad: ir.Pure.With(ir.Failing), Value: ir.Apply(e.Span, plain, first.Arg, e.Arg)}
	})
	instance.Fun, e.Suspended = plain, false
	return &ir.Return{Span: e.Span, Monad: ir.Pure.With(ir.Failing), Value: e}
}

// mayHoldFunction reports whether a value of type t might have a function inside.
// It looks at each data type's definition once. The arguments of the type are
// checked separately, so inside the definition its params count as harmless.
func (s *simplifier) mayHoldFunction(t ir.Type, seen map[*ir.Data]bool, params ...*ir.TypeVar) bool {
	s.meter.Step()
	anyOf := func(types []ir.Type, params []*ir.TypeVar) bool {
		return slices.ContainsFunc(types, func(t ir.Type) bool { return s.mayHoldFunction(t, seen, params...) })
	}
	switch t := t.(type) {
	case *ir.TypeVar:
		return !slices.Contains(params, t)
	case *ir.TupleType:
		return anyOf(t.Elems, params)
	case *ir.Named:
		data := t.Data
		if data == ir.Exn.Data || anyOf(t.Args, params) {
			return true
		}
		if seen[data] || slices.Contains(ir.BuiltinTypes(true), data) {
			return false
		}
		seen[data] = true
		if data.Defined != nil {
			return s.mayHoldFunction(data.Defined, seen, data.Params...)
		}
		return data.Cons == nil || slices.ContainsFunc(data.Cons, func(con *ir.Constructor) bool { return anyOf(con.Fields, data.Params) })
	}
	return true
}

// typeArgument returns the type argument of e under the present substitution.
//
// The primitives that print need care. They print a value as <abstr> if their type
// argument says that it is abstract. Inside `let say x = print x` the argument is
// a variable, so they print the value in full. Inlining must not change that, so
// an abstract type that replaces the variable is revealed.
func (s *simplifier) typeArgument(e *ir.TypeApp) ir.Type {
	prim, ok := e.Fun.(*ir.Prim)
	if !ok || prim.Name != "put_value" && prim.Name != "show_value" && prim.Name != "show_briefly" {
		return s.types.Apply(e.Arg)
	}
	revealed := ir.Substitution{}
	for v, t := range s.types {
		revealed[v] = s.reveal(t)
	}
	return revealed.Apply(e.Arg)
}

// reveal replaces the sealed types in t by their representations, wherever
// printing would reach them.
func (s *simplifier) reveal(t ir.Type) ir.Type {
	s.meter.Step()
	all := func(types []ir.Type) []ir.Type {
		types = slices.Clone(types)
		for i, t := range types {
			types[i] = s.reveal(t)
		}
		return types
	}
	t = ir.Unfold(t)
	switch t := t.(type) {
	case *ir.Named:
		return t.Data.Of(all(t.Args)...)
	case *ir.TupleType:
		return &ir.TupleType{Elems: all(t.Elems)}
	}
	return t
}
