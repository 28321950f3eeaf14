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
	named   [][]assumption
}

// split decides how to write a context. A short one is written out, so split
// returns 0 and the context. A long one gets a name, so split returns its number,
// from 1, and no assumptions.
func (c *contexts) split(context []assumption) (name int, rest []assumption) {
	if text.Width(plain.context(0, context)) <= c.longest {
		return 0, context
	}
	i := slices.IndexFunc(c.named, func(other []assumption) bool { return slices.Equal(other, context) })
	if i < 0 {
		i, c.named = len(c.named), append(c.named, context)
	}
	return i + 1, nil
}

// definition returns a named context as the longest earlier one that starts
// it, if there is one, and the rest.
func (c *contexts) definition(i int) (base int, rest []assumption) {
	rest = c.named[i]
	for j, other := range c.named[:i] {
		if n := len(other); n < len(c.named[i]) && len(c.named[i])-n < len(rest) && slices.Equal(other, c.named[i][:n]) {
			base, rest = j+1, c.named[i][n:]
		}
	}
	return base, rest
}

// context returns the text of a context: the named context with that number,
// unless it is 0, and then some more assumptions.
func (n notation) context(name int, rest []assumption) string {
	var entries []string
	if name > 0 {
		entries = append(entries, n.indexed("Γ", name))
	}
	for _, a := range rest {
		entries = append(entries, n.term(a.name)+" : "+n.typ(a.scheme))
	}
	return strings.Join(entries, n.comma)
}

// A box is a drawn subtree. Its last line is its conclusion, from start to end.
type box struct {
	lines             []string
	width, start, end int
}

// A drawing is a derivation laid out in some columns.
type drawing struct {
	*tree
	contexts
	columns int
	abreast int           // the most premises that may stand side by side
	apart   map[*node]int // the number of each subtree that is drawn apart
	pieces  []*node       // the roots, and then those subtrees
}

// newDrawing decides what to draw apart, and numbers that in order of reading.
func newDrawing(t *tree, columns, abreast int) *drawing {
	d := &drawing{t, contexts{longest: columns / 4}, max(columns, 30), abreast, map[*node]int{}, slices.Clone(t.roots)}
	for _, root := range t.roots {
		d.plan(root)
	}
	var number func(j *node)
	number = func(j *node) {
		for _, premise := range j.premises {
			if d.apart[premise] == 0 {
				number(premise)
			} else {
				d.pieces = append(d.pieces, premise)
				d.apart[premise] = len(d.pieces) - len(t.roots)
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
	return newDrawing(newTree(t, false, columns), columns, columns).text()
}

// Constraints draws the derivation of Γ ⊢ e : τ ⊣ C, for a trace that is Generated.
func Constraints(t *trace.Trace, columns int) string {
	return newDrawing(newTree(t, true, columns), columns, columns).text()
}

func (d *drawing) text() string {
	var parts []string
	for _, piece := range d.pieces {
		title := ""
		if d.apart[piece] > 0 {
			title = d.name(piece).String()
		}
		parts = append(parts, title+d.draw(piece).String())
	}
	legend := ""
	for _, line := range append(d.legend(plain), d.remarks...) {
		legend += text.Wrap(text.Visible(line), d.columns, "     ") + "\n"
	}
	if legend != "" {
		parts = append(parts, legend)
	}
	return strings.Join(parts, "\n")
}

// legend returns the definition of each context and set that has a name.
func (d *drawing) legend(in notation) (lines []string) {
	for i := range d.named {
		lines = append(lines, in.indexed("Γ", i+1)+" = "+in.context(d.definition(i)))
	}
	for _, set := range d.sets {
		lines = append(lines, set.text(in)+" = "+set.definition(in))
	}
	return lines
}

func (b box) String() string {
	var out strings.Builder
	for _, line := range b.lines {
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return out.String()
}

// judged returns a judgement, with its term cut so that the whole fits beside the
// name of its rule. A root repeats the question in full if there is room.
func (d *drawing) judged(j *node, in notation) string {
	name, rest := d.split(j.context)
	with := func(in notation, name int, rest []assumption, term string) string {
		whole := strings.TrimLeft(in.context(name, rest)+" "+in.sign("⊢ "), " ") + in.term(term) + " : " + in.typ(j.typ)
		if j.set != nil {
			whole += in.sign(" ⊣ ") + j.set.text(in)
		}
		return whole
	}
	room := d.columns - len(j.rule) - 1
	if j.isRoot && text.Width(with(plain, 0, j.context, j.term)) <= room {
		return with(in, 0, j.context, j.term)
	}
	return with(in, name, rest, trace.Abridge(j.term, max(8, room-text.Width(with(plain, name, rest, "")))))
}

// unnumbered stands for the number of a subtree while the layout is planned. It
// has two digits, so that the real number is rarely wider.
const unnumbered = 99

func (d *drawing) name(j *node) box { return label(fmt.Sprintf("(D%d)", d.apart[j])) }

// plan sets the widest premises of j apart until it fits, and returns its box. Side
// conditions go last, since a name is hardly shorter.
func (d *drawing) plan(j *node) box {
	d.split(j.context) // so that outer contexts are named first
	premises := make([]box, len(j.premises))
	for i, premise := range j.premises {
		premises[i] = d.plan(premise)
	}
	order := widestFirst(premises)
	for _, sides := range []bool{false, true} {
		for _, i := range order {
			if (j.premises[i].side != nil) == sides && (len(premises) > d.abreast || d.conclude(j, premises).width > d.columns) {
				d.apart[j.premises[i]] = unnumbered
				premises[i] = d.name(j.premises[i])
			}
		}
	}
	return d.elided(j, premises)
}

func (d *drawing) draw(j *node) box {
	premises := make([]box, len(j.premises))
	for i, premise := range j.premises {
		premises[i] = d.name(premise)
		if d.apart[premise] == 0 {
			premises[i] = d.draw(premise)
		}
	}
	return d.elided(j, premises)
}

// elided is conclude, but it leaves out all except the first and last premises if
// even their names do not fit.
func (d *drawing) elided(j *node, premises []box) box {
	if whole := d.conclude(j, premises); whole.width <= d.columns || len(premises) <= 3 {
		return whole
	}
	return d.conclude(j, []box{premises[0], label("…"), premises[len(premises)-1]})
}

// conclude draws j under some premises. At worst, its type is cut too.
func (d *drawing) conclude(j *node, premises []box) box {
	if j.side != nil {
		return label(text.Shorten(j.side(plain), d.columns-len(" T-Var")))
	}
	return over(beside(premises), text.Shorten(d.judged(j, plain), d.columns-len(j.rule)-1), j.rule)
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
