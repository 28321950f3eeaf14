package record

import (
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/types"
)

// This file records the constraints that wait for a type.

// A wait is where a waiting constraint was generated.
type wait struct {
	path       []*trace.Judgement
	judgement  *trace.Judgement  // the last of those, if any
	constraint *trace.Constraint // nil if it is not shown
	needs      []*types.Var
}

func (r *Recorder) noteWait(w *hm.Waiting) {
	noted := &wait{path: slices.Clone(r.path), needs: w.Needs()}
	if len(r.path) > 0 {
		noted.judgement = r.path[len(r.path)-1]
	}
	r.waits[w] = noted
}

// awaited returns the text of a waiting constraint, as it is generated.
func (r *Recorder) awaited(w *hm.Waiting) string {
	var names []string
	for _, v := range w.Needs() {
		names = append(names, r.names.show(v))
	}
	if names == nil {
		return "look at the type"
	}
	return "wait for " + strings.Join(names, " or ")
}

// Resuming goes back to the judgement of a constraint that has waited, since what
// it generates now belongs there.
func (r *Recorder) Resuming(w *hm.Waiting) (done func()) {
	noted, path, resumed := r.waits[w], r.path, r.resumed
	r.path, r.resumed = slices.Clip(noted.path), noted
	if c := noted.constraint; c != nil {
		c.Taken = r.arrived(noted.needs, len(w.Needs()) > 0)
		r.solving = c
		r.addSolving(trace.Step{Kind: trace.Solve, Rule: c.Rule})
		r.solving = nil
	}
	return func() { r.path, r.resumed = path, resumed }
}

// arrived says what has become of the variables that a constraint waited for.
func (r *Recorder) arrived(needs []*types.Var, byDefault bool) string {
	for _, v := range needs {
		if !byDefault && types.Unknown(v) == nil {
			return r.names.name(v) + " is " + r.names.show(v)
		}
	}
	if byDefault {
		return "no type came, so take the default"
	}
	return "the type is known"
}
