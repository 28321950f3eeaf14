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

// IsNonexpansive is OCaml's wider test of a value. Evaluating e may do anything, so
// long as no cell that it makes can be reached from its result. So in `print 1; []`
// and `if f () then [] else []`, only the lists count.
func IsNonexpansive(e Expr) bool {
	all := func(exprs ...Expr) bool {
		return !slices.ContainsFunc(exprs, func(e Expr) bool { return !IsNonexpansive(e) })
	}
	switch e := Contents(e).(type) {
	case *AssertFalse:
		return true
	case *Let:
		expansive := func(def *Def) bool { return !def.IsNonexpansive && !all(def.Value) }
		return !slices.ContainsFunc(e.Group.Defs, expansive) && all(e.Body)
	case *If:
		return all(e.Then, e.Else)
	case *Seq:
		_, declares := e.First.(*NewException) // the exception could carry the variable
		return !declares && all(e.Then)
	case *Field:
		return all(e.Record)
	case *Match:
		expansive := func(c *Case) bool { return !all(c.Guard, c.Body) }
		return e.Exceptions == nil && all(e.Subject) && !slices.ContainsFunc(e.Cases, expansive)
	case *Tuple:
		return all(e.Elems...)
	case *List:
		return all(e.Elems...)
	case *Record:
		return !e.Mutable && all(e.Base) && all(e.Values...)
	case *App:
		switch f, _ := Contents(e.Fun).(*Var); {
		case f != nil && f.Binding.Primitive == "throw_error":
			return all(e.Arg)
		case f != nil && f.Binding.InLibrary() && f.Binding.Name == "_delay" && !e.InLibrary(): // lazy e
			return all(e.Arg.(*Lambda).Body)
		}
		return IsConstruction(e) && all(e.Fun, e.Arg)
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
