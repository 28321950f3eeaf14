package hm

import (
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the rules of the core language, one function each. A rule
// infers its premises, generates its constraints, and returns a typed node.
//
// In the comments, τ is a type, σ a type scheme, α a fresh variable, and τ₁ ~ τ₂
// the constraint that two types be equal. ρ is the row of effects of the code
// around the expression, which you can ignore on a first reading.

// Infer infers an expression. It goes through the observer, which calls Apply.
func (in *Inferencer) Infer(e ast.Expr) typed.Expr {
	in.Step(1)
	return in.Observer.Expr(in, e)
}

// Apply applies the one rule that fits an expression.
func (in *Inferencer) Apply(e ast.Expr) typed.Expr {
	if result := in.extension.Expr(e); result != nil {
		return result
	}
	switch e := e.(type) {
	case *ast.Lit:
		return in.literal(e)
	case *ast.Var:
		return in.Variable(e)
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
	case *ast.Tuple:
		return in.tuple(e)
	case *ast.List:
		return in.list(e)
	}
	panic("no typing rule fits the expression " + e.Where().Source())
}

// literal is T-Int, T-Char and their like.
//
//	───────────
//	Γ ⊢ n : Int
func (in *Inferencer) literal(e *ast.Lit) typed.Expr {
	t, name := Constant(e.Constant)
	in.Applying(name)
	return &typed.Lit{Node: Node(e, t), Value: e.Constant}
}

// Constant returns the type of a constant, and the rule that says so.
func Constant(c ast.Constant) (types.Type, rule.Name) {
	switch c.Kind {
	case ast.BoolLit:
		if c.Bool {
			return types.Bool, rule.True
		}
		return types.Bool, rule.False
	case ast.IntLit:
		return types.Int, rule.Int
	case ast.FloatLit:
		return types.Float, rule.Float
	case ast.CharLit:
		return types.Char, rule.Char
	case ast.StringLit:
		return types.String, rule.String
	}
	return types.Unit, rule.Unit
}

// Variable is T-Var, followed by the T-Inst of instantiate.go.
//
//	x : σ ∈ Γ
//	─────────
//	Γ ⊢ x : σ
func (in *Inferencer) Variable(e *ast.Var) typed.Expr {
	in.Applying(rule.Var)
	x, failure := in.context.Lookup(e)
	if failure != nil {
		return in.Unknown(e, failure)
	}
	in.force(x, e)
	return in.Instance(x, e)
}

// lambda is T-Lam.
//
//	  Γ, x : α ⊢ e : τ
//	────────────────────
//	Γ ⊢ \x -> e : α -> τ
func (in *Inferencer) lambda(e *ast.Lambda) typed.Expr {
	in.Applying(rule.Lam)
	x := typed.NewBinding(e.Param.Where(), e.Param.(*ast.VarPat).Name, in.Fresh())
	in.Observer.Bound(x)
	return in.Function(e, func() (*typed.Binding, typed.Expr) {
		return x, in.Under([]*typed.Binding{x}, e.Body)
	})
}

// Function builds a function from what infer returns. The effects of its body
// happen at each call and not here, so they get a row of their own, which the
// arrow records.
func (in *Inferencer) Function(at ast.Node, infer func() (param *typed.Binding, body typed.Expr)) *typed.Lambda {
	outer := in.row
	in.row = in.FreshRow()
	param, body := infer()
	arrow := &types.Arrow{Param: param.Scheme.Type, Result: TypeOf(body), Row: in.row, Mode: types.ByValue}
	in.row = outer
	return &typed.Lambda{Node: Node(at, arrow), Param: param, Body: body}
}

// application is T-App. The effects of the function happen here, so its arrow
// has this code's row.
//
//	Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂    τ₁ ~ τ₂ -> <ρ> α
//	──────────────────────────────────────────────
//	                Γ ⊢ e₁ e₂ : α
func (in *Inferencer) application(e *ast.App) typed.Expr {
	in.Applying(rule.App)
	return in.Call(in.Infer(e.Fun), e)
}

// Call is the rest of T-App, once the function has been inferred.
func (in *Inferencer) Call(fun typed.Expr, e *ast.App) typed.Expr {
	arg, mode := in.Argument(e.Arg, TypeOf(fun))
	arrow := &types.Arrow{Param: TypeOf(arg), Result: in.Fresh(), Row: in.row, Mode: mode}
	in.Equate(TypeOf(fun), arrow, rule.App, e)
	return typed.NewApp(e.Span, fun, arg, arrow)
}

// binary is T-BinOp: two applications with one constraint.
//
//	Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂    Γ ⊢ ⊕ : τ    τ₁ -> τ₂ -> α ~ τ
//	────────────────────────────────────────────────────────────
//	                     Γ ⊢ e₁ ⊕ e₂ : α
func (in *Inferencer) binary(e *ast.Binary) typed.Expr {
	in.Applying(rule.BinOp)
	op := in.Infer(e.Op)
	left, leftMode := in.Argument(e.Left, TypeOf(op))
	right, rightMode := in.Argument(e.Right, types.ResultOf(TypeOf(op)))
	second := &types.Arrow{Param: TypeOf(right), Result: in.Fresh(), Row: in.row, Mode: rightMode}
	first := &types.Arrow{Param: TypeOf(left), Result: second, Row: in.row, Mode: leftMode}
	in.Equate(first, TypeOf(op), rule.BinOp, e)
	return typed.NewApp(e.Span, typed.NewApp(e.Span, op, left, first), right, second)
}

// let is T-Let. The scheme σ comes from Group, in generalize.go.
//
//	Γ ⊢ e₁ : σ    Γ, x : σ ⊢ e₂ : τ
//	───────────────────────────────
//	   Γ ⊢ let x = e₁ in e₂ : τ
func (in *Inferencer) let(e *ast.Let) typed.Expr {
	in.Applying(rule.Let)
	group := in.Group(e.Group)
	body := in.Under(group.Bindings(), e.Body)
	return &typed.Let{Node: Node(e, TypeOf(body)), Group: group, Body: body}
}

// conditional is T-If. A missing else is ().
//
//	Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂    Γ ⊢ e₃ : τ₃    τ₁ ~ Bool    τ₂ ~ τ₃
//	─────────────────────────────────────────────────────────────────
//	                 Γ ⊢ if e₁ then e₂ else e₃ : τ₂
func (in *Inferencer) conditional(e *ast.If) typed.Expr {
	in.Applying(rule.If)
	cond, then := in.Infer(e.Cond), in.Infer(e.Then)
	otherwise, lastBranch := typed.NewUnit(e.Span), e.Then
	if e.Else != nil {
		otherwise, lastBranch = in.Infer(e.Else), e.Else
	}
	in.Equate(TypeOf(cond), types.Bool, rule.If, e.Cond)
	t := in.Respellable(TypeOf(then))
	in.Equate(t, TypeOf(otherwise), rule.If, lastBranch)
	return &typed.If{Node: Node(e, t), Cond: cond, Then: then, Else: otherwise}
}

// sequence is T-Seq. The first result is dropped, whatever its type.
//
//	Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂
//	──────────────────────────
//	     Γ ⊢ e₁; e₂ : τ₂
func (in *Inferencer) sequence(e *ast.Seq) typed.Expr {
	in.Applying(rule.Seq)
	first, then := in.Infer(e.First), in.Infer(e.Then)
	return &typed.Seq{Node: Node(e, TypeOf(then)), First: first, Then: then}
}

// tuple is T-Tuple.
//
//	         Γ ⊢ eᵢ : τᵢ
//	─────────────────────────────
//	Γ ⊢ (e₁, …, eₙ) : (τ₁, …, τₙ)
func (in *Inferencer) tuple(e *ast.Tuple) typed.Expr {
	in.Applying(rule.Tuple)
	elems, parts := make([]typed.Expr, len(e.Elems)), make([]types.Type, len(e.Elems))
	for i, elem := range e.Elems {
		elems[i] = in.Infer(elem)
		parts[i] = TypeOf(elems[i])
	}
	return &typed.Tuple{Node: Node(e, types.Tuple.Of(parts...)), Elems: elems}
}

// list is T-List.
//
//	  Γ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁
//	─────────────────────────
//	Γ ⊢ [e₁, …, eₙ] : List τ₁
func (in *Inferencer) list(e *ast.List) typed.Expr {
	in.Applying(rule.List)
	elems, t := in.Elements(e.Elems, rule.List)
	return &typed.List{Node: Node(e, types.List.Of(t)), Elems: elems}
}

// Elements infers expressions that must have one type, and returns that type too.
func (in *Inferencer) Elements(exprs []ast.Expr, by rule.Name) ([]typed.Expr, types.Type) {
	if len(exprs) == 0 {
		return nil, in.Fresh()
	}
	all := []typed.Expr{in.operand(exprs[0])}
	t := in.Respellable(TypeOf(all[0]))
	for _, e := range exprs[1:] {
		all = append(all, in.Expect(e, t, by))
	}
	return all, t
}

// Expect infers e, and constrains it to have the type want.
func (in *Inferencer) Expect(e ast.Expr, want types.Type, by rule.Name) typed.Expr {
	result := in.operand(e)
	in.Equate(TypeOf(result), want, by, e)
	return result
}

// operand infers an expression that must fit a type from elsewhere.
func (in *Inferencer) operand(e ast.Expr) typed.Expr { return in.extension.Coerce(e, in.Infer(e)) }

// Under infers e with some more variables in scope. It is the Γ, x : σ ⊢ e of the rules.
func (in *Inferencer) Under(bindings []*typed.Binding, e ast.Expr) typed.Expr {
	outer := in.context.Scope()
	for _, b := range bindings {
		in.context.Bind(b)
	}
	result := in.Infer(e)
	in.context.MoveTo(outer)
	return result
}
