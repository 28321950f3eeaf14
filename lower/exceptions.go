package lower

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file lowers the raising and catching of exceptions.

var failing = ir.Pure.With(ir.Failing)

func (l *lowering) raise(exception ir.Expr, t types.Type) term {
	return l.callEffectful(failing, primitive(exception.Where(), "throw_error", ir.Exn, l.typ(t)), exception)
}

func (l *lowering) try(e *typed.Try) term {
	return l.catch(e.Span, l.typ(e.Type), func() term { return l.term(e.Body) }, func(exception ir.Expr) term {
		return l.exceptionCases(exception, e.Cases, e.Type)
	})
}

// catch returns the term that runs body and, if that raises an exception, runs
// handler. Both have results of type t.
func (l *lowering) catch(at source.Span, t ir.Type, body func() term, handler func(exception ir.Expr) term) term {
	exception := &ir.Var{Name: "exn", Type: ir.Exn}
	attempt := l.computation(l.monad.With(ir.Failing), body)
	recovery := l.computation(l.monad, func() term { return handler(ref(at, exception)) })
	comp := ir.Apply(at, primitive(at, "try", t, l.monad), attempt, &ir.Lambda{Span: at, Param: exception, Body: recovery})
	return l.runHere(comp, l.monad, func() ir.Type { return t })
}

// exceptionCases lowers the cases of a try. An exception that none of them matches
// is raised again.
func (l *lowering) exceptionCases(exception ir.Expr, cases []*typed.Case, result types.Type) term {
	at := exception.Where()
	return l.cases(at, scrutinee{expr: exception}, cases, result, func() term {
		return l.callEffectful(failing, primitive(at, "rethrow", l.typ(result)), exception)
	})
}

// matchOrCatch lowers a match that has `exception` cases. Only the subject runs
// inside the try, which gives `inl value` or `inr exception`. The cases come
// afterwards, so an exception that one of them raises is not caught, and a call in
// one is still a tail call.
func (l *lowering) matchOrCatch(e *typed.Match) term {
	t := l.typ(e.Subject.Info().Type)
	either := l.dataType(types.Sum).Of(t, ir.Exn)
	inject := func(side int, value ir.Expr) term {
		return pure(ir.Apply(e.Span, ir.Instantiate(&ir.Con{Span: e.Span, Constructor: either.Data.Cons[side]}, either.Args...), value))
	}
	outcome := l.catch(e.Span, either,
		func() term { return inject(0, l.value(e.Subject)) },
		func(exception ir.Expr) term { return inject(1, exception) })
	c := &ir.Case{Span: e.Span, Subject: l.letBind(&ir.Var{Name: "outcome", Type: either}, outcome)}
	value, exception := &ir.Var{Name: "v", Type: t}, &ir.Var{Name: "exn", Type: ir.Exn}
	for side, v := range []*ir.Var{value, exception} {
		c.Alts = append(c.Alts, &ir.Alt{Span: e.Span, Form: ir.ConForm, Con: either.Data.Cons[side], Vars: []*ir.Var{v}})
	}
	return l.branches(c, []term{
		l.block(func() term { return l.valueCases(e.Node, scrutinee{expr: ref(e.Span, value)}, e.Cases) }),
		l.block(func() term { return l.exceptionCases(ref(e.Span, exception), e.Exceptions, e.Type) }),
	})
}
