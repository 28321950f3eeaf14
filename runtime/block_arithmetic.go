package runtime

import (
	"math/big"

	"poly/internal/tree/ir"
)

// This file is the building block of integers and Booleans. An integer is
// unboxed until it overflows into math/big.

// maxIntegerBits is about ten million digits. Multiplying numbers of this size
// takes seconds.
const maxIntegerBits = 1 << 25

func arithmeticBlock(m *Machine) {
	p := m.primitives
	p["add_int"], p["sub_int"], p["mul_int"] = (*compiler).addition, (*compiler).subtraction, (*compiler).multiplication
	p["quot_int"], p["rem_int"] = (*compiler).quotient, (*compiler).remainder
	p["neg_int"] = unary(func(at place, a Value) Value { return m.subtract(at, small(0), a) })

	raising := func(remainder bool, exception Value) primitive {
		return func(c *compiler, call *builtinCall) code { return c.raising(call, remainder, exception) }
	}
	byZero := m.construct(ir.DivisionByZero)
	p["divide"], p["modulo"], p["div_int"] = raising(false, byZero), raising(true, byZero), raising(false, unit())

	for name, op := range map[string]func(z, x, y *big.Int) *big.Int{"and_int": (*big.Int).And, "or_int": (*big.Int).Or, "xor_int": (*big.Int).Xor} {
		p[name] = binary(func(at place, a, b Value) Value { return m.big(at, op, a, b) })
	}
	p["shift_left"] = binary(func(at place, a, b Value) Value { return m.shift(at, (*big.Int).Lsh, a, b) })
	p["shift_right"] = binary(func(at place, a, b Value) Value { return m.shift(at, (*big.Int).Rsh, a, b) })
	p["and_bool"] = binary(func(at place, a, b Value) Value { return boolean(m.truth(a, at) && m.truth(b, at)) })
	p["or_bool"] = binary(func(at place, a, b Value) Value { return boolean(m.truth(a, at) || m.truth(b, at)) })
}

func bothSmall(a, b Value) bool { return a.isSmall() && b.isSmall() }

func sumFits(a, b, sum int64) bool { return (a^sum)&(b^sum) >= 0 }

func differenceFits(a, b, difference int64) bool { return (a^b)&(a^difference) >= 0 }

func isHalfWord(n int64) bool { return n == int64(int32(n)) }

func (m *Machine) add(at place, a, b Value) Value {
	if sum := a.word + b.word; bothSmall(a, b) && sumFits(a.word, b.word, sum) {
		return small(sum)
	}
	return m.big(at, (*big.Int).Add, a, b)
}

func (m *Machine) subtract(at place, a, b Value) Value {
	if difference := a.word - b.word; bothSmall(a, b) && differenceFits(a.word, b.word, difference) {
		return small(difference)
	}
	return m.big(at, (*big.Int).Sub, a, b)
}

func (m *Machine) multiply(at place, a, b Value) Value {
	if product := a.word * b.word; bothSmall(a, b) && (a.word == 0 || a.word != -1 && product/a.word == b.word) {
		return small(product)
	}
	if m.bigInt(a, at).BitLen()+m.bigInt(b, at).BitLen() > maxIntegerBits {
		panic(m.tooLarge(at))
	}
	return m.big(at, (*big.Int).Mul, a, b)
}

// divide rounds towards zero, as OCaml does.
func (m *Machine) divide(at place, a, b Value) Value {
	if bothSmall(a, b) && b.word > 0 {
		return small(a.word / b.word)
	}
	return m.big(at, (*big.Int).Quo, a, m.divisor(at, b))
}

func (m *Machine) modulo(at place, a, b Value) Value {
	if bothSmall(a, b) && b.word > 0 {
		return small(a.word % b.word)
	}
	return m.big(at, (*big.Int).Rem, a, m.divisor(at, b))
}

func (m *Machine) divisor(at place, v Value) Value {
	if m.bigInt(v, at).Sign() == 0 {
		panic(m.fault(at, "division by zero"))
	}
	return v
}

func (m *Machine) tooLarge(at place) halt {
	return m.fault(at, "this integer is too large: the limit is %d bits, about ten million digits", maxIntegerBits)
}

func (m *Machine) big(at place, op func(z, x, y *big.Int) *big.Int, a, b Value) Value {
	x, y, z := m.bigInt(a, at), m.bigInt(b, at), new(big.Int)
	if min(x.BitLen(), y.BitLen()) > 1<<17 {
		m.await(func() { op(z, x, y) })
	} else {
		op(z, x, y)
	}
	return integer(z)
}

func (m *Machine) shift(at place, op func(z, x *big.Int, n uint) *big.Int, a, b Value) Value {
	x, n := m.bigInt(a, at), m.index(b, at)
	if n < 0 || n > maxIntegerBits {
		panic(m.fault(at, "cannot shift by %s bits", m.brief(b)))
	}
	z := op(new(big.Int), x, uint(n))
	if z.BitLen() > maxIntegerBits {
		panic(m.tooLarge(at))
	}
	return integer(z)
}
