// Package infer finds the principal type and the effects of each item of a program,
// and produces the typed tree of internal/base/tree/typed.
//
// Hindley-Milner inference itself is in internal/hm, and that is the place to start
// reading. This package is the front door: it goes through the items of an input,
// and wires hm to the packages around it.
//
//	internal/hm       the rules of the core language, the solver and generalisation
//	internal/env      the context Γ: scopes, the library and other files
//	internal/forms    the rules for the rest: patterns, records, loops, handlers
//	internal/declare  declarations, and types as they are written
//	internal/elab     shared names, labels and formats, which wait for a type
//	internal/modules  structures, signatures and functors
//	internal/bytype   names and short terms that have a given type
//	internal/compat   warnings of what OCaml would refuse
//
// There is one inferencer, and it tells an observer of each step. internal/record
// writes those steps down for an explanation. internal/blame locates an error, by
// running the inferencer again on altered copies of the item, and internal/reasons
// says why, from a graph of the constraints.
package infer

import (
	"context"
	"slices"

	"poly/infer/internal/hm"
	"poly/infer/internal/modules"
	"poly/infer/internal/record"
	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
)

// Options changes what is accepted, and what is kept.
type Options struct {
	NoSignatureRestriction bool
	// ValueRestriction generalises by OCaml's relaxed rule, and not by Tofte's.
	ValueRestriction bool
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
	c := newChecker(ctx, env.names, options)
	checked = c.input(items, options.Previous)
	return checked, c.Diagnostics, nil
}

// Trace is Check for one expression or definition, and also returns the
// steps taken.
func Trace(ctx context.Context, env *Env, item ast.Item, options Options, how trace.Options) (steps *trace.Trace, result typed.Item, problem *diag.Diagnostic, err error) {
	defer work.Recover(&err)
	c := newChecker(ctx, env.names, options)
	c.Item, c.program.rest, c.program.scope = item.Where(), []ast.Item{item}, c.Scope()
	r := c.start(item.Where(), hm.Options{Eager: how.Eager})
	recorder := record.New(&r.in, c.Scope, item, *c.Printer(how.Dialect), how)
	r.in.Observer, recorder.Find = recorder, r.names.Peek
	result, problem = r.check(item, nil)
	if i := diag.FirstError(c.elsewhere); i >= 0 {
		problem = c.elsewhere[i]
	}
	return recorder.Trace(result != nil && problem == nil), result, problem, nil
}

// Why gives the reasons for the type of what is at a span in an expression or a
// definition: a variable where it is bound, or a subexpression. It returns nil if
// there is neither, and the item's error if it has one. It leaves env as it is.
func Why(ctx context.Context, env *Env, item ast.Item, at source.Span, options Options) (why *trace.Why, problem *diag.Diagnostic, err error) {
	defer work.Recover(&err)
	defer env.Restore(env.Snapshot())
	c, before := newChecker(ctx, env.names, options), env.Snapshot()
	c.Item = item.Where()
	if _, problem = c.start(item.Where(), hm.Options{}).check(item, nil); problem != nil {
		return nil, problem, nil
	}
	c.RollBack(before)
	return c.Blame.Why(item, at), nil, nil
}

// Against reports every way in which the definitions in scope fail to have a
// signature. Its error is the end of ctx.
func Against(ctx context.Context, env *Env, signature *ast.Signature, options Options) (found []*diag.Diagnostic, err error) {
	defer work.Recover(&err)
	defer env.Restore(env.Snapshot())
	c := newChecker(ctx, env.names, options)
	found = c.start(signature.Span, hm.Options{}).modules.Against(signature, func(spec ast.Item, check func(*modules.Checker) bool) {
		c.expansion = modules.Expansion{}
		if r, before := c.start(spec.Where(), hm.Options{}), c.Scope(); !check(&r.modules) {
			c.MoveTo(before)
			r.addFaulty(spec)
		}
	})
	return slices.Concat(c.elsewhere, c.Diagnostics, found), nil
}
