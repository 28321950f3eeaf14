package lower

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file puts effects in order. Lowering an expression adds statements to
// the current block, and returns a term for what is left to do.

// A term is a pure expression or, if effectful, a computation in the current
// monad.
type term struct {
	expr      ir.Expr
	effectful bool
}

func pure(e ir.Expr) term { return term{expr: e} }

// block returns a term for all that f does.
func (l *lowering) block(f func() term) term {
	start := len(l.statements)
	last := f()
	for _, statement := range slices.Backward(l.statements[start:]) {
		switch s := statement.(type) {
		case nil: // a place that was kept and not needed
			continue
		case *ir.Bind:
			s.Rest, last.effectful = l.monadic(last), true
		case *ir.Let:
			s.Body = last.expr
		case *ir.LetRec:
			s.Body = last.expr
		case *ir.Case: // with one alternative, it only takes a value apart
			s.Alts[0].Body = last.expr
		}
		last.expr = statement
	}
	l.statements = l.statements[:start]
	return last
}

func (l *lowering) emit(statement ir.Expr) { l.statements = append(l.statements, statement) }

// blockOf lowers e in a block of its own.
func (l *lowering) blockOf(e typed.Expr) term { return l.block(func() term { return l.term(e) }) }

// computation returns all that f does as a computation in a monad.
func (l *lowering) computation(monad *ir.Stack, f func() term) ir.Expr {
	outer := l.monad
	l.monad = monad
	e := l.monadic(l.block(f))
	l.monad = outer
	return e
}

// monadic returns a term as a computation in the current monad.
func (l *lowering) monadic(t term) ir.Expr {
	if t.effectful {
		return t.expr
	}
	if args := ir.CallOf(t.expr, "run"); args != nil && l.monad.IsPure() {
		return args[0]
	}
	return &ir.Return{Span: t.expr.Where(), Monad: l.monad, Value: t.expr}
}

// effect returns the term for running a computation of some monad here. In
// pure code that monad can only be Id, and `run` keeps the style direct.
func (l *lowering) effect(comp ir.Expr, monad *ir.Stack, result func() ir.Type) term {
	at := comp.Where()
	switch {
	case monad.IsPure():
		return pure(ir.Apply(at, primitive(at, "run", result()), comp))
	case ir.Equal(monad, l.monad):
		return term{comp, true}
	}
	return term{&ir.Lift{Span: at, From: monad, To: l.monad, Comp: comp}, true}
}

// run returns the term for a call of a primitive that has effects.
func (l *lowering) run(monad *ir.Stack, f ir.Expr, args ...ir.Expr) term {
	return l.effect(ir.Apply(f.Where(), f, args...), monad, nil)
}

// lazily defers the translation of a type that may not be needed.
func (l *lowering) lazily(t types.Type) func() ir.Type { return func() ir.Type { return l.typ(t) } }

func primitive(at source.Span, name string, typeArgs ...ir.Type) ir.Expr {
	return ir.Instantiate(&ir.Prim{Span: at, Primitive: ir.Primitives[name]}, typeArgs...)
}

// name binds a term to a variable.
func (l *lowering) name(v *ir.Var, t term) ir.Expr {
	l.emit(statement(v, t))
	return ref(t.expr.Where(), v)
}

func statement(v *ir.Var, t term) ir.Expr {
	if t.effectful {
		return &ir.Bind{Span: t.expr.Where(), Var: v, First: t.expr}
	}
	return &ir.Let{Span: t.expr.Where(), Var: v, Value: t.expr}
}

func ref(at source.Span, v *ir.Var) ir.Expr { return &ir.Ref{Span: at, Var: v} }

// result returns a pure expression for the result of a term.
func (l *lowering) result(t term, typ func() ir.Type) ir.Expr {
	if !t.effectful {
		return t.expr
	}
	return l.name(&ir.Var{Name: "v", Type: typ()}, t)
}

// value lowers e to a pure expression, after statements for its effects.
func (l *lowering) value(e typed.Expr) ir.Expr { return l.result(l.term(e), l.lazily(e.Info().Type)) }

// atom returns an expression that can be copied, naming e if need be.
func (l *lowering) atom(e ir.Expr, name string, typ func() ir.Type) ir.Expr {
	if _, isLambda := ir.Erase(e).(*ir.Lambda); isInert(e) && !isLambda {
		return e
	}
	return l.name(&ir.Var{Name: name, Type: typ()}, pure(e))
}

// isInert reports whether it is plain that evaluating e does nothing.
func isInert(e ir.Expr) bool {
	switch ir.Erase(e).(type) {
	case *ir.Lit, *ir.Ref, *ir.Prim, *ir.Con, *ir.Op, *ir.Lambda:
		return true
	}
	return false
}

// An operandList gathers pure expressions that are evaluated from left to
// right. One may loop or fault, so it must be named before a later operand's
// statements; each keeps a place among the statements in case.
type operandList struct {
	*lowering
	exprs   []ir.Expr
	waiting []waitingOperand
}

type waitingOperand struct {
	index, place int
	typ          func() ir.Type
}

func (l *lowering) operands() *operandList { return &operandList{lowering: l} }

// add appends an operand, and names the earlier ones if it made statements.
func (o *operandList) add(e ir.Expr, typ func() ir.Type) {
	if n := len(o.waiting); n > 0 && len(o.statements) > o.waiting[n-1].place+1 {
		o.nameAll()
	}
	o.exprs = append(o.exprs, e)
	if !isInert(e) {
		o.waiting = append(o.waiting, waitingOperand{len(o.exprs) - 1, len(o.statements), typ})
		o.emit(nil)
	}
}

func (o *operandList) addValue(e typed.Expr) { o.add(o.value(e), o.lazily(e.Info().Type)) }

func (o *operandList) nameAll() {
	for _, w := range o.waiting {
		v, e := &ir.Var{Name: "v", Type: w.typ()}, o.exprs[w.index]
		o.statements[w.place], o.exprs[w.index] = statement(v, pure(e)), ref(e.Where(), v)
	}
	o.waiting = nil
}

// done gives up the places that were not needed, and returns the operands.
func (o *operandList) done() []ir.Expr {
	o.statements = o.statements[:len(o.statements)-len(o.waiting)]
	return o.exprs
}

// branches finishes a case: if any of its terms is effectful, all must be.
func (l *lowering) branches(c *ir.Case, terms []term) term {
	effectful := slices.ContainsFunc(terms, func(t term) bool { return t.effectful })
	for i, t := range terms {
		c.Alts[i].Body = t.expr
		if effectful {
			c.Alts[i].Body = l.monadic(t)
		}
	}
	return term{c, effectful}
}
