package machine

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
)

// This file compiles calls.

func (c *compiler) call(s *site, pos position) {
	at := new(s.whole.Where())
	if arity, builtin := form.Arity(s.head); builtin && len(s.args) < arity {
		c.expr(ir.Apply(*at, form.EtaExpand(s.head), s.args...), pos)
		return
	}
	switch head := s.head.(type) {
	case *ir.Con:
		c.build(c.WordOf(head.Constructor), c.operands(s.args), pos.target)
		return
	case *ir.Op:
		c.perform(head.Effect, c.operand(s.args[0]), at, pos.target)
		return
	case *ir.Prim:
		c.primitive(head.Name, s, at, pos)
		return
	case *ir.Ref:
		if head.Var == c.fn.resume {
			c.expr(s.args[0], position{false, pos.target})
			return
		} else if c.callJoinPoint(head.Var, s, pos.target) {
			return
		}
	}
	c.callFunction(s, at, pos.target)
}

// runCode emits a step that runs its code, which may unwind.
func (c *compiler) runCode(s *step, t *target) {
	s.base = offsetOf(c.top + 1)
	if t.kind == toCaller {
		s.kind = returnCode
		c.end(s)
		return
	}
	if t.mayCapture {
		c.needCells()
	}
	c.produce(s, t)
}

func (c *compiler) callFunction(s *site, at *source.Span, t *target) {
	call := &step{shape: s.shape, at: at}
	if s.last != nil { // if g is not a function in `let g <- f x in g y`, the error is at `g y`
		call.at = new(s.last.Where())
	}
	p, has := c.known(s.head)
	switch {
	case p == nil || !has.startsWith(s.shape):
		call.d = c.operand(s.head)
	case has == s.shape:
		call.callee = &p.start
	case p.captures == 0:
		c.partial(p, has, s.shape, c.operands(s.args), t)
		return
	default:
		c.partial(nil, has, s.shape, c.operands(append([]ir.Expr{s.head}, s.args...)), t)
		return
	}
	var captures, args []operand
	if call.callee == &c.proc.start {
		captures = c.captures()
	}
	base := c.top + 1
	if t.kind == toCaller {
		args = c.tailArguments(0, s.args, append([]operand{call.d}, captures...))
	} else {
		args = c.arguments(s.args)
	}
	if !at.InLibrary() && form.LibraryFunction(s.head) != nil {
		c.emit(&step{kind: noteCall, at: at})
	}
	if t.kind != toCaller {
		c.top = base - 1
	}
	c.transfer(call, append(args, captures...), t)
}

// captures returns the slots of the variables that this function has captured.
func (c *compiler) captures() []operand { return slots(c.proc.arity, c.proc.captures) }

func slots(first, n int) []operand {
	all := make([]operand, n)
	for i := range all {
		all[i] = inSlot(first + i)
	}
	return all
}

// arguments compiles the arguments of a call that is not a tail call. Any that
// needs a slot gets the one that it will have in the callee's frame.
func (c *compiler) arguments(exprs []ir.Expr) (args []operand) {
	base := c.reserve(1) + 1
	for i, e := range exprs {
		args = append(args, c.operand(e))
		c.top = base + i
		c.reserve(1)
	}
	return args
}

// tailArguments compiles the arguments of a tail call, which are to end up in the
// slots from first on. An argument is computed straight into its slot if nothing
// still needs what that slot holds.
func (c *compiler) tailArguments(first int, exprs []ir.Expr, others []operand) (args []operand) {
	top := c.top
	for i, e := range exprs {
		slot := inSlot(first + i)
		if isData(e) || first+i >= top || slices.Contains(args, slot) || slices.Contains(others, slot) || c.mayRead(exprs[i+1:], slot) {
			args = append(args, c.operand(e))
			continue
		}
		c.into(e, false, &target{kind: toSlot, slot: first + i})
		args = append(args, slot)
	}
	return args
}

// mayRead reports whether some expressions might read a slot. If they are large
// it says yes, which is always safe.
func (c *compiler) mayRead(exprs []ir.Expr, slot operand) bool {
	budget := 64
	var visit func(ir.Expr)
	visit = func(e ir.Expr) {
		if ref, ok := e.(*ir.Ref); ok && ref.Var.Def == nil && (c.vars[ref.Var].operand == slot || c.joinPoints[ref.Var] != nil || ref.Var == c.fn.self) {
			budget = 0
		}
		if budget--; budget > 0 {
			ir.EachChild(e, visit)
		}
	}
	for _, e := range exprs {
		visit(e)
	}
	return budget <= 0
}

// transfer emits a call. The step has its callee if that is known, and otherwise
// the function in d, and the shape of the call.
func (c *compiler) transfer(call *step, args []operand, t *target) {
	switch {
	case t.kind != toCaller:
		if t.mayCapture {
			c.needCells()
		}
		top := c.top
		s := callStep(c.reserve(1+len(args))+1, args)
		s.callee, s.d, s.shape, s.at, c.top = call.callee, call.d, call.shape, call.at, top
		c.produce(s, t)
	case call.callee != nil:
		c.jump(0, args, call.callee)
	default:
		fn := call.d
		withOperands(call, args...)
		call.d, call.kind = fn, tailCallMany
		if len(args) == 1 || len(args) == 2 {
			call.kind = tailCall1 + stepKind(len(args)-1)
		}
		c.throughSpares(call, 0)
		c.end(call)
	}
}

// moving returns a step that puts values in the slots from first on. A value that
// is in its slot already is left out. The kind is call0 or jump0, and becomes
// call1, call2 and so on by the number of values that do move.
func moving(kind stepKind, first int, values []operand) *step {
	s := &step{kind: kind, more: values}
	sources := []*operand{&s.a, &s.b, &s.c}
	for i, o := range values {
		s.writes |= only(first + i)
		if n := int(s.kind - kind); o != inSlot(first+i) && n <= len(sources) {
			s.kind++
			if n < len(sources) {
				*sources[n], s.to[n] = o, offsetOf(first+i)
			}
		}
	}
	return s
}

func callStep(base int, args []operand) *step {
	s := moving(call0, base, args)
	s.base, s.writes = offsetOf(base), slotsFrom(base-1)
	return s
}

// jump emits a step that moves values, and goes to another in the same frame.
func (c *compiler) jump(first int, values []operand, to *step) *step {
	s := moving(jump0, first, values)
	s.callee = to
	if s.kind == jumpMany {
		c.throughSpares(s, first)
	}
	c.end(s)
	return s
}

// throughSpares reserves the spare slots through which moveAll copies, so that no
// value is overwritten before it is read.
func (c *compiler) throughSpares(s *step, first int) {
	c.reserve(max(0, first+len(s.more)-c.top))
	s.slot, s.base = offsetOf(first), offsetOf(c.reserve(len(s.more)))
}
