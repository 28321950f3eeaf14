// Package text makes strings fit for a terminal: measured, shortened, wrapped
// and free of control characters. It also reads and writes literals
// (literal.go), and finds the name that a misspelling was meant to be (spelling.go).
package text

import (
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// Width returns the number of terminal columns that s takes.
func Width(s string) int {
	total := 0
	for _, width := range Characters(s) {
		total += width
	}
	return total
}

// Characters yields the grapheme clusters of s, which are what a reader takes for
// its characters, with the columns of each. One may be several runes, as an
// accented letter or a flag is.
func Characters(s string) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for rest := s; rest != ""; {
			character, width := rest[:1], 1
			if rest[0] >= utf8.RuneSelf || len(rest) > 1 && rest[1] >= utf8.RuneSelf {
				character, _, width, _ = uniseg.FirstGraphemeClusterInString(rest, -1)
			}
			if rest = rest[len(character):]; !yield(character, width) {
				return
			}
		}
	}
}

// isControl reports whether r would steer a terminal rather than show in it.
func isControl(r rune) bool {
	return unicode.IsControl(r) || r > 0x600 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Visible spells out the control characters of s, and turns tabs into spaces.
func Visible(s string) string {
	if !strings.ContainsFunc(s, isControl) {
		return s
	}
	var out strings.Builder
	for _, r := range s {
		switch {
		case r == '\t':
			out.WriteString("    ")
		case isControl(r):
			out.WriteString(escape(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Shorten cuts s to at most limit columns, ending it with … if it was cut.
func Shorten(s string, limit int) string {
	used, at, keep := 0, 0, 0
	for character, width := range Characters(s) {
		if used < limit {
			keep = at
		}
		if used, at = used+width, at+len(character); used > limit {
			return s[:keep] + "…"
		}
	}
	return s
}

// Excerpt returns source text on one visible line of at most limit columns. It
// squeezes the blanks that are not inside a literal.
func Excerpt(s string, limit int) string {
	var kept []string
	size := 0
	for word := range words(s, unicode.IsSpace) {
		if word == "" {
			continue
		}
		kept = append(kept, Visible(Shorten(word, limit+1)))
		if size += Width(kept[len(kept)-1]) + 1; size > limit+1 {
			break
		}
	}
	return Shorten(strings.Join(kept, " "), limit)
}

// Pad extends s with spaces to the given number of columns.
func Pad(s string, columns int) string {
	return s + strings.Repeat(" ", max(0, columns-Width(s)))
}

// Wrap breaks a line at spaces outside string literals so that it fits the
// given columns, and indents the later lines. Zero columns means no limit.
func Wrap(line string, columns int, indent string) string {
	if columns <= 0 || Width(line) <= columns {
		return line
	}
	var out strings.Builder
	used := -1
	for word := range words(line, func(r rune) bool { return r == ' ' }) {
		switch {
		case used < 0:
			used = 0
		case used+1+Width(word) > columns && used > len(indent):
			out.WriteString("\n" + indent)
			used = len(indent)
		default:
			out.WriteByte(' ')
			used++
		}
		out.WriteString(word)
		used += Width(word)
	}
	return out.String()
}

// words splits text at the blanks that are not inside a literal.
func words(s string, isBlank func(rune) bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		start, skipTo, quoted := 0, 0, false
		for i, r := range s {
			switch {
			case i < skipTo:
			case r == '\\' && quoted:
				skipTo = i + 2
			case r == '\'' && !quoted && i+2 < len(s) && s[i+2] == '\'':
				skipTo = i + 3
			case r == '"':
				quoted = !quoted
			case isBlank(r) && !quoted:
				if !yield(s[start:i]) {
					return
				}
				start = i + utf8.RuneLen(r)
			}
		}
		yield(s[start:])
	}
}

// Count returns a number with its noun: "1 argument", "2 arguments".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Units returns the length of a text in UTF-16 code units, as JavaScript counts.
func Units(s string) (count int) {
	for _, r := range s {
		count += utf16.RuneLen(r)
	}
	return count
}
