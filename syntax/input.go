package syntax

import (
	"cmp"
	"context"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// An Input gathers lines from a prompt or a pipe, and tells when they make
// something that can run. Adding a line costs time in proportion to that line.
type Input struct {
	// OCaml, if set before the first line, reads them as OCaml's toplevel
	// does, which waits for a ;;.
	OCaml bool
	// Dialect, if it is set, decides how lines are read, whatever OCaml says.
	Dialect *dialect.Dialect

	parser  *Parser
	text    strings.Builder
	lines   int
	lexer   token.Lexer // at the end of the text, or before an unclosed comment or string
	open    bool        // there is such a comment or string
	layout  *layout
	nesting nesting // of the last item, leaving out what is between `struct` and `end`
}

// NewInput returns an empty input.
func (parser *Parser) NewInput() *Input { return &Input{parser: parser} }

func (in *Input) dialect() *dialect.Dialect { return cmp.Or(in.Dialect, dialect.Of(in.OCaml)) }

// String returns the text so far.
func (in *Input) String() string { return in.text.String() }

// Add appends one or more lines, given without the final newline.
func (in *Input) Add(line string) {
	if in.layout == nil {
		in.layout = newLayout(&source.File{Dialect: in.dialect()}, false, in.parser.InScope)
	}
	in.text.WriteString(line + "\n")
	in.lines++
	if in.open && !strings.ContainsAny(line, `")}]`) {
		return
	}
	in.lexer.Text, in.lexer.Dialect, in.lexer.Defined = in.text.String(), in.dialect(), in.parser.InScope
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
	in.layout.words.findBinders(tokens)
	for i, t := range tokens {
		wasInBody := in.layout.inBody()
		t = *in.layout.add(t, tokens[i+1:])
		if !wasInBody || !in.layout.inBody() {
			in.follow(&t, at(tokens, i+1))
		}
	}
}

// follow feeds a token to the nesting. Whether a let has an in is not known
// yet, so one that could start an item is taken for a declaration.
func (in *Input) follow(t, next *token.Token) {
	n := &in.nesting
	if n.last.Kind == token.End || n.complete() {
		isLocal := next.Is("exception") || next.Text == "open" || next.Text == "module"
		if t.Declares = t.Declares || t.Is("let") && !isLocal; t.Declares || n.last.Is(";;") {
			*n = nesting{}
		}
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

// Terminated reports whether the input ends with a ;; outside any module.
func (in *Input) Terminated() bool { return !in.open && in.nesting.last.Is(";;") }

// Complete reports whether there is no point in waiting for more text: the
// input is whole, or has an error that no further line can mend.
func (in *Input) Complete() bool {
	switch n := &in.nesting; {
	case in.Empty(), in.Terminated():
		return true
	case in.open, !in.dialect().Layout, in.layout.inBody():
		return false
	case n.complete() && !n.first.Is("module"):
		return true
	case !n.complete() && in.lines > 64 && in.lines&(in.lines-1) != 0:
		return false // parsing after every line of a long input would take quadratic time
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
	lexer := token.Lexer{Text: line, Dialect: in.dialect()}
	var tokens []token.Token
	for t := lexer.Next(); t.Kind != token.End; t = lexer.Next() {
		if t.Kind != token.Comment {
			tokens = append(tokens, t)
		}
	}
	if len(tokens) == 0 || in.Empty() || in.layout == nil {
		return false
	}
	first := &tokens[0]
	in.layout.words.ahead = lookahead{tokens: tokens}
	if isContextual(first) {
		first.Kind = in.layout.kindOf(first, tokens[1:])
	}
	first.Declares = first.Kind == token.Keyword && in.layout.declares(first, tokens[1:])
	return first.Unindented && (startsItem(first) || first.IsString()) && in.Complete()
}
