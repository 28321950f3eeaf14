package record

import (
	"strings"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
)

// This file gives each judgement its term.

var modeWords = map[ast.Mode]string{ast.ByName: "name", ast.ByNeed: "lazy"}

// term returns the text of e. In `let f x : T = e`, neither the lambda nor the
// annotation has a text of its own, so they are spelt out.
func (r *Recorder) term(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.Lambda:
		if e.Implicit {
			return r.shell.Notation().Function(r.parameter(e), r.inner(e.Body))
		}
	case *ast.Var: // a prefix operator has no brackets in the source
		if name := token.Standalone(e.Name); name != e.Name {
			return name
		}
	case *ast.App:
		if op, ok := e.Fun.(*ast.Var); ok && strings.HasPrefix(op.Source(), "let") && token.IsOperator(op.Name) {
			return r.term(op) + " (" + r.term(e.Arg) + ")" // the first half of let* x = e in …
		}
	case *ast.Annot:
		if written := e.Type.Where(); written.File == e.File && written.Start < e.Expr.Where().Start {
			return "(" + r.term(e.Expr) + " : " + trace.OneLine(written) + ")"
		}
	}
	return trace.OneLine(e.Where())
}

// inner is term for the body of a lambda or a definition, which a ; would end.
func (r *Recorder) inner(e ast.Expr) string {
	if _, isSequence := e.(*ast.Seq); isSequence {
		return "(" + r.term(e) + ")"
	}
	return r.term(e)
}

func (r *Recorder) parameter(e *ast.Lambda) string {
	param := trace.OneLine(e.Param.Where())
	switch {
	case e.Mode != ast.ByValue:
		param = "(" + modeWords[e.Mode] + " " + param + ")"
	case e.Default != nil:
		param = "(" + param + " = " + r.term(e.Default) + ")"
	case strings.ContainsAny(param, " ,:") && !isBracketed(e.Param, param):
		param = "(" + param + ")"
	}
	if e.Label == "" {
		return param
	}
	label := strings.Replace("~"+e.Label, "~?", "?", 1)
	if bound := ast.BoundNames(nil, e.Param); len(bound) == 1 && bound[0].Text == label[1:] {
		return label[:1] + param
	}
	return label + ":" + param
}

// isBracketed reports whether the text of a pattern has brackets of its own.
func isBracketed(p ast.Pattern, text string) bool {
	parts := ast.Subpatterns(p)
	return len(parts) == 0 || strings.ContainsAny(text[:1], "([{") && p.Where().Start < parts[0].Where().Start &&
		strings.ContainsAny(text[len(text)-1:], ")]}") && parts[len(parts)-1].Where().End < p.Where().End
}
