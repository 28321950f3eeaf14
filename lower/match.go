package lower

import (
	"slices"

	"poly/internal/base/match"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file lowers nested patterns to flat cases, by following the decision tree
// of internal/base/match. A body that several leaves reach becomes a join point,
// which is a local function that each of them calls. So no code is copied.

func (l *lowering) match(e *typed.Match) term {
	if len(e.Exceptions) > 0 {
		return l.matchOrCatch(e)
	}
	return l.valueCases(e.Node, l.subject(e.Subject, e.Cases[0].Pattern, true), e.Cases)
}

// valueCases lowers the cases of a match. It raises Match_failure for a value that
// none of them matches.
func (l *lowering) valueCases(whole typed.Node, subject scrutinee, cases []*typed.Case) term {
	at, first := whole.Span, cases[0]
	if first.Guard == nil && isProduct(first.Pattern) {
		l.destructure(subject, first.Pattern)
		return l.term(first.Body)
	}
	return l.cases(at, subject, cases, whole.Type, func() term {
		shown := ir.Apply(at, primitive(at, "show_briefly", l.typ(first.Pattern.Type)), subject.build(at))
		return l.raise(ir.Apply(at, &ir.Con{Span: at, Constructor: ir.MatchFailure}, shown), whole.Type)
	})
}

// A matcher lowers one match.
type matcher struct {
	*lowering
	at             source.Span
	cases          []*typed.Case
	occurrences    map[*match.Occurrence]scrutinee
	guards, bodies []func() term // lower those of each case, once its variables are bound
	fail           func() term
}

// cases lowers cases of some result type. Fail lowers what happens if none fits.
func (l *lowering) cases(at source.Span, subject scrutinee, cases []*typed.Case, result types.Type, fail func() term) term {
	plan := match.Compile(cases)
	for range plan.Steps {
		l.meter.Step()
	}
	if !plan.Partial {
		fail = nil
	}
	if !plan.Compact {
		return l.backtrack(at, subject, cases, plan, result, fail)
	}
	m := &matcher{lowering: l, at: at, cases: cases, occurrences: map[*match.Occurrence]scrutinee{plan.Root: subject}, fail: fail}
	for i, c := range cases {
		guard, body := func() term { return l.term(c.Guard) }, func() term { return l.term(c.Body) }
		if plan.Leaves[i] > 1 {
			variables := c.Pattern.Variables(nil)
			body = l.joinPoint("arm", at, variables, result, body)
			if c.Guard != nil {
				guard = l.joinPoint("guard", at, variables, types.Bool, guard)
			}
		}
		m.guards, m.bodies = append(m.guards, guard), append(m.bodies, body)
	}
	return m.tree(plan.Tree)
}

// joinPoint lowers some code once, as a local function of a pattern's variables.
// The function that it returns makes a call of that, and can be used wherever
// those variables are bound.
func (l *lowering) joinPoint(name string, at source.Span, variables []*typed.Binding, result types.Type, code func() term) func() term {
	var params []*ir.Var
	for _, b := range variables {
		params = append(params, l.parameter(b, types.ByValue))
	}
	if params == nil {
		params = []*ir.Var{{Name: "u", Type: ir.Unit}}
	}
	body, t := l.block(code), l.typ(result)
	if body.effectful {
		t = &ir.Comp{Monad: l.monad, Result: t}
	}
	function := body.expr
	for _, param := range slices.Backward(params) {
		function, t = &ir.Lambda{Span: at, Param: param, Body: function}, &ir.Fun{Param: param.Type, Result: t}
	}
	v := &ir.Var{Name: name, Type: t}
	l.letBind(v, pure(function))
	return func() term {
		call := ref(at, v)
		for _, b := range variables {
			call = ir.Apply(at, call, l.locals[b](at))
		}
		if len(variables) == 0 {
			call = ir.Apply(at, call, unit(at))
		}
		return term{call, body.effectful}
	}
}

func (m *matcher) tree(t match.Tree) term {
	m.meter.Step()
	switch t := t.(type) {
	case *match.Switch:
		return m.switchOn(t)
	case *match.Leaf:
		for _, bound := range t.Bound {
			m.bind(bound.Binding, m.occurrences[bound.Occurrence])
		}
		if m.cases[t.Case].Guard == nil {
			return m.bodies[t.Case]()
		}
		cond := m.result(m.guards[t.Case](), m.deferredType(types.Bool))
		return m.ifThenElse(cond, m.block(m.bodies[t.Case]), m.subtree(t.Else))
	}
	return m.fail()
}

func (m *matcher) subtree(t match.Tree) term { return m.block(func() term { return m.tree(t) }) }

func (m *matcher) switchOn(s *match.Switch) term {
	subject, first := m.occurrences[s.On], s.Branches[0]
	enter := func(branch *match.Branch, parts []scrutinee) term {
		for i, occurrence := range branch.Parts {
			m.occurrences[occurrence] = parts[i]
		}
		return m.tree(branch.Tree)
	}
	if !needsCase(subject, first.Head) {
		return enter(first, m.open(subject, first.Head, first.Parts, nil))
	}
	c := &ir.Case{Span: m.at}
	var heads []*typed.Pattern
	var terms []term
	for _, branch := range s.Branches {
		alt := m.alternative(branch.Head, branch.Parts)
		c.Alts, heads = append(c.Alts, alt), append(heads, branch.Head)
		terms = append(terms, m.block(func() term { return enter(branch, m.open(subject, branch.Head, branch.Parts, alt)) }))
	}
	c.Subject = m.tested(subject, heads...)
	if !s.Complete {
		c.Alts, terms = append(c.Alts, &ir.Alt{Span: m.at}), append(terms, m.subtree(s.Default))
	}
	return m.branches(c, terms)
}
