package lower

import (
	"iter"
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file decides the order of evaluation. MIL evaluates operands from left to
// right, as Poly does. OCaml's toplevel mostly goes from right to left, so in that
// dialect the effects of operands become statements in that order: `(f (), g ())`
// binds the result of g first.
//
// Operands without effects stay where they are. Their order could show only if two
// of them loop or stop the run.

// lowered is an expression that has been lowered already, so its effects are among
// the statements. It can stand in the typed tree in place of the original.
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

// values lowers the operands of a form, in the order of the dialect at its span.
// It returns them in the order in which they are written.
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

// argumentsFirst lowers a call as OCaml evaluates it: the arguments from right to
// left, then the function, and only then the applications. It replaces each
// argument in apps by its value, and returns what replaces the head.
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
	} else if arity = max(1, len(v.Binding.Scheme.Closed)); isPipe(v.Binding) || isAndOperator(v, apps[0].Arg) {
		slices.Reverse(operands[max(0, len(operands)-2):])
	}
	if len(operands) < 2 {
		return head
	}
	list := l.operands()
	for _, operand := range operands {
		list.addValue(*operand)
	}
	// With more arguments than parameters, the function's body runs between two
	// applications. Even a pure argument must be evaluated before that.
	if len(apps) > arity {
		list.bindAll()
	}
	for i, value := range list.done() {
		*operands[i] = &lowered{*(*operands[i]).Info(), value}
	}
	return head
}

// isPipe recognises the library's |>. OCaml reads `x |> f` as `f x`, so it
// evaluates x before f.
func isPipe(b *typed.Binding) bool { return b.Name == "|>" && b.InLibrary() }

// isAndOperator recognises the and* of `let* x = a and* y = b`, which stands after its
// first operand. OCaml evaluates a before b there, though not in `( and* ) a b`.
func isAndOperator(op *typed.Var, first typed.Expr) bool {
	return token.IsBindingOperator(op.Binding.Name) && first.Info().Start < op.Start
}

// readsAsMatch reports whether OCaml compiles `let p = e in …` as a match, which
// it does if p has a constructor. That matters when e is a tuple, because a match
// evaluates the parts of its subject from left to right.
func readsAsMatch(p *typed.Pattern) bool {
	switch {
	case p.Form == typed.ConForm && p.Con.Fields == nil, p.Form == typed.LitForm && p.Value.Kind == ast.BoolLit:
		return true
	case p.Form == typed.AnyForm:
		return p.Source() == "()"
	}
	return slices.ContainsFunc(p.Parts, readsAsMatch)
}

// allocates reports whether e plainly ends by building a tuple, a closure or
// another block of known size. OCaml evaluates such members of a let rec after all
// the others. Blocks lists the variables inside e that are known to hold one.
func allocates(e typed.Expr, blocks map[*typed.Binding]bool) bool {
	switch e := e.(type) {
	case *typed.Let:
		for _, def := range e.Group.Defs {
			if b := def.Pattern.Variable(); b != nil {
				blocks[b] = allocates(def.Value, blocks)
			}
		}
		return allocates(e.Body, blocks)
	case *typed.Seq:
		return allocates(e.Then, blocks)
	case *typed.Var:
		return blocks[e.Binding]
	case *typed.App:
		v, ok := e.Fun.(*typed.Var)
		return ok && (v.Binding.Primitive == "new_ref" || isLazy(v.Binding)) || typed.IsConstruction(e) && !isConstant(e)
	case *typed.Lambda, *typed.Tuple, *typed.List, *typed.Record, *typed.Array:
		return !isConstant(e)
	}
	return false
}

// isLazy recognises the library's function that `lazy e` calls.
func isLazy(b *typed.Binding) bool { return b.InLibrary() && b.Name == "_delay" }

// isConstant reports whether e is immutable data made of literals, as [1; 2] is. OCaml
// builds that when it compiles the program, so evaluating it allocates nothing.
func isConstant(e typed.Expr) bool {
	all := func(parts ...typed.Expr) bool {
		return !slices.ContainsFunc(parts, func(part typed.Expr) bool { return !isConstant(part) })
	}
	switch e := e.(type) {
	case *typed.Lit:
		return true
	case *typed.Var:
		return e.Binding.Con != nil && e.Binding.Con.Def != types.Exn.Def
	case *typed.App:
		return all(e.Fun, e.Arg)
	case *typed.Tuple:
		return all(e.Elems...)
	case *typed.List:
		return all(e.Elems...)
	case *typed.Record:
		return e.Base == nil && !e.Mutable && all(e.Values...)
	}
	return false
}
