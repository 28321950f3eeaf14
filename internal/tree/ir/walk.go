package ir

import (
	"slices"

	"poly/internal/text/source"
)

// This file builds and takes apart the shapes that several passes look for.

// EachChild calls visit on the expressions directly inside e, in order.
func EachChild(e Expr, visit func(Expr)) {
	switch e := e.(type) {
	case *Lambda:
		visit(e.Body)
	case *App:
		visit(e.Fun)
		visit(e.Arg)
	case *TypeLambda:
		visit(e.Body)
	case *TypeApp:
		visit(e.Fun)
	case *Tuple:
		for _, elem := range e.Elems {
			visit(elem)
		}
	case *Return:
		visit(e.Value)
	case *Lift:
		visit(e.Comp)
	case *Bind:
		visit(e.First)
		visit(e.Rest)
	case *Let:
		visit(e.Value)
		visit(e.Body)
	case *LetRec:
		for _, value := range e.Values {
			visit(value)
		}
		visit(e.Body)
	case *Case:
		visit(e.Subject)
		for _, alt := range e.Alts {
			visit(alt.Body)
		}
	case *Handle:
		visit(e.Body)
		for _, clause := range e.AllClauses() {
			visit(clause.Body)
		}
	}
}

// Walk calls visit on e and on every expression inside it.
func Walk(e Expr, visit func(Expr)) {
	var walk func(Expr)
	walk = func(e Expr) {
		visit(e)
		EachChild(e, walk)
	}
	walk(e)
}

// EachBinder calls visit on the variables that e itself binds.
func EachBinder(e Expr, visit func(*Var)) {
	switch e := e.(type) {
	case *Lambda:
		visit(e.Param)
	case *Bind:
		visit(e.Var)
	case *Let:
		visit(e.Var)
	case *LetRec:
		for _, v := range e.Vars {
			visit(v)
		}
	case *Case:
		for _, alt := range e.Alts {
			for _, v := range alt.Vars {
				visit(v)
			}
		}
	case *Handle:
		for _, clause := range e.AllClauses() {
			if visit(clause.Arg); clause.Resume != nil {
				visit(clause.Resume)
			}
		}
	}
}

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

// IsSuspended reports whether the checker found e to be a computation that
// still has to be built: one that does nothing until it is bound.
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
