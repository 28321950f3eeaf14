package runtime

// This file is the part of functions that deals with a call whose shape is not
// the function's. A small proc stands between them, which takes the call's
// arguments and then the function.

type adaptation struct {
	has, call shape
	forwards  bool  // it is the code of a partial application
	at        place // of a call with more steps, whose result might be no function
}

// apply calls any function in any shape, as a tail call. The arguments are in
// the first slots of f.
func (m *Machine) apply(f frame, fn Value, call shape, at place) Value {
	if fn.is(call.word()) {
		return tailCall(open(f, fn))
	}
	return goOn(m.adapt(f, fn, &step{word: call.word(), at: at}))
}

// runWith runs `fn arg`, as a tail call.
func (m *Machine) runWith(f frame, fn, arg Value, at place) Value {
	*f.slot(0) = arg
	return m.apply(f, fn, oneArgument, at)
}

// adapt is apply for a step whose function does not have its tag. The step
// remembers the adapter for the next time.
func (m *Machine) adapt(f frame, fn Value, s *step) *step {
	if s.adapter == nil || !fn.is(s.otherWord) {
		fn = m.expect(fn, functionKind, s.at)
		has, call := shape(fn.detail()), shape(s.word&detailMask)
		if has == call {
			return &open(f, fn).start
		} else if !has.startsWith(call) && !call.startsWith(has) {
			panic(m.illTyped(fn, "a function of another type", s.at))
		}
		a := adaptation{has: has, call: call}
		if call.startsWith(has) {
			a.at = s.at
		}
		s.adapter, s.otherWord = m.adapter(a), fn.word
	}
	*f.slot(s.adapter.arity) = fn
	return &s.adapter.start
}

func (m *Machine) adapter(a adaptation) *proc {
	if m.adapters[a] != nil {
		return m.adapters[a]
	}
	p := &proc{arity: a.call.arguments(), captures: 1}
	if a.forwards {
		p = &proc{arity: a.has.after(a.call).arguments(), captures: 1 + p.arity}
	}
	m.compile(p, &function{shape: noSteps}, func(c *compiler, pos position) {
		args := slots(0, p.arity)
		switch fn := inSlot(p.arity); {
		case a.forwards:
			c.transfer(&step{d: fn, word: a.has.word()}, append(c.captures()[1:], args...), pos.target)
		case a.has.startsWith(a.call):
			c.partial(fn, a.has, a.call, args, pos.target)
		default: // the function's result takes the rest
			taken := a.has.arguments()
			result := c.anywhere(func(t *target) { c.transfer(&step{d: fn, word: a.has.word()}, args[:taken], t) })
			c.transfer(&step{d: result, word: a.call.after(a.has).word(), at: a.at}, args[taken:], pos.target)
		}
	})
	m.adapters[a] = p
	return p
}

// partial compiles a closure that holds a function and its first arguments.
func (c *compiler) partial(fn operand, has, call shape, args []operand, t *target) {
	forwarder := c.fixed(boxed(hiddenKind, c.adapter(adaptation{has: has, call: call, forwards: true})))
	c.build(has.after(call).word(), append([]operand{forwarder, fn}, args...), t)
}
