package syntax

import (
	"slices"

	"poly/internal/text/token"
)

// This file decides where items end, from tokens alone.

// A layout is a text cut into items.
type layout struct {
	tokens    []token.Token
	items     []extent
	semiLists map[int32]bool
}

type extent struct {
	start, end int
	cut        *token.Token // the ; that ended the item before
}

// Layout respells some tokens, so that the grammar needs no lookahead.
const (
	declarationLet = "let declaration" // a let with no in
	clauseBar      = "| clause"        // a | that starts a handler's clause
)

func layOut(tokens []token.Token, library bool) *layout {
	l := &layout{tokens: tokens, semiLists: map[int32]bool{}}
	for i := range tokens {
		markKeyword(tokens, i, library)
	}
	l.matchBrackets()
	l.cut(slices.ContainsFunc(tokens, func(t token.Token) bool { return t.Is(";;") }))
	return l
}

// markKeyword turns tokens[i] into a keyword if it is one in this place.
func markKeyword(tokens []token.Token, i int, library bool) {
	t, rest := &tokens[i], tokens[i+1:]
	if t.Kind != token.Lower {
		return
	}
	switch t.Text {
	case "and":
		if i > 0 && (endsOperand(&tokens[i-1]) || tokens[i-1].Is(";")) && startsBinding(rest) {
			t.Kind = token.Keyword
		}
	case "effect":
		if len(rest) > 1 && isName(&rest[0]) && rest[1].Is(":") && (i == 0 || endsItem(&tokens[i-1])) {
			t.Kind = token.Keyword
		}
	case "external":
		if library {
			t.Kind = token.Keyword
		}
	}
}

// startsBinding reports whether tokens start with patterns and then =.
func startsBinding(tokens []token.Token) bool {
	depth := 0
	for i := range tokens[:min(len(tokens), 1000)] {
		switch t := &tokens[i]; {
		case opensBracket(t):
			depth++
		case closesBracket(t):
			if depth--; depth < 0 {
				return false
			}
		case depth > 0:
		case t.Is("=") || t.Is(":"):
			return i > 0
		case t.Unindented || t.Kind >= token.Keyword && !isBool(t) && !slices.ContainsFunc([]string{"_", ",", "::", "as"}, t.Is):
			return false
		}
	}
	return false
}

// matchBrackets finds the lets that have no in, the lists that hold a ; and
// the bars that start a handler's clause.
func (l *layout) matchBrackets() {
	var open []*token.Token // brackets, and lets that wait for in
	top := func(text string) bool { return len(open) > 0 && open[len(open)-1].Is(text) }
	flush := func() {
		brackets := 0
		for _, t := range open {
			if !t.Is("let") {
				brackets++
			} else if brackets == 0 || t.Unindented {
				t.Text = declarationLet
			}
		}
		open = open[:0]
	}
	for i := range l.tokens {
		switch t := &l.tokens[i]; {
		case t.Is("let"), opensBracket(t), i > 0 && opensModule(&l.tokens[i-1], t):
			open = append(open, t)
		case t.Is("in") && top("let"):
			open = open[:len(open)-1]
		case closesBracket(t):
			for top("let") {
				open = open[:len(open)-1]
			}
			open = open[:max(0, len(open)-1)]
		case t.Is(";") && top("["):
			l.semiLists[open[len(open)-1].Start] = true
		case t.Is("|") && top("{") && startsClause(l.tokens[i+1:]):
			t.Text = clauseBar
		case t.Is(";;"), t.Unindented && startsDeclaration(t):
			flush()
		}
	}
	flush()
}

// startsClause tells `op x k` from a pattern, in which a lower-case name is
// never applied to anything, except for inl and inr.
func startsClause(tokens []token.Token) bool {
	return len(tokens) > 1 && tokens[0].Kind == token.Lower && !isInjection(&tokens[0]) && startsPatternAtom(&tokens[1])
}

