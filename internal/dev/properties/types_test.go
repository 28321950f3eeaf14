package properties

import (
	"slices"
	"strings"

	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A monotype is a type without effects, as the generators and Algorithm W see
// it. A variable has no name, and is its address.
type monotype struct {
	name string
	args []*monotype
	// An imperative variable may pass through ref or callcc.
	imperative bool
}

// The names of the types that have a notation of their own.
const (
	byValue = "->"
	byName  = "name"
	byNeed  = "lazy"
	product = ","
	sum     = "+"
)

var (
	intType    = named("Int")
	boolType   = named("Bool")
	unitType   = named("Unit")
	stringType = named("String")
	floatType  = named("Float")
	charType   = named("Char")
	exnType    = named("Exn")
)

func named(name string, args ...*monotype) *monotype { return &monotype{name: name, args: args} }

func arrow(param, result *monotype) *monotype { return named(byValue, param, result) }

func listOf(elem *monotype) *monotype { return named("List", elem) }

func (t *monotype) isVariable() bool { return t.name == "" }

func (t *monotype) isDelayed() bool { return t.name == byName || t.name == byNeed }

func (t *monotype) isFunction() bool { return t.name == byValue || t.isDelayed() }

// isSealed reports whether t is the abstract type of a module: a M.t.
func (t *monotype) isSealed() bool { return strings.HasSuffix(t.name, ".t") }

// isStore reports whether t keeps its argument in the store.
func (t *monotype) isStore() bool {
	return slices.Contains([]string{"Ref", "Array", "Slot", "Lazy"}, t.name)
}

// has reports whether t or any part of it passes a test.
func (t *monotype) has(test func(*monotype) bool) bool {
	return test(t) || slices.ContainsFunc(t.args, func(arg *monotype) bool { return arg.has(test) })
}

// variables adds those of t to a list, in order of first appearance.
func (t *monotype) variables(list []*monotype) []*monotype {
	if t.isVariable() && !slices.Contains(list, t) {
		return append(list, t)
	}
	for _, arg := range t.args {
		list = arg.variables(list)
	}
	return list
}

// text writes t in Poly's notation, given the text of each variable.
func (t *monotype) text(variable func(*monotype) string) string {
	var args []string
	for _, arg := range t.args {
		args = append(args, arg.text(variable))
	}
	switch {
	case t.isVariable():
		return variable(t)
	case len(args) == 0:
		return t.name
	case t.isSealed():
		return group("%s %s", args[0], t.name)
	case t.isDelayed():
		return group("%s %s -> %s", t.name, args[0], args[1])
	case t.name == byValue || t.name == product || t.name == sum:
		return group("%s", strings.Join(args, " "+t.name+" "))
	}
	return group("%s %s", t.name, strings.Join(args, " "))
}

// ocamlText is text in OCaml's notation.
func (t *monotype) ocamlText(variable func(*monotype) string) string {
	var args []string
	for _, arg := range t.args {
		args = append(args, arg.ocamlText(variable))
	}
	switch name := strings.ToLower(t.name); {
	case t.isVariable():
		return variable(t)
	case len(args) == 0:
		return name
	case t.name == byValue:
		return group("%s -> %s", args[0], args[1])
	case t.name == product:
		return group("%s", strings.Join(args, " * "))
	case t.name == sum:
		return group("(%s, %s) sum", args[0], args[1])
	case t.isSealed():
		return group("%s %s", args[0], t.name)
	case t.name == "Lazy":
		return group("%s Lazy.t", args[0])
	default:
		return group("%s %s", args[0], name)
	}
}

type substitution map[*monotype]*monotype

func (s substitution) apply(t *monotype) *monotype {
	if replacement := s[t]; replacement != nil {
		return replacement
	}
	if len(t.args) == 0 {
		return t
	}
	applied := named(t.name)
	for _, arg := range t.args {
		applied.args = append(applied.args, s.apply(arg))
	}
	return applied
}

// A scheme is forall vars. body.
type scheme struct {
	vars []*monotype
	body *monotype
}

// match extends s so that it takes a part of the scheme to target.
func (c scheme) match(s substitution, part, target *monotype) bool {
	switch {
	case s[part] != nil:
		return scheme{}.match(nil, s[part], target)
	case slices.Contains(c.vars, part):
		s[part] = target
		return true
	case part.isVariable():
		return part == target
	}
	return part.name == target.name && slices.EqualFunc(part.args, target.args, func(a, b *monotype) bool { return c.match(s, a, b) })
}

// String names the variables in order, and marks those that are not quantified.
func (c scheme) String() string {
	all := c.body.variables(nil)
	return c.body.text(func(v *monotype) string {
		if !slices.Contains(c.vars, v) {
			return "_" + types.Letters(slices.Index(all, v))
		}
		return types.Letters(slices.Index(all, v))
	})
}

// schemeOf returns the type of a name of the library or of the declarations, or
// the zero scheme.
func (w way) schemeOf(name string) scheme {
	if users[w] == nil {
		w.user()
	}
	for _, space := range []typed.Space{typed.ValueSpace, typed.ConSpace, typed.OpSpace} {
		if member := users[w].Env().Find(space, name, w.ocaml); member != nil {
			return withoutEffects(member.Binding.Scheme)
		}
	}
	return scheme{}
}

// withoutEffects translates a scheme of the real inferencer.
func withoutEffects(real types.Scheme) (c scheme) {
	seen := map[*types.Var]*monotype{}
	var translate func(types.Type) *monotype
	translate = func(t types.Type) *monotype {
		switch t := types.Resolve(t).(type) {
		case *types.Var:
			if seen[t] == nil {
				if seen[t] = (&monotype{imperative: t.Imperative}); slices.Contains(real.Vars, t) {
					c.vars = append(c.vars, seen[t])
				}
			}
			return seen[t]
		case *types.Arrow:
			mode := byValue
			if delayed := types.Delayed(t.Mode); delayed != nil {
				mode = map[*types.Def]string{types.ByName: byName, types.ByNeed: byNeed}[delayed.Def]
			}
			return named(mode, translate(t.Param), translate(t.Result))
		default:
			con := t.(*types.Con)
			result := named(con.Def.Name)
			if name := map[*types.Def]string{types.Tuple: product, types.Sum: sum}[con.Def]; name != "" {
				result.name = name
			}
			for _, arg := range con.Args[:len(con.Args)-len(con.Def.Params)+con.Def.Arity()] {
				result.args = append(result.args, translate(arg))
			}
			return result
		}
	}
	c.body = translate(real.Type)
	return c
}
