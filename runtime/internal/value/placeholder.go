package value

import (
	"poly/internal/base/text/source"
	"poly/runtime/internal/limits"
)

// This file lets a recursive value refer to itself. While the right side of
// `let rec ones = 1 :: ones` is evaluated, `ones` stands for a placeholder. The
// new cell stores that, and afterwards the placeholder is backpatched to point at
// the cell. Looking inside a placeholder before then, as `let rec n = n + 1`
// does, is a run-time error.

type placeholder struct {
	name    string // "" for the anonymous argument of fix
	value   Value
	patched bool
}

// Placeholder returns a new placeholder for a variable, whose name may be "".
func Placeholder(name string) Value { return Boxed(PlaceholderKind, &placeholder{name: name}) }

// Backpatch gives a placeholder its value, and returns that. The value may be
// another placeholder, but `let rec x = x` is an error.
func (rt *Runtime) Backpatch(target, v Value, at *source.Span) Value {
	if v = Follow(v); v == target {
		panic(rt.tooEarly(target, at))
	}
	p := Unboxed[placeholder](target)
	p.value, p.patched = v, true
	return v
}

// Resolve returns the value that v stands for if it is a placeholder, and
// otherwise v itself. Whatever looks inside a value must call it first.
func (rt *Runtime) Resolve(v Value, at *source.Span) Value {
	if !v.Is(PlaceholderWord) {
		return v
	}
	if v = Follow(v); v.Is(PlaceholderWord) {
		panic(rt.tooEarly(v, at))
	}
	return v
}

// Follow goes along a chain of placeholders for as long as they have values.
func Follow(v Value) Value {
	for v.Is(PlaceholderWord) && Unboxed[placeholder](v).patched {
		v = Unboxed[placeholder](v).value
	}
	return v
}

func (rt *Runtime) tooEarly(v Value, at *source.Span) limits.Halt {
	if name := Unboxed[placeholder](v).name; name != "" {
		return rt.Fault(at, "the recursive value `%s` is used before it exists", name)
	}
	return rt.Fault(at, "a recursive value is used before it exists")
}

// addPlaceholders adds the two primitives with which lowering builds a
// recursive value that has effects. MIL's name for a placeholder is a promise.
func (rt *Runtime) addPlaceholders(p Primitives) {
	p["new_promise"] = Unary(func(at *source.Span, name Value) Value { return Placeholder(rt.TextOf(name, at).UTF8) })
	p["keep_promise"] = Binary(func(at *source.Span, target, v Value) Value {
		if !target.Is(PlaceholderWord) {
			panic(rt.IllTyped(target, "a promise", at))
		}
		rt.Backpatch(target, v, at)
		return Unit()
	})
}
