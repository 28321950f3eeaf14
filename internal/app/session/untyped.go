package session

import (
	"cmp"
	"context"

	"poly/infer"
	"poly/internal/app/teach/untyped"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/steps"
	"poly/internal/base/tree/typed"
)

// This file is :step --untyped, for a term that need have no type.

func (s *Session) untypedSteps(ctx context.Context, r *request, options steps.Options) (*steps.Trace, error) {
	strategy := untyped.Strategy(cmp.Or(r.flags["strategy"], string(untyped.ByValue)))
	if strategy != untyped.ByValue && strategy != untyped.ByName && strategy != untyped.NormalOrder {
		return nil, diag.Errorf(r.name, "--strategy takes value, name or normal, not `%s`", text.Excerpt(string(strategy), 30))
	}
	for _, flag := range []string{"calls", "mil"} {
		if r.has(flag) {
			return nil, diag.Errorf(r.name, "--%s is for a term that has a type, and does not go with --untyped or --strategy", flag)
		}
	}
	expr, err := s.expressionToStep(ctx, r.Span)
	if err != nil {
		return nil, err
	}
	trace, err := untyped.Reduce(ctx, expr.Expr, s.writtenIn(s.env.Snapshot()), strategy, options)
	if err == nil && len(trace.Steps) == 0 {
		return nil, diag.Errorf(r.Span, "this term is too large to show")
	}
	return trace, err
}

// writtenIn finds the text of the user's definitions, so that an untyped term can
// say `succ two`.
func (s *Session) writtenIn(scope infer.Snapshot) untyped.Scope {
	return func(name string) *untyped.Definition {
		present := s.value(name)
		defer s.env.Restore(s.env.Snapshot())
		s.env.Restore(scope)
		b := s.value(name)
		if b == nil || b.InLibrary() {
			return nil
		}
		define, _ := b.Item.(*typed.Define)
		if define == nil {
			return nil
		}
		if let, ok := define.Written.(*ast.LetDecl); ok && !let.Group.Rec {
			for _, binding := range let.Group.Bindings {
				if v, ok := binding.Pattern.(*ast.VarPat); ok && v.Name == b.Name {
					return &untyped.Definition{Body: binding.Value, Scope: s.writtenIn(scope.In(define.Scope)), Shadowed: b != present}
				}
			}
		}
		return nil
	}
}

// reducesUntyped reports whether --untyped would have a step to show. It would read a
// number or an operator as a free variable, but a term with one was meant to have a type.
func (s *Session) reducesUntyped(ctx context.Context, e ast.Expr) bool {
	for todo := []ast.Expr{e}; len(todo) > 0; todo = append(todo[1:], ast.Children(todo[0])...) {
		_, isConstant := todo[0].(*ast.Lit)
		if v, ok := todo[0].(*ast.Var); isConstant || ok && token.IsOperator(v.Name) {
			return false
		}
	}
	trace, err := untyped.Reduce(ctx, e, s.writtenIn(s.env.Snapshot()), untyped.NormalOrder, steps.Options{Limit: 1, Dialect: s.Dialect()})
	return err == nil && len(trace.Steps) > 1
}
