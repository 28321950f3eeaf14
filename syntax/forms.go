package syntax

import (
	"github.com/alecthomas/participle/v2"

	"poly/internal/text/diag"
	"poly/internal/text/grammar"
	"poly/internal/text/source"
	"poly/internal/text/token"
	"poly/internal/tree/ast"
)

// This file is the grammar of the expressions that start with a keyword.

// forms lists the productions that are parsed with grammar.Form.
type forms struct {
	Let       *letForm       `parser:"  @@"`
	If        *ifForm        `parser:"| @@"`
	Lambda    *lambdaForm    `parser:"| @@"`
	Match     *matchForm     `parser:"| @@"`
	Function  *functionForm  `parser:"| @@"`
	Handle    *handleForm    `parser:"| @@"`
	Record    *recordForm    `parser:"| @@"`
	LetDecl   *letDeclForm   `parser:"| @@"`
	Types     *typeDeclForm  `parser:"| @@"`
	Cons      *variantsForm  `parser:"| @@"`
	Fields    *fieldsForm    `parser:"| @@"`
	Exception *exceptionForm `parser:"| @@"`
	Effect    *effectForm    `parser:"| @@"`
	External  *externalForm  `parser:"| @@"`
}

// These productions are functions; rules says which.
type (
	inner      interface{ ast.Expr } // a keyword follows, so it takes every separator
	tail       interface{ ast.Expr } // it extends as far right as it may
	branch     interface{ ast.Expr } // the same, but it stops at ;
	element    interface{ ast.Expr } // the value of a record field
	pattern    interface{ ast.Pattern }
	atomPat    interface{ ast.Pattern }
	typ        interface{ ast.Type }
	atomType   interface{ ast.Type }
	name       interface{ ast.Node } // an ast.Name
	fieldName  interface{ ast.Node } // an ast.Name
	typeParam  interface{ ast.Node } // an ast.Name
	conName    interface{ ast.Node } // an ast.Name
	parameters interface{ ast.Node } // a paramList
	head       interface{ ast.Node } // a bindingHead
	definition interface{ ast.Node } // a typeBody
)

var nouns = map[string]string{
	"inner": "an expression", "tail": "an expression", "branch": "an expression", "element": "an expression",
	"pattern": "a pattern", "atompat": "a pattern", "caseform": "a pattern", "parameters": "a parameter",
	"typ": "a type", "atomtype": "a type", "definition": "a type or constructors",
	"name": "a name", "head": "a name or a pattern", "bindingform": "a name or a pattern", "groupform": "a name or a pattern",
	"clauseform": "a clause such as `op x k -> …`", "fieldname": "a field name", "fieldform": "a field name",
	"fielddefform": "a field name", "typedefform": "the name of a type", "typeparam": "a type variable",
	"conname": "a constructor, which starts with a capital", "conform": "a constructor, which starts with a capital",
}

func (p *parser) rules() []participle.Option {
	c := &p.Cursor
	kind := func(k token.Kind) func(*token.Token) bool {
		return func(t *token.Token) bool { return t.Kind == k }
	}
	return []participle.Option{
		grammar.Rule(c, startsExpr, func() inner { return p.within(stops{}, p.sequence) }),
		grammar.Rule(c, startsExpr, func() tail { return p.sequence() }),
		grammar.Rule(c, startsExpr, func() branch { return p.assignment() }),
		grammar.Rule(c, startsExpr, func() element { return p.fieldValue() }),
		grammar.Rule(c, startsPattern, func() pattern { return p.pattern() }),
		grammar.Rule(c, startsPatternAtom, func() atomPat { return p.patternAtom() }),
		grammar.Rule(c, startsPatternAtom, func() parameters { return p.parameters() }),
		grammar.Rule(c, startsPattern, func() head { return p.bindingHead() }),
		grammar.Rule(c, startsTypeAtom, func() typ { return p.typ() }),
		grammar.Rule(c, startsTypeAtom, func() atomType { return p.typeAtom() }),
		grammar.Rule(c, startsDefinition, func() definition { return p.typeBody() }),
		grammar.Rule(c, isName, func() name { return p.name() }),
		grammar.Rule(c, kind(token.Lower), func() fieldName { return p.name() }),
		grammar.Rule(c, kind(token.Upper), func() conName { return p.name() }),
		grammar.Rule(c, startsTypeParam, func() typeParam { return p.name() }),
	}
}

func form[F any](p *parser) *F { return grammar.Form[F](&p.Cursor, p.forms) }

type letForm struct {
	Group groupForm `parser:"('let' | 'let declaration') @@"`
	Body  tail      `parser:"'in' @@"`
}

type groupForm struct {
	Rec      bool          `parser:"@'rec'?"`
	Bindings []bindingForm `parser:"@@ ('and':Keyword @@)*"`
}

type bindingForm struct {
	Head   head  `parser:"@@"`
	Result typ   `parser:"(':' @@)?"`
	Value  inner `parser:"'=' @@"`
}

type ifForm struct {
	Cond inner  `parser:"'if' @@"`
	Then branch `parser:"'then' @@"`
	Else branch `parser:"('else' @@)?"`
}

type lambdaForm struct {
	Params parameters `parser:"('fun' | '\\\\') @@"`
	Body   tail       `parser:"'->' @@"`
}

type matchForm struct {
	Subject inner      `parser:"('match' | 'try') @@"`
	Cases   []caseForm `parser:"'with' '|'? @@ ('|' @@)*"`
}

