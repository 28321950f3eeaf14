package elab

import (
	"math"
	"strings"
	"unicode/utf8"
)

// This file reads the directives of a Printf format.

// A piece is some plain text, or one directive.
type piece struct {
	Text       string // as written
	Start      int    // its offset in the format
	Conversion byte   // the letter that ends a directive, or 0 for plain text
	Flags      string
	// Width is 0 and Precision is -1 where there is none. Either may be fromArgument.
	Width, Precision int
}

// fromArgument stands for a width or a precision that is written *.
const fromArgument = -2

// A formatError says what is wrong with a directive.
type formatError struct {
	piece
	reason string
}

const conversions = "diuxXo" + "fFeEgGhH" + "sScCbB" + "at" + "!%@,"

// parseFormat cuts a format into its pieces.
func parseFormat(format string) (pieces []piece, err *formatError) {
	for at := 0; at < len(format); at += len(pieces[len(pieces)-1].Text) {
		p := piece{Start: at}
		if plain, _, _ := strings.Cut(format[at:], "%"); plain != "" {
			p.Text = plain
		} else if reason := p.read(format[at:]); reason != "" {
			return nil, &formatError{p, reason}
		}
		pieces = append(pieces, p)
	}
	return pieces, nil
}

// read reads the directive that starts a text, and says what is wrong with it.
func (p *piece) read(text string) (reason string) {
	rest := strings.TrimLeft(text[1:], "-+0 #")
	p.Flags, p.Precision = text[1:len(text)-len(rest)], -1
	if p.Width, rest = number(rest); strings.HasPrefix(rest, ".") {
		p.Precision, rest = number(rest[1:])
	}
	letter, size := utf8.DecodeRuneInString(rest)
	p.Text, p.Conversion = text[:len(text)-len(rest)+size], byte(letter)
	switch {
	case rest == "":
		return "this format ends in the middle of a directive; write `%%` for a percent sign"
	case strings.ContainsRune("lLn", letter):
		return "directives for other types of integer are not part of Poly; an integer of any size takes `%d`"
	case strings.ContainsRune("({r[", letter):
		return "`" + p.Text + "` directives are not part of Poly"
	case !strings.ContainsRune(conversions, letter):
		return "`" + p.Text + "` is not a directive; write `%%` for a percent sign"
	}
	return ""
}

// number reads a width or a precision. One that is too large for any memory
// stays so.
func number(text string) (n int, rest string) {
	if rest, ok := strings.CutPrefix(text, "*"); ok {
		return fromArgument, rest
	}
	rest = strings.TrimLeft(text, "0123456789")
	for _, digit := range text[:len(text)-len(rest)] {
		n = min(10*n+int(digit-'0'), math.MaxInt/16)
	}
	return n, rest
}
