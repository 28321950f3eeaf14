package machine

import "poly/runtime/internal/value"

// This file takes an unwinding through compiled code: a try may end it, and if
// it is capturing, each frame on the way becomes part of the continuation.

// pass unwinds from step s of frame f, or from the caller of f if s is nil. It
// returns the handler at which to go on, or a nil step once it has left the
// bottom frame.
func (m *Machine) pass(f, bottom frame, s *step) (frame, *step) {
	for {
		if s != nil && s.region != nil {
			if handler := m.catch(f, s.region); handler != nil {
				return f, handler
			}
		}
		if s != nil && m.unwinding.capturing {
			m.capture(f, s)
		}
		if f == bottom {
			return f, nil
		}
		f, s = f.caller()
	}
}

// A returnPoint is where a call returns to, with the slots that are live there. A
// continuation holds one for each frame that it has captured.
type returnPoint struct {
	*Machine
	after *step
	live  []operand
	dead  slotSet
	// resume is restoreAndGoOn, kept so that a capture need not allocate it.
	resume func(f frame, saved, v Value) Value
}

func (m *Machine) returnPointOf(s *step) *returnPoint {
	if s.returnPoint == nil {
		q := &returnPoint{Machine: m, after: s}
		q.live, q.dead = liveAfter(s)
		s.returnPoint, q.resume = q, q.restoreAndGoOn
	}
	return s.returnPoint
}

func (m *Machine) capture(f frame, s *step) {
	if s.fills {
		m.push(m.copyCells, listIn(f.by(s.next.base)).saved())
		return
	}
	q := m.returnPointOf(s)
	saved := q.save(f)
	if s.region == nil {
		m.push(q.resume, saved)
		return
	}
	// The try must be around the inner frames again when they resume.
	m.store.pinned = m.store.pinned || s.region.holdsSnapshot(f)
	m.enclose(func(f frame, inside code) Value { return q.restoreAndGoOn(f, saved, m.inside(f, inside)) })
}

func (q *returnPoint) save(f frame) Value {
	if len(q.live) == 1 {
		return q.live[0].get(f)
	}
	return blockOf(value.Tag(value.HiddenKind, 0), q.live, f)
}

func (q *returnPoint) restoreAndGoOn(f frame, saved, v Value) Value {
	s := q.after
	if s.in.size > smallFrame && !q.hasRoom(f, s.in.size) {
		return q.overflow(f, 0, s.in.size, func(f frame) Value { return q.restoreAndGoOn(f, saved, v) })
	}
	if len(q.live) == 1 {
		*f.at(q.live[0].offset()) = saved
	} else {
		for i := range q.live {
			*f.at(q.live[i].offset()) = *saved.Field(i)
		}
	}
	if !isUnwinding(v) {
		*f.at(s.slot) = v
		return goOn(s.next)
	}
	if _, handler := q.pass(f, f, s); handler != nil {
		return goOn(handler)
	}
	return v
}
