package quiz

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"

	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/types"
)

// This file makes up equations to unify. Two random types seldom have a unifier, so it
// starts from a hidden substitution, and writes one type twice, with that substitution
// applied in different places. Changing a leaf may then leave no unifier.

// equationLevels says what the questions of each level are like. Level 1 has only
// arrows, and the others have lists and pairs too.
var equationLevels = [Levels + 1]struct {
	equations, variables int
	leaves               int // of the type that an equation starts from
	solved               int // the fewest steps that replace a variable or fail
	length               int // the most bytes, in Poly
}{
	1: {equations: 1, variables: 3, leaves: 3, solved: 2, length: 44},
	2: {equations: 2, variables: 4, leaves: 2, solved: 3, length: 64},
	3: {equations: 3, variables: 6, leaves: 2, solved: 4, length: 100},
}

type equationMaker struct {
	*rand.Rand
	level     int
	variables []*types.Var
	hidden    substitution // the type of each variable mentions only later ones
	slips     bool         // a leaf may be changed
}

func proposeEquations(ctx context.Context, x *Examiner, random *rand.Rand, level int, noAnswer bool) (string, error) {
	m, like := &equationMaker{Rand: random, level: level, hidden: substitution{}, slips: noAnswer}, equationLevels[level]
	p := &unifyProblem{Examiner: x, equations: m.equations(), unknowns: &types.Given{}}
	// Both notations get the same equations, so Poly's text decides what is too long.
	if p.equations == nil || len(showEqualities(&types.Printer{NoRows: true}, p.equations)) > like.length {
		return "", nil
	}
	for i, v := range m.variables {
		p.unknowns.Add(types.Letters(i), v)
	}
	s, uses := p.start(), map[rule.Name]int{}
	for !s.done() {
		by := s.ruleFor(0)
		uses[by]++
		if err := s.apply(ctx, 0, by); err != nil {
			return "", err
		}
	}
	solved := uses[rule.UniVarLeft] + uses[rule.UniVarRight] + uses[failsToMatch] + uses[failsToOccur]
	if s.failed != noAnswer || solved < like.solved || uses[rule.UniVar]+uses[rule.UniConst] > level || !s.isShort(like.length/2) {
		return "", nil
	}
	return showEqualities(x.printerOf(nil), p.equations), nil
}

// isShort reports whether the unifier so far has few enough parts to write by hand.
func (s *unifyState) isShort(most int) bool {
	for _, v := range s.names.Vars {
		parts, _ := measure(v)
		most -= parts
	}
	return most >= 0
}

func showEqualities(printer *types.Printer, equations []equality) string {
	shown := make([]string, len(equations))
	for i, e := range equations {
		shown[i] = showEquality(printer, e)
	}
	return strings.Join(shown, ", ")
}

// equations returns nil if one of them is trivial, or if none has to be split.
func (m *equationMaker) equations() (all []equality) {
	like := equationLevels[m.level]
	for range like.variables + m.IntN(2) {
		m.variables = append(m.variables, &types.Var{Level: 1})
	}
	for i, v := range m.variables[:len(m.variables)-1] {
		m.hidden[v] = m.typeOver(m.variables[i+1:], 1+m.IntN(2))
	}
	splits := 0
	for range like.equations {
		t := m.typeOver(m.variables, like.leaves-m.IntN(2)+m.IntN(2))
		e := equality{m.disguised(t), m.disguised(t)}
		if types.Same(e[0], e[1]) {
			return nil
		} else if !slices.ContainsFunc(e[:], func(t types.Type) bool { return types.Unknown(t) != nil }) {
			splits++
		}
		all = append(all, e)
	}
	if 2*splits < len(all) {
		return nil
	}
	return all
}

// typeOver returns a type with some number of leaves.
func (m *equationMaker) typeOver(variables []*types.Var, leaves int) types.Type {
	switch {
	case m.level > 1 && m.IntN(6) == 0:
		return types.List.Of(m.typeOver(variables, leaves))
	case leaves == 1 && m.IntN(4) == 0:
		return []types.Type{types.Int, types.Bool}[m.IntN(2)]
	case leaves == 1:
		return variables[m.IntN(len(variables))]
	}
	n := 1 + m.IntN(leaves-1)
	left, right := m.typeOver(variables, n), m.typeOver(variables, leaves-n)
	if m.level > 1 && m.IntN(3) == 0 {
		return types.Tuple.Of(left, right)
	}
	return &types.Arrow{Param: left, Result: right, Row: types.Any, Mode: types.ByValue}
}

// disguised applies the hidden substitution at some of the variables of t.
func (m *equationMaker) disguised(t types.Type) types.Type {
	return replaceVariables(t, func(v *types.Var) types.Type {
		switch {
		case m.slips && m.IntN(5) == 0:
			return m.typeOver(m.variables, 1)
		case m.hidden[v] != nil && m.IntN(2) == 0:
			return m.disguised(m.hidden[v])
		}
		return v
	})
}
