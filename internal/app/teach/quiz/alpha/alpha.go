// Package alpha compares terms up to α-equivalence, so that a student's line can be
// held against a line of the stepper without being run.
//
// A Term forgets what makes no difference to an evaluation: brackets, spacing, the
// notation, annotations, and the names of bound variables. These are the same term:
//
//	let f x = [x] in f 1          let g = fun y -> y :: [] in (g (1))
//
//	read.go      from the syntax tree to a Term
//	compare.go   whether two terms are the same, and where they differ
//	detours.go   the smaller steps that a textbook may take
package alpha

import (
	"slices"
	"strings"

	"poly/internal/base/text/source"
)

// A Form is the outermost shape of a term.
type Form uint8

// The forms. Beside each is what its Parts are.
const (
	Literal     Form = iota
	Variable         // a use of one
	Binder           // a variable in a pattern
	Constructor      // its arguments; a list is a chain of `::`
	Tuple            // its components
	Array            // its elements
	Record           // its fields, in the order of their names
	Function         // a pattern and a body, or else some cases
	Call             // a function and one argument
	Operator         // two operands
	Case             // a pattern, perhaps a guard, and a body
	Pattern          // the patterns inside it
	Keyword          // let, if and the rest: the patterns first, and then the expressions
)

// A Term is an expression, a pattern or a case. One that is only implied, like the
// tail of `[1, 2]`, has no span.
type Term struct {
	source.Span
	Form   Form
	Text   string // tells apart the terms of one form: "+", "Some", "if"
	Parts  []*Term
	binder *Term // of a Variable that is not free
}

// Is reports whether t has a form and a text.
func (t *Term) Is(form Form, text string) bool { return t.Form == form && t.Text == text }

// IsData reports whether t is a literal, or builds something out of its parts.
func (t *Term) IsData() bool { return t.Form == Literal || t.Form >= Constructor && t.Form <= Record }

// IsLocation reports whether t is the stepper's name for a place in the store.
func (t *Term) IsLocation() bool {
	return t.Form == Variable && t.binder == nil && strings.HasPrefix(t.Text, "ℓ")
}

// IsValue reports whether evaluating t does nothing. That holds of patterns and cases too.
func (t *Term) IsValue() bool {
	if t.IsData() {
		return !slices.ContainsFunc(t.Parts, func(part *Term) bool { return !part.IsValue() })
	}
	return t.Form != Call && t.Form != Operator && t.Form != Keyword
}

// Raise returns `raise e`.
func Raise(e *Term) *Term {
	return &Term{Form: Call, Parts: []*Term{{Form: Variable, Text: "raise"}, e}}
}

// Raised returns the e of `raise e`, or nil if t is not of that form.
func (t *Term) Raised() *Term {
	if t.Form == Call && t.Parts[0].Is(Variable, "raise") && t.Parts[0].binder == nil {
		return t.Parts[1]
	}
	return nil
}

// Body returns t without the recursive definitions that it starts with. The stepper
// keeps those in front of each line, and people leave them out.
func (t *Term) Body() *Term {
	for t.Is(Keyword, "let rec") {
		t = t.Parts[len(t.Parts)-1]
	}
	return t
}

// PathTo returns the terms from t down to one inside it, or nil if that is not inside.
func (t *Term) PathTo(inner *Term) []*Term {
	if t == inner {
		return []*Term{t}
	}
	for _, part := range t.Parts {
		if path := part.PathTo(inner); path != nil {
			return slices.Insert(path, 0, t)
		}
	}
	return nil
}

// Has reports whether a term is t or is inside it.
func (t *Term) Has(inner *Term) bool { return t.PathTo(inner) != nil }

// All returns t and the terms inside it, each before its parts.
func (t *Term) All() []*Term {
	var all []*Term
	for todo := []*Term{t}; len(todo) > 0; {
		next := todo[len(todo)-1]
		all, todo = append(all, next), todo[:len(todo)-1]
		for _, part := range slices.Backward(next.Parts) {
			todo = append(todo, part)
		}
	}
	return all
}

// Around returns the smallest term in t that covers some bytes of its text. Brackets at
// their ends do not count.
func (t *Term) Around(start, end int) *Term {
	text := t.File.Text
	for start < end && text[start] == '(' {
		start++
	}
	for start < end && text[end-1] == ')' {
		end--
	}
	smallest := t
	for _, inner := range t.All() {
		if inner.File != nil && int(inner.Start) <= start && end <= int(inner.End) {
			smallest = inner
		}
	}
	return smallest
}
