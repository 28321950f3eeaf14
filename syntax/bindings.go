package syntax

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file parses lets, and the parameters that they share with lambdas.

// let parses let … in e, in all its forms.
func (p *parser) let() ast.Expr {
	defer p.scope.release(p.scope.mark())
	first := p.Next()
	switch {
	case !first.Is("let"):
		return p.letOperator(first)
	case startsLocalItem(p.Peek()):
		item, body := p.localItem(), p.letBody()
		return &ast.LetItem{Span: p.From(first), Item: item, Body: body}
	}
	group, body := p.group(first), p.letBody()
	return &ast.Let{Span: p.From(first), Group: group, Body: body}
}

func (p *parser) letBody() ast.Expr {
	p.Expect("in")
	return p.tail()
}

func (p *parser) localItem() ast.Item {
	switch t := p.Peek(); {
	case t.Is("open"):
		return p.open()
	case t.Is("module"):
		return p.moduleDecl()
	}
	return p.exceptionDecl()
}

// letOperator parses `let* p = a and* q = b in e`, which is the call
// (let*) ((and*) a b) (\(p, q) -> e).
func (p *parser) letOperator(keyword *token.Token) ast.Expr {
	call := func(op *token.Token, first, second ast.Expr) ast.Expr {
		partial := &ast.App{Span: p.Span(keyword).To(first.Where()), Fun: &ast.Var{Span: p.Span(op), Name: op.Text}, Arg: first}
		return &ast.App{Span: p.From(keyword), Fun: partial, Arg: second}
	}
	pattern, value := p.operatorBinding()
	depth := 0
	for ; token.IsBindingOperator(p.Peek().Text) && !isLet(p.Peek()); depth++ {
		p.Enter(1)
		op := p.Next()
		nextPattern, nextValue := p.operatorBinding()
		value = call(op, value, nextValue)
		pattern = &ast.TuplePat{Span: pattern.Where().To(nextPattern.Where()), Elems: []ast.Pattern{pattern, nextPattern}}
	}
	p.Leave(depth)
	body := p.letBody()
	return call(keyword, value, &ast.Lambda{Span: pattern.Where().To(body.Where()), Param: pattern, Body: body, Implicit: true})
}

// operatorBinding parses the p = e after a let*. A lone x is short for x = x.
func (p *parser) operatorBinding() (ast.Pattern, ast.Expr) {
	if next := p.Ahead(1); isLower(p.Peek()) && (next.Is("in") || token.IsBindingOperator(next.Text)) {
		name := p.name()
		return &ast.VarPat{Span: name.Span, Name: name.Text}, &ast.Var{Span: name.Span, Name: name.Text}
	}
	b := p.binding(true)
	if b.AsPattern != nil {
		b = b.AsPattern
	}
	if e, ok := b.Value.(*ast.Annot); ok && e.Type.Where().End <= e.Start { // in p : T = e, T is the type of p alone
		return &ast.AnnotPat{Span: b.Pattern.Where().To(e.Type.Where()), Pattern: b.Pattern, Type: e.Type}, e.Expr
	}
	return b.Pattern, b.Value
}

// group parses the bindings after a let.
func (p *parser) group(keyword *token.Token) *ast.Group {
	g := &ast.Group{Rec: p.Accept("rec")}
	for more := true; more; more = p.Accept("and") {
		g.Bindings = append(g.Bindings, p.binding(g.Rec))
	}
	g.Span = p.Span(keyword).To(g.Bindings[len(g.Bindings)-1].Value.Where())
	return g
}

// binding parses `p = e` or `f x y : T = e`. `K x y = e` could be either, so it
// keeps both readings, and inference chooses by whether K is a constructor.
func (p *parser) binding(rec bool) *ast.Binding {
	first, mark := p.Peek(), p.scope.mark()
	if !startsPattern(first) {
		panic(p.Expected("a name or a pattern"))
	}
	b, named := &ast.Binding{}, p.atFunctionName()
	if start := p.Index(); named {
		name := p.valueName()
		p.checkBinder(name)
		b.Pattern = &ast.VarPat{Span: name.Span, Name: name.Text}
		if !isLower(first) {
			p.scope.bind(name.Text)
		}
	} else {
		b.Pattern = p.pattern()
		if at := p.From(first); p.Peek().Is(":") && !p.isOneGroup(start) {
			p.warn(at, "needs brackets around a pattern before its type: write `let (…) : … =`", brackets(at)...)
		}
	}
	defined := slices.Clone(p.scope.names[mark:])
	if !rec {
		p.scope.release(mark)
	}
	params := make([]param, 0, 4)
	if named {
		params = p.parameters(params)
	}
	var asPattern ast.Pattern
	if named && isUpper(first) {
		asPattern = asConstructorPattern(p.From(first), ast.Name{Span: p.Span(first), Text: first.Text}, params)
	}
	if asPattern != nil && !isOneOf(p.Peek(), "=", ":") {
		b.Pattern, params, asPattern = p.restOfPattern(first, p.consTail(first, asPattern), everything), nil, nil
	}
	if named && len(params) == 0 {
		p.polytype = p.Ahead(1)
	}
	from, to := p.annotation()
	p.Expect("=")
	value := p.inner()
	value = annotated(value.Where(), value, from, to)
	b.Value = curry(params, value)
	if asPattern != nil {
		b.AsPattern = &ast.Binding{Pattern: asPattern, Value: value}
	}
	p.scope.names = append(p.scope.names[:mark], defined...)
	return b
}

