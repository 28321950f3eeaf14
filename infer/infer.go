// Package infer finds the principal type and the effects of each item, and
// produces the typed tree of internal/tree/typed.
//
// It follows the chapter "Hindley-Milner Inference" of Stephen Diehl's Write
// You a Haskell. Start with rules.go, where each typing rule is a function
// that generates constraints; solve.go unifies them; generalize.go is what a
// let does. Unlike the chapter, a let solves what is pending before it
// generalises, since otherwise it would quantify variables that a constraint
// still ties down.
//
// There is one inferencer, and it tells an observer of each step
// (internal/observe). An explanation is a record of those steps
// (internal/record), and an error is located by running it again on altered
// copies of the item (internal/blame).
package infer

import (
	"context"

	"poly/infer/internal/blame"
	"poly/infer/internal/observe"
	"poly/infer/internal/record"
	"poly/internal/limit/work"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/internal/tree/trace"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// Options changes what is accepted, and what is kept.
type Options struct {
	NoSignatureRestriction bool
	// KeepFaulty asks for the typed tree of a definition that has an error too.
	KeepFaulty bool
	// Quick reports a type error where unification met it, and seeks no further.
	Quick bool
	// Refer, if set, is told of each name that is bound or used.
	Refer func(typed.Reference)
	// Previous is the item before the first, if a text is checked in parts.
	Previous ast.Item
}

// Check infers the items of one input and adds their definitions to env. It
// reports one error for each faulty item; the caller should then restore env.
// The only error that it returns is the end of ctx.
func Check(ctx context.Context, env *Env, items []ast.Item, options Options) (checked []typed.Item, found []*diag.Diagnostic, err error) {
	defer work.Recover(&err)
	c := newChecker(ctx, env, options)
	checked = c.items(items)
	return checked, c.found, nil
}

// Explain is Check for one expression or definition, and also returns the
// steps taken.
func Explain(ctx context.Context, env *Env, item ast.Item, options Options, how trace.Options) (steps *trace.Trace, result typed.Item, problem *diag.Diagnostic, err error) {
	defer work.Recover(&err)
	c := newChecker(ctx, env, options)
	c.outermost = item.Where()
	in := c.start(item.Where(), nil, observe.Variation{Eager: how.Eager})
	recorder := record.New(in, item, *env.Printer(item.Where().InOCaml()), how)
	in.observer = recorder
	result, problem = in.check(item, nil)
	return recorder.Trace(result != nil && problem == nil), result, problem, nil
}

// A checker holds what the items of one input share.
type checker struct {
	Options
	env       *Env
	meter     work.Meter
	allowance int // steps that one item may take
	blame     *blame.Blamer
	found     []*diag.Diagnostic
	outermost source.Span          // the item of the input that is being checked
	spare     []observe.Constraint // room for the next item's constraints
}

func newChecker(ctx context.Context, env *Env, options Options) *checker {
	c := &checker{Options: options, env: env, meter: work.NewMeter(ctx), allowance: itemSteps}
	c.blame = blame.New(c, env, options.Quick)
	return c
}

// An inferencer is one run over one item.
type inferencer struct {
	*checker
	observe.Variation
	observer observe.Observer
	at       source.Span // of the item
	deadline int         // the step at which its types count as too large

	level    int32                 // how many right sides of lets enclose this point
	local    bool                  // this point is inside an expression
	row      types.Type            // the effects of the code at this point
	defining []*ast.Group          // the lets whose right sides enclose this point
	typeVars map[string]*types.Var // named in annotations

	pending   []observe.Constraint
	solving   *observe.Constraint
	undecided []passing
	weakened  []*types.Var

	holes    []observe.Hole
	tainted  bool // it uses a faulty definition, so its own types mean little
	warnings []*diag.Diagnostic
}

func (c *checker) start(at source.Span, observer observe.Observer, variation observe.Variation) *inferencer {
	return &inferencer{checker: c, Variation: variation, observer: observer, at: at, deadline: c.meter.Steps + c.allowance}
}

// Level returns the number of right sides of lets around this point.
func (in *inferencer) Level() int32 { return in.level }

// items checks a series of items, each in the scope of those before it.
func (c *checker) items(items []ast.Item) (checked []typed.Item) {
	previous := c.Previous
	for _, item := range items {
		c.outermost = item.Where()
		in := c.start(item.Where(), observe.Quiet{}, observe.Variation{})
		in.pending, c.spare = c.spare[:0], nil
		result, problem := in.check(item, previous)
		if result != nil {
			checked = append(checked, result)
		}
		if problem != nil {
			c.found = append(c.found, problem)
		} else if result != nil {
			c.found = append(append(c.found, in.warnings...), c.blame.Warnings(item, previous)...)
		}
		c.spare, previous = in.pending, item
	}
	return checked
}

// check returns the typed item or its error. It returns no error for an item
// that fails only because it needs a faulty declaration.
func (in *inferencer) check(item, previous ast.Item) (result typed.Item, problem *diag.Diagnostic) {
	before := in.env.Snapshot()
	failure := observe.Catch(func() { result = in.item(item) })
	if failure == nil && len(in.holes) > 0 {
		failure = observe.Refusal{Diagnostic: in.blame.DescribeHoles(in.holes)}
	}
	if failure == nil {
		return result, nil
	}
	in.env.Restore(before)
	problem = in.blame.Diagnose(failure, item, previous)
	result = in.salvage(item)
	in.addFaulty(item)
	return result, problem
}

// item infers an item, and puts its names in scope.
func (in *inferencer) item(item ast.Item) typed.Item {
	switch item := item.(type) {
	case *ast.LetDecl:
		return in.define(&typed.Define{Span: item.Span}, item.Group)
	case *ast.Eval:
		it := &ast.Binding{Pattern: &ast.VarPat{Span: item.Span, Name: "it"}, Value: item.Expr}
		return in.define(&typed.Define{Span: item.Span, IsExpr: true}, &ast.Group{Span: item.Span, Bindings: []*ast.Binding{it}})
	case *ast.Broken:
		panic(observe.Refusal{Diagnostic: item.Error})
	}
	return in.declare(item)
}

func (in *inferencer) define(d *typed.Define, g *ast.Group) *typed.Define {
	d.Scope, in.local = in.env.top, true
	d.Group = in.group(g)
	in.local = false
	for _, def := range d.Group.Defs {
		for _, b := range def.Bindings {
			b.Item, b.Faulty = d, in.tainted
			in.addValue(b)
		}
	}
	return d
}

// Retry infers an item again and leaves no trace. It reports whether it got to
// the end of the item, and how many steps it took.
func (c *checker) Retry(item ast.Item, observer func(observe.Inference) observe.Observer, variation observe.Variation) (finished bool, steps int) {
	defer c.env.Restore(c.env.Snapshot())
	in, start := c.start(item.Where(), nil, variation), c.meter.Steps
	in.observer = observer(in)
	failure := observe.Catch(func() {
		in.item(item)
		in.observer.Finished()
	})
	return failure == nil, c.meter.Steps - start
}

// SolvedWeak returns the weak variables that have been solved.
func (c *checker) SolvedWeak() []observe.WeakFix { return c.env.solvedWeak }

// Scope returns what is in scope at this point.
func (c *checker) Scope() *typed.Scope { return c.env.top }

func refuse(at source.Span, format string, args ...any) observe.Refusal {
	return observe.Refuse(at, format, args...)
}
