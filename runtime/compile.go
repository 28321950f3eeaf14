package runtime

import (
	"poly/internal/ir"
	"poly/internal/source"
)

// This file compiles expressions, except for calls and cases.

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
	buildsInLoop bool // see fastcons.go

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

// live returns the slots below end that have been read since the clock showed
// some time. In a large frame that is not worth finding out, so it says all.
func (c *compiler) live(end, since int) liveSlots {
	if end > smallFrame {
		return liveSlots{all: end}
	}
	var live liveSlots
	for slot, used := range c.lastUse[:end] {
		if used > since {
			live.some = append(live.some, slot)
		}
	}
	return live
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

// operandAt is expr, except that a local variable needs no code.
func (c *compiler) operandAt(e ir.Expr, pos position) operand {
	e = ir.Erase(e)
	if ret, ok := e.(*ir.Return); ok && pos.run {
		return c.operandAt(ret.Value, position{tail: pos.tail, sealed: true})
	}
	if ref, ok := e.(*ir.Ref); ok && ref.Var.Def == nil && !pos.run {
		return operand{slot: c.use(c.slots[ref.Var])}
	}
	return operand{code: c.expr(e, pos)}
}

func (c *compiler) operand(e ir.Expr) operand { return c.operandAt(e, operandPosition) }

func (c *compiler) operands(exprs []ir.Expr) []operand {
	all := make([]operand, len(exprs))
	for i, e := range exprs {
		all[i] = c.operand(e)
	}
	return all
}

// expr compiles e. Nested code takes Go's stack, so it takes slots too: then a
// bound on slots is a bound on both.
func (c *compiler) expr(e ir.Expr, pos position) code {
	c.meter.Step()
	top := c.top
	if c.nesting++; c.nesting%8 == 0 {
		c.reserve()
	}
	result := c.node(ir.Erase(e), pos)
	c.top = top
	c.nesting--
	return result
}

func (c *compiler) node(e ir.Expr, pos position) code {
	if !pos.run {
		if v, ok := c.constant(e); ok {
			return func(frame) Value { return v }
		}
		if isSuspended(e) {
			return c.closure(functionOf(e, true), nil)
		}
	}
	if pos.tail {
		if call := c.consCall(e); call != nil {
			return c.cons(call, pos)
		}
	}
	switch e := e.(type) {
	case *ir.Ref:
		if !pos.run {
			return c.variable(e)
		}
	case *ir.Lambda:
		return c.closure(functionOf(e, true), nil)
	case *ir.Tuple:
		return c.build(tag(tupleKind, int64(len(e.Elems))), e.Elems)
	case *ir.Return:
		return c.expr(e.Value, position{tail: pos.tail, sealed: true})
	case *ir.Lift:
		return c.lift(e, pos)
	case *ir.Bind:
		return c.bind(e, pos)
	case *ir.Let:
		return c.let(e, pos)
	case *ir.LetRec:
		return c.letRec(e, pos)
	case *ir.Case:
		return c.caseOf(e, pos)
	case *ir.Handle:
		return c.handle(e, pos)
	case *ir.App:
		if args := ir.CallOf(e, "run"); args != nil && !pos.run {
			return c.runPure(args[0], pos)
		}
	}
	return c.call(c.siteAt(e, pos), pos)
}

// constant returns the value of e if that needs no code.
func (c *compiler) constant(e ir.Expr) (v Value, ok bool) {
	switch e := ir.Erase(e).(type) {
	case *ir.Lit:
		return literal(e), true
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

func literal(e *ir.Lit) Value {
	switch e.Type {
	case ir.Int:
		return integer(e.Int)
	case ir.Float:
		return float(e.Float)
	case ir.Char:
		return char(e.Char)
	case ir.String:
		return stringOf(e.String)
	}
	return unit()
}

func (c *compiler) variable(e *ir.Ref) code {
	if e.Var.Def != nil {
		return c.lateGlobal(e)
	}
	slot := c.use(c.slots[e.Var])
	return func(f frame) Value { return *f.slot(slot) }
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

func (c *compiler) let(e *ir.Let, pos position) code {
	if c.isJoin(e, pos) {
		return c.joinPoint(e, pos)
	}
	value := c.expr(e.Value, operandPosition)
	slot := c.declare(e.Var)
	body := c.operandAt(e.Body, pos)
	return func(f frame) Value {
		*f.slot(slot) = value(f)
		return body.get(f)
	}
}

// runPure compiles `run m`. A call checks for itself that it does not unwind.
func (c *compiler) runPure(m ir.Expr, pos position) code {
	run := c.expr(m, position{true, pos.tail, true})
	if _, isCall := ir.Erase(m).(*ir.App); pos.tail || isCall && ir.CallOf(m, "try") == nil {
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

// A sequel is what follows a bind: code, with the slot for its variable.
type sequel struct {
	slot int // -1 if the variable is not used
	code operand
	live liveSlots
	proc *proc
}

// sequel compiles the code that gets the value of a variable.
func (c *compiler) sequel(v *ir.Var, e ir.Expr, pos position, mayCapture bool) *sequel {
	s, top, since := &sequel{slot: -1, proc: c.proc}, c.top, c.clock
	if c.uses[v] > 0 {
		s.slot = c.declare(v)
	}
	if s.code = c.operandAt(e, pos); mayCapture {
		s.live = c.live(top, since)
	} else {
		s.live.all = top
	}
	c.top = top
	return s
}

func (s *sequel) run(f frame, v Value) Value {
	if s.slot >= 0 {
		*f.slot(s.slot) = v
	}
	return s.code.get(f)
}

// restored returns s as a step of a continuation.
//
//go:noinline
func (m *Machine) restored(s *sequel) func(f frame, saved, v Value) Value {
	return func(f frame, saved, v Value) Value {
		if s.proc.size <= smallFrame && s.proc.iteration == nil {
			return s.run(s.live.restore(f, saved), v)
		}
		return m.withRoom(f, 0, s.proc.size, func(f frame) Value {
			if s.live.restore(f, saved); s.proc.iteration == nil {
				return s.run(f, v)
			}
			return m.loop(f, s.proc, func(f frame) Value { return s.run(f, v) })
		})
	}
}

// liveSlots lists the slots that a continuation must keep: some, or else the
// first so many.
type liveSlots struct {
	some []int
	all  int
}

func (l *liveSlots) save(f frame) Value {
	if len(l.some) == 1 {
		return *f.slot(l.some[0])
	}
	saved := block(tag(hiddenKind, 0), len(l.some)+l.all)
	for i, slot := range l.some {
		*saved.field(i) = *f.slot(slot)
	}
	for i := range l.all {
		*saved.field(i) = *f.slot(i)
	}
	return saved
}

func (l *liveSlots) restore(f frame, saved Value) frame {
	if len(l.some) == 1 {
		*f.slot(l.some[0]) = saved
		return f
	}
	for i, slot := range l.some {
		*f.slot(slot) = *saved.field(i)
	}
	for i := range l.all {
		*f.slot(i) = *saved.field(i)
	}
	return f
}

// bind is the monadic bind for compiled code.
func (c *compiler) bind(e *ir.Bind, pos position) code {
	call, e := c.fuse(e)
	if e == nil {
		return c.call(call, pos)
	}
	var first code
	if call != nil {
		first = c.call(call, pos.notTail())
	} else {
		first = c.expr(e.First, pos.notTail())
	}
	n := &bindNode{first: first, sequel: *c.sequel(e.Var, e.Rest, pos, e.Monad.CanCapture()), Machine: c.Machine}
	n.step = c.restored(&n.sequel)
	return func(f frame) Value {
		v := n.first(f)
		if isUnwinding(v) {
			if n.unwinding.capturing {
				n.push(n.step, n.live.save(f))
			}
			return v
		}
		if n.slot >= 0 {
			*f.slot(n.slot) = v
		}
		return n.code.get(f)
	}
}

type bindNode struct {
	first code
	sequel
	step func(f frame, saved, v Value) Value
	*Machine
}
