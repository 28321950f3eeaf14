package lower

import (
	"slices"

	"poly/internal/base/match"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file lowers a match whose decision tree would be too large, by
// backtracking: it tries each case in turn. That may repeat a test at run time,
// but the size of the code is linear in that of the patterns.

// backtrack lowers such a match. Fail lowers what happens if no case fits, and is nil
// if the cases are exhaustive.
func (l *lowering) backtrack(at source.Span, subject scrutinee, cases []*typed.Case, plan *match.Plan, result types.Type, fail func() term) term {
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
				return l.ifThenElse(l.value(c.Guard), l.blockOf(c.Body), l.block(otherwise))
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
	return b.joinPoint(name, b.at, variables, b.result, code)
}

// test matches a value against p. Succeed lowers what follows a match, and is
// called once. Fail lowers what follows a mismatch, and may be called many times,
// so it should only call a join point. It is nil if there can be no mismatch.
func (b backtracker) test(o scrutinee, p *typed.Pattern, fail, succeed func() term) term {
	b.meter.Step()
	for _, variable := range p.Binds {
		b.bind(variable, o)
	}
	occurrences := match.Occurrences(p)
	switch {
	case p.Form == typed.AnyForm:
		return succeed()
	case p.Form == typed.OrForm:
		return b.either(o, p.Parts, fail, b.share("arm", p.Parts[0].Variables(nil), succeed))
	case !needsCase(o, p):
		return b.all(b.open(o, p, occurrences, nil), p.Parts, fail, succeed)
	}
	alt := b.alternative(p, occurrences)
	c := &ir.Case{Span: b.at, Subject: b.tested(o, p), Alts: []*ir.Alt{alt}}
	terms := []term{b.block(func() term { return b.all(b.open(o, p, occurrences, alt), p.Parts, fail, succeed) })}
	if fail != nil && match.Variants(p) != 1 {
		c.Alts, terms = append(c.Alts, &ir.Alt{Span: b.at}), append(terms, b.block(fail))
	}
	return b.branches(c, terms)
}

// all matches several values against their patterns, from left to right.
func (b backtracker) all(values []scrutinee, patterns []*typed.Pattern, fail, succeed func() term) term {
	if len(patterns) == 0 {
		return succeed()
	}
	return b.test(values[0], patterns[0], fail, func() term { return b.all(values[1:], patterns[1:], fail, succeed) })
}

// either tries the choices of an or-pattern in turn.
func (b backtracker) either(o scrutinee, choices []*typed.Pattern, fail, succeed func() term) term {
	if len(choices) > 1 {
		last := fail
		fail = b.share("next", nil, func() term { return b.either(o, choices[1:], last, succeed) })
	}
	return b.test(o, choices[0], fail, succeed)
}
