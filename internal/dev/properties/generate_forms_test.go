package properties

import (
	"slices"
	"strings"
)

// This file makes the forms that build values and take them apart.

var literals = map[string][]string{
	"Int": {"0", "0", "1", "1", "2", "2", "3", "4", "5", "7", "10", "(-1)", "(-6)",
		"4294967296", "9223372036854775807", "(-9223372036854775808)"},
	"Bool":   {"True", "False", "true", "false"},
	"Unit":   {"()"},
	"String": {`""`, `"a"`, `"bc"`, `"λx\n"`, `"\"é\\"`},
	"Float":  {"0.0", "1.0", "2.5", "(-0.5)", "1e308", "(-0.0)"},
	"Char":   {"'a'", "'z'", `'\n'`, "'é'", `'\''`},
}

// OCaml's integers are bounded, and its strings are bytes.
var ocamlLiterals = map[string][]string{
	"Int": literals["Int"][:13], "Bool": {"true", "false"}, "Unit": literals["Unit"], "Float": literals["Float"],
	"String": {`""`, `"a"`, `"bc"`, `"\"x\n"`}, "Char": {"'a'", "'z'", `'\n'`, `'\''`},
}

// literal returns one of a type, or "" if it has none.
func (g generator) literal(t *monotype) string {
	switch {
	case literals[t.name] == nil:
		return ""
	case g.ocaml:
		return pick(g.dice, ocamlLiterals[t.name]...)
	}
	return pick(g.dice, literals[t.name]...)
}

func (g generator) injection(side int) string {
	return g.says([]string{"inl", "inr"}[side], []string{"Inl", "Inr"}[side])
}

func (g generator) nodeFormat() string { return g.says("Node %s %s %s", "Node (%s, %s, %s)") }

func (g generator) separator() string { return g.says(pick(g.dice, ", ", "; "), "; ") }

// construction uses the introduction form of a type.
func (g generator) construction(t *monotype) string {
	if literal := g.literal(t); literal != "" {
		return literal
	}
	one, two, three := g.split(1), g.split(2), g.split(3)
	if g.size < 0 {
		one, two, three = g, g, g
	}
	if module, ok := strings.CutSuffix(t.name, ".t"); ok {
		return group("%s.make %s", module, one.expr(t.args[0]))
	}
	switch t.name {
	case "":
		i := slices.IndexFunc(g.scope, func(b binding) bool { return b.body == t })
		return g.scope[i].text
	case byValue, byName, byNeed:
		return one.lambda(t)
	case product:
		return group("%s", strings.Join(g.exprs(t.args...), ", "))
	case sum:
		side := g.below(2)
		return group("%s %s", g.injection(side), one.expr(t.args[side]))
	case "Ref":
		return group(pick(g.dice, "ref %s", "ref %s", "{contents = %s}"), one.expr(t.args[0]))
	case "Lazy":
		return group("lazy %s", one.expr(t.args[0]))
	case "Array":
		return "[|" + strings.Join(g.exprs(slices.Repeat(t.args, pick(g.dice, 0, 1, 2, 2, 3, 3))...), g.separator()) + "|]"
	case "Slot":
		return group(pick(g.dice, "{tag = %s; held = %s}", "{held = %[2]s; tag = %[1]s}"), two.expr(intType), two.expr(t.args[0]))
	case "Box":
		return group("Box %s", one.expr(arrow(intType, intType)))
	case "List":
		return g.listOf(t.args[0], g.below(4))
	case "Entry":
		fields := []string{"key = " + three.expr(intType), "item = " + three.expr(t.args[0]), "flag = " + three.expr(boolType)}
		first := g.below(3)
		return group("{%s}", strings.Join(append(fields[first:], fields[:first]...), "; "))
	}
	switch n := g.below(3); {
	case t.name == "Shape" && n == 1:
		return group("Circle %s", one.expr(intType))
	case t.name == "Shape" && n == 2:
		return group("Segment (%s, %s)", two.expr(intType), two.expr(stringType))
	case t.name == "Option" && n > 0:
		return group("Some %s", one.expr(t.args[0]))
	case t.name == "Tree" && (n == 1 || g.size > 0):
		return group(g.nodeFormat(), three.expr(t), three.expr(t.args[0]), three.expr(t))
	}
	return map[string]string{"Shape": "Dot", "Option": "None", "Tree": "Leaf"}[t.name]
}

func (g generator) exprs(types ...*monotype) (all []string) {
	for _, t := range types {
		each := g
		each.size = min(g.size, g.split(len(types)).size)
		all = append(all, each.expr(t))
	}
	return all
}

func (g generator) listOf(elem *monotype, length int) string {
	return "[" + strings.Join(g.exprs(slices.Repeat([]*monotype{elem}, length)...), g.separator()) + "]"
}

