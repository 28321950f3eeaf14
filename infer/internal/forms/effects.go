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

// This file has the rules that add an effect to the row, or take one out.

// inferWithin infers e in another row.
func (f *Forms) inferWithin(row types.Type, e ast.Expr) (result typed.Expr) {
	f.in.Within(row, func() { result = f.in.Infer(e) })
	return result
}

// totalDivisions gives, for each primitive that divides, its twin that cannot fail.
var totalDivisions = map[string]string{"divide": "quot_int", "modulo": "rem_int"}

// noteDivision notes the operator of `n / 2`. That cannot divide by zero, so it need
// not have the effect Error.
func (f *Forms) noteDivision(e *ast.Binary) {
	if divisor, ok := e.Right.(*ast.Lit); ok && divisor.Kind == ast.IntLit && divisor.Int.Sign() != 0 && !f.in.TypesOnly {
		f.division = e.Op
	}
}

// totalDivision infers such an operator. It returns nil if that is no division.
func (f *Forms) totalDivision(op *ast.Var) typed.Expr {
	m := f.names.Peek(typed.ValueSpace, env.NameOf(op))
	if m == nil || totalDivisions[m.Binding.Primitive] == "" || f.names.Primitive(totalDivisions[m.Binding.Primitive]) == nil {
		return f.elab.Constructor(op)
	}
	f.names.Used(typed.ValueSpace, env.NameOf(op), m)
	return f.in.Instance(f.names.Primitive(totalDivisions[m.Binding.Primitive]), op)
}

// assertion is T-Assert. `assert false` never returns, so it has any type.
//
//	Γ ⊢ e : τ    τ ~ Bool    Error ∈ ρ
//	──────────────────────────────────
//	       Γ ⊢ assert e : Unit
func (f *Forms) assertion(e *ast.Assert) typed.Expr {
	f.in.Applying(rule.Assert)
	cond := f.in.Expect(e.Cond, types.Bool, rule.Assert)
	f.in.Perform(types.Error, rule.Assert, e)
	if lit, ok := e.Cond.(*ast.Lit); ok && lit.Kind == ast.BoolLit && !lit.Bool {
		return &typed.AssertFalse{Node: hm.Node(e, f.in.Fresh())}
	}
	return &typed.If{Node: hm.Node(e, types.Unit), Cond: cond, Then: typed.NewUnit(e.Span), Else: &typed.AssertFalse{Node: hm.Node(e, types.Unit)}}
}

// try is T-Try. Error stays in ρ unless the cases catch everything.
//
//	Γ ⊢ e : τ ! <Error | ρ>    pᵢ : Exn ⊣ Δᵢ    Γ, Δᵢ ⊢ eᵢ : τ
//	──────────────────────────────────────────────────────────
//	         Γ ⊢ try e with p₁ -> e₁ | … | pₙ -> eₙ : τ
func (f *Forms) try(e *ast.Try) typed.Expr {
	f.in.Applying(rule.Try)
	body := f.inferWithin(&types.Row{Label: types.Error, Rest: f.in.Row()}, e.Body)
	cases, t := f.cases(e, e.Cases, types.Exn, f.in.Respellable(hm.TypeOf(body)), rule.Try)
	return &typed.Try{Node: hm.Node(e, t), Body: body, Cases: cases}
}

// amb is T-Amb. It returns nil unless e is `amb [a, b]`, with the library's amb.
//
//	Γ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁    NonDet ∈ ρ
//	────────────────────────────────────
//	     Γ ⊢ amb [e₁, …, eₙ] : τ₁
func (f *Forms) amb(e *ast.App) typed.Expr {
	list, isList := e.Arg.(*ast.List)
	fun, isName := e.Fun.(*ast.Var)
	if !isList || !isName || fun.Name != "amb" {
		return nil
	}
	if m := f.names.Peek(typed.ValueSpace, env.NameOf(fun)); m == nil || m.Binding.Primitive == "" {
		return nil
	}
	f.in.Applying(rule.Amb)
	branches, t := f.in.Elements(list.Elems, rule.Amb)
	f.in.Perform(types.NonDet, rule.Amb, e)
	return &typed.Amb{Node: hm.Node(e, t), Branches: branches}
}

