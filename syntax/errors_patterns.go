package syntax

import "poly/internal/base/text/diag"

// This file explains the syntax errors in the cases of a `match` and in the
// clauses of a handler. Most come of taking a pattern for an expression.

var comparisons = []string{"<", ">", "<=", ">=", "=", "==", "<>", "!="}

// operatorInPattern finds an operator after a pattern. An expression would have
// taken the operator, so a parser that stops at one was not reading an expression.
func (s *syntaxError) operatorInPattern() bool {
	t, next := s.t, s.token(s.index+1)
	inCase := s.wanted == "->" && (s.opener == nil || !isOneOf(s.opener, "fun", `\`)) && s.arrowInCase()
	inBrackets := (s.wanted == ")" || s.wanted == "]") && !s.token(s.back(s.index, ":", "(", "[")).Is(":")
	switch {
	case !inCase && !inBrackets, t.Is("@") && next.Is("(") && isLower(s.before) && touches(s.before, t):
		return false
	case t.Is("@"):
		s.moveTo(s.Span(t), "`@` cannot be in a pattern: it is a function, not a constructor")
		s.d.Hint("a pattern takes a list apart from the front, as in `x :: rest`; to reach the end, recurse until `[x]`, or match on `List.rev` of the list")
	case t.Is("^"):
		s.moveTo(s.Span(t), "`^` cannot be in a pattern: it is a function, not a constructor")
		s.d.Hint("a pattern matches a whole string; test a part in a guard, as in `s when String.starts_with ~prefix:\"a\" s`")
	case isOneOf(t, "+", "-", "*", "/", "mod", "+.", "-.", "*.", "/.") && (inCase || isNumber(next)):
		s.moveTo(s.Span(t), "`%s` cannot be in a pattern: a pattern does not compute", t.Text)
		s.d.Hint("name the value, and compute in a guard or after the arrow: `n when n mod 2 = 0 -> n - 1`")
	case inCase && isOneOf(t, "||", "or"):
		s.moveTo(s.Span(t), "the choices of a pattern have one `|` between them")
		s.rewrite(t, "|")
	case inCase && t.Is("&&"):
		s.d.Hint("a test after a pattern starts with `when`")
		s.rewrite(t, "when")
	case inCase && isOneOf(t, comparisons...):
		s.moveTo(s.Span(t), "`%s` cannot be in a pattern: a test goes in a guard, after `when`", t.Text)
		if !isLower(s.before) || !isOneOf(s.token(s.index-2), "|", "with", "function") {
			s.d.Hint("write the pattern and then the test, as in `x :: _ when x > 0 -> …`")
			break
		}
		s.d.Hint("write `%s when %[1]s %s …`", s.quote(s.before), t.Text).
			Offer("Add a guard", diag.After(s.Span(s.before), " when "+s.before.Text))
	default:
		return false
	}
	return true
}

// arrowInCase reports whether an arrow comes after the error, before the next case.
func (s *syntaxError) arrowInCase() bool {
	return s.token(s.ahead(s.index, "->", "|", "fun", "function", "match", `\`)).Is("->")
}

// caseShape finds a case whose parts are joined by the wrong words.
func (s *syntaxError) caseShape() bool {
	t, next := s.t, s.token(s.index+1)
	wantsPattern := s.Wanted == "a pattern" && isOneOf(s.before, "|", "with", "function")
	switch {
	case s.wanted == "->" && t.Is("-") && next.Is(">"):
		s.moveTo(s.Span(t).To(s.Span(next)), "the arrow `->` has no blank in it")
		s.d.Offer("Write `->`", diag.Replace(s.d.Span, "->"))
	case t.Is("|") && s.before.Is("=") && s.Wanted == "an expression" && s.ahead(s.index, "->") >= 0:
		s.d.Hint("cases need `match … with` before them, or `function` in place of the last parameter")
	case s.wanted == "->" && s.opener == nil && isLiteral(s.before) && startsPatternAtom(t) && s.arrowInCase():
		s.d.Hint("a case has one pattern; those for the parts of a tuple have commas between them: `0, y -> …`")
	case t.Is("..") && isOneOf(s.before, ";", ",") && s.token(s.enclosing(s.index)).Is("["):
		s.d.Hint("a pattern in square brackets has a fixed length; for a list that starts with `x`, write `x :: _`")
	case s.wanted == "->" && t.Is("if") && s.arrowInCase():
		s.d.Hint("a test after a pattern starts with `when`")
		s.rewrite(t, "when")
	case s.wanted == "->" && isOneOf(t, ":", "then") && !s.arrowInCase() && s.back(s.index, "with", "function") >= 0:
		s.d.Hint("a case is written `pattern -> result`").
			Offer("Write `->`", diag.Replace(s.File.Span(int(s.before.End), int(t.End)), " ->"))
	case wantsPattern && t.Is("else") && next.Is("->"):
		s.d.Hint("the pattern that matches anything else is `_`")
		s.rewrite(t, "_")
	case wantsPattern && t.Is("when"):
		s.d.Hint("a guard comes after a pattern, which may be `_`").Offer("Add `_`", diag.Before(s.Span(t), "_ "))
	case wantsPattern && isOneOf(t, comparisons...):
		s.d.Hint("a test goes in a guard, after a name for the value: `n when n %s …`", t.Text)
	case wantsPattern && s.before.Is("|") && (s.index == len(s.Tokens)-1 || closesBracket(t) || t.Is("in")):
		s.d.Hint("a `|` goes before each case, and not after the last")
		s.remove(s.before)
	default:
		return false
	}
	return true
}

// handlerShape finds a handler with no braces, or a clause with too few parts.
func (s *syntaxError) handlerShape() bool {
	open := s.enclosing(s.index)
	switch {
	case s.wanted == "{" && s.before.Is("with"):
		s.d.Hint("a handler's clauses go in braces: `handle … with { op x k -> … }`")
	case s.t.Is("->") && s.isHandler(open) && isLower(s.before) && isOneOf(s.token(s.index-2), "{", "|") && s.before.Text != "return":
		s.moveTo(s.Span(s.before), noContinuation, s.quote(s.before))
	case s.wanted == "=>" && s.token(0).Is("effect") && s.back(s.index, "->") > 0:
		arrow := s.token(s.back(s.index, "->"))
		s.moveTo(s.Span(arrow), "an operation has `=>` between its argument and its result")
		s.rewrite(arrow, "=>")
	default:
		return false
	}
	return true
}

const noContinuation = "a clause takes the argument and then the continuation: `%s x k -> …`"

// isHandler reports whether the token at an index is the `{` of a handler.
func (s *syntaxError) isHandler(index int) bool {
	if !s.token(index).Is("{") || !s.token(index-1).Is("with") {
		return false
	}
	opener := s.waitingOpener(index - 1)
	return opener != nil && opener.Is("handle")
}
