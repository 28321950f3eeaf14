package machine

import "math/bits"

// This file finds the slots that a waiting frame still needs. A continuation
// keeps only those, and so does the stack. Otherwise, in `1 + length stream`, the
// caller's slot for stream would keep every element alive until length returned.

// maxCleared is the most frames that clearDeadSlots visits, so that its work is
// bounded however deep the stack is.
const maxCleared = 4096

// clearDeadSlots is called on the way to step s of frame f, when the heap has
// grown.
func (m *Machine) clearDeadSlots(f frame, s *step) {
	used := s.in.size
	if s == &s.in.start {
		used = s.in.arity + s.in.captures
	}
	clear(m.segment.slots[min(m.segment.indexOf(f)+used, len(m.segment.slots)):])
	for range maxCleared {
		caller, call := f.below()
		if caller == f {
			return
		}
		if f = caller; call != nil {
			for dead := m.returnPointOf(call).dead; dead != 0; dead &= dead - 1 {
				*f.slot(bits.TrailingZeros64(uint64(dead))) = Value{}
			}
		}
	}
}

// A slotSet is some of the first slots of a frame.
type slotSet uint64

const setSize = 64

func only(slot int) slotSet { return 1 << uint(slot) }

func slotsFrom(slot int) slotSet { return ^slotSet(0) << uint(slot) }

// liveAfter divides the slots that are in use at a step. The live ones may be
// read after it, and the dead ones will not be.
func liveAfter(s *step) (live []operand, dead slotSet) {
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
	return live, wanted &^ search.live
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
