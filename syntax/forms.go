package syntax

import (
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file parses the expressions that start with a keyword. Those that start
// with `let` are in bindings.go.

// controlForms lists the productions of loops and handlers.
type controlForms struct {
	For    *forForm    `parser:"  @@"`
	While  *whileForm  `parser:"| @@"`
	Handle *handleForm `parser:"| @@"`
}

type forForm struct {
	Index loopIndex `parser:"'for' @@"`
	From  inner     `parser:"'=' @@"`
	Way   string    `parser:"@('to' | 'downto')"`
	To    inner     `parser:"@@"`
	Body  inner     `parser:"'do' @@ 'done'"`
}

type whileForm struct {
	Cond inner `parser:"'while' @@"`
	Body inner `parser:"'do' @@ 'done'"`
}

type handleForm struct {
	Body    inner        `parser:"'handle' @@ 'with' '{' ('| clause' | '|')?"`
	Clauses []clauseForm `parser:"@@ (('| clause' | '|') @@)* '}'"`
}

type clauseForm struct {
	Op     name    `parser:"@@"`
	Arg    atomPat `parser:"@@"`
	Resume atomPat `parser:"@@?"`
	Body   inner   `parser:"'->' @@"`
}

// keywordForm parses the expression that the next token, a keyword, starts.
func (p *parser) keywordForm() ast.Expr {
	switch first := p.Peek(); first.Text {
	case "if":
		return p.conditional()
	case "fun", `\`:
		return p.lambda()
	case "match", "try":
		_, subject := p.Next(), p.inner()
		p.Expect("with")
		cases := p.cases(first)
		if first.Text == "try" {
			return &ast.Try{Span: p.From(first), Body: subject, Cases: cases}
		}
		return &ast.Match{Span: p.From(first), Subject: subject, Cases: cases}
	case "function":
		cases := p.cases(p.Next())
		return &ast.Function{Span: p.From(first), Cases: cases}
	case "for":
		f := form[forForm](p, p.control)
		return &ast.For{Span: p.From(first), Index: f.Index, From: f.From, To: f.To, Body: f.Body, Down: f.Way == "downto"}
	case "while":
		f := form[whileForm](p, p.control)
		return &ast.While{Span: p.From(first), Cond: f.Cond, Body: f.Body}
	case "handle":
		p.warn(p.Span(first), noHandlers)
		return p.handler()
	}
	return p.let()
}

func (p *parser) conditional() ast.Expr {
	first, e := p.Next(), &ast.If{}
	e.Cond = p.inner()
	p.Expect("then")
	e.Then = p.assignment()
	if p.Accept("else") {
		e.Else = p.assignment()
	}
	e.Span = p.From(first)
	return e
}

// lambda parses \x -> e, \x. e or fun x -> e. In brackets the first two stop at
// a comma, as in Haskell, and the last goes on, as in OCaml.
func (p *parser) lambda() ast.Expr {
	first, outer, mark := p.Next(), p.stops, p.scope.mark()
	p.stops.comma = outer.comma || outer.bracketed && first.Is(`\`)
	if !startsParameter(p.Peek()) {
		panic(p.Expected("a parameter"))
	}
	params := p.parameters(make([]param, 0, 2))
	var written ast.Type
	if p.Accept(":") {
		written = p.sumType()
	}
	p.checkLambda(first, p.Peek(), written)
	dotted := first.Is(`\`) && p.Accept(".")
	if !dotted {
		p.Expect("->")
	} else if last := &params[len(params)-1]; written != nil && last.pattern != nil { // λx:Int. e
		last.pattern, written = &ast.AnnotPat{Span: last.To(written.Where()), Pattern: last.pattern, Type: written}, nil
	}
	body := p.tail()
	p.stops = outer
	p.scope.release(mark)
	e := curry(params, annotated(body.Where(), body, written, nil))
	switch e := e.(type) {
	case *ast.Lambda:
		e.Span, e.Implicit = p.From(first), false
	case *ast.LocalTypes:
		e.Span = p.From(first)
	}
	return e
}

// cases parses the cases of a match, a try or a function.
func (p *parser) cases(keyword *token.Token) (all []*ast.Case) {
	p.Accept("|")
	for more := true; more; more = p.Accept("|") {
		mark := p.scope.mark()
		value, raised := p.casePatterns(keyword, nil, nil)
		var guard ast.Expr
		if p.Accept("when") {
			guard = p.inner()
		}
		p.Expect("->")
		if guard != nil && p.Peek().Is(".") {
			p.warn(p.Span(p.Peek()), "allows no guard on a case that ends in `.`: write `assert false`", diag.Replace(p.Span(p.Peek()), "assert false"))
		}
		body := p.caseBody()
		p.scope.release(mark)
		if value != nil {
			all = append(all, &ast.Case{Pattern: value, Guard: guard, Body: body})
		}
		if raised != nil {
			all = append(all, &ast.Case{Pattern: raised, Guard: guard, Body: body, Exception: true})
		}
	}
	return all
}

// caseBody reads `.`, which says that no value can come here, as `assert false`.
func (p *parser) caseBody() ast.Expr {
	at := p.Span(p.Peek())
	if !p.Accept(".") {
		return p.tail()
	}
	return &ast.Assert{Span: at, Cond: &ast.Lit{Span: at, Constant: ast.Constant{Kind: ast.BoolLit}}}
}

// casePatterns parses `p | exception q`, any part of which may be in brackets. It
// adds the choices to the patterns for a value and for an exception, which may be nil.
func (p *parser) casePatterns(keyword *token.Token, value, raised ast.Pattern) (ast.Pattern, ast.Pattern) {
	for more := true; more; more = p.Accept("|") {
		if t := p.Peek(); t.Is("(") && p.startsExceptionCase(0) {
			p.Enter(1)
			p.Next()
			value, raised = p.casePatterns(keyword, value, raised)
			p.Close(t, ")")
			p.Leave(1)
		} else if !p.Accept("exception") {
			value = addChoice(value, p.pattern())
		} else if keyword.Is("match") {
			raised = addChoice(raised, p.patternWith(separators{commas: true}))
		} else {
			panic(diag.Errorf(p.Span(t), "only a `match` can have an `exception` case, not a `%s`", keyword.Text))
		}
	}
	return value, raised
}

// startsExceptionCase reports whether the token n ahead is `exception`, or opens
// brackets that hold that word.
func (p *parser) startsExceptionCase(n int) bool {
	return p.Ahead(n).Is("exception") || p.Ahead(n).Is("(") && p.parenthesisAt(n).holdsException
}

// addChoice returns the or-pattern a | b, or just b if a is nil.
func addChoice(a, b ast.Pattern) ast.Pattern {
	switch a := a.(type) {
	case nil:
		return b
	case *ast.OrPat:
		a.Span, a.Choices = a.To(b.Where()), append(a.Choices, b)
		return a
	}
	return &ast.OrPat{Span: a.Where().To(b.Where()), Choices: []ast.Pattern{a, b}}
}

func (p *parser) handler() ast.Expr {
	defer p.scope.release(p.scope.mark())
	first := p.Peek()
	f := form[handleForm](p, p.control)
	h := &ast.Handle{Span: p.From(first), Body: f.Body}
	for _, c := range f.Clauses {
		op := c.Op.(ast.Name)
		switch isReturn := op.Text == "return"; {
		case isReturn && h.Return != nil:
			panic(diag.Errorf(op.Span, "this handler has two `return` clauses"))
		case isReturn && c.Resume != nil:
			panic(diag.Errorf(c.Resume.Where(), "a `return` clause takes only the result: `return x -> …`"))
		case isReturn:
			h.Return = &ast.Case{Pattern: c.Arg, Body: c.Body}
		case c.Resume == nil:
			panic(diag.Errorf(op.To(c.Arg.Where()), noContinuation, op.Text).
				Hint("`k v` goes on from the call of `%s`, with `v` as its result", op.Text).
				Offer("Add `k`", diag.After(c.Arg.Where(), " k")))
		default:
			h.Clauses = append(h.Clauses, &ast.Clause{Op: op, Arg: c.Arg, Resume: c.Resume, Body: c.Body})
		}
	}
	return h
}
