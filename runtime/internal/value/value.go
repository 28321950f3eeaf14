package value

import (
	"math"
	"math/big"
	"unicode/utf8"
	"unsafe"
)

// This file is the layout of values in memory. It is the only one in the
// package that uses package unsafe.

// A Value is two words, so that integers and floats need no allocation.
//
//	pointer      Word       what it is
//	nil          42         the integer 42
//	&floatMark   its bits   a float
//	&bareMark    a tag      (), a Bool, a character or a constructor with no fields
//	any other    a tag      a string, a tuple, a function and so on
//
// A tag is a Kind and a detail, such as the number of a constructor. Tags have
// the bits of signalling NaNs, which arithmetic never makes. So a value that has
// a pointer and some tag cannot be a float, and Is needs no other test.
type Value struct {
	pointer unsafe.Pointer
	Word    int64
}

// Size is the number of bytes in a Value.
const Size = int(unsafe.Sizeof(Value{}))

// A Kind says which sort of value a Value is.
type Kind uint8

// The kinds, with what the detail and the pointer hold for each.
const (
	IntKind         Kind = iota // an integer that fits in the Word
	FloatKind                   // the Word is its bits
	BigKind                     // points at a big.Int outside the range of int64
	UnitKind                    //
	BoolKind                    // detail: 0 or 1
	CharKind                    // detail: the character
	StringKind                  // points at a Text
	TupleKind                   // detail: its length; points at the elements
	ConstructorKind             // detail: the constructor's number; points at the fields
	FunctionKind                // each interpreter has its own layout for these
	RefKind                     // points at the contents
	ArrayKind                   // detail: its length; points at the elements
	PlaceholderKind             // a recursive value that may not exist yet
	HiddenKind                  // points at an interpreter's own data, which no program sees
	SignalKind                  // not a value: a result that tells an interpreter to jump
)

const (
	tagMark    = 0x7FF4 << 48
	kindShift  = 40
	detailMask = 1<<kindShift - 1
)

// The tags that code compares against most often.
const (
	FalseWord       = tagMark | int64(BoolKind)<<kindShift
	TrueWord        = FalseWord | 1
	BigWord         = tagMark | int64(BigKind)<<kindShift
	StringWord      = tagMark | int64(StringKind)<<kindShift
	NilWord         = tagMark | int64(ConstructorKind)<<kindShift
	ConsWord        = NilWord + 1
	FunctionWord    = tagMark | int64(FunctionKind)<<kindShift
	RefWord         = tagMark | int64(RefKind)<<kindShift
	ArrayWord       = tagMark | int64(ArrayKind)<<kindShift
	PlaceholderWord = tagMark | int64(PlaceholderKind)<<kindShift
	SignalWord      = tagMark | int64(SignalKind)<<kindShift
)

// Only the addresses of these variables matter. Each is as large as a Value so
// that Field(0) is a valid pointer even for a block with no fields.
var floatMark, bareMark, functionMark Value

// Tag returns the Word for a kind and a detail.
func Tag(k Kind, detail int64) int64 { return tagMark | int64(k)<<kindShift | detail }

// Bare returns a value that is just its tag.
func Bare(word int64) Value { return Value{unsafe.Pointer(&bareMark), word} }

// Is reports whether v has a tag.
func (v Value) Is(word int64) bool { return v.Word == word && v.pointer != nil }

// IsSmall reports whether v is an integer that fits in its Word.
func (v Value) IsSmall() bool { return v.pointer == nil }

// IsFloat reports whether v is a float.
func (v Value) IsFloat() bool { return v.pointer == unsafe.Pointer(&floatMark) }

// BothSmall is IsSmall for two values, with one test.
func BothSmall(a, b Value) bool { return uintptr(a.pointer)|uintptr(b.pointer) == 0 }

// BothFloats is IsFloat for two values.
func BothFloats(a, b Value) bool { return a.IsFloat() && b.IsFloat() }

// BothBare reports whether two values are just their tags, as characters are.
func BothBare(a, b Value) bool {
	return a.pointer == unsafe.Pointer(&bareMark) && b.pointer == a.pointer
}

// IsArray reports whether v is an array.
func (v Value) IsArray() bool { return v.Word>>kindShift == ArrayWord>>kindShift && v.pointer != nil }

// IsFunction reports whether v is a function.
func (v Value) IsFunction() bool {
	return v.Word>>kindShift == FunctionWord>>kindShift && v.pointer != nil
}

// HasElement reports whether v is an array, and i one of its indexes.
func (v Value) HasElement(i Value) bool {
	return v.IsArray() && i.IsSmall() && uint64(i.Word) < uint64(v.Detail())
}

