package blame

import (
	"slices"

	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file explains the errors that come from a variable not being generalised.

// explainWeakness says why a name was not generalised, if the item would
// type-check had it been.
func (q *diagnosis) explainWeakness(d *diag.Diagnostic) {
	var culprit *typed.Binding
	for _, s := range q.all {
		use, _ := s.expr.(*ast.Var)
		b := q.traced.bindings[use]
		if b != nil && (culprit == nil || q.chain.Path[use]) && (b.Restricted != typed.Unrestricted || len(b.WeakVariables()) > 0) {
			culprit = b
		}
	}
	if culprit == nil || !q.passes(q.item, &probe{generalizeWeak: true}) {
		return
	}
	weak := culprit.WeakVariables()
	switch {
	case culprit.Assumed:
		d.Note("a type variable that is free in the context stands for one type, so `%s` is not polymorphic", culprit.Name)
		d.Hint("to let each use choose its own type, quantify the variable in the context, as in `id : forall a. a -> a`")
	case culprit.Restricted == typed.TofteRule:
		d.Note("`%s` was not generalised: its right side is not a value, and its type passes through `ref` or `callcc`", culprit.Name)
		d.Note("that cell or continuation exists only once, so by Tofte's rule the variable is weak: its first use fixes it")
	case culprit.Restricted == typed.ValueRestriction:
		d.Note("`%s` was not generalised: its right side is not a value, so by the value restriction its type variable is weak, and the first use fixes it", culprit.Name)
		if types.IsFunction(culprit.Scheme.Type) {
			d.Hint("if `%[1]s` keeps no state, give it its parameter, as in `let %[1]s x = … x`: a function is a value", culprit.Name)
		}
	default:
		d.Note("`%s` was not generalised: it shares a type variable with a definition that is not a value", culprit.Name)
		d.Note("that variable is weak: its first use fixes it")
	}
	trail := *q.names.Trail()
	if i := slices.IndexFunc(trail, func(solved hm.SolvedWeak) bool { return slices.Contains(weak, solved.Var) }); i >= 0 && !hasReasonAt(d, trail[i].At) {
		d.Also(trail[i].At, "this use fixed the type of `%s`", culprit.Name)
	}
}

func hasReasonAt(d *diag.Diagnostic, at source.Span) bool {
	return len(d.Reasons) > 1 && slices.ContainsFunc(d.Reasons, func(r diag.Label) bool { return at.Contains(r.Span) })
}
