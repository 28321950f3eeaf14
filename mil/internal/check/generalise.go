package check

import (
	"slices"

	"poly/internal/base/tree/ir"
)

// This file is T-Gen. The computation of a generalising bind runs once, for all
// types. So this would make one cell that can be written as a list of Int, and
// read as a list of Char:
//
//	let (r : forall A . Ref (List A)) <- /\A . new_ref [List A] (Nil [A]) in …
//
// The rule is Tofte's, with the stored variables as his imperative ones. As in
// OCaml's relaxed rule, a covariant variable may always be generalised, since no
// value of its type can be passed in. So may one that is used at only one type.

func (s *survey) generalisations() {
	for _, def := range s.program.Defs {
		if def.Kind != ir.PureDef {
			s.generalisingBind(def.Var, def.Value)
		}
	}
	s.eachExpr(func(e ir.Expr) {
		switch e := e.(type) {
		case *ir.Bind:
			s.generalisingBind(e.Var, e.First)
		case *ir.TypeLambda: // its body is evaluated once too, and memo keeps a result
			if u := stored | memoised; s.uses[e.Param]&u == u && s.worksWith(e.Param, e.Body, false) && !s.hasOneInstance(e.Param) {
				fail(e.Span, "T-Gen", "`%s` cannot be generalised, since `memo` may keep one cell for all its types", e.Param.Name)
			}
		}
	})
}

func (s *survey) generalisingBind(x *ir.Var, m ir.Expr) {
	t := x.Type
	for i := range s.quantified[x] {
		forall := ir.Unfold(t).(*ir.Forall)
		t = forall.Body
		v, u := s.quantifier(m, i)
		if v != nil && s.uses[v]&stored != 0 && (!abstracts(m, v) || s.worksWith(v, m, true)) {
			u = stored
		}
		if u&stored != 0 && s.varianceIn(forall.Var, t)&negative != 0 && !s.isUsedAtOneType(x, i) {
			fail(m.Where(), "T-Gen", "`%s` cannot be generalised over `%s`: this runs once, and may make a cell or a continuation that holds that type", x.Name, forall.Var.Name)
		}
	}
}

// isUsedAtOneType reports whether x is always given the same type as its argument
// number i. That must have no variables, since they may stand for several types.
func (s *survey) isUsedAtOneType(x *ir.Var, i int) bool {
	calls := s.calls[x]
	return !slices.ContainsFunc(calls, func(c call) bool {
		return len(c.types) <= i || !s.isClosed(c.types[i], nil) || !ir.EqualMetered(c.types[i], calls[0].types[i], s.meter)
	})
}

// hasOneInstance is the same for the variable of an abstraction.
func (s *survey) hasOneInstance(v *ir.TypeVar) bool {
	apps := s.instances[v]
	return !s.escaped[v] && !slices.ContainsFunc(apps, func(app *ir.TypeApp) bool {
		return !s.isClosed(app.Arg, nil) || !ir.EqualMetered(app.Arg, apps[0].Arg, s.meter)
	})
}

// abstracts reports whether e starts with the abstraction of v.
func abstracts(e ir.Expr, v *ir.TypeVar) bool {
	lambda, ok := e.(*ir.TypeLambda)
	return ok && (lambda.Param == v || abstracts(lambda.Body, v))
}

// worksWith reports whether evaluating e, or running it, makes a call that could
// store something of the type v. It is false of `print_char 'a'; return (\x -> …)`,
// whatever that function will do later.
func (s *survey) worksWith(v *ir.TypeVar, e ir.Expr, running bool) bool {
	s.meter.Step()
	if !running && ir.IsSuspended(e) {
		return false
	}
	evaluating := func(parts ...ir.Expr) bool {
		return slices.ContainsFunc(parts, func(part ir.Expr) bool { return s.worksWith(v, part, false) })
	}
	switch e := e.(type) {
	case *ir.Lambda:
		return false
	case *ir.TypeLambda:
		return s.worksWith(v, e.Body, running)
	case *ir.TypeApp:
		return running && s.mentions(e, v) || s.worksWith(v, e.Fun, running)
	case *ir.Tuple:
		return evaluating(e.Elems...)
	case *ir.Return:
		return evaluating(e.Value)
	case *ir.Lift:
		return s.worksWith(v, e.Comp, true)
	case *ir.Bind:
		return s.worksWith(v, e.First, true) || s.worksWith(v, e.Rest, true)
	case *ir.Let:
		return evaluating(e.Value) || s.worksWith(v, e.Body, running)
	case *ir.LetRec:
		return evaluating(e.Values...) || s.worksWith(v, e.Body, running)
	case *ir.Case:
		return evaluating(e.Subject) || slices.ContainsFunc(e.Alts, func(alt *ir.Alt) bool { return s.worksWith(v, alt.Body, running) })
	case *ir.App:
		head, args := ir.Spine(e)
		if onlyPassesOn(head, len(args)) {
			return evaluating(args...)
		}
		return s.mentions(e, v)
	}
	return running && s.mentions(e, v)
}

