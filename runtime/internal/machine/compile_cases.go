package machine

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// This file compiles case.

func (c *compiler) caseOf(e *ir.Case, pos position) {
	if then, otherwise := branchesOf(e); then != nil {
		t := &target{kind: toBranch}
		if ref, ok := ir.Erase(e.Subject).(*ir.Ref); ok && c.tests[ref.Var] != nil {
			c.tests[ref.Var](t)
		} else {
			c.expr(e.Subject, position{false, t})
		}
		c.pending = t.exits
		c.expr(then, pos)
		c.pending = t.falseExits
		c.expr(otherwise, pos)
		return
	}
	free, subject := c.top, c.operand(e.Subject)
	if subject.isConstant() && c.matchNow(subject.constant(), e, pos) {
		return
	}
	s := &selection{Machine: c.Machine, at: &e.Span, subject: c.local(subject), alts: e.Alts}
	var otherwise *ir.Alt
	if i := slices.IndexFunc(e.Alts, func(alt *ir.Alt) bool { return alt.Form == ir.AnyForm }); i >= 0 {
		s.alts, otherwise, s.hasDefault = e.Alts[:i], e.Alts[i], true
	}
	s.links = make([][]**step, len(s.alts)+1)
	if len(s.alts) == 0 {
		s.links[0] = c.pending
	} else if s.alts[0].Form == ir.LitForm {
		c.matchLiteral(s)
	} else {
		if otherwise == nil { // so the fields may take the subject's slot, if it has its own
			c.top = free
		}
		c.matchTag(s, c.isOnlyUse(e.Subject))
	}
	for i, alt := range s.alts {
		top := c.top
		first, end := c.fieldsUsed(alt)
		for _, v := range alt.Vars[first:end] {
			c.declare(v)
		}
		c.pending = s.links[i]
		c.expr(alt.Body, pos)
		c.top = top
	}
	if otherwise != nil {
		for _, v := range otherwise.Vars {
			c.alias(v, e.Subject, s.subject)
		}
		c.pending = s.links[len(s.alts)]
		c.expr(otherwise.Body, pos)
	}
}

// matchNow compiles just the alternative that takes apart a value that is known
// already, such as a top-level record. It reports false if there is none.
func (c *compiler) matchNow(v Value, e *ir.Case, pos position) bool {
	for _, alt := range e.Alts {
		if alt.Form != ir.ConForm && alt.Form != ir.TupleForm {
			break
		}
		if v.Is(c.wordOf(alt)) {
			for i, x := range alt.Vars {
				c.vars[x] = binding{operand: c.constantOperand(*v.Field(alt.First + i))}
			}
			c.expr(alt.Body, pos)
			return true
		}
	}
	return false
}

// wordOf returns the tag of the tuples or the constructor that alt matches.
func (c *compiler) wordOf(alt *ir.Alt) int64 {
	if alt.Form == ir.ConForm {
		return c.WordOf(alt.Con)
	}
	return value.Tag(value.TupleKind, int64(len(alt.Vars)))
}

// branchesOf returns the two branches of a case on a Bool, or nil.
func branchesOf(e *ir.Case) (then, otherwise ir.Expr) {
	first := e.Alts[0]
	switch {
	case len(e.Alts) != 2 || e.Alts[1].Con == first.Con || len(e.Alts[1].Vars) > 0:
	case first.Con == ir.True:
		return first.Body, e.Alts[1].Body
	case first.Con == ir.False:
		return e.Alts[1].Body, first.Body
	}
	return nil, nil
}

// test compiles `let v = … in if v then … else …` so that no Bool is made, and
// reports whether rest has that form. The value is compiled where v is used.
func (c *compiler) test(v *ir.Var, rest ir.Expr, pos position, value func(*target)) bool {
	if c.uses[v] != 1 || !startsByTesting(rest, v) {
		return false
	}
	c.tests[v] = value
	c.expr(rest, pos)
	return true
}

