package runtime

import (
	"math"
	"math/big"
	"slices"

	"poly/internal/tree/ir"
)

// This file compiles case to steps.

// A selection is a case whose alternatives have been compiled.
type selection struct {
	*Machine
	at      place
	subject operand
	alts    []*ir.Alt // those that can be reached, but for the default
	arms    []arm
	// The default, if there is one, and the slot of its variable.
	otherwise *step
	slot      int
	binds     bool
}

// orElse is the step for a value that no other alternative matches.
func (s *selection) orElse(f frame, v Value) *step {
	if s.otherwise == nil {
		panic(s.fault(s.at, "no alternative of this case matches %s", s.brief(v)))
	}
	if s.binds {
		*f.slot(s.slot) = v
	}
	return s.otherwise
}

func (c *compiler) caseOf(e *ir.Case, pos position) *step {
	if then, otherwise := branchesOf(e); then != nil {
		return c.condition(e.Subject, c.flow(then, pos), c.flow(otherwise, pos))
	}
	s := &selection{Machine: c.Machine, at: new(e.Span), subject: c.operand(e.Subject)}
	for _, alt := range e.Alts {
		a := c.arm(alt, pos)
		if alt.Form == ir.AnyForm {
			s.otherwise, s.slot, s.binds = a.next, a.first, a.fields > 0
			break
		}
		s.alts, s.arms = append(s.alts, alt), append(s.arms, a)
	}
	switch e.Alts[0].Form {
	case ir.AnyForm:
		return &step{kind: ifAny, a: s.subject, general: func(f frame, v, _ Value) *step { return s.orElse(f, v) }}
	case ir.TupleForm:
		return s.onTuple()
	case ir.LitForm:
		return s.onLiteral()
	}
	return s.onConstructor()
}

func (c *compiler) arm(alt *ir.Alt, pos position) arm {
	a := arm{first: c.top}
	for i, v := range alt.Vars {
		if c.uses[v] > 0 {
			a.fields = i + 1
		}
	}
	for _, v := range alt.Vars[:a.fields] {
		c.declare(v)
	}
	switch a.next, c.top = c.flow(alt.Body, pos), a.first; alt.Form {
	case ir.ConForm:
		a.word = c.tags.word(alt.Con)
	case ir.TupleForm:
		a.word = tag(tupleKind, int64(len(alt.Vars)))
	}
	return a
}

// onTuple accepts a wider tuple too, as subtyping does.
func (s *selection) onTuple() *step {
	a := s.arms[0]
	return &step{kind: ifEither, a: s.subject, either: [2]arm{a, a}, general: func(f frame, v, _ Value) *step {
		if v = s.expect(v, tupleKind, s.at); v.word < a.word {
			panic(s.illTyped(v, "a wider tuple", s.at))
		}
		return a.enter(f, v)
	}}
}

func (s *selection) onConstructor() *step {
	data := s.alts[0].Con.Data
	arms := slices.Clone(s.arms)
	if s.otherwise != nil && !s.binds && len(data.Cons) <= 4*len(arms)+8 {
		for _, con := range data.Cons {
			arms = append(arms, arm{word: s.tags.word(con), next: s.otherwise})
		}
	}
	low, high := arms[0].word, arms[0].word
	for _, a := range arms {
		low, high = min(low, a.word), max(high, a.word)
	}
	table := make([]arm, high-low+1)
	for _, a := range slices.Backward(arms) {
		table[a.word-low] = a
	}
	choice := &step{kind: ifAny, a: s.subject, low: low, arms: table, general: func(f frame, v, _ Value) *step {
		v = s.settle(v, s.at)
		if i := uint64(v.word - low); i < uint64(len(table)) && v.is(table[i].word) {
			return table[i].enter(f, v)
		}
		if k := v.kind(); k == constructorKind && s.constructorOf(v).Data == data || k == boolKind && data == ir.Bool.Data {
			return s.orElse(f, v)
		}
		panic(s.illTyped(v, "a value of the type "+data.Name, s.at))
	}}
	if len(table) <= 2 {
		choice.kind, choice.either = ifEither, [2]arm{table[0], table[len(table)-1]}
	}
	return choice
}

// A literalKey tells apart the values that a literal pattern can match.
type literalKey struct {
	word int64
	text string
}

