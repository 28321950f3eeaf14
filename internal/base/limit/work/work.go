// Package work lets a long, recursive pass notice Ctrl-C, a time limit or a
// memory limit without threading an error through every function.
package work

import (
	"context"
	"errors"
	"math"
	"runtime"

	"poly/internal/base/limit/heap"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// A Meter counts the steps of a pass and looks at a context now and then.
type Meter struct {
	Steps int
	ctx   context.Context
}

type cancelled struct{ cause error }

// NewMeter returns a meter that watches ctx.
func NewMeter(ctx context.Context) Meter { return Meter{ctx: ctx} }

// Step counts one step. Once the context has ended, or its memory is used up,
// it unwinds to Recover.
func (m *Meter) Step() {
	m.Steps++
	if m.Steps%pollEvery == 0 {
		m.poll()
	}
}

func (m *Meter) poll() {
	Yield()
	if err := Check(m.ctx); err != nil {
		panic(cancelled{err})
	}
}

// Recover, deferred at a pass's entry point, stores in err why Step unwound.
func Recover(err *error) {
	switch r := recover().(type) {
	case nil:
	case cancelled:
		*err = r.cause
	default:
		panic(r)
	}
}

type memoryKey struct{}

// WithMemory returns a context under which work stops once the process holds
// more than so many bytes.
func WithMemory(ctx context.Context, bytes int64) context.Context {
	return context.WithValue(ctx, memoryKey{}, heap.NewGauge(bytes))
}

type fuelKey struct{}

// ErrOutOfFuel ends a run that has made all the transitions that WithFuel allows.
var ErrOutOfFuel = errors.New("out of fuel")

// WithFuel returns a context under which the monadic interpreter gives up on a
// definition after so many transitions. Unlike a time limit, this stops the same
// programs on every machine, which is what a seeded test needs.
func WithFuel(ctx context.Context, transitions int) context.Context {
	return context.WithValue(ctx, fuelKey{}, transitions)
}

// Fuel returns the number that WithFuel was given, or else one that is never reached.
func Fuel(ctx context.Context) int {
	if fuel, ok := ctx.Value(fuelKey{}).(int); ok {
		return fuel
	}
	return math.MaxInt
}

// Check returns the reason to stop, if there is one.
func Check(ctx context.Context) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if gauge, ok := ctx.Value(memoryKey{}).(*heap.Gauge); ok && gauge.Exceeded() && !heap.HasRoom(0, gauge.Limit, runtime.GC) {
		return OutOfMemory(source.Span{}, gauge.Limit)
	}
	return nil
}

// OutOfMemory returns the error for work at a place that needs more than limit.
func OutOfMemory(at source.Span, limit int64) *diag.Diagnostic {
	return NoteLimit(diag.Errorf(at, "out of memory: the limit is %d MiB", limit>>20))
}

// NoteLimit tells users how to change the memory limit, if they can.
func NoteLimit(problem *diag.Diagnostic) *diag.Diagnostic {
	if InBrowser {
		return problem
	}
	return problem.Note("--max-memory sets the limit")
}
