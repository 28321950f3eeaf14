package elementary

import (
	"math"
	"sync"
)

const (
	// π is the sum of three floats, to 160 bits.
	piHi  = 0x1.921fb54442d18p1
	piMid = 0x1.1a62633145c07p-53
	piLo  = math.Pi - piHi - piMid

	circleSteps = 256
	quarter     = circleSteps / 4
	atanSteps   = 64
)

var pi, halfPi = wide{piHi, piMid}, wide{piHi / 2, piMid / 2}

// sinTable holds the sines of a circle's steps. Its zeros are exact.
var sinTable = sync.OnceValue(func() (table *[circleSteps]wide) {
	table = new([circleSteps]wide)
	for k := 1; k <= quarter; k++ {
		x := pi.by(2 * float64(k) / circleSteps)
		s := series(x, x.mul(x), func(n float64) (float64, float64) { return -1, 2 * n * (2*n + 1) })
		table[k], table[2*quarter-k], table[2*quarter+k], table[4*quarter-k] = s, s, s.neg(), s.neg()
	}
	return table
})

// reduce writes a finite, positive x as k steps round the circle and a rest r,
// which keeps its digits however near x is to a multiple of π/2.
func reduce(x float64) (k int, r wide) {
	if x > 1<<25 {
		return slowReduce(x)
	}
	const step = 2.0 / circleSteps
	steps := math.RoundToEven(x * (1 / (step * math.Pi)))
	first := product(steps, step*piHi)
	r = sum(x-first.hi, -first.lo).sub(product(steps, step*piMid)).plus(times(steps, -step*piLo))
	return int(steps), r
}

// sine is the sine of k steps and r: sin a cos r + cos a sin r.
func sine(k int, r wide) wide {
	table := sinTable()
	sinA, cosA := table[k&(circleSteps-1)], table[(k+quarter)&(circleSteps-1)]
	square := times(r.hi, r.hi)
	cosRest := times(square, polynomial(square, -1.0/2, 1.0/24, -1.0/720, 1.0/40320)) - times(r.hi, r.lo)
	sinRest := times(square*r.hi, polynomial(square, -1.0/6, 1.0/120, -1.0/5040, 1.0/362880))
	return sinA.add(cosA.mul(r)).plus(times(sinA.hi, cosRest) + times(cosA.hi, sinRest))
}

// negatedIf makes an odd function's value at x from that at |x|.
func negatedIf(negative bool, y float64) float64 {
	if negative {
		return -y
	}
	return y
}

// Sin is the sine of x radians.
func Sin(x float64) float64 {
	switch {
	case math.Abs(x) < tiny:
		return x
	case !isFinite(x):
		return math.NaN()
	}
	return negatedIf(x < 0, sine(reduce(math.Abs(x))).hi)
}

// Cos is the cosine of x radians.
func Cos(x float64) float64 {
	if !isFinite(x) {
		return math.NaN()
	}
	k, r := reduce(math.Abs(x))
	return sine(k+quarter, r).hi
}

// Tan is the tangent of x radians.
func Tan(x float64) float64 {
	if math.Abs(x) < tiny || !isFinite(x) {
		return Sin(x)
	}
	k, r := reduce(math.Abs(x))
	return negatedIf(x < 0, sine(k, r).div(sine(k+quarter, r)).hi)
}

// atanTable holds atan (k / atanSteps), by Euler's series.
var atanTable = sync.OnceValue(func() (table *[atanSteps + 1]wide) {
	table = new([atanSteps + 1]wide)
	for k := range table {
		norm := float64(atanSteps*atanSteps + k*k)
		table[k] = series(wide{float64(k * atanSteps), 0}.over(norm), wide{float64(k * k), 0}.over(norm),
			func(n float64) (float64, float64) { return 2 * n, 2*n + 1 })
	}
	return table
})

// angle is that of the point (x, y), where y is not negative, and neither is
// near overflow or underflow unless it is zero.
func angle(y, x wide) wide {
	switch {
	case x.hi < 0:
		return pi.sub(angle(y, x.neg()))
	case y.hi > x.hi:
		return halfPi.sub(angle(x, y))
	}
	// Turn the point back by the nearest angle of the table.
	k := math.RoundToEven(y.hi / x.hi * atanSteps)
	t := y.sub(x.by(k / atanSteps)).div(x.add(y.by(k / atanSteps)))
	square := times(t.hi, t.hi)
	return atanTable()[int(k)].add(t).plus(times(square*t.hi, polynomial(square, -1.0/3, 1.0/5, -1.0/7, 1.0/9)))
}

// Atan2 is the angle of the point (x, y), from -π to π.
func Atan2(y, x float64) float64 {
	if x == 0 || y == 0 || !isFinite(x) || !isFinite(y) {
		return math.Atan2(y, x) // which only picks the special value
	}
	if slope := y / x; x > 0 && math.Abs(slope) < tiny {
		return slope
	}
	_, n := math.Frexp(max(math.Abs(x), math.Abs(y)))
	return math.Copysign(angle(wide{scale(math.Abs(y), -n), 0}, wide{scale(x, -n), 0}).hi, y)
}

// Atan is the angle whose tangent is x.
func Atan(x float64) float64 { return Atan2(x, 1) }

// otherSide is √(1 - x²).
func otherSide(x float64) wide { return sum(1, x).mul(sum(1, -x)).sqrt() }

// Asin is the angle whose sine is x.
func Asin(x float64) float64 {
	switch size := math.Abs(x); {
	case size < tiny:
		return x
	case size <= 1:
		return math.Copysign(angle(wide{size, 0}, otherSide(x)).hi, x)
	}
	return math.NaN()
}

// Acos is the angle whose cosine is x.
func Acos(x float64) float64 {
	if math.Abs(x) <= 1 {
		return angle(otherSide(x), wide{x, 0}).hi
	}
	return math.NaN()
}
