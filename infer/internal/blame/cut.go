package blame

import (
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file notices a `;` that ended a definition but was meant to sequence.

// suggestBrackets adds the hint that makes one sequence of two items.
func suggestBrackets(d *diag.Diagnostic, last ast.Expr, eval *ast.Eval) *diag.Diagnostic {
	return d.Hint("for a sequence, put brackets around the `;`: `(%s; %s)`", quote(last), quote(eval)).
		Offer("Put the sequence in brackets", around(last.Where().To(eval.Span), "(", ")")...)
}

// suggestSequence adds a hint if the item before ended at a `;`, and the two
// would type-check as one sequence.
func (b *Blamer) suggestSequence(d *diag.Diagnostic, item, previous ast.Item) {
	eval, ok := item.(*ast.Eval)
	before := ast.Expressions(previous)
	if !ok || eval.Cut.File == nil || len(before) == 0 || b.probeSteps <= 0 {
		return
	}
	last := lastPart(before[len(before)-1])
	p := &probe{old: last, new: &ast.Seq{Span: eval.Span, First: last, Then: eval.Expr}}
	if b.passes(previous, p) && len(p.unbound) == 0 {
		d.Hints, d.Fixes = nil, nil
		suggestBrackets(d.Also(eval.Cut, "this `;` ended the item before"), last, eval)
	}
}

func cutWarning(eval *ast.Eval, previous ast.Item) *diag.Diagnostic {
	values, _ := ast.DefinedNames(previous)
	warning := diag.Warnf(eval.Cut, "this `;` ends the definition of `%s`, so what follows is not part of it", values[0].Text)
	return suggestBrackets(warning, lastPart(ast.Expressions(previous)[0]), eval)
}

// AmbiguousCut returns the warning for a `;` that has ended a definition, although
// the expression after it uses a name that the definition binds inside itself.
func AmbiguousCut(eval *ast.Eval, decl *ast.LetDecl, name typed.Reference) *diag.Diagnostic {
	values := decl.Group.Values()
	warning := diag.Warnf(eval.Cut, "this `;` could end the definition or go on with it; it is read as the end").
		Also(name.Use, "so this is not the `%s` of the definition", name.Member.Name)
	return suggestBrackets(warning, lastPart(values[len(values)-1]), eval).Hint("for two items, start the second on a line of its own")
}

// CutsStatement covers the cut that causes no error: a function that ends in a
// statement, and then an expression that does not call it. The function must
// be in scope.
func (b *Blamer) CutsStatement(eval *ast.Eval, previous ast.Item) bool {
	if eval.Cut.File == nil {
		return false
	}
	values, _ := ast.DefinedNames(previous)
	before := ast.Expressions(previous)
	if len(values) != 1 || len(before) != 1 || !isFunction(before[0]) || b.value(values[0].Text, eval) == nil {
		return false
	}
	_, result := uncurry(b.value(values[0].Text, eval).Scheme.Type)
	return types.Is(result, types.Unit.Def) && !mentions(eval.Expr, values[0].Text)
}

func mentions(e ast.Expr, name string) bool {
	if use, ok := e.(*ast.Var); ok {
		return use.Name == name
	}
	return slices.ContainsFunc(ast.Children(e), func(child ast.Expr) bool { return mentions(child, name) })
}

// lastPart returns the part of e that a following `; e2` would have joined.
func lastPart(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.Lambda:
		return lastPart(e.Body)
	case *ast.Let:
		return lastPart(e.Body)
	case *ast.Match:
		return lastPart(e.Cases[len(e.Cases)-1].Body)
	case *ast.Function:
		return lastPart(e.Cases[len(e.Cases)-1].Body)
	}
	return e
}
