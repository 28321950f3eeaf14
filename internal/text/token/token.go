// Package token cuts Poly text into tokens. The parser reads them, and so
// does the shell, to colour a line while it is typed.
package token

import (
	"maps"
	"slices"
)

// A Kind is a class of tokens.
type Kind uint8

// The kinds of token.
const (
	End     Kind = iota
	Lower        // x, List.map
	Upper        // Some
	TypeVar      // 'a
	Int
	Float
	Char
	String
	Keyword  // let
	Operator // +, mod
	Symbol   // ( , ->
	Comment
	Unclosed // a comment or a string that the text ends in
	Invalid  // Text says what is wrong
)

// A Token is the bytes from Start up to End. Text is their standard spelling:
// λ is \, and → is ->.
type Token struct {
	Text       string
	Start, End int32
	Kind       Kind
	NewLine    bool // it is the first token on its line
	Unindented bool // it is that, and the line does not start with a blank
}

// Is reports whether t is the keyword, operator or symbol with this text.
func (t *Token) Is(text string) bool {
	return t.Text == text && t.Kind >= Keyword && t.Kind <= Symbol
}

// `and`, `effect`, `return`, `name` and `lazy` are keywords only in their
// places, so the lexer leaves them as names.
var reserved = map[string]Kind{
	"as": Keyword, "assert": Keyword, "begin": Keyword, "else": Keyword, "end": Keyword,
	"exception": Keyword, "false": Keyword, "False": Keyword, "fun": Keyword, "function": Keyword,
	"handle": Keyword, "if": Keyword, "in": Keyword, "let": Keyword, "match": Keyword, "of": Keyword,
	"rec": Keyword, "then": Keyword, "true": Keyword, "True": Keyword, "try": Keyword,
	"type": Keyword, "when": Keyword, "with": Keyword,
	"mod": Operator, "land": Operator, "lor": Operator, "lxor": Operator,
	"lsl": Operator, "lsr": Operator, "asr": Operator, "_": Symbol,
}

// Keywords returns the words that the shell completes.
func Keywords() []string {
	return append(slices.Collect(maps.Keys(reserved)), "effect", "return")
}

// IsOperator reports whether a name is written between its arguments, and so
// needs brackets to stand alone.
func IsOperator(name string) bool {
	return reserved[name] == Operator || name != "" && (isOperatorByte(name[0]) || name[0] == ':')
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
