package runtime

import (
	"math"
	"slices"

	"poly/internal/ir"
)

// This file has the fast paths of case; see fast.go.

// A branching is a conditional on a comparison, with no Bool between the two.
// Among small integers each relation is <, = or >, or the negation of one, in
// which case hit and miss are swapped.
type branching struct {
	left, right operand
	hit, miss   operand
	low         int64 // against a constant, a hit is from low to low+span
	span        uint64

	*Machine
	at       place
	relation outcome
	yes, no  operand
}

func (n *branching) general(f frame, a, b Value) Value {
	if n.compare(n.at, a, b, false)&n.relation != 0 {
		return n.yes.get(f)
	}
	return n.no.get(f)
}

// compareAndBranch returns nil if cond is not a comparison.
func (c *compiler) compareAndBranch(cond, then, otherwise ir.Expr, pos position) code {
	head, args := ir.Spine(cond)
	prim, ok := head.(*ir.Prim)
	if !ok || relations[prim.Name] == 0 || len(args) != 2 {
		return nil
	}
	n := &branching{Machine: c.Machine, at: new(cond.Where()), relation: relations[prim.Name]}
	n.left, n.right = c.operand(args[0]), c.operand(args[1])
	n.yes, n.no = c.operandAt(then, pos), c.operandAt(otherwise, pos)
	test := n.relation
	if n.hit, n.miss = n.yes, n.no; test != less && test != same && test != greater {
		test, n.hit, n.miss = ^test&(less|same|greater), n.no, n.yes
	}
	if k, ok := c.smallConstant(args[1]); ok && isHalfWord(k) {
		return n.withConstant(test, k)
	}
	if test == same {
		return func(f frame) Value {
			a, b := n.left.get(f), n.right.get(f)
			if !bothSmall(a, b) {
				return n.general(f, a, b)
			}
			if a.word == b.word {
				return n.hit.get(f)
			}
			return n.miss.get(f)
		}
	}
	if test == greater { // complementing both sides turns > into <
		n.low = -1
	}
	return func(f frame) Value {
		a, b := n.left.get(f), n.right.get(f)
		if !bothSmall(a, b) {
			return n.general(f, a, b)
		}
		if a.word^n.low < b.word^n.low {
			return n.hit.get(f)
		}
		return n.miss.get(f)
	}
}

//go:noinline
func (n *branching) withConstant(test outcome, k int64) code {
	low, high := k, k
	switch test {
	case less:
		low, high = math.MinInt64, k-1
	case greater:
		low, high = k+1, math.MaxInt64
	}
	n.low, n.span = low, uint64(high-low)
	return func(f frame) Value {
		a := n.left.get(f)
		if !a.isSmall() {
			return n.general(f, a, n.right.get(f))
		}
		if uint64(a.word-n.low) <= n.span {
			return n.hit.get(f)
		}
		return n.miss.get(f)
	}
}

// comparison compiles a comparison whose Bool is wanted.
func (c *compiler) comparison(call *builtinCall, relation outcome) code {
	n := c.arithmetic(call)
	return func(f frame) Value {
		a, b := n.left.get(f), n.right.get(f)
		result := same
		switch {
		case !bothSmall(a, b):
			result = n.compare(n.at, a, b, false)
		case a.word < b.word:
			result = less
		case a.word > b.word:
			result = greater
		}
		return boolean(result&relation != 0)
	}
}

// A twoWay is a case on a list, an option or the like.
type twoWay struct {
	subject operand
	words   [2]int64
	arms    [2]arm
	general func(frame, Value) Value
}

// onTwoConstructors returns nil if some constructor has no plain arm.
func (s *selection) onTwoConstructors(data *ir.Data, general func(frame, Value) Value) code {
	n := &twoWay{subject: s.subject, general: general}
	for i, con := range data.Cons {
		chosen := s.fallback
		if j := slices.IndexFunc(s.alts, func(alt *ir.Alt) bool { return alt.Con == con }); j >= 0 {
			chosen = s.arms[j]
		}
		if chosen == nil {
			return nil
		}
		n.words[i], n.arms[i] = s.tags.word(con), *chosen
	}
	return func(f frame) Value {
		v := n.subject.get(f)
		if v.is(n.words[1]) {
			n.arms[1].unpack(f, v)
			return n.arms[1].body.get(f)
		}
		if v.is(n.words[0]) {
			n.arms[0].unpack(f, v)
			return n.arms[0].body.get(f)
		}
		return n.general(f, v)
	}
}

// onSmallIntegers compiles a case on a few small integers, or returns nil.
func (s *selection) onSmallIntegers(general func(frame, Value) Value) code {
	var numbers []int64
	for _, alt := range s.alts {
		if len(s.alts) > 8 || !literal(alt.Lit).isSmall() {
			return nil
		}
		numbers = append(numbers, literal(alt.Lit).word)
	}
	return func(f frame) Value {
		v := s.subject.get(f)
		if !v.isSmall() {
			return general(f, v)
		}
		for i, n := range numbers {
			if v.word == n {
				return s.arms[i].body.get(f)
			}
		}
		if s.fallback != nil {
			return s.fallback.body.get(f)
		}
		return s.otherwise(f, v)
	}
}
