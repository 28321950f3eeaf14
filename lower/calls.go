package lower

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file lowers variables and calls.
//
// At each use of a function, inference opens its closed arrows, so that
// `inc : Int -> Int` can be used where there are effects. In MIL the function
// keeps its closed type. A direct call then needs at most a lift, but any other
// use needs an eta-expansion. In `map inc xs`, inc becomes
//
//	\(x : Int) -> return [M] (inc x)

// A callee is a function with the arguments that it has been given so far. Giving
// it those had no effect, so the call has not been made a statement yet.
type callee struct {
	*operandList // the function, and then its arguments
	shape
	at  source.Span
	con *types.Constructor // set if the function is a constructor
}

// call lowers `f a b`, or a variable with no arguments. If the result is a
// function, want says which of its arrows must be closed.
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
	if v, ok := e.(*typed.Var); ok && (v.Binding.Delayed == nil || len(apps) == 0) {
		head, f.shape, f.con = l.variable(v), l.shapeOf(v), v.Binding.Con
	} else {
		head = l.term(e)
	}
	if len(apps) == 0 && len(f.closed) == 0 && len(want) == 0 {
		return head
	}
	l.continueWith(f, head)
	for i, app := range apps {
		f.at = app.Span
		l.pass(f, app)
		if result, ran := l.advance(f); ran && i == len(apps)-1 && len(f.closed) == 0 {
			return result
		} else if ran && i < len(apps)-1 && len(f.closed) == 0 {
			l.continueWith(f, l.marked(app, nil, func() term { return result }))
		} else if ran {
			l.continueWith(f, result)
		}
	}
	expanded := l.etaExpand(f, want)
	if lambda, ok := expanded.(*ir.Lambda); ok && len(apps) == 0 {
		switch name := ir.Erase(head.expr).(type) {
		case *ir.Ref, *ir.Prim: // each use has a lambda of its own, but `f == f` must hold
			lambda.Wraps = name
		}
	}
	return pure(expanded)
}

// variable lowers a use of a name. A parameter that is passed by name or by need
// is a computation, and each use runs it.
func (l *lowering) variable(e *typed.Var) term {
	b := e.Binding
	var f ir.Expr
	switch {
	case b.Con != nil:
		return pure(l.constructorAt(e))
	case b.Op != nil && b.Op.Local:
		return pure(l.localOperation(e))
	case b.Op != nil:
		f = &ir.Op{Span: e.Span, Effect: l.operation(b.Op)}
	case b.Primitive == "throw_error":
		f = primitive(e.Span, b.Primitive, ir.Exn)
	case b.Primitive != "":
		f = primitive(e.Span, b.Primitive)
	case l.monomorphic[b] && len(e.Args) == 0:
		return pure(l.locals[b](e.Span))
	case l.monomorphic[b]:
		f = ref(e.Span, l.placeholders[b])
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
	return l.runHere(f, l.stack(b.Delayed.Args[0]), l.deferredType(e.Type))
}

// constructorAt lowers a use of a constructor. It reads the type arguments off the
// constructor's result type. Those of the use will not do, because a constructor
// that a signature exports may have other type variables than the one that it
// stands for.
func (l *lowering) constructorAt(e *typed.Var) ir.Expr {
	t := e.Type
	for range e.Binding.Con.Args {
		t = types.ResultOf(t)
	}
	con := l.constructor(e.Binding.Con)
	if con.Shown.Local {
		return l.localConstructor(e.Span, con)
	}
	return ir.Instantiate(&ir.Con{Span: e.Span, Constructor: con}, l.named(t).Args...)
}

// continueWith makes the result of a term the function that takes the next
// argument.
func (l *lowering) continueWith(f *callee, t term) {
	typ := l.deferredShape(f.shape)
	function := l.result(t, typ)
	f.operandList = l.operands()
	f.add(function, typ)
}

// pass lowers the argument of one application, and gives it to f.
func (l *lowering) pass(f *callee, app *typed.App) {
	tuple, isTuple := app.Arg.(*typed.Tuple)
	switch delayed := types.Delayed(app.Arrow.Mode); {
	case delayed != nil:
		l.give(f, l.delay(app, delayed), app.Arrow)
	case isTuple && f.con != nil && f.con.Tupled:
		for i, value := range l.values(tuple.Span, tuple.Elems...) {
			f.add(value, l.deferredType(tuple.Elems[i].Info().Type))
		}
	default:
		l.give(f, l.value(app.Arg), app.Arrow)
	}
}

// delay lowers an argument that is passed by name or by need. If the argument is
// itself a parameter by need, it is passed on as it is. Otherwise a recursive
// function that passes it on would wrap it once more at each call.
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

// advance moves f past the arrow of the argument that it has just been given. If
// that arrow is closed and has no effects, and more of the function's own arrows
// follow, the call goes on gathering arguments. Otherwise the function runs now,
// and advance returns the term for that.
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
	return l.runHere(call, monad, l.deferredShape(f.shape)), true
}

func (f *callee) expr() ir.Expr {
	parts := f.done()
	return ir.Apply(f.at, parts[0], parts[1:]...)
}

// etaExpand returns f as a value whose closed arrows are those of want. If f does not
// have that type already, it is put inside a lambda for each arrow that differs.
// Its arguments so far are evaluated outside the lambdas, and so only once.
func (l *lowering) etaExpand(f *callee, want []bool) ir.Expr {
	if (f.con == nil || !f.con.Tupled) && l.hasShape(f.shape, want) {
		return f.expr()
	}
	f.bindAll()
	arrow := types.Resolve(f.t).(*types.Arrow)
	param := &ir.Var{Name: "x", Type: l.parameterType(l.typ(arrow.Param), arrow.Mode)}
	return &ir.Lambda{Span: f.at, Param: param, Body: l.functionBody(l.arrowMonad(arrow, want), func() term {
		l.give(f, ref(f.at, param), arrow)
		result, ran := l.advance(f)
		if ran && len(f.closed) == 0 && len(want) <= 1 {
			return result
		} else if ran {
			l.continueWith(f, result)
		}
		return pure(l.etaExpand(f, want[min(1, len(want)):]))
	})}
}
