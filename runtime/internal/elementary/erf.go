package elementary

import (
	"math"
	"sync"
)

const (
	erfSlopeHi = 0x1.20dd750429b6dp0

	erfSteps = 16      // entries of erfTable to a unit
	erfSmall = 1.0 / 8 // below this, erf has a series of its own
	erfRange = 27.3    // beyond this, erfc is zero as a float
)

// erfSlope is 2/√π, the slope of erf at 0.
var erfSlope = wide{erfSlopeHi, 2/math.SqrtPi - erfSlopeHi}

// erfTable holds g(a) = exp(a²) erfc(a), which changes slowly: by its series at
// first, and then by Laplace's continued fraction.
var erfTable = sync.OnceValue(func() (table *[28 * erfSteps]wide) {
	table = new([28 * erfSteps]wide)
	for k := range table {
		a := float64(k) / erfSteps
		square := product(a, a)
		if a < 3 {
			part := series(erfSlope.by(a), square, func(n float64) (float64, float64) { return 2, 2*n + 1 })
			table[k] = expSeries(square).sub(part)
			continue
		}
		fraction := wide{a, 0}
		for n := 12 + math.Floor(600/square.hi); n > 0; n-- {
			fraction = wide{n / 2, 0}.div(fraction).plus(a)
		}
		table[k] = erfSlope.div(fraction.by(2))
	}
	return table
})

// erfc returns 1 - erf x as m * 2ⁿ, for x from 0 to erfRange. The Taylor series
// of g at the nearest entry follows from g′ = 2ag - 2/√π.
func erfc(x float64) (m wide, n int) {
	k := math.RoundToEven(x * erfSteps)
	a := times(k, 1.0/erfSteps)
	h, g := x-a, erfTable()[int(k)]
	linear := g.by(2 * a).sub(erfSlope).by(h)
	before, term, rest := g.hi, linear.hi, 0.0
	for i := 2.0; i <= 11; i++ {
		before, term = term, times(times(a, term)+times(h, before), 2*h/i)
		rest += term
	}
	m, n = exp(product(x, x).neg())
	return m.mul(g.add(linear).plus(rest)), n
}

// erf is the error function of an x that is not negative or NaN.
func erf(x float64) wide {
	if x >= erfSmall {
		m, n := erfc(min(x, 7))
		return wide{-scale(m.hi, n), -scale(m.lo, n)}.plus(1)
	}
	s := times(x, x)
	tail := polynomial(s, -1.0/3, 1.0/10, -1.0/42, 1.0/216) + times(s*s*s*s, polynomial(s, -1.0/1320, 1.0/9360, -1.0/75600, 0))
	return erfSlope.mul(orderedSum(x, times(x*s, tail)))
}

// Erf is the error function.
func Erf(x float64) float64 {
	switch size := math.Abs(x); {
	case x == 0 || math.IsNaN(x):
		return x
	case size < 0x1p-900: // where a wide product would underflow
		return scale(erfSlope.by(scale(x, 200)).hi, -200)
	default:
		return math.Copysign(erf(size).hi, x)
	}
}

// Erfc is 1 - Erf(x), with all its digits even where it is tiny.
func Erfc(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return x
	case x < 0:
		return erf(-x).plus(1).hi
	case x < erfSmall:
		return one.sub(erf(x)).hi
	case x > erfRange:
		return 0
	}
	m, n := erfc(x)
	return scale(m.hi, n)
}
