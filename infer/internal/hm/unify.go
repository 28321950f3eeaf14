package hm

import (
	"cmp"

	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/types"
)

// This file is unification: it makes two types equal by solving their variables.
//
// Textbooks return a substitution and apply it to everything. Here the
// substitution is kept in the variables themselves. To record α := τ, the solver
// sets the link of α to τ, and types.Resolve follows such links. So every type
// that mentions α sees the solution at once.

// A Clash is the innermost pair of types that could not be unified. For
// List Int ~ List Bool, it is Int and Bool.
type Clash struct {
	Reason      Reason
	Left, Right types.Type
}

// A Reason says why two types clash.
type Reason uint8

// The reasons.
const (
	Different Reason = iota // they have different constructors
	Infinite                // Left is a variable that occurs in Right
	Escaping                // Right exists only in some scope, and the variable Left lives outside it
)

// unify makes two types equal, or says why it cannot.
func (in *Inferencer) unify(left, right types.Type) *Clash {
	in.Step(1)
	left, right = types.Resolve(left), types.Resolve(right)
	if types.IsRow(left) {
		in.unifyRows(left, right)
		return nil
	}
	by := UnificationRule(left, right)
	defer in.Observer.Unifying(by, left, right)()
	switch by {
	case rule.UniVar:
		return nil
	case rule.UniVarLeft:
		return in.bind(left.(*types.Var), right)
	case rule.UniVarRight:
		return in.bind(right.(*types.Var), left)
	case rule.UniArrow:
		l, r := left.(*types.Arrow), right.(*types.Arrow)
		if in.unify(l.Mode, r.Mode) != nil {
			return &Clash{Different, left, right}
		}
		in.unifyRows(l.Row, r.Row)
		return in.unifyParts(l, r, []types.Type{l.Param, l.Result}, []types.Type{r.Param, r.Result})
	case rule.UniConst, rule.UniCon:
		return in.unifyParts(left, right, left.(*types.Con).Args, right.(*types.Con).Args)
	}
	return &Clash{Different, left, right}
}

// unifyParts unifies two types that have the same constructor, given their parts.
func (in *Inferencer) unifyParts(left, right types.Type, lefts, rights []types.Type) *Clash {
	for i := range lefts {
		if clash := in.unify(lefts[i], rights[i]); clash != nil {
			return clash
		}
	}
	types.ShareSpelling(left, right)
	return nil
}

// UnificationRule returns the rule that fits two resolved types. A rigid
// variable stands for every type at once, so no rule solves it.
func UnificationRule(left, right types.Type) rule.Name {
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

// bind solves the variable v as the type t.
func (in *Inferencer) bind(v *types.Var, t types.Type) *Clash {
	if clash := in.occursCheck(v, t); clash != nil {
		return clash
	}
	v.PassName(t)
	in.link(v, in.Respellable(t))
	return nil
}

// occursCheck refuses to solve v as a type that contains v. The only solution of
// a ~ List a would be the infinite type List (List (List …)).
//
// The same walk hands v's level, and its mark if it is imperative, to the
// variables of t, because whatever could see v is about to see them.
func (in *Inferencer) occursCheck(v *types.Var, t types.Type) (clash *Clash) {
	types.Walk(t, func(part types.Type) {
		in.Step(1)
		switch part := part.(type) {
		case *types.Var:
			if part == v {
				clash = &Clash{Infinite, v, t}
			}
			if part.Rigid != "" && part.Level > v.Level {
				clash = cmp.Or(clash, &Clash{Escaping, v, part})
				return
			}
			part.Imperative = part.Imperative || v.Imperative
			in.lowerLevel(part, v.Level)
		case *types.Con:
			if part.Def.Level > v.Level && clash == nil {
				clash = &Clash{Escaping, v, part}
			}
		}
	})
	return clash
}

// link adds v := t to the substitution.
func (in *Inferencer) link(v *types.Var, t types.Type) {
	v.Link = t
	if v.Weak() {
		in.recordWeak(v)
	}
	in.waits.wake(v)
	in.Observer.Linked(v, in.solving)
}

// Unify solves left ~ right at once, with no constraint and unobserved. It is for
// the types of code that the programmer did not write.
func (in *Inferencer) Unify(left, right types.Type) *Clash {
	defer func(outer Observer) { in.Observer = outer }(in.Observer)
	in.Observer = Quiet{}
	return in.unify(left, right)
}
