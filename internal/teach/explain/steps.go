// Package explain presents the trace of an inference: as steps, as a
// derivation in text or LaTeX, and as a web page. It infers nothing itself.
package explain

import (
	"fmt"
	"strings"

	"poly/internal/text"
	"poly/internal/text/style"
	"poly/internal/tree/trace"
)

// A sheet is lines of text in which neighbouring rows have their cells aligned.
type sheet struct {
	palette *style.Palette
	columns int
	out     strings.Builder
	rows    []row
}

// A row is a step: what it says, the rule behind it, and a remark.
type row struct {
	indent             int
	text, rule, remark string
	role               style.Role
}

// Steps returns the steps of an inference, fitted to some columns.
func Steps(t *trace.Trace, palette *style.Palette, columns int) string {
	s := &sheet{palette: palette, columns: columns}
	if t.Eager {
		s.algorithmW(t)
	} else {
		s.inPhases(t)
	}
	if t.Principal != "" {
		s.heading("Principal type")
		s.add(row{indent: 1, text: t.Solved, remark: "under the substitution", role: style.Type})
		s.add(row{indent: 1, text: t.Principal, rule: "T-Gen", remark: "generalised and renamed", role: style.Type})
	}
	s.flush()
	return s.out.String()
}

func phaseOf(kind trace.Kind) string {
	switch kind {
	case trace.Binder, trace.Instantiate, trace.Constrain:
		return "Generate constraints"
	case trace.Solve, trace.Unify, trace.Fail:
		return "Solve"
	case trace.Generalize:
		return "Generalise"
	}
	return ""
}

// inPhases shows generation and solving apart. They alternate at each let.
func (s *sheet) inPhases(t *trace.Trace) {
	phase := ""
	for i, step := range t.Steps {
		next := phaseOf(step.Kind)
		if step.Kind == trace.Leave && step.Node == 0 {
			next = phaseOf(trace.Constrain)
		}
		if next == "" {
			continue
		}
		if next != phase {
			phase = next
			s.heading(phase)
		}
		switch step.Kind {
		case trace.Leave:
			s.add(row{indent: 1, text: "term : " + step.Text, remark: "before solving", role: style.Type})
		case trace.Solve:
			if i+1 == len(t.Steps) || t.Steps[i+1].Kind != trace.Unify && t.Steps[i+1].Kind != trace.Fail {
				s.add(row{indent: 1, text: numbered(step), remark: "the effect joins the row"})
			}
		case trace.Unify, trace.Fail:
			r := unification(step, 1)
			if step.Depth == 0 {
				r.text = numbered(step)
			} else {
				r.text = " " + r.text
				r.indent++
			}
			s.add(r)
		default:
			s.add(fact(step, 1))
		}
	}
}

// algorithmW shows each subterm in turn, with its constraints solved at once.
func (s *sheet) algorithmW(t *trace.Trace) {
	s.heading("Algorithm W")
	depth := 1
	for i, step := range t.Steps {
		switch step.Kind {
		case trace.Enter:
			if depth = step.Depth + 1; i+1 == len(t.Steps) || t.Steps[i+1].Kind != trace.Leave {
				s.add(row{indent: step.Depth, text: "infer " + text.Excerpt(t.Nodes[step.Node].Term, 40), role: style.Strong})
			}
		case trace.Leave:
			depth = step.Depth
			s.add(row{indent: depth, text: text.Excerpt(t.Nodes[step.Node].Term, 30) + " : " + step.Text, rule: step.Rule, role: style.Type})
		case trace.Unify, trace.Fail:
			r := unification(step, depth)
			if step.Depth == 0 {
				r.text = "unify " + r.text
			}
			s.add(r)
		case trace.Constrain:
			if !strings.Contains(step.Text, " ~ ") {
				s.add(row{indent: depth, text: step.Text, rule: step.Rule})
			}
		case trace.Binder, trace.Instantiate, trace.Generalize:
			s.add(fact(step, depth))
		}
	}
}

func numbered(step trace.Step) string { return fmt.Sprintf("%d. %s", step.Number, step.Text) }

func unification(step trace.Step, indent int) row {
	r := row{indent: indent + step.Depth, text: step.Text, rule: step.Rule, remark: step.Detail}
	if step.Kind == trace.Fail {
		r.rule, r.role = "fails", style.Error
	}
	return r
}

func fact(step trace.Step, indent int) row {
	r := row{indent: indent, text: step.Text, rule: step.Rule, remark: step.Detail}
	switch step.Kind {
	case trace.Binder:
		r.remark = "a binder"
	case trace.Instantiate:
		r.remark = "from " + step.Detail
	case trace.Constrain:
		r.text, r.remark = numbered(step), "from "+text.Excerpt(step.Span.Source(), 36)
	}
	return r
}

func (s *sheet) add(r row) { s.rows = append(s.rows, r) }

func (s *sheet) heading(title string) {
	if s.flush(); s.out.Len() > 0 {
		s.out.WriteString("\n")
	}
	s.out.WriteString(s.palette.Paint(style.Strong, title) + "\n")
}

// flush writes the rows of a section. One that is too wide gets a second line.
func (s *sheet) flush() {
	lefts := make([]string, len(s.rows))
	leftWidth, ruleWidth := 0, 0
	for i, r := range s.rows {
		lefts[i] = strings.Repeat("  ", min(r.indent, s.columns/6)) + text.Visible(r.text)
		if w := text.Width(lefts[i]); w <= s.columns/2+8 && r.rule+r.remark != "" {
			leftWidth = max(leftWidth, w)
		}
		ruleWidth = max(ruleWidth, len(r.rule))
	}
	for i, r := range s.rows {
		line := s.palette.Paint(r.role, text.Wrap(lefts[i], s.columns, "      "))
		if r.rule+r.remark != "" {
			gap := leftWidth - text.Width(lefts[i])
			if gap < 0 {
				line, gap = line+"\n", leftWidth
			}
			line += strings.Repeat(" ", gap+3) + s.palette.Paint(style.Keyword, r.rule)
		}
		if r.remark != "" {
			start := leftWidth + 3 + ruleWidth + 2
			remark := text.Wrap(text.Visible(r.remark), max(20, s.columns-start), "")
			line += strings.Repeat(" ", ruleWidth-len(r.rule)+2) + strings.ReplaceAll(remark, "\n", "\n"+strings.Repeat(" ", start))
		}
		s.out.WriteString(line + "\n")
	}
	s.rows = nil
}
