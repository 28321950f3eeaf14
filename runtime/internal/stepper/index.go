package stepper

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
	"poly/runtime/internal/monadic"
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
	uses      map[source.Span][]use
	owners    map[*ir.Var]*typed.Define // of the variables that lets and lambdas bind
	// typePaths has the type, such as "M.t", of each pattern and expression that a
	// constructor or a field takes apart or makes.
	typePaths map[source.Span]string
}

// A use is what a variable means in one definition. The body of a functor is written
// once, but each application makes definitions of its own.
type use struct {
	binding *typed.Binding
	in      *typed.Define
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
		uses: map[source.Span][]use{}, owners: map[*ir.Var]*typed.Define{}, typePaths: map[source.Span]string{},
	}
	for _, d := range p.Definitions {
		for b, def := range d.Globals {
			x.globals[def] = b
		}
		x.addNames(d)
		if d.Written != nil {
			for _, e := range ast.Expressions(d.Written) {
				x.add(nil, e)
			}
		}
	}
	return x
}

func (x *index) addNames(d steps.Definition) {
	for node := range typed.Nodes(d.Group) {
		switch node := node.(type) {
		case *typed.Var:
			x.uses[node.Span] = append(x.uses[node.Span], use{node.Binding, d.Define})
		case *typed.Pattern, *typed.Record:
			x.addType(node)
		case *typed.Field:
			x.addType(node.Record)
		case *typed.SetField:
			x.addType(node.Record)
		}
	}
	for _, def := range d.Defs {
		ir.Walk(def.Value, func(e ir.Expr) {
			switch e := e.(type) {
			case *ir.Let:
				x.owners[e.Var] = d.Define
			case *ir.Bind:
				x.owners[e.Var] = d.Define
			case *ir.Lambda:
				x.owners[e.Param] = d.Define
			}
		})
	}
}

func (x *index) addType(e typed.Expr) {
	if t, ok := types.Resolve(e.Info().Type).(*types.Con); ok {
		x.typePaths[e.Info().Span] = t.Def.Name
	}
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
		return part == bare(outer.Body) && !staysInScope(outer.Item)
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

// staysInScope reports whether a local item declares a name that is not a variable, such
// as an exception. Nothing can be substituted for that, so the item stays around its body.
func staysInScope(item ast.Item) bool {
	switch item := item.(type) {
	case *ast.ExceptionDecl, *ast.EffectDecl, *ast.TypeDecl:
		return true
	case *ast.ModuleDecl:
		structure, ok := item.Module.(*ast.Structure)
		return ok && slices.ContainsFunc(structure.Items, staysInScope)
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
