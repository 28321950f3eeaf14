package check

import (
	"slices"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// Types are erased, so a few extensions are safe in some uses and not in others,
// and their types cannot say which. This file, generalise.go and globals.go have
// the rules that look at a whole program to tell those uses apart. Poly's own
// rules ensure as much of the code that is lowered from it.

// A use is a set of things that are done with the values of a type.
type use uint8

const (
	stored   use = 1 << iota // they are put in a new cell, or given to a continuation
	memoised                 // they are kept by memo
	compared                 // they are compared by their structure

	anyUse = stored | memoised | compared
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

// findings are what the typing rules have seen that the rules here need.
type findings struct {
	widened    map[int]bool    // the widths of the tuple types for which a wider one has stood
	quantified map[*ir.Var]int // how many variables each generalising bind generalises
}

// A survey is what is known of a whole program, whose definitions are well typed.
type survey struct {
	meter   *work.Meter
	program *ir.Program
	findings

	values     map[*ir.Var]ir.Expr           // the right side that defines each variable
	calls      map[*ir.Var][]call            // every mention of each variable
	primitives map[string][]call             // and of each primitive
	instances  map[*ir.TypeVar][]*ir.TypeApp // the arguments that each type variable is given
	handled    map[*ir.TypeVar][]*ir.TypeVar // the variables of operations that those of clauses stand for
	uses       map[*ir.TypeVar]use
	variances  map[*ir.TypeVar]variance // of the parameters of data types
	searched   map[*ir.Data]bool        // for tuples that are compared
	lambdas    map[*ir.Var]*ir.Lambda   // the innermost one around each pure let
	kept       map[*ir.Var]bool         // the promises that have been given their values
}

// A call is `f [A] [B] x y`, with as many arguments as are written.
type call struct {
	source.Span
	whole  ir.Expr
	types  []ir.Type
	args   []ir.Expr
	def    *ir.Def    // in which it stands
	lambda *ir.Lambda // the innermost one around it
}

// whole applies the rules for whole programs.
func (c *checker) whole(program *ir.Program) {
	s := &survey{
		meter: &c.meter, program: program, findings: c.findings, kept: map[*ir.Var]bool{},
		values: map[*ir.Var]ir.Expr{}, calls: map[*ir.Var][]call{}, primitives: map[string][]call{},
		instances: map[*ir.TypeVar][]*ir.TypeApp{}, uses: map[*ir.TypeVar]use{}, variances: map[*ir.TypeVar]variance{},
		handled: map[*ir.TypeVar][]*ir.TypeVar{}, searched: map[*ir.Data]bool{}, lambdas: map[*ir.Var]*ir.Lambda{},
	}
	for _, def := range program.Defs {
		s.values[def.Var] = def.Code()
		s.collect(def.Code(), def, nil)
	}
	s.promises()
	s.globals()
	s.findVariances()
	s.findUses()
	s.generalisations()
}

// collect notes the definitions and the calls in e.
func (s *survey) collect(e ir.Expr, def *ir.Def, lambda *ir.Lambda) {
	c := call{Span: e.Where(), whole: e, def: def, lambda: lambda}
	for more := true; more; {
		s.meter.Step()
		switch app := e.(type) {
		case *ir.App:
			s.collect(app.Arg, def, lambda)
			e, c.args = app.Fun, append(c.args, app.Arg)
		case *ir.TypeApp:
			e, c.types = app.Fun, append(c.types, app.Arg)
		default:
			more = false
		}
	}
	slices.Reverse(c.args)
	slices.Reverse(c.types)
	switch e := e.(type) {
	case *ir.Ref:
		s.calls[e.Var] = append(s.calls[e.Var], c)
	case *ir.Prim:
		s.primitives[e.Name] = append(s.primitives[e.Name], c)
	case *ir.Lambda:
		lambda = e
	case *ir.Let:
		s.values[e.Var], s.lambdas[e.Var] = e.Value, lambda
	case *ir.Bind:
		s.values[e.Var] = e.First
	case *ir.LetRec:
		for i, v := range e.Vars {
			s.values[v] = e.Values[i]
		}
	}
	ir.EachChild(e, func(child ir.Expr) { s.collect(child, def, lambda) })
}

// promises is T-Promise. A promise has the type of its value, so only its
// definition shows that it is one. A function that kept a promise would make it a
// cell that pure code can write to.
func (s *survey) promises() {
	for _, promise := range s.primitives["new_promise"] {
		if len(promise.types) == 0 || ir.IsComp(promise.types[0]) { // such a call would be suspended, and make no placeholder
			fail(promise.Span, "T-Promise", "`new_promise` needs its type here, which must not be monadic")
		}
	}
	for _, keep := range s.primitives["keep_promise"] {
		var promise *ir.Ref
		if len(keep.args) == 2 {
			promise, _ = keep.args[0].(*ir.Ref)
		}
		if promise == nil || !s.isPromise(promise.Var) || s.lambdas[promise.Var] != keep.lambda {
			fail(keep.Span, "T-Promise", "`keep_promise` needs a variable that `new_promise` defines in the same function, and its value; and only one call may keep it")
		}
		if !ir.EqualMetered(promise.Var.Type, keep.types[0], s.meter) {
			fail(keep.Span, "T-Promise", "`%s` promises a value of type %s, but is kept at %s", promise.Var.Name, show(promise.Var.Type), show(keep.types[0]))
		}
		s.values[promise.Var], s.kept[promise.Var] = keep.args[1], true
	}
}

// isPromise reports whether v is defined as `v = new_promise [T] name`, and is
// still to be kept.
func (s *survey) isPromise(v *ir.Var) bool {
	_, pure := s.lambdas[v]
	return !s.kept[v] && (pure || v.Def != nil && v.Def.Kind == ir.PureDef) && ir.CallOf(s.values[v], "new_promise") != nil
}

func (s *survey) eachExpr(visit func(ir.Expr)) {
	for _, def := range s.program.Defs {
		ir.Walk(def.Code(), func(e ir.Expr) {
			s.meter.Step()
			visit(e)
		})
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
	s.eachExpr(func(e ir.Expr) {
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
	for _, origin := range origins {
		s.note(origin.Arg, origin.use, origin.Span)
	}
}

// quantifier returns the variable that receives the type argument of e, after so
// many others, if one can be named. It also returns what else may be done with
// that argument: anything at all, if e is a parameter.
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
				return nil, anyUse
			} else if v := form.Vars[skip]; !s.isRestricted(form.Effect, v) {
				return v, stored
			}
			return form.Vars[skip], 0
		default:
			return nil, anyUse
		}
	}
	return nil, 0
}

// note records a use of the values of t. It is also T-Compare. A comparison does
// not know its type, so in `equal [{Int}] {1, 2} {1, 'c'}` it would reach the
// parts that subtyping has hidden.
func (s *survey) note(t ir.Type, u use, at source.Span) {
	s.meter.Step()
	switch t := t.(type) {
	case *ir.TypeVar:
		if u &^= s.uses[t]; u != 0 {
			s.uses[t] |= u
			for _, app := range s.instances[t] {
				s.note(app.Arg, u, app.Span)
			}
			for _, v := range s.handled[t] { // a cell that a clause makes is its own
				s.note(v, u&compared, at)
			}
		}
	case *ir.Stack:
		if t.Tail != nil {
			s.note(t.Tail, u, at)
		}
	case *ir.Fun, *ir.Comp:
		u &^= compared
	case *ir.TupleType:
		if u&compared != 0 && s.widened[len(t.Elems)] {
			panic(diag.Errorf(at, "T-Compare: values of type %s may be compared here, but the program lets a wider tuple stand for one of that width", show(t)).
				Hint("take the wider tuple apart with a case, and build one of the right width"))
		}
	case *ir.Named:
		if u&compared != 0 && !s.searched[t.Data] {
			s.searched[t.Data] = true
			for _, part := range s.partsOf(t.Data) {
				s.note(part, compared, at)
			}
		}
	}
	ir.EachType(t, func(part ir.Type) { s.note(part, u, at) })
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
