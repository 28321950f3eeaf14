package blame

import (
	"math"
	"slices"

	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file weighs the evidence against a suspect. None of it depends on what
// anything is called.

// score is higher for a likelier place. The weights are rounded from a logistic fit
// to the places of real students' mistakes; docs/errors.md has the method.
func (q *diagnosis) score(s *suspect) float64 {
	head, args := spine(s.expr)
	isCall := len(args) > 0
	_, isLambda := s.expr.(*ast.Lambda)
	use, isName := s.expr.(*ast.Var)
	x := q.traced.bindings[use]
	isLocal, isGlobal := x != nil && x.Item == nil, x != nil && x.Item != nil
	isOdd := s.cut != nil && s.isOneOfManyBranches()

	score := 1.1*s.cured - 1.1*math.Log(float64(s.size)) // the smallest that explains the most
	if isLocal {
		score += math.Log(float64(q.uses[x])) // its other uses agree with each other
	}
	for _, evidence := range []struct {
		holds  bool
		weight float64
	}{
		// Its part in the conflict.
		{s.resolves, +2.6},              // the conflict goes away with it
		{s.isMet, +0.9},                 // the conflict was met there,
		{s.isMet && s.cured == 0, +0.8}, // and removing it only uncovers the next
		{s.interior, -1.5},              // a part of it explains as much

		// What it is.
		{isName, -2.3},                      // a name's type comes from somewhere else,
		{isGlobal && !s.isFunction(), +0.7}, // unless that is checked already
		{s.isFunction(), -2},                // people know which function they mean to call,
		{s.isFunction() && !isGlobal, +1},   // less so if it is a local one,
		{isLambda, -1.4},                    // and how many parameters theirs take

		// Where it is.
		{s.isOperand() && (s.cut != nil || s.isMet), +1}, // an operator leaves little doubt about what it takes
		{isOdd, +0.6},                                  // the other branches agree with each other,
		{isOdd && isName, +1.2},                        // and a bare name may lack what they put around theirs
		{s.inHelper, +0.7},                             // a local function is likelier wrong than its use,
		{q.isDefinedFirst(s), +1.8},                    // as is any local definition before the conflict
		{s.wantsStatement() && !q.leavesLoop(s), -1.9}, // of a value and a statement that clash, the statement is likelier wrong

		// Known mistakes.
		{isCall && types.IsFunction(q.traced.typesOf[s.expr]), +2.3}, // a call with too few arguments
		{q.miscount(s) != "" && len(args) > q.callOf(s).takes, +1.1}, // or too many
		{isCall && isData(q.traced.typesOf[head]), +2.8},             // a call of what is no function
		{len(s.repairs) > 0 && s.repairs[0].trust == firm, +2},       // a slip that has a repair
		{q.leavesLoop(s), +3}, // a value at the end of a loop's body; this weight is not fitted
	} {
		if evidence.holds {
			score += evidence.weight
		}
	}
	return score
}

// leavesLoop reports whether s is a branch that seems meant as the result of a loop,
// as `i` is in `for i = 0 to 9 do if found i then i else () done`.
func (q *diagnosis) leavesLoop(s *suspect) bool {
	t := q.traced.typesOf[s.expr]
	return s.cut != nil && s.isBranch() && s.endsLoopBody() && isData(t) && !types.Is(t, types.Unit.Def)
}

func (s *suspect) isOperand() bool {
	noun, _ := s.role()
	return noun == "operand"
}

// wantsStatement reports whether the place of s must have type Unit, other than for lack of an `else`.
func (s *suspect) wantsStatement() bool {
	if s.isBranch() {
		if e, ok := s.parent.expr.(*ast.If); ok && e.Else == nil {
			return false
		}
	}
	return types.Is(s.wanted, types.Unit.Def)
}

func (s *suspect) isBranch() bool {
	noun, _ := s.role()
	return noun == "branch"
}

// isOneOfManyBranches reports whether s is one of at least three results of a
// `match` or an `if`. Those of another inside it count too.
func (s *suspect) isOneOfManyBranches() bool {
	whole := s
	for whole.isBranch() {
		whole = whole.parent
	}
	return s.results() == 1 && whole.results() >= 3
}

func (s *suspect) results() (n int) {
	for _, child := range s.children {
		if child.isBranch() {
			n += child.results()
		}
	}
	return max(n, 1)
}

// isDefinedFirst reports whether s is in a local definition that ends before the conflict.
func (q *diagnosis) isDefinedFirst(s *suspect) bool {
	for ; s.parent != nil; s = s.parent {
		if let, ok := s.parent.expr.(*ast.Let); ok && let.Body != s.expr && s.expr.Where().End <= q.conflict.Cause.Where().Start {
			return true
		}
	}
	return false
}

// isOnPath reports whether the chain of reasons goes through s or a part of it. The path
// stops at the use of a polymorphic local function, so what resolves the conflict counts too.
func (q *diagnosis) isOnPath(s *suspect) bool {
	return s.isMet || s.resolves || q.chain.Path[s.expr] || slices.ContainsFunc(s.children, q.isOnPath)
}