type functionForm struct {
	Cases []caseForm `parser:"'function' '|'? @@ ('|' @@)*"`
}

type caseForm struct {
	Pattern pattern `parser:"@@"`
	Guard   inner   `parser:"('when' @@)?"`
	Body    tail    `parser:"'->' @@"`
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

type recordForm struct {
	First fieldForm   `parser:"@@"`
	Rest  []fieldForm `parser:"((';' | ',') @@?)*"`
}

type fieldForm struct {
	Name  fieldName `parser:"@@"`
	Value element   `parser:"('=' @@)?"`
}

// keywordForm parses the expression that the next token, a keyword, starts.
func (p *parser) keywordForm() ast.Expr {
	first := p.Peek()
	switch first.Text {
	case "if":
		f := form[ifForm](p)
		return &ast.If{Span: p.From(first), Cond: f.Cond, Then: f.Then, Else: f.Else}
	case "fun", `\`:
		return p.lambda()
	case "match":
		f := form[matchForm](p)
		return &ast.Match{Span: p.From(first), Subject: f.Subject, Cases: cases(f.Cases)}
	case "try":
		f := form[matchForm](p)
		return &ast.Try{Span: p.From(first), Body: f.Subject, Cases: cases(f.Cases)}
	case "function":
		f := form[functionForm](p)
		return &ast.Function{Span: p.From(first), Cases: cases(f.Cases)}
	case "handle":
		return p.handler()
	}
	f := form[letForm](p)
	return &ast.Let{Span: p.From(first), Group: f.Group.group(p.Span(first)), Body: f.Body}
}

// lambda parses \x -> e or fun x -> e. In brackets the first stops at a comma,
// as in Haskell, and the second goes on, as in OCaml.
func (p *parser) lambda() ast.Expr {
	first, outer := p.Peek(), p.stops
	p.stops.comma = outer.comma || outer.bracketed && first.Is(`\`)
	f := form[lambdaForm](p)
	p.stops = outer
	lambda := curry(f.Params.(paramList).params, f.Body).(*ast.Lambda)
	lambda.Span, lambda.Implicit = p.From(first), false
	return lambda
}

func curry(params []param, body ast.Expr) ast.Expr {
	for i := len(params) - 1; i >= 0; i-- {
		body = &ast.Lambda{Span: params[i].To(body.Where()), Param: params[i].pattern, Mode: params[i].mode, Body: body, Implicit: true}
	}
	return body
}

func cases(forms []caseForm) []*ast.Case {
	all := make([]*ast.Case, len(forms))
	for i, f := range forms {
		all[i] = &ast.Case{Pattern: f.Pattern, Guard: f.Guard, Body: f.Body}
	}
	return all
}

func (f *groupForm) group(keyword source.Span) *ast.Group {
	g := &ast.Group{Rec: f.Rec}
	for _, b := range f.Bindings {
		h := b.Head.(bindingHead)
		value := ast.Expr(b.Value)
		if b.Result != nil {
			value = &ast.Annot{Span: value.Where(), Expr: value, Type: b.Result}
		}
		binding := &ast.Binding{Pattern: h.pattern, Value: curry(h.params, value)}
		if h.constructor != nil {
			binding.AsPattern = &ast.Binding{Pattern: h.constructor, Value: value}
		}
		g.Span = keyword.To(value.Where())
		g.Bindings = append(g.Bindings, binding)
	}
	return g
}

func (p *parser) handler() ast.Expr {
	first := p.Peek()
	f := form[handleForm](p)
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
			panic(diag.Errorf(op.To(c.Arg.Where()), "a clause takes the argument and then the continuation: `%s x k -> …`", op.Text))
		default:
			h.Clauses = append(h.Clauses, &ast.Clause{Op: op, Arg: c.Arg, Resume: c.Resume, Body: c.Body})
		}
	}
	return h
}

// record parses {x = 1; y} or {base with x = 1}.
func (p *parser) record() ast.Expr {
	open := p.Next()
	r := &ast.Record{}
	if after := p.Ahead(1); !after.Is("=") && !after.Is(";") && !after.Is(",") && !after.Is("}") && startsAtom(p.Peek()) {
		r.Base = p.within(stops{}, p.application)
		if !p.Accept("with") {
			panic(p.Expected("`=` or `with`"))
		}
	}
	if p.Peek().Kind != token.Lower {
		panic(p.Expected("a field name"))
	}
	f := form[recordForm](p)
	p.Close(open, "}")
	for _, field := range append([]fieldForm{f.First}, f.Rest...) {
		name, value := field.Name.(ast.Name), ast.Expr(field.Value)
		if value == nil {
			value = &ast.Var{Span: name.Span, Name: name.Text}
		}
		r.Fields = append(r.Fields, ast.FieldValue{Name: name, Value: value})
	}
	r.Span = p.From(open)
	return r
}

// fieldValue parses the value of a field. A comma makes a tuple, as in OCaml,
// unless another field follows it.
func (p *parser) fieldValue() ast.Expr {
	return p.within(stops{semicolon: true, comma: true}, func() ast.Expr {
		first := p.Peek()
		elems := []ast.Expr{p.assignment()}
		for p.Peek().Is(",") && !p.Ahead(2).Is("=") && !p.Ahead(1).Is("}") {
			p.Next()
			elems = append(elems, p.assignment())
		}
		return tupleOf(p.From(first), elems)
	})
}

func (p *parser) name() ast.Name {
	t := p.Next()
	return ast.Name{Span: p.Span(t), Text: t.Text}
}
