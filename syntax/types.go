package syntax

import (
	"poly/internal/text/token"
	"poly/internal/tree/ast"
)

// This file parses types, from the loosest level to the tightest: ->, +, *
// and application.

func startsTypeAtom(t *token.Token) bool {
	return isName(t) || t.Kind == token.TypeVar || t.Is("(") || t.Is("_") || t.Is("[")
}

func startsTypeParam(t *token.Token) bool { return t.Kind == token.Lower || t.Kind == token.TypeVar }

func (p *parser) typ() ast.Type {
	p.Enter(1)
	defer p.Leave(1)
	p.skipQuantifier()
	first := p.Peek()
	mode := ast.ByValue
	if first.Kind == token.Lower && modes[first.Text] != ast.ByValue && p.atDelayedParameter() {
		mode = modes[p.Next().Text]
	}
	param := p.sumType()
	if !p.Accept("->") {
		if mode != ast.ByValue {
			panic(p.Expected("`->`"))
		}
		return param
	}
	effects, result := p.effects(), p.typ()
	return &ast.ArrowType{Span: p.From(first), Param: param, Result: result, Mode: mode, Effects: effects}
}

// atDelayedParameter tells `name Int -> …` from `name list`, where name is a
// user's type.
func (p *parser) atDelayedParameter() bool {
	next := p.Ahead(1)
	return startsTypeAtom(next) && (p.Peek().Text == "lazy" || next.Kind != token.Lower || len(next.Text) <= 2 || next.Text == "int")
}

// skipQuantifier passes over `forall a b.`, so that a printed type can be
// pasted back. The variables of an annotation need no binder.
func (p *parser) skipQuantifier() {
	if p.Peek().Text != "forall" {
		return
	}
	n := 1
	for startsTypeParam(p.Ahead(n)) {
		n++
	}
	if p.Ahead(n).Is(".") {
		for range n + 1 {
			p.Next()
		}
	}
}

// effects parses <State, IO | e>, if it is there.
func (p *parser) effects() (effects ast.Effects) {
	open := p.Peek()
	if !p.Accept("<") {
		return effects
	}
	for isName(p.Peek()) {
		effects.Labels = append(effects.Labels, p.name())
		p.Accept(",")
	}
	if p.Accept("|") && isName(p.Peek()) {
		effects.Tail = p.Next().Text
	}
	p.Close(open, ">")
	return effects
}

func (p *parser) sumType() ast.Type {
	first := p.Peek()
	left := p.productType()
	if !p.Accept("+") {
		return left
	}
	p.Enter(1)
	right := p.sumType()
	p.Leave(1)
	return &ast.SumType{Span: p.From(first), Left: left, Right: right}
}

func (p *parser) productType() ast.Type {
	first := p.Peek()
	elems := []ast.Type{p.appliedType()}
	for p.Accept("*") {
		elems = append(elems, p.appliedType())
	}
	if len(elems) == 1 {
		return elems[0]
	}
	return &ast.TupleType{Span: p.From(first), Elems: elems, Starred: true}
}

func (p *parser) appliedType() ast.Type {
	first := p.Peek()
	parts := []ast.Type{p.typeAtom()}
	for startsTypeAtom(p.Peek()) {
		p.Enter(1)
		parts = append(parts, p.typeAtom())
	}
	p.Leave(len(parts) - 1)
	if len(parts) == 1 {
		return parts[0]
	}
	return &ast.TypeApp{Span: p.From(first), Parts: parts}
}

func (p *parser) typeAtom() ast.Type {
	switch open := p.Peek(); {
	case p.Accept("("):
		if p.Accept(")") {
			return &ast.TypeName{Span: p.From(open), Name: "Unit"}
		}
		elems := []ast.Type{p.typ()}
		for p.Accept(",") {
			elems = append(elems, p.typ())
		}
		p.Close(open, ")")
		if len(elems) > 1 {
			return &ast.TupleType{Span: p.From(open), Elems: elems}
		}
		return elems[0]
	case open.Is("["):
		panic(p.Expected("a type").Hint("the type of lists is written `List a` or `'a list`"))
	case startsTypeAtom(open):
		return &ast.TypeName{Span: p.Span(open), Name: p.Next().Text}
	}
	panic(p.Expected("a type"))
}
