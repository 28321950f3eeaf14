package lower

import (
	"cmp"
	"slices"

	"poly/internal/match"
	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/internal/tree/ir"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// This file lowers nested patterns to flat cases, by the decision tree of
// internal/match. A body that several leaves reach becomes a local function,
// so that no code is copied.

// An operand is a value being matched. A tuple that is only taken apart is
// never built: it is just its parts.
type operand struct {
	expr  ir.Expr
	parts []operand
}

// build returns an expression for the value.
func (o operand) build(at source.Span) ir.Expr {
	if o.expr != nil {
		return o.expr
	}
	tuple := &ir.Tuple{Span: at}
	for _, part := range o.parts {
		tuple.Elems = append(tuple.Elems, part.build(at))
	}
	return tuple
}

// subject lowers the value to be matched. Like is a pattern for it, whose
// variables may lend their names.
func (l *lowering) subject(e typed.Expr, like *typed.Pattern) operand {
	tuple, ok := e.(*typed.Tuple)
	if !ok {
		return operand{expr: l.atom(l.value(e), nameOf(like), l.lazily(e.Info().Type))}
	}
	var o operand
	for i, elem := range tuple.Elems {
		if like.Form == typed.TupleForm {
			o.parts = append(o.parts, l.subject(elem, like.Parts[i]))
		} else {
			o.parts = append(o.parts, l.subject(elem, &typed.Pattern{}))
		}
	}
	return o
}

func nameOf(p *typed.Pattern) string {
	if len(p.Binds) > 0 {
		return p.Binds[0].Name
	}
	return "v"
}

// bind makes a pattern's variable stand for an operand.
func (l *lowering) bind(b *typed.Binding, o operand) {
	e := l.atom(o.build(b.Span), b.Name, l.lazily(b.Scheme.Type))
	if r, ok := e.(*ir.Ref); ok {
		l.alias(b, r.Var)
	} else {
		l.locals[b] = func(source.Span) ir.Expr { return e }
	}
}

// alternative returns the flat pattern for the outermost form of p, and the
// operands for its parts. Name gives the name of each part.
func (l *lowering) alternative(p *typed.Pattern, name func(i int) string) (*ir.Alt, []operand) {
	alt := &ir.Alt{Span: p.Span, Form: ir.TupleForm}
	variable := func(name string, t types.Type) operand {
		alt.Vars = append(alt.Vars, &ir.Var{Name: name, Type: l.typ(t)})
		return operand{expr: ref(p.Span, alt.Vars[len(alt.Vars)-1])}
	}
	switch {
	case p.Form == typed.ConForm:
		alt.Form, alt.Con = ir.ConForm, l.constructor(p.Con)
	case p.Form == typed.LitForm && p.Value.Kind == ast.BoolLit:
		alt.Form, alt.Con = ir.ConForm, boolean(p.Value.Bool)
	case p.Form == typed.LitForm:
		alt.Form, alt.Lit = ir.LitForm, constant(p.Span, p.Value).(*ir.Lit)
	}
	parts := make([]operand, len(p.Parts))
	for i, part := range p.Parts {
		if p.Form != typed.ConForm || !p.Con.Tupled {
			parts[i] = variable(name(i), part.Type)
			continue
		}
		for j, t := range types.Resolve(part.Type).(*types.Con).Args {
			name := "v"
			if part.Form == typed.TupleForm {
				name = nameOf(part.Parts[j])
			}
			parts[i].parts = append(parts[i].parts, variable(name, t))
		}
	}
	return alt, parts
}

// isProduct reports whether p only takes its value apart.
func isProduct(p *typed.Pattern) bool {
	return (p.Form == typed.AnyForm || p.Form != typed.OrForm && match.Variants(p) == 1) &&
		!slices.ContainsFunc(p.Parts, func(part *typed.Pattern) bool { return !isProduct(part) })
}

// destructure binds the variables of such a pattern for the rest of the block.
func (l *lowering) destructure(o operand, p *typed.Pattern) {
	for _, b := range p.Binds {
		l.bind(b, o)
	}
	parts := o.parts
	if p.Form != typed.AnyForm && o.expr != nil {
		var alt *ir.Alt
		alt, parts = l.alternative(p, func(i int) string { return nameOf(p.Parts[i]) })
		l.emit(&ir.Case{Span: p.Span, Subject: o.expr, Alts: []*ir.Alt{alt}})
	}
	for i, part := range p.Parts {
		l.destructure(parts[i], part)
	}
}

func (l *lowering) match(e *typed.Match) term {
	first := e.Cases[0]
	subject := l.subject(e.Subject, first.Pattern)
	if first.Guard == nil && isProduct(first.Pattern) {
		l.destructure(subject, first.Pattern)
		return l.term(first.Body)
	}
	return l.cases(e.Span, subject, e.Cases, e.Type, func() term {
		shown := ir.Apply(e.Span, primitive(e.Span, "show_briefly", l.typ(first.Pattern.Type)), subject.build(e.Span))
		return l.raise(ir.Apply(e.Span, &ir.Con{Span: e.Span, Constructor: ir.MatchFailure}, shown), e.Type)
	})
}

// A matcher lowers one match.
type matcher struct {
	*lowering
	at             source.Span
	cases          []*typed.Case
	places         map[*match.Place]operand
	guards, bodies []func() term // of each case, once its variables are bound
	fail           func() term
}

// cases lowers cases of some result type. Fail lowers what happens if none fits.
func (l *lowering) cases(at source.Span, subject operand, cases []*typed.Case, result types.Type, fail func() term) term {
	plan := match.Compile(cases)
	if !plan.Partial {
		fail = nil
	}
	if !plan.Compact {
		return l.inTurn(at, subject, cases, plan, result, fail)
	}
	m := &matcher{lowering: l, at: at, cases: cases, places: map[*match.Place]operand{plan.Root: subject}, fail: fail}
	for i, c := range cases {
		guard, body := func() term { return l.term(c.Guard) }, func() term { return l.term(c.Body) }
		if plan.Leaves[i] > 1 {
			variables := c.Pattern.Variables(nil)
			if body = l.shared("arm", at, variables, result, body); c.Guard != nil {
				guard = l.shared("guard", at, variables, types.Bool, guard)
			}
		}
		m.guards, m.bodies = append(m.guards, guard), append(m.bodies, body)
	}
	return m.tree(plan.Tree)
}

// shared lowers some code once, as a local function of a pattern's variables.
// It returns the way to call that, wherever those variables are bound.
func (l *lowering) shared(name string, at source.Span, variables []*typed.Binding, result types.Type, code func() term) func() term {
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
	l.name(v, pure(function))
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
			m.bind(bound.Binding, m.places[bound.Place])
		}
		if m.cases[t.Case].Guard == nil {
			return m.bodies[t.Case]()
		}
		cond := m.result(m.guards[t.Case](), m.lazily(types.Bool))
		return m.choice(cond, m.block(m.bodies[t.Case]), m.subtree(t.Else))
	}
	return m.fail()
}

func (m *matcher) subtree(t match.Tree) term { return m.block(func() term { return m.tree(t) }) }

func (m *matcher) switchOn(s *match.Switch) term {
	subject := m.places[s.On]
	if subject.expr == nil {
		for i, place := range s.Branches[0].Parts {
			m.places[place] = subject.parts[i]
		}
		return m.tree(s.Branches[0].Tree)
	}
	c := &ir.Case{Span: m.at, Subject: subject.expr}
	var terms []term
	for _, branch := range s.Branches {
		alt, parts := m.alternative(branch.Head, func(i int) string { return cmp.Or(branch.Parts[i].Name, "v") })
		for i, place := range branch.Parts {
			m.places[place] = parts[i]
		}
		c.Alts, terms = append(c.Alts, alt), append(terms, m.subtree(branch.Tree))
	}
	if !s.Complete {
		c.Alts, terms = append(c.Alts, &ir.Alt{Span: m.at}), append(terms, m.subtree(s.Default))
	}
	return m.branches(c, terms)
}
