// Package opt simplifies checked MIL. This file and simplify.go walk the tree.
// Each rewrite is a function in monads.go, values.go or types.go, which gives
// its name and its law to fired.
//
// A rewrite keeps the exact type of what it rewrites. It also keeps the effects in
// their order, whatever the order of the layers.
//
// Unused code is dropped only if it is total, which means that it surely ends and
// does nothing else. A pure type does not guarantee that: `loop 0` is pure, and
// even `x + 1` stops the run if x is a recursive value that does not exist yet. So
// only values, and total primitives of constants, count as total.
//
// The number of passes and the depth of inlining are limited, so the optimiser
// always ends.
package opt

import (
	"context"
	"slices"

	"poly/internal/base/limit/work"
	"poly/internal/base/tree/ir"
)

const (
	maxPasses      = 4
	maxInlineDepth = 4
	smallFunction  = 45  // nodes
	smallTypes     = 600 // nodes in all the types of such a function
)

// An AfterPass is shown each definition after each pass over it.
type AfterPass func(*ir.Def)

type optimiser struct {
	meter   work.Meter
	after   AfterPass
	plain   bool // the program has no `layers`
	started map[*ir.Def]bool
	queue   []*ir.Def
	small   map[*ir.Def]bool
	nesting int // definitions that are waiting for another to be optimised

	explained *ir.Def // the one whose rewrites are told of, if any
	tell      func(*Rewrite)
}

func newOptimiser(ctx context.Context, order ir.Order) *optimiser {
	return &optimiser{meter: work.NewMeter(ctx), plain: order == nil, started: map[*ir.Def]bool{}, small: map[*ir.Def]bool{}}
}

// Program sets Optimised on a program's definitions, and on all that they use.
// After may be nil.
func Program(ctx context.Context, program *ir.Program, after AfterPass) (err error) {
	defer work.Recover(&err)
	o := newOptimiser(ctx, program.Order)
	o.after, o.queue = after, slices.Clone(program.Defs)
	for i := 0; i < len(o.queue); i++ {
		o.def(o.queue[i])
	}
	return nil
}

func (o *optimiser) def(def *ir.Def) {
	if def.Optimised != nil || o.started[def] {
		return
	}
	if o.nesting > 100 {
		o.queue = append(o.queue, def)
		return
	}
	o.started[def] = true
	o.nesting++
	code, rewrites := def.Value, map[string]int{}
	for pass, changed := 0, true; changed && pass < maxPasses; pass++ {
		s := &simplifier{optimiser: o, rewrites: rewrites, uses: map[*ir.Var]int{}, known: map[*ir.Var]ir.Expr{}, matched: map[*ir.Var]ir.Expr{}, ownUses: map[*ir.LetRec]int{}}
		s.scope, s.isExplained = newScope(), def == o.explained
		code, changed = s.simplify(code), s.changed
		if o.after != nil {
			def.Optimised = code
			o.after(def)
			def.Optimised = nil
		}
	}
	def.Optimised, def.Rewrites = code, rewrites
	o.nesting--
}

// unfolding returns the code that may be inlined for a use of a top-level
// definition, or nil.
func (o *optimiser) unfolding(def *ir.Def) ir.Expr {
	o.def(def)
	if def.Optimised == nil || def.Kind != ir.PureDef || !def.Exact {
		return nil
	}
	small, decided := o.small[def]
	if !decided {
		small = worthCopying(def.Optimised, def.Var)
		o.small[def] = small
	}
	if !small {
		return nil
	}
	return def.Optimised
}

// worthCopying reports whether e is an atom, or a small function that does not
// mention self. The size of its types counts too. Otherwise each inlining in a
// chain of calls could double them.
func worthCopying(e ir.Expr, self *ir.Var) bool {
	if !isLambda(e) && !isAtom(ir.Erase(e)) {
		return false
	}
	left := budget{smallFunction, smallTypes, self}
	left.expr(e)
	return left.remains()
}

// A budget is how many more nodes of code and of types may be copied.
type budget struct {
	nodes, types int
	self         *ir.Var
}

func (r *budget) remains() bool { return r.nodes >= 0 && r.types >= 0 }

func (r *budget) expr(e ir.Expr) {
	switch e := e.(type) {
	case *ir.TypeApp:
		r.typ(e.Arg)
	case *ir.TypeLambda:
		r.types--
	case *ir.Ref:
		r.nodes--
		if e.Var == r.self {
			r.nodes = -1
		}
	default:
		r.nodes--
		ir.EachBinder(e, func(v *ir.Var) { r.typ(v.Type) })
	}
	if r.remains() {
		ir.EachChild(e, r.expr)
	}
}

func (r *budget) typ(t ir.Type) {
	r.types--
	if r.remains() {
		ir.EachType(t, r.typ)
	}
}

// isAtom reports whether e can be copied at no cost.
func isAtom(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Lit:
		return len(e.String) <= 40 && (e.Int == nil || e.Int.IsInt64())
	case *ir.Ref:
		return isReady(e.Var)
	case *ir.Prim, *ir.Con, *ir.Op:
		return true
	case *ir.TypeApp:
		return isAtom(e.Fun)
	}
	return false
}

// isReady reports whether using v does no work. In plain MIL a top-level
// definition is evaluated at its first use, so using one may do any amount.
func isReady(v *ir.Var) bool {
	if v.Def == nil || v.Def.InOrder || ir.IsSuspended(v.Def.Value) {
		return true
	}
	switch ir.Erase(v.Def.Value).(type) {
	case *ir.Lambda, *ir.Lit:
		return true
	}
	return false
}

func isLambda(e ir.Expr) bool {
	_, ok := ir.Erase(e).(*ir.Lambda)
	return ok
}

func isVariable(e ir.Expr) bool {
	_, ok := ir.Erase(e).(*ir.Ref)
	return ok
}

// isTotal reports whether evaluating e surely ends, and does nothing else.
func (o *optimiser) isTotal(e ir.Expr) bool {
	o.meter.Step()
	if ir.IsSuspended(e) {
		return true
	}
	head, args := ir.Spine(e)
	switch head := head.(type) {
	case *ir.Lit, *ir.Con:
	case *ir.Prim:
		if len(args) >= head.Arity && len(args) > 0 && (!head.Total || slices.ContainsFunc(args, isVariable)) {
			return false
		}
	case *ir.Tuple:
		args = head.Elems
	case *ir.Lambda, *ir.Op:
		return len(args) == 0
	case *ir.Ref:
		return len(args) == 0 && isReady(head.Var)
	default:
		return false
	}
	for _, arg := range args {
		if !o.isTotal(arg) {
			return false
		}
	}
	return true
}
