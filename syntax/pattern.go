package syntax

import (
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/text/token"
	"poly/internal/tree/ast"
)

// maxRange is the most characters that a pattern such as 'a'..'z' may cover.
const maxRange = 2000

func startsPatternAtom(t *token.Token) bool {
	return isName(t) || isLiteral(t) || t.Is("_") || t.Is("(") || t.Is("[") || t.Is("{")
}

func startsPattern(t *token.Token) bool { return startsPatternAtom(t) || isMinus(t) }

func (p *parser) pattern() ast.Pattern { return p.patternWith(true) }

// patternWith parses a whole pattern, taking commas only if it may.
func (p *parser) patternWith(commas bool) ast.Pattern {
	first := p.Peek()
	pat := p.orPattern(first, p.consPattern(), commas)
	aliases := 0
	for ; p.Accept("as"); aliases++ {
		p.Enter(1)
		if p.Peek().Kind != token.Lower {
			panic(p.Expected("a name"))
		}
		alias := p.name()
		pat = p.orPattern(first, p.consTail(first, &ast.AsPat{Span: p.From(first), Pattern: pat, Name: alias}), commas)
	}
	p.Leave(aliases)
	return pat
}

// orPattern parses the tuple and the choices that go on from a pattern.
func (p *parser) orPattern(first *token.Token, start ast.Pattern, commas bool) ast.Pattern {
	choices := []ast.Pattern{p.tuplePattern(first, start, commas)}
	for p.Accept("|") {
		next := p.Peek()
		choices = append(choices, p.tuplePattern(next, p.consPattern(), commas))
	}
	if len(choices) == 1 {
		return choices[0]
	}
	return &ast.OrPat{Span: p.From(first), Choices: choices}
}

func (p *parser) tuplePattern(first *token.Token, start ast.Pattern, commas bool) ast.Pattern {
	if !commas || !p.Peek().Is(",") {
		return start
	}
	elems := []ast.Pattern{start}
	for p.Accept(",") {
		p.Enter(1)
		elems = append(elems, p.consPattern())
	}
	p.Leave(len(elems) - 1)
	return &ast.TuplePat{Span: p.From(first), Elems: elems}
}

func (p *parser) consPattern() ast.Pattern {
	p.Enter(1)
	first := p.Peek()
	pat := p.consTail(first, p.appliedPattern())
	p.Leave(1)
	return pat
}

func (p *parser) consTail(first *token.Token, head ast.Pattern) ast.Pattern {
	if !p.Peek().Is("::") {
		return head
	}
	con, rest := p.name(), p.consPattern()
	return &ast.ConPat{Span: p.From(first), Con: con, Args: []ast.Pattern{head, rest}}
}

// appliedPattern parses a constructor with its arguments, or a negative number.
func (p *parser) appliedPattern() ast.Pattern {
	switch first := p.Peek(); {
	case first.Kind == token.Upper, isInjection(first) && startsPatternAtom(p.Ahead(1)):
		con := &ast.ConPat{Con: p.name()}
		for startsPatternAtom(p.Peek()) {
			con.Args = append(con.Args, p.patternAtom())
		}
		con.Span = p.From(first)
		return con
	case isMinus(first):
		if p.Next(); p.Peek().Kind != token.Int && p.Peek().Kind != token.Float {
			panic(p.Expected("a number"))
		}
		number := negative(p.constant())
		return &ast.LitPat{Span: p.From(first), Constant: number}
	}
	return p.patternAtom()
}

func (p *parser) patternAtom() ast.Pattern {
	p.meter.Step()
	switch t := p.Peek(); {
	case t.Kind == token.Lower:
		return &ast.VarPat{Span: p.Span(t), Name: p.Next().Text}
	case t.Kind == token.Upper:
		return &ast.ConPat{Span: p.Span(t), Con: p.name()}
	case t.Kind == token.Char && p.Ahead(1).Is(".."):
		return p.rangePattern()
	case isLiteral(t):
		return &ast.LitPat{Span: p.Span(t), Constant: p.constant()}
	case p.Accept("_"):
		return &ast.AnyPat{Span: p.Span(t)}
	case p.atOperatorName():
		op := p.operatorName()
		return &ast.VarPat{Span: op.Span, Name: op.Text}
	case p.Accept("("):
		if p.Accept(")") {
			return &ast.LitPat{Span: p.From(t)}
		}
		return p.closePattern(t, p.pattern())
	case t.Is("["):
		return p.listPattern()
	case t.Is("{"):
		return p.recordPattern()
	}
	panic(p.Expected("a pattern"))
}

