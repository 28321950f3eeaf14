package lower

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file lowers definitions. The same code serves at top level and inside an
// expression; the two differ only in the destination of their variables.

// A destination is where the variables of a let go: into the statements of the current
// block, or among the program's top-level definitions.
type destination interface {
	// declare makes a variable. The binding b is nil if the source has no such
	// variable.
	declare(name string, t ir.Type, b *typed.Binding) *ir.Var
	// define gives a variable its value.
	define(v *ir.Var, value term)
	// recursive gives variables pure values that may mention them all.
	recursive(vars []*ir.Var, values []ir.Expr)
	// monad returns the monad in which a right side runs.
	monad(def *typed.Def) *ir.Stack
}

type localDestination struct{ *lowering }

func (s localDestination) declare(name string, t ir.Type, b *typed.Binding) *ir.Var {
	v := &ir.Var{Name: name, Type: t, Written: b != nil}
	if b != nil {
		s.alias(b, v)
	}
	return v
}

func (s localDestination) define(v *ir.Var, value term) { s.letBind(v, value) }

func (s localDestination) recursive(vars []*ir.Var, values []ir.Expr) {
	s.emit(&ir.LetRec{Span: values[0].Where(), Vars: vars, Values: values})
}

func (s localDestination) monad(*typed.Def) *ir.Stack { return s.lowering.monad }

func (l *lowering) let(e *typed.Let) term {
	switch g, def := e.Group, e.Group.Defs[0]; {
	case isImported(e):
		l.postpone(g)
	case len(g.Defs) > 1 || g.Rec || len(schemeVars(def.Bindings)) > 0 || !l.plainLet(def):
		l.group(g, localDestination{l})
	}
	return l.term(e.Body)
}

// isImported reports whether a let defines one of the library's values inside the
// user's code. `let module M = Map.Make (Int) in …` makes dozens of those.
func isImported(e *typed.Let) bool {
	g := e.Group
	return !e.InLibrary() && (g.Rec || len(g.Defs) == 1) && !slices.ContainsFunc(g.Defs, func(def *typed.Def) bool {
		return !def.IsValue || def.Pattern.Variable() == nil || !def.Bindings[0].InLibrary()
	})
}

// postpone reserves a slot for the one statement of such a let, and lowers the let
// into that slot when its variable is first used. Most never are.
func (l *lowering) postpone(g *typed.Group) {
	slot := len(l.statements)
	l.emit(nil)
	for _, b := range g.Bindings() {
		l.locals[b] = func(at source.Span) ir.Expr {
			last := len(l.statements)
			l.group(g, localDestination{l})
			l.statements[slot], l.statements = l.statements[last], l.statements[:last]
			return l.locals[b](at)
		}
	}
}

// plainLet lowers a let that generalises nothing, by adding statements to the
// current block. It reports false, and does nothing, if the pattern can fail or
// the variable has closed arrows.
func (l *lowering) plainLet(def *typed.Def) bool {
	b := def.Pattern.Variable()
	switch {
	case b != nil && len(b.Scheme.Closed) == 0:
		value := l.term(def.Value)
		l.letBind(localDestination{l}.declare(b.Name, l.typ(b.Scheme.Type), b), value)
	case def.Pattern.Form == typed.AnyForm && len(def.Bindings) == 0:
		l.discard(l.term(def.Value), def.Pattern.Type)
	case b == nil && isProduct(def.Pattern):
		l.destructure(l.subject(def.Value, def.Pattern, readsAsMatch(def.Pattern)), def.Pattern)
	default:
		return false
	}
	return true
}

func (l *lowering) group(g *typed.Group, s destination) {
	if g.Rec {
		l.recursiveGroup(g, s)
		return
	}
	_, local := s.(localDestination)
	for _, def := range g.Defs {
		l.definition(def, s, local && len(g.Defs) == 1 && readsAsMatch(def.Pattern))
	}
}

// generalise lowers a right side under a type abstraction for each of vars. If the
// right side has effects, the result has the form /\A . m, which MIL's
// generalising bind accepts.
func (l *lowering) generalise(vars []*types.Var, def *typed.Def, s destination, f func() term) (value term) {
	outer := l.monad
	params := l.quantify(vars, func() {
		l.monad = s.monad(def)
		value = l.block(f)
	})
	l.monad, value.expr = outer, ir.Abstract(params, value.expr)
	return value
}

// rightSide lowers the value of a variable, giving it the closed arrows that the
// variable's scheme has.
func (l *lowering) rightSide(def *typed.Def) term {
	closed := def.Bindings[0].Scheme.Closed
	switch value := def.Value.(type) {
	case *typed.Lambda:
		return pure(l.lambda(value, closed))
	case *typed.Var:
		return l.marked(value, closed, func() term { return l.call(value, closed) })
	}
	return l.term(def.Value)
}

// definition lowers p = e. If p is not a variable, e is matched against p to give
// a tuple of p's variables, and each is then taken out of that tuple. InOrder is
// as for subject.
func (l *lowering) definition(def *typed.Def, s destination, inOrder bool) {
	if b := def.Pattern.Variable(); b != nil {
		value := l.generalise(b.Scheme.Vars, def, s, func() term { return l.rightSide(def) })
		s.define(s.declare(b.Name, l.schemeType(&b.Scheme), b), value)
		return
	}
	parts := l.generaliseTogether(def.Bindings, def, s, func(*ir.TupleType) term {
		result := &typed.Tuple{Node: typed.Node{Span: def.Pattern.Span, Type: tupleOf(def.Bindings)}}
		for _, b := range def.Bindings {
			result.Elems = append(result.Elems, &typed.Var{Node: typed.Node{Span: b.Span, Type: b.Scheme.Type}, Binding: b})
		}
		return l.valueCases(result.Node, l.subject(def.Value, def.Pattern, inOrder), []*typed.Case{{Pattern: def.Pattern, Body: result}})
	})
	l.projectEach(def.Bindings, def.Pattern.Span, parts, s)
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

// generaliseTogether generalises several variables that one computation defines,
// as in `let (f, g) = e`. The function f lowers that computation, whose result is
// the tuple of their values. Inside it they are still monomorphic.
func (l *lowering) generaliseTogether(bindings []*typed.Binding, def *typed.Def, s destination, f func(*ir.TupleType) term) term {
	for _, b := range bindings {
		l.monomorphic[b] = true
	}
	parts := l.generalise(schemeVars(bindings), def, s, func() term { return f(l.tupleType(bindings)) })
	for _, b := range bindings {
		delete(l.monomorphic, b)
		delete(l.locals, b)
	}
	return parts
}

// projectEach binds the tuple that generaliseTogether has made, and defines each
// variable as its own part of that, with its own type abstractions. It returns the
// variables.
func (l *lowering) projectEach(bindings []*typed.Binding, at source.Span, parts term, s destination) []*ir.Var {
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
