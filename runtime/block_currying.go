package runtime

// This file is the part of functions that deals with a call whose shape is not
// the function's. A small proc stands between them, which takes the call's
// arguments and then the function.

type adaptation struct {
	has, call shape
	forwards  bool  // it is the code of a partial application
	to        *proc // which that goes straight to, if its function is known
	at        place // of a call with more steps, whose result might be no function
}

// apply calls any function in any shape, as a tail call. The arguments are in
// the first slots of f.
func (m *Machine) apply(f frame, fn Value, call shape, at place) Value {
	if p := m.procOf(fn); p != nil && p.shape == call {
		return goOn(p.open(f, fn))
	}
	return goOn(m.adapt(f, fn, &step{shape: call, at: at}))
}

// runWith runs `fn arg`, as a tail call.
func (m *Machine) runWith(f frame, fn, arg Value, at place) Value {
	*f.slot(0) = arg
	return m.apply(f, fn, oneArgument, at)
}

// adapt is apply for a step whose function does not have its shape. The step
// remembers the adapter for the next time.
func (m *Machine) adapt(f frame, fn Value, s *step) *step {
	if p := m.procOf(fn); p == nil || p.shape != s.adapted {
		fn = m.expect(fn, functionKind, s.at)
		has, call := m.procOf(fn).shape, s.shape
		if has == call {
			return m.procOf(fn).open(f, fn)
		} else if !has.startsWith(call) && !call.startsWith(has) {
			panic(m.illTyped(fn, "a function of another type", s.at))
		}
		a := adaptation{has: has, call: call}
		if call.startsWith(has) {
			a.at = s.at
		}
		s.adapter, s.adapted = m.adapter(a), has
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
		rest := a.has.after(a.call)
		p = m.numbered(&proc{arity: rest.arguments(), captures: p.arity}, rest)
		if a.to == nil {
			p.captures++
		}
	}
	m.compile(p, &function{shape: noSteps}, func(c *compiler, pos position) {
		args := slots(0, p.arity)
		switch fn := inSlot(p.arity); {
		case a.to != nil:
			c.transfer(&step{callee: &a.to.start}, append(c.captures(), args...), pos.target)
		case a.forwards:
			c.transfer(&step{d: fn, shape: a.has}, append(c.captures()[1:], args...), pos.target)
		case a.has.startsWith(a.call):
			c.partial(nil, a.has, a.call, append([]operand{fn}, args...), pos.target)
		default: // the function's result takes the rest
			taken := a.has.arguments()
			result := c.anywhere(func(t *target) { c.transfer(&step{d: fn, shape: a.has}, args[:taken], t) })
			c.transfer(&step{d: result, shape: a.call.after(a.has), at: a.at}, args[taken:], pos.target)
		}
	})
	m.adapters[a] = p
	return p
}

// partial compiles a closure that holds a function's first arguments. Unless its
// code is given, the function itself must come before them.
func (c *compiler) partial(to *proc, has, call shape, held []operand, t *target) {
	c.build(c.adapter(adaptation{has: has, call: call, forwards: true, to: to}).word, held, t)
}
