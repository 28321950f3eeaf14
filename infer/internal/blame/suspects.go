package blame

import (
	"cmp"
	"math"
	"slices"

	"poly/infer/internal/reasons"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file finds the places where a type error could be fixed. Unification
// fails wherever it happens to meet the conflict, which is often far from the
// mistake. So each candidate is cut out in turn, to see whether the rest of
// the item then type-checks, and the evidence is weighed (score.go).

// A suspect is an expression and the evidence against it.
type suspect struct {
	expr     ast.Expr
	parent   *suspect
	children []*suspect
	size     int  // subexpressions, itself included
	inHelper bool // it is inside a function that a local let defines
	isMet    bool // the conflict was met on giving it the type of its place

	cured    float64    // the share of the conflicts that go away without it
	resolves bool       // the one that is reported is among them
	interior bool       // some of its own subexpressions cure as much
	wanted   types.Type // the type of its place, if it cures all
	cut      *probe     // set if only its type is at fault, not its inside
	repairs  []*repair  // best first
	score    float64
}

// A diagnosis is the search for the cause of one conflict.
type diagnosis struct {
	*Blamer
	item      ast.Item
	text      *itemText
	functions []*function
	traced    *probe // the item as written, with provenance
	conflict  conflict
	chain     *reasons.Chain
	all       []*suspect             // every subexpression, parents first
	uses      map[*typed.Binding]int // how often the item mentions each variable
	stopAt    int                    // the value of probeSteps at which to stop probing
}

func (b *Blamer) diagnose(item ast.Item, first conflict) *diagnosis {
	q := &diagnosis{Blamer: b, item: item, text: textOf(item), traced: &probe{provenance: newProvenance()}, conflict: first}
	b.findPlainStrings(item)
	b.run(item, q.traced)
	if len(q.traced.conflicts) > 0 {
		q.conflict = q.traced.conflicts[0]
	}
	q.chain = reasons.OfConflict(asker{b}, item, b.plainStrings)
	q.stopAt = max(0, b.probeSteps-errorProbeSteps)
	if decl, ok := item.(*ast.LetDecl); ok {
		q.noteFunctions(decl.Group)
	}
	for _, e := range ast.Expressions(item) {
		q.collect(e, nil)
	}
	q.uses = map[*typed.Binding]int{}
	for _, x := range q.traced.bindings {
		q.uses[x]++
	}
	return q
}

func (q *diagnosis) hasTime() bool { return q.probeSteps > q.stopAt }

func (q *diagnosis) collect(e ast.Expr, parent *suspect) int {
	s := &suspect{expr: e, parent: parent, size: 1}
	if parent != nil {
		s.inHelper = parent.inHelper || parent.isHelper()
		parent.children = append(parent.children, s)
	}
	q.all = append(q.all, s)
	switch e := e.(type) {
	case *ast.Let:
		q.noteFunctions(e.Group)
	case *ast.If:
		q.conflict.atElse = q.conflict.atElse || q.conflict.Rule == rule.If && e.Else == q.conflict.Cause
	}
	for _, child := range ast.Children(e) {
		s.size += q.collect(child, s)
	}
	return s.size
}

func (s *suspect) isHelper() bool {
	if s.parent == nil || !isFunction(s.expr) {
		return false
	}
	let, ok := s.parent.expr.(*ast.Let)
	return ok && let.Body != s.expr
}

// isFunction reports whether s is applied to an argument.
func (s *suspect) isFunction() bool {
	if s.parent == nil {
		return false
	}
	app, ok := s.parent.expr.(*ast.App)
	return ok && app.Fun == s.expr
}

// standsAlone is false for what nobody would call an expression of its own:
// an operator, the `f a` of `f a b`, and the `p = a in e` of a let*.
func (s *suspect) standsAlone() bool {
	if s.parent == nil {
		return true
	}
	if binary, ok := s.parent.expr.(*ast.Binary); ok && binary.Op == s.expr || s.isContinuation() {
		return false
	}
	_, isApp := s.expr.(*ast.App)
	return !isApp || !s.isFunction()
}

// candidates returns the expressions to try, starting with those that are
// part of the conflict and nearest to it, in case time runs out.
func (q *diagnosis) candidates() []*suspect {
	failure := q.conflict.Cause.Where()
	distance := func(s *suspect) int {
		at := s.expr.Where()
		d := max(at.End-failure.End, failure.End-at.End) + int32(s.size)
		if !q.chain.Path[s.expr] && (s.parent == nil || !q.chain.Path[s.parent.expr]) {
			d += 1 << 25
		}
		return int(d)
	}
	candidates := slices.DeleteFunc(slices.Clone(q.all), func(s *suspect) bool { return !s.standsAlone() })
	distances := make(map[*suspect]int, len(candidates))
	for _, s := range candidates {
		distances[s] = distance(s)
	}
	slices.SortStableFunc(candidates, func(a, b *suspect) int { return cmp.Compare(distances[a], distances[b]) })
	return candidates
}

// place returns what did not fit when the conflict was met. In a call that is the
// argument, and beside an operator it is the first operand of a wrong type.
func (c conflict) place() ast.Node {
	switch e := c.Cause.(type) {
	case *ast.App:
		if c.Rule == rule.App && types.IsFunction(c.Constraint.Left) && !hasLabels(e) && isInOrder(e) {
			return e.Arg
		}
	case *ast.Binary:
		taken, given := c.Constraint.Left, c.Constraint.Right
		for _, operand := range []ast.Expr{e.Left, e.Right} {
			if c.Rule != rule.BinOp || !types.IsFunction(taken) || !types.IsFunction(given) {
				break
			}
			if differ(types.Resolve(taken).(*types.Arrow).Param, types.Resolve(given).(*types.Arrow).Param) {
				return operand
			}
			taken, given = types.ResultOf(taken), types.ResultOf(given)
		}
	}
	return c.Cause
}

// suspects returns the expressions whose removal helps, likeliest first. The place
// of the conflict is one in any case: in `"a" + "b"`, removing one operand only
// moves the conflict to the other.
func (q *diagnosis) suspects() []*suspect {
	var found []*suspect
	place := q.conflict.place()
	for _, s := range q.candidates() {
		if !q.hasTime() {
			break
		}
		q.examine(s)
		if s.isMet = s.expr == place; s.cured > 0 || s.isMet {
			found = append(found, s)
		}
	}
	for _, s := range found {
		for outer := s.parent; outer != nil; outer = outer.parent {
			outer.interior = outer.interior || s.cured > 0 && s.cured >= outer.cured
		}
	}
	for _, s := range found {
		s.score = q.score(s)
	}
	slices.SortStableFunc(found, func(a, b *suspect) int { return cmp.Compare(b.score, a.score) })
	return found
}

func (q *diagnosis) examine(s *suspect) {
	without := &probe{cut: s.expr, drop: true}
	if !q.run(q.item, without) {
		return
	}
	s.cured = max(0, 1-float64(len(without.conflicts))/math.Max(1, float64(len(q.traced.conflicts))))
	s.resolves = s.cured > 0 && !slices.ContainsFunc(without.conflicts, func(c conflict) bool { return c.Cause == q.conflict.Cause })
	if s.cured < 1 {
		return
	}
	if cut := (&probe{cut: s.expr}); q.passes(q.item, cut) && cut.expected != nil {
		s.cut = cut
	}
	s.wanted = without.expected
	s.repairs = q.findRepairs(s)
}

func isData(t types.Type) bool {
	_, ok := types.Resolve(t).(*types.Con)
	return ok
}
