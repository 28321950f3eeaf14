// Package observe is all that the inferencer shows of its work. An explanation
// (package record) is an Observer that writes down each step, and an error is
// located (package blame) by Observers that change one thing and look again.
// The typing rules and the solver know neither.
package observe

import (
	"poly/infer/internal/rule"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// An Observer is told of each step of one inference.
type Observer interface {
	// Expr stands around each rule. To have the rule applied, it calls in.Apply.
	Expr(in Inference, e ast.Expr) typed.Expr
	// Origin is told that t comes from a node, and returns t or a copy of it.
	Origin(t types.Type, node ast.Node) types.Type
	// Failed is told of a Conflict or an Unbound, and says whether to go on.
	Failed(Failure) (goOn bool)

	Created(*types.Var)
	Bound(*typed.Binding)
	Pattern(*typed.Pattern)
	Instantiated(b *typed.Binding, use *ast.Var, t types.Type)
	Generated(*Constraint)
	// Recursive is told of a let rec before its names are bound.
	Recursive(*ast.Group)
	// Inferred is told of a let's definitions before their constraints are
	// solved, and Generalized afterwards.
	Inferred([]*typed.Def)
	Generalized([]*typed.Def)

	// Solving is told of each constraint in turn, and then of nil.
	Solving(*Constraint)
	// Unifying is told of a step of unification, and its result of the end of
	// that step.
	Unifying(r rule.Name, left, right types.Type) (done func())
	Linked(v *types.Var, by *Constraint)
	// Finished is called at the end of the item, while weak variables still
	// have the solutions that it gave them.
	Finished()
}

// An Inference is a run over one item, as its Observer sees it.
type Inference interface {
	// Apply applies the one rule that fits e, and RuleOf names that rule.
	Apply(e ast.Expr) typed.Expr
	RuleOf(e ast.Expr) rule.Name
	Fresh() *types.Var
	// Step counts work, and ends the run if there has been too much.
	Step(cost int)
	Scope() *typed.Scope
}

// CopyCost is the steps that copying a part of a type counts for.
const CopyCost = 8

// A Variation changes the rules for one run.
type Variation struct {
	Eager     bool     // solve each constraint at once, as Algorithm W does
	TypesOnly bool     // do not look for cases that are missing or unused
	Generous  bool     // generalise weak variables too
	Altered   ast.Expr // the Observer replaces this, so assume nothing from its form
}

// A Constraint is something that a rule asks of the solver. Most are
// equations, Left ~ Right. With Label, it asks that the row Left have that
// effect. With Cases, it asks the same of Error if the cases can fail to match.
type Constraint struct {
	Rule        rule.Name
	Cause       ast.Node // the expression or pattern whose type is Left
	Left, Right types.Type
	Label       *types.Label
	Cases       []*typed.Case
	Number      int // for the Observer to set
}

// A WeakFix says where a weak variable was solved.
type WeakFix struct {
	Var *types.Var
	At  source.Span
}

// Quiet is the Observer that does nothing. Others embed it.
type Quiet struct{}

func (Quiet) Expr(in Inference, e ast.Expr) typed.Expr          { return in.Apply(e) }
func (Quiet) Origin(t types.Type, _ ast.Node) types.Type        { return t }
func (Quiet) Failed(Failure) bool                               { return false }
func (Quiet) Created(*types.Var)                                {}
func (Quiet) Bound(*typed.Binding)                              {}
func (Quiet) Instantiated(*typed.Binding, *ast.Var, types.Type) {}
func (Quiet) Pattern(*typed.Pattern)                            {}
func (Quiet) Generated(*Constraint)                             {}
func (Quiet) Recursive(*ast.Group)                              {}
func (Quiet) Inferred([]*typed.Def)                             {}
func (Quiet) Generalized([]*typed.Def)                          {}
func (Quiet) Solving(*Constraint)                               {}
func (Quiet) Unifying(rule.Name, types.Type, types.Type) func() { return func() {} }
func (Quiet) Linked(*types.Var, *Constraint)                    {}
func (Quiet) Finished()                                         {}

// A Directive is the %d in a format, as the origin of a type.
type Directive struct{ source.Span }
