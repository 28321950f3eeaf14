package hm

import (
	"slices"

	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is let rec. Inside its own group a name has one type, and it is
// generalised only afterwards, unless an annotation gives it a scheme beforehand.
//
// All that follows the rule is about effects. Each recursive use gets a row of its
// own, which need only include the function's. Otherwise a `try` around a
// recursive call would add Error to the function itself.

// An Assumption is what is known of a recursive name before its right side has
// been inferred. For `let rec f x y = …` it is that f has a type a -> b -> c.
type Assumption struct {
	Binding    *typed.Binding // its scheme has variables only if an annotation gives them
	Value      ast.Expr
	Parameters int // how many arrows of its type are written as parameters
}

// recursive is T-Rec.
//
//	Γ, f : α ⊢ e : τ    α ~ τ
//	─────────────────────────
//	    Γ ⊢ rec f = e : α
func (in *Inferencer) recursive(g *ast.Group) []*typed.Def {
	in.Observer.Recursive(g)
	if in.recursions == nil {
		in.recursions = map[*typed.Binding]*recursion{}
	}
	assumed, defs := make([]Assumption, len(g.Bindings)), make([]*typed.Def, len(g.Bindings))
	for i, b := range g.Bindings {
		assumed[i] = in.extension.Assume(b)
		f := assumed[i].Binding
		in.recursions[f] = &recursion{Assumption: assumed[i], annotated: f.Scheme.Vars, level: in.level}
		in.Observer.Bound(f)
		defs[i] = typed.NewDef(f, nil, in.row)
	}
	outer := in.context.Scope()
	for _, f := range assumed {
		in.context.Bind(f.Binding)
	}
	for i, f := range assumed {
		defs[i].Value = in.Infer(f.Value)
		if f.Binding.Scheme.Vars == nil { // otherwise the annotation has made this equation
			in.Equate(f.Binding.Scheme.Type, TypeOf(defs[i].Value), rule.Rec, f.Value)
		}
	}
	in.context.MoveTo(outer)
	return defs
}

// IsRecursive reports whether this point is inside the let rec that defines x.
func (in *Inferencer) IsRecursive(x *typed.Binding) bool { return in.recursions[x] != nil }

// A recursion is a name of a let rec whose right sides are being inferred.
type recursion struct {
	Assumption
	annotated []*types.Var // the variables of its annotation, if that is a scheme
	level     int32
	uses      []*typed.Var
	rows      []types.Type // one for each use, if it is a function
}

// addUse gives a use of the name a row of its own. That has the level of the
// group, so that no let inside the group generalises it.
func (r *recursion) addUse(use *typed.Var) {
	for _, arg := range use.Args {
		arg.(*types.Var).Level = r.level
	}
	if r.Parameters > 0 {
		row := &types.Var{Level: r.level, Kind: types.RowKind}
		use.Type, r.rows = withLastRow(use.Type, r.Parameters, row), append(r.rows, row)
	}
	r.uses = append(r.uses, use)
}

// withLastRow returns t with another row on the last of its first few arrows.
func withLastRow(t types.Type, arrows int, row types.Type) types.Type {
	arrow := *types.Resolve(t).(*types.Arrow)
	if arrows == 1 {
		arrow.Row = row
	} else {
		arrow.Result = withLastRow(arrow.Result, arrows-1, row)
	}
	return &arrow
}

// row returns the effects of the function's body.
func (r *recursion) row() types.Type {
	t := r.Binding.Scheme.Type
	for range r.Parameters - 1 {
		t = types.ResultOf(t)
	}
	return types.Resolve(t).(*types.Arrow).Row
}

// recursionsOf returns the recursions of a let that is ending, if it is a let rec.
func (in *Inferencer) recursionsOf(defs []*typed.Def) (all []*recursion) {
	for _, def := range defs {
		if f := def.Pattern.Variable(); f != nil && in.recursions[f] != nil {
			all = append(all, in.recursions[f])
			delete(in.recursions, f)
		}
	}
	return all
}

// includeRows makes the row of each recursive use include the function's own.
// That may add an effect to the function in which the use stands, so it repeats
// until nothing changes. It ends, since a program has only so many effects.
func (in *Inferencer) includeRows(recursions []*recursion, defs []*typed.Def) {
	for changed := recursions != nil; changed; {
		changed = false
		open := in.openVariables(defs)
		for _, r := range recursions {
			for _, use := range r.rows {
				changed = in.includeRow(r.row(), use, open) || changed
			}
		}
	}
}

// includeRow reports whether it had to change anything. The function's tail counts
// only if it will stay open, because a parameter or the context mentions it too.
func (in *Inferencer) includeRow(own, use types.Type, open *varSet) (changed bool) {
	in.Step(1)
	effects, tail := types.Flatten(own)
	present, useTail := types.Flatten(use)
	missing := types.Without(effects, present)
	switch {
	case useTail == nil:
		return false
	case tail == nil:
		in.bind(useTail, types.Any)
	case len(missing) > 0:
		in.grow(useTail, missing)
	case tail != useTail && (tail.Level <= in.level || open.has(tail)):
		in.bind(useTail, tail)
	default:
		return false
	}
	return true
}

// spreadImperative is for polymorphic recursion. A variable of the annotation may
// turn out to be imperative after a use has copied it, so it marks those copies.
func (in *Inferencer) spreadImperative(recursions []*recursion) {
	for changed := true; changed; {
		changed = false
		for _, r := range recursions {
			for _, use := range r.uses {
				for i, v := range r.annotated {
					changed = v.Imperative && in.MarkImperative(use.Args[i]) || changed
				}
			}
		}
	}
}

// alignUses is for polymorphic recursion too. The final scheme may quantify rows
// that the annotation did not name, so each use needs arguments for those as well.
// There they stand for themselves.
func (r *recursion) alignUses() {
	if r.annotated == nil {
		return
	}
	vars := r.Binding.Scheme.Vars
	for _, use := range r.uses {
		args := types.Itself(vars)
		for i, v := range r.annotated {
			if at := slices.Index(vars, v); at >= 0 {
				args[at] = use.Args[i]
			}
		}
		use.Args = args
	}
}
