package lower

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file lowers definitions, which are the same at top level and inside an
// expression but for where their variables go.

// A site is where a group's variables go.
type site interface {
	// declare makes a variable. b is nil for one that the source lacks.
	declare(name string, t ir.Type, b *typed.Binding) *ir.Var
	// define gives a variable its value.
	define(v *ir.Var, value term)
	// recursive gives variables pure values that may mention them all.
	recursive(vars []*ir.Var, values []ir.Expr)
	// monad returns the monad in which a right side runs.
	monad(def *typed.Def) *ir.Stack
}

type localSite struct{ *lowering }

func (s localSite) declare(name string, t ir.Type, b *typed.Binding) *ir.Var {
	v := &ir.Var{Name: name, Type: t, Written: b != nil}
	if b != nil {
		s.alias(b, v)
	}
	return v
}

func (s localSite) define(v *ir.Var, value term) { s.name(v, value) }

func (s localSite) recursive(vars []*ir.Var, values []ir.Expr) {
	s.emit(&ir.LetRec{Span: values[0].Where(), Vars: vars, Values: values})
}

func (s localSite) monad(*typed.Def) *ir.Stack { return s.lowering.monad }

func (l *lowering) let(e *typed.Let) term {
	switch g, def := e.Group, e.Group.Defs[0]; {
	case isImported(e):
		l.postpone(g)
	case len(g.Defs) > 1 || g.Rec || len(schemeVars(def.Bindings)) > 0 || !l.plainLet(def):
		l.group(g, localSite{l})
	}
	return l.term(e.Body)
}

// isImported reports whether a let is one of the library's values, which a local
// module has brought into the user's code.
func isImported(e *typed.Let) bool {
	g := e.Group
	return !e.InLibrary() && (g.Rec || len(g.Defs) == 1) && !slices.ContainsFunc(g.Defs, func(def *typed.Def) bool {
		return !def.IsValue || def.Pattern.Variable() == nil || !def.Bindings[0].InLibrary()
	})
}

// postpone keeps a place for the one statement of such a let, and lowers that
// only if it is used.
func (l *lowering) postpone(g *typed.Group) {
	place := len(l.statements)
	l.emit(nil)
	for _, b := range g.Bindings() {
		l.locals[b] = func(at source.Span) ir.Expr {
			last := len(l.statements)
			l.group(g, localSite{l})
			l.statements[place], l.statements = l.statements[last], l.statements[:last]
			return l.locals[b](at)
		}
	}
}

// plainLet lowers a let that generalises nothing within the current block, if
// its pattern allows.
func (l *lowering) plainLet(def *typed.Def) bool {
	b := def.Pattern.Variable()
	switch {
	case b != nil && len(b.Scheme.Closed) == 0:
		value := l.term(def.Value)
		l.name(localSite{l}.declare(b.Name, l.typ(b.Scheme.Type), b), value)
	case def.Pattern.Form == typed.AnyForm && len(def.Bindings) == 0:
		l.discard(l.term(def.Value), def.Pattern.Type)
	case b == nil && isProduct(def.Pattern):
		l.destructure(l.subject(def.Value, def.Pattern, readsAsMatch(def.Pattern)), def.Pattern)
	default:
		return false
	}
	return true
}

func (l *lowering) group(g *typed.Group, s site) {
	if g.Rec {
		l.recursiveGroup(g, s)
		return
	}
	_, local := s.(localSite)
	for _, def := range g.Defs {
		l.definition(def, s, local && len(g.Defs) == 1 && readsAsMatch(def.Pattern))
	}
}

// generalise lowers a right side under /\ for each of vars. If it has effects,
// the result is for a generalising bind.
func (l *lowering) generalise(vars []*types.Var, def *typed.Def, s site, f func() term) (value term) {
	outer := l.monad
	params := l.quantify(vars, func() {
		l.monad = s.monad(def)
		value = l.block(f)
	})
	l.monad, value.expr = outer, ir.Abstract(params, value.expr)
	return value
}

