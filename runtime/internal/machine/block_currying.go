package machine

import (
	"poly/internal/base/text/source"
	"poly/runtime/internal/value"
)

// This file handles a call whose shape is not the function's, because it has too
// few arguments or too many. A small proc, the adapter, stands between them. It
// takes the call's arguments and then the function.

// An adaptation says which adapter is needed. Each is compiled once.
type adaptation struct {
	has, call shape
	forwards  bool         // it is the code of a partial application, which passes on what it holds
	to        *proc        // the function to which it passes that, if it is known
	at        *source.Span // of a call with too many arguments, in case the result is not a function
}

// apply calls any function in any shape, as a tail call. The arguments are in
// the first slots of f.
func (m *Machine) apply(f frame, fn Value, call shape, at *source.Span) Value {
	if p := m.procOf(fn); p != nil && p.shape == call {
		return goOn(p.open(f, fn))
	}
	return goOn(m.adapt(f, fn, &step{shape: call, at: at}))
}

// runWith runs `fn arg`, as a tail call.
func (m *Machine) runWith(f frame, fn, arg Value, at *source.Span) Value {
	*f.slot(0) = arg
	return m.apply(f, fn, oneArgument, at)
}

// adapt is apply for a step whose function does not have its shape. The step
// remembers the adapter for the next time.
func (m *Machine) adapt(f frame, fn Value, s *step) *step {
	if p := m.procOf(fn); p == nil || p.shape != s.adapted {
		fn = m.Expect(fn, value.FunctionKind, s.at)
		has, call := m.procOf(fn).shape, s.shape
		if has == call {
			return m.procOf(fn).open(f, fn)
		} else if !has.startsWith(call) && !call.startsWith(has) {
			panic(m.IllTyped(fn, "a function of another type", s.at))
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

// partial compiles a partial application: a closure that holds the first
// arguments of a function. If the code of the function is not given, the function
// must be held too, before the arguments.
func (c *compiler) partial(to *proc, has, call shape, held []operand, t *target) {
	c.build(c.adapter(adaptation{has: has, call: call, forwards: true, to: to}).word, held, t)
}
