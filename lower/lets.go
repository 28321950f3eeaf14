package lower

import (
	"slices"

	"poly/internal/text/source"
	"poly/internal/tree/ir"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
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
	v := &ir.Var{Name: name, Type: t}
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

func (l *lowering) localGroup(g *typed.Group) {
	if def := g.Defs[0]; len(g.Defs) == 1 && !g.Rec && len(schemeVars(def.Bindings)) == 0 && l.plainLet(def) {
		return
	}
	l.group(g, localSite{l})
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
		l.destructure(l.subject(def.Value, def.Pattern), def.Pattern)
	default:
		return false
	}
	return true
}

func (l *lowering) group(g *typed.Group, s site) {
	switch {
	case g.Rec && !slices.ContainsFunc(g.Defs, func(d *typed.Def) bool { return !d.IsValue }):
		l.recursiveValues(g.Defs, s)
	case g.Rec:
		l.recursiveComputations(g.Defs, s)
	default:
		for _, def := range g.Defs {
			l.definition(def, s)
		}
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

func (l *lowering) definition(def *typed.Def, s site) {
	if b := def.Pattern.Variable(); b != nil {
		value := l.generalise(b.Scheme.Vars, def, s, func() term { return l.rightSide(def) })
		s.define(s.declare(b.Name, l.schemeType(&b.Scheme), b), value)
		return
	}
	l.together(def.Bindings, def, s, func(*ir.TupleType) term {
		result := &typed.Tuple{Node: typed.Node{Span: def.Pattern.Span, Type: tupleOf(def.Bindings)}}
		for _, b := range def.Bindings {
			result.Elems = append(result.Elems, &typed.Var{Node: typed.Node{Span: b.Span, Type: b.Scheme.Type}, Binding: b})
		}
		return l.match(&typed.Match{Node: result.Node, Subject: def.Value, Cases: []*typed.Case{{Pattern: def.Pattern, Body: result}}})
	})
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

// together defines several variables by one computation, which f lowers to a
// tuple of their values. The tuple is generalised, and then each is taken out
// of it. Inside f the variables are not polymorphic yet.
func (l *lowering) together(bindings []*typed.Binding, def *typed.Def, s site, f func(*ir.TupleType) term) {
	vars, at := schemeVars(bindings), def.Pattern.Span
	tupleType := func() *ir.TupleType {
		t := &ir.TupleType{}
		for _, b := range bindings {
			t.Elems = append(t.Elems, l.ownType(b.Scheme.Type, b.Scheme.Closed))
		}
		return t
	}
	for _, b := range bindings {
		l.unfinished[b] = true
	}
	value := l.generalise(vars, def, s, func() term { return f(tupleType()) })
	var t ir.Type
	params := l.quantify(vars, func() { t = tupleType() })
	all := s.declare("parts", ir.Quantify(params, t), nil)
	s.define(all, value)
	for i, b := range bindings {
		delete(l.unfinished, b)
		delete(l.locals, b)
		var part ir.Expr
		params := l.quantify(b.Scheme.Vars, func() {
			part = project(ir.Instantiate(ref(at, all), l.arguments(vars, nil)...), tupleType(), i)
		})
		s.define(s.declare(b.Name, l.schemeType(&b.Scheme), b), pure(ir.Abstract(params, part)))
	}
}

func project(tuple ir.Expr, t *ir.TupleType, index int) ir.Expr {
	alt := &ir.Alt{Span: tuple.Where(), Form: ir.TupleForm}
	for _, elem := range t.Elems {
		alt.Vars = append(alt.Vars, &ir.Var{Name: "part", Type: elem})
	}
	alt.Body = ref(alt.Span, alt.Vars[index])
	return &ir.Case{Span: alt.Span, Subject: tuple, Alts: []*ir.Alt{alt}}
}

// recursiveValues lowers the usual let rec, whose right sides do nothing.
func (l *lowering) recursiveValues(defs []*typed.Def, s site) {
	vars, values := make([]*ir.Var, len(defs)), make([]ir.Expr, len(defs))
	for i, def := range defs {
		b := def.Bindings[0]
		vars[i] = s.declare(b.Name, l.schemeType(&b.Scheme), b)
	}
	for i, def := range defs {
		values[i] = l.generalise(def.Bindings[0].Scheme.Vars, def, s, func() term { return l.rightSide(def) }).expr
	}
	s.recursive(vars, values)
}

// recursiveComputations lowers any other let rec as the fixed point of a tuple.
func (l *lowering) recursiveComputations(defs []*typed.Def, s site) {
	var bindings []*typed.Binding
	for _, def := range defs {
		bindings = append(bindings, def.Bindings...)
	}
	at := defs[0].Pattern.Span
	l.together(bindings, defs[0], s, func(t *ir.TupleType) term {
		self := &ir.Var{Name: "self", Type: t}
		for i, b := range bindings {
			l.locals[b] = func(at source.Span) ir.Expr { return project(ref(at, self), t, i) }
		}
		body := l.computation(l.monad, func() term {
			parts := l.operands()
			for i, def := range defs {
				typ := func() ir.Type { return t.Elems[i] }
				parts.add(l.result(l.rightSide(def), typ), typ)
			}
			return pure(&ir.Tuple{Span: at, Elems: parts.done()})
		})
		fix := ir.Apply(at, primitive(at, "fix", t, l.monad), &ir.Lambda{Span: at, Param: self, Body: l.hoist(body, self)})
		return l.effect(fix, l.monad, func() ir.Type { return t })
	})
}

// hoist moves to the current block the first statements of a computation, up to
// one that mentions self, and returns the rest. They may return more than once,
// by a choice or a continuation, and each time needs a fixed point of its own.
func (l *lowering) hoist(computation ir.Expr, self *ir.Var) ir.Expr {
	for {
		var parts []ir.Expr // a statement's last part is what follows it
		switch computation.(type) {
		case *ir.Bind, *ir.Let, *ir.LetRec, *ir.Case:
			ir.EachChild(computation, func(part ir.Expr) { parts = append(parts, part) })
		default:
			return computation
		}
		last := len(parts) - 1
		if slices.ContainsFunc(parts[:last], func(part ir.Expr) bool { return mentions(part, self) }) {
			return computation
		}
		l.emit(computation)
		computation = parts[last]
	}
}

func mentions(e ir.Expr, v *ir.Var) (found bool) {
	ir.Walk(e, func(e ir.Expr) {
		if ref, ok := e.(*ir.Ref); ok && ref.Var == v {
			found = true
		}
	})
	return found
}
