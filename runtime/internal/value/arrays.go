package value

import (
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/limits"
)

// This file has the primitives that need the store, except for those of
// references. An element of an array always holds its present value, so reading
// and checking ranges are the same in both interpreters. They differ only in how
// a write is undone, and for that these primitives call a Store.

// A Store is what these primitives need of an interpreter's store.
type Store interface {
	// NewRef returns a new reference.
	NewRef(contents Value) Value
	// BeforeWrite is told that n elements of an array are about to be written.
	BeforeWrite(array Value, from, n int)
}

// AddStateful adds the primitives of arrays, global_ref, and two that read Jumps.
func (rt *Runtime) AddStateful(p Primitives, store Store) {
	// A definition in the library runs only when it is first used, so it must be
	// pure, and cannot make a reference. The few that the library needs, such as
	// the state of Format, are made on demand and found again by name.
	refs := map[string]Value{}
	p["global_ref"] = Binary(func(at *source.Span, key, first Value) Value {
		name := rt.TextOf(key, at).UTF8
		if _, ok := refs[name]; !ok {
			refs[name] = store.NewRef(first)
		}
		return refs[name]
	})

	p["make_array"] = Binary(func(at *source.Span, n, v Value) Value {
		length := rt.Index(n, at)
		if length == -1 && rt.BigOf(n, at).Sign() > 0 {
			length = maxLength
		}
		a := rt.NewArray(max(length, 0))
		fill(a.Elements(), v)
		return a
	})
	p["list_to_array"] = Unary(func(at *source.Span, list Value) Value {
		length := 0
		for _, rest, ok := rt.Uncons(list, at); ok; _, rest, ok = rt.Uncons(rest, at) {
			if length++; length%(1<<20) == 0 { // the list may be a cycle
				rt.RequireMemory(length * Size)
			}
		}
		a := rt.NewArray(length)
		for i := range length {
			*a.Field(i), list, _ = rt.Uncons(list, at)
		}
		return a
	})

	p["concat_arrays"] = Unary(rt.concatArrays)
	p["initialise_array"] = Ternary(rt.initialise)
	p["jumped_since"] = Unary(func(_ *source.Span, mark Value) Value { return Bool(mark != Int(rt.Jumps)) })
	p["jump_mark"] = Unary(func(*source.Span, Value) Value { return Int(rt.Jumps) })

	p["read_array"] = Binary(rt.readArray)
	p["write_array"] = Ternary(func(at *source.Span, a, i, v Value) Value { return rt.writeArray(store, at, a, i, v) })
	p["peek_array"] = Binary(func(at *source.Span, a, i Value) Value { return rt.inRange(rt.readArray(at, a, i)) })
	p["poke_array"] = Ternary(func(at *source.Span, a, i, v Value) Value { return rt.inRange(rt.writeArray(store, at, a, i, v)) })

	p["sub_array"] = Ternary(func(at *source.Span, a, start, length Value) Value {
		a, from, n := rt.part(at, a, start, length)
		result := rt.NewArray(n)
		copy(result.Elements(), a.Elements()[from:])
		return result
	})
	p["fill_array"] = Variadic(func(at *source.Span, args []Value) Value {
		a, from, n := rt.part(at, args[0], args[1], args[2])
		store.BeforeWrite(a, from, n)
		fill(a.Elements()[from:from+n], args[3])
		return Unit()
	})
	p["blit_array"] = Variadic(func(at *source.Span, args []Value) Value {
		origin, from, n := rt.part(at, args[0], args[1], args[4])
		target, to, _ := rt.part(at, args[2], args[3], args[4])
		store.BeforeWrite(target, to, n)
		copy(target.Elements()[to:], origin.Elements()[from:from+n])
		return Unit()
	})

	p["array_to_string"] = Ternary(func(at *source.Span, a, start, length Value) Value {
		a, from, n := rt.part(at, a, start, length)
		return String(rt.charsText(a.Elements()[from:from+n], at))
	})
	p["string_to_array"] = Unary(func(at *source.Span, v Value) Value {
		s := rt.TextOf(v, at)
		a, i := rt.NewArray(s.Length), 0
		for _, r := range s.UTF8 {
			*a.Field(i), i = Char(r), i+1
		}
		return a
	})
}

// maxLength is the largest length that fits in a tag. No memory holds that much.
const maxLength = detailMask

