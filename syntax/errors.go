package syntax

import (
	"poly/internal/text/diag"
	"poly/internal/text/token"
)

// This file adds what the surrounding tokens tell about a syntax error.

// improve is given the error at the cursor.
func (p *parser) improve(d *diag.Diagnostic) *diag.Diagnostic {
	if lexical := p.LexicalError(); lexical != nil {
		return lexical
	}
	if p.refused {
		return d
	}
	at := 0
	for at < len(p.Tokens)-1 && p.Tokens[at].Start < d.Span.Start {
		at++
	}
	if t, feature := p.foreignFeature(at); feature != "" {
		return p.refuse(p.Span(t), feature)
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
	case t.Kind == token.Keyword && !t.Is("of") && (before.Is("let") || before.Is("fun") || before.Is(`\`)):
		d.Hint("`%s` is a keyword, so it cannot be a name", t.Text)
	case t.Is(")") && before.Kind == token.Operator, t.Kind == token.Operator && before.Is("("):
		d.Hint("an operator needs both operands; for a function, write `\\x -> x + 1` or `(+)`")
	}
	return d
}

// waitingOpener returns the innermost token before the given one whose
// partner has not come yet, or nil.
func (p *parser) waitingOpener(end int) *token.Token {
	var n nesting
	var openers []*token.Token
	for i := range p.Tokens[:end] {
		t := p.Tokens[i]
		t.Declares = t.Declares && i == 0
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
