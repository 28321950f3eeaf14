package syntax

import (
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
)

// This file explains the syntax errors that come of one wrong keyword or sign.

// misplaced finds a keyword or a sign that is used where it cannot be.
func (s *syntaxError) misplaced() bool {
	first, next := s.token(0), s.token(s.index+1)
	switch t := s.t; {
	case t.Is("when") && s.opener != nil && isOneOf(s.opener, "fun", `\`), t.Is("|") && s.back(s.index, "fun", `\`) > s.back(s.index, "function", "with"):
		s.d.Hint("only `function` and `match` have cases and guards: `function p when c -> a | q -> b`")
	case s.wanted == "->" && s.back(s.index, "function") == s.index-2 && startsPatternAtom(t):
		s.d.Hint("`function` takes one argument; for several, write `fun`")
		s.rewrite(s.token(s.index-2), "fun")
	case t.Kind == token.Keyword && !t.Is("of") && (isOneOf(s.before, "let", "rec", "fun", `\`) || next.Is("=") && s.wanted == "="):
		s.d.Hint("`%s` is a keyword, so it cannot be a name", t.Text)
	case t.Is("then") && s.back(s.index, "then") >= 0 && slices.ContainsFunc(s.Tokens[:s.index], func(t token.Token) bool { return isOneWordElseIf(t.Text) }):
		s.d.Hint("a further test is written `else if`, in two words")
	case t.Is("then") && s.before.Is("else"):
		s.d.Hint("the last branch has no test, so it has no `then`")
		s.remove(t)
	case t.Is("then") && s.back(s.index, "else") > s.back(s.index, "if", "then"):
		s.d.Hint("a further test needs its own `if`: `else if … then …`").Offer("Add `if`", diag.After(s.Span(s.token(s.back(s.index, "else"))), " if"))
	case t.Is(",") && s.wanted == ")" && s.back(s.index, ":") > s.back(s.index, "(", ",") && s.opener != nil && s.opener.Is("("):
		s.d.Hint("each annotation has its own brackets: `(x : int) (y : int)`, or for a tuple `((x : int), (y : int))`")
	case s.wanted == "->" && isLower(s.before) && isOneOf(s.token(s.index-2), "with", "function", "|") && startsPatternAtom(t) && s.before.End < t.Start:
		s.d.Hint("`%s` is a variable here; a constructor, which can take an argument, starts with a capital", s.quote(s.before))
	case t.Is("and") && t.NewLine && s.back(s.index, "in") >= 0:
		s.d.Hint("`and` joins the definitions of one `let`, so it comes before the `in`")
	case t.Is("and") && s.index > 0, s.wanted == "=" && isOneOf(t, "<", ">", "<=", ">=", "<>") && s.back(s.index, "and") > s.back(s.index, "=", "let"):
		s.d.Hint("the Boolean operator is written `&&`; `and` joins definitions")
	case s.wanted == "=" && s.opener != nil && s.opener.Is("for"):
		s.d.Hint("a loop counts: `for i = 1 to n do … done`; for the elements of a list, use `List.iter`")
	case first.Text == "module" && isLower(s.token(1)) && s.token(2).Is("="):
		s.moveTo(s.Span(s.token(1)), "the name of a module starts with a capital")
	case first.Text == "val" && s.token(2).Is(":"):
		s.d.Hint("`val x : T` belongs in a signature; a definition is `let x : T = …`")
	case t.Is(",") && s.wanted == "->" && s.opener != nil:
		s.d.Hint("parameters have only blanks between them")
		s.d.Offer("Remove the `,`", diag.Replace(s.File.Span(int(t.Start), int(next.Start)), " "))
	case t.Is(",") && s.opener == nil && s.back(s.index, "of") > 0 && isOneOf(first, "type", "exception"):
		s.d.Hint("the arguments of a constructor have `*` between them").Offer("Write `*`", diag.Replace(s.Span(t), " *"))
	case s.before.Is(".") && t.Kind == token.Int:
		s.d.Hint("take a tuple apart with `fst`, `snd` or a pattern; an array's element is `a.(%s)`", t.Text)
	case s.opener != nil && s.opener.Is("{") && s.back(s.index, "=", "with") < s.back(s.index, "{") && !first.Is("type") && !s.token(s.back(s.index, "{")-1).Is("with"):
		s.d.Hint("braces make a record; statements are grouped with `( … )` or `begin … end`")
	case t.Is("in") && s.back(s.index, "let") < 0:
		s.d.Hint("`in` needs a `let` before it: `let x = … in …`")
	default:
		return false
	}
	return true
}

func isOneWordElseIf(word string) bool { return word == "elif" || word == "elsif" || word == "elseif" }

// lookalikes lists, for a token, those that people write in its place.
var lookalikes = map[string][]string{
	"->": {"=>", "="}, "=": {"->", ":=", "==", "<-"}, "then": {"do"}, "do": {"then"}, "with": {"of"},
}

func (s *syntaxError) lookalike() bool {
	if !isOneOf(s.t, lookalikes[s.wanted]...) {
		return false
	}
	if s.t.Is("=>") && s.dialect.NativeHandlers {
		s.d.Hint("a function or a case takes `->`; `=>` is only for effect declarations")
	}
	s.rewrite(s.t, s.wanted)
	return true
}
