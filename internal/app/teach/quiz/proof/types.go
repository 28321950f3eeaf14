package proof

import (
	"slices"

	"poly/internal/base/tree/types"
)

// This file compares the types of a derivation. Nothing here solves a variable: in
// a finished derivation, `a` is the same only as `a`. Effects do not count.

func arrow(param, result types.Type) types.Type {
	return &types.Arrow{Param: param, Result: result, Row: types.Any, Mode: types.ByValue}
}

// variables returns those of t, from left to right.
func variables(t types.Type) (all []*types.Var) {
	types.Walk(t, func(part types.Type) {
		if v, ok := part.(*types.Var); ok && v.Kind == types.TypeKind && !slices.Contains(all, v) {
			all = append(all, v)
		}
	})
	return all
}

// A choice gives types to the quantified variables of a scheme.
type choice map[*types.Var]types.Type

func (c choice) apply(t types.Type) types.Type {
	t = types.Resolve(t)
	if v, ok := t.(*types.Var); ok && c[v] != nil {
		return c[v]
	}
	return types.Map(t, c.apply)
}

// A scheme is forall bound. body. A plain type is a scheme with nothing bound.
type scheme struct {
	bound []*types.Var
	body  types.Type
}

func plain(t types.Type) scheme { return scheme{body: t} }

// over quantifies those of some variables that t has.
func over(some []*types.Var, t types.Type) scheme {
	if len(some) == 0 {
		return plain(t)
	}
	return scheme{slices.DeleteFunc(variables(t), func(v *types.Var) bool { return !slices.Contains(some, v) }), t}
}

// closed quantifies all the variables of t.
func closed(t types.Type) scheme { return scheme{variables(t), t} }

func (s scheme) isPlain() bool { return len(s.bound) == 0 }

// afresh returns the body of s, with new variables for the bound ones.
func (s scheme) afresh() types.Type {
	fresh := choice{}
	for _, v := range s.bound {
		fresh[v] = &types.Var{Level: 1}
	}
	return fresh.apply(s.body)
}

func (s scheme) hasFree(v *types.Var) bool {
	return !slices.Contains(s.bound, v) && slices.Contains(variables(s.body), v)
}

// fits reports whether a choice for the bound variables, which it adds to chosen,
// makes a part of s into t.
func (s scheme) fits(part, t types.Type, chosen choice) bool {
	part, t = types.Resolve(part), types.Resolve(t)
	if types.IsRow(part) && types.IsRow(t) {
		return true
	}
	switch part := part.(type) {
	case *types.Var:
		if !slices.Contains(s.bound, part) {
			return part == t
		}
		if chosen[part] == nil {
			chosen[part] = t
		}
		return same(chosen[part], t)
	case *types.Arrow:
		other, ok := t.(*types.Arrow)
		return ok && part.Label == other.Label && s.fits(part.Param, other.Param, chosen) && s.fits(part.Result, other.Result, chosen)
	case *types.Con:
		other, ok := t.(*types.Con)
		return ok && part.Def == other.Def &&
			slices.EqualFunc(part.Args, other.Args, func(a, b types.Type) bool { return s.fits(a, b, chosen) })
	}
	return false
}

func same(a, b types.Type) bool { return scheme{}.fits(a, b, nil) }

func (s scheme) hasInstance(t types.Type) bool { return s.fits(s.body, t, choice{}) }

// equals compares two schemes, up to the names of their bound variables.
func (s scheme) equals(other scheme) bool {
	return len(s.bound) == len(other.bound) && s.hasInstance(other.body) && other.hasInstance(s.body) &&
		!slices.ContainsFunc(s.bound, other.hasFree) && !slices.ContainsFunc(other.bound, s.hasFree)
}

// An assumption is `x : σ`.
type assumption struct {
	name string
	scheme
}

// A typing context is the local part of Γ.
type typingContext struct {
	assumptions []assumption // outermost first
	opened      []string     // the modules that `let open` has put in scope
}

func (g typingContext) with(more []assumption) typingContext {
	g.assumptions = slices.Concat(g.assumptions, more)
	return g
}

// newest returns the last of some assumptions that is about a name.
func newest(among []assumption, name string) (scheme, bool) {
	for _, a := range slices.Backward(among) {
		if a.name == name {
			return a.scheme, true
		}
	}
	return scheme{}, false
}

// visible returns the assumptions that no later one hides.
func (g typingContext) visible() (all []assumption) {
	for i, a := range g.assumptions {
		if _, hidden := newest(g.assumptions[i+1:], a.name); !hidden {
			all = append(all, a)
		}
	}
	return all
}
