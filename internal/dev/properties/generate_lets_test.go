package properties

import (
	"fmt"
	"slices"
	"strings"
)

// This file makes definitions, which are the same at top level and inside an
// expression.

// A definer returns a let without its body, and the body's context. It may
// return several items, a line each.
type definer func(generator) (string, generator)

// A site is where a definition stands.
type site int

const (
	atTop site = iota
	inStructure
	inExpression
)

// definition returns items as they are written at a site, with what ends the last.
func (g generator) definition(where site) (string, generator) {
	g.site = where
	text, inner := pickWeighted(g.dice, []weighted[definer]{
		{4, generator.variable}, {2, generator.reference}, {1, generator.weakReference}, {2, generator.patternLet},
		{4, generator.function}, {2, generator.polymorphicComputation}, {1, generator.polymorphicPair},
		{2, generator.alias}, {3, generator.recursion}, {1, generator.fixedPoint}, {2, generator.ring},
		{1, generator.linkedRing}, {1, generator.lazyRing}, {1, generator.polymorphicRecursion}, {2, generator.store},
		{2, generator.structure}, {1, generator.sealedStructure}, {1, generator.abstractType}, {1, generator.functor},
	})(g)
	var items strings.Builder
	for item := range strings.SplitSeq(text, "\n") {
		if where == inExpression && !strings.HasPrefix(item, "let ") {
			item = "let " + item
		}
		items.WriteString(item + []string{atTop: ";;\n", inStructure: " ", inExpression: " in "}[where])
	}
	g.scope = inner.scope
	return items.String(), g
}

func (g generator) let(t *monotype) string {
	text, inner := g.split(2).definition(inExpression)
	inner.size = g.size * 2 / 3
	return group("%s%s", text, inner.expr(t))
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
	if !g.mayStore(elem) {
		return g.reference()
	}
	kind := g.below(3)
	if g.ocaml {
		kind %= 2
	}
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
	return a, named(g.mode(byValue, byValue, byValue, byName, byNeed), a, result), g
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
		t := named(g.mode(byValue, byValue, byName, byNeed), g.someType(1), g.someType(2))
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
	return group("fun %s -> %s", param, inner.expr(t.args[1])), a, t
}

// polymorphicComputation generalises a right side that has effects.
func (g generator) polymorphicComputation() (string, generator) {
	f := g.fresh("p")
	lambda, a, t := g.split(2).polymorphicFunction()
	switch {
	case g.handled && g.oneIn(2):
		lambda = group("either (%s, %s)", lambda, lambda)
	case !g.calm && !g.ocaml && g.oneIn(3):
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
	x, b := g.fresh("a"), pick(g.dice, g.builtins()...)
	if len(g.scope) > 0 && !g.oneIn(3) {
		b = pick(g.dice, g.scope...)
	}
	if slices.ContainsFunc(b.vars, func(v *monotype) bool { return v.imperative || g.ocaml }) && strings.HasSuffix(b.text, ")") && !strings.HasPrefix(b.text, "( ") {
		return g.variable() // it is a call, so those variables would be weak
	}
	return fmt.Sprintf("let %s = %s", x, g.annotated(b.text, b.body)), g.with(x, b.body, b.vars...)
}

// preamble returns some top-level definitions, and the context after them.
func (g generator) preamble(definitions int) (string, generator) {
	var out strings.Builder
	out.WriteString("let counter = (ref 0);;\n")
	g = g.with("counter", named("Ref", intType))
	for range definitions {
		g.size, g.calm = g.below(12), !g.oneIn(12)
		var text string
		text, g = g.definition(atTop)
		out.WriteString(text)
	}
	g.calm = false
	return out.String(), g
}

// program returns definitions and expressions, one item to a line.
func (g generator) program() string {
	d := g.dice
	text, g := g.preamble(d.below(3))
	for range 1 + d.below(2) {
		if d.oneIn(3) {
			g.size, g.calm = d.below(12), true
			var definition string
			definition, g = g.definition(atTop)
			text, g.calm = text+definition, false
		}
		g.size = 4 + d.below(28)
		t := g.someType(1)
		if g.ocaml {
			text += fmt.Sprintf("try %s with e -> print_endline (show_exn e);;\n", g.print(g.expr(t), t))
		} else {
			text += pick(d, generator.expr, generator.handleAll)(g, t) + ";;\n"
		}
	}
	return text + g.says("!counter", g.print("!counter", intType)) + ";;\n"
}
