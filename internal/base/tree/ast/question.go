package ast

import "poly/internal/base/text/source"

// This file has what a question about types may hold, and no program does.

// A Context is the `f : Int -> Bool, x : Int |-` before an open term. Its span
// includes the turnstile, so the term starts where it ends.
type Context struct {
	source.Span
	Assumptions []Assumption
}

// An Assumption is the `x : Int` of a context.
type Assumption struct {
	Name Name
	Type Type
}

// An Equation is `a -> b ~ Int -> c`.
type Equation struct {
	source.Span
	Left, Right Type
}
