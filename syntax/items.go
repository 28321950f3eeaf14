package syntax

import (
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file parses a series of items: a file, a structure or a signature.

// items parses a series of items. The last of the tokens is not part of them.
// While an item is parsed, the token after it is overwritten with an End token, so
// there must be one after the last item too.
func (p *parser) items(tokens []token.Token, signature bool) []ast.Item {
	extents := cut(tokens[:len(tokens)-1], p.layout.explicit)
	items := make([]ast.Item, 0, len(extents))
	for _, extent := range extents {
		if item := p.itemAt(tokens, extent, signature); item != nil {
			items = append(items, item)
		}
		p.checkEnd(&tokens[extent.end-1], &tokens[extent.end])
	}
	return items
}

func (p *parser) itemAt(tokens []token.Token, extent extent, signature bool) (item ast.Item) {
	after, last := tokens[extent.end], tokens[extent.end-1].End
	tokens[extent.end] = token.Token{Kind: token.End, Start: last, End: last}
	p.Aside(tokens[extent.start:extent.end+1], func() { item = p.item(signature) })
	tokens[extent.end] = after
	if eval, ok := item.(*ast.Eval); ok && extent.afterCut {
		eval.Cut = p.Span(&tokens[extent.start-1])
	}
	return item
}

// item parses all the tokens at the cursor as one item. It returns nil for a
// directive that changes nothing.
func (p *parser) item(signature bool) (item ast.Item) {
	outer, comparing := p.stops, p.comparing
	p.stops, p.comparing = stops{}, false
	p.bindAhead()
	problem := diag.Catch(func() {
		if signature {
			item = p.specification()
		} else {
			item = p.definition()
		}
		if at := p.Span(p.Peek()); p.Accept(";") {
			p.warn(at, "does not end a declaration with `;`: leave it out, or write `;;`", diag.Replace(at, ";;"))
		}
		p.expectEnd()
	})
	if problem != nil {
		whole := p.Span(&p.Tokens[0]).To(p.Span(&p.Tokens[len(p.Tokens)-1]))
		item = &ast.Broken{Span: whole, Error: p.improve(problem), Names: definedNames(p.Tokens)}
		p.errors++
	}
	p.stops, p.comparing, p.refused = outer, comparing, false
	return item
}

func (p *parser) expectEnd() {
	if p.Peek().Kind != token.End {
		panic(p.Expected(""))
	}
}

// definition parses an item of a file or a structure.
func (p *parser) definition() ast.Item {
	switch first := p.Peek(); {
	case !first.Declares:
		e := p.sequence()
		return &ast.Eval{Span: p.From(first), Expr: e}
	case first.Is("let") && !startsLocalItem(p.Ahead(1)):
		group := p.group(p.Next())
		return &ast.LetDecl{Span: p.From(first), Group: group}
	case isLet(first):
		e := p.let()
		return &ast.Eval{Span: p.From(first), Expr: e}
	case first.Is("module") && !p.Ahead(1).Is("type"):
		return p.moduleDecl()
	case p.Accept("include"):
		module := p.opened(p.moduleExpr())
		return &ast.Include{Span: p.From(first), Module: module}
	case first.Is("external"):
		return p.external()
	case first.Is("type"):
		decl := p.typeDecl()
		p.checkNoSubstitution(decl.(*ast.TypeDecl))
		return decl
	case first.Is("#"):
		return p.directive()
	}
	return p.declaration("a definition or an expression")
}

// specification parses an item of a signature.
func (p *parser) specification() ast.Item {
	switch first := p.Peek(); {
	case first.Is("val"), first.Is("external"):
		return p.valSpec()
	case first.Is("module") && !p.Ahead(1).Is("type"):
		return p.moduleSpec()
	case p.Accept("include"):
		signature := p.moduleType()
		return &ast.IncludeSpec{Span: p.From(first), Signature: signature}
	}
	return p.declaration("a specification such as `val x : int`")
}

// declaration parses an item that structures and signatures have alike.
func (p *parser) declaration(wanted string) ast.Item {
	switch first := p.Peek(); {
	case first.Is("type"):
		return p.typeDecl()
	case first.Is("exception"):
		return p.exceptionDecl()
	case first.Is("effect"):
		p.warn(p.Span(first), noHandlers)
		return p.effectDecl()
	case first.Is("module"):
		return p.signatureDecl()
	case first.Is("open"):
		return p.open()
	}
	panic(p.Expected(wanted))
}

// directive parses #use "file.ml". Those that only tune OCaml's toplevel are
// passed over.
func (p *parser) directive() ast.Item {
	hash, name := p.Next(), p.Next()
	switch name.Text {
	case "use":
		if p.Peek().Kind != token.String {
			panic(p.Expected("the name of a file, in quotes"))
		}
		path := p.Unquote(p.Next())
		return &ast.Use{Span: p.From(hash), Path: path}
	case "print_depth", "print_length", "warnings", "warn_error", "labels", "principal":
		if isLiteral(p.Peek()) {
			p.Next()
			return nil
		}
	}
	panic(p.refuseDirective())
}

// withinLimit returns the item, or a Broken one if its tree is too deep. The
// parser reads a long chain with a loop, but later passes recurse down the tree.
func (p *parser) withinLimit(item ast.Item) ast.Item {
	at := item.Where()
	if at.End-at.Start <= maxChain || !p.tooDeep(ast.Within(item), maxChain) {
		return item
	}
	problem := diag.Errorf(at, "this is too long: the limit is %d operators or list elements in a chain", maxChain)
	return &ast.Broken{Span: at, Error: problem, Names: definedNames(p.layout.between(at.Start, at.End))}
}

// tooDeep reports whether the depth of some sibling trees is more than room. It
// counts each sibling as lying deeper than the one before, because a list becomes
// a chain of conses.
func (p *parser) tooDeep(siblings []ast.Expr, room int) bool {
	for i, e := range siblings {
		p.meter.Step()
		if i >= room || p.tooDeep(ast.Children(e), room-max(i, 1)) {
			return true
		}
	}
	return false
}

// definedNames guesses what a broken declaration was meant to define, so that
// uses of those names raise no further errors.
func definedNames(tokens []token.Token) []string {
	first := &tokens[0]
	if !first.Declares && !first.Is("let") && !first.Is("and") || first.Is("open") || first.Is("include") || first.Is("#") {
		return nil
	}
	hasParameters := isOneOf(first, "let", "module", "and")
	var names []string
	inHead, inPattern := true, false
	for i := 1; i < len(tokens)-1; i++ {
		t, before, next := &tokens[i], &tokens[i-1], &tokens[i+1]
		starts := i == 1 || i == 2 && (before.Is("rec") || before.Is("type")) || before.Is("and")
		if starts {
			inHead, inPattern = true, opensBracket(t) || next.Is(",")
		}
		inHead = inHead && !t.Is("=") && !t.Is(":")
		switch {
		case inHead && isOperatorName(t) && before.Is("("):
			names = append(names, t.Text)
		case !isName(t), next.Is("+="):
		case inHead && (starts || inPattern || !hasParameters):
			names = append(names, t.Text)
		case first.Is("type") && (next.Is(":") || t.Kind == token.Upper && (before.Is("=") || before.Is("|"))):
			names = append(names, t.Text)
		}
	}
	return names
}
