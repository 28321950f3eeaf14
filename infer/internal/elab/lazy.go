package elab

import (
	"poly/infer/internal/env"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// Lazy is T-Lazy. It returns nil unless e is `lazy x`, and no variable has that name.
//
// The library's type of lazy values has a hidden row, which keeps the effects of x
// for whoever forces it. If x is a value there is nothing to put off, so `lazy x` is
// then a value too.
//
//	     Γ ⊢ e : τ
//	───────────────────
//	Γ ⊢ lazy e : Lazy τ
func (el *Elaborator) Lazy(e *ast.App) (result typed.Expr) {
	if fun, ok := e.Fun.(*ast.Var); !ok || fun.Name != "lazy" || el.names.Has(typed.ValueSpace, env.NameOf(fun)) {
		return nil
	}
	el.in.Applying(rule.Lazy)
	thunk := el.lambda(e, types.Unit, func(*typed.Var) typed.Expr { return el.in.Infer(e.Arg) })
	use, isName := thunk.Body.(*typed.Var)
	el.in.Unobserved(func() {
		if typed.IsValue(thunk.Body) && !(isName && el.in.IsRecursive(use.Binding)) {
			result = el.apply(e, el.Library("Ready_", e.Span), thunk.Body)
		} else {
			result = el.apply(e, el.Library("Lazy._delay", e.Span), thunk)
		}
	})
	return result
}
