package infer

import (
	"slices"

	"poly/infer/internal/rule"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the rules that add an effect to the row, or take one out.

// within infers e in another row.
func (in *inferencer) within(row types.Type, e ast.Expr) typed.Expr {
	outer := in.row
	in.row = row
	result := in.expr(e)
	in.row = outer
	return result
}

// assertion is T-Assert. `assert false` never returns, so it has any type.
//
//	Γ ⊢ e : τ    τ ~ Bool    Error ∈ ρ
//	──────────────────────────────────
//	       Γ ⊢ assert e : Unit
func (in *inferencer) assertion(e *ast.Assert) typed.Expr {
	cond := in.expect(e.Cond, types.Bool, rule.Assert)
	in.perform(types.Error, rule.Assert, e)
	if lit, ok := e.Cond.(*ast.Lit); ok && lit.Kind == ast.BoolLit && !lit.Bool {
		return &typed.AssertFalse{Node: node(e, in.Fresh())}
	}
	return &typed.If{Node: node(e, types.Unit), Cond: cond, Then: unit(e), Else: &typed.AssertFalse{Node: node(e, types.Unit)}}
}

// try is T-Try. Error stays in ρ unless the cases catch everything.
//
//	Γ ⊢ e : τ ! <Error | ρ>    pᵢ : Exn ⊣ Δᵢ    Γ, Δᵢ ⊢ eᵢ : τ
//	──────────────────────────────────────────────────────────
//	         Γ ⊢ try e with p₁ -> e₁ | … | pₙ -> eₙ : τ
func (in *inferencer) try(e *ast.Try) typed.Expr {
	body := in.within(&types.Row{Label: types.Error, Rest: in.row}, e.Body)
	cases, t := in.cases(e, e.Cases, types.Exn, typeOf(body), rule.Try)
	return &typed.Try{Node: node(e, t), Body: body, Cases: cases}
}

// amb is T-Amb.
//
//	Γ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁    NonDet ∈ ρ
//	────────────────────────────────────
//	     Γ ⊢ amb [e₁, …, eₙ] : τ₁
func (in *inferencer) amb(e *ast.App, list *ast.List) typed.Expr {
	branches, t := in.alike(list.Elems, rule.Amb)
	in.perform(types.NonDet, rule.Amb, e)
	return &typed.Amb{Node: node(e, t), Branches: branches}
}

// handle is T-Handle. Without a return clause, R is τ.
//
//	Γ ⊢ e : τ ! <op₁, …, opₙ | ρ>    Γ, x : τ ⊢ e₀ : R    each clause : R
//	─────────────────────────────────────────────────────────────────────
//	      Γ ⊢ handle e with { return x -> e₀ | op₁ x k -> e₁ | … } : R
func (in *inferencer) handle(e *ast.Handle) typed.Expr {
	var ops []*types.Label
	var signatures []types.Scheme
	for _, c := range e.Clauses {
		b := in.find(typed.OpSpace, c.Op).Binding
		op := b.Op
		if slices.Contains(ops, op) {
			panic(refuse(c.Op.Span, "this handler has two clauses for `%s`", op.Name))
		}
		ops, signatures = append(ops, op), append(signatures, b.Scheme)
	}
	h := &typed.Handle{Row: types.Extend(ops, in.row)}
	h.Body = in.within(h.Row, e.Body)
	h.Node = node(e, typeOf(h.Body))
	if e.Return != nil {
		p := in.pattern(e.Return.Pattern, func() types.Type { return in.known(typeOf(h.Body)) })
		in.equate(p.Type, typeOf(h.Body), rule.Handle, e.Return.Pattern)
		h.Return = &typed.Clause{}
		h.Return.Arg, h.Return.Body = in.destructure(p, e.Return.Pattern, in.under(p.Variables(nil), e.Return.Body))
		h.Type = typeOf(h.Return.Body)
	}
	for i, c := range e.Clauses {
		h.Clauses = append(h.Clauses, in.clause(c, ops[i], signatures[i], h.Type))
	}
	return h
}

// clause types one clause of a handler whose result is R. It must work for
// every instance of the operation, so the operation's variables become new
// types s, one level deeper than any variable that outlives the clause.
//
//	op : forall α. A => B    Γ, x : A[s/α], k : B[s/α] -> <ρ> R ⊢ e : R
//	───────────────────────────────────────────────────────────────────
//	                        Γ ⊢ op x k -> e : R
func (in *inferencer) clause(c *ast.Clause, op *types.Label, signature types.Scheme, result types.Type) *typed.Clause {
	in.level++
	clause := &typed.Clause{Op: op}
	var rigid []types.Type
	for i := range op.Vars {
		def := &types.Def{Name: "'" + types.Letters(i), Level: in.level}
		clause.Vars, rigid = append(clause.Vars, def), append(rigid, def.Of())
	}
	performed := in.substitute(signature.Vars, rigid, signature.Type).(*types.Arrow)
	resume := &types.Arrow{Param: performed.Result, Result: result, Row: in.row, Mode: types.ByValue}
	x, k := in.pattern(c.Arg, func() types.Type { return performed.Param }), in.pattern(c.Resume, nil)
	in.equate(x.Type, performed.Param, rule.Handle, c.Arg)
	in.equate(k.Type, resume, rule.Handle, c.Resume)
	clause.Body = in.under(k.Variables(x.Variables(nil)), c.Body)
	in.equate(typeOf(clause.Body), result, rule.Handle, c.Body)
	clause.Resume, clause.Body = in.destructure(k, c.Resume, clause.Body)
	clause.Arg, clause.Body = in.destructure(x, c.Arg, clause.Body)
	in.level--
	return clause
}
