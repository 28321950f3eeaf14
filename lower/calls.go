package lower

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file lowers variables and calls. Inference reopens a function's closed
// arrows at each use, but in MIL they stay closed: a direct call needs at most
// a lift, and any other use needs a wrapper.

// A callee is a function that has taken some arguments, all without effects.
type callee struct {
	*operandList // the function, and then its arguments
	shape
	at  source.Span
	con *types.Constructor
}

// call lowers `f a b`, which may have no arguments. If it leaves a function,
// that gets the closed arrows that want lists.
func (l *lowering) call(e typed.Expr, want []bool) term {
	var apps []*typed.App
	for app, ok := e.(*typed.App); ok; app, ok = e.(*typed.App) {
		apps, e = append(apps, app), app.Fun
	}
	slices.Reverse(apps)
	if len(apps) > 0 && apps[len(apps)-1].Dialect().RightToLeft {
		e = l.argumentsFirst(e, apps)
	}
	var head term
	f := &callee{at: e.Info().Span, shape: shape{t: e.Info().Type}}
	if v, ok := e.(*typed.Var); ok {
		head, f.shape, f.con = l.variable(v), l.shapeOf(v), v.Binding.Con
	} else {
		head = l.term(e)
	}
	if len(apps) == 0 && len(f.closed) == 0 && len(want) == 0 {
		return head
	}
	l.resume(f, head)
	for i, app := range apps {
		f.at = app.Span
		l.pass(f, app)
		if result, ran := l.advance(f); ran && i == len(apps)-1 && len(f.closed) == 0 {
			return result
		} else if ran {
			l.resume(f, result)
		}
	}
	return pure(l.wrap(f, want))
}

// variable lowers a use of a name. A delayed parameter runs here.
func (l *lowering) variable(e *typed.Var) term {
	b := e.Binding
	var f ir.Expr
	switch {
	case b.Con != nil:
		return pure(l.constructorAt(e))
	case b.Op != nil:
		f = &ir.Op{Span: e.Span, Effect: l.operation(b.Op)}
	case b.Primitive == "throw_error":
		f = primitive(e.Span, b.Primitive, ir.Exn)
	case b.Primitive != "":
		f = primitive(e.Span, b.Primitive)
	case l.unfinished[b] && len(e.Args) == 0:
		return pure(l.locals[b](e.Span))
	case l.unfinished[b]:
		f = ref(e.Span, l.promised[b])
	case l.locals[b] != nil:
		f = l.locals[b](e.Span)
	default:
		f = ref(e.Span, l.demand(b, l.meter, l.complete).Var)
	}
	if b.Delayed == nil {
		return pure(ir.Instantiate(f, l.arguments(b.Scheme.Vars, e.Args)...))
	}
	if b.Delayed.Def == types.ByNeed {
		f = ir.Apply(e.Span, f, unit(e.Span))
	}
	return l.effect(f, l.stack(b.Delayed.Args[0]), l.lazily(e.Type))
}

// constructorAt lowers a use of a constructor. It takes the type arguments from
// the result, since a sealed constructor stands for one that may have others.
func (l *lowering) constructorAt(e *typed.Var) ir.Expr {
	t := e.Type
	for range e.Binding.Con.Args {
		t = types.ResultOf(t)
	}
	con := l.constructor(e.Binding.Con)
	if con.Shown.Local {
		return ir.Apply(e.Span, &ir.Con{Span: e.Span, Constructor: con}, ref(e.Span, l.stamps[con]))
	}
	return ir.Instantiate(&ir.Con{Span: e.Span, Constructor: con}, l.named(t).Args...)
}

// resume makes the result of a term the function that takes the next argument.
func (l *lowering) resume(f *callee, t term) {
	typ := l.lazyShape(f.shape)
	function := l.result(t, typ)
	f.operandList = l.operands()
	f.add(function, typ)
}

// pass lowers an argument. A delayed one becomes a computation.
func (l *lowering) pass(f *callee, app *typed.App) {
	tuple, isTuple := app.Arg.(*typed.Tuple)
	switch delayed := types.Delayed(app.Arrow.Mode); {
	case delayed != nil:
		l.give(f, l.delay(app, delayed), app.Arrow)
	case isTuple && f.con != nil && f.con.Tupled:
		for i, value := range l.values(tuple.Span, tuple.Elems...) {
			f.add(value, l.lazily(tuple.Elems[i].Info().Type))
		}
	default:
		l.give(f, l.value(app.Arg), app.Arrow)
	}
}

// delay lowers an argument that is passed by name or by need. A parameter by
// need goes on as it is, or a loop would build a chain of them.
func (l *lowering) delay(app *typed.App, mode *types.Con) ir.Expr {
	v, isVar := app.Arg.(*typed.Var)
	if isVar && mode.Def == types.ByNeed && v.Binding.Delayed != nil && v.Binding.Delayed.Def == types.ByNeed {
		return l.locals[v.Binding](v.Span)
	}
	monad := l.stack(mode.Args[0])
	arg := l.computation(monad, func() term { return l.term(app.Arg) })
	if mode.Def == types.ByName {
		return arg
	}
	return ir.Apply(app.Span, primitive(app.Span, "memo", l.typ(app.Arrow.Param), monad), arg)
}

// give adds a lowered argument. A constructor declared `of a * b` takes the
// parts of its tuple.
func (l *lowering) give(f *callee, arg ir.Expr, arrow *types.Arrow) {
	typ := func() ir.Type { return l.parameterType(l.typ(arrow.Param), arrow.Mode) }
	if f.con == nil || !f.con.Tupled {
		f.add(arg, typ)
		return
	}
	for _, part := range l.split(arg, ir.Unfold(typ()).(*ir.TupleType)) {
		f.add(ref(f.at, part), nil)
	}
}

// split names the parts of a tuple.
func (l *lowering) split(tuple ir.Expr, t *ir.TupleType) []*ir.Var {
	alt := tuplePattern(tuple.Where(), t)
	l.emit(&ir.Case{Span: tuple.Where(), Subject: tuple, Alts: []*ir.Alt{alt}})
	return alt.Vars
}

// advance accounts for an argument that f has been given. If the function now
// runs, it returns the term for that.
func (l *lowering) advance(f *callee) (result term, ran bool) {
	_, monad := l.nextArrow(&f.shape)
	if monad == nil && len(f.closed) > 0 {
		return term{}, false
	}
	call := f.expr()
	f.con = nil
	if monad == nil {
		return pure(call), true
	}
	return l.effect(call, monad, l.lazyShape(f.shape)), true
}

func (f *callee) expr() ir.Expr {
	parts := f.done()
	return ir.Apply(f.at, parts[0], parts[1:]...)
}

// wrap returns f as a value whose closed arrows are those of want.
func (l *lowering) wrap(f *callee, want []bool) ir.Expr {
	if (f.con == nil || !f.con.Tupled) && l.hasShape(f.shape, want) {
		return f.expr()
	}
	f.nameAll()
	arrow := types.Resolve(f.t).(*types.Arrow)
	param := &ir.Var{Name: "x", Type: l.parameterType(l.typ(arrow.Param), arrow.Mode)}
	return &ir.Lambda{Span: f.at, Param: param, Body: l.functionBody(l.arrowMonad(arrow, want), func() term {
		l.give(f, ref(f.at, param), arrow)
		result, ran := l.advance(f)
		if ran && len(f.closed) == 0 && len(want) <= 1 {
			return result
		} else if ran {
			l.resume(f, result)
		}
		return pure(l.wrap(f, want[min(1, len(want)):]))
	})}
}
