package value

import (
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file gives the run-time warnings. They are for results that follow the
// rules, but are probably not what the program's author expects.

// warned remembers the warnings that have been given.
type warned struct {
	integers bool
	searches map[source.Span]bool
}

// Fits63 reports whether n is one of OCaml's integers.
func Fits63(n int64) bool { return n+1<<62 >= 0 }

// integer returns the result of an operation on integers. It warns if the program
// is in OCaml, and OCaml has no such integer.
func (rt *Runtime) integer(at *source.Span, result Value) Value {
	if (!result.IsSmall() || !Fits63(result.Word)) && rt.warnsOfIntegers(at) {
		rt.Warn(diag.Warnf(*rt.UserSpan(at), "this integer does not fit in OCaml's 63 bits, so OCaml would not compute it").
			Note("here it is %s, but OCaml's integers wrap around from max_int to min_int", rt.Brief(result)).
			Note("this warning is given only once"))
	}
	return result
}

// checkShift warns of a count for which OCaml's shifts have no specified result.
func (rt *Runtime) checkShift(at *source.Span, count Value) {
	if (!count.IsSmall() || uint64(count.Word) > 63) && rt.warnsOfIntegers(at) {
		rt.Warn(diag.Warnf(*rt.UserSpan(at), "OCaml shifts only by 0 to 63 bits, so it may compute another result").
			Note("this shift is by %s", rt.Brief(count)))
	}
}

// warnsOfIntegers reports whether to give the one warning about integers now. An
// operation with no place, such as the step of a for loop, is not the program's.
func (rt *Runtime) warnsOfIntegers(at *source.Span) bool {
	if rt.warned.integers || rt.Warn == nil || at == nil || at.File == nil || !rt.UserSpan(at).Dialect().WarnsOfOverflow {
		return false
	}
	rt.warned.integers = true
	return true
}

// Solutions looks at so many results, and at so many parts of each. That bounds
// its cost however large they are, and ends it if one is a cycle.
const solutionsInspected, partsInspected = 100, 200

// Solutions returns the list that a call of solutions gives, from its results with
// the newest first. It warns, once for each call in the text, if two of them hold
// the same mutable value: that cannot have the contents that each branch gave it.
func (rt *Runtime) Solutions(found Value, at *source.Span) Value {
	results := rt.Reversed(found)
	if rt.Warn == nil || rt.warned.searches[*rt.UserSpan(at)] {
		return results
	}
	holder := map[Value]int{} // the number of the first result that holds each
	parts := make([]Value, 0, partsInspected)
	for n, rest := 1, results; n <= solutionsInspected && rest.Is(ConsWord); n, rest = n+1, *rest.Field(1) {
		parts = append(parts[:0], *rest.Field(0))
		for i := 0; i < len(parts); i++ {
			part := Follow(parts[i])
			fields, mutable := rt.fieldCount(part)
			if mutable && holder[part] == 0 {
				holder[part] = n
			} else if mutable && holder[part] != n {
				rt.warnOfSharing(*rt.UserSpan(at), holder[part], n, part)
				return results
			}
			for j := range min(fields, partsInspected-len(parts)) {
				parts = append(parts, *part.Field(j))
			}
		}
	}
	return results
}

// fieldCount returns how many values are directly inside v, and whether they can be
// written. A lazy value counts as having none, since sharing it is harmless.
func (rt *Runtime) fieldCount(v Value) (n int, mutable bool) {
	switch v.Kind() {
	case RefKind:
		return 1, true
	case ArrayKind:
		return int(v.Detail()), v.Detail() > 0
	case TupleKind:
		return int(v.Detail()), false
	case ConstructorKind:
		if con := rt.ConstructorOf(v); con.Shown.Name != ir.ShownLazy {
			return len(con.Fields), false
		}
	}
	return 0, false
}

func (rt *Runtime) warnOfSharing(at source.Span, first, second int, shared Value) {
	if rt.warned.searches == nil {
		rt.warned.searches = map[source.Span]bool{}
	}
	rt.warned.searches[at] = true
	what := "array"
	if shared.Kind() == RefKind {
		what = "reference or mutable field"
	}
	rt.Warn(diag.Warnf(at, "solutions %d and %d share one %s", first, second, what).
		Note("it has only one value now, whatever each branch wrote to it").
		Hint("return its contents or a copy, as with `!r`, `Array.to_list a` or `Array.copy a`"))
}
