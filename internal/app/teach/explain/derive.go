package explain

import (
	"fmt"
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/tree/trace"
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

// split decides how to write a context. A short one is written out, so split
// returns 0 and the context. A long one gets a name, so split returns its number,
// from 1, and no assumptions.
func (c *contexts) split(context []*trace.Assumption) (name int, rest []*trace.Assumption) {
	if text.Width(contextText(0, context)) <= c.longest {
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

// contextText returns the text of a context: the named context with that number,
// unless it is 0, and then some more assumptions.
func contextText(name int, rest []*trace.Assumption) string {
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
	abreast int                      // the most premises that may stand side by side
	apart   map[*trace.Judgement]int // the number of each subtree that is drawn apart
	pieces  []*trace.Judgement       // the roots, and then those subtrees
}

// newDrawing decides what to draw apart, and numbers that in order of reading.
func newDrawing(t *trace.Trace, columns, abreast int) *drawing {
	d := &drawing{contexts{longest: columns / 4}, max(columns, 30), abreast, map[*trace.Judgement]int{}, slices.Clone(t.Roots)}
	for _, root := range t.Roots {
		d.plan(root)
	}
	var number func(j *trace.Judgement)
	number = func(j *trace.Judgement) {
		for _, premise := range j.Premises {
			if d.apart[premise] == 0 {
				number(premise)
			} else {
				d.pieces = append(d.pieces, premise)
				d.apart[premise] = len(d.pieces) - len(t.Roots)
			}
		}
	}
	for i := 0; i < len(d.pieces); i++ {
		number(d.pieces[i])
	}
	return d
}

// Derivation draws the typing derivation within some columns.
func Derivation(t *trace.Trace, columns int) string {
	d := newDrawing(t, columns, columns)
	var parts []string
	for _, piece := range d.pieces {
		title := ""
		if d.apart[piece] > 0 {
			title = d.name(piece).String()
		}
		parts = append(parts, title+d.draw(piece).String())
	}
	legend := ""
	for i := range d.named {
		legend += text.Wrap(fmt.Sprintf("Γ%d = %s", i+1, contextText(d.definition(i))), d.columns, "     ") + "\n"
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
	start = strings.TrimLeft(contextText(d.split(j.Context))+" ⊢ ", " ")
	return start, trace.Abridge(j.Term, max(8, d.columns-text.Width(start+" : "+j.Type.Final+" "+j.Rule)))
}

// unnumbered stands for the number of a subtree while the layout is planned. It
// has two digits, so that the real number is rarely wider.
const unnumbered = 99

func (d *drawing) name(j *trace.Judgement) box { return label(fmt.Sprintf("(D%d)", d.apart[j])) }

// plan sets the widest premises of j apart until it fits, and returns its box.
func (d *drawing) plan(j *trace.Judgement) box {
	d.split(j.Context) // so that outer contexts are named first
	premises := make([]box, len(j.Premises))
	for i, premise := range j.Premises {
		premises[i] = d.plan(premise)
	}
	for _, i := range widestFirst(premises) {
		if len(premises) <= d.abreast && d.conclude(j, premises).width <= d.columns {
			break
		}
		d.apart[j.Premises[i]] = unnumbered
		premises[i] = d.name(j.Premises[i])
	}
	return d.elided(j, premises)
}

func (d *drawing) draw(j *trace.Judgement) box {
	premises := make([]box, len(j.Premises))
	for i, premise := range j.Premises {
		premises[i] = d.name(premise)
		if d.apart[premise] == 0 {
			premises[i] = d.draw(premise)
		}
	}
	return d.elided(j, premises)
}

// elided is conclude, but it leaves out all except the first and last premises if
// even their names do not fit.
func (d *drawing) elided(j *trace.Judgement, premises []box) box {
	if whole := d.conclude(j, premises); whole.width <= d.columns || len(premises) <= 3 {
		return whole
	}
	return d.conclude(j, []box{premises[0], label("…"), premises[len(premises)-1]})
}

// conclude draws j under some premises. At worst, its type is cut too.
func (d *drawing) conclude(j *trace.Judgement, premises []box) box {
	start, term := d.abridged(j)
	return over(beside(premises), text.Shorten(start+term+" : "+text.Visible(j.Type.Final), d.columns-len(j.Rule)-1), j.Rule)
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
