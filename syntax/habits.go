package syntax

import (
	"regexp"
	"slices"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
)

// This file explains the syntax errors that come of writing Haskell or
// Standard ML.

func (s *syntaxError) standardML() bool {
	t, next := s.t, s.token(s.index+1)
	fun := s.back(s.index+1, "fun")
	switch {
	case t.Is("val") && (s.index == 0 && s.back(len(s.Tokens), "=") > 0 || s.before.Is("let")):
		s.define(t, false)
	case t.Is("fun") && s.before.Is("let"):
		s.define(t, s.mentionedAfter(s.index+1))
	case t.Is("=") && s.wanted == "->" && fun >= 0 && s.opener == s.token(fun) && s.index > fun+2 && (fun == 0 || s.token(fun).NewLine):
		s.define(s.token(fun), s.mentionedAfter(fun+1))
	case s.before.Is("~") && isNumber(t):
		s.negative(s.before, t)
	case t.Is("~") && isNumber(next):
		s.negative(t, next)
	case t.Is("#") && next.Kind == token.Int && touches(t, next):
		s.d.Hint("take a tuple apart with `fst`, `snd` or a pattern: `let (a, b, c) = …`")
	case t.Is("#") && next.Kind == token.String && len([]rune(next.Text)) == 3:
		char := text.Quote(next.Text[1:len(next.Text)-1], '\'')
		s.d.Hint("a character is written `%s`", char).Offer("Write `"+char+"`", diag.Replace(s.Span(t).To(s.Span(next)), char))
	case s.wanted == "with" && s.opener != nil && s.opener.Is("handle") && s.back(s.index, "=>") > s.back(s.index, "handle"):
		s.moveTo(s.Span(s.opener), "`handle` is for operations; an exception is caught with `try e with E -> …`")
	case t.Is(")") && s.before.Kind == token.Operator && s.token(s.index-2).Text == "op" && s.token(s.index-3).Is("("):
		bare := token.Standalone(s.before.Text)
		s.d.Hint("brackets alone make a function of an operator: `%s`", bare).
			Offer("Write `"+bare+"`", diag.Replace(s.Span(s.token(s.index-3)).To(s.Span(t)), bare))
	case s.token(0).Text == "structure" && isUpper(s.token(1)):
		s.moveTo(s.Span(s.token(0)), "a structure is declared with `module`")
		s.rewrite(s.token(0), "module")
	case s.token(0).Text == "signature" && isUpper(s.token(1)):
		s.moveTo(s.Span(s.token(0)), "a signature is declared with `module type`")
		s.rewrite(s.token(0), "module type")
	default:
		return false
	}
	return true
}

func (s *syntaxError) negative(tilde, number *token.Token) {
	spelling := "(-" + number.Text + ")"
	s.moveTo(s.Span(tilde), "a negative number is written with `-`; `~` starts a label")
	s.d.Offer("Write `"+spelling+"`", diag.Replace(s.Span(tilde).To(s.Span(number)), spelling))
}

// mentionedAfter reports whether the name at an index occurs again in its own
// definition, which then needs `rec`.
func (s *syntaxError) mentionedAfter(index int) bool {
	name := s.token(index)
	end := len(s.Tokens)
	if s.token(index - 2).Is("let") {
		end = max(index+1, s.back(end, "in"))
	}
	return isLower(name) && slices.ContainsFunc(s.Tokens[index+1:end], func(t token.Token) bool { return t.Text == name.Text })
}

// define words the error for a definition that starts with val or fun.
func (s *syntaxError) define(keyword *token.Token, recursive bool) {
	from, index := s.Span(keyword), slices.IndexFunc(s.Tokens, func(t token.Token) bool { return t.Start == keyword.Start })
	if before := s.token(index - 1); before.Is("let") {
		from = s.Span(before).To(from)
	}
	let := "let"
	if recursive {
		let = "let rec"
	}
	rest := s.File.Span(int(keyword.End), int(s.Tokens[len(s.Tokens)-1].End))
	s.moveTo(s.Span(keyword), "a definition starts with `let` alone, not with `%s`", keyword.Text)
	if bar := s.back(len(s.Tokens), "|"); bar > index && s.token(bar+1).Text == s.token(index+1).Text {
		s.d.Hint("a function has one equation, so its cases go in a `match`: `%s %s x = match x with …`", let, s.token(index+1).Text)
		return
	}
	edits := []diag.Edit{diag.Replace(from, let)}
	if end := s.back(len(s.Tokens), "end"); end > index && s.back(end, "begin", "struct", "sig") < 0 {
		edits = append(edits, diag.Replace(s.File.Span(int(s.token(end-1).End), int(s.token(end).End)), ""))
	}
	s.d.Hint("write `%s`", text.Excerpt(diag.Edited(from.To(rest), edits), 50)).Offer("Write `"+let+"`", edits...)
}

