package explain

import (
	"fmt"
	"strings"

	"poly/internal/app/teach/tex"
	"poly/internal/base/text"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/trace"
)

// This file shows how some equations are solved.

const emptySubstitution = "the empty substitution"

// Unification returns the equations, each step of solving them, and the outcome.
func Unification(u *trace.Unification, palette *style.Palette, columns int) string {
	s := &table{palette: palette, columns: columns}
	s.heading("Equations")
	for _, c := range u.Constraints {
		s.add(row{indent: 1, text: numbered(c, c.Generated)})
	}
	s.heading("Solve")
	for i, step := range u.Steps {
		if step.Kind == trace.Unify || step.Kind == trace.Fail {
			r := solving(u.Trace, i)
			if step.Kind == trace.Fail { // the last line has the reason
				r.remark = ""
			}
			s.add(r)
		}
	}
	outcome := "unifier: " + palette.Paint(style.Type, text.Visible(strings.Join(u.Unifier, ", ")))
	if u.Failure != "" {
		outcome = palette.Paint(style.Error, "no unifier") + ": " + text.Visible(u.Failure)
	} else if u.Unifier == nil {
		outcome = "unifier: " + emptySubstitution
	}
	return s.String() + "\n" + outcome + "\n"
}

// UnificationLaTeX is Unification for LaTeX. Each step is a paragraph, so that a
// long one is broken into lines, and many are broken into pages.
func UnificationLaTeX(u *trace.Unification) string {
	math := newSetter(u.Trace)
	var out strings.Builder
	line := func(indent int, content string) {
		fmt.Fprintf(&out, "\\par\\noindent\\hspace*{%dem}%s\n", min(indent, 12), content)
	}
	out.WriteString("{\\raggedright\n")
	line(0, `\textbf{Equations}`)
	for _, c := range u.Constraints {
		line(1, fmt.Sprintf("%d. $%s$", c.Number, math.Type(c.Generated)))
	}
	line(0, `\textbf{Solve}`)
	for i, step := range u.Steps {
		if step.Kind != trace.Unify && step.Kind != trace.Fail {
			continue
		}
		r := unification(u.Trace, i, 0)
		content, indent := fmt.Sprintf(`$%s$\quad\textsc{%s}`, math.Type(step.Equation), r.rule), step.Depth+2
		if step.Depth == 0 && step.Constraint != nil {
			content, indent = numbered(step.Constraint, content), 1
		}
		if step.Solves != nil {
			content += `\quad $` + math.Type(r.remark) + "$"
		}
		line(indent, content)
	}
	line(0, outcomeLaTeX(u, math))
	return out.String() + "\\par}\n"
}

func outcomeLaTeX(u *trace.Unification, math *tex.Setter) string {
	if u.Failure != "" {
		parts := strings.Split(u.Failure, "`") // the solver's own words, and types between them
		for i := 1; i < len(parts); i += 2 {
			parts[i] = math.Type(parts[i])
		}
		return `\textbf{no unifier:} ` + strings.Join(parts, "$")
	}
	if u.Unifier == nil {
		return `\textbf{unifier:} ` + emptySubstitution
	}
	entries := make([]string, len(u.Unifier))
	for i, entry := range u.Unifier {
		entries[i] = "$" + math.Type(entry) + "$"
	}
	return `\textbf{unifier:} ` + strings.Join(entries, ", ")
}
