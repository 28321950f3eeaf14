package lower

import (
	"iter"
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is the order of evaluation. MIL goes from left to right, as Poly
// does. OCaml's toplevel mostly goes from right to left, so there the effects of
// operands become statements in that order. Operands without effects stay where
// they are: their order shows only in which of two endless ones never ends.

// lowered is an expression whose effects are already among the statements.
type lowered struct {
	typed.Node
	expr ir.Expr
}

// evaluated yields expressions in their order of evaluation.
func evaluated(exprs []typed.Expr, backwards bool) iter.Seq2[int, typed.Expr] {
	if backwards {
		return slices.Backward(exprs)
	}
	return slices.All(exprs)
}

// values lowers the operands of a form at some place.
func (l *lowering) values(at source.Span, exprs ...typed.Expr) []ir.Expr {
	list := l.operands()
	for _, e := range evaluated(exprs, at.Dialect().RightToLeft) {
		list.addValue(e)
	}
	values := list.done()
	if at.Dialect().RightToLeft {
		slices.Reverse(values)
	}
	return values
}

// argumentsFirst evaluates the arguments of a call from right to left, and then
// the function, before it takes any of them. It replaces each by its value.
func (l *lowering) argumentsFirst(head typed.Expr, apps []*typed.App) typed.Expr {
	var operands []*typed.Expr
	for i, app := range slices.Backward(apps) {
		apps[i] = new(*app)
		if types.Delayed(app.Arrow.Mode) == nil {
			operands = append(operands, &apps[i].Arg)
		}
	}
	arity := 1
	if v, ok := head.(*typed.Var); !ok || v.Binding.Delayed != nil {
		operands = append(operands, &head)
	} else if arity = max(1, len(v.Binding.Scheme.Closed)); isPipe(v.Binding) {
		slices.Reverse(operands[max(0, len(operands)-2):])
	}
	if len(operands) < 2 {
		return head
	}
	list := l.operands()
	for _, operand := range operands {
		list.addValue(*operand)
	}
	if len(apps) > arity {
		list.nameAll()
	}
	for i, value := range list.done() {
		*operands[i] = &lowered{*(*operands[i]).Info(), value}
	}
	return head
}

// isPipe recognises |>, since OCaml reads `x |> f` as `f x`.
func isPipe(b *typed.Binding) bool { return b.Name == "|>" && b.InLibrary() }

// readsAsMatch reports whether OCaml reads `let p = e in …` as a match, which it
// does if p has a constructor. A match takes a tuple from left to right.
func readsAsMatch(p *typed.Pattern) bool {
	switch {
	case p.Form == typed.ConForm && p.Con.Fields == nil, p.Form == typed.LitForm && p.Value.Kind == ast.BoolLit:
		return true
	case p.Form == typed.AnyForm:
		return p.Source() == "()"
	}
	return slices.ContainsFunc(p.Parts, readsAsMatch)
}

// allocates reports whether e plainly ends by building a block. OCaml evaluates
// such members of a let rec after all the others.
func allocates(e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.Let:
		return allocates(e.Body)
	case *typed.Seq:
		return allocates(e.Then)
	case *typed.App:
		if app, ok := e.Fun.(*typed.App); ok {
			return allocates(app)
		}
		v, ok := e.Fun.(*typed.Var)
		return ok && (v.Binding.Con != nil || v.Binding.Primitive == "new_ref")
	case *typed.Lambda, *typed.Tuple, *typed.List, *typed.Record, *typed.Array:
		return true
	}
	return false
}
