package infer

import (
	"slices"

	"poly/infer/internal/rule"
	"poly/internal/base/tree/types"
)

// This file solves rows of effects.

// unifyRows cannot fail, because rows are open: each side gains what only the
// other has.
//
//	<A | e> ~ <B | f> : [e / <B−A | g>, f / <A−B | g>]
func (in *inferencer) unifyRows(left, right types.Type) {
	a, e := types.Flatten(left)
	b, f := types.Flatten(right)
	in.Step(len(a) * len(b) / 16)
	onlyA, onlyB := without(a, b), without(b, a)
	if e != nil && f != nil && len(onlyA)+len(onlyB) > 0 {
		defer in.observer.Unifying(rule.UniRow, left, right)()
	}
	switch {
	case e == f:
		if extra := append(onlyA, onlyB...); len(extra) > 0 {
			in.grow(e, extra)
		}
	case f == nil:
		in.bind(e, types.Any)
	case e == nil:
		in.bind(f, types.Any)
	case len(onlyA) == 0:
		in.bind(e, types.Extend(onlyB, f))
	case len(onlyB) == 0:
		in.bind(f, types.Extend(onlyA, e))
	default:
		in.bind(f, types.Extend(onlyA, in.grow(e, onlyB)))
	}
}

// require makes sure that a row has a label.
func (in *inferencer) require(row types.Type, label *types.Label) {
	if labels, tail := types.Flatten(row); tail != nil && !slices.Contains(labels, label) {
		in.grow(tail, []*types.Label{label})
	}
}

// grow solves a tail as some labels and a new tail, which it returns.
func (in *inferencer) grow(tail *types.Var, labels []*types.Label) *types.Var {
	rest := &types.Var{Level: tail.Level + 1, Kind: types.RowKind} // bind lowers it
	in.bind(tail, types.Extend(labels, rest))
	return rest
}

func without(labels, others []*types.Label) []*types.Label {
	var kept []*types.Label
	for _, label := range labels {
		if !slices.Contains(others, label) {
			kept = append(kept, label)
		}
	}
	return kept
}
