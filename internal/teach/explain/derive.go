package explain

import (
	"fmt"
	"slices"
	"strings"

	"poly/internal/text"
	"poly/internal/tree/trace"
)

// This file draws a derivation in text. A subtree that makes it too wide is
// drawn apart, under a name.

// A judgement is context ⊢ term : typ, with its proof.
type judgement struct {
	context         []string
	term, typ, rule string
	premises        []*judgement
}

// derivation returns the proof of a node, with T-Inst and T-Gen spelt out.
func derivation(t *trace.Trace, id int) *judgement {
	n := t.Nodes[id]
	j := &judgement{context: n.Context, term: n.Term, typ: n.Type, rule: n.Rule}
	for _, premise := range n.Premises {
		j.premises = append(j.premises, derivation(t, premise))
	}
	if n.Instance != "" {
		j.typ = n.Instance
		j = &judgement{n.Context, n.Term, n.Type, "T-Inst", []*judgement{j}}
	}
	if n.General != "" {
		j = &judgement{n.Context, n.Term, n.General, "T-Gen", []*judgement{j}}
	}
	return j
}

// derivations returns the proof of each right side of the item.
func derivations(t *trace.Trace) []*judgement {
	var roots []*judgement
	for _, step := range t.Steps {
		if step.Kind == trace.Enter && step.Depth == 1 {
			roots = append(roots, derivation(t, step.Node))
		}
	}
	return roots
}

// contexts gives names to the contexts that are too long to repeat.
type contexts struct {
	longest int
	named   [][]string
}

// split returns the number of a named context, from 1, or else 0 and the
// context itself.
func (c *contexts) split(context []string) (name int, rest []string) {
	if text.Width(strings.Join(context, ", ")) <= c.longest {
		return 0, context
	}
	i := slices.IndexFunc(c.named, func(other []string) bool { return slices.Equal(other, context) })
	if i < 0 {
		i, c.named = len(c.named), append(c.named, context)
	}
	return i + 1, nil
}

// definition returns a named context as the longest earlier one that starts
// it, if there is one, and the rest.
func (c *contexts) definition(i int) (base int, rest []string) {
	rest = c.named[i]
	for j, other := range c.named[:i] {
		if n := len(other); n < len(c.named[i]) && len(c.named[i])-n < len(rest) && slices.Equal(other, c.named[i][:n]) {
			base, rest = j+1, c.named[i][n:]
		}
	}
	return base, rest
}

func joinContext(name int, rest []string, gamma string) string {
	if name > 0 {
		rest = slices.Concat([]string{fmt.Sprintf(gamma, name)}, rest)
	}
	return strings.Join(rest, ", ")
}

// A box is a drawn subtree. Its last line is its conclusion, from start to end.
type box struct {
	lines             []string
	width, start, end int
}

type drawing struct {
	contexts
	columns int
	apart   []box
}

// Derivation draws the typing derivation within some columns.
func Derivation(t *trace.Trace, columns int) string {
	d := &drawing{contexts: contexts{longest: columns / 4}, columns: max(columns, 30)}
	var parts []string
	for _, root := range derivations(t) {
		parts = append(parts, d.draw(root).String())
	}
	for i, b := range d.apart {
		parts = append(parts, fmt.Sprintf("(D%d)\n%s", i+1, b))
	}
	if len(d.named) > 0 {
		legend := ""
		for i := range d.named {
			base, rest := d.definition(i)
			legend += text.Wrap(text.Visible(fmt.Sprintf("Γ%d = %s", i+1, joinContext(base, rest, "Γ%d"))), d.columns, "     ") + "\n"
		}
		parts = append(parts, legend)
	}
	return strings.Join(parts, "\n")
}

func (b box) String() string {
	var out strings.Builder
	for _, line := range b.lines {
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return out.String()
}

// conclusion shortens the term, and at worst the type, to fit some columns.
func (d *drawing) conclusion(j *judgement, room int) string {
	name, rest := d.split(j.context)
	start := strings.TrimLeft(text.Visible(joinContext(name, rest, "Γ%d"))+" ⊢ ", " ")
	term := text.Excerpt(j.term, max(8, room-text.Width(start+" : "+j.typ)))
	return text.Shorten(start+term+" : "+j.typ, room)
}

func (d *drawing) draw(j *judgement) box {
	conclusion := d.conclusion(j, d.columns-len(j.rule)-1)
	premises := make([]box, len(j.premises))
	for i, premise := range j.premises {
		premises[i] = d.draw(premise)
	}
	shown := slices.Clone(premises)
	fits := func() bool { return over(beside(shown), conclusion, j.rule).width <= d.columns }
	var cut []int
	for _, i := range widestFirst(premises) {
		if fits() {
			break
		}
		shown[i], cut = label(fmt.Sprintf("(D%d)", len(d.apart)+len(premises))), append(cut, i)
	}
	slices.Sort(cut)
	for _, i := range cut {
		d.apart = append(d.apart, premises[i])
		shown[i] = label(fmt.Sprintf("(D%d)", len(d.apart)))
	}
	if !fits() && len(shown) > 3 { // even their names are too many
		shown = []box{shown[0], label("…"), shown[len(shown)-1]}
	}
	return over(beside(shown), conclusion, j.rule)
}

func widestFirst(boxes []box) []int {
	order := make([]int, len(boxes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return boxes[b].width - boxes[a].width })
	return order
}

func label(s string) box { return box{[]string{s}, text.Width(s), 0, text.Width(s)} }

// beside sets boxes in a row, with their conclusions level.
func beside(boxes []box) (row box) {
	const gap = 3
	height := 0
	for _, b := range boxes {
		height = max(height, len(b.lines))
	}
	row.lines = make([]string, height)
	for i, b := range boxes {
		if i == 0 {
			row.start = b.start
		} else {
			row.width += gap
		}
		for k, line := range b.lines {
			k += height - len(b.lines)
			row.lines[k] = text.Pad(row.lines[k], row.width) + line
		}
		row.end, row.width = row.width+b.end, row.width+b.width
	}
	return row
}

// over draws a rule between premises and a conclusion, centred on each other.
func over(premises box, conclusion, rule string) box {
	size := text.Width(conclusion)
	start := (premises.start + premises.end - size) / 2
	shift := max(0, -start)
	start += shift
	from, to := min(start, premises.start+shift), max(start+size, premises.end+shift)
	b := box{width: max(premises.width+shift, to+1+len(rule)), start: start, end: start + size}
	for _, line := range premises.lines {
		b.lines = append(b.lines, strings.Repeat(" ", shift)+line)
	}
	b.lines = append(b.lines, strings.Repeat(" ", from)+strings.Repeat("─", to-from)+" "+rule, strings.Repeat(" ", start)+conclusion)
	return b
}
