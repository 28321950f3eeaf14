package syntax

import (
	"math/big"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file parses operators and application, from the loosest level to the
// tightest. Chains are loops, so only nesting uses the stack.

// precedence returns the level of a token that is an infix operator, and whether it
// groups to the right.
func precedence(t *token.Token) (level int, rightwards bool) {
	if t.Kind != token.Operator {
		return token.NoLevel, false
	}
	return token.Precedence(t.Text)
}

// within parses an expression that ends at the separators of s.
func (p *parser) within(s stops, parse func() ast.Expr) ast.Expr {
	outer := p.stops
	p.stops = s
	e := parse()
	p.stops = outer
	return e
}

// inner parses an expression that only a keyword or a bracket can end, such as the
// condition of an `if`. So it takes every `;` and `,` before that.
func (p *parser) inner() ast.Expr { return p.within(stops{}, p.sequence) }

// tail parses the body of a let, a lambda or a case, which extends as far to the
// right as it can. In OCaml it even goes past the `;` of a list or a record.
func (p *parser) tail() ast.Expr {
	if p.dialect.GreedyBodies {
		return p.within(stops{comma: p.stops.comma}, p.sequence)
	}
	return p.sequence()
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
	p.statement = p.Index()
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
	e := p.binary(token.OrLevel)
	if p.stops.comma || !p.Peek().Is(",") {
		return e
	}
	elems := []ast.Expr{e}
	for p.Accept(",") {
		elems = append(elems, p.binary(token.OrLevel))
	}
	return tupleOf(p.From(first), elems)
}

func tupleOf(at source.Span, elems []ast.Expr) ast.Expr {
	if len(elems) == 1 {
		return elems[0]
	}
	return &ast.Tuple{Span: at, Elems: elems}
}

// An operand is a part of a chain that groups to the right, such as a :: b :: c,
// with the operator after it. The tree is built once the whole chain is read.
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
		level, rightwards := precedence(p.join())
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
	for next := level; next == level; next, _ = precedence(p.join()) {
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

func (p *parser) unary() ast.Expr {
	first := p.Peek()
	if !isSign(first) {
		return p.application()
	}
	p.Enter(1)
	p.Next()
	e := p.unary()
	p.Leave(1)
	if lit, ok := e.(*ast.Lit); ok && (lit.Kind == ast.FloatLit || lit.Kind == ast.IntLit && len(first.Text) == 1) {
		return &ast.Lit{Span: p.From(first), Constant: signed(first, lit.Constant)}
	}
	return &ast.App{Span: p.From(first), Fun: &ast.Var{Span: p.Span(first), Name: "~" + first.Text}, Arg: e}
}

func signed(sign *token.Token, c ast.Constant) ast.Constant {
	switch {
	case !isMinus(sign):
		return c
	case c.Kind == ast.IntLit:
		return ast.Constant{Kind: ast.IntLit, Int: new(big.Int).Neg(c.Int)}
	}
	return ast.Constant{Kind: ast.FloatLit, Float: -c.Float}
}

// application parses f a b, whose last argument may be a keyword form.
func (p *parser) application() ast.Expr {
	first, start := p.Peek(), p.Index()
	if startsKeywordForm(first) {
		return p.keywordForm()
	}
	if p.Accept("assert") {
		cond := p.postfix()
		return &ast.Assert{Span: p.From(first), Cond: cond}
	}
	isStatement := p.statement == start
	p.callee = first
	e := p.postfix()
	if arrow := p.join(); arrow.Is("<-") || arrow.Is("<") && p.Ahead(1).Is("-") && touches(arrow, p.Ahead(1)) {
		return p.assign(e, start, isStatement)
	}
	function, arguments := e, 0
	for t := p.Peek(); startsAtom(t) || isLabel(t) || p.dialect.PrefixQueries && isQuery(t); t = p.join() {
		app := &ast.App{Fun: e}
		app.Label, app.Arg = p.argument()
		app.Span, e = p.From(first), app
		arguments++
	}
	if t := p.Peek(); startsKeywordForm(t) && !t.Declares && !isLoop(t) {
		arg := p.keywordForm()
		e = &ast.App{Span: p.From(first), Fun: e, Arg: arg}
		arguments++
		p.checkBareArgument(t)
	}
	p.checkCall(first, function, arguments)
	if !p.dialect.CurriedConstructors && first.Is("(") {
		return consOfPair(e)
	}
	return e
}

// consOfPair reads OCaml's (::) (a, b) as a :: b.
func consOfPair(e ast.Expr) ast.Expr {
	if app, ok := e.(*ast.App); ok {
		op, isVar := app.Fun.(*ast.Var)
		if pair, ok := app.Arg.(*ast.Tuple); ok && isVar && op.Name == "::" && len(pair.Elems) == 2 {
			return &ast.Binary{Span: app.Span, Op: op, Left: pair.Elems[0], Right: pair.Elems[1]}
		}
	}
	return e
}

// argument parses a, ~l:a, ~l or ~(l : T), or the same with ?.
func (p *parser) argument() (label ast.Name, arg ast.Expr) {
	if !isLabel(p.Peek()) {
		return label, p.postfix()
	}
	label, pun := p.label()
	if !pun {
		return label, p.postfix()
	}
	if open := p.Peek(); open.Is("(") {
		p.warn(p.Span(open), "4.13 takes only a name after this label's sign: write `~name:(…)`")
	}
	return label, p.atom()
}

// label consumes `~l:` or `?l:`. In a pun, such as ~l or ~(l : T), the name is
// both the label and a variable, so label consumes only the ~. The text of an
// optional label keeps its question mark.
func (p *parser) label() (label ast.Name, pun bool) {
	mark := p.Next()
	name := p.Peek()
	if name.Is("(") {
		name = p.Ahead(1)
	}
	if !isLower(name) || isQualified(name) {
		panic(p.Expected("the name of a label"))
	}
	label = ast.Name{Span: p.Span(name), Text: strings.TrimPrefix(mark.Text+name.Text, "~")}
	if pun = name != p.Peek() || !p.Ahead(1).Is(":") || !touches(name, p.Ahead(1)); !pun {
		p.Seek(p.Index() + 2)
	}
	return label, pun
}

// assign parses the `<- e` after a target, whose first token has the index start.
//
// With no blank after the arrow, `p.x<-1` could also be `p.x < -1`. Inside a
// larger expression it is that comparison. As a statement it keeps both readings,
// and inference chooses by whether the field is mutable.
func (p *parser) assign(target ast.Expr, start int, isStatement bool) ast.Expr {
	first, arrow := &p.Tokens[start], p.Peek()
	_, isField := target.(*ast.Field)
	isAssignable := !closesBracket(p.Ahead(-1)) && isField || p.isIndexing(target)
	ambiguous := arrow.Is("<") && isField
	switch {
	case arrow.Is("<") && (!isAssignable || ambiguous && (!isStatement || p.comparing)):
		return target
	case !isAssignable:
		panic(p.notAssignable(target))
	case p.Next().Is("<"):
		p.Next()
	}
	value := p.assignment()
	if index, ok := target.(*ast.App); ok {
		op := index.Fun.(*ast.App).Fun.(*ast.Var)
		op.Name += "<-"
		return &ast.App{Span: p.From(first), Fun: index, Arg: value}
	}
	assign := &ast.Assign{Span: p.From(first), Target: target, Value: value}
	if ambiguous {
		p.Seek(start)
		p.comparing = true
		assign.Comparison = p.assignment()
		p.comparing = false
	}
	return assign
}

// notAssignable returns the error for a `<-` whose target cannot be assigned to.
func (p *parser) notAssignable(target ast.Expr) *diag.Diagnostic {
	arrow := p.Span(p.Peek())
	d := diag.Errorf(arrow, "`<-` assigns only to a mutable field or to an element of an array")
	if _, ok := target.(*ast.Var); ok {
		d.Hint("a reference takes `:=`: write `%s := …`", target.Where().Source()).Offer("Write `:=`", diag.Replace(arrow, ":="))
	}
	return d
}

// isIndexing reports whether e, which has just been parsed, is a.(i), s.[i] or
// a.%(i), with no brackets around it.
func (p *parser) isIndexing(e ast.Expr) bool {
	if e.Where().End != p.Ahead(-1).End {
		return false // it is in brackets
	}
	switch e := e.(type) {
	case *ast.Binary:
		return e.IsIndexing()
	case *ast.App:
		call, ok := e.Fun.(*ast.App)
		return ok && strings.HasPrefix(call.Fun.Where().Source(), ".")
	}
	return false
}
