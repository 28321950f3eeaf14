package monadic

import (
	"slices"

	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// An Env is an environment: the values of the local variables, innermost first.
// The empty one is nil. The paper makes this a layer too. Here it is an argument of
// eval, since a variable means the same under every order of the layers.
type Env struct {
	Var   *ir.Var
	Value Value
	Outer *Env
}

func (env *Env) with(x *ir.Var, v Value) *Env { return &Env{x, v, env} }

// Find returns the entry for a variable. The checker has made sure that it exists.
func (env *Env) Find(x *ir.Var) *Env {
	for env.Var != x {
		env = env.Outer
	}
	return env
}

// A Function is what a value of value.FunctionKind holds.
type Function interface{ function() }

type (
	// A Closure is a lambda, with the environment in which it was evaluated.
	Closure struct {
		Lambda *ir.Lambda
		Env    *Env
	}

	// A Partial is an operation that lacks its last argument. Building blocks use
	// it to hand a function to the program, such as the k of a handler.
	Partial struct {
		Name string
		Args []Value
	}

	// Suspended is a computation that is passed around as a value. It is like a
	// function that takes no argument.
	Suspended struct {
		Computation Computation
		Source      ir.Expr // the expression that it runs, or nil
	}
)

func (Closure) function()   {}
func (Partial) function()   {}
func (Suspended) function() {}

func function(f Function) Value { return value.Boxed(value.FunctionKind, &f) }

func partial(name string, args ...Value) Value { return function(Partial{name, args}) }

func suspend(m Computation) Value { return function(Suspended{Computation: m}) }

// delay returns the value of an expression that has a monadic type.
func delay(e ir.Expr, env *Env) Value { return function(Suspended{run(e, env), ir.Erase(e)}) }

// FunctionOf returns what a value holds, which must be of value.FunctionKind.
func FunctionOf(v Value) Function { return *value.Unboxed[Function](v) }

// Wrapped tells the primitive identical which function a closure stands for.
func (*Interpreter) Wrapped(f Value) (wraps ir.Expr, local Value) {
	if m, ok := FunctionOf(f).(Suspended); ok {
		if prim, ok := m.Source.(*ir.Prim); ok { // read_char
			return prim, local
		}
	}
	c, ok := FunctionOf(f).(Closure)
	if !ok {
		return nil, local
	}
	if ref, ok := c.Lambda.Wraps.(*ir.Ref); ok && ref.Var.Def == nil {
		local = c.Env.Find(ref.Var).Value
	}
	return c.Lambda.Wraps, local
}

// Evaluated tells the same primitive the value of a definition.
func (in *Interpreter) Evaluated(def *ir.Def) (v Value, ok bool) { return in.ValueOf(def) }

// hide makes a value of the interpreter's own data, so that it can be the argument
// of an operation. No program can reach such a value, or name such an operation.
func hide[T any](data T) Value { return value.Boxed(value.HiddenKind, &data) }

// reveal returns what hide was given.
func reveal[T any](v Value) T { return *value.Unboxed[T](v) }

// apply calls a function. For a closure this is the rule β: the body is evaluated
// with the parameter standing for the argument.
func (in *Interpreter) apply(node ir.Expr, callee, argument Value) Computation {
	switch f := in.expectFunction(node, callee).(type) {
	case Closure:
		env := f.Env.with(f.Lambda.Param, argument)
		if traced := in.tracer.call(f.Lambda, env); traced != nil {
			return traced
		}
		return evaluate(f.Lambda.Body, env)
	case Partial:
		return unit(suspend(perform(node, f.Name, append(slices.Clip(f.Args), argument)...)))
	}
	panic(in.IllTyped(callee, "a function of another type", spanOf(node)))
}

// applyAndRun calls a function of type A -> M B, and runs what that returns.
func (in *Interpreter) applyAndRun(node ir.Expr, callee, argument Value) Computation {
	return bind(in.apply(node, callee, argument), Run{node})
}

// computationOf is the inverse of suspend.
func (in *Interpreter) computationOf(node ir.Expr, v Value) Computation {
	if f, ok := in.expectFunction(node, v).(Suspended); ok {
		return f.Computation
	}
	panic(in.IllTyped(v, "a function of another type", spanOf(node)))
}

func (in *Interpreter) expectFunction(node ir.Expr, v Value) Function {
	if v.Kind() != value.FunctionKind { // it may be the placeholder of one
		v = in.Expect(v, value.FunctionKind, spanOf(node))
	}
	return FunctionOf(v)
}

// callBuiltin carries out a full call of a constructor, a primitive or a declared
// operation, whose arguments have been evaluated.
func (in *Interpreter) callBuiltin(call ir.Expr, args []Value) Computation {
	var op Operation
	head, _ := headOf(call)
	switch head := head.(type) {
	case *ir.Con:
		return unit(in.Construct(head.Constructor, args...))
	case *ir.Prim:
		op = perform(call, head.Name, args...)
	case *ir.Op:
		op = perform(call, "perform", hide(head.Effect), args[0])
	}
	if form.GivesComputation(head) { // `read_ref r` reads nothing until it is run
		return unit(suspend(op))
	}
	return op
}

// headOf returns the f of `f [T] a b`, and the number of its arguments.
func headOf(e ir.Expr) (head ir.Expr, args int) {
	for head = ir.Erase(e); ; args++ {
		app, ok := head.(*ir.App)
		if !ok {
			return head, args
		}
		head = ir.Erase(app.Fun)
	}
}

// builtinCall reports whether e gives a built-in function all its arguments.
func builtinCall(e *ir.App) (args int, ok bool) {
	head, args := headOf(e)
	arity, builtin := form.Arity(head)
	return args, builtin && args == arity
}

// noteUserCall remembers an application if it is in the user's code and gives a
// function of the library its last argument. An error inside the library is then
// reported there, in text that the user has seen.
func (in *Interpreter) noteUserCall(app *ir.App) {
	head, args := headOf(app)
	if app.InLibrary() {
		return
	}
	def := form.LibraryFunction(head)
	if def == nil {
		return
	}
	params := 0
	for f, ok := ir.Erase(def.Checked).(*ir.Lambda); ok; f, ok = ir.Erase(f.Body).(*ir.Lambda) {
		params++
	}
	if args == params || params == 0 {
		in.UserCall = &app.Span
	}
}
