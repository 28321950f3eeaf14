package check

import (
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file is T-Compare. A comparison does not know its type, so in
// `equal [{Int}] {1, 2} {1, 'c'}` it would reach the parts that subtyping has hidden.

// A widening is a place where a wider tuple stands for one of some type.
type widening struct {
	to   *ir.TupleType
	call *ir.App // whose argument the tuple is, or nil
}

// comparison is told of each tuple type whose values may be compared.
func (s *survey) comparison(t *ir.TupleType, at source.Span) {
	if slices.ContainsFunc(s.widened, func(w widening) bool { return s.mayEqual(w.to, t) }) {
		panic(diag.Errorf(at, "T-Compare: values of type %s may be compared here, but the program lets a wider tuple stand for one of them", show(t)).
			Hint("take the wider tuple apart with a case, and build one of the right width"))
	}
}

// mayEqual is false if two types differ, whatever their variables stand for.
func (s *survey) mayEqual(a, b ir.Type) bool {
	s.meter.Step()
	a, b = ir.Unfold(a), ir.Unfold(b)
	if _, ok := b.(*ir.TypeVar); ok {
		return true
	}
	switch a := a.(type) {
	case *ir.TypeVar:
		return true
	case *ir.TupleType:
		b, ok := b.(*ir.TupleType)
		return ok && slices.EqualFunc(a.Elems, b.Elems, s.mayEqual)
	case *ir.Named:
		b, ok := b.(*ir.Named)
		return ok && a.Data == b.Data && slices.EqualFunc(a.Args, b.Args, s.mayEqual)
	}
	switch b.(type) {
	case *ir.TupleType, *ir.Named:
		return false
	}
	return true
}

// dropHarmlessWidenings forgets each tuple that is given to a function which only
// takes it apart, or passes it to others that do. No comparison can see it.
func (s *survey) dropHarmlessWidenings() {
	if len(s.widened) == 0 {
		return
	}
	cases, passedTo := map[*ir.Var]int{}, map[*ir.Var][]*ir.Var{}
	s.eachExpr(func(e ir.Expr) {
		switch e := e.(type) {
		case *ir.Case:
			bindsWhole := func(alt *ir.Alt) bool { return alt.Form == ir.AnyForm && len(alt.Vars) > 0 }
			if ref, ok := e.Subject.(*ir.Ref); ok && !slices.ContainsFunc(e.Alts, bindsWhole) {
				cases[ref.Var]++
			}
		case *ir.App:
			if ref, ok := e.Arg.(*ir.Ref); ok {
				passedTo[ref.Var] = append(passedTo[ref.Var], s.receiver(e))
			}
		}
	})
	var leaks func(param *ir.Var, seen map[*ir.Var]bool) bool
	leaks = func(param *ir.Var, seen map[*ir.Var]bool) bool {
		if s.meter.Step(); seen[param] {
			return false
		}
		seen[param] = true
		return param == nil || cases[param]+len(passedTo[param]) < len(s.calls[param]) ||
			slices.ContainsFunc(passedTo[param], func(next *ir.Var) bool { return leaks(next, seen) })
	}
	s.widened = slices.DeleteFunc(s.widened, func(w widening) bool {
		return w.call != nil && !leaks(s.receiver(w.call), map[*ir.Var]bool{})
	})
}

// receiver returns the parameter that a call's last argument becomes, or nil if
// that is not known.
func (s *survey) receiver(call *ir.App) (param *ir.Var) {
	f, args := ir.Spine(call)
	f = s.definition(f)
	for range args {
		lambda, ok := ir.Erase(f).(*ir.Lambda)
		if !ok {
			return nil
		}
		param, f = lambda.Param, lambda.Body
	}
	return param
}

// definition returns the right side that defines e if there is one, and else e.
func (s *survey) definition(e ir.Expr) ir.Expr {
	if ref, ok := e.(*ir.Ref); ok && s.values[ref.Var] != nil {
		return s.values[ref.Var]
	}
	return e
}

// exactComparisons finds those such as `equal [{Int}] t {1}`, in which one side is
// written out at the right width. A comparison stops at the end of the shorter.
func (s *survey) exactComparisons() map[*ir.TypeApp]bool {
	exact := map[*ir.TypeApp]bool{}
	for name, calls := range s.primitives {
		for _, c := range calls {
			if primitiveUses[name] != compared || len(c.args) != 2 {
				continue
			}
			t, isTuple := ir.Unfold(c.types[0]).(*ir.TupleType)
			exact[c.instance] = isTuple && slices.ContainsFunc(c.args, func(arg ir.Expr) bool {
				tuple, ok := s.definition(arg).(*ir.Tuple)
				return ok && len(tuple.Elems) == len(t.Elems)
			})
		}
	}
	return exact
}
