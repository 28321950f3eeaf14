package print

import (
	"strconv"
	"strings"
	"unicode"

	"poly/internal/base/tree/ir"
	"poly/mil/internal/parse"
)

// This file chooses names: valid in MIL, close to the user's, and distinct
// from every other in scope.

// A namespace names things of one sort.
type namespace[T comparable] struct {
	capital bool
	names   map[T]string
	taken   map[string]bool
	next    map[string]int // the first suffix worth trying, by stem
	scope   []naming[T]
}

type naming[T comparable] struct {
	thing          T
	stem, previous string
	next           int
}

func newNamespace[T comparable](capital bool, taken map[string]bool) *namespace[T] {
	return &namespace[T]{capital: capital, names: map[T]string{}, taken: taken, next: map[string]int{}}
}

// of returns the name of a thing. If the thing has none yet, it gets one like
// wish, and keeps it for the whole program.
func (n *namespace[T]) of(thing T, wish string) string {
	if n.names[thing] == "" {
		n.names[thing] = n.take(n.stem(wish))
	}
	return n.names[thing]
}

// bind gives a thing a name like wish, which lasts until its scope is left.
func (n *namespace[T]) bind(thing T, wish string) string {
	stem := n.stem(wish)
	n.scope = append(n.scope, naming[T]{thing, stem, n.names[thing], n.next[stem]})
	n.names[thing] = n.take(stem)
	return n.names[thing]
}

func (n *namespace[T]) leave(depth int) {
	for len(n.scope) > depth {
		last := n.scope[len(n.scope)-1]
		n.scope = n.scope[:len(n.scope)-1]
		delete(n.taken, n.names[last.thing])
		n.names[last.thing], n.next[last.stem] = last.previous, last.next
	}
}

func (n *namespace[T]) take(stem string) string {
	name := stem
	for n.taken[name] || parse.IsKeyword(name, true) {
		n.next[stem] = max(n.next[stem], 1) + 1
		name = stem
		if unicode.IsDigit(rune(stem[len(stem)-1])) {
			name += "_"
		}
		name += strconv.Itoa(n.next[stem])
	}
	n.taken[name] = true
	return name
}

var signNames = map[rune]string{
	'+': "plus", '-': "minus", '*': "star", '/': "slash", '%': "percent", '<': "less", '>': "more", '=': "equals",
	'@': "at", '^': "hat", '|': "bar", '&': "amp", '!': "bang", '$': "dollar", '~': "tilde", '?': "query",
}

// stem turns any Poly name into a MIL name of the right case.
func (n *namespace[T]) stem(wish string) string {
	var name []rune
	for _, r := range wish {
		switch {
		case parse.IsNameRune(r):
			name = append(name, r)
		case signNames[r] != "" && len(name) == 0:
			name = []rune("op_" + signNames[r])
		case signNames[r] != "":
			name = append(name, []rune("_"+signNames[r])...)
		case len(name) > 0:
			name = append(name, '_')
		}
	}
	if len(name) == 0 || string(name) == "_" {
		name = []rune("x")
	}
	name[0] = unicode.ToLower(name[0])
	if n.capital {
		name[0] = unicode.ToUpper(name[0])
	}
	switch stem := string(name); {
	case n.capital && (!unicode.IsUpper(name[0]) || name[0] == 'Λ'):
		return "T" + stem
	case !n.capital && (unicode.IsUpper(name[0]) || strings.HasPrefix(stem, "λ")):
		return "_" + stem
	default:
		return stem
	}
}

// names holds all the namespaces. Operations share theirs with variables, and
// type variables theirs with types.
type names struct {
	vars     *namespace[*ir.Var]
	ops      *namespace[*ir.Effect]
	cons     *namespace[*ir.Constructor]
	types    *namespace[*ir.Data]
	typeVars *namespace[*ir.TypeVar]
}

func newNames(layered bool) names {
	lower, upper := map[string]bool{}, map[string]bool{}
	n := names{
		newNamespace[*ir.Var](false, lower), newNamespace[*ir.Effect](false, lower),
		newNamespace[*ir.Constructor](true, map[string]bool{}),
		newNamespace[*ir.Data](true, upper), newNamespace[*ir.TypeVar](true, upper),
	}
	for name, prim := range ir.Primitives {
		if layered || !prim.Extension {
			lower[name] = true
		}
	}
	for _, effect := range ir.BuiltinEffects(layered) {
		n.ops.names[effect], upper[effect.Name] = effect.Name, true
	}
	for _, data := range ir.BuiltinTypes(layered) {
		n.types.of(data, data.Name)
	}
	for _, con := range ir.BuiltinConstructors(layered) {
		n.cons.of(con, con.Name)
	}
	return n
}
