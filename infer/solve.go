package infer

import (
	"slices"

	"poly/internal/tree/types"
)

// This file is the solver. The substitution is kept in the variables
// themselves: [α/τ] sets the link of α to τ.

// solve solves the pending constraints in order.
func (in *inferencer) solve() {
	for i := range in.pending {
		c := &in.pending[i]
		in.solving = c
		if in.recorder != nil {
			in.recorder.solving(c)
		}
		switch {
		case c.label != nil:
			in.require(c.left, c.label)
		case c.cases != nil:
			if in.probe == nil && in.checkCoverage(c) {
				in.require(c.left, types.Error)
			}
		default:
			if why := in.unify(c.left, c.right, 0); why != nil {
				in.conflict(conflict{*c, why})
			}
		}
	}
	in.pending, in.solving = in.pending[:0], nil
}

func (in *inferencer) conflict(c conflict) {
	if in.probe == nil {
		panic(c)
	}
	in.probe.conflicts = append(in.probe.conflicts, c)
}

// unify makes two types equal, or says why it cannot. Depth is only for the
// explanation.
func (in *inferencer) unify(left, right types.Type, depth int) *clash {
	in.step(1)
	left, right = types.Resolve(left), types.Resolve(right)
	if isRow(left) {
		in.unifyRows(left, right)
		return nil
	}
	rule := unificationRule(left, right)
	if in.recorder != nil {
		defer in.recorder.unifying(rule, left, right, depth)()
	}
	switch rule {
	case uniVar, uniConst:
		return nil
	case uniVarLeft:
		return in.bind(left.(*types.Var), right)
	case uniVarRight:
		return in.bind(right.(*types.Var), left)
	case uniArrow:
		l, r := left.(*types.Arrow), right.(*types.Arrow)
		if in.unify(l.Mode, r.Mode, depth+1) != nil {
			return &clash{different, left, right}
		}
		in.unifyRows(l.Row, r.Row)
		return in.unifyAll([]types.Type{l.Param, l.Result}, []types.Type{r.Param, r.Result}, depth+1)
	case uniCon:
		return in.unifyAll(left.(*types.Con).Args, right.(*types.Con).Args, depth+1)
	}
	return &clash{different, left, right}
}

func (in *inferencer) unifyAll(lefts, rights []types.Type, depth int) *clash {
	for i := range lefts {
		if why := in.unify(lefts[i], rights[i], depth); why != nil {
			return why
		}
	}
	return nil
}

// The rules of unification.
const (
	uniVar      rule = "Uni-Var"      // α ~ α
	uniVarLeft  rule = "Uni-VarLeft"  // α ~ τ
	uniVarRight rule = "Uni-VarRight" // τ ~ α
	uniConst    rule = "Uni-Const"    // c ~ c
	uniCon      rule = "Uni-Con"      // c τ… ~ c τ′…
	uniArrow    rule = "Uni-Arrow"    // τ₁ -> τ₂ ~ τ₁′ -> τ₂′
	uniRow      rule = "Uni-Row"      // <A | e> ~ <B | f>
	noRule      rule = ""
)

func unificationRule(left, right types.Type) rule {
	if _, ok := left.(*types.Var); ok {
		if left == right {
			return uniVar
		}
		return uniVarLeft
	}
	switch r := right.(type) {
	case *types.Var:
		return uniVarRight
	case *types.Arrow:
		if types.IsFunction(left) {
			return uniArrow
		}
	case *types.Con:
		if l, ok := left.(*types.Con); ok && l.Def == r.Def && len(l.Args) == len(r.Args) {
			if len(l.Args) == 0 {
				return uniConst
			}
			return uniCon
		}
	}
	return noRule
}

// bind solves a variable.
func (in *inferencer) bind(v *types.Var, t types.Type) *clash {
	if why := in.adjust(v, t); why != nil {
		return why
	}
	in.link(v, t)
	return nil
}

// adjust prepares t to be the solution of v. It is the occurs check, and it
// hands v's level and imperative mark to the variables of t: whatever can see
// v will see them.
func (in *inferencer) adjust(v *types.Var, t types.Type) (why *clash) {
	types.Walk(t, func(part types.Type) {
		in.step(1)
		switch part := part.(type) {
		case *types.Var:
			if part == v {
				why = &clash{infinite, v, t}
			}
			part.Imperative = part.Imperative || v.Imperative
			in.lower(part, v.Level)
		case *types.Con:
			if part.Def.Level > v.Level && why == nil {
				why = &clash{escaping, v, part}
			}
		}
	})
	return why
}

// lower makes sure that a variable is no deeper than a level.
func (in *inferencer) lower(v *types.Var, level int32) {
	if v.Level > level {
		if v.Level = level; v.Weak() {
			in.weakened = append(in.weakened, v)
		}
	}
}

func (in *inferencer) link(v *types.Var, t types.Type) {
	v.Link = t
	if v.Weak() {
		fix := weakFix{v, in.at}
		if in.solving != nil {
			fix.at = in.solving.cause.Where()
		}
		in.env.solvedWeak = append(in.env.solvedWeak, fix)
	}
	if in.probe != nil {
		in.probe.linked(v, in.solving)
	}
}

func isRow(t types.Type) bool {
	switch t := t.(type) {
	case *types.Var:
		return t.Kind == types.RowKind
	case *types.Con:
		return t.Def == types.Any.Def
	case *types.Row:
		return true
	}
	return false
}

// unifyRows cannot fail, because rows are open: each side gains what only the
// other has.
//
//	<A | e> ~ <B | f> : [e / <B−A | g>, f / <A−B | g>]
func (in *inferencer) unifyRows(left, right types.Type) {
	a, e := types.Flatten(left)
	b, f := types.Flatten(right)
	in.step(len(a) * len(b) / 16)
	onlyA, onlyB := without(a, b), without(b, a)
	if in.recorder != nil && e != nil && f != nil && len(onlyA)+len(onlyB) > 0 {
		defer in.recorder.unifyingRows(left, right)()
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
