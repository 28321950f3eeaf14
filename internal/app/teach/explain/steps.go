// Package explain presents the trace of an inference as text: its steps, in
// full or in brief; the types of its parts; and its derivation, for a terminal
// or for LaTeX. It infers nothing itself.
package explain

import (
	"cmp"
	"fmt"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/trace"
)

// Steps returns every step of an inference, fitted to some columns.
func Steps(t *trace.Trace, palette *style.Palette, columns int) string {
	s := &table{palette: palette, columns: columns}
	s.context(t)
	if t.Eager {
		s.algorithmW(t)
	} else {
		s.inPhases(t)
	}
	return s.conclude(t)
}

// context starts a table with the context of an open term.
func (s *table) context(t *trace.Trace) {
	if len(t.Roots) == 0 {
		return
	}
	for i, a := range t.Roots[0].Context {
		if i == 0 {
			s.heading("Context")
		}
		s.add(row{indent: 1, text: a.Name + " : " + a.Scheme.History[0].Text, role: style.Type})
	}
}

// substitution shows the composition of all the solutions: each with the later ones
// applied to it. A line ends only between two entries.
func (s *table) substitution(t *trace.Trace) {
	if len(t.Substitution) == 0 {
		return
	}
	s.heading("Composed substitution")
	line := ""
	for i := range t.Substitution {
		entry := trace.Solutions(t.Substitution[i:i+1], len(t.Steps))
		if line != "" && text.Width("  "+line+", "+entry+",") > s.columns {
			s.add(row{indent: 1, text: line + ",", role: style.Type})
			line = ""
		}
		line = strings.TrimPrefix(line+", "+entry, ", ")
	}
	s.add(row{indent: 1, text: line, role: style.Type})
}

// conclude ends a table with the substitution and the principal type, if there is one.
func (s *table) conclude(t *trace.Trace) string {
	if len(t.Results) > 0 {
		s.substitution(t)
		s.heading("Principal type")
	}
	for _, result := range t.Results {
		name := ""
		if result.Name != "" {
			name = result.Name + " : "
		}
		remark := "generalised and renamed"
		if result.HasEffects {
			remark += ", with its effects"
		}
		s.add(row{indent: 1, text: name + result.Solved, remark: "under the substitution", role: style.Type})
		s.add(row{indent: 1, text: name + result.Principal, rule: "T-Gen", remark: cmp.Or(result.Detail, remark), role: style.Type})
	}
	return s.String()
}

const generating = "Generate constraints"

func phaseOf(step trace.Step) string {
	switch step.Kind {
	case trace.Binder, trace.Instantiate:
		return generating
	case trace.Constrain:
		if !step.Constraint.Late {
			return generating
		}
	case trace.Leave:
		if step.Depth == 1 {
			return generating
		}
	case trace.Solve, trace.Unify, trace.Fail:
		return "Solve"
	case trace.Generalize:
		return "Generalise"
	}
	return ""
}

// inPhases shows generation and solving apart. They alternate at each let.
func (s *table) inPhases(t *trace.Trace) {
	phase := ""
	for i, step := range t.Steps {
		next := phaseOf(step)
		if next == "" {
			continue
		}
		if next != phase {
			phase = next
			s.heading(phase)
		}
		switch step.Kind {
		case trace.Leave:
			s.add(row{indent: 1, text: "term : " + step.Type, remark: "before solving", role: style.Type})
		case trace.Solve:
			if c := step.Constraint; c.Waits {
				s.add(row{indent: 1, text: numbered(c, c.Taken), rule: c.Rule, remark: "goes on with " + trace.Abridge(c.Cause, 36)})
			} else if c.Effect != "" {
				s.add(row{indent: 1, text: numbered(c, c.Taken), remark: trace.Solutions(c.Solves, i)})
			}
		case trace.Unify, trace.Fail:
			s.add(solving(t, i))
		default:
			s.add(fact(step, 1))
		}
	}
}

// solving is unification, under the number of the constraint that is being solved.
func solving(t *trace.Trace, index int) row {
	r := unification(t, index, 1)
	if step := t.Steps[index]; step.Depth > 0 {
		r.text = " " + r.text
		r.indent++
	} else if step.Constraint != nil {
		r.text = numbered(step.Constraint, r.text)
	}
	return r
}

