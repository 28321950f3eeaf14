package token

import (
	"strings"

	"poly/internal/base/dialect"
)

// This file reads what the parser ignores: comments, OCaml's attributes, and lines
// such as #!.

// comment reads a comment or an attribute, if rest starts with one.
func (l *Lexer) comment(rest string) (kind Kind, found bool) {
	start, closed := l.At, true
	switch block := l.blockComment(rest); {
	case len(rest) < 2:
		return kind, false
	case l.startsLineComment(rest), rest[0] == '#' && l.atDirectiveLine(rest):
		l.skipWhile(func(r rune) bool { return r != '\n' })
	case block != nil && l.Dialect.LexesComments:
		closed = l.nested(block.Open, block.Close)
	case block != nil && !strings.HasPrefix(rest, "(*)") && !strings.HasPrefix(rest, "(*.)"):
		closed = l.polyComment(block.Open, block.Close)
	case rest[:2] == "[@":
		closed = l.nested("[", "]")
	default:
		return kind, false
	}
	if !closed {
		return Unclosed, true
	}
	l.midLine = l.midLine && !strings.Contains(l.Text[start:l.At], "\n")
	return Comment, true
}

func (l *Lexer) startsLineComment(rest string) bool {
	return l.Dialect.LineComment != "" && strings.HasPrefix(rest, l.Dialect.LineComment)
}

// blockComment returns the brackets of the comment that rest starts with, or nil.
func (l *Lexer) blockComment(rest string) *dialect.Brackets {
	for i := range l.Dialect.BlockComments {
		if block := &l.Dialect.BlockComments[i]; rest[0] == block.Open[0] && strings.HasPrefix(rest, block.Open) {
			return block
		}
	}
	return nil
}

// atDirectiveLine finds the #! of a script, and the `# 12 "lexer.mll"` that
// OCaml's tools write.
func (l *Lexer) atDirectiveLine(rest string) bool {
	if l.At == 0 && rest[1] == '!' {
		return true
	}
	number := strings.TrimLeft(rest[1:], " ")
	return l.Dialect.LineDirectives && !l.midLine && l.indent == 0 && number != "" && isDigit(rune(number[0]))
}

// polyComment reads a comment, and any that are nested in it. As in OCaml, a `*)`
// inside a string does not end a (* *) comment. But a quote that is not closed on
// its own line starts no string, so a comment may mention a 5" disk.
func (l *Lexer) polyComment(open, close string) (closed bool) {
	for depth := 0; l.At < len(l.Text); {
		switch {
		case l.skip("(*)") || l.skip(`'"'`):
		case l.skip(open):
			depth++
		case l.skip(close):
			if depth--; depth == 0 {
				return true
			}
		case open == "(*" && l.Text[l.At] == '"':
			l.skipQuoteInComment()
		default:
			l.At++
		}
	}
	return false
}

// skipQuoteInComment passes the string at a double quote if that ends on this
// line, and otherwise just the quote.
func (l *Lexer) skipQuoteInComment() {
	l.At++
	if l.At <= l.unquoted {
		return
	}
	end, escaped := l.At, false
	for ; end < len(l.Text) && l.Text[end] != '\n'; end++ {
		if l.Text[end] == '"' && !escaped {
			l.At = end + 1
			return
		}
		escaped = l.Text[end] == '\\' && !escaped
	}
	l.unquoted = end
}

// nested reads an attribute, or a comment as OCaml does. A closing bracket inside
// a string or a character does not count, and the prime of a name such as x' does
// not start a character.
func (l *Lexer) nested(open, close string) (closed bool) {
	for depth := 0; l.At < len(l.Text); {
		switch c := l.Text[l.At]; {
		case l.skip(open):
			depth++
		case l.skip(close):
			if depth--; depth == 0 {
				return true
			}
		case c == '"':
			l.string()
		case c == '{' && quotedStringOpener(l.Text[l.At:]) != "":
			l.quotedString()
		case c == '\'' && (l.skip("''") || l.skipChar()):
		case c == '_' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z':
			l.skipWhile(IsNameRune)
		default:
			l.At++
		}
	}
	return false
}
