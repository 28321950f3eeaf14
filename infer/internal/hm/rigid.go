package hm

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/types"
)

// This file has the rigid variables, which the literature also calls skolems.
// To check that `\x -> x` has the type forall a. a -> a, the a is made rigid.
// Unification never solves a rigid variable, so the check passes only if the
// definition assumes nothing about it.

// A rigidVariable is one that the let around it has yet to generalise.
type rigidVariable struct {
	*types.Var
	annotation source.Span
}

// Rigid returns a new rigid variable.
func (in *Inferencer) Rigid(name string) *types.Var { return &types.Var{Level: in.level, Rigid: name} }

// MustGeneralize makes it an error for the let around this point not to
// generalise the rigid variables of an annotation.
func (in *Inferencer) MustGeneralize(vars []*types.Var, annotation source.Span) {
	for _, v := range vars {
		in.rigid = append(in.rigid, rigidVariable{v, annotation})
	}
}

// releaseRigid checks that of the variables from index first on, as their let
// ends. They then become ordinary variables of its scheme.
func (in *Inferencer) releaseRigid(first int) {
	for _, v := range in.rigid[first:] {
		if in.TypesOnly {
			break // an error may yet be worded, which needs to know that they were rigid
		}
		if v.Level <= in.level {
			failure := Errorf(v.annotation, "this asks for every type as `%s`, but the definition has only one", v.Rigid)
			if in.ValueRestriction {
				failure.Note("it is not a value, so the value restriction keeps that variable from being generalised")
			} else {
				failure.Note("it is not a value, and that type passes through a mutable cell or `callcc`, so it cannot be generalised")
			}
			panic(failure)
		}
		v.Rigid = ""
	}
	in.rigid = in.rigid[:first]
}

// WithRigid runs infer with some new rigid variables, and afterwards replaces
// each by an ordinary one. So `fun (type t) (x : t) -> x` is checked for a t of
// which nothing is known, and then has the type a -> a.
func (in *Inferencer) WithRigid(infer func() ([]*types.Var, types.Type)) {
	firstWait := len(in.waits.all)
	in.level++
	vars, t := infer()
	in.Solve()
	in.level--
	in.settle(firstWait, func(w *Waiting) bool { return !in.holdsRigid(w) })
	for _, v := range vars {
		v.Link = &types.Var{Level: v.Level, Imperative: v.Imperative, Name: v.Name}
	}
	in.eachDeeper(t, func(v *types.Var) { in.lowerLevel(v, in.level) })
}
