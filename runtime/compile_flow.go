package runtime

import "poly/internal/tree/ir"

// This file is control flow within a function: let, bind, case and self tail
// calls. They compile to steps, which one loop follows, while all else compiles
// to closures. So a chain of them costs one Go call, not one each.

type stepKind uint8

const (
	result      stepKind = iota // return a
	assign                      // slot = a
	bindResult                  // the same, unless a unwinds
	ifInRange                   // next if a is a small integer from low to low+span, else other
	ifLess                      // next if a < b, or with low = -1 if a > b; else other
	ifEqual                     // next if a = b, else other
	ifEither                    // the arm of two that has a's tag
	ifAny                       // the arm at a's tag less low
	assignAll                   // slots from slot on = args
	repeatWith1                 // a, b and c are the function's new arguments
	repeatWith2
	repeatWith3
	repeat // args are
)

type step struct {
	kind        stepKind
	a, b, c     operand
	next, other *step
	slot        int
	low         int64
	span        uint64
	either      [2]arm
	arms        []arm
	args        []operand
	// general chooses the next step where the fast test does not apply.
	general func(f frame, a, b Value) *step
	// capture saves the rest of a bind.
	capture func(f frame)
}

// An arm copies the first so many fields of a value to slots, and goes on.
type arm struct {
	word          int64
	first, fields int
	next          *step
}

func (a *arm) enter(f frame, v Value) *step {
	for i := range a.fields {
		*f.slot(a.first + i) = *v.field(i)
	}
	return a.next
}

// follow returns the code that follows steps from one on.
//
//go:noinline
func (m *Machine) follow(start *step) code {
	if start.kind == result && start.a.code != nil {
		return start.a.code
	}
	return func(f frame) Value {
		for s := start; ; {
			switch s.kind {
			case result:
				return s.a.get(f)
			case assign:
				v := s.a.code(f)
				*f.slot(s.slot), s = v, s.next
			case bindResult:
				v := s.a.code(f)
				if isUnwinding(v) {
					s.capture(f)
					return v
				}
				*f.slot(s.slot), s = v, s.next
			case ifInRange:
				if a := s.a.get(f); !a.isSmall() {
					s = s.general(f, a, Value{})
				} else if uint64(a.word-s.low) <= s.span {
					s = s.next
				} else {
					s = s.other
				}
			case ifLess:
				if a, b := s.a.get(f), s.b.get(f); !bothSmall(a, b) {
					s = s.general(f, a, b)
				} else if a.word^s.low < b.word^s.low {
					s = s.next
				} else {
					s = s.other
				}
			case ifEqual:
				if a, b := s.a.get(f), s.b.get(f); !bothSmall(a, b) {
					s = s.general(f, a, b)
				} else if a.word == b.word {
					s = s.next
				} else {
					s = s.other
				}
			case ifEither:
				if a := s.a.get(f); a.is(s.either[1].word) {
					s = s.either[1].enter(f, a)
				} else if a.is(s.either[0].word) {
					s = s.either[0].enter(f, a)
				} else {
					s = s.general(f, a, Value{})
				}
			case ifAny:
				a := s.a.get(f)
				if i := uint64(a.word - s.low); i < uint64(len(s.arms)) && a.is(s.arms[i].word) {
					s = s.arms[i].enter(f, a)
				} else {
					s = s.general(f, a, Value{})
				}
			case assignAll:
				storeArguments(f, s.slot, s.args)
				s = s.next
			case repeatWith1:
				a := s.a.get(f)
				*f.slot(0), s = a, s.next
				m.tick()
			case repeatWith2:
				a, b := s.a.get(f), s.b.get(f)
				*f.slot(0), *f.slot(1), s = a, b, s.next
				m.tick()
			case repeatWith3:
				a, b, c := s.a.get(f), s.b.get(f), s.c.get(f)
				*f.slot(0), *f.slot(1), *f.slot(2), s = a, b, c, s.next
				m.tick()
			case repeat:
				replace(f, s.slot, s.args)
				s = s.next
				m.tick()
			}
		}
	}
}

// storeArguments evaluates some operands into the slots from base on.
func storeArguments(f frame, base int, args []operand) {
	for i := range args {
		*f.slot(base + i) = args[i].get(f)
	}
}

// replace puts the arguments of a tail call in place of the frame's own, by way
// of the free slots from base on.
func replace(f frame, base int, args []operand) {
	storeArguments(f, base, args)
	for i := range args {
		*f.slot(i) = *f.slot(base + i)
	}
}

// flow compiles e to steps.
func (c *compiler) flow(e ir.Expr, pos position) *step {
	c.meter.Step()
	top := c.top
	s := c.control(ir.Erase(e), pos)
	c.top = top
	return s
}

