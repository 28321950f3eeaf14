package infer

import (
	"poly/infer/internal/observe"
	"poly/infer/internal/rule"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is how a rule asks something of the solver.

// equate generates the constraint left ~ right.
func (in *inferencer) equate(left, right types.Type, by rule.Name, cause ast.Node) {
	in.generate(observe.Constraint{Rule: by, Cause: cause, Left: in.observer.Origin(left, cause), Right: in.observer.Origin(right, cause)})
}

// perform generates the constraint that the code at this point has an effect.
func (in *inferencer) perform(label *types.Label, by rule.Name, cause ast.Node) {
	in.generate(observe.Constraint{Rule: by, Cause: cause, Left: in.row, Label: label})
}

// cover generates the constraint that some cases are exhaustive, or else that
// the code at this point has the effect Error. It can be decided only once
// the patterns are known to be well typed.
func (in *inferencer) cover(cases []*typed.Case, by rule.Name, cause ast.Node) {
	in.generate(observe.Constraint{Rule: by, Cause: cause, Left: in.row, Cases: cases})
}

func (in *inferencer) generate(c observe.Constraint) {
	in.pending = append(in.pending, c)
	in.observer.Generated(&in.pending[len(in.pending)-1])
	if in.Eager {
		in.solve()
	}
}

// Fresh returns a new type variable.
func (in *inferencer) Fresh() *types.Var { return in.freshOf(types.TypeKind) }

func (in *inferencer) freshOf(kind types.Kind) *types.Var {
	v := &types.Var{Level: in.level, Kind: kind}
	in.observer.Created(v)
	return v
}
