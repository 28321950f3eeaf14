package inhabit

import "slices"

// This file has the terms that proofs are made of.

type form int

const (
	variable    form = iota // x; each use is the same *term as the binder
	lambda                  // \binds[0] -> parts[0]
	application             // parts[0] parts[1]
	tuple                   // (parts[0], parts[1], …)
	construct               // Some parts[0], or None with no parts
	let                     // let (binds[0], binds[1], …) = parts[0] in parts[1]
	match                   // match parts[0] with Ok binds[0] -> parts[1] | Error binds[1] -> parts[2]
)

type term struct {
	form
	of          *formula // the type of a variable, or of the subject of a match
	constructor string
	binds       []*term // nil for the case of a constructor with no argument
	parts       []*term
	size        int  // as written out, which can be exponential, since parts are shared
	givesUp     bool // it has a None in it
}

func newVariable(of *formula) *term { return &term{form: variable, of: of, size: 1} }

func node(f form, binds []*term, parts ...*term) *term {
	t := &term{form: f, binds: binds, parts: parts, size: 1, givesUp: f == construct && len(parts) == 0}
	for _, part := range parts {
		t.size, t.givesUp = min(t.size+part.size, maxSteps), t.givesUp || part.givesUp
	}
	return t
}

func constructed(name string, argument ...*term) *term {
	t := node(construct, nil, argument...)
	t.constructor = name
	return t
}

// uses reports whether any of some variables occurs in t.
func (s *search) uses(t *term, variables ...*term) bool {
	s.step()
	return slices.Contains(variables, t) || slices.ContainsFunc(t.parts, func(part *term) bool { return s.uses(part, variables...) })
}

// function returns `\x -> body`, or just `f` in place of `\x -> f x`.
func (s *search) function(x, body *term) *term {
	if body.form == application && body.parts[1] == x && !s.uses(body.parts[0], x) {
		return body.parts[0]
	}
	return node(lambda, []*term{x}, body)
}

// A hypothesis is a formula that may be assumed, with the term that proves it.
//
// The rules make new functions from old ones, such as `\x y -> f (x, y)` from f.
// Those are Go functions, in call, and have no term. So applying one gives `f (a, b)`
// at once, where a term would give `(\x y -> f (x, y)) a b`.
type hypothesis struct {
	*formula
	term *term
	call func(argument *term) hypothesis
}

func assumed(x *term) hypothesis { return hypothesis{formula: x.of, term: x} }

func (h hypothesis) apply(argument *term) hypothesis {
	if h.call != nil {
		return h.call(argument)
	}
	return hypothesis{formula: h.parts[1], term: node(application, nil, h.term, argument)}
}

// termOf returns the term of a hypothesis, and makes one for a Go function.
func (s *search) termOf(h hypothesis) *term {
	if h.call == nil {
		return h.term
	}
	x := newVariable(h.parts[0])
	return s.function(x, s.termOf(h.call(x)))
}
