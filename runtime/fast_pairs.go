package runtime

// This file joins the commonest pairs of steps, to save a turn of the loop. The
// first does the work of both, and goes on to its callee. The second stays where
// it is, for when the first falls back, and for any other way to it.

func (s *step) joinNext() {
	switch next := s.next; {
	case next == nil:
	case s.kind == addConstant && next.kind == jump0:
		s.kind, s.callee = addAndJump, next.callee
	case s.kind == addConstant && next.kind == call0 && next.callee != nil:
		s.kind, s.callee, s.base = addAndCall, next.callee, next.base
	case s.kind == matchField && next.kind == readRef && next.a == inSlot(s.slot.index()) && next.slot == s.slot:
		s.kind, s.callee = readMutable, next.next
	}
}
