package inhabit

import (
	"context"
	"slices"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// This file searches for a proof in Dyckhoff's calculus LJT ("Contraction-Free
// Sequent Calculi for Intuitionistic Logic", 1992).
//
// The usual rule for a hypothesis A -> B keeps it while A is proved, so a search can
// go round for ever. LJT has one rule for each form of A instead, and each replaces
// the hypothesis by smaller ones:
//
//	A -> B, where A is at hand    B
//	(C, D) -> B                   C -> D -> B
//	Result C D -> B               C -> B and D -> B
//	(C -> D) -> B                 B, once D is proved from C and D -> B
//
// So the search ends. Only the last rule and the choice of a constructor can be
// wrong moves. The order of the others decides just how natural the term looks.

type search struct {
	*formulas
	ctx   context.Context
	at    source.Span
	steps int
}

// stopped is the panic that ends a search early.
type stopped struct{ error }

func (s *search) step() {
	if s.steps++; s.steps > maxSteps {
		panic(stopped{diag.Errorf(s.at, "the search stopped at its limit of %d steps", maxSteps).Note("the type may or may not have a term")})
	}
	if s.steps%1024 == 0 {
		if err := work.Check(s.ctx); err != nil {
			panic(stopped{err})
		}
	}
}

// run returns a proof, or nil if there is none.
func (s *search) run(goal *formula) (proof *term, err error) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case stopped:
			err = fault.error
		default:
			panic(fault)
		}
	}()
	if proof = s.define(hypotheses{}, goal); proof != nil && proof.size > maxTerm {
		return nil, diag.Errorf(s.at, "this type has a term, but the one found is over the limit of %d parts", maxTerm)
	}
	return proof, nil
}

// hypotheses are the Γ of a sequent Γ ⊢ goal. Both lists have the newest last.
type hypotheses struct {
	active []hypothesis // those that a rule may yet replace
	known  []hypothesis // all, even those replaced, since a term may still use them whole
}

func (g hypotheses) find(f *formula) (hypothesis, bool) {
	for _, h := range slices.Backward(g.known) {
		if h.formula == f {
			return h, true
		}
	}
	return hypothesis{}, false
}

// with adds hypotheses. A second proof of a formula gives the rules nothing new,
// but a newer value is preferred, so that `(a -> a) -> a -> a` gets `\f x -> f x`.
func (g hypotheses) with(added ...hypothesis) hypotheses {
	for _, h := range added {
		_, repeated := g.find(h.formula)
		if !repeated && h.connective != atom {
			g.active = append(slices.Clip(g.active), h)
		}
		if !repeated || h.connective != implies {
			g.known = append(slices.Clip(g.known), h)
		}
	}
	return g
}

func (g hypotheses) without(i int) hypotheses {
	g.active = slices.Concat(g.active[:i], g.active[i+1:])
	return g
}

// define is prove for the whole term, which names all its parameters: the answer for
// `(a -> b) -> a -> b` is `\f x -> f x`, and not `\f -> f`.
func (s *search) define(g hypotheses, goal *formula) *term {
	if goal.connective != implies {
		return s.prove(g, goal)
	}
	x := newVariable(goal.parts[0])
	if body := s.define(g.with(assumed(x)), goal.parts[1]); body != nil {
		return node(lambda, []*term{x}, body)
	}
	return nil
}

// prove returns a term for Γ ⊢ goal, or nil.
func (s *search) prove(g hypotheses, goal *formula) *term {
	s.step()
	if goal.connective == implies {
		if t := s.atHand(g, goal); t != nil {
			return t
		}
		return s.impliesRight(g, goal)
	}
	if i := s.newest(g, func(h hypothesis) bool { return h.connective == and }); i >= 0 {
		return s.andLeft(g.without(i), g.active[i], goal)
	}
	if next, ok := s.impliesLeft(g); ok {
		return s.prove(next, goal)
	}
	isOr := func(h hypothesis) bool { return h.connective == or }
	i := s.newest(g, isOr)
	// One case analysis is worth trying even if the goal is at hand, or
	// `Option a -> a -> a` would ignore its option.
	analyse := goal.connective == atom && i >= 0 && !slices.ContainsFunc(g.active[:i], isOr)
	if t := s.atHand(g, goal); t != nil && !analyse {
		return t
	}
	switch {
	case i >= 0:
		return s.orLeft(g.without(i), g.active[i], goal)
	case goal.connective == and:
		return andRight(goal, func(part *formula) *term { return s.prove(g, part) })
	}
	if t := orRight(goal, func(part *formula) *term { return s.prove(g, part) }); t != nil {
		return t
	}
	if t := s.nestedLeft(g, goal); t != nil {
		return t
	}
	if i := slices.Index(goal.parts, nil); i >= 0 { // None is the last resort
		return constructed(goal.constructors[i])
	}
	return nil
}

// newest returns the index of the last active hypothesis of some kind, or -1.
func (s *search) newest(g hypotheses, wanted func(hypothesis) bool) int {
	for i, h := range slices.Backward(g.active) {
		if s.step(); wanted(h) {
			return i
		}
	}
	return -1
}

