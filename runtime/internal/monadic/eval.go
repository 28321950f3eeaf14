package monadic

import (
	"fmt"

	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
)

// eval returns the computation that an expression stands for in an environment.
//
// Where a form needs the value of one of its parts, it binds that part to a frame,
// which goes on with the rest. The frames are in frames.go, in the same order.
func (in *Interpreter) eval(e ir.Expr, env *Env) Computation {
	switch e := e.(type) {
	// The λ-calculus.
	case *ir.Lit:
		return unit(in.Literal(e))
	case *ir.Ref:
		if e.Var.Def != nil {
			return in.global(e.Var.Def)
		}
		return unit(env.Find(e.Var).Value)
	case *ir.Lambda:
		return unit(function(Closure{e, env}))
	case *ir.App:
		if n, ok := builtinCall(e); ok { // such as `add_int a b` or `Cons x xs`
			return operands(e, n, env).next(in)
		}
		return bind(evaluate(e.Fun, env), Argument{e, env})
	case *ir.Prim, *ir.Con, *ir.Op:
		if arity, _ := form.Arity(e); arity > 0 { // it is passed around as a function
			return Eval{form.EtaExpand(e), nil}
		}
		return in.callBuiltin(e, nil)

	// Types do nothing at run time.
	case *ir.TypeLambda:
		return Eval{e.Body, env}
	case *ir.TypeApp:
		return Eval{e.Fun, env}

	// Data and local definitions.
	case *ir.Tuple:
		return operands(e, len(e.Elems), env).next(in)
	case *ir.Case:
		return bind(evaluate(e.Subject, env), Alternatives{e, env})
	case *ir.Let:
		return bind(evaluate(e.Value, env), LetBody{e, env})
	case *ir.LetRec:
		return letRec(e, env)

	// The monadic forms. MIL's return and bind are the interpreter's own.
	case *ir.Return:
		return evaluate(e.Value, env)
	case *ir.Bind:
		return bind(run(e.First, env), BindRest{e, env})
	case *ir.Lift:
		// Every computation is in the whole monad already, since Step lifts each
		// operation. A lift matters only if there are several layers of errors.
		if form.ErrorShift(e) > 0 {
			return bind(run(e.Comp, env), Lifted{e})
		}
		return run(e.Comp, env)
	case *ir.Handle:
		return perform(e, "handle", hide(Handler{e, env}))
	}
	panic(fmt.Sprintf("eval has no case for %T", e))
}

// MIL has two ways to use an expression of monadic type, such as `print_char 'a'`.
// As an argument or a field it is a value like any other, and prints nothing. On
// either side of a bind it is run, and prints. So eval is always reached through
// one of the next two functions, which say which is meant.

// evaluate returns the computation whose result is the value of e.
func evaluate(e ir.Expr, env *Env) Computation {
	if form.IsSuspended(e) {
		return unit(delay(e, env))
	}
	return Eval{ir.Erase(e), env}
}

// run returns the computation that has the effects of e, whose type is monadic.
func run(e ir.Expr, env *Env) Computation {
	switch e := ir.Erase(e).(type) {
	case *ir.Return, *ir.Bind, *ir.Lift, *ir.Handle:
		return Eval{e, env}
	default: // a variable or a call, say, whose value is a suspended computation
		return bind(Eval{e, env}, Run{e})
	}
}
