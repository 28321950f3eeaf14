package token

import "strings"

// The precedence of infix operators, loosest first. It is OCaml's.
const (
	NoLevel = iota
	OrLevel
	AndLevel
	CompareLevel
	AppendLevel
	ConsLevel
	AddLevel
	MultiplyLevel
	PowerLevel
)

// IsPrefix reports whether an operator stands before its one operand, as ! does.
func IsPrefix(op string) bool { return op != "!=" && (op[0] == '!' || op[0] == '~') }

// Precedence returns the level of an operator, and whether it groups to the right.
// The first character decides, so an operator that the user defines has a
// precedence too.
func Precedence(op string) (level int, rightwards bool) {
	switch {
	case op == "||", op == "or":
		return OrLevel, true
	case op == "&&", op == "&":
		return AndLevel, true
	case op == "::":
		return ConsLevel, true
	case op == "lsl", op == "lsr", op == "asr", strings.HasPrefix(op, "**"):
		return PowerLevel, true
	case op == ":=", op[0] == '#', IsPrefix(op):
		return NoLevel, false
	}
	switch op[0] {
	case '@', '^':
		return AppendLevel, true
	case '+', '-':
		return AddLevel, false
	case '*', '/', '%', 'm', 'l':
		return MultiplyLevel, false
	}
	return CompareLevel, false
}
