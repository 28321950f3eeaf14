package lower

import (
	"slices"

	"poly/internal/base/match"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file lowers a match whose decision tree would be too large. It tries
// each case in turn, so it may repeat a test, but its size is linear.

// inTurn is cases for such a match. Fail is nil if the cases are exhaustive.
func (l *lowering) inTurn(at source.Span, subject operand, cases []*typed.Case, plan *match.Plan, result types.Type, fail func() term) term {
	b := backtracker{l, at, result}
	next := fail
	for i, c := range slices.Backward(cases) {
		if plan.Leaves[i] == 0 {
			continue
		}
		otherwise := b.share("next", nil, next)
		next = func() term {
			return b.test(subject, c.Pattern, otherwise, func() term {
				if c.Guard == nil {
					return l.term(c.Body)
				}
				return l.choice(l.value(c.Guard), l.blockOf(c.Body), l.block(otherwise))
			})
		}
	}
	return next()
}

type backtracker struct {
	*lowering
	at     source.Span
	result types.Type
}

func (b backtracker) share(name string, variables []*typed.Binding, code func() term) func() term {
	if code == nil {
		return nil
	}
	return b.shared(name, b.at, variables, b.result, code)
}

// test matches an operand against p. It lowers succeed once, and fail, which
// is nil if it cannot happen, any number of times.
func (b backtracker) test(o operand, p *typed.Pattern, fail, succeed func() term) term {
	b.meter.Step()
	for _, variable := range p.Binds {
		b.bind(variable, o)
	}
	places := match.Places(p)
	switch {
	case p.Form == typed.AnyForm:
		return succeed()
	case p.Form == typed.OrForm:
		return b.either(o, p.Parts, fail, b.share("arm", p.Parts[0].Variables(nil), succeed))
	case !needsCase(o, p):
		return b.all(b.open(o, p, places, nil), p.Parts, fail, succeed)
	}
	alt := b.alternative(p, places)
	c := &ir.Case{Span: b.at, Subject: b.tested(o, p), Alts: []*ir.Alt{alt}}
	terms := []term{b.block(func() term { return b.all(b.open(o, p, places, alt), p.Parts, fail, succeed) })}
	if fail != nil && match.Variants(p) != 1 {
		c.Alts, terms = append(c.Alts, &ir.Alt{Span: b.at}), append(terms, b.block(fail))
	}
	return b.branches(c, terms)
}

func (b backtracker) all(operands []operand, patterns []*typed.Pattern, fail, succeed func() term) term {
	if len(patterns) == 0 {
		return succeed()
	}
	return b.test(operands[0], patterns[0], fail, func() term { return b.all(operands[1:], patterns[1:], fail, succeed) })
}

func (b backtracker) either(o operand, choices []*typed.Pattern, fail, succeed func() term) term {
	if len(choices) > 1 {
		last := fail
		fail = b.share("next", nil, func() term { return b.either(o, choices[1:], last, succeed) })
	}
	return b.test(o, choices[0], fail, succeed)
}
