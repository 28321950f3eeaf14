package hm

import (
	"slices"

	"poly/internal/base/tree/types"
)

// A varSet is a list of distinct variables. Most types have only a few, and
// searching those is faster than a map, so only a long list gets an index.
type varSet struct {
	list      []*types.Var
	positions map[*types.Var]int // of those after the first shortList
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

// index returns the position of v in the list, or -1.
func (s *varSet) index(v *types.Var) int {
	if i := slices.Index(s.list[:min(len(s.list), shortList)], v); i >= 0 {
		return i
	}
	if i, ok := s.positions[v]; ok {
		return i
	}
	return -1
}

func (s *varSet) has(v *types.Var) bool { return s.index(v) >= 0 }

func (s *varSet) add(v *types.Var) {
	if s.has(v) {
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
