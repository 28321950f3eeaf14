package elementary

import (
	"math"
	"sync"
)

const (
	ln2Hi = 0x1.62e42fefa39efp-1

	expSteps = 256     // entries of expTable
	expError = 0x1p-69 // bounds the relative error of exp
	expRange = 750     // beyond ±expRange, eˣ is infinite or zero as a float
)

var ln2 = wide{ln2Hi, math.Ln2 - ln2Hi}

// expTable holds 2^(i/expSteps).
var expTable = sync.OnceValue(func() (table *[expSteps]wide) {
	table = new([expSteps]wide)
	for i := range table {
		table[i] = expSeries(ln2.by(float64(i) / expSteps))
	}
	return table
})

func expSeries(x wide) wide {
	return series(one, x, func(n float64) (float64, float64) { return 1, n })
}

// expm1Small is eʳ - 1, for |r| up to ln 2 / 512.
func expm1Small(r wide) wide {
	x := r.hi
	higher := times(x*x, 0.5+times(x, polynomial(x, 1.0/6, 1.0/24, 1.0/120, 1.0/720)))
	return orderedSum(x, higher+(r.lo+times(x, r.lo)))
}

// exp returns eˣ as m * 2ⁿ, with m about 1 to 2. |x| is at most expRange.
func exp(x wide) (m wide, n int) {
	k := math.RoundToEven(x.hi * (expSteps / math.Ln2))
	steps := product(k, ln2Hi/expSteps)
	r := sum(x.hi-steps.hi, x.lo-steps.lo-times(k, (math.Ln2-ln2Hi)/expSteps))
	power := expTable()[int(k)&(expSteps-1)]
	return power.add(power.mul(expm1Small(r))), int(k) >> 8
}

// expm1 is eˣ - 1, for |x| up to 100.
func expm1(x float64) wide {
	if math.Abs(x) < 0x1p-10 {
		return expm1Small(wide{x, 0})
	}
	m, n := exp(wide{x, 0})
	return wide{scale(m.hi, n), scale(m.lo, n)}.plus(-1)
}

// scaledExp is eˣ * 2ⁿ, for any x.
func scaledExp(x wide, n int) float64 {
	switch {
	case x.hi < -expRange:
		return 0
	case !(x.hi < expRange): // or NaN
		return x.hi * math.Inf(1)
	case math.Abs(x.hi) < tiny:
		return scale(1, n)
	}
	m, k := exp(x)
	return scale(m.hi, k+n)
}

// Exp is eˣ.
func Exp(x float64) float64 { return scaledExp(wide{x, 0}, 0) }

// Exp2 is 2ˣ.
func Exp2(x float64) float64 {
	if !(math.Abs(x) < 2*expRange) {
		return Exp(x)
	}
	return scaledExp(ln2.by(x), 0)
}

// Expm1 is eˣ - 1.
func Expm1(x float64) float64 {
	switch size := math.Abs(x); {
	case size < tiny:
		return x
	case size < 100:
		return expm1(x).hi
	}
	return Exp(x) - 1
}

// Pow is x to the power y.
func Pow(x, y float64) float64 {
	switch {
	case y == 2:
		return x * x
	case y == 0 || x == 1:
		return 1
	case x == 0 || !isFinite(x) || !isFinite(y):
		return math.Pow(x, y) // which only picks the special value
	case y == 0.5:
		return math.Sqrt(x)
	case x > 0:
		return pow(x, y)
	case y != math.Trunc(y):
		return math.NaN()
	case y/2 != math.Trunc(y/2):
		return -pow(-x, y)
	}
	return pow(-x, y)
}

// pow is Pow for a positive x. Both are finite.
func pow(x, y float64) float64 {
	l := log(x)
	if rough := l.hi * y; math.Abs(rough) > expRange || math.Abs(rough) < tiny {
		return Exp(rough)
	}
	m, n := exp(l.by(y))
	// Below 2⁻¹⁰²² a float has fewer digits, so m.hi would be rounded twice.
	if n > -1022 && m.settled(2*(expError+times(math.Abs(y), logError(l)))) {
		return scale(m.hi, n)
	}
	return slowPow(x, y)
}

// Cbrt is the cube root of x.
func Cbrt(x float64) float64 {
	if x == 0 || !isFinite(x) {
		return x
	}
	return math.Copysign(scaledExp(log(math.Abs(x)).over(3), 0), x)
}

// Hypot is √(x² + y²), with no overflow on the way.
func Hypot(x, y float64) float64 {
	if math.IsInf(x, 0) || math.IsInf(y, 0) {
		return math.Inf(1)
	}
	x, y = math.Abs(x), math.Abs(y)
	long, short := max(x, y), min(x, y)
	if !(short > long*tiny) { // or NaN
		return long
	}
	long, n := math.Frexp(long)
	short = scale(short, -n)
	return scale(product(long, long).add(product(short, short)).sqrt().hi, n)
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
