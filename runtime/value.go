package runtime

import (
	"math"
	"math/big"
	"unicode/utf8"
	"unsafe"
)

// This file is the layout of values and frames, and the only one that uses
// package unsafe.

// A Value is two words, so that integers and floats need no allocation.
//
// A small integer has no pointer, and a float points at floatMark. Any other
// word is a tag: a kind, and a detail such as the constructor. Tags look like
// signalling NaNs, which arithmetic never makes, so a value that has a pointer
// and the word of some tag is surely of that kind.
type Value struct {
	pointer unsafe.Pointer
	word    int64
}

type kind uint8

const (
	intKind         kind = iota
	floatKind            // the word is its bits
	bigKind              // points at a big.Int outside the range of int64
	unitKind             //
	boolKind             // detail: 0 or 1
	charKind             // detail: the character
	stringKind           // points at a str
	tupleKind            // detail: its length; points at the elements
	constructorKind      // detail: the constructor's number; points at the fields
	functionKind         // detail: its proc's number; points at its environment
	refKind              // points at a cell
	arrayKind            // detail: its length; points at the elements
	pendingKind          // a recursive value that may not exist yet; points at a promise
	hiddenKind           // points at something of the runtime's own
	signalKind           // not a value: see core.go
)

const (
	tagMark      = 0x7FF4 << 48
	kindShift    = 40
	detailMask   = 1<<kindShift - 1
	signalWord   = tagMark | int64(signalKind)<<kindShift
	falseWord    = tagMark | int64(boolKind)<<kindShift
	functionWord = tagMark | int64(functionKind)<<kindShift
	refWord      = tagMark | int64(refKind)<<kindShift
	arrayWord    = tagMark | int64(arrayKind)<<kindShift
	pendingWord  = tagMark | int64(pendingKind)<<kindShift
	bigWord      = tagMark | int64(bigKind)<<kindShift
	stringWord   = tagMark | int64(stringKind)<<kindShift
	trueWord     = falseWord | 1
)

// The marks only lend their addresses.
var floatMark, bareMark, functionMark byte

func tag(k kind, detail int64) int64 { return tagMark | int64(k)<<kindShift | detail }

// bare returns a value that is just its tag.
func bare(word int64) Value { return Value{unsafe.Pointer(&bareMark), word} }

func (v Value) is(word int64) bool { return v.word == word && v.pointer != nil }

func (v Value) isSmall() bool { return v.pointer == nil }

func (v Value) isFloat() bool { return v.pointer == unsafe.Pointer(&floatMark) }

func bothSmall(a, b Value) bool { return uintptr(a.pointer)|uintptr(b.pointer) == 0 }

func bothFloats(a, b Value) bool { return a.isFloat() && b.isFloat() }

// bothBare reports whether two values are just their tags, as characters are.
func bothBare(a, b Value) bool {
	return a.pointer == unsafe.Pointer(&bareMark) && b.pointer == a.pointer
}

func (v Value) isArray() bool { return v.word>>kindShift == arrayWord>>kindShift && v.pointer != nil }

// hasElement reports whether v is an array, and i one of its indexes.
func (v Value) hasElement(i Value) bool {
	return v.isArray() && i.isSmall() && uint64(i.word) < uint64(v.detail())
}

func (v Value) kind() kind {
	switch {
	case v.isSmall():
		return intKind
	case v.isFloat():
		return floatKind
	}
	return kind(v.word >> kindShift)
}

func (v Value) detail() int64 { return v.word & detailMask }

func small(n int64) Value { return Value{word: n} }

func float(f float64) Value { return Value{unsafe.Pointer(&floatMark), int64(math.Float64bits(f))} }

func (v Value) float() float64 { return math.Float64frombits(uint64(v.word)) }

func unit() Value { return bare(tag(unitKind, 0)) }

func boolean(b bool) Value {
	if b {
		return bare(trueWord)
	}
	return bare(falseWord)
}

func char(r rune) Value { return bare(tag(charKind, int64(r))) }

// boxed returns a value of some kind that points at p.
func boxed[T any](k kind, p *T) Value { return Value{unsafe.Pointer(p), tag(k, 0)} }

// pointing returns a value with some tag that points at p.
func pointing[T any](word int64, p *T) Value { return Value{unsafe.Pointer(p), word} }

// unboxed is the inverse of boxed. The caller has checked the kind.
func unboxed[T any](v Value) *T { return (*T)(v.pointer) }

func integer(n *big.Int) Value {
	if n.IsInt64() {
		return small(n.Int64())
	}
	return boxed(bigKind, n)
}

