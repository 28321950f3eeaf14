package monadic

import (
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// recursionBlock has fix. This file also has the other two ways to make a
// recursive value, which are let rec and top-level definitions. It adds no layer.
//
// All three work by backpatching. The name stands for a placeholder while its
// value is computed, and then the placeholder is made to point at that value.
func recursionBlock(in *Interpreter) Block {
	return Block{Operations: Operations{
		"fix": func(op Operation) Computation {
			self := value.Placeholder("")
			return bind(in.applyAndRun(op.Node, op.Args[0], self), Fix{op.Node, self})
		},
	}}
}

// Fix waits for the result of `f self`, in the call `fix f`.
type Fix struct {
	Call ir.Expr
	Self Value
}

func (f Fix) Resume(in *Interpreter, v Value) Computation {
	return unit(in.Backpatch(f.Self, v, spanOf(f.Call)))
}

func (f Fix) Node() ir.Expr { return f.Call }

// letRec makes the functions of a group first. Making a closure reads no variable,
// so each can be put straight into the environment that it closes over. The other
// members are then evaluated in order, and may call the functions.
func letRec(e *ir.LetRec, env *Env) Computation {
	for _, x := range e.Vars {
		env = env.with(x, value.Placeholder(x.Name))
	}
	for i, x := range e.Vars {
		if lambda, ok := ir.Erase(e.Values[i]).(*ir.Lambda); ok {
			env.Find(x).Value = function(Closure{lambda, env})
		} else if form.IsSuspended(e.Values[i]) {
			env.Find(x).Value = delay(e.Values[i], env)
		}
	}
	return membersFrom(e, 0, env)
}

// membersFrom evaluates the members that are not functions, and then the body.
func membersFrom(e *ir.LetRec, first int, env *Env) Computation {
	for i := first; i < len(e.Vars); i++ {
		if !form.IsFunction(e.Values[i]) {
			return bind(evaluate(e.Values[i], env), Member{e, i, env})
		}
	}
	return evaluate(e.Body, env)
}

// Member is `let rec … x = [] … in e`.
type Member struct {
	LetRec *ir.LetRec
	Index  int
	Env    *Env
}

func (f Member) Resume(in *Interpreter, v Value) Computation {
	x := f.LetRec.Vars[f.Index]
	v = in.Backpatch(f.Env.Find(x).Value, v, &f.LetRec.Span)
	return membersFrom(f.LetRec, f.Index+1, f.Env.with(x, v))
}

func (f Member) Node() ir.Expr { return f.LetRec }

// global returns the computation whose result is the value of a top-level
// definition. A pure definition is evaluated at its first use, and only once.
func (in *Interpreter) global(def *ir.Def) Computation {
	if v, ok := in.globals[def]; ok {
		return unit(v)
	}
	if placeholder, ok := in.defining[def]; ok {
		return unit(placeholder)
	}
	if def.Kind != ir.PureDef {
		panic(in.NotYetRun(def))
	}
	in.defining[def] = value.Placeholder(def.Var.Name)
	return bind(evaluate(in.codeOf(def), nil), Define{def})
}

// Define is the top-level definition `x = []`.
type Define struct{ Def *ir.Def }

func (f Define) Resume(in *Interpreter, v Value) Computation {
	in.globals[f.Def] = in.Backpatch(in.defining[f.Def], v, &f.Def.Span)
	return unit(in.globals[f.Def])
}

func (f Define) Node() ir.Expr { return f.Def.Checked }
