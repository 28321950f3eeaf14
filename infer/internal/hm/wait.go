package hm

import (
	"cmp"
	"iter"
	"slices"

	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/types"
)

// This file has the constraints that wait for a type, after O'Brien, Rémy and
// Scherer, "Omnidirectional type inference for ML". The core language needs none.
//
// If two records have a field x, the rule for `r.x` cannot finish until it knows
// which of them r is. So it gives `r.x` a fresh variable, and leaves the rest of
// its work with the solver. The solver resumes that as soon as unification gives
// r's type a head, which is its outermost constructor.
//
// The head may never come, as in `let get r = r.x`. Then the rule resumes just
// before the let would generalise r's type, and takes a default.

// A Waiting is the rest of a rule.
type Waiting struct {
	// Needs returns the variables whose head the rule lacks. It is asked again
	// when one of them gets a head, and the rule resumes once there are none.
	Needs func() []*types.Var
	// Holds is the types that the rule will constrain. While it waits, no let may
	// generalise their variables.
	Holds []types.Type
	// Resume finishes the rule. It looks at the types again, and takes its default
	// if they are still unknown. Its constraints are solved as it generates them.
	Resume func()
	// Effectful says that the rule may add effects to the code around it, so it holds
	// the row of that code too.
	Effectful bool
	// Patient, if set, is asked whether to go on waiting past the end of an inner let.
	Patient func() bool

	constraint Constraint
	order      int
	done       bool
	later      []*Waiting // those that it generated when it resumed
	// The rule resumes as if it were still at the point where it began.
	level    int32
	row      types.Type
	observer Observer
}

// waits is all the waiting constraints of a run.
type waits struct {
	all       []*Waiting // in the order of the source
	suspended map[*types.Var][]*Waiting
	woken     []*Waiting
	resuming  *Waiting
	count     int
}

// Wait generates a waiting constraint. With rule.None, explanations leave it out.
func (in *Inferencer) Wait(w *Waiting, by rule.Name, cause ast.Node) {
	in.waits.count++
	w.order, w.level, w.observer = in.waits.count, in.level, in.Observer
	if w.Effectful {
		w.row = in.row
	}
	if parent := in.waits.resuming; parent != nil {
		parent.later = append(parent.later, w)
	} else {
		in.waits.all = append(in.waits.all, w)
	}
	w.constraint = Constraint{Rule: by, Cause: cause, Waiting: w}
	in.generate(w.constraint)
}

// Heads returns the Needs of a rule that can go on once any of some types has a head.
func Heads(ts ...types.Type) func() []*types.Var {
	return func() (vars []*types.Var) {
		for _, t := range ts {
			v := types.Unknown(t)
			if v == nil {
				return nil
			}
			vars = append(vars, v)
		}
		return vars
	}
}

// resumeIfReady resumes w, or else suspends it on the variables that it needs.
func (in *Inferencer) resumeIfReady(w *Waiting) {
	in.Step(1)
	vars := w.Needs()
	if len(vars) == 0 {
		in.resume(w)
		return
	}
	if in.waits.suspended == nil {
		in.waits.suspended = map[*types.Var][]*Waiting{}
	}
	for _, v := range vars {
		in.waits.suspended[v] = append(in.waits.suspended[v], w)
	}
}

func (in *Inferencer) resume(w *Waiting) {
	level, row, observer, solving, resuming := in.level, in.row, in.Observer, in.solving, in.waits.resuming
	defer func() {
		in.level, in.row, in.Observer, in.solving, in.waits.resuming = level, row, observer, solving, resuming
	}()
	in.level, in.row, in.Observer, in.solving, in.waits.resuming = w.level, w.row, w.observer, &w.constraint, w
	if w.done = true; !w.Effectful {
		in.row = in.FreshRow()
	}
	defer in.Observer.Resuming(w)()
	if failure := Catch(w.Resume); failure != nil {
		if _, isConflict := failure.(Conflict); isConflict { // the observer has heard of it already
			panic(failure)
		}
		in.Fail(failure)
	}
}

