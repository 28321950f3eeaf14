package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/tree/trace"
)

// This file decides what a derivation says, before derive.go lays it out. It makes
// either of two trees: Γ ⊢ e : τ with its types solved, or Γ ⊢ e : τ ⊣ C with its
// types as the rules made them, and the constraints C that remain to be solved.

// A node is a judgement, or else a side condition such as `x : Int ∈ Γ`.
type node struct {
	context   []assumption
	term, typ string
	rule      string
	premises  []*node
	set       *constraintSet // nil in a tree of solved types
	isRoot    bool

	side func(notation) string // the text of a side condition
}

type assumption struct{ name, scheme string }

// A notation writes the parts of a judgement, as plain text or as LaTeX.
type notation struct {
	term, typ, words func(string) string
	sign             func(sign string) string // such as ⊢
	indexed          func(letter string, index int) string
	comma            string
}

var plain = notation{
	term: text.Visible, typ: text.Visible, comma: ", ",
	words:   func(words string) string { return " " + words + " " },
	sign:    func(sign string) string { return sign },
	indexed: func(letter string, index int) string { return fmt.Sprint(letter, index) },
}

// A constraintSet is the C of a judgement: the sets of its premises, and what its
// own rule adds. One that is too long to write out has a number.
type constraintSet struct {
	number    int
	named     []*constraintSet
	equations []string
}

func (c *constraintSet) text(n notation) string {
	if c.number > 0 {
		return n.indexed("C", c.number)
	}
	return c.definition(n)
}

func (c *constraintSet) definition(n notation) string {
	var parts, equations []string
	for _, part := range c.named {
		parts = append(parts, part.text(n))
	}
	for _, equation := range c.equations {
		equations = append(equations, n.typ(equation))
	}
	if equations != nil || parts == nil {
		parts = append(parts, n.sign("{")+strings.Join(equations, n.comma)+n.sign("}"))
	}
	return strings.Join(parts, n.sign(" ∪ "))
}

// A tree is the derivation of each right side of an item.
type tree struct {
	roots   []*node
	sets    []*constraintSet // those that have numbers
	remarks []string

	generated  map[*trace.Judgement][]string // nil in a tree of solved types
	longestSet int                           // the width of the longest set that is written out
}

func newTree(t *trace.Trace, constraints bool, columns int) *tree {
	tr := &tree{remarks: append(solvedInContext(t), t.Remarks...), longestSet: columns * 2 / 5}
	if constraints {
		tr.generated, tr.remarks = map[*trace.Judgement][]string{}, nil
		for _, c := range t.Constraints {
			if by := cmp.Or(c.Judgement, t.Roots[len(t.Roots)-1]); !c.Waits {
				tr.generated[by] = append(tr.generated[by], c.Generated)
			}
		}
		if slices.ContainsFunc(t.Steps, func(s trace.Step) bool { return s.Kind == trace.Generalize }) {
			tr.remarks = []string{"A let solves the constraints so far before it generalises, so the later types have that solution applied."}
		}
	}
	for _, root := range t.Roots {
		tr.roots = append(tr.roots, tr.judgement(root))
		tr.roots[len(tr.roots)-1].isRoot = true
	}
	for _, pattern := range t.Patterns { // the other premise of a let that has no body
		tr.roots = append(tr.roots, &node{side: tr.condition(pattern)})
	}
	return tr
}

// solvedInContext returns a line that says why the types of a context are not as
// they were written, if they are not.
func solvedInContext(t *trace.Trace) []string {
	if t.Solved == nil {
		return nil
	}
	return []string{"where " + strings.Join(t.Solved, ", ")}
}

// shown returns a type as the tree has it: solved, or else as it was at a step. For
// a step before the type was known, that is as it first was.
func (tr *tree) shown(t *trace.Type, step int) string {
	if tr.generated == nil {
		return t.Final
	}
	return cmp.Or(t.At(step), t.History[0].Text)
}

func (tr *tree) judgement(j *trace.Judgement) *node {
	n := &node{term: j.Term, typ: tr.shown(j.Type, -1), rule: j.Rule}
	for _, a := range j.Context {
		n.context = append(n.context, assumption{a.Name, tr.shown(a.Scheme, j.From)})
	}
	for _, premise := range j.AllPremises() {
		n.premises = append(n.premises, tr.judgement(premise))
	}
	if tr.generated != nil {
		n.set = tr.union(n.premises, tr.generated[j])
	}
	for _, side := range tr.sideConditions(j, n) {
		n.premises = append(n.premises, &node{side: side})
	}
	return n
}

// sideConditions returns the premises of j's rule that are not judgements of terms.
func (tr *tree) sideConditions(j *trace.Judgement, n *node) (sides []func(notation) string) {
	switch j.Rule {
	case "T-Var":
		sides = append(sides, func(in notation) string {
			return in.term(n.term) + " : " + in.typ(n.typ) + in.sign(" ∈ ") + in.sign("Γ")
		})
	case "T-Gen":
		quantifier, _, _ := strings.Cut(strings.TrimPrefix(n.typ, "forall "), ". ")
		sides = append(sides, func(in notation) string {
			return in.typ(strings.ReplaceAll(quantifier, " ", ", ")) + in.words("not free in") + in.sign("Γ")
		})
	}
	for _, c := range j.Conditions {
		sides = append(sides, tr.condition(c))
	}
	return sides
}

func (tr *tree) condition(c trace.Condition) func(notation) string {
	return func(in notation) string {
		has := in.term(trace.Abridge(c.Text, 30)) + " : " + in.typ(tr.shown(c.Type, -1))
		if c.Record != nil {
			return in.typ(tr.shown(c.Record, -1)) + in.words("has") + has
		}
		return has
	}
}

// union returns the constraints of some premises together with some more.
func (tr *tree) union(premises []*node, more []string) *constraintSet {
	set := &constraintSet{}
	for _, premise := range premises {
		if premise.set.number > 0 {
			set.named = append(set.named, premise.set)
		} else {
			set.named, set.equations = append(set.named, premise.set.named...), append(set.equations, premise.set.equations...)
		}
	}
	if set.equations = append(set.equations, more...); text.Width(set.text(plain)) > tr.longestSet {
		tr.sets = append(tr.sets, set)
		set.number = len(tr.sets)
	}
	return set
}

// Generated reports whether the rules got to the end of a term, so that it has a
// tree of constraints, even if those have no solution.
func Generated(t *trace.Trace) bool {
	return len(t.Roots) > 0 && !slices.ContainsFunc(t.Roots, func(root *trace.Judgement) bool { return root.Type.History == nil })
}
