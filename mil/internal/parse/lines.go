package parse

import (
	"slices"
	"strings"

	"poly/internal/base/text/token"
)

// This file finds, from the tokens alone, where each item at the prompt ends. An
// item is a declaration, a definition or an expression.

// A nesting follows the tokens of one item.
type nesting struct {
	first, last token.Token
	count       int
	open        []opening
	isDef       bool // it starts with `name :`
	hasBody     bool // an `=`, a `<-` or a `=>` has come, outside all brackets
	mayStop     bool // the last token can be the last of an item
	ended       bool // by its `;`
	broken      bool // it has an error that no further line can mend
}

// An opening is a bracket or a form that waits for a token to close it.
type opening struct {
	closer string
	rec    bool // in `let rec`, a `;` only separates the binders
	prefix bool // more must follow the closer, as in `return [M] e`
}

var openings = map[string]opening{
	"(": {closer: ")"}, "{": {closer: "}"}, "[": {closer: "]"}, "case": {closer: "end"}, "handle": {closer: "end"},
	"let": {closer: "in", prefix: true}, `\`: {closer: "->", prefix: true}, `/\`: {closer: ".", prefix: true},
}

func (n *nesting) feed(t token.Token) {
	if n.ended {
		*n = nesting{}
	}
	if n.count++; n.count == 1 {
		n.first = t
	}
	top := &opening{}
	if len(n.open) > 0 {
		top = &n.open[len(n.open)-1]
	}
	n.mayStop = isLiteral(&t) || isVariable(&t) || t.Kind == token.Upper
	switch next, opens := openings[t.Text]; {
	case t.Is(";"):
		n.ended = !top.rec || n.last.Is(";")
	case t.Is("rec"):
		top.rec = true
	case n.last.Is("let") && !t.Is("("): // Poly's `let x = 1` must not wait for an `in`
		n.broken = true
	case opens && t.Is(t.Text):
		next.prefix = next.prefix || t.Is("[") && (n.last.Is("return") || n.last.Is("lift"))
		n.open = append(n.open, next)
	case len(n.open) > 0 && t.Is(top.closer):
		n.mayStop, n.open = !top.prefix, n.open[:len(n.open)-1]
	case t.Kind == token.Invalid || slices.ContainsFunc([]string{")", "]", "}", "end", "in"}, t.Is):
		n.broken = true
	case t.Is(":") && n.count == 2:
		n.isDef = true
	case len(n.open) == 0 && (t.Is("=") || t.Is("<-") || t.Is("=>")):
		n.hasBody = true
	}
	n.last = t
}

// isWhole reports whether only a `;` is missing.
func (n *nesting) isWhole() bool {
	return !n.ended && n.mayStop && len(n.open) == 0 && (n.hasBody || !n.isDef)
}

func startsDeclaration(t *token.Token) bool {
	return t.Is("type") || t.Kind == token.Lower && slices.Contains([]string{"layers", "abstract", "exception", "effect"}, t.Text)
}

func startsItem(t *token.Token) bool { return startsExpr(t) || t.Is("type") }

// withSemicolons supplies the `;` of a whole item that is the last, or that an
// unindented line follows. Otherwise the lines `f 1` and `f 2` would be `f 1 f 2`.
func withSemicolons(text string, tokens []token.Token) (all []token.Token) {
	var n nesting
	for _, t := range tokens {
		if n.isWhole() && (t.Kind == token.End || text[t.Start-1] == '\n' && startsItem(&t)) {
			all = append(all, token.Token{Kind: token.Symbol, Text: ";", Start: n.last.End, End: n.last.End})
			n.ended = true
		}
		n.feed(t)
		all = append(all, t)
	}
	return all
}

// Lines gathers lines from a prompt or a pipe, and tells when they make an input.
//
// Definitions that use each other must be in one input. So Lines also notes the
// names that its definitions use, but that nothing has defined yet.
type Lines struct {
	setting  Setting
	item     nesting
	unclosed string // a string literal that goes on in the next line
	bound    map[string]bool
	missing  map[string]bool
}

// NewLines returns an empty input.
func NewLines(setting Setting) *Lines {
	return &Lines{setting: setting, bound: map[string]bool{}, missing: map[string]bool{}}
}

// Add appends a line, given without its newline.
func (l *Lines) Add(line string) {
	if l.InLiteral() && !strings.Contains(line, `"`) {
		return
	}
	lexer := Lexer{Text: l.unclosed + line + "\n", Layered: l.setting.Layered}
	l.unclosed = ""
	for t := lexer.Next(); t.Kind != token.End; t = lexer.Next() {
		switch t.Kind {
		case token.Comment:
		case token.Unclosed:
			l.unclosed = `"` // what it holds does not matter here
		default:
			before := l.item.last
			l.item.feed(t)
			if n := &l.item; n.count == 2 && n.first.Text == "layers" && !n.isDef {
				l.setting.Layered, lexer.Layered = true, true
			}
			l.noteName(before, t)
		}
	}
}

// noteName is told each token, with the one before it.
func (l *Lines) noteName(before, t token.Token) {
	n := &l.item
	bind := func(name string) {
		l.bound[name] = true
		delete(l.missing, name)
	}
	inType := n.first.Is("type") || n.first.Text == "abstract" && !n.isDef
	switch {
	case t.Is(":"):
		bind(before.Text)
	case inType && t.Kind == token.Upper && (!n.hasBody || before.Is("=") || before.Is("|") || before.Is("forall")):
		bind(t.Text)
	case inType && t.Kind == token.Upper, (n.isDef || inType && n.hasBody) && t.Kind == token.Lower:
		earlier := &l.setting.Earlier
		if !l.bound[t.Text] && t.Text != "as" && t.Text != "Monad" && !earlier.hasValue(t.Text) && earlier.Types[t.Text] == nil &&
			!isBuiltin(t.Text, l.setting.Layered) {
			l.missing[t.Text] = true
		}
	}
}

// Empty reports whether there have been only blanks and comments.
func (l *Lines) Empty() bool { return l.item.count == 0 && !l.InLiteral() }

// InLiteral reports whether the text ends inside a string.
func (l *Lines) InLiteral() bool { return l.unclosed != "" }

// Complete reports whether there is no need to wait for another line. A definition
// waits for its `;`, and an expression does not.
func (l *Lines) Complete() bool {
	n := &l.item
	return l.Empty() || !l.InLiteral() && (n.ended || n.broken || n.isWhole() && !n.isDef && !startsDeclaration(&n.first))
}

// Terminated reports whether no other line could belong to the input. That is so
// after a `;` unless a name is missing, and always after `;;`.
func (l *Lines) Terminated() bool {
	return !l.InLiteral() && l.item.ended && (len(l.missing) == 0 || l.item.count == 1)
}

// EndsBefore reports whether a line starts the next input. One that defines a
// missing name belongs to this input.
func (l *Lines) EndsBefore(line string) bool {
	lexer := Lexer{Text: line, Layered: l.setting.Layered}
	first := lexer.Next()
	if n := &l.item; l.InLiteral() || first.Start > 0 || !startsItem(&first) || !(n.ended || n.broken || n.isWhole()) {
		return false
	}
	name := first
	for startsDeclaration(&name) {
		name = lexer.Next()
	}
	after := lexer.Next()
	defines := first.Is("type") || first.Text == "abstract" || after.Is(":")
	return !defines || !l.missing[name.Text]
}
