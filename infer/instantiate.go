package infer

import (
	"slices"

	"poly/infer/internal/observe"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// instance returns a use of a binding.
func (in *inferencer) instance(b *typed.Binding, use *ast.Var) typed.Expr {
	in.tainted, in.directed = in.tainted || b.Faulty, in.directed || b.Scheme.Directs
	t, args := in.instantiate(b, use)
	v := &typed.Var{Node: node(use, t), Binding: b, Args: args}
	if r := in.recursions[b]; r != nil {
		r.use(v)
	}
	return v
}

// instantiate is T-Inst: it copies a binding's scheme with fresh variables,
// and reopens its closed arrows. It also returns those variables.
//
//	Γ ⊢ e : ∀ᾱ. τ    β̄ fresh
//	────────────────────────
//	     Γ ⊢ e : τ[ᾱ/β̄]
func (in *inferencer) instantiate(b *typed.Binding, use *ast.Var) (t types.Type, args []types.Type) {
	s := &b.Scheme
	vars := s.Vars
	if in.Generous {
		vars = append(b.WeakVariables(), vars...)
	}
	args = in.freshFor(vars)
	t = in.reopen(in.substitute(vars, args, s.Type), s.Closed)
	in.observer.Instantiated(b, use, t)
	return t, args
}

// freshFor returns a fresh variable like each of vars.
func (in *inferencer) freshFor(vars []*types.Var) []types.Type {
	fresh := make([]types.Type, len(vars))
	for i, v := range vars {
		copied := in.freshOf(v.Kind)
		copied.Imperative = v.Imperative
		fresh[i] = copied
	}
	return fresh
}

// substitute returns t with args in place of vars.
func (in *inferencer) substitute(vars []*types.Var, args []types.Type, t types.Type) types.Type {
	if len(vars) == 0 {
		return t
	}
	set := newVarSet(vars)
	var replace func(types.Type) types.Type
	replace = func(t types.Type) types.Type {
		in.Step(observe.CopyCost)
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

// reopen gives each closed arrow a fresh tail.
func (in *inferencer) reopen(t types.Type, closed []bool) types.Type {
	if len(closed) == 0 {
		return t
	}
	arrow := *types.Resolve(t).(*types.Arrow)
	if closed[0] {
		labels, _ := types.Flatten(arrow.Row)
		arrow.Row = types.Extend(labels, in.freshOf(types.RowKind))
	}
	arrow.Result = in.reopen(arrow.Result, closed[1:])
	return &arrow
}

// A varSet is a list of distinct variables, indexed once it is long.
type varSet struct {
	list      []*types.Var
	positions map[*types.Var]int
}

const shortList = 16

func newVarSet(vars []*types.Var) (set varSet) {
	if len(vars) <= shortList {
		return varSet{list: vars}
	}
	for _, v := range vars {
		set.add(v)
	}
	return set
}

func (s *varSet) index(v *types.Var) int {
	if i := slices.Index(s.list[:min(len(s.list), shortList)], v); i >= 0 {
		return i
	}
	if i, ok := s.positions[v]; ok {
		return i
	}
	return -1
}

func (s *varSet) add(v *types.Var) {
	if s.index(v) >= 0 {
		return
	}
	if len(s.list) >= shortList {
		if s.positions == nil {
			s.positions = map[*types.Var]int{}
		}
		s.positions[v] = len(s.list)
	}
	s.list = append(s.list, v)
}
