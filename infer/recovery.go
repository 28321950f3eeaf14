package infer

import (
	"slices"

	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is error recovery: how checking goes on after an item that has an error.

// addFaulty defines the names of a faulty item so that their uses raise no
// more errors. A variable gets the type forall a. a, which fits anywhere.
func (r *run) addFaulty(item ast.Item) {
	r.names.Local = false
	switch item.(type) {
	case *ast.Open, *ast.Include, *ast.IncludeSpec, *ast.Use:
		_, opened := item.(*ast.Open)
		r.names.Add(typed.Member{Space: typed.ModuleSpace, Name: env.UnknownNames}).Opened = opened
	}
	define := &typed.Define{Span: item.Where(), Faulty: true, Written: item, Scope: r.names.Scope(), Group: &typed.Group{}}
	values, others := ast.DefinedNames(item)
	for _, name := range values {
		a := &types.Var{Level: 1}
		r.names.AddValue(name, &typed.Binding{Span: name.Span, Name: name.Text, Scheme: types.Scheme{Vars: []*types.Var{a}, Type: a}, Item: define, Faulty: true})
	}
	_, guessed := item.(*ast.Broken)
	for _, name := range others {
		for space := typed.ConSpace; space < typed.Spaces; space++ {
			belongs := isModular(item) == (space >= typed.ModuleSpace)
			if guessed { // it may be of any space, but must shadow nothing
				belongs = !r.names.Has(space, name)
			}
			if belongs {
				r.names.Add(typed.Member{Span: name.Span, Space: space, Name: name.Text})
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

// recovered returns the tree of a faulty item, if that is wanted. An editor uses it
// to show the types of the parts that are sound.
func (r *run) recovered(item ast.Item) (result typed.Item) {
	switch module := r.modules.Unfinished; {
	case !r.checker.options.KeepFaulty || r.names.Applications > 0:
		return nil
	case module != nil:
		return &typed.Structure{Span: item.Where(), Unapplied: slices.Concat(module.Items, module.Unapplied)}
	case ast.Expressions(item) == nil:
		return nil
	}
	defer r.names.RollBack(r.names.Snapshot())
	again := r.checker.start(item.Where(), hm.Options{TypesOnly: true})
	again.in.Observer, again.forms.Recovers = recovering{}, true
	hm.Catch(func() {
		define := again.Item(item).(*typed.Define)
		define.Faulty, result = true, define
	})
	return result
}

// recovering is the observer that goes on past every error. A constraint that has no
// solution is dropped, and an expression that no rule accepts has any type.
type recovering struct{ hm.Quiet }

func (recovering) Failed(hm.Failure) bool { return true }

func (recovering) Expr(in *hm.Inferencer, e ast.Expr) (result typed.Expr) {
	if !in.Try(func() { result = in.Apply(e) }) {
		return &typed.Lit{Node: hm.Node(e, in.Fresh())}
	}
	return result
}
