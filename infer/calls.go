package infer

import (
	"strings"

	"poly/infer/internal/rule"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the details of calls: how an argument is passed, and the few
// built-in functions that are more than their types.

// parameter infers the pattern and the mode of a lambda's parameter.
func (in *inferencer) parameter(e *ast.Lambda) (*typed.Pattern, types.Type) {
	p := in.pattern(e.Param, in.expectedParameter)
	if strings.HasPrefix(e.Label, "?") {
		in.equate(p.Type, in.optionOf(in.Fresh(), e.Span), rule.Label, e.Param)
	}
	in.takes(p.Type)
	if e.Mode == ast.ByValue {
		return p, types.ByValue
	}
	mode := delayedMode(e.Mode, in.freshOf(types.RowKind))
	if x := p.Variable(); x != nil {
		x.Delayed = mode
	}
	return p, mode
}

func (in *inferencer) expectedParameter() types.Type {
	if arrow, ok := in.expected().(*types.Arrow); ok {
		return arrow.Param
	}
	return nil
}

func delayedMode(mode ast.Mode, row types.Type) *types.Con {
	if mode == ast.ByName {
		return types.ByName.Of(row)
	}
	return types.ByNeed.Of(row)
}

// A passing is an argument whose effects cannot be placed yet. By value they
// happen at the call; by name or by need, wherever the parameter is used.
type passing struct {
	mode             *types.Var
	argument, caller types.Type // rows
}

// argument infers an argument for a function of type fun, which may be nil,
// and returns the mode in which it is passed.
func (in *inferencer) argument(e ast.Expr, fun types.Type) (typed.Expr, types.Type) {
	return in.argumentAt(place{expr: e, callee: fun})
}

// rightOperand is argument for the second of an operator's.
func (in *inferencer) rightOperand(e ast.Expr, op, left types.Type) (typed.Expr, types.Type) {
	at := place{expr: e, callee: types.ResultOf(op)}
	if arrow, ok := types.Resolve(op).(*types.Arrow); ok {
		at.left = [2]types.Type{arrow.Param, left}
	}
	return in.argumentAt(at)
}

func (in *inferencer) argumentAt(at place) (arg typed.Expr, mode types.Type) {
	param := func() types.Type {
		if arrow, ok := types.Resolve(at.callee).(*types.Arrow); ok {
			return arrow.Param
		}
		return nil
	}
	if arrow, ok := types.Resolve(at.callee).(*types.Arrow); ok && types.Is(arrow.Mode, types.ByValue.Def) {
		return in.erased(in.exprAt(at), param), types.ByValue
	}
	p := passing{in.freshOf(types.ModeKind), in.freshOf(types.RowKind), in.row}
	in.row = p.argument
	arg = in.erased(in.exprAt(at), param)
	in.row = p.caller
	in.undecided = append(in.undecided, p)
	return arg, p.mode
}

// placeArguments decides the passings from index first on, before a let is
// generalised. A mode that is still open and would be generalised becomes
// by-value; one that belongs to an outer let waits for that.
func (in *inferencer) placeArguments(first int) {
	waiting := in.undecided[:first]
	for _, p := range in.undecided[first:] {
		if open, ok := types.Resolve(p.mode).(*types.Var); ok {
			if open.Level <= in.level && in.level > 0 {
				in.adjust(open, p.argument)
				waiting = append(waiting, p)
				continue
			}
			in.link(open, types.ByValue)
		}
		if mode := types.Delayed(p.mode); mode != nil {
			in.unifyRows(p.argument, mode.Args[0])
		} else {
			in.unifyRows(p.argument, p.caller)
		}
	}
	in.undecided = waiting
}

// call returns the typed node for an application. && and || become
// conditionals, so that they skip their right operand.
func call(at ast.Node, fun, arg typed.Expr, arrow *types.Arrow) typed.Expr {
	result := node(at, arrow.Result)
	if partial, ok := fun.(*typed.App); ok {
		constant := func(b bool) typed.Expr {
			return &typed.Lit{Node: result, Value: ast.Constant{Kind: ast.BoolLit, Bool: b}}
		}
		switch primitiveOf(partial.Fun) {
		case "and_bool":
			return &typed.If{Node: result, Cond: partial.Arg, Then: arg, Else: constant(false)}
		case "or_bool":
			return &typed.If{Node: result, Cond: partial.Arg, Then: constant(true), Else: arg}
		}
	}
	return &typed.App{Node: result, Fun: fun, Arg: arg, Arrow: arrow}
}

func primitiveOf(e typed.Expr) string {
	if v, ok := e.(*typed.Var); ok {
		return v.Binding.Primitive
	}
	return ""
}

// cannotFail gives the pure twin of each division, for a divisor that is a
// literal other than 0.
var cannotFail = map[string]string{"divide": "quot_int", "modulo": "rem_int"}

// operator infers the operator of a binary expression.
func (in *inferencer) operator(e *ast.Binary) typed.Expr {
	op := in.expr(e.Op)
	if divisor, ok := e.Right.(*ast.Lit); ok && divisor.Kind == ast.IntLit && divisor.Int.Sign() != 0 {
		if twin := in.env.library.primitives[cannotFail[primitiveOf(op)]]; twin != nil && !in.TypesOnly {
			return in.instance(twin, e.Op)
		}
	}
	return op
}

// ambBranches returns the list in `amb [a, b]`, or nil for any other call.
func (in *inferencer) ambBranches(e *ast.App) *ast.List {
	list, isList := e.Arg.(*ast.List)
	if fun, ok := e.Fun.(*ast.Var); ok && isList && fun.Name == "amb" {
		if b := in.lookup(fun); b != nil && b.Primitive != "" {
			return list
		}
	}
	return nil
}

// specialCall infers e if it is more than a call, and otherwise returns nil.
func (in *inferencer) specialCall(e *ast.App) typed.Expr {
	if branches := in.ambBranches(e); branches != nil {
		return in.amb(e, branches)
	}
	if in.isLazy(e) {
		return in.lazy(e)
	}
	if written := in.labelledCall(e); written != nil {
		return in.labelled(e, written)
	}
	return nil
}
