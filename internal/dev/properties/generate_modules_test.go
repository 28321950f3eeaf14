package properties

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// This file makes structures, signatures and functors. Names are numbered by
// their place in the scope, so each module leaves the scope as long as its
// inside was.

var (
	isName = regexp.MustCompile(`^\w+$`)
	isPath = regexp.MustCompile(`^[\w.]+$`)
	filler = binding{"()", scheme{body: unitType}}
)

// members returns a structure, the context at its end, and what it defines.
func (g generator) members() (string, generator, []binding) {
	inner := g.with(filler.text, filler.body)
	text, count := "struct ", 1+g.below(3)
	for range count {
		var items string
		inner.size = (g.size - 1) / count
		items, inner = inner.definition(inStructure)
		text += items
	}
	return text + "end", inner, inner.scope[len(g.scope):]
}

// importing returns the context with some members of a module.
func (g generator) importing(module string, members []binding) generator {
	for _, b := range members {
		text := module + "." + b.text
		if !isPath.MatchString(b.text) {
			text = module + "." + group("%s", b.text)
		}
		g = g.with(text, b.body, b.vars...)
	}
	return g
}

func (g generator) structure() (string, generator) {
	m := g.fresh("M")
	body, inner, members := g.members()
	text := fmt.Sprintf("module %s = %s", m, body)
	switch n := g.below(6); {
	case n == 0 && g.site != inStructure:
		return text + "\nopen " + m, inner
	case n == 1 && g.site != inExpression:
		return text + "\ninclude " + m, inner
	case n == 2:
		return fmt.Sprintf("%s\nmodule %sAgain = %[2]s", text, m), g.importing(m+"Again", members)
	}
	return text, g.importing(m, members)
}

// sealedStructure keeps the members whose types a signature can state.
func (g generator) sealedStructure() (string, generator) {
	m := g.fresh("M")
	body, _, members := g.members()
	signature, kept := "sig ", slices.Clone(members)
	for i, b := range members {
		isFree := func(v *monotype) bool { return !slices.Contains(b.vars, v) }
		if !isName.MatchString(b.text) || len(b.vars) > 1 || slices.ContainsFunc(b.body.variables(nil), isFree) {
			kept[i] = filler
			continue
		}
		signature += fmt.Sprintf("val %s : %s ", b.text, g.typeText(b.body, "'a"))
	}
	if g.site == atTop && g.oneIn(3) {
		return fmt.Sprintf("module type %sType = %send\nmodule %[1]s = (%[3]s : %[1]sType)", m, signature, body), g.importing(m, kept)
	}
	return fmt.Sprintf("module %s : %send = %s", m, signature, body), g.importing(m, kept)
}

// representations lists ways to keep an 'a: a type, and how to put x in it and
// take it out of x.
var representations = [][3]string{
	{"'a", "x", "x"},
	{"int * 'a", "(0, x)", "snd x"},
	{"unit -> 'a", "(fun () -> x)", "x ()"},
	{"Kept of 'a * int", "Kept (x, 1)", "(match x with Kept (y, _) -> y)"},
	{"{kept : 'a}", "{kept = x}", "x.kept"},
}

// abstractType defines a module A with a type A.t, which later types may use.
// Outside a structure that would have another name, so it stays out of those.
func (g generator) abstractType() (string, generator) {
	if g.site == inStructure {
		return g.variable()
	}
	m, a, r := g.fresh("A"), &monotype{}, pick(g.dice, representations...)
	return fmt.Sprintf("module %s : sig type 'a t val make : 'a -> 'a t val get : 'a t -> 'a end = struct type 'a t = %s let make x = (%s; %s) let get x = %s end",
		m, r[0], g.split(2).statement(), r[1], r[2]), g.with(m+".get", arrow(named(m+".t", a), a), a)
}

func (g generator) sealedTypes() (names []string) {
	for _, b := range g.scope {
		if module, ok := strings.CutSuffix(b.text, ".get"); ok {
			names = append(names, module+".t")
		}
	}
	return names
}

// functor defines one over a type, a value and a function, and applies it once
// or twice.
func (g generator) functor() (string, generator) {
	f, x, m, a := g.fresh("F"), g.fresh("X"), g.fresh("M"), &monotype{}
	inner, closed := g.split(2).with(x+".start", a).with(x+".step", arrow(a, a)), g.split(4)
	inner.typeVars, closed.typeVars = append(slices.Clip(g.typeVars), a), nil
	body, _, members := inner.members()
	text := fmt.Sprintf("module %s (%s : sig type t val start : t val step : t -> t end) = %s", f, x, body)
	t := closed.someType(1)
	if t.name == "Array" || t.name == "Lazy" { // in Poly, `type t = Array Int` declares a constructor
		t = listOf(t)
	}
	for i := range 1 + g.below(2) {
		m += fmt.Sprint("_", i)
		text += fmt.Sprintf("\nmodule %s = %s (struct type t = %s let start : t = %s let step : t -> t = %s end)",
			m, f, g.typeText(t, ""), closed.expr(t), closed.expr(arrow(t, t)))
	}
	members = append(slices.Clone(members), filler, filler)
	for i, b := range members {
		members[i].body = substitution{a: t}.apply(b.body)
	}
	return text, g.importing(m, members)
}
