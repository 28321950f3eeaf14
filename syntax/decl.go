package syntax

import (
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/text/token"
	"poly/internal/tree/ast"
)

// This file is the grammar of declarations.

type letDeclForm struct {
	Group groupForm `parser:"'let declaration' @@"`
}

type typeDeclForm struct {
	Defs []typeDefForm `parser:"'type' @@ ('and':Keyword @@)*"`
}

// A typeDefForm is `Tree a = …`, `'a tree = …` or `('a, 'b) pair = …`. In the
// second, the name is the last of the Before.
type typeDefForm struct {
	Listed []typeParam `parser:"('(' @@ (',' @@)* ')')?"`
	Before []typeParam `parser:"@@*"`
	Name   conName     `parser:"@@?"`
	After  []typeParam `parser:"@@*"`
	Body   definition  `parser:"'=' @@"`
}

type variantsForm struct {
	Cons []conForm `parser:"'|'? @@ ('|' @@)*"`
}

type conForm struct {
	Name conName    `parser:"@@"`
	Of   typ        `parser:"( 'of' @@"`
	Args []atomType `parser:"| @@+ )?"`
}

type fieldsForm struct {
	Fields []fieldDefForm `parser:"'{' @@ ((';' | ',') @@?)* '}'"`
}

type fieldDefForm struct {
	Name fieldName `parser:"@@"`
	Type typ       `parser:"':' @@"`
}

type exceptionForm struct {
	Con conForm `parser:"'exception' @@"`
}

// In an effectForm, First is the list of variables if a dot follows it.
type effectForm struct {
	Name   name `parser:"'effect' @@"`
	First  typ  `parser:"':' 'forall'? @@"`
	Param  typ  `parser:"('.' @@)?"`
	Result typ  `parser:"'=>' @@"`
}

type externalForm struct {
	Name      atomPat `parser:"'external' @@"`
	Type      typ     `parser:"':' @@"`
	Primitive inner   `parser:"'=' @@"`
}

func (p *parser) declarationOrExpr() ast.Item {
	switch first := p.Peek(); {
	case first.Is(declarationLet):
		f := form[letDeclForm](p)
		return &ast.LetDecl{Span: p.From(first), Group: f.Group.group(p.Span(first))}
	case first.Is("type"):
		f := form[typeDeclForm](p)
		decl := &ast.TypeDecl{Span: p.From(first)}
		for _, def := range f.Defs {
			decl.Defs = append(decl.Defs, def.typeDef(decl.Span))
		}
		return decl
	case first.Is("exception"):
		f := form[exceptionForm](p)
		return &ast.ExceptionDecl{Span: p.From(first), Con: f.Con.conDef()}
	case first.Is("effect"):
		f := form[effectForm](p)
		return f.effectDecl(p.From(first))
	case first.Is("external"):
		f := form[externalForm](p)
		v := f.Name.(*ast.VarPat)
		return &ast.External{Span: p.From(first), Name: ast.Name{Span: v.Span, Text: v.Name}, Type: f.Type,
			Primitive: f.Primitive.(*ast.Lit).String}
	default:
		e := p.sequence()
		return &ast.Eval{Span: p.From(first), Expr: e}
	}
}

func names(params ...[]typeParam) []ast.Name {
	var all []ast.Name
	for _, list := range params {
		for _, param := range list {
			all = append(all, param.(ast.Name))
		}
	}
	return all
}

func (f *typeDefForm) typeDef(at source.Span) *ast.TypeDef {
	def := f.Body.(typeBody).def
	all := names(f.Listed, f.Before, f.After)
	switch {
	case f.Name != nil:
		def.Name, def.Params = f.Name.(ast.Name), all
	case len(f.Before) > 0 && all[0].Text[0] != '\'' && len(f.Listed) == 0: // tree a
		def.Name, def.Params = all[0], all[1:]
	case len(f.Before) > 0 && all[len(all)-1].Text[0] != '\'':
		def.Name, def.Params = all[len(all)-1], all[:len(all)-1]
	default:
		panic(diag.Errorf(at, "this type needs a name before the `=`"))
	}
	return def
}

type typeBody struct {
	source.Span
	def *ast.TypeDef
}

func startsDefinition(t *token.Token) bool { return startsTypeAtom(t) || t.Is("{") || t.Is("|") }

// typeBody parses the right side of a type definition.
func (p *parser) typeBody() typeBody {
	def := &ast.TypeDef{}
	switch {
	case p.Peek().Is("{"):
		for _, f := range form[fieldsForm](p).Fields {
			def.Fields = append(def.Fields, ast.FieldDef{Name: f.Name.(ast.Name), Type: f.Type})
		}
	case p.atVariants():
		for _, f := range form[variantsForm](p).Cons {
			def.Cons = append(def.Cons, f.conDef())
		}
	default:
		def.Alias = p.typ()
		if con := asConstructor(def.Alias); con != nil {
			def.Cons = []*ast.ConDef{con}
		}
	}
	return typeBody{def: def}
}

// atVariants reports whether a definition shows by a | or an `of` that it
// lists constructors.
func (p *parser) atVariants() bool {
	depth := 0
	for n := 0; ; n++ {
		switch t := p.Ahead(n); {
		case t.Kind == token.End, t.Is("and"), t.Is("->") && depth == 0:
			return false
		case t.Is("("):
			depth++
		case t.Is(")"):
			depth--
		case depth == 0 && (t.Is("|") || t.Is("of")):
			return true
		}
	}
}

// asConstructor reads the type `Pair a b` as a constructor with arguments.
func asConstructor(t ast.Type) *ast.ConDef {
	parts := []ast.Type{t}
	if app, ok := t.(*ast.TypeApp); ok {
		parts = app.Parts
	}
	head, ok := parts[0].(*ast.TypeName)
	if !ok || (&token.Lexer{Text: head.Name}).Next().Kind != token.Upper {
		return nil
	}
	return &ast.ConDef{Name: ast.Name{Span: head.Span, Text: head.Name}, Args: parts[1:]}
}

func (f *conForm) conDef() *ast.ConDef {
	con := &ast.ConDef{Name: f.Name.(ast.Name)}
	if tuple, ok := f.Of.(*ast.TupleType); ok && tuple.Starred {
		con.Args, con.Tupled = tuple.Elems, true
	} else if f.Of != nil {
		con.Args = []ast.Type{f.Of}
	}
	for _, arg := range f.Args {
		con.Args = append(con.Args, arg)
	}
	return con
}

func (f *effectForm) effectDecl(at source.Span) *ast.EffectDecl {
	decl := &ast.EffectDecl{Span: at, Name: f.Name.(ast.Name), Param: f.First, Result: f.Result}
	if f.Param == nil {
		return decl
	}
	decl.Param = f.Param
	vars := []ast.Type{f.First}
	if app, ok := f.First.(*ast.TypeApp); ok {
		vars = app.Parts
	}
	for _, t := range vars {
		v, ok := t.(*ast.TypeName)
		if !ok {
			panic(diag.Errorf(t.Where(), "only type variables may come before the dot"))
		}
		decl.Vars = append(decl.Vars, ast.Name{Span: v.Span, Text: v.Name})
	}
	return decl
}
