package monadic

import (
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/value"
)

// This file has the frames that eval makes. Each is an expression with a hole,
// written [] below, and its Resume says what happens when a value fills the hole.
// Together they give MIL's order of evaluation, which is from left to right.

// Argument is `[] a`: the function is being evaluated, and the argument is next.
type Argument struct {
	App *ir.App
	Env *Env
}

func (f Argument) Resume(_ *Interpreter, function Value) Computation {
	return bind(evaluate(f.App.Arg, f.Env), Call{f.App, function})
}

// Call is `f []`: the function is known, and its argument is being evaluated.
type Call struct {
	App      *ir.App
	Function Value
}

func (f Call) Resume(in *Interpreter, argument Value) Computation {
	in.noteUserCall(f.App)
	return in.apply(f.App, f.Function, argument)
}

// Operands is `{v1, [], e3}` or `add_int v1 []`: a tuple, or a full call of a
// built-in function, whose first few operands have their values.
type Operands struct {
	Whole ir.Expr
	Env   *Env
	// Done has room for all the operands. Appending to it is safe because
	// operands have no effects, so this frame is never resumed twice.
	Done []Value
}

func operands(whole ir.Expr, n int, env *Env) Operands {
	return Operands{whole, env, make([]Value, 0, n)}
}

func (f Operands) Resume(in *Interpreter, v Value) Computation {
	f.Done = append(f.Done, v)
	return f.next(in)
}

// next evaluates the next operand, or uses them all if none is left. A literal or a
// local variable has its value already, so it needs no bind: that is the law
// unit v >>= f = f v.
func (f Operands) next(in *Interpreter) Computation {
	for len(f.Done) < cap(f.Done) {
		e := operandFromEnd(f.Whole, cap(f.Done)-len(f.Done))
		if lit, ok := e.(*ir.Lit); ok {
			f.Done = append(f.Done, in.Literal(lit))
		} else if ref, ok := e.(*ir.Ref); ok && ref.Var.Def == nil {
			f.Done = append(f.Done, f.Env.Find(ref.Var).Value)
		} else {
			return bind(evaluate(e, f.Env), f)
		}
	}
	if _, isTuple := f.Whole.(*ir.Tuple); isTuple {
		return unit(value.Tuple(f.Done...))
	}
	return in.callBuiltin(f.Whole, f.Done)
}

// operandFromEnd returns the last operand of a tuple or a call if n is 1, the one
// before it if n is 2, and so on.
func operandFromEnd(whole ir.Expr, n int) ir.Expr {
	if tuple, ok := whole.(*ir.Tuple); ok {
		return tuple.Elems[len(tuple.Elems)-n]
	}
	for range n - 1 {
		whole = ir.Erase(whole.(*ir.App).Fun)
	}
	return whole.(*ir.App).Arg
}

// Alternatives is `case [] of …`.
type Alternatives struct {
	Case *ir.Case
	Env  *Env
}

func (f Alternatives) Resume(in *Interpreter, subject Value) Computation {
	for _, alt := range f.Case.Alts {
		if env, ok := in.match(f, alt, subject); ok {
			return evaluate(alt.Body, env)
		}
	}
	panic(in.NoAlternative(subject, &f.Case.Span))
}

// match reports whether a value fits the pattern of an alternative. If so, it
// returns the environment with the pattern's variables added.
func (in *Interpreter) match(f Alternatives, alt *ir.Alt, v Value) (env *Env, ok bool) {
	env, at := f.Env, &f.Case.Span
	switch alt.Form {
	case ir.AnyForm:
		if len(alt.Vars) > 0 {
			env = env.with(alt.Vars[0], v)
		}
		return env, true
	case ir.LitForm:
		return env, in.Compare(at, in.Literal(alt.Lit), v, false) == value.Same
	case ir.TupleForm:
		v = in.ExpectTuple(v, len(alt.Vars), at)
	case ir.ConForm:
		if v = in.ExpectData(v, alt.Con.Data, at); !v.Is(in.WordOf(alt.Con)) {
			return nil, false
		}
	}
	for i, x := range alt.Vars {
		env = env.with(x, *v.Field(alt.First + i))
	}
	return env, true
}

// LetBody is `let x = [] in e`.
type LetBody struct {
	Let *ir.Let
	Env *Env
}

func (f LetBody) Resume(_ *Interpreter, v Value) Computation {
	return evaluate(f.Let.Body, f.Env.with(f.Let.Var, v))
}

// BindRest is `let x <- [] in m`.
type BindRest struct {
	Bind *ir.Bind
	Env  *Env
}

func (f BindRest) Resume(_ *Interpreter, v Value) Computation {
	return run(f.Bind.Rest, f.Env.with(f.Bind.Var, v))
}

// Run waits for the value of an expression of monadic type, and then runs it.
// The frame is gone by then, so a call in tail position takes no space.
type Run struct{ Expr ir.Expr }

func (f Run) Resume(in *Interpreter, suspended Value) Computation {
	return in.computationOf(f.Expr, suspended)
}

func (f Argument) Node() ir.Expr     { return f.App }
func (f Call) Node() ir.Expr         { return f.App }
func (f Operands) Node() ir.Expr     { return f.Whole }
func (f Alternatives) Node() ir.Expr { return f.Case }
func (f LetBody) Node() ir.Expr      { return f.Let }
func (f BindRest) Node() ir.Expr     { return f.Bind }
func (f Run) Node() ir.Expr          { return f.Expr }
