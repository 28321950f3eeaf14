package hm

import (
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/types"
)

// This file is how a rule asks something of the solver, and the loop that solves
// what has been asked.

// A Constraint is something that must hold for a program to have a type. Most
// are equations, Left ~ Right.
type Constraint struct {
	Rule  rule.Name // that generated it
	Cause ast.Node  // the expression or the pattern that it is about

	Left, Right types.Type
	// With Effect, it asks instead that the row Left have that effect.
	Effect *types.Label
	// With Waiting, it is the rest of a rule that needs to know a type; see wait.go.
	Waiting *Waiting

	Number int // for the Observer to set
}

// Fresh returns a new type variable.
func (in *Inferencer) Fresh() *types.Var { return in.fresh(types.TypeKind) }

func (in *Inferencer) fresh(kind types.Kind) *types.Var {
	v := &types.Var{Level: in.level, Kind: kind}
	in.Observer.Created(v)
	return v
}

// Equate generates the constraint left ~ right.
func (in *Inferencer) Equate(left, right types.Type, by rule.Name, cause ast.Node) {
	in.generate(Constraint{Rule: by, Cause: cause, Left: in.Observer.Origin(left, cause), Right: in.Observer.Origin(right, cause)})
}

// Perform generates the constraint that the code at this point has an effect.
func (in *Inferencer) Perform(effect *types.Label, by rule.Name, cause ast.Node) {
	in.generate(Constraint{Rule: by, Cause: cause, Left: in.row, Effect: effect})
}

func (in *Inferencer) generate(c Constraint) {
	if in.solving != nil { // a waiting constraint has resumed, and will want to see the result
		in.solveAtOnce(c)
		return
	}
	in.pending = append(in.pending, c)
	in.Observer.Generated(&in.pending[len(in.pending)-1])
	if in.Eager {
		in.Solve()
	}
}

// Solve solves the pending constraints, in the order in which they were generated.
func (in *Inferencer) Solve() {
	if in.solving != nil {
		return
	}
	in.resumeWoken()
	for i := range in.pending {
		in.solve(&in.pending[i])
		in.resumeWoken()
	}
	in.pending = in.pending[:0]
}

func (in *Inferencer) solve(c *Constraint) {
	outer := in.solving
	in.solving = c
	in.Observer.Solving(c)
	switch {
	case c.Effect != nil:
		in.require(c.Left, c.Effect)
	case c.Waiting != nil:
		in.resumeIfReady(c.Waiting)
	default:
		if clash := in.unify(c.Left, c.Right); clash != nil {
			in.Fail(Conflict{Constraint: *c, Clash: clash})
		}
	}
	in.solving = outer
	in.Observer.Solving(nil)
}

func (in *Inferencer) solveAtOnce(c Constraint) {
	in.Observer.Generated(&c)
	in.solve(&c)
}
