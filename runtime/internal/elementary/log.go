package elementary

import (
	"math"
	"sync"
)

const (
	log2eHi  = 0x1.71547652b82fep0
	log10eHi = 0x1.bcb7b1526e50ep-2

	logSteps          = 512
	firstLog, lastLog = logSteps * 2 / 3, logSteps*4/3 + 1
)

// A base is a base of logarithms.
type base struct {
	value  float64 // 0 stands for e
	factor wide    // 1 / ln value
}

var (
	baseE  = base{0, one}
	base2  = base{2, wide{log2eHi, math.Log2E - log2eHi}}
	base10 = base{10, wide{log10eHi, math.Log10E - log10eHi}}
)

// logTable holds ln (logSteps / k), which is 2 atanh s, from firstLog on.
var logTable = sync.OnceValue(func() (table *[lastLog + 1]wide) {
	table = new([lastLog + 1]wide)
	for k := firstLog; k <= lastLog; k++ {
		s := wide{float64(logSteps - k), 0}.over(float64(logSteps + k))
		table[k] = series(s.by(2), s.mul(s), func(n float64) (float64, float64) { return 2*n - 1, 2*n + 1 })
	}
	return table
})

// log1pSmall is ln (1 + r), for |r| up to 3/2048.
func log1pSmall(r float64) wide {
	square := product(r, r)
	tail := polynomial(r, 1.0/3, -1.0/4, 1.0/5, -1.0/6) + times(square.hi*square.hi, 1.0/7-times(r, 1.0/8))
	head := orderedSum(r, times(square.hi, -0.5))
	return orderedSum(head.hi, head.lo+times(square.lo, -0.5)+times(square.hi*r, tail))
}

// log is ln x, for a finite and positive x.
func log(x float64) wide {
	m, n := math.Frexp(x)
	if m < 0.75 {
		m, n = m*2, n-1
	}
	// k has so few digits that m k / logSteps - 1 is exactly a float.
	k := math.RoundToEven(logSteps / m)
	nearOne := product(m, k/logSteps)
	return ln2.by(float64(n)).add(logTable()[int(k)]).add(log1pSmall(nearOne.hi - 1 + nearOne.lo))
}

// logError bounds the absolute error in a result of log or log1p.
func logError(l wide) float64 {
	size := math.Abs(l.hi)
	if size < 0x1p-9 {
		return times(size, 0x1p-70)
	}
	return 0x1p-79 + times(size, 0x1p-98)
}

// log1p is ln (1 + x), for a finite x above -1.
func log1p(x wide) wide {
	if math.Abs(x.hi) < 0x1p-10 {
		return log1pSmall(x.hi).plus(x.lo / (1 + x.hi))
	}
	whole := x.plus(1)
	return log(whole.hi).plus(whole.lo / whole.hi)
}

func (b *base) log(x float64) float64 {
	if x <= 0 || !isFinite(x) {
		return math.Log(x) // which only picks the special value
	}
	l := log(x)
	if result := l.mul(b.factor); result.settled(times(logError(l), b.factor.hi)) {
		return result.hi
	}
	return slowLog(wide{x, 0}, b.value)
}

// Log is the natural logarithm of x.
func Log(x float64) float64 { return baseE.log(x) }

// Log2 is the logarithm of x to the base 2.
func Log2(x float64) float64 { return base2.log(x) }

// Log10 is the logarithm of x to the base 10.
func Log10(x float64) float64 { return base10.log(x) }

// Log1p is the natural logarithm of 1 + x.
func Log1p(x float64) float64 {
	switch {
	case math.Abs(x) < tiny:
		return x
	case x <= -1 || !isFinite(x):
		return Log(1 + x)
	}
	if l := log1p(wide{x, 0}); l.settled(logError(l)) {
		return l.hi
	}
	return slowLog(sum(1, x), baseE.value)
}
