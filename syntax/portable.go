package syntax

import (
	"cmp"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"poly/internal/base/text"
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

func isBeyondASCII(r rune) bool { return r >= utf8.RuneSelf }

// checkSpelling looks at a token, and at the blanks from an offset up to it.
func (p *parser) checkSpelling(blanks int, t *token.Token) {
	if i := strings.IndexFunc(p.File.Text[blanks:t.Start], func(r rune) bool { return isBeyondASCII(r) || r == '\v' }); i >= 0 {
		_, size := utf8.DecodeRuneInString(p.File.Text[blanks+i:])
		at := p.File.Span(blanks+i, blanks+i+size)
		p.warn(at, "does not take this invisible character for a blank: write a plain space", diag.Replace(at, " "))
	}
	switch at := p.Span(t); {
	case t.Kind == token.Comment, t.Kind == token.Invalid, t.Is(`\`):
	case t.Kind == token.String:
		if t.Text[0] == '"' {
			p.checkEscapes(at)
		}
	case t.Text == `'''`:
		p.warn(at, "needs a backslash before this quote: write `'\\''`", diag.Replace(at, `'\''`))
	case t.Kind == token.Char:
		if strings.ContainsFunc(t.Text, isBeyondASCII) || strings.HasPrefix(t.Text, `'\u`) {
			p.warn(at, "has only characters of one byte: write this one in a string")
		}
		p.checkEscapes(at)
	case t.Kind == token.TypeVar && strings.HasPrefix(t.Text, "'_"):
		p.warn(at, "does not let a program name a weak variable: write `_`", diag.Replace(at, "_"))
	case !strings.ContainsFunc(at.Source(), isBeyondASCII):
	case t.Kind == token.Operator, t.Kind == token.Symbol:
		p.warn(at, "does not read `"+at.Source()+"`: write `"+t.Text+"`", diag.Replace(at, t.Text))
	default:
		p.warn(at, "allows only ASCII in a name: write `"+text.Shorten(t.Text, 30)+"` with the letters a to z")
	}
}

// escape matches one escape in a literal, and captures its number if that is
// decimal or octal.
var escape = regexp.MustCompile(`\\(?:(\d{3})|o([0-7]{3})|.)`)

func (p *parser) checkEscapes(literal source.Span) {
	if !strings.Contains(literal.Source(), `\`) {
		return
	}
	for _, match := range escape.FindAllStringSubmatch(literal.Source(), -1) {
		if decimal, _ := strconv.Atoi(match[1]); decimal > 255 || match[2] > "377" {
			p.warn(literal, "has no character past `\\255`: in a string, write `\\u{…}` with the code in hexadecimal")
			return
		}
	}
}

// checkInt looks at the literal that has just been read. OCaml's integers go
// from -2^62 to 2^62 - 1.
func (p *parser) checkInt(n *big.Int) *big.Int {
	if isLeast := n.BitLen() == 63 && n.TrailingZeroBits() == 62 && p.Ahead(-2).Is("-"); n.BitLen() > 62 && !isLeast {
		p.warn(p.Span(p.Ahead(-1)), "has no `int` this large: write one up to `max_int`, 4611686018427387903, or a float")
	}
	return n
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

// checkFieldSeparators looks at the record types in a declaration.
func (p *parser) checkFieldSeparators(start int) {
	var open []*token.Token
	for i := start; i < p.Index(); i++ {
		switch t := &p.Tokens[i]; {
		case opensBracket(t):
			open = append(open, t)
		case len(open) == 0:
		case closesBracket(t):
			open = open[:len(open)-1]
		case open[len(open)-1].Is("{"):
			p.checkSeparator(&p.Tokens[i-1], t)
			if t.Is(":") && isLower(&p.Tokens[i-1]) {
				p.checkBinder(ast.Name{Span: p.Span(&p.Tokens[i-1]), Text: p.Tokens[i-1].Text})
			}
		}
	}
}

// checkTypeHead looks at the name and the parameters that have just been read.
// Listed is how many of the parameters were in brackets.
func (p *parser) checkTypeHead(first *token.Token, def *ast.TypeDef, listed int) {
	last, params := p.Ahead(-1), make([]string, len(def.Params))
	fits := isLower(last) && last.Start == def.Name.Start && len(params) <= max(1, listed)
	for i, param := range def.Params {
		if params[i] = param.Text; param.Text != "_" && param.Text[0] != '\'' {
			params[i], fits = "'"+param.Text, false
		}
	}
	if fits {
		return
	}
	head := strings.Join(params, ", ")
	if len(params) > 1 {
		head = "(" + head + ")"
	}
	head = strings.TrimSpace(head + " " + strings.ToLower(def.Name.Text))
	p.warn(p.From(first), "names a type in lower case, after its parameters: write `"+text.Shorten(head, 50)+"`")
}

// checkConstructor looks at the declaration of a constructor.
func (p *parser) checkConstructor(f *conForm) {
	if arrow, ok := f.Of.(*ast.ArrowType); ok && p.tokenBefore(arrow).Is("of") {
		p.warn(arrow.Span, "needs brackets around a function type here: write `of (… -> …)`", brackets(arrow.Span)...)
	}
	if name := f.Name.Where(); f.Args != nil {
		p.warn(name, "declares a constructor's arguments with `of`: write `"+name.Source()+" of …"+strings.Repeat(" * …", min(len(f.Args)-1, 3))+"`")
	}
}

// checkQuantifier looks at the `'a 'b.` or `type a.` that has just been read.
func (p *parser) checkQuantifier(first *token.Token, vars []ast.Name) {
	isMisspelt := func(v ast.Name) bool { return (v.Text[0] == '\'') == first.Is("type") }
	switch {
	case first != p.polytype:
		p.warn(p.From(first), "allows a quantifier only in `let name : 'a. … = …`: write the type without it")
	case first.Text == "forall", len(vars) == 0, slices.ContainsFunc(vars, isMisspelt):
		p.warn(p.From(first), "does not read this quantifier: write `'a 'b.` or `type a b.`")
	}
}

const noModes = "passes every argument by value: write a parameter of type `unit -> 'a` or `'a Lazy.t`"

const noHandlers = "4.13 has no operations or handlers: write an `exception` and a `try`, or pass a function"
