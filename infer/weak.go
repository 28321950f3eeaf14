package infer

import (
	"slices"

	"poly/internal/text/diag"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// This file explains the errors that come from a variable not being generalised.

// weakVariables returns the weak variables that a top-level name's type had
// when it was defined, whether or not they have been solved since.
func weakVariables(b *typed.Binding) []*types.Var {
	var found varSet
	var visit func(types.Type) types.Type
	visit = func(t types.Type) types.Type {
		switch v, isVar := t.(*types.Var); {
		case !isVar:
			types.Map(t, visit)
		case v.Weak() && v.Kind == types.TypeKind:
			found.add(v)
		case v.Link != nil:
			visit(v.Link)
		}
		return t
	}
	if b.Item != nil {
		visit(b.Scheme.Type)
	}
	return found.list
}

// explainWeakness says why a name was not generalised, if the item would
// type-check had it been.
func (q *inquiry) explainWeakness(d *diag.Diagnostic) {
	var culprit *typed.Binding
	for _, s := range q.all {
		use, _ := s.expr.(*ast.Var)
		b := q.traced.bindings[use]
		if b != nil && (culprit == nil || q.involved[use]) && (b.Restricted || len(weakVariables(b)) > 0) {
			culprit = b
		}
	}
	if culprit == nil || !q.passes(q.item, &probe{generous: true}) {
		return
	}
	weak := weakVariables(culprit)
	if culprit.Restricted {
		d.Note("`%s` was not generalised: its right side is not a value, and its type passes through `ref` or `callcc`", culprit.Name)
	} else {
		d.Note("`%s` was not generalised: it shares a type variable with a definition that is not a value, whose type passes through `ref` or `callcc`", culprit.Name)
	}
	d.Note("that cell or continuation exists only once, so the variable is weak: its first use fixes it")
	if i := slices.IndexFunc(q.env.solvedWeak, func(fix weakFix) bool { return slices.Contains(weak, fix.v) }); i >= 0 {
		d.Also(q.env.solvedWeak[i].at, "this use fixed the type of `%s`", culprit.Name)
	}
}
