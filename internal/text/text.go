// Package text makes strings fit for a terminal: measured, shortened, wrapped
// and free of control characters.
package text

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Width returns the number of terminal columns that s takes.
func Width(s string) int {
	total := 0
	for _, r := range s {
		total += runeWidth(r)
	}
	return total
}

func runeWidth(r rune) int {
	if r < 0x300 {
		return 1
	}
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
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
	used, keep := 0, 0
	for i, r := range s {
		if used < limit {
			keep = i
		}
		if used += runeWidth(r); used > limit {
			return s[:keep] + "…"
		}
	}
	return s
}

// Excerpt returns source text on one visible line of at most limit columns.
func Excerpt(s string, limit int) string {
	var words []string
	size := 0
	for word := range strings.FieldsSeq(s) {
		words = append(words, Visible(Shorten(word, limit+1)))
		if size += Width(words[len(words)-1]) + 1; size > limit+1 {
			break
		}
	}
	return Shorten(strings.Join(words, " "), limit)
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
	used := 0
	for i, word := range words(line) {
		switch {
		case i == 0:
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

// words splits a line at the spaces that are not inside a literal.
func words(line string) []string {
	var found []string
	start, quoted := 0, false
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case c == '\\' && quoted:
			i++
		case c == '\'' && !quoted && i+2 < len(line) && line[i+2] == '\'':
			i += 2
		case c == '"':
			quoted = !quoted
		case c == ' ' && !quoted:
			found = append(found, line[start:i])
			start = i + 1
		}
	}
	return append(found, line[start:])
}

// Count returns a number with its noun: "1 argument", "2 arguments".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
