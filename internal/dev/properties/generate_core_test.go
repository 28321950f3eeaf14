package properties

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"poly/internal/text/token"
)

// This file and the other generate_*_test.go make well-typed Poly programs, by
// reading each typing rule backwards: from a type to an expression that has it.
// Effects never reject a program, so only Hindley-Milner types are tracked.

// A generator is the context of the expression that is to be made. Rules take
// it by value, so what they add to it is in scope only for their own parts.
type generator struct {
	dice
	scope    []binding
	typeVars []*monotype // each has a value in scope
	size     int         // about how many nodes are left
	handled  bool        // an operation here probably has a handler
	calm     bool        // leave out what would cost a definition its one result
}

// A binding is a name, or a phrase such as `(f (n - 1))` that is safe to use.
type binding struct {
	text string
	scheme
}

func (g generator) with(text string, t *monotype, quantified ...*monotype) generator {
	g.scope = append(slices.Clip(g.scope), binding{text, scheme{quantified, t}})
	return g
}

// fresh returns a name that shadows nothing, until the scope grows.
func (g generator) fresh(prefix string) string { return fmt.Sprint(prefix, len(g.scope)) }

var shadowable = regexp.MustCompile(`^[vxfa]\d+$`)

// binder is fresh, but now and then it takes a name that is in scope. It returns
// the function that adds the name, and hides every phrase that mentions the old one.
func (g generator) binder(prefix string) (string, func(t *monotype, quantified ...*monotype) generator) {
	name, inner := g.fresh(prefix), g
	if old := pick(g.dice, g.scope...); g.oneIn(2) && shadowable.MatchString(old.text) && !old.body.isVariable() {
		name, inner.scope = old.text, slices.Clone(g.scope)
		mention := regexp.MustCompile(`\b` + name + `\b`)
		for i, b := range inner.scope {
			if mention.MatchString(b.text) {
				inner.scope[i] = binding{"()", scheme{body: unitType}}
			}
		}
	}
	return name, func(t *monotype, quantified ...*monotype) generator { return inner.with(name, t, quantified...) }
}

// split shares the size among some parts.
func (g generator) split(parts int) generator {
	g.size = (g.size - 1) / parts
	return g
}

// builtins are the names of the library that programs use as ordinary values.
var builtins = sync.OnceValue(func() (all []binding) {
	for name := range strings.FieldsSeq(`
		+ - * / mod lxor +. *. /. ^ @ :: = < >= <> == && || |> ! :=
		not succ abs min float_of_int Char.code str_len show string_of_int id const flip fst snd ignore
		map foldl foldr filter length reverse iter zip head List.map List.fold_left
		Some inl inr Node Circle Segment Box ref incr print print_string trace ask tell either call`) {
		b := binding{name, way{}.schemeOf(name)}
		if token.IsOperator(name) {
			b.text = "( " + name + " )"
		}
		all = append(all, b)
	}
	return all
})

// someType returns a type with at most so many levels.
func (g generator) someType(depth int) *monotype {
	if len(g.typeVars) > 0 && g.oneIn(4) {
		return pick(g.dice, g.typeVars...)
	}
	if depth == 0 || g.oneIn(2) {
		return pick(g.dice, intType, intType, intType, intType, intType, intType, intType, boolType, boolType,
			unitType, stringType, stringType, floatType, charType, named("Shape"), named("Box"))
	}
	part := g.someType(depth - 1)
	switch g.below(8) {
	case 0:
		return listOf(part)
	case 1:
		return named(pick(g.dice, "List", "Option", "Tree", "Entry"), part)
	case 2:
		return named(product, part, g.someType(depth-1))
	case 3:
		return pick(g.dice, named(sum, part, g.someType(0)), named(product, g.someType(0), part, g.someType(0)))
	case 4:
		if mayBeStored(part) {
			return named("Ref", part)
		}
	case 5:
		return named(pick(g.dice, byName, byNeed), g.someType(0), part)
	}
	return arrow(g.someType(depth-1), part)
}

// mayBeStored reports whether t may pass through ref or callcc.
func mayBeStored(t *monotype) bool {
	return !t.has(func(part *monotype) bool { return part.isVariable() && !part.imperative })
}

// annotated sometimes gives a phrase its type. It must if that has a delayed
// parameter, since a mode that is not known becomes by-value.
func (g generator) annotated(phrase string, t *monotype) string {
	if !t.has((*monotype).isDelayed) && !g.oneIn(8) {
		return phrase
	}
	return group("%s : %s", phrase, t.text(func(*monotype) string { return "_" }))
}

// A rule makes an expression of a type, or "" if it does not apply.
type rule func(generator, *monotype) string

var rules []weighted[rule]

func init() {
	rules = []weighted[rule]{
		{14, generator.local}, {8, generator.builtin}, {6, generator.construction}, {8, generator.operator},
		{2, generator.application}, {3, generator.conditional}, {7, generator.sequence}, {9, generator.let},
		{5, generator.match}, {1, generator.wideMatch}, {2, generator.projection},
		{2, generator.raise}, {5, generator.try}, {4, generator.choice}, {3, generator.search},
		{3, generator.callcc}, {1, generator.reentry}, {5, generator.handle}, {1, generator.coroutine},
		{1, generator.statePassing}, {8, generator.operation},
	}
}

