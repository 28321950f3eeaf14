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

// sameFunction compares a function with itself, after it has been passed around.
func (g generator) sameFunction(t *monotype) string {
	if t != boolType {
		return group("%s; %s", g.print(g.split(2).sameFunction(boolType), boolType), g.split(2).expr(t))
	}
	f := g.fresh("same")
	passed := func() string {
		return group(pick(g.dice, "%s", "%s", "id %s", "fst (%s, 0)", "!(ref %s)", "List.hd [%s]", "let again = %s in again"), f)
	}
	function := g.split(1).expr(arrow(intType, pick(g.dice, intType, arrow(intType, intType))))
	return group("let %s = %s in %s", f, function, group(pick(g.dice, "%s == %s", "%s != %s", "List.memq %s [%s]"), passed(), passed()))
}

// nestedFormat prints to one formatter while another is being written to.
func (g generator) nestedFormat(t *monotype) string {
	if t != stringType {
		return ""
	}
	var nested func(depth int) string
	nested = func(depth int) string {
		if depth == 0 {
			return g.split(4).expr(stringType)
		}
		write := func() string {
			return group(`Format.fprintf out%d %q %s`, depth+g.below(3-depth), pick(g.dice, "%s", "<%s>", "@[%s@]"), nested(g.below(depth)))
		}
		return group(`Format.asprintf "(%%t)" (fun out%d -> %s; %s)`, depth, write(), write())
	}
	return group("let out2 = Format.formatter_of_buffer (Buffer.create 1) in %s", nested(2))
}
