package properties

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"poly/infer"
	"poly/internal/prelude"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/internal/tree/ir"
	"poly/internal/tree/typed"
	"poly/lower"
	"poly/mil"
	"poly/runtime"
	"poly/syntax"
)

// This file wires the phases together as the shell does. Each step calls violate
// if its phase fails.

// declarations are in scope in every generated program.
const declarations = `
type Tree a = Leaf | Node (Tree a) a (Tree a);;
type Shape = Dot | Circle of int | Segment of int * string;;
type Box = Box (Int -> Int);;
type Entry a = {key : Int; item : a; flag : Bool};;
type Coroutine = Finished Int | Paused Int (Unit -> Coroutine);;
exception Oops of Int;;
exception Both of int * string;;
effect ask : unit => int;;
effect tell : int => unit;;
effect either : 'a . 'a * 'a => 'a;;
effect abort : 'a . int => 'a;;
effect call : (int -> int) => int;;
`

// wellTyped is the property that the generator's text is accepted at all.
const wellTyped = "the program parses and is well typed"

var (
	background = context.Background()
	parser     = syntax.NewParser()
)

// library returns the scope of the prelude and the declarations. It is checked
// once, so whoever adds to it must undo that.
var library = sync.OnceValue(func() *infer.Env {
	env := infer.NewEnv()
	inferred(env, parsed(prelude.File()))
	inferred(env, parsed(polyFile(declarations)))
	return env
})

func polyFile(text string) *source.File { return &source.File{Name: "test.ml", Text: text} }

func require(property string, found []*diag.Diagnostic, err error) {
	if err != nil {
		violate(property, "%v", err)
	}
	for _, problem := range found {
		if !problem.Warning {
			violate(property, "%s", problem.Render(nil, 0))
		}
	}
}

func parsed(file *source.File) []ast.Item {
	items, err := parser.Parse(background, file, 0)
	require(wellTyped, nil, err)
	return items
}

func inferred(env *infer.Env, items []ast.Item) []typed.Item {
	checked, found, err := infer.Check(background, env, items, infer.Options{})
	require(wellTyped, found, err)
	return checked
}

func verify(program *ir.Program, when string) {
	found, err := mil.Check(background, program)
	require("the MIL checks "+when, found, err)
}

// lowered returns the complete, checked MIL of some items, as `poly mil` does.
func lowered(items []ast.Item, order ir.Order) *ir.Program {
	env := library()
	defer env.Undo(env.Mark())
	defs, err := lower.New().Lower(background, inferred(env, items), true)
	require("the program lowers", nil, err)
	return linked(slices.Concat(defs...), order)
}

func linked(defs []*ir.Def, order ir.Order) *ir.Program {
	main := &ir.Def{Value: &ir.Lit{Type: ir.Unit}}
	main.Var = &ir.Var{Name: "main", Type: ir.Unit, Def: main}
	program := ir.Link(order, append(defs, main), false)
	program.Main = main
	verify(program, "after lowering")
	return program
}

// prompted returns the optimised MIL of items that are entered one at a time, so
// that a weak variable is still open when its definition is lowered.
func prompted(items []ast.Item, order ir.Order) *ir.Program {
	env, lowerer, whole := library(), lower.New(), &ir.Program{Order: order}
	defer env.Undo(env.Mark())
	for i := range items {
		defs, err := lowerer.Lower(background, inferred(env, items[i:i+1]), false)
		require("the program lowers", nil, err)
		input := &ir.Program{Order: order, Defs: slices.Concat(defs...)}
		verify(input, "after lowering one input")
		optimise(input)
		whole.Defs = append(whole.Defs, input.Defs...)
	}
	return whole
}

func optimise(program *ir.Program) {
	require("the program optimises", nil, mil.Optimise(background, program, nil))
	verify(program, "after optimising")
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

func requireSame(property, want, got string) {
	if got != want {
		violate(property, "want:\n%s\ngot:\n%s", want, got)
	}
}

// A transcript is all that a run shows: its output, results and errors.
type transcript struct{ strings.Builder }

func (*transcript) ReadLine(context.Context) (string, error) { return "", io.EOF }

func (t *transcript) result(value string) { fmt.Fprintf(t, "=> %s\n", value) }

// failure keeps only the start of a message, since poly abridges long values.
func (t *transcript) failure(message string) { fmt.Fprintf(t, "error: %.40s\n", message) }

// hangLimit only turns a hang into a report: these programs take microseconds.
const hangLimit = time.Minute

// run returns the transcript of a program on the real runtime. It goes on after
// an expression fails, but not after a definition does.
func run(program *ir.Program) string {
	ctx, cancel := context.WithTimeout(background, hangLimit)
	defer cancel()
	var out transcript
	machine := runtime.New(&out, 1<<30)
	report := func(v runtime.Value, failure *diag.Diagnostic) {
		if failure != nil {
			out.failure(failure.Message)
		} else {
			out.result(machine.Text(v, 0))
		}
	}
	failed := func(err error) bool {
		if problem, ok := errors.AsType[*diag.Diagnostic](err); ok {
			out.failure(problem.Message)
			return true
		}
		require("the program ends", nil, err)
		return false
	}
	if program.Order == nil {
		failed(machine.RunMain(ctx, program, nil, report))
		return out.String()
	}
	for _, def := range program.Defs {
		if failed(machine.Run(ctx, def, program.Order, report)) && def.Kind != ir.ShowDef {
			break
		}
	}
	return out.String()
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
