package infer

import (
	"poly/infer/internal/rule"
	"poly/internal/tree/ast"
	"poly/internal/tree/types"
)

// RuleOf names the rule that Apply applies.
func (in *inferencer) RuleOf(e ast.Expr) rule.Name {
	switch e := e.(type) {
	case *ast.Lit:
		if e.Kind == ast.BoolLit {
			return map[bool]rule.Name{true: "T-True", false: "T-False"}[e.Bool]
		}
		return rule.Name("T-" + literalType(e.Kind).(*types.Con).Def.Name)
	case *ast.Var:
		return rule.Var
	case *ast.Lambda:
		return rule.Lam
	case *ast.Function:
		return rule.Function
	case *ast.App:
		if in.ambBranches(e) != nil {
			return rule.Amb
		}
		return rule.App
	case *ast.Binary:
		return rule.BinOp
	case *ast.Let:
		return rule.Let
	case *ast.If:
		return rule.If
	case *ast.Seq:
		return rule.Seq
	case *ast.Annot:
		return rule.Annot
	case *ast.Tuple:
		return rule.Tuple
	case *ast.List:
		return rule.List
	case *ast.Record:
		return rule.Record
	case *ast.Field:
		return rule.Field
	case *ast.Match:
		return rule.Match
	case *ast.Assert:
		return rule.Assert
	case *ast.Try:
		return rule.Try
	case *ast.Handle:
		return rule.Handle
	}
	return rule.Hole
}
