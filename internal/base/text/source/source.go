// Package source holds program text, and spans of it. Decode and Lines turn
// bytes, as people save them, into the clean UTF-8 that every phase assumes.
package source

import (
	"sort"
	"strings"
	"unicode/utf8"

	"poly/internal/base/dialect"
)

// A File is one unit of text: a file on disk, or one input at the prompt.
type File struct {
	Name    string
	Text    string
	Skipped int              // lines of the same stream that came before Text
	Dialect *dialect.Dialect // nil means Poly
	Library bool             // the text is part of poly, so errors point at its caller
	Module  string           // the module that a file of the library defines; "" for the top level

	lineStarts []int // built on first use
}

// A Span is a place in the source: the bytes of File from Start up to End. The
// zero Span stands for no place.
type Span struct {
	File       *File
	Start, End int32
}

// Span returns the span between two byte offsets.
func (f *File) Span(start, end int) Span { return Span{f, int32(start), int32(end)} }

// Whole returns the span of all the text.
func (f *File) Whole() Span { return f.Span(0, len(f.Text)) }

// Where returns s. A node that embeds a Span gains it as a method.
func (s Span) Where() Span { return s }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.File, s.Start, last.End} }

// Contains reports whether inner lies within s.
func (s Span) Contains(inner Span) bool {
	return s.File == inner.File && s.Start <= inner.Start && inner.End <= s.End
}

// InLibrary reports whether s lies in text that the user did not write.
func (s Span) InLibrary() bool { return s.File != nil && s.File.Library }

// Dialect returns the dialect of the text that s lies in.
func (s Span) Dialect() *dialect.Dialect {
	if s.File == nil {
		return dialect.Poly
	}
	return s.File.Dialect.OrPoly()
}

// Source returns the text that s covers.
func (s Span) Source() string {
	if s.File == nil {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}

// Position returns the line and column of a byte offset. Both count from 1,
// and columns count characters.
func (f *File) Position(offset int32) (line, column int) {
	index := f.lineIndex(offset)
	return f.Skipped + index + 1, utf8.RuneCountInString(f.Text[f.lineStarts[index]:offset]) + 1
}

// Line returns the line that holds a byte offset, without its newline.
func (f *File) Line(offset int32) Span {
	index := f.lineIndex(offset)
	if index+1 < len(f.lineStarts) {
		return f.Span(f.lineStarts[index], f.lineStarts[index+1]-1)
	}
	return f.Span(f.lineStarts[index], len(f.Text))
}

func (f *File) lineIndex(offset int32) int {
	if f.lineStarts == nil {
		f.lineStarts = []int{0}
		end := 0
		for line := range strings.Lines(f.Text) {
			end += len(line)
			if strings.HasSuffix(line, "\n") {
				f.lineStarts = append(f.lineStarts, end)
			}
		}
	}
	return sort.SearchInts(f.lineStarts, int(offset)+1) - 1
}
