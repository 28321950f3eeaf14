package runtime

import (
	"math/big"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file numbers constructors, and checks the tags of operands.

// tags numbers the constructors of each type in a row, in their order.
type tags struct {
	words        map[*ir.Constructor]int64
	constructors []*ir.Constructor
}

const (
	nilWord  = tagMark | int64(constructorKind)<<kindShift
	consWord = nilWord + 1
)

func newTags() tags {
	t := tags{words: map[*ir.Constructor]int64{ir.False: falseWord, ir.True: trueWord}}
	t.word(ir.Nil)
	return t
}

func (t *tags) word(con *ir.Constructor) int64 {
	if t.words[con] == 0 {
		all := con.Data.Cons
		if con.Data == ir.Exn.Data {
			all = []*ir.Constructor{con}
		}
		for _, c := range all {
			t.words[c] = tag(constructorKind, int64(len(t.constructors)))
			t.constructors = append(t.constructors, c)
		}
	}
	return t.words[con]
}

func (m *Machine) constructorOf(v Value) *ir.Constructor { return m.tags.constructors[v.detail()] }

// construct applies a built-in constructor.
func (m *Machine) construct(con *ir.Constructor, fields ...Value) Value {
	v := block(m.tags.word(con), len(fields))
	for i, field := range fields {
		*v.field(i) = field
	}
	return v
}

var kindNames = map[kind]string{
	intKind: "an Int", floatKind: "a Float", unitKind: "()", boolKind: "a Bool", charKind: "a Char", stringKind: "a String",
	tupleKind: "a tuple", constructorKind: "a constructor", functionKind: "a function", refKind: "a reference",
	arrayKind: "an array",
}

// expect returns v, or what it stands for, if that is of a kind. Every
// operation's slow path comes here.
func (m *Machine) expect(v Value, want kind, at *source.Span) Value {
	if v.kind() == want {
		return v
	}
	if v = m.settle(v, at); v.kind() != want {
		panic(m.illTyped(v, kindNames[want], at))
	}
	return v
}

func (m *Machine) illTyped(v Value, wanted string, at *source.Span) halt {
	return halt{diag.Errorf(*m.blame(at), "ill-typed operation: expected %s, but found %s", wanted, m.brief(v)).
		Note("the type system was defeated, as it can be without the signature restriction")}
}

func (m *Machine) bigInt(v Value, at *source.Span) *big.Int {
	if v = m.settle(v, at); v.kind() == bigKind {
		return unboxed[big.Int](v)
	}
	return big.NewInt(m.expect(v, intKind, at).word)
}

// index returns an Int as a position or a count, or -1 if it is too large.
func (m *Machine) index(v Value, at *source.Span) int {
	if v = m.settle(v, at); v.kind() == bigKind {
		return -1
	}
	return int(m.expect(v, intKind, at).word)
}

func (m *Machine) floatOf(v Value, at *source.Span) float64 {
	return m.expect(v, floatKind, at).float()
}

func (m *Machine) charOf(v Value, at *source.Span) rune {
	return rune(m.expect(v, charKind, at).detail())
}

func (m *Machine) strOf(v Value, at *source.Span) *str {
	if !v.is(tag(stringKind, 0)) {
		v = m.expect(v, stringKind, at)
	}
	return unboxed[str](v)
}

func (m *Machine) truth(v Value, at *source.Span) bool {
	return m.expect(v, boolKind, at).word == trueWord
}

// uncons takes a list apart.
func (m *Machine) uncons(list Value, at *source.Span) (head, tail Value, ok bool) {
	m.tick()
	switch list = m.settle(list, at); {
	case list.is(consWord):
		return *list.field(0), *list.field(1), true
	case list.is(nilWord):
		return head, tail, false
	}
	panic(m.illTyped(list, "a List", at))
}
