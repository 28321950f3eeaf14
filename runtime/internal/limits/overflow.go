package limits

import (
	"fmt"
	"strconv"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
)

// A Recursion describes a deep stack.
type Recursion struct {
	Function string // the one that has most of the calls; "" if it has no name
	Depth    int    // about how many calls there are
}

// MaxStack returns how many bytes a recursion may take. It is less than the
// whole limit because, near that, Go would collect again and again, which is
// slow on a deep stack and frees none of it.
func (w *Watchdog) MaxStack() int64 { return w.MaxMemory / 8 * 5 }

// IsDeep reports whether a stack of so many bytes should be named as the cause
// when memory runs out. A small share will do, since each frame may also keep
// much data alive.
func (w *Watchdog) IsDeep(bytes int64) bool { return bytes > w.MaxMemory/256 }

// StackOverflow returns the halt for a recursion that is too deep.
func (w *Watchdog) StackOverflow(r Recursion) Halt {
	problem := diag.Errorf(w.Running, "stack overflow: this recursion is too deep for %d MiB of memory", w.MaxMemory>>20)
	switch {
	case r.Function != "":
		problem.Note("it was in `%s`, about %s calls deep", r.Function, Roughly(r.Depth))
	case r.Depth > 0:
		problem.Note("it was in a function with no name, about %s calls deep", Roughly(r.Depth))
	}
	problem.Hint("look for a missing base case, or pass an accumulator so that the call is a tail call")
	return Halt{work.NoteLimit(problem)}
}

// A Census finds the function that has most of the calls on a stack.
type Census struct {
	Recursion
	votes map[string]int
}

// Count adds one call of a function, whose name may be "". A user's function
// counts for more than the library's, since that is the one the user can mend.
func (c *Census) Count(function string, inLibrary func() bool) {
	const sampleEvery = 101 // a prime, so that few cycles of calls keep in step with it
	if c.Depth++; c.Depth%sampleEvery != 0 || function == "" {
		return
	}
	if c.votes == nil {
		c.votes = map[string]int{}
	}
	if c.votes[function]++; !inLibrary() {
		c.votes[function] += 10
	}
	if c.votes[function] > c.votes[c.Function] {
		c.Function = function
	}
}

// Roughly writes a number to two significant digits, as in 3,100,000.
func Roughly(n int) string {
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
