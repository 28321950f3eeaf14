package lower

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file lowers a loop to a local function that ends by calling itself. The
// index is that function's parameter, and not a mutable variable. So a closure
// keeps the index of the iteration that made it, and a continuation can run an
// iteration twice.

func (l *lowering) forLoop(e *typed.For) term {
	first := l.atom(l.value(e.From), "first", l.deferredType(types.Int))
	last := l.atom(l.value(e.To), "last", l.deferredType(types.Int))
	within, step := "less_equal", "add_int"
	if e.Down {
		within, step = "greater_equal", "sub_int"
	}
	at, index := e.Span, l.parameter(e.Index, types.ByValue)
	cond := ir.Apply(at, primitive(at, within, ir.Int), ref(at, index), last)
	// The step has no place in the text, so going past max_int gets no warning.
	next := ir.Apply(source.Span{}, primitive(source.Span{}, step), ref(at, index), integer(at, 1))
	return l.loop(at, index, first, pure(cond), e.Body, next)
}

func (l *lowering) whileLoop(e *typed.While) term {
	return l.loop(e.Span, &ir.Var{Name: "u", Type: ir.Unit}, unit(e.Span), l.blockOf(e.Cond), e.Body, unit(e.Span))
}

// loop is `let rec loop index = if cond then (body; loop next) in loop first`.
func (l *lowering) loop(at source.Span, index *ir.Var, first ir.Expr, cond term, body typed.Expr, next ir.Expr) term {
	work := l.blockOf(body)
	effectful, result := cond.effectful || work.effectful, ir.Type(ir.Unit)
	if effectful {
		result = &ir.Comp{Monad: l.monad, Result: ir.Unit}
	}
	self := &ir.Var{Name: "loop", Type: &ir.Fun{Param: index.Type, Result: result}}
	call := func(arg ir.Expr) term { return term{ir.Apply(at, ref(at, self), arg), effectful} }
	again := l.block(func() term {
		l.discard(work, body.Info().Type)
		return call(next)
	})
	turn := l.block(func() term { return l.ifThenElse(l.result(cond, l.deferredType(types.Bool)), again, pure(unit(at))) })
	localDestination{l}.recursive([]*ir.Var{self}, []ir.Expr{&ir.Lambda{Span: at, Param: index, Body: turn.expr}})
	return call(first)
}
