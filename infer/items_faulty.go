package infer

import (
	"slices"

	"poly/infer/internal/observe"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file keeps an error from costing more than it must.

// addFaulty defines the names of a faulty item so that their uses raise no
// more errors. A variable gets the type forall a. a, which fits anywhere.
func (in *inferencer) addFaulty(item ast.Item) {
	in.local = false
	switch item.(type) {
	case *ast.Open, *ast.Include, *ast.IncludeSpec, *ast.Use:
		_, opened := item.(*ast.Open)
		in.add(typed.Member{Space: typed.ModuleSpace, Name: unknownNames}).Opened = opened
	}
	define := &typed.Define{Span: item.Where(), Faulty: true, Written: item, Scope: in.env.top, Group: &typed.Group{}}
	values, others := ast.DefinedNames(item)
	for _, name := range values {
		a := &types.Var{Level: 1}
		in.addValue(&typed.Binding{Span: name.Span, Name: name.Text, Scheme: types.Scheme{Vars: []*types.Var{a}, Type: a}, Item: define, Faulty: true})
	}
	_, guessed := item.(*ast.Broken)
	for _, name := range others {
		for space := typed.ConSpace; space < typed.Spaces; space++ {
			belongs := isModular(item) == (space >= typed.ModuleSpace)
			if guessed { // it may be of any space, but must shadow nothing
				belongs = !in.has(space, name)
			}
			if belongs {
				in.add(typed.Member{Span: name.Span, Space: space, Name: name.Text})
			}
		}
	}
}

func isModular(item ast.Item) bool {
	switch item.(type) {
	case *ast.ModuleDecl, *ast.ModuleSpec, *ast.SignatureDecl:
		return true
	}
	return false
}

// salvage returns the tree of a faulty item, if that is wanted.
func (in *inferencer) salvage(item ast.Item) (result typed.Item) {
	switch {
	case !in.KeepFaulty || in.applications > 0:
		return nil
	case in.unfinished != nil:
		return &typed.Structure{Span: item.Where(), Unapplied: slices.Concat(in.unfinished.Items, in.unfinished.Unapplied)}
	case ast.Expressions(item) == nil:
		return nil
	}
	defer in.env.rollBack(in.env.Snapshot())
	observe.Catch(func() {
		define := in.start(item.Where(), tolerant{}, observe.Variation{TypesOnly: true}).item(item).(*typed.Define)
		define.Faulty, result = true, define
	})
	return result
}

// A tolerant observer goes on past every error. A constraint that has no
// solution is dropped, and an expression that no rule accepts has any type.
type tolerant struct{ observe.Quiet }

func (tolerant) Failed(observe.Failure) bool { return true }

func (tolerant) Expr(inference observe.Inference, e ast.Expr) (result typed.Expr) {
	in := inference.(*inferencer)
	if !in.survives(func() { result = in.Apply(e) }) {
		return &typed.Lit{Node: node(e, in.Fresh())}
	}
	return result
}

// survives runs f, and reports whether it ended. If not, it goes back to the
// point at which f began.
func (in *inferencer) survives(f func()) bool {
	level, row, defining, places, scope := in.level, in.row, in.defining, len(in.places), in.env.top
	if observe.Catch(f) == nil {
		return true
	}
	in.Step(1) // there is no surviving a type that is too large
	in.level, in.row, in.defining, in.places = level, row, defining, in.places[:places]
	in.env.moveTo(scope)
	return false
}

// salvagePattern infers a pattern for a tolerant observer. One that has an
// error still binds its variables.
func (in *inferencer) salvagePattern(p ast.Pattern, want types.Type) (result *typed.Pattern) {
	if in.survives(func() { result = in.wholePattern(p, want) }) {
		return result
	}
	result = &typed.Pattern{Node: node(p, in.Fresh())}
	for _, name := range ast.BoundNames(nil, p) {
		result.Parts = append(result.Parts, variablePattern(&ast.VarPat{Span: name.Span, Name: name.Text}, in.Fresh()))
	}
	return result
}
