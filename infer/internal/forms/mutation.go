package forms

import (
	"slices"

	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the rules for arrays, assignments and loops. All that
// is mutable lives in the one store, so its effect is State, and a type
// variable that reaches it is imperative.

// array is T-Array. An empty array has no cell, so it is a value.
//
//	Γ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁    State ∈ ρ
//	───────────────────────────────────
//	  Γ ⊢ [|e₁, …, eₙ|] : Array τ₁
func (f *Forms) array(e *ast.Array) typed.Expr {
	f.in.Applying(rule.Array)
	elems, t := f.in.Elements(e.Elems, rule.Array)
	if len(elems) > 0 {
		f.in.MarkImperative(t)
		f.in.Perform(types.State, rule.Array, e)
	}
	return &typed.Array{Node: hm.Node(e, types.Array.Of(t)), Elems: elems}
}

// assignment is T-Set.
//
//	R has the mutable field x : T    Γ ⊢ e₁ : R    Γ ⊢ e₂ : T    State ∈ ρ
//	──────────────────────────────────────────────────────────────────────
//	                      Γ ⊢ e₁.x <- e₂ : Unit
func (f *Forms) assignment(e *ast.Assign) typed.Expr {
	if f.isComparison(e) {
		return f.in.Infer(e.Comparison)
	}
	f.in.Applying(rule.Set)
	if index, ok := e.Target.(*ast.Binary); ok {
		return f.elementAssignment(e, index)
	}
	target := f.assignedField(e)
	if target == nil {
		panic(hm.Error{Diagnostic: f.names.Blame.NotAssignable(e)})
	}
	set := &typed.SetField{Node: hm.Node(e, types.Unit), Record: f.in.Infer(target.Record)}
	t := f.selection(target, set.Record, func(con *types.Constructor, index int) {
		if !con.IsMutable(index) {
			panic(hm.Error{Diagnostic: f.names.Blame.NotMutable(e, target, con, index)})
		}
		env.RefusePrivate(con, e)
		set.Index = index
	})
	set.Value = f.in.Expect(e.Value, t, rule.Set)
	f.in.Perform(types.State, rule.Set, e)
	return set
}

// elementAssignment infers `a.(i) <- e` as `Array.set a i e`, and `s.[i] <- e` as
// `Bytes.set s i e`.
func (f *Forms) elementAssignment(e *ast.Assign, index *ast.Binary) typed.Expr {
	setter := "Bytes.set"
	if index.Op.Name == "Array.get" {
		setter = "Array.set"
	}
	call := f.in.Variable(&ast.Var{Span: index.Op.Span, Name: setter})
	for _, arg := range []ast.Expr{index.Left, index.Right, e.Value} {
		call = f.in.Call(call, &ast.App{Span: e.Span, Fun: index.Op, Arg: arg})
	}
	return call
}

// assignedField returns the field before a <-, or nil if that is not one.
func (f *Forms) assignedField(e *ast.Assign) *ast.Field {
	switch target := e.Target.(type) {
	case *ast.Field:
		return target
	case *ast.Var:
		return f.names.AsField(target)
	}
	return nil
}

// isComparison reports whether p.x<-1 means p.x < -1, as it does if there is
// such a field and it is not mutable.
func (f *Forms) isComparison(e *ast.Assign) bool {
	if _, isIndex := e.Target.(*ast.Binary); e.Comparison == nil || isIndex {
		return false
	}
	target := f.assignedField(e)
	if target == nil {
		return true
	}
	own := slices.DeleteFunc(f.names.Meanings(typed.FieldSpace, target.Name), func(m *typed.Member) bool { return m.Record == types.Contents })
	return len(own) > 0 && !slices.ContainsFunc(own, func(m *typed.Member) bool { return m.Record.IsMutable(slices.Index(m.Record.Fields, m.Name)) })
}

// forLoop is T-For. As after a `;`, the result of the body is dropped.
//
//	Γ ⊢ e₁ : Int    Γ ⊢ e₂ : Int    Γ, i : Int ⊢ e : τ
//	──────────────────────────────────────────────────
//	      Γ ⊢ for i = e₁ to e₂ do e done : Unit
func (f *Forms) forLoop(e *ast.For) typed.Expr {
	f.in.Applying(rule.For)
	loop := &typed.For{Node: hm.Node(e, types.Unit), From: f.in.Expect(e.From, types.Int, rule.For), To: f.in.Expect(e.To, types.Int, rule.For), Down: e.Down}
	loop.Index = typed.NewTemporary(hm.Node(e.Index, f.in.Observer.Origin(types.Int, e.Index))).Binding
	var bound []*typed.Binding
	if v, named := e.Index.(*ast.VarPat); named {
		loop.Index.Name, bound = v.Name, []*typed.Binding{loop.Index}
		f.in.Observer.Bound(loop.Index)
	}
	loop.Body = f.in.Under(bound, e.Body)
	return loop
}

// whileLoop is T-While.
//
//	  Γ ⊢ e₁ : Bool    Γ ⊢ e₂ : τ
//	───────────────────────────────
//	Γ ⊢ while e₁ do e₂ done : Unit
func (f *Forms) whileLoop(e *ast.While) typed.Expr {
	f.in.Applying(rule.While)
	return &typed.While{Node: hm.Node(e, types.Unit), Cond: f.in.Expect(e.Cond, types.Bool, rule.While), Body: f.in.Infer(e.Body)}
}
