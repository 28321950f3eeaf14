package syntax

import (
	"context"
	"strings"

	"poly/internal/text/source"
	"poly/internal/text/token"
	"poly/internal/tree/ast"
)

// An Input gathers lines from a prompt or a pipe, and tells when they make
// something that can run. Adding a line costs time in proportion to that line.
type Input struct {
	parser  *Parser
	text    strings.Builder
	lines   int
	lexer   token.Lexer // stands before an unclosed comment or string
	open    bool        // there is such a comment or string
	nesting nesting
}

// NewInput returns an empty input.
func (parser *Parser) NewInput() *Input { return &Input{parser: parser} }

// String returns the text so far.
func (in *Input) String() string { return in.text.String() }

// Add appends one or more lines, given without the final newline.
func (in *Input) Add(line string) {
	in.text.WriteString(line + "\n")
	in.lines++
	if in.open && !strings.ContainsAny(line, `")}`) {
		return
	}
	in.lexer.Text = in.text.String()
	var tokens []token.Token
	for {
		before := in.lexer
		t := in.lexer.Next()
		if in.open = t.Kind == token.Unclosed; in.open {
			in.lexer = before
		}
		if in.open || t.Kind == token.End {
			break
		}
		if t.Kind != token.Comment {
			tokens = append(tokens, t)
		}
	}
	for i := range tokens {
		markKeyword(tokens, i, false)
		in.follow(&tokens[i])
	}
}

// follow feeds a token to the nesting. Whether a let has an in is not known
// yet, so one that could start an item is taken for a declaration.
func (in *Input) follow(t *token.Token) {
	n := &in.nesting
	if t.Is("let") && (n.last.Kind == token.End || n.complete()) {
		t.Text = declarationLet
	}
	if t.Is(";;") {
		n.waiting = nil
	}
	n.feed(t)
}

// Empty reports whether the input holds only blanks and closed comments.
func (in *Input) Empty() bool { return !in.open && in.nesting.last.Kind == token.End }

// InLiteral reports whether the input ends inside a comment or a string.
func (in *Input) InLiteral() bool { return in.open }

// Terminated reports whether the input ends with ;;.
func (in *Input) Terminated() bool { return !in.open && in.nesting.last.Is(";;") }

// Complete reports whether there is no point in waiting for more text: the
// input is whole, or has an error that no further line can mend.
func (in *Input) Complete() bool {
	if in.open {
		return false
	}
	if in.Empty() || in.nesting.complete() {
		return true
	}
	// Parsing after every line of a long input would take quadratic time.
	if in.lines > 64 && in.lines&(in.lines-1) != 0 {
		return false
	}
	items, _ := in.parser.Parse(context.Background(), &source.File{Text: in.String()}, 0)
	if len(items) == 0 {
		return true
	}
	broken, ok := items[len(items)-1].(*ast.Broken)
	return !ok || broken.Error.Span.Start < broken.End
}

// EndsBefore reports whether a line starts the next input rather than
// continuing this one.
func (in *Input) EndsBefore(line string) bool {
	lexer := token.Lexer{Text: line}
	tokens := []token.Token{in.nesting.last}
	for t := lexer.Next(); t.Kind != token.End; t = lexer.Next() {
		if t.Kind != token.Comment {
			tokens = append(tokens, t)
		}
	}
	if len(tokens) == 1 || in.Empty() {
		return false
	}
	markKeyword(tokens, 1, false)
	first := &tokens[1]
	return first.Unindented && (startsItem(first) || first.Kind == token.Unclosed && first.Text[0] == '"') && in.Complete()
}
