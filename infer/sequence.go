package infer

import (
	"slices"
	"strings"

	"poly/infer/internal/blame"
	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file decides whether a `;` after a definition ends it. In
// `let x = 1; x + 1` it does. But where the expression after it, on the same
// line, makes sense only as part of the definition, the two are a sequence.

// joined returns a definition with the item after it as a sequence at its end,
// if that is how they are to be read, and otherwise nil.
func (c *checker) joined(item, next ast.Item) ast.Item {
	decl, isLet := item.(*ast.LetDecl)
	eval, isEval := next.(*ast.Eval)
	if !isLet || !isEval || eval.Cut.File == nil {
		return nil
	}
	if between := eval.File.Text[eval.Cut.Start:eval.Start]; strings.Contains(between, "\n") {
		return nil
	}
	group := *decl.Group
	last := *group.Bindings[len(group.Bindings)-1]
	last.Value, group.Span = followedBy(last.Value, eval.Expr), group.To(eval.Span)
	if last.AsPattern != nil {
		last.AsPattern = &ast.Binding{Pattern: last.AsPattern.Pattern, Value: followedBy(last.AsPattern.Value, eval.Expr)}
	}
	group.Bindings = append(slices.Clone(group.Bindings[:len(group.Bindings)-1]), &last)
	whole := &ast.LetDecl{Span: decl.To(eval.Span), Group: &group}
	apart := func() bool { return c.passes(decl) && !c.Blame.CutsStatement(eval, decl) && c.passes(eval) }
	if c.tentatively(apart) {
		c.warnIfAmbiguous(decl, eval, whole)
		return nil
	}
	if !c.tentatively(func() bool { return c.passes(whole) }) {
		return nil
	}
	return whole
}

// warnIfAmbiguous is for a definition and an expression that make sense apart. It
// warns if they also do as a whole, in which a name would mean something else. After
// `let y = 1`, the last y of `let f y = y + 0; y + 1` could be either.
func (c *checker) warnIfAmbiguous(decl *ast.LetDecl, eval *ast.Eval, whole ast.Item) {
	if c.Applications > 0 || decl.InLibrary() {
		return
	}
	defined, _ := ast.DefinedNames(decl)
	var captured typed.Reference
	defer func(outer func(typed.Reference)) { c.Listener = outer }(c.Listener)
	c.Listener = func(r typed.Reference) {
		isLocal := decl.Contains(r.Def) && !slices.ContainsFunc(defined, func(name ast.Name) bool { return name.Span == r.Def })
		if isLocal && eval.Contains(r.Use) && captured.Member == nil {
			captured = r
		}
	}
	if c.tentatively(func() bool { c.Muted = false; return c.passes(whole) }) && captured.Member != nil {
		c.Diagnostics = append(c.Diagnostics, blame.AmbiguousCut(eval, decl, captured))
	}
}

// passes checks an item, and reports only whether it is well typed.
func (c *checker) passes(item ast.Item) bool {
	return hm.Catch(func() { c.start(item.Where(), hm.Options{TypesOnly: true}).Item(item) }) == nil
}

// followedBy returns e with `; then` in the place where the parser would have
// put it.
func followedBy(e, then ast.Expr) ast.Expr {
	at := e.Where().To(then.Where())
	lastCase := func(cases []*ast.Case) []*ast.Case {
		last := *cases[len(cases)-1]
		last.Body = followedBy(last.Body, then)
		return append(slices.Clone(cases[:len(cases)-1]), &last)
	}
	switch e := e.(type) {
	case *ast.Lambda:
		longer := *e
		longer.Span, longer.Body = at, followedBy(e.Body, then)
		return &longer
	case *ast.Annot:
		if e.Span == e.Expr.Where() { // it stands before the =
			return &ast.Annot{Span: at, Expr: followedBy(e.Expr, then), Type: e.Type}
		}
	case *ast.LocalTypes:
		return &ast.LocalTypes{Span: at, Names: e.Names, Body: followedBy(e.Body, then)}
	case *ast.Let:
		return &ast.Let{Span: at, Group: e.Group, Body: followedBy(e.Body, then)}
	case *ast.LetItem:
		if strings.HasPrefix(e.Source(), "let") {
			return &ast.LetItem{Span: at, Item: e.Item, Body: followedBy(e.Body, then)}
		}
	case *ast.Match:
		if len(e.Cases) > 0 {
			return &ast.Match{Span: at, Subject: e.Subject, Cases: lastCase(e.Cases)}
		}
	case *ast.Function:
		if len(e.Cases) > 0 {
			return &ast.Function{Span: at, Cases: lastCase(e.Cases)}
		}
	}
	return &ast.Seq{Span: at, First: e, Then: then}
}
