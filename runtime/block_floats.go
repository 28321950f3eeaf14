package runtime

import (
	"math"
	"math/big"

	"poly/runtime/internal/elementary"
)

// This file is the building block of floating-point numbers.

func floatBlock(m *Machine) {
	p := m.primitives
	p["add_float"] = binary(func(at place, a, b Value) Value { return float(m.floatOf(a, at) + m.floatOf(b, at)) })
	p["sub_float"] = binary(func(at place, a, b Value) Value { return float(m.floatOf(a, at) - m.floatOf(b, at)) })
	p["mul_float"] = binary(func(at place, a, b Value) Value { return float(m.floatOf(a, at) * m.floatOf(b, at)) })
	p["quot_float"] = binary(func(at place, a, b Value) Value { return float(m.floatOf(a, at) / m.floatOf(b, at)) })
	p["div_float"] = binary(func(at place, a, b Value) Value {
		x, y := m.floats(at, a, b)
		if y == 0 {
			return m.throw(unit(), at)
		}
		return float(x / y)
	})
	for name, op := range map[string]func(x, y float64) float64{
		"rem": math.Mod, "copysign": math.Copysign, "next_after": nextAfter,
		"pow": elementary.Pow, "atan2": elementary.Atan2, "hypot": elementary.Hypot,
	} {
		p[name+"_float"] = binary(func(at place, a, b Value) Value { return float(op(m.floats(at, a, b))) })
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
		p[name+"_float"] = unary(func(at place, a Value) Value { return float(op(m.floatOf(a, at))) })
	}
	p["fma_float"] = ternary(func(at place, a, b, c Value) Value {
		return float(math.FMA(m.floatOf(a, at), m.floatOf(b, at), m.floatOf(c, at)))
	})
	p["sign_bit_float"] = unary(func(at place, a Value) Value { return boolean(math.Signbit(m.floatOf(a, at))) })
	p["frexp_float"] = unary(func(at place, a Value) Value {
		fraction, exponent := math.Frexp(m.floatOf(a, at))
		return pair(tag(tupleKind, 2), float(fraction), small(int64(exponent)))
	})
	p["ldexp_float"] = binary(m.ldexp)
	p["modf_float"] = unary(m.modf)
	p["int_to_float"] = unary(func(at place, a Value) Value {
		if a.isSmall() {
			return float(float64(a.word))
		}
		f, _ := m.bigInt(a, at).Float64()
		return float(f)
	})
	p["float_to_int"] = unary(m.truncate)
}

func (m *Machine) floats(at place, a, b Value) (x, y float64) {
	return m.floatOf(a, at), m.floatOf(b, at)
}

func (m *Machine) truncate(at place, a Value) Value {
	switch f := m.floatOf(a, at); {
	case math.Abs(f) < 1<<62:
		return small(int64(f))
	case math.IsNaN(f) || math.IsInf(f, 0):
		return small(0) // as in OCaml on x86-64
	default:
		n, _ := big.NewFloat(f).Int(nil)
		return integer(n)
	}
}

func (m *Machine) ldexp(at place, a, n Value) Value {
	const far = 1 << 12 // takes any float to zero or infinity
	exponent, _ := m.bigInt(n, at).Float64()
	return float(math.Ldexp(m.floatOf(a, at), int(max(-far, min(exponent, far)))))
}

// modf gives the fraction of a float, and then its whole part.
func (m *Machine) modf(at place, a Value) Value {
	whole, fraction := math.Modf(m.floatOf(a, at))
	if math.IsInf(whole, 0) {
		fraction = 0
	}
	return pair(tag(tupleKind, 2), float(math.Copysign(fraction, whole)), float(whole))
}

// nextAfter differs from Go's in giving the second of two zeros, as C does.
func nextAfter(x, towards float64) float64 {
	if x == towards {
		return towards
	}
	return math.Nextafter(x, towards)
}
