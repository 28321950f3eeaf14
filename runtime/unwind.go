package runtime

import "math/bits"

// This file takes an unwinding through compiled code: a try may end it, and if
// it is capturing, each frame on the way becomes part of the continuation.

// pass goes out from step s of frame f, or from the frame's caller if s is nil.
// It returns where to go on, or a nil step once it has left the floor.
func (m *Machine) pass(f, floor frame, s *step) (frame, *step) {
	for {
		if s != nil && s.region != nil {
			if handler := m.catch(f, s.region); handler != nil {
				return f, handler
			}
		}
		if s != nil && m.unwinding.capturing {
			m.capture(f, s)
		}
		if f == floor {
			return f, nil
		}
		f, s = f.caller()
	}
}

// A sequel is what comes after a step, as part of a continuation.
type sequel struct {
	*Machine
	after *step
	live  []operand
	// resume is restoreAndGoOn, kept so that a capture need not allocate it.
	resume func(f frame, saved, v Value) Value
}

func (m *Machine) capture(f frame, s *step) {
	if s.fills {
		m.push(m.copyCells, listIn(f.by(s.next.base)).saved())
		return
	}
	if s.sequel == nil {
		s.sequel = &sequel{Machine: m, after: s, live: liveAfter(s)}
		s.sequel.resume = s.sequel.restoreAndGoOn
	}
	q := s.sequel
	saved := q.save(f)
	if s.region == nil {
		m.push(q.resume, saved)
		return
	}
	// The try must be around the inner frames again when they resume.
	m.store.pinned = m.store.pinned || s.region.holdsSnapshot(f)
	m.enclose(func(f frame, inside code) Value { return q.restoreAndGoOn(f, saved, m.inside(f, inside)) })
}

func (q *sequel) save(f frame) Value {
	if len(q.live) == 1 {
		return q.live[0].get(f)
	}
	return blockOf(tag(hiddenKind, 0), q.live, f)
}

func (q *sequel) restoreAndGoOn(f frame, saved, v Value) Value {
	s := q.after
	if s.in.size > smallFrame && !q.hasRoom(f, s.in.size) {
		return q.overflow(f, 0, s.in.size, func(f frame) Value { return q.restoreAndGoOn(f, saved, v) })
	}
	if len(q.live) == 1 {
		*f.at(q.live[0].offset()) = saved
	} else {
		for i := range q.live {
			*f.at(q.live[i].offset()) = *saved.field(i)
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

// A slotSet is some of the first slots of a frame.
type slotSet uint64

const setSize = 64

func only(slot int) slotSet { return 1 << uint(slot) }

func slotsFrom(slot int) slotSet { return ^slotSet(0) << uint(slot) }

// liveAfter returns the slots in use at a step that may be read after it.
func liveAfter(s *step) (live []operand) {
	inUse := s.base.index() - 1 // the link comes next
	search := liveness{in: s.in, seen: map[*step]slotSet{}}
	wanted := ^slotsFrom(inUse)
	search.handlers(s, wanted)
	search.from(s.next, wanted&^s.writes)
	for rest := search.live; rest != 0; rest &= rest - 1 {
		live = append(live, inSlot(bits.TrailingZeros64(uint64(rest))))
	}
	for slot := setSize; slot < inUse; slot++ {
		live = append(live, inSlot(slot))
	}
	return live
}

// A liveness is a search for the slots that are read before they are written.
type liveness struct {
	in   *proc
	seen map[*step]slotSet
	live slotSet
}

// maxSearch keeps the searches in a long function from taking quadratic time.
const maxSearch = 500

func (l *liveness) from(s *step, wanted slotSet) {
	if wanted &^= l.live | l.seen[s]; s == nil || s.in != l.in || wanted == 0 {
		return
	}
	if l.seen[s] |= wanted; len(l.seen) > maxSearch {
		l.live |= wanted
		return
	}
	for _, o := range append([]operand{s.a, s.b, s.c, s.d}, s.more...) {
		if !o.isConstant() {
			l.live |= wanted & only(o.offset().index())
		}
	}
	l.handlers(s, wanted)
	wanted &^= s.writes
	l.from(s.next, wanted)
	l.from(s.other, wanted)
	if s.kind >= jump0 && s.kind <= jumpMany {
		l.from(s.callee, wanted)
	}
	for _, a := range s.arms {
		l.from(a.next, wanted)
	}
}

func (l *liveness) handlers(s *step, wanted slotSet) {
	for r := s.region; r != nil; r = r.outer {
		if r.handler != nil {
			l.live |= wanted & only(r.slot)
			l.from(r.handler, wanted&^only(r.slot))
		}
	}
}
