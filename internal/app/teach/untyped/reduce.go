// Package untyped reduces terms of the plain λ-calculus, as exams ask.
//
// A term such as `\x -> x x` has no type, so it has no MIL and cannot be run. And
// normal order reduces inside a function, which running never does. So this is a
// rewriter of its own. It is never given a typed tree.
package untyped

import (
	"context"
	"fmt"

	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/steps"
)

// A Strategy chooses the next redex.
type Strategy string

// The strategies. Only the last looks inside a function.
const (
	ByValue     Strategy = "value"  // the function, then the argument, then the call
	ByName      Strategy = "name"   // the function, then the call
	NormalOrder Strategy = "normal" // the leftmost redex that is inside no other
)

// maxSize is the most nodes that a term may grow to.
const maxSize = 20_000

// Reduce returns the steps of a term.
func Reduce(ctx context.Context, e ast.Expr, scope Scope, strategy Strategy, options steps.Options) (*steps.Trace, error) {
	t, err := (&reader{definitions: map[ast.Expr]*lambdaTerm{}}).read(e, nil, scope)
	if err != nil {
		return nil, err
	}
	trace := &steps.Trace{Options: options}
	for rule := ""; ctx.Err() == nil; {
		if trace.TooLarge = t.size > maxSize; trace.TooLarge {
			return trace, nil
		}
		next, found := strategy.step(t)
		whole, redex := layout(t, options.Dialect.Lambda, next.at)
		if trace.Finished = !found; trace.Finished || len(trace.Steps) == options.Limit {
			redex = nil
		}
		step := steps.Step{Text: whole.Print(redex), Rule: rule}
		step.Folded = whole.Fold(redex, step.Text)
		if trace.Steps = append(trace.Steps, step); redex == nil {
			if _, more := NormalOrder.step(t); more && trace.Finished {
				trace.Remarks = []string{fmt.Sprintf("Call by %s stops here. To reduce what is left, use --strategy normal.", strategy)}
			}
			return trace, nil
		}
		t, rule = next.result, next.rule
	}
	return nil, context.Cause(ctx)
}

// A reduction is one step.
type reduction struct {
	result *lambdaTerm
	rule   string
	at     path
}

// inside returns the same step, taken in a part of a larger term.
func (r reduction) inside(whole *lambdaTerm, isArgument bool) reduction {
	return reduction{whole, r.rule, append(path{isArgument}, r.at...)}
}

// step returns the next reduction of t, if there is one.
func (s Strategy) step(t *lambdaTerm) (reduction, bool) {
	switch t.kind {
	case defined:
		// The name of a function is a value already, and reads better than its text.
		return reduction{result: t.left, rule: t.name}, s == NormalOrder || !isFunction(t)
	case abstraction:
		if s == NormalOrder {
			if r, ok := s.step(t.left); ok {
				return r.inside(abstract(t.name, r.result), false), true
			}
		}
	case application:
		return s.stepCall(t.left, t.right)
	}
	return reduction{}, false
}

func (s Strategy) stepCall(f, arg *lambdaTerm) (reduction, bool) {
	if !isFunction(f) {
		if r, ok := s.step(f); ok {
			return r.inside(apply(r.result, arg), false), true
		}
	}
	if s == ByValue || s == NormalOrder && !isFunction(f) {
		if r, ok := s.step(arg); ok {
			return r.inside(apply(f, r.result), true), true
		}
	}
	switch f.kind {
	case abstraction:
		return reduction{result: substitute(f.left, arg), rule: "β"}, true
	case defined:
		return reduction{apply(f.left, arg), f.name, path{false}}, true
	}
	return reduction{}, false
}

func isFunction(t *lambdaTerm) bool {
	return t.kind == abstraction || t.kind == defined && isFunction(t.left)
}

// substitute returns the body of a function, with an argument for its parameter.
func substitute(body, arg *lambdaTerm) *lambdaTerm {
	shifted := map[int]*lambdaTerm{0: arg} // by how many λs are around the use
	return mapOuter(body, 0, func(index, depth int) *lambdaTerm {
		if index > depth { // one λ around it has gone
			return variable(index - 1)
		}
		if shifted[depth] == nil {
			shifted[depth] = mapOuter(arg, 0, func(index, _ int) *lambdaTerm { return variable(index + depth) })
		}
		return shifted[depth]
	})
}

func variable(index int) *lambdaTerm { return &lambdaTerm{kind: bound, index: index, size: 1} }

// mapOuter replaces each variable that is bound outside a term. Depth counts the λs
// that have been passed on the way to it.
func mapOuter(t *lambdaTerm, depth int, replace func(index, depth int) *lambdaTerm) *lambdaTerm {
	switch {
	case t.kind == bound && t.index >= depth:
		return replace(t.index, depth)
	case t.kind == abstraction:
		return abstract(t.name, mapOuter(t.left, depth+1, replace))
	case t.kind == application:
		return apply(mapOuter(t.left, depth, replace), mapOuter(t.right, depth, replace))
	}
	return t
}
