package match

import (
	"regexp"
	"slices"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// Uncovered returns patterns that complete some cases, if they are added at the end in
// this order. For `Some 1` they are `Some _` and `None`. If more than limit would be
// needed, the last is `_`.
func Uncovered(cases []*typed.Case, limit int) (patterns []string) {
	c := &compiler{plan: Compile(cases), cases: cases}
	if c.plan.Missing == "" {
		return nil
	}
	var walk func(Tree)
	follow := func(d decision, tree Tree) {
		c.path = append(c.path, d.qualified())
		walk(tree)
		c.path = c.path[:len(c.path)-1]
	}
	walk = func(tree Tree) {
		if len(patterns) > limit {
			return
		}
		switch tree := tree.(type) {
		case nil:
			patterns = append(patterns, c.witness())
		case *Leaf:
			if cases[tree.Case].Guard != nil {
				walk(tree.Else)
			}
		case *Switch:
			for _, branch := range tree.Branches {
				follow(decision{tree, branch}, branch.Tree)
			}
			if tree.Complete {
				return
			}
			others := tree.otherBranches(limit + 1)
			for _, branch := range others {
				follow(decision{tree, branch}, tree.Default)
			}
			if others == nil { // they cannot be listed, and with no decision they are written _
				walk(tree.Default)
			}
		}
	}
	if walk(c.plan.Tree); len(patterns) > limit {
		patterns = append(patterns[:limit-1], "_")
	}
	return patterns
}

var modulePath = regexp.MustCompile(`^(\p{Lu}[\pL\pN_']*\.)+`)

// qualified returns d with its constructor written as the cases write those of its type:
// beside M.A, the other is M.B.
func (d decision) qualified() decision {
	path := modulePath.FindString(d.at.Branches[0].Head.Source())
	if con := d.branch.Head.Con; path != "" && con != nil && con.Path == "" && token.IsNameRune(rune(con.Name[0])) {
		renamed, head := *con, *d.branch.Head
		renamed.Path, head.Con = path, &renamed
		d.branch = &Branch{Head: &head, Parts: d.branch.Parts}
	}
	return d
}

// otherBranches returns a branch for each form that goes to the default, up to a limit.
// There are none for numbers, strings, arrays and exceptions, whose forms have no end.
func (s *Switch) otherBranches(limit int) (others []*Branch) {
	head := s.Branches[0].Head
	if head.Form == typed.LitForm && head.Value.Kind == ast.BoolLit {
		return []*Branch{{Head: &typed.Pattern{Form: typed.LitForm, Value: ast.Constant{Kind: ast.BoolLit, Bool: !head.Value.Bool}}}}
	}
	for head.Form == typed.ConForm && Variants(head) > 0 && len(others) < limit {
		con := (&Switch{Branches: slices.Concat(s.Branches, others)}).missing()
		if con == nil {
			break
		}
		others = append(others, &Branch{Head: &typed.Pattern{Form: typed.ConForm, Con: con}, Parts: make([]*Occurrence, len(con.Args))})
	}
	return others
}
