package infer

import (
	"poly/infer/internal/rule"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// RuleOf names the rule that Apply applies.
func (in *inferencer) RuleOf(e ast.Expr) rule.Name {
	switch e := e.(type) {
	case *ast.Lit:
		switch {
		case in.isFormat(e):
			return rule.Format
		case e.Kind == ast.BoolLit && e.Bool:
			return "T-True"
		case e.Kind == ast.BoolLit:
			return "T-False"
		}
		return rule.Name("T-" + literalType(e.Kind).(*types.Con).Def.Name)
	case *ast.Var:
		return rule.Var
	case *ast.Lambda:
		return rule.Lam
	case *ast.Function:
		return rule.Function
	case *ast.App:
		switch {
		case in.ambBranches(e) != nil:
			return rule.Amb
		case in.isLazy(e):
			return rule.Lazy
		case in.labelledCall(e) != nil:
			return rule.Label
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
	case *ast.Array:
		return rule.Array
	case *ast.Assign:
		if in.isComparison(e) {
			return rule.Annot // it stands around the comparison, and changes nothing
		}
		return rule.Set
	case *ast.For:
		return rule.For
	case *ast.While:
		return rule.While
	case *ast.LetItem:
		return rule.Open
	case *ast.LocalTypes:
		return rule.Forall
	case *ast.Coerce:
		return rule.Coerce
	case *ast.Annot:
		if isPromised(e) {
			return rule.Forall
		}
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
