package elementary

import "math"

const (
	oneSided = 30     // from here on, e⁻ˣ is lost beside eˣ
	huge     = 0x1p40 // from here on, 1 is lost beside x²
)

// Sinh is the hyperbolic sine of x.
func Sinh(x float64) float64 {
	size := math.Abs(x)
	switch {
	case size < tiny:
		return x
	case size < oneSided:
		u := expm1(size)
		return math.Copysign(u.add(u.div(u.plus(1))).hi/2, x)
	}
	return math.Copysign(Cosh(x), x)
}

// Cosh is the hyperbolic cosine of x.
func Cosh(x float64) float64 {
	size := math.Abs(x)
	if size < oneSided {
		e := expm1(size).plus(1)
		return e.add(one.div(e)).hi / 2
	}
	return scaledExp(wide{size, 0}, -1)
}

// Tanh is the hyperbolic tangent of x.
func Tanh(x float64) float64 {
	size := math.Abs(x)
	if !(size >= tiny) { // or NaN
		return x
	}
	u := expm1(2 * min(size, oneSided))
	return math.Copysign(u.div(u.plus(2)).hi, x)
}

// Asinh is the inverse of Sinh: ln (x + √(x² + 1)).
func Asinh(x float64) float64 {
	size := math.Abs(x)
	switch {
	case size < tiny || !isFinite(x):
		return x
	case size > huge:
		return math.Copysign(Acosh(size), x)
	}
	square := product(x, x)
	return math.Copysign(log1p(square.div(square.plus(1).sqrt().plus(1)).plus(size)).hi, x)
}

// Acosh is the inverse of Cosh: ln (x + √(x² - 1)).
func Acosh(x float64) float64 {
	switch {
	case x < 1:
		return math.NaN()
	case !isFinite(x):
		return x
	case x > huge:
		return log(x).add(ln2).hi
	}
	less := sum(x, -1)
	return log1p(less.add(less.mul(sum(x, 1)).sqrt())).hi
}

// Atanh is the inverse of Tanh: ½ ln ((1 + x) / (1 - x)).
func Atanh(x float64) float64 {
	switch size := math.Abs(x); {
	case size < tiny:
		return x
	case size < 1:
		return math.Copysign(log1p(wide{size + size, 0}.div(sum(1, -size))).hi/2, x)
	case size == 1:
		return x * math.Inf(1)
	}
	return math.NaN()
}
