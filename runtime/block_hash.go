package runtime

import (
	"math"
	"math/bits"
	"slices"

	"poly/internal/base/tree/ir"
)

// This file is the building block of hashing. It gives OCaml's numbers, so that
// tables iterate in OCaml's order. So it sees a value as OCaml lays it out, as
// words and blocks, and feeds the first few to MurmurHash3, breadth first.

const maxHashedParts = 256

func hashBlock(m *Machine) {
	m.primitives["hash_value"] = quaternary(func(at place, leaves, parts, seed, v Value) Value {
		h := murmur(m.index(seed, at))
		switch n := m.count(leaves, at); {
		case n > 0 && v.isSmall():
			h = h.integer(v.word)
		case n > 0 && v.kind() == stringKind:
			h = h.text(unboxed[str](v).text)
		default:
			h = m.hashParts(at, h, n, m.count(parts, at), v)
		}
		return small(int64(h.finish() & (1<<30 - 1)))
	})
}

// hashParts mixes in at most so many numbers and strings, from so many parts.
func (m *Machine) hashParts(at place, h murmur, leaves, parts int, v Value) murmur {
	if parts < 0 || parts > maxHashedParts {
		parts = maxHashedParts
	}
	queue := append(make([]Value, 0, 24), v)
	for next := 0; next < len(queue) && leaves > 0; next++ {
		v := m.settle(queue[next], at)
		if mixed, ok := m.hashLeaf(at, h, v); ok {
			h, leaves = mixed, leaves-1
			continue
		}
		tag, size, flat := m.blockOf(v)
		if flat && size > 0 && m.allFloats(at, v, size) {
			for i := 0; i < size && leaves > 0; i, leaves = i+1, leaves-1 {
				h = h.float(m.blockField(at, v, i).float())
			}
			continue
		}
		h = h.word(uint32(size<<10 | tag))
		for i := 0; i < size && len(queue) < parts; i++ {
			queue = append(queue, m.blockField(at, v, i))
		}
	}
	return h
}

func (m *Machine) hashLeaf(at place, h murmur, v Value) (murmur, bool) {
	if n, ok := m.immediate(v); ok {
		return h.integer(n), true
	}
	switch v.kind() {
	case floatKind:
		return h.float(v.float()), true
	case stringKind:
		return h.text(unboxed[str](v).text), true
	case bigKind:
		return h.text(string(m.bigInt(v, at).Bytes())), true
	case constructorKind:
		if m.constructorOf(v).Shown.Name == ir.ShownBytes {
			return h.text(m.charsText(m.elements(*v.field(0), at), at)), true
		}
	}
	return h, false
}

// immediate returns the integer that stands for a value in OCaml, if one does.
func (m *Machine) immediate(v Value) (int64, bool) {
	switch v.kind() {
	case intKind:
		return v.word, true
	case unitKind, boolKind, charKind:
		return v.detail(), true
	case constructorKind:
		if con := m.constructorOf(v); len(con.Fields) == 0 && con.Data != ir.Exn.Data {
			return int64(rank(con)), true
		}
	}
	return 0, false
}

// rank numbers the constructors with fields, and those without, apart.
func rank(con *ir.Constructor) (n int) {
	for _, other := range con.Data.Cons[:max(0, slices.Index(con.Data.Cons, con))] {
		if (len(other.Fields) == 0) == (len(con.Fields) == 0) {
			n++
		}
	}
	return n
}

// blockOf returns a value's tag and number of fields in OCaml, and whether it
// is flat there if all those are floats. A function counts as an empty block.
func (m *Machine) blockOf(v Value) (tag, size int, flat bool) {
	switch v.kind() {
	case tupleKind:
		return 0, int(v.detail()), false
	case arrayKind:
		return 0, int(v.detail()), true
	case refKind:
		return 0, 1, false
	case constructorKind:
		con := m.constructorOf(v)
		return rank(con), len(con.Fields), con.Shown.Labels != nil && len(con.Data.Params) == 0
	}
	return 0, 0, false
}

func (m *Machine) blockField(at place, v Value, i int) Value {
	if v.kind() == refKind {
		return unboxed[cell](v).value
	}
	field := m.settle(*v.field(i), at)
	if v.kind() == constructorKind && field.kind() == refKind {
		if mutable := m.constructorOf(v).Shown.Mutable; mutable != nil && mutable[i] {
			return m.blockField(at, field, 0)
		}
	}
	return field
}

// allFloats looks no further than a hash can, so that it takes constant time.
func (m *Machine) allFloats(at place, v Value, size int) bool {
	for i := range min(size, maxHashedParts) {
		if !m.blockField(at, v, i).isFloat() {
			return false
		}
	}
	return true
}

// A murmur is the state of the 32-bit MurmurHash3.
type murmur uint32

func (h murmur) word(w uint32) murmur {
	w = bits.RotateLeft32(w*0xcc9e2d51, 15) * 0x1b873593
	return murmur(bits.RotateLeft32(uint32(h)^w, 13)*5 + 0xe6546b64)
}

// integer folds OCaml's word for n, which ends in a tag bit, to 32 bits.
func (h murmur) integer(n int64) murmur {
	n = n<<1 | 1
	return h.word(uint32(n ^ n>>32 ^ n>>63))
}

// float gives one hash to both zeros, and one to every NaN, as compare equates them.
func (h murmur) float(f float64) murmur {
	pattern := math.Float64bits(f)
	if f == 0 {
		pattern = 0
	} else if math.IsNaN(f) {
		pattern = 0x7ff0_0000_0000_0001
	}
	return h.word(uint32(pattern)).word(uint32(pattern >> 32))
}

func (h murmur) text(s string) murmur {
	for i := 0; i < len(s); i += 4 {
		h = h.word(littleEndian(s[i:min(i+4, len(s))]))
	}
	return h ^ murmur(len(s))
}

func (h murmur) finish() murmur {
	h = (h ^ h>>16) * 0x85ebca6b
	h = (h ^ h>>13) * 0xc2b2ae35
	return h ^ h>>16
}

// littleEndian reads up to four bytes.
func littleEndian(s string) (w uint32) {
	for i := range len(s) {
		w |= uint32(s[i]) << (8 * i)
	}
	return w
}
