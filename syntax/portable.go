package syntax

import (
	"cmp"
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file warns of text that the parser accepts and OCaml 4.13's would refuse.
// One grammar serves both dialects, so `\x -> x` is read even in OCaml's. But a
// student who hands that in must hear of it first.

// maxAlike is how many warnings with one message a text gets.
const maxAlike = 5

// Warnings returns those of the latest parse, in the order of the text. A text
// that has a syntax error gets none, since the parser may have misread it.
func (parser *Parser) Warnings() (all []*diag.Diagnostic) {
	p := parser.p
	if p.errors > 0 {
		return nil
	}
	slices.SortStableFunc(p.warnings, func(a, b *diag.Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	places := map[string][]source.Span{}
	for _, w := range p.warnings { // some text is parsed twice, and so has its warning twice
		if seen := places[w.Message]; len(seen) < maxAlike && !slices.Contains(seen, w.Span) {
			all, places[w.Message] = append(all, w), append(seen, w.Span)
		}
	}
	return all
}

// warn notes that OCaml would refuse the text at a span. The message goes on from
// the word OCaml. Any edits are offered as the repair.
func (p *parser) warn(at source.Span, message string, repair ...diag.Edit) {
	if !p.dialect.Portable {
		return
	}
	w := diag.Warnf(at, "OCaml %s", message)
	if repair != nil {
		w.Offer("Write it as OCaml does", repair...)
	}
	p.warnings = append(p.warnings, w)
}

func brackets(at source.Span) []diag.Edit {
	return []diag.Edit{diag.Before(at, "("), diag.After(at, ")")}
}

// checkBinder looks at a name that is being defined.
func (p *parser) checkBinder(name ast.Name) {
	switch {
	case token.IsQualified(name.Text):
		p.warn(name.Span, "does not allow a module's name in a name that is being defined: write `"+unqualified(name.Text)+"`")
	case name.Text == "lazy":
		p.warn(name.Span, "reserves the word `lazy`: write another name")
	}
}

// checkEnd looks at the last token of an item, and at the one after it.
func (p *parser) checkEnd(last, next *token.Token) {
	if last.Is(";") && isLet(next) {
		p.warn(p.Span(last), "reads a `let` after this `;` as part of the same expression: leave the `;` out, or write `;;`",
			diag.Replace(p.Span(last), ";;"))
	}
}

// checkLambda looks at the `\` or `fun` of a lambda, and at its `.` or `->`.
func (p *parser) checkLambda(first, arrow *token.Token, result ast.Type) {
	if first.Is(`\`) {
		at := p.Span(first)
		repair := []diag.Edit{diag.Replace(at, "fun ")}
		if arrow.Is(".") {
			repair = append(repair, diag.Replace(p.Span(arrow), " ->"))
		}
		p.warn(at, "has no `"+at.Source()+"`: write `fun x -> …`", repair...)
	} else if tuple, ok := result.(*ast.TupleType); ok && tuple.Starred && p.tokenBefore(tuple).Is(":") {
		p.warn(tuple.Span, "needs brackets around this type: write `fun x : (… * …) -> …`", brackets(tuple.Span)...)
	}
}

// tokenBefore returns the token that comes just before a node of this item.
func (p *parser) tokenBefore(n ast.Node) *token.Token {
	i, _ := slices.BinarySearchFunc(p.Tokens, n.Where().Start, func(t token.Token, start int32) int { return cmp.Compare(t.Start, start) })
	return at(p.Tokens, i-1)
}

// checkBareArgument looks at a last argument that starts with a keyword. At the
// start of a line, it was probably meant as a new item.
func (p *parser) checkBareArgument(keyword *token.Token) {
	if keyword.Unindented {
		p.warn(p.Span(keyword), "needs `;;` before an expression at top level: write `;;` here, or brackets if this is an argument",
			diag.Before(p.Span(keyword), ";; "))
		return
	}
	p.warn(p.From(keyword), "needs brackets around this argument: write `("+p.Span(keyword).Source()+" …)`", brackets(p.From(keyword))...)
}

// checkCall looks at a function that has been given some arguments. In OCaml a
// constructor and `lazy` are not functions, and the grammar gives each just one.
func (p *parser) checkCall(first *token.Token, function ast.Expr, arguments int) {
	if arguments > 0 {
		p.lastCall = first
	}
	switch name, isName := function.(*ast.Var); {
	case !isName:
	case name.Name == "lazy" && name.Start == first.Start && arguments != 1:
		p.warn(p.From(first), oneLazyArgument)
	case arguments > 1 && (isUpper(first) && name.End == first.End || name.Name == "::"):
		p.warnCurried(p.From(first), name.Source())
	}
}

const oneLazyArgument = "has `lazy` as a keyword, not as a function: write `(lazy (…))`"

func (p *parser) warnCurried(at source.Span, constructor string) {
	p.warn(at, "gives a constructor its arguments together: write `"+constructor+" (…, …)`")
}

// isOneGroup reports whether the tokens from an index up to the cursor are a single
// one, or a pair of brackets and what is in them, as in `(a, b)` and `M.[a]`.
func (p *parser) isOneGroup(start int) bool {
	if isUpper(&p.Tokens[start]) && p.Tokens[start+1].Is(".") || isSign(&p.Tokens[start]) {
		return true
	}
	depth := 0
	for i := start; i < p.Index()-1; i++ {
		if t := &p.Tokens[i]; opensBracket(t) {
			depth++
		} else if closesBracket(t) {
			depth--
		}
		if depth == 0 {
			return false
		}
	}
	return true
}

// checkSeparator looks at the `;` or `,` after a field, and the token before it.
func (p *parser) checkSeparator(before, t *token.Token) {
	switch at := p.Span(t); {
	case t.Is(","):
		p.warn(at, "does not separate fields with a comma: write `;`", diag.Replace(at, ";"))
	case t.Is(";") && before.Is(";"):
		p.warn(at, "takes one separator after a field: write a single `;`", diag.Replace(at, ""))
	}
}

const noModes = "passes every argument by value: write a parameter of type `unit -> 'a` or `'a Lazy.t`"

const noHandlers = "4.13 has no operations or handlers: write an `exception` and a `try`, or pass a function"
