package syntax

import (
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
)

// This file explains the syntax errors that come of writing C, Java or Python.

// foreignComment finds /* … */ and Python's #. The words of such a comment are read
// as code, so the error may be anywhere in it.
func (s *syntaxError) foreignComment() bool {
	for i := s.index; i >= 0; i-- {
		t, next := s.token(i), s.token(i+1)
		rest := s.File.Text[t.Start:]
		switch isSign := t.Kind == token.Operator || t.Kind == token.Symbol; {
		case !isSign:
			continue
		case strings.HasPrefix(rest, "/*") && !s.scope.has(t.Text) && strings.Contains(rest[2:], "*/"):
			start, end := int(t.Start), int(t.Start)+2+strings.Index(rest[2:], "*/")
			s.moveTo(s.File.Span(start, start+2), "a comment is written `(* … *)`")
			s.d.Offer("Write `(* … *)`", diag.Replace(s.d.Span, "(*"), diag.Replace(s.File.Span(end, end+2), "*)"))
		case t.Is("#") && i == s.index && i > 0 && !touches(s.before, t) && !touches(t, next),
			strings.HasPrefix(rest, "//") && t.NewLine && !s.scope.has(t.Text):
			s.moveTo(s.Span(t), "a comment is written `(* … *)`")
		default:
			continue
		}
		return true
	}
	return false
}

// increment finds i++, i--, ++i and --i.
func (s *syntaxError) increment() bool {
	op, target := s.index-1, s.index-2
	if !isOneOf(s.before, "++", "--") {
		op, target = s.index, s.index+1
	}
	sign, name := s.token(op), s.token(target)
	if !isOneOf(sign, "++", "--") || !endsOperand(name) || !touches(name, sign) && !touches(sign, name) {
		return false
	}
	function, step := "incr", sign.Text[:1]+" 1"
	if sign.Is("--") {
		function = "decr"
	}
	s.moveTo(s.Span(sign), "`%s` does not change a variable", sign.Text)
	if !isLower(name) || s.token(target-1).Is(".") || s.token(target+1).Is(".") {
		s.d.Hint("write the assignment out: `a.(i) <- a.(i) %s` for an array, `p.x <- p.x %[1]s` for a mutable field", step)
		return true
	}
	call := function + " " + s.quote(name)
	if !s.usedAsReference(name.Text) {
		s.d.Hint("write `%s %s` for the new number; to keep a count, make a reference with `ref 0` and write `%s`", s.quote(name), step, call)
		return true
	}
	s.d.Hint("write `%s`", call)
	if first, last := min(op, target), max(op, target); !endsOperand(s.token(first-1)) && s.token(first-1).Kind != token.Operator {
		s.d.Offer("Write `"+call+"`", diag.Replace(s.Span(s.token(first)).To(s.Span(s.token(last))), function+" "+name.Text))
	}
	return true
}

// usedAsReference reports whether the item has `!r`, `r :=` or `r = ref`.
func (s *syntaxError) usedAsReference(name string) bool {
	for i, t := range s.Tokens {
		if next := s.token(i + 1); t.Text == name && (s.token(i-1).Is("!") || next.Is(":=") || next.Is("=") && s.token(i+2).Text == "ref") {
			return true
		}
	}
	return false
}

// statementForms gives the shape of each form whose keyword other languages share.
var statementForms = map[string]string{
	"if": "if … then … else …", "while": "while … do … done", "for": "for i = 1 to n do … done",
	"match": "match … with p -> … | q -> …", "try": "try … with E -> …",
}

// statement finds a loop, a conditional or a `try` that has another language's shape.
func (s *syntaxError) statement() bool {
	t, opener := s.t, s.opener
	if brace := s.enclosing(s.index); s.token(brace).Is("{") && s.token(brace-1).Is(")") {
		if opener = s.waitingOpener(brace); opener != nil && isOneOf(opener, "if", "while") && !s.token(brace+2).Is("=") {
			s.d.Hint("braces make a record; write `%s`, and group statements with `begin … end`", statementForms[opener.Text])
			return true
		}
		opener = s.opener
	}
	catch, query := s.backWord(s.index, "catch", "except"), s.back(s.index, "?")
	switch {
	case t.Is("for") && endsOperand(s.before) && opener != nil && opener.Is("[") && s.token(s.index+2).Is("in"):
		*s.d = *s.refuse(s.Span(t), "list comprehensions")
	case t.Is("(") && s.before.Is("for"):
		s.d.Hint("a loop is written `for i = 0 to n - 1 do … done`, and counts by itself; for other steps, use `while`")
	case opener != nil && opener.Is("try") && catch >= 0 && s.token(catch).Start > opener.Start:
		s.moveTo(s.Span(s.token(catch)), "the cases of a `try` come after `with`, not after `%s`", s.token(catch).Text)
		s.rewrite(s.token(catch), "with")
	case t.Is(":") && opener != nil && statementForms[opener.Text] != "" && (openers[s.wanted] == "" || s.before.Is("try")) && !s.token(s.index+1).Is(":"):
		s.d.Hint("write `%s`, with no colon", statementForms[opener.Text])
	case t.Is(":") && isOneOf(s.before, "else", "then", "do", "with"):
		s.remove(t)
	case t.Is("end") && s.wanted == "done":
		s.d.Hint("a loop ends with `done`")
		s.rewrite(t, "done")
	case s.backWord(s.index, "switch") >= 0 && !s.scope.has("switch") && (t.Is("with") || opener != nil && opener.Is("{")):
		s.moveTo(s.Span(s.token(s.backWord(s.index, "switch"))), "there is no `switch`")
		s.d.Hint("write `%s`", statementForms["match"])
	case query > 0 && (s.before.Is("?") || t.Is(":")) && endsOperand(s.token(query-1)) && s.ahead(query, ":") >= 0 && !touches(s.token(query), s.token(query+1)):
		s.moveTo(s.Span(s.token(query)), "there is no `c ? a : b`")
		s.d.Hint("write `if c then a else b`, which is an expression")
	default:
		return false
	}
	return true
}

