package syntax

import (
	"slices"
	"strings"

	"poly/internal/base/text/token"
)

// This file sorts tokens by what they can start or end.

func isOneOf(t *token.Token, texts ...string) bool {
	return t.Kind >= token.Keyword && t.Kind <= token.Symbol && slices.Contains(texts, t.Text)
}

// isWord reports whether t is a word that only OCaml reserves.
func isWord(t *token.Token, word string) bool {
	return t.Text == word && (t.Kind == token.Lower || t.Kind == token.Keyword)
}

func isName(t *token.Token) bool { return t.Kind == token.Lower || t.Kind == token.Upper }

func isUpper(t *token.Token) bool { return t.Kind == token.Upper }

func isLower(t *token.Token) bool { return t.Kind == token.Lower }

func isQualified(t *token.Token) bool { return isName(t) && strings.Contains(t.Text, ".") }

func isInjection(t *token.Token) bool {
	return t.Kind == token.Lower && (t.Text == "inl" || t.Text == "inr")
}

func isBool(t *token.Token) bool {
	return t.Kind == token.Keyword && (t.Text == "true" || t.Text == "True" || t.Text == "false" || t.Text == "False")
}

func isNumber(t *token.Token) bool { return t.Kind == token.Int || t.Kind == token.Float }

func isLiteral(t *token.Token) bool {
	return t.Kind >= token.Int && t.Kind <= token.String || isBool(t)
}

// isLet reports whether t is let, or let* or the like.
func isLet(t *token.Token) bool { return t.Kind == token.Keyword && strings.HasPrefix(t.Text, "let") }

func isLoop(t *token.Token) bool { return t.Is("for") || t.Is("while") }

func isOperatorName(t *token.Token) bool {
	return t.Kind == token.Operator || t.Kind == token.Keyword && token.IsBindingOperator(t.Text)
}

func isPrefix(t *token.Token) bool {
	return t.Kind == token.Operator && token.IsPrefix(t.Text)
}

// isQuery recognises an operator that starts with a question mark, such as ?+. In
// OCaml that is a prefix. In Poly it is infix when it is between two operands.
func isQuery(t *token.Token) bool { return t.Kind == token.Operator && t.Text[0] == '?' }

func isMinus(t *token.Token) bool { return t.Is("-") || t.Is("-.") }

func isSign(t *token.Token) bool { return isMinus(t) || t.Is("+") || t.Is("+.") }

func isLabel(t *token.Token) bool { return t.Is("~") || t.Is("?") }

func touches(a, b *token.Token) bool { return a.End == b.Start }

// opensBody reports whether t opens a series of items.
func opensBody(t *token.Token) bool { return t.Is("struct") || t.Is("sig") || t.Is("object") }

func opensBracket(t *token.Token) bool {
	if t.Kind == token.Symbol {
		return t.Text == "(" || t.Text == "[" || t.Text == "{" || t.Text == "[|"
	}
	return t.Is("begin")
}

func closesBracket(t *token.Token) bool {
	if t.Kind == token.Symbol {
		return t.Text == ")" || t.Text == "]" || t.Text == "}" || t.Text == "|]"
	}
	return t.Is("end") || t.Is("done")
}

func endsOperand(t *token.Token) bool {
	return isName(t) || isLiteral(t) || closesBracket(t) || t.Is("_") || t.Kind == token.TypeVar || t.Kind == token.Invalid
}

func endsItem(t *token.Token) bool { return endsOperand(t) || t.Is(";") || t.Is(";;") }

// startsItem reports whether an unindented line that starts with t can be a new
// item. One that starts with + cannot: it continues the line before.
func startsItem(t *token.Token) bool {
	return t.Declares || startsAtom(t) || startsKeywordForm(t) || isMinus(t) || t.Is("assert") || t.Kind == token.Invalid || t.Is("#")
}

func startsExpr(t *token.Token) bool {
	return startsAtom(t) || startsKeywordForm(t) || isSign(t) || t.Is("assert") || isQuery(t) || t.Is("?")
}

func startsAtom(t *token.Token) bool {
	return isName(t) || isLiteral(t) || opensBracket(t) || isPrefix(t) || t.Is("_")
}

func startsKeywordForm(t *token.Token) bool {
	if t.Kind != token.Keyword {
		return t.Is(`\`)
	}
	switch t.Text {
	case "if", "fun", "match", "try", "function", "handle", "for", "while":
		return true
	}
	return isLet(t)
}

// startsLocalItem reports whether t, after a let, makes it `let open`,
// `let module` or `let exception`.
func startsLocalItem(t *token.Token) bool {
	return t.Is("open") || t.Is("module") || t.Is("exception")
}

func startsPatternAtom(t *token.Token) bool {
	return isName(t) || isLiteral(t) || t.Is("_") || t.Kind == token.Symbol && opensBracket(t)
}

func startsPattern(t *token.Token) bool { return startsPatternAtom(t) || isSign(t) }

func startsParameter(t *token.Token) bool { return startsPatternAtom(t) || isLabel(t) }

// startsClause reports whether tokens start a handler's clause, `op x k`, and not
// a pattern. In a pattern a lower-case name is never applied to anything, except
// for inl, inr and lazy.
func startsClause(tokens []token.Token) bool {
	return len(tokens) > 1 && isLower(&tokens[0]) && !isInjection(&tokens[0]) && startsPatternAtom(&tokens[1]) &&
		(tokens[0].Text != "lazy" || len(tokens) > 2 && startsPatternAtom(&tokens[2]))
}

func startsTypeAtom(t *token.Token) bool {
	return isName(t) || t.Kind == token.TypeVar || t.Is("(") || t.Is("_") || t.Is("[")
}

func startsType(t *token.Token) bool {
	return startsTypeAtom(t) || t.Is("?") || t.Is("type") || t.Is("<") || t.Is("#")
}

func isTypeParam(t *token.Token) bool { return t.Kind == token.Lower || t.Kind == token.TypeVar }

// at returns tokens[i], or an End token if there is none.
func at(tokens []token.Token, i int) *token.Token {
	if i < 0 || i >= len(tokens) {
		return &token.Token{Start: -1, End: -1}
	}
	return &tokens[i]
}