// startsByTesting reports whether the first thing that e does is to branch on v.
func startsByTesting(e ir.Expr, v *ir.Var) bool {
	for range 8 { // further down is not worth looking
		switch whole := form.Unlifted(e).(type) {
		case *ir.Case:
			if then, _ := branchesOf(whole); then != nil && form.IsRefTo(whole.Subject, v) {
				return true
			}
			e = whole.Subject
		case *ir.Return:
			e = whole.Value
		case *ir.Let:
			e = whole.Value
		default:
			return false
		}
		if form.IsFunction(e) {
			return false
		}
	}
	return false
}

func (c *compiler) branchOn(o operand, t *target, at *source.Span) {
	switch m := c.Machine; {
	case o.isConstant() && o.constant().Is(value.TrueWord):
	case o.isConstant() && o.constant().Is(value.FalseWord):
		c.exit(&t.falseExits)
	default:
		c.fork(&step{kind: ifTrue, a: o, code: func(f frame) Value { return value.Bool(m.BoolOf(o.get(f), at)) }}, t)
	}
}

// fork emits a test.
func (c *compiler) fork(s *step, t *target) {
	yes, no := &s.next, &s.other
	c.end(s)
	if s.negated {
		yes, no = no, yes
	}
	t.exits, t.falseExits = append(t.exits, yes), append(t.falseExits, no)
}

// A selection is a case that is not on a Bool.
type selection struct {
	*Machine
	at         *source.Span
	subject    operand
	alts       []*ir.Alt // those that come before the default
	hasDefault bool
	links      [][]**step // the links to each of them, and then those to the default
}

// otherwise returns the default, which is the last arm of a step.
func (s *selection) otherwise(choice *step, v Value) *step {
	next := choice.arms[len(choice.arms)-1].next
	if next == nil {
		panic(s.NoAlternative(v, s.at))
	}
	return next
}

func (s *selection) link(alt int, from **step) { s.links[alt] = append(s.links[alt], from) }

// fieldsUsed returns the range of an alternative's variables that get slots.
func (c *compiler) fieldsUsed(alt *ir.Alt) (first, end int) {
	if alt.Form == ir.TupleForm && len(alt.Vars) == 2 {
		return 0, 2 // as returnPair has them
	}
	for i, v := range alt.Vars {
		if c.uses[v] > 0 && end == 0 {
			first = i
		}
		if c.uses[v] > 0 {
			end = i + 1
		}
	}
	return first, end
}

// armsOf returns an arm for each tag, and the number of the alternative that each
// leads to. If two alternatives have one tag, the first wins.
func (c *compiler) armsOf(s *selection) (arms []arm, alts []int) {
	seen := map[int64]bool{}
	for i, alt := range s.alts {
		first, end := c.fieldsUsed(alt)
		a := arm{word: c.wordOf(alt), slot: offsetOf(c.top), first: int32(alt.First + first), count: int32(end - first)}
		if !seen[a.word] {
			seen[a.word], arms, alts = true, append(arms, a), append(alts, i)
		}
	}
	return arms, alts
}

// matchTag emits the step for a case on a tuple or on constructors.
func (c *compiler) matchTag(s *selection, onlyUse bool) {
	arms, alts := c.armsOf(s)
	var data *ir.Data
	if s.alts[0].Form == ir.ConForm {
		data = s.alts[0].Con.Data
	}
	choice := &step{kind: matchTable, a: s.subject, writes: slotsFrom(c.top)}
	if data == nil {
		arms, alts = arms[:1], alts[:1]
	} else if len(arms) == 2 && arms[0].count == 0 {
		slices.Reverse(arms)
		slices.Reverse(alts)
	}
	if data == nil || data != ir.Exn.Data && len(data.Cons) <= 2 && (len(arms) == 1 || arms[1].count == 0) {
		c.matchEither(s, choice, arms, alts, data)
	} else {
		s.table(choice, arms, alts, data)
	}
	if call := c.justCalled(s.subject); call != nil && onlyUse {
		s.takeParts(call, arms, alts)
	}
	s.link(len(s.alts), &choice.arms[len(choice.arms)-1].next)
	choice.choose = func(f frame) *step { return s.chooseArm(f, choice, data) }
	c.end(choice)
}