// NewArray returns an array of zeros. It has one more field after its elements.
// That starts as the count of Jumps, and a Store may replace it with a value
// that is not an integer.
func (rt *Runtime) NewArray(length int) Value {
	if length == 0 {
		return Bare(ArrayWord)
	}
	rt.RequireMemory((min(length, maxLength) + 1) * Size)
	a := Block(ArrayWord+int64(length), length+1)
	*a.Field(length) = Int(rt.Jumps)
	return a
}

// initialise gives an element of a new array the value that it was made with. The
// Store is not told, so undoing the store does not bring back the filler.
//
// That is right only while one computation has the array. After a choice, for
// example, two may go on filling it. So if Jumps has grown, initialise writes nothing
// and returns False, and the caller must build the array in another way.
func (rt *Runtime) initialise(at *source.Span, a, index, v Value) Value {
	if !a.HasElement(index) {
		rt.inRange(rt.readArray(at, a, index))
		return Bool(false)
	}
	if !rt.IsFresh(a) {
		return Bool(false)
	}
	*a.Field(int(index.Word)) = v
	return Bool(true)
}

// IsFresh reports whether nothing has jumped since an array, which is not empty, was made.
func (rt *Runtime) IsFresh(a Value) bool { return *a.Field(int(a.Detail())) == Int(rt.Jumps) }

func (rt *Runtime) concatArrays(at *source.Span, arrays Value) Value {
	length, count := 0, 0
	for a, rest, ok := rt.Uncons(arrays, at); ok; a, rest, ok = rt.Uncons(rest, at) {
		length += len(rt.elements(a, at))
		if count++; count%(1<<20) == 0 { // the list may be a cycle
			rt.RequireMemory(length * Size)
		}
	}
	result := rt.NewArray(length)
	room := result.Elements()
	for a, rest, ok := rt.Uncons(arrays, at); ok; a, rest, ok = rt.Uncons(rest, at) {
		room = room[copy(room, rt.elements(a, at)):]
	}
	return result
}

func fill(elements []Value, v Value) {
	for i := range elements {
		elements[i] = v
	}
}

// elements returns those of an array, to be read.
func (rt *Runtime) elements(a Value, at *source.Span) []Value {
	return rt.Expect(a, ArrayKind, at).Elements()
}

func (rt *Runtime) charsText(chars []Value, at *source.Span) string {
	var out strings.Builder
	out.Grow(len(chars))
	for _, c := range chars {
		out.WriteRune(rt.CharOf(c, at))
	}
	return out.String()
}

// part returns an array and a range of it. The library has checked the range, so
// if it is wrong, the run ends.
func (rt *Runtime) part(at *source.Span, array, start, length Value) (a Value, from, n int) {
	a, from, n = rt.Expect(array, ArrayKind, at), rt.Index(start, at), rt.Index(length, at)
	if from < 0 || n < 0 || n > int(a.Detail())-from {
		panic(rt.Fault(at, "an array of length %d has no %s elements from index %s", a.Detail(), rt.Brief(length), rt.Brief(start)))
	}
	return a, from, n
}

func (rt *Runtime) readArray(at *source.Span, a, index Value) Value {
	a = rt.Expect(a, ArrayKind, at)
	i := rt.Index(index, at)
	if uint64(i) >= uint64(a.Detail()) {
		return rt.outOfBounds(at, index, int(a.Detail()))
	}
	return *a.Field(i)
}

func (rt *Runtime) writeArray(store Store, at *source.Span, a, index, v Value) Value {
	a = rt.Expect(a, ArrayKind, at)
	i := rt.Index(index, at)
	if uint64(i) >= uint64(a.Detail()) {
		return rt.outOfBounds(at, index, int(a.Detail()))
	}
	store.BeforeWrite(a, i, 1)
	*a.Field(i) = v
	return Unit()
}

// inRange ends the run if an access that cannot raise was out of range.
func (rt *Runtime) inRange(result Value) Value {
	if result.Is(SignalWord) {
		panic(limits.Halt{Err: rt.Uncaught(rt.badIndex.exception)})
	}
	return result
}

// A badIndex is the latest index that was out of bounds. OCaml's exception does
// not hold the index or the length, but if it is not caught, the error shows
// both.
type badIndex struct {
	exception, index Value
	length           int
}

// outOfBounds raises OCaml's exception for a bad index.
func (rt *Runtime) outOfBounds(at *source.Span, index Value, length int) Value {
	rt.badIndex = badIndex{rt.Construct(ir.InvalidArgument, String("index out of bounds")), index, length}
	return rt.Throw(rt.badIndex.exception, at)
}
