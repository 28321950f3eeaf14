package parse

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"poly/internal/base/text"
	"poly/internal/base/text/token"
)

// A Lexer hands out the tokens of MIL text.
type Lexer struct {
	Text    string
	Layered bool // handle and with are keywords

	at int
}

// IsKeyword reports whether a word cannot be a name.
func IsKeyword(word string, layered bool) bool {
	switch word {
	case "type", "forall", "let", "rec", "in", "return", "lift", "case", "of", "end", "unit":
		return true
	case "handle", "with":
		return layered
	}
	return false
}

// symbols lists each symbol before any that is a prefix of it.
var symbols = [][2]string{
	{":::", ":::"}, {"->", "->"}, {"=>", "=>"}, {"<-", "<-"}, {`/\`, `/\`},
	{"λ", `\`}, {"Λ", `/\`}, {"→", "->"}, {"⇒", "=>"}, {"←", "<-"}, {"∀", "forall"},
}

// Next returns the next token or comment, and End tokens after the last.
func (l *Lexer) Next() token.Token {
	l.skipWhile(func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
	start := l.at
	kind, spelling := l.scan(l.Text[start:])
	if spelling == "" {
		spelling = l.Text[start:l.at]
	}
	return token.Token{Kind: kind, Text: spelling, Start: int32(start), End: int32(l.at)}
}

func (l *Lexer) skipWhile(wanted func(rune) bool) {
	l.at = len(l.Text) - len(strings.TrimLeftFunc(l.Text[l.at:], wanted))
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func digitAt(s string, i int) bool { return i < len(s) && isDigit(rune(s[i])) }

// IsNameRune reports whether r may be part of a name.
func IsNameRune(r rune) bool { return r != '\'' && token.IsNameRune(r) }

func (l *Lexer) scan(rest string) (token.Kind, string) {
	if rest == "" {
		return token.End, ""
	}
	r, size := utf8.DecodeRuneInString(rest)
	if r >= utf8.RuneSelf || !IsNameRune(r) {
		for _, symbol := range symbols {
			if strings.HasPrefix(rest, symbol[0]) && !(unicode.IsLetter(r) && startsWord(rest[size:])) {
				l.at += len(symbol[0])
				return token.Symbol, symbol[1]
			}
		}
	}
	switch {
	case r == '#':
		l.skipWhile(func(r rune) bool { return r != '\n' })
		return token.Comment, ""
	case isDigit(r), r == '-' && digitAt(rest, 1):
		return l.number(), ""
	case r == '_' || unicode.IsLetter(r):
		return l.name(r)
	case r == '"' || r == '\'':
		return l.quoted(r)
	}
	l.at += size
	if strings.ContainsRune(`()[]{},;:.\|=`, r) {
		return token.Symbol, ""
	}
	return token.Invalid, token.Unexpected(r)
}

// startsWord reports whether a λ that rest follows is the first letter of a name,
// such as λόγος, and not a lambda.
func startsWord(rest string) bool {
	r, _ := utf8.DecodeRuneInString(rest)
	return unicode.IsLower(r)
}

func (l *Lexer) name(first rune) (token.Kind, string) {
	start := l.at
	l.skipWhile(IsNameRune)
	switch word := norm.NFC.String(l.Text[start:l.at]); {
	case word == "_":
		return token.Symbol, word
	case IsKeyword(word, l.Layered):
		return token.Keyword, word
	case unicode.IsUpper(first):
		return token.Upper, word
	default:
		return token.Lower, word
	}
}

func (l *Lexer) number() token.Kind {
	kind := token.Int
	digitsAfter := func(prefixes ...string) {
		for _, prefix := range prefixes {
			if strings.HasPrefix(l.Text[l.at:], prefix) && digitAt(l.Text, l.at+len(prefix)) {
				l.at += len(prefix)
				l.skipWhile(isDigit)
				kind = token.Float
				return
			}
		}
	}
	l.at++
	l.skipWhile(isDigit)
	digitsAfter(".")
	digitsAfter("e", "e+", "e-", "E", "E+", "E-")
	return kind
}

func (l *Lexer) quoted(mark rune) (token.Kind, string) {
	end := text.QuotedEnd(l.Text, l.at)
	switch {
	case mark == '\'' && (end < 0 || end > l.at+12):
		l.at++
		return token.Invalid, "this character literal is never closed"
	case end < 0:
		l.at = len(l.Text)
		return token.Unclosed, ""
	}
	l.at = end
	if mark == '"' {
		return token.String, ""
	}
	return token.Char, ""
}
