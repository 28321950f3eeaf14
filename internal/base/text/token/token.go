// Package token cuts Poly text into tokens. The parser reads them, and so
// does the shell, to colour a line while it is typed.
package token

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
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

// A Token is the bytes from Start up to End. Text is their standard spelling:
// λ is \, and → is ->.
type Token struct {
	Text       string
	Start, End int32
	Indent     uint16 // the width of the blanks that start its line
	Kind       Kind
	NewLine    bool // it is the first token on its line
	Unindented bool // it is that, and the line does not start with a blank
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

// Other words, such as `and`, `for` and `module`, are keywords only in their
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

// reservedInOCaml replaces reserved when the text is read as OCaml. `lazy`
// stays a name, which OCaml's patterns cannot bind.
var reservedInOCaml = func() map[string]Kind {
	words := maps.Clone(reserved)
	for _, word := range strings.Fields(`and class constraint do done downto external for functor include inherit
		initializer method module mutable new nonrec object open private sig struct to val virtual while`) {
		words[word] = Keyword
	}
	for _, word := range []string{"True", "False", "handle"} {
		delete(words, word)
	}
	words["or"] = Operator
	return words
}()

// Keywords returns the words that the shell completes.
func Keywords() []string {
	return slices.AppendSeq(strings.Fields("downto effect functor include module mutable open return struct while"), maps.Keys(reserved))
}

// IsOperator reports whether a name is written between its arguments, and so
// needs brackets to stand alone.
func IsOperator(name string) bool {
	return reserved[name] == Operator || IsBindingOperator(name) ||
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
