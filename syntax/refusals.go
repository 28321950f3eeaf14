package syntax

import (
	"slices"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
)

// This file names the features of other languages that Poly does not have.

// refuse returns the error for such a feature.
func (p *parser) refuse(at source.Span, feature string) *diag.Diagnostic {
	p.refused = true
	message, hints := token.Refusal(feature)
	d := &diag.Diagnostic{Span: at, Message: message, Hints: hints}
	if word := at.Source(); word == "data" || word == "datatype" {
		d.Offer("Write `type`", diag.Replace(at, "type"))
	}
	return d
}

// commands gives the shell's command for a directive of OCaml's toplevel.
var commands = map[string]string{
	"show": ":info", "show_val": ":info", "show_type": ":info", "show_constructor": ":info", "show_exception": ":info",
	"show_module_type": ":info", "show_module": ":browse", "help": ":help", "quit": ":quit", "exit": ":quit",
}

// refuseDirective returns the error for an item that starts with `#`, and is no
// directive that Poly has.
func (p *parser) refuseDirective() *diag.Diagnostic {
	hash, name := &p.Tokens[0], &p.Tokens[1]
	d := p.refuse(p.Span(hash).To(p.Span(name)), "toplevel directives")
	switch command := commands[name.Text]; {
	case command != "":
		if operand := &p.Tokens[2]; operand.Kind != token.End {
			command += " " + text.Excerpt(p.Span(operand).To(p.Span(&p.Tokens[len(p.Tokens)-1])).Source(), 40)
		}
		return d.Hint("in the shell, write `%s`", command)
	case slices.Contains([]string{"trace", "untrace", "untrace_all"}, name.Text):
		return d.Hint("in the shell, `:trace EXPR` shows the calls that one expression makes")
	case slices.Contains([]string{"load", "load_rec", "require", "directory", "mod_use"}, name.Text):
		return d.Hint("the library needs no loading; `#use \"file.ml\"` or `:load FILE` runs a source file")
	case !touches(hash, name) || !isLower(name):
		return diag.Errorf(p.Span(hash), "`#` cannot start an item").
			Hint("if it is the prompt of OCaml's toplevel, leave it out; a comment is written `(* … *)`")
	}
	return d.Hint("only `#use` is; the shell's commands start with a colon, and `:help` lists them")
}

// foreignFeature looks, up to the token at which parsing failed, for a sign of a
// feature that Poly does not have. It returns that token and the feature's name.
func (p *parser) foreignFeature(failed int) (*token.Token, string) {
	lastOf := -1
	for i := range p.Tokens {
		if p.Tokens[i].Is("of") {
			lastOf = i
		}
	}
	for i := range p.Tokens[:min(failed+1, len(p.Tokens)-1)] {
		before, t, next, after := at(p.Tokens, i-1), &p.Tokens[i], &p.Tokens[i+1], at(p.Tokens, i+2)
		near := i >= failed-1
		switch {
		case t.Is("`") && after.Is("`") && touches(next, after):
			return t, "infix backticks"
		case t.Is("`"), t.Is("[") && (next.Is("`") || isOneOf(next, "<", ">", "|") && (after.Is("`") || after.Is("]") || after.Is("|"))):
			return t, "polymorphic variants"
		case t.Is("module") && before.Is("(") && !next.Is("type"):
			return t, "first-class modules"
		case t.Is("#") && endsOperand(before), t.Is("{") && next.Is("<"):
			return t, token.Foreign("object")
		case near && t.Kind == token.Operator && t.Text[0] == '%' && touches(before, t) && (before.Is("[") || before.Kind == token.Keyword):
			return t, "extension nodes"
		case near && t.Is("|") && p.isComprehension(i):
			return t, "list comprehensions"
		case near && t.Is("type") && before.Is("module") && isOneOf(at(p.Tokens, i-2), "with", "and"):
			return before, "constraints on module types"
		case near && t.Is("private") && slices.ContainsFunc(p.Tokens[:i], func(t token.Token) bool { return t.Is("with") }):
			return t, "private types in constraints"
		case token.Foreign(t.Text) != "" && p.usedAsKeyword(i, near, i < lastOf):
			return t, token.Foreign(t.Text)
		}
	}
	return nil, ""
}

// isComprehension reports whether a `|` is in a list, before `x <-`.
func (p *parser) isComprehension(i int) bool {
	opener := p.waitingOpener(i)
	if opener == nil || !opener.Is("[") {
		return false
	}
	ahead := lookahead{tokens: p.Tokens[i:]}
	stop := ahead.nextStops(func(j int) bool { return ahead.tokens[j].Is("<-") })[0]
	return at(ahead.tokens, int(stop)).Is("<-")
}

// usedAsKeyword reports whether a keyword of another language is being used as
// one, as in `data Tree`. It may just be a variable that is called data.
func (p *parser) usedAsKeyword(i int, nearError, beforeOf bool) bool {
	t, next := &p.Tokens[i], &p.Tokens[i+1]
	switch {
	case t.Text == "do": // loops have it too, so doBlock decides
		return false
	case t.Kind == token.Keyword:
		return !isOneOf(at(p.Tokens, i-1), "let", "rec", "fun", "and") && !isOneOf(next, "=", "->", ":")
	case t.Kind != token.Lower:
		return false
	case t.Text == "case":
		return startsAtom(next) && beforeOf
	case t.Text == "data", t.Text == "datatype", t.Text == "import", t.Text == "instance":
		return i == 0 && startsTypeHead(next)
	}
	return nearError && isName(next)
}
