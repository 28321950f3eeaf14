package trace

import (
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file gives each judgement its term.

var modeWords = map[ast.Mode]string{ast.ByName: "name", ast.ByNeed: "lazy"}

// Term returns the text of e. In `let f x : T = e`, neither the lambda nor the
// annotation has a text of its own, so they are spelt out. So is a recursive group.
func Term(e ast.Node, d *dialect.Dialect) string {
	switch e := e.(type) {
	case *ast.Group:
		var members []string
		for _, b := range e.Bindings {
			members = append(members, Term(b.Pattern, d)+" = "+inner(b.Value, d))
		}
		return "rec " + strings.Join(members, " and ")
	case *ast.VarPat:
		return token.Standalone(e.Name)
	case *ast.Lambda:
		if e.Implicit {
			return d.Function(parameter(e, d), inner(e.Body, d))
		}
	case *ast.Var: // a prefix operator has no brackets in the source
		if name := token.Standalone(e.Name); name != e.Name {
			return name
		}
	case *ast.App:
		if op, ok := e.Fun.(*ast.Var); ok && strings.HasPrefix(op.Source(), "let") && token.IsOperator(op.Name) {
			return Term(op, d) + " (" + Term(e.Arg, d) + ")" // the first half of let* x = e in …
		}
	case *ast.Annot:
		if written := e.Type.Where(); written.File == e.File && written.Start < e.Expr.Where().Start {
			return "(" + Term(e.Expr, d) + " : " + OneLine(written) + ")"
		}
	}
	return OneLine(e.Where())
}

// inner is Term for the body of a lambda or a definition, which a ; would end.
func inner(e ast.Expr, d *dialect.Dialect) string {
	if _, isSequence := e.(*ast.Seq); isSequence {
		return "(" + Term(e, d) + ")"
	}
	return Term(e, d)
}

func parameter(e *ast.Lambda, d *dialect.Dialect) string {
	param := OneLine(e.Param.Where())
	switch {
	case e.Mode != ast.ByValue:
		param = "(" + modeWords[e.Mode] + " " + param + ")"
	case e.Default != nil:
		param = "(" + param + " = " + Term(e.Default, d) + ")"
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
