// Package quiz sets exercises in type inference, and judges answers to them. It
// works out no type itself: it puts terms to the one inferencer.
package quiz

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"poly/infer"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
	"poly/syntax"
)

// The limits of a sheet.
const (
	Levels   = 3
	MaxCount = 500
)

// An Examiner sets and judges exercises in one scope, which it leaves as it is.
type Examiner struct {
	Env       *infer.Env
	Parser    *syntax.Parser
	Inference infer.Options
	Dialect   *dialect.Dialect
	// Steps evaluates the expression that ends a file, for up to so many reductions. It
	// is only ever given a question.
	Steps func(ctx context.Context, term source.Span, order ir.Order, limit int) (*steps.Trace, error)
}

// Options choose a sheet. The same options always give the same sheet, and a
// longer sheet starts with the shorter one.
type Options struct {
	Level int // 1 is lambdas and application; 2 adds let, tuples and if; 3 adds lists and recursion
	Count int
	Seed  uint64
}

// An Exercise is a term, with its principal type if it has one.
type Exercise struct {
	Term string  `json:"term"`
	Type *string `json:"type"`
}

// A Sheet is some exercises, and how they were chosen.
type Sheet struct {
	Options
	Dialect   *dialect.Dialect
	Exercises []Exercise
}

// One in each run of this many exercises has no type. Under the value restriction,
// a few of the others have none either.
const untypedEvery = 5

// The longest type, and the longest term of each level, in bytes of Poly.
const maxType = 72

var maxTerm = [Levels + 1]int{1: 40, 2: 56, 3: 96}

// Sheet generates a sheet. Its terms differ, and so do their types as far as possible.
func (x *Examiner) Sheet(ctx context.Context, options Options) (*Sheet, error) {
	sheet := &Sheet{Options: options, Dialect: x.Dialect}
	random, seen := rand.New(rand.NewPCG(options.Seed, uint64(options.Level))), map[string]bool{}
	untyped := 0
	for i := range options.Count {
		if i%untypedEvery == 0 {
			untyped = i + random.IntN(untypedEvery)
		}
		exercise, err := x.exercise(ctx, random, options.Level, i != untyped, seen)
		if err != nil {
			return nil, err
		}
		sheet.Exercises = append(sheet.Exercises, exercise)
	}
	return sheet, nil
}

// exercise generates terms until one is suitable, and adds it and its type to seen.
func (x *Examiner) exercise(ctx context.Context, random *rand.Rand, level int, wellTyped bool, seen map[string]bool) (Exercise, error) {
	const insistOnNewType, most = 300, 20_000
	chooser := *x // a seed gives the same terms under either rule of generalisation
	chooser.Inference.ValueRestriction = false
	for attempt := range most {
		// Both notations get the same terms, so Poly's text decides what is too long.
		state := random.Uint64()
		poly := generate(rand.New(rand.NewPCG(state, 0)), level, dialect.Poly)
		if poly == "" || len(poly) > maxTerm[level] || seen[poly] {
			continue
		}
		term := generate(rand.New(rand.NewPCG(state, 0)), level, x.Dialect)
		items, err := x.Parser.Parse(ctx, &source.File{Name: "<exercise>", Text: term, Dialect: x.Dialect}, 0)
		if err != nil {
			return Exercise{}, err
		}
		t, _, err := chooser.typeOf(ctx, items[0])
		if err != nil {
			return Exercise{}, err
		}
		if t == nil && !wellTyped {
			seen[poly] = true
			return Exercise{Term: term}, nil
		}
		if t == nil || !wellTyped {
			continue
		}
		shown := (&types.Printer{NoRows: true}).Principal(t)
		if _, variables := measure(t); variables > 0 && len(shown) <= maxType && (!seen[shown] || attempt > insistOnNewType) {
			seen[poly], seen[shown] = true, true
			if t, _, err = x.typeOf(ctx, items[0]); t == nil {
				return Exercise{Term: term}, err
			}
			printer := x.Env.PrinterIn(x.Dialect)
			printer.NoRows = true
			return Exercise{term, new(printer.Principal(t))}, nil
		}
	}
	return Exercise{}, errors.New("no more exercises of this level can be found")
}

// typeOf returns the principal type of an expression, or else its error.
func (x *Examiner) typeOf(ctx context.Context, item ast.Item) (types.Type, *diag.Diagnostic, error) {
	defer x.Env.Restore(x.Env.Snapshot())
	t, problem, err := x.infer(ctx, item)
	if t != nil && x.Env.IsOpen() { // restoring the scope undoes the solutions of its variables
		t = withSolutions(t)
	}
	return t, problem, err
}

func withSolutions(t types.Type) types.Type { return types.Map(types.Resolve(t), withSolutions) }

// infer is typeOf, except that the caller must restore the scope.
func (x *Examiner) infer(ctx context.Context, item ast.Item) (types.Type, *diag.Diagnostic, error) {
	checked, found, err := infer.Check(ctx, x.Env, []ast.Item{item}, x.quickly())
	if i := diag.FirstError(found); i >= 0 {
		return nil, found[i], err
	}
	if err != nil || len(checked) == 0 {
		return nil, nil, err
	}
	return checked[len(checked)-1].(*typed.Define).Group.Defs[0].Pattern.Type, nil, nil
}

// quickly returns options under which no time goes into locating an error.
func (x *Examiner) quickly() infer.Options {
	options := x.Inference
	options.Quick = true
	return options
}

// typeVariablesOf returns those of a type, in the order in which they first occur.
func typeVariablesOf(t types.Type) (vars []*types.Var) {
	types.Walk(t, func(part types.Type) {
		if v, ok := part.(*types.Var); ok && v.Kind == types.TypeKind && !slices.Contains(vars, v) {
			vars = append(vars, v)
		}
	})
	return vars
}

// measure counts the parts of a type, and its distinct variables. It ignores effects.
func measure(t types.Type) (parts, variables int) {
	seen := map[*types.Var]bool{}
	types.Walk(t, func(part types.Type) {
		if types.IsRow(part) || types.IsMode(part) {
			return
		}
		if v, ok := part.(*types.Var); ok {
			seen[v] = true
		}
		parts++
	})
	return parts, len(seen)
}
