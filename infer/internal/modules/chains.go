package modules

import (
	"poly/infer/internal/hm"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file keeps a chain of functors, each of which applies the last, from taking
// quadratic time. Checking the body of
//
//	module F9 (X : S) = F8 (X)
//
// would check those of F8, F7 and so on again. But this application makes no code,
// so only its types matter. They are those that F8 gave for its own abstract parameter,
// with the types of X in place of that parameter's.

// shortChain is how many applications are checked in full before that is tried. A full
// check gives a functor's printed signature the effects that an argument brings.
const shortChain = 5

// substituted returns the result of an application in that way. It returns nil if the
// application must be checked in full, as it must if it declares new types.
func (c *Checker) substituted(functor, arg *typed.Module, identity *typed.Identity) *typed.Module {
	f := functor.Functor
	if c.names.Applications < shortChain || c.names.Unapplied == 0 || functor.Faulty || f.Body == nil {
		return nil
	}
	isBorrowed := f.Takes.Identity.Number < functor.Identity.Number // as for `module type of Queue`
	if isBorrowed || declaresTypes(f.Own) || givesTypes(f.Takes.Identity) {
		return nil
	}
	s := substitution{Checker: c, functor: f, arg: arg, types: map[*types.Def]*types.Def{}}
	if !s.pair(f.Takes, arg) {
		return nil
	}
	return s.module(f.Gives, identity)
}

// declaresTypes reports whether a module has made a type that is more than an alias.
func declaresTypes(identity *typed.Identity) bool {
	for _, defs := range identity.Types {
		for _, def := range defs {
			if def.Alias == nil {
				return true
			}
		}
	}
	for _, part := range identity.Parts {
		if declaresTypes(part) {
			return true
		}
	}
	return givesTypes(identity)
}

// givesTypes reports whether applying a functor to a module, or to a part of it,
// has made such a type.
func givesTypes(identity *typed.Identity) bool {
	for _, result := range identity.Applied {
		if declaresTypes(result) {
			return true
		}
	}
	for _, part := range identity.Parts {
		if givesTypes(part) {
			return true
		}
	}
	return false
}

// A substitution puts the types of an argument in place of those of a parameter.
type substitution struct {
	*Checker
	functor *typed.Functor
	arg     *typed.Module
	types   map[*types.Def]*types.Def
}

// pair finds the argument's type for each of the parameter's. It reports false for a
// parameter that has modules inside it.
func (s *substitution) pair(param, arg *typed.Module) bool {
	if param.Functor != nil {
		return false
	}
	for _, m := range param.Members {
		if m.Module != nil || m.Def != nil && param.Find(m.Space, m.Name) != m {
			return false
		}
		if m.Def != nil && m.Def.Alias == nil {
			s.types[m.Def] = arg.Find(m.Space, m.Name).Def
		}
	}
	return true
}

// module returns a copy of a structure of values, aliases and such structures, or else nil.
func (s *substitution) module(m *typed.Module, identity *typed.Identity) *typed.Module {
	switch {
	case m.Identity == s.functor.Takes.Identity:
		identity = s.arg.Identity
	case m.Identity.Number < s.functor.Takes.Identity.Number: // it was made outside the functor
		return m
	}
	if m.Functor != nil {
		return nil
	}
	s.expanding(len(m.Members), s.expansion.application)
	result := &typed.Module{Span: m.Span, Name: m.Name, Identity: identity}
	for _, old := range m.Members {
		member := *old
		switch b := old.Binding; {
		case b != nil && b.Con == nil && b.Op == nil && len(b.WeakVariables()) == 0:
			member.Binding = new(*b)
			member.Binding.Scheme.Type = s.typ(b.Scheme.Type)
		case old.Def != nil && old.Def.Cons == nil && old.Def.Alias != nil:
			member.Def = new(*old.Def)
			member.Def.Alias = s.typ(old.Def.Alias)
		case old.Def != nil && old.Def.Cons == nil && s.types[old.Def] != nil:
			member.Def = s.types[old.Def]
		case old.Module != nil:
			if member.Module = s.module(old.Module, s.names.NewIdentity()); member.Module == nil {
				return nil
			}
		default:
			return nil
		}
		result.Add(&member)
	}
	return result
}

func (s *substitution) typ(t types.Type) types.Type {
	s.in.Step(hm.CopyCost)
	t = types.Map(types.Resolve(t), s.typ)
	if con, ok := t.(*types.Con); ok && s.types[con.Def] != nil {
		return s.declare.Expand(s.types[con.Def], con.Args)
	}
	return t
}
