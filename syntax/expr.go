package syntax

import (
	"math/big"
	"strings"

	"poly/internal/text/source"
	"poly/internal/text/token"
	"poly/internal/tree/ast"
)

// This file parses operators, application and brackets, from the loosest
// level to the tightest. Chains are loops, so only nesting uses the stack.

// The precedence of operators, which is OCaml's.
const (
	noLevel = iota
	orLevel
	andLevel
	compareLevel
	appendLevel
	consLevel
	addLevel
	multiplyLevel
	powerLevel
)

// precedence goes by the first character, so users can define operators.
func precedence(t *token.Token) (level int, rightwards bool) {
	if t.Kind != token.Operator {
		return noLevel, false
	}
	switch op := t.Text; {
	case op == "||":
		return orLevel, true
	case op == "&&":
		return andLevel, true
	case op == "::":
		return consLevel, true
	case op == "lsl", op == "lsr", op == "asr", strings.HasPrefix(op, "**"):
		return powerLevel, true
	case op == ":=", isPrefix(t):
		return noLevel, false
	}
	switch t.Text[0] {
	case '@', '^':
		return appendLevel, true
	case '+', '-':
		return addLevel, false
	case '*', '/', '%', 'm', 'l':
		return multiplyLevel, false
	}
	return compareLevel, false
}

func isPrefix(t *token.Token) bool {
	return t.Kind == token.Operator && t.Text != "!=" && (t.Text[0] == '!' || t.Text[0] == '~')
}

func isMinus(t *token.Token) bool { return t.Is("-") || t.Is("-.") }

func startsAtom(t *token.Token) bool {
	return isName(t) || isLiteral(t) || opensBracket(t) || isPrefix(t) || t.Is("_")
}

