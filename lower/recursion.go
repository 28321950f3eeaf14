package lower

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
)

// This file lowers let rec. MIL's own takes only pure right sides, so a member
// that computes is first a promise: something that can be stored but not looked
// into, until the promise is kept.

func (l *lowering) recursiveGroup(g *typed.Group, s site) {
	bindings := g.Bindings()
	for _, b := range bindings {
		l.defining[b] = true
	}
	if slices.ContainsFunc(g.Defs, func(def *typed.Def) bool { return !def.IsValue }) {
		l.recursiveComputations(g, s)
	} else {
		l.recursiveValues(g.Defs, s)
	}
	for _, b := range bindings {
		delete(l.defining, b)
	}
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

func newPromise(at source.Span, v *ir.Var) term {
	return pure(ir.Apply(at, primitive(at, "new_promise", v.Type), &ir.Lit{Span: at, Type: ir.String, String: v.Name}))
}

func keepPromise(at source.Span, promise, value *ir.Var, s site) {
	kept := ir.Apply(at, primitive(at, "keep_promise", promise.Type), ref(at, promise), ref(at, value))
	s.define(s.declare("kept", ir.Unit, nil), pure(kept))
}

// recursiveComputations lowers any other let rec, to a tuple that is generalised
// as a whole. A member that the group uses at other types than its own is
// promised outside that tuple too, with its whole scheme.
func (l *lowering) recursiveComputations(g *typed.Group, s site) {
	bindings, at := g.Bindings(), g.Defs[0].Pattern.Span
	for _, b := range bindings {
		l.promised[b] = s.declare(b.Name, l.schemeType(&b.Scheme), nil)
	}
	parts := l.together(bindings, g.Defs[0], s, func(t *ir.TupleType) term { return l.knot(g.Defs, t) })
	used := map[*ir.Var]bool{}
	l.eachVariable(parts.expr, func(v *ir.Var) { used[v] = true })
	for _, b := range bindings {
		if promise := l.promised[b]; used[promise] {
			s.define(promise, newPromise(b.Span, promise))
		}
	}
	for i, v := range l.apart(bindings, at, parts, s) {
		if promise := l.promised[bindings[i]]; used[promise] {
			keepPromise(at, promise, v, s)
		}
	}
}

// A member is one definition of a knot.
type member struct {
	*typed.Def
	early *ir.Var // what the others call it before it exists
	final *ir.Var
}

// knot lowers the members of such a group, and returns the tuple of them.
//
// The promises, and the members that are values, are made as late as can be.
// What comes before may return more than once, by a choice or a continuation,
// and each time needs promises of its own.
func (l *lowering) knot(defs []*typed.Def, t *ir.TupleType) term {
	members, waiting := make([]*member, len(defs)), map[*ir.Var]bool{}
	for i, def := range defs {
		v := localSite{l}.declare(def.Bindings[0].Name, t.Elems[i], def.Bindings[0])
		members[i], waiting[v] = &member{def, v, v}, true
	}
	at := defs[0].Pattern.Span
	values, computed := &ir.LetRec{Span: at}, evaluationOrder(members)
	for _, m := range members {
		if m.IsValue {
			value := l.block(func() term { return l.rightSide(m.Def) })
			values.Vars, values.Values = append(values.Vars, m.early), append(values.Values, value.expr)
		}
	}
	tied := false
	tie := func(place int, promised []*member) {
		var statements []ir.Expr
		for _, m := range promised {
			statements = append(statements, statement(m.early, newPromise(m.Pattern.Span, m.early)))
		}
		if len(values.Vars) > 0 {
			statements = append(statements, values)
		}
		l.statements, tied = slices.Insert(l.statements, place, statements...), true
	}
	for i, m := range computed {
		start := len(l.statements)
		value := l.rightSide(m.Def)
		if !tied {
			if first := l.firstUse(slices.Concat(l.statements[start:], []ir.Expr{value.expr}), waiting); first >= 0 {
				tie(start+first, computed[i:])
			}
		}
		delete(waiting, m.early)
		if tied {
			m.final = localSite{l}.declare(m.early.Name, m.early.Type, m.Bindings[0])
		}
		l.name(m.final, value)
		if tied {
			keepPromise(m.Pattern.Span, m.early, m.final, localSite{l})
		}
	}
	if !tied {
		tie(len(l.statements), nil)
	}
	tuple := &ir.Tuple{Span: at}
	for _, m := range members {
		tuple.Elems = append(tuple.Elems, ref(at, m.final))
	}
	return pure(tuple)
}

// evaluationOrder returns the members that compute.
func evaluationOrder(members []*member) []*member {
	var first, last []*member
	for _, m := range members {
		switch {
		case m.IsValue:
		case m.Pattern.Dialect().AllocatesLast && allocates(m.Value):
			last = append(last, m)
		default:
			first = append(first, m)
		}
	}
	return append(first, last...)
}

// firstUse returns the index of the first expression that has one of vars, or -1.
func (l *lowering) firstUse(exprs []ir.Expr, vars map[*ir.Var]bool) int {
	return slices.IndexFunc(exprs, func(e ir.Expr) (found bool) {
		l.eachVariable(e, func(v *ir.Var) { found = found || vars[v] })
		return found
	})
}

func (l *lowering) eachVariable(e ir.Expr, visit func(*ir.Var)) {
	ir.Walk(e, func(e ir.Expr) {
		l.meter.Step()
		if ref, ok := e.(*ir.Ref); ok {
			visit(ref.Var)
		}
	})
}
