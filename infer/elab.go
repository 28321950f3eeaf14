package infer

import (
	"poly/infer/internal/observe"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file builds the core terms that stand for labels, formats and lazy values.

// quietly runs f unobserved. It is for elaboration, which adds code that users
// did not write.
func (in *inferencer) quietly(f func()) {
	in.solve()
	defer func(outer observe.Observer) { in.observer = outer }(in.observer)
	in.observer = observe.Quiet{}
	f()
	in.solve()
}

func (in *inferencer) unifyQuietly(left, right types.Type) *observe.Clash {
	defer func(outer observe.Observer) { in.observer = outer }(in.observer)
	in.observer = observe.Quiet{}
	return in.unify(left, right)
}

// applyTo returns a call that elaboration makes, which is sure to be well typed.
func (in *inferencer) applyTo(at ast.Node, fun typed.Expr, args ...typed.Expr) typed.Expr {
	for _, arg := range args {
		arrow := &types.Arrow{Param: typeOf(arg), Result: &types.Var{Level: in.level}, Row: in.row, Mode: types.ByValue}
		if known, ok := types.Resolve(typeOf(fun)).(*types.Arrow); ok {
			arrow.Label = known.Label
		}
		in.unifyQuietly(arrow, typeOf(fun))
		fun = &typed.App{Node: node(at, arrow.Result), Fun: fun, Arg: arg, Arrow: arrow}
	}
	return fun
}

// abstraction returns a lambda that elaboration makes.
func (in *inferencer) abstraction(at ast.Node, label string, param types.Type, body func(x *typed.Var) typed.Expr) *typed.Lambda {
	x, outer := unnamed(node(at, param)), in.row
	in.row = &types.Var{Level: in.level, Kind: types.RowKind}
	result := body(x)
	arrow := &types.Arrow{Param: param, Result: typeOf(result), Row: in.row, Mode: types.ByValue, Label: label}
	in.row = outer
	return &typed.Lambda{Node: node(at, arrow), Param: x.Binding, Body: result}
}

// sharing returns `let x = value in body`.
func (in *inferencer) sharing(value typed.Expr, body func(x *typed.Var) typed.Expr) typed.Expr {
	x := unnamed(*value.Info())
	pattern := &typed.Pattern{Node: x.Node, Binds: []*typed.Binding{x.Binding}}
	def := &typed.Def{Pattern: pattern, Value: value, Bindings: pattern.Binds, Row: in.row}
	result := body(x)
	return &typed.Let{Node: *result.Info(), Group: &typed.Group{Defs: []*typed.Def{def}}, Body: result}
}

// unnamed returns a use of a new variable that the source does not name.
func unnamed(n typed.Node) *typed.Var {
	return &typed.Var{Node: n, Binding: &typed.Binding{Span: n.Span, Name: "arg", Scheme: types.Scheme{Type: n.Type}}}
}
