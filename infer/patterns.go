package infer

import (
	"slices"

	"poly/infer/internal/observe"
	"poly/infer/internal/rule"
	"poly/internal/match"
	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// match is T-Match.
//
//	Γ ⊢ e : τ    pᵢ : τ ⊣ Δᵢ    Γ, Δᵢ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁
//	──────────────────────────────────────────────────────
//	     Γ ⊢ match e with p₁ -> e₁ | … | pₙ -> eₙ : τ₁
func (in *inferencer) match(e *ast.Match) typed.Expr {
	subject := in.expr(e.Subject)
	cases, t := in.cases(e, e.Cases, typeOf(subject), nil, rule.Match)
	return &typed.Match{Node: node(e, t), Subject: subject, Cases: cases}
}

// function is T-Function: T-Lam over T-Match.
func (in *inferencer) function(e *ast.Function) typed.Expr {
	outer := in.row
	in.row = in.freshOf(types.RowKind)
	x := unnamed(node(e, in.Fresh()))
	cases, t := in.cases(e, e.Cases, x.Type, nil, rule.Match)
	arrow := &types.Arrow{Param: x.Type, Result: t, Row: in.row, Mode: types.ByValue}
	in.row = outer
	return &typed.Lambda{Node: node(e, arrow), Param: x.Binding, Body: &typed.Match{Node: node(e, t), Subject: x, Cases: cases}}
}

// unnamed returns a use of a new variable that the source does not name.
func unnamed(n typed.Node) *typed.Var {
	return &typed.Var{Node: n, Binding: &typed.Binding{Span: n.Span, Name: "arg", Scheme: types.Scheme{Type: n.Type}}}
}

// cases infers cases over a subject type. Their bodies have the type result,
// or, if that is nil, the type of the first.
func (in *inferencer) cases(whole ast.Expr, cases []*ast.Case, subject, result types.Type, by rule.Name) ([]*typed.Case, types.Type) {
	all := make([]*typed.Case, len(cases))
	for i, c := range cases {
		all[i] = &typed.Case{Pattern: in.pattern(c.Pattern)}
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
// matches on it. A pattern that cannot fail moves inside any further lambdas,
// so that a function's parameters stay together.
func (in *inferencer) destructure(p *typed.Pattern, written ast.Pattern, body typed.Expr) (*typed.Binding, typed.Expr) {
	if x := p.Variable(); x != nil {
		return x, body
	}
	x := unnamed(p.Node)
	if p.Form == typed.AnyForm && len(p.Binds) == 0 {
		x.Binding.Name = "u"
		return x.Binding, body
	}
	place := &body
	for simple := cannotFailToMatch(written); simple; {
		lambda, ok := (*place).(*typed.Lambda)
		if !ok {
			break
		}
		place = &lambda.Body
	}
	cases := []*typed.Case{{Pattern: p, Body: *place}}
	*place = &typed.Match{Node: typed.Node{Span: p.Span, Type: typeOf(*place)}, Subject: x, Cases: cases}
	in.cover(cases, rule.Pat, written)
	return x.Binding, body
}

// cannotFailToMatch reports whether p is irrefutable by its syntax alone.
func cannotFailToMatch(p ast.Pattern) bool {
	switch p := p.(type) {
	case *ast.LitPat:
		return p.Kind == ast.UnitLit
	case *ast.ConPat, *ast.ListPat, *ast.OrPat:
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

// A patternScope is the variables of one pattern. In a later choice of an
// or-pattern, shared holds those of the first, which it must bind again.
type patternScope struct {
	bound  map[string]*typed.Binding
	shared map[string]*typed.Binding
}

// pattern is T-Pat: it finds the type of the values that p can match.
func (in *inferencer) pattern(p ast.Pattern) *typed.Pattern {
	if _, salvaging := in.observer.(tolerant); salvaging {
		return in.salvagePattern(p)
	}
	return in.wholePattern(p)
}

func (in *inferencer) wholePattern(p ast.Pattern) *typed.Pattern {
	s := &patternScope{}
	if _, simple := p.(*ast.VarPat); !simple {
		s.bound = map[string]*typed.Binding{}
	}
	result := in.subpattern(p, s)
	result.Type = in.observer.Origin(result.Type, p)
	in.observer.Pattern(result)
	return result
}

func (in *inferencer) subpattern(p ast.Pattern, s *patternScope) *typed.Pattern {
	in.Step(1)
	switch p := p.(type) {
	case *ast.VarPat:
		return in.name(&typed.Pattern{Node: node(p, in.Fresh())}, p, p.Name, s)
	case *ast.AsPat:
		return in.name(in.subpattern(p.Pattern, s), p.Name, p.Name.Text, s)
	case *ast.LitPat:
		if p.Kind == ast.UnitLit {
			return &typed.Pattern{Node: node(p, types.Unit)}
		}
		return &typed.Pattern{Node: node(p, literalType(p.Kind)), Form: typed.LitForm, Value: p.Constant}
	case *ast.AnnotPat:
		return in.expectPattern(p.Pattern, in.annotated(p.Type), s)
	case *ast.TuplePat:
		return in.tuplePattern(p, s)
	case *ast.ListPat:
		return in.listPattern(p, s)
	case *ast.ConPat:
		return in.conPattern(p, s)
	case *ast.RecordPat:
		return in.recordPattern(p, s)
	case *ast.OrPat:
		return in.orPattern(p, s)
	}
	return &typed.Pattern{Node: node(p, in.Fresh())}
}

func (in *inferencer) expectPattern(p ast.Pattern, want types.Type, s *patternScope) *typed.Pattern {
	result := in.subpattern(p, s)
	in.equate(result.Type, want, rule.Pat, p)
	return result
}

// name adds a variable to a pattern.
func (in *inferencer) name(p *typed.Pattern, at ast.Node, name string, s *patternScope) *typed.Pattern {
	if first := s.bound[name]; first != nil {
		r := refuse(at.Where(), "`%s` is bound twice in this pattern", name)
		r.Also(first.Span, "it is first bound here").Hint("to ask for equal parts, use a guard: `(a, b) when a = b`")
		panic(r)
	}
	b := s.shared[name]
	if b != nil {
		in.equate(p.Type, b.Scheme.Type, rule.Pat, at)
	} else {
		b = &typed.Binding{Span: at.Where(), Name: name, Scheme: types.Scheme{Type: p.Type}}
		in.observer.Bound(b)
	}
	if s.bound != nil {
		s.bound[name] = b
	}
	p.Binds = append(p.Binds, b)
	return p
}

func (in *inferencer) tuplePattern(p *ast.TuplePat, s *patternScope) *typed.Pattern {
	parts, elems := make([]*typed.Pattern, len(p.Elems)), make([]types.Type, len(p.Elems))
	for i, elem := range p.Elems {
		parts[i] = in.subpattern(elem, s)
		elems[i] = parts[i].Type
	}
	return &typed.Pattern{Node: node(p, types.Tuple.Of(elems...)), Form: typed.TupleForm, Parts: parts}
}

func (in *inferencer) listPattern(p *ast.ListPat, s *patternScope) *typed.Pattern {
	elem := in.Fresh()
	list := &typed.Pattern{Node: node(p, types.List.Of(elem)), Form: typed.ConForm, Con: types.List.Cons[0]}
	last := list
	for _, written := range p.Elems {
		rest := *last
		last.Con, last.Parts = types.List.Cons[1], []*typed.Pattern{in.expectPattern(written, elem, s), &rest}
		last = &rest
	}
	return list
}

func (in *inferencer) conPattern(p *ast.ConPat, s *patternScope) *typed.Pattern {
	con := in.find(typed.ConSpace, p.Con).Binding.Con
	written := p.Args
	if len(written) == 1 && len(con.Args) != 1 {
		if _, ok := written[0].(*ast.AnyPat); ok { // Node _ ignores them all
			written = slices.Repeat(written, len(con.Args))
		}
	}
	if len(written) != len(con.Args) {
		r := refuse(p.Span, "`%s` takes %s, but this pattern gives it %d", con.Name, text.Count(len(con.Args), "argument"), len(written))
		r.Note("it is declared as `%s`", new(types.Printer).Constructor(con))
		panic(r)
	}
	t, args := in.freshInstance(con)
	result := &typed.Pattern{Node: node(p, t), Form: typed.ConForm, Con: con}
	for i, arg := range written {
		result.Parts = append(result.Parts, in.expectPattern(arg, args[i], s))
	}
	return result
}

func (in *inferencer) recordPattern(p *ast.RecordPat, s *patternScope) *typed.Pattern {
	names := make([]ast.Name, len(p.Fields))
	for i, f := range p.Fields {
		names[i] = f.Name
	}
	con, indexes := in.recordWith(names, nil, false)
	t, fields := in.freshInstance(con)
	result := &typed.Pattern{Node: node(p, t), Form: typed.ConForm, Con: con}
	for _, field := range fields {
		result.Parts = append(result.Parts, &typed.Pattern{Node: node(p, field)})
	}
	for i, f := range p.Fields {
		result.Parts[indexes[i]] = in.expectPattern(f.Pattern, fields[indexes[i]], s)
	}
	return result
}

func (in *inferencer) orPattern(p *ast.OrPat, s *patternScope) *typed.Pattern {
	first := in.subpattern(p.Choices[0], s)
	or := &typed.Pattern{Node: node(p, first.Type), Form: typed.OrForm, Parts: []*typed.Pattern{first}}
	wanted := first.Variables(nil)
	for _, written := range p.Choices[1:] {
		again := &patternScope{bound: map[string]*typed.Binding{}, shared: s.bound}
		choice := in.expectPattern(written, first.Type, again)
		got := choice.Variables(nil)
		for _, b := range slices.Concat(wanted, got) {
			if !slices.Contains(wanted, b) || !slices.Contains(got, b) {
				panic(refuse(written.Where(), "`%s` must be bound on both sides of this `|`", b.Name))
			}
		}
		or.Parts = append(or.Parts, choice)
	}
	return or
}