// cut finds the items. With explicit, the text has a ;; and so a ; always
// sequences and indentation means nothing.
func (l *layout) cut(explicit bool) {
	var n nesting
	item := extent{}
	finish := func(end, next int) {
		if end > item.start {
			l.items = append(l.items, extent{item.start, end, item.cut})
		}
		item, n = extent{start: next}, nesting{waiting: n.waiting[:0]}
		if end > 0 && !explicit && l.tokens[next-1].Is(";") {
			item.cut = &l.tokens[next-1]
		}
	}
	for i := range l.tokens {
		switch t := &l.tokens[i]; {
		case t.Is(";;"):
			finish(i, i+1)
			continue
		case t.Is(";") && !explicit && (i == item.start || n.endsAtSemicolon(t)):
			finish(i, i+1)
			continue
		case startsDeclaration(t) && (n.complete() || t.Unindented && !n.inModule()),
			!explicit && t.Unindented && startsItem(t) && n.complete():
			finish(i, i)
		}
		n.feed(&l.tokens[i])
	}
	if item.start < len(l.tokens) {
		l.items = append(l.items, extent{item.start, len(l.tokens), item.cut})
	}
}

// A nesting follows the tokens of an item to tell whether it could end here.
type nesting struct {
	waiting     []string // the tokens that must still come, innermost last
	last        token.Token
	declaration bool
	multiLine   bool
}

const endOfModule = "end of module"

var partners = map[string]string{
	"(": ")", "[": "]", "{": "}", "begin": "end", "let": "in", "if": "then",
	"match": "with", "try": "with", "handle": "with", "fun": "->", `\`: "->",
	declarationLet: "=", "type": "=", "and": "=", "external": "=", "effect": "=>",
}

func (n *nesting) feed(t *token.Token) {
	if n.last.Kind == token.End {
		n.declaration = startsDeclaration(t)
	} else if t.NewLine {
		n.multiLine = true
	}
	switch {
	case opensModule(&n.last, t):
		n.waiting = append(n.waiting, endOfModule)
	case t.Kind < token.Keyword:
	case closesBracket(t):
		for len(n.waiting) > 0 {
			if closer := n.pop(); closer == ")" || closer == "]" || closer == "}" || closer == "end" || closer == endOfModule {
				break
			}
		}
	case len(n.waiting) > 0 && t.Is(n.waiting[len(n.waiting)-1]):
		n.pop()
	case t.Kind != token.Operator && partners[t.Text] != "":
		n.waiting = append(n.waiting, partners[t.Text])
	}
	n.last = *t
}

func (n *nesting) pop() string {
	last := n.waiting[len(n.waiting)-1]
	n.waiting = n.waiting[:len(n.waiting)-1]
	return last
}

func (n *nesting) complete() bool { return len(n.waiting) == 0 && endsItem(&n.last) }

func (n *nesting) inModule() bool { return len(n.waiting) > 0 && n.waiting[0] == endOfModule }

func (n *nesting) endsAtSemicolon(t *token.Token) bool {
	return n.declaration && !n.multiLine && !t.NewLine && len(n.waiting) == 0
}

// opensModule finds `= struct`, so that a module is refused as one item.
func opensModule(before, t *token.Token) bool {
	return t.Kind == token.Lower && t.Text == "struct" && before.Is("=")
}

func isName(t *token.Token) bool { return t.Kind == token.Lower || t.Kind == token.Upper }

func isInjection(t *token.Token) bool {
	return t.Kind == token.Lower && (t.Text == "inl" || t.Text == "inr")
}

func isBool(t *token.Token) bool {
	return t.Kind == token.Keyword && (t.Text == "true" || t.Text == "True" || t.Text == "false" || t.Text == "False")
}

func isLiteral(t *token.Token) bool {
	return t.Kind >= token.Int && t.Kind <= token.String || isBool(t)
}

func opensBracket(t *token.Token) bool { return t.Is("(") || t.Is("[") || t.Is("{") || t.Is("begin") }

func closesBracket(t *token.Token) bool { return t.Is(")") || t.Is("]") || t.Is("}") || t.Is("end") }

func endsOperand(t *token.Token) bool {
	return isName(t) || isLiteral(t) || closesBracket(t) || t.Is("_") || t.Kind == token.TypeVar || t.Kind == token.Invalid
}

func endsItem(t *token.Token) bool { return endsOperand(t) || t.Is(";") || t.Is(";;") }

func startsDeclaration(t *token.Token) bool {
	return t.Kind == token.Keyword &&
		(t.Text == declarationLet || t.Text == "type" || t.Text == "exception" || t.Text == "effect" || t.Text == "external")
}

func startsItem(t *token.Token) bool {
	return startsDeclaration(t) || startsExpr(t) || t.Kind == token.Invalid || t.Is("#")
}
