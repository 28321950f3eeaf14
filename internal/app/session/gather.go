package session

import (
	"slices"
	"strings"
	"unicode"

	"poly/internal/app/teach/quiz"
	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/syntax"
)

// A pendingInput is the lines of one input so far: a program, or a command whose
// term may span lines.
type pendingInput struct {
	text      strings.Builder
	skipped   int         // lines of the stream before it
	code      pendingCode // the program or the term; nil for a command that is whole
	isCommand bool
	answering *quiz.Kind // the kind of the quiz, or nil
	margin    int        // how far the command is indented
}

// A pendingCode tells when its lines make something that can run. It is a
// syntax.Input, which describes the methods, or the like for MIL.
type pendingCode interface {
	Add(line string)
	Empty() bool
	InLiteral() bool
	Complete() bool
	Terminated() bool
	EndsBefore(line string) bool
}

func (s *Session) gather(skipped int) *pendingInput {
	if s.mil.on {
		return &pendingInput{skipped: skipped, code: s.mil.scope.NewLines()}
	}
	code := s.parser.NewInput()
	code.Dialect = s.Dialect()
	g := &pendingInput{skipped: skipped, code: code}
	if s.quiz != nil {
		g.answering = s.quiz.Kind
	}
	return g
}

func (g *pendingInput) add(line string) {
	first := g.text.Len() == 0
	g.text.WriteString(line + "\n")
	if first && isCommand(line) {
		g.startCommand(line)
	} else {
		g.code.Add(line)
	}
}

func (g *pendingInput) startCommand(line string) {
	g.isCommand, g.margin = true, indentation(line)
	r := parseRequest(&source.File{Text: line})
	c, err := findCommand(r.name.Source()[1:], r.name)
	switch answers := err == nil && c.name == "answer" && g.answering != nil && g.answering.Name != "type"; {
	case answers && g.answering.Name == "term" && r.Source() != "": // it is read as any term is
	case answers:
		g.code = &answerLines{waits: g.answering.HasLines()}
	case err != nil || !c.takesTerm() || r.takeFlags(c.flags) != nil || token.IsOperator(r.Source()),
		r.flags["kind"] == "term", r.flags["kind"] == "unify": // these questions are types
		g.code = nil
		return
	}
	if code, ok := g.code.(*syntax.Input); ok {
		code.Dialect = dialect.Poly // a command does not wait for ;;
	}
	g.code.Add(line[r.Start:])
}

func indentation(line string) int {
	return len([]rune(line)) - len([]rune(strings.TrimLeftFunc(line, unicode.IsSpace)))
}

func (g *pendingInput) empty() bool { return !g.isCommand && g.code.Empty() }

// complete reports whether there is no need to wait for another line.
func (g *pendingInput) complete() bool { return g.code == nil || g.code.Complete() }

// terminated reports whether no other line could belong to it.
func (g *pendingInput) terminated() bool { return g.code == nil || g.code.Terminated() }

// excludes reports whether a line belongs to the next input rather than to this
// one. A new command always does. A command whose term is complete goes on only if
// the line is indented under it, or starts with a word such as `else` that could
// not start an input.
func (g *pendingInput) excludes(line string) bool {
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

// answerLines gathers an answer that may take several lines. It ends at an empty line,
// or at `;;`.
type answerLines struct {
	// waits is set if the answer goes on until it is ended. Otherwise it goes on only
	// after a line that ends in a comma or a semicolon.
	waits          bool
	started, ended bool // empty lines before it has started are skipped, as a paste may have one
}

func (a *answerLines) Add(line string) {
	line = strings.TrimSpace(line)
	a.waits = a.waits || line == "" // the answer starts below the command
	continued := a.waits && line != "none" || strings.HasSuffix(line, ",") || strings.HasSuffix(line, ";")
	a.ended = !continued || a.started && line == "" || strings.HasSuffix(line, ";;")
	a.started = a.started || line != ""
}

func (a *answerLines) Empty() bool            { return !a.started }
func (a *answerLines) InLiteral() bool        { return false }
func (a *answerLines) Complete() bool         { return a.ended }
func (a *answerLines) Terminated() bool       { return a.ended }
func (a *answerLines) EndsBefore(string) bool { return false }
