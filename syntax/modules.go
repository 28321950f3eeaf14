package syntax

import (
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file is the grammar of modules, signatures and functors.

// moduleForms lists their productions.
type moduleForms struct {
	Module      *moduleForm      `parser:"  @@"`
	Signature   *signatureForm   `parser:"| @@"`
	Functor     *functorForm     `parser:"| @@"`
	Constraints *constraintsForm `parser:"| @@"`
}

// A moduleForm is `module M (X : S) : T = m`. In a structure it must have the
// `= m`. In a signature it must have either that or the `: T`.
type moduleForm struct {
	Name      moduleName         `parser:"'module' @@"`
	Params    []functorParamForm `parser:"@@*"`
	Signature moduleType         `parser:"(':' @@)?"`
	Module    moduleExpr         `parser:"('=' @@)?"`
}

type signatureForm struct {
	Name      name       `parser:"'module' 'type' @@"`
	Signature moduleType `parser:"('=' @@)?"`
}

type functorForm struct {
	First functorParamForm   `parser:"'functor' @@"`
	Rest  []functorParamForm `parser:"@@* '->'"`
}

type functorParamForm struct {
	Name      moduleName `parser:"'(' ( @@"`
	Signature moduleType `parser:"':' @@ )? ')'"`
}

type constraintsForm struct {
	Constraints []constraintForm `parser:"'with' @@ ('and' @@)*"`
}

type constraintForm struct {
	Head        typeHead   `parser:"( 'type' @@"`
	TypeSign    string     `parser:"  @('=' | ':=')"`
	Type        typ        `parser:"  @@"`
	Name        modulePath `parser:"| 'module' @@"`
	ModuleSign  string     `parser:"  @('=' | ':=')"`
	Replacement moduleExpr `parser:"  @@ )"`
}

func startsModuleExpr(t *token.Token) bool { return isUpper(t) || isOneOf(t, "struct", "functor", "(") }

func startsModuleType(t *token.Token) bool {
	return isName(t) || isOneOf(t, "sig", "functor", "(", "module")
}

func (p *parser) moduleHeader() *moduleForm {
	if p.Ahead(1).Is("rec") {
		panic(p.refuse(p.Span(p.Peek()).To(p.Span(p.Ahead(1))), "recursive modules"))
	}
	return form[moduleForm](p, p.modules)
}

func (p *parser) moduleDecl() ast.Item {
	first, f := p.Peek(), p.moduleHeader()
	if f.Module == nil {
		p.Expect("=")
	}
	var module ast.ModuleExpr = f.Module
	if f.Signature != nil {
		module = &ast.Sealed{Span: f.Signature.Where().To(module.Where()), Module: module, Signature: f.Signature}
	}
	return &ast.ModuleDecl{Span: p.From(first), Name: f.Name.(ast.Name), Module: functor(f.Params, module)}
}

func (p *parser) moduleSpec() ast.Item {
	first, f := p.Peek(), p.moduleHeader()
	spec := &ast.ModuleSpec{Span: p.From(first), Name: f.Name.(ast.Name)}
	_, isPath := f.Module.(*ast.ModulePath)
	switch {
	case isPath && f.Signature == nil && f.Params == nil:
		spec.Alias = f.Module
	case f.Module != nil:
		panic(diag.Errorf(f.Module.Where(), "a signature gives only the type of a module: `module %s : sig … end`", spec.Name.Text))
	case p.Peek().Is(":="):
		panic(p.refuse(p.Span(p.Peek()), "local substitutions of modules"))
	case f.Signature == nil:
		p.Expect(":")
	default:
		spec.Signature = functorType(f.Params, f.Signature)
	}
	return spec
}

func (p *parser) signatureDecl() ast.Item {
	first := p.Peek()
	f := form[signatureForm](p, p.modules)
	if f.Signature == nil && p.Peek().Kind == token.End && (p.inModule || !p.dialect.Layout || p.layout.signature) {
		panic(p.refuse(p.From(first), "abstract module types"))
	}
	if f.Signature == nil {
		p.Expect("=")
	}
	return &ast.SignatureDecl{Span: p.From(first), Name: f.Name.(ast.Name), Signature: f.Signature}
}

func (p *parser) open() ast.Item {
	first := p.Next()
	p.Accept("!")
	module := p.opened(p.moduleExpr())
	return &ast.Open{Span: p.From(first), Module: module}
}

// name returns a parameter's name, and the span from there to a result's end.
func (f *functorParamForm) name(result ast.Node) (name ast.Name, at source.Span) {
	if f.Name == nil {
		return name, result.Where()
	}
	return f.Name.(ast.Name), f.Name.Where().To(result.Where())
}

func functor(params []functorParamForm, body ast.ModuleExpr) ast.ModuleExpr {
	for _, f := range slices.Backward(params) {
		name, at := f.name(body)
		body = &ast.Functor{Span: at, Param: name, Signature: f.Signature, Body: body}
	}
	return body
}

func functorType(params []functorParamForm, result ast.ModuleType) ast.ModuleType {
	for _, f := range slices.Backward(params) {
		name, at := f.name(result)
		result = &ast.FunctorType{Span: at, Param: name, Signature: f.Signature, Result: result}
	}
	return result
}

// functorParams parses `functor (X : S) (Y : T) ->`.
func (p *parser) functorParams() []functorParamForm {
	f := form[functorForm](p, p.modules)
	return append([]functorParamForm{f.First}, f.Rest...)
}

func (p *parser) moduleExpr() ast.ModuleExpr {
	p.Enter(moduleWeight)
	defer p.Leave(moduleWeight)
	first := p.Peek()
	if first.Is("functor") {
		params := p.functorParams()
		f := functor(params, p.moduleExpr()).(*ast.Functor)
		f.Span = p.From(first)
		return f
	}
	module, applications := p.moduleAtom(), 0
	for ; p.Peek().Is("("); applications++ {
		p.Enter(moduleWeight)
		app := &ast.ModuleApp{Functor: module}
		if p.Ahead(1).Is(")") {
			p.Seek(p.Index() + 2)
		} else {
			app.Arg = p.moduleAtom()
		}
		app.Span, module = p.From(first), app
	}
	p.Leave(applications * moduleWeight)
	return module
}

func (p *parser) moduleAtom() ast.ModuleExpr {
	switch open := p.Peek(); {
	case isUpper(open):
		return &ast.ModulePath{Name: p.name()}
	case open.Is("struct"):
		items := p.body()
		return &ast.Structure{Span: p.From(open), Items: items}
	case open.Is("(") && isWord(p.Ahead(1), "val"):
		panic(p.refuse(p.Span(p.Ahead(1)), "first-class modules"))
	case p.Accept("("):
		module := p.moduleExpr()
		if !p.Accept(":") {
			p.Close(open, ")")
			return module
		}
		signature := p.moduleType()
		p.Close(open, ")")
		return &ast.Sealed{Span: p.From(open), Module: module, Signature: signature}
	}
	panic(p.Expected(nouns["moduleexpr"]))
}

// body parses struct … end or sig … end.
func (p *parser) body() []ast.Item {
	open := p.Next()
	tokens := p.layout.bodies[open.Start]
	if tokens == nil {
		panic(diag.Errorf(p.Span(open), "this `%s` is never closed: it needs an `end`", open.Text))
	}
	outer, mark := p.inModule, p.scope.mark()
	p.inModule = true
	items := p.items(tokens, open.Is("sig"))
	p.inModule = outer
	p.scope.releaseMembers(mark)
	p.Next()
	return items
}

func (p *parser) moduleType() ast.ModuleType {
	p.Enter(moduleWeight)
	defer p.Leave(moduleWeight)
	first := p.Peek()
	if first.Is("functor") {
		params := p.functorParams()
		f := functorType(params, p.moduleType()).(*ast.FunctorType)
		f.Span = p.From(first)
		return f
	}
	signature := p.signatureAtom()
	var constraints []*ast.Constraint
	for p.Peek().Is("with") {
		for _, f := range form[constraintsForm](p, p.modules).Constraints {
			p.checkConstraint(&f)
			constraints = append(constraints, f.constraint())
		}
	}
	if constraints != nil {
		signature = &ast.With{Span: p.From(first), Signature: signature, Constraints: constraints}
	}
	if !p.Accept("->") {
		return signature
	}
	result := p.moduleType()
	return &ast.FunctorType{Span: p.From(first), Param: ast.Name{Span: signature.Where(), Text: "_"}, Signature: signature, Result: result}
}

func (p *parser) signatureAtom() ast.ModuleType {
	switch open := p.Peek(); {
	case isName(open):
		return &ast.SignaturePath{Name: p.name()}
	case open.Is("sig"):
		items := p.body()
		return &ast.Signature{Span: p.From(open), Items: items}
	case p.Accept("module"):
		p.Expect("type")
		p.Expect("of")
		module := p.moduleExpr()
		return &ast.TypeOf{Span: p.From(open), Module: module}
	case p.Accept("("):
		signature := p.moduleType()
		p.Close(open, ")")
		return signature
	}
	panic(p.Expected(nouns["moduletype"]))
}

func (f *constraintForm) constraint() *ast.Constraint {
	if f.Head == nil {
		name := f.Name.(ast.Name)
		return &ast.Constraint{Span: name.To(f.Replacement.Where()), Name: name, Module: f.Replacement, Substitutes: f.ModuleSign == ":="}
	}
	head := f.Head.(typeBody)
	return &ast.Constraint{Span: head.To(f.Type.Where()), Name: head.def.Name, Params: head.def.Params, Type: f.Type, Substitutes: f.TypeSign == ":="}
}
