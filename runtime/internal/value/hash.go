package value

import (
	"math"
	"math/bits"
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file hashes values. It gives the same numbers as OCaml, so that iterating
// over a Hashtbl visits the keys in the same order. For that it must see a value
// as OCaml lays it out, as integers and tagged blocks. It feeds the first few
// parts to MurmurHash3, breadth first.

const maxHashedParts = 256

func (rt *Runtime) addHashing(p Primitives) {
	p["hash_value"] = Quaternary(func(at *source.Span, leaves, parts, seed, v Value) Value {
		h := murmur(rt.Index(seed, at))
		switch n := rt.count(leaves, at); {
		case n > 0 && v.IsSmall():
			h = h.integer(v.Word)
		case n > 0 && v.Kind() == StringKind:
			h = h.text(Unboxed[Text](v).UTF8)
		default:
			h = rt.hashParts(at, h, n, rt.count(parts, at), v)
		}
		return Int(int64(h.finish() & (1<<30 - 1)))
	})
}

// hashParts mixes in at most so many numbers and strings, from so many parts.
func (rt *Runtime) hashParts(at *source.Span, h murmur, leaves, parts int, v Value) murmur {
	if parts < 0 || parts > maxHashedParts {
		parts = maxHashedParts
	}
	queue := append(make([]Value, 0, 24), v)
	for next := 0; next < len(queue) && leaves > 0; next++ {
		v := rt.Resolve(queue[next], at)
		if mixed, ok := rt.hashLeaf(at, h, v); ok {
			h, leaves = mixed, leaves-1
			continue
		}
		tag, size, flat := rt.ocamlBlock(v)
		if flat && size > 0 && rt.allFloats(at, v, size) {
			for i := 0; i < size && leaves > 0; i, leaves = i+1, leaves-1 {
				h = h.float(rt.blockField(at, v, i).Float())
			}
			continue
		}
		h = h.word(uint32(size<<10 | tag))
		for i := 0; i < size && len(queue) < parts; i++ {
			queue = append(queue, rt.blockField(at, v, i))
		}
	}
	return h
}

func (rt *Runtime) hashLeaf(at *source.Span, h murmur, v Value) (murmur, bool) {
	if n, ok := rt.immediate(v); ok {
		return h.integer(n), true
	}
	switch v.Kind() {
	case FloatKind:
		return h.float(v.Float()), true
	case StringKind:
		return h.text(Unboxed[Text](v).UTF8), true
	case BigKind:
		return h.text(string(rt.BigOf(v, at).Bytes())), true
	case ConstructorKind:
		if rt.ConstructorOf(v).Shown.Name == ir.ShownBytes {
			return h.text(rt.charsText(rt.elements(*v.Field(0), at), at)), true
		}
	}
	return h, false
}

// immediate returns the integer that stands for a value in OCaml, if one does.
func (rt *Runtime) immediate(v Value) (int64, bool) {
	switch v.Kind() {
	case IntKind:
		return v.Word, true
	case UnitKind, BoolKind, CharKind:
		return v.Detail(), true
	case ConstructorKind:
		if con := rt.ConstructorOf(v); len(con.Fields) == 0 && con.Data != ir.Exn.Data {
			return int64(ocamlTag(con)), true
		}
	}
	return 0, false
}

// ocamlTag returns the number that OCaml gives a constructor. It numbers those
// with fields and those without separately, each from 0.
func ocamlTag(con *ir.Constructor) (n int) {
	for _, other := range con.Data.Cons[:max(0, slices.Index(con.Data.Cons, con))] {
		if (len(other.Fields) == 0) == (len(con.Fields) == 0) {
			n++
		}
	}
	return n
}

// ocamlBlock returns a value's tag and number of fields in OCaml. It also reports
// whether OCaml would store the fields unboxed if they were all floats. A
// function counts as an empty block.
func (rt *Runtime) ocamlBlock(v Value) (tag, size int, flat bool) {
	switch v.Kind() {
	case TupleKind:
		return 0, int(v.Detail()), false
	case ArrayKind:
		return 0, int(v.Detail()), true
	case RefKind:
		return 0, 1, false
	case ConstructorKind:
		con := rt.ConstructorOf(v)
		return ocamlTag(con), len(con.Fields), con.Shown.Labels != nil && len(con.Data.Params) == 0
	}
	return 0, 0, false
}

// blockField returns a field as OCaml has it. A mutable field is a reference
// here, but is stored directly there.
func (rt *Runtime) blockField(at *source.Span, v Value, i int) Value {
	if v.Kind() == RefKind {
		return *v.Contents()
	}
	field := rt.Resolve(*v.Field(i), at)
	if v.Kind() == ConstructorKind && field.Kind() == RefKind {
		if mutable := rt.ConstructorOf(v).Shown.Mutable; mutable != nil && mutable[i] {
			return rt.blockField(at, field, 0)
		}
	}
	return field
}

// allFloats reports whether the fields are floats. It looks at no more of them
// than a hash can use, so that it takes constant time.
func (rt *Runtime) allFloats(at *source.Span, v Value, size int) bool {
	for i := range min(size, maxHashedParts) {
		if !rt.blockField(at, v, i).IsFloat() {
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
