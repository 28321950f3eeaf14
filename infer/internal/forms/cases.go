package forms

import (
	"slices"

	"poly/infer/internal/hm"
	"poly/infer/internal/lint"
	"poly/internal/base/match"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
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
func (f *Forms) match(e *ast.Match) typed.Expr {
	f.in.Applying(rule.Match)
	values, exceptions := splitCases(e.Cases)
	row := f.in.Row()
	if exceptions != nil {
		if len(values) == 0 {
			panic(hm.Errorf(e.Span, "this match has cases only for exceptions; write `try … with`, or add a case for the value"))
		}
		row = &types.Row{Label: types.Error, Rest: row}
	}
	subject := f.inferWithin(row, e.Subject)
	cases, t := f.cases(e, values, hm.TypeOf(subject), nil, rule.Match)
	result := &typed.Match{Node: hm.Node(e, t), Subject: subject, Cases: cases}
	if exceptions != nil {
		result.Exceptions, _ = f.cases(e, exceptions, types.Exn, t, rule.Try)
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
//
//	pᵢ : α ⊣ Δᵢ    Γ, Δᵢ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁
//	─────────────────────────────────────────
//	     Γ ⊢ function pᵢ -> eᵢ : α -> τ₁
func (f *Forms) function(e *ast.Function) typed.Expr {
	f.in.Applying(rule.Function)
	return f.in.Function(e, func() (*typed.Binding, typed.Expr) {
		x := typed.NewTemporary(hm.Node(e, f.in.Fresh()))
		cases, t := f.cases(e, e.Cases, x.Type, nil, rule.Match)
		return x.Binding, &typed.Match{Node: hm.Node(e, t), Subject: x, Cases: cases}
	})
}

// cases infers cases over a subject type. Their bodies have the type result,
// or, if that is nil, the type of the first.
func (f *Forms) cases(whole ast.Expr, cases []*ast.Case, subject, result types.Type, by rule.Name) ([]*typed.Case, types.Type) {
	all := make([]*typed.Case, len(cases))
	for i, c := range cases {
		all[i] = &typed.Case{Pattern: f.pattern(c.Pattern)}
		f.in.Equate(all[i].Pattern.Type, subject, by, c.Pattern)
	}
	for i, c := range cases {
		outer := f.names.Scope()
		for _, x := range all[i].Pattern.Variables(nil) {
			f.names.Bind(x)
		}
		if c.Guard != nil {
			all[i].Guard = f.in.Expect(c.Guard, types.Bool, by)
		}
		if result == nil {
			all[i].Body = f.in.Infer(c.Body)
			result = f.in.Respellable(hm.TypeOf(all[i].Body))
		} else {
			all[i].Body = f.in.Expect(c.Body, result, by)
		}
		f.names.MoveTo(outer)
	}
	f.cover(all, by, whole)
	return all, result
}

// cover gives the code at this point the effects of matching some cases: Error if
// they can all fail, and State if a pattern looks into a cell. It waits, since that
// can be told only once the patterns are known, and known to be well typed.
func (f *Forms) cover(cases []*typed.Case, by rule.Name, cause ast.Node) {
	scope := f.names.Scope()
	needs := func() []*types.Var {
		for _, c := range cases {
			if p := f.firstUnresolved(c.Pattern); p != nil {
				return hm.Heads(p.Type)()
			}
		}
		return nil
	}
	f.in.Wait(&hm.Waiting{Needs: needs, Effectful: true, Resume: func() {
		for i := 0; f.readsStore && i < len(cases); i++ {
			f.performReads(cases[i].Pattern)
		}
		if !f.in.TypesOnly && f.checkCoverage(cases, scope, by, cause) {
			f.in.Require(types.Error)
		}
	}}, rule.None, cause)
}

func (f *Forms) firstUnresolved(p *typed.Pattern) *typed.Pattern {
	if len(f.unresolved) == 0 {
		return nil
	}
	f.in.Step(1)
	if f.unresolved[p] {
		return p
	}
	for _, part := range p.Parts {
		if found := f.firstUnresolved(part); found != nil {
			return found
		}
	}
	return nil
}

// checkCoverage warns of a missing or an unused case, and reports whether the
// cases can all fail.
func (f *Forms) checkCoverage(cases []*typed.Case, scope *typed.Scope, by rule.Name, cause ast.Node) (canFail bool) {
	if len(cases) == 1 && cases[0].Guard == nil && match.Irrefutable(cases[0].Pattern) {
		return false
	}
	plan := match.Compile(cases)
	if plan.Missing != "" && by != rule.Try {
		what := "this match misses a case"
		if by != rule.Match {
			what = "this pattern misses a case"
		}
		warning := f.names.Warn(cause.Where(), "%s: %s", what, plan.Missing)
		if slices.ContainsFunc(cases, func(c *typed.Case) bool { return c.Guard != nil }) {
			warning.Note("a case with `when` does not count, since its guard may be false")
		}
	}
	first := slices.Index(plan.Leaves, 0)
	for i, leaves := range plan.Leaves {
		if leaves == 0 {
			warning := f.names.Warn(cases[i].Pattern.Span, "this case is unused: the cases before it match all that it does")
			if i == first {
				lint.ExplainUnusedCase(warning, cases[:i+1], scope, cause)
			}
		}
	}
	return plan.Partial
}

// performReads adds the effects of a pattern that reads a cell or forces a lazy value.
func (f *Forms) performReads(p *typed.Pattern) {
	if p.Form == typed.LazyForm {
		f.in.Unify(types.Resolve(hm.TypeOf(p.Force)).(*types.Arrow).Row, f.in.Row())
	}
	if p.Form == typed.ConForm && match.Original(p.Con).MentionsVariable() { // its arguments pass through a cell
		f.in.Require(types.State)
	}
	for i, part := range p.Parts {
		f.performReads(part)
		ignored := part.Form == typed.AnyForm && part.Binds == nil
		if p.Form == typed.ArrayForm || p.Form == typed.ConForm && p.Con.IsMutable(i) && !ignored {
			f.in.Require(types.State)
		}
	}
}
