package readback

import (
	"cmp"

	"poly/internal/base/tree/ir"
	"poly/runtime/internal/monadic"
	"poly/runtime/internal/value"
)

// This file writes values. A top-level or recursive function stays as its name, and
// any other is its code, with its environment substituted.

// Name has the value of a definition written as the definition's name, if it is a
// function or a location. It keeps a name that it has already.
func (r *Reader) Name(def *ir.Def, v Value) {
	switch v = value.Follow(v); {
	case def == r.term || r.names[v] != nil:
	case v.Kind() == value.FunctionKind || IsLocation(v):
		r.names[v] = def.Var
	default:
		r.defined[v] = def.Var
	}
}

// NameOf returns the variable that a value is written as, or nil.
func (r *Reader) NameOf(v Value) *ir.Var {
	if v = value.Follow(v); r.names[v] == nil && v.Kind() == value.FunctionKind {
		// Only let rec puts a function in its own environment.
		for env := environment(monadic.FunctionOf(v)); env != nil; env = env.Outer {
			if env.Value == v {
				return r.nameOf(v, env.Var.Name)
			}
		}
	}
	return r.names[v]
}

func (r *Reader) nameOf(v Value, wish string) *ir.Var {
	if r.names[v] == nil {
		r.names[v] = &ir.Var{Name: wish}
	}
	return r.names[v]
}

func environment(f monadic.Function) *monadic.Env {
	switch f := f.(type) {
	case monadic.Closure:
		return f.Env
	case monadic.Suspended:
		m := f.Computation
		if b, ok := m.(monadic.Bind); ok {
			m = b.First
		}
		e, _ := m.(monadic.Eval)
		return e.Env
	}
	return nil
}

// IsLocation reports whether v can be written to.
func IsLocation(v Value) bool { return v.Kind() == value.RefKind || v.Kind() == value.ArrayKind }

func isPlaceholder(v Value) bool { return v.Kind() == value.PlaceholderKind }

// Contents returns what a location holds. The elements of an array are as a tuple.
func (r *Reader) Contents(location Value) ir.Expr {
	if r.nodes = 0; location.Kind() == value.ArrayKind {
		return &ir.Tuple{Elems: r.values(location.Elements())}
	}
	return r.value(*location.Contents())
}

func (r *Reader) values(all []Value) (exprs []ir.Expr) {
	for _, v := range all {
		if exprs = append(exprs, r.value(v)); r.TooLarge() {
			break
		}
	}
	return exprs
}

func (r *Reader) value(v Value) ir.Expr {
	if r.nodes++; r.TooLarge() {
		return word("…")
	}
	target := value.Follow(v)
	if isPlaceholder(target) || r.open[target] { // it does not exist yet, or is inside itself
		if name := cmp.Or(r.names[target], r.defined[target]); name != nil {
			return &ir.Ref{Var: name}
		}
		return &ir.Ref{Var: r.nameOf(v, "self")}
	} else if name := r.NameOf(target); name != nil {
		return &ir.Ref{Var: name}
	}
	switch v = target; v.Kind() {
	case value.IntKind, value.BigKind:
		return &ir.Lit{Type: ir.Int, Int: r.in.BigOf(v, nil)}
	case value.FloatKind:
		return &ir.Lit{Type: ir.Float, Float: v.Float()}
	case value.CharKind:
		return &ir.Lit{Type: ir.Char, Char: r.in.CharOf(v, nil)}
	case value.StringKind:
		r.nodes += len(r.in.TextOf(v, nil).UTF8) / 8
		return &ir.Lit{Type: ir.String, String: r.in.TextOf(v, nil).UTF8}
	case value.UnitKind:
		return &ir.Lit{Type: ir.Unit}
	case value.BoolKind:
		return &ir.Con{Constructor: ir.Boolean(r.in.BoolOf(v, nil))}
	case value.RefKind, value.ArrayKind:
		return word(r.location(v))
	case value.HiddenKind: // a memoised result that has not been computed
		return word("unset")
	}
	r.open[v] = true
	defer delete(r.open, v)
	switch v.Kind() {
	case value.TupleKind:
		return &ir.Tuple{Elems: r.fields(v, int(v.Detail()))}
	case value.ConstructorKind:
		con := r.in.ConstructorOf(v)
		return apply(&ir.Con{Constructor: con}, r.fields(v, len(con.Fields))...)
	}
	switch f := monadic.FunctionOf(v).(type) {
	case monadic.Closure:
		return r.expr(f.Lambda, f.Env)
	case monadic.Suspended:
		return r.computation(f.Computation).computation()
	}
	return r.partial(monadic.FunctionOf(v).(monadic.Partial))
}

func (r *Reader) fields(v Value, n int) (exprs []ir.Expr) {
	for i := range n {
		exprs = append(exprs, r.value(*v.Field(i)))
	}
	return exprs
}

// partial writes the functions that the interpreter makes. A continuation is
// `\v -> E[return v]`, where E is the frames that were captured.
func (r *Reader) partial(f monadic.Partial) ir.Expr {
	v := &ir.Var{Name: "v"}
	hole := part{Expr: &ir.Ref{Var: v}}
	switch f.Name {
	case "resume":
		inside := r.into(*value.Unboxed[monadic.Captured](f.Args[1]), hole)
		return &ir.Lambda{Param: v, Body: r.frame(*value.Unboxed[monadic.Handler](f.Args[0]), inside).Expr}
	case "jump":
		return &ir.Lambda{Param: v, Body: call("abort", r.into(value.Unboxed[monadic.Target](f.Args[0]).Continuation, hole).computation())}
	case "force":
		return call(f.Name, r.values(f.Args)...)
	}
	return word(f.Name)
}

// elements returns those of a list, up to some number.
func elements(list Value, most int) (all []Value) {
	for list = value.Follow(list); list.Is(value.ConsWord) && len(all) < most; list = value.Follow(*list.Field(1)) {
		all = append(all, *list.Field(0))
	}
	return all
}
