package syntax

import (
	"slices"
	"strings"

	"poly/internal/text/diag"
	"poly/internal/text/token"
)

// This file adds what the surrounding tokens tell about a syntax error.

// improve is given the error at the cursor.
func (p *parser) improve(d *diag.Diagnostic) *diag.Diagnostic {
	at := 0
	for at < len(p.Tokens)-1 && p.Tokens[at].Start < d.Span.Start {
		at++
	}
	if t, feature := p.foreignFeature(at); feature != "" {
		message, hints := token.Refusal(feature)
		return &diag.Diagnostic{Span: p.Span(t), Message: message, Hints: hints}
	}
	t, before := &p.Tokens[at], &p.Tokens[max(0, at-1)]
	opener := p.waitingOpener(at)
	switch {
	case opener != nil && len(d.Related) == 0 && opensBracket(opener) && t.Kind == token.End:
		d.Also(p.Span(opener), "this `%s` is not closed", opener.Text)
	case opener != nil && len(d.Related) == 0 && !opensBracket(opener) && (t.Kind == token.End || closesBracket(t)) && endsItem(before):
		d.Also(p.Span(opener), "it belongs to this `%s`", p.Span(opener).Source())
	case opener == nil && closesBracket(t) && endsItem(before):
		d.Message = "this `" + t.Text + "` closes nothing"
	}
	switch {
	case t.Is("else") && p.sequenceAfterThen(at):
		d.Hint("a `;` ends the `then` branch; put a sequence in brackets: `then (a; b) else …`")
	case t.Is("=>"):
		d.Hint("a function or a case takes `->`; `=>` is only for effect declarations")
	case t.Is("..") && opener != nil && opener.Is("["):
		d.Hint("there is no range notation; `range 1 10` is the list from 1 to 10")
	case t.Is(":") && opener == nil:
		d.Hint("an annotation goes in brackets, `(e : T)`, and `::` puts an element on a list")
	case t.Kind == token.Keyword && !t.Is("of") && (before.Is("let") || before.Is(declarationLet) || before.Is("fun") || before.Is(`\`)):
		d.Hint("`%s` is a keyword, so it cannot be a name", t.Text)
	case t.Is(")") && before.Kind == token.Operator, t.Kind == token.Operator && before.Is("("):
		d.Hint("an operator needs both operands; for a function, write `\\x -> x + 1` or `(+)`")
	}
	return d
}

// foreignFeature looks, up to the failing token, for the mark of a feature
// that Poly does not have.
func (p *parser) foreignFeature(failed int) (*token.Token, string) {
	for i := range p.Tokens[:min(failed+1, len(p.Tokens)-1)] {
		t, next := &p.Tokens[i], &p.Tokens[i+1]
		near := i >= failed-1
		switch {
		case t.Is("[") && next.Start == t.End && (next.Is("|") || next.Is("||")), near && t.Is(".") && next.Is("("):
			return t, "arrays"
		case near && (t.Is("~") || t.Is("?")) && next.Start == t.End:
			return t, "labelled arguments"
		case t.Is("`") && next.Kind != token.End && p.Tokens[i+2].Is("`") && next.End == p.Tokens[i+2].Start:
			return t, "infix backticks"
		case t.Is("`"):
			return t, "polymorphic variants"
		case t.Is("#") && i == 0:
			return t, "toplevel directives"
		case t.Is("#"):
			return t, token.Foreign("object")
		case near && t.Is("|") && p.isComprehension(i):
			return t, "list comprehensions"
		case near && i > 0 && t.Is("exception"):
			if before := &p.Tokens[i-1]; before.Is("|") || before.Is("with") {
				return t, "exception cases in a `match`"
			} else if isName(next) && (before.Is("let") || before.Is(declarationLet)) {
				return t, "local exceptions"
			}
		case near && t.Is(".") && i > 0 && strings.HasPrefix(p.Span(&p.Tokens[i-1]).Source(), "'") && !isLiteral(&p.Tokens[i-1]):
			return t, "explicitly polymorphic annotations"
		case near && t.Is("->") && p.Tokens[0].Kind == token.Lower && p.Tokens[1].Is("::"):
			return &p.Tokens[1], "separate type signatures"
		case t.Is("<-"):
			return t, token.Foreign("mutable")
		case near && t.Kind == token.Upper && next.Is("."):
			return t, token.Foreign("module")
		case t.Kind == token.Lower && token.Foreign(t.Text) != "" && p.usedAsKeyword(i, near):
			return t, token.Foreign(t.Text)
		}
	}
	return nil, ""
}

// isComprehension reports whether a `|` is in a list, before `x <-`.
func (p *parser) isComprehension(i int) bool {
	opener := p.waitingOpener(i)
	return opener != nil && opener.Is("[") && slices.ContainsFunc(p.Tokens[i:min(i+12, len(p.Tokens))], func(t token.Token) bool { return t.Is("<-") })
}

// usedAsKeyword tells `open List` from a variable that is called open.
func (p *parser) usedAsKeyword(i int, nearError bool) bool {
	next := &p.Tokens[i+1]
	switch p.Tokens[i].Text {
	case "object", "struct", "sig", "while", "for", "case":
		return isName(next) || next.Is("end") || opensBracket(next) || isPrefix(next) || isLiteral(next)
	case "module", "open", "include", "class", "external", "data", "import", "instance":
		return isName(next) && (i == 0 || p.Tokens[i-1].Is("let")) || i == 0 && next.Is("type")
	}
	return nearError && isName(next)
}

// waitingOpener returns the innermost token before the given one whose
// partner has not come yet, or nil.
func (p *parser) waitingOpener(end int) *token.Token {
	var n nesting
	var openers []*token.Token
	for i := range p.Tokens[:end] {
		t := p.Tokens[i]
		if i > 0 && t.Is(declarationLet) {
			t.Text = "let"
		}
		if n.feed(&t); len(n.waiting) > len(openers) {
			openers = append(openers, &p.Tokens[i])
		}
		openers = openers[:len(n.waiting)]
	}
	if len(openers) == 0 {
		return nil
	}
	return openers[len(openers)-1]
}

func (p *parser) sequenceAfterThen(end int) bool {
	for i := end - 1; i >= 0 && !p.Tokens[i].Is("then"); i-- {
		if p.Tokens[i].Is(";") {
			return true
		}
	}
	return false
}

// definedNames guesses what a broken declaration was meant to define, so that
// uses of those names raise no further errors.
func (p *parser) definedNames() []string {
	first := &p.Tokens[0]
	if !startsDeclaration(first) && !first.Is("let") {
		return nil
	}
	isLet := first.Is(declarationLet) || first.Is("let")
	var names []string
	inHead, inPattern := true, false
	for i := 1; i < len(p.Tokens)-1; i++ {
		t, before, next := &p.Tokens[i], &p.Tokens[i-1], &p.Tokens[i+1]
		starts := i == 1 || before.Is("rec") && i == 2 || before.Is("and")
		if starts {
			inHead, inPattern = true, opensBracket(t) || next.Is(",")
		}
		inHead = inHead && !t.Is("=") && !t.Is(":")
		switch {
		case inHead && t.Kind == token.Operator && before.Is("("):
			names = append(names, t.Text)
		case !isName(t):
		case inHead && (starts || inPattern || !isLet):
			names = append(names, t.Text)
		case first.Is("type") && (next.Is(":") || t.Kind == token.Upper && (before.Is("=") || before.Is("|"))):
			names = append(names, t.Text)
		}
	}
	return names
}
