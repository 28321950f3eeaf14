package properties

import (
	"fmt"
	"slices"
	"strings"
)

// This file makes definitions, which are the same at top level and inside an
// expression.

// A definer returns the text of a let without its body, and the body's context.
type definer func(generator) (string, generator)

func (g generator) definition() (string, generator) {
	text, inner := pickWeighted(g.dice, []weighted[definer]{
		{4, generator.variable}, {2, generator.reference}, {1, generator.weakReference}, {2, generator.patternLet},
		{4, generator.function}, {2, generator.polymorphicComputation}, {1, generator.polymorphicPair},
		{2, generator.alias}, {3, generator.recursion}, {1, generator.fixedPoint}, {2, generator.ring},
	})(g)
	g.scope = inner.scope
	return text, g
}

func (g generator) let(t *monotype) string {
	text, inner := g.split(2).definition()
	inner.size = g.size * 2 / 3
	return group("%s in %s", text, inner.expr(t))
}

func (g generator) variable() (string, generator) {
	x, with := g.binder("v")
	t := g.someType(2)
	return fmt.Sprintf("let %s = %s", x, g.annotated(g.expr(t), t)), with(t)
}

func (g generator) reference() (string, generator) {
	r := g.fresh("r")
	return fmt.Sprintf("let %s = (ref %s)", r, g.expr(intType)), g.with(r, named("Ref", intType))
}

// weakReference leaves the type of a cell for its later uses to settle.
func (g generator) weakReference() (string, generator) {
	r, elem := g.fresh("w"), g.someType(1)
	if !mayBeStored(elem) {
		return g.reference()
	}
	kind := g.below(3)
	t := named("Ref", []*monotype{listOf(elem), named("Option", elem), arrow(elem, elem)}[kind])
	return fmt.Sprintf("let %s = %s", r, g.annotated(group("ref %s", []string{"[]", "None", "id"}[kind]), t)), g.with(r, t)
}

func (g generator) patternLet() (string, generator) {
	t := pick(g.dice, named(product, g.someType(1), g.someType(1)), g.someType(2))
	p, inner := g.pattern(t, 2, !g.calm && g.oneIn(6))
	return fmt.Sprintf("let %s = %s", p, g.annotated(g.expr(t), t)), inner
}

// quantified returns a new type variable, and the type of a function whose first
// parameter has that type, so that its body always has such a value.
func (g generator) quantified(imperative bool) (a, t *monotype, inner generator) {
	a = &monotype{imperative: imperative}
	g.typeVars = append(slices.Clip(g.typeVars), a)
	result := pick(g.dice, a, g.someType(1))
	if g.oneIn(2) {
		result = arrow(pick(g.dice, arrow(a, g.someType(0)), g.someType(1)), result)
	}
	return a, named(pick(g.dice, byValue, byValue, byValue, byName, byNeed), a, result), g
}

// equation writes a function as `x y = body`, with any number of its parameters.
func (g generator) equation(t *monotype) string {
	param, inner := g.parameter(t)
	if result := t.args[1]; result.isFunction() && !g.oneIn(4) {
		return param + " " + inner.equation(result)
	}
	return param + " = " + inner.expr(t.args[1])
}

func (g generator) function() (string, generator) {
	f, with := g.binder("f")
	if g.oneIn(2) {
		t := named(pick(g.dice, byValue, byValue, byName, byNeed), g.someType(1), g.someType(2))
		return fmt.Sprintf("let %s %s", f, g.equation(t)), with(t)
	}
	a, t, inner := g.quantified(g.oneIn(2))
	return fmt.Sprintf("let %s %s", f, inner.equation(t)), with(t, a)
}

// polymorphicFunction returns a lambda that stays polymorphic even if it is the
// result of a computation.
func (g generator) polymorphicFunction() (lambda string, a, t *monotype) {
	a, t, inner := g.quantified(false)
	param, inner := inner.parameter(t)
	return group(`\%s -> %s`, param, inner.expr(t.args[1])), a, t
}

