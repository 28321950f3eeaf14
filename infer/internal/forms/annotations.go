package forms

import (
	"poly/infer/internal/declare"
	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the rules for annotations.

// annotation is T-Annot.
//
//	Γ ⊢ e : τ    τ ~ T
//	──────────────────
//	 Γ ⊢ (e : T) : τ
func (f *Forms) annotation(e *ast.Annot) typed.Expr {
	if isForall(e.Type) {
		return f.forall(e)
	}
	f.in.Applying(rule.Annot)
	return f.annotated(e.Expr, f.declare.Annotation(e.Type), rule.Annot)
}

// annotated infers e, which must have the type t. The two types are then equal, so
// the result may as well have the one that the program spelt.
func (f *Forms) annotated(e ast.Expr, t types.Type, by rule.Name) typed.Expr {
	result := f.in.Expect(e, t, by)
	// The type of a function must stay an arrow, even if the annotation is wrong.
	if f.in.KeepsAliases && types.Unknown(t) == nil && (types.IsFunction(t) || !types.IsFunction(hm.TypeOf(result))) {
		result.Info().Type = t
	}
	return result
}

// throughModule spells the type of `N.x` with the paths that N has for its types. It
// is given what the rule for e returned, which is nil if the core's rule fits.
func (f *Forms) throughModule(e *ast.Var, inferred typed.Expr) typed.Expr {
	if !f.in.KeepsAliases || inferred != nil {
		return inferred
	}
	rename := f.names.PathsThrough(env.NameOf(e))
	if rename == nil {
		return nil
	}
	inferred = f.in.Variable(e)
	inferred.Info().Type = types.Renamed(hm.TypeOf(inferred), rename)
	return inferred
}

func isForall(t ast.Type) bool {
	_, ok := t.(*ast.ForallType)
	return ok
}

// readForall reads the annotation on the right side of a let, if it has a forall.
// That is done before the right side is inferred, because a let rec needs it then.
func (f *Forms) readForall(rightSide ast.Expr) *declare.Forall {
	e, ok := rightSide.(*ast.Annot)
	if !ok || !isForall(e.Type) {
		return nil
	}
	if f.foralls == nil {
		f.foralls = map[*ast.Annot]*declare.Forall{}
	}
	f.foralls[e] = f.declare.ReadForall(e.Type.(*ast.ForallType))
	return f.foralls[e]
}

// forall is T-Forall. It is the let around it that generalises ᾱ, or else fails.
//
//	Γ ⊢ e : τ    τ ~ T    ᾱ rigid, and not free in Γ
//	────────────────────────────────────────────────
//	           Γ ⊢ (e : forall ᾱ. T) : T
func (f *Forms) forall(e *ast.Annot) (result typed.Expr) {
	f.in.Applying(rule.Forall)
	read := f.foralls[e]
	if read == nil {
		return f.forallWithoutLet(e)
	}
	delete(f.foralls, e)
	f.declare.InsideForall(read, func() { result = f.annotated(e.Expr, read.Type, rule.Forall) })
	return result
}

// forallWithoutLet infers `(e : forall a. T)` where it is not the right side of a
// let, as `let it = (e : forall a. T) in it`.
func (f *Forms) forallWithoutLet(e *ast.Annot) typed.Expr {
	defs := f.in.Generalize(func() []*typed.Def {
		f.readForall(e)
		value := f.forall(e)
		return []*typed.Def{typed.NewDef(typed.NewBinding(e.Span, "it", hm.TypeOf(value)), value, f.in.Row())}
	})
	use := f.in.Instance(defs[0].Bindings[0], &ast.Var{Span: e.Span, Name: "it"})
	return &typed.Let{Node: hm.Node(e, use.Type), Group: &typed.Group{Defs: defs}, Body: use}
}

// localTypes is T-Forall for `fun (type a) -> e`. Inside e, a is a type of which
// nothing is known. Outside, it is an ordinary type variable.
func (f *Forms) localTypes(e *ast.LocalTypes) (body typed.Expr) {
	f.in.Applying(rule.Forall)
	f.in.WithRigid(func() ([]*types.Var, types.Type) {
		vars := f.declare.InsideLocalTypes(e.Names, func() { body = f.in.Infer(e.Body) })
		return vars, hm.TypeOf(body)
	})
	return body
}
