package check

import (
	"slices"
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file is T-Global. `global_ref [T] name v` gives the same cell whenever it
// is given the same name, so a name must always come with the same T.

// A global is a request for such a cell. Its name is the concatenation of some
// expressions.
type global struct {
	source.Span
	name []ir.Expr
	typ  ir.Type
	// empty is the call that gives the cell, if the first value of that is Nil.
	empty ir.Expr
}

// maxCallers is how many functions may pass on the name or the type of a global.
const maxCallers = 8

func (s *survey) globals() {
	named := map[string]global{}
	var all, unnamed, emptying []global
	for _, c := range s.primitives["global_ref"] {
		if len(c.types) == 0 {
			fail(c.Span, "T-Global", "`global_ref` needs its type here")
		}
		g := global{Span: c.Span, name: []ir.Expr{nil}, typ: c.types[0]}
		if len(c.args) > 0 {
			g.name = s.pieces(c.args[0])
		}
		if len(c.args) == 2 && isNil(c.args[1]) {
			g.empty = c.whole
		}
		all = append(all, s.requests(g, c.def, 0)...)
	}
	onlyEmptied := s.onlyEmptied()
	all = slices.DeleteFunc(all, func(g global) bool {
		if onlyEmptied[g.empty] {
			emptying = append(emptying, g)
		}
		return onlyEmptied[g.empty]
	})
	all = append(all, emptying...) // last, so that the others are compared with each other
	agree := func(a, b global) {
		harmless := (onlyEmptied[a.empty] || onlyEmptied[b.empty]) && isList(a.typ) && isList(b.typ)
		if !harmless && !ir.EqualMetered(a.typ, b.typ, s.meter) {
			fail(b.Span, "T-Global", "this cell holds %s, but one that may have the same name holds %s", show(b.typ), show(a.typ))
		}
	}
	for _, g := range all {
		if name, known := textOf(g.name); !known {
			unnamed = append(unnamed, g)
		} else if first, seen := named[name]; seen {
			agree(first, g)
		} else {
			named[name] = g
		}
	}
	for _, computed := range unnamed {
		for _, g := range all {
			if s.meter.Step(); mayBeSame(g.name, computed.name) {
				agree(g, computed)
			}
		}
	}
}

// mayBeSame is false if two names are known to start or to end differently.
func mayBeSame(a, b []ir.Expr) bool {
	aStart, aEnd := knownEnds(a)
	bStart, bEnd := knownEnds(b)
	return (strings.HasPrefix(aStart, bStart) || strings.HasPrefix(bStart, aStart)) &&
		(strings.HasSuffix(aEnd, bEnd) || strings.HasSuffix(bEnd, aEnd))
}

// knownEnds returns the text before the first computed piece of a name, and the
// text after the last.
func knownEnds(pieces []ir.Expr) (start, end string) {
	computed := false
	for _, piece := range pieces {
		if literal, ok := piece.(*ir.Lit); !ok {
			computed, end = true, ""
		} else if end += literal.String; !computed {
			start = end
		}
	}
	return start, end
}

// onlyEmptied returns the computations whose result is a cell that is never read,
// and is given only Nil. That is safe at any type of list, and the Format of saved
// programs does it.
func (s *survey) onlyEmptied() map[ir.Expr]bool {
	emptyings, found := map[*ir.Var]int{}, map[ir.Expr]bool{}
	for _, write := range s.primitives["write_ref"] {
		if len(write.args) == 2 && isNil(write.args[1]) {
			if cell, ok := write.args[0].(*ir.Ref); ok {
				emptyings[cell.Var]++
			}
		}
	}
	for cell, count := range emptyings {
		if m := s.values[cell]; m != nil && count == len(s.calls[cell]) {
			found[unlifted(m)] = true
		}
	}
	return found
}

func unlifted(e ir.Expr) ir.Expr {
	if lift, ok := e.(*ir.Lift); ok {
		return unlifted(lift.Comp)
	}
	return e
}

func isNil(e ir.Expr) bool {
	con, ok := ir.Erase(e).(*ir.Con)
	return ok && con.Constructor == ir.Nil
}

func isList(t ir.Type) bool {
	named, ok := ir.Unfold(t).(*ir.Named)
	return ok && named.Data == ir.List
}

// pieces takes a string apart at each append_string, and looks through pure lets
// and the names of constants.
func (s *survey) pieces(e ir.Expr) []ir.Expr {
	s.meter.Step()
	if ref, ok := e.(*ir.Ref); ok {
		if _, pure := s.lambdas[ref.Var]; pure && !s.kept[ref.Var] {
			return s.pieces(s.values[ref.Var])
		} else if literal, ok := s.values[ref.Var].(*ir.Lit); ok && !s.kept[ref.Var] {
			return []ir.Expr{literal}
		}
	}
	if args := ir.CallOf(e, "append_string"); args != nil {
		return slices.Concat(s.pieces(args[0]), s.pieces(args[1]))
	}
	return []ir.Expr{e}
}

func textOf(pieces []ir.Expr) (text string, known bool) {
	for _, piece := range pieces {
		literal, ok := piece.(*ir.Lit)
		if !ok {
			return "", false
		}
		text += literal.String
	}
	return text, true
}

// requests returns what g, which stands in def, may ask for. If that depends on
// the parameters of def, there is one request for each call of def.
func (s *survey) requests(g global, def *ir.Def, callers int) (all []global) {
	typeParams, params, body := parameters(def)
	position := func(piece ir.Expr) int {
		ref, ok := piece.(*ir.Ref)
		return slices.IndexFunc(params, func(param *ir.Var) bool { return ok && ref.Var == param })
	}
	closed := s.isClosed(g.typ, nil)
	if closed && (callers == maxCallers || !slices.ContainsFunc(g.name, func(piece ir.Expr) bool { return position(piece) >= 0 })) {
		return []global{g}
	}
	unknown := callers == maxCallers || def.Kind != ir.PureDef || len(params) == 0 || !s.isClosed(g.typ, typeParams)
	for _, c := range s.calls[def.Var] {
		if unknown = unknown || len(c.types) < len(typeParams); unknown {
			break
		}
		types, passed := ir.Substitution{}, global{Span: c.Span}
		for i, param := range typeParams {
			types[param] = c.types[i]
		}
		for _, piece := range g.name {
			if i := position(piece); i >= 0 && i < len(c.args) {
				passed.name = append(passed.name, s.pieces(c.args[i])...)
			} else if _, literal := piece.(*ir.Lit); literal {
				passed.name = append(passed.name, piece)
			} else {
				passed.name = append(passed.name, nil)
			}
		}
		if g.empty == body && len(c.args) == len(params) {
			passed.empty = c.whole
		}
		passed.typ = types.Metered(g.typ, s.meter)
		all = append(all, s.requests(passed, c.def, callers+1)...)
	}
	if unknown && !closed {
		fail(g.Span, "T-Global", "a global cell needs one type, but %s may stand for several", show(g.typ))
	} else if unknown {
		return []global{g}
	}
	return all
}

// parameters returns those that the code of a definition starts with, and the rest.
func parameters(def *ir.Def) (typeParams []*ir.TypeVar, params []*ir.Var, e ir.Expr) {
	e = def.Value
	for lambda, ok := e.(*ir.TypeLambda); ok; lambda, ok = e.(*ir.TypeLambda) {
		e, typeParams = lambda.Body, append(typeParams, lambda.Param)
	}
	for lambda, ok := e.(*ir.Lambda); ok; lambda, ok = e.(*ir.Lambda) {
		e, params = lambda.Body, append(params, lambda.Param)
	}
	return typeParams, params, e
}

// isClosed reports whether t has no free variables but the given ones.
func (s *survey) isClosed(t ir.Type, bound []*ir.TypeVar) bool {
	s.meter.Step()
	closed := true
	switch t := t.(type) {
	case *ir.TypeVar:
		closed = slices.Contains(bound, t)
	case *ir.Stack:
		closed = t.Tail == nil || slices.Contains(bound, t.Tail)
	case *ir.Forall:
		bound = append(slices.Clip(bound), t.Var)
	}
	ir.EachType(t, func(part ir.Type) { closed = closed && s.isClosed(part, bound) })
	return closed
}
