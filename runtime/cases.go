package runtime

import (
	"math/big"
	"slices"

	"poly/internal/ir"
	"poly/internal/source"
)

// This file compiles case.

// An arm is a compiled alternative. It copies the first so many fields of the
// subject to slots, and runs its body.
type arm struct {
	first, fields int
	body          operand
}

func (a *arm) unpack(f frame, v Value) {
	for i := range a.fields {
		*f.slot(a.first + i) = *v.field(i)
	}
}

func (c *compiler) arm(alt *ir.Alt, pos position) *arm {
	a := &arm{first: c.top}
	for i, v := range alt.Vars {
		if c.uses[v] > 0 {
			a.fields = i + 1
		}
	}
	for _, v := range alt.Vars[:a.fields] {
		c.declare(v)
	}
	a.body = c.operandAt(alt.Body, pos)
	c.top = a.first
	return a
}

// A selection is a case whose alternatives have been compiled.
type selection struct {
	*Machine
	at        *source.Span
	subject   operand
	alts      []*ir.Alt // those that can be reached, but for the default
	arms      []*arm
	otherwise func(f frame, v Value) Value
	fallback  *arm // the same, if it is an alternative that binds nothing
}

func (c *compiler) caseOf(e *ir.Case, pos position) code {
	first := e.Alts[0]
	if first.Form == ir.ConForm && first.Con.Data == ir.Bool.Data && len(e.Alts) == 2 && e.Alts[1].Con != first.Con && len(e.Alts[1].Vars) == 0 {
		if first.Con == ir.True {
			return c.conditional(e.Subject, first.Body, e.Alts[1].Body, pos)
		}
		return c.conditional(e.Subject, e.Alts[1].Body, first.Body, pos)
	}
	s := &selection{Machine: c.Machine, at: new(e.Span), subject: c.operand(e.Subject)}
	s.otherwise = func(_ frame, v Value) Value {
		panic(s.fault(s.at, "no alternative of this case matches %s", s.brief(v)))
	}
	for _, alt := range e.Alts {
		if alt.Form == ir.AnyForm {
			rest := c.sequel(append(slices.Clip(alt.Vars), nil)[0], alt.Body, pos, false)
			if s.otherwise = rest.run; rest.slot < 0 {
				s.fallback = &arm{body: rest.code}
			}
			break
		}
		s.alts, s.arms = append(s.alts, alt), append(s.arms, c.arm(alt, pos))
	}
	switch first.Form {
	case ir.AnyForm:
		return func(f frame) Value { return s.otherwise(f, s.subject.get(f)) }
	case ir.TupleForm:
		return s.onTuple()
	case ir.LitForm:
		return s.onLiteral()
	}
	return s.onConstructor()
}

// conditional compiles a case on a Bool.
func (c *compiler) conditional(cond, then, otherwise ir.Expr, pos position) code {
	if fast := c.compareAndBranch(cond, then, otherwise, pos); fast != nil {
		return fast
	}
	m, at, test := c.Machine, new(cond.Where()), c.operand(cond)
	yes, no := c.operandAt(then, pos), c.operandAt(otherwise, pos)
	return func(f frame) Value {
		if v := test.get(f); v.is(falseWord) || !v.is(trueWord) && !m.truth(v, at) {
			return no.get(f)
		}
		return yes.get(f)
	}
}

// onTuple accepts a wider tuple too, as subtyping does.
//
//go:noinline
func (s *selection) onTuple() code {
	a, word := s.arms[0], tag(tupleKind, int64(len(s.alts[0].Vars)))
	return func(f frame) Value {
		v := s.subject.get(f)
		if !v.is(word) {
			if v = s.expect(v, tupleKind, s.at); v.word < word {
				panic(s.illTyped(v, "a wider tuple", s.at))
			}
		}
		a.unpack(f, v)
		return a.body.get(f)
	}
}

func (s *selection) onConstructor() code {
	data, lowest, highest := s.alts[0].Con.Data, s.tags.word(s.alts[0].Con), int64(0)
	for _, alt := range s.alts {
		lowest, highest = min(lowest, s.tags.word(alt.Con)), max(highest, s.tags.word(alt.Con))
	}
	table := make([]*arm, highest-lowest+1)
	for i, alt := range slices.Backward(s.alts) {
		table[s.tags.word(alt.Con)-lowest] = s.arms[i]
	}
	general := func(f frame, v Value) Value {
		v = s.settle(v, s.at)
		if i := uint64(v.word - lowest); !v.isSmall() && i < uint64(len(table)) && table[i] != nil {
			table[i].unpack(f, v)
			return table[i].body.get(f)
		}
		if k := v.kind(); k == constructorKind && s.constructorOf(v).Data == data || k == boolKind && data == ir.Bool.Data {
			return s.otherwise(f, v)
		}
		panic(s.illTyped(v, "a value of the type "+data.Name, s.at))
	}
	if len(data.Cons) == 2 {
		if fast := s.onTwoConstructors(data, general); fast != nil {
			return fast
		}
	}
	return func(f frame) Value {
		v := s.subject.get(f)
		if i := uint64(v.word - lowest); !v.isSmall() && i < uint64(len(table)) && table[i] != nil {
			table[i].unpack(f, v)
			return table[i].body.get(f)
		}
		return general(f, v)
	}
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

func (s *selection) onLiteral() code {
	arms := map[literalKey]*arm{}
	for i, alt := range slices.Backward(s.alts) {
		arms[keyOf(literal(alt.Lit))] = s.arms[i]
	}
	want := literal(s.alts[0].Lit).kind()
	general := func(f frame, v Value) Value {
		if v = s.settle(v, s.at); want == intKind || want == bigKind {
			v = integer(s.bigInt(v, s.at))
		} else {
			v = s.expect(v, want, s.at)
		}
		if a := arms[keyOf(v)]; a != nil {
			return a.body.get(f)
		}
		return s.otherwise(f, v)
	}
	if fast := s.onSmallIntegers(general); fast != nil {
		return fast
	}
	return func(f frame) Value { return general(f, s.subject.get(f)) }
}
