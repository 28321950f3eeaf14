package bytype

import (
	"context"
	"slices"

	"poly/infer/internal/hm"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/types"
)

// This file lets a search try one unification after another. Each step takes the
// rest of the search as a function, calls it if it succeeds, and then undoes itself.

const (
	maxParts = 500     // of a type that is worth matching
	deepest  = 1 << 15 // a level from which no type can escape
)

// A matcher unifies copies of types.
type matcher struct {
	in     hm.Inferencer
	shared map[*types.Var]types.Type // the copy of each variable that no scheme quantifies
	free   []*types.Var              // those of the copies that may be solved
	fresh  []*types.Var              // the variables of the instances that are being tried
	saved  []types.Type              // a stack of their earlier solutions
	fuel   int                       // how many more unifications may be tried
}

func newMatcher() *matcher {
	return &matcher{in: hm.New(source.Span{}, nil, nil, hm.NewShared(context.Background(), nil), hm.Options{}), shared: map[*types.Var]types.Type{}}
}

// share makes the one copy of a variable. A rigid copy stands for every type.
func (m *matcher) share(v *types.Var, rigid bool) types.Type {
	if m.shared[v] == nil {
		copied := &types.Var{Level: deepest}
		if m.shared[v] = copied; rigid {
			copied.Rigid = "a"
		} else {
			m.free = append(m.free, copied)
		}
	}
	return m.shared[v]
}

// instance calls then with a copy of a scheme's type that has no effects, modes
// or aliases, and with the fresh variables of that copy. A variable that is shared
// already stays so, as in a recursive function inside its own body.
func (m *matcher) instance(s types.Scheme, then func(t types.Type, fresh []*types.Var)) {
	if isHuge(s.Type) {
		return
	}
	first, own := len(m.fresh), map[*types.Var]types.Type{}
	t := plain(s.Type, func(v *types.Var) types.Type {
		if m.shared[v] != nil || !slices.Contains(s.Vars, v) {
			return m.share(v, false)
		}
		if own[v] == nil {
			m.fresh = append(m.fresh, &types.Var{Level: deepest})
			own[v] = m.fresh[len(m.fresh)-1]
		}
		return own[v]
	})
	then(t, m.fresh[first:])
	m.fresh = m.fresh[:first]
}

func plain(t types.Type, variable func(*types.Var) types.Type) types.Type {
	switch t := types.Resolve(t).(type) {
	case *types.Arrow:
		return &types.Arrow{Label: t.Label, Param: plain(t.Param, variable), Result: plain(t.Result, variable), Row: types.Any, Mode: types.ByValue}
	case *types.Con:
		copied := t.Def.Of()
		for _, arg := range t.Args {
			if !types.IsRow(types.Resolve(arg)) {
				copied.Args = append(copied.Args, plain(arg, variable))
			}
		}
		return copied
	case *types.Var:
		return variable(t)
	}
	return t
}

// unify calls then while a and b are equal, if they can be made so.
func (m *matcher) unify(a, b types.Type, then func()) {
	if m.fuel--; m.fuel < 0 {
		return
	}
	first, groups := len(m.saved), [][]*types.Var{m.free, m.fresh}
	for _, vars := range groups {
		for _, v := range vars {
			m.saved = append(m.saved, v.Link)
		}
	}
	if m.in.Unify(a, b) == nil {
		then()
	}
	links := m.saved[first:]
	for _, vars := range groups {
		for _, v := range vars {
			v.Link, links = links[0], links[1:]
		}
	}
	m.saved = m.saved[:first]
	for _, v := range m.free[len(groups[0]):] { // the rest of the search met these
		v.Link = nil
	}
}

// specialisation measures how far some variables are from being only renamed. One
// that has become Int counts 1, and List Int counts 2. Two that have become the
// same variable count 1.
func specialisation(vars []*types.Var) (cost int) {
	var seen []types.Type
	for _, v := range vars {
		t := types.Resolve(v)
		if _, isVar := t.(*types.Var); !isVar || slices.Contains(seen, t) {
			cost += size(t, maxParts)
		}
		seen = append(seen, t)
	}
	return cost
}

// size counts the parts of t, but stops soon after a limit.
func size(t types.Type, limit int) int {
	n := 1
	for _, part := range parts(t) {
		if n <= limit {
			n += size(part, limit-n)
		}
	}
	return n
}

func isHuge(t types.Type) bool { return size(t, maxParts) > maxParts }

func parts(t types.Type) []types.Type {
	switch t := types.Resolve(t).(type) {
	case *types.Arrow:
		return []types.Type{t.Param, t.Result}
	case *types.Con:
		return t.Args
	}
	return nil
}

// Variables returns the type variables of t, each once. It returns none for a type
// that is too large to search with.
func Variables(t types.Type) (vars []*types.Var) {
	if !isHuge(t) {
		types.Walk(t, func(part types.Type) {
			if v, ok := part.(*types.Var); ok && v.Kind == types.TypeKind && !slices.Contains(vars, v) {
				vars = append(vars, v)
			}
		})
	}
	return vars
}

// arrows returns the arrows of a curried function, outermost first.
func arrows(t types.Type) (all []*types.Arrow) {
	for ; types.IsFunction(t); t = types.ResultOf(t) {
		all = append(all, types.Resolve(t).(*types.Arrow))
	}
	return all
}

// neverReturns reports whether t is like the type of failwith, String -> a. Nothing
// gives such a function an a to return, so its result fits anywhere and helps nowhere.
func neverReturns(t types.Type) bool {
	result, isVar := types.Resolve(types.FinalResult(t)).(*types.Var)
	return isVar && !slices.ContainsFunc(arrows(t), func(a *types.Arrow) bool { return slices.Contains(Variables(a.Param), result) })
}
