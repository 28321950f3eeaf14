package hm

import (
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// An Observer is told of each step of one run. That is how one inferencer serves
// for checking, explaining and locating errors. Package record is an Observer that
// writes each step down, and package blame has some that change one thing and see
// what follows. The rules and the solver know of neither.
type Observer interface {
	// Expr is given each expression. To have its rule applied, it calls in.Apply.
	Expr(in *Inferencer, e ast.Expr) typed.Expr
	// Applying is told the name of that rule, before the rule does anything.
	Applying(rule.Name)
	// Origin is told that t comes from a node, and returns t or a copy of it.
	Origin(t types.Type, node ast.Node) types.Type
	// Failed is told of an error, and says whether inference is to go on past it.
	Failed(Failure) (goOn bool)

	Created(*types.Var)
	Bound(*typed.Binding)
	Pattern(*typed.Pattern)
	Instantiated(x *typed.Binding, use *ast.Var, t types.Type)
	Generated(*Constraint)
	// Recursive is told of a let rec before its names are bound.
	Recursive(*ast.Group)
	// Inferred is told of a let's definitions before their constraints are
	// solved, and Generalized after they have their schemes.
	Inferred([]*typed.Def)
	Generalized([]*typed.Def)

	// Solving is told of each constraint when its turn comes, and then of nil.
	Solving(*Constraint)
	// Unifying is told of a step of unification, and Resuming of a waiting
	// constraint that goes on. Each returns a function to call when that has ended.
	Unifying(by rule.Name, left, right types.Type) (done func())
	Resuming(*Waiting) (done func())
	// Linked is told that v has been solved, and by which constraint, if by any.
	Linked(v *types.Var, by *Constraint)
}

// Applying tells the observer which rule has been chosen. Every rule starts with it.
func (in *Inferencer) Applying(name rule.Name) { in.Observer.Applying(name) }

// Unobserved runs f with no observer. It is for code that the programmer did not
// write, which an explanation should leave out.
func (in *Inferencer) Unobserved(f func()) {
	in.Solve()
	defer func(outer Observer) { in.Observer = outer }(in.Observer)
	in.Observer = Quiet{}
	f()
	in.Solve()
}

// Quiet is the Observer that does nothing. Others embed it.
type Quiet struct{}

func (Quiet) Expr(in *Inferencer, e ast.Expr) typed.Expr        { return in.Apply(e) }
func (Quiet) Applying(rule.Name)                                {}
func (Quiet) Origin(t types.Type, _ ast.Node) types.Type        { return t }
func (Quiet) Failed(Failure) bool                               { return false }
func (Quiet) Created(*types.Var)                                {}
func (Quiet) Bound(*typed.Binding)                              {}
func (Quiet) Pattern(*typed.Pattern)                            {}
func (Quiet) Instantiated(*typed.Binding, *ast.Var, types.Type) {}
func (Quiet) Generated(*Constraint)                             {}
func (Quiet) Recursive(*ast.Group)                              {}
func (Quiet) Inferred([]*typed.Def)                             {}
func (Quiet) Generalized([]*typed.Def)                          {}
func (Quiet) Solving(*Constraint)                               {}
func (Quiet) Unifying(rule.Name, types.Type, types.Type) func() { return func() {} }
func (Quiet) Resuming(*Waiting) func()                          { return func() {} }
func (Quiet) Linked(*types.Var, *Constraint)                    {}