func (c *compiler) control(e ir.Expr, pos position) *step {
	if !pos.run && isSuspended(e) {
		return c.resultOf(e, pos)
	}
	if pos.tail {
		if call := c.consCall(e); call != nil {
			return &step{a: operand{code: c.cons(call, pos)}}
		}
	}
	switch e := e.(type) {
	case *ir.Return:
		return c.flow(e.Value, position{tail: pos.tail, sealed: true})
	case *ir.Lift:
		if errorShift(e) == 0 {
			return c.flow(e.Comp, pos)
		}
	case *ir.Bind:
		return c.bind(e, pos)
	case *ir.Let:
		return c.let(e, pos)
	case *ir.LetRec:
		return c.letRec(e, pos)
	case *ir.Case:
		return c.caseOf(e, pos)
	case *ir.App:
		if args := ir.CallOf(e, "run"); args != nil && pos.tail && !pos.run {
			return c.flow(args[0], position{true, true, true})
		}
		if s := c.leaving(e, pos); s != nil {
			return s
		}
	}
	return c.resultOf(e, pos)
}

func (c *compiler) resultOf(e ir.Expr, pos position) *step {
	if ref, ok := e.(*ir.Ref); ok && ref.Var.Def == nil && !pos.run {
		return &step{a: c.operand(e)}
	}
	return &step{a: operand{code: c.nested(func() code { return c.leaf(e, pos) })}}
}

func (c *compiler) let(e *ir.Let, pos position) *step {
	if c.isJoin(e, pos) {
		return c.joinPoint(e, pos)
	}
	s := &step{kind: assign, a: operand{code: c.expr(e.Value, operandPosition)}, slot: c.declare(e.Var)}
	s.next = c.flow(e.Body, pos)
	return s
}

// bind is the monadic bind for compiled code.
func (c *compiler) bind(e *ir.Bind, pos position) *step {
	call, e := c.fuse(e)
	if e == nil {
		return c.finalCall(call, pos)
	}
	s := &step{kind: bindResult}
	if call != nil {
		s.a.code = c.nested(func() code { return c.call(call, pos.notTail()) })
	} else {
		s.a.code = c.expr(e.First, pos.notTail())
	}
	m, rest := c.Machine, c.sequel(e.Var, e.Rest, pos, e.Monad.CanCapture())
	s.slot, s.next, s.capture = rest.slot, rest.start, func(f frame) {
		if m.unwinding.capturing {
			m.push(rest.resume, rest.live.save(f))
		}
	}
	return s
}

// leaving compiles a call of a join, or a tail call of the function itself. It
// returns nil for any other call.
func (c *compiler) leaving(e *ir.App, pos position) *step {
	if head, _ := ir.Spine(e); !c.isJump(head, pos) {
		return nil
	}
	return c.finalCall(c.siteAt(e, pos), pos)
}

func (c *compiler) isJump(head ir.Expr, pos position) bool {
	ref, ok := head.(*ir.Ref)
	return ok && (c.joins[ref.Var] != nil || ref.Var == c.self && pos.tail && c.start != nil)
}

func (c *compiler) finalCall(call *site, pos position) *step {
	if c.isJump(call.head, pos) {
		if j := c.joins[call.head.(*ir.Ref).Var]; j != nil {
			return c.jump(j, call.args, pos)
		}
		if call.shape == c.shape {
			return c.repeat(call)
		}
	}
	return &step{a: operand{code: c.nested(func() code { return c.call(call, pos) })}}
}

// repeat compiles a self tail call, which keeps the captured variables.
func (c *compiler) repeat(call *site) *step {
	s := &step{kind: repeat, next: c.start}
	s.slot, s.args = c.arguments(call, new(call.whole.Where()))
	for i := range c.proc.captures {
		c.use(c.proc.arity + i)
	}
	if n := len(s.args); n >= 1 && n <= 3 {
		s.kind, s.a, s.b, s.c = repeatWith1+stepKind(n-1), s.args[0], s.args[min(1, n-1)], s.args[n-1]
	}
	return s
}

// A join is a local function that is only ever the last thing its scope does.
// It needs no closure: a call stores the arguments and goes on in the same
// frame. One with no body just returns its argument.
type join struct {
	first int // slot of the first parameter
	body  *step
	live  liveSlots
}

func (c *compiler) isJoin(e *ir.Let, pos position) bool {
	if _, ok := ir.Erase(e.Value).(*ir.Lambda); !ok {
		return false
	}
	calls, _ := c.tailCalls(e.Body, pos.run, e.Var, functionOf(e.Value, false).shape)
	return calls == c.uses[e.Var]
}

func (c *compiler) joinPoint(e *ir.Let, pos position) *step {
	fn, j, since := functionOf(e.Value, false), &join{first: c.top}, c.clock
	for _, param := range fn.params {
		c.declare(param)
	}
	run := fn.shape.endsInRun()
	j.body = c.flow(fn.body, position{run, pos.tail, pos.sealed || !run})
	j.live, c.joins[e.Var] = c.live(j.first, since), j
	return c.flow(e.Body, pos)
}

func (c *compiler) jump(j *join, args []ir.Expr, pos position) *step {
	if j.body == nil {
		return c.flow(args[0], position{tail: pos.tail, sealed: true})
	}
	for _, slot := range j.live.some {
		c.use(slot)
	}
	return &step{kind: assignAll, slot: j.first, args: c.operands(args), next: j.body}
}
