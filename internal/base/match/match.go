// Package match compiles nested patterns to a decision tree of flat tests.
// Inference reads from the tree whether a match can fail and which cases are
// unused; lowering turns the same tree into MIL.
//
// The algorithm keeps a row for each case, with the tests that are left to pass.
// It takes the first test of the first row, makes a branch for each form that the
// rows ask of that part of the value, and goes on in each branch with the rows
// that can still fit. For `[] -> a | [x] -> b` it tests the list, and in the ::
// branch it tests the tail.
//
// A decision tree never tests a value twice, but it can be exponentially larger
// than its patterns. Compile gives up on such a tree.
package match

import (
	"slices"

	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// An Occurrence is a part of the matched value, such as the tail of a list.
type Occurrence struct {
	Type types.Type
	Name string // what some pattern calls it, if any does
	Used bool   // some pattern names it or looks at it
}

// note records whether a pattern names the occurrence or looks at it.
func (occurrence *Occurrence) note(p *typed.Pattern) {
	if occurrence.Name == "" && len(p.Binds) > 0 {
		occurrence.Name = p.Binds[0].Name
	}
	occurrence.Used = occurrence.Used || p.Form != typed.AnyForm || len(p.Binds) > 0
}

// Occurrences returns a new occurrence for each part of a pattern.
func Occurrences(p *typed.Pattern) []*Occurrence {
	occurrences := make([]*Occurrence, len(p.Parts))
	for i, part := range p.Parts {
		occurrences[i] = &Occurrence{Type: part.Type}
		occurrences[i].note(part)
	}
	return occurrences
}

// A Tree is a *Switch, a *Leaf, or nil where no case fits.
type Tree interface{ tree() }

// A Switch looks at the outermost form of one occurrence. Unless it is Complete,
// values that fit no branch go to Default.
type Switch struct {
	On       *Occurrence
	Branches []*Branch
	Complete bool
	Default  Tree
}

// A Branch is taken by values with the outermost form of Head.
type Branch struct {
	Head  *typed.Pattern
	Parts []*Occurrence
	Tree  Tree
}

// A Leaf chooses a case. If the case has a guard that fails, Else goes on.
type Leaf struct {
	Case  int
	Bound []Bound
	Else  Tree
}

// Bound says which occurrence a variable names.
type Bound struct {
	Binding    *typed.Binding
	Occurrence *Occurrence
}

func (*Switch) tree() {}
func (*Leaf) tree()   {}

// A Plan is the result of compiling a match.
type Plan struct {
	Root    *Occurrence
	Tree    Tree
	Compact bool   // Tree is complete, and not much larger than the patterns
	Leaves  []int  // how many leaves choose each case; 0 for an unused one
	Partial bool   // some value may fit no case
	Missing string // such a value, if one is known
	Steps   int    // how much work compiling took
}

// A row is one way for a case to fit: the tests that are left to pass.
type row struct {
	index int
	tests []test
	bound []Bound
}

type test struct {
	occurrence *Occurrence
	pattern    *typed.Pattern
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
	plan := &Plan{Root: &Occurrence{Type: cases[0].Pattern.Type}, Leaves: make([]int, len(cases))}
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

// estimate fills in the plan when the tree is too large to build. It takes the
// safe view: the match can fail, unless it has a case that fits anything.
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
			next.bound = append(next.bound, Bound{b, t.occurrence})
		}
		t.occurrence.note(t.pattern)
		if t.pattern.Form != typed.AnyForm {
			next.tests = append(next.tests, t)
		}
	}
	next.tests = append(next.tests, r.tests...)
	return next
}

// take removes the test of an occurrence from r, and returns its pattern or nil.
func (r row) take(occurrence *Occurrence) (row, *typed.Pattern) {
	for i, t := range r.tests {
		if t.occurrence == occurrence {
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
		return c.split(rows, rows[0].tests[0].occurrence)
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

// split makes the switch on one occurrence, and sorts the rows into its branches.
// A row that does not test the occurrence goes into every branch.
func (c *compiler) split(rows []row, occurrence *Occurrence) Tree {
	s := &Switch{On: occurrence}
	var branchRows [][]row
	var others []row
	branchOf := map[formKey]int{}
	for _, r := range c.expand(nil, rows, occurrence) {
		r, p := r.take(occurrence)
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
				s.Branches, branchRows = append(s.Branches, &Branch{Head: p, Parts: Occurrences(p)}), append(branchRows, slices.Clone(others))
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

// expand appends the rows to out. A row that has an or-pattern for the occurrence
// becomes one row for each choice.
func (c *compiler) expand(out, rows []row, occurrence *Occurrence) []row {
	for _, r := range rows {
		i := slices.IndexFunc(r.tests, func(t test) bool { return t.occurrence == occurrence })
		if i < 0 || r.tests[i].pattern.Form != typed.OrForm {
			out = append(out, r)
			continue
		}
		rest, or := r.take(occurrence)
		for _, choice := range or.Parts {
			out = c.expand(out, []row{rest.with(test{occurrence, choice})}, occurrence)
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
