package properties

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"poly/internal/base/text/token"
)

// This file and the other generate_*_test.go make well-typed programs, by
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
	ocaml    bool        // write only what OCaml has, in its notation
	site     site        // of the next definition
}

// says chooses between two notations.
func (g generator) says(poly, ocaml string) string {
	if g.ocaml {
		return ocaml
	}
	return poly
}

// typeText writes a type, with one text for all its variables.
func (g generator) typeText(t *monotype, variable string) string {
	name := func(*monotype) string { return variable }
	return g.says(t.text(name), t.ocamlText(name))
}

// mode picks a way to pass a parameter. OCaml has only one.
func (g generator) mode(options ...string) string { return g.says(pick(g.dice, options...), byValue) }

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
				inner.scope[i] = filler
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

// The names of the library that programs use as ordinary values.
var (
	polyBuiltins = builtins(way{}, `
		+ - * / mod lxor +. *. /. ^ @ :: = < >= <> == && || |> ! :=
		not succ abs min float_of_int Char.code str_len show string_of_int id const flip fst snd ignore
		map foldl foldr filter length reverse iter zip head List.map List.fold_left
		Some inl inr Node Circle Segment Box ref incr print print_string trace ask tell either call`)
	ocamlBuiltins = builtins(way{ocaml: true}, `
		+ - * / mod lxor +. *. /. ^ @ |> @@ ! := not succ abs float_of_int Char.code String.length string_of_int id
		Fun.const Fun.flip fst snd ignore ref incr print_endline List.map List.mapi List.rev_map List.concat_map
		List.filter List.filter_map List.fold_left List.fold_right List.iter List.exists List.partition List.hd List.rev
		Array.map Array.iter Array.fold_left Array.fold_right Array.of_list Array.to_list Array.length Array.append
		Option.map Option.get Lazy.force Lazy.from_fun`)
)

func builtins(w way, names string) func() []binding {
	return sync.OnceValue(func() (all []binding) {
		for name := range strings.FieldsSeq(names) {
			b := binding{name, w.schemeOf(name)}
			if token.IsOperator(name) {
				b.text = "( " + name + " )"
			}
			all = append(all, b)
		}
		return all
	})
}

func (g generator) builtins() []binding {
	if g.ocaml {
		return ocamlBuiltins()
	}
	return polyBuiltins()
}

// someType returns a type with at most so many levels.
func (g generator) someType(depth int) *monotype {
	if len(g.typeVars) > 0 && g.oneIn(4) {
		return pick(g.dice, g.typeVars...)
	}
	if sealed := g.sealedTypes(); depth > 0 && len(sealed) > 0 && g.oneIn(3) {
		return named(pick(g.dice, sealed...), g.someType(depth-1))
	}
	if depth == 0 || g.oneIn(2) {
		return pick(g.dice, intType, intType, intType, intType, intType, intType, intType, boolType, boolType,
			unitType, stringType, stringType, floatType, charType, named("Shape"), named("Box"))
	}
	part := g.someType(depth - 1)
	switch g.below(9) {
	case 0:
		return listOf(part)
	case 1:
		return named(pick(g.dice, "List", "Option", "Tree", "Entry"), part)
	case 2:
		return named(product, part, g.someType(depth-1))
	case 3:
		return pick(g.dice, named(sum, part, g.someType(0)), named(product, g.someType(0), part, g.someType(0)))
	case 4, 6:
		if g.mayStore(part) {
			return named(pick(g.dice, "Ref", "Ref", "Array", "Slot", "Lazy"), part)
		}
	case 5:
		return named(g.mode(byName, byNeed), g.someType(0), part)
	}
	return arrow(g.someType(depth-1), part)
}

// mayStore reports whether t may pass through ref or callcc. Stored code can
// come to call itself, and nothing would stop that in OCaml.
func (g generator) mayStore(t *monotype) bool {
	return !t.has(func(part *monotype) bool {
		return part.isVariable() && !part.imperative || g.ocaml && (part.isFunction() || part.isSealed() || part.name == "Box" || part.name == "Lazy")
	})
}

// annotated sometimes gives a phrase its type. It must if that has a delayed
// parameter, since a mode that is not known becomes by-value.
func (g generator) annotated(phrase string, t *monotype) string {
	if !t.has((*monotype).isDelayed) && !g.oneIn(8) {
		return phrase
	}
	return group("%s : %s", phrase, g.typeText(t, "_"))
}

// A rule makes an expression of a type, or "" if it does not apply.
type rule func(generator, *monotype) string

var polyRules, ocamlRules []weighted[rule]

func init() {
	ocamlRules = []weighted[rule]{
		{14, generator.local}, {8, generator.builtin}, {6, generator.construction}, {8, generator.operator},
		{2, generator.application}, {3, generator.conditional}, {7, generator.sequence}, {9, generator.let},
		{5, generator.match}, {1, generator.wideMatch}, {2, generator.projection},
		{2, generator.raise}, {5, generator.try}, {2, generator.matchOrCatch}, {4, generator.fetch}, {1, generator.labelled},
		{1, generator.localException}, {1, generator.staged}, {1, generator.bindingOperators},
	}
	polyRules = slices.Concat(ocamlRules, []weighted[rule]{
		{4, generator.choice}, {3, generator.search}, {3, generator.callcc}, {1, generator.reentry}, {5, generator.handle},
		{1, generator.coroutine}, {1, generator.statePassing}, {8, generator.operation},
	})
	ocamlRules = append(ocamlRules, []weighted[rule]{{1, generator.sameFunction}, {2, generator.nestedFormat}}...)
}

func (g generator) expr(t *monotype) string {
	if g.size <= 0 {
		return g.leaf(t)
	}
	rules := polyRules
	if g.ocaml {
		rules = ocamlRules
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

func (g generator) builtin(t *monotype) string { return g.use(g.builtins(), t) }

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
		if v.imperative && !g.mayStore(c.chosen[v]) {
			return ""
		}
	}
	if len(c.params) == 0 {
		return c.text
	}
	if c.chosen.apply(c.body).has(func(part *monotype) bool { return part.isStore() && !g.mayStore(part.args[0]) }) {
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
