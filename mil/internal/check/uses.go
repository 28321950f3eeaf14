package check

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file finds what a program may do with the values of each type variable.

// A use is a set of things that are done with the values of a type.
type use uint8

const (
	stored   use = 1 << iota // they are put in a new cell, or given to a continuation
	memoised                 // they are kept by memo
	compared                 // they are compared by their structure
	caught                   // they are computations, and a handler looks at their errors
)

// primitiveUses says what primitives do with the values of their first type
// argument. Writing to a cell is not listed, since something has made that cell.
var primitiveUses = map[string]use{
	"new_ref": stored, "global_ref": stored, "make_array": stored, "list_to_array": stored, "sub_array": stored,
	"concat_arrays": stored, "callcc": stored, "memo": memoised,
}

func init() {
	for _, name := range []string{"equal", "unequal", "less", "less_equal", "greater", "greater_equal", "order_of"} {
		primitiveUses[name], primitiveUses["checked_"+name] = compared, compared
	}
}

// findUses follows each use back through type applications. In
//
//	fresh = /\A . \(x : A) -> new_ref [A] x;   twice = /\B . … fresh [List B] …
//
// A is stored, and therefore so is B.
func (s *survey) findUses() {
	type known struct {
		*ir.TypeApp
		use
	}
	var origins []known
	var escaping use
	s.eachExpr(func(e ir.Expr) {
		escaping |= s.escapesFrom(e)
		if app, ok := e.(*ir.TypeApp); ok {
			v, u := s.quantifier(app.Fun, 0)
			if v != nil {
				s.instances[v] = append(s.instances[v], app)
			}
			if u != 0 {
				origins = append(origins, known{app, u})
			}
		} else if handle, ok := e.(*ir.Handle); ok {
			for _, clause := range handle.Clauses {
				for i, param := range clause.TypeParams {
					s.handled[param] = append(s.handled[param], clause.Op.Vars[i])
				}
			}
		}
	})
	s.note(s.unknown, escaping, source.Span{})
	exact := s.exactComparisons()
	for _, origin := range origins {
		if exact[origin.TypeApp] {
			ir.EachType(ir.Unfold(origin.Arg), func(part ir.Type) { s.note(part, compared, origin.Span) })
		} else {
			s.note(origin.Arg, origin.use, origin.Span)
		}
	}
}

// escapesFrom marks the variables of the polymorphic values that e passes on, as
// `f id` passes on id. Only those can arrive as a parameter or come out of a data
// structure. It returns the uses that the primitives among them make.
func (s *survey) escapesFrom(e ir.Expr) (all use) {
	var followed ir.Expr // by quantifier, from the places where it is used
	switch e := e.(type) {
	case *ir.TypeApp, *ir.TypeLambda, *ir.Let, *ir.LetRec:
		return 0
	case *ir.Bind:
		followed = e.First
	}
	ir.EachChild(e, func(child ir.Expr) {
		for skip := 0; child != followed; skip++ {
			v, u := s.quantifier(child, skip)
			if all |= u; v == nil || v == s.unknown {
				break
			}
			s.escaped[v] = true
		}
	})
	return all
}

// quantifier returns the variable that receives the type argument of e, after so
// many others. That is s.unknown if e is a parameter, and nil if e is built in.
// It also returns what a built-in function does with the argument.
func (s *survey) quantifier(e ir.Expr, skip int) (*ir.TypeVar, use) {
	for followed := 0; followed <= len(s.values); { // past that, the definitions are a cycle
		s.meter.Step()
		switch form := e.(type) {
		case *ir.TypeLambda:
			if skip == 0 {
				return form.Param, 0
			}
			e, skip = form.Body, skip-1
		case *ir.TypeApp:
			e, skip = form.Fun, skip+1
		case *ir.Let:
			e = form.Body
		case *ir.LetRec:
			e = form.Body
		case *ir.Ref:
			e, followed = s.values[form.Var], followed+1
		case *ir.Con:
			return nil, 0
		case *ir.Prim:
			if skip > 0 {
				return nil, 0
			}
			return nil, primitiveUses[form.Name]
		case *ir.Op:
			if skip >= len(form.Vars) {
				return s.unknown, 0
			} else if v := form.Vars[skip]; !s.isRestricted(form.Effect, v) {
				return v, stored
			}
			return form.Vars[skip], 0
		default:
			return s.unknown, 0
		}
	}
	return nil, 0
}

// note records a use of the values of t. It fails where that breaks T-Compare or
// T-Any.
func (s *survey) note(t ir.Type, u use, at source.Span) {
	s.meter.Step()
	switch t := t.(type) {
	case *ir.TypeVar:
		if u &^= s.uses[t]; u != 0 {
			s.uses[t] |= u
			for _, app := range s.instances[t] {
				s.note(app.Arg, u, app.Span)
			}
			if s.escaped[t] {
				s.note(s.unknown, u, at)
			}
			for _, v := range s.handled[t] { // a cell that a clause makes is its own
				s.note(v, u&compared, at)
			}
		}
	case *ir.Stack:
		if u&caught != 0 && t.Has(ir.Any) {
			refuseCatch(at)
		}
		if t.Tail != nil {
			s.note(t.Tail, u, at)
		}
	case *ir.Fun, *ir.Comp:
		u &^= compared
	case *ir.TupleType:
		if u&compared != 0 {
			s.comparison(t, at)
		}
	case *ir.Named:
		if u&compared != 0 && !s.searched[t.Data] {
			s.searched[t.Data] = true
			for _, part := range s.partsOf(t.Data) {
				s.note(part, compared, at)
			}
		}
	}
	ir.EachType(t, func(part ir.Type) { s.note(part, u&^caught, at) })
}

// partsOf returns the types that the definition of a data type mentions.
func (s *survey) partsOf(data *ir.Data) (parts []ir.Type) {
	if data.Defined != nil {
		return []ir.Type{data.Defined}
	}
	constructors := data.Cons
	if data == ir.Exn.Data {
		constructors = s.program.Exceptions
	}
	for _, con := range constructors {
		parts = append(parts, con.Fields...)
	}
	return parts
}
