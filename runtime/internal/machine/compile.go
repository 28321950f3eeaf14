package machine

import (
	"poly/internal/base/limit/work"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file is the compiler's state, and how it gives out slots and steps. It
// compiles one function at a time, when that is first called.
//
// The compiler is optimistic. It assumes that a local function needs no closure,
// and that a local reference needs no cell (see fast_locals.go). If a later use
// shows otherwise, as `map f xs` does for f, it notes that variable and compiles
// the function again.

// A target is where the value of an expression goes.
type target struct {
	kind       targetKind
	slot       int
	mayCapture bool // the code may capture what comes after it
	// The exits are the links that lead to what comes next. A branch takes them if
	// the value is True, and its falseExits if not.
	exits, falseExits []**step
	found             operand // for toAnywhere
}

type targetKind uint8

const (
	toCaller   targetKind = iota // it is returned
	toSlot                       // it is written last, so the code may use the slot meanwhile
	toBranch                     // it is a Bool that only decides where to go
	toNowhere                    // it is not used
	toAnywhere                   // like toSlot, but a value that is in an operand already stays there
)

// A position says what the code for an expression must do with it.
type position struct {
	run bool // it is a computation, to be run rather than built
	*target
}

// A binding is where a variable's value is.
type binding struct {
	operand
	owned bool // the slot is this variable's alone
	copyOf
}

// A compiler compiles the body of one function.
type compiler struct {
	*Machine
	*analysis
	fn    *function
	proc  *proc
	meter work.Meter
	again bool // some variable has been deoptimised, so this attempt is wasted

	vars   map[*ir.Var]binding
	top    int // the first free slot
	region *region
	// The pending links are those that will point at the next step to be emitted.
	pending []**step
	steps   []*step // all that have been emitted

	tests      map[*ir.Var]func(*target) // each compiles a Bool that is only branched on
	joinPoints map[*ir.Var]*joinPoint
	slotRefs   map[*ir.Var]*slotRef
	refsHere   []*slotRef // those in scope
}

// compile sets the steps of p to those that emit gives.
func (m *Machine) compile(p *proc, fn *function, emit func(*compiler, position)) {
	for {
		c := &compiler{
			Machine: m, analysis: fn.analysis, fn: fn, proc: p, meter: work.NewMeter(m.Context),
			vars: map[*ir.Var]binding{}, tests: map[*ir.Var]func(*target){},
			joinPoints: map[*ir.Var]*joinPoint{}, slotRefs: map[*ir.Var]*slotRef{},
		}
		start := &step{kind: needRoom, in: p}
		c.pending, p.size = []**step{&start.next}, 0
		c.reserve(p.arity + p.captures)
		emit(c, position{fn.shape.endsInRun(), &target{kind: toCaller}})
		if c.again {
			continue
		}
		for _, l := range c.joinPoints {
			l.link()
		}
		for _, s := range c.steps {
			s.joinNext()
		}
		if p.size <= smallFrame {
			start = start.next
		}
		p.start = *start
		return
	}
}

// deoptimise makes the next attempt give a variable a real closure or cell.
func (c *compiler) deoptimise(v *ir.Var) {
	if c.deoptimised[v] {
		return
	}
	c.deoptimised[v], c.again = true, true
	if l := c.joinPoints[v]; l != nil { // it will be a closure, and capture these
		for _, free := range c.capturedBy(l.function) {
			c.variable(free)
		}
	}
}

// variable returns the operand for a local variable that is used as a value.
func (c *compiler) variable(v *ir.Var) operand {
	if c.joinPoints[v] != nil || c.slotRefs[v] != nil {
		c.deoptimise(v)
		return inSlot(0)
	}
	b := c.vars[v]
	if b.isStale() {
		c.deoptimise(b.read)
	}
	return b.operand
}

// reserve takes the next n slots, and returns the first. Whoever calls it
// restores top afterwards.
func (c *compiler) reserve(n int) int {
	c.top += n
	c.proc.size = max(c.proc.size, c.top+1) // the first free slot is for results
	return c.top - n
}

func (c *compiler) declare(v *ir.Var) int {
	c.vars[v] = binding{operand: inSlot(c.top), owned: true}
	return c.reserve(1)
}

// emit adds a step. The step that is emitted after it will be its next.
func (c *compiler) emit(s *step) *step {
	for _, link := range c.pending {
		*link = s
	}
	s.in, s.region = c.proc, c.region
	c.pending, c.steps = []**step{&s.next}, append(c.steps, s)
	return s
}

// end adds a step that does not go on to next.
func (c *compiler) end(s *step) {
	c.emit(s)
	c.pending = nil
}

func (c *compiler) exit(exits *[]**step) { *exits, c.pending = append(*exits, c.pending...), nil }

// withOperands gives a step its operands. Most kinds read them from a to d, and
// those with many read them from more.
func withOperands(s *step, operands ...operand) *step {
	for i, field := range []*operand{&s.a, &s.b, &s.c, &s.d}[:min(len(operands), 4)] {
		*field = operands[i]
	}
	s.more = operands
	return s
}

// store emits a step that puts its result in a slot.
func (c *compiler) store(s *step, slot int) {
	s.slot, s.writes = offsetOf(slot), s.writes|only(slot)
	c.emit(s)
}

// produce emits a step whose result is the value of an expression.
func (c *compiler) produce(s *step, t *target) {
	slot := c.top
	if t.kind == toSlot || t.kind == toAnywhere {
		slot = t.slot
	}
	c.store(s, slot)
	c.give(inSlot(slot), t, s.at)
}

// give ends an expression whose value is in an operand.
func (c *compiler) give(o operand, t *target, at *source.Span) {
	switch t.kind {
	case toCaller:
		c.end(&step{kind: returnOperand, a: o})
	case toBranch:
		c.branchOn(o, t, at)
	case toAnywhere:
		t.found = o
	case toSlot:
		if o != inSlot(t.slot) {
			c.store(&step{kind: move, a: o}, t.slot)
		}
	}
	c.exit(&t.exits)
}

// into compiles e to a target of its own, so that the next step comes after it.
func (c *compiler) into(e ir.Expr, run bool, t *target) {
	c.expr(e, position{run, t})
	c.pending = t.exits
}

// operand compiles e as a value. That takes the next slot, if it needs one.
func (c *compiler) operand(e ir.Expr) operand {
	e = ir.Erase(e)
	if ref, ok := e.(*ir.Ref); ok && ref.Var.Def == nil {
		return c.variable(ref.Var)
	}
	if isData(e) {
		return c.anywhere(func(t *target) { c.expr(e, position{false, t}) })
	}
	c.into(e, false, &target{kind: toSlot, slot: c.top})
	return inSlot(c.reserve(1))
}

// anywhere returns the operand that holds the value of the code that emit
// compiles. That code must have one exit.
func (c *compiler) anywhere(emit func(*target)) operand {
	t := &target{kind: toAnywhere, slot: c.top}
	emit(t)
	c.pending, c.top = t.exits, t.slot
	if t.found == inSlot(t.slot) {
		c.reserve(1)
	}
	return t.found
}

// local copies a constant to a slot.
func (c *compiler) local(o operand) operand {
	if !o.isConstant() {
		return o
	}
	c.store(&step{kind: move, a: o}, c.top)
	return inSlot(c.reserve(1))
}

func (c *compiler) operands(exprs []ir.Expr) []operand {
	all := make([]operand, len(exprs))
	for i, e := range exprs {
		all[i] = c.operand(e)
	}
	return all
}

// alias makes v another name for the value of e, which is in an operand.
func (c *compiler) alias(v *ir.Var, e ir.Expr, o operand) {
	b := binding{operand: o, owned: true}
	if ref, ok := ir.Erase(e).(*ir.Ref); ok {
		b.owned, b.copyOf = false, c.vars[ref.Var].copyOf
	}
	c.vars[v] = b
}
