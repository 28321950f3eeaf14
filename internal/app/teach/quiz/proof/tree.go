package proof

import (
	"context"
	"slices"
	"strings"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/trace"
)

// This file grows a derivation from its conclusion, a rule at a time. A move is
// refused if it would leave a goal that cannot be derived, so a student is never
// led into a dead end.

// A Tree is a derivation that may still have open goals.
type Tree struct {
	Nodes []*Node // each is followed by the derivations of its premises

	question *Question
	checker  *checker
	denied   bool // the student has rightly said that there is no derivation
}

// A Node is a judgement of a Tree.
type Node struct {
	Text  string
	Depth int
	Rule  rule.Name // "" while it is an open goal

	goal goal
}

// Claim is the first move if the question gives no type: the student fills one in.
const Claim = "Claim"

// Start returns the tree that has only the question. It is of use until ctx ends.
func (q *Question) Start(ctx context.Context) (*Tree, error) {
	t := &Tree{question: q, checker: q.scope.newChecker(ctx)}
	return t, catch(func() { t.Nodes = []*Node{t.node(t.checker.rootGoal(q, nil), 0)} })
}

func (t *Tree) node(g goal, depth int) *Node {
	var entries []string
	for _, a := range g.context.visible() {
		entries = append(entries, token.Standalone(a.name)+" : "+t.checker.text(a.scheme))
	}
	typ := "?"
	if g.body != nil {
		typ = t.checker.text(g.scheme)
	}
	return &Node{Text: Judgement(strings.Join(entries, ", "), t.checker.spell(g.subject), typ), Depth: depth, goal: g}
}

// Open returns the indexes of the open goals. A finished tree has none.
func (t *Tree) Open() (open []int) {
	for i, n := range t.Nodes {
		if n.Rule == "" && !t.denied {
			open = append(open, i)
		}
	}
	return open
}

// NeedsClaim reports whether the conclusion has no type yet.
func (t *Tree) NeedsClaim() bool { return t.Nodes[0].goal.body == nil }

// Rules returns those to choose from: the usual ones, and any other that the term needs.
func (t *Tree) Rules() []rule.Name {
	all := []rule.Name{rule.Var, rule.Lam, rule.App, rule.Let, rule.Gen, rule.Inst, rule.Rec, rule.BinOp, rule.If,
		rule.Int, rule.True, rule.False, rule.Tuple, rule.List, rule.Match}
	t.question.attempted.Walk(func(j *trace.Judgement) {
		if !slices.Contains(all, rule.Name(j.Rule)) {
			all = append(all, rule.Name(j.Rule))
		}
	})
	return all
}

// Apply makes a move at an open goal: a rule with its blanks filled in, Claim or
// None. Its errors are those of Check, and after one the tree is as it was.
func (t *Tree) Apply(at int, move string, filled []string) error {
	c, n := t.checker, t.Nodes[at]
	if move == None {
		err := t.question.checkNone()
		t.denied = err == nil
		return err
	}
	return catch(func() {
		blanks := &filledStep{checker: c}
		for _, text := range filled { // one blank serves all the definitions of `let … and …`
			blanks.texts = append(blanks.texts, strings.Split(text, ";")...)
		}
		if t.NeedsClaim() {
			g := n.goal
			g.scheme = blanks.chosen(g.subject)
			c.judgeConclusion(t.question, g)
			t.requireDerivable(g)
			t.Nodes[0] = t.node(g, 0)
			return
		}
		s := &step{checker: c, goal: n.goal, student: blanks, rule: ruleNamed(move)}
		t.requireProgress(s, move)
		s.apply()
		var premises []*Node
		for _, g := range s.premises {
			if s.rule != rule.Inst { // whose premise is what the context says
				t.requireDerivable(g)
			}
			premises = append(premises, t.node(g, n.Depth+1))
		}
		n.Rule, t.Nodes = s.rule, slices.Insert(t.Nodes, at+1, premises...)
	})
}

// requireProgress refuses a move whose premise would be the same goal again.
func (t *Tree) requireProgress(s *step, move string) {
	e, isName := s.subject.(*ast.Var)
	switch {
	case s.rule == "":
		object("there is no rule `%s`", trace.Abridge(trace.OneLine(whole(move)), 24))
	case s.rule == rule.Gen && s.isPlain():
		object("T-Gen gives a scheme, and %s quantifies nothing", s.quote(s.scheme))
	case s.rule == rule.Inst:
		s.isFor(isName && !s.lookUp(e.Name).isPlain())
	case s.rule == rule.Rec:
		form[*ast.Group](s)
	}
}

func (t *Tree) requireDerivable(g goal) {
	c := t.checker
	c.mayGeneralize(g)
	if !c.derivable(g) {
		object("then %s would need the type %s, which it cannot have in that context", c.name(g.subject), c.quote(g.scheme))
	}
}

// String returns the steps so far, as Check reads them. An open goal is a line with no
// rule. Without it, the step above would lack a premise, and would not count as right.
func (t *Tree) String() string {
	if t.denied {
		return None
	}
	var lines []string
	for _, n := range t.Nodes {
		if n.Rule != "" {
			lines = append(lines, stepLine(n.Depth, n.Text, string(n.Rule)))
		} else if !t.NeedsClaim() {
			lines = append(lines, strings.Repeat("  ", n.Depth)+n.Text)
		}
	}
	return strings.Join(lines, "\n")
}

// A filledStep takes what a rule leaves open from the blanks of a move, in order.
type filledStep struct {
	*checker
	texts []string
}

func (f *filledStep) chosen(subject ast.Node) scheme {
	if len(f.texts) == 0 || strings.TrimSpace(f.texts[0]) == "" {
		object("fill in a type for %s; a blank takes several with `;` between them", f.name(subject))
	}
	text := f.texts[0]
	f.texts = f.texts[1:]
	return f.readScheme(whole(text))
}

func (*filledStep) mentions(ast.Node) bool { return true }

func (*filledStep) assumed(ast.Node) []assumption { return nil }
