package forms

import (
	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the definitions that are more than `x = e`.

// Definition infers `p = e`. It returns nil for a plain `x = e`.
func (f *Forms) Definition(b *ast.Binding) *typed.Def {
	written := b
	// `let K x = e` defines a function K, unless a constructor has that name.
	if other := b.AsPattern; other != nil && f.names.Has(typed.ConSpace, ast.Name{Span: b.Pattern.Where(), Text: b.Pattern.(*ast.VarPat).Name}) {
		b = other
	}
	if p, ok := b.Pattern.(*ast.AnnotPat); ok && (isForall(p.Type) || isName(p.Pattern) && p.Dialect().KeepsAliases) {
		b = annotatingValue(b)
	}
	f.readForall(b.Value)
	if b == written && isName(b.Pattern) {
		return nil
	}
	value := f.in.Infer(b.Value)
	if x, ok := b.Pattern.(*ast.VarPat); ok {
		return typed.NewDef(typed.NewBinding(x.Span, x.Name, hm.TypeOf(value)), value, f.in.Row())
	}
	p := f.pattern(b.Pattern)
	f.in.Equate(hm.TypeOf(value), p.Type, rule.Let, b.Value)
	f.cover([]*typed.Case{{Pattern: p}}, rule.Pat, b.Pattern)
	return &typed.Def{Pattern: p, Value: value, Bindings: p.Variables(nil), Row: f.in.Row()}
}

func isName(p ast.Pattern) bool {
	_, ok := p.(*ast.VarPat)
	return ok
}

// annotatingValue reads `let (p : T) = e` as `let p = (e : T)`.
func annotatingValue(b *ast.Binding) *ast.Binding {
	if p, ok := b.Pattern.(*ast.AnnotPat); ok {
		return &ast.Binding{Pattern: p.Pattern, Value: &ast.Annot{Span: b.Value.Where(), Expr: b.Value, Type: p.Type}}
	}
	return b
}

// Assume gives a name of a let rec the type that it has inside its group. With
// `forall` that is a scheme, so the function may call itself at another type.
func (f *Forms) Assume(b *ast.Binding) hm.Assumption {
	b = annotatingValue(b)
	x, ok := b.Pattern.(*ast.VarPat)
	if !ok {
		panic(hm.Errorf(b.Pattern.Where(), "`let rec` defines names, not patterns"))
	}
	a := hm.Assumption{Binding: &typed.Binding{Span: x.Span, Name: x.Name}, Value: b.Value}
	scheme := &a.Binding.Scheme
	forall := f.readForall(b.Value)
	if forall == nil {
		scheme.Type = f.outline(b.Value, &a)
		return a
	}
	if f.in.Unify(f.outline(b.Value.(*ast.Annot).Expr, &a), forall.Type) != nil { // T-Forall will report it
		a.Parameters, scheme.Closed = 0, nil
	}
	scheme.Type, scheme.Vars = forall.Type, forall.Vars
	return a
}

// outline returns what the parameters of a recursive function tell of its type, and
// counts them. Taking any parameter but the last has no effect, so those arrows are
// closed from the start.
func (f *Forms) outline(e ast.Expr, a *hm.Assumption) types.Type {
	if !isFunction(e) || e == f.Altered {
		return f.in.Fresh()
	}
	mode := &types.Var{Level: f.in.Level(), Kind: types.ModeKind}
	arrow := &types.Arrow{Param: f.in.Fresh(), Row: f.in.FreshRow(), Mode: mode}
	a.Parameters++
	lambda, ok := unannotated(e).(*ast.Lambda)
	if ok && lambda.Label != "" {
		if arrow.Label = lambda.Label; arrow.IsOptional() {
			arrow.Param = f.names.OptionOf(arrow.Param, lambda.Span)
		}
	}
	if ok && f.canWait(lambda) && isFunction(lambda.Body) && lambda.Body != f.Altered {
		a.Binding.Scheme.Closed = append(a.Binding.Scheme.Closed, true)
		arrow.Result = f.outline(lambda.Body, a)
	} else {
		arrow.Result = f.in.Fresh()
	}
	return f.in.Respellable(arrow)
}

// isFunction reports whether e is written as a function, under any plain annotations.
func isFunction(e ast.Expr) bool {
	switch unannotated(e).(type) {
	case *ast.Lambda, *ast.Function:
		return true
	}
	return false
}

func unannotated(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.Annot:
		if !isForall(e.Type) {
			return unannotated(e.Expr)
		}
	case *ast.LocalTypes:
		return unannotated(e.Body)
	}
	return e
}
