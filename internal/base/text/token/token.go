// Package token cuts Poly text into tokens. The parser reads them, and so
// does the shell, to colour a line while it is typed.
package token

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"poly/internal/base/dialect"
)

// A Kind is a class of tokens.
type Kind uint8

// The kinds of token.
const (
	End     Kind = iota
	Lower        // x, List.map
	Upper        // Some, M.Some
	TypeVar      // 'a
	Int
	Float
	Char
	String
	Keyword  // let
	Operator // +, mod
	Symbol   // ( , ->
	Comment  // or an attribute
	Unclosed // a comment or a string that the text ends in
	Invalid  // Text says what is wrong
)

// A Token is the bytes from Start up to End. Text is their standard spelling, so
// the Text of λ is \ and that of → is ->.
type Token struct {
	Text       string
	Start, End int32
	Indent     uint16 // the width of the blanks that start its line
	Kind       Kind
	NewLine    bool // it is the first token on its line
	Unindented bool // it is the first, and its line does not start with a blank
	Declares   bool // it starts a declaration; the parser finds this out
}

// Is reports whether t is the keyword, operator or symbol with this text.
func (t *Token) Is(text string) bool {
	return t.Text == text && t.Kind >= Keyword && t.Kind <= Symbol
}

// IsString reports whether t is a string, closed or not.
func (t *Token) IsString() bool {
	return t.Kind == String || t.Kind == Unclosed && (t.Text[0] == '"' || quotedStringOpener(t.Text) != "")
}

// Keywords returns the words that the shell completes.
func Keywords() []string {
	return slices.AppendSeq(strings.Fields("downto effect functor include module mutable open return struct while"), maps.Keys(dialect.Poly.Reserved))
}

// IsOperator reports whether a name is written between its arguments, and so
// needs brackets to stand alone.
func IsOperator(name string) bool {
	return dialect.Poly.Reserved[name] == dialect.Infix || IsBindingOperator(name) ||
		name != "" && (isOperatorByte(name[0]) || strings.IndexByte(":#.", name[0]) >= 0)
}

// IsBindingOperator reports whether a name is let*, and+ or the like.
func IsBindingOperator(name string) bool {
	return len(name) > 3 && (name[:3] == "let" || name[:3] == "and") && strings.IndexByte("$&*+-/<=>@^|", name[3]) >= 0
}

// IsQualified reports whether a name has a module before it.
func IsQualified(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first) && strings.Contains(name, ".")
}

// CutPath splits M.N.x into "M.N." and x. The dots of an operator stay in it.
func CutPath(name string) (path, short string) {
	short = name
	for IsQualified(short) {
		_, short, _ = strings.Cut(short, ".")
	}
	return name[:len(name)-len(short)], short
}

// Standalone returns a name as it is written on its own: an operator in brackets.
func Standalone(name string) string {
	switch {
	case !IsOperator(name):
		return name
	case name[0] == '*' || name[len(name)-1] == '*':
		return "( " + name + " )"
	}
	return "(" + name + ")"
}

// StandaloneIn is Standalone for a dialect, which may have more operators that
// are words, such as OCaml's `or`.
func StandaloneIn(name string, d *dialect.Dialect) string {
	if d.Reserved[name] == dialect.Infix {
		return "(" + name + ")"
	}
	return Standalone(name)
}
