package repl

import (
	"slices"
	"strings"

	"poly/internal/text/source"
	"poly/internal/text/token"
	"poly/internal/tree/ir"
	"poly/repl/internal/editor"
)

// complete returns the ways to go on from the text before the cursor. Each
// replaces that text from start on.
func (s *session) complete(before string) (start int, candidates []string) {
	start = len(strings.TrimRightFunc(before, func(r rune) bool { return token.IsNameRune(r) || r == '.' }))
	name, operand, hasOperand := strings.Cut(strings.TrimLeft(before, " "), " ")
	var words []string
	switch c, _ := findCommand(strings.TrimPrefix(name, ":"), source.Span{}); {
	case !isCommand(before) && start == len(before):
		return start, nil
	case !isCommand(before):
		words = append(s.names(), token.Keywords()...)
	case takesPath(name) && hasOperand:
		operand = strings.TrimLeft(operand, ` "`)
		return len(before) - len(operand), editor.CompletePath(operand)
	case !hasOperand || c.name == "help":
		for _, c := range commands() {
			words = append(words, c.name)
		}
	case c.name == "stack":
		words = strings.Fields(ir.DefaultOrder().String())
	case c.name == "browse":
		words = []string{"prelude"}
	default:
		words = append(s.names(), token.Keywords()...)
	}
	words = slices.DeleteFunc(words, func(word string) bool { return !strings.HasPrefix(word, before[start:]) })
	slices.Sort(words)
	return start, slices.Compact(words)
}

func takesPath(name string) bool {
	c, _ := findCommand(strings.TrimPrefix(strings.TrimSpace(name), ":"), source.Span{})
	return c.operand == "FILE"
}

// names returns the variables, constructors and operations in scope.
func (s *session) names() []string {
	var names []string
	for b := range s.env.Values() {
		if !token.IsOperator(b.Name) {
			names = append(names, b.Name)
		}
	}
	return names
}
