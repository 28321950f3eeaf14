package runtime

import (
	"fmt"
	"strconv"

	"poly/internal/limit/heap"
	"poly/internal/limit/work"
	"poly/internal/text/diag"
)

// This file bounds the stack, and says which function overflowed it how deep.
// Counting every call would slow every program. So only the first calls in each
// segment are watched, and the rest are taken to be like them.

const (
	sampleDepth = 48
	sampleCalls = 20_000 // at most, in case each level does much else
)

// A sample is the calls that are under way at the start of a segment.
type sample struct {
	calls []sampledCall
	seen  int
}

type sampledCall struct {
	proc    *proc
	address uintptr
}

func (s *segment) isSampling() bool {
	return s.depth > 0 && len(s.sample.calls) < sampleDepth && s.sample.seen < sampleCalls
}

// add notes a call, which shows that those at its frame or above have ended.
func (s *sample) add(f frame, p *proc) {
	for n := len(s.calls); n > 0 && s.calls[n-1].address >= f.address(); n-- {
		s.calls = s.calls[:n-1]
	}
	s.calls, s.seen = append(s.calls, sampledCall{p, f.address()}), s.seen+1
}

// maxStack is the share of memory that recursion may take. Stopping short of the
// limit spares the collections, which are slow on a deep stack and free none of it.
func (m *Machine) maxStack() int64 { return m.maxMemory / 8 * 5 }

// requireStack halts unless the stack may have another segment.
func (m *Machine) requireStack() {
	_, stacks := heap.InUse()
	if m.segment == m.first {
		m.stacks = stacks
	}
	if stacks-m.stacks+int64(m.segment.depth*segmentSize*valueSize) > m.maxStack() {
		panic(halt{m.stackOverflow(m.deepest())})
	}
}

// A recursion is a function, and about how many calls deep it is.
type recursion struct {
	proc  *proc
	depth int
}

// deepest returns the function that has most of the calls on the stack.
func (m *Machine) deepest() (found recursion) {
	share, most := map[*proc]float64{}, 0.0
	for s := m.segment; s != nil; s = s.prev {
		calls := s.sample.calls
		if len(calls) < 2 {
			continue
		}
		// The last call may be a helper's, so it only marks where the others end.
		slots := int(calls[len(calls)-1].address-calls[0].address) / valueSize
		weight := float64(len(s.slots)-slack) / float64(slots)
		for _, call := range calls[:len(calls)-1] {
			if call.proc.name == "" {
				continue
			}
			if share[call.proc] += weight; share[call.proc] > most {
				found.proc, most = call.proc, share[call.proc]
			}
		}
		found.depth += int(weight) * (len(calls) - 1)
	}
	return found
}

func (m *Machine) stackOverflow(r recursion) *diag.Diagnostic {
	problem := diag.Errorf(m.running, "stack overflow: this recursion is too deep for %d MiB of memory", m.maxMemory>>20)
	switch {
	case r.proc != nil:
		problem.Note("it was in `%s`, about %s calls deep", r.proc.name, roughly(r.depth))
	case r.depth > 0:
		problem.Note("it was in a function with no name, about %s calls deep", roughly(r.depth))
	}
	problem.Hint("look for a missing base case, or pass an accumulator so that the call is a tail call")
	return work.NoteLimit(problem)
}

// roughly writes a number to two significant digits, as in 3,100,000.
func roughly(n int) string {
	unit := 1
	for n/unit >= 100 {
		unit *= 10
	}
	groups := ""
	for n = (n + unit/2) / unit * unit; n >= 1000; n /= 1000 {
		groups = fmt.Sprintf(",%03d%s", n%1000, groups)
	}
	return strconv.Itoa(n) + groups
}