// handle is T-Handle. Without a return clause, R is τ. An operation of a local module
// stays in ρ, since the handler lets through those of the module's other evaluations.
//
//	Γ ⊢ e : τ ! <op₁, …, opₙ | ρ>    Γ, x : τ ⊢ e₀ : R    each clause : R
//	─────────────────────────────────────────────────────────────────────
//	      Γ ⊢ handle e with { return x -> e₀ | op₁ x k -> e₁ | … } : R
func (f *Forms) handle(e *ast.Handle) typed.Expr {
	f.in.Applying(rule.Handle)
	var ops []*types.Label
	var signatures []types.Scheme
	for _, c := range e.Clauses {
		b := f.names.Resolve(typed.OpSpace, c.Op).Binding
		op := b.Op
		if slices.Contains(ops, op) {
			panic(hm.Errorf(c.Op.Span, "this handler has two clauses for `%s`", op.Name))
		}
		if op.Local {
			f.in.Require(op)
		}
		ops, signatures = append(ops, op), append(signatures, b.Scheme)
	}
	h := &typed.Handle{Row: types.Extend(ops, f.in.Row())}
	h.Body = f.inferWithin(h.Row, e.Body)
	h.Node = hm.Node(e, hm.TypeOf(h.Body))
	if e.Return != nil {
		p := f.pattern(e.Return.Pattern)
		f.in.Equate(p.Type, hm.TypeOf(h.Body), rule.Handle, e.Return.Pattern)
		h.Return = &typed.Clause{}
		h.Return.Arg, h.Return.Body = f.destructure(p, e.Return.Pattern, f.in.Under(p.Variables(nil), e.Return.Body))
		h.Type = hm.TypeOf(h.Return.Body)
	}
	for i, c := range e.Clauses {
		f.in.Deeper(func() { h.Clauses = append(h.Clauses, f.clause(c, ops[i], signatures[i], h.Type)) })
	}
	return h
}

// clause types one clause of a handler whose result is R. It must work for
// every instance of the operation, so each of the operation's variables becomes
// a new type s. The clause is inferred one level deeper, so s cannot escape from it.
//
//	op : forall α. A => B    Γ, x : A[s/α], k : B[s/α] -> <ρ> R ⊢ e : R
//	───────────────────────────────────────────────────────────────────
//	                        Γ ⊢ op x k -> e : R
func (f *Forms) clause(c *ast.Clause, op *types.Label, signature types.Scheme, result types.Type) *typed.Clause {
	clause := &typed.Clause{Op: op}
	var rigid []types.Type
	for i := range op.Vars {
		def := &types.Def{Name: "'" + types.Letters(i), Level: f.in.Level()}
		clause.Vars, rigid = append(clause.Vars, def), append(rigid, def.Of())
	}
	performed := f.in.Substitute(signature.Vars, rigid, signature.Type).(*types.Arrow)
	resume := &types.Arrow{Param: performed.Result, Result: result, Row: f.in.Row(), Mode: types.ByValue}
	x, k := f.pattern(c.Arg), f.pattern(c.Resume)
	f.in.Equate(x.Type, performed.Param, rule.Handle, c.Arg)
	f.in.Equate(k.Type, resume, rule.Handle, c.Resume)
	clause.Body = f.in.Under(k.Variables(x.Variables(nil)), c.Body)
	f.in.Equate(hm.TypeOf(clause.Body), result, rule.Handle, c.Body)
	clause.Resume, clause.Body = f.destructure(k, c.Resume, clause.Body)
	clause.Arg, clause.Body = f.destructure(x, c.Arg, clause.Body)
	return clause
}
