package hm

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is what a let may not generalise.
//
// `let r = ref []` makes one cell. If r had the scheme forall a. Ref (List a), a
// program could store a list of numbers in it and read back a list of strings.
// Tofte's rule prevents that. A type variable that passes through a cell, or
// through callcc, is marked imperative, and only a value may generalise such a
// variable, because evaluating a value makes no cell.
//
// OCaml has a simpler rule, the value restriction, which needs no marks: only a
// value may generalise any variable. Garrigue relaxed it for the covariant ones,
// since a `List a` that holds no a can safely be a list of anything.
//
// A variable that a top-level let cannot generalise is weak. It has level 0, and
// stays unsolved until some later item uses it.

// restrict keeps some variables of some definitions from being generalised, unless
// the right sides are values.
func (in *Inferencer) restrict(defs []*typed.Def, recursions []*recursion) {
	expansive := false
	for _, def := range defs {
		if def.IsValue = typed.IsValue(def.Value); !def.IsValue {
			def.IsNonexpansive = (in.ValueRestriction || def.Pattern.Dialect().NonexpansiveForms) && typed.IsNonexpansive(def.Value)
			expansive = expansive || !def.IsNonexpansive
		}
	}
	in.spreadImperative(recursions)
	if in.GeneralizeWeak || !expansive {
		return
	}
	var kept []*types.Var
	for _, def := range defs {
		for _, b := range def.Bindings {
			kept = append(kept, in.imperativeVariables(b)...)
			if in.ValueRestriction && !def.IsValue && !def.IsNonexpansive {
				kept = append(kept, in.nonCovariantVariables(b)...)
			}
		}
	}
	for _, v := range kept {
		in.lowerLevel(v, in.level)
	}
}

// imperativeVariables returns those of b's type that Tofte's rule keeps. The value
// restriction says nothing of effects, so rows follow this rule in either case.
func (in *Inferencer) imperativeVariables(b *typed.Binding) (kept []*types.Var) {
	in.eachDeeper(b.Scheme.Type, func(v *types.Var) {
		if v.Imperative && !in.ValueRestriction {
			b.Restricted, kept = typed.TofteRule, append(kept, v)
		} else if v.Imperative && v.Kind != types.TypeKind {
			kept = append(kept, v)
		}
	})
	return kept
}

// nonCovariantVariables returns those of b's type that the value restriction keeps.
func (in *Inferencer) nonCovariantVariables(b *typed.Binding) (kept []*types.Var) {
	types.WalkVariance(b.Scheme.Type, func(part types.Type, covariant bool) {
		if v, ok := part.(*types.Var); ok && !covariant && v.Level > in.level && v.Kind == types.TypeKind {
			b.Restricted, kept = typed.ValueRestriction, append(kept, v)
		}
	})
	return kept
}

// MarkImperative marks the variables of a type that a cell holds. It reports
// whether any was not marked before.
func (in *Inferencer) MarkImperative(t types.Type) (changed bool) {
	types.Walk(t, func(part types.Type) {
		in.Step(1)
		if v, ok := part.(*types.Var); ok && !v.Imperative {
			v.Imperative, changed = true, true
		}
	})
	return changed
}

// closeWeak leaves only type variables weak at the end of an item. A function in
// a top-level cell may later be replaced by one that has any effect at all.
func (in *Inferencer) closeWeak() {
	if in.level > 0 {
		return
	}
	for _, v := range in.weakened {
		switch {
		case v.Link != nil:
		case v.Kind == types.RowKind:
			in.link(v, types.Any)
		case v.Kind == types.ModeKind:
			in.link(v, types.ByValue)
		}
	}
	in.weakened = nil
}

// A Trail lists the weak variables that have been solved, oldest first. They
// outlive their item, so a later item that fails must unsolve those that it solved.
type Trail []SolvedWeak

// A SolvedWeak says where a weak variable was solved.
type SolvedWeak struct {
	Var *types.Var
	At  source.Span
}

func (in *Inferencer) recordWeak(v *types.Var) {
	at := in.item
	if in.solving != nil {
		at = in.solving.Cause.Where()
	}
	*in.shared.trail = append(*in.shared.trail, SolvedWeak{v, at})
}
