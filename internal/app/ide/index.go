package ide

import (
	"sort"
	"unicode/utf16"
	"unicode/utf8"
)

// An Encoding is what an editor counts as one column.
type Encoding uint8

// The encodings.
const (
	UTF16 Encoding = iota
	UTF8
	UTF32
)

func (e Encoding) width(r rune, bytes int) int {
	switch e {
	case UTF8:
		return bytes
	case UTF16:
		return utf16.RuneLen(r)
	}
	return 1
}

// A Position is a line and a column, which both count from 0.
type Position struct{ Line, Column int }

// An Index converts between positions and byte offsets in one text.
type Index struct {
	text     string
	encoding Encoding
	starts   []int // of the lines
}

// NewIndex returns the index of a text with \n line ends.
func NewIndex(text string, encoding Encoding) *Index {
	x := &Index{text, encoding, []int{0}}
	for i := range len(text) {
		if text[i] == '\n' {
			x.starts = append(x.starts, i+1)
		}
	}
	return x
}

// Offset returns the last boundary between characters that is not after p, so
// a column that is too large means the end of its line.
func (x *Index) Offset(p Position) int {
	if p.Line >= len(x.starts) {
		return len(x.text)
	}
	offset := x.starts[max(0, p.Line)]
	for left := p.Column; offset < len(x.text) && x.text[offset] != '\n'; {
		r, bytes := utf8.DecodeRuneInString(x.text[offset:])
		if left -= x.encoding.width(r, bytes); left < 0 {
			break
		}
		offset += bytes
	}
	return offset
}

// Position returns where an offset is.
func (x *Index) Position(offset int) (p Position) {
	offset = max(0, min(offset, len(x.text)))
	p.Line = sort.SearchInts(x.starts, offset+1) - 1
	for at := x.starts[p.Line]; at < offset; {
		r, bytes := utf8.DecodeRuneInString(x.text[at:])
		p.Column, at = p.Column+x.encoding.width(r, bytes), at+bytes
	}
	return p
}
