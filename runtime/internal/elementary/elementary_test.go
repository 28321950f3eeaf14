package elementary

import (
	"flag"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

var samples = flag.Int("samples", 60, "how many arguments to draw from each range")

// A draw picks an argument.
type draw func(*rand.Rand) float64

func between(low, high float64) draw {
	return func(r *rand.Rand) float64 { return low + (high-low)*r.Float64() }
}

// sized draws positive numbers whose binary exponent is spread evenly.
func sized(low, high int) draw {
	return func(r *rand.Rand) float64 { return math.Ldexp(1+r.Float64(), low+r.IntN(high-low+1)) }
}

func signed(d draw) draw {
	return func(r *rand.Rand) float64 { return d(r) * float64(1-2*r.IntN(2)) }
}

func beside(x float64, d draw) draw { return func(r *rand.Rand) float64 { return x + d(r) } }

var (
	positive   = sized(-1074, 1023)
	small      = signed(sized(-60, -1))
	minute     = signed(sized(-1074, -60))
	belowOne   = func(r *rand.Rand) float64 { return 1 - sized(-53, -2)(r) }
	rightAngle = func(r *rand.Rand) float64 { return math.Floor(sized(0, 30)(r)) * (math.Pi / 2) }
	worstAngle = func(*rand.Rand) float64 { return 0x1.6ac5b262ca1ffp849 } // the float nearest a right angle
	angles     = []draw{between(-7, 7), small, minute, signed(sized(0, 30)), signed(sized(30, 1023)), rightAngle, worstAngle}
	logged     = []draw{positive, between(0.5, 2), beside(1, signed(sized(-52, -6)))}
)

// sample calls check on seeded arguments.
func sample(draws []draw, check func(x float64, r *rand.Rand)) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, d := range draws {
		for range *samples {
			check(d(r), r)
		}
	}
}

// Tolerances, in units of the last place. Subnormal results may be rounded twice.
const correctly, nearly, twice = 0.5, 0.505, 0.76

func tolerance(got float64) float64 {
	if math.Abs(got) <= 0x1p-1022 {
		return twice
	}
	return nearly
}

func TestFunctionsAgainstTheirSeries(t *testing.T) {
	for name, c := range map[string]struct {
		f     func(float64) float64
		truth func(number) number
		draws []draw
	}{
		"exp":   {Exp, trueExp, []draw{between(-750, 715), between(-746, -707), between(709, 710), small}},
		"exp2":  {Exp2, func(x number) number { return trueExp(mult(x, trueLog(2))) }, []draw{between(-1080, 1030), small}},
		"expm1": {Expm1, trueExpm1, []draw{between(-750, 715), between(-40, 40), small, minute}},
		"sin":   {Sin, trueSin, angles},
		"cos":   {Cos, trueCos, angles},
		"tan":   {Tan, trueTan, angles},
		"sinh":  {Sinh, trueSinh, []draw{between(-712, 712), between(709, 711), between(-35, 35), small, minute}},
		"cosh":  {Cosh, trueCosh, []draw{between(-712, 712), between(-711, -709), between(-35, 35), small}},
		"tanh":  {Tanh, trueTanh, []draw{between(-35, 35), small, minute}},
		"erf":   {Erf, trueErf, []draw{between(-8, 8), between(0, 0.3), small, minute}},
		"erfc":  {Erfc, func(x number) number { return less(exact(1), trueErf(x)) }, []draw{between(-7, 7), between(0, 28), small}},
	} {
		sample(c.draws, func(x float64, _ *rand.Rand) {
			if got := c.f(x); unitsOff(got, c.truth(exact(x))) > tolerance(got) {
				t.Errorf("%s %x = %x, which is %.3f units off", name, x, got, unitsOff(got, c.truth(exact(x))))
			}
		})
	}
}

// brackets reports whether x lies between the images under undo of the numbers
// just below and above y.
func brackets(y, units float64, undo func(number) number, x number) bool {
	if !isFinite(y) {
		return false
	}
	margin := mult(unit(y), exact(units))
	return undo(less(exact(y), margin)).Cmp(x)*undo(added(exact(y), margin)).Cmp(x) <= 0
}

