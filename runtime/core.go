package runtime

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file is the monadic core that every building block stands on.
//
// Running a computation is calling its code. So return is the value itself,
// lift does nothing, and bind runs one piece of code and then the next, unless
// the first gives a signal in place of a value. The signal `unwinding` passes
// out through every bind until it reaches its target. If it is capturing, each
// bind on the way adds the rest of its work to a continuation (Xie and Leijen,
// "Generalized Evidence Passing for Effect Handlers").

// code is the runtime's own: that of a primitive, or of a building block.
type code func(f frame) Value

// goOn is the signal that the current frame has been filled for a step. Whatever
// is following that frame's steps goes on there, so it is a tail call.
func goOn(s *step) Value { return boxed(signalKind, s) }

func tailCall(p *proc) Value { return goOn(&p.start) }

var unwindingStep step

// unwind is the signal that m.unwinding is under way.
func unwind() Value { return goOn(&unwindingStep) }

// isUnwinding tests a result that is known not to be a tail call.
func isUnwinding(v Value) bool { return v.is(signalWord) }

// finish runs tail calls in frame f until there is a value or an unwinding.
func (m *Machine) finish(f frame, v Value) Value {
	for v.is(signalWord) && v != unwind() {
		s := unboxed[step](v)
		if !m.needsAttention(f) || m.attend(f, s) {
			return m.follow(f, s)
		}
		v = m.divert(f, s)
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

// A delimiter marks a place on the stack that an unwinding can aim at.
type delimiter struct {
	outer *delimiter
	owner owner
}

// An owner is whatever installed a delimiter.
type owner interface{ delimits() }

// A boundary is an owner that bounds whole continuations. Its identity
// outlives the capture and resumption of the boundary itself.
type boundary interface {
	owner
	identity() *boundaryID
}

type boundaryID struct{ topLevel bool }

// boundary returns the nearest one. Only a pure definition runs outside any.
func (m *Machine) boundary() (*delimiter, boundary) {
	for d := m.delimiter; d != nil; d = d.outer {
		if b, ok := d.owner.(boundary); ok {
			return d, b
		}
	}
	return nil, nil
}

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
	m.unwinding = unwinding{target: target, arrive: arrive, payload: payload, capturing: capturing}
	return unwind()
}

// throw raises an exception. Any block may fail, so this is part of the core.
func (m *Machine) throw(exception Value, at *source.Span) Value {
	m.thrownAt, m.thrownLayer = m.blame(at), 0
	return m.yield(nil, false, exception, nil)
}

// arrive ends a jump at its target.
func (m *Machine) arrive(f frame) Value {
	k, u := m.captured(), &m.unwinding
	payload := u.payload
	u.payload = Value{}
	return u.arrive(f, u.target, payload, k)
}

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

// unshare makes room after the shared steps by turning them into one step.
// Nothing is copied, so capturing costs only as much as the new steps.
func (m *Machine) unshare() {
	if shared := m.unwinding.shared; shared != nil {
		m.unwinding.shared = nil
		m.push(m.nestedStep, boxed(hiddenKind, shared))
	}
}

// enclose makes all that has been captured so far the inside of one step. It is
// for a construct that must be around that code again when it resumes.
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

// bind is the monadic bind for the runtime's own code: it runs first, and
// gives its value to rest.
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
	*f.slot(0), *f.slot(1) = boxed(hiddenKind, k), v
	return tailCall(m.resumer)
}

func (m *Machine) startCore() {
	m.resumer = nativeProc(2, 0, func(f frame) Value {
		k, v := unboxed[cont](*f.slot(0)), *f.slot(1)
		for ; k.next != nil; k = k.next {
			if v = m.finish(f, k.step(f, k.saved, v)); isUnwinding(v) {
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
		return m.inside(f, func(f frame) Value { return m.resume(f, unboxed[cont](saved), v) })
	}
}

// A layer that has state can be saved. That is all that the order of the layers
// comes to: when control jumps back, the layers above the one that jumps go
// back with it, as they would inside its monad transformer.
type saver func() (restore func())

// A checkpoint is the saved state of some layers.
type checkpoint []func()

// checkpoint saves the layers that are above the given one in an order.
func (m *Machine) checkpoint(order ir.Order, below *ir.Effect) (saved checkpoint) {
	for _, effect := range order {
		if effect == below {
			break
		}
		if save := m.savers[effect]; save != nil {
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
