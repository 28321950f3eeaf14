package parse

import (
	"slices"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ir"
)

// This file resolves written types, and checks their kinds: a value's type
// has the kind *, and a monad has the kind * => *.

func (r *resolver) bindTypeVar(n name, v *ir.TypeVar, rule string) {
	if v.Monad && !r.layered {
		panic(needsLayers(n.Span, "a monad variable"))
	}
	r.requireNewType(n, rule)
	r.typeVars[v.Name] = v
	r.undo = append(r.undo, func() { delete(r.typeVars, v.Name) })
}

func (r *resolver) bindTypeVars(names []upper, vars []*ir.TypeVar, rule string) {
	for i, n := range names {
		r.bindTypeVar(n.word(), vars[i], rule)
	}
}

func (f typeParamForm) variable() *ir.TypeVar {
	return &ir.TypeVar{Name: f.word().text, Monad: f.Monad != nil}
}

func (r *resolver) bindTypeParam(f typeParamForm, rule string) *ir.TypeVar {
	v := f.variable()
	r.bindTypeVar(f.word(), v, rule)
	return v
}

func builtinEffect(name string, layered bool) *ir.Effect {
	all := ir.BuiltinEffects(layered)
	if i := slices.IndexFunc(all, func(e *ir.Effect) bool { return e.Name == name }); i >= 0 {
		return all[i]
	}
	return nil
}

// A meaning is what the name of a type stands for; one field is set.
type meaning struct {
	variable *ir.TypeVar
	data     *ir.Data
	effect   *ir.Effect
}

func (r *resolver) meaning(n name) meaning {
	if m := (meaning{r.typeVars[n.text], r.types[n.text], r.ops[n.text]}); m != (meaning{}) {
		return m
	}
	if m := (meaning{data: r.earlier.Types[n.text], effect: r.earlier.Operations[n.text]}); m != (meaning{}) {
		return m
	}
	for _, data := range ir.BuiltinTypes(r.layered) {
		if data.Name == n.text {
			return meaning{data: data}
		}
	}
	if effect := builtinEffect(n.text, r.layered); effect != nil {
		return meaning{effect: effect}
	}
	panic(r.notInScope(n, "Kinds: Not in scope: type"))
}

// typ resolves a type of kind *.
func (r *resolver) typ(written typ) ir.Type {
	t := r.typeOrMonad(written)
	if _, isMonad := t.(*ir.Stack); isMonad {
		panic(diag.Errorf(written.Where(), "Kinds: `%s` has kind * => *, but a type of kind * is needed; give the monad its result type", quote(written)))
	}
	return t
}

// monad resolves a type for which isMonad holds.
func (r *resolver) monad(written typ, rule string) *ir.Stack {
	m, ok := r.typeOrMonad(written).(*ir.Stack)
	if !ok {
		panic(diag.Errorf(written.Where(), "%s: `%s` is not a monad: it has kind *, not * => *", rule, quote(written)))
	}
	return m
}

func quote(t typ) string { return text.Excerpt(t.Where().Source(), 60) }

func (r *resolver) typeOrMonad(written typ) ir.Type {
	r.meter.Step()
	switch t := written.(type) {
	case *arrow:
		return &ir.Fun{Param: r.typ(t.param), Result: r.typ(t.result)}
	case *quantified:
		defer r.leave(len(r.undo))
		v := r.bindTypeParam(t.param, "Kinds")
		return &ir.Forall{Var: v, Body: r.typ(t.body)}
	case *tupleType:
		return &ir.TupleType{Elems: r.typs(t.elems)}
	case *monadCons:
		return r.stack(t)
	case *applied:
		return r.application(t, t.head, t.args)
	}
	return r.application(written, written, nil)
}

func (r *resolver) typs(written []typ) []ir.Type {
	all := make([]ir.Type, len(written))
	for i, t := range written {
		all[i] = r.typ(t)
	}
	return all
}

func (r *resolver) stack(t *monadCons) *ir.Stack {
	left, right := r.monad(t.left, "isMonad"), r.monad(t.right, "isMonad")
	if _, nested := t.left.(*monadCons); nested || left.Tail != nil {
		panic(diag.Errorf(t.left.Where(), "isMonad: the left side of `:::` must be a single monad"))
	}
	if r.layered {
		return right.With(left.Layers...)
	}
	return &ir.Stack{Layers: slices.Concat(left.Layers, right.Layers)}
}

func (r *resolver) application(whole, head typ, args []typ) ir.Type {
	var t ir.Type
	taken := 0
	if n, ok := head.(name); !ok {
		t = r.typeOrMonad(head)
	} else if m := r.meaning(n); m.variable != nil {
		t = m.variable.AsArgument()
	} else if m.effect == ir.Error && len(args) > 0 {
		t, taken = r.single(ir.Layer{Effect: m.effect, Arg: r.errorType(args[0])}), 1
	} else if m.effect != nil && m.effect != ir.Error {
		t = r.single(ir.Layer{Effect: m.effect})
	} else if m.data != nil && len(args) >= len(m.data.Params) {
		taken = len(m.data.Params)
		t = m.data.Of(r.arguments(m.data, args[:taken])...)
	} else {
		panic(diag.Errorf(whole.Where(), "Kinds: `%s` needs more type arguments", n.text))
	}
	if monad, ok := t.(*ir.Stack); ok && len(args) > taken {
		t, taken = &ir.Comp{Monad: monad, Result: r.typ(args[taken])}, taken+1
	}
	if len(args) > taken {
		panic(diag.Errorf(whole.Where(), "Kinds: `%s` is given too many type arguments", quote(head)))
	}
	return t
}

// arguments resolves those of a named type, each at the kind of its parameter.
func (r *resolver) arguments(data *ir.Data, written []typ) []ir.Type {
	all := make([]ir.Type, len(written))
	for i, t := range written {
		if data.Params[i].Monad {
			all[i] = r.monad(t, "Kinds")
		} else {
			all[i] = r.typ(t)
		}
	}
	return all
}

func (r *resolver) single(layer ir.Layer) *ir.Stack {
	if r.layered {
		return ir.Pure.With(layer)
	}
	return &ir.Stack{Layers: []ir.Layer{layer}}
}

// errorType resolves the E of Error E. With layers, a stack is a set, so nothing
// says which of two layers of errors is on top. So only Error Exn is allowed.
func (r *resolver) errorType(written typ) ir.Type {
	t := r.typ(written)
	if r.layered && !ir.Equal(t, ir.Exn) {
		panic(diag.Errorf(written.Where(), "Layers: in a program with `layers`, the one layer of errors is `Error Exn`"))
	}
	return t
}
