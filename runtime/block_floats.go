package runtime

import (
	"math"
	"math/big"
)

// This file is the building block of floating-point numbers.

func floatBlock(m *Machine) {
	p := m.primitives
	for name, op := range map[string]byte{"add": '+', "sub": '-', "mul": '*', "quot": '/'} {
		p[name+"_float"] = func(c *compiler, call *builtinCall) code { return c.floatArithmetic(call, op) }
	}
	p["div_float"] = binary(func(at place, a, b Value) Value {
		x, y := m.floats(at, a, b)
		if y == 0 {
			return m.throw(unit(), at)
		}
		return float(x / y)
	})
	for name, op := range map[string]func(x, y float64) float64{"rem": math.Mod, "pow": math.Pow, "atan2": math.Atan2} {
		p[name+"_float"] = binary(func(at place, a, b Value) Value { return float(op(m.floats(at, a, b))) })
	}
	for name, op := range map[string]func(float64) float64{
		"neg": func(x float64) float64 { return -x }, "abs": math.Abs, "sqrt": math.Sqrt, "exp": math.Exp,
		"log": math.Log, "log10": math.Log10, "floor": math.Floor, "ceil": math.Ceil, "round": math.Round,
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
	} {
		p[name+"_float"] = unary(func(at place, a Value) Value { return float(op(m.floatOf(a, at))) })
	}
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
		panic(m.fault(at, "no Int stands for %s", m.brief(a)))
	default:
		n, _ := big.NewFloat(f).Int(nil)
		return integer(n)
	}
}
