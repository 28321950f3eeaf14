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

	p["and_int"] = binary(func(at place, a, b Value) Value { return m.bitwise(at, a.word&b.word, (*big.Int).And, a, b) })
	p["or_int"] = binary(func(at place, a, b Value) Value { return m.bitwise(at, a.word|b.word, (*big.Int).Or, a, b) })
	p["xor_int"] = binary(func(at place, a, b Value) Value { return m.bitwise(at, a.word^b.word, (*big.Int).Xor, a, b) })
	p["shift_left"] = binary(func(at place, a, b Value) Value { return m.shift(at, a, b, true) })
	p["shift_right"] = binary(func(at place, a, b Value) Value { return m.shift(at, a, b, false) })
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

// bitwise is given its result for the case that both operands are small.
func (m *Machine) bitwise(at place, ifSmall int64, op func(z, x, y *big.Int) *big.Int, a, b Value) Value {
	if bothSmall(a, b) {
		return small(ifSmall)
	}
	return m.big(at, op, a, b)
}

// shift is total: a negative count shifts the other way.
func (m *Machine) shift(at place, a, b Value, left bool) Value {
	if n := uint64(b.word); bothSmall(a, b) && n < 64 {
		if !left {
			return small(a.word >> n)
		} else if a.word<<n>>n == a.word {
			return small(a.word << n)
		}
	}
	x, count := m.bigInt(a, at), m.bigInt(b, at)
	n := uint(maxIntegerBits + 1)
	if size := new(big.Int).Abs(count); size.Cmp(big.NewInt(maxIntegerBits)) <= 0 {
		n = uint(size.Uint64())
	}
	if left == (count.Sign() < 0) {
		return integer(new(big.Int).Rsh(x, n))
	}
	if x.Sign() != 0 && x.BitLen()+int(n) > maxIntegerBits {
		panic(m.tooLarge(at))
	}
	return integer(new(big.Int).Lsh(x, n))
}
