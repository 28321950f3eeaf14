package runtime

import (
	"strings"

	"poly/internal/base/tree/ir"
)

// This file is the building block of arrays. Their elements are cells of the
// store, so they are undone whenever references are.

func arrayBlock(m *Machine) {
	p := m.primitives
	p["empty_array"] = unary(func(place, Value) Value { return bare(arrayWord) })
	p["array_length"] = unary(func(at place, a Value) Value { return small(m.expect(a, arrayKind, at).detail()) })
	p["make_array"] = binary(func(at place, n, v Value) Value {
		length := m.index(n, at)
		if length == -1 && m.bigInt(n, at).Sign() > 0 {
			length = maxLength
		}
		a := m.newArray(max(length, 0))
		fill(a.elements(), v)
		return a
	})
	p["list_to_array"] = unary(func(at place, list Value) Value {
		length := 0
		for _, rest, ok := m.uncons(list, at); ok; _, rest, ok = m.uncons(rest, at) {
			if length++; length%(1<<20) == 0 { // the list may be a cycle
				m.requireMemory(length * valueSize)
			}
		}
		a := m.newArray(length)
		for i := range length {
			*a.field(i), list, _ = m.uncons(list, at)
		}
		return a
	})

	p["read_array"] = binary(m.readArray)
	p["write_array"] = ternary(m.writeArray)
	p["peek_array"] = binary(func(at place, a, i Value) Value { return m.inRange(m.readArray(at, a, i)) })
	p["poke_array"] = ternary(func(at place, a, i, v Value) Value { return m.inRange(m.writeArray(at, a, i, v)) })

	p["sub_array"] = ternary(func(at place, a, start, length Value) Value {
		a, from, n := m.part(at, a, start, length)
		result := m.newArray(n)
		copy(result.elements(), a.elements()[from:])
		return result
	})
	p["fill_array"] = variadic(func(at place, args []Value) Value {
		a, from, n := m.part(at, args[0], args[1], args[2])
		m.store.logElements(a, from, n)
		fill(a.elements()[from:from+n], args[3])
		return unit()
	})
	p["blit_array"] = variadic(func(at place, args []Value) Value {
		source, from, n := m.part(at, args[0], args[1], args[4])
		target, to, _ := m.part(at, args[2], args[3], args[4])
		m.store.logElements(target, to, n)
		copy(target.elements()[to:], source.elements()[from:from+n])
		return unit()
	})

	p["array_to_string"] = ternary(func(at place, a, start, length Value) Value {
		a, from, n := m.part(at, a, start, length)
		return stringOf(m.charsText(a.elements()[from:from+n], at))
	})
	p["string_to_array"] = unary(func(at place, v Value) Value {
		s := m.strOf(v, at)
		a, i := m.newArray(s.length), 0
		for _, r := range s.text {
			*a.field(i), i = char(r), i+1
		}
		return a
	})
}

// maxLength is what a tag has room for, and more than any memory has.
const maxLength = detailMask

// newArray returns an array of zeros.
func (m *Machine) newArray(length int) Value {
	if length == 0 {
		return bare(arrayWord)
	}
	m.requireMemory((min(length, maxLength) + 1) * valueSize)
	return block(arrayWord+int64(length), length+1) // see logElements for the extra field
}

func fill(elements []Value, v Value) {
	for i := range elements {
		elements[i] = v
	}
}

// elements returns those of an array, to be read.
func (m *Machine) elements(a Value, at place) []Value { return m.expect(a, arrayKind, at).elements() }

func (m *Machine) charsText(chars []Value, at place) string {
	var out strings.Builder
	out.Grow(len(chars))
	for _, c := range chars {
		out.WriteRune(m.charOf(c, at))
	}
	return out.String()
}

// part checks a range that the program should have checked already.
func (m *Machine) part(at place, array, start, length Value) (a Value, from, n int) {
	a, from, n = m.expect(array, arrayKind, at), m.index(start, at), m.index(length, at)
	if from < 0 || n < 0 || n > int(a.detail())-from {
		panic(m.fault(at, "an array of length %d has no %s elements from index %s", a.detail(), m.brief(length), m.brief(start)))
	}
	return a, from, n
}

func (m *Machine) readArray(at place, a, index Value) Value {
	a = m.expect(a, arrayKind, at)
	i := m.index(index, at)
	if uint64(i) >= uint64(a.detail()) {
		return m.outOfBounds(at, index, int(a.detail()))
	}
	return *a.field(i)
}

func (m *Machine) writeArray(at place, a, index, v Value) Value {
	a = m.expect(a, arrayKind, at)
	i := m.index(index, at)
	if uint64(i) >= uint64(a.detail()) {
		return m.outOfBounds(at, index, int(a.detail()))
	}
	m.store.logElements(a, i, 1)
	*a.field(i) = v
	return unit()
}

// inRange ends the run if an access that cannot raise was out of range.
func (m *Machine) inRange(result Value) Value {
	if isUnwinding(result) {
		panic(halt{m.uncaught()})
	}
	return result
}

// A badIndex is what the latest exception for an index does not say itself.
type badIndex struct {
	exception, index Value
	length           int
}

// outOfBounds raises OCaml's exception, and remembers the rest for the report.
func (m *Machine) outOfBounds(at place, index Value, length int) Value {
	m.badIndex = badIndex{m.construct(ir.InvalidArgument, stringOf("index out of bounds")), index, length}
	return m.throw(m.badIndex.exception, at)
}