func TestInversesAgainstWhatTheyUndo(t *testing.T) {
	power := func(base float64) func(number) number {
		l := trueLog(base)
		return func(y number) number { return trueExp(mult(y, l)) }
	}
	for name, c := range map[string]struct {
		f     func(float64) float64
		undo  func(number) number
		units float64
		draws []draw
	}{
		"log":   {Log, trueExp, correctly, logged},
		"log2":  {Log2, power(2), correctly, logged},
		"log10": {Log10, power(10), correctly, logged},
		"log1p": {Log1p, trueExpm1, correctly, []draw{positive, small, beside(-1, sized(-53, -2))}},
		"cbrt":  {Cbrt, func(y number) number { return mult(y, mult(y, y)) }, nearly, []draw{signed(positive)}},
		"asin":  {Asin, trueSin, nearly, []draw{between(-1, 1), small, minute, signed(belowOne)}},
		"acos":  {Acos, trueCos, nearly, []draw{between(-1, 1), small, signed(belowOne)}},
		"atan":  {Atan, trueTan, nearly, []draw{between(-3, 3), signed(sized(-60, 50)), minute}},
		"asinh": {Asinh, trueSinh, nearly, []draw{signed(positive), signed(sized(-60, 60))}},
		"acosh": {Acosh, trueCosh, nearly, []draw{sized(0, 1023), beside(1, sized(-52, 60))}},
		"atanh": {Atanh, trueTanh, nearly, []draw{between(-1, 1), small, minute, signed(belowOne)}},
	} {
		sample(c.draws, func(x float64, _ *rand.Rand) {
			if got := c.f(x); !brackets(got, c.units, c.undo, exact(x)) {
				t.Errorf("%s %x = %x, which is more than %v units off", name, x, got, c.units)
			}
		})
	}
}

func TestHypotAndAtan2(t *testing.T) {
	sample([]draw{signed(sized(-1074, 990)), between(-9, 9)}, func(x float64, r *rand.Rand) {
		y := x * signed(sized(-30, 30))(r)
		length := new(big.Float).Sqrt(added(mult(exact(x), exact(x)), mult(exact(y), exact(y))))
		if got := Hypot(x, y); unitsOff(got, length) > tolerance(got) {
			t.Errorf("hypot %x %x = %x", x, y, got)
		}
		got := Atan2(y, x)
		if !brackets(got, nearly, trueCos, ratio(exact(x), length)) && y != 0 || math.Signbit(got) != math.Signbit(y) {
			t.Errorf("atan2 %x %x = %x", y, x, got)
		}
	})
}

func TestPowIsCorrectlyRounded(t *testing.T) {
	sample(logged, func(x float64, r *rand.Rand) {
		for _, exponent := range []draw{between(-746, 710), between(-746, -707), small} {
			y := exponent(r) / Log(x)
			want, _ := truePow(x, y).Float64()
			if fast, slow := Pow(x, y), slowPow(x, y); fast != want || slow != want {
				t.Errorf("%x ** %x = %x, and %x slowly; want %x", x, y, fast, slow, want)
			}
		}
	})
}

// Many whole powers are floats, or lie exactly between two.
func TestExactPowers(t *testing.T) {
	for base := int64(2); base < 40; base++ {
		for n := range int64(45) {
			want, _ := new(big.Int).Exp(big.NewInt(-base), big.NewInt(n), nil).Float64()
			if got := Pow(float64(-base), float64(n)); got != want {
				t.Errorf("%d ** %d = %v, want %v", -base, n, got, want)
			}
			if got := Pow(float64(base*base), float64(n)/2); got != math.Abs(want) {
				t.Errorf("%d ** (%d / 2) = %v, want %v", base*base, n, got, math.Abs(want))
			}
		}
	}
	for n := -1074.0; n <= 1023; n++ {
		if want := math.Ldexp(1, int(n)); Exp2(n) != want || Pow(2, n) != want || Log2(want) != n {
			t.Errorf("2 ** %v is inexact in exp2, ** or log2", n)
		}
	}
}

// Correct rounding rests on these bounds, and few arguments come near enough to
// a tie to show a wrong one in a result.
func TestErrorBounds(t *testing.T) {
	off := func(got wide, want number) float64 {
		difference, _ := less(added(exact(got.hi), exact(got.lo)), want).Float64()
		return math.Abs(difference)
	}
	sample(append(logged, between(0.99, 1.01), between(1.45, 1.5)), func(x float64, _ *rand.Rand) {
		want := trueLog(x)
		if l := log(x); off(l, want) > logError(l)/2 {
			t.Errorf("log %x is off by %x, near or past the bound %x", x, off(l, want), logError(l))
		}
		if nearest, _ := ratio(want, trueLog(10)).Float64(); slowLog(wide{x, 0}, 10) != nearest {
			t.Errorf("log10 %x = %x slowly, want %x", x, slowLog(wide{x, 0}, 10), nearest)
		}
	})
	sample([]draw{between(-expRange, expRange), small}, func(x float64, _ *rand.Rand) {
		m, n := exp(wide{x, 0})
		if want := trueExp(exact(x)); off(m, want.SetMantExp(want, -n)) > m.hi*expError/2 {
			t.Errorf("exp %x is off by %x", x, off(m, want))
		}
	})
}

