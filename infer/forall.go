package infer

import (
	"poly/infer/internal/rule"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the annotations that promise something for all types. Their
// variables are rigid: while the promise is checked, nothing may solve one, and
// it is one level deeper than any variable that outlives the check.

// promise makes rigid variables, which the annotations from here on may name.
// If they are abstract, they are in scope as types.
func (in *inferencer) promise(names []ast.Name, abstract bool) []*types.Var {
	distinct("type variable", names)
	vars := make([]*types.Var, len(names))
	for i, name := range names {
		vars[i] = &types.Var{Level: in.level, Rigid: name.Text}
	}
	in.nameVariables(names, vars, abstract)
	return vars
}

func (in *inferencer) nameVariables(names []ast.Name, vars []*types.Var, abstract bool) {
	for i, name := range names {
		if abstract {
			in.bindMember(typed.Member{Span: name.Span, Space: typed.TypeSpace, Name: name.Text, Def: &types.Def{Name: name.Text, Alias: vars[i]}})
		} else {
			in.annotations.name(name.Text, vars[i])
		}
	}
}

// A promise is `forall a. T`, once it has been read.
type promise struct {
	written *ast.ForallType
	vars    []*types.Var
	t       types.Type
}

// promiseOf reads the annotation on a right side, if it is a promise.
func (in *inferencer) promiseOf(e ast.Expr) *promise {
	if !isPromised(e) {
		return nil
	}
	written := e.(*ast.Annot).Type.(*ast.ForallType)
	defer in.outsideOf(written)()
	p := &promise{written: written, vars: in.promise(written.Vars, written.Abstract)}
	p.t = in.annotated(written.Body)
	return p
}

func isPromised(e ast.Expr) bool {
	annot, ok := e.(*ast.Annot)
	if ok {
		_, ok = annot.Type.(*ast.ForallType)
	}
	return ok
}

// outsideOf returns the function that takes a promise's variables out of scope.
func (in *inferencer) outsideOf(written *ast.ForallType) func() {
	scope, outer := in.env.top, make([]*types.Var, len(written.Vars))
	for i, name := range written.Vars {
		outer[i] = in.annotations.named[name.Text]
	}
	return func() {
		in.nameVariables(written.Vars, outer, false)
		in.env.moveTo(scope)
	}
}

// promised is T-Forall. The let around it generalises ᾱ, or fails.
//
//	Γ ⊢ e : τ    τ ~ T    ᾱ rigid    ᾱ ∉ ftv(Γ)
//	───────────────────────────────────────────
//	       Γ ⊢ (e : forall ᾱ. T) : T
func (in *inferencer) promised(e *ast.Annot) typed.Expr {
	p := in.places[len(in.places)-1].promise
	if p == nil {
		return in.polymorphic(e)
	}
	defer in.outsideOf(p.written)()
	in.nameVariables(p.written.Vars, p.vars, p.written.Abstract)
	if p.written.Abstract {
		defer in.abstracting(p.vars)()
	}
	in.promises = append(in.promises, p)
	return in.expect(e.Expr, p.t, rule.Forall)
}

// keepPromises checks, as a let ends, that it has generalised the variables of
// the promises from index first on.
func (in *inferencer) keepPromises(first int) {
	for _, p := range in.promises[first:] {
		for _, v := range p.vars {
			if in.TypesOnly {
				continue // an error may yet be worded, which needs to know that v was rigid
			}
			if v.Level <= in.level {
				r := refuse(p.written.Span, "this promises every type for `%s`, but the definition has only one", v.Rigid)
				r.Note("it is not a value, and that type passes through a mutable cell or `callcc`, so it cannot be generalised")
				panic(r)
			}
			v.Rigid = ""
		}
	}
	in.promises = in.promises[:first]
}

// polymorphic infers `(e : forall a. T)` where no let is around it, as
// `let it = (e : forall a. T) in it`.
func (in *inferencer) polymorphic(e *ast.Annot) typed.Expr {
	it := &ast.VarPat{Span: e.Span, Name: "it"}
	defs := in.generalized(func() []*typed.Def {
		in.places[len(in.places)-1].promise = in.promiseOf(e)
		value := in.promised(e)
		pattern := variablePattern(it, typeOf(value))
		return []*typed.Def{{Pattern: pattern, Value: value, Bindings: pattern.Binds, Row: in.row, IsValue: isValue(value)}}
	})
	use := in.instance(defs[0].Bindings[0], &ast.Var{Span: e.Span, Name: it.Name})
	return &typed.Let{Node: node(e, typeOf(use)), Group: &typed.Group{Defs: defs}, Body: use}
}
