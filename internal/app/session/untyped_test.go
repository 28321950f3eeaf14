package session_test

import (
	"testing"

	"poly/internal/base/dialect"
)

// Each reduction is worked out by hand, and written as in TestSteps.
func TestUntypedSteps(t *testing.T) {
	for _, row := range []struct{ strategy, definitions, want string }{
		{"value", "", `
			(\x -> x x) («(\y -> y) z»)
			β «(\x -> x x) z»
			β z z`},
		{"name", "", `
			«(\x -> x x) ((\y -> y) z)»
			β «(\y -> y) z» ((\y -> y) z)
			β z ((\y -> y) z)`},
		{"normal", "", `
			«(\x -> x x) ((\y -> y) z)»
			β «(\y -> y) z» ((\y -> y) z)
			β z («(\y -> y) z»)
			β z z`},
		{"normal", "", `
			«(\x -> \y -> x y) y»
			β \y' -> y y'`},
		{"normal", "", `
			«(\x -> x x) (\y -> \z -> y z)»
			β «(\y -> \z -> y z) (\y -> \z -> y z)»
			β \z -> «(\y -> \z -> y z) z»
			β \z -> \z' -> z z'`},
		{"normal", `let zero f x = x;; let next n f x = f (n f x);;`, `
			«next» zero
			next «(\n -> \f -> \x -> f (n f x)) zero»
			β \f -> \x -> f («zero» f x)
			zero \f -> \x -> f («(\f -> \x -> x) f» x)
			β \f -> \x -> f («(\x -> x) x»)
			β \f -> \x -> f x`},
		{"value", `let i x = x;; let j x = i x;; let i = 1 + 1;;`, `
			«j» i
			j «(\x -> (\x -> x) x) i»
			β «(\x -> x) i»
			β i`},
	} {
		wantSteps(t, dialect.Poly, row.definitions, "--strategy "+row.strategy, row.want)
	}
}
