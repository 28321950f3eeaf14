package machine

import (
	"poly/internal/base/limit/heap"
	"poly/runtime/internal/limits"
	"poly/runtime/internal/value"
)

// This file is how the machine notices its limits.
//
// Each call compares the address of its frame with one word, the watchdog's
// threshold, which is normally the end of the stack's segment. The watchdog lowers
// it when memory or time runs out, and a trace lowers it to see every call. So
// one comparison is all that an ordinary call pays for the three of them.

// everyCall is a threshold below any frame. Unlike 0, it does not make the loops
// inside primitives poll.
const everyCall = 1

func (m *Machine) needsCheck(f frame) bool { return m.Exceeds(f.address()) }

func (m *Machine) resetThreshold() {
	if m.tracer.isOn() {
		m.SetThreshold(everyCall)
	} else {
		m.SetThreshold(m.segment.end())
	}
}

// check is called when needsCheck holds on the way to step s. It reports whether
// the loop can go straight on to s. If not, the loop calls slowCall.
func (m *Machine) check(f frame, s *step) bool {
	m.resetThreshold()
	m.Poll()
	if f.address() > m.segment.end() {
		return false
	}
	if m.HasGrown() {
		m.clearDeadSlots(f, s)
	}
	return !m.tracer.wants(f, s)
}

// slowCall runs a call that needs a new segment, or that a trace must record.
func (m *Machine) slowCall(f frame, s *step) Value {
	if f.address() > m.segment.end() {
		return m.inNextSegment(f, s)
	}
	return m.traceCall(f, s.in)
}

// stackBytes returns the size of the segments that are full.
func (m *Machine) stackBytes() int64 { return int64(m.segment.depth * segmentSize * value.Size) }

// requireStack halts unless the stack may have another segment. Slots count
// twice, to allow for what they point at and for the collector's time on them.
func (m *Machine) requireStack(f frame) {
	_, goStacks := heap.InUse()
	if m.segment == m.first {
		m.goStacks = goStacks
	}
	if goStacks-m.goStacks+2*m.stackBytes() > m.MaxStack() {
		panic(m.StackOverflow(recursionBelow(m.segment, f)))
	}
}

// deepRecursion is asked by the watchdog when memory has run out.
func (m *Machine) deepRecursion() (limits.Recursion, bool) {
	if m.segment == nil || !m.IsDeep(m.stackBytes()) {
		return limits.Recursion{}, false
	}
	return recursionBelow(m.segment.prev, m.segment.calledFrom), true
}

// recursionBelow counts the calls that are waiting below a frame of a segment.
func recursionBelow(seg *segment, f frame) limits.Recursion {
	var census limits.Census
	for seg != nil {
		caller, call := f.below()
		if caller == f {
			f, seg = seg.calledFrom, seg.prev
			continue
		}
		if f = caller; call != nil {
			census.Count(call.in.name(), call.in.inLibrary)
		}
	}
	return census.Recursion
}
