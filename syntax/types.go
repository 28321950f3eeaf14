package syntax

import (
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file parses types, from the loosest level to the tightest: ->, +, *
// and application.

func (p *parser) typ() ast.Type {
	p.Enter(1)
	defer p.Leave(1)
	first := p.Peek()
	if p.atQuantifier() {
		vars := p.variables()
		p.checkQuantifier(first, vars.names)
		body := p.typ()
		if first.Is("type") {
			p.checkLocalTypes(vars.names, body)
		}
		return &ast.ForallType{Span: p.From(first), Vars: vars.names, Body: body, Abstract: first.Is("type")}
	}
	arrow := ast.ArrowType{Label: p.typeLabel()}
	if t := p.Peek(); isLower(t) && modes[t.Text] != ast.ByValue && p.atDelayedParameter() {
		p.warn(p.Span(t), noModes)
		arrow.Mode = modes[p.Next().Text]
	}
	arrow.Param = p.sumType()
	if p.Peek().Is("as") && p.Ahead(1).Kind == token.TypeVar {
		panic(p.refuse(p.Span(p.Peek()), "types named with `as`"))
	}
	if !p.Peek().Is("->") && arrow.Mode == ast.ByValue && arrow.Label == "" {
		return arrow.Param
	}
	p.Expect("->")
	arrow.Effects = p.effects()
	arrow.Result = p.typ()
	arrow.Span = p.From(first)
	return new(arrow)
}

// typeLabel consumes the l: or ?l: of a parameter, if it is there.
func (p *parser) typeLabel() (label string) {
	if p.Peek().Is("?") && isLower(p.Ahead(1)) && p.Ahead(2).Is(":") {
		label = p.Next().Text
	}
	if isLower(p.Peek()) && p.Ahead(1).Is(":") && (label != "" || p.arrowFollows()) {
		label += p.Next().Text
		p.Next()
	}
	return label
}

// arrowFollows reports whether an arrow comes before the type must end.
func (p *parser) arrowFollows() bool {
	for n := 2; ; {
		switch t := p.Ahead(n); {
		case t.Is("("):
			n += p.parenthesisAt(n).length
		case startsTypeAtom(t), isOneOf(t, "*", "+", "."):
			n++
		default:
			return t.Is("->")
		}
	}
}

// atDelayedParameter reports whether the next word, `name` or `lazy`, is the mode
// of a parameter, as in `name Int -> …`. In `name list` it is a user's type.
func (p *parser) atDelayedParameter() bool {
	next := p.Ahead(1)
	if !p.dialect.PrefixTypes {
		return p.Peek().Text == "lazy" && startsTypeAtom(next)
	}
	return startsTypeAtom(next) && (p.Peek().Text == "lazy" || next.Kind != token.Lower || len(next.Text) <= 2 || next.Text == "int")
}

// atQuantifier reports whether `forall a b.`, `'a 'b.` or `type a b.` is next.
func (p *parser) atQuantifier() bool {
	first := p.Peek()
	if first.Text != "forall" && first.Kind != token.TypeVar && !first.Is("type") {
		return false
	}
	n := 1
	for isTypeParam(p.Ahead(n)) {
		n++
	}
	return p.Ahead(n).Is(".")
}

type variables struct {
	source.Span
	names []ast.Name
}

// variables parses a quantifier, up to and including its dot.
func (p *parser) variables() (vars variables) {
	if first := p.Peek(); first.Text == "forall" || first.Is("type") {
		p.Next()
	}
	for !p.Accept(".") {
		vars.names = append(vars.names, p.name())
	}
	return vars
}

// effects parses <State, IO | e>, if it is there.
func (p *parser) effects() (effects ast.Effects) {
	open := p.Peek()
	if p.Ahead(2).Is(":") || p.Ahead(1).Is("..") || !p.Accept("<") {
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
	p.warn(p.From(open), "has no effects in its types: write the arrow alone", diag.Replace(p.From(open), ""))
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
	p.warn(p.From(first), "has no `+` of types: write `(…, …) Either.t`, or declare a variant")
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
		open, part := p.Peek(), p.typeAtom()
		if name, ok := part.(*ast.TypeName); ok && open.Is("(") {
			p.warn(p.From(open), "takes no brackets around the name of a type here: write `"+name.Source()+"`", diag.Replace(p.From(open), " "+name.Source()))
		}
		parts = append(parts, part)
	}
	p.Leave(len(parts) - 1)
	if len(parts) == 1 {
		if tuple, ok := parts[0].(*ast.TupleType); ok && !tuple.Starred {
			p.warn(tuple.Span, "has no commas in the type of a tuple: write `… * …`")
		}
		return parts[0]
	}
	return &ast.TypeApp{Span: p.From(first), Parts: parts}
}

func (p *parser) typeAtom() ast.Type {
	switch open := p.Peek(); {
	case p.Accept("("):
		if p.Accept(")") {
			if p.dialect.PrefixTypes {
				return &ast.TypeName{Span: p.From(open), Name: "Unit"}
			}
			panic(diag.Errorf(p.From(open), "`()` is a value, not a type").
				Hint("its type is written `unit`").Offer("Write `unit`", diag.Replace(p.From(open), "unit")))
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
	case open.Is("<"), open.Is("#"):
		panic(p.refuse(p.Span(open), token.Foreign("object")))
	case open.Is("["):
		if p.dialect.PrefixTypes {
			panic(p.Expected("a type").Hint("the type of lists is written `List a` or `'a list`"))
		}
		panic(p.Expected("a type").Hint("the type of lists is written `'a list`, as in `int list`"))
	case isUpper(open) && p.atFunctorPath():
		return p.typeInApplication()
	case startsTypeAtom(open):
		return &ast.TypeName{Span: p.Span(open), Name: p.Next().Text}
	}
	panic(p.Expected("a type"))
}

// atFunctorPath reports whether a path with a functor's application in it is next,
// such as Set.Make(String).t. `List (Option a)` starts in the same way.
func (p *parser) atFunctorPath() bool {
	n := 1
	for p.Ahead(n).Is("(") {
		argument := p.parenthesisAt(n)
		if !argument.holdsPath {
			return false
		}
		n += argument.length
	}
	return n > 1 && p.Ahead(n).Is(".") && touches(p.Ahead(n), p.Ahead(n+1))
}

// typeInApplication parses F(A).t or F(A).M.t.
func (p *parser) typeInApplication() ast.Type {
	first := p.Peek()
	module, last := p.applicationPath()
	if last.Text == "" {
		panic(p.Expected("the name of a type"))
	}
	return &ast.TypeName{Span: p.From(first), Name: last.Text, In: module}
}

// applicationPath parses a path with applications in it, such as F(A).M. If a
// lower-case name ends it, that is last.
func (p *parser) applicationPath() (module ast.ModuleExpr, last ast.Name) {
	first := p.Peek()
	if !isUpper(first) {
		panic(p.Expected(nouns["modulepath"]))
	}
	module = &ast.ModulePath{Name: p.name()}
	for {
		switch open := p.Peek(); {
		case p.Accept("("):
			p.Enter(moduleWeight)
			defer p.Leave(moduleWeight) // each application makes the tree deeper
			arg, _ := p.applicationPath()
			p.Close(open, ")")
			module = &ast.ModuleApp{Span: p.From(first), Functor: module, Arg: arg}
		case open.Is(".") && isName(p.Ahead(1)):
			_, path := p.Next(), p.Next()
			parts := strings.Split(path.Text, ".")
			if isLower(path) {
				parts, last = parts[:len(parts)-1], ast.Name{Span: p.Span(path), Text: parts[len(parts)-1]}
			}
			for _, part := range parts {
				module = &ast.Submodule{Span: p.From(first), Of: module, Name: ast.Name{Span: p.Span(path), Text: part}}
			}
			if isLower(path) {
				return module, last
			}
		default:
			return module, last
		}
	}
}
