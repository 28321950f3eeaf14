package value

import (
	"math"
	"math/big"

	"poly/internal/base/text/source"
	"poly/runtime/internal/elementary"
)

// This file has the primitives of floating-point numbers. Those such as sin come
// from package elementary.

func (rt *Runtime) addFloats(p Primitives) {
	p["add_float"] = Binary(func(at *source.Span, a, b Value) Value { return Float(rt.floatOf(a, at) + rt.floatOf(b, at)) })
	p["sub_float"] = Binary(func(at *source.Span, a, b Value) Value { return Float(rt.floatOf(a, at) - rt.floatOf(b, at)) })
	p["mul_float"] = Binary(func(at *source.Span, a, b Value) Value { return Float(rt.floatOf(a, at) * rt.floatOf(b, at)) })
	p["quot_float"] = Binary(func(at *source.Span, a, b Value) Value { return Float(rt.floatOf(a, at) / rt.floatOf(b, at)) })
	p["div_float"] = Binary(func(at *source.Span, a, b Value) Value {
		x, y := rt.floats(at, a, b)
		if y == 0 {
			return rt.Throw(Unit(), at)
		}
		return Float(x / y)
	})
	for name, op := range map[string]func(x, y float64) float64{
		"rem": math.Mod, "copysign": math.Copysign, "next_after": nextAfter,
		"pow": elementary.Pow, "atan2": elementary.Atan2, "hypot": elementary.Hypot,
	} {
		p[name+"_float"] = Binary(func(at *source.Span, a, b Value) Value { return Float(op(rt.floats(at, a, b))) })
	}
	for name, op := range map[string]func(float64) float64{
		"neg": func(x float64) float64 { return -x }, "abs": math.Abs, "sqrt": math.Sqrt, "cbrt": elementary.Cbrt,
		"floor": math.Floor, "ceil": math.Ceil, "round": math.Round, "trunc": math.Trunc,
		"exp": elementary.Exp, "exp2": elementary.Exp2, "expm1": elementary.Expm1,
		"log": elementary.Log, "log2": elementary.Log2, "log10": elementary.Log10, "log1p": elementary.Log1p,
		"sin": elementary.Sin, "cos": elementary.Cos, "tan": elementary.Tan,
		"asin": elementary.Asin, "acos": elementary.Acos, "atan": elementary.Atan,
		"sinh": elementary.Sinh, "cosh": elementary.Cosh, "tanh": elementary.Tanh,
		"asinh": elementary.Asinh, "acosh": elementary.Acosh, "atanh": elementary.Atanh,
		"erf": elementary.Erf, "erfc": elementary.Erfc,
	} {
		p[name+"_float"] = Unary(func(at *source.Span, a Value) Value { return Float(op(rt.floatOf(a, at))) })
	}
	p["fma_float"] = Ternary(func(at *source.Span, a, b, c Value) Value {
		return Float(math.FMA(rt.floatOf(a, at), rt.floatOf(b, at), rt.floatOf(c, at)))
	})
	p["sign_bit_float"] = Unary(func(at *source.Span, a Value) Value { return Bool(math.Signbit(rt.floatOf(a, at))) })
	p["frexp_float"] = Unary(func(at *source.Span, a Value) Value {
		fraction, exponent := math.Frexp(rt.floatOf(a, at))
		return Pair(Tag(TupleKind, 2), Float(fraction), Int(int64(exponent)))
	})
	p["ldexp_float"] = Binary(rt.ldexp)
	p["modf_float"] = Unary(rt.modf)
	p["int_to_float"] = Unary(func(at *source.Span, a Value) Value {
		if a.IsSmall() {
			return Float(float64(a.Word))
		}
		f, _ := rt.BigOf(a, at).Float64()
		return Float(f)
	})
	p["float_to_int"] = Unary(rt.truncate)
}

func (rt *Runtime) floats(at *source.Span, a, b Value) (x, y float64) {
	return rt.floatOf(a, at), rt.floatOf(b, at)
}

func (rt *Runtime) truncate(at *source.Span, a Value) Value {
	switch f := rt.floatOf(a, at); {
	case math.Abs(f) < 1<<62:
		return Int(int64(f))
	case math.IsNaN(f) || math.IsInf(f, 0):
		return Int(0) // as in OCaml on x86-64
	default:
		n, _ := big.NewFloat(f).Int(nil)
		return rt.integer(at, BigInt(n))
	}
}

func (rt *Runtime) ldexp(at *source.Span, a, n Value) Value {
	const far = 1 << 12 // takes any float to zero or infinity
	exponent, _ := rt.BigOf(n, at).Float64()
	return Float(math.Ldexp(rt.floatOf(a, at), int(max(-far, min(exponent, far)))))
}

// modf gives the fraction of a float, and then its whole part.
func (rt *Runtime) modf(at *source.Span, a Value) Value {
	whole, fraction := math.Modf(rt.floatOf(a, at))
	if math.IsInf(whole, 0) {
		fraction = 0
	}
	return Pair(Tag(TupleKind, 2), Float(math.Copysign(fraction, whole)), Float(whole))
}

// nextAfter differs from Go's in giving the second of two zeros, as C does.
func nextAfter(x, towards float64) float64 {
	if x == towards {
		return towards
	}
	return math.Nextafter(x, towards)
}
