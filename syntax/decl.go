package syntax

import (
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file is the grammar of types, exceptions, operations and externals.

// dataForms lists the productions of those declarations.
type dataForms struct {
	Types     *typeDefsForm  `parser:"  @@"`
	Cons      *variantsForm  `parser:"| @@"`
	Fields    *fieldsForm    `parser:"| @@"`
	Exception *exceptionForm `parser:"| @@"`
	Effect    *effectForm    `parser:"| @@"`
}

type typeDefsForm struct {
	Defs []typeDefForm `parser:"@@ ('and':Keyword @@)*"`
}

// A typeDefForm has two bodies in `type t = M.t = A | B`, and none if the type
// is abstract.
type typeDefForm struct {
	Head   typeHead   `parser:"@@"`
	Equals string     `parser:"( @('=' | ':=')"`
	Body   definition `parser:"  @@"`
	Again  definition `parser:"  ('=' @@)? )?"`
}

type variantsForm struct {
	Cons []conForm `parser:"'|'? @@ ('|' @@)*"`
}

type conForm struct {
	Name   conName     `parser:"@@"`
	Fields *fieldsForm `parser:"( 'of' ( @@"`
	Of     typ         `parser:"       | @@ )"`
	Args   []atomType  `parser:"| @@+ )?"`
}

type fieldsForm struct {
	Fields []fieldDefForm `parser:"'{' @@ ((';' | ',') @@?)* '}'"`
}

type fieldDefForm struct {
	Mutable mutable   `parser:"( @@"`
	Marked  fieldName `parser:"  @@"`
	Name    fieldName `parser:"| @@ )"`
	Type    fieldType `parser:"':' @@"`
}

type exceptionForm struct {
	Con   conForm    `parser:"'exception' @@"`
	Alias modulePath `parser:"('=' @@)?"`
}

type effectForm struct {
	Name   name       `parser:"'effect' @@"`
	Vars   quantifier `parser:"':' @@?"`
	Param  typ        `parser:"@@"`
	Result typ        `parser:"'=>' @@"`
}

func (p *parser) typeDecl() ast.Item {
	start, first, decl := p.Index(), p.Next(), &ast.TypeDecl{}
	if decl.Nonrec = p.atNonrec(); decl.Nonrec {
		p.Next()
	}
	if !startsTypeHead(p.Peek()) {
		panic(p.Expected(nouns["typehead"]))
	}
	for _, f := range form[typeDefsForm](p, p.data).Defs {
		def := f.typeDef()
		p.checkBinder(def.Name)
		decl.Defs = append(decl.Defs, def)
	}
	p.checkFieldSeparators(start)
	switch t := p.Peek(); {
	case t.Is("+="):
		panic(p.refuse(p.Span(t), "extensible types"))
	case t.Is("constraint"):
		panic(p.refuse(p.Span(t), "constraints on a type's parameters"))
	}
	decl.Span = p.From(first)
	return decl
}

// atNonrec reports whether the keyword `nonrec` is next. In Poly the word may
// instead be the name of a type, as in `type nonrec = …` and `type nonrec a = …`.
func (p *parser) atNonrec() bool {
	t, next := p.Peek(), p.Ahead(1)
	return t.Is("nonrec") || isWord(t, "nonrec") && startsTypeHead(next) && (len(next.Text) > 1 || next.Text == "t" || !isLower(next) || p.inModule)
}

func (f *typeDefForm) typeDef() *ast.TypeDef {
	head, def := f.Head.(typeBody).def, &ast.TypeDef{}
	if f.Body != nil {
		def = f.Body.(typeBody).def
	}
	if f.Again != nil {
		again := f.Again.(typeBody)
		if def.Alias == nil || again.def.Cons == nil && again.def.Fields == nil {
			panic(diag.Errorf(again.Span, "a second `=` may only repeat the constructors or the fields of another type"))
		}
		again.def.Equals, again.def.Alias, def = def.Alias, nil, again.def
	}
	def.Name, def.Params, def.Variances, def.Substitutes = head.Name, head.Params, head.Variances, f.Equals == ":="
	return def
}

// A typeBody is part of a type's definition.
type typeBody struct {
	source.Span
	def *ast.TypeDef
}

func isVariance(t *token.Token) bool {
	return t.Kind == token.Operator && strings.Trim(t.Text, "+-!") == ""
}

func startsTypeHead(t *token.Token) bool {
	return isName(t) || t.Kind == token.TypeVar || t.Is("(") || t.Is("_") || isVariance(t)
}

// typeHead parses `Tree a`, `tree a`, `'a tree` or `(+'a, -'b) pair`.
func (p *parser) typeHead() typeBody {
	first, def := p.Peek(), &ast.TypeDef{}
	listed := p.Accept("(")
	for more := listed; more; more = p.Accept(",") {
		p.typeParam(def)
	}
	if listed {
		p.Close(first, ")")
	}
	inBrackets := len(def.Params)
	for t := p.Peek(); startsTypeHead(t) && !t.Is("("); t = p.Peek() {
		isLast := !startsTypeHead(p.Ahead(1))
		if def.Name.Text == "" && (isUpper(t) || isLower(t) && (isLast || t == first && !p.capitalFollows())) {
			def.Name = p.name()
		} else {
			p.typeParam(def)
		}
	}
	if def.Name.Text == "" {
		panic(diag.Errorf(p.From(first), "this type needs a name before the `=`"))
	}
	p.checkTypeHead(first, def, inBrackets)
	if strings.Join(def.Variances, "") == "" {
		def.Variances = nil
	}
	return typeBody{p.From(first), def}
}

// capitalFollows reports whether a capitalised name comes after some lower-case
// ones. Then it is the type's name and they are parameters, as in `type a Tree`.
func (p *parser) capitalFollows() bool {
	n := 0
	for isTypeParam(p.Ahead(n)) {
		n++
	}
	return isUpper(p.Ahead(n))
}

func (p *parser) typeParam(def *ast.TypeDef) {
	variance := ""
	for isVariance(p.Peek()) {
		variance += strings.Trim(p.Next().Text, "!")
	}
	if !isTypeParam(p.Peek()) && !p.Peek().Is("_") || len(variance) > 1 {
		panic(p.Expected("a type variable"))
	}
	def.Params, def.Variances = append(def.Params, p.name()), append(def.Variances, variance)
}

func startsTypeBody(t *token.Token) bool {
	return startsType(t) && !t.Is("type") || isOneOf(t, "{", "|", "..", "private")
}

// typeBody parses the right side of a type definition.
func (p *parser) typeBody() typeBody {
	first := p.Peek()
	def := &ast.TypeDef{Private: p.Accept("private")}
	switch t := p.Peek(); {
	case t.Is(".."):
		panic(p.refuse(p.Span(t), "extensible types"))
	case t.Is("{"):
		def.Fields = form[fieldsForm](p, p.data).fields()
	case t.Is("|") && (p.Ahead(1).Kind == token.End || p.Ahead(1).Is("and")):
		p.Next()
		def.Cons = []*ast.ConDef{}
	case p.atVariants():
		if !t.Is("|") && !p.atConstructorName(t) {
			panic(p.Expected(constructorNoun))
		}
		for _, f := range form[variantsForm](p, p.data).Cons {
			p.checkConstructor(&f)
			def.Cons = append(def.Cons, f.conDef())
		}
		p.refuseResultType()
	default:
		def.Alias = p.typ()
		if con := asConstructor(def.Alias); con != nil {
			def.Cons = []*ast.ConDef{con}
		}
	}
	return typeBody{p.From(first), def}
}

// refuseResultType refuses a constructor that is followed by its own type, as in a
// GADT's `Int : int -> int term`.
func (p *parser) refuseResultType() {
	if t := p.Peek(); t.Is(":") && (isUpper(p.Ahead(-1)) || closesBracket(p.Ahead(-1))) {
		panic(p.refuse(p.Span(t), "GADTs"))
	}
}

// atVariants reports whether a definition lists constructors. In Poly it takes
// a | or an `of` to show that, since a capital may also start a type.
func (p *parser) atVariants() bool {
	if t := p.Peek(); p.atConstructorName(t) && (t.Is("[") || p.Ahead(1).Is(":") || !p.dialect.PrefixTypes && !p.atFunctorPath()) {
		return true
	}
	depth := 0
	for n := 0; ; n++ {
		switch t := p.Ahead(n); {
		case t.Kind == token.End, t.Is("and"), t.Is("`"), isOneOf(t, "->", "=") && depth == 0:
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

func (p *parser) atConstructorName(t *token.Token) bool {
	next := p.Ahead(1)
	return isUpper(t) && !isQualified(t) || t.Is("[") && next.Is("]") || t.Is("(") && (next.Is(")") || next.Is("::") && p.Ahead(2).Is(")"))
}

// constructorName consumes Leaf, [], () or (::).
func (p *parser) constructorName() ast.Name {
	if first := p.Peek(); closesBracket(p.Ahead(1)) && opensBracket(first) {
		text := p.Next().Text + p.Next().Text
		return ast.Name{Span: p.From(first), Text: text}
	}
	return p.valueName()
}

// asConstructor reads the type `Pair a b` as a constructor with arguments, or
// returns nil. Only inference knows whether Pair is a type in scope.
func asConstructor(t ast.Type) *ast.ConDef {
	parts := []ast.Type{t}
	if app, ok := t.(*ast.TypeApp); ok {
		parts = app.Parts
	}
	head, ok := parts[0].(*ast.TypeName)
	if !ok || head.In != nil || strings.Contains(head.Name, ".") || (&token.Lexer{Text: head.Name}).Next().Kind != token.Upper {
		return nil
	}
	return &ast.ConDef{Name: ast.Name{Span: head.Span, Text: head.Name}, Args: parts[1:]}
}

func (f *conForm) conDef() *ast.ConDef {
	con := &ast.ConDef{Name: f.Name.(ast.Name)}
	if tuple, ok := f.Of.(*ast.TupleType); ok && tuple.Starred {
		con.Args, con.Tupled = tuple.Elems, true
		con.Bracketed = strings.HasSuffix(strings.TrimSpace(tuple.File.Span(int(con.Name.End), int(tuple.Start)).Source()), "(")
	} else if f.Of != nil {
		con.Args = []ast.Type{f.Of}
	} else if f.Fields != nil {
		con.Fields = f.Fields.fields()
	}
	for _, arg := range f.Args {
		con.Args = append(con.Args, arg)
	}
	return con
}

func (f *fieldsForm) fields() (all []ast.FieldDef) {
	for _, field := range f.Fields {
		if field.Mutable != nil {
			field.Name = field.Marked
		}
		all = append(all, ast.FieldDef{Name: field.Name.(ast.Name), Type: field.Type, Mutable: field.Mutable != nil})
	}
	return all
}

func (p *parser) fieldType() ast.Type {
	if first := p.Peek(); p.atQuantifier() {
		p.variables()
		panic(p.refuse(p.From(first), "polymorphic record fields"))
	}
	return p.typ()
}

func (p *parser) exceptionDecl() ast.Item {
	start, first := p.Index(), p.Peek()
	f := form[exceptionForm](p, p.data)
	p.checkConstructor(&f.Con)
	p.checkFieldSeparators(start)
	p.refuseResultType()
	decl := &ast.ExceptionDecl{Span: p.From(first), Con: f.Con.conDef()}
	decl.Alias, _ = f.Alias.(ast.Name)
	return decl
}

// atEffectVariables reports whether any number of names and a dot are next.
func (p *parser) atEffectVariables(*token.Token) bool {
	rest := p.Tokens[p.Index():]
	return rest[slices.IndexFunc(rest, func(t token.Token) bool { return !isName(&t) && t.Kind != token.TypeVar && !t.Is("_") })].Is(".")
}

func (p *parser) effectDecl() ast.Item {
	first := p.Peek()
	f := form[effectForm](p, p.data)
	vars, _ := f.Vars.(variables)
	return &ast.EffectDecl{Span: p.From(first), Name: f.Name.(ast.Name), Vars: vars.names, Param: f.Param, Result: f.Result}
}

// typedName parses the `x : T` after a val or an external.
func (p *parser) typedName() (ast.Name, ast.Type) {
	p.Next()
	if !isName(p.Peek()) && !p.atOperatorName() {
		panic(p.Expected("a name"))
	}
	isPlain, name := isLower(p.Peek()), p.valueName()
	if p.checkBinder(name); isUpper(p.Ahead(-1)) {
		p.warn(name.Span, "keeps capitals for constructors and modules: write this name in lower case")
	}
	if !isPlain {
		p.scope.bind(name.Text)
	}
	p.Expect(":")
	return name, p.typ()
}

// primitive parses the = "name" of an external.
func (p *parser) primitive() string {
	p.Expect("=")
	if p.Peek().Kind != token.String {
		panic(p.Expected("the name of a primitive, in quotes"))
	}
	name := p.Unquote(p.Next())
	for p.Peek().Kind == token.String {
		p.Next()
	}
	return name
}

func (p *parser) external() ast.Item {
	first := p.Peek()
	if !p.File.Library {
		panic(p.refuse(p.Span(first), "external declarations"))
	}
	name, written := p.typedName()
	primitive := p.primitive()
	return &ast.External{Span: p.From(first), Name: name, Type: written, Primitive: primitive}
}

func (p *parser) valSpec() ast.Item {
	first := p.Peek()
	name, written := p.typedName()
	if first.Is("external") {
		p.primitive()
	}
	return &ast.ValSpec{Span: p.From(first), Name: name, Type: written}
}