// wake is called when v has been solved. If that is only as another variable, then
// whatever waited for v now waits for that one.
func (ws *waits) wake(v *types.Var) {
	if len(ws.suspended) == 0 || ws.suspended[v] == nil {
		return
	}
	waiting := ws.suspended[v]
	delete(ws.suspended, v)
	other := types.Unknown(v)
	if other == nil {
		ws.woken = append(ws.woken, waiting...)
	} else if already := ws.suspended[other]; len(already) < len(waiting) {
		ws.suspended[other] = append(waiting, already...) // copy the shorter list
	} else {
		ws.suspended[other] = append(already, waiting...)
	}
}

// resumeWoken goes back to the constraints whose variables have got heads. It
// always takes the earliest, even if that has only just been woken, since the
// coverage of a match must come after all its patterns.
func (in *Inferencer) resumeWoken() {
	latestFirst := func(a, b *Waiting) int { return cmp.Compare(b.order, a.order) }
	var ready []*Waiting
	for len(in.waits.woken)+len(ready) > 0 {
		slices.SortFunc(in.waits.woken, latestFirst)
		for _, w := range in.waits.woken {
			if at, present := slices.BinarySearchFunc(ready, w, latestFirst); !present {
				ready = slices.Insert(ready, at, w)
			}
		}
		w := ready[len(ready)-1]
		if in.waits.woken, ready = nil, ready[:len(ready)-1]; !w.done {
			in.resumeIfReady(w)
		}
	}
}

// takeDefaults deals with the constraints from index first on, as a let ends. One
// that needs a variable of an outer let can go on waiting, since the rest of that
// let may yet give it a head. The others take their defaults.
func (in *Inferencer) takeDefaults(first int) {
	in.settle(first, func(w *Waiting) bool {
		isOuter := func(v *types.Var) bool { return v.Level <= in.level }
		return in.level > 0 && slices.ContainsFunc(w.Needs(), isOuter) && (w.Patient == nil || w.Patient()) && !in.holdsRigid(w)
	})
}

// settle resumes the constraints from index first on, in the order of the source,
// except those that may go on waiting.
func (in *Inferencer) settle(first int, mayWait func(*Waiting) bool) {
	if first == len(in.waits.all) {
		return
	}
	all := in.waits.all[first:]
	in.hold(all, mayWait)
	for w := range stillWaiting(all) {
		if mayWait(w) {
			in.holdVariables(w)
		} else {
			in.resume(w)
			in.resumeWoken()
		}
	}
	in.hold(all, mayWait)
	in.waits.all = append(in.waits.all[:first], slices.Collect(stillWaiting(all))...)
}

// hold gives the variables of the constraints that go on waiting the level of this
// point. That may let another constraint go on waiting too, so it repeats.
func (in *Inferencer) hold(all []*Waiting, mayWait func(*Waiting) bool) {
	for changed := true; changed; {
		changed = false
		for w := range stillWaiting(all) {
			changed = mayWait(w) && in.holdVariables(w) || changed
		}
	}
}

func (in *Inferencer) holdVariables(w *Waiting) (changed bool) {
	w.level = min(w.level, in.level)
	in.eachHeld(w, func(v *types.Var) {
		in.lowerLevel(v, in.level)
		changed = true
	})
	return changed
}

// holdsRigid reports whether w mentions a rigid variable whose scope is ending.
// It must then finish now, while that variable is still rigid.
func (in *Inferencer) holdsRigid(w *Waiting) (found bool) {
	in.eachHeld(w, func(v *types.Var) { found = found || v.Rigid != "" })
	return found
}

func (in *Inferencer) eachHeld(w *Waiting, visit func(*types.Var)) {
	in.eachDeeper(w.row, visit)
	for _, t := range w.Holds {
		in.eachDeeper(t, visit)
	}
}

// stillWaiting yields the constraints that have not resumed. What one of them
// generates when it resumes comes next, in its place in the order.
func stillWaiting(all []*Waiting) iter.Seq[*Waiting] {
	return func(yield func(*Waiting) bool) {
		for _, w := range all {
			if !w.done && !yield(w) {
				return
			}
			for later := range stillWaiting(w.later) {
				if !yield(later) {
					return
				}
			}
		}
	}
}