// parameter returns the parameter of a function, and the context of its body.
func (g generator) parameter(function *monotype) (string, generator) {
	g.handled, g.calm = !g.ocaml && (g.handled || g.oneIn(2)), false
	t := function.args[0]
	x, with := g.binder("x")
	if function.isDelayed() {
		return group("%s %s", function.name, strings.TrimSuffix(strings.TrimPrefix(g.annotated(x, t), "("), ")")), with(t)
	}
	if !t.isVariable() && !t.has(func(t *monotype) bool { return t.name == "Lazy" }) && g.oneIn(4) { // (lazy x) is a mode
		p, inner := g.pattern(t, 2, g.oneIn(8))
		return g.annotated(p, t), inner
	}
	return g.annotated(x, t), with(t)
}

func (g generator) lambda(t *monotype) string {
	if t.name == byValue && g.size > 0 && g.oneIn(6) {
		return g.annotated(group("function %s", g.cases(t.args[0], t.args[1])), t)
	}
	param, inner := g.parameter(t)
	return group("%s%s -> %s", g.says(pick(g.dice, `\`, "fun "), "fun "), param, inner.expr(t.args[1]))
}

func (g generator) operator(t *monotype) string {
	infix := func(left, right *monotype, operators ...string) string {
		return group("%s %s %s", g.split(2).expr(left), pick(g.dice, operators...), g.split(2).expr(right))
	}
	switch t.name {
	case "Int":
		if g.oneIn(12) {
			return group("- %s", g.split(1).expr(t))
		}
		return infix(t, t, "+", "+", "+", "-", "-", "*", "*", pick(g.dice, "/", g.says("%", "mod"), "mod"))
	case "Float":
		return infix(t, t, "+.", "-.", "*.", "/.")
	case "String":
		return infix(t, t, "^")
	case "Char":
		return group("%s.[%d]", group("%s", g.split(1).expr(stringType)), g.below(2))
	case "List":
		if g.oneIn(2) {
			return infix(t, t, "@")
		}
		return infix(t.args[0], t, "::")
	case "Entry":
		return group("{%s with item = %s}", g.split(2).expr(t), g.split(2).expr(t.args[0]))
	case "Slot":
		return group("{%s with tag = %s}", g.split(2).expr(t), g.split(2).expr(intType))
	case "Bool":
		if g.oneIn(3) {
			return infix(t, t, "&&", "||")
		}
		operand := pick(g.dice, intType, g.someType(1))
		switch isOpaque := func(t *monotype) bool { return t.isVariable() || t.name == "Lazy" }; {
		case g.ocaml && (operand.name == "Ref" || operand.name == "Slot") && g.mayStore(operand):
			return infix(operand, operand, "==", "!=", "=")
		case g.ocaml && operand.has(isOpaque): // how OCaml compares lazy values depends on how it keeps them
			return ""
		}
		return infix(operand, operand, "=", "<>", g.says("!=", "<>"), "<", "<=", ">", ">=")
	case "Unit":
		return g.statement()
	}
	return ""
}

func (g generator) application(t *monotype) string {
	arg := g.someType(1)
	return group("%s %s", g.split(2).expr(named(g.mode(byValue, byValue, byName, byNeed), arg, t)), g.split(2).expr(arg))
}

func (g generator) conditional(t *monotype) string {
	return group("if %s then %s else %s", g.split(3).expr(boolType), g.split(2).expr(t), g.split(2).expr(t))
}

func (g generator) sequence(t *monotype) string {
	rest := g
	rest.size = g.size * 2 / 3
	return group(pick(g.dice, "%s; %s", "%s; %s", "begin %s; %s end"), g.split(3).statement(), rest.expr(t))
}

func (g generator) projection(t *monotype) string {
	if t == intType && g.oneIn(2) {
		return group("match %s with Box f -> f %s", g.split(2).expr(named("Box")), g.split(2).leaf(t))
	}
	return group("%s.item", g.split(1).expr(named("Entry", t)))
}

// labelled defines a function with labels, and calls it with its arguments in
// any order.
func (g generator) labelled(t *monotype) string {
	f, first, second, last := g.fresh("labelled"), g.fresh("first"), g.fresh("second"), g.fresh("last")
	a, b, each := g.someType(0), g.someType(0), g.split(5)
	body := g.split(2).with(first, a).with(second, b).with(last, intType)
	args := []string{
		"~" + first + ":" + group("%s", each.expr(a)), each.expr(intType),
		pick(g.dice, "", "~"+second+":"+group("%s", each.expr(b)), "?"+second+":"+group("%s", each.expr(named("Option", b)))),
	}
	turn := g.below(3)
	return group("let %s ~%s ?(%s = %s) %s = %s in %[1]s %[7]s", f, first, second, each.expr(b), last, body.expr(t),
		strings.Join(slices.Concat(args[turn:], args[:turn]), " "))
}
