package runtime

import (
	"cmp"
	"math"
	"strings"

	"poly/internal/base/tree/ir"
)

// This file is the building block of structural comparison.

// An outcome is the result of comparing; a relation is a set of them.
type outcome uint8

const (
	less outcome = 1 << iota
	same
	greater
	unordered  // a NaN is involved
	functional // a function was reached
)

var relations = map[string]outcome{
	"less": less, "less_equal": less | same, "greater": greater, "greater_equal": greater | same,
	"equal": same, "unequal": less | greater | unordered, "eq_int": same, "eq_float": same, "eq_char": same,
}

func comparisonBlock(m *Machine) {
	for name, relation := range relations {
		m.primitives[name] = binary(func(at place, a, b Value) Value { return boolean(m.compare(at, a, b, false)&relation != 0) })
		if _, ok := ir.Primitives["checked_"+name]; ok {
			m.primitives["checked_"+name] = binary(func(at place, a, b Value) Value {
				result := m.rank(at, a, b, false)
				return m.unlessFunctional(at, result, boolean(result&relation != 0))
			})
		}
	}
	m.primitives["order_of"] = binary(func(at place, a, b Value) Value {
		return m.compare(at, a, b, true).sign()
	})
	m.primitives["checked_order_of"] = binary(func(at place, a, b Value) Value {
		result := m.rank(at, a, b, true)
		return m.unlessFunctional(at, result, result.sign())
	})
	// Numbers have no identity, so they are identical if they are the same.
	m.primitives["identical"] = binary(func(at place, a, b Value) Value {
		a, b = m.settle(a, at), m.settle(b, at)
		return boolean(a == b || a.kind() == bigKind && m.rank(at, a, b, true) == same)
	})
}

func (m *Machine) unlessFunctional(at place, result outcome, v Value) Value {
	if result == functional {
		return m.invalid(at, "compare: functional value")
	}
	return v
}

func (o outcome) sign() Value { return small(int64(o/2) - 1) }

func outcomeOf(order int) outcome { return less << (order + 1) }

// A pendingPair is the fields of two blocks that are still to be compared.
type pendingPair struct {
	a, b      Value
	next, end int
}

// compare is rank for the comparisons that cannot raise.
func (m *Machine) compare(at place, a, b Value, total bool) outcome {
	result := m.rank(at, a, b, total)
	if result == functional {
		panic(m.fault(at, "cannot compare functions"))
	}
	return result
}

// cycleAfter is how many steps a comparison takes before it looks for cycles.
const cycleAfter = 1000

// rank orders two values. With total, as in OCaml's compare, NaN is equal to
// itself and below every other float, and any value is equal to itself. It
// keeps its own stack, so any depth will do.
func (m *Machine) rank(at place, a, b Value, total bool) outcome {
	a, b = m.skipSame(a, b)
	if result := rankFlat(a, b); result != 0 {
		return result
	}
	if k := a.kind(); k == b.kind() && k < tupleKind {
		result, _ := m.compareHeads(at, a, b, total)
		return result
	}
	stack := make([]pendingPair, 0, 4)
	var assumed map[[2]Value]bool // every cycle passes through one of these
	for steps := 0; ; steps++ {
		m.tick()
		seen := false
		if k := a.kind(); k >= refKind || b.kind() == pendingKind {
			if steps > cycleAfter {
				if assumed == nil {
					assumed = map[[2]Value]bool{}
				}
				seen, assumed[[2]Value{a, b}] = assumed[[2]Value{a, b}], true
			}
			a, b = m.settle(a, at), m.settle(b, at)
		}
		switch {
		case seen, a == b && (total || a.isSmall()):
		case a.kind() == refKind:
			a, b = unboxed[cell](a).value, unboxed[cell](m.expect(b, refKind, at)).value
			continue
		default:
			result, fields := m.compareHeads(at, a, b, total)
			if result != same {
				return result
			}
			if fields > 0 {
				stack = append(stack, pendingPair{a, b, 0, fields})
			}
		}
		if len(stack) == 0 {
			return same
		}
		top := &stack[len(stack)-1]
		a, b = *top.a.field(top.next), *top.b.field(top.next)
		if top.next++; top.next == top.end {
			stack = stack[:len(stack)-1]
		}
	}
}

// compareHeads compares all but the fields of two values, and counts those.
func (m *Machine) compareHeads(at place, a, b Value, total bool) (result outcome, fields int) {
	switch k := a.kind(); k {
	case intKind, bigKind:
		if bothSmall(a, b) {
			return outcomeOf(cmp.Compare(a.word, b.word)), 0
		}
		return outcomeOf(m.bigInt(a, at).Cmp(m.bigInt(b, at))), 0
	case floatKind:
		x, y := m.floats(at, a, b)
		if !total && (math.IsNaN(x) || math.IsNaN(y)) {
			return unordered, 0
		}
		return outcomeOf(cmp.Compare(x, y)), 0
	case stringKind:
		return outcomeOf(strings.Compare(m.strOf(a, at).text, m.strOf(b, at).text)), 0
	case functionKind:
		return functional, 0
	case arrayKind: // the shorter is less
		return outcomeOf(cmp.Compare(a.detail(), m.expect(b, k, at).detail())), int(a.detail())
	case tupleKind:
		return same, int(min(a.detail(), m.expect(b, k, at).detail()))
	case constructorKind:
		// As in OCaml, constructors without fields come before those with.
		x, y := len(m.constructorOf(a).Fields), len(m.constructorOf(m.expect(b, k, at)).Fields)
		return outcomeOf(cmp.Or(cmp.Compare(min(x, 1), min(y, 1)), cmp.Compare(a.word, b.word))), x
	default:
		return outcomeOf(cmp.Compare(a.word, m.expect(b, k, at).word)), 0
	}
}
