package session

import (
	"slices"
	"strings"
	"unicode"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/syntax"
)

// A gathering is the lines of one input so far: a program, or a command whose
// term may span lines.
type gathering struct {
	text      strings.Builder
	skipped   int           // lines of the stream before it
	code      *syntax.Input // the program or the term; nil for a command that is whole
	isCommand bool
	margin    int // how far the command is indented
}

func (s *Session) gather(skipped int) *gathering {
	code := s.parser.NewInput()
	code.Dialect = s.Dialect()
	return &gathering{skipped: skipped, code: code}
}

func (g *gathering) add(line string) {
	first := g.text.Len() == 0
	g.text.WriteString(line + "\n")
	if first && isCommand(line) {
		g.startCommand(line)
	} else {
		g.code.Add(line)
	}
}

func (g *gathering) startCommand(line string) {
	g.isCommand, g.margin = true, indentation(line)
	r := parseRequest(&source.File{Text: line})
	c, err := findCommand(r.name.Source()[1:], r.name)
	if err != nil || !c.takesTerm() || r.takeFlags(c.flags) != nil || token.IsOperator(r.Source()) {
		g.code = nil
		return
	}
	g.code.Dialect = dialect.Poly // a command does not wait for ;;
	g.code.Add(line[r.Start:])
}

func indentation(line string) int {
	return len([]rune(line)) - len([]rune(strings.TrimLeftFunc(line, unicode.IsSpace)))
}

func (g *gathering) empty() bool { return !g.isCommand && g.code.Empty() }

// complete reports whether there is no need to wait for another line.
func (g *gathering) complete() bool { return g.code == nil || g.code.Complete() }

// terminated reports whether no other line could belong to it.
func (g *gathering) terminated() bool { return g.code == nil || g.code.Terminated() }

// excludes reports whether a command makes a line part of another input. A
// term that is whole goes on only where the line is indented under its command,
// or starts with a word that could start nothing else.
func (g *gathering) excludes(line string) bool {
	switch {
	case g.code == nil || isCommand(line) && !g.code.InLiteral():
		return true
	case !g.isCommand:
		return false
	case g.terminated():
		return true
	case !g.complete():
		return false
	}
	first := (&token.Lexer{Text: line}).Next()
	continues := slices.ContainsFunc([]string{"|", "|>", "else", "in", "and", "with", ";;"}, first.Is)
	return first.Kind == token.End || indentation(line) <= g.margin && !continues
}
