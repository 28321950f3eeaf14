package properties

import (
	"fmt"
	"strings"
)

// This file makes the forms in which it matters when something is done, or whether
// two values are one and the same. OCaml is the oracle for them.

// staged gives a function its first argument, changes that, and only then gives
// the second. The pattern must have read the old contents.
func (g generator) staged(t *monotype) string {
	s, y, f, partial, held := g.fresh("cell"), g.fresh("y"), g.fresh("staged"), g.fresh("partial"), g.storedType()
	if held.has((*monotype).isDelayed) { // the pattern would not say how it takes a parameter
		held = intType
	}
	form := pick(g.dice, // the value, a pattern for it, and the place that is written
		[3]string{"{tag = 0; held = %s}", "{held = %s}", ".held"},
		[3]string{"ref %s", "{contents = %s}", ".contents"},
		[3]string{"[|%s|]", "[|%s|]", ".(0)"})
	pattern, arg := group(form[1], y), s
	if g.oneIn(3) {
		pattern, arg = group("_, %s", pattern), group("0, %s", s)
	}
	inner := g.split(2).with(y, held)
	definition := pick(g.dice, "%s %s () = %s", "rec %s %s () = %s", "%s = fun %s () -> %s", "%s %s = fun () -> %s")
	return group("let %s = %s in let %s in let %s = %s %s in %[1]s%[7]s <- %[8]s; %[4]s ()",
		s, group(form[0], g.split(4).expr(held)), fmt.Sprintf(definition, f, pattern, group("%s; %s", g.print(y, held), inner.annotatedExpr(t))),
		partial, f, arg, form[2], g.split(4).expr(held))
}

func (g generator) annotatedExpr(t *monotype) string { return g.annotated(g.expr(t), t) }

// bindingOperators joins operands that have effects with an and* that has too.
func (g generator) bindingOperators(t *monotype) string {
	var bindings []string
	inner, each := g, g.split(6)
	for range 2 + g.below(2) {
		x := inner.fresh("y")
		bindings = append(bindings, fmt.Sprintf("%s = (%s; %s)", x, each.statement(), each.expr(intType)))
		inner = inner.with(x, intType)
	}
	return group("let ( let* ) x f = f x and ( and* ) a b = (%s; (a, b)) in let* %s in %s",
		each.statement(), strings.Join(bindings, " and* "), inner.split(2).annotatedExpr(t))
}
