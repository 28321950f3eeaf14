// Package programs makes up programs to be run by hand. Each is a sentence of a small
// grammar, whose productions are the traps that exams set: a name that is shadowed
// after a closure has captured it, two names for one reference, a `try` that catches
// the wrong exception. Every sentence has a type, and ends.
package programs

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"

	"poly/internal/base/dialect"
)

// A grammar gives the productions of each nonterminal, which is written `$name`. They
// are in Poly's notation, with `$,` between the elements of a list.
type grammar map[string][]string

// common has the small parts. A name such as `xy` is a number made from those variables.
var common = grammar{
	"n":    {"1", "2", "3", "4", "5", "6", "7", "8", "9"},
	"s":    {"2", "3", "4"},
	"ten":  {"10", "20", "30", "40", "50"},
	"op":   {"+", "+", "-", "*"},
	"add":  {"+", "-"},
	"cmp":  {"<", ">", "<=", ">="},
	"x":    {"x $op $s", "x + $n", "$n - x", "x * x", "x + x", "$s * x"},
	"y":    {"y $op $s", "y + $n", "$n - y", "y * y", "$s * y"},
	"xy":   {"x $op y", "x $op y", "y - x", "$s * x $add y", "x $add $s * y"},
	"test": {"x $cmp $n", "x $cmp $n", "x % 2 == 0", "x % 2 == 1"},
	"two":  {"[$n$,$n]"},
	"list": {"[$n$,$n$,$n]", "[$n$,$n$,$n]", "[$n$,$n$,$n$,$n]"},
	"exn":  {"Exit", "Not_found"},
	"fail": {"raise Exit", "raise Not_found", `failwith "no"`},
	"case": {"Exit", "Not_found", "Failure _", "_"},
	"bump": {"r := !r $op $s", "r := !r + $n", "r := $n - !r"},
}

var (
	nonterminal = regexp.MustCompile(`\$(,|[a-z]+[0-9]?)`)
	toOCaml     = strings.NewReplacer(`\`, "fun ", "==", "=", "%", "mod", "print ", "print_int ", "head ", "List.hd ",
		"map ", "List.map ", "filter ", "List.filter ", "foldl ", "List.fold_left ", "iter ", "List.iter ")
)

// sentence expands a nonterminal. The productions of `$name` that need Poly's own
// library, such as callcc, are under "poly name".
func (g grammar) sentence(random *rand.Rand, start string, d *dialect.Dialect) string {
	var expand func(name string) string
	expand = func(name string) string {
		if name = name[1:]; name == "," {
			return d.ListSeparator
		}
		productions := append(append([]string{}, common[name]...), g[name]...)
		if d.NativeHandlers {
			productions = append(productions, g["poly "+name]...)
		}
		return nonterminal.ReplaceAllStringFunc(productions[random.IntN(len(productions))], expand)
	}
	program := expand(start)
	if d == dialect.OCaml {
		return toOCaml.Replace(program)
	}
	return program
}

func atLevel(name string, level int) string { return "$" + name + strconv.Itoa(level) }

// ForValue returns a program whose value is to be worked out. Level 1 is about scope
// and closures, 2 about lists and functions of functions, and 3 about references,
// exceptions and the order of evaluation.
func ForValue(random *rand.Rand, level int, d *dialect.Dialect) string {
	return values.sentence(random, atLevel("level", level), d)
}

// ForSteps returns a program that is short enough to write out at each step.
func ForSteps(random *rand.Rand, level int, d *dialect.Dialect) string {
	return reductions.sentence(random, atLevel("level", level), d)
}

// ForEffects returns a function whose effects are to be worked out.
func ForEffects(random *rand.Rand, level int, d *dialect.Dialect) string {
	return effects.sentence(random, atLevel("level", level), d)
}

// ForLayers returns a program whose result may depend on the order of the layers.
func ForLayers(random *rand.Rand, level int, d *dialect.Dialect) string {
	return layers.sentence(random, atLevel("level", level), d)
}
