package hm

import (
	"slices"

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
// A variable that a top-level let cannot generalise is weak. It has level 0, and
// stays unsolved until some later item uses it.

// restrict keeps the imperative variables of some definitions from being
// generalised, unless the right sides are values.
func (in *Inferencer) restrict(defs []*typed.Def, recursions []*recursion) {
	for _, def := range defs {
		def.IsValue = typed.IsValue(def.Value)
	}
	in.spreadImperative(recursions)
	if in.GeneralizeWeak || !slices.ContainsFunc(defs, typed.IsExpansive) {
		return
	}
	var kept []*types.Var
	for _, def := range defs {
		for _, b := range def.Bindings {
			in.eachDeeper(b.Scheme.Type, func(v *types.Var) {
				if v.Imperative {
					b.Restricted, kept = true, append(kept, v)
				}
			})
		}
	}
	for _, v := range kept {
		in.lowerLevel(v, in.level)
	}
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
