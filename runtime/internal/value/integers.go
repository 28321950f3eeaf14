package value

import (
	"math/big"
	"math/bits"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/limits"
)

// This file has the primitives of integers and Booleans. An integer is kept in
// one word until it overflows, and then in a big.Int.

// maxIntegerBits is about ten million digits. Multiplying numbers of this size
// takes seconds. A browser cannot interrupt that, so there the limit is an eighth
// of it.
var maxIntegerBits = map[bool]int{false: 1 << 25, true: 1 << 22}[work.InBrowser]

func (rt *Runtime) addIntegers(p Primitives) {
	p["add_int"], p["sub_int"], p["mul_int"] = Binary(rt.add), Binary(rt.subtract), Binary(rt.multiply)
	p["quot_int"], p["rem_int"] = Binary(rt.divide), Binary(rt.modulo)
	p["neg_int"] = Unary(func(at *source.Span, a Value) Value { return rt.subtract(at, Int(0), a) })

	// These raise an exception for a zero divisor. quot_int and rem_int are for
	// a divisor that is known not to be zero.
	raising := func(op func(at *source.Span, a, b Value) Value, exception Value) Primitive {
		return Binary(func(at *source.Span, a, b Value) Value {
			if rt.Resolve(b, at) == Int(0) {
				return rt.Throw(exception, at)
			}
			return op(at, a, b)
		})
	}
	byZero := rt.Construct(ir.DivisionByZero)
	p["divide"], p["modulo"], p["div_int"] = raising(rt.divide, byZero), raising(rt.modulo, byZero), raising(rt.divide, Unit())

	p["and_int"] = Binary(func(at *source.Span, a, b Value) Value { return rt.bitwise(at, a.Word&b.Word, (*big.Int).And, a, b) })
	p["or_int"] = Binary(func(at *source.Span, a, b Value) Value { return rt.bitwise(at, a.Word|b.Word, (*big.Int).Or, a, b) })
	p["xor_int"] = Binary(func(at *source.Span, a, b Value) Value { return rt.bitwise(at, a.Word^b.Word, (*big.Int).Xor, a, b) })
	p["shift_left"] = Binary(func(at *source.Span, a, b Value) Value { return rt.shift(at, a, b, true) })
	p["shift_right"] = Binary(func(at *source.Span, a, b Value) Value { return rt.shift(at, a, b, false) })
	p["and_bool"] = Binary(func(at *source.Span, a, b Value) Value { return Bool(rt.BoolOf(a, at) && rt.BoolOf(b, at)) })
	p["or_bool"] = Binary(func(at *source.Span, a, b Value) Value { return Bool(rt.BoolOf(a, at) || rt.BoolOf(b, at)) })
}

// SumFits reports whether sum, which is a + b or a - b in one word, is right and
// fits in 63 bits. If a fits too, a sum that has wrapped around cannot. The fast
// machine leaves any other case to the primitive, so it pays nothing more for the
// warning about OCaml's integers than for noticing an overflow.
func SumFits(a, sum int64) bool { return (a+1<<62)|(sum+1<<62) >= 0 }

// ProductFits is SumFits for a * b. It is given the two words of the product of a
// and b as unsigned numbers.
func ProductFits(a, b int64, high, low uint64) bool {
	return productFitsWord(a, b, high, low) && Fits63(int64(low))
}

func productFitsWord(a, b int64, high, low uint64) bool {
	return int64(high)-a>>63&b-b>>63&a == int64(low)>>63
}

func (rt *Runtime) add(at *source.Span, a, b Value) Value {
	if sum := a.Word + b.Word; BothSmall(a, b) && (a.Word^sum)&(b.Word^sum) >= 0 {
		return rt.integer(at, Int(sum))
	}
	return rt.big(at, (*big.Int).Add, a, b)
}

func (rt *Runtime) subtract(at *source.Span, a, b Value) Value {
	if difference := a.Word - b.Word; BothSmall(a, b) && (a.Word^b.Word)&(a.Word^difference) >= 0 {
		return rt.integer(at, Int(difference))
	}
	return rt.big(at, (*big.Int).Sub, a, b)
}

func (rt *Runtime) multiply(at *source.Span, a, b Value) Value {
	if high, low := bits.Mul64(uint64(a.Word), uint64(b.Word)); BothSmall(a, b) && productFitsWord(a.Word, b.Word, high, low) {
		return rt.integer(at, Int(int64(low)))
	}
	if rt.BigOf(a, at).BitLen()+rt.BigOf(b, at).BitLen() > maxIntegerBits {
		panic(rt.tooLarge(at))
	}
	return rt.big(at, (*big.Int).Mul, a, b)
}

// divide rounds towards zero, as OCaml does.
func (rt *Runtime) divide(at *source.Span, a, b Value) Value {
	return rt.big(at, (*big.Int).Quo, a, rt.divisor(at, b))
}

func (rt *Runtime) modulo(at *source.Span, a, b Value) Value {
	return rt.big(at, (*big.Int).Rem, a, rt.divisor(at, b))
}

func (rt *Runtime) divisor(at *source.Span, v Value) Value {
	if rt.BigOf(v, at).Sign() == 0 {
		panic(rt.Fault(at, "division by zero"))
	}
	return v
}

func (rt *Runtime) tooLarge(at *source.Span) limits.Halt {
	return rt.Fault(at, "this integer is too large: the limit is %d bits, about %s digits", maxIntegerBits, limits.Roughly(maxIntegerBits*3/10))
}

// big applies an operation of math/big. With two huge operands that may take
// seconds, so it is done in a way that Ctrl-C can leave.
func (rt *Runtime) big(at *source.Span, op func(z, x, y *big.Int) *big.Int, a, b Value) Value {
	x, y, z := rt.BigOf(a, at), rt.BigOf(b, at), new(big.Int)
	if min(x.BitLen(), y.BitLen()) > 1<<17 {
		rt.Await(func() { op(z, x, y) })
	} else {
		op(z, x, y)
	}
	return rt.integer(at, BigInt(z))
}

// bitwise returns ifSmall if both operands are small, and otherwise applies op.
func (rt *Runtime) bitwise(at *source.Span, ifSmall int64, op func(z, x, y *big.Int) *big.Int, a, b Value) Value {
	if BothSmall(a, b) {
		return Int(ifSmall)
	}
	return rt.big(at, op, a, b)
}

// shift accepts any count. A negative one shifts the other way.
func (rt *Runtime) shift(at *source.Span, a, b Value, left bool) Value {
	if n := uint64(b.Word); BothSmall(a, b) && n < 64 {
		if !left {
			return Int(a.Word >> n)
		} else if a.Word<<n>>n == a.Word {
			return rt.integer(at, Int(a.Word<<n))
		}
	}
	x, count := rt.BigOf(a, at), rt.BigOf(b, at)
	rt.checkShift(at, rt.Resolve(b, at))
	n := uint(maxIntegerBits + 1)
	if size := new(big.Int).Abs(count); size.Cmp(big.NewInt(int64(maxIntegerBits))) <= 0 {
		n = uint(size.Uint64())
	}
	if left == (count.Sign() < 0) {
		return BigInt(new(big.Int).Rsh(x, n))
	}
	if x.Sign() != 0 && x.BitLen()+int(n) > maxIntegerBits {
		panic(rt.tooLarge(at))
	}
	return rt.integer(at, BigInt(new(big.Int).Lsh(x, n)))
}
