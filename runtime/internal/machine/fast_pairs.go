package machine

// This file joins the commonest pairs of steps into superinstructions, to save a
// turn of the loop. The first step does the work of both, and goes on to its
// callee. The second stays where it is, since the first may fall back on it, and
// other steps may lead to it.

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
