package stepper

import (
	"slices"
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/term"
	"poly/internal/base/tree/trace"
)

// This file writes the forms that bind variables: patterns, parameters and definitions.

// binding returns a pattern, and leaves its variables in scope.
func (w *writer) binding(p ast.Pattern) (*term.Term, []*term.Binder) {
	binds := bindersOf(p)
	w.scope = append(w.scope, binds...)
	return w.pattern(p, binds), binds
}

func (w *writer) leave(outer int) { w.scope = w.scope[:outer] }

func bindersOf(p ast.Pattern) (binds []*term.Binder) {
	for _, name := range ast.BoundNames(nil, p) {
		if binderOf(name.Text, binds) == nil { // each side of a | has it
			binds = append(binds, &term.Binder{Name: token.Standalone(name.Text)})
		}
	}
	return binds
}

// binderOf returns the innermost of some binders that has a name, or nil.
func binderOf(name string, binds []*term.Binder) *term.Binder {
	name = token.Standalone(name)
	for _, b := range slices.Backward(binds) {
		if b.Name == name {
			return b
		}
	}
	return nil
}

func (w *writer) pattern(p ast.Pattern, binds []*term.Binder) *term.Term {
	parts := make([]*term.Term, 0, 2)
	for _, part := range ast.Subpatterns(p) {
		parts = append(parts, w.pattern(part, binds))
	}
	switch p := p.(type) {
	case *ast.VarPat:
		return term.New(term.Atom, term.Binding(binderOf(p.Name, binds)))
	case *ast.LitPat:
		return w.constant(p.Constant)
	case *ast.ConPat:
		if p.Con.Text == "::" && len(parts) == 2 {
			return term.Infix(parts[0], "::", parts[1])
		}
		return term.Apply(term.Constant(w.qualified(token.Standalone(p.Con.Text), w.typePaths[p.Span])), parts...)
	case *ast.TuplePat:
		return term.Listed("(", ", ", ")", parts...)
	case *ast.ListPat:
		return w.list(parts)
	case *ast.ArrayPat:
		return term.Listed("[|", w.Dialect.ListSeparator, "|]", parts...)
	case *ast.LazyPat:
		return term.Apply(term.Constant("lazy"), parts...)
	case *ast.OpenPat:
		return term.Listed(p.Module.Text+".(", "", ")", parts...)
	case *ast.RecordPat:
		var names []string
		for _, f := range p.Fields {
			names = append(names, f.Name.Text)
		}
		return w.braced(w.typePaths[p.Span], names, parts)
	case *ast.OrPat:
		if written := trace.OneLineWithin(p.Span, maxTerm); strings.Contains(written, "..") && len(ast.BoundNames(nil, p)) == 0 { // 'a' .. 'z'
			return term.New(term.Assignment, term.Text(written))
		}
		t := parts[0]
		for _, choice := range parts[1:] {
			t = term.New(term.Assignment, term.At(term.Assignment, t, term.Closed), term.Text(" | "), term.At(term.Assignment+1, choice, term.Closed))
		}
		return t
	case *ast.AsPat:
		return term.New(term.Sequence, term.Inside(parts[0]), term.Text(" as "), term.Binding(binderOf(p.Name.Text, binds)))
	case *ast.AnnotPat:
		// A type may choose among fields of one name, so it is kept. But a type variable
		// would be shared by all the copies that substitution makes.
		if !p.InLibrary() && !hasVariables(p.Type) {
			return term.New(term.Atom, term.Text("("), term.Inside(parts[0]), term.Text(" : "+trace.OneLineWithin(p.Type.Where(), maxTerm)+")"))
		}
		return parts[0]
	}
	return term.Constant("_")
}

// hasVariables counts any name of one or two letters, as in Poly's `List a`.
func hasVariables(t ast.Type) bool {
	name, ok := t.(*ast.TypeName)
	return ok && (name.Name[0] == '\'' || len(name.Name) <= 2 && t.Where().Dialect().PrefixTypes) || slices.ContainsFunc(ast.TypeParts(t), hasVariables)
}

// parameter returns that of a lambda, and leaves its variables in scope.
func (w *writer) parameter(e *ast.Lambda) (*term.Term, []*term.Binder) {
	var fallback *term.Term
	if e.Default != nil {
		fallback = w.expr(e.Default)
	}
	param := e.Param
	if annot, ok := param.(*ast.AnnotPat); ok && e.Mode != ast.ByValue { // only a variable can follow `name`
		param = ast.Subpatterns(annot)[0]
	}
	t, binds := w.binding(param)
	switch {
	case e.Mode == ast.ByName:
		t = term.Listed("(name ", "", ")", t)
	case e.Mode == ast.ByNeed:
		t = term.Listed("(lazy ", "", ")", t)
	case fallback != nil:
		t = term.New(term.Atom, term.Text("("), term.Inside(t), term.Text(" = "), term.Inside(fallback), term.Text(")"))
	}
	label := strings.Replace("~"+e.Label, "~?", "?", 1)
	if name, ok := e.Param.(*ast.VarPat); ok && name.Name == label[1:] {
		t = term.New(term.Atom, term.Text(label[:1]), term.Punned(binds[0]), term.At(term.Atom, t, term.Closed))
	} else if e.Label != "" {
		t = term.New(term.Atom, term.Text(label+":"), term.At(term.Atom, t, term.Closed))
	}
	return t, binds
}

