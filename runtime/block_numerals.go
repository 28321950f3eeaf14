package runtime

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"poly/internal/base/tree/ir"
)

// This file is the building block that reads and writes numbers as OCaml does,
// and that carries out Printf's directives.

// floatDigits is how many string_of_float writes.
const floatDigits = 12

func numeralBlock(m *Machine) {
	p := m.primitives
	p["string_to_int"] = unary(m.parseInt)
	p["string_to_float"] = unary(m.parseFloat)
	p["float_to_string"] = unary(func(at place, a Value) Value { return stringOf(ocamlFloat(m.floatOf(a, at), floatDigits)) })
	p["format_int"] = m.formatting(m.formatInt)
	p["format_float"] = m.formatting(m.formatFloat)
	p["format_string"] = m.formatting(m.formatString)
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

func (m *Machine) parseInt(at place, a Value) Value {
	sign, digits := cutSign(m.strOf(a, at).text)
	base := 10
	if len(digits) > 1 && digits[0] == '0' && baseOf(digits[1]) != 0 {
		base, digits = baseOf(digits[1]), digits[2:]
	}
	n, ok := new(big.Int), false
	if digits != "" && !strings.Contains("_+-", digits[:1]) {
		digits = sign + strings.ReplaceAll(digits, "_", "")
		if n, err := strconv.ParseInt(digits, base, 64); err == nil {
			return small(n)
		}
		if len(digits) > maxIntegerBits/4 {
			panic(m.tooLarge(at))
		}
		m.await(func() { _, ok = n.SetString(digits, base) })
	}
	if !ok {
		return m.throw(m.construct(ir.Failure, stringOf("int_of_string")), at)
	}
	return integer(n)
}

func (m *Machine) parseFloat(at place, a Value) Value {
	sign, digits := cutSign(strings.TrimLeft(strings.ReplaceAll(strings.ToLower(m.strOf(a, at).text), "_", ""), " \t\n\r"))
	if digits == "nan" {
		sign = ""
	} else if strings.HasPrefix(digits, "0x") && !strings.Contains(digits, "p") {
		digits += "p0"
	}
	f, err := strconv.ParseFloat(sign+digits, 64)
	if err != nil && !math.IsInf(f, 0) {
		return m.throw(m.construct(ir.Failure, stringOf("float_of_string")), at)
	}
	return float(f)
}

// ocamlFloat writes so many digits, and a point if it would look like an integer.
func ocamlFloat(f float64, digits int) string {
	s := cFloat(f, 'g', digits)
	if !strings.ContainsAny(s, ".en") {
		s += "."
	}
	return s
}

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

// A conversion writes a value. Zeros, if they may pad it, go after the prefix.
type conversion func(at place, d directive, v Value) (prefix, body string, zeros bool)

// formatting makes a primitive of the flags and letter, the width, the precision and a value.
func (m *Machine) formatting(convert conversion) primitive {
	return quaternary(func(at place, flags, width, precision, v Value) Value {
		written := cmp.Or(m.strOf(flags, at).text, " ")
		d := directive{written[:len(written)-1], written[len(written)-1], m.count(width, at), m.count(precision, at)}
		prefix, body, zeros := convert(at, d, v)
		length := len(prefix) + utf8.RuneCountInString(body)
		switch room := max(d.width, -d.width) - length; {
		case room <= 0:
			return m.concatenate(length, prefix, body)
		case d.width < 0 || d.has('-'):
			return m.concatenate(length+room, prefix, body, m.repeat(' ', room))
		case zeros && d.has('0'):
			return m.concatenate(length+room, prefix, m.repeat('0', room), body)
		default:
			return m.concatenate(length+room, m.repeat(' ', room), prefix, body)
		}
	})
}

func (m *Machine) formatString(at place, d directive, v Value) (prefix, body string, zeros bool) {
	switch body = m.strOf(v, at).text; d.letter {
	case 'S':
		body = toplevelQuote(body, '"')
	case 'C':
		body = toplevelQuote(body, '\'')
	}
	return "", body, false
}

// formatInt writes a negative number as its 63 bits in OCaml for the unsigned
// directives, if it fits those.
func (m *Machine) formatInt(at place, d directive, v Value) (prefix, digits string, zeros bool) {
	signed, base := baseOf(d.letter) == 0, cmp.Or(baseOf(d.letter), 10)
	switch v = m.settle(v, at); {
	case !v.isSmall():
		n := m.bigInt(v, at)
		m.await(func() { digits = n.Text(base) })
	case !signed && v.word >= -1<<62:
		digits = strconv.FormatInt(v.word&math.MaxInt64, base)
	default:
		digits = strconv.FormatInt(v.word, base)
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
	return prefix, m.repeat('0', d.precision-len(digits)) + digits, d.precision < 0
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

func (m *Machine) formatFloat(at place, d directive, v Value) (prefix, body string, zeros bool) {
	f := m.floatOf(v, at)
	m.requireMemory(4*max(d.precision, 0) + 1)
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
	case (hex || d.letter == 'F') && math.IsInf(f, 0):
		body = "infinity"
	case hex:
		body = strings.NewReplacer("p+0", "p+", "p-0", "p-").Replace(cFloat(f, 'x', precision(-1)))
	case d.letter == 'F':
		body = ocamlFloat(f, precision(floatDigits))
	default:
		body = cFloat(f, d.letter|('a'-'A'), precision(6))
	}
	if strings.IndexByte("EGH", d.letter) >= 0 {
		body = strings.ToUpper(body)
	}
	return prefix, body, true
}