// Kind returns the kind of v.
func (v Value) Kind() Kind {
	switch {
	case v.IsSmall():
		return IntKind
	case v.IsFloat():
		return FloatKind
	}
	return Kind(v.Word >> kindShift)
}

// Detail returns the part of v's tag that is not its kind.
func (v Value) Detail() int64 { return v.Word & detailMask }

// Int returns an integer.
func Int(n int64) Value { return Value{Word: n} }

// BigInt returns an integer of any size. One that fits in a Word is always kept
// there, so each integer has one representation.
func BigInt(n *big.Int) Value {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return Boxed(BigKind, n)
}

// Float returns a float.
func Float(f float64) Value { return Value{unsafe.Pointer(&floatMark), int64(math.Float64bits(f))} }

// Float returns the number in v. The caller has checked the kind.
func (v Value) Float() float64 { return math.Float64frombits(uint64(v.Word)) }

// Unit returns ().
func Unit() Value { return Bare(Tag(UnitKind, 0)) }

// Bool returns True or False.
func Bool(b bool) Value {
	if b {
		return Bare(TrueWord)
	}
	return Bare(FalseWord)
}

// Char returns a character.
func Char(r rune) Value { return Bare(Tag(CharKind, int64(r))) }

// Boxed returns a value of some kind that points at p.
func Boxed[T any](k Kind, p *T) Value { return Value{unsafe.Pointer(p), Tag(k, 0)} }

// Pointing returns a value with any Word that points at p.
func Pointing[T any](word int64, p *T) Value { return Value{unsafe.Pointer(p), word} }

// Unboxed returns the pointer that Boxed was given. The caller has checked the kind.
func Unboxed[T any](v Value) *T { return (*T)(v.pointer) }

// A Text is the contents of a string.
type Text struct {
	UTF8   string
	Length int     // in characters, not bytes
	runes  *[]rune // made for the first index into a text that is not ASCII
}

// String returns a string.
func String(s string) Value {
	return Boxed(StringKind, &Text{UTF8: s, Length: utf8.RuneCountInString(s)})
}

// maxShort is the most bytes that shortString takes.
const maxShort = 32

// shortString joins parts that have so many characters in all. It puts the bytes
// and their Text in one object, which saves an allocation.
func shortString(length int, parts ...string) Value {
	s, size := new(struct {
		Text
		bytes [maxShort]byte
	}), 0
	for _, part := range parts {
		size += copy(s.bytes[size:], part)
	}
	s.UTF8, s.Length = unsafe.String(&s.bytes[0], size), length
	return Boxed(StringKind, &s.Text)
}

// Block returns a value with a tag and n fields, which the caller then sets.
// The small sizes have cases of their own because Go allocates faster when it
// knows the size.
func Block(word int64, n int) Value {
	switch n {
	case 0:
		if word&^detailMask == FunctionWord { // BothBare would let `<` order functions by their tags
			return Pointing(word, &functionMark)
		}
		return Bare(word)
	case 1:
		return Value{unsafe.Pointer(new([1]Value)), word}
	case 2:
		return Value{unsafe.Pointer(new([2]Value)), word}
	case 3:
		return Value{unsafe.Pointer(new([3]Value)), word}
	case 4:
		return Value{unsafe.Pointer(new([4]Value)), word}
	case 5:
		return Value{unsafe.Pointer(new([5]Value)), word}
	}
	return Value{unsafe.Pointer(unsafe.SliceData(make([]Value, n))), word}
}

// BlockOf returns a value with a tag and a copy of these fields.
func BlockOf(word int64, fields ...Value) Value {
	v := Block(word, len(fields))
	for i, field := range fields {
		*v.Field(i) = field
	}
	return v
}

// Tuple returns a tuple.
func Tuple(elems ...Value) Value { return BlockOf(Tag(TupleKind, int64(len(elems))), elems...) }

// Single is a quicker BlockOf for one field.
func Single(word int64, a Value) Value { return Value{unsafe.Pointer(&[1]Value{a}), word} }

// Pair is a quicker BlockOf for two fields.
func Pair(word int64, a, b Value) Value { return Value{unsafe.Pointer(&[2]Value{a, b}), word} }

// Field returns the address of a block's field. The caller has checked the tag.
func (v Value) Field(i int) *Value { return (*Value)(unsafe.Add(v.pointer, i*Size)) }

// Contents returns the address of what a reference holds. The caller has
// checked the kind.
func (v Value) Contents() *Value { return (*Value)(v.pointer) }

// Elements returns the elements of an array. The caller has checked the kind.
func (v Value) Elements() []Value {
	if v.Detail() == 0 {
		return nil
	}
	return unsafe.Slice((*Value)(v.pointer), v.Detail())
}
