package machine

import (
	"math/big"
	"slices"

	"poly/runtime/internal/value"
)

// This file compiles a case on literals.

// A literalKey tells apart the values that a literal pattern can match.
type literalKey struct {
	word int64
	text string
}

func keyOf(v Value) literalKey {
	switch v.Kind() {
	case value.BigKind:
		n := value.Unboxed[big.Int](v)
		return literalKey{int64(n.Sign()), string(n.Bytes())}
	case value.StringKind:
		return literalKey{text: value.Unboxed[value.Text](v).UTF8}
	case value.FloatKind:
		return literalKey{word: value.Float(v.Float() + 0).Word} // -0.0 matches as 0.0 does
	}
	return literalKey{word: v.Word}
}

// matchLiteral looks the value up, unless a few tests of one word will do.
func (c *compiler) matchLiteral(s *selection) {
	want := s.Literal(s.alts[0].Lit).Kind()
	if len(s.alts) <= 6 && s.hasDefault && (want == value.IntKind || want == value.CharKind) {
		c.testLiterals(s)
		return
	}
	choice, index := &step{kind: matchOther, a: s.subject, arms: make([]arm, len(s.alts)+1)}, map[literalKey]int{}
	for i := range choice.arms {
		s.link(i, &choice.arms[i].next)
	}
	for i, alt := range slices.Backward(s.alts) {
		index[keyOf(s.Literal(alt.Lit))] = i
	}
	choice.choose = func(f frame) *step {
		v := s.subject.get(f)
		if want != value.IntKind && want != value.BigKind {
			v = s.Expect(v, want, s.at)
		} else if !v.IsSmall() {
			v = value.BigInt(s.BigOf(v, s.at))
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
		v := s.Literal(alt.Lit)
		test := &step{kind: ifEqual, a: s.subject, b: c.constantOperand(v), code: func(f frame) Value {
			return value.Bool(s.Compare(s.at, v, s.subject.get(f), false) == value.Same)
		}}
		if v.IsSmall() {
			test.kind, test.word = ifInRange, v.Word
		}
		c.emit(test)
		s.link(i, &test.next)
		c.pending = []**step{&test.other}
	}
	c.exit(&s.links[len(s.alts)])
}
