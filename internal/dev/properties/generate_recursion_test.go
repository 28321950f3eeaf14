package properties

import (
	"fmt"
	"slices"
	"strings"
)

// This file makes recursive definitions whose uses always end.

// countdown returns the parameters and the body of a function from a number n
// to t. It calls the named functions only on n - 1 and while n is positive, so
// recursion ends.
func (g generator) countdown(names []string, t *monotype) (string, string) {
	n := g.fresh("n")
	g = g.with(n, intType).split(2)
	params := ""
	result := t
	if t.isFunction() && (t.args[0].isVariable() || g.oneIn(2)) {
		params, g = g.parameter(t)
		result = t.args[1]
	}
	step := g
	for _, name := range names {
		step = step.with(group("%s (%s - 1)", name, n), t)
	}
	again, x := step.use(step.scope[len(g.scope):], result), step.fresh("v")
	switch n := g.below(6); {
	case n == 0:
		again = group("try %s with _ -> %s", again, g.leaf(result))
	case n == 1 && !g.ocaml:
		again = group("handle %s with { %s }", again, g.split(4).clause(pick(g.dice, operations...), result))
	}
	if !g.oneIn(3) {
		again = group("let %s = %s in %s", x, again, step.with(x, result).expr(result))
	}
	return n + " " + params, group("if %s <= 0 then %s else %s", n, g.expr(result), again)
}

func (g generator) recursion() (string, generator) {
	names := []string{g.fresh("go"), g.fresh("again")}[:1+g.below(2)]
	t, inner := g.someType(1), g
	var quantified []*monotype
	isValue := !g.oneIn(4)
	if g.oneIn(3) {
		quantified = make([]*monotype, 1)
		quantified[0], t, inner = g.quantified(isValue && g.oneIn(2))
	}
	var equations []string
	outer := g
	for _, name := range names {
		params, body := inner.split(len(names)).countdown(names, t)
		if isValue {
			equations = append(equations, fmt.Sprintf("%s %s = %s", name, params, body))
		} else {
			equations = append(equations, fmt.Sprintf("%s = (%s; (fun %s -> %s))", name, g.split(3).statement(), params, body))
		}
		outer = outer.with(group("%s %d", name, g.below(4)), t, quantified...)
	}
	return "let rec " + strings.Join(equations, " and "), outer
}

// ring defines cyclic lists, of which only a start may be looked at. The members
// mix values, computations, functions and plain aliases, in any order.
func (g generator) ring() (string, generator) {
	elem, count := g.someType(1), 1+g.below(3)
	name := func(i int) string { return fmt.Sprintf("%s_%d", g.fresh("ring"), i) }
	var equations []string
	for i := range count {
		value, each := name(g.below(count)), g.split(2*count)
		for range 1 + g.below(2) {
			value = group("%s :: %s", each.expr(elem), value)
		}
		switch g.below(6) {
		case 0:
			value = group("%s; %s", each.statement(), value)
		case 1:
			value = group("let rest = %s in %s :: rest", value, each.expr(elem))
		}
		equations = append(equations, name(i)+" = "+value)
	}
	start := name(g.below(count))
	if extra := g.below(4); extra == 0 || extra == 1 && !g.ocaml {
		equations = slices.Insert(equations, g.below(count+1), name(count)+[]string{" () = ", " = "}[extra]+start)
		start = []string{group("%s ()", name(count)), name(count)}[extra]
	}
	return "let rec " + strings.Join(equations, " and "), g.with(group("take %d %s", 1+g.below(5), start), listOf(elem))
}

func (g generator) fixedPoint() (string, generator) {
	f, self, t := g.fresh("go"), g.fresh("self"), g.someType(1)
	params, body := g.countdown([]string{self}, t)
	return fmt.Sprintf("let %s = (fix (fun %s %s -> %s))", f, self, params, body), g.with(group("%s %d", f, g.below(4)), t)
}

// linkedRing defines two records that point at each other by mutable fields.
func (g generator) linkedRing() (string, generator) {
	elem, p, q := g.storedType(), g.fresh("link"), g.fresh("other")
	use := group(pick(g.dice, "%s.next.value", "%s.next.next.value", "%[1]s.next <- %[1]s.next.next; %[1]s.next.value"), p)
	return fmt.Sprintf("let rec %s = {value = %s; next = %s} and %[3]s = {next = %[1]s; value = %[4]s}", p, g.split(2).expr(elem), q, g.split(2).expr(elem)),
		g.with(use, elem)
}

// lazyRing defines a stream that is its own tail.
func (g generator) lazyRing() (string, generator) {
	elem, s := g.storedType(), g.fresh("stream")
	use := group("match %s with lazy (More (_, lazy (More (head, _)))) -> head", s)
	return fmt.Sprintf("let rec %s = lazy (More (%s, %[1]s))", s, g.split(1).expr(elem)), g.with(use, elem)
}

// polymorphicRecursion defines a function that calls itself on a larger type.
func (g generator) polymorphicRecursion() (string, generator) {
	f, n, x, a, t := g.fresh("nest"), g.fresh("n"), g.fresh("nested"), &monotype{}, g.someType(0)
	inner := g.split(2).with(n, intType).with(x, a)
	again := group(pick(g.dice, "%s (%s - 1) [%s]", "%s (%s - 1) (%s, 0)", "try %s (%s - 1) %s with Exit -> raise Not_found"), f, n, x)
	value := group("fun %s %s -> if %[1]s <= 0 then %[3]s else (%[4]s; %[5]s)", n, x, inner.expr(t), g.print(x, a), again)
	if g.oneIn(4) {
		value = group("%s; %s", g.split(2).statement(), value)
	}
	return fmt.Sprintf("let rec %s : 'a. int -> 'a -> %s = %s", f, g.typeText(t, "_"), value), g.with(group("%s %d", f, g.below(3)), arrow(a, t), a)
}
