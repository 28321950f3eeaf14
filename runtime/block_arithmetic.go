package runtime

import (
	"math/big"

	"poly/internal/base/limit/work"
	"poly/internal/base/tree/ir"
)

// This file is the building block of integers and Booleans. An integer is
// unboxed until it overflows into math/big.

// maxIntegerBits is about ten million digits. Multiplying numbers of this size
// takes seconds, so a browser, where that cannot be stopped, has an eighth of it.
var maxIntegerBits = map[bool]int{false: 1 << 25, true: 1 << 22}[work.InBrowser]

func arithmeticBlock(m *Machine) {
	p := m.primitives
	p["add_int"], p["sub_int"], p["mul_int"] = binary(m.add), binary(m.subtract), binary(m.multiply)
	p["quot_int"], p["rem_int"] = binary(m.divide), binary(m.modulo)
	p["neg_int"] = unary(func(at place, a Value) Value { return m.subtract(at, small(0), a) })

	raising := func(op func(at place, a, b Value) Value, exception Value) primitive {
		return binary(func(at place, a, b Value) Value {
			if m.settle(b, at) == small(0) {
				return m.throw(exception, at)
			}
			return op(at, a, b)
		})
	}
	byZero := m.construct(ir.DivisionByZero)
	p["divide"], p["modulo"], p["div_int"] = raising(m.divide, byZero), raising(m.modulo, byZero), raising(m.divide, unit())

	p["and_int"] = binary(func(at place, a, b Value) Value { return m.bitwise(at, a.word&b.word, (*big.Int).And, a, b) })
	p["or_int"] = binary(func(at place, a, b Value) Value { return m.bitwise(at, a.word|b.word, (*big.Int).Or, a, b) })
	p["xor_int"] = binary(func(at place, a, b Value) Value { return m.bitwise(at, a.word^b.word, (*big.Int).Xor, a, b) })
	p["shift_left"] = binary(func(at place, a, b Value) Value { return m.shift(at, a, b, true) })
	p["shift_right"] = binary(func(at place, a, b Value) Value { return m.shift(at, a, b, false) })
	p["and_bool"] = binary(func(at place, a, b Value) Value { return boolean(m.truth(a, at) && m.truth(b, at)) })
	p["or_bool"] = binary(func(at place, a, b Value) Value { return boolean(m.truth(a, at) || m.truth(b, at)) })
}

func sumFits(a, b, sum int64) bool { return (a^sum)&(b^sum) >= 0 }

func differenceFits(a, b, difference int64) bool { return (a^b)&(a^difference) >= 0 }

// productFits is given the product of a and b as unsigned numbers.
func productFits(a, b int64, high, low uint64) bool {
	return int64(high)-a>>63&b-b>>63&a == int64(low)>>63
}

func (m *Machine) add(at place, a, b Value) Value {
	return m.big(at, (*big.Int).Add, a, b)
}

func (m *Machine) subtract(at place, a, b Value) Value {
	if difference := a.word - b.word; bothSmall(a, b) && differenceFits(a.word, b.word, difference) {
		return small(difference)
	}
	return m.big(at, (*big.Int).Sub, a, b)
}

func (m *Machine) multiply(at place, a, b Value) Value {
	if m.bigInt(a, at).BitLen()+m.bigInt(b, at).BitLen() > maxIntegerBits {
		panic(m.tooLarge(at))
	}
	return m.big(at, (*big.Int).Mul, a, b)
}

// divide rounds towards zero, as OCaml does.
func (m *Machine) divide(at place, a, b Value) Value {
	return m.big(at, (*big.Int).Quo, a, m.divisor(at, b))
}

func (m *Machine) modulo(at place, a, b Value) Value {
	return m.big(at, (*big.Int).Rem, a, m.divisor(at, b))
}

func (m *Machine) divisor(at place, v Value) Value {
	if m.bigInt(v, at).Sign() == 0 {
		panic(m.fault(at, "division by zero"))
	}
	return v
}

func (m *Machine) tooLarge(at place) halt {
	return m.fault(at, "this integer is too large: the limit is %d bits, about %s digits", maxIntegerBits, roughly(maxIntegerBits*3/10))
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
	if size := new(big.Int).Abs(count); size.Cmp(big.NewInt(int64(maxIntegerBits))) <= 0 {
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
