package properties

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/mil"
)

// This file has the properties of package mil, which hold of any checked program.

func verify(program *ir.Program, when string) {
	found, err := mil.Check(background, program)
	require("the MIL checks "+when, found, err)
}

func optimise(program *ir.Program) {
	require("the program optimises", nil, mil.Optimise(background, program, nil))
	verify(program, "after optimising")
}

// optimiseForNow optimises a lowered program, and returns the function that takes
// that back. The program shares the library's definitions with its session, which
// must stay unoptimised. Their optimised code is kept for the next program.
func optimiseForNow(program *ir.Program) (undo func()) {
	kept := users[way{}].optimisedLibrary
	for _, def := range program.Defs {
		if code := kept[def]; code != nil {
			def.Optimised, def.Checked = code, code
		}
	}
	undo = func() {
		for _, def := range program.Defs {
			if def.InLibrary() && def.Checked == def.Optimised {
				kept[def] = def.Optimised
			}
			def.Optimised, def.Checked = nil, def.Value
		}
	}
	if v := violated(func() { optimise(program) }); v != nil {
		undo()
		panic(v)
	}
	return undo
}

// optimiseWatched checks after every pass. The checker renews its notes in the
// tree, which the next pass reads, so this does not stand in for optimise.
func optimiseWatched(program *ir.Program) {
	require("the program optimises", nil, mil.Optimise(background, program, func(def *ir.Def) {
		verify(&ir.Program{Order: program.Order, Defs: []*ir.Def{def}}, "after each pass")
	}))
	verify(program, "after optimising")
}

func printed(program *ir.Program, optimised bool) string {
	text, err := mil.Print(background, program, optimised)
	require("the MIL prints", nil, err)
	return text
}

func parsedMIL(text, property string) *ir.Program {
	program, found, err := mil.Parse(background, &source.File{Name: "test.mil", Text: text})
	require(property, found, err)
	found, err = mil.Check(background, program)
	require(property, found, err)
	return program
}

// reparsed returns what the text of a program parses to, which must print the same.
func reparsed(program *ir.Program, optimised bool) *ir.Program {
	text := printed(program, optimised)
	again := parsedMIL(text, "printed MIL parses and checks")
	requireSame("printed MIL prints the same again", text, printed(again, false))
	return again
}

// orders holds all 24 orders of the layers.
var orders = permutations(ir.DefaultOrder())

func permutations(layers ir.Order) (all []ir.Order) {
	if len(layers) == 0 {
		return []ir.Order{nil}
	}
	for i, first := range layers {
		for _, rest := range permutations(slices.Concat(layers[:i], layers[i+1:])) {
			all = append(all, append(ir.Order{first}, rest...))
		}
	}
	return all
}
