package grammar

import (
	"errors"
	"math/big"
	"strconv"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
)

// maxDigits keeps reading a literal quick: the conversion is quadratic.
const maxDigits = 200_000

// Int returns the value of an integer token. A leading 0 does not mean octal.
func (c *Cursor) Int(t *token.Token) *big.Int {
	digits := strings.ReplaceAll(t.Text, "_", "")
	if n, err := strconv.ParseInt(digits, 10, 64); err == nil {
		return big.NewInt(n)
	}
	if len(digits) > maxDigits {
		panic(diag.Errorf(c.Span(t), "this number is too long: the limit for a literal is %d digits", maxDigits))
	}
	base := 10
	if strings.ContainsAny(digits, "xXoObB") {
		base = 0
	}
	n, ok := new(big.Int).SetString(digits, base)
	if !ok {
		panic(diag.Errorf(c.Span(t), "this number has no digits"))
	}
	return n
}

// Float returns the value of a floating-point token.
func (c *Cursor) Float(t *token.Token) float64 {
	digits := strings.ReplaceAll(t.Text, "_", "")
	if strings.ContainsAny(digits, "xX") && !strings.ContainsAny(digits, "pP") {
		digits += "p0"
	}
	f, err := strconv.ParseFloat(digits, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		panic(diag.Errorf(c.Span(t), "this number has no digits"))
	}
	if err != nil && !c.Span(t).Dialect().LenientLiterals {
		panic(diag.Errorf(c.Span(t), "this number is too large for floating point"))
	}
	return f
}
