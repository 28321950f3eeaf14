// Package elementary computes the functions on floats that package math gets
// visibly wrong, or gets differently on different processors.
//
// Pow and the logarithms are correctly rounded. The others are within one unit
// in the last place, and nearly always within half. Infinities, zeros and NaNs
// give what C99 says.
//
// Each function reduces its argument with a table, sums a short Taylor series in
// about twice a float's precision, and rounds once. Where that does not settle
// a result that must be correctly rounded, slow.go works it out with math/big
// (Ziv's method). The tables are computed when they are first needed.
//
// Go may fuse x*y + z into one operation on some processors. So that results
// are the same everywhere, a product that is then added goes through times.
package elementary

import (
	"math"
	"runtime"
)

// A wide number is the sum of two floats, of which lo is at most half a unit in
// the last place of hi (Dekker, 1971). So hi is the sum rounded to a float.
type wide struct{ hi, lo float64 }

var one = wide{1, 0}

// tiny is so small that 1 + tiny and 1 - tiny both round to 1.
const tiny = 0x1p-55

// times is x*y, rounded before anything is added to it.
func times(x, y float64) float64 { return float64(x * y) }

// sum is x + y exactly.
func sum(x, y float64) wide {
	s := x + y
	fromY := s - x
	return wide{s, (x - (s - fromY)) + (y - fromY)}
}

// orderedSum is sum, if x is zero or no smaller than y in magnitude.
func orderedSum(x, y float64) wide {
	s := x + y
	return wide{s, y - (s - x)}
}

// product is x * y exactly, far from overflow and underflow.
func product(x, y float64) wide {
	p := times(x, y)
	if runtime.GOARCH == "wasm" { // which has no fused operation, and imitates it slowly
		return wide{p, productError(x, y, p)}
	}
	return wide{p, math.FMA(x, y, -p)}
}

// productError is x*y - p, from halves of x and y whose products are exact.
func productError(x, y, p float64) float64 {
	a, b := times(x, 1<<27+1), times(y, 1<<27+1)
	xHi, yHi := a-(a-x), b-(b-y)
	xLo, yLo := x-xHi, y-yHi
	return times(xHi, yHi) - p + times(xHi, yLo) + times(xLo, yHi) + times(xLo, yLo)
}

func (a wide) neg() wide { return wide{-a.hi, -a.lo} }

func (a wide) add(b wide) wide {
	s := sum(a.hi, b.hi)
	return orderedSum(s.hi, s.lo+(a.lo+b.lo))
}

func (a wide) sub(b wide) wide { return a.add(b.neg()) }

func (a wide) plus(x float64) wide {
	s := sum(a.hi, x)
	return orderedSum(s.hi, s.lo+a.lo)
}

func (a wide) mul(b wide) wide {
	p := product(a.hi, b.hi)
	return orderedSum(p.hi, p.lo+(times(a.hi, b.lo)+times(a.lo, b.hi)))
}

func (a wide) by(x float64) wide {
	p := product(a.hi, x)
	return orderedSum(p.hi, p.lo+times(a.lo, x))
}

func (a wide) div(b wide) wide {
	q := a.hi / b.hi
	p := product(q, b.hi)
	return orderedSum(q, (a.hi-p.hi-p.lo+a.lo-times(q, b.lo))/b.hi)
}

func (a wide) over(x float64) wide { return a.div(wide{x, 0}) }

func (a wide) sqrt() wide {
	if a.hi == 0 {
		return a
	}
	s := math.Sqrt(a.hi)
	p := product(s, s)
	return orderedSum(s, (a.hi-p.hi-p.lo+a.lo)/(s+s))
}

// settled reports whether all numbers within margin of a round to a.hi.
func (a wide) settled(margin float64) bool { return a.hi+(a.lo-margin) == a.hi+(a.lo+margin) }

// scale is x * 2ⁿ.
func scale(x float64, n int) float64 {
	if n < -1022 || n > 1023 {
		return math.Ldexp(x, n)
	}
	return times(x, math.Float64frombits(uint64(n+1023)<<52))
}

// polynomial is a + bx + cx² + dx³.
func polynomial(x, a, b, c, d float64) float64 {
	return a + times(x, b+times(x, c+times(x, d)))
}

// series sums terms from first on, until they no longer matter. Term n is the
// one before it times x and the fraction ratio(n). It is for making tables.
func series(first, x wide, ratio func(n float64) (above, below float64)) wide {
	total, term := first, first
	for n := 1.0; math.Abs(term.hi) > 0x1p-110*math.Abs(total.hi); n++ {
		above, below := ratio(n)
		term = term.mul(x).by(above).over(below)
		total = total.add(term)
	}
	return total
}
