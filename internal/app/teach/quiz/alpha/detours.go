package alpha

import "slices"

// The stepper sometimes takes one step where a textbook takes several. This file
// gives the lines in between, so that a student may write them.

// replaced returns a copy of t with another term in place of each that matches.
func (t *Term) replaced(matches func(*Term) bool, other *Term) *Term {
	switch {
	case matches(t):
		return other
	case t.Parts == nil: // a binder must stay the one that its variables point to
		return t
	}
	copied := *t
	copied.Parts = make([]*Term, len(t.Parts))
	for i, part := range t.Parts {
		copied.Parts[i] = part.replaced(matches, other)
	}
	return &copied
}

func (t *Term) with(old, other *Term) *Term {
	return t.replaced(func(inner *Term) bool { return inner == old }, other)
}

// isLambda reports whether t is a function of one plain variable.
func (t *Term) isLambda() bool { return t.Is(Function, "") && t.Parts[0].Form == Binder }

// Curried returns what t becomes if the call at or around its redex takes its arguments
// one at a time. For `(\x y -> x - y) 1 2` that is `(\y -> 1 - y) 2`. It also returns the
// first of those smaller calls.
func (t *Term) Curried(redex *Term) (lines []*Term, first *Term) {
	for _, call := range slices.Backward(t.PathTo(redex)) {
		var spine []*Term // innermost first
		for inner := call; inner.Is(Call, ""); inner = inner.Parts[0] {
			spine = slices.Insert(spine, 0, inner)
		}
		if spine == nil {
			continue
		}
		function := spine[0].Parts[0]
		for _, partial := range spine {
			argument := partial.Parts[1]
			if !function.isLambda() || function.Parts[1].Form != Function || !argument.IsValue() || argument == redex {
				break
			}
			param := function.Parts[0]
			function = function.Parts[1].replaced(func(v *Term) bool { return v.binder == param }, argument)
			lines = append(lines, t.with(partial, function))
		}
		if lines != nil {
			return lines, spine[0]
		}
	}
	return nil, nil
}

// Postponed returns what a later term would be if a call in t, which has given a function,
// had waited for that function's argument. So `(\y -> 1 - y) 5` gives `(\x y -> x - y) 1 5`
// again. It also returns the argument, or nil and nil if the function is not there.
func (t *Term) Postponed(call, later *Term) (line, argument *Term) {
	path, function := t.Body().PathTo(call), later.Body()
	var around *Term
	for i := 1; i < len(path); i++ {
		if function.Form != path[i-1].Form || len(function.Parts) != len(path[i-1].Parts) {
			return nil, nil
		}
		around, function = function, function.Parts[slices.Index(path[i-1].Parts, path[i])]
	}
	if around == nil || around.Form != Call || around.Parts[0] != function || function.Form != Function {
		return nil, nil
	}
	return later.with(function, call), around.Parts[1]
}

// Unwinding returns what t becomes as an exception leaves its redex, one operation at a
// time. For `1 + 2 * (3 / 0)` that starts with `1 + 2 * raise Division_by_zero`. After is
// the term in which the exception has got as far as it can. It also returns the parts
// that the exception leaves.
func (t *Term) Unwinding(redex, after *Term, rightToLeft bool) (lines, left []*Term) {
	raising := after.Body()
	for raising != nil && (raising.Raised() == nil || !raising.Raised().IsValue()) {
		raising = raising.pending(rightToLeft)
	}
	if raising == nil {
		return nil, nil
	}
	for inner := redex.Body().pending(rightToLeft); inner != nil; inner = inner.pending(rightToLeft) {
		lines, left = slices.Insert(lines, 0, t.with(inner, raising)), append(left, inner)
	}
	return lines, left
}

// pending returns the part of t that is evaluated next, or nil if they all have been.
func (t *Term) pending(rightToLeft bool) *Term {
	parts := slices.Clone(t.Evaluated())
	if rightToLeft && t.Form != Keyword {
		slices.Reverse(parts)
	}
	if i := slices.IndexFunc(parts, func(part *Term) bool { return !part.IsValue() }); i >= 0 {
		return parts[i]
	}
	return nil
}

// Evaluated returns the parts that become values before t itself is reduced.
func (t *Term) Evaluated() []*Term {
	switch {
	case t.Form == Function || t.Form == Case:
		return nil
	case t.Is(Keyword, "let rec"):
		return t.Parts
	case t.Is(Keyword, "let"), t.Is(Keyword, "for true"), t.Is(Keyword, "for false"):
		return t.Parts[:len(t.Parts)-1]
	case t.Is(Keyword, "if"), t.Is(Keyword, ";"), t.Is(Operator, "&&"), t.Is(Operator, "||"):
		return t.Parts[:1]
	}
	return t.Parts
}