func TestBothWaysToMultiplyAgree(t *testing.T) {
	sample([]draw{signed(sized(-400, 400))}, func(x float64, r *rand.Rand) {
		y := sized(-400, 400)(r)
		if p := times(x, y); productError(x, y, p) != math.FMA(x, y, -p) {
			t.Errorf("the error of %x * %x is not %x", x, y, productError(x, y, p))
		}
	})
}

var unaries = map[string]struct{ ours, theirs func(float64) float64 }{
	"exp": {Exp, math.Exp}, "exp2": {Exp2, math.Exp2}, "expm1": {Expm1, math.Expm1}, "cbrt": {Cbrt, math.Cbrt},
	"log": {Log, math.Log}, "log2": {Log2, math.Log2}, "log10": {Log10, math.Log10}, "log1p": {Log1p, math.Log1p},
	"sin": {Sin, math.Sin}, "cos": {Cos, math.Cos}, "tan": {Tan, math.Tan},
	"asin": {Asin, math.Asin}, "acos": {Acos, math.Acos}, "atan": {Atan, math.Atan},
	"sinh": {Sinh, math.Sinh}, "cosh": {Cosh, math.Cosh}, "tanh": {Tanh, math.Tanh},
	"asinh": {Asinh, math.Asinh}, "acosh": {Acosh, math.Acosh}, "atanh": {Atanh, math.Atanh},
	"erf": {Erf, math.Erf}, "erfc": {Erfc, math.Erfc},
}

// Package math follows C99 on special values, and is roughly right elsewhere.
func TestSpecialValues(t *testing.T) {
	edges := []float64{math.NaN()}
	for _, x := range []float64{0, 0.5, 1, 2, 3, math.Inf(1)} {
		edges = append(edges, x, -x)
	}
	alike := func(got, want float64) bool {
		return math.IsNaN(got) && math.IsNaN(want) ||
			math.Signbit(got) == math.Signbit(want) && (got == want || math.Abs(got/want-1) < 1e-14)
	}
	for _, x := range edges {
		for name, f := range unaries {
			if !alike(f.ours(x), f.theirs(x)) {
				t.Errorf("%s %v = %v, want %v", name, x, f.ours(x), f.theirs(x))
			}
		}
		for _, y := range edges {
			if !alike(Pow(x, y), math.Pow(x, y)) || !alike(Atan2(x, y), math.Atan2(x, y)) || !alike(Hypot(x, y), math.Hypot(x, y)) {
				t.Errorf("of %v and %v: ** is %v, atan2 %v and hypot %v", x, y, Pow(x, y), Atan2(x, y), Hypot(x, y))
			}
		}
	}
}

// The expected values are OCaml's.
func TestExtremes(t *testing.T) {
	const largest, least = math.MaxFloat64, math.SmallestNonzeroFloat64
	for i, c := range [][2]float64{
		{Pow(8, 1.0/3), 2}, {Log10(1e15), 15}, {Exp(709.5), 1.3549863193146328e308}, {Pow(10, 308), 1e308},
		{Pow(-1, largest), 1}, {Pow(2, largest), math.Inf(1)}, {Pow(2, -1075), 0}, {Pow(largest, least), 1},
		{Sin(1e22), -0.85220084976718879},
		{Atan(largest), math.Pi / 2}, {Atan2(least, -largest), math.Pi}, {Atan2(-largest, least), -math.Pi / 2},
		{Hypot(largest, largest), math.Inf(1)}, {Hypot(3*least, 4*least), 5 * least}, {Hypot(least, largest), largest},
		{Log1p(largest), 709.782712893384}, {Log(least), -744.44007192138122},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d is %v, want %v", i, c[0], c[1])
		}
	}
}

func BenchmarkFunctions(b *testing.B) {
	run := func(name string, f func(float64) float64) {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				f(0.1 + float64(i&0xffff)/(1<<17))
			}
		})
	}
	run("pow", func(x float64) float64 { return Pow(x, 2.5) })
	for name, f := range unaries {
		run(name, f.ours)
	}
}
