package properties

import (
	"fmt"
	"slices"
	"strings"
)

// This file makes patterns and matches.

// pattern returns a pattern for a type, and the context with its variables.
func (g generator) pattern(t *monotype, depth int, refutable bool) (string, generator) {
	if depth > 0 && !g.oneIn(4) {
		switch n := g.below(8); {
		case n == 0:
			p, inner := g.pattern(t, depth, refutable)
			x := inner.fresh("y")
			return group("%s as %s", p, x), inner.with(x, t)
		case n == 1 && refutable:
			return g.alternatives(t, depth)
		}
		if p, inner := g.shape(t, depth, refutable); p != "" {
			return p, inner
		}
	}
	if g.oneIn(3) {
		return "_", g
	}
	return g.fresh("y"), g.with(g.fresh("y"), t)
}

// shape returns a pattern that looks at the outside of a value, or "".
func (g generator) shape(t *monotype, depth int, refutable bool) (string, generator) {
	form := func(format string, types ...*monotype) (string, generator) {
		parts := make([]any, len(types))
		for i, part := range types {
			parts[i], g = g.pattern(part, depth-1, refutable)
		}
		return group(format, parts...), g
	}
	n := g.below(3)
	switch {
	case t.name == product:
		return form(strings.Repeat(", %s", len(t.args))[2:], t.args...)
	case t.name == "Entry":
		return form("{item = %s; key = %s}", t.args[0], intType)
	case t.name == "Box":
		return form("Box %s", arrow(intType, intType))
	case t.name == "Slot":
		return form("{held = %s; tag = %s}", t.args[0], intType)
	case t.name == "Ref":
		return form("{contents = %s}", t.args[0])
	case t.name == "Lazy":
		return form("lazy %s", t.args[0])
	case !refutable && t.name != "Unit":
	case literals[t.name] != nil:
		return g.literal(t), g
	case t.name == "Array":
		return form("[|"+strings.Join(slices.Repeat([]string{"%s"}, n), g.separator())+"|]", slices.Repeat(t.args, n)...)
	case t.name == sum:
		return form(g.injection(n%2)+" %s", t.args[n%2])
	case n == 0:
		return map[string]string{"List": "[]", "Option": "None", "Tree": "Leaf", "Shape": "Dot"}[t.name], g
	case t.name == "List" && n == 1:
		return form("%s :: %s", t.args[0], t)
	case t.name == "List":
		return form(pick(g.dice, "[%s"+g.separator()+"%s]", "%s :: %s :: _"), t.args[0], t.args[0])
	case t.name == "Option":
		return form("Some %s", t.args[0])
	case t.name == "Tree":
		return form(g.nodeFormat(), t, t.args[0], t)
	case t.name == "Shape" && n == 1:
		return form("Circle %s", intType)
	case t.name == "Shape" && !g.ocaml && g.oneIn(3):
		return form("Segment %s", named(product, intType, stringType))
	case t.name == "Shape":
		return form("Segment (%s, %s)", intType, stringType)
	}
	return "", g
}

// alternatives returns an or-pattern. Both sides must bind the same variables,
// so it tries a few times for a second side that does.
func (g generator) alternatives(t *monotype, depth int) (string, generator) {
	left, inner := g.pattern(t, depth, true)
	for range 4 {
		right, other := g.pattern(t, depth, true)
		if slices.EqualFunc(inner.scope, other.scope, func(a, b binding) bool { return scheme{}.match(nil, a.body, b.body) }) {
			return group("%s | %s", left, right), inner
		}
	}
	return left, inner
}

// arm finishes a case, given its pattern and the context inside it.
func (g generator) arm(pattern string, t *monotype) string {
	if g.oneIn(4) {
		pattern += " when " + g.split(2).expr(boolType)
	}
	return pattern + " -> " + g.expr(t)
}

// cases now and then leaves out the last case, which catches all.
func (g generator) cases(subject, t *monotype) string {
	var arms []string
	count := 1 + g.below(3)
	g = g.split(count + 1)
	for range count {
		p, inner := g.pattern(subject, 3, true)
		arms = append(arms, inner.arm(p, t))
	}
	if g.calm || !g.oneIn(6) {
		p, inner := g.pattern(subject, 1, false)
		arms = append(arms, p+" -> "+inner.expr(t))
	}
	return strings.Join(arms, " | ")
}

func (g generator) match(t *monotype) string {
	subject := pick(g.dice, g.someType(2), named(product, g.someType(1), g.someType(1)))
	return group("match %s with %s", g.annotated(g.split(3).expr(subject), subject), g.cases(subject, t))
}

// A wide match tests different columns in each of its rows. Its decision tree
// would multiply with each, so lowering has to backtrack instead.
const wideRows = 5

func (g generator) wideSubject() string {
	columns := make([]string, 2*wideRows)
	for i := range columns {
		columns[i] = pick(g.dice, "None", "None", "(Some 0)", "(Some 1)", "(Some !counter)")
	}
	return group("%s", strings.Join(columns, ", "))
}

func (g generator) widePattern(row int) (string, generator) {
	x, columns := g.fresh("y"), slices.Repeat([]string{"_"}, 2*wideRows)
	columns[2*row] = pick(g.dice, "None", "Some 0", "Some (0 | 1)", "(None | Some 1)")
	columns[2*row+1] = fmt.Sprintf(pick(g.dice, "Some %s", "Some (1 as %s)", "(Some (0 as %[1]s) | Some (2 as %[1]s))"), x)
	return group("%s", strings.Join(columns, ", ")), g.with(x, intType)
}

func (g generator) wideMatch(t *monotype) string {
	if !g.oneIn(8) {
		return ""
	}
	var arms []string
	g = g.split(wideRows)
	for row := range wideRows {
		p, inner := g.widePattern(row)
		arms = append(arms, inner.arm(p, t))
	}
	if g.calm || !g.oneIn(4) {
		arms = append(arms, "_ -> "+g.expr(t))
	}
	return group(pick(g.dice, "match %s with %s", "match id %s with %s"), g.wideSubject(), strings.Join(arms, " | "))
}
