package infer

import (
	"context"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
)

// This file keeps the names that earlier programs call.

// A Mark is a state of an Env.
//
// Deprecated: Use Snapshot.
type Mark = Snapshot

// Mark returns the present state.
//
// Deprecated: Use Snapshot.
func (env *Env) Mark() Mark { return env.Snapshot() }

// Undo goes back to a state altogether.
//
// Deprecated: Use Restore.
func (env *Env) Undo(m Mark) { env.Restore(m) }

// Forget goes back to the definitions of a state, but leaves weak variables solved.
//
// Deprecated: Use Commit and then Restore.
func (env *Env) Forget(m Mark) {
	env.names.RestoreNames(m)
}

// Drop removes the definitions that stand within a span.
//
// Deprecated: Restore what Snapshot.Without returns.
func (env *Env) Drop(within source.Span) { env.Restore(env.Snapshot().Without(within)) }

// Rewind goes back to the scope in which an item was checked.
//
// Deprecated: Restore what Snapshot.Before returns.
func (env *Env) Rewind(item typed.Item) { env.Restore(env.Snapshot().Before(item)) }

// Explain is Trace, in the order of Algorithm W if eager is set.
//
// Deprecated: Use Trace.
func Explain(ctx context.Context, env *Env, item ast.Item, options Options, eager bool) (steps *trace.Trace, result typed.Item, problem *diag.Diagnostic, err error) {
	return Trace(ctx, env, item, options, trace.Options{Eager: eager})
}
