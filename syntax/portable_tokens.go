package syntax

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
)

// This file warns of the tokens that OCaml would refuse; see portable.go.

func isBeyondASCII(r rune) bool { return r >= utf8.RuneSelf }

// checkSpelling looks at a token, and at the blanks from an offset up to it.
func (p *parser) checkSpelling(blanks int, t *token.Token) {
	if i := strings.IndexFunc(p.File.Text[blanks:t.Start], func(r rune) bool { return isBeyondASCII(r) || r == '\v' }); i >= 0 {
		_, size := utf8.DecodeRuneInString(p.File.Text[blanks+i:])
		at := p.File.Span(blanks+i, blanks+i+size)
		p.warn(at, "does not take this invisible character for a blank: write a plain space", diag.Replace(at, " "))
	}
	switch at := p.Span(t); {
	case t.Kind == token.Comment, t.Kind == token.Invalid, t.Is(`\`):
	case t.Kind == token.String:
		if t.Text[0] == '"' {
			p.checkEscapes(at)
		}
	case t.Text == `'''`:
		p.warn(at, "needs a backslash before this quote: write `'\\''`", diag.Replace(at, `'\''`))
	case t.Kind == token.Char:
		if strings.ContainsFunc(t.Text, isBeyondASCII) || strings.HasPrefix(t.Text, `'\u`) {
			p.warn(at, "has only characters of one byte: write this one in a string")
		}
		p.checkEscapes(at)
	case t.Kind == token.TypeVar && strings.HasPrefix(t.Text, "'_"):
		p.warn(at, "does not let a program name a weak variable: write `_`", diag.Replace(at, "_"))
	case !strings.ContainsFunc(at.Source(), isBeyondASCII):
	case t.Kind == token.Operator, t.Kind == token.Symbol:
		p.warn(at, "does not read `"+at.Source()+"`: write `"+t.Text+"`", diag.Replace(at, t.Text))
	default:
		p.warn(at, "allows only ASCII in a name: write `"+text.Shorten(t.Text, 30)+"` with the letters a to z")
	}
}

// escape matches one escape in a literal, and captures its number if that is
// decimal or octal.
var escape = regexp.MustCompile(`\\(?:(\d{3})|o([0-7]{3})|.)`)

func (p *parser) checkEscapes(literal source.Span) {
	if !strings.Contains(literal.Source(), `\`) {
		return
	}
	for _, match := range escape.FindAllStringSubmatch(literal.Source(), -1) {
		if decimal, _ := strconv.Atoi(match[1]); decimal > 255 || match[2] > "377" {
			p.warn(literal, "has no character past `\\255`: in a string, write `\\u{…}` with the code in hexadecimal")
			return
		}
	}
}

// checkInt looks at the literal that has just been read. OCaml's integers go
// from -2^62 to 2^62 - 1. It lets a literal that is not decimal fill all 63 bits,
// and then takes the top one for the sign, so 0x7fffffffffffffff is -1. It reads
// the decimal 2^62 in that way too.
func (p *parser) checkInt(n *big.Int) *big.Int {
	at, isPower := p.Span(p.Ahead(-1)), n.TrailingZeroBits() == 62
	switch bits := n.BitLen(); {
	case bits < 63, bits == 63 && isPower && p.Ahead(-2).Is("-"):
	case bits == 63 && (isPower || strings.ContainsAny(at.Source(), "xXoObB")):
		wrapped := new(big.Int).Sub(n, new(big.Int).Lsh(big.NewInt(1), 63))
		p.warn(at, "reads this literal as "+wrapped.String()+", since it is past `max_int` and wraps around")
	default:
		p.warn(at, "has no `int` this large: write one up to `max_int`, 4611686018427387903, or a float")
	}
	return n
}
