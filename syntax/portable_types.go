package syntax

import (
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file warns of the types and declarations that OCaml would refuse; see portable.go.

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
	if len(params) == 1 && len(def.Name.Text) == 1 && isLower(last) && len(last.Text) > 1 {
		head = "'" + def.Name.Text + " " + last.Text // in `type a tree`, the short name is the parameter
	}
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

// checkLocalTypes looks for an 'a in the type that follows `type a.`.
func (p *parser) checkLocalTypes(locals []ast.Name, t ast.Type) {
	p.meter.Step()
	if v, ok := t.(*ast.TypeName); ok && slices.ContainsFunc(locals, func(local ast.Name) bool { return "'"+local.Text == v.Name }) {
		p.warn(v.Span, "has a locally abstract type with no quote: write `"+v.Name[1:]+"`", diag.Replace(v.Span, v.Name[1:]))
	}
	for _, part := range ast.TypeParts(t) {
		p.checkLocalTypes(locals, part)
	}
}

// checkNoSubstitution looks at a declaration that is not in a signature.
func (p *parser) checkNoSubstitution(decl *ast.TypeDecl) {
	for _, def := range decl.Defs {
		if def.Substitutes {
			p.warn(def.Name.Span, "allows `:=` after a type only in a signature: write `=`")
		}
	}
}

// checkConstraint looks at what follows the `with` of a signature.
func (p *parser) checkConstraint(f *constraintForm) {
	if f.Replacement == nil {
		return
	}
	if _, isStructure := f.Replacement.(*ast.Structure); isStructure || p.tokenBefore(f.Replacement).Is("(") {
		p.warn(f.Replacement.Where(), "takes only a module's name here: write `with module M = N`, with no brackets")
	}
}
