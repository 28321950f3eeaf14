package ir

import (
	"slices"

	"poly/internal/base/limit/work"
)

// A Substitution gives types for type variables, and stacks for monad
// variables.
type Substitution map[*TypeVar]Type

// Apply returns t under s. It gives each quantifier in t a new variable, so that
// none can capture a variable of the types that are put in. Parts that do not
// change are shared.
func (s Substitution) Apply(t Type) Type { return s.Metered(t, nil) }

// Metered is Apply, counting its steps unless meter is nil. Sharing lets a type
// be exponentially larger than the text that it came from.
func (s Substitution) Metered(t Type, meter *work.Meter) Type {
	if len(s) == 0 {
		return t
	}
	if meter != nil {
		meter.Step()
	}
	switch t := t.(type) {
	case *TypeVar:
		if replacement, ok := s[t]; ok {
			return replacement
		}
	case *Named:
		if args, changed := s.applyAll(t.Args, meter); changed {
			return &Named{t.Data, args}
		}
	case *TupleType:
		if elems, changed := s.applyAll(t.Elems, meter); changed {
			return &TupleType{elems}
		}
	case *Fun:
		if applied := (Fun{s.Metered(t.Param, meter), s.Metered(t.Result, meter)}); applied != *t {
			return new(applied)
		}
	case *Comp:
		if applied := (Comp{s.stack(t.Monad, meter), s.Metered(t.Result, meter)}); applied != *t {
			return new(applied)
		}
	case *Forall:
		fresh := new(*t.Var)
		defer s.Set(t.Var, fresh.AsArgument())()
		return &Forall{fresh, s.Metered(t.Body, meter)}
	case *Stack:
		return s.stack(t, meter)
	}
	return t
}

// Set maps v to t, and returns the function that undoes that.
func (s Substitution) Set(v *TypeVar, t Type) (undo func()) {
	old, had := s[v]
	s[v] = t
	return func() {
		s[v] = old
		if !had {
			delete(s, v)
		}
	}
}

func (s Substitution) applyAll(types []Type, meter *work.Meter) (applied []Type, changed bool) {
	for i, t := range types {
		if replacement := s.Metered(t, meter); replacement != t {
			if !changed {
				applied, changed = slices.Clone(types), true
			}
			applied[i] = replacement
		}
	}
	return applied, changed
}

// Stack is Apply for a monad.
func (s Substitution) Stack(m *Stack) *Stack { return s.stack(m, nil) }

func (s Substitution) stack(m *Stack, meter *work.Meter) *Stack {
	if len(s) == 0 {
		return m
	}
	layers := m.Layers
	for i, layer := range layers {
		if arg := s.Metered(layer.Arg, meter); arg != layer.Arg {
			layers = slices.Clone(layers)
			layers[i].Arg = arg
			m = &Stack{layers, m.Tail, m.IsSet}
		}
	}
	if rest, ok := s[m.Tail].(*Stack); ok {
		return rest.With(layers...)
	}
	return m
}
