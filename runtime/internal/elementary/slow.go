package elementary

import (
	"math"
	"math/big"
	"sync"
)

// This file computes with hundreds of digits, for the rare arguments that a
// wide number cannot decide.

const (
	slowBits = 288
	// A result that agrees with a tie between two floats to trustedBits is taken
	// to be that tie, as 10²³ is. There are only 2¹²⁸ pairs of arguments, so
	// none is expected to come nearer than 53 + 128 bits by chance.
	trustedBits = 256
	// turnBits reaches 200 bits past the point, even in the largest float.
	turnBits = 1024 + 200
)

func long(x float64) *big.Float { return new(big.Float).SetPrec(slowBits).SetFloat64(x) }

func rounded(x *big.Float) float64 {
	f, _ := x.SetPrec(trustedBits).Float64()
	return f
}

// negligible reports whether adding term would no longer change total.
func negligible(term, total *big.Float) bool {
	return term.Sign() == 0 || total.MantExp(nil)-term.MantExp(nil) > int(total.Prec())
}

// oddSeries is s + sign s³/3 + s⁵/5 + …, which is atanh s or atan s.
func oddSeries(s *big.Float, sign float64) *big.Float {
	total, power, term := new(big.Float).Copy(s), new(big.Float).Copy(s), new(big.Float).Copy(s)
	square := new(big.Float).Mul(s, s)
	square.Mul(square, big.NewFloat(sign))
	for n := 3.0; !negligible(term, total); n += 2 {
		total.Add(total, term.Quo(power.Mul(power, square), big.NewFloat(n)))
	}
	return total
}

// logNearOne is ln m, as 2 atanh ((m - 1) / (m + 1)).
func logNearOne(m *big.Float) *big.Float {
	s := long(0).Sub(m, long(1))
	half := oddSeries(s.Quo(s, long(0).Add(m, long(1))), 1)
	return half.Add(half, half)
}

var longLn2 = sync.OnceValue(func() *big.Float { return logNearOne(long(2)) })

func longLog(x *big.Float) *big.Float {
	n := long(0).Mul(x, long(math.Sqrt2)).MantExp(nil) - 1
	whole := long(float64(n))
	return whole.Add(whole.Mul(whole, longLn2()), logNearOne(new(big.Float).SetMantExp(x, -n)))
}

func longExp(x *big.Float) *big.Float {
	n, _ := long(0).Quo(x, longLn2()).Int64()
	r := long(float64(n))
	r.Sub(x, r.Mul(r, longLn2()))
	total, term := long(1), long(1)
	for i := 1.0; !negligible(term, total); i++ {
		total.Add(total, term.Quo(term.Mul(term, r), big.NewFloat(i)))
	}
	return total.SetMantExp(total, int(n))
}

// slowLog is the logarithm of x to a base, or to e if that is 0.
func slowLog(x wide, base float64) float64 {
	l := longLog(long(0).Add(long(x.hi), long(x.lo)))
	if base != 0 {
		l.Quo(l, longLog(long(base)))
	}
	return rounded(l)
}

// slowPow is xʸ for a positive x, where the result is near the range of floats.
func slowPow(x, y float64) float64 {
	if y == math.Trunc(y) && 0 < y && y <= 64 { // most ties are these
		power, factor := long(1), long(x)
		for range int(y) {
			power.Mul(power, factor)
		}
		return rounded(power)
	}
	l := longLog(long(x))
	return rounded(longExp(l.Mul(l, long(y))))
}

// stepsPerRadian is circleSteps / 2π, by Machin's π/4 = 4 atan 1/5 - atan 1/239.
var stepsPerRadian = sync.OnceValue(func() *big.Float {
	atanOfInverse := func(n float64) *big.Float {
		return oddSeries(new(big.Float).SetPrec(turnBits).Quo(long(1), long(n)), -1)
	}
	eighth := atanOfInverse(5)
	eighth.Sub(eighth.Mul(eighth, long(4)), atanOfInverse(239))
	return eighth.Quo(long(circleSteps/8), eighth)
})

// slowReduce is reduce, for a positive x of any size.
func slowReduce(x float64) (k int, r wide) {
	steps := new(big.Float).Mul(big.NewFloat(x), stepsPerRadian())
	whole, _ := new(big.Float).Add(steps, big.NewFloat(0.5)).Int(nil)
	steps.Sub(steps, new(big.Float).SetInt(whole))
	hi, _ := steps.Float64()
	lo, _ := steps.Sub(steps, big.NewFloat(hi)).Float64()
	return int(whole.Bits()[0] % circleSteps), wide{hi, lo}.mul(pi).by(2.0 / circleSteps)
}