func (s *syntaxError) haskell() bool {
	t, next := s.t, s.token(s.index+1)
	switch {
	case t.Is("..") && s.opener != nil && s.opener.Is("["):
		s.d.Hint("there is no range notation; `%s` is the list from 1 to 10", s.dialect.OneToTen)
	case t.Is(":") && (s.wanted == "->" || s.token(s.index-2).Is(":")):
		s.d.Hint("`::` puts an element on a list, as in `x :: xs`; `:` gives a type")
		edits := []diag.Edit{diag.Replace(s.Span(t), "::")}
		if colon := s.token(s.index - 2); colon.Is(":") {
			edits = append(edits, diag.Replace(s.Span(colon), "::"))
		}
		s.d.Offer("Write `::`", edits...)
	case t.Is(":") && s.before.Is("(") && next.Is(")"):
		s.d.Hint("the operator that puts an element on a list is `::`")
		s.rewrite(t, "::")
	case s.wanted == "=" && s.token(0).Is("let") && s.token(2).Is("::") && t.Is("->"):
		s.moveTo(s.Span(s.token(2)), "a type is given with one colon: `let %s : T = …`", s.token(1).Text)
		s.rewrite(s.token(2), ":")
	case t.Is(":") && s.opener == nil:
		s.d.Hint("an annotation goes in brackets, `(e : T)`, and `::` puts an element on a list")
	case t.Is("|") && (s.opener == nil || s.wanted == "=") && s.back(len(s.Tokens), "=") > s.index && s.back(s.index, "with", "function", "type") < 0:
		s.d.Hint("a function has one equation; choose with `if`, or with `match x with p when c -> a | q -> b`")
	case t.Is("@") && next.Is("(") && isLower(s.before):
		s.d.Hint("a pattern is named with `as`: `(x :: rest as %s)`", s.before.Text)
	case s.before.Is(".") && s.wanted == "" && !touches(s.token(s.index-2), s.before):
		s.d.Hint("there is no operator for composition; write `%s`", s.dialect.Function("x", "f (g x)"))
	default:
		return false
	}
	return true
}

// doBlock finds a `do` that belongs to no loop: Haskell's, or that of C's do … while.
func (s *syntaxError) doBlock() bool {
	do := s.backWord(s.index+1, "do")
	if do < 0 || s.backWord(do, "for", "while") >= 0 || !s.layout.words.free("do") || isOneOf(s.token(do-1), "let", "rec", "fun", ".") {
		return false
	}
	if opener := s.waitingOpener(do); endsOperand(s.token(do-1)) || opener != nil && opener.Is("let") && s.wanted == "=" {
		return false
	}
	if s.backWord(len(s.Tokens), "while") > do && s.ahead(do, "<-") < 0 {
		s.moveTo(s.Span(s.token(do)), "a loop has its test first: `while … do … done`")
		return true
	}
	*s.d = *s.refuse(s.Span(s.token(do)), token.Foreign("do"))
	return true
}

// section finds one of Haskell's operator sections, such as (> 0) or (2 *).
func (s *syntaxError) section() bool {
	open, end := s.index-1, s.index
	left := s.t.Is(")") && s.before.Kind == token.Operator
	if left {
		open = s.back(s.index, "(", ")")
	} else if s.t.Kind != token.Operator || !s.before.Is("(") {
		return false
	}
	for !isOneOf(s.token(end), "(", ")") && end < len(s.Tokens) {
		end++
	}
	if !s.token(open).Is("(") || !s.token(end).Is(")") {
		s.d.Hint("an operator needs both operands, as there are no sections")
		return true
	}
	s.offerSection(s.d, s.Span(s.token(open)).To(s.Span(s.token(end))), left)
	return true
}

// offerSection offers to rewrite the section at a span as a function. HasLeft says
// whether the operand that it has is the left one.
func (p *parser) offerSection(d *diag.Diagnostic, at source.Span, hasLeft bool) {
	inside := at.File.Text[at.Start+1 : at.End-1]
	param := "x"
	for regexp.MustCompile(`\b` + param + `\b`).MatchString(inside) {
		param += "1"
	}
	body := param + " " + inside
	if hasLeft {
		body = inside + " " + param
	}
	function := "(" + p.dialect.Function(param, body) + ")"
	d.Hint("an operator needs both operands, as there are no sections; write `%s`", text.Excerpt(function, 50)).
		Offer("Write a function", diag.Replace(at, function))
}

// unclosedSection adds to the error for a comment that is never closed, if it
// starts as (*2) or (*) does.
func (p *parser) unclosedSection(d *diag.Diagnostic) *diag.Diagnostic {
	start := int(d.Span.Start)
	match := regexp.MustCompile(`^\(\*(\.?)( *[\w.']* *)\)`).FindStringSubmatch(p.File.Text[start:])
	if match == nil {
		return d
	}
	at := p.File.Span(start, start+len(match[0]))
	d.Note("`(*` starts a comment")
	if match[2] == "" {
		spaced := "( *" + match[1] + " )"
		return d.Hint("write `%s` for the operator", spaced).Offer("Write `"+spaced+"`", diag.Replace(at, spaced))
	}
	p.offerSection(d, at, false)
	return d
}