func startsKeywordForm(t *token.Token) bool {
	if t.Kind != token.Keyword {
		return t.Is(`\`)
	}
	switch t.Text {
	case "let", declarationLet, "if", "fun", "match", "try", "function", "handle":
		return true
	}
	return false
}

func startsExpr(t *token.Token) bool {
	return startsAtom(t) || startsKeywordForm(t) || isMinus(t) || t.Is("assert")
}

func (p *parser) within(s stops, parse func() ast.Expr) ast.Expr {
	outer := p.stops
	p.stops = s
	e := parse()
	p.stops = outer
	return e
}

// sequence parses a; b; c, which may end with a spare semicolon.
func (p *parser) sequence() ast.Expr {
	first := p.Peek()
	e := p.assignment()
	var earlier []operand
	for !p.stops.semicolon && p.Accept(";") && startsExpr(p.Peek()) {
		earlier = append(earlier, operand{first: first, expr: e})
		first = p.Peek()
		e = p.assignment()
	}
	for i := len(earlier) - 1; i >= 0; i-- {
		e = &ast.Seq{Span: p.From(earlier[i].first), First: earlier[i].expr, Then: e}
	}
	return e
}

func (p *parser) assignment() ast.Expr {
	p.Enter(1)
	first := p.Peek()
	e := p.tuple()
	if p.Peek().Is(":=") {
		op, right := p.operator(), p.assignment()
		e = &ast.Binary{Span: p.From(first), Op: op, Left: e, Right: right}
	}
	p.Leave(1)
	return e
}

func (p *parser) tuple() ast.Expr {
	first := p.Peek()
	e := p.binary(orLevel)
	if p.stops.comma || !p.Peek().Is(",") {
		return e
	}
	elems := []ast.Expr{e}
	for p.Accept(",") {
		elems = append(elems, p.binary(orLevel))
	}
	return tupleOf(p.From(first), elems)
}

func tupleOf(at source.Span, elems []ast.Expr) ast.Expr {
	if len(elems) == 1 {
		return elems[0]
	}
	return &ast.Tuple{Span: at, Elems: elems}
}

// An operand waits for the rest of a chain that groups to the right.
type operand struct {
	first *token.Token
	expr  ast.Expr
	op    *ast.Var
}

// binary parses operators of at least the given precedence.
func (p *parser) binary(least int) ast.Expr {
	first := p.Peek()
	left := p.unary()
	for {
		level, rightwards := precedence(p.Peek())
		switch {
		case level < least:
			return left
		case rightwards:
			left = p.rightChain(operand{first: first, expr: left}, level)
		default:
			op, right := p.operator(), p.binary(level+1)
			left = &ast.Binary{Span: p.From(first), Op: op, Left: left, Right: right}
		}
	}
}

func (p *parser) rightChain(last operand, level int) ast.Expr {
	var earlier []operand
	for next := level; next == level; next, _ = precedence(p.Peek()) {
		last.op = p.operator()
		earlier = append(earlier, last)
		last = operand{first: p.Peek()}
		last.expr = p.binary(level + 1)
	}
	e := last.expr
	for i := len(earlier) - 1; i >= 0; i-- {
		e = &ast.Binary{Span: p.From(earlier[i].first), Op: earlier[i].op, Left: earlier[i].expr, Right: e}
	}
	return e
}

func (p *parser) operator() *ast.Var {
	t := p.Next()
	return &ast.Var{Span: p.Span(t), Name: t.Text}
}

func (p *parser) unary() ast.Expr {
	first := p.Peek()
	if !isMinus(first) {
		return p.application()
	}
	p.Enter(1)
	p.Next()
	e := p.unary()
	p.Leave(1)
	if lit, ok := e.(*ast.Lit); ok && (lit.Kind == ast.FloatLit || lit.Kind == ast.IntLit && first.Is("-")) {
		return &ast.Lit{Span: p.From(first), Constant: negative(lit.Constant)}
	}
	return &ast.App{Span: p.From(first), Fun: &ast.Var{Span: p.Span(first), Name: "~" + first.Text}, Arg: e}
}

func negative(c ast.Constant) ast.Constant {
	if c.Kind == ast.IntLit {
		return ast.Constant{Kind: ast.IntLit, Int: new(big.Int).Neg(c.Int)}
	}
	return ast.Constant{Kind: ast.FloatLit, Float: -c.Float}
}

// application parses f a b, whose last argument may be a keyword form.
func (p *parser) application() ast.Expr {
	first := p.Peek()
	if startsKeywordForm(first) {
		return p.keywordForm()
	}
	if p.Accept("assert") {
		cond := p.postfix()
		return &ast.Assert{Span: p.From(first), Cond: cond}
	}
	e := p.postfix()
	for startsAtom(p.Peek()) {
		arg := p.postfix()
		e = &ast.App{Span: p.From(first), Fun: e, Arg: arg}
	}
	if startsKeywordForm(p.Peek()) && !p.Peek().Is(declarationLet) {
		arg := p.keywordForm()
		e = &ast.App{Span: p.From(first), Fun: e, Arg: arg}
	}
	return e
}

// postfix parses e.field and e.[index].
func (p *parser) postfix() ast.Expr {
	first := p.Peek()
	e := p.atom()
	for dot := p.Peek(); p.Accept("."); dot = p.Peek() {
		switch open := p.Peek(); {
		case p.Accept("["):
			index := p.within(stops{}, p.sequence)
			p.Close(open, "]")
			e = &ast.Binary{Span: p.From(first), Op: &ast.Var{Span: p.From(dot), Name: "String.get"}, Left: e, Right: index}
		case open.Kind == token.Lower:
			field := p.name()
			e = &ast.Field{Span: p.From(first), Record: e, Name: field}
		default:
			panic(p.Expected("a field name"))
		}
	}
	return e
}

func (p *parser) atom() ast.Expr {
	p.meter.Step()
	switch t := p.Peek(); {
	case isName(t):
		return p.operator()
	case isLiteral(t):
		return &ast.Lit{Span: p.Span(t), Constant: p.constant()}
	case t.Is("("):
		return p.parenthesised(")")
	case t.Is("begin"):
		return p.parenthesised("end")
	case t.Is("["):
		return p.list()
	case t.Is("{"):
		p.Enter(1)
		defer p.Leave(1)
		return p.record()
	case p.Accept("_"):
		return &ast.Hole{Span: p.Span(t)}
	case isPrefix(t):
		p.Enter(1)
		op, arg := p.operator(), p.atom()
		p.Leave(1)
		return &ast.App{Span: p.From(t), Fun: op, Arg: arg}
	}
	panic(p.Expected("an expression"))
}

func (p *parser) constant() ast.Constant {
	switch t := p.Next(); t.Kind {
	case token.Int:
		return ast.Constant{Kind: ast.IntLit, Int: p.Int(t)}
	case token.Float:
		return ast.Constant{Kind: ast.FloatLit, Float: p.Float(t)}
	case token.Char:
		return ast.Constant{Kind: ast.CharLit, Char: []rune(p.Unquote(t))[0]}
	case token.String:
		return ast.Constant{Kind: ast.StringLit, String: p.Unquote(t)}
	default:
		return ast.Constant{Kind: ast.BoolLit, Bool: t.Text == "true" || t.Text == "True"}
	}
}

func (p *parser) atOperatorName() bool {
	return p.Peek().Is("(") && p.Ahead(1).Kind == token.Operator && p.Ahead(2).Is(")")
}

// operatorName parses (+).
func (p *parser) operatorName() ast.Name {
	open, op, _ := p.Next(), p.Next(), p.Next()
	return ast.Name{Span: p.From(open), Text: op.Text}
}

// parenthesised parses (), (+), (e) and (e : T), or begin … end.
func (p *parser) parenthesised(closer string) ast.Expr {
	if p.atOperatorName() {
		op := p.operatorName()
		return &ast.Var{Span: op.Span, Name: op.Text}
	}
	open := p.Next()
	if p.Accept(closer) {
		return &ast.Lit{Span: p.From(open)}
	}
	e := p.within(stops{bracketed: true}, p.sequence)
	if p.Accept(":") {
		t := p.typ()
		p.Close(open, closer)
		return &ast.Annot{Span: p.From(open), Expr: e, Type: t}
	}
	p.Close(open, closer)
	if tuple, ok := e.(*ast.Tuple); ok {
		tuple.Span = p.From(open)
	}
	return e
}

// list parses [a, b] or [a; b]. In the second, commas make tuples.
func (p *parser) list() ast.Expr {
	open := p.Next()
	separator := p.listSeparator(open)
	list := &ast.List{}
	for startsExpr(p.Peek()) {
		list.Elems = append(list.Elems, p.within(stops{semicolon: true, comma: separator == ","}, p.assignment))
		if !p.Accept(separator) {
			break
		}
	}
	p.Close(open, "]")
	list.Span = p.From(open)
	return list
}

func (p *parser) listSeparator(open *token.Token) string {
	if p.semiLists[open.Start] {
		return ";"
	}
	return ","
}
