package infer

import (
	"poly/infer/internal/rule"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the rules of the core language, one function each. A rule
// infers its premises, generates constraints, and returns a typed node. In
// the comments, ρ is the row of effects of the code around the expression.

// expr infers an expression.
func (in *inferencer) expr(e ast.Expr) typed.Expr { return in.exprAt(place{expr: e}) }

// Apply applies the one rule that fits an expression.
func (in *inferencer) Apply(e ast.Expr) typed.Expr {
	switch e := e.(type) {
	case *ast.Lit:
		if in.isFormat(e) {
			return in.format(e)
		}
		return &typed.Lit{Node: node(e, literalType(e.Kind)), Value: e.Constant}
	case *ast.Var:
		return in.variable(e)
	case *ast.Lambda:
		return in.lambda(e)
	case *ast.App:
		return in.application(e)
	case *ast.Binary:
		return in.binary(e)
	case *ast.Let:
		return in.let(e)
	case *ast.If:
		return in.conditional(e)
	case *ast.Seq:
		return in.sequence(e)
	case *ast.Annot:
		return in.annotation(e)
	case *ast.Tuple:
		return in.tuple(e)
	case *ast.List:
		return in.list(e)
	case *ast.Record:
		return in.record(e)
	case *ast.Field:
		return in.field(e)
	case *ast.Match:
		return in.match(e)
	case *ast.Function:
		return in.function(e)
	case *ast.Assert:
		return in.assertion(e)
	case *ast.Try:
		return in.try(e)
	case *ast.Handle:
		return in.handle(e)
	case *ast.Array:
		return in.array(e)
	case *ast.Assign:
		if in.isComparison(e) {
			return in.expr(e.Comparison)
		}
		return in.assignment(e)
	case *ast.For:
		return in.forLoop(e)
	case *ast.While:
		return in.whileLoop(e)
	case *ast.LetItem:
		return in.letItem(e)
	case *ast.LocalTypes:
		return in.localTypes(e)
	case *ast.Coerce:
		return in.coercion(e)
	}
	return in.hole(e.(*ast.Hole))
}

func node(n ast.Node, t types.Type) typed.Node { return typed.Node{Span: n.Where(), Type: t} }

func typeOf(e typed.Expr) types.Type { return e.Info().Type }

// expect infers e and constrains it to have the type want.
func (in *inferencer) expect(e ast.Expr, want types.Type, by rule.Name) typed.Expr {
	result := in.erased(in.exprAs(e, want), func() types.Type { return want })
	in.equate(typeOf(result), want, by, e)
	return result
}

func literalType(kind ast.LitKind) types.Type {
	return [...]types.Type{
		ast.UnitLit: types.Unit, ast.BoolLit: types.Bool, ast.IntLit: types.Int,
		ast.FloatLit: types.Float, ast.CharLit: types.Char, ast.StringLit: types.String,
	}[kind]
}

// variable is T-Var with T-Inst. A delayed parameter runs where it is used,
// so its effects happen here.
//
//	x : σ ∈ Γ    σ ⊑ τ
//	──────────────────
//	    Γ ⊢ x : τ
func (in *inferencer) variable(e *ast.Var) typed.Expr {
	if field := in.asField(e); field != nil {
		return in.field(field)
	}
	b := in.binding(e)
	if b == nil {
		return in.notInScope(e)
	}
	if b.Delayed != nil {
		in.equate(b.Delayed.Args[0], in.row, rule.Var, e)
	}
	return in.instance(b, e)
}

// lambda is T-Lam. The body has a row of its own, which the arrow records.
//
//	  Γ, x : τ₁ ⊢ e : τ₂ ! ρ′
//	───────────────────────────
//	Γ ⊢ \x -> e : τ₁ -> <ρ′> τ₂
func (in *inferencer) lambda(e *ast.Lambda) typed.Expr {
	in.directed = in.directed || e.Label != ""
	if e.Default != nil {
		return in.defaulted(e)
	}
	outer := in.row
	in.row = in.freshOf(types.RowKind)
	param, mode := in.parameter(e)
	body := in.under(param.Variables(nil), e.Body)
	arrow := &types.Arrow{Param: param.Type, Result: typeOf(body), Row: in.row, Mode: mode, Label: e.Label}
	x, body := in.destructure(param, e.Param, body)
	in.row = outer
	return &typed.Lambda{Node: node(e, arrow), Param: x, Body: body}
}

// application is T-App. The function's effects happen here.
//
//	Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂    τ₁ ~ τ₂ -> <ρ> α
//	──────────────────────────────────────────────
//	                Γ ⊢ e₁ e₂ : α
func (in *inferencer) application(e *ast.App) typed.Expr {
	if special := in.specialCall(e); special != nil {
		return special
	}
	fun := in.expr(e.Fun)
	arg, mode := in.argument(e.Arg, typeOf(fun))
	arrow := &types.Arrow{Param: typeOf(arg), Result: in.Fresh(), Row: in.row, Mode: mode}
	in.equate(typeOf(fun), arrow, rule.App, e)
	return call(e, fun, arg, arrow)
}

// binary is T-BinOp.
//
//	Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂    Γ ⊢ ⊕ : τ    τ₁ -> τ₂ -> α ~ τ
//	────────────────────────────────────────────────────────────
//	                     Γ ⊢ e₁ ⊕ e₂ : α
func (in *inferencer) binary(e *ast.Binary) typed.Expr {
	op := in.operator(e)
	left, leftMode := in.argument(e.Left, typeOf(op))
	right, rightMode := in.rightOperand(e.Right, typeOf(op), typeOf(left))
	second := &types.Arrow{Param: typeOf(right), Result: in.Fresh(), Row: in.row, Mode: rightMode}
	first := &types.Arrow{Param: typeOf(left), Result: second, Row: in.row, Mode: leftMode}
	in.equate(first, typeOf(op), rule.BinOp, e)
	return call(e, call(e, op, left, first), right, second)
}

// let is T-Let; group, in generalize.go, does the T-Gen.
//
//	Γ ⊢ e₁ : σ    Γ, x : σ ⊢ e₂ : τ
//	───────────────────────────────
//	  Γ ⊢ let x = e₁ in e₂ : τ
func (in *inferencer) let(e *ast.Let) typed.Expr {
	group := in.group(e.Group)
	body := in.under(group.Bindings(), e.Body)
	return &typed.Let{Node: node(e, typeOf(body)), Group: group, Body: body}
}

// conditional is T-If. A missing else is ().
//
//	Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂    Γ ⊢ e₃ : τ₃    τ₁ ~ Bool    τ₂ ~ τ₃
//	─────────────────────────────────────────────────────────────────
//	                Γ ⊢ if e₁ then e₂ else e₃ : τ₂
func (in *inferencer) conditional(e *ast.If) typed.Expr {
	cond, then := in.expr(e.Cond), in.expr(e.Then)
	otherwise, cause := unit(e), e.Then
	if e.Else != nil {
		otherwise, cause = in.exprAs(e.Else, typeOf(then)), e.Else
	}
	in.equate(typeOf(cond), types.Bool, rule.If, e.Cond)
	in.equate(typeOf(then), typeOf(otherwise), rule.If, cause)
	return &typed.If{Node: node(e, typeOf(then)), Cond: cond, Then: then, Else: otherwise}
}

func unit(at ast.Node) typed.Expr { return &typed.Lit{Node: node(at, types.Unit)} }

// sequence is T-Seq. The first result is dropped, whatever its type.
//
//	Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂
//	──────────────────────────
//	     Γ ⊢ e₁; e₂ : τ₂
func (in *inferencer) sequence(e *ast.Seq) typed.Expr {
	first, then := in.expr(e.First), in.expr(e.Then)
	return &typed.Seq{Node: node(e, typeOf(then)), First: first, Then: then}
}

// annotation is T-Annot.
//
//	Γ ⊢ e : τ    τ ~ T
//	──────────────────
//	 Γ ⊢ (e : T) : τ
func (in *inferencer) annotation(e *ast.Annot) typed.Expr {
	if isPromised(e) {
		return in.promised(e)
	}
	return in.expect(e.Expr, in.annotated(e.Type), rule.Annot)
}
