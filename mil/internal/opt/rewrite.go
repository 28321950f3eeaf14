package opt

import (
	"context"
	"slices"

	"poly/internal/base/limit/work"
	"poly/internal/base/tree/ir"
)

// This file tells of each rewrite as it is made, for `:opt --steps`.

// A Rewrite is one use of a law. Its expressions are parts of trees that are still
// being built, so they must be printed at once.
type Rewrite struct {
	Name, Law     string
	Before, After ir.Expr
	// known has the atoms that earlier rewrites have put for variables, and passed has
	// those that this one puts.
	known, passed map[*ir.Var]ir.Expr
}

// ValueBefore returns the atom that a variable of Before stands for, or nil.
func (r *Rewrite) ValueBefore(v *ir.Var) ir.Expr { return r.known[v] }

// ValueAfter is the same for After.
func (r *Rewrite) ValueAfter(v *ir.Var) ir.Expr {
	if atom := r.passed[v]; atom != nil {
		return atom
	}
	return r.known[v]
}

// Explain optimises a copy of a checked definition, and tells of each rewrite of it.
func Explain(ctx context.Context, def *ir.Def, order ir.Order, tell func(*Rewrite)) (err error) {
	defer work.Recover(&err)
	o := newOptimiser(ctx, order)
	o.explained, o.tell = new(*def), tell
	o.explained.Optimised = nil
	o.def(o.explained)
	return nil
}

// fired counts a rewrite. Every rewrite calls it, with its name and the law or fact
// that allows it. Describe sets Before and After, and is called only if someone asks.
func (s *simplifier) fired(name, law string, describe func(*Rewrite)) {
	s.rewrites[name]++
	s.changed = true
	s.report(name, law, describe)
}

func (s *simplifier) report(name, law string, describe func(*Rewrite)) {
	if s.isExplained {
		r := &Rewrite{Name: name, Law: law, known: s.atoms, passed: map[*ir.Var]ir.Expr{}}
		describe(r)
		s.tell(r)
	}
}

// change describes a rewrite whose two sides exist already.
func change(before, after ir.Expr) func(*Rewrite) {
	return func(r *Rewrite) { r.Before, r.After = before, after }
}

// let returns what define makes of `let v = value in body`.
func (r *Rewrite) let(v *ir.Var, value, body ir.Expr) ir.Expr {
	if isAtom(value) {
		r.passed[v] = value
		return body
	}
	return &ir.Let{Var: v, Value: value, Body: body}
}

// reduced returns what beta makes of f and some arguments, which are as for call.
func (r *Rewrite) reduced(f ir.Expr, args []ir.Expr) ir.Expr {
	if len(args) > 0 {
		rest := args[:len(args)-1]
		switch arg := args[len(args)-1].(type) {
		case *ir.App:
			if lambda, ok := f.(*ir.Lambda); ok && arg.Exact {
				return r.let(lambda.Param, arg.Arg, r.reduced(lambda.Body, rest))
			}
		case *ir.TypeApp:
			if lambda, ok := f.(*ir.TypeLambda); ok {
				return r.reduced(lambda.Body, rest)
			}
		}
	}
	return applied(f, args)
}

// applied returns f with arguments, which are as for call. It does not change them.
func applied(f ir.Expr, args []ir.Expr) ir.Expr {
	for _, arg := range slices.Backward(args) {
		if app, ok := arg.(*ir.App); ok {
			f = &ir.App{Fun: f, Arg: app.Arg}
		} else {
			f = &ir.TypeApp{Fun: f, Arg: arg.(*ir.TypeApp).Arg}
		}
	}
	return f
}
