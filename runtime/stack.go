package runtime

import "iter"

// This file is the machine's stack. It goes on from one segment to the next,
// each with a goroutine of its own, so Go's stack never overflows.

const (
	segmentSize  = 1 << 15 // slots
	smallFrame   = 256     // a frame this small fits wherever a call may start
	slack        = 2 * smallFrame
	keptSegments = 16 // so that a program which often goes deep need not make them again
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

func (s *segment) end() uintptr { return frame{&s.slots[len(s.slots)-slack]}.address() }

// floor is the first frame. Its link is never written, so it leads nowhere.
func (s *segment) floor() frame { return frame{&s.slots[1]} }

func (s *segment) indexOf(f frame) int { return int(f.address()-s.floor().address())/valueSize + 1 }

// hasRoom is for a frame that is not small.
func (m *Machine) hasRoom(f frame, size int) bool {
	return f.address()+uintptr(size*valueSize) <= m.segment.end()
}

// moveOn runs a function, from its first step, in the next segment.
func (m *Machine) moveOn(f frame, s *step) Value {
	return m.overflow(f, s.in.arity+s.in.captures, s.in.size, func(frame) Value { return goOn(s) })
}

// overflow runs code to its end in the next segment. It needs size slots, and
// the first filled of them are in use.
func (m *Machine) overflow(f frame, filled, size int, body code) (result Value) {
	full := m.segment
	if full.next == nil || len(full.next.slots) < size+2*slack {
		m.requireStack(f)
		full.next.release()
		full.next = newSegment(full, max(segmentSize, size+2*slack))
	}
	next := full.next
	next.calledFrom = f
	for i := range filled {
		*next.floor().slot(i) = *f.slot(i)
	}
	next.job = func() {
		f := next.floor()
		result = m.finish(f, body(f))
	}
	if m.enter(next); full == m.first {
		m.drive()
	} else if !full.pause(struct{}{}) {
		panic(halt{})
	}
	return result
}

// drive runs the later segments until the first can go on. None of them calls
// another, so a halt need not pass through them all before it is reported.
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

// trim is for a segment that has just become spare. Those after it are kept too
// if they are among the first few, but not what their slots point at.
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
	m.resetLimit()
}