func keyOf(v Value) literalKey {
	switch v.kind() {
	case bigKind:
		n := unboxed[big.Int](v)
		return literalKey{int64(n.Sign()), string(n.Bytes())}
	case stringKind:
		return literalKey{text: unboxed[str](v).text}
	case floatKind:
		return literalKey{word: float(v.float() + 0).word} // -0.0 matches as 0.0 does
	}
	return literalKey{word: v.word}
}

// onLiteral looks the value up, unless a few tests of small integers will do.
func (s *selection) onLiteral() *step {
	steps, want := map[literalKey]*step{}, s.literal(s.alts[0].Lit).kind()
	lookUp := &step{kind: ifAny, a: s.subject, general: func(f frame, v, _ Value) *step {
		if want != intKind && want != bigKind {
			v = s.expect(v, want, s.at)
		} else if !v.isSmall() {
			v = integer(s.bigInt(v, s.at))
		}
		if next := steps[keyOf(v)]; next != nil {
			return next
		}
		return s.orElse(f, v)
	}}
	tests, few := lookUp, len(s.alts) <= 8 && (s.subject.code == nil || len(s.alts) == 1 && s.otherwise != nil && !s.binds)
	if s.otherwise != nil && !s.binds {
		tests = s.otherwise
	}
	for i, alt := range slices.Backward(s.alts) {
		v := s.literal(alt.Lit)
		steps[keyOf(v)], few = s.arms[i].next, few && v.isSmall()
		tests = &step{kind: ifInRange, a: s.subject, low: v.word, next: s.arms[i].next, other: tests, general: lookUp.general}
	}
	if few {
		return tests
	}
	return lookUp
}

// branchesOf returns the two branches of a case on a Bool, or nil.
func branchesOf(e *ir.Case) (then, otherwise ir.Expr) {
	first := e.Alts[0]
	switch {
	case len(e.Alts) != 2 || e.Alts[1].Con == first.Con || len(e.Alts[1].Vars) > 0:
	case first.Con == ir.True:
		return first.Body, e.Alts[1].Body
	case first.Con == ir.False:
		return e.Alts[1].Body, first.Body
	}
	return nil, nil
}

// condition compiles a choice between two steps. A comparison, && and || go
// straight to the step, and make no Bool.
func (c *compiler) condition(e ir.Expr, yes, no *step) *step {
	c.meter.Step()
	head, args := ir.Spine(e)
	switch head := head.(type) {
	case *ir.Con:
		if head.Constructor == ir.True {
			return yes
		}
		return no
	case *ir.Case:
		if then, otherwise := branchesOf(head); then != nil && args == nil {
			return c.condition(head.Subject, c.condition(then, yes, no), c.condition(otherwise, yes, no))
		}
	case *ir.Prim:
		if relation := relations[head.Name]; relation != 0 {
			return c.compareAndBranch(relation, args, new(e.Where()), yes, no)
		}
	}
	m, at := c.Machine, new(e.Where())
	return &step{kind: ifEither, a: c.operand(e), either: [2]arm{{word: falseWord, next: no}, {word: trueWord, next: yes}},
		general: func(_ frame, v, _ Value) *step {
			if m.truth(v, at) {
				return yes
			}
			return no
		}}
}

// compareAndBranch uses the fact that among small integers each relation is <,
// = or >, or the negation of one.
func (c *compiler) compareAndBranch(relation outcome, args []ir.Expr, at place, yes, no *step) *step {
	m, s, test := c.Machine, &step{a: c.operand(args[0]), next: yes, other: no}, relation
	if test != less && test != same && test != greater {
		test, s.next, s.other = ^test&(less|same|greater), no, yes
	}
	k, constant := c.smallConstant(args[1])
	constant = constant && isHalfWord(k)
	s.general = func(_ frame, a, b Value) *step {
		if constant {
			b = small(k)
		}
		if m.compare(at, a, b, false)&relation != 0 {
			return yes
		}
		return no
	}
	switch {
	case constant && test == less:
		s.kind, s.low, s.span = ifInRange, math.MinInt64, uint64(k-1)+1<<63
	case constant && test == greater:
		s.kind, s.low, s.span = ifInRange, k+1, uint64(math.MaxInt64-(k+1))
	case constant:
		s.kind, s.low = ifInRange, k
	case test == same:
		s.kind, s.b = ifEqual, c.operand(args[1])
	default:
		if s.kind, s.b = ifLess, c.operand(args[1]); test == greater {
			s.low = -1
		}
	}
	return s
}
