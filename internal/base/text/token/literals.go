package token

import (
	"fmt"
	"strings"

	"poly/internal/base/text"
)

// This file reads numbers, characters and strings.

const (
	decimal     = "0123456789_"
	hexadecimal = decimal + "abcdefABCDEF"
)

var sizedIntegers = map[string]string{"l": "Int32", "L": "Int64", "n": "Nativeint"}

func (l *Lexer) number() (Kind, string) {
	start, kind := l.At, Int
	switch {
	case l.skip("0x") || l.skip("0X"):
		kind = l.numeral(hexadecimal, "pP")
	case l.skip("0o") || l.skip("0O"):
		l.skipAny("01234567_")
	case l.skip("0b") || l.skip("0B"):
		l.skipAny("01_")
	default:
		kind = l.numeral(decimal, "eE")
	}
	end := l.At
	l.skipWhile(IsNameRune)
	if l.At == end {
		return kind, ""
	}
	if module := sizedIntegers[l.Text[end:l.At]]; module != "" && kind == Int {
		return Invalid, module + " literals are not part of Poly: an integer has any size, and needs no suffix"
	}
	return Invalid, fmt.Sprintf("`%s` is neither a number nor a name", text.Shorten(l.Text[start:l.At], 30))
}

// numeral reads digits, and any fraction and exponent.
func (l *Lexer) numeral(digits, exponentLetters string) Kind {
	kind := Int
	l.skipAny(digits)
	if !strings.HasPrefix(l.Text[l.At:], "..") && l.skip(".") {
		kind = Float
		l.skipAny(digits)
	}
	mantissa := l.At
	if l.skip(exponentLetters[:1]) || l.skip(exponentLetters[1:]) {
		_ = l.skip("+") || l.skip("-")
		if r, _ := l.runeAt(l.At); isDigit(r) {
			l.skipAny(decimal)
			return Float
		}
	}
	l.At = mantissa
	return kind
}

func (l *Lexer) skipAny(set string) {
	for l.At < len(l.Text) && strings.IndexByte(set, l.Text[l.At]) >= 0 {
		l.At++
	}
}

func (l *Lexer) string() (Kind, string) {
	end := text.QuotedEnd(l.Text, l.At)
	if end < 0 {
		l.At = len(l.Text)
		return Unclosed, ""
	}
	l.At = end
	return String, ""
}

// quotedStringOpener returns the {| or {id| that s starts with, or "".
func quotedStringOpener(s string) string {
	rest, found := strings.CutPrefix(s, "{")
	if rest = strings.TrimLeft(rest, "abcdefghijklmnopqrstuvwxyz_"); !found || !strings.HasPrefix(rest, "|") {
		return ""
	}
	return s[:len(s)-len(rest)+1]
}

// quotedString reads {id|a string with no escapes|id}.
func (l *Lexer) quotedString() (Kind, string) {
	opener := quotedStringOpener(l.Text[l.At:])
	_, rest, found := strings.Cut(l.Text[l.At+len(opener):], "|"+opener[1:len(opener)-1]+"}")
	l.At = len(l.Text) - len(rest)
	if !found {
		return Unclosed, ""
	}
	return String, ""
}

// quote reads the character 'a' or the type variable 'a.
func (l *Lexer) quote() (Kind, string) {
	start := l.At
	if l.skipChar() {
		return Char, ""
	}
	l.skipWhile(IsNameRune)
	if l.At == start+1 || l.Text[l.At-1] == '\'' {
		return Invalid, `single quotes hold exactly one character; a string takes double quotes, "like this"`
	}
	return TypeVar, ""
}

// longestChar is as long as a character literal can be.
const longestChar = `'\u{10FFFF}'`

// skipChar passes the character literal at a quote, if there is one.
func (l *Lexer) skipChar() bool {
	r, size := l.runeAt(l.At + 1)
	end := -1
	if r == '\\' {
		end = text.QuotedEnd(l.Text[:min(len(l.Text), l.At+len(longestChar))], l.At)
	} else if strings.HasPrefix(l.Text[l.At+1+size:], "'") && (r != '\n' || l.Dialect.LenientLiterals) {
		end = l.At + size + 2
	}
	l.At = max(l.At, end)
	return end >= 0
}
