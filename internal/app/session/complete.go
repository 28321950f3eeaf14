package session

import (
	"slices"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
)

// CompleteCommand returns the completions of the text before the cursor. Each
// replaces that text from start on. Where the cursor is in code rather than in a
// command, it returns none and sets isCode, and ide.Tab completes the code.
func (s *Session) CompleteCommand(before string) (start int, candidates []string, isCode bool) {
	start = len(strings.TrimRightFunc(before, func(r rune) bool { return token.IsNameRune(r) || r == '.' }))
	name, operand, hasOperand := strings.Cut(strings.TrimLeft(before, " "), " ")
	var words []string
	switch c, _ := findCommand(strings.TrimPrefix(name, ":"), source.Span{}); {
	case s.mil.on && (!isCommand(before) || hasOperand && (c.takesTerm() || c.name == "info")):
		return s.completeMIL(before)
	case !isCommand(before):
		return start, nil, true
	case takesPath(name) && hasOperand:
		operand = strings.TrimLeft(operand, ` "`)
		paths := s.options.Files.Complete(operand)
		return len(before) - len(operand), paths, c.name == "edit" && len(paths) == 0 // it may be a name
	case !hasOperand || c.name == "help":
		for _, c := range commands() {
			words = append(words, c.name)
		}
	case c.name == "stack":
		words = strings.Fields(ir.DefaultOrder().String())
	case c.name == "rules":
		start, words = strings.LastIndexByte(before, ' ')+1, s.ruleWords(operand)
	case c.name == "browse" && s.mil.on:
		words = []string{"prelude"}
	case c.name == "browse":
		words = []string{"prelude"}
		for m := range s.visible() {
			if m.Space == typed.ModuleSpace {
				words = append(words, m.Name)
			}
		}
	case c.name == "set" && strings.HasPrefix(strings.TrimLeft(operand, " "), "interpreter "):
		words = slices.Clone(interpreterNames)
	case c.name == "set" && strings.HasPrefix(strings.TrimLeft(operand, " "), "value-restriction "):
		words = []string{"on", "off"}
	case c.name == "set":
		words = []string{"interpreter", "mil", "value-restriction"}
		for _, d := range dialect.All {
			words = append(words, d.Name)
		}
	default:
		return start, nil, true
	}
	return start, extending(before[start:], words), false
}

// extending returns, sorted, the words that start with a prefix.
func extending(prefix string, words []string) []string {
	words = slices.DeleteFunc(words, func(word string) bool { return !strings.HasPrefix(word, prefix) })
	slices.Sort(words)
	return slices.Compact(words)
}

func takesPath(name string) bool {
	c, _ := findCommand(strings.TrimPrefix(strings.TrimSpace(name), ":"), source.Span{})
	return strings.Contains(c.operand, "FILE")
}
