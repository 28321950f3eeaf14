package blame

import (
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file finds the function of the library that was meant.

// families lists the prefixes and suffixes by which the library's functions
// for one type differ from those for another.
var families = [][]string{
	{"List.", "Array.", "String."},
	{"print_int", "print_float", "print_string", "print_char"},
	{"string_of_int", "string_of_float"}, {"abs_float", "abs"}, {"raise", "failwith"},
}

// neighbours gives, for a function, another of its module and how that differs.
var neighbours = map[string][2]string{
	"printf":     {"sprintf", "returns the text and does not print it"},
	"sprintf":    {"printf", "prints the text and does not return it"},
	"map":        {"iter", "calls the function only for its effect, and returns ()"},
	"mapi":       {"iteri", "calls the function only for its effect, and returns ()"},
	"iter":       {"map", "collects the function's results"},
	"iteri":      {"mapi", "collects the function's results"},
	"fold_right": {"fold_left", "takes the accumulator before the elements"},
	"fold_left":  {"fold_right", "takes the elements before the accumulator"},
	"exists":     {"mem", "takes an element and not a test"},
}

// relatives covers a function of the right name for the wrong type, and one that
// does nearly the right thing.
func (p *proposer) relatives(head ast.Expr, args []ast.Expr) {
	use, isName := head.(*ast.Var)
	if !isName || p.traced.bindings[use] == nil || !p.traced.bindings[use].InLibrary() {
		return
	}
	offer := func(other string, trust trust, hint string) {
		if p.value(other, use) != nil {
			p.offerAs("Write `"+other+"`", one(diag.Replace(use.Span, other)), "%s", hint).trust = trust
		}
	}
	for _, family := range families {
		i := slices.IndexFunc(family, func(prefix string) bool { return strings.HasPrefix(use.Name, prefix) })
		for j := 0; i >= 0 && j < len(family); j++ {
			if other := family[j] + use.Name[len(family[i]):]; j != i {
				offer(other, loose, "`"+use.Name+"` is for another type; write `"+other+"`")
			}
		}
	}
	path, name := token.CutPath(use.Name)
	if other, ok := neighbours[name]; ok && p.isEvident(name, args) {
		offer(path+other[0], loose, "write `"+path+other[0]+"`, which "+other[1])
	}
	if name == "mem" && isFunction(args[0]) {
		offer(path+"exists", firm, "write `"+path+"exists`, which takes a test and not an element")
	}
	if p.isOption(p.wanted) {
		offer(use.Name+"_opt", firm, "write `"+use.Name+"_opt`, which returns an option and raises no exception")
	}
}

// isEvident rules out the neighbours that may type-check by chance. The other
// fold is offered only if a plain value, such as 0, stands where the list belongs.
func (p *proposer) isEvident(name string, args []ast.Expr) bool {
	switch elements := map[string]int{"fold_right": 1, "fold_left": 2}[name]; {
	case name == "exists":
		return isData(p.traced.typesOf[args[0]])
	case elements > 0:
		if len(args) != 3 {
			return false
		}
		start, ok := types.Resolve(p.traced.typesOf[args[elements]]).(*types.Con)
		return ok && len(start.Args) == 0
	}
	return true
}

// unappliedFunctor covers `Map.add`, which only the result of Map.Make has.
func unappliedFunctor(d *diag.Diagnostic, space typed.Space, name string, within *typed.Module) bool {
	path, short := token.CutPath(name)
	for m := range within.Visible() {
		if m.Module == nil || m.Module.Functor == nil || m.Module.Functor.Gives == nil || m.Module.Functor.Gives.Find(space, short) == nil {
			continue
		}
		argument := "…"
		if m.InLibrary() {
			argument = "String"
		}
		d.Note("`%s` is in the modules that the functor `%s` makes", short, path+m.Name)
		d.Hint("apply it first, as in `module M = %s (%s)`, and then write `M.%s`", path+m.Name, argument, short)
		return true
	}
	return false
}

// monadic covers Haskell's operators for any monad or functor. Here each type has
// its own functions, so the hint names one with which the item type-checks.
func (s *search) monadic(d *diag.Diagnostic, name string) bool {
	functions := map[string][]string{
		">>=": {"Option.bind", "Result.bind", "Fun.flip List.concat_map"},
		"=<<": {"Fun.flip Option.bind", "Fun.flip Result.bind", "List.concat_map"},
		"<$>": {"List.map", "Option.map", "Result.map"},
	}[name]
	switch {
	case name == ">>" || name == "<*>" || name == ">=>" || name == "<|>":
		d.Note("there are no type classes, so no `%s` serves every monad; each type has its own functions, such as `Option.bind`", name)
		return true
	case functions == nil:
		return false
	}
	function := functions[max(0, slices.IndexFunc(functions, func(f string) bool { return s.mends(s.called(name, f)) }))]
	d.Note("there are no type classes, so each type has its own function for `%s`, such as `%s`", name, function)
	d.Hint("call that, or define the operator first: `let ( %s ) a b = %s a b`", name, function)
	return true
}

// called returns the edits that call a function wherever an operator is used.
func (s *search) called(operator, function string) (edits []diag.Edit) {
	for _, e := range expressionsOf(s.item) {
		if e, ok := e.(*ast.Binary); ok && e.Op.Name == operator {
			edits = append(edits, diag.Before(s.text.whole(e.Left), "("+function+" ("), diag.Replace(e.Op.Span, ") ("), diag.After(s.text.whole(e.Right), "))"))
		}
	}
	return edits
}