// cTypes lists the words that start a definition in C or Java.
var cTypes = []string{"int", "float", "double", "bool", "boolean", "char", "string", "void", "public", "static"}

// foreignFunction finds a function that is written as in another language.
func (s *syntaxError) foreignFunction() bool {
	t, first, lambda := s.t, s.token(0), s.backWord(s.index, "lambda")
	switch {
	case (first.Text == "def" || slices.Contains(cTypes, first.Text)) && isLower(s.token(1)) && s.token(2).Is("(") && !s.scope.has(first.Text):
		s.moveTo(s.Span(first), "a definition starts with `let`, not with `%s`", first.Text)
		s.d.Hint("write `let %s x y = …`; the value of the body is the result, with no `return`", s.quote(s.token(1)))
	case lambda >= 0 && lambda < s.index-1 && isOneOf(t, ":", "->") && !slices.ContainsFunc(s.Tokens[lambda:s.index], func(t token.Token) bool { return !isLower(&t) && !t.Is(",") }):
		s.moveTo(s.Span(s.token(lambda)), "a function is written `%s`, not with `lambda`", s.dialect.Function("x", "…"))
		edits := []diag.Edit{diag.Replace(s.d.Span, "fun"), diag.Replace(s.File.Span(int(s.before.End), int(t.End)), " ->")}
		for i := lambda; i < s.index; i++ {
			if s.token(i).Is(",") {
				edits = append(edits, diag.Replace(s.File.Span(int(s.token(i).Start), int(s.token(i+1).Start)), " "))
			}
		}
		s.d.Offer("Write `fun`", edits...)
	case t.Is("->") && s.wanted == "" && isLower(s.before) && isLower(s.token(s.index+1)) && touches(s.before, t) && touches(t, s.token(s.index+1)) && s.back(s.index, "with", "function") < 0:
		s.d.Hint("a record's field is `%s.%s`, and a function is `fun %[1]s -> …`", s.quote(s.before), s.quote(s.token(s.index+1)))
	case isOneOf(t, "->", "=>") && isLower(s.before) && (s.wanted == ")" && s.token(s.index-2).Is("(") || s.wanted == "" && s.token(s.index-2).Is("=") && s.back(s.index, "with", "function") < 0):
		s.d.Hint("a function starts with `fun`: write `fun %s -> …`", s.quote(s.before)).
			Offer("Add `fun`", diag.Before(s.Span(s.before), "fun "), diag.Replace(s.Span(t), "->"))
	case s.wanted == ")" && isLower(t) && slices.Contains(cTypes, s.before.Text) && s.token(s.index-2).Is("("):
		s.d.Hint("a type comes after the name: `(%s : %s)`", s.quote(t), s.before.Text)
	default:
		return false
	}
	return true
}

// foreignData finds another language's way to write an index, a variable, a
// number or a type.
func (s *syntaxError) foreignData() bool {
	t, next := s.t, s.token(s.index+1)
	switch open := s.enclosing(s.index - 1); {
	case t.Is("<-") && s.before.Is("]") && s.isSubscript(open):
		s.moveTo(s.Span(s.token(open)).To(s.Span(s.before)), "square brackets make a list; an array's element is written `a.(i)`")
		s.d.Offer("Write `.( )`", diag.Replace(s.Span(s.token(open)), ".("), diag.Replace(s.Span(s.before), ")"))
	case t.Is(":") && s.isSubscript(s.enclosing(s.index)):
		s.d.Hint("there are no slices; take a list apart with a pattern such as `x :: rest`, or use `String.sub` or `Array.sub`")
	case t.Is("mutable") && s.before.Is("let") && isLower(next):
		s.d.Hint("only a record's field can be `mutable`; for a value that changes, write `let %s = ref …`", s.quote(next))
	case s.before.Is(".") && t.Kind == token.Int && touches(s.before, t) && !touches(s.token(s.index-2), s.before):
		s.leadingZero(s.before, t)
	case t.Is(".") && next.Kind == token.Int && touches(t, next):
		s.leadingZero(t, next)
	case t.Is("<") && isName(s.before) && touches(s.before, t) && s.token(s.index+2).Is(">") && startsTypeAtom(next):
		spelling := next.Text + " " + s.before.Text
		if isUpper(s.before) {
			if spelling = s.before.Text + " " + next.Text; !s.dialect.PrefixTypes {
				spelling = strings.ToLower(next.Text + " " + s.before.Text)
			}
		}
		s.d.Hint("a type takes no angle brackets: write `%s`", spelling).
			Offer("Write `"+spelling+"`", diag.Replace(s.Span(s.before).To(s.Span(s.token(s.index+2))), spelling))
	default:
		return false
	}
	return true
}

// isSubscript reports whether the token at an index is the `[` of a[i].
func (s *syntaxError) isSubscript(index int) bool {
	return s.token(index).Is("[") && isLower(s.token(index-1)) && touches(s.token(index-1), s.token(index))
}

func (s *syntaxError) leadingZero(dot, digits *token.Token) {
	s.moveTo(s.Span(dot).To(s.Span(digits)), "a number starts with a digit: write `0.%s`", s.quote(digits))
	s.d.Offer("Add `0`", diag.Before(s.Span(dot), "0"))
}
