package value

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"poly/internal/base/text"
)

// This file prints the values that have no parts.

func (p *printer) scalar(v Value) string {
	switch v.Kind() {
	case IntKind:
		return strconv.FormatInt(v.Word, 10)
	case BigKind:
		return p.bigText(Unboxed[big.Int](v))
	case FloatKind:
		if p.notation.FixedDigits {
			return fixedDigits(v.Float())
		}
		return text.Float(v.Float())
	case BoolKind:
		if v.Word == TrueWord {
			return p.notation.True
		}
		return p.notation.False
	case CharKind:
		return p.quote(string(rune(v.Detail())), '\'')
	case StringKind:
		return p.quote(Unboxed[Text](v).UTF8, '"')
	case UnitKind:
		if p.Order == nil {
			return "unit"
		}
		return "()"
	}
	return p.notation.Closure
}

func (p *printer) quote(s string, mark rune) string {
	if p.limit > 0 {
		s = text.Shorten(s, p.limit)
	}
	p.RequireMemory(max(1, 2*len(s)))
	if p.notation.DecimalEscapes {
		return decimalQuote(s, mark)
	}
	return text.Quote(s, mark)
}

func (p *printer) bigText(n *big.Int) (digits string) {
	if n.BitLen() < 1<<16 {
		digits = n.String()
	} else {
		p.Await(func() { digits = n.String() })
	}
	if p.limit > 0 && len(digits) > p.limit {
		return digits[:p.limit] + "… (" + strconv.Itoa(len(strings.TrimPrefix(digits, "-"))) + " digits)"
	}
	return digits
}

// fixedDigits uses the fewest of 12, 15 and 18 digits that read back as f.
func fixedDigits(f float64) string {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return text.Float(f)
	}
	var s string
	for _, digits := range []int{12, 15, 18} {
		s = ocamlFloat(f, digits)
		if back, _ := strconv.ParseFloat(s, 64); back == f {
			break
		}
	}
	return s
}

// decimalQuote differs from text.Quote in giving codes in decimal.
func decimalQuote(s string, mark rune) string {
	var out strings.Builder
	for rest := text.Quote(s, mark); rest != ""; {
		plain, escape, found := strings.Cut(rest, `\`)
		out.WriteString(plain)
		switch {
		case !found:
			rest = ""
		case escape[0] == 'x':
			code, _ := strconv.ParseUint(escape[1:3], 16, 8)
			fmt.Fprintf(&out, `\%03d`, code)
			rest = escape[3:]
		default:
			out.WriteString(`\` + escape[:1])
			rest = escape[1:]
		}
	}
	return out.String()
}