// rightSide lowers the value of a variable with its closed arrows.
func (l *lowering) rightSide(def *typed.Def) term {
	closed := def.Bindings[0].Scheme.Closed
	switch value := def.Value.(type) {
	case *typed.Lambda:
		return pure(l.lambda(value, closed))
	case *typed.Var:
		return l.call(value, closed)
	}
	return l.term(def.Value)
}

// definition lowers p = e. InOrder is as for subject.
func (l *lowering) definition(def *typed.Def, s site, inOrder bool) {
	if b := def.Pattern.Variable(); b != nil {
		value := l.generalise(b.Scheme.Vars, def, s, func() term { return l.rightSide(def) })
		s.define(s.declare(b.Name, l.schemeType(&b.Scheme), b), value)
		return
	}
	parts := l.together(def.Bindings, def, s, func(*ir.TupleType) term {
		result := &typed.Tuple{Node: typed.Node{Span: def.Pattern.Span, Type: tupleOf(def.Bindings)}}
		for _, b := range def.Bindings {
			result.Elems = append(result.Elems, &typed.Var{Node: typed.Node{Span: b.Span, Type: b.Scheme.Type}, Binding: b})
		}
		return l.valueCases(result.Node, l.subject(def.Value, def.Pattern, inOrder), []*typed.Case{{Pattern: def.Pattern, Body: result}})
	})
	l.apart(def.Bindings, def.Pattern.Span, parts, s)
}

func tupleOf(bindings []*typed.Binding) types.Type {
	var parts []types.Type
	for _, b := range bindings {
		parts = append(parts, b.Scheme.Type)
	}
	return types.Tuple.Of(parts...)
}

func schemeVars(bindings []*typed.Binding) []*types.Var {
	var all []*types.Var
	seen := map[*types.Var]bool{}
	for _, b := range bindings {
		for _, v := range b.Scheme.Vars {
			if !seen[v] {
				seen[v], all = true, append(all, v)
			}
		}
	}
	return all
}

func (l *lowering) tupleType(bindings []*typed.Binding) *ir.TupleType {
	t := &ir.TupleType{}
	for _, b := range bindings {
		t.Elems = append(t.Elems, l.ownType(b.Scheme.Type, b.Scheme.Closed))
	}
	return t
}

// together generalises one computation, which f lowers, of a tuple of the values
// of several variables. Inside f they are not polymorphic yet.
func (l *lowering) together(bindings []*typed.Binding, def *typed.Def, s site, f func(*ir.TupleType) term) term {
	for _, b := range bindings {
		l.unfinished[b] = true
	}
	parts := l.generalise(schemeVars(bindings), def, s, func() term { return f(l.tupleType(bindings)) })
	for _, b := range bindings {
		delete(l.unfinished, b)
		delete(l.locals, b)
	}
	return parts
}

// apart defines each variable as its part of such a tuple, and returns them.
func (l *lowering) apart(bindings []*typed.Binding, at source.Span, parts term, s site) []*ir.Var {
	vars := schemeVars(bindings)
	var t ir.Type
	params := l.quantify(vars, func() { t = l.tupleType(bindings) })
	all := s.declare("parts", ir.Quantify(params, t), nil)
	s.define(all, parts)
	defined := make([]*ir.Var, len(bindings))
	for i, b := range bindings {
		var part ir.Expr
		params := l.quantify(b.Scheme.Vars, func() {
			part = project(ir.Instantiate(ref(at, all), l.arguments(vars, nil)...), l.tupleType(bindings), i)
		})
		defined[i] = s.declare(b.Name, l.schemeType(&b.Scheme), b)
		s.define(defined[i], pure(ir.Abstract(params, part)))
	}
	return defined
}

func project(tuple ir.Expr, t *ir.TupleType, index int) ir.Expr {
	alt := tuplePattern(tuple.Where(), t)
	alt.Body = ref(alt.Span, alt.Vars[index])
	return &ir.Case{Span: alt.Span, Subject: tuple, Alts: []*ir.Alt{alt}}
}
