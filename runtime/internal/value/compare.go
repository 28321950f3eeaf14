package value

import (
	"cmp"
	"math"
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file compares values by their structure, as OCaml does.

// An Outcome is the result of comparing two values. Each is one bit, so a
// relation such as <= is the set Less | Same.
type Outcome uint8

// The outcomes.
const (
	Less Outcome = 1 << iota
	Same
	Greater
	unordered  // a NaN is involved
	functional // a function was reached
)

// Relations gives the outcomes for which each comparing primitive is True.
var Relations = map[string]Outcome{
	"less": Less, "less_equal": Less | Same, "greater": Greater, "greater_equal": Greater | Same,
	"equal": Same, "unequal": Less | Greater | unordered, "eq_int": Same, "eq_float": Same, "eq_char": Same,
}

func (rt *Runtime) addComparisons(p Primitives) {
	for name, relation := range Relations {
		p[name] = Binary(func(at *source.Span, a, b Value) Value { return Bool(rt.Compare(at, a, b, false)&relation != 0) })
		if _, ok := ir.Primitives["checked_"+name]; ok {
			p["checked_"+name] = Binary(func(at *source.Span, a, b Value) Value {
				result := rt.order(at, a, b, false)
				return rt.unlessFunctional(at, result, Bool(result&relation != 0))
			})
		}
	}
	p["order_of"] = Binary(func(at *source.Span, a, b Value) Value {
		return rt.Compare(at, a, b, true).Sign()
	})
	p["checked_order_of"] = Binary(func(at *source.Span, a, b Value) Value {
		result := rt.order(at, a, b, true)
		return rt.unlessFunctional(at, result, result.Sign())
	})
	p["identical"] = Binary(rt.identical)
}

func (rt *Runtime) unlessFunctional(at *source.Span, result Outcome, v Value) Value {
	if result == functional {
		return rt.invalid(at, "compare: functional value")
	}
	return v
}

// Sign returns -1, 0 or 1 for Less, Same or Greater.
func (o Outcome) Sign() Value { return Int(int64(o/2) - 1) }

func outcomeOf(order int) Outcome { return Less << (order + 1) }

// A fieldPair is the fields of two blocks that are still to be compared.
type fieldPair struct {
	a, b      Value
	next, end int
}

// Compare is order for the primitives that cannot raise: if it reaches a
// function, the run ends.
func (rt *Runtime) Compare(at *source.Span, a, b Value, total bool) Outcome {
	result := rt.order(at, a, b, total)
	if result == functional {
		panic(rt.Fault(at, "cannot compare functions"))
	}
	return result
}

// cycleAfter is how many steps a comparison takes before it looks for cycles.
const cycleAfter = 1000

// order compares two values. With total, as in OCaml's compare, NaN is equal to
// itself and below every other float, and any value is equal to itself. It keeps
// its own stack, so the values may be of any depth.
//
// Every cycle passes through a reference, an array or a placeholder. When the
// same pair of those comes round again, it is assumed to be equal, since any
// difference will be found on the first visit.
func (rt *Runtime) order(at *source.Span, a, b Value, total bool) Outcome {
	a, b = rt.skipSame(a, b)
	if result := CompareFlat(a, b); result != 0 {
		return result
	}
	if k := a.Kind(); k == b.Kind() && k < TupleKind {
		result, _ := rt.compareHeads(at, a, b, total)
		return result
	}
	stack := make([]fieldPair, 0, 4)
	var assumed map[[2]Value]bool
	for steps := 0; ; steps++ {
		rt.Tick()
		seen := false
		if k := a.Kind(); k >= RefKind || b.Kind() == PlaceholderKind {
			if steps > cycleAfter {
				if assumed == nil {
					assumed = map[[2]Value]bool{}
				}
				seen, assumed[[2]Value{a, b}] = assumed[[2]Value{a, b}], true
			}
			a, b = rt.Resolve(a, at), rt.Resolve(b, at)
		}
		switch {
		case seen, a == b && (total || a.IsSmall()):
		case a.Kind() == RefKind:
			a, b = *a.Contents(), *rt.Expect(b, RefKind, at).Contents()
			continue
		default:
			result, fields := rt.compareHeads(at, a, b, total)
			if result != Same {
				return result
			}
			if fields > 0 {
				stack = append(stack, fieldPair{a, b, 0, fields})
			}
		}
		if len(stack) == 0 {
			return Same
		}
		top := &stack[len(stack)-1]
		a, b = *top.a.Field(top.next), *top.b.Field(top.next)
		if top.next++; top.next == top.end {
			stack = stack[:len(stack)-1]
		}
	}
}

// compareHeads compares two values without looking at their fields. It also
// returns how many fields there are to compare.
func (rt *Runtime) compareHeads(at *source.Span, a, b Value, total bool) (result Outcome, fields int) {
	switch k := a.Kind(); k {
	case IntKind, BigKind:
		if BothSmall(a, b) {
			return outcomeOf(cmp.Compare(a.Word, b.Word)), 0
		}
		return outcomeOf(rt.BigOf(a, at).Cmp(rt.BigOf(b, at))), 0
	case FloatKind:
		x, y := rt.floats(at, a, b)
		if !total && (math.IsNaN(x) || math.IsNaN(y)) {
			return unordered, 0
		}
		return outcomeOf(cmp.Compare(x, y)), 0
	case StringKind:
		return outcomeOf(strings.Compare(rt.TextOf(a, at).UTF8, rt.TextOf(b, at).UTF8)), 0
	case FunctionKind:
		return functional, 0
	case ArrayKind: // the shorter is less
		return outcomeOf(cmp.Compare(a.Detail(), rt.Expect(b, k, at).Detail())), int(a.Detail())
	case TupleKind:
		return Same, int(min(a.Detail(), rt.Expect(b, k, at).Detail()))
	case ConstructorKind:
		// As in OCaml, constructors without fields come before those with.
		x, y := len(rt.ConstructorOf(a).Fields), len(rt.ConstructorOf(rt.Expect(b, k, at)).Fields)
		return outcomeOf(cmp.Or(cmp.Compare(min(x, 1), min(y, 1)), cmp.Compare(a.Word, b.Word))), x
	default:
		return outcomeOf(cmp.Compare(a.Word, rt.Expect(b, k, at).Word)), 0
	}
}
