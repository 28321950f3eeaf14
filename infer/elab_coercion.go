package infer

import (
	"slices"

	"poly/infer/internal/rule"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// coercion is T-Coerce. A private abbreviation may be taken for the type that
// it abbreviates; otherwise this is an annotation.
//
//	Γ ⊢ e : τ    τ, with its private types expanded, ~ T
//	────────────────────────────────────────────────────
//	                 Γ ⊢ (e :> T) : T
func (in *inferencer) coercion(e *ast.Coerce) typed.Expr {
	value, t := in.expr(e.Expr), in.annotated(e.Type)
	in.foresee()
	in.equate(in.widened(typeOf(value), t), t, rule.Coerce, e.Expr)
	// At run time the two types are one, so a variable can have either.
	return in.sharing(value, func(x *typed.Var) typed.Expr { return &typed.Var{Node: node(e, t), Binding: x.Binding} })
}

// widened expands the private abbreviations of t that differ from a target, in
// the places where that is safe: inside immutable data.
func (in *inferencer) widened(t, target types.Type) types.Type {
	in.Step(1)
	con, ok := types.Resolve(t).(*types.Con)
	goal, _ := types.Resolve(target).(*types.Con)
	switch {
	case !ok:
		return t
	case con.Def.Manifest != nil && (goal == nil || goal.Def != con.Def):
		return in.widened(in.substitute(con.Def.Params, con.Args, con.Def.Manifest), target)
	case goal == nil || goal.Def != con.Def || len(goal.Args) != len(con.Args):
		return t
	}
	args, found := slices.Clone(con.Args), in.polarities(con.Def.Self())
	for i := range args {
		if con.Def == types.Tuple || !con.Def.Abstract && found[con.Def.Params[i]] == strict {
			args[i] = in.widened(args[i], goal.Args[i])
		}
	}
	return con.Def.Of(args...)
}