// parameters returns those that are written together, as in `\x y -> e` or
// `let f x y = e`, and the body in their scope.
func (w *writer) parameters(e *ast.Lambda) (params, body *term.Term) {
	defer w.leave(len(w.scope))
	params, binds := w.parameter(e)
	if inner, ok := bare(e.Body).(*ast.Lambda); ok && inner.Implicit && ast.Expr(inner) != w.replaced {
		var more *term.Term
		more, body = w.parameters(inner)
		params = term.New(term.Atom, term.At(term.Postfix, params, term.Closed), term.Text(" "), term.At(term.Postfix, more, term.Closed))
	} else {
		body = w.expr(e.Body)
	}
	return params, term.Scope(binds, body)
}

func (w *writer) lambda(e *ast.Lambda) *term.Term {
	params, body := w.parameters(e)
	return ruled(term.Function(w.Dialect.Lambda, params, nil, body), "", e)
}

// group returns the definitions of a let, and leaves their variables in scope. Those
// of a let rec that is being hoisted have their binders already.
func (w *writer) group(g *ast.Group, binders []*term.Binder) *term.Group {
	group := &term.Group{Binders: binders}
	for i := 0; binders == nil && i < len(g.Bindings); i++ {
		group.Binders = append(group.Binders, bindersOf(w.readingOf(g.Bindings[i]).Pattern)...)
	}
	if g.Rec {
		w.scope = append(w.scope, group.Binders...)
	}
	for _, b := range g.Bindings {
		b = w.readingOf(b)
		parts := []term.Part{term.Inside(w.pattern(b.Pattern, group.Binders))}
		if scheme := schemeOf(b); scheme != nil && g.Rec { // polymorphic recursion has no type without it
			parts = append(parts, term.Text(" : "+trace.OneLineWithin(scheme.Span, maxTerm)+" = "), term.Inside(w.expr(b.Value)))
		} else if f, ok := bare(b.Value).(*ast.Lambda); ok && f.Implicit && ast.Expr(f) != w.replaced {
			params, body := w.parameters(f)
			parts = append(parts, term.Text(" "), term.At(term.Postfix, params, term.Closed), term.Text(" = "), term.Inside(body))
		} else {
			parts = append(parts, term.Text(" = "), term.Inside(w.expr(b.Value)))
		}
		group.Members = append(group.Members, term.New(term.Sequence, parts...))
	}
	if !g.Rec {
		w.scope = append(w.scope, group.Binders...)
	}
	return group
}

// schemeOf returns the `'a. T` of `let f : 'a. T = e`, or nil.
func schemeOf(b *ast.Binding) (scheme *ast.ForallType) {
	if annot, ok := b.Value.(*ast.Annot); ok {
		scheme, _ = annot.Type.(*ast.ForallType)
	}
	return scheme
}

// readingOf returns `K x y = e` as the pattern that it is if K is a constructor.
func (w *writer) readingOf(b *ast.Binding) *ast.Binding {
	if b.AsPattern == nil {
		return b
	}
	for lambda := range w.Lambdas {
		if lambda.Span == bare(b.Value).Where() {
			return b
		}
	}
	if _, isFunction := bare(b.Value).(*ast.Lambda); !isFunction && b.Value == b.AsPattern.Value {
		return b
	}
	return b.AsPattern
}

// item returns a local item, such as `let module M = …`, as it is written. Only the
// variables that it takes from outside are replaced.
func (w *writer) item(item ast.Item) []term.Part {
	parts, rest := []term.Part{term.Text("let ")}, item.Where()
	if open, ok := item.(*ast.Open); ok { // `M.(e)` has no such word
		parts, rest = append(parts, term.Text("open ")), open.Module.Where()
	} else if strings.HasPrefix(rest.Source(), "let") {
		parts = nil
	}
	for _, v := range w.takenFromOutside(item) {
		before := rest
		before.End, rest.Start = v.Start, v.End
		if parts = append(parts, spaced(before)); strings.HasSuffix(before.Source(), "~") {
			parts = append(parts, term.Text(v.Name+":"))
		}
		parts = append(parts, term.At(term.Postfix, w.variable(v), term.Operator))
	}
	return append(parts, spaced(rest))
}

// takenFromOutside returns the uses in an item of the local variables around it, from left to right.
func (w *writer) takenFromOutside(item ast.Item) (found []*ast.Var) {
	for todo := ast.Within(item); len(todo) > 0; todo = append(todo[1:], ast.Children(todo[0])...) {
		if v, ok := todo[0].(*ast.Var); ok && v.Source() == v.Name && !token.IsOperator(v.Name) && !w.isGlobal(v) && !item.Where().Contains(w.bindingOf(v).Span) {
			found = append(found, v)
		}
	}
	slices.SortFunc(found, func(a, b *ast.Var) int { return int(a.Start - b.Start) })
	return slices.Compact(found)
}

// spaced returns some source on one line, with a blank at each end that has one.
func spaced(code source.Span) term.Part {
	written, line := code.Source(), trace.OneLineWithin(code, maxTerm)
	if strings.TrimLeft(written, " \t\r\n") != written {
		line = " " + line
	}
	if strings.TrimRight(written, " \t\r\n") != written && line != " " {
		line += " "
	}
	return term.Text(line)
}
