package syntax

import "poly/internal/base/text/token"

// This file decides where each item ends, from the tokens alone. The rules are
// those of "Where an item ends" in docs/language.md.

// An extent is the tokens of an item, by their indexes.
type extent struct {
	start, end int
	afterCut   bool // the item before this one ended at a `;`
}

// cut finds the items. If explicit is set, a `;` always makes a sequence and
// indentation means nothing.
func cut(tokens []token.Token, explicit bool) (items []extent) {
	var n nesting
	var item extent
	finish := func(end, next int) {
		item.end = end
		if end > item.start {
			items = append(items, item)
		}
		item = extent{start: next, afterCut: end > 0 && !explicit && tokens[next-1].Is(";")}
		n = nesting{waiting: n.waiting[:0]}
	}
	// resumes reports whether the line goes on, after the ; at an index, with an
	// `else` or a `|` that nothing after the ; could take. Every ; up to the
	// token that decides it has the same answer.
	decisive := 0
	resumes := func(semicolon int) bool {
		for decisive = max(decisive, semicolon+1); decisive < len(tokens) && isPlain(&tokens[decisive]); {
			decisive++
		}
		return isOneOf(at(tokens, decisive), "else", "|")
	}
	for i := range tokens {
		switch t := &tokens[i]; {
		case t.Is(";;"), t.Is(";") && !explicit && (i == item.start || n.endsAtSemicolon(t) && !resumes(i)):
			finish(i, i+1)
			continue
		case n.lacksIn && isLet(t) && t.NewLine && t.Indent > n.first.Indent:
		case t.Declares && (n.complete() || t.Unindented || n.mayEndType()),
			!explicit && t.Unindented && startsItem(t) && n.complete():
			finish(i, i)
		}
		n.feed(&tokens[i])
	}
	if item.end = len(tokens); item.end > item.start {
		items = append(items, item)
	}
	return items
}

// isPlain reports whether t goes on with the line, and neither starts nor
// continues a form that has keywords.
func isPlain(t *token.Token) bool {
	return !t.NewLine && !t.Declares && !isOneOf(t, ";;", "|") && (t.Kind != token.Keyword || isBool(t))
}

// A nesting is given the tokens of an item one by one, and tells whether the item
// could end at this point. It could not after `if a`, which needs a `then`.
type nesting struct {
	waiting   []string // the tokens that must still come, innermost last
	first     token.Token
	last      token.Token
	multiLine bool
	lacksIn   bool // a let inside has no in, so the item is broken wherever it ends
}

// partner returns the token that must follow t at some point, or "".
func (n *nesting) partner(t *token.Token) string {
	switch t.Text {
	case "(":
		return ")"
	case "[":
		return "]"
	case "[|":
		return "|]"
	case "{":
		return "}"
	case "begin", "struct", "sig", "object":
		return "end"
	case "for", "while":
		return "done"
	case "if":
		return "then"
	case "match", "try", "handle":
		return "with"
	case "fun", `\`:
		return "->"
	case "effect":
		return "=>"
	case "external":
		return "="
	}
	switch {
	case isLet(t) && !t.Declares:
		return "in"
	case isLet(t), t.Text == "and" && !n.declaresTypes():
		return "="
	}
	return ""
}

func (n *nesting) feed(t *token.Token) {
	if n.last.Kind == token.End {
		n.first = *t
	} else {
		n.multiLine, n.lacksIn = n.multiLine || t.NewLine, n.lacksIn || t.Declares && isLet(t)
	}
	switch {
	case t.Kind < token.Keyword || t.Kind > token.Symbol:
	case closesBracket(t):
		for len(n.waiting) > 0 && !isCloser(n.pop()) {
		}
	case n.waitsFor(t.Text), t.Is(".") && n.waitsFor("->") && !isUpper(&n.last):
		n.pop()
	default:
		if partner := n.partner(t); partner != "" {
			n.waiting = append(n.waiting, partner)
		}
	}
	n.last = *t
}

func isCloser(text string) bool {
	return text == ")" || text == "]" || text == "}" || text == "|]" || text == "end" || text == "done"
}

func (n *nesting) waitsFor(text string) bool {
	return len(n.waiting) > 0 && n.waiting[len(n.waiting)-1] == text
}

func (n *nesting) pop() string {
	last := n.waiting[len(n.waiting)-1]
	n.waiting = n.waiting[:len(n.waiting)-1]
	return last
}

func (n *nesting) complete() bool { return len(n.waiting) == 0 && endsItem(&n.last) }

// declaresTypes reports whether the item is a declaration, but not of values.
func (n *nesting) declaresTypes() bool { return n.first.Declares && !isLet(&n.first) }

// mayEndType reports whether the item may be a type that ends with a sign, as
// `type e = |`, `type t = ..` and `type o = <m : int>` do.
func (n *nesting) mayEndType() bool {
	return len(n.waiting) == 0 && n.declaresTypes() && isOneOf(&n.last, "|", "..", ">")
}

// endsAtSemicolon reports whether the `;` t ends the item, as it does on the first
// line of a declaration: `let x = 1; x + 1` is two items.
func (n *nesting) endsAtSemicolon(t *token.Token) bool {
	return n.first.Declares && !n.lacksIn && !n.multiLine && !t.NewLine && len(n.waiting) == 0
}
