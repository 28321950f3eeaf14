package lower

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file puts effects in order, by giving a name to the result of each one, as
// A-normal form does. Lowering an expression adds a statement to the current block
// for each effect inside it, and returns a term for what is left to do. For
// `!a + !b` the statements are `v <- read_ref a` and `v2 <- read_ref b`, and the
// term is `add_int v v2`.
//
// A statement is a Bind, a Let, a LetRec or a Case whose body is still missing.
// When the block ends, each statement becomes the body of the one before.

// A term is a pure expression or, if effectful, a computation in the current
// monad.
type term struct {
	expr      ir.Expr
	effectful bool
}

func pure(e ir.Expr) term { return term{expr: e} }

// block calls f, and returns one term: the statements that f has added, nested
// around the term that f returns.
func (l *lowering) block(f func() term) term {
	start := len(l.statements)
	last := f()
	for _, statement := range slices.Backward(l.statements[start:]) {
		switch s := statement.(type) {
		case nil: // a slot that was reserved and not needed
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

// computation is block for code that runs in another monad, such as the body of a
// function. It always returns a computation, adding a return if need be.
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

// runHere returns the term that runs comp, a computation in some monad, at this
// point. It adds a lift if that monad is not the current one. A computation in Id
// has no effect, so the primitive `run` makes it a pure term, and the code around
// it can stay in direct style. Only then is the result's type needed.
func (l *lowering) runHere(comp ir.Expr, monad *ir.Stack, result func() ir.Type) term {
	at := comp.Where()
	switch {
	case monad.IsPure():
		return pure(ir.Apply(at, primitive(at, "run", result()), comp))
	case ir.Equal(monad, l.monad):
		return term{comp, true}
	}
	return term{&ir.Lift{Span: at, From: monad, To: l.monad, Comp: comp}, true}
}

// callEffectful returns the term for a call of a primitive whose effects are those
// of monad.
func (l *lowering) callEffectful(monad *ir.Stack, f ir.Expr, args ...ir.Expr) term {
	return l.runHere(ir.Apply(f.Where(), f, args...), monad, nil)
}

// deferredType returns a function that translates a type. Types can be large, so one is
// translated only if a variable turns out to need it.
func (l *lowering) deferredType(t types.Type) func() ir.Type {
	return func() ir.Type { return l.typ(t) }
}

func primitive(at source.Span, name string, typeArgs ...ir.Type) ir.Expr {
	return ir.Instantiate(&ir.Prim{Span: at, Primitive: ir.Primitives[name]}, typeArgs...)
}

// letBind adds the statement that binds v to the result of a term, and returns a
// use of v.
func (l *lowering) letBind(v *ir.Var, t term) ir.Expr {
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

// result returns a pure expression for the result of a term. If the term has
// effects, that is a new variable, which a statement binds.
func (l *lowering) result(t term, typ func() ir.Type) ir.Expr {
	if !t.effectful {
		return t.expr
	}
	return l.letBind(&ir.Var{Name: "v", Type: typ()}, t)
}

// value lowers e to a pure expression, after statements for its effects.
func (l *lowering) value(e typed.Expr) ir.Expr {
	return l.result(l.term(e), l.deferredType(e.Info().Type))
}

// atom returns an expression for the value of e that can be used several times
// without repeating any work. That is e itself, or else a new variable.
func (l *lowering) atom(e ir.Expr, name string, typ func() ir.Type) ir.Expr {
	if _, isLambda := ir.Erase(e).(*ir.Lambda); isTrivial(e) && !isLambda {
		return e
	}
	return l.letBind(&ir.Var{Name: name, Type: typ()}, pure(e))
}

// isTrivial reports whether it is plain that evaluating e does nothing.
func isTrivial(e ir.Expr) bool {
	switch ir.Erase(e).(type) {
	case *ir.Lit, *ir.Ref, *ir.Prim, *ir.Con, *ir.Op, *ir.Lambda:
		return true
	}
	return false
}

// An operandList gathers the operands of a call, a tuple or the like, in their
// order of evaluation.
//
// A pure operand can usually stay where it is. But it may loop or stop the run, so
// it must not move past the effects of a later operand: in `(loop (), print 1)`
// nothing may be printed. So each pure operand reserves a slot among the
// statements. If a later operand adds statements, the slot is filled with a let
// that evaluates the earlier operand in time.
type operandList struct {
	*lowering
	exprs   []ir.Expr
	waiting []waitingOperand
}

type waitingOperand struct {
	index, slot int
	typ         func() ir.Type
}

func (l *lowering) operands() *operandList { return &operandList{lowering: l} }

// add appends an operand that has just been lowered. If lowering it added
// statements, the operands before it are bound to variables first.
func (o *operandList) add(e ir.Expr, typ func() ir.Type) {
	if n := len(o.waiting); n > 0 && len(o.statements) > o.waiting[n-1].slot+1 {
		o.bindAll()
	}
	o.exprs = append(o.exprs, e)
	if !isTrivial(e) {
		o.waiting = append(o.waiting, waitingOperand{len(o.exprs) - 1, len(o.statements), typ})
		o.emit(nil)
	}
}

func (o *operandList) addValue(e typed.Expr) { o.add(o.value(e), o.deferredType(e.Info().Type)) }

// bindAll fills the reserved slots, so that the operands so far are evaluated
// before whatever comes next.
func (o *operandList) bindAll() {
	for _, w := range o.waiting {
		v, e := &ir.Var{Name: "v", Type: w.typ()}, o.exprs[w.index]
		o.statements[w.slot], o.exprs[w.index] = statement(v, pure(e)), ref(e.Where(), v)
	}
	o.waiting = nil
}

// done releases the slots that were not needed, and returns the operands.
func (o *operandList) done() []ir.Expr {
	o.statements = o.statements[:len(o.statements)-len(o.waiting)]
	return o.exprs
}

// branches gives each alternative of a case its body. They must have one type, so
// if any of the terms is a computation, all are made computations.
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
