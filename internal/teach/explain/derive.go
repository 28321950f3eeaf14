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

// contexts gives names to the contexts that are too long to repeat.
type contexts struct {
	longest int
	named   [][]*trace.Assumption
}

// assumed returns some assumptions, each as show puts it.
func assumed(context []*trace.Assumption, show func(*trace.Assumption) string) []string {
	entries := make([]string, len(context))
	for i, a := range context {
		entries[i] = show(a)
	}
	return entries
}

func alike(a, b *trace.Assumption) bool { return a.Name == b.Name && a.Scheme.Final == b.Scheme.Final }

// split returns the number of a named context, from 1, or else 0 and the
// context itself.
func (c *contexts) split(context []*trace.Assumption) (name int, rest []*trace.Assumption) {
	if text.Width(spelt(0, context)) <= c.longest {
		return 0, context
	}
	i := slices.IndexFunc(c.named, func(other []*trace.Assumption) bool { return slices.EqualFunc(other, context, alike) })
	if i < 0 {
		i, c.named = len(c.named), append(c.named, context)
	}
	return i + 1, nil
}

// definition returns a named context as the longest earlier one that starts
// it, if there is one, and the rest.
func (c *contexts) definition(i int) (base int, rest []*trace.Assumption) {
	rest = c.named[i]
	for j, other := range c.named[:i] {
		if n := len(other); n < len(c.named[i]) && len(c.named[i])-n < len(rest) && slices.EqualFunc(other, c.named[i][:n], alike) {
			base, rest = j+1, c.named[i][n:]
		}
	}
	return base, rest
}

// spelt returns the context with a number, if that is not 0, and more assumptions.
func spelt(name int, rest []*trace.Assumption) string {
	entries := assumed(rest, func(a *trace.Assumption) string { return a.Name + " : " + a.Scheme.Final })
	if name > 0 {
		entries = slices.Insert(entries, 0, fmt.Sprint("Γ", name))
	}
	return text.Visible(strings.Join(entries, ", "))
}

// A box is a drawn subtree. Its last line is its conclusion, from start to end.
type box struct {
	lines             []string
	width, start, end int
}

// A drawing is a derivation laid out in some columns.
type drawing struct {
	contexts
	columns int
	roots   []box
	apart   []box
	cut     []*trace.Judgement // the conclusion of each box that is apart
}

func newDrawing(t *trace.Trace, columns int) *drawing {
	d := &drawing{contexts: contexts{longest: columns / 4}, columns: max(columns, 30)}
	for _, root := range t.Roots {
		d.roots = append(d.roots, d.draw(root))
	}
	return d
}

// Derivation draws the typing derivation within some columns.
func Derivation(t *trace.Trace, columns int) string {
	d := newDrawing(t, columns)
	var parts []string
	for _, root := range d.roots {
		parts = append(parts, root.String())
	}
	for i, b := range d.apart {
		parts = append(parts, fmt.Sprintf("(D%d)\n%s", i+1, b))
	}
	legend := ""
	for i := range d.named {
		legend += text.Wrap(fmt.Sprintf("Γ%d = %s", i+1, spelt(d.definition(i))), d.columns, "     ") + "\n"
	}
	for _, remark := range t.Remarks {
		legend += text.Wrap(text.Visible(remark), d.columns, "     ") + "\n"
	}
	if legend != "" {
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

// abridged returns the start of a judgement, up to the turnstile, and its term
// cut so that the whole fits beside the name of its rule.
func (d *drawing) abridged(j *trace.Judgement) (start, term string) {
	start = strings.TrimLeft(spelt(d.split(j.Context))+" ⊢ ", " ")
	return start, trace.Abridge(j.Term, max(8, d.columns-text.Width(start+" : "+j.Type.Final+" "+j.Rule)))
}

func (d *drawing) draw(j *trace.Judgement) box {
	start, term := d.abridged(j)
	conclusion := text.Shorten(start+term+" : "+text.Visible(j.Type.Final), d.columns-len(j.Rule)-1)
	premises := make([]box, len(j.Premises))
	for i, premise := range j.Premises {
		premises[i] = d.draw(premise)
	}
	shown := slices.Clone(premises)
	fits := func() bool { return over(beside(shown), conclusion, j.Rule).width <= d.columns }
	var cut []int
	for _, i := range widestFirst(premises) {
		if fits() {
			break
		}
		shown[i], cut = label(fmt.Sprintf("(D%d)", len(d.apart)+len(premises))), append(cut, i)
	}
	slices.Sort(cut)
	for _, i := range cut {
		d.apart, d.cut = append(d.apart, premises[i]), append(d.cut, j.Premises[i])
		shown[i] = label(fmt.Sprintf("(D%d)", len(d.apart)))
	}
	if !fits() && len(shown) > 3 { // even their names are too many
		shown = []box{shown[0], label("…"), shown[len(shown)-1]}
	}
	return over(beside(shown), conclusion, j.Rule)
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
