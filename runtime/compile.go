package runtime

import (
	"poly/internal/limit/work"
	"poly/internal/text/source"
	"poly/internal/tree/ir"
)

// This file compiles expressions, except for calls and control flow.

// A position says what the code for an expression must do with it.
type position struct {
	run    bool // it is a computation, to be run rather than built
	tail   bool // its result is the function's, so it may be a tail call
	sealed bool // its type promises that it does not unwind
}

var operandPosition = position{sealed: true}

func (p position) notTail() position { return position{p.run, false, p.sealed} }

// A compiler compiles the body of one function.
type compiler struct {
	*Machine
	*analysis
	proc         *proc
	self         *ir.Var // names this function, if it is recursive
	shape        shape
	start        *step // where a self tail call goes on, if it can
	buildsInLoop bool  // see fast_cons.go

	slots   map[*ir.Var]int
	top     int // the first free slot
	nesting int
	joins   map[*ir.Var]*join
	lastUse []int // by slot: the clock when code last read it
	clock   int
}

// reserve takes the next slot. Whoever calls it restores top afterwards.
func (c *compiler) reserve() int {
	c.top++
	c.proc.size = max(c.proc.size, c.top)
	if len(c.lastUse) < c.top {
		c.lastUse = append(c.lastUse, 0)
	}
	return c.top - 1
}

func (c *compiler) declare(v *ir.Var) int {
	c.slots[v] = c.reserve()
	return c.slots[v]
}

func (c *compiler) use(slot int) int {
	c.clock++
	c.lastUse[slot] = c.clock
	return slot
}

// An operand is an expression's value: code for it, or else its slot.
type operand struct {
	code code
	slot int
}

func (o *operand) get(f frame) Value {
	if o.code == nil {
		return *f.slot(o.slot)
	}
	return o.code(f)
}

// operand is expr for a value, except that a local variable needs no code.
func (c *compiler) operand(e ir.Expr) operand {
	if ref, ok := ir.Erase(e).(*ir.Ref); ok && ref.Var.Def == nil {
		return operand{slot: c.use(c.slots[ref.Var])}
	}
	return operand{code: c.expr(e, operandPosition)}
}

func (c *compiler) operands(exprs []ir.Expr) []operand {
	all := make([]operand, len(exprs))
	for i, e := range exprs {
		all[i] = c.operand(e)
	}
	return all
}

func (c *compiler) expr(e ir.Expr, pos position) code {
	if project := c.projection(e, pos); project != nil {
		return project
	}
	return c.nested(func() code { return c.follow(c.flow(e, pos)) })
}

// nested compiles code that other code calls. That takes Go's stack, so it is
// made to take slots too: then a bound on slots is a bound on both. It cannot
// jump to the function's start, since it would never return.
func (c *compiler) nested(compile func() code) code {
	top, start := c.top, c.start
	c.start = nil
	if c.nesting++; c.nesting%16 == 0 {
		c.reserve()
	}
	result := compile()
	if m, inner := c.Machine, result; work.InBrowser && c.nesting%16 == 0 {
		result = func(f frame) Value { // such code is as deep as many calls
			m.breath -= 16
			m.tick()
			return inner(f)
		}
	}
	c.top, c.start = top, start
	c.nesting--
	return result
}

// leaf compiles an expression that is not a step of its own.
func (c *compiler) leaf(e ir.Expr, pos position) code {
	if !pos.run {
		if v, ok := c.constant(e); ok {
			return func(frame) Value { return v }
		}
		if isSuspended(e) {
			return c.closure(functionOf(e, true), nil)
		}
	}
	switch e := e.(type) {
	case *ir.Ref:
		if !pos.run {
			return c.lateGlobal(e)
		}
	case *ir.Lambda:
		return c.closure(functionOf(e, true), nil)
	case *ir.Tuple:
		return c.build(tag(tupleKind, int64(len(e.Elems))), e.Elems)
	case *ir.Lift:
		return c.lift(e, pos)
	case *ir.Handle:
		return c.handle(e, pos)
	case *ir.App:
		if args := ir.CallOf(e, "run"); args != nil && !pos.run {
			return c.runPure(args[0])
		}
	}
	return c.call(c.siteAt(e, pos), pos)
}

// constant returns the value of e if that needs no code.
func (c *compiler) constant(e ir.Expr) (v Value, ok bool) {
	switch e := ir.Erase(e).(type) {
	case *ir.Lit:
		return c.literal(e), true
	case *ir.Con:
		return bare(c.tags.word(e.Constructor)), len(e.Fields) == 0
	case *ir.Ref:
		if e.Var.Def != nil {
			g := c.global(e.Var.Def)
			return g.value, g.state == ready
		}
	}
	return v, false
}

// literal gives a string one identity, however often the optimiser has used it.
func (m *Machine) literal(e *ir.Lit) Value {
	switch e.Type {
	case ir.Int:
		return integer(e.Int)
	case ir.Float:
		return float(e.Float)
	case ir.Char:
		return char(e.Char)
	case ir.String:
		if m.strings[e].isSmall() {
			m.strings[e] = stringOf(e.String)
		}
		return m.strings[e]
	}
	return unit()
}

// build compiles a tuple or a full call of a constructor: one allocation.
func (c *compiler) build(word int64, exprs []ir.Expr) code {
	fields := c.operands(exprs)
	switch len(fields) {
	case 2:
		n := [2]operand(fields)
		return func(f frame) Value { return pair(word, n[0].get(f), n[1].get(f)) }
	case 3:
		n := [3]operand(fields)
		return func(f frame) Value { return triple(word, n[0].get(f), n[1].get(f), n[2].get(f)) }
	}
	return func(f frame) Value {
		v := block(word, len(fields))
		for i := range fields {
			*v.field(i) = fields[i].get(f)
		}
		return v
	}
}

// runPure compiles `run m`. A call checks for itself that it does not unwind.
func (c *compiler) runPure(m ir.Expr) code {
	run := c.expr(m, position{run: true, sealed: true})
	if _, isCall := ir.Erase(m).(*ir.App); isCall && ir.CallOf(m, "try") == nil {
		return run
	}
	machine, at := c.Machine, new(m.Where())
	return func(f frame) Value { return machine.sealed(run(f), at) }
}

// sealed checks that code does not unwind, if there is a place to report.
func (m *Machine) sealed(v Value, at *source.Span) Value {
	if at != nil && isUnwinding(v) {
		panic(m.fault(at, "ill-typed operation: expected a pure computation, but found one with effects"))
	}
	return v
}