// polymorphicComputation generalises a right side that has effects.
func (g generator) polymorphicComputation() (string, generator) {
	f := g.fresh("p")
	lambda, a, t := g.split(2).polymorphicFunction()
	switch {
	case g.handled && g.oneIn(2):
		lambda = group("either (%s, %s)", lambda, lambda)
	case !g.calm && g.oneIn(3):
		lambda = group("amb [%s, raise Exit]", lambda)
	default:
		lambda = group("%s; %s", g.split(2).statement(), lambda)
	}
	return fmt.Sprintf("let %s = %s", f, lambda), g.with(f, t, a)
}

func (g generator) polymorphicPair() (string, generator) {
	f, empty := g.fresh("p"), g.fresh("e")
	lambda, a, t := g.split(2).polymorphicFunction()
	pair := group("%s, []", lambda)
	if g.oneIn(2) {
		pair = group("%s; %s", g.split(2).statement(), pair)
	}
	return fmt.Sprintf("let (%s, %s) = %s", f, empty, pair), g.with(f, t, a).with(empty, listOf(a), a)
}

// alias gives another name to something, which stays as polymorphic as it was.
func (g generator) alias() (string, generator) {
	x, b := g.fresh("a"), pick(g.dice, builtins()...)
	if len(g.scope) > 0 && !g.oneIn(3) {
		b = pick(g.dice, g.scope...)
	}
	if slices.ContainsFunc(b.vars, func(v *monotype) bool { return v.imperative }) && strings.HasPrefix(b.text, "(") {
		return g.variable() // it is a call, so its imperative variables would be weak
	}
	return fmt.Sprintf("let %s = %s", x, g.annotated(b.text, b.body)), g.with(x, b.body, b.vars...)
}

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
	switch g.below(6) {
	case 0:
		again = group("try %s with _ -> %s", again, g.leaf(result))
	case 1:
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
			equations = append(equations, fmt.Sprintf(`%s = (%s; (\%s -> %s))`, name, g.split(3).statement(), params, body))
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
	if extra := g.below(4); extra < 2 {
		equations = slices.Insert(equations, g.below(count+1), name(count)+[]string{" () = ", " = "}[extra]+start)
		start = []string{group("%s ()", name(count)), name(count)}[extra]
	}
	return "let rec " + strings.Join(equations, " and "), g.with(group("take %d %s", 1+g.below(5), start), listOf(elem))
}

func (g generator) fixedPoint() (string, generator) {
	f, self, t := g.fresh("go"), g.fresh("self"), g.someType(1)
	params, body := g.countdown([]string{self}, t)
	return fmt.Sprintf(`let %s = (fix \%s %s -> %s)`, f, self, params, body), g.with(group("%s %d", f, g.below(4)), t)
}

// preamble returns some top-level definitions, and the context after them.
func (g generator) preamble(definitions int) (string, generator) {
	var out strings.Builder
	out.WriteString("let counter = (ref 0);;\n")
	g = g.with("counter", named("Ref", intType))
	for range definitions {
		g.size, g.calm = g.below(12), !g.oneIn(12)
		var text string
		text, g = g.definition()
		out.WriteString(text + ";;\n")
	}
	g.calm = false
	return out.String(), g
}

// program returns definitions and expressions, one item to a line.
func program(d dice) string {
	text, g := generator{dice: d}.preamble(d.below(3))
	for range 1 + d.below(2) {
		if d.oneIn(3) {
			g.size, g.calm = d.below(12), true
			var definition string
			definition, g = g.definition()
			text, g.calm = text+definition+";;\n", false
		}
		g.size = 4 + d.below(28)
		t := g.someType(1)
		text += pick(d, generator.expr, generator.handleAll)(g, t) + ";;\n"
	}
	return text + "!counter;;\n"
}
