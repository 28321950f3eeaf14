package runtime

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/tree/ir"
)

// This file prints the values that have no parts.

func (p *formatter) scalar(v Value) string {
	switch v.kind() {
	case intKind:
		return strconv.FormatInt(v.word, 10)
	case bigKind:
		return p.bigText(unboxed[big.Int](v))
	case floatKind:
		if p.ocaml {
			return toplevelFloat(v.float())
		}
		return text.Float(v.float())
	case boolKind:
		if p.ocaml {
			return strconv.FormatBool(v.word == trueWord)
		}
		return ir.Bool.Data.Cons[v.detail()].Name
	case charKind:
		return p.quote(string(rune(v.detail())), '\'')
	case stringKind:
		return p.quote(unboxed[str](v).text, '"')
	case unitKind:
		if p.order == nil {
			return "unit"
		}
		return "()"
	}
	if p.ocaml {
		return "<fun>"
	}
	return "<<closure>>"
}

func (p *formatter) quote(s string, mark rune) string {
	if p.limit > 0 {
		s = text.Shorten(s, p.limit)
	}
	p.requireMemory(max(1, 2*len(s)))
	if p.ocaml {
		return toplevelQuote(s, mark)
	}
	return text.Quote(s, mark)
}

func (p *formatter) bigText(n *big.Int) (digits string) {
	if n.BitLen() < 1<<16 {
		digits = n.String()
	} else {
		p.await(func() { digits = n.String() })
	}
	if p.limit > 0 && len(digits) > p.limit {
		return digits[:p.limit] + "… (" + strconv.Itoa(len(strings.TrimPrefix(digits, "-"))) + " digits)"
	}
	return digits
}

// toplevelFloat uses the fewest of 12, 15 and 18 digits that read back as f.
func toplevelFloat(f float64) string {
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

// toplevelQuote differs from text.Quote in giving codes in decimal.
func toplevelQuote(s string, mark rune) string {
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
