package proof

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
)

// This file checks a written derivation, from its conclusion to its leaves.

// A marker checks lines, and remembers the steps that it has found right.
type marker struct {
	*checker
	current *line // which an objection is about
	right   map[use]bool
}

// A use is a rule that is applied to a part of the question.
type use struct {
	rule rule.Name
	end  int32
	term string
}

// A written step takes what its rule leaves open from the lines of its premises.
type writtenStep struct {
	*marker
	line    *line
	subject ast.Node
	sources []*line // the premises that have supplied a type
}

// about returns the premise about a subject, or nil. In `id id`, the second premise
// about id is the argument's.
func (w *writtenStep) about(subject ast.Node) (found *line) {
	earlier := 0
	if e, ok := w.subject.(ast.Expr); ok {
		for _, sibling := range ast.Children(e) {
			if sibling.Where().Start < subject.Where().Start && alike(sibling, subject) {
				earlier++
			}
		}
	}
	for _, l := range w.line.premises {
		if l.rule != rule.Pat && earlier >= 0 && w.isAbout(l, subject) {
			found, earlier = l, earlier-1
		}
	}
	return found
}

func (w *writtenStep) mentions(subject ast.Node) bool { return w.about(subject) != nil }

func (w *writtenStep) chosen(subject ast.Node) scheme {
	l := w.about(subject)
	if l == nil {
		w.lacks(subject)
	}
	w.sources = append(w.sources, l)
	return l.scheme
}

func (w *writtenStep) assumed(subject ast.Node) []assumption {
	if l := w.about(subject); l != nil {
		return l.context.assumptions
	}
	return nil
}

func (w *writtenStep) lacks(subject ast.Node) {
	object("%s needs a premise about %s, indented under this line", w.line.rule, w.name(subject))
}

// mark checks that a line and its premises derive a goal, whose type the line has.
func (m *marker) mark(l *line, g goal) {
	m.current = l
	m.compareContexts(l.context, g.context)
	if l.rule == "" {
		object("it names no rule; end it with one, as in `by T-Var`")
	}
	written := &writtenStep{marker: m, line: l, subject: g.subject}
	s := &step{checker: m.checker, goal: goal{g.context, g.subject, l.scheme}, student: written, rule: l.rule}
	s.apply()
	goals := written.assign(s.premises)
	m.right[use{l.rule, g.subject.Where().End, m.spell(g.subject)}] = true
	for _, premise := range l.premises {
		m.current = premise
		wanted, ok := goals[premise]
		switch {
		case !ok:
			m.markFact(premise, s, l)
			continue
		case !wanted.equals(premise.scheme):
			written.disagree(premise, goals)
		}
		m.mark(premise, wanted)
	}
}

// disagree objects to a premise that lacks the type that the rule needs. That type
// may come from a later premise, as a function's comes from its argument's. If that
// premise is wrong in itself, it is the one to name.
func (w *writtenStep) disagree(premise *line, goals map[*line]goal) {
	wanted, given := goals[premise], ""
	for _, other := range w.sources {
		if g, ok := goals[other]; ok && other != premise && (w.line.rule == rule.App || w.line.rule == rule.BinOp) {
			w.mark(other, g)
			given += fmt.Sprintf(", as line %d gives %s the type %s", other.number, w.name(g.subject), w.quote(g.scheme))
		}
	}
	w.current = premise
	object("%s on line %d needs %s to have the type %s, not %s%s", w.line.rule, w.line.number,
		w.name(wanted.subject), w.quote(wanted.scheme), w.quote(premise.scheme), strings.Replace(given, "`, as line", "` and line", 1))
}

// assign finds the line for each goal. The premises may be written in any order.
func (w *writtenStep) assign(goals []goal) map[*line]goal {
	assigned := map[*line]goal{}
	for _, g := range goals {
		var best *line
		for _, l := range w.line.premises {
			if _, taken := assigned[l]; taken || l.rule == rule.Pat || !w.isAbout(l, g.subject) {
				continue
			}
			if best == nil || best.rule == "" && l.rule != "" || !g.equals(best.scheme) && g.equals(l.scheme) {
				best = l
			}
		}
		if best == nil {
			w.lacks(g.subject)
		}
		assigned[best] = g
	}
	return assigned
}

// markFact checks a premise that the rule did not ask for. It may state a side
// condition, such as `x : a ∈ Γ` or the type of a pattern.
func (m *marker) markFact(l *line, s *step, conclusion *line) {
	bare := func(term string) string { return strings.Trim(withoutBlanks(term), "()") }
	about := func(f fact) bool { return bare(m.spell(f.about)) == bare(l.term) }
	i := slices.IndexFunc(s.facts, about)
	switch {
	case i < 0 || l.rule != "" && l.rule != rule.Pat || l.premises != nil:
		object("it is indented as a premise of line %d, but %s needs no further premise about `%s`",
			conclusion.number, s.rule, trace.Abridge(trace.OneLine(whole(l.term)), 48))
	case !slices.ContainsFunc(s.facts, func(f fact) bool { return about(f) && f.equals(l.scheme) }):
		object("here %s has the type %s, not %s", m.name(s.facts[i].about), m.quote(s.facts[i].scheme), m.quote(l.scheme))
	}
}

// compareContexts requires what is written of a context to be true.
func (m *marker) compareContexts(written writtenContext, g typingContext) {
	for i, a := range written.assumptions {
		if _, hidden := newest(written.assumptions[i+1:], a.name); hidden {
			continue
		}
		switch found, ok := m.find(g, typed.ValueSpace, a.name); {
		case !ok:
			object("`%s` is not in scope here, so it cannot be in the context", token.Standalone(a.name))
		case !found.equals(a.scheme):
			object("the context should give `%s` the type %s, not %s", token.Standalone(a.name), m.quote(found), m.quote(a.scheme))
		}
	}
	for _, a := range g.assumptions {
		if _, listed := newest(written.assumptions, a.name); written.complete && !listed {
			object("the context lacks `%s`", token.Standalone(a.name))
		}
	}
}

// check returns the steps of an answer that are right, up to the first that is not.
func (c *checker) check(q *Question, answer source.Span) (map[use]bool, error) {
	m := &marker{checker: c, right: map[use]bool{}}
	err := catch(func() {
		root := m.conclusion(c.readLines(answer), q.term)
		g := c.rootGoal(q, root.context.assumptions)
		if g.scheme = root.scheme; q.claimed != nil {
			c.judgeConclusion(q, g)
		}
		m.mark(root, g)
		m.current = root
		c.judgeConclusion(q, g)
	})
	if objection := (*Objection)(nil); errors.As(err, &objection) && !objection.TooSpecific {
		objection.Reason = fmt.Sprintf("line %d: %s", m.current.number, objection.Reason)
	}
	return m.right, err
}

// conclusion returns the root of a derivation. It is the first line, or else the
// last, if the premises stand above their conclusions as they do on paper.
func (m *marker) conclusion(lines []*line, term ast.Node) *line {
	first, last := lines[0], lines[len(lines)-1]
	m.current = first
	if !m.isAbout(last, term) || m.isAbout(first, term) && last.indent >= first.indent {
		if !m.isAbout(first, term) {
			object("the conclusion must be about the whole term, %s", m.name(term))
		}
		return nest(lines)
	}
	slices.Reverse(lines)
	m.current = nest(lines)
	for _, l := range lines {
		slices.Reverse(l.premises)
	}
	return last
}
