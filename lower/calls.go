package lower

import (
	"slices"

	"poly/internal/text/source"
	"poly/internal/tree/ir"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// This file lowers variables and calls. Inference reopens a function's closed
// arrows at each use, but in MIL they stay closed: a direct call needs at most
// a lift, and any other use needs a wrapper.

// A callee is a function that has taken some arguments, all without effects.
type callee struct {
	*operandList // the function, and then its arguments
	at           source.Span
	t            types.Type // of what is left, at this use
	own          types.Type // the same, as its definition has it
	closed       []bool     // of own
	con          *types.Constructor
}

// call lowers `f a b`, which may have no arguments. If it leaves a function,
// that gets the closed arrows that want lists.
func (l *lowering) call(e typed.Expr, want []bool) term {
	var apps []*typed.App
	for app, ok := e.(*typed.App); ok; app, ok = e.(*typed.App) {
		apps, e = append(apps, app), app.Fun
	}
	slices.Reverse(apps)
	var head term
	f := &callee{at: e.Info().Span, t: e.Info().Type}
	if v, ok := e.(*typed.Var); ok {
		head = l.variable(v)
		f.own, f.closed, f.con = v.Binding.Scheme.Type, v.Binding.Scheme.Closed, v.Binding.Con
	} else {
		head = l.term(e)
	}
	if len(apps) == 0 && len(f.closed) == 0 {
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
		f = &ir.Con{Span: e.Span, Constructor: l.constructor(b.Con)}
	case b.Op != nil:
		f = &ir.Op{Span: e.Span, Effect: l.operation(b.Op)}
	case b.Primitive == "throw_error":
		f = primitive(e.Span, b.Primitive, ir.Exn)
	case b.Primitive != "":
		f = primitive(e.Span, b.Primitive)
	case l.locals[b] != nil:
		f = l.locals[b](e.Span)
	default:
		f = ref(e.Span, l.Def(b).Var)
	}
	if b.Delayed == nil {
		return pure(l.instantiate(b, f, e.Args))
	}
	if b.Delayed.Def == types.ByNeed {
		f = ir.Apply(e.Span, f, unit(e.Span))
	}
	return l.effect(f, l.stack(b.Delayed.Args[0]), l.lazily(e.Type))
}

func (l *lowering) instantiate(b *typed.Binding, f ir.Expr, args []types.Type) ir.Expr {
	if l.unfinished[b] {
		return f
	}
	return ir.Instantiate(f, l.arguments(b.Scheme.Vars, args)...)
}

// resume makes the result of a term the function that takes the next argument.
func (l *lowering) resume(f *callee, t term) {
	at, own, closed := f.t, f.own, f.closed
	typ := func() ir.Type { return l.usedType(at, own, closed) }
	function := l.result(t, typ)
	f.operandList = l.operands()
	f.add(function, typ)
}

// usedType is ownType at a use: the types are the use's, and the effects of
// closed arrows are the definition's.
func (l *lowering) usedType(t, own types.Type, closed []bool) ir.Type {
	if len(closed) == 0 {
		return l.typ(t)
	}
	f := &callee{t: t, own: own, closed: closed}
	arrow, monad := l.nextArrow(f)
	result := l.usedType(f.t, f.own, f.closed)
	if monad != nil {
		result = &ir.Comp{Monad: monad, Result: result}
	}
	return &ir.Fun{Param: l.parameterType(l.typ(arrow.Param), arrow.Mode), Result: result}
}

// nextArrow moves f past its next arrow. It returns that arrow, and the monad
// that it has in MIL or nil.
func (l *lowering) nextArrow(f *callee) (*types.Arrow, *ir.Stack) {
	arrow := types.Resolve(f.t).(*types.Arrow)
	f.t = arrow.Result
	if len(f.closed) == 0 {
		return arrow, l.stack(arrow.Row)
	}
	own, closed := types.Resolve(f.own).(*types.Arrow), f.closed
	f.own, f.closed = own.Result, closed[1:]
	if closed[0] {
		return arrow, l.arrowMonad(own, closed)
	}
	return arrow, l.stack(arrow.Row)
}

// pass lowers an argument. A delayed one becomes a computation.
func (l *lowering) pass(f *callee, app *typed.App) {
	delayed := types.Delayed(app.Arrow.Mode)
	if tuple, ok := app.Arg.(*typed.Tuple); ok && f.con != nil && f.con.Tupled {
		for _, elem := range tuple.Elems {
			f.addValue(elem)
		}
		return
	}
	if delayed == nil {
		l.give(f, l.value(app.Arg), app.Arrow)
		return
	}
	monad := l.stack(delayed.Args[0])
	arg := l.computation(monad, func() term { return l.term(app.Arg) })
	if delayed.Def == types.ByNeed {
		arg = ir.Apply(app.Span, primitive(app.Span, "memo", l.typ(app.Arrow.Param), monad), arg)
	}
	l.give(f, arg, app.Arrow)
}

// give adds a lowered argument. A constructor declared `of a * b` takes the
// parts of its tuple.
func (l *lowering) give(f *callee, arg ir.Expr, arrow *types.Arrow) {
	typ := func() ir.Type { return l.parameterType(l.typ(arrow.Param), arrow.Mode) }
	if f.con == nil || !f.con.Tupled {
		f.add(arg, typ)
		return
	}
	for _, part := range l.split(arg, typ().(*ir.TupleType)) {
		f.add(ref(f.at, part), nil)
	}
}

// split names the parts of a tuple.
func (l *lowering) split(tuple ir.Expr, t *ir.TupleType) []*ir.Var {
	alt := &ir.Alt{Span: tuple.Where(), Form: ir.TupleForm}
	for _, elem := range t.Elems {
		alt.Vars = append(alt.Vars, &ir.Var{Name: "part", Type: elem})
	}
	l.emit(&ir.Case{Span: tuple.Where(), Subject: tuple, Alts: []*ir.Alt{alt}})
	return alt.Vars
}

// advance accounts for an argument that f has been given. If the function now
// runs, it returns the term for that.
func (l *lowering) advance(f *callee) (result term, ran bool) {
	_, monad := l.nextArrow(f)
	if monad == nil && len(f.closed) > 0 {
		return term{}, false
	}
	call := f.expr()
	if f.con = nil; monad == nil {
		return pure(call), true
	}
	t, own, closed := f.t, f.own, f.closed
	return l.effect(call, monad, func() ir.Type { return l.usedType(t, own, closed) }), true
}

func (f *callee) expr() ir.Expr {
	parts := f.done()
	return ir.Apply(f.at, parts[0], parts[1:]...)
}

// wrap returns f as a value whose closed arrows are those of want.
func (l *lowering) wrap(f *callee, want []bool) ir.Expr {
	if l.hasShape(*f, want) {
		return f.expr()
	}
	f.nameAll()
	arrow := types.Resolve(f.t).(*types.Arrow)
	param := &ir.Var{Name: "x", Type: l.parameterType(l.typ(arrow.Param), arrow.Mode)}
	return &ir.Lambda{Span: f.at, Param: param, Body: l.functionBody(l.arrowMonad(arrow, want), func() term {
		l.give(f, ref(f.at, param), arrow)
		result, ran := l.advance(f)
		if ran && len(f.closed) == 0 {
			return result
		} else if ran {
			l.resume(f, result)
		}
		return pure(l.wrap(f, want[min(1, len(want)):]))
	})}
}

// hasShape reports whether f already has the MIL type that want asks for.
func (l *lowering) hasShape(f callee, want []bool) bool {
	if f.con != nil && f.con.Tupled {
		return false
	}
	for len(f.closed) > 0 {
		arrow, monad := l.nextArrow(&f)
		wanted := l.arrowMonad(arrow, want)
		if (monad == nil) != (wanted == nil) || monad != nil && !ir.Equal(monad, wanted) {
			return false
		}
		want = want[min(1, len(want)):]
	}
	return true
}
