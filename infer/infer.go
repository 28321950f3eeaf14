// Package infer finds the principal type and the effects of each item, and
// produces the typed tree of internal/base/tree/typed.
//
// It follows the chapter "Hindley-Milner Inference" of Stephen Diehl's Write
// You a Haskell. Start with rules.go, where each typing rule is a function
// that generates constraints; solve.go unifies them; generalize.go is what a
// let does. Unlike the chapter, a let solves what is pending before it
// generalises, since otherwise it would quantify variables that a constraint
// still ties down.
//
// The files with no prefix are the rules and the solver. The rest can wait:
//
//	env_      the context Γ, its snapshots, the library and other files
//	items_    a series of items, and what is kept of a faulty one
//	declare_  declarations, and types as they are written
//	elab_     labels, formats and the like, which elaborate into plain calls
//	module_   structures, signatures and functors, which become flat definitions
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
	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// Options changes what is accepted, and what is kept.
type Options struct {
	NoSignatureRestriction bool
	// KeepFaulty asks for the typed tree of a definition that has an error too.
	KeepFaulty bool
	// OnlyNames keeps of each definition just what it defines. Its trees, typed
	// and written, are let go at once, so the items given to Check are cleared.
	OnlyNames bool
	// Quick reports a type error where unification met it, and seeks no further.
	Quick bool
	// Refer, if set, is told of each name that is bound or used.
	Refer func(typed.Reference)
	// Previous is the item before the first, if a text is checked in parts.
	Previous ast.Item
	// Files, if set, gives the modules that are other files.
	Files Files
}

// Check infers the items of one input and adds their definitions to env. It
// reports one error for each faulty item; the caller should then restore env.
// The only error that it returns is the end of ctx.
func Check(ctx context.Context, env *Env, items []ast.Item, options Options) (checked []typed.Item, found []*diag.Diagnostic, err error) {
	defer work.Recover(&err)
	c := newChecker(ctx, env, options)
	checked = c.input(items, options.Previous)
	return checked, c.diagnostics, nil
}

// Trace is Check for one expression or definition, and also returns the
// steps taken.
func Trace(ctx context.Context, env *Env, item ast.Item, options Options, how trace.Options) (steps *trace.Trace, result typed.Item, problem *diag.Diagnostic, err error) {
	defer work.Recover(&err)
	c := newChecker(ctx, env, options)
	c.outermost = item.Where()
	in := c.start(item.Where(), nil, observe.Variation{Eager: how.Eager})
	recorder := record.New(in, item, *env.PrinterIn(how.Dialect), how)
	in.observer = recorder
	result, problem = in.check(item, nil)
	if i := diag.FirstError(c.elsewhere); i >= 0 {
		problem = c.elsewhere[i]
	}
	return recorder.Trace(result != nil && problem == nil), result, problem, nil
}

// A checker holds what the items of one input share.
type checker struct {
	Options   // as they are at this point: nothing is told of code that is checked twice
	given     Options
	ctx       context.Context
	env       *Env
	meter     work.Meter
	allowance int // steps that one item may take
	blame     *blame.Blamer
	spare     room

	diagnostics []*diag.Diagnostic
	outermost   source.Span // the item of the input that is being checked

	elaboration
	expansion
	revealed []*types.Seal // that are being checked

	reading   []string           // the files that need this one, and itself
	needed    []typed.Item       // the other files that this item has needed
	elsewhere []*diag.Diagnostic // and what is wrong with those
}

func newChecker(ctx context.Context, env *Env, options Options) *checker {
	c := &checker{Options: options, given: options, ctx: ctx, env: env, meter: work.NewMeter(ctx), allowance: itemSteps}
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

	level       int32        // how many right sides of lets enclose this point
	local       bool         // this point is inside an expression
	row         types.Type   // the effects of the code at this point
	defining    []*ast.Group // the lets whose right sides enclose this point
	annotations annotations
	promises    []*promise // that those lets have yet to keep
	abstract    localScope
	recursions  map[*typed.Binding]*recursion

	places   []place // the expressions around this point
	foreseen int     // how many of those foresee has been through
	directed bool    // a label or a format has been met, so known types matter

	pending   []observe.Constraint
	solving   *observe.Constraint
	undecided []passing
	weakened  []*types.Var

	holes      []observe.Hole
	stateful   bool             // a pattern reads from the store
	unfinished *typed.Structure // what there is of a module, should it fail
	failed     bool
	tainted    bool // it uses a faulty definition, so its own types mean little
	warnings   []*diag.Diagnostic
}

func (c *checker) start(at source.Span, observer observe.Observer, variation observe.Variation) *inferencer {
	return &inferencer{checker: c, Variation: variation, observer: observer, at: at, deadline: c.meter.Steps + c.allowance}
}

func refuse(at source.Span, format string, args ...any) observe.Refusal {
	return observe.Refuse(at, format, args...)
}
