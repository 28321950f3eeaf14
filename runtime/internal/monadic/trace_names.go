package monadic

import (
	"cmp"
	"context"

	"poly/internal/base/limit/work"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/calls"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// This file finds the functions that a trace shows. MIL has only lambdas of one
// parameter, but the user wrote `let f x y = …`, and expects to see `f 1 2`.

// A namedFunction is a chain of lambdas that is bound to a name. The chain may pass
// through returns, as `\x -> return (\y -> m)` does.
type namedFunction struct {
	name   string
	params []*ir.Var
	last   *ir.Lambda
	runs   bool    // the body of the last lambda is a computation
	result ir.Type // nil if it is not known
	// call is set if the optimiser has changed the function. It is an expression
	// that calls the original code, with the parameters as its arguments.
	call ir.Expr
	// closures is set instead of name for a lambda that has none, but whose closures
	// are the values of definitions such as `let tick = counter ()`.
	closures map[*Env]string
}

// chainFrom returns the function that starts with a lambda, and how many times it
// takes an argument or is run. The function's call is a call of callee.
func chainFrom(lambda *ir.Lambda, callee ir.Expr) (f *namedFunction, steps int) {
	f = &namedFunction{call: callee}
	for ; lambda != nil; lambda, steps = lambdaIn(lambda.Body), steps+1 {
		f.last, f.params = lambda, append(f.params, lambda.Param)
		f.call = &ir.App{Fun: f.call, Arg: &ir.Ref{Var: lambda.Param}}
		if f.runs = form.IsSuspended(lambda.Body); f.runs {
			f.call, steps = &ir.App{Fun: &ir.Prim{Primitive: ir.Primitives["run"]}, Arg: f.call}, steps+1
		}
	}
	return f, steps
}

// innerLambda returns the lambda in e, if there is one, whose closures are partial
// applications. That is the next lambda of a chain, or one that is returned by an
// argument that is passed by name or by need.
func innerLambda(e ir.Expr) *ir.Lambda {
	switch e := e.(type) {
	case *ir.Lambda:
		return lambdaIn(e.Body)
	case *ir.App:
		head, _ := headOf(e)
		if prim, isPrim := head.(*ir.Prim); form.IsSuspended(e.Arg) && (!isPrim || prim.Name == "memo") {
			return lambdaIn(e.Arg)
		}
	}
	return nil
}

// lambdaIn returns the lambda that e is or returns, or nil.
func lambdaIn(e ir.Expr) *ir.Lambda {
	if ret, ok := ir.Erase(e).(*ir.Return); ok {
		e = ret.Value
	}
	lambda, _ := ir.Erase(e).(*ir.Lambda)
	return lambda
}

// body returns the computation of a call, whose arguments are in env.
func (f *namedFunction) body(env *Env) Computation {
	switch {
	case f.call != nil:
		return evaluate(f.call, env)
	case f.runs:
		return run(f.last.Body, env)
	}
	return evaluate(f.last.Body, env)
}

// learn notes the named functions of a definition, before and after optimising.
func (t *tracer) learn(def *ir.Def) {
	add := func(name *ir.Var, lambda *ir.Lambda, original *ir.Lambda) {
		f, steps := chainFrom(lambda, original)
		f.name, f.result = name.Name, calls.ResultType(name, steps)
		if same, _ := chainFrom(original, nil); same.last == f.last { // calling that would be recorded again
			f.call = nil
		}
		t.names[lambda], t.functions[f.last] = name.Name, f
	}
	if lambda, ok := ir.Erase(def.Checked).(*ir.Lambda); ok && def.Kind == ir.PureDef {
		original, ok := ir.Erase(def.Value).(*ir.Lambda)
		if !ok {
			original = lambda
		}
		add(def.Var, lambda, original)
	}
	meter := work.NewMeter(context.Background()) // this may come before any run
	for _, code := range []ir.Expr{def.Checked, def.Value} {
		ir.Walk(code, func(e ir.Expr) {
			meter.Step()
			t.inner[innerLambda(e)] = true
			eachLocalFunction(e, func(name *ir.Var, lambda *ir.Lambda) { add(name, lambda, lambda) })
		})
	}
}

// learnComputed gives a definition's name to its value, if that is a closure with
// no name of its own. Of several such names, the first in the alphabet is used.
func (t *tracer) learnComputed(def *ir.Def, v Value) {
	if v.Kind() != value.FunctionKind || def.InLibrary() || def.Kind == ir.ShowDef {
		return
	}
	closure, ok := FunctionOf(v).(Closure)
	if !ok || t.inner[closure.Lambda] {
		return
	}
	f, _ := chainFrom(closure.Lambda, nil)
	if t.functions[f.last] == nil {
		f.call, f.closures = nil, map[*Env]string{}
		t.functions[f.last] = f
	}
	if names := t.functions[f.last].closures; names != nil && (names[closure.Env] == "" || def.Var.Name < names[closure.Env]) {
		names[closure.Env] = def.Var.Name
	}
}

// nameIn returns the name of a call whose arguments are in env, or "".
func (f *namedFunction) nameIn(env *Env) string {
	return cmp.Or(f.name, f.closures[env.Find(f.params[0]).Outer])
}

// eachLocalFunction visits the lambdas that e itself binds to the user's names.
func eachLocalFunction(e ir.Expr, visit func(name *ir.Var, lambda *ir.Lambda)) {
	var names []*ir.Var
	var values []ir.Expr
	switch e := e.(type) {
	case *ir.Let:
		names, values = []*ir.Var{e.Var}, []ir.Expr{e.Value}
	case *ir.LetRec:
		names, values = e.Vars, e.Values
	}
	for i, name := range names {
		if lambda, ok := ir.Erase(values[i]).(*ir.Lambda); ok && calls.HasName(name) {
			visit(name, lambda)
		}
	}
}

// functionName returns the name by which a trace shows a function value, or "".
func (t *tracer) functionName(v Value) string {
	switch f := FunctionOf(v).(type) {
	case Closure:
		if name := t.names[f.Lambda]; name != "" || t.inner[f.Lambda] {
			return name
		}
		chain, _ := chainFrom(f.Lambda, nil)
		return calls.WrappedName(chain.params, chain.last.Body)
	case Suspended: // an argument that is passed by name
		m := f.Computation
		if b, ok := m.(Bind); ok {
			m = b.First
		}
		if e, ok := m.(Eval); ok {
			return calls.WrappedName(nil, e.Expr)
		}
	}
	return ""
}