// matchEither fills in the step for a type such as a list or an option: one tag
// has fields, and there is at most one other tag.
func (c *compiler) matchEither(s *selection, choice *step, arms []arm, alts []int, data *ir.Data) {
	a := arms[0]
	choice.arms = append(arms, arm{})
	for i, alt := range alts {
		s.link(alt, &choice.arms[i].next)
	}
	choice.kind, choice.word, choice.otherWord, choice.slot = matchMany, a.word, a.word, a.slot
	if a.count == 1 {
		choice.kind, choice.base = matchField, offsetOf(int(a.first))
	} else if a.count == 2 && a.first == 0 {
		choice.kind = matchPair
	}
	s.link(alts[0], &choice.next)
	if len(arms) == 2 {
		choice.otherWord = arms[1].word
		s.link(alts[1], &choice.other)
	} else if s.hasDefault && data != nil && len(data.Cons) == 2 {
		choice.otherWord = c.WordOf(data.Cons[0]) + c.WordOf(data.Cons[1]) - a.word
		s.link(len(s.alts), &choice.other)
	}
}

// takeParts handles `case f x of (a, b) => …`. It lets the callee put the one or
// two fields of its result straight into the slots of the arm that wants them.
// Such a result is never built.
func (s *selection) takeParts(call *step, arms []arm, alts []int) {
	for i, a := range arms {
		if (a.count == 1 || a.count == 2) && int(a.count) == len(s.alts[alts[i]].Vars) && s.alts[alts[i]].Record == nil {
			call.word, call.parts = a.word, a.slot
			s.link(alts[i], &call.other)
			return
		}
	}
}

// isOnlyUse reports whether nothing but this occurrence needs the value of e.
func (c *compiler) isOnlyUse(e ir.Expr) bool {
	ref, ok := ir.Erase(e).(*ir.Ref)
	return !ok || c.uses[ref.Var] == 1 && c.vars[ref.Var].owned
}

// justCalled returns the one step before here if it is a call that gives o, or nil.
func (c *compiler) justCalled(o operand) *step {
	if len(c.pending) != 1 || len(c.steps) == 0 {
		return nil
	}
	if s := c.steps[len(c.steps)-1]; c.pending[0] == &s.next && s.kind >= call0 && s.kind <= callMany && o == inSlot(s.slot.index()) {
		return s
	}
	return nil
}

// table fills in the step that looks up its arm by the tag.
func (s *selection) table(choice *step, arms []arm, alts []int, data *ir.Data) {
	if s.hasDefault && len(data.Cons) <= 4*len(arms)+8 {
		for _, con := range data.Cons {
			arms, alts = append(arms, arm{word: s.WordOf(con)}), append(alts, len(s.alts))
		}
	}
	low, high := arms[0].word, arms[0].word
	for _, a := range arms {
		low, high = min(low, a.word), max(high, a.word)
	}
	choice.word, choice.arms = low, make([]arm, high-low+2)
	for i, a := range arms {
		if entry := &choice.arms[a.word-low]; entry.word == 0 {
			*entry = a
			s.link(alts[i], &entry.next)
		}
	}
}

// chooseArm is the general way to match, on which the quick steps fall back.
func (s *selection) chooseArm(f frame, choice *step, data *ir.Data) *step {
	if data == nil {
		return choice.arms[0].enter(f, s.ExpectTuple(s.subject.get(f), len(s.alts[0].Vars), s.at))
	}
	v := s.ExpectData(s.subject.get(f), data, s.at)
	if i := slices.IndexFunc(choice.arms, func(a arm) bool { return a.word == v.Word }); i >= 0 {
		return choice.arms[i].enter(f, v)
	}
	return s.otherwise(choice, v)
}
