package blame

import (
	"slices"

	"poly/infer/internal/observe"
	"poly/internal/text/diag"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// This file notices a `;` that ended a definition but was meant to sequence.

const bracketHint = "for a sequence, put brackets around the `;`: `(%s; %s)`"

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
	if b.passes(previous, p) && p.unbound == 0 {
		d.Hints = nil
		d.Also(eval.Cut, "this `;` ended the item before").Hint(bracketHint, quote(last), quote(eval))
	}
}

// Warnings returns those for an item that is well typed, beyond its matches'.
func (b *Blamer) Warnings(item, previous ast.Item, _ typed.Item) []*diag.Diagnostic {
	eval, ok := item.(*ast.Eval)
	if !ok || !b.CutsStatement(eval, previous) {
		return nil
	}
	values, _ := observe.DefinedNames(previous)
	warning := diag.Warnf(eval.Cut, "this `;` ends the definition of `%s`, so what follows is not part of it", values[0].Text)
	return []*diag.Diagnostic{warning.Hint(bracketHint, quote(lastPart(ast.Expressions(previous)[0])), quote(eval))}
}

// CutsStatement covers the cut that causes no error: a function that ends in a
// statement, and then an expression that does not call it. The function must
// be in scope.
func (b *Blamer) CutsStatement(eval *ast.Eval, previous ast.Item) bool {
	if eval.Cut.File == nil {
		return false
	}
	values, _ := observe.DefinedNames(previous)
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
