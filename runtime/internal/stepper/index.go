package stepper

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/internal/base/tree/typed"
	"poly/runtime/internal/monadic"
	"poly/runtime/internal/value"
)

// This file finds what a mark was written as. A mark has a node of the typed tree, but
// steps are shown as the program wrote them, with their labels, formats and patterns.
// The two trees meet at their spans. A node that elaboration made up, such as the None
// for a missing optional argument, has no expression of its own, and is never shown.

// An index is the source of a program.
type index struct {
	exprs     map[source.Span]ast.Expr
	parents   map[ast.Expr]ast.Expr
	recursive map[source.Span]*ast.Group // by the names that a local let rec defines
	marks     map[*steps.Mark]*mark      // nil for those that are not shown
	globals   map[*ir.Def]*typed.Binding
}

// A mark is an expression that is shown.
type mark struct {
	expr   ast.Expr
	outer  *mark
	isBody bool // a call enters it
	// hidden is set for a part of a pattern's test, such as a guard. A match is one
	// step, so whatever happens inside that is not looked at.
	hidden bool
	// isTail is set if the outer expression has been reduced to this one by the time
	// that it is evaluated, as an `if` has to its branch.
	isTail bool
}

func newIndex(p steps.Program) index {
	x := index{
		exprs: map[source.Span]ast.Expr{}, parents: map[ast.Expr]ast.Expr{}, recursive: map[source.Span]*ast.Group{},
		marks: map[*steps.Mark]*mark{}, globals: map[*ir.Def]*typed.Binding{},
	}
	for _, d := range p.Definitions {
		for b, def := range d.Globals {
			x.globals[def] = b
		}
		if d.Written != nil {
			for _, e := range ast.Expressions(d.Written) {
				x.add(nil, e)
			}
		}
	}
	return x
}

func (x *index) add(parent, e ast.Expr) {
	e = bare(e)
	if x.parents[e] = parent; x.exprs[e.Where()] == nil {
		x.exprs[e.Where()] = e
	}
	if let, ok := e.(*ast.Let); ok && let.Group.Rec {
		for _, b := range let.Group.Bindings {
			for _, name := range ast.BoundNames(nil, b.Pattern) {
				x.recursive[name.Span] = let.Group
			}
		}
	}
	for _, part := range ast.Children(e) {
		x.add(e, part)
	}
}

// bare returns e without what is only about its type.
func bare(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.Annot:
		return bare(e.Expr)
	case *ast.Coerce:
		return bare(e.Expr)
	case *ast.LocalTypes:
		return bare(e.Body)
	}
	return e
}

// markOf returns the expression that a frame waits for, if it is one that is shown,
// and the environment in which that is evaluated.
func (s *stepper) markOf(frame monadic.Frame) (*mark, *monadic.Env) {
	switch f := frame.(type) {
	case monadic.LetBody:
		return s.shownAs(s.Expressions[f.Let.Var]), f.Env
	case monadic.BindRest:
		return s.shownAs(s.Expressions[f.Bind.Var]), f.Env
	}
	return nil, nil
}

func (x *index) shownAs(m *steps.Mark) *mark {
	if m == nil {
		return nil
	}
	if known, ok := x.marks[m]; ok {
		return known
	}
	shown := &mark{expr: x.exprs[m.Expr.Info().Span]}
	for outer := m.Outer; outer != nil && shown.outer == nil; outer = outer.Outer {
		shown.outer = x.shownAs(outer)
	}
	shown.isBody = shown.outer == nil && m.Function != nil
	if shown.expr == nil || x.isMadeUp(m.Function) || shown.outer != nil && !x.isInside(shown.expr, shown.outer.expr) || isWrapper(m.Expr, shown.expr) || isCases(m.Expr, shown.expr) {
		shown = nil
	} else {
		shown.hidden, shown.isTail = x.isHidden(shown), shown.outer != nil && x.isTail(shown.expr, shown.outer.expr)
	}
	x.marks[m] = shown
	return shown
}

// isMadeUp recognises a function that elaboration wrote, as it does for a format.
func (x *index) isMadeUp(f *typed.Lambda) bool {
	return f != nil && !isFunction(x.exprs[f.Span]) && !isLazy(x.exprs[f.Span])
}

