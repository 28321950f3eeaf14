package infer

import (
	"slices"

	"poly/infer/internal/observe"
	"poly/infer/internal/rule"
	"poly/internal/base/match"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the rules for cases, and checks what their patterns cover.

// match is T-Match. Cases for exceptions are as in T-Try, but they guard only
// the subject.
//
//	Γ ⊢ e : τ    pᵢ : τ ⊣ Δᵢ    Γ, Δᵢ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁
//	──────────────────────────────────────────────────────
//	     Γ ⊢ match e with p₁ -> e₁ | … | pₙ -> eₙ : τ₁
func (in *inferencer) match(e *ast.Match) typed.Expr {
	values, exceptions := splitCases(e.Cases)
	row := in.row
	if exceptions != nil {
		if len(values) == 0 {
			panic(refuse(e.Span, "this match has cases only for exceptions; write `try … with`, or add a case for the value"))
		}
		row = &types.Row{Label: types.Error, Rest: row}
	}
	subject := in.within(row, e.Subject)
	cases, t := in.cases(e, values, typeOf(subject), nil, rule.Match)
	result := &typed.Match{Node: node(e, t), Subject: subject, Cases: cases}
	if exceptions != nil {
		result.Exceptions, _ = in.cases(e, exceptions, types.Exn, t, rule.Try)
	}
	return result
}

// splitCases sets the cases for exceptions apart.
func splitCases(all []*ast.Case) (values, exceptions []*ast.Case) {
	if !slices.ContainsFunc(all, func(c *ast.Case) bool { return c.Exception }) {
		return all, nil
	}
	for _, c := range all {
		if c.Exception {
			exceptions = append(exceptions, c)
		} else {
			values = append(values, c)
		}
	}
	return values, exceptions
}

// function is T-Function: T-Lam over T-Match.
func (in *inferencer) function(e *ast.Function) typed.Expr {
	outer := in.row
	in.row = in.freshOf(types.RowKind)
	x := unnamed(node(e, in.Fresh()))
	in.takes(x.Type)
	cases, t := in.cases(e, e.Cases, x.Type, nil, rule.Match)
	arrow := &types.Arrow{Param: x.Type, Result: t, Row: in.row, Mode: types.ByValue}
	in.row = outer
	return &typed.Lambda{Node: node(e, arrow), Param: x.Binding, Body: &typed.Match{Node: node(e, t), Subject: x, Cases: cases}}
}

// cases infers cases over a subject type. Their bodies have the type result,
// or, if that is nil, the type of the first.
func (in *inferencer) cases(whole ast.Expr, cases []*ast.Case, subject, result types.Type, by rule.Name) ([]*typed.Case, types.Type) {
	all := make([]*typed.Case, len(cases))
	for i, c := range cases {
		all[i] = &typed.Case{Pattern: in.pattern(c.Pattern, func() types.Type { return in.known(subject) })}
		in.equate(all[i].Pattern.Type, subject, by, c.Pattern)
	}
	for i, c := range cases {
		outer := in.enter(all[i].Pattern.Variables(nil))
		if c.Guard != nil {
			all[i].Guard = in.expect(c.Guard, types.Bool, by)
		}
		if result == nil {
			all[i].Body = in.expr(c.Body)
			result = typeOf(all[i].Body)
		} else {
			all[i].Body = in.expect(c.Body, result, by)
		}
		in.env.moveTo(outer)
	}
	in.cover(all, by, whole)
	return all, result
}

// destructure turns a parameter's pattern into a variable, and a body that
// matches on it.
func (in *inferencer) destructure(p *typed.Pattern, written ast.Pattern, body typed.Expr) (*typed.Binding, typed.Expr) {
	if x := p.Variable(); x != nil {
		return x, body
	}
	x := unnamed(p.Node)
	if p.Form == typed.AnyForm && len(p.Binds) == 0 {
		x.Binding.Name = "u"
		return x.Binding, body
	}
	in.matchInside(&body, x, p, written)
	return x.Binding, body
}

// matchInside puts a match around a function's body, and returns the row of
// that place. A pattern that cannot fail moves inside any further lambdas, so
// that a function's parameters stay together.
func (in *inferencer) matchInside(body *typed.Expr, subject typed.Expr, p *typed.Pattern, written ast.Pattern) types.Type {
	defer func(outer types.Type) { in.row = outer }(in.row)
	for simple := cannotFailToMatch(written); simple; {
		lambda, ok := (*body).(*typed.Lambda)
		if !ok {
			break
		}
		body, in.row = &lambda.Body, types.Resolve(lambda.Type).(*types.Arrow).Row
	}
	cases := []*typed.Case{{Pattern: p, Body: *body}}
	*body = &typed.Match{Node: typed.Node{Span: p.Span, Type: typeOf(*body)}, Subject: subject, Cases: cases}
	in.cover(cases, rule.Pat, written)
	return in.row
}

// cannotFailToMatch reports whether p is irrefutable by its syntax alone.
func cannotFailToMatch(p ast.Pattern) bool {
	switch p := p.(type) {
	case *ast.LitPat:
		return p.Kind == ast.UnitLit
	case *ast.ConPat, *ast.ListPat, *ast.OrPat, *ast.ArrayPat, *ast.LazyPat:
		return false
	}
	return !slices.ContainsFunc(ast.Subpatterns(p), func(sub ast.Pattern) bool { return !cannotFailToMatch(sub) })
}

// checkCoverage solves the constraint that cover generates, and warns.
func (in *inferencer) checkCoverage(c *observe.Constraint) (canFail bool) {
	if len(c.Cases) == 1 && c.Cases[0].Guard == nil && match.Irrefutable(c.Cases[0].Pattern) {
		return false
	}
	plan := match.Compile(c.Cases)
	if plan.Missing != "" && c.Rule != rule.Try {
		what := "this match misses a case"
		if c.Rule != rule.Match {
			what = "this pattern misses a case"
		}
		warning := diag.Warnf(c.Cause.Where(), "%s: %s", what, plan.Missing)
		if slices.ContainsFunc(c.Cases, func(c *typed.Case) bool { return c.Guard != nil }) {
			warning.Note("a case with `when` does not count, since its guard may be false")
		}
		in.warnings = append(in.warnings, warning)
	}
	for i, leaves := range plan.Leaves {
		if leaves == 0 {
			in.warnings = append(in.warnings, diag.Warnf(c.Cases[i].Pattern.Span, "this case is unused: the cases before it match all that it does"))
		}
	}
	return plan.Partial
}

// requireReads gives the code around some cases the effects of their patterns:
// those of reading a cell, and of forcing a lazy value.
func (in *inferencer) requireReads(c *observe.Constraint) {
	if !in.stateful {
		return
	}
	var visit func(p *typed.Pattern)
	visit = func(p *typed.Pattern) {
		if p.Form == typed.LazyForm {
			in.unifyRows(types.Resolve(typeOf(p.Force)).(*types.Arrow).Row, c.Left)
		}
		for i, part := range p.Parts {
			visit(part)
			ignored := part.Form == typed.AnyForm && part.Binds == nil
			if p.Form == typed.ArrayForm || p.Form == typed.ConForm && p.Con.IsMutable(i) && !ignored {
				in.require(c.Left, types.State)
			}
		}
	}
	for _, kase := range c.Cases {
		visit(kase.Pattern)
	}
}
