package text

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// This file reads and writes the literals for characters, strings and floats,
// which are the same in Poly and in MIL.

const (
	escapeLetters = "ntrb"
	escapeMeaning = "\n\t\r\b"
)

func escape(r rune) string {
	if i := strings.IndexRune(escapeMeaning, r); i >= 0 {
		return `\` + escapeLetters[i:i+1]
	}
	if r < 0x100 {
		return fmt.Sprintf(`\x%02x`, r)
	}
	return fmt.Sprintf(`\u{%x}`, r)
}

// Quote returns s as a literal between the given quotation marks.
func Quote(s string, mark rune) string {
	var out strings.Builder
	out.WriteRune(mark)
	for _, r := range s {
		switch {
		case r == mark || r == '\\':
			out.WriteByte('\\')
			out.WriteRune(r)
		case isControl(r):
			out.WriteString(escape(r))
		default:
			out.WriteRune(r)
		}
	}
	out.WriteRune(mark)
	return out.String()
}

// Unquote returns the text that a character or string literal stands for.
// If it is lenient, as OCaml is, an unknown escape in a string stands for
// itself, and escaped bytes that spell a character in UTF-8 are that character.
func Unquote(literal string, lenient bool) (string, error) {
	if literal[0] == '{' {
		mark := strings.IndexByte(literal, '|') + 1
		return literal[mark : len(literal)-mark], nil
	}
	rest := literal[1 : len(literal)-1]
	var out strings.Builder
	for {
		plain, after, found := strings.Cut(rest, `\`)
		out.WriteString(plain)
		if !found {
			return out.String(), nil
		}
		if strings.HasPrefix(after, "\n") { // a line continuation
			rest = strings.TrimLeft(after[1:], " \t")
			continue
		}
		r, size := unescape(after)
		switch {
		case lenient && size == 0 && literal[0] == '"':
			r = '\\'
		case size == 0 || !utf8.ValidRune(r):
			first, _ := utf8.DecodeRuneInString(after)
			return "", errors.New("unknown escape `\\" + string(first) + "`; write `\\\\` for a backslash")
		case lenient && r >= utf8.RuneSelf:
			if whole, length := escapedUTF8(rest[len(plain):]); length > 0 {
				r, size = whole, length-1
			}
		}
		out.WriteRune(r)
		rest = after[size:]
	}
}

// escapedUTF8 reads the escaped bytes of one character in UTF-8, as \195\169 is é.
// It returns the length 0 if s does not start with such bytes.
func escapedUTF8(s string) (r rune, length int) {
	var bytes []byte
	for !utf8.FullRune(bytes) && strings.HasPrefix(s[length:], `\`) {
		b, size := unescape(s[length+1:])
		if size == 0 || b > math.MaxUint8 || s[length+1] == 'u' {
			break
		}
		bytes, length = append(bytes, byte(b)), length+1+size
	}
	if r, size := utf8.DecodeRune(bytes); size > 1 {
		return r, length
	}
	return 0, 0
}

// unescape reads what follows a backslash. A size of 0 means no escape.
func unescape(s string) (r rune, size int) {
	number := func(from, to, base, size int) (rune, int) {
		if to <= len(s) && from < to {
			if n, err := strconv.ParseUint(s[from:to], base, 31); err == nil {
				return rune(n), size
			}
		}
		return 0, 0
	}
	switch {
	case s == "":
		return 0, 0
	case strings.IndexByte(`\"' `, s[0]) >= 0:
		return rune(s[0]), 1
	case strings.IndexByte(escapeLetters, s[0]) >= 0:
		return rune(escapeMeaning[strings.IndexByte(escapeLetters, s[0])]), 1
	case s[0] == 'x':
		return number(1, 3, 16, 3)
	case s[0] == 'o':
		return number(1, 4, 8, 4)
	case strings.HasPrefix(s, "u{"):
		end := strings.IndexByte(s, '}')
		return number(2, end, 16, end+1)
	}
	return number(0, 3, 10, 3)
}

// QuotedEnd returns the offset just past the literal that opens at start, or
// -1 if the text ends first.
func QuotedEnd(s string, start int) int {
	for i := start + 1; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case s[start]:
			return i + 1
		}
	}
	return -1
}

// Float returns the shortest text that reads back as f and not as an integer.
func Float(f float64) string {
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return "nan"
	case math.IsInf(f, 1):
		return "infinity"
	case math.IsInf(f, -1):
		return "neg_infinity"
	case size != 0 && (size < 1e-5 || size >= 1e16):
		return strconv.FormatFloat(f, 'e', -1, 64)
	}
	digits := strconv.FormatFloat(f, 'f', -1, 64)
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	return digits
}