func (g generator) expr(t *monotype) string {
	if g.size <= 0 {
		return g.leaf(t)
	}
	for {
		if e := pickWeighted(g.dice, rules)(g, t); e != "" {
			return e
		}
	}
}

// leaf prefers what is in scope, so that definitions get used.
func (g generator) leaf(t *monotype) string {
	if g.size > -2 && !g.oneIn(4) {
		g.size--
		if e := g.local(t); e != "" {
			return e
		}
	}
	g.size = -2
	return g.construction(t)
}

func (g generator) local(t *monotype) string { return g.use(g.scope, t) }

func (g generator) builtin(t *monotype) string { return g.use(builtins(), t) }

// use applies one of some bindings to as many arguments as give the type. That
// may be none, or fewer or more than its definition has parameters.
func (g generator) use(bindings []binding, t *monotype) string {
	type candidate struct {
		binding
		params []*monotype
		chosen substitution
	}
	var candidates []candidate
	for _, b := range bindings {
		var params []*monotype
		for rest := b.body; ; rest, params = rest.args[1], append(slices.Clip(params), rest.args[0]) {
			if s := (substitution{}); b.match(s, rest, t) {
				candidates = append(candidates, candidate{b, params, s})
			}
			// A polymorphic function fits nearly everywhere, and would crowd out the leaves.
			if !rest.isFunction() || g.size < 0 && b.vars != nil && !g.oneIn(4) {
				break
			}
		}
		if b.body.name == "Ref" && b.match(substitution{}, b.body.args[0], t) {
			candidates = append(candidates, candidate{binding: binding{text: group("!%s", b.text)}})
		}
	}
	if len(candidates) == 0 {
		return ""
	}
	c := pick(g.dice, candidates...)
	for _, v := range c.vars {
		if c.chosen[v] == nil {
			c.chosen[v] = g.someType(1)
		}
		if v.imperative && !mayBeStored(c.chosen[v]) {
			return ""
		}
	}
	if len(c.params) == 0 {
		return c.text
	}
	if c.chosen.apply(c.body).has(func(part *monotype) bool { return part.name == "Ref" && !mayBeStored(part) }) {
		return "" // there is no way to make such an argument
	}
	words, each := []string{c.text}, g.split(len(c.params))
	if g.size < 0 {
		each.size = -2
	}
	for _, param := range c.params {
		words = append(words, each.expr(c.chosen.apply(param)))
	}
	return group("%s", strings.Join(words, " "))
}

var literals = map[string][]string{
	"Int": {"0", "0", "1", "1", "2", "2", "3", "4", "5", "7", "10", "(-1)", "(-6)",
		"4294967296", "9223372036854775807", "(-9223372036854775808)"},
	"Bool":   {"True", "False", "true", "false"},
	"Unit":   {"()"},
	"String": {`""`, `"a"`, `"bc"`, `"λx\n"`, `"\"é\\"`},
	"Float":  {"0.0", "1.0", "2.5", "(-0.5)", "1e308", "(-0.0)"},
	"Char":   {"'a'", "'z'", `'\n'`, "'é'", `'\''`},
}

// construction uses the introduction form of a type.
func (g generator) construction(t *monotype) string {
	if options := literals[t.name]; options != nil {
		return pick(g.dice, options...)
	}
	one, two, three := g.split(1), g.split(2), g.split(3)
	if g.size < 0 {
		one, two, three = g, g, g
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
		return group("%s %s", []string{"inl", "inr"}[side], one.expr(t.args[side]))
	case "Ref":
		return group("ref %s", one.expr(t.args[0]))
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
		return group("Node %s %s %s", three.expr(t), three.expr(t.args[0]), three.expr(t))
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
	return "[" + strings.Join(g.exprs(slices.Repeat([]*monotype{elem}, length)...), pick(g.dice, ", ", "; ")) + "]"
}

// parameter returns the parameter of a function, and the context of its body.
func (g generator) parameter(function *monotype) (string, generator) {
	g.handled, g.calm = g.handled || g.oneIn(2), false
	t := function.args[0]
	x, with := g.binder("x")
	if function.isDelayed() {
		return group("%s %s", function.name, strings.TrimSuffix(strings.TrimPrefix(g.annotated(x, t), "("), ")")), with(t)
	}
	if !t.isVariable() && g.oneIn(4) {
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
	return group("%s%s -> %s", pick(g.dice, `\`, "fun "), param, inner.expr(t.args[1]))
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
		return infix(t, t, "+", "+", "+", "-", "-", "*", "*", pick(g.dice, "/", "%", "mod"))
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
	case "Bool":
		if g.oneIn(3) {
			return infix(t, t, "&&", "||")
		}
		operand := pick(g.dice, intType, g.someType(1))
		return infix(operand, operand, "=", "<>", "!=", "<", "<=", ">", ">=")
	case "Unit":
		return g.statement()
	}
	return ""
}

func (g generator) application(t *monotype) string {
	arg := g.someType(1)
	return group("%s %s", g.split(2).expr(named(pick(g.dice, byValue, byValue, byName, byNeed), arg, t)), g.split(2).expr(arg))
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