// closePattern parses the `)` or `: T)` after a pattern.
func (p *parser) closePattern(open *token.Token, pat ast.Pattern) ast.Pattern {
	if !p.Accept(":") {
		p.Close(open, ")")
		if tuple, ok := pat.(*ast.TuplePat); ok {
			tuple.Span = p.From(open)
		}
		return pat
	}
	t := p.typ()
	p.Close(open, ")")
	return &ast.AnnotPat{Span: p.From(open), Pattern: pat, Type: t}
}

func (p *parser) rangePattern() ast.Pattern {
	first := p.Peek()
	from := p.constant().Char
	if p.Next(); p.Peek().Kind != token.Char {
		panic(p.Expected("a character"))
	}
	to := p.constant().Char
	from, to = min(from, to), max(from, to)
	or := &ast.OrPat{Span: p.From(first)}
	if to-from >= maxRange {
		panic(diag.Errorf(or.Span, "this range is too wide: the limit is %d characters", maxRange).
			Hint("compare in a guard: `c when c >= … && c <= …`"))
	}
	for c := from; c <= to; c++ {
		or.Choices = append(or.Choices, &ast.LitPat{Span: or.Span, Constant: ast.Constant{Kind: ast.CharLit, Char: c}})
	}
	return or
}

func (p *parser) listPattern() ast.Pattern {
	open := p.Next()
	separator := p.listSeparator(open)
	list := &ast.ListPat{}
	for startsPattern(p.Peek()) {
		p.Enter(1)
		list.Elems = append(list.Elems, p.patternWith(separator == ";"))
		if !p.Accept(separator) {
			break
		}
	}
	p.Leave(len(list.Elems))
	p.Close(open, "]")
	list.Span = p.From(open)
	return list
}

func (p *parser) recordPattern() ast.Pattern {
	open := p.Next()
	record := &ast.RecordPat{}
	for p.Peek().Kind == token.Lower {
		field := ast.FieldPat{Name: p.name()}
		if p.Accept("=") {
			field.Pattern = p.patternWith(false)
		} else {
			field.Pattern = &ast.VarPat{Span: field.Name.Span, Name: field.Name.Text}
		}
		record.Fields = append(record.Fields, field)
		if !p.Accept(";") && !p.Accept(",") {
			break
		}
	}
	if len(record.Fields) == 0 {
		panic(p.Expected("a field name"))
	}
	if p.Accept("_") {
		p.Accept(";")
	}
	p.Close(open, "}")
	record.Span = p.From(open)
	return record
}

type param struct {
	source.Span
	pattern ast.Pattern
	mode    ast.Mode
}

type paramList struct {
	source.Span
	params []param
}

var modes = map[string]ast.Mode{"name": ast.ByName, "lazy": ast.ByNeed}

func (p *parser) parameters() paramList {
	var list paramList
	for first := p.Peek(); startsPatternAtom(first); first = p.Peek() {
		p.Enter(1)
		var next param
		if first.Is("(") && modes[p.Ahead(1).Text] != ast.ByValue && (p.Ahead(2).Kind == token.Lower || p.Ahead(2).Is("_")) {
			p.Next()
			next.mode = modes[p.Next().Text]
			next.pattern = p.closePattern(first, p.patternAtom())
		} else {
			next.pattern = p.patternAtom()
		}
		next.Span = p.From(first)
		list.params = append(list.params, next)
	}
	p.Leave(len(list.params))
	return list
}

// A bindingHead is what stands left of the = in a let: a pattern, or a name
// and parameters. `K x y` may be either, and then constructor is the pattern.
type bindingHead struct {
	source.Span
	pattern     ast.Pattern
	params      []param
	constructor ast.Pattern
}

func (p *parser) bindingHead() bindingHead {
	first, after := p.Peek(), p.Ahead(1)
	var head bindingHead
	switch {
	case p.atOperatorName():
		head.pattern = p.patternAtom()
	case isName(first) && (startsPatternAtom(after) || after.Is("=") || after.Is(":")):
		head.pattern = &ast.VarPat{Span: p.Span(first), Name: p.Next().Text}
	default:
		return bindingHead{pattern: p.pattern()}
	}
	head.params = p.parameters().params
	if first.Kind == token.Upper {
		con := &ast.ConPat{Span: p.From(first), Con: ast.Name{Span: p.Span(first), Text: first.Text}}
		for _, arg := range head.params {
			con.Args = append(con.Args, arg.pattern)
		}
		if head.constructor = con; !p.Peek().Is("=") && !p.Peek().Is(":") {
			return bindingHead{pattern: p.orPattern(first, p.consTail(first, con), true)}
		}
	}
	return head
}
