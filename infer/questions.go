package infer

import (
	"context"
	"slices"

	"poly/infer/internal/hm"
	"poly/infer/internal/record"
	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/types"
)

// This file answers the questions that are not about a program: it assumes the
// context of an open term, and solves equations.

// Assume adds a context to env, which the caller must restore. The free type
// variables of the context are unknowns, as in Algorithm W: a term may solve them,
// and no let generalises them. The printers of env then call them by their names.
// A mistake in a type is a *diag.Diagnostic.
func Assume(ctx context.Context, env *Env, written *ast.Context, options Options) (err error) {
	defer work.Recover(&err)
	c, free := newChecker(ctx, env.names, options), &types.Given{}
	c.Item = written.Span
	r := c.start(written.Span, hm.Options{})
	r.names.Local = true
	failure := hm.Catch(func() {
		for _, a := range written.Assumptions {
			r.declare.Assume(a, free)
		}
	})
	env.names.Given = free
	return questionError(failure, written.Span)
}

// Unify solves some equations, of which there is at least one, and leaves env as it
// is. It is no error for them to have no unifier. A mistake in a type is a
// *diag.Diagnostic.
func Unify(ctx context.Context, env *Env, equations []ast.Equation, options Options) (u *trace.Unification, err error) {
	defer work.Recover(&err)
	defer env.Restore(env.Snapshot())
	whole := equations[0].To(equations[len(equations)-1].Span)
	c := newChecker(ctx, env.names, options)
	c.Item, u = whole, &trace.Unification{Unknowns: &types.Given{}}
	r, printer := c.start(whole, hm.Options{}), *c.Printer(whole.Dialect())
	printer.Given, printer.NoRows, printer.Limit = u.Unknowns, true, maxSolution
	recorder := record.New(&r.in, c.Scope, &ast.Eval{Span: whole}, printer, trace.Options{Dialect: whole.Dialect()})
	failure := hm.Catch(func() {
		for _, e := range equations {
			u.Sides = append(u.Sides, [2]types.Type{r.declare.Side(e.Left, u.Unknowns), r.declare.Side(e.Right, u.Unknowns)})
		}
		r.in.Observer = recorder
		for i, e := range equations {
			r.in.Equate(u.Sides[i][0], u.Sides[i][1], rule.None, e)
		}
		r.in.Solve()
	})
	u.Trace = recorder.Trace(failure == nil)
	switch failure.(type) {
	case nil:
		u.Unifier = printer.Solved()
	case hm.Conflict:
		u.Failure = u.Steps[len(u.Steps)-1].Detail
	default:
		return nil, questionError(failure, whole)
	}
	return u, nil
}

// ReadTypes reads some types as Unify reads the sides of its equations, and solves
// nothing. It adds their new variables to free. A mistake is a *diag.Diagnostic.
func ReadTypes(ctx context.Context, env *Env, written []ast.Type, at source.Span, free *types.Given) (all []types.Type, err error) {
	defer work.Recover(&err)
	defer env.Restore(env.Snapshot())
	c := newChecker(ctx, env.names, Options{Quick: true})
	c.Item = at
	r := c.start(at, hm.Options{})
	failure := hm.Catch(func() {
		for _, t := range written {
			all = append(all, r.declare.Side(t, free))
		}
	})
	return all, questionError(failure, at)
}

// Solve unifies the sides of some equations in place, and records no steps. It
// reports whether they have a unifier. Types that grow too large are an error at a span.
func Solve(ctx context.Context, env *Env, equations [][2]types.Type, at source.Span) (solved bool, err error) {
	defer work.Recover(&err)
	c := newChecker(ctx, env.names, Options{Quick: true})
	c.Item = at
	r := c.start(at, hm.Options{})
	failure := hm.Catch(func() {
		solved = !slices.ContainsFunc(equations, func(sides [2]types.Type) bool { return r.in.Unify(sides[0], sides[1]) != nil })
	})
	return solved, questionError(failure, at)
}

// RuleFor returns the rule that the solver tries on left ~ right, or rule.None.
func RuleFor(left, right types.Type) rule.Name {
	return hm.UnificationRule(types.Resolve(left), types.Resolve(right))
}

// maxSolution is about the most bytes that are shown of a type in a unifier, which
// can be exponentially larger than its equations.
const maxSolution = 10_000

// questionError returns the error for a failure to read the types at a span, or nil.
func questionError(failure hm.Failure, at source.Span) error {
	switch failure := failure.(type) {
	case nil:
		return nil
	case hm.Error:
		return failure.Diagnostic
	}
	return diag.Errorf(at, "this needs a declaration that has an error")
}

// IsOpen reports whether a context has been assumed.
func (e *Env) IsOpen() bool { return e.names.Given != nil }
