package syntax

import (
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file parses the tightest expressions: names, literals, whatever is in
// brackets, and the fields and indexes after them.

var closers = map[string]string{"(": ")", "[": "]", "[|": "|]", "{": "}", "begin": "end"}

// postfix parses e.field, e.(index) and a ## b.
func (p *parser) postfix() ast.Expr {
	first := p.Peek()
	e := p.selections(first, p.atom())
	for p.Peek().Kind == token.Operator && p.Peek().Text[0] == '#' {
		p.join()
		op, right := p.operator(), p.selections(p.Peek(), p.atom())
		e = p.selections(first, &ast.Binary{Span: p.From(first), Op: op, Left: e, Right: right})
	}
	return e
}

// selections parses the fields and indexes that follow e, as in e.x.(0).
func (p *parser) selections(first *token.Token, e ast.Expr) ast.Expr {
	for dot := p.Peek(); p.Accept("."); dot = p.Peek() {
		switch open := p.Peek(); {
		case isLower(open):
			field := p.name()
			e = &ast.Field{Span: p.From(first), Record: e, Name: field}
		case open.Is("("), open.Is("["):
			name, index := "Array.get", p.index()
			if open.Is("[") {
				name = "String.get"
			}
			e = &ast.Binary{Span: p.From(first), Op: &ast.Var{Span: p.From(dot), Name: name}, Left: e, Right: index}
		case open.Kind == token.Operator && touches(dot, open) && isOneOf(p.Ahead(1), "(", "[", "{"):
			name := "." + p.Next().Text + p.Peek().Text + closers[p.Peek().Text]
			call := &ast.App{Span: p.From(first), Fun: &ast.Var{Span: p.From(dot), Name: name}, Arg: e}
			index := p.index()
			e = &ast.App{Span: p.From(first), Fun: call, Arg: index}
		case open.Is("{"):
			panic(p.refuse(p.Span(dot).To(p.Span(open)), "big arrays"))
		default:
			panic(p.Expected("a field name"))
		}
	}
	return e
}

func (p *parser) index() ast.Expr {
	open, index := p.Next(), p.inner()
	p.Close(open, closers[open.Text])
	return index
}

func (p *parser) atom() ast.Expr {
	p.meter.Step()
	switch t := p.join(); {
	case p.atLocalOpen():
		return p.localOpen()
	case isName(t):
		if t.Text == "lazy" && t != p.callee {
			p.warn(p.Span(t), oneLazyArgument)
		}
		return &ast.Var{Span: p.Span(t), Name: p.Next().Text}
	case isLiteral(t):
		return &ast.Lit{Span: p.Span(t), Constant: p.constant()}
	case p.atOperatorName():
		op := p.valueName()
		return &ast.Var{Span: op.Span, Name: p.canonical(op.Text)}
	case t.Is("("), t.Is("begin"):
		return p.parenthesised()
	case t.Is("["), t.Is("[|"):
		return p.list()
	case t.Is("{"):
		return p.record()
	case p.Accept("_"):
		return &ast.Hole{Span: p.Span(t)}
	case isPrefix(t), isQuery(t):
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
		return ast.Constant{Kind: ast.IntLit, Int: p.checkInt(p.Int(t))}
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

// atLocalOpen reports whether M.( or the like is next. If M is a variable, that is
// indexing, and not a local open.
func (p *parser) atLocalOpen() bool {
	t := p.Peek()
	return isUpper(t) && p.Ahead(1).Is(".") && p.Ahead(2).Kind == token.Symbol && opensBracket(p.Ahead(2)) &&
		!(p.dialect.CapitalVariables && p.scope.has(t.Text))
}

// localOpen parses M.(e), M.[a; b], M.[|a; b|], M.{x = 1} or M.(+).
func (p *parser) localOpen() ast.Expr {
	first, module, _ := p.Peek(), p.name(), p.Next()
	if p.atOperatorName() {
		op := p.valueName()
		return &ast.Var{Span: p.From(first), Name: module.Text + "." + op.Text}
	}
	defer p.scope.release(p.scope.mark())
	open := &ast.Open{Span: module.Span, Module: p.opened(&ast.ModulePath{Name: module})}
	bracket, body := p.Peek(), p.atom()
	if _, ok := body.(*ast.Annot); ok && body.Where().Start == bracket.Start {
		p.warn(body.Where(), "needs brackets of its own around an annotation: write `"+module.Text+".((… : …))`", brackets(body.Where())...)
	}
	return &ast.LetItem{Span: p.From(first), Item: open, Body: body}
}

// parenthesised parses (), (e), (e : T) and (e :> T), or begin … end.
func (p *parser) parenthesised() ast.Expr {
	open, closer := p.Next(), ")"
	if open.Is("begin") {
		closer = "end"
	}
	if p.Accept(closer) {
		return &ast.Lit{Span: p.From(open)}
	}
	e := p.within(stops{bracketed: true}, p.sequence)
	if colon := p.Peek(); open.Is("begin") && isOneOf(colon, ":", ":>") {
		p.warn(p.Span(colon), "needs round brackets around an annotation: write `(… : …)`")
	}
	from, to := p.annotation()
	p.Close(open, closer)
	if tuple, ok := e.(*ast.Tuple); ok && from == nil && to == nil {
		tuple.Span = p.From(open)
	}
	return annotated(p.From(open), e, from, to)
}

// list parses [a, b] or [a; b], or such an array. In a list that has a `;`, commas
// make tuples.
func (p *parser) list() ast.Expr {
	open := p.Next()
	separator := p.listSeparator(open)
	var elems []ast.Expr
	for startsExpr(p.Peek()) {
		elems = append(elems, p.within(stops{semicolon: true, comma: separator == ","}, p.assignment))
		if !p.Accept(separator) {
			break
		}
	}
	p.Close(open, closers[open.Text])
	if open.Is("[|") {
		return &ast.Array{Span: p.From(open), Elems: elems}
	}
	return &ast.List{Span: p.From(open), Elems: elems}
}

func (p *parser) listSeparator(open *token.Token) string {
	if !p.dialect.CommaSeparates || p.layout.semiLists[open.Start] {
		return ";"
	}
	return ","
}

// record parses {x = 1; y} or {base with x = 1}.
func (p *parser) record() ast.Expr {
	p.Enter(1)
	open := p.Next()
	r := &ast.Record{}
	if first := p.Peek(); startsAtom(first) && !isOneOf(p.Ahead(1), "=", ";", ",", "}", ":") {
		r.Base = p.within(stops{}, p.application)
		if base := p.From(first); p.lastCall == first {
			p.warn(base, "needs brackets around this call: write `{(…) with …}`", brackets(base)...)
		}
		if !p.Accept("with") {
			panic(p.Expected("`=` or `with`"))
		}
	}
	for more := true; more; more = p.skipFieldSeparators() && isLower(p.Peek()) {
		name := p.fieldName()
		from, to := p.annotation()
		var value ast.Expr = &ast.Var{Span: name.Span, Name: unqualified(name.Text)}
		if p.Accept("=") {
			value = p.fieldValue()
		}
		r.Fields = append(r.Fields, ast.FieldValue{Name: name, Value: annotated(value.Where(), value, from, to)})
	}
	p.Close(open, "}")
	p.Leave(1)
	r.Span = p.From(open)
	return r
}

func (p *parser) fieldName() ast.Name {
	if !isLower(p.Peek()) {
		panic(p.Expected("a field name"))
	}
	return p.name()
}

func (p *parser) skipFieldSeparators() (found bool) {
	for p.Accept(";") || p.Accept(",") {
		p.checkSeparator(p.Ahead(-2), p.Ahead(-1))
		found = true
	}
	return found
}

func unqualified(name string) string {
	_, short := token.CutPath(name)
	return short
}

// fieldValue parses the value of a field. A comma makes a tuple, as in OCaml,
// unless this is Poly and another field follows it.
func (p *parser) fieldValue() ast.Expr {
	if !p.dialect.CommaSeparates {
		return p.within(stops{semicolon: true}, p.assignment)
	}
	return p.within(stops{semicolon: true, comma: true}, func() ast.Expr {
		first := p.Peek()
		elems := []ast.Expr{p.assignment()}
		for p.Peek().Is(",") && !p.Ahead(2).Is("=") && !p.Ahead(1).Is("}") {
			p.Next()
			elems = append(elems, p.assignment())
		}
		return tupleOf(p.From(first), elems)
	})
}
