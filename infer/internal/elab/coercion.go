package elab

import (
	"slices"

	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// Coercion is T-Coerce. After `type t = private int`, a t may be taken for an int,
// but only where the program says so. For any other type this is an annotation.
//
//	Γ ⊢ e : τ    τ, with its private types expanded, ~ T
//	────────────────────────────────────────────────────
//	                 Γ ⊢ (e :> T) : T
func (el *Elaborator) Coercion(e *ast.Coerce) typed.Expr {
	el.in.Applying(rule.Coerce)
	value, target := el.in.Infer(e.Expr), el.declare.Annotation(e.Type)
	t := hm.TypeOf(value)
	el.in.Wait(&hm.Waiting{Needs: hm.Heads(t), Holds: []types.Type{t, target}, Resume: func() {
		el.in.Equate(el.widen(t, target), target, rule.Coerce, e.Expr)
	}}, rule.None, e)
	// At run time the two types are the same, so a variable can have either.
	return el.let(value, func(x *typed.Var) typed.Expr { return &typed.Var{Node: hm.Node(e, target), Binding: x.Binding} })
}

// widen expands the private abbreviations of t that differ from a target. It goes
// only into immutable data, since an int could be written into a widened cell.
func (el *Elaborator) widen(t, target types.Type) types.Type {
	el.in.Step(1)
	con, ok := types.Resolve(t).(*types.Con)
	goal, _ := types.Resolve(target).(*types.Con)
	switch {
	case !ok:
		return t
	case con.Def.Manifest != nil && (goal == nil || goal.Def != con.Def):
		return el.widen(el.in.Substitute(con.Def.Params, con.Args, con.Def.Manifest), target)
	case goal == nil || goal.Def != con.Def || len(goal.Args) != len(con.Args):
		return t
	}
	args := slices.Clone(con.Args)
	for i := range args {
		if con.Def == types.Tuple || !con.Def.Abstract && el.declare.IsStrictlyPositive(con.Def, i) {
			args[i] = el.widen(args[i], goal.Args[i])
		}
	}
	return con.Def.Of(args...)
}