// isWrapper recognises the call that is put around an optional argument.
func isWrapper(e typed.Expr, written ast.Expr) bool {
	app, ok := e.(*typed.App)
	if _, isLiteral := written.(*ast.Lit); !ok || isLiteral {
		return false
	}
	f, _ := app.Fun.(*typed.Var)
	_, isBinary := written.(*ast.Binary)
	return !isBinary && f != nil && f.Span == app.Span && app.Arg.Info().Span == app.Span && !isLazy(written)
}

// isCases recognises the match inside a `function`, which has that function's span.
func isCases(e typed.Expr, written ast.Expr) bool {
	_, isFunction := written.(*ast.Function)
	_, isLambda := e.(*typed.Lambda)
	return isFunction && !isLambda
}

func isLazy(e ast.Expr) bool { return isCallOf(e, "lazy") }

func isCallOf(e ast.Expr, name string) bool {
	app, ok := e.(*ast.App)
	if !ok {
		return false
	}
	f, ok := app.Fun.(*ast.Var)
	return ok && f.Name == name
}

func (x *index) isInside(e, outer ast.Expr) bool { return x.partOf(outer, e) != nil }

// partOf returns the part directly inside outer that has e in it, or nil.
func (x *index) partOf(outer, e ast.Expr) ast.Expr {
	for e != nil && x.parents[e] != outer {
		e = x.parents[e]
	}
	return e
}

func (x *index) isTail(e, outer ast.Expr) bool {
	part := x.partOf(outer, e)
	switch outer := outer.(type) {
	case *ast.If:
		return part != bare(outer.Cond)
	case *ast.Let:
		return part == bare(outer.Body)
	case *ast.LetItem:
		return part == bare(outer.Body)
	case *ast.Seq:
		return part == bare(outer.Then)
	case *ast.Match:
		return part != bare(outer.Subject)
	case *ast.Try:
		return part != bare(outer.Body)
	case *ast.Binary:
		return part == bare(outer.Right) && isConditional(outer)
	case *ast.Handle: // the handler's own frame shows it
		return true
	case *ast.App:
		_, isList := bare(outer.Arg).(*ast.List)
		return isList && isCallOf(outer, "amb") && e != part
	}
	return false
}

func isConditional(e *ast.Binary) bool {
	return e.Op.Name == "&&" || e.Op.Name == "||" || e.Op.Name == "&" || e.Op.Name == "or"
}

func (x *index) isHidden(m *mark) bool {
	isGuard := func(cases []*ast.Case) bool {
		for _, c := range cases {
			if c.Guard != nil && bare(c.Guard) == m.expr {
				return true
			}
		}
		return false
	}
	switch parent := x.parents[m.expr].(type) {
	case *ast.Match:
		return isGuard(parent.Cases)
	case *ast.Function:
		return isGuard(parent.Cases)
	case *ast.Try:
		return isGuard(parent.Cases)
	case *ast.Lambda:
		return parent.Default != nil && bare(parent.Default) == m.expr
	case *ast.Let: // a recursive value has no text until it exists
		return parent.Group.Rec && bare(parent.Body) != m.expr
	case *ast.LetItem: // the definitions of a local module
		return bare(parent.Body) != m.expr
	}
	return false
}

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

// isUsers sees through the lambdas that lowering puts around a function.
func (s *stepper) isUsers(f Value) bool {
	c, ok := monadic.FunctionOf(f).(monadic.Closure)
	if !ok || s.Lambdas[c.Lambda] && !c.Lambda.InLibrary() {
		_, suspended := monadic.FunctionOf(f).(monadic.Suspended)
		return !suspended
	}
	if s.Lambdas[c.Lambda] {
		return false
	}
	found := false
	ir.Walk(c.Lambda.Body, func(e ir.Expr) {
		switch e := e.(type) {
		case *ir.Op:
			found = true
		case *ir.Ref:
			if e.Var.Def != nil {
				found = found || !e.Var.Def.InLibrary()
			} else if entry := find(c.Env, e.Var); entry != nil && entry.Value.Kind() == value.FunctionKind && entry.Value != f {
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
