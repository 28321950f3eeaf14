package value

import (
	"math/big"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file takes values apart. Each function first resolves a placeholder, and
// halts if the value is of the wrong kind. In a well-typed program it never is.

var kindNames = map[Kind]string{
	IntKind: "an Int", FloatKind: "a Float", UnitKind: "()", BoolKind: "a Bool", CharKind: "a Char", StringKind: "a String",
	TupleKind: "a tuple", ConstructorKind: "a constructor", FunctionKind: "a function", RefKind: "a reference",
	ArrayKind: "an array",
}

// Expect returns v, which must be of the given kind.
func (rt *Runtime) Expect(v Value, want Kind, at *source.Span) Value {
	if v.Kind() == want {
		return v
	}
	if v = rt.Resolve(v, at); v.Kind() != want {
		panic(rt.IllTyped(v, kindNames[want], at))
	}
	return v
}

// ExpectTuple returns v, which must be a tuple of at least n elements. It may
// have more, since MIL's subtyping lets a wide tuple stand for a narrow one.
func (rt *Runtime) ExpectTuple(v Value, n int, at *source.Span) Value {
	if v = rt.Expect(v, TupleKind, at); v.Detail() < int64(n) {
		panic(rt.IllTyped(v, "a wider tuple", at))
	}
	return v
}

// ExpectData returns v, which must have been built by a constructor of a type.
func (rt *Runtime) ExpectData(v Value, data *ir.Data, at *source.Span) Value {
	if data == ir.Bool.Data {
		return rt.Expect(v, BoolKind, at)
	}
	if v = rt.Resolve(v, at); v.Kind() != ConstructorKind || rt.ConstructorOf(v).Data != data {
		panic(rt.IllTyped(v, "a value of the type "+data.Name, at))
	}
	return v
}

// BigOf returns an integer of any size.
func (rt *Runtime) BigOf(v Value, at *source.Span) *big.Int {
	if v = rt.Resolve(v, at); v.Kind() == BigKind {
		return Unboxed[big.Int](v)
	}
	return big.NewInt(rt.Expect(v, IntKind, at).Word)
}

// Index returns an integer as an index. One that does not fit in a word becomes
// -1, which is out of every range.
func (rt *Runtime) Index(v Value, at *source.Span) int {
	if v = rt.Resolve(v, at); v.Kind() == BigKind {
		return -1
	}
	return int(rt.Expect(v, IntKind, at).Word)
}

// count returns an integer as a length or a width. One that does not fit in a
// word stays large, and keeps its sign.
func (rt *Runtime) count(v Value, at *source.Span) int {
	if v = rt.Resolve(v, at); v.Kind() == BigKind {
		return rt.BigOf(v, at).Sign() * maxLength
	}
	return min(max(rt.Index(v, at), -maxLength), maxLength)
}

func (rt *Runtime) floatOf(v Value, at *source.Span) float64 {
	return rt.Expect(v, FloatKind, at).Float()
}

// CharOf returns a character.
func (rt *Runtime) CharOf(v Value, at *source.Span) rune {
	return rune(rt.Expect(v, CharKind, at).Detail())
}

// TextOf returns the contents of a string.
func (rt *Runtime) TextOf(v Value, at *source.Span) *Text {
	if !v.Is(StringWord) {
		v = rt.Expect(v, StringKind, at)
	}
	return Unboxed[Text](v)
}

// BoolOf returns a Bool.
func (rt *Runtime) BoolOf(v Value, at *source.Span) bool {
	return rt.Expect(v, BoolKind, at).Word == TrueWord
}

// Uncons returns the head and the tail of a list, unless it is empty. It lets
// the run be stopped, since a loop over a cyclic list never ends.
func (rt *Runtime) Uncons(list Value, at *source.Span) (head, tail Value, ok bool) {
	rt.Tick()
	switch list = rt.Resolve(list, at); {
	case list.Is(ConsWord):
		return *list.Field(0), *list.Field(1), true
	case list.Is(NilWord):
		return head, tail, false
	}
	panic(rt.IllTyped(list, "a List", at))
}

// Reversed returns the elements of a list in the opposite order.
func (rt *Runtime) Reversed(list Value) Value {
	result := Bare(NilWord)
	for v, rest, ok := rt.Uncons(list, nil); ok; v, rest, ok = rt.Uncons(rest, nil) {
		result = Pair(ConsWord, v, result)
	}
	return result
}