// A str is a string that knows its length in characters.
type str struct {
	text   string
	length int
	runes  *[]rune // made on first need, unless the text is ASCII
}

// maxShort is the most bytes that a string keeps in one object with its str.
const maxShort = 32

// shortString joins parts that have no more than those, and so many characters.
func shortString(length int, parts ...string) Value {
	s, size := new(struct {
		str
		bytes [maxShort]byte
	}), 0
	for _, part := range parts {
		size += copy(s.bytes[size:], part)
	}
	s.text, s.length = unsafe.String(&s.bytes[0], size), length
	return boxed(stringKind, &s.str)
}

func stringOf(s string) Value {
	return boxed(stringKind, &str{text: s, length: utf8.RuneCountInString(s)})
}

// block returns a value with n fields, which the caller then sets.
func block(word int64, n int) Value {
	switch n {
	case 0:
		if word&^detailMask == functionWord { // bare values are compared by their tags
			return pointing(word, &functionMark)
		}
		return bare(word)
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

func single(word int64, a Value) Value { return Value{unsafe.Pointer(&[1]Value{a}), word} }

func pair(word int64, a, b Value) Value { return Value{unsafe.Pointer(&[2]Value{a, b}), word} }

const valueSize = int(unsafe.Sizeof(Value{}))

// field returns the place of a block's field. The caller has checked the tag.
func (v Value) field(i int) *Value { return (*Value)(unsafe.Add(v.pointer, i*valueSize)) }

// fieldsFrom returns a block's fields from one on, to be read as slots are.
func (v Value) fieldsFrom(i int) frame { return frame{v.field(i)} }

// elements returns those of an array. The caller has checked the kind.
func (v Value) elements() []Value {
	if v.detail() == 0 {
		return nil
	}
	return unsafe.Slice((*Value)(v.pointer), v.detail())
}

// A frame is the slots of one call, on the machine's stack: the arguments, then
// the captured variables, then the locals. The slot below it is a link, which
// has the step that called it, or else the distance to the frame below.
type frame struct{ base *Value }

func (f frame) slot(i int) *Value { return (*Value)(unsafe.Add(unsafe.Pointer(f.base), i*valueSize)) }

func (f frame) from(i int) frame { return frame{f.slot(i)} }

func (f frame) address() uintptr { return uintptr(unsafe.Pointer(f.base)) }

// An offset is the place of a slot in its frame, in bytes.
type offset int32

func offsetOf(slot int) offset { return offset(slot * valueSize) }

func (o offset) index() int { return int(o) / valueSize }

func (f frame) at(o offset) *Value { return (*Value)(unsafe.Add(unsafe.Pointer(f.base), o)) }

func (f frame) by(o offset) frame { return frame{f.at(o)} }

// call links and returns the frame for a step's callee.
func (f frame) call(s *step) frame { return f.by(s.base).calledBy(s) }

func (f frame) calledBy(s *step) frame {
	f.slot(-1).pointer = unsafe.Pointer(s)
	return f
}

// above is call for the runtime's own code, which is using so many slots.
func (f frame) above(used int) frame {
	*f.slot(used) = small(int64(used + 1))
	return f.from(used + 1)
}

// caller follows the link of a frame that a step has called.
func (f frame) caller() (frame, *step) {
	s := f.callStep()
	return f.by(-s.base), s
}

func (f frame) callStep() *step { return (*step)(f.slot(-1).pointer) }

// below follows any link. The step is nil if the runtime made the call, and at
// the start of a segment the frame is f again.
func (f frame) below() (frame, *step) {
	if link := f.slot(-1); link.isSmall() {
		return f.from(-int(link.word)), nil
	}
	return f.caller()
}

// An operand is a slot or a constant. Either is read with no branch, from an
// address that is added to the frame's, or to 0. A constantPool keeps the
// constants alive, and Go moves nothing that is on its heap.
type operand struct{ mask, address uintptr }

func inSlot(slot int) operand { return operand{^uintptr(0), uintptr(offsetOf(slot))} }

func operandAt(v *Value) operand { return operand{0, uintptr(unsafe.Pointer(v))} }

func (o *operand) get(f frame) Value {
	return *(*Value)(unsafe.Add(nil, uintptr(unsafe.Pointer(f.base))&o.mask+o.address))
}

// local is get for an operand that is known to be a slot.
func (o *operand) local(f frame) Value {
	return *(*Value)(unsafe.Add(unsafe.Pointer(f.base), o.address))
}

func (o operand) isConstant() bool { return o.mask == 0 }

func (o operand) constant() Value { return o.get(frame{}) }

func (o operand) offset() offset { return offset(o.address) }
