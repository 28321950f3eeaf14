package readback

import (
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/monadic"
)

// This file copies code, with the values of an environment in place of its free
// variables. Each binder gets a new variable, so none can capture another.

func (r *Reader) expr(e ir.Expr, env *monadic.Env) ir.Expr {
	if r.nodes++; r.TooLarge() {
		return word("…")
	}
	switch e := ir.Erase(e).(type) {
	case *ir.Lit:
		return new(*e) // a redex is told by its address, so no node may occur twice
	case *ir.Prim:
		return new(*e)
	case *ir.Con:
		return new(*e)
	case *ir.Op:
		return new(*e)
	case *ir.Ref:
		return r.variable(e.Var, env)
	case *ir.Lambda:
		if IsBuiltin(e) {
			return r.expr(etaReduced(e), env)
		}
		vars, body := r.scope(e.Body, env, e.Param)
		return &ir.Lambda{Param: vars[0], Body: body}
	case *ir.App:
		return apply(r.expr(e.Fun, env), r.expr(e.Arg, env))
	case *ir.Tuple:
		return &ir.Tuple{Elems: r.exprs(e.Elems, env)}
	case *ir.Return:
		return &ir.Return{Value: r.expr(e.Value, env)}
	case *ir.Lift:
		return &ir.Lift{From: e.From, To: e.To, Comp: r.expr(e.Comp, env)}
	case *ir.Bind:
		return r.bind(e, r.expr(e.First, env), env)
	case *ir.Let:
		return r.let(e, r.expr(e.Value, env), env)
	case *ir.LetRec:
		return r.letRec(e, 0, nil, env)
	case *ir.Case:
		return r.caseOf(e, r.expr(e.Subject, env), env)
	}
	h := ir.Erase(e).(*ir.Handle)
	return r.handle(h, r.expr(h.Body, env), env)
}

func (r *Reader) exprs(all []ir.Expr, env *monadic.Env) (copies []ir.Expr) {
	for _, e := range all {
		copies = append(copies, r.expr(e, env))
	}
	return copies
}

func (r *Reader) variable(x *ir.Var, env *monadic.Env) ir.Expr {
	if x.Def != nil {
		return &ir.Ref{Var: x}
	} else if r.bound[x] != nil {
		return &ir.Ref{Var: r.bound[x]}
	}
	// The value may be a closure of the very code that is being copied, whose
	// variables are then in its environment.
	outer := r.bound
	defer func() { r.bound = outer }()
	r.bound = nil
	v := env.Find(x).Value
	if isPlaceholder(v) {
		r.nameOf(v, x.Name)
	}
	return r.value(v)
}

// enter makes copies of some variables, which stand for them until leave is called.
func (r *Reader) enter(vars []*ir.Var) (copies []*ir.Var, leave func()) {
	if r.bound == nil {
		r.bound = map[*ir.Var]*ir.Var{}
	}
	for _, x := range vars {
		r.bound[x] = &ir.Var{Name: x.Name}
		if copies = append(copies, r.bound[x]); r.Copied != nil {
			r.Copied(r.bound[x], x)
		}
	}
	return copies, func() {
		for _, x := range vars {
			delete(r.bound, x)
		}
	}
}

// scope copies some variables, and the expression in which they are bound.
func (r *Reader) scope(body ir.Expr, env *monadic.Env, vars ...*ir.Var) ([]*ir.Var, ir.Expr) {
	copies, leave := r.enter(vars)
	defer leave()
	return copies, r.expr(body, env)
}

// The rest are given the part that is evaluated first, since it may be a frame's hole.

func (r *Reader) bind(e *ir.Bind, first ir.Expr, env *monadic.Env) ir.Expr {
	vars, rest := r.scope(e.Rest, env, e.Var)
	return &ir.Bind{Var: vars[0], First: first, Rest: rest}
}

func (r *Reader) let(e *ir.Let, first ir.Expr, env *monadic.Env) ir.Expr {
	vars, body := r.scope(e.Body, env, e.Var)
	return &ir.Let{Var: vars[0], Value: first, Body: body}
}

// letRec puts member in place of the one at an index, unless it is nil.
func (r *Reader) letRec(e *ir.LetRec, index int, member ir.Expr, env *monadic.Env) ir.Expr {
	if member == nil {
		vars, leave := r.enter(e.Vars)
		defer leave()
		return &ir.LetRec{Vars: vars, Values: r.exprs(e.Values, env), Body: r.expr(e.Body, env)}
	}
	// The group is in the environment already, so only what lacks a value is left.
	rest := &ir.LetRec{Vars: []*ir.Var{r.nameOf(env.Find(e.Vars[index]).Value, e.Vars[index].Name)}, Values: []ir.Expr{member}}
	for i := index + 1; i < len(e.Vars); i++ {
		if v := env.Find(e.Vars[i]).Value; isPlaceholder(v) {
			rest.Vars, rest.Values = append(rest.Vars, r.nameOf(v, e.Vars[i].Name)), append(rest.Values, r.expr(e.Values[i], env))
		}
	}
	rest.Body = r.expr(e.Body, env)
	return rest
}

func (r *Reader) caseOf(e *ir.Case, subject ir.Expr, env *monadic.Env) ir.Expr {
	copied := &ir.Case{Subject: subject}
	for _, old := range e.Alts {
		alt := &ir.Alt{Form: old.Form, Lit: old.Lit, Con: old.Con}
		alt.Vars, alt.Body = r.scope(old.Body, env, old.AllVars()...)
		copied.Alts = append(copied.Alts, alt)
	}
	return copied
}

func (r *Reader) handle(e *ir.Handle, body ir.Expr, env *monadic.Env) ir.Expr {
	copied := &ir.Handle{Body: body}
	if e.Return != nil {
		vars, body := r.scope(e.Return.Body, env, e.Return.Arg)
		copied.Return = &ir.Clause{Arg: vars[0], Body: body}
	}
	for _, old := range e.Clauses {
		vars, body := r.scope(old.Body, env, old.Arg, old.Resume)
		copied.Clauses = append(copied.Clauses, &ir.Clause{Op: old.Op, Arg: vars[0], Resume: vars[1], Body: body})
	}
	return copied
}

// IsBuiltin reports whether a lambda is one that the interpreter has made, to pass a
// built-in function around. The parameter of any other has a type.
func IsBuiltin(e *ir.Lambda) bool { return e.Param.Type == nil }

// etaReduced returns `add_int a` for `\b -> add_int a b`.
func etaReduced(e ir.Expr) ir.Expr {
	if lambda, ok := e.(*ir.Lambda); ok {
		return etaReduced(lambda.Body).(*ir.App).Fun
	}
	return e
}