// atHand returns a term that only puts hypotheses together, such as `Some (x, y)`, or nil.
func (s *search) atHand(g hypotheses, goal *formula) *term {
	s.step()
	part := func(f *formula) *term { return s.atHand(g, f) }
	if goal.connective == and && len(goal.parts) == 0 {
		return node(tuple, nil)
	}
	if h, ok := g.find(goal); ok {
		return s.termOf(h)
	}
	if goal.connective == and {
		return andRight(goal, part)
	}
	return orRight(goal, part)
}

// impliesRight proves A -> B by assuming A.
func (s *search) impliesRight(g hypotheses, goal *formula) *term {
	x := newVariable(goal.parts[0])
	if body := s.prove(g.with(assumed(x)), goal.parts[1]); body != nil {
		return s.function(x, body)
	}
	return nil
}

// andRight proves a tuple by proving each part.
func andRight(goal *formula, prove func(*formula) *term) *term {
	parts := make([]*term, len(goal.parts))
	for i, part := range goal.parts {
		if parts[i] = prove(part); parts[i] == nil {
			return nil
		}
	}
	return node(tuple, nil, parts...)
}

// orRight proves a variant by proving the argument of one of its constructors.
func orRight(goal *formula, prove func(*formula) *term) *term {
	for i, name := range goal.constructors {
		if goal.parts[i] == nil {
			continue
		}
		if t := prove(goal.parts[i]); t != nil {
			return constructed(name, t)
		}
	}
	return nil
}

// andLeft takes a tuple apart.
func (s *search) andLeft(g hypotheses, h hypothesis, goal *formula) *term {
	var parts []*term
	for _, part := range h.parts {
		x := newVariable(part)
		parts, g = append(parts, x), g.with(assumed(x))
	}
	body := s.prove(g, goal)
	if body == nil || !s.uses(body, parts...) {
		return body
	}
	return node(let, parts, h.term, body)
}

// orLeft proves the goal in each case of a variant. A case that does not use its
// variable proves the goal alone, and is the better term unless it resorts to None.
func (s *search) orLeft(g hypotheses, h hypothesis, goal *formula) *term {
	binds, parts, needed := make([]*term, len(h.parts)), []*term{h.term}, false
	for i, argument := range h.parts {
		inCase := g
		if argument != nil {
			binds[i] = newVariable(argument)
			inCase = g.with(assumed(binds[i]))
		}
		body := s.prove(inCase, goal)
		switch {
		case body == nil:
			return nil
		case argument == nil:
		case s.uses(body, binds[i]):
			needed = true
		case !body.givesUp:
			return body
		}
		parts = append(parts, body)
	}
	if !needed {
		return parts[1]
	}
	t := node(match, binds, parts...)
	t.of = h.formula
	return t
}

// impliesLeft applies one of the first three rules for a hypothesis A -> B, if it can.
func (s *search) impliesLeft(g hypotheses) (hypotheses, bool) {
	var argument *term
	if i := s.newest(g, func(h hypothesis) bool {
		if h.connective == implies {
			argument = s.atHand(g, h.parts[0])
		}
		return argument != nil
	}); i >= 0 {
		h := g.active[i]
		if _, repeated := g.find(h.parts[1]); repeated && h.call != nil { // it would be a detour
			return g.without(i), true
		}
		return g.without(i).with(h.apply(argument)), true
	}
	i := s.newest(g, func(h hypothesis) bool {
		return h.connective == implies && (h.parts[0].connective == and || h.parts[0].connective == or)
	})
	if i < 0 {
		return g, false
	}
	h, g := g.active[i], g.without(i)
	if h.parts[0].connective == and {
		return g.with(s.curried(h, nil)), true
	}
	for j, name := range h.parts[0].constructors {
		if argument := h.parts[0].parts[j]; argument == nil {
			g = g.with(h.apply(constructed(name)))
		} else {
			g = g.with(s.through(h, argument, func(x *term) *term { return constructed(name, x) }))
		}
	}
	return g, true
}

// curried makes C -> D -> B from h : (C, D) -> B, and gives it some arguments.
func (s *search) curried(h hypothesis, given []*term) hypothesis {
	rest, f := h.parts[0].parts[len(given):], h.parts[1]
	if len(rest) == 0 {
		return h.apply(node(tuple, nil, given...))
	}
	for _, part := range slices.Backward(rest) {
		f = s.implication(part, f)
	}
	return hypothesis{formula: f, call: func(x *term) hypothesis { return s.curried(h, append(slices.Clip(given), x)) }}
}

// through makes C -> B from h : A -> B, given a way to make an A from a C.
func (s *search) through(h hypothesis, c *formula, convert func(*term) *term) hypothesis {
	return hypothesis{formula: s.implication(c, h.parts[1]), call: func(x *term) hypothesis { return h.apply(convert(x)) }}
}

// nestedLeft tries the last rule on each hypothesis (C -> D) -> B. Once one has given
// its B, nothing has been lost, so there is no need to come back and try the others.
func (s *search) nestedLeft(g hypotheses, goal *formula) *term {
	for i, h := range g.active {
		argument := h.parts[0]
		if _, repeated := g.find(h.parts[1]); repeated || argument.connective != implies {
			continue
		}
		constant := func(d *term) *term { return node(lambda, []*term{newVariable(argument.parts[0])}, d) }
		if f := s.impliesRight(g.without(i).with(s.through(h, argument.parts[1], constant)), argument); f != nil {
			return s.prove(g.without(i).with(h.apply(f)), goal)
		}
	}
	return nil
}
