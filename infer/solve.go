package infer

import (
	"cmp"

	"poly/infer/internal/observe"
	"poly/infer/internal/rule"
	"poly/internal/base/tree/types"
)

// This file is the solver. The substitution is kept in the variables
// themselves: [α/τ] sets the link of α to τ.

// solve solves the pending constraints in order.
func (in *inferencer) solve() {
	for i := range in.pending {
		c := &in.pending[i]
		in.solving = c
		in.observer.Solving(c)
		switch {
		case c.Label != nil:
			in.require(c.Left, c.Label)
		case c.Cases != nil:
			in.requireReads(c)
			if !in.TypesOnly && in.checkCoverage(c) {
				in.require(c.Left, types.Error)
			}
		default:
			if why := in.unify(c.Left, c.Right); why != nil {
				in.fail(observe.Conflict{Constraint: *c, Clash: why})
			}
		}
	}
	in.pending, in.solving = in.pending[:0], nil
	in.observer.Solving(nil)
}

// fail ends the inference of the item, unless the observer wants it to go on.
func (in *inferencer) fail(f observe.Failure) {
	if !in.observer.Failed(f) {
		panic(f)
	}
}

// unify makes two types equal, or says why it cannot.
func (in *inferencer) unify(left, right types.Type) *observe.Clash {
	in.Step(1)
	left, right = types.Resolve(left), types.Resolve(right)
	if types.IsRow(left) {
		in.unifyRows(left, right)
		return nil
	}
	fitting := unificationRule(left, right)
	defer in.observer.Unifying(fitting, left, right)()
	switch fitting {
	case rule.UniVar, rule.UniConst:
		return nil
	case rule.UniVarLeft:
		return in.bind(left.(*types.Var), right)
	case rule.UniVarRight:
		return in.bind(right.(*types.Var), left)
	case rule.UniArrow:
		l, r := left.(*types.Arrow), right.(*types.Arrow)
		if in.unify(l.Mode, r.Mode) != nil {
			return &observe.Clash{Left: left, Right: right}
		}
		in.unifyRows(l.Row, r.Row)
		return in.unifyAll([]types.Type{l.Param, l.Result}, []types.Type{r.Param, r.Result})
	case rule.UniCon:
		return in.unifyAll(left.(*types.Con).Args, right.(*types.Con).Args)
	}
	return &observe.Clash{Left: left, Right: right}
}

func (in *inferencer) unifyAll(lefts, rights []types.Type) *observe.Clash {
	for i := range lefts {
		if why := in.unify(lefts[i], rights[i]); why != nil {
			return why
		}
	}
	return nil
}

func unificationRule(left, right types.Type) rule.Name {
	if v, ok := left.(*types.Var); ok && left == right {
		return rule.UniVar
	} else if ok && v.Rigid == "" {
		return rule.UniVarLeft
	}
	switch r := right.(type) {
	case *types.Var:
		if r.Rigid == "" {
			return rule.UniVarRight
		}
	case *types.Arrow:
		if l, ok := left.(*types.Arrow); ok && l.Label == r.Label {
			return rule.UniArrow
		}
	case *types.Con:
		if l, ok := left.(*types.Con); ok && l.Def == r.Def && len(l.Args) == len(r.Args) {
			if len(l.Args) == 0 {
				return rule.UniConst
			}
			return rule.UniCon
		}
	}
	return rule.None
}

// bind solves a variable.
func (in *inferencer) bind(v *types.Var, t types.Type) *observe.Clash {
	if why := in.adjust(v, t); why != nil {
		return why
	}
	in.link(v, t)
	return nil
}

// adjust prepares t to be the solution of v. It is the occurs check, and it
// hands v's level and imperative mark to the variables of t: whatever can see
// v will see them.
func (in *inferencer) adjust(v *types.Var, t types.Type) (why *observe.Clash) {
	types.Walk(t, func(part types.Type) {
		in.Step(1)
		switch part := part.(type) {
		case *types.Var:
			if part == v {
				why = &observe.Clash{Reason: observe.Infinite, Left: v, Right: t}
			}
			if part.Rigid != "" && part.Level > v.Level {
				why = cmp.Or(why, &observe.Clash{Reason: observe.Escaping, Left: v, Right: part})
				return
			}
			part.Imperative = part.Imperative || v.Imperative
			in.lower(part, v.Level)
		case *types.Con:
			if part.Def.Level > v.Level && why == nil {
				why = &observe.Clash{Reason: observe.Escaping, Left: v, Right: part}
			}
		}
	})
	return why
}

// lower makes sure that a variable is no deeper than a level.
func (in *inferencer) lower(v *types.Var, level int32) {
	if v.Level > level {
		v.Level = level
		if v.Weak() {
			in.weakened = append(in.weakened, v)
		}
	}
}

func (in *inferencer) link(v *types.Var, t types.Type) {
	v.Link = t
	if v.Weak() {
		fix := observe.WeakFix{Var: v, At: in.at}
		if in.solving != nil {
			fix.At = in.solving.Cause.Where()
		}
		in.env.solvedWeak = append(in.env.solvedWeak, fix)
	}
	in.observer.Linked(v, in.solving)
}
