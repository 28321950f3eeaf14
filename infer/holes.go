package infer

import (
	"context"
	"math"

	"poly/infer/internal/observe"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// hole is T-Hole: _ has whatever type its place needs. An item with a hole is
// reported once its types are known.
func (in *inferencer) hole(e *ast.Hole) typed.Expr {
	n := node(e, in.Fresh())
	in.holes = append(in.holes, observe.Hole{Node: n, Scope: in.env.top})
	return &typed.Lit{Node: n}
}

// Fits reports whether b could have the type t.
func (env *Env) Fits(b *typed.Binding, t types.Type) bool {
	return newChecker(context.Background(), env, Options{}).Fits(b, t)
}

// Fits unifies copies, so that nothing is solved.
func (c *checker) Fits(b *typed.Binding, t types.Type) (fits bool) {
	in := c.start(b.Span, observe.Quiet{}, observe.Variation{TypesOnly: true})
	in.level = math.MaxInt16 // deep enough for the variables of any clause
	observe.Catch(func() {
		instance := in.substitute(b.Scheme.Vars, in.freshFor(b.Scheme.Vars), b.Scheme.Type)
		pair := types.Tuple.Of(instance, t)
		var vars varSet
		types.Walk(pair, func(part types.Type) {
			in.Step(1)
			if v, ok := part.(*types.Var); ok {
				vars.add(v)
			}
		})
		copies := in.freshFor(vars.list)
		pair = in.substitute(vars.list, copies, pair).(*types.Con)
		fits = in.unify(pair.Args[0], pair.Args[1]) == nil
	})
	return fits
}
