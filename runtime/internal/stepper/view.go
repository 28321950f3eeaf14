package stepper

import (
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/monadic"
	"poly/runtime/internal/value"
)

// This file decides which of the marked code is shown. `map succ xs` is one step, but
// `map (\x -> x + 1) xs` is stepped into, although the code of map is the same.

// isInView reports whether an expression is shown in an environment. The library's
// code is, only if it has been given a function of the user's.
func (s *stepper) isInView(m *mark, env *monadic.Env) bool {
	if m.expr.Where().InLibrary() && !s.hasUsersFunction(env) {
		return false
	}
	return s.hasParameters(m.expr, env)
}

func (s *stepper) hasUsersFunction(env *monadic.Env) bool {
	for ; env != nil; env = env.Outer {
		if env.Value.Kind() == value.FunctionKind && s.isUsers(env.Value) {
			return true
		}
	}
	return false
}

// isUsers reports whether a function is the user's, or holds one that is.
func (s *stepper) isUsers(f Value) bool {
	if _, known := s.users[f]; !known {
		s.users[f] = false // a recursive function holds itself
		s.users[f] = s.findsUsers(f)
	}
	return s.users[f]
}

// findsUsers sees through the lambdas that the library and lowering put around a function.
func (s *stepper) findsUsers(f Value) bool {
	c, ok := monadic.FunctionOf(f).(monadic.Closure)
	if !ok || s.Lambdas[c.Lambda] && !c.Lambda.InLibrary() {
		_, suspended := monadic.FunctionOf(f).(monadic.Suspended)
		return !suspended
	}
	if s.Lambdas[c.Lambda] {
		return s.hasUsersFunction(c.Env)
	}
	found := false
	ir.Walk(c.Lambda.Body, func(e ir.Expr) {
		switch e := e.(type) {
		case *ir.Op:
			found = true
		case *ir.Ref:
			if e.Var.Def != nil {
				found = found || !e.Var.Def.InLibrary()
			} else if entry := find(c.Env, e.Var); entry != nil && entry.Value.Kind() == value.FunctionKind {
				found = found || s.isUsers(entry.Value)
			}
		}
	})
	return found
}

func find(env *monadic.Env, v *ir.Var) *monadic.Env {
	for env != nil && env.Var != v {
		env = env.Outer
	}
	return env
}

// hasParameters is false for the `\c -> …` of `\(a, b) c -> …`, until it is called.
// Lowering takes the pair apart only then, so a and b have no values before.
func (s *stepper) hasParameters(e ast.Expr, env *monadic.Env) bool {
	if _, isLambda := e.(*ast.Lambda); !isLambda {
		return true
	}
	for outer, ok := s.parents[e].(*ast.Lambda); ok; outer, ok = s.parents[outer].(*ast.Lambda) {
		for _, name := range ast.BoundNames(nil, outer.Param) {
			if s.entryOf(name.Span, env) == nil {
				return false
			}
		}
	}
	return true
}
