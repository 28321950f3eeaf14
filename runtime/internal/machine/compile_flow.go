package machine

import (
	"slices"

	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// This file compiles expressions, except for calls and cases. The code for an
// expression starts at the pending links, and ends at its target.

func (c *compiler) expr(e ir.Expr, pos position) {
	c.meter.Step()
	top := c.top
	if e = ir.Erase(e); !pos.run && form.IsSuspended(e) {
		c.closure(c.functionOf(e), pos.target)
	} else if !c.consCall(e, pos) {
		c.byForm(e, pos)
	}
	c.top = top
}

func (c *compiler) byForm(e ir.Expr, pos position) {
	switch e := e.(type) {
	case *ir.Lambda:
		c.closure(c.functionOf(e), pos.target)
	case *ir.Tuple:
		c.build(value.Tag(value.TupleKind, int64(len(e.Elems))), c.operands(e.Elems), pos.target)
	case *ir.Return:
		c.expr(e.Value, position{false, pos.target})
	case *ir.Lift:
		c.lift(e, pos)
	case *ir.Bind:
		c.bind(e, pos)
	case *ir.Let:
		c.let(e, pos)
	case *ir.LetRec:
		c.letRec(e, pos)
	case *ir.Case:
		c.caseOf(e, pos)
	case *ir.Handle:
		c.handle(e, pos.target)
	default:
		c.atomOrCall(e, pos)
	}
}

func (c *compiler) atomOrCall(e ir.Expr, pos position) {
	if !pos.run {
		ref, isRef := e.(*ir.Ref)
		if args := ir.CallOf(e, "run"); args != nil {
			c.expr(args[0], position{true, pos.target})
			return
		} else if isRef && ref.Var.Def == nil {
			c.give(c.variable(ref.Var), pos.target, &ref.Span)
			return
		} else if v, ok := c.constant(e); ok {
			c.give(c.constantOperand(v), pos.target, new(e.Where()))
			return
		} else if isRef {
			c.lateGlobal(ref, pos.target)
			return
		}
	}
	c.call(c.siteAt(e, pos.run), pos)
}

// constant returns the value of e if that is known now.
func (c *compiler) constant(e ir.Expr) (v Value, ok bool) {
	switch e := e.(type) {
	case *ir.Lit:
		return c.Literal(e), true
	case *ir.Con:
		return value.Bare(c.WordOf(e.Constructor)), len(e.Fields) == 0
	case *ir.Ref:
		if e.Var.Def != nil {
			g := c.global(e.Var.Def)
			return g.value, g.state == ready
		} else if b, ok := c.vars[e.Var]; ok && b.isConstant() {
			return b.constant(), true
		}
	}
	return v, false
}

// build compiles a tuple, a constructor's value or a closure. That is one
// allocation, or none if all its fields are known now.
func (c *compiler) build(word int64, fields []operand, t *target) {
	s := withOperands(&step{kind: build1 + stepKind(min(len(fields), 5)) - 1, word: word}, fields...)
	switch {
	case !slices.ContainsFunc(fields, func(o operand) bool { return !o.isConstant() }):
		c.give(c.constantOperand(blockOf(word, fields, frame{})), t, nil)
	case t.kind == toCaller && len(fields) <= 2:
		s.kind = returnSingle + stepKind(len(fields)) - 1
		c.end(s)
	default:
		c.produce(s, t)
	}
}

func (c *compiler) let(e *ir.Let, pos position) {
	switch value := ir.Erase(e.Value); {
	case c.test(e.Var, e.Body, pos, func(t *target) { c.expr(value, position{false, t}) }):
		return
	case !form.IsFunction(value):
		c.alias(e.Var, value, c.operand(value))
	case !c.addJoinPoint(e.Var, value):
		c.alias(e.Var, value, c.closureOperand(c.functionOf(value).named(e.Var)))
	}
	c.expr(e.Body, pos)
}

// bind compiles the monadic bind as one piece of code after the other. If the
// first unwinds, unwind.go does the rest.
func (c *compiler) bind(e *ir.Bind, pos position) {
	if c.bindInSlot(e, pos) {
		return
	}
	call, e := c.fuse(e)
	if e == nil {
		c.call(call, pos)
		return
	}
	first := func(t *target) {
		top := c.top
		t.mayCapture = e.Monad.CanCapture()
		if call != nil {
			c.call(call, position{true, t})
		} else {
			c.expr(e.First, position{true, t})
		}
		c.top = top
	}
	if c.test(e.Var, e.Rest, pos, first) {
		return
	}
	t := &target{kind: toSlot, slot: c.top}
	if c.uses[e.Var] == 0 {
		t.kind = toNowhere
	}
	first(t)
	c.pending = t.exits
	if t.kind == toSlot {
		c.declare(e.Var)
	}
	c.expr(e.Rest, pos)
}
