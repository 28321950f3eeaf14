package machine

import (
	"iter"

	"poly/internal/base/limit/heap"
	"poly/runtime/internal/limits"
	"poly/runtime/internal/value"
)

// This file is the machine's stack, which is a list of segments. The machine's
// own code, such as that of a handler, does use Go's stack. So each segment runs
// on a goroutine of its own, and no one Go stack can overflow.

const (
	segmentSize  = 1 << 15        // slots
	smallFrame   = 256            // a frame this small fits wherever a call may start
	redZone      = 2 * smallFrame // slots at the end of a segment in which no call starts
	keptSegments = 16             // so that a program which often goes deep need not make them again
)

type segment struct {
	slots      []Value
	depth      int
	prev, next *segment // next is kept for the next time that this one is full
	calledFrom frame    // in prev

	job    func()
	run    func() (struct{}, bool) // goes on with the job, on the segment's goroutine
	pause  func(struct{}) bool     // returns from run; false once it is stopped
	stop   func()
	thrown any // what the job panicked with
}

func (s *segment) end() uintptr { return frame{&s.slots[len(s.slots)-redZone]}.address() }

// bottom returns the first frame. Its link is never written, so it leads nowhere.
func (s *segment) bottom() frame { return frame{&s.slots[1]} }

func (s *segment) indexOf(f frame) int { return int(f.address()-s.bottom().address())/value.Size + 1 }

// hasRoom reports whether a frame of some size fits. A small one always does.
func (m *Machine) hasRoom(f frame, size int) bool {
	return f.address()+uintptr(size*value.Size) <= m.segment.end()
}

// inNextSegment runs a function, from its first step, in the next segment.
func (m *Machine) inNextSegment(f frame, s *step) Value {
	return m.overflow(f, s.in.arity+s.in.captures, s.in.size, func(frame) Value { return goOn(s) })
}

// overflow runs code to its end in the next segment. It needs size slots, and
// the first filled of them are in use.
func (m *Machine) overflow(f frame, filled, size int, body code) (result Value) {
	full := m.segment
	if full.next == nil || len(full.next.slots) < size+2*redZone {
		m.requireStack(f)
		full.next.release()
		full.next = newSegment(full, max(segmentSize, size+2*redZone))
	}
	next := full.next
	next.calledFrom = f
	for i := range filled {
		*next.bottom().slot(i) = *f.slot(i)
	}
	next.job = func() {
		f := next.bottom()
		result = m.finish(f, body(f))
	}
	if m.enter(next); full == m.first {
		m.drive()
	} else if !full.pause(struct{}{}) {
		panic(limits.Halt{})
	}
	return result
}

// drive runs the later segments until the first can go on. No segment calls the
// next directly, so a halt is reported at once, without unwinding them all.
func (m *Machine) drive() {
	for m.segment != m.first {
		s := m.segment
		if s.run(); s.thrown != nil {
			panic(s.thrown)
		}
		if m.segment == s { // its job is done
			s.trim()
			m.enter(s.prev)
		}
	}
}

// trim is called on a segment that is no longer in use. The segments after it are
// kept for reuse if they are among the first few, but their slots are cleared so
// that they keep no garbage alive.
func (s *segment) trim() {
	if next := s.next; s.depth >= keptSegments {
		next.release()
		s.next = nil
	} else if next != nil && next.job != nil {
		clear(next.slots)
		next.job = nil
	}
}

func newSegment(prev *segment, size int) *segment {
	s := &segment{slots: make([]Value, size), depth: prev.depth + 1, prev: prev}
	s.run, s.stop = iter.Pull(func(pause func(struct{}) bool) {
		defer func() { s.thrown = recover() }()
		s.pause = pause
		for s.job(); pause(struct{}{}); {
			s.job()
		}
	})
	return s
}

// release ends the goroutines of a segment and of those after it.
func (s *segment) release() {
	for ; s != nil; s = s.next {
		s.stop()
	}
}

func (m *Machine) enter(s *segment) {
	m.segment = s
	m.resetThreshold()
}

// emptyStack returns the first frame of a run.
func (m *Machine) emptyStack() frame {
	if m.first == nil {
		m.first = &segment{slots: make([]Value, segmentSize)}
	}
	m.enter(m.first)
	return m.first.bottom()
}

// releaseStack ends a run. It keeps only the first segment.
func (m *Machine) releaseStack() {
	if later := m.first.next; later != nil {
		heap.FreeLater(later.release)
	}
	m.first.next, m.segment = nil, m.first
	if m.Sampled { // a long run may have left much garbage in the slots
		clear(m.first.slots)
	}
}
