package bytype

import (
	"slices"

	"poly/infer/internal/hm"
	"poly/internal/base/tree/types"
)

// This file finds the names that have a type. Someone who looks for a function
// knows what goes in and what comes out, but not the order of the arguments, nor
// whether they come as a tuple. So those differences only make a match cost more.

// What each difference costs.
const (
	optionalCost = 1 // an optional parameter that the query does not mention
	labelCost    = 1 // a label that only one side has; two different ones cost double
	orderCost    = 2 // parameters in another order
	curryCost    = 3 // a tuple against several parameters
	instanceCost = 3 // for each unit of specialisation
)

// fuelPerName bounds the orders that are tried for one name.
const fuelPerName = 2000

// Search returns the entries that can be used at a type, best first. A variable of
// the query that is rigid stands for every type, and any other for some type. With
// narrower set, they all stand for some type, so `List a -> a` finds `sum` too.
func Search(index []Entry, query types.Type, narrower bool) []Entry {
	m := newMatcher()
	var named []*types.Var
	for _, v := range Variables(query) {
		if copied := m.share(v, v.Rigid != "" && !narrower); v.Rigid != "" {
			named = append(named, copied.(*types.Var))
		}
	}
	costs := map[Entry]int{}
	var found []Entry
	hm.Catch(func() { // a type may grow too large, and then the names so far must do
		m.instance(types.Scheme{Type: query}, func(want types.Type, _ []*types.Var) {
			for _, e := range index {
				if cost, fits := m.cheapest(e.Binding.Scheme, want, named); fits {
					found, costs[e] = append(found, e), cost
				}
			}
		})
	})
	slices.SortStableFunc(found, func(a, b Entry) int { return costs[a] - costs[b] })
	return found
}

// HasLabel reports whether a function type has a labelled parameter.
func HasLabel(t types.Type) bool {
	return slices.ContainsFunc(arrows(t), func(a *types.Arrow) bool { return a.Label != "" })
}

// cheapest returns the least cost at which a scheme matches.
func (m *matcher) cheapest(s types.Scheme, want types.Type, named []*types.Var) (least int, fits bool) {
	m.fuel = fuelPerName
	m.instance(s, func(have types.Type, fresh []*types.Var) {
		if neverReturns(have) && !neverReturns(want) { // failwith is no answer to String -> Int
			return
		}
		m.match(have, want, 0, func(cost int) {
			cost += instanceCost * (specialisation(fresh) + specialisation(named))
			if !fits || cost < least {
				least, fits = cost, true
			}
		})
	})
	return least, fits
}

// A parameter is one thing that a function takes.
type parameter struct {
	label    string
	optional bool
	typ      types.Type
}

// match calls then with the total cost of each way in which have matches want. The
// parameters of two functions are matched in the same way, so the function that a
// fold takes may have its own arguments in either order.
func (m *matcher) match(have, want types.Type, cost int, then func(cost int)) {
	m.unify(have, want, func() { then(cost) })
	if !types.IsFunction(have) || !types.IsFunction(want) {
		return
	}
	haves, wants := parameters(have), parameters(want)
	flatHaves, flatWants := curried(haves), curried(wants)
	m.unify(types.FinalResult(have), types.FinalResult(want), func() {
		m.pair(haves, wants, cost, false, then)
		if len(flatHaves) > len(haves) || len(flatWants) > len(wants) {
			m.pair(flatHaves, flatWants, cost+curryCost, false, then)
		}
	})
}

// pair gives each wanted parameter one of those that the function has. Only optional
// ones may be left over. Reordered is set once the order has been paid for.
func (m *matcher) pair(haves, wants []parameter, cost int, reordered bool, then func(cost int)) {
	required := func(p parameter) bool { return !p.optional }
	switch spare := len(haves) - len(wants); {
	case spare < 0 || m.fuel < 0 || len(slices.DeleteFunc(slices.Clone(haves), required)) < spare:
		return
	case len(wants) == 0:
		then(cost + optionalCost*spare)
		return
	}
	for i, have := range haves {
		cost, want := cost, wants[0]
		skips := slices.ContainsFunc(haves[:i], required) && (want.label == "" || want.label != have.label)
		if skips && !reordered {
			cost += orderCost
		}
		if have.label != want.label {
			if cost += labelCost; have.label != "" && want.label != "" {
				cost += labelCost
			}
		}
		m.match(have.typ, want.typ, cost, func(cost int) {
			m.pair(slices.Concat(haves[:i], haves[i+1:]), wants[1:], cost, reordered || skips, then)
		})
	}
}

func parameters(function types.Type) (all []parameter) {
	for _, a := range arrows(function) {
		all = append(all, parameter{a.Label, a.IsOptional(), a.Given()})
	}
	return all
}

// curried replaces each parameter that is a tuple by its components.
func curried(params []parameter) (all []parameter) {
	for _, p := range params {
		if !types.Is(p.typ, types.Tuple) || p.optional {
			all = append(all, p)
			continue
		}
		for _, component := range parts(p.typ) {
			all = append(all, curried([]parameter{{typ: component}})...)
		}
	}
	return all
}