// algorithmW shows each subterm in turn, with its constraints solved at once.
func (s *table) algorithmW(t *trace.Trace) {
	s.heading("Algorithm W")
	depth := 1
	for i, step := range t.Steps {
		switch step.Kind {
		case trace.Enter:
			depth = step.Depth + 1
			if i+1 == len(t.Steps) || t.Steps[i+1].Kind != trace.Leave {
				s.add(row{indent: step.Depth, text: "infer " + trace.Abridge(step.Judgement.Term, 40), role: style.Strong})
			}
		case trace.Leave:
			depth = step.Depth
			s.add(row{indent: depth, text: trace.Abridge(step.Judgement.Term, 30) + " : " + step.Type, rule: step.Rule, role: style.Type})
		case trace.Unify, trace.Fail:
			r := unification(t, i, depth)
			if step.Depth == 0 {
				r.text = "unify " + r.text
			}
			s.add(r)
		case trace.Solve:
			if c := step.Constraint; c.Effect != "" || c.Waits {
				s.add(row{indent: depth, text: c.Taken, rule: c.Rule, remark: trace.Solutions(c.Solves, i)})
			}
		case trace.Binder, trace.Instantiate, trace.Generalize:
			s.add(fact(step, depth))
		}
	}
}

func numbered(c *trace.Constraint, s string) string { return fmt.Sprintf("%d. %s", c.Number, s) }

// unification returns the row of the Unify or Fail at an index.
func unification(t *trace.Trace, index, indent int) row {
	step := t.Steps[index]
	r := row{indent: indent + step.Depth, text: step.Equation, rule: step.Rule, remark: trace.Solutions(step.Solves, index)}
	if step.Kind == trace.Fail {
		r.rule, r.remark, r.role = "fails", step.Detail, style.Error
	}
	return r
}

func fact(step trace.Step, indent int) row {
	r := row{indent: indent, text: step.Name + " : " + step.Type, rule: step.Rule, remark: step.Detail}
	switch step.Kind {
	case trace.Binder:
		r.remark = "a binder"
	case trace.Instantiate:
		r.remark = "from " + step.Detail
	case trace.Constrain:
		r.text, r.remark = numbered(step.Constraint, step.Constraint.Generated), "from "+trace.Abridge(step.Constraint.Cause, 36)
	}
	return r
}

// Brief returns one step for each constraint that has something to solve: where
// it comes from, what it says by then, and what that adds to the substitution.
func Brief(t *trace.Trace, palette *style.Palette, columns int) string {
	s := &table{palette: palette, columns: columns}
	s.context(t)
	s.heading("Constraints, solved in turn")
	// The names of a pattern go on one line, before the constraints on its parts.
	var binders []string
	var rows []row
	flush := func() {
		if binders != nil {
			s.add(row{indent: 1, text: strings.Join(binders, ", "), role: style.Type})
		}
		s.rows, binders, rows = append(s.rows, rows...), nil, nil
	}
	trivial := 0
	for i, step := range t.Steps {
		switch c := step.Constraint; {
		case step.Kind == trace.Unify && c == nil:
			flush()
			s.add(row{indent: 1, text: "also", rule: step.Rule, remark: step.Equation, outcome: "so " + trace.Solutions(step.Solves, i)})
		case step.Kind == trace.Binder:
			binders = append(binders, step.Name+" : "+step.Type)
		case step.Kind == trace.Generalize:
			flush()
			s.add(fact(step, 1))
		case step.Kind == trace.Constrain && c.Trivial():
			trivial++
		case step.Kind == trace.Constrain:
			rows = append(rows, solved(c, columns))
			if c.Rule != "T-Pat" || c.Failure != "" {
				flush()
			}
			if c.Failure != "" {
				return s.String()
			}
		}
	}
	flush()
	if trivial > 0 {
		s.add(row{indent: 1, text: fmt.Sprintf("(%s held already)", text.Count(trivial, "other constraint")), role: style.Faint})
	} else if len(t.Constraints) == 0 && t.Results != nil {
		s.add(row{indent: 1, text: "(there are none)", role: style.Faint})
	}
	return s.conclude(t)
}

func solved(c *trace.Constraint, columns int) row {
	// The calls f x and f x y differ in their ends, so those are kept.
	room, last := max(12, columns/5+1), c.Cause[strings.LastIndexByte(c.Cause, ' ')+1:]
	cause := trace.Abridge(c.Cause, room)
	if cause != c.Cause && text.Width(last) < room/3 && !strings.Contains(last, `"`) {
		cause = trace.Abridge(c.Cause, room-text.Width(last)-1) + " " + last
	}
	r := row{indent: 1, text: numbered(c, cause), rule: c.Rule, remark: cmp.Or(c.Taken, c.Generated)}
	if c.Failure != "" {
		r.outcome, r.role = "but "+c.Failure, style.Error
	} else if c.Solves != nil {
		r.outcome = "so " + trace.Solutions(c.Solves, c.Last)
	}
	return r
}
