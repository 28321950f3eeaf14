package value

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// A Primitive is the Go function behind a built-in function of MIL. It is told
// the span of its call, for its errors.
//
// There is a type for each number of arguments, so that the fast machine can
// call one without building a slice.
type Primitive interface {
	// Call applies the primitive. The type is the T of `show_value [T] x`, or nil.
	Call(at *source.Span, t ir.Type, args []Value) Value
}

// The types of primitive.
type (
	Unary      func(at *source.Span, a Value) Value
	Binary     func(at *source.Span, a, b Value) Value
	Ternary    func(at *source.Span, a, b, c Value) Value
	Quaternary func(at *source.Span, a, b, c, d Value) Value
	Variadic   func(at *source.Span, args []Value) Value
	// Typed is for those that print, since an abstract type hides its values.
	Typed func(at *source.Span, a Value, t ir.Type) Value
)

func (f Unary) Call(at *source.Span, _ ir.Type, a []Value) Value    { return f(at, a[0]) }
func (f Binary) Call(at *source.Span, _ ir.Type, a []Value) Value   { return f(at, a[0], a[1]) }
func (f Ternary) Call(at *source.Span, _ ir.Type, a []Value) Value  { return f(at, a[0], a[1], a[2]) }
func (f Variadic) Call(at *source.Span, _ ir.Type, a []Value) Value { return f(at, a) }
func (f Typed) Call(at *source.Span, t ir.Type, a []Value) Value    { return f(at, a[0], t) }

func (f Quaternary) Call(at *source.Span, _ ir.Type, a []Value) Value {
	return f(at, a[0], a[1], a[2], a[3])
}

// Primitives is a table of primitives, by their names in MIL.
type Primitives map[string]Primitive

// AddPure adds the primitives that have no effect, except that some may raise an
// exception, as `divide 1 0` does.
func (rt *Runtime) AddPure(p Primitives) {
	rt.addIntegers(p)
	rt.addFloats(p)
	rt.addComparisons(p)
	rt.addText(p)
	rt.addNumerals(p)
	rt.addHashing(p)
	rt.addPlaceholders(p)

	// An empty array has nothing to write to, and no array changes its length.
	p["empty_array"] = Unary(func(*source.Span, Value) Value { return Bare(ArrayWord) })
	p["array_length"] = Unary(func(at *source.Span, a Value) Value { return Int(rt.Expect(a, ArrayKind, at).Detail()) })

	// A stamp tells apart the exceptions that one `let exception` makes. It is
	// only ever compared with other stamps, so nothing has to undo the count.
	stamps := int64(0)
	p["new_stamp"] = Unary(func(*source.Span, Value) Value {
		stamps++
		return Int(stamps)
	})
}
