// Package form answers the questions about the form of checked MIL that both
// interpreters ask, such as how many arguments a built-in function takes.
package form

import (
	"slices"

	"poly/internal/base/tree/ir"
)

// Code returns the code of a definition that the checker has accepted. It
// panics if there is none, since poly must never run unchecked MIL. A trace may
// reach a definition whose optimised code nothing has needed, so while tracing
// it is enough that the code was checked before the optimiser ran.
func Code(def *ir.Def, tracing bool) ir.Expr {
	if def.Checked != def.Code() && (!tracing || def.Checked != def.Value) {
		panic("runtime: `" + def.Var.Name + "` has not passed the MIL checker")
	}
	return def.Checked
}

// IsSuspended reports whether e is a computation that does nothing until it is
// run. Unlike ir.IsSuspended it counts read_char, which takes no argument.
func IsSuspended(e ir.Expr) bool {
	e = ir.Erase(e)
	prim, ok := e.(*ir.Prim)
	return ok && prim.Arity == 0 || ir.IsSuspended(e)
}

// IsFunction reports whether e is a lambda or a suspended computation.
// Evaluating either one only makes a closure, and reads no variable.
func IsFunction(e ir.Expr) bool {
	_, isLambda := ir.Erase(e).(*ir.Lambda)
	return isLambda || IsSuspended(e)
}

// IsRefTo reports whether e is just the variable v.
func IsRefTo(e ir.Expr, v *ir.Var) bool {
	ref, ok := ir.Erase(e).(*ir.Ref)
	return ok && ref.Var == v
}

// Arity returns how many arguments head takes, if it is built in: a primitive, a
// constructor or a declared operation.
func Arity(head ir.Expr) (arity int, builtin bool) {
	switch head := head.(type) {
	case *ir.Prim:
		return head.Arity, true
	case *ir.Con:
		return len(head.Fields), true
	case *ir.Op:
		return 1, true
	}
	return 0, false
}

// GivesComputation reports whether a full call of a built-in function has a
// monadic type, as `read_ref r` has and `add_int 1 2` has not.
func GivesComputation(head ir.Expr) bool {
	prim, ok := head.(*ir.Prim)
	if !ok {
		_, isOp := head.(*ir.Op)
		return isOp
	}
	t := ir.Unquantified(prim.Type)
	for range prim.Arity {
		t = t.(*ir.Fun).Result
	}
	return ir.IsComp(t)
}

// EtaExpand returns a built-in function as a lambda: `add_int` becomes
// `\a -> \b -> add_int a b`. So an interpreter needs code only for full calls.
func EtaExpand(head ir.Expr) ir.Expr {
	arity, _ := Arity(head)
	params := make([]*ir.Var, arity)
	e := head
	for i := range params {
		params[i] = &ir.Var{}
		e = &ir.App{Span: head.Where(), Fun: e, Arg: &ir.Ref{Var: params[i]}, Suspended: i == arity-1 && GivesComputation(head)}
	}
	for _, param := range slices.Backward(params) {
		e = &ir.Lambda{Span: head.Where(), Param: param, Body: e}
	}
	if lambda, ok := e.(*ir.Lambda); ok {
		lambda.Wraps = ir.Erase(head)
	}
	return e
}

// TypeArgument returns the T of `f [T] a b`, or nil.
func TypeArgument(call ir.Expr) (t ir.Type) {
	for {
		switch e := call.(type) {
		case *ir.App:
			call = e.Fun
		case *ir.TypeApp:
			call, t = e.Fun, e.Arg
		default:
			return t
		}
	}
}

// ErrorShift returns how many layers a lift in plain MIL adds above a layer of
// errors. For `lift [Error Int => State ::: Error Int]` it is 1. It is 0 for any
// lift that has nothing to do at run time.
func ErrorShift(e *ir.Lift) int {
	if e.To.IsSet || !e.From.Has(ir.Error) {
		return 0
	}
	return len(e.To.Layers) - len(e.From.Layers)
}

// Unlifted returns a computation without the lifts that have nothing to do.
func Unlifted(e ir.Expr) ir.Expr {
	for {
		e = ir.Erase(e)
		lift, ok := e.(*ir.Lift)
		if !ok || ErrorShift(lift) > 0 {
			return e
		}
		e = lift.Comp
	}
}

// CatchLayers returns, for a full call of catch_error in plain MIL, the layers
// of its monad that are above the one whose errors it catches. For any other
// call it returns nil.
func CatchLayers(call *ir.App) (above ir.Order) {
	if call.Catch == nil || call.Catch.IsSet {
		return nil
	}
	for _, layer := range call.Catch.Layers[:ir.CaughtLayer(call)] {
		above = append(above, layer.Effect)
	}
	return above
}

// LibraryFunction returns the definition in the library that a variable names, or
// nil. It sees through other names for it, such as `let least = min`.
func LibraryFunction(e ir.Expr) (found *ir.Def) {
	seen := 0 // hand-written MIL may define two names as each other
	for ref, ok := e.(*ir.Ref); ok && ref.Var.Def != nil && seen < 100; ref, ok = ir.Erase(ref.Var.Def.Checked).(*ir.Ref) {
		if seen++; ref.Var.Def.InLibrary() {
			found = ref.Var.Def
		}
	}
	return found
}
