package ir

import (
	"slices"

	"poly/internal/base/text/source"
)

// This file builds and takes apart the shapes that several passes look for.

// Erase returns e without the type abstractions and applications around it,
// which do nothing at run time.
func Erase(e Expr) Expr {
	for {
		switch typed := e.(type) {
		case *TypeLambda:
			e = typed.Body
		case *TypeApp:
			e = typed.Fun
		default:
			return e
		}
	}
}

// Spine splits `f [T] a b` into f and its value arguments.
func Spine(e Expr) (head Expr, args []Expr) {
	for head = Erase(e); ; {
		app, ok := head.(*App)
		if !ok {
			slices.Reverse(args)
			return head, args
		}
		head, args = Erase(app.Fun), append(args, app.Arg)
	}
}

// CallOf returns the arguments of e if it is a full call of the named
// primitive, and otherwise nil.
func CallOf(e Expr, name string) []Expr {
	head, n := e, 0
	for app, ok := head.(*App); ok && n < 4; app, ok = head.(*App) {
		head, n = app.Fun, n+1
	}
	if prim, ok := Erase(head).(*Prim); !ok || prim.Name != name || prim.Arity != n {
		return nil
	}
	_, args := Spine(e)
	return args
}

// IsSuspended reports whether e builds a computation, by the facts that the
// checker has noted. Evaluating such an expression does nothing. Its work is done
// each time that it is bound.
func IsSuspended(e Expr) bool {
	switch e := Erase(e).(type) {
	case *Return, *Lift, *Bind, *Handle:
		return true
	case *App:
		return e.Suspended
	case *Let:
		return e.Suspended
	case *LetRec:
		return e.Suspended
	case *Case:
		return e.Suspended
	}
	return false
}

// Apply returns f applied to arguments.
func Apply(at source.Span, f Expr, args ...Expr) Expr {
	for _, arg := range args {
		f = &App{Span: at, Fun: f, Arg: arg}
	}
	return f
}

// Instantiate returns f applied to types.
func Instantiate(f Expr, args ...Type) Expr {
	for _, arg := range args {
		f = &TypeApp{Span: f.Where(), Fun: f, Arg: arg}
	}
	return f
}

// Abstract returns e under type abstractions.
func Abstract(params []*TypeVar, e Expr) Expr {
	for _, param := range slices.Backward(params) {
		e = &TypeLambda{Span: e.Where(), Param: param, Body: e}
	}
	return e
}

// CaughtLayer returns the position, in the stack of a checked call of
// catch_error, of the layer whose errors it catches.
func CaughtLayer(call *App) int {
	if call.Catch == nil {
		return 0
	}
	errorType := call.Fun.(*App).Fun.(*TypeApp).Fun.(*TypeApp).Arg
	return call.Catch.Index(Layer{Error, errorType})
}
