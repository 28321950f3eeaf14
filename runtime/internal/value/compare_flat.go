package value

import "strings"

// This file has short cuts for the commonest comparisons. They give the results
// that compare.go would, without its stack or its watch for cycles.

// OrderOf returns -1, 0 or 1. It is written so that Go compiles it with no
// branch.
func OrderOf(a, b int64) (order int64) {
	if a > b {
		order = 1
	}
	if a < b {
		order = -1
	}
	return order
}

// CompareFlat orders the commonest keys: integers, strings, and tuples that begin
// with them. It returns 0 if the values are of any other sort.
func CompareFlat(a, b Value) Outcome {
	if a.Word != b.Word || a.Kind() != TupleKind || b.Kind() != TupleKind {
		return compareScalars(a, b)
	}
	for i := range int(a.Detail()) {
		if result := compareScalars(*a.Field(i), *b.Field(i)); result != Same {
			return result
		}
	}
	return Same
}

func compareScalars(a, b Value) Outcome {
	switch {
	case BothSmall(a, b):
		return outcomeOf(int(OrderOf(a.Word, b.Word)))
	case BothBare(a, b) && a.Word == b.Word:
		return Same
	case a.Is(StringWord) && b.Is(StringWord):
		return outcomeOf(strings.Compare(Unboxed[Text](a).UTF8, Unboxed[Text](b).UTF8))
	}
	return 0
}

// skipSame goes down two lists, or other values whose last field is the recursive
// one, for as long as their elements are the same integers or strings. It returns
// the two values that decide the comparison.
func (rt *Runtime) skipSame(a, b Value) (Value, Value) {
	for a.Word == b.Word && a != b && a.Kind() == ConstructorKind && b.Kind() == ConstructorKind {
		rt.Tick()
		last := len(rt.ConstructorOf(a).Fields) - 1 // a != b, so they have fields
		for i := range last {
			if result := compareScalars(*a.Field(i), *b.Field(i)); result == 0 {
				return a, b
			} else if result != Same {
				return *a.Field(i), *b.Field(i)
			}
		}
		a, b = *a.Field(last), *b.Field(last)
	}
	return a, b
}
