// Package steps is the record of an evaluation, one reduction at a time. The
// runtime writes it, and internal/app/teach presents it. Like the trace of an
// inference, it holds terms as text.
package steps

import (
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// DefaultLimit is how many reductions are shown, unless more are asked for, and
// MaxLimit is the most that can be.
const DefaultLimit, MaxLimit = 200, 100_000

// Options say what to record.
type Options struct {
	Limit   int  // on the reductions
	Calls   bool // keep only the calls of functions, and their results
	WithMIL bool // give each step of source its MIL too
	Dialect *dialect.Dialect
}

// A Trace is an evaluation, or the start of one.
type Trace struct {
	Options
	Steps []Step // the first is the term itself
	// Finished is set unless a limit was reached. Failure is then the error that
	// the program ended in, if it did.
	Finished bool
	Failure  *diag.Diagnostic
	TooLarge bool     // the limit that was reached is the one on the size of a term
	Remarks  []string // on the evaluation as a whole
}

// A Text is a term, and the bytes of it that are rewritten next. Those are empty
// in the last step.
type Text struct {
	Term  string
	Redex [2]int
}

// A Step is a term, and how the one before became it.
type Step struct {
	Text
	Folded Text // the same, with … for what is far from the redex, if the term is long
	MIL    Text // the same state of the interpreter as MIL, folded, if WithMIL is set; it may have several lines

	Rule   string      // such as "β", "+" or "handle"; "" in the first step
	Note   string      // a sentence about that reduction, or ""
	Source source.Span // where the redex of that reduction is written, if anywhere
	Output string      // what it printed
	Store  []Cell      // after it, oldest first
	// Returns is set if that reduction entered a function. It is the index of the step
	// in which the call is over, or 0 if that was never reached.
	Returns int
}

// A Cell is a location, with the text of what it holds.
type Cell struct {
	Name, Value string
	Changed     bool // by this step
}
