package check

import (
	"maps"
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file is T-Any. The monad Any absorbs every layer, even the Error Unit of
// div_int. But a handler takes each error for an Exn, so this would look for the
// text of unit:
//
//	try [String] [Any] (… div_int 1 0 …) (\(e : Exn) -> … exception_text e …)
//
// An error that is not an Exn is called foreign here.

func (s *survey) catches() {
	foreign := map[ir.Expr]bool{}
	for _, c := range slices.Concat(s.primitives["div_int"], s.primitives["div_float"]) {
		foreign[c.whole] = len(c.args) < 2 || !isNonZero(c.args[1])
	}
	for _, c := range s.primitives["throw_error"] {
		if len(c.types) == 0 || !ir.Equal(c.types[0], ir.Exn) {
			foreign[c.whole] = true
		}
	}
	if !slices.Contains(slices.Collect(maps.Values(foreign)), true) {
		return
	}
	isExposed := func(c call) bool {
		return len(c.args) < 2 || !s.ignoresArgument(c.args[1]) && s.mayRun(c.args[0], foreign, map[*ir.Var]bool{})
	}
	for _, c := range s.primitives["try"] {
		if len(c.types) < 2 {
			refuseCatch(c.Span)
		} else if isExposed(c) {
			s.note(c.types[1], caught, c.Span)
		}
	}
	s.eachExpr(func(e ir.Expr) {
		if app, ok := e.(*ir.App); ok && app.Catch != nil {
			if _, args := ir.Spine(app); isExposed(call{args: args}) {
				s.note(app.Catch, caught, app.Span)
			}
		}
	})
}

func refuseCatch(at source.Span) {
	panic(diag.Errorf(at, "T-Any: in the monad `Any`, this may catch an error that is not an `Exn`, and use it as one").
		Hint("`div_int` throws `unit`, where `divide` throws an `Exn`"))
}

func isNonZero(e ir.Expr) bool {
	literal, ok := e.(*ir.Lit)
	return ok && (literal.Int != nil && literal.Int.Sign() != 0 || literal.Float != 0)
}

func (s *survey) ignoresArgument(f ir.Expr) bool {
	lambda, ok := s.definition(f).(*ir.Lambda)
	return ok && len(s.calls[lambda.Param]) == 0
}

// mayRun reports whether running e may run one of the foreign calls. That can be
// written in e or in a definition that e uses. Or it can be inside a value that
// comes from elsewhere, if the type of that value can hide it.
func (s *survey) mayRun(e ir.Expr, foreign map[ir.Expr]bool, seen map[*ir.Var]bool) (found bool) {
	own := map[*ir.Var]bool{}
	hides := func(t ir.Type) bool { return s.hidesLayers(t, map[*ir.Data]bool{}) }
	ir.Walk(e, func(e ir.Expr) {
		s.meter.Step()
		ir.EachBinder(e, func(v *ir.Var) { own[v] = true })
		found = found || foreign[e]
		switch e := e.(type) {
		case *ir.Op:
			found = found || len(e.Vars) > 0 || hides(e.Param) || hides(e.Result)
		case *ir.Prim:
			found = found || e.Name == "global_ref"
		case *ir.Ref:
			if v := e.Var; !found && !own[v] && !seen[v] && hides(v.Type) {
				seen[v] = true
				found = !s.isPure(v) || s.kept[v] || s.mayRun(s.values[v], foreign, seen)
			}
		}
	})
	return found
}

// hidesLayers reports whether a value of type t may hold a computation whose
// layers are not all listed.
func (s *survey) hidesLayers(t ir.Type, seen map[*ir.Data]bool) (found bool) {
	s.meter.Step()
	switch t := t.(type) {
	case *ir.Stack:
		return t.Tail != nil || t.Has(ir.Any)
	case *ir.Named:
		if !seen[t.Data] {
			seen[t.Data] = true
			found = s.hidesLayers(&ir.TupleType{Elems: s.partsOf(t.Data)}, seen)
		}
	}
	ir.EachType(t, func(part ir.Type) { found = found || s.hidesLayers(part, seen) })
	return found
}
