package elementary

import (
	"math"
	"math/big"
	"sync"
)

// The reference functions share nothing with the package. They are plain Taylor
// series over math/big, with enough digits to pay for any cancellation.

const referenceBits = 256

type number = *big.Float

func exact(x float64) number { return new(big.Float).SetPrec(referenceBits).SetFloat64(x) }

func added(x, y number) number { return new(big.Float).Add(x, y) }
func less(x, y number) number  { return new(big.Float).Sub(x, y) }
func mult(x, y number) number  { return new(big.Float).Mul(x, y) }
func ratio(x, y number) number { return new(big.Float).Quo(x, y) }
func minus(x number) number    { return new(big.Float).Neg(x) }

func withBits(x number, bits uint) number { return new(big.Float).SetPrec(bits).Set(x) }

// taylor sums from first on; each term is the last times x / below(n).
func taylor(first, x number, below func(n float64) float64) number {
	total, term := withBits(first, x.Prec()), withBits(first, x.Prec())
	for n := 1.0; term.Sign() != 0 && total.MantExp(nil)-term.MantExp(nil) < int(x.Prec()); n++ {
		total.Add(total, term.Quo(term.Mul(term, x), big.NewFloat(below(n))))
	}
	return total
}

func trueExpm1(x number) number {
	if x.MantExp(nil) > -2 && x.Sign() != 0 {
		return less(trueExp(x), exact(1))
	}
	return taylor(x, x, func(n float64) float64 { return n + 1 })
}

func trueExp(x number) number {
	halvings := max(0, x.MantExp(nil)+6)
	y := taylor(exact(1), new(big.Float).SetMantExp(x, -halvings), func(n float64) float64 { return n })
	for range halvings {
		y.Mul(y, y)
	}
	return y
}

// trueLog improves a rough logarithm by Halley's method.
func trueLog(x float64) number {
	m, n := math.Frexp(x)
	y := exact(math.Log(m) + float64(n)*math.Ln2)
	for range 2 {
		e := trueExp(y)
		y = added(y, mult(exact(2), ratio(less(exact(x), e), added(exact(x), e))))
	}
	return y
}

func truePow(x, y float64) number { return trueExp(mult(trueLog(x), exact(y))) }

// truePi is by the arithmetic-geometric mean of Gauss and Legendre.
var truePi = sync.OnceValue(func() number {
	a, t := withBits(exact(1), 1600), withBits(exact(0.25), 1600)
	b := new(big.Float).Sqrt(withBits(exact(0.5), 1600))
	for p := 1.0; p < 1<<11; p *= 2 {
		mean := mult(added(a, b), exact(0.5))
		t = less(t, mult(exact(p), mult(less(a, mean), less(a, mean))))
		a, b = mean, new(big.Float).Sqrt(mult(a, b))
	}
	return ratio(mult(a, a), t)
})

func trueSin(x number) number {
	halfTurns, _ := ratio(x, truePi()).Int(nil)
	r := withBits(less(x, mult(new(big.Float).SetInt(halfTurns), truePi())), referenceBits)
	if halfTurns.Bit(0) == 1 {
		r = minus(r)
	}
	return taylor(r, mult(r, r), func(n float64) float64 { return -2 * n * (2*n + 1) })
}

func trueCos(x number) number { return trueSin(added(x, mult(truePi(), exact(0.5)))) }
func trueTan(x number) number { return ratio(trueSin(x), trueCos(x)) }

func trueSinh(x number) number { return mult(less(trueExpm1(x), trueExpm1(minus(x))), exact(0.5)) }
func trueCosh(x number) number { return mult(added(trueExp(x), trueExp(minus(x))), exact(0.5)) }
func trueTanh(x number) number { return ratio(trueSinh(x), trueCosh(x)) }

func trueErf(x number) number {
	size, _ := x.Float64()
	x = withBits(x, referenceBits+uint(1.5*size*size))
	square := mult(x, x)
	total := taylor(x, square, func(n float64) float64 { return n + 0.5 })
	return ratio(added(total, total), mult(trueExp(square), new(big.Float).Sqrt(withBits(truePi(), x.Prec()))))
}

// unit is the distance from |y| to the next float above it.
func unit(y float64) number {
	_, n := math.Frexp(y)
	if y == 0 {
		n = -1074
	}
	return exact(math.Ldexp(1, max(n-53, -1074)))
}

// unitsOff is how far got is from want, in units of the last place.
func unitsOff(got float64, want number) float64 {
	nearest, _ := want.Float64()
	switch {
	case got == nearest && math.IsInf(got, 0):
		return 0
	case !isFinite(got) || !isFinite(nearest):
		return math.Inf(1)
	}
	off, _ := ratio(less(exact(got), want), unit(nearest)).Float64()
	return math.Abs(off)
}