// onlyPassesOn reports whether a call of f neither makes a cell nor runs code.
func onlyPassesOn(f ir.Expr, args int) bool {
	if prim, ok := f.(*ir.Prim); ok {
		return args <= prim.Arity && (prim.Name == "read_ref" || prim.Name == "throw_error" || prim.Name == "show_briefly")
	}
	_, ok := f.(*ir.Con)
	return ok
}

// mentions reports whether v is in a type argument in e, or in the type of a
// variable that e uses.
func (s *survey) mentions(e ir.Expr, v *ir.TypeVar) (found bool) {
	ir.Walk(e, func(e ir.Expr) {
		switch e := e.(type) {
		case *ir.TypeApp:
			found = found || s.varianceIn(v, e.Arg) != 0
		case *ir.Ref:
			found = found || e.Var.Def == nil && s.varianceIn(v, e.Var.Type) != 0
		}
	})
	return found
}

// A variance is the set of the kinds of place at which a type variable occurs.
type variance uint8

const (
	strict   variance = 1 << iota // left of no arrow
	negative                      // left of an odd number of arrows
	positive                      // left of an even number, but of some

	invariant = strict | negative | positive // inside a Ref or an Array
)

// inside returns the variance of a place within another.
func (inner variance) inside(outer variance) (all variance) {
	if inner == 0 {
		return 0
	}
	if outer&strict != 0 {
		all |= inner
	}
	even := inner&(strict|positive) != 0
	if outer&negative != 0 && even || outer&positive != 0 && inner&negative != 0 {
		all |= negative
	}
	if outer&positive != 0 && even || outer&negative != 0 && inner&negative != 0 {
		all |= positive
	}
	return all
}

func (s *survey) varianceIn(v *ir.TypeVar, t ir.Type) (all variance) {
	s.meter.Step()
	switch t := t.(type) {
	case *ir.TypeVar:
		if t == v {
			return strict
		}
	case *ir.Stack:
		if t.Tail == v {
			return strict
		}
	case *ir.Fun:
		return s.varianceIn(v, t.Param).inside(negative) | s.varianceIn(v, t.Result)
	case *ir.Named:
		for i, arg := range t.Args {
			all |= s.varianceIn(v, arg).inside(s.variances[t.Data.Params[i]])
		}
		return all
	}
	ir.EachType(t, func(part ir.Type) { all |= s.varianceIn(v, part) })
	return all
}

// findVariances goes round until nothing changes, since types may be recursive.
//
// OCaml counts a lazy value as covariant, since only its own computation writes to
// its cell. The checker cannot see that, and trusts a type that is shown as lazy.
func (s *survey) findVariances() {
	s.variances[ir.Cell.Params[0]], s.variances[ir.Array.Params[0]], s.variances[ir.List.Params[0]] = invariant, invariant, strict
	for changed := true; changed; {
		changed = false
		for _, data := range s.program.Types {
			parts := s.partsOf(data)
			if slices.ContainsFunc(data.Cons, func(con *ir.Constructor) bool { return con.Shown.Name == ir.ShownLazy }) {
				parts = slices.DeleteFunc(parts, isCell)
			}
			for _, param := range data.Params {
				before := s.variances[param]
				s.variances[param] |= s.varianceIn(param, &ir.TupleType{Elems: parts})
				changed = changed || s.variances[param] != before
			}
		}
	}
}

func isCell(t ir.Type) bool {
	named, ok := t.(*ir.Named)
	return ok && named.Data == ir.Cell
}

// isRestricted reports whether a variable of an operation keeps to the signature
// restriction. If it does not, a handler can do with it what a cell can.
func (s *survey) isRestricted(op *ir.Effect, v *ir.TypeVar) bool {
	return s.varianceIn(v, op.Param)&positive == 0 && s.varianceIn(v, op.Result)&negative == 0
}
