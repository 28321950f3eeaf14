package infer

import (
	"slices"

	"poly/infer/internal/observe"
	"poly/infer/internal/rule"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the rules for arrays, assignments, loops and lazy values. All
// that is mutable lives in the one store, so its effect is State, and a type
// variable that reaches it is imperative.

// markImperative marks the variables of t, and reports whether any was unmarked.
func (in *inferencer) markImperative(t types.Type) (changed bool) {
	types.Walk(t, func(part types.Type) {
		in.Step(1)
		if v, ok := part.(*types.Var); ok && !v.Imperative {
			v.Imperative, changed = true, true
		}
	})
	return changed
}

// array is T-Array. An empty array has no cell, so it is a value.
//
//	Γ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁    State ∈ ρ
//	───────────────────────────────────
//	  Γ ⊢ [|e₁, …, eₙ|] : Array τ₁
func (in *inferencer) array(e *ast.Array) typed.Expr {
	elems, t := in.alike(e.Elems, rule.Array)
	if len(elems) > 0 {
		in.markImperative(t)
		in.perform(types.State, rule.Array, e)
	}
	return &typed.Array{Node: node(e, types.Array.Of(t)), Elems: elems}
}

// assignment is T-Set. Setting an element is a call of Array.set or Bytes.set.
//
//	R has the mutable field x : T    Γ ⊢ e₁ : R    Γ ⊢ e₂ : T    State ∈ ρ
//	──────────────────────────────────────────────────────────────────────
//	                      Γ ⊢ e₁.x <- e₂ : Unit
func (in *inferencer) assignment(e *ast.Assign) typed.Expr {
	if index, ok := e.Target.(*ast.Binary); ok {
		return in.elementAssignment(e, index)
	}
	target := in.assignedField(e)
	if target == nil {
		panic(observe.Refusal{Diagnostic: in.blame.NotAssignable(e)})
	}
	record, con, index, t := in.selection(target)
	if !con.IsMutable(index) {
		panic(observe.Refusal{Diagnostic: in.blame.NotMutable(e, target, con, index)})
	}
	refusePrivate(con, e)
	value := in.expect(e.Value, t, rule.Set)
	in.perform(types.State, rule.Set, e)
	return &typed.SetField{Node: node(e, types.Unit), Record: record, Index: index, Value: value}
}

func (in *inferencer) elementAssignment(e *ast.Assign, index *ast.Binary) typed.Expr {
	setter := "Bytes.set"
	if index.Op.Name == "Array.get" {
		setter = "Array.set"
	}
	fun := in.variable(&ast.Var{Span: index.Op.Span, Name: setter})
	for _, written := range []ast.Expr{index.Left, index.Right, e.Value} {
		arg, mode := in.argument(written, typeOf(fun))
		fun = in.pass(&ast.App{Span: e.Span, Fun: index.Op, Arg: written}, fun, arg, mode, slot{})
	}
	return fun
}

// assignedField returns the field before a <-, or nil if that is not one.
func (in *inferencer) assignedField(e *ast.Assign) *ast.Field {
	switch target := e.Target.(type) {
	case *ast.Field:
		return target
	case *ast.Var:
		return in.asField(target)
	}
	return nil
}

// isComparison reports whether p.x<-1 means p.x < -1, as it does if there is
// such a field and it is not mutable.
func (in *inferencer) isComparison(e *ast.Assign) bool {
	if _, isIndex := e.Target.(*ast.Binary); e.Comparison == nil || isIndex {
		return false
	}
	target := in.assignedField(e)
	if target == nil {
		return true
	}
	own := slices.DeleteFunc(in.meanings(typed.FieldSpace, target.Name), func(m *typed.Member) bool { return m.Record == types.Contents })
	return len(own) > 0 && !slices.ContainsFunc(own, func(m *typed.Member) bool { return m.Record.IsMutable(slices.Index(m.Record.Fields, m.Name)) })
}

// forLoop is T-For. As after a `;`, the result of the body is dropped.
//
//	Γ ⊢ e₁ : Int    Γ ⊢ e₂ : Int    Γ, i : Int ⊢ e : τ
//	──────────────────────────────────────────────────
//	      Γ ⊢ for i = e₁ to e₂ do e done : Unit
func (in *inferencer) forLoop(e *ast.For) typed.Expr {
	loop := &typed.For{Node: node(e, types.Unit), From: in.expect(e.From, types.Int, rule.For), To: in.expect(e.To, types.Int, rule.For), Down: e.Down}
	loop.Index = unnamed(node(e.Index, in.observer.Origin(types.Int, e.Index))).Binding
	var bound []*typed.Binding
	if v, named := e.Index.(*ast.VarPat); named {
		loop.Index.Name, bound = v.Name, []*typed.Binding{loop.Index}
		in.observer.Bound(loop.Index)
	}
	loop.Body = in.under(bound, e.Body)
	return loop
}

// whileLoop is T-While.
//
//	  Γ ⊢ e₁ : Bool    Γ ⊢ e₂ : τ
//	───────────────────────────────
//	Γ ⊢ while e₁ do e₂ done : Unit
func (in *inferencer) whileLoop(e *ast.While) typed.Expr {
	return &typed.While{Node: node(e, types.Unit), Cond: in.expect(e.Cond, types.Bool, rule.While), Body: in.expr(e.Body)}
}

// isLazy reports whether e is `lazy x`, and no variable has that name.
func (in *inferencer) isLazy(e *ast.App) bool {
	fun, ok := e.Fun.(*ast.Var)
	return ok && fun.Name == "lazy" && in.lookup(fun) == nil
}

// lazy is T-Lazy. The type keeps the row of e, unseen, for whoever forces it.
// If e is a value there is nothing to put off, so `lazy e` is a value too.
//
//	Γ ⊢ e : τ ! ρ′    State ∈ ρ
//	───────────────────────────
//	   Γ ⊢ lazy e : Lazy τ
func (in *inferencer) lazy(e *ast.App) (result typed.Expr) {
	thunk := in.abstraction(e, "", types.Unit, func(*typed.Var) typed.Expr { return in.expr(e.Arg) })
	use, isName := thunk.Body.(*typed.Var)
	in.quietly(func() {
		if isValue(thunk.Body) && !(isName && in.recursions[use.Binding] != nil) {
			result = in.applyTo(e, in.fromLibrary("Ready_", e.Span), thunk.Body)
		} else {
			result = in.applyTo(e, in.fromLibrary("Lazy._delay", e.Span), thunk)
		}
	})
	return result
}
