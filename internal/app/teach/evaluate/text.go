// Package evaluate presents the steps of an evaluation: as text, as JSON and for
// LaTeX. Package page makes a web page of them. Neither evaluates anything.
package evaluate

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/steps"
)

// ruleRoom is the columns that are kept for the name of a rule.
const ruleRoom = 12

// Text returns the steps, one to a line, each with its rule beside it. The redex is in
// colour, or else has a row of marks below it.
func Text(t *steps.Trace, palette *style.Palette, columns int) string {
	var out strings.Builder
	ruleColumn, wrapped := 0, make([][]line, len(t.Steps))
	for i, step := range t.Steps {
		wrapped[i] = wrap(step.Folded, columns-2-ruleRoom)
		for _, line := range wrapped[i] {
			ruleColumn = max(ruleColumn, line.width())
		}
	}
	remark := func(role style.Role, s string) {
		out.WriteString(palette.Paint(role, text.Wrap("    "+text.Visible(s), columns, "    ")) + "\n")
	}
	for i, step := range t.Steps {
		arrow := "→ "
		if i == 0 {
			arrow = "  "
		}
		lines := wrapped[i]
		for n, line := range lines {
			out.WriteString(palette.Paint(style.Faint, arrow) + line.before + palette.Paint(style.Redex, line.redex) + line.after)
			if arrow = "  "; n == 0 && step.Rule != "" {
				out.WriteString(strings.Repeat(" ", max(0, ruleColumn-line.width())+3) + palette.Paint(style.Keyword, text.Visible(step.Rule)))
			}
			out.WriteString("\n")
			if whole := step.Folded.Redex == [2]int{0, len(step.Folded.Term)}; palette == nil && line.redex != "" && !whole {
				out.WriteString(strings.Repeat(" ", 2+text.Width(line.before)) + strings.Repeat("‾", text.Width(line.redex)) + "\n")
			}
		}
		if step.Output != "" {
			remark(style.Hint, "prints "+strconv.Quote(text.Shorten(step.Output, 400)))
		}
		if store := Store(t, i); store != "" {
			remark(style.Effect, "store: "+store)
		}
		if step.Note != "" {
			remark(style.Faint, step.Note)
		}
	}
	for _, line := range Ending(t) {
		out.WriteString(palette.Paint(style.Faint, text.Wrap(text.Visible(line), columns, "")) + "\n")
	}
	return out.String()
}

// Store returns the store after a step if that has changed it, or if the step is the
// last and its term has a location. Otherwise it returns "". It says what each changed
// location held before.
func Store(t *steps.Trace, index int) string {
	var before []steps.Cell
	if index > 0 {
		before = t.Steps[index-1].Store
	}
	var cells []string
	isNews := index == len(t.Steps)-1 && strings.Contains(t.Steps[index].Term, "ℓ")
	for i, cell := range t.Steps[index].Store {
		shown := cell.Name + " ↦ " + text.Shorten(cell.Value, 200)
		if cell.Changed && i < len(before) {
			shown += " (was " + text.Shorten(before[i].Value, 60) + ")"
		} else if cell.Changed {
			shown += " (new)"
		}
		if isNews = isNews || cell.Changed || i >= len(before); cell.Changed || i >= len(before) || len(t.Steps[index].Store) <= 8 {
			cells = append(cells, shown)
		}
	}
	if !isNews {
		return ""
	}
	return strings.Join(cells, ", ")
}

// Ending returns the sentences that follow the last step.
func Ending(t *steps.Trace) []string {
	switch taken := len(t.Steps) - 1; {
	case t.TooLarge:
		return append(t.Remarks, "The next term is too large to show.")
	case !t.Finished && t.Limit >= steps.MaxLimit:
		return append(t.Remarks, fmt.Sprintf("Stopped after %s.", text.Count(taken, "step")))
	case !t.Finished:
		return append(t.Remarks, fmt.Sprintf("Stopped after %s. To go on, ask for more, as with --limit %d.", text.Count(taken, "step"), min(5*t.Limit, steps.MaxLimit)))
	}
	return t.Remarks
}

// A line is a part of a term, cut where its redex starts and ends.
type line struct{ before, redex, after string }

func (l line) width() int { return text.Width(l.before + l.redex + l.after) }

// wrap cuts a term into lines: at its own line breaks, and where it is too wide.
func wrap(t steps.Text, columns int) (lines []line) {
	for start := 0; start < len(t.Term) || lines == nil; {
		rest, _, _ := strings.Cut(t.Term[start:], "\n")
		next := start + lineLength(rest, max(columns, 20))
		end := start + len(strings.TrimSuffix(t.Term[start:next], " "))
		if strings.HasPrefix(t.Term[next:], "\n") {
			next++
		}
		indented := end - len(strings.TrimLeft(t.Term[start:end], " "))
		from, to := min(max(t.Redex[0], indented), end), min(max(t.Redex[1], indented), end)
		lines, start = append(lines, line{text.Visible(t.Term[start:from]), text.Visible(t.Term[from:to]), text.Visible(t.Term[to:end])}), next
	}
	return lines
}

// clauseEnd matches up to where a reader would start a new line, such as before `else`.
var clauseEnd = regexp.MustCompile(`^(.* )(?:else|then|with|\|) |^(.*(?:;| in) )`)

// lineLength returns how many bytes of s go on a line. It ends at a clause if that
// leaves the line a third full, and otherwise at a blank if there is one.
func lineLength(s string, columns int) int {
	width := 0
	for i, r := range s {
		if width += text.Width(string(r)); width <= columns {
			continue
		}
		if m := clauseEnd.FindStringSubmatch(s[:i]); m != nil && len(m[1]+m[2]) > i/3 {
			return len(m[1] + m[2])
		} else if blank := strings.LastIndex(s[:i+1], " "); blank > 0 {
			return blank + 1
		}
		return i
	}
	return len(s)
}
