// Package match compiles nested patterns to a decision tree of flat tests.
// Inference reads from the tree whether a match can fail and which cases are
// unused; lowering turns the same tree into MIL.
//
// A decision tree never tests a value twice, but it can be exponentially
// larger than its patterns. Compile gives up on such a tree.
package match

import (
	"slices"

	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A Place is a part of the matched value.
type Place struct {
	Type types.Type
	Name string // what some pattern calls it, if any does
	Used bool   // some pattern names it or looks at it
}

// note records what a pattern wants of the place.
func (place *Place) note(p *typed.Pattern) {
	if place.Name == "" && len(p.Binds) > 0 {
		place.Name = p.Binds[0].Name
	}
	place.Used = place.Used || p.Form != typed.AnyForm || len(p.Binds) > 0
}

// Places returns the places of the parts of one pattern.
func Places(p *typed.Pattern) []*Place {
	places := make([]*Place, len(p.Parts))
	for i, part := range p.Parts {
		places[i] = &Place{Type: part.Type}
		places[i].note(part)
	}
	return places
}

// A Tree is a *Switch, a *Leaf, or nil where no case fits.
type Tree interface{ tree() }

// A Switch looks at the outermost form of one place. Unless it is Complete,
// values that fit no branch go to Default.
type Switch struct {
	On       *Place
	Branches []*Branch
	Complete bool
	Default  Tree
}

// A Branch is taken by values with the outermost form of Head.
type Branch struct {
	Head  *typed.Pattern
	Parts []*Place
	Tree  Tree
}

// A Leaf chooses a case. If the case has a guard that fails, Else goes on.
type Leaf struct {
	Case  int
	Bound []Bound
	Else  Tree
}

// Bound says which place a variable names.
type Bound struct {
	Binding *typed.Binding
	Place   *Place
}

func (*Switch) tree() {}
func (*Leaf) tree()   {}

// A Plan is what is known of a match.
type Plan struct {
	Root    *Place
	Tree    Tree
	Compact bool   // Tree is there, and in proportion to the patterns
	Leaves  []int  // how many leaves choose each case; 0 for an unused one
	Partial bool   // some value may fit no case
	Missing string // such a value, if one is known
	Steps   int    // that it took to find all this out
}

// A row is one way for a case to fit: the tests that are left to pass.
type row struct {
	index int
	tests []test
	bound []Bound
}

type test struct {
	place   *Place
	pattern *typed.Pattern
}

type compiler struct {
	plan   *Plan
	cases  []*typed.Case
	nodes  int
	budget int
	path   []decision
}

// Compile returns the plan for some well-typed cases; there is at least one.
func Compile(cases []*typed.Case) *Plan {
	plan := &Plan{Root: &Place{Type: cases[0].Pattern.Type}, Leaves: make([]int, len(cases))}
	rows, total := make([]row, len(cases)), 0
	for i, c := range cases {
		rows[i] = row{index: i}.with(test{plan.Root, c.Pattern})
		total += size(c.Pattern)
	}
	budget := 500_000 + 200*total
	c := &compiler{plan: plan, cases: cases, budget: budget}
	plan.Tree = c.compile(rows)
	plan.Steps = budget - c.budget
	plan.Compact = c.budget >= 0 && c.nodes <= 20+3*total
	if c.budget < 0 {
		c.estimate()
	}
	return plan
}

// estimate is the safe answer when the tree is too large: a match is total
// only if it has a case that fits anything.
func (c *compiler) estimate() {
	c.plan.Partial = true
	for i, kase := range c.cases {
		c.plan.Leaves[i] = 0
		if c.plan.Partial {
			c.plan.Leaves[i] = 1
			c.plan.Partial = kase.Guard != nil || !Irrefutable(kase.Pattern)
		}
	}
}

func size(p *typed.Pattern) int {
	n := 1
	for _, part := range p.Parts {
		n += size(part)
	}
	return n
}

// with returns r with more tests, which go first. It notes their variables
// and leaves out the tests that every value passes.
func (r row) with(tests ...test) row {
	next := row{index: r.index, bound: slices.Clip(r.bound)}
	for _, t := range tests {
		for _, b := range t.pattern.Binds {
			next.bound = append(next.bound, Bound{b, t.place})
		}
		t.place.note(t.pattern)
		if t.pattern.Form != typed.AnyForm {
			next.tests = append(next.tests, t)
		}
	}
	next.tests = append(next.tests, r.tests...)
	return next
}

// take removes the test of a place from r, and returns its pattern or nil.
func (r row) take(place *Place) (row, *typed.Pattern) {
	for i, t := range r.tests {
		if t.place == place {
			r.tests = slices.Concat(r.tests[:i], r.tests[i+1:])
			return r, t.pattern
		}
	}
	return r, nil
}

func (c *compiler) compile(rows []row) Tree {
	c.nodes++
	switch {
	case c.budget < 0:
		return nil
	case len(rows) == 0:
		if !c.plan.Partial {
			c.plan.Partial, c.plan.Missing = true, c.witness()
		}
		return nil
	case len(rows[0].tests) > 0:
		return c.split(rows, rows[0].tests[0].place)
	}
	first := rows[0]
	c.plan.Leaves[first.index]++
	leaf := &Leaf{Case: first.index, Bound: first.bound}
	if c.cases[first.index].Guard != nil {
		for len(rows) > 0 && rows[0].index == first.index {
			rows = rows[1:]
		}
		leaf.Else = c.compile(rows)
	}
	return leaf
}

// split sorts the rows by what they ask of one place. A row that asks nothing
// of it goes into every branch.
func (c *compiler) split(rows []row, place *Place) Tree {
	s := &Switch{On: place}
	var branchRows [][]row
	var others []row
	branchOf := map[formKey]int{}
	for _, r := range c.expand(nil, rows, place) {
		r, p := r.take(place)
		if p == nil {
			for i := range branchRows {
				branchRows[i] = append(branchRows[i], r)
			}
			others = append(others, r)
			c.budget -= len(branchRows)
		} else {
			i, seen := branchOf[keyOf(p)]
			if !seen {
				i, branchOf[keyOf(p)] = len(s.Branches), len(s.Branches)
				s.Branches, branchRows = append(s.Branches, &Branch{Head: p, Parts: Places(p)}), append(branchRows, slices.Clone(others))
				c.budget -= len(others)
			}
			branchRows[i] = append(branchRows[i], r.with(s.Branches[i].tests(p)...))
		}
		if c.budget -= 1 + len(r.tests)/8; c.budget < 0 {
			return nil
		}
	}
	if len(s.Branches) == 0 {
		return c.compile(others)
	}
	head := s.Branches[0].Head
	s.Complete = len(s.Branches) == Variants(head) || len(others) == 0 && head.Form == typed.ConForm && Variants(head) > 0 && s.missing() == nil
	for i, branch := range s.Branches {
		branch.Tree = c.follow(decision{s, branch}, branchRows[i])
	}
	if !s.Complete {
		s.Default = c.follow(decision{s, nil}, others)
	}
	return s
}

// expand appends the rows to out, giving each choice of an or-pattern at the
// place a row of its own.
func (c *compiler) expand(out, rows []row, place *Place) []row {
	for _, r := range rows {
		i := slices.IndexFunc(r.tests, func(t test) bool { return t.place == place })
		if i < 0 || r.tests[i].pattern.Form != typed.OrForm {
			out = append(out, r)
			continue
		}
		rest, or := r.take(place)
		for _, choice := range or.Parts {
			out = c.expand(out, []row{rest.with(test{place, choice})}, place)
		}
	}
	return out
}

func (b *Branch) tests(p *typed.Pattern) []test {
	tests := make([]test, len(p.Parts))
	for i, part := range p.Parts {
		tests[i] = test{b.Parts[i], part}
	}
	return tests
}

func (c *compiler) follow(d decision, rows []row) Tree {
	c.path = append(c.path, d)
	tree := c.compile(rows)
	c.path = c.path[:len(c.path)-1]
	return tree
}
