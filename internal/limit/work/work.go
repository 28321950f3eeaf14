// Package work lets a long, recursive pass notice Ctrl-C or a time limit
// without threading an error through every function.
package work

import "context"

// A Meter counts the steps of a pass and looks at a context now and then.
type Meter struct {
	Steps int
	ctx   context.Context
}

type cancelled struct{ cause error }

// NewMeter returns a meter that watches ctx.
func NewMeter(ctx context.Context) Meter { return Meter{ctx: ctx} }

// Step counts one step. Once the context has ended it unwinds to Recover.
func (m *Meter) Step() {
	m.Steps++
	if m.Steps%1024 == 0 {
		m.poll()
	}
}

func (m *Meter) poll() {
	if m.ctx.Err() != nil {
		panic(cancelled{context.Cause(m.ctx)})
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
