package hm

import (
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// Instance is T-Inst: it returns a use of x, whose type is a copy of x's scheme
// with fresh variables. Two uses of id : forall a. a -> a get b -> b and c -> c,
// so one can take an Int and the other a Bool.
//
//	Γ ⊢ e : ∀ᾱ. τ    β̄ fresh
//	────────────────────────
//	    Γ ⊢ e : τ[ᾱ := β̄]
func (in *Inferencer) Instance(x *typed.Binding, use *ast.Var) *typed.Var {
	vars := x.Scheme.Vars
	if in.GeneralizeWeak {
		vars = append(x.WeakVariables(), vars...)
	}
	args := in.FreshFor(vars)
	t := in.openArrows(in.Substitute(vars, args, x.Scheme.Type), x.Scheme.Closed)
	if in.KeepsAliases && x.Scheme.Repeats {
		t = types.ReopenSpelling(t, in.level)
	}
	in.Observer.Instantiated(x, use, t)
	result := &typed.Var{Node: Node(use, t), Binding: x, Args: args}
	if r := in.recursions[x]; r != nil {
		r.addUse(result)
	}
	return result
}

// FreshFor returns a fresh variable like each of vars.
func (in *Inferencer) FreshFor(vars []*types.Var) []types.Type {
	fresh := make([]types.Type, len(vars))
	for i, v := range vars {
		copied := in.fresh(v.Kind)
		copied.Imperative = v.Imperative
		fresh[i] = copied
	}
	return fresh
}

// Substitute returns t with args in place of vars.
func (in *Inferencer) Substitute(vars []*types.Var, args []types.Type, t types.Type) types.Type {
	if len(vars) == 0 {
		return t
	}
	set := newVarSet(vars)
	var replace func(types.Type) types.Type
	replace = func(t types.Type) types.Type {
		in.Step(CopyCost)
		v, ok := t.(*types.Var)
		if !ok {
			return types.Map(t, replace)
		}
		if i := set.index(v); i >= 0 {
			return args[i]
		}
		if v.Link == nil {
			return v
		}
		return replace(v.Link)
	}
	return replace(t)
}

// Fits reports whether an instance of a scheme could have the type t. It unifies
// copies, so it solves nothing in either.
func (in *Inferencer) Fits(s types.Scheme, t types.Type) (fits bool) {
	in.level = deepest
	Catch(func() {
		pair := types.Tuple.Of(in.Substitute(s.Vars, in.FreshFor(s.Vars), s.Type), t)
		var vars varSet
		types.Walk(pair, func(part types.Type) {
			in.Step(1)
			if v, ok := part.(*types.Var); ok {
				vars.add(v)
			}
		})
		pair = in.Substitute(vars.list, in.FreshFor(vars.list), pair).(*types.Con)
		fits = in.unify(pair.Args[0], pair.Args[1]) == nil
	})
	return fits
}

// deepest is a level from which no type can escape.
const deepest = 1 << 15
