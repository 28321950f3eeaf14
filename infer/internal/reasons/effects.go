package reasons

import (
	"slices"

	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file says where an effect comes from. All the calls in a function's body
// share one row, so a path between rows would say nothing. Instead the graph lists
// the places that bring an effect in. Two rows that have been unified have the same
// tail, and that shows which of those places reach a row.

// An effectSource is a form that has an effect, or the use of a name whose type has one.
type effectSource struct {
	row    types.Type
	effect *types.Label
	node   ast.Node
	use    *use
	within position // of the arrow, in the type of that name
}

// noteEffects lists those on the arrows of an instance that has just been made.
func (g *graph) noteEffects(u *use, t types.Type, within position) {
	g.in.Step(1)
	t = types.Resolve(t)
	if arrow, ok := t.(*types.Arrow); ok {
		effects, _ := types.Flatten(arrow.Row)
		for _, effect := range effects {
			g.effects = append(g.effects, effectSource{arrow.Row, effect, u.Var, u, within})
		}
	}
	for i, part := range parts(t) {
		if i != param || !types.IsFunction(t) { // a parameter's effects are allowed, and not performed
			g.noteEffects(u, part, within.then(i))
		}
	}
}

// Resuming notices a match that misses a case, which adds Error with no constraint.
func (g *graph) Resuming(w *hm.Waiting) (done func()) {
	fails := func() bool {
		effects, _ := types.Flatten(g.in.Row())
		return slices.Contains(effects, types.Error)
	}
	before := fails()
	return func() {
		switch node := g.waiting[w].(type) {
		case *ast.Match, *ast.Function, *ast.Try, ast.Pattern:
			if !before && fails() {
				g.effects = append(g.effects, effectSource{row: g.in.Row(), effect: types.Error, node: node})
			}
		}
	}
}

// explainEffect says why a row has an effect.
func (g *graph) explainEffect(row types.Type, effect *types.Label) ([]sentence, *entry) {
	_, tail := types.Flatten(row)
	var found *effectSource
	for i, s := range g.effects {
		if _, own := types.Flatten(s.row); s.effect == effect && own == tail && (found == nil || g.isHandled(found) && !g.isHandled(&s)) {
			found = &g.effects[i]
		}
	}
	if found == nil {
		return nil, nil
	}
	if found.use == nil {
		return []sentence{say(found.node, ending, "%s, which is the effect %s.", action(found), effect.Name)}, nil
	}
	x := found.use.binding
	for x.Seals != nil { // a signature does not hide effects
		x = x.Seals
	}
	all := []sentence{say(found.use, entering, "%s is used here, and it has the effect %s.", quote(found.use.Var), effect.Name)}
	switch _, isDefined := x.Item.(*typed.Define); {
	case x.InLibrary() || x.File == nil:
	case isDefined:
		return all, &entry{x, found.within, effect}
	case g.values[x] != nil && !found.use.recursive:
		more, next := g.explainAt(x.Scheme.Type, found.within, effect)
		return append(all, more...), next
	}
	return all, nil
}

// isHandled reports whether a source is in the body of a try or of a handler for its effect.
func (g *graph) isHandled(s *effectSource) bool {
	for n := s.node; n != nil; n = g.parent(n) {
		switch parent := g.parent(n).(type) {
		case *ast.Try:
			if parent.Body == n && s.effect == types.Error {
				return true
			}
		case *ast.Handle:
			if parent.Body == n && slices.ContainsFunc(parent.Clauses, func(c *ast.Clause) bool { return c.Op.Text == s.effect.Name }) {
				return true
			}
		}
	}
	return false
}

// action says what a form does that is an effect.
func action(s *effectSource) string {
	switch s.node.(type) {
	case *ast.Assert:
		return "An `assert` may raise an exception"
	case *ast.Try:
		return "This `try` does not catch every exception"
	case *ast.Match, *ast.Function, ast.Pattern:
		return "Some values match no case here, and then an exception is raised"
	case *ast.Field:
		return quote(s.node) + " reads a mutable field"
	case *ast.Assign:
		return quote(s.node) + " writes a mutable field"
	case *ast.Array, *ast.Record:
		return quote(s.node) + " makes mutable data"
	}
	return quote(s.node) + " makes a choice"
}
