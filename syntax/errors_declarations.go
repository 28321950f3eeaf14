package syntax

import (
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
)

// This file explains the syntax errors in definitions, records and modules.

// separateSignature finds a name and its type on a line of their own, as in Haskell.
func (s *syntaxError) separateSignature() bool {
	if strings.HasPrefix(s.Wanted, "a specification") {
		return false
	}
	start := 0
	if s.token(0).Is("let") {
		start = 1
	}
	name, colon := s.token(start), s.token(start+1)
	if !isLower(name) || isQualified(name) || !isOneOf(colon, ":", "::") || start+3 >= len(s.Tokens) {
		return false
	}
	rest := s.Tokens[start+2 : len(s.Tokens)-1]
	isType := slices.ContainsFunc(rest, func(t token.Token) bool { return t.Is("->") }) || isUpper(&rest[0]) && len(rest) == 1 ||
		slices.Contains([]string{"int", "float", "bool", "string", "char", "list", "option", "List"}, rest[0].Text)
	switch {
	case start == 0 && s.index == 1 && isType && s.ahead(0, "=") >= 0:
		s.moveTo(s.Span(name), "a definition starts with `let`")
		s.d.Offer("Add `let`", diag.Before(s.Span(name), "let "))
		return true
	case !isType, s.ahead(0, "=", "fun", "function", "match", `\`) >= 0:
		return false
	}
	written := text.Excerpt(s.Span(&rest[0]).To(s.Span(&rest[len(rest)-1])).Source(), 50)
	if colon.Is("::") && !s.dialect.PrefixTypes {
		written = "…" // it is in Haskell's notation
	}
	*s.d = *s.refuse(s.Span(colon), "separate type signatures")
	value := "…"
	if s.ahead(0, "->") >= 0 {
		value = s.dialect.Function("x", "…")
	}
	s.d.Hint("leave it out, as types are inferred, or put it in the definition: `let %s : %s = %s`", s.quote(name), written, value)
	return true
}

// definitionHead finds a mistake between `let` and `=`, or an `in` with no body.
func (s *syntaxError) definitionHead() bool {
	t, next := s.t, s.token(s.index+1)
	switch {
	case t.Is("rec") && isLower(next) && (s.index == 0 || s.before.Is("in")):
		s.d.Hint("a recursive definition starts with `let rec`").Offer("Add `let`", diag.Before(s.Span(t), "let "))
	case t.Is("rec") && isLower(s.before) && s.token(s.index-2).Is("let") && startsParameter(next):
		s.d.Hint("`rec` comes before the name: `let rec %s …`", s.quote(s.before)).
			Offer("Move `rec`", diag.Replace(s.Span(s.before).To(s.Span(t)), "rec "+s.before.Text))
	case isWord(s.before, "and") && isOneOf(t, "rec", "let") && isLower(next):
		s.d.Hint("the first `let` or `let rec` covers the whole group, so the name comes straight after `and`").
			Offer("Remove the `"+t.Text+"`", diag.Replace(s.File.Span(int(t.Start), int(next.Start)), ""))
	case s.wanted == "=" && s.opener != nil && s.opener.Is("let") && s.bodyStart() >= 0:
		last := s.token(s.bodyStart() - 1)
		s.moveTo(s.File.Span(int(last.End), int(last.End)), "expected `=` after `%s`, before the body of the definition", s.quote(last))
		s.d.Offer("Add `=`", diag.After(s.Span(last), " ="))
	case t.Is("-") && s.wanted == "=" && isLower(s.before) && isLower(next) && touches(s.before, t) && touches(t, next):
		s.d.Hint("a name cannot have a `-` in it; write `%s_%s`", s.quote(s.before), s.quote(next))
	case t.Is(":") && s.wanted == "=" && isLower(s.before):
		s.d.Hint("a parameter and its type go in brackets: `let f (x : int) (y : int) : int = …`")
	case s.before.Is("in") && t.Kind == token.End && s.token(0).Is("let"):
		s.d.Hint("after `in` comes the expression that uses the name; a definition for the rest of the program has no `in`")
	case s.wanted == "=" && s.opener != nil && s.opener.Is("and") && !s.opener.NewLine && (t.Kind == token.End || isOneOf(t, "then", "else", "in", ")")):
		s.d.Hint("the Boolean operator is written `&&`; `and` joins definitions")
	default:
		return false
	}
	return true
}

// earlyEnd finds a `;;` in place of the `in` of a local definition. The line after
// it is indented, so it was meant to go on.
func (s *syntaxError) earlyEnd() bool {
	rest := s.File.Text[s.t.End:]
	if s.wanted != "in" || s.t.Kind != token.End || !strings.HasPrefix(rest, ";;\n ") && !strings.HasPrefix(rest, ";;\n\t") {
		return false
	}
	ending := s.File.Span(int(s.t.End), int(s.t.End)+2)
	s.d.Also(ending, "this `;;` ends the whole definition").Hint("a `let` inside another definition ends with `in`").
		Offer("Write `in`", diag.Replace(ending, " in"))
	return true
}

// bodyStart guesses where the body starts in a definition that lacks its `=`: at
// the first new line, or at a keyword. It returns an index, or -1.
func (s *syntaxError) bodyStart() int {
	for i := s.back(s.index, "let") + 2; i <= s.index; i++ {
		t := s.token(i)
		if (t.NewLine && startsExpr(t) || startsKeywordForm(t) && !isOneOf(s.token(i+1), "=", "->")) && endsOperand(s.token(i-1)) {
			if i < s.index && s.token(s.ahead(s.index-1, "=", "let", "if", "match")).Is("=") {
				return -1 // the parameters go on over several lines
			}
			return i
		}
	}
	return -1
}

// typeShape finds a declaration of a type whose parts have the wrong signs.
func (s *syntaxError) typeShape() bool {
	switch t := s.t; {
	case !s.token(0).Is("type"):
		return false
	case t.Is(",") && isUpper(s.before) && isUpper(s.token(s.index+1)) && s.back(s.index, "of", "(", "{") < 0:
		s.d.Hint("the constructors of a type have `|` between them")
	case t.Is("{") && s.back(s.index, "=") < 0:
		s.d.Hint("a record's type is declared as `type t = { … }`").Offer("Add `=`", diag.After(s.Span(s.before), " ="))
	case t.Is(":") && isLower(s.before) && s.back(s.index, "=") >= 0 && s.back(s.index, "{") < 0:
		s.d.Hint("only a record names its parts: `{ x : int; y : int }`; a tuple is `int * int`")
	default:
		return false
	}
	return true
}

// recordFields finds { x : 1 } for a record, and { x = int } for its type.
func (s *syntaxError) recordFields() bool {
	open := s.enclosing(s.index)
	for open >= 0 && !s.token(open).Is("{") {
		open = s.enclosing(open)
	}
	if open < 0 || s.isHandler(open) {
		return false
	}
	wrong, right, message := ":", "=", "a field gets its value with `=`; `:` gives a type"
	if isOneOf(s.token(0), "type", "exception") {
		wrong, right, message = "=", ":", "in a record's type, a field has `:` before its type, and not `=`"
	}
	signs, commas := s.fieldSigns(open, wrong, right)
	if len(signs) == 0 || signs[0] > s.index {
		return false
	}
	var edits []diag.Edit
	for _, i := range signs {
		edits = append(edits, diag.Replace(s.File.Span(int(s.token(i-1).End), int(s.token(i).End)), " "+right))
	}
	for _, i := range commas {
		if !s.dialect.CommaSeparates {
			edits = append(edits, diag.Replace(s.Span(s.token(i)), ";"))
		}
	}
	end := s.ahead(signs[len(signs)-1], "}")
	if end < 0 {
		end = len(s.Tokens) - 1
	}
	s.moveTo(s.Span(s.token(signs[0])), "%s", message)
	s.d.Hint("write `%s`", text.Excerpt(diag.Edited(s.Span(s.token(open)).To(s.Span(s.token(end))), edits), 60)).
		Offer("Write `"+right+"`", edits...)
	return true
}

// fieldSigns looks in the braces that open at an index for the fields that have the
// wrong sign after their name. It returns the indexes of those signs, and of any
// commas before those fields. It passes over { x : int = 1 }, which has both signs.
func (s *syntaxError) fieldSigns(open int, wrong, right string) (signs, commas []int) {
	depth, pending := 0, false
	for i := open + 1; i < len(s.Tokens) && depth >= 0; i++ {
		switch t, before := s.token(i), s.token(i-2); {
		case opensBracket(t):
			depth++
		case closesBracket(t):
			depth--
		case depth > 0:
		case t.Is(wrong) && isLower(s.token(i-1)) && isOneOf(before, "{", ";", ",", "with", "mutable"):
			if signs, pending = append(signs, i), true; before.Is(",") {
				commas = append(commas, i-2)
			}
		case t.Is(right) && pending:
			signs, pending = signs[:len(signs)-1], false
		case isOneOf(t, ";", ","):
			pending = false
		}
	}
	if len(signs) > 0 {
		commas = slices.DeleteFunc(commas, func(i int) bool { return i > signs[len(signs)-1] })
	}
	return signs, commas
}

// moduleShape finds a structure that is mixed up with a signature, and a module
// whose name is in lower case.
func (s *syntaxError) moduleShape() bool {
	t, first := s.t, s.token(0)
	wantsModule, wantsSpecification := strings.HasPrefix(s.Wanted, "a module"), strings.HasPrefix(s.Wanted, "a specification")
	switch {
	case t.Is("sig") && s.index == 3 && first.Is("module") && s.before.Is("=") && s.ahead(s.index, "struct") >= 0:
		s.d.Hint("a module's signature comes after a colon: `module %s : sig … end = struct … end`", s.quote(s.token(1)))
		s.rewrite(s.before, ":")
	case t.Is("sig") && s.index == 3 && first.Is("module") && s.before.Is("="):
		s.d.Hint("a signature is named with `module type %s = sig … end`; a module is `struct … end`", s.quote(s.token(1))).
			Offer("Write `module type`", diag.After(s.Span(first), " type"))
	case t.Is("struct") && s.index == 4 && first.Is("module") && s.token(1).Is("type"):
		s.d.Hint("`module type` names a signature, `sig … end`; for a module, write `module %s = struct … end`", s.quote(s.token(2)))
	case t.Is("struct") && s.before.Is(":") && first.Is("module"):
		s.d.Hint("a module's body comes after `=`; a colon gives its signature")
		s.rewrite(s.before, "=")
	case wantsModule && isLower(t) && s.before.Is("(") && slices.Contains([]string{"int", "float", "bool", "char", "string"}, t.Text):
		s.d.Hint("a functor takes a module, not a type: write `%s`", capitalised(t.Text))
		s.rewrite(t, capitalised(t.Text))
	case wantsModule && isLower(t) && t.Text[0] != '_' && t.Text != "struct":
		s.d.Hint("the name of a module starts with a capital: `%s`", capitalised(s.quote(t)))
	case wantsSpecification && t.Is("let"), first.Is("val") && s.wanted == ":" && t.Is("="):
		s.d.Hint("a signature gives only the type, as in `val x : int`; the definition goes in the `struct`")
		if t.Is("let") && s.token(2).Is(":") && s.ahead(0, "=") < 0 {
			s.rewrite(t, "val")
		}
	default:
		return false
	}
	return true
}

// capitalised returns a name with its first letter as a capital.
func capitalised(name string) string {
	letters := []rune(name)
	return strings.ToUpper(string(letters[:1])) + string(letters[1:])
}
