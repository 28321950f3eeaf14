package value

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file reads and writes numbers as OCaml does, and carries out Printf's
// directives.

// floatDigits is how many significant digits string_of_float writes.
const floatDigits = 12

func (rt *Runtime) addNumerals(p Primitives) {
	p["string_to_int"] = Unary(rt.parseInt)
	p["string_to_float"] = Unary(rt.parseFloat)
	p["float_to_string"] = Unary(func(at *source.Span, a Value) Value { return String(ocamlFloat(rt.floatOf(a, at), floatDigits)) })
	p["format_int"] = rt.formatting(rt.formatInt)
	p["format_float"] = rt.formatting(rt.formatFloat)
	p["format_string"] = rt.formatting(rt.formatString)
}

// baseOf gives the base for the letter of a prefix such as 0x, or of a directive.
func baseOf(letter byte) int {
	switch letter {
	case 'x', 'X':
		return 16
	case 'o', 'O':
		return 8
	case 'b', 'B':
		return 2
	case 'u', 'U':
		return 10
	}
	return 0
}

func cutSign(s string) (sign, rest string) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[:1], s[1:]
	}
	return "", s
}

func (rt *Runtime) parseInt(at *source.Span, a Value) Value {
	sign, digits := cutSign(rt.TextOf(a, at).UTF8)
	base := 10
	if len(digits) > 1 && digits[0] == '0' && baseOf(digits[1]) != 0 {
		base, digits = baseOf(digits[1]), digits[2:]
	}
	n, ok := new(big.Int), false
	if digits != "" && !strings.Contains("_+-", digits[:1]) {
		digits = sign + strings.ReplaceAll(digits, "_", "")
		if n, err := strconv.ParseInt(digits, base, 64); err == nil {
			return rt.integer(at, Int(n))
		}
		if len(digits) > maxIntegerBits/4 {
			panic(rt.tooLarge(at))
		}
		rt.Await(func() { _, ok = n.SetString(digits, base) })
	}
	if !ok {
		return rt.Throw(rt.Construct(ir.Failure, String("int_of_string")), at)
	}
	return rt.integer(at, BigInt(n))
}

func (rt *Runtime) parseFloat(at *source.Span, a Value) Value {
	sign, digits := cutSign(strings.TrimLeft(strings.ReplaceAll(strings.ToLower(rt.TextOf(a, at).UTF8), "_", ""), " \t\n\r"))
	if digits == "nan" {
		sign = ""
	} else if strings.HasPrefix(digits, "0x") && !strings.Contains(digits, "p") {
		digits += "p0"
	}
	f, err := strconv.ParseFloat(sign+digits, 64)
	if err != nil && !math.IsInf(f, 0) {
		return rt.Throw(rt.Construct(ir.Failure, String("float_of_string")), at)
	}
	return Float(f)
}

// ocamlFloat writes so many digits, and a point if it would look like an integer.
func ocamlFloat(f float64, digits int) string {
	s := cFloat(f, 'g', digits)
	if !strings.ContainsAny(s, ".en") {
		s += "."
	}
	return s
}

// cFloat writes a float as C's printf does for a letter such as 'g'.
func cFloat(f float64, letter byte, precision int) string {
	switch {
	case math.IsNaN(f):
		return "nan"
	case math.IsInf(f, 1):
		return "inf"
	case math.IsInf(f, -1):
		return "-inf"
	}
	return strconv.FormatFloat(f, letter, precision, 64)
}

// A directive is one such as %-8.3f. Its precision is negative if it has none.
type directive struct {
	flags            string
	letter           byte
	width, precision int
}

func (d directive) has(flag byte) bool { return strings.IndexByte(d.flags, flag) >= 0 }

func (d directive) sign(negative bool) string {
	switch {
	case negative:
		return "-"
	case d.has('+'):
		return "+"
	case d.has(' '):
		return " "
	}
	return ""
}

// A conversion writes a value for a directive. The prefix is a sign or a 0x. If
// zeros is true, the flag 0 pads between the prefix and the body, as in -0042.
type conversion func(at *source.Span, d directive, v Value) (prefix, body string, zeros bool)

// formatting makes a primitive that converts a value and pads the result. Its
// arguments are the flags and letter, the width, the precision and the value.
func (rt *Runtime) formatting(convert conversion) Primitive {
	return Quaternary(func(at *source.Span, flags, width, precision, v Value) Value {
		written := cmp.Or(rt.TextOf(flags, at).UTF8, " ")
		d := directive{written[:len(written)-1], written[len(written)-1], rt.count(width, at), rt.count(precision, at)}
		prefix, body, zeros := convert(at, d, v)
		length := len(prefix) + utf8.RuneCountInString(body)
		switch room := max(d.width, -d.width) - length; {
		case room <= 0:
			return rt.concatenate(length, prefix, body)
		case d.width < 0 || d.has('-'):
			return rt.concatenate(length+room, prefix, body, rt.repeat(' ', room))
		case zeros && d.has('0'):
			return rt.concatenate(length+room, prefix, rt.repeat('0', room), body)
		default:
			return rt.concatenate(length+room, rt.repeat(' ', room), prefix, body)
		}
	})
}

