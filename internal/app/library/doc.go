package library

import (
	"slices"
	"strings"

	"poly/internal/base/text/source"
)

const prompt = "Poly> "

// A Doc is what the comment above a definition says.
type Doc struct {
	Description string
	Example     string // an input for the prompt; a type or an exception has none
	Result      string // a line that the example prints
}

// Describe returns the comment above the library's definition of a name, given
// the place of that name. It is empty for any other place.
func Describe(name source.Span) Doc {
	if !name.InLibrary() {
		return Doc{}
	}
	var lines []string
	for line := name.File.Line(name.Start); line.Start > 0; {
		line = name.File.Line(line.Start - 1)
		comment, ok := strings.CutPrefix(strings.TrimSpace(line.Source()), "-- ")
		if !ok {
			break
		}
		lines = append(lines, comment)
	}
	slices.Reverse(lines)
	var doc Doc
	if n := len(lines) - 2; n >= 0 && strings.HasPrefix(lines[n], prompt) {
		doc.Example, doc.Result, lines = lines[n][len(prompt):], lines[n+1], lines[:n]
	}
	doc.Description = strings.Join(lines, " ")
	return doc
}
