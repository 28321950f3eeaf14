package trace

import (
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
)

// maxTerm is about the most bytes of a term that are ever shown.
const maxTerm = 400

// OneLine returns some code as a trace holds it: on one line, without its
// comments, and with its literals as they were written.
func OneLine(code source.Span) string { return OneLineWithin(code, maxTerm) }

// OneLineWithin is OneLine, with another limit on the bytes that are kept.
func OneLineWithin(code source.Span, most int) string {
	var out strings.Builder
	lexer, end := token.Lexer{Text: code.Source(), Dialect: code.Dialect()}, int32(0)
	if !strings.Contains(lexer.Text, "\n") { // then no -- in it can start a comment
		lexer.Defined = func(string) bool { return true }
	}
	for t := lexer.Next(); t.Kind != token.End; t = lexer.Next() {
		if t.Kind == token.Comment {
			continue
		}
		if out.Len() > most {
			return out.String() + " …"
		}
		if out.Len() > 0 && end < t.Start {
			out.WriteByte(' ')
		}
		out.WriteString(text.Visible(text.Shorten(lexer.Text[t.Start:t.End], most)))
		end = t.End
	}
	return out.String()
}

// Abridge cuts a term to some columns, at a blank if one is near.
func Abridge(term string, columns int) string {
	short := text.Shorten(term, columns)
	if blank := strings.LastIndexByte(short, ' '); short != term && blank > len(short)/2 {
		return short[:blank] + " …"
	}
	return short
}
