package machine

import (
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/value"
)

// This file is the core that the machine's building blocks are written over.
//
// Running a computation is calling its code. So return is the value itself, lift
// does nothing, and bind runs one piece of code and then the next.
//
// Code that has to jump returns a signal instead of a value, and each bind that
// sees the signal returns it too, until it reaches its target. That is an
// unwinding. If the jump is capturing, each bind on the way adds the rest of its
// work to a continuation. So only the programs that capture pay for it (Xie and
// Leijen, "Generalized Evidence Passing for Effect Handlers").

// code is a Go function that runs in a frame: a primitive, or a part of a
// building block.
type code func(f frame) Value

// goOn returns the signal for a tail call. It says that the current frame has
// been filled for step s, and that the loop should go on from there.
func goOn(s *step) Value { return value.Boxed(value.SignalKind, s) }

func tailCall(p *proc) Value { return goOn(&p.start) }

var unwindingStep step

// unwind returns the signal that says that m.unwinding is under way.
func unwind() Value { return goOn(&unwindingStep) }

// isUnwinding reports whether v is that signal. The caller knows that v is not a
// tail call.
func isUnwinding(v Value) bool { return v.Is(value.SignalWord) }

// finish runs tail calls in frame f until there is a value or an unwinding.
func (m *Machine) finish(f frame, v Value) Value {
	for v.Is(value.SignalWord) && v != unwind() {
		s := value.Unboxed[step](v)
		if !m.needsCheck(f) || m.check(f, s) {
			return m.follow(f, s)
		}
		v = m.slowCall(f, s)
	}
	return v
}

// A cont is a continuation: a list of steps, innermost first. It is never
// changed once captured, so it can be resumed any number of times.
type cont struct {
	next  *cont
	step  func(f frame, saved, v Value) Value
	saved Value
}

// A delimiter marks a point on the stack at which an unwinding can stop. Its
// owner is the handler or the search that installed it.
type delimiter struct {
	outer *delimiter
	owner owner
}

type owner interface{ delimits() }

// An arrival is what an unwinding does when it reaches its target.
type arrival func(f frame, at *delimiter, payload Value, k *cont) Value

// An unwinding is a jump in progress. With no target it is an exception.
type unwinding struct {
	target    *delimiter
	arrive    arrival
	payload   Value
	capturing bool

	first, last *cont // the steps captured so far
	shared      *cont // and then these, which an older continuation has too
}

// yield starts a jump to a delimiter.
func (m *Machine) yield(target *delimiter, capturing bool, payload Value, arrive arrival) Value {
	if target != nil {
		m.Jumps++
	}
	m.unwinding = unwinding{target: target, arrive: arrive, payload: payload, capturing: capturing}
	return unwind()
}

// throw starts an unwinding for an exception. Any primitive may raise one, so
// this is part of the core.
func (m *Machine) throw(exception Value) Value {
	m.thrownLayer = 0
	return m.yield(nil, false, exception, nil)
}

// arrive ends a jump at its target.
func (m *Machine) arrive(f frame) Value {
	k, u := m.captured(), &m.unwinding
	payload := u.payload
	u.payload = Value{}
	return u.arrive(f, u.target, payload, k)
}

// captured returns the continuation that has been captured so far, and starts a
// new one.
func (m *Machine) captured() *cont {
	u := &m.unwinding
	k := u.shared
	if u.last != nil {
		u.last.next, k = k, u.first
	}
	u.first, u.last, u.shared = nil, nil, nil
	return k
}

// push adds a step at the outer end of the continuation being captured.
func (m *Machine) push(step func(f frame, saved, v Value) Value, saved Value) {
	u := &m.unwinding
	m.unshare()
	k := &cont{step: step, saved: saved}
	if u.last == nil {
		u.first = k
	} else {
		u.last.next = k
	}
	u.last = k
}

// unshare makes it possible to add steps after the shared ones, which must not be
// changed. It wraps them all in one new step. Nothing is copied, so a capture
// costs only as much as its new steps.
func (m *Machine) unshare() {
	if shared := m.unwinding.shared; shared != nil {
		m.unwinding.shared = nil
		m.push(m.nestedStep, value.Boxed(value.HiddenKind, shared))
	}
}

// enclose wraps all that has been captured so far in one step. It is for a
// construct, such as a handler, that must be around that code again when the
// continuation is resumed.
func (m *Machine) enclose(around func(f frame, inside code) Value) {
	if !m.unwinding.capturing {
		return
	}
	k := m.captured()
	m.push(func(f frame, _, v Value) Value {
		return around(f, func(f frame) Value { return m.resume(f, k, v) })
	}, Value{})
}

// inside runs code to its end in a frame above f.
func (m *Machine) inside(f frame, run code) Value {
	f = f.above(0)
	return m.finish(f, run(f))
}

// bind is the monadic bind for the machine's own code: it runs first, and gives
// its value to rest.
func (m *Machine) bind(f frame, first code, rest func(f frame, v Value) Value) Value {
	v := m.inside(f, first)
	if !isUnwinding(v) {
		return rest(f, v)
	}
	if m.unwinding.capturing {
		m.push(func(f frame, _, v Value) Value { return rest(f, v) }, Value{})
	}
	return v
}

// resume gives a value to a continuation, as a tail call.
func (m *Machine) resume(f frame, k *cont, v Value) Value {
	if k == nil {
		return v
	}
	*f.slot(0), *f.slot(1) = value.Boxed(value.HiddenKind, k), v
	return tailCall(m.resumer)
}

// startCore makes the function that resumes a continuation. It runs the steps one
// at a time, so if one of them captures again, the new continuation shares the
// steps that are left.
func (m *Machine) startCore() {
	m.resumer = nativeProc(2, 0, func(f frame) Value {
		k, v := value.Unboxed[cont](*f.slot(0)), *f.slot(1)
		for ; k.next != nil; k = k.next {
			inner := f.above(0) // only the last step is a tail call, and has f itself
			if v = m.finish(inner, k.step(inner, k.saved, v)); isUnwinding(v) {
				if m.unwinding.capturing {
					m.unshare()
					m.unwinding.shared = k.next
				}
				return v
			}
		}
		return k.step(f, k.saved, v)
	})
	m.nestedStep = func(f frame, saved, v Value) Value {
		return m.inside(f, func(f frame) Value { return m.resume(f, value.Unboxed[cont](saved), v) })
	}
}

// A snapshot saves the state of one layer, and returns the function that brings
// it back. That is how the machine gives the order of the layers its meaning. If
// State is above Error, a try takes a snapshot of the store, and restores it when
// it catches an exception.
type snapshot func() (restore func())

// A checkpoint is the saved state of some layers.
type checkpoint []func()

// checkpoint saves the layers that are above the given one in an order.
func (m *Machine) checkpoint(order ir.Order, below *ir.Effect) (saved checkpoint) {
	for _, effect := range order {
		if effect == below {
			break
		}
		if save := m.snapshots[effect]; save != nil {
			saved = append(saved, save())
		}
	}
	return saved
}

func (c checkpoint) restore() {
	for _, restore := range c {
		restore()
	}
}
