package runtime

import (
	"fmt"
	"strconv"

	"poly/internal/base/limit/heap"
	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
)

// This file bounds the stack, and says which function overflowed it, and how deep.

// maxStack is the share of memory that recursion may take. Stopping short of the
// limit spares the collections, which are slow on a deep stack and free none of it.
func (m *Machine) maxStack() int64 { return m.maxMemory / 8 * 5 }

// requireStack halts unless the stack may have another segment. Slots count
// twice, for what they point at and for the time that the collector spends on them.
func (m *Machine) requireStack(f frame) {
	_, stacks := heap.InUse()
	if m.segment == m.first {
		m.stacks = stacks
	}
	if stacks-m.stacks+2*int64(m.segment.depth*segmentSize*valueSize) > m.maxStack() {
		panic(halt{m.stackOverflow(m.deepest(m.segment, f))})
	}
}

// A recursion is a function, and about how many calls deep it is.
type recursion struct {
	proc  *proc
	depth int
}

// deepest returns the function that has most of the calls below a frame, and how
// many calls there are. A user's function counts for more than the library's.
func (m *Machine) deepest(seg *segment, f frame) (found recursion) {
	const sampleEvery = 101 // a prime, so that few cycles of calls keep in step with it
	votes := map[*proc]int{}
	for seg != nil {
		caller, call := f.below()
		if caller == f {
			f, seg = seg.calledFrom, seg.prev
			continue
		}
		f = caller
		if call == nil {
			continue
		}
		if found.depth++; found.depth%sampleEvery == 0 && call.in.name() != "" {
			votes[call.in]++
			if !call.in.source.whole.Where().InLibrary() {
				votes[call.in] += 10
			}
			if votes[call.in] > votes[found.proc] {
				found.proc = call.in
			}
		}
	}
	return found
}

func (m *Machine) stackOverflow(r recursion) *diag.Diagnostic {
	problem := diag.Errorf(m.running, "stack overflow: this recursion is too deep for %d MiB of memory", m.maxMemory>>20)
	switch {
	case r.proc != nil && r.proc.name() != "":
		problem.Note("it was in `%s`, about %s calls deep", r.proc.name(), roughly(r.depth))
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
