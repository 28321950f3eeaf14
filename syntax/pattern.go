package syntax

import (
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file parses patterns, from the loosest level to the tightest.

// maxRange is the most characters that a pattern such as 'a'..'z' may cover.
const maxRange = 2000

// separators says which of `,` and `|` belong to a pattern, rather than to what is
// around it.
type separators struct{ commas, bars bool }

var everything = separators{commas: true, bars: true}

func (p *parser) pattern() ast.Pattern { return p.patternWith(everything) }

func (p *parser) patternWith(may separators) ast.Pattern {
	first := p.Peek()
	return p.restOfPattern(first, p.consPattern(), may)
}

// restOfPattern parses the commas, bars and aliases that go on from a pattern.
func (p *parser) restOfPattern(first *token.Token, start ast.Pattern, may separators) ast.Pattern {
	pat := p.orPattern(first, start, may)
	aliases := 0
	for ; p.Accept("as"); aliases++ {
		p.Enter(1)
		if !isLower(p.Peek()) && !p.atOperatorName() {
			panic(p.Expected("a name"))
		}
		alias := p.valueName()
		p.checkBinder(alias)
		pat = p.orPattern(first, p.consTail(first, &ast.AsPat{Span: p.From(first), Pattern: pat, Name: alias}), may)
	}
	p.Leave(aliases)
	return pat
}

// orPattern parses the rest of a tuple and of an or-pattern, after their first
// part. It stops at `| exception`, which starts another kind of case.
func (p *parser) orPattern(first *token.Token, start ast.Pattern, may separators) ast.Pattern {
	pat := p.tuplePattern(first, start, may.commas)
	var choices []ast.Pattern
	for may.bars && p.Peek().Is("|") && !p.startsExceptionCase(1) {
		_, next := p.Next(), p.Peek()
		choices = append(choices, p.tuplePattern(next, p.consPattern(), may.commas))
	}
	if choices == nil {
		return pat
	}
	return &ast.OrPat{Span: p.From(first), Choices: append([]ast.Pattern{pat}, choices...)}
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

// appliedPattern parses a constructor with its arguments, lazy p, or a number
// with a sign.
func (p *parser) appliedPattern() ast.Pattern {
	switch first := p.Peek(); {
	case isUpper(first) && !p.atOpenPattern(), isInjection(first) && startsPatternAtom(p.Ahead(1)):
		con, args := p.name(), p.argumentPatterns()
		if len(args) > 1 {
			p.warnCurried(p.From(first), con.Text)
		}
		return &ast.ConPat{Span: p.From(first), Con: con, Args: args}
	case p.atLazyPattern():
		_, forced := p.Next(), p.patternAtom()
		return &ast.LazyPat{Span: p.From(first), Pattern: forced}
	case isSign(first):
		p.Next()
		if !isNumber(p.Peek()) {
			panic(p.Expected("a number"))
		}
		number := signed(first, p.constant())
		return &ast.LitPat{Span: p.From(first), Constant: number}
	case first.Is("(") && p.Ahead(1).Is("::") && p.Ahead(2).Is(")") && startsPatternAtom(p.Ahead(3)):
		con, args := p.valueName(), p.argumentPatterns()
		if pair, ok := args[0].(*ast.TuplePat); ok && len(args) == 1 {
			args = pair.Elems
		} else if len(args) > 1 {
			p.warnCurried(p.From(first), "(::)")
		}
		return &ast.ConPat{Span: p.From(first), Con: con, Args: args}
	}
	return p.patternAtom()
}

// argumentPatterns parses what follows a constructor. In OCaml that is a single
// pattern, so `Some Some x` needs no brackets.
func (p *parser) argumentPatterns() (args []ast.Pattern) {
	if t := p.Peek(); isSign(t) && isNumber(p.Ahead(1)) || !p.dialect.CurriedConstructors && (isUpper(t) || p.atLazyPattern()) {
		p.Enter(1)
		defer p.Leave(1)
		return []ast.Pattern{p.appliedPattern()}
	}
	for startsPatternAtom(p.Peek()) {
		args = append(args, p.patternAtom())
	}
	return args
}

func (p *parser) atLazyPattern() bool {
	return isLower(p.Peek()) && p.Peek().Text == "lazy" && startsPatternAtom(p.Ahead(1))
}

func (p *parser) atOpenPattern() bool { return p.Ahead(1).Is(".") && opensBracket(p.Ahead(2)) }

func (p *parser) patternAtom() ast.Pattern {
	p.meter.Step()
	switch t := p.Peek(); {
	case isLower(t):
		name := p.name()
		p.checkBinder(name)
		return &ast.VarPat{Span: name.Span, Name: name.Text}
	case isUpper(t) && p.atOpenPattern():
		module, _, inside := p.name(), p.Next(), p.patternAtom()
		return &ast.OpenPat{Span: p.From(t), Module: module, Pattern: inside}
	case isUpper(t):
		return &ast.ConPat{Span: p.Span(t), Con: p.name()}
	case t.Kind == token.Char && p.Ahead(1).Is(".."):
		return p.rangePattern()
	case isLiteral(t):
		return &ast.LitPat{Span: p.Span(t), Constant: p.constant()}
	case p.Accept("_"):
		return &ast.AnyPat{Span: p.Span(t)}
	case p.atOperatorName():
		op := p.valueName()
		p.scope.bind(op.Text)
		return &ast.VarPat{Span: op.Span, Name: op.Text}
	case p.Accept("("):
		if p.Accept(")") {
			return &ast.LitPat{Span: p.From(t)}
		}
		return p.closePattern(t, p.pattern())
	case t.Is("["), t.Is("[|"):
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
	p.Next()
	if p.Peek().Kind != token.Char {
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
	var elems []ast.Pattern
	for startsPattern(p.Peek()) {
		p.Enter(1)
		elems = append(elems, p.patternWith(separators{commas: separator == ";", bars: true}))
		if !p.Accept(separator) {
			break
		}
	}
	p.Leave(len(elems))
	p.Close(open, closers[open.Text])
	if open.Is("[|") {
		return &ast.ArrayPat{Span: p.From(open), Elems: elems}
	}
	return &ast.ListPat{Span: p.From(open), Elems: elems}
}

func (p *parser) recordPattern() ast.Pattern {
	open := p.Next()
	record := &ast.RecordPat{}
	for more := true; more; more = (p.Accept(";") || p.Accept(",")) && isLower(p.Peek()) {
		record.Fields = append(record.Fields, p.fieldPattern())
		if next := p.Peek(); next.Is("_") {
			p.warn(p.Span(next), "needs a separator before this `_`: write `; _`", diag.Before(p.Span(next), "; "))
		}
		p.checkSeparator(p.Ahead(-1), p.Peek())
	}
	if p.Accept("_") {
		p.Accept(";")
	}
	p.Close(open, "}")
	record.Span = p.From(open)
	return record
}

// fieldPattern parses x, x = p or x : T = p.
func (p *parser) fieldPattern() ast.FieldPat {
	first, name := p.Peek(), p.fieldName()
	var written ast.Type
	if p.Accept(":") {
		written = p.typ()
	}
	var pat ast.Pattern = &ast.VarPat{Span: name.Span, Name: unqualified(name.Text)}
	if p.Accept("=") {
		pat = p.patternWith(separators{commas: !p.dialect.CommaSeparates, bars: true})
	}
	if written != nil {
		pat = &ast.AnnotPat{Span: p.From(first), Pattern: pat, Type: written}
	}
	return ast.FieldPat{Name: name, Pattern: pat}
}