// atFunctionName reports whether a binding starts with a name that parameters
// may follow. OCaml keeps capitals for constructors, and lazy for patterns.
func (p *parser) atFunctionName() bool {
	first, after := p.Peek(), p.Ahead(1)
	if op, n := operatorName(p.Tokens[p.Index():]); n > 0 {
		return (op != "::" || p.dialect.CapitalVariables) && !isOneOf(p.Ahead(n), ",", "as")
	}
	if isUpper(first) && (!p.dialect.CapitalVariables || isQualified(first)) || p.dialect.LazyStartsPatterns && first.Text == "lazy" {
		return false
	}
	return isName(first) && (startsParameter(after) || isOneOf(after, "=", ":", ":>"))
}

// asConstructorPattern reads K and its parameters as a pattern, if they can be.
func asConstructorPattern(at source.Span, name ast.Name, params []param) ast.Pattern {
	con := &ast.ConPat{Span: at, Con: name}
	for _, arg := range params {
		if arg.pattern == nil || arg.label != "" {
			return nil
		}
		con.Args = append(con.Args, arg.pattern)
	}
	return con
}

// annotation parses `: T`, `:> U`, both or neither.
func (p *parser) annotation() (from, to ast.Type) {
	if p.Accept(":") {
		from = p.typ()
	}
	if p.Accept(":>") {
		to = p.typ()
	}
	return from, to
}

func annotated(at source.Span, e ast.Expr, from, to ast.Type) ast.Expr {
	if from != nil {
		e = &ast.Annot{Span: at, Expr: e, Type: from}
	}
	if to != nil {
		e = &ast.Coerce{Span: at, Expr: e, Type: to}
	}
	return e
}

// A param is a parameter, or, with types and no pattern, (type a b).
type param struct {
	source.Span
	pattern  ast.Pattern
	mode     ast.Mode
	label    string
	fallback ast.Expr
	types    []ast.Name
}

var modes = map[string]ast.Mode{"name": ast.ByName, "lazy": ast.ByNeed}

// parameters parses any number of parameters, and appends them to params. The
// caller passes a slice with spare capacity, which saves an allocation.
func (p *parser) parameters(params []param) []param {
	for first := p.Peek(); startsParameter(first); first = p.Peek() {
		p.Enter(1)
		next := p.parameter()
		next.Span = p.From(first)
		params = append(params, next)
	}
	p.Leave(len(params))
	return params
}

func (p *parser) parameter() (next param) {
	first, word := p.Peek(), p.Ahead(1)
	switch {
	case isLabel(first):
		return p.labelledParameter()
	case !first.Is("("):
	case word.Is("type"):
		p.Seek(p.Index() + 2)
		for next.types == nil || isLower(p.Peek()) {
			if !isLower(p.Peek()) {
				panic(p.Expected("the name of a type"))
			}
			next.types = append(next.types, p.name())
		}
		p.Close(first, ")")
		return next
	case modes[word.Text] != ast.ByValue && (isLower(p.Ahead(2)) || p.Ahead(2).Is("_")) && !(p.dialect.LazyStartsPatterns && word.Text == "lazy"):
		p.Seek(p.Index() + 2)
		p.warn(p.Span(word), noModes)
		return param{mode: modes[word.Text], pattern: p.closePattern(first, p.patternAtom())}
	}
	return param{pattern: p.patternAtom()}
}

// labelledParameter parses ~x, ~x:p, ~(x : T), ?x, ?(x = e) or ?x:(p = e).
func (p *parser) labelledParameter() param {
	label, pun := p.label()
	next, open := param{label: label.Text}, p.Peek()
	if pun && open.Is("(") && !isOneOf(p.Ahead(2), ":", "=", ")") {
		p.warn(p.Span(open), "takes only a name and its type in these brackets: write `~name:(…)` for a pattern")
	}
	if label.Text[0] != '?' || !open.Is("(") || p.Ahead(1).Is(")") {
		next.pattern = p.patternAtom()
		return next
	}
	p.Next()
	first := p.Peek()
	next.pattern = p.pattern()
	if p.Accept(":") {
		written := p.typ()
		next.pattern = &ast.AnnotPat{Span: p.From(first), Pattern: next.pattern, Type: written}
	}
	if p.Accept("=") {
		next.fallback = p.inner()
	}
	p.Close(open, ")")
	return next
}

// curry returns body inside one lambda for each parameter.
func curry(params []param, body ast.Expr) ast.Expr {
	for _, x := range slices.Backward(params) {
		if at := x.To(body.Where()); x.pattern == nil {
			body = &ast.LocalTypes{Span: at, Names: x.types, Body: body}
		} else {
			body = &ast.Lambda{Span: at, Param: x.pattern, Mode: x.mode, Label: x.label, Default: x.fallback, Body: body, Implicit: true}
		}
	}
	return body
}
