package blame

import (
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file finds a label that should not be there, and one that lacks its tilde.

// labelsOf returns those of a function's type, without the ? of an optional one.
func labelsOf(t types.Type) (labels []string) {
	for ; types.IsFunction(t); t = types.ResultOf(t) {
		if label := types.Resolve(t).(*types.Arrow).Label; label != "" {
			labels = append(labels, strings.TrimPrefix(label, "?"))
		}
	}
	return labels
}

// strayLabel finds a label that its function lacks. If the function's result is a
// type variable, the rules pass the argument on to that, and fail somewhere else.
func (r *rewriter) strayLabel() *diag.Diagnostic {
	if !slices.ContainsFunc(r.exprs, func(e ast.Expr) bool { app, ok := e.(*ast.App); return ok && app.Label.Text != "" }) {
		return nil
	}
	traced := &probe{provenance: newProvenance()}
	r.run(r.item, traced)
	var d *diag.Diagnostic
	var edits []diag.Edit
	var call ast.Expr
	for _, e := range r.exprs {
		head, _ := spine(e)
		use, _ := head.(*ast.Var)
		app, isCall := e.(*ast.App)
		b := traced.bindings[use]
		if !isCall || app.Label.Text == "" || b == nil || !types.IsFunction(b.Scheme.Type) || slices.Contains(labelsOf(b.Scheme.Type), strings.TrimPrefix(app.Label.Text, "?")) {
			continue
		}
		start := strings.LastIndexAny(app.File.Text[:app.Label.Start+1], "~?")
		edits = append(edits, diag.Replace(app.File.Span(start, max(start, int(r.text.whole(app.Arg).Start))), ""))
		if call == nil || app.Start == call.Where().Start {
			d = r.NoSuchLabel(app, head, b.Scheme.Type) // the calls come longest first
			call = r.exprs[slices.IndexFunc(r.exprs, func(e ast.Expr) bool { other, _ := spine(e); return other == head })]
		}
	}
	if d == nil {
		return nil
	}
	if r.mends(edits) {
		if d.Fixes == nil {
			own := slices.DeleteFunc(slices.Clone(edits), func(edit diag.Edit) bool { return !call.Where().Contains(edit.Span) })
			d.Hint("leave the label out: write `%s`", preview(call.Where(), own)).Offer("Remove the label", edits...)
		}
		return d
	}
	if c, ok := r.failure.(hm.Conflict); ok && (call.Where().Contains(c.Cause.Where()) || slices.Contains(ast.Children(exprOrNil(c.Cause)), call)) {
		return d
	}
	return nil
}

func exprOrNil(n ast.Node) ast.Expr {
	e, _ := n.(ast.Expr)
	return e
}

// missingTilde finds `pad width:3` and `pad width=3`, where pad has that label.
func (r *rewriter) missingTilde() *diag.Diagnostic {
	var labels []string
	var edits []diag.Edit
	var first *token.Token
	for i := range r.text.tokens {
		before, t, next := r.text.token(i-1), r.text.token(i), r.text.token(i+1)
		switch {
		case t.Kind != token.Lower:
		case slices.Contains(labels, t.Text) && isOperand(before) && (next.Is(":") || next.Is("=")):
			at := r.text.span(t)
			if r.text.token(i+2).Kind != token.End {
				at.End = r.text.token(i + 2).Start
			}
			if edits = append(edits, diag.Replace(at, "~"+t.Text+":")); first == nil {
				first = t
			}
		case before.Is("~") || before.Is("?"):
			labels = append(labels, t.Text)
		default:
			name := t.Text
			if before.Is(".") && r.text.token(i-2).Kind == token.Upper {
				name = r.text.token(i-2).Text + "." + name
			}
			if b := r.value(name, r.item); b != nil {
				labels = append(labels, labelsOf(b.Scheme.Type)...)
			}
		}
	}
	if !r.mends(edits) {
		return nil
	}
	return diag.Errorf(r.text.span(first), "a labelled argument starts with a tilde").
		Hint("write `~%s:` before the value", first.Text).Offer("Write `~"+first.Text+":`", edits...)
}
