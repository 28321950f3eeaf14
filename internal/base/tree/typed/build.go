package typed

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file builds the nodes that many rules need.

// NewBinding returns a variable that has one type, and so no quantifier.
func NewBinding(at source.Span, name string, t types.Type) *Binding {
	return &Binding{Span: at, Name: name, Scheme: types.Scheme{Type: t}}
}

// NewTemporary returns a use of a new variable that the source does not name.
func NewTemporary(n Node) *Var { return &Var{Node: n, Binding: NewBinding(n.Span, "arg", n.Type)} }

// NewVariablePattern returns the pattern that is just x.
func NewVariablePattern(x *Binding) *Pattern {
	return &Pattern{Node: Node{x.Span, x.Scheme.Type}, Binds: []*Binding{x}}
}

// NewDef returns the definition x = value, whose effects go into a row.
func NewDef(x *Binding, value Expr, row types.Type) *Def {
	pattern := NewVariablePattern(x)
	return &Def{Pattern: pattern, Value: value, Bindings: pattern.Binds, Row: row}
}

// NewUnit returns ().
func NewUnit(at source.Span) Expr { return &Lit{Node: Node{at, types.Unit}} }

// NewApp returns the call of a function whose type is arrow. A full call of && or
// || becomes a conditional, so that it can skip its right operand.
func NewApp(at source.Span, fun, arg Expr, arrow *types.Arrow) Expr {
	result := Node{at, arrow.Result}
	if partial, ok := fun.(*App); ok {
		constant := func(b bool) Expr { return &Lit{Node: result, Value: ast.Constant{Kind: ast.BoolLit, Bool: b}} }
		switch PrimitiveOf(partial.Fun) {
		case "and_bool":
			return &If{Node: result, Cond: partial.Arg, Then: arg, Else: constant(false)}
		case "or_bool":
			return &If{Node: result, Cond: partial.Arg, Then: constant(true), Else: arg}
		}
	}
	return &App{Node: result, Fun: fun, Arg: arg, Arrow: arrow}
}

// PrimitiveOf returns the primitive of MIL that e names, or "".
func PrimitiveOf(e Expr) string {
	if v, ok := e.(*Var); ok {
		return v.Binding.Primitive
	}
	return ""
}

// NewConstructor returns a constructor as a pure function of its arguments.
func NewConstructor(con *types.Constructor) *Binding {
	scheme := types.Scheme{Vars: con.Def.Params, Type: con.Def.Self()}
	for _, arg := range slices.Backward(con.Args) {
		scheme.Type = &types.Arrow{Param: arg, Result: scheme.Type, Row: types.ClosedTail(), Mode: types.ByValue}
		scheme.Closed = append(scheme.Closed, true)
	}
	return &Binding{Span: con.At, Name: con.Name, Scheme: scheme, Con: con}
}
