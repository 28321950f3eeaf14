package runtime

import (
	"math/big"
	"slices"
)

// This file compiles a case on literals.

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

// matchLiteral looks the value up, unless a few tests of one word will do.
func (c *compiler) matchLiteral(s *selection) {
	want := s.literal(s.alts[0].Lit).kind()
	if len(s.alts) <= 6 && s.hasDefault && (want == intKind || want == charKind) {
		c.testLiterals(s)
		return
	}
	choice, index := &step{kind: matchOther, a: s.subject, arms: make([]arm, len(s.alts)+1)}, map[literalKey]int{}
	for i := range choice.arms {
		s.link(i, &choice.arms[i].next)
	}
	for i, alt := range slices.Backward(s.alts) {
		index[keyOf(s.literal(alt.Lit))] = i
	}
	choice.choose = func(f frame) *step {
		v := s.subject.get(f)
		if want != intKind && want != bigKind {
			v = s.expect(v, want, s.at)
		} else if !v.isSmall() {
			v = integer(s.bigInt(v, s.at))
		}
		if i, ok := index[keyOf(v)]; ok {
			return choice.arms[i].next
		}
		return s.otherwise(choice, v)
	}
	c.end(choice)
}

func (c *compiler) testLiterals(s *selection) {
	for i, alt := range s.alts {
		v := s.literal(alt.Lit)
		test := &step{kind: ifEqual, a: s.subject, b: c.fixed(v), code: func(f frame) Value {
			return boolean(s.compare(s.at, v, s.subject.get(f), false) == same)
		}}
		if v.isSmall() {
			test.kind, test.word = ifInRange, v.word
		}
		c.emit(test)
		s.link(i, &test.next)
		c.pending = []**step{&test.other}
	}
	c.exit(&s.links[len(s.alts)])
}
