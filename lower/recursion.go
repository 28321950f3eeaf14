package lower

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
)

// This file lowers let rec. MIL's own let rec takes only pure right sides, so a
// member that has to be computed, as in `let rec xs = f () :: xs`, is lowered by
// backpatching. It starts as a placeholder, which can be stored but not looked
// into. Once the value has been computed, the placeholder is made to stand for it.
// MIL's primitives for these two steps are new_promise and keep_promise.

func (l *lowering) recursiveGroup(g *typed.Group, s destination) {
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

// recursiveValues lowers the usual let rec, whose right sides are all values, such
// as functions.
func (l *lowering) recursiveValues(defs []*typed.Def, s destination) {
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

func newPlaceholder(at source.Span, v *ir.Var) term {
	return pure(ir.Apply(at, primitive(at, "new_promise", v.Type), &ir.Lit{Span: at, Type: ir.String, String: v.Name}))
}

// backpatch makes a placeholder stand for its value from now on.
func backpatch(at source.Span, placeholder, value *ir.Var, s destination) {
	kept := ir.Apply(at, primitive(at, "keep_promise", placeholder.Type), ref(at, placeholder), ref(at, value))
	s.define(s.declare("kept", ir.Unit, nil), pure(kept))
}

// recursiveComputations lowers any other let rec, to a tuple that is generalised
// as a whole. Inside that tuple the members are monomorphic. But a member with a
// polymorphic annotation may be used there at other types. Such a member gets a
// second placeholder, outside the tuple, which has its whole scheme.
func (l *lowering) recursiveComputations(g *typed.Group, s destination) {
	bindings, at := g.Bindings(), g.Defs[0].Pattern.Span
	for _, b := range bindings {
		l.placeholders[b] = s.declare(b.Name, l.schemeType(&b.Scheme), nil)
	}
	parts := l.generaliseTogether(bindings, g.Defs[0], s, func(t *ir.TupleType) term { return l.computeMembers(g.Defs, t) })
	used := map[*ir.Var]bool{}
	l.eachVariable(parts.expr, func(v *ir.Var) { used[v] = true })
	for _, b := range bindings {
		if placeholder := l.placeholders[b]; used[placeholder] {
			s.define(placeholder, newPlaceholder(b.Span, placeholder))
		}
	}
	for i, v := range l.projectEach(bindings, at, parts, s) {
		if placeholder := l.placeholders[bindings[i]]; used[placeholder] {
			backpatch(at, placeholder, v, s)
		}
	}
}

// A member is one definition of such a let rec.
type member struct {
	*typed.Def
	early *ir.Var // what the group calls it before it has been computed
	final *ir.Var // holds its value afterwards
}

// computeMembers lowers the members of such a group, and returns the tuple of
// them.
//
// The placeholders, and the members that are values, are put as late as possible:
// just before the first statement that mentions a member that is not ready. The
// statements before that may return more than once, through a choice or a
// continuation, and each return needs placeholders of its own.
func (l *lowering) computeMembers(defs []*typed.Def, t *ir.TupleType) term {
	members, waiting := make([]*member, len(defs)), map[*ir.Var]bool{}
	for i, def := range defs {
		v := localDestination{l}.declare(def.Bindings[0].Name, t.Elems[i], def.Bindings[0])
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
	inserted := false
	insertPlaceholders := func(slot int, pending []*member) {
		var statements []ir.Expr
		for _, m := range pending {
			statements = append(statements, statement(m.early, newPlaceholder(m.Pattern.Span, m.early)))
		}
		if len(values.Vars) > 0 {
			statements = append(statements, values)
		}
		l.statements, inserted = slices.Insert(l.statements, slot, statements...), true
	}
	for i, m := range computed {
		start := len(l.statements)
		value := l.rightSide(m.Def)
		if !inserted {
			if first := l.firstUse(slices.Concat(l.statements[start:], []ir.Expr{value.expr}), waiting); first >= 0 {
				insertPlaceholders(start+first, computed[i:])
			}
		}
		delete(waiting, m.early)
		if inserted {
			m.final = localDestination{l}.declare(m.early.Name, m.early.Type, m.Bindings[0])
		}
		l.letBind(m.final, value)
		if inserted {
			backpatch(m.Pattern.Span, m.early, m.final, localDestination{l})
		}
	}
	if !inserted {
		insertPlaceholders(len(l.statements), nil)
	}
	tuple := &ir.Tuple{Span: at}
	for _, m := range members {
		tuple.Elems = append(tuple.Elems, ref(at, m.final))
	}
	return pure(tuple)
}

// evaluationOrder returns the members that are not values, in the order in which
// they are computed.
func evaluationOrder(members []*member) []*member {
	var first, last []*member
	for _, m := range members {
		switch {
		case m.IsValue:
		case m.Pattern.Dialect().AllocatesLast && allocates(m.Value, map[*typed.Binding]bool{}):
			last = append(last, m)
		default:
			first = append(first, m)
		}
	}
	return append(first, last...)
}

// firstUse returns the index of the first expression that mentions one of vars, or
// -1.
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
