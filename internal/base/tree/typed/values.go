package typed

import (
	"slices"

	"poly/internal/base/tree/types"
)

// This file says what can be told of an expression from its shape alone.

// IsValue reports whether evaluating e does nothing but build it. A constant, a
// variable and a function are values, and so is immutable data made of values.
func IsValue(e Expr) bool {
	all := func(exprs []Expr) bool { return !slices.ContainsFunc(exprs, func(e Expr) bool { return !IsValue(e) }) }
	switch e := Contents(e).(type) {
	case nil, *Lit, *Lambda: // a val of a signature has no right side
		return true
	case *Var:
		return e.Binding.Delayed == nil
	case *Tuple:
		return all(e.Elems)
	case *List:
		return all(e.Elems)
	case *Record:
		return e.Base == nil && !e.Mutable && all(e.Values)
	case *Array:
		return len(e.Elems) == 0
	case *App:
		return IsConstruction(e) && IsValue(e.Fun) && IsValue(e.Arg)
	}
	return false
}

// IsConstruction reports whether e is a constructor, with or without arguments.
func IsConstruction(e Expr) bool {
	switch e := Contents(e).(type) {
	case *App:
		return IsConstruction(e.Fun)
	case *Var:
		return e.Binding.Con != nil
	}
	return false
}

// IsExpansive reports whether evaluating the right side of a definition may make a
// cell or capture a continuation. Poly assumes so of all but a value. OCaml also
// looks into a let, a conditional, a match and a field.
func IsExpansive(def *Def) bool {
	return !def.IsValue && !(def.Pattern.Dialect().NonexpansiveForms && isNonexpansive(def.Value))
}

func isNonexpansive(e Expr) bool {
	switch e := Contents(e).(type) {
	case *Let:
		return !slices.ContainsFunc(e.Group.Defs, IsExpansive) && isNonexpansive(e.Body)
	case *If:
		return isNonexpansive(e.Cond) && isNonexpansive(e.Then) && isNonexpansive(e.Else)
	case *Field:
		return isNonexpansive(e.Record)
	case *Match:
		expansive := func(c *Case) bool { return c.Guard != nil || !isNonexpansive(c.Body) }
		return e.Exceptions == nil && isNonexpansive(e.Subject) && !slices.ContainsFunc(e.Cases, expansive)
	}
	return IsValue(e)
}

// Arity counts the parameters that a defined function is written with. Another
// name for a let-bound function has as many as that has, and a definition with no
// right side, such as an external, has one for each arrow of its type.
func (def *Def) Arity() (n int) {
	if def.Value == nil {
		for t := def.Bindings[0].Scheme.Type; types.IsFunction(t); t = types.ResultOf(t) {
			n++
		}
		return n
	}
	if def.Pattern.Variable() == nil {
		return 0
	}
	if v, ok := Contents(def.Value).(*Var); ok {
		return len(v.Binding.Scheme.Closed)
	}
	for lambda, ok := Contents(def.Value).(*Lambda); ok; lambda, ok = Contents(lambda.Body).(*Lambda) {
		n++
	}
	return n
}