func (rt *Runtime) formatString(at *source.Span, d directive, v Value) (prefix, body string, zeros bool) {
	switch body = rt.TextOf(v, at).UTF8; d.letter {
	case 'S':
		body = decimalQuote(body, '"')
	case 'C':
		body = decimalQuote(body, '\'')
	}
	return "", body, false
}

// formatInt writes an integer. For the unsigned directives, such as %x, a
// negative number is written as the 63 bits that it has in OCaml, if it fits in
// them.
func (rt *Runtime) formatInt(at *source.Span, d directive, v Value) (prefix, digits string, zeros bool) {
	signed, base := baseOf(d.letter) == 0, cmp.Or(baseOf(d.letter), 10)
	switch v = rt.Resolve(v, at); {
	case !v.IsSmall():
		n := rt.BigOf(v, at)
		rt.Await(func() { digits = n.Text(base) })
	case !signed && v.Word >= -1<<62:
		digits = strconv.FormatInt(v.Word&math.MaxInt64, base)
	default:
		digits = strconv.FormatInt(v.Word, base)
	}
	digits, negative := strings.CutPrefix(digits, "-")
	if signed || negative {
		prefix = d.sign(negative)
	}
	if d.has('#') && digits != "0" {
		switch base {
		case 8:
			digits = "0" + digits
		case 16:
			prefix += "0" + string(d.letter)
		default:
			digits = inThousands(digits)
		}
	}
	if d.letter == 'X' {
		digits = strings.ToUpper(digits)
	}
	return prefix, rt.repeat('0', d.precision-len(digits)) + digits, d.precision < 0
}

func inThousands(digits string) string {
	var out strings.Builder
	for i := range len(digits) {
		if i > 0 && (len(digits)-i)%3 == 0 {
			out.WriteByte('_')
		}
		out.WriteByte(digits[i])
	}
	return out.String()
}

func (rt *Runtime) formatFloat(at *source.Span, d directive, v Value) (prefix, body string, zeros bool) {
	f := rt.floatOf(v, at)
	rt.RequireMemory(4*max(d.precision, 0) + 1)
	precision := func(usual int) int {
		if d.precision < 0 {
			return usual
		}
		return d.precision
	}
	prefix, f = d.sign(math.Signbit(f) && !math.IsNaN(f)), math.Abs(f)
	hex := d.letter == 'h' || d.letter == 'H' || d.letter == 'F' && d.has('#')
	switch {
	case d.letter == 'F' && math.IsInf(f, 0) && prefix == "-":
		prefix, body = "", "neg_infinity"
	case d.letter == 'F' && math.IsInf(f, 0):
		prefix, body = "", "infinity"
	case d.letter == 'F' && math.IsNaN(f):
		prefix, body = "", "nan"
	case hex && math.IsInf(f, 0):
		body = "infinity"
	case hex && !math.IsNaN(f):
		body = hexFloat(f, d.precision)
	case hex:
		body = "nan"
	case d.letter == 'F':
		body = ocamlFloat(f, precision(floatDigits))
	default:
		body = cFloat(f, d.letter|('a'-'A'), precision(6))
	}
	if strings.IndexByte("EGH", d.letter) >= 0 {
		body = strings.ToUpper(body)
	}
	if hex && prefix == "" && body[0] == '0' { // OCaml pads after a sign, or else after the 0x
		prefix, body = body[:2], body[2:]
	}
	return prefix, body, true
}

// hexFloat writes a finite float that is not negative, with so many digits after
// the point, or all that it needs if that is negative. Unlike strconv, OCaml keeps
// the float's own exponent: 1.999 rounds to 0x2p+0, and 5e-324 starts with 0x0.
func hexFloat(f float64, precision int) string {
	const fractionBits, fractionDigits = 52, 13
	bits := math.Float64bits(f)
	exponent, mantissa := int(bits>>fractionBits)-1023, bits&(1<<fractionBits-1)
	switch {
	case f == 0:
		exponent = 0
	case exponent == -1023: // subnormal
		exponent = -1022
	default:
		mantissa |= 1 << fractionBits
	}
	if 0 <= precision && precision < fractionDigits { // round to the nearest, and a tie to even
		dropped := 4 * (fractionDigits - precision)
		mantissa = (mantissa + 1<<(dropped-1) - 1 + mantissa>>dropped&1) >> dropped << dropped
	}
	digits := fmt.Sprintf("%0*x", 1+fractionDigits, mantissa)
	fraction := strings.TrimRight(digits[1:], "0")
	if fraction += strings.Repeat("0", max(0, precision-len(fraction))); fraction != "" {
		fraction = "." + fraction
	}
	return fmt.Sprintf("0x%s%sp%+d", digits[:1], fraction, exponent)
}
