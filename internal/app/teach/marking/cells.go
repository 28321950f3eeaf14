package marking

import (
	"strings"

	"poly/internal/base/text/source"
)

// This file cuts CSV into cells. With encoding/csv, a quote that one student left open
// would either end the reading or swallow the rows below it. Here it spoils one cell.

// A cell is the text of a field, and the place where it is written, quotes and all.
type cell struct {
	text string
	at   source.Span
}

func (c cell) isQuoted() bool { return c.text != c.at.Source() }

// readRow returns the cells of the row that starts at an offset, and where the next starts.
func readRow(file *source.File, offset int, separator byte) (row []cell, next int) {
	for {
		text, size := readCell(file.Text[offset:], separator)
		row = append(row, cell{text, file.Span(offset, offset+size)})
		if offset += size + 1; offset > len(file.Text) || file.Text[offset-1] == '\n' {
			return row, offset
		}
	}
}

// readCell returns the text of the cell that s starts with, and its size in s. Quotes
// count as such only if they enclose the whole cell. So `"a" ^ "b"` is read as it stands.
func readCell(s string, separator byte) (text string, size int) {
	ends := string(separator) + "\n"
	if open := len(s) - len(strings.TrimLeft(s, " ")); strings.HasPrefix(s[open:], `"`) {
		if inside, rest, closed := cutAtClosingQuote(s[open+1:]); closed {
			if rest = strings.TrimLeft(rest, " "); rest == "" || strings.ContainsAny(rest[:1], ends) {
				return strings.ReplaceAll(inside, `""`, `"`), len(s) - len(rest)
			}
		}
	}
	if size = strings.IndexAny(s, ends); size < 0 {
		size = len(s)
	}
	return s[:size], size
}

// cutAtClosingQuote cuts s around the first quote that is not doubled.
func cutAtClosingQuote(s string) (before, after string, found bool) {
	for i := 0; i < len(s); i++ {
		if strings.HasPrefix(s[i:], `""`) {
			i++
		} else if s[i] == '"' {
			return s[:i], s[i+1:], true
		}
	}
	return s, "", false
}
