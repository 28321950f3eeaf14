package runtime

import (
	"slices"

	"poly/internal/base/limit/work"
	"poly/internal/base/tree/ir"
)

// An analysis holds what the compiler needs to know of a whole definition.
type analysis struct {
	uses map[*ir.Var]int
	free map[ir.Expr][]*ir.Var
	// general has the variables that the compiler has given up on.
	general map[*ir.Var]bool
}

func (m *Machine) analyse(e ir.Expr) *analysis {
	a := &analysis{uses: map[*ir.Var]int{}, free: map[ir.Expr][]*ir.Var{}, general: map[*ir.Var]bool{}}
	meter := work.NewMeter(m.ctx)
	ir.Walk(e, func(e ir.Expr) {
		meter.Step()
		if ref, ok := e.(*ir.Ref); ok && ref.Var.Def == nil {
			a.uses[ref.Var]++
		}
	})
	return a
}

// freeVars returns the local variables that e uses but does not bind.
func (c *compiler) freeVars(e ir.Expr) []*ir.Var {
	if vars, ok := c.free[e]; ok {
		return vars
	}
	var vars []*ir.Var
	seen := map[*ir.Var]bool{}
	bind := func(v *ir.Var) { seen[v] = true }
	use := func(v *ir.Var) {
		if v.Def == nil && !seen[v] {
			seen[v], vars = true, append(vars, v)
		}
	}
	var visit func(ir.Expr)
	visit = func(part ir.Expr) {
		c.meter.Step()
		switch part := part.(type) {
		case *ir.Ref:
			use(part.Var)
		case *ir.Lambda, *ir.Handle:
			if part != e {
				for _, v := range c.freeVars(part) {
					use(v)
				}
				return
			}
		}
		ir.EachBinder(part, bind)
		ir.EachChild(part, visit)
	}
	visit(e)
	c.free[e] = slices.Clip(vars)
	return vars
}

// isSuspended also counts read_char, which is a computation as it stands.
func isSuspended(e ir.Expr) bool {
	prim, ok := e.(*ir.Prim)
	return ok && prim.Arity == 0 || ir.IsSuspended(e)
}

// unlifted strips from a computation what does nothing when it runs.
func unlifted(e ir.Expr) ir.Expr {
	for {
		e = ir.Erase(e)
		lift, ok := e.(*ir.Lift)
		if !ok || errorShift(lift) > 0 {
			return e
		}
		e = lift.Comp
	}
}

// tailCalls counts the places where e ends by calling v in a given shape, and
// the places where it ends in any other way.
func (c *compiler) tailCalls(e ir.Expr, run bool, v *ir.Var, want shape) (calls, others int) {
	for {
		c.meter.Step()
		e = ir.Erase(e)
		if run {
			e = unlifted(e)
		} else if isSuspended(e) {
			return calls, others + 1
		}
		switch node := e.(type) {
		case *ir.Return:
			e, run = node.Value, false
		case *ir.Bind:
			e = node.Rest
		case *ir.Let:
			e = node.Body
		case *ir.LetRec:
			e = node.Body
		case *ir.Case:
			for _, alt := range node.Alts[1:] {
				moreCalls, moreOthers := c.tailCalls(alt.Body, run, v, want)
				calls, others = calls+moreCalls, others+moreOthers
			}
			e = node.Alts[0].Body
		default:
			if args := ir.CallOf(e, "run"); args != nil && !run {
				e, run = args[0], true
				continue
			}
			s := c.siteAt(e, run)
			if isRefTo(s.head, v) && s.shape == want {
				return calls + 1, others
			}
			return calls, others + 1
		}
	}
}

// isSimple reports whether e can be evaluated early without anyone noticing.
func isSimple(e ir.Expr) bool {
	switch e := ir.Erase(e).(type) {
	case *ir.Lit, *ir.Lambda, *ir.Con:
		return true
	case *ir.Ref:
		return e.Var.Def == nil || e.Var.Def.InOrder
	}
	return false
}

func allSimple(exprs []ir.Expr) bool {
	return !slices.ContainsFunc(exprs, func(e ir.Expr) bool { return !isSimple(e) })
}

// isData reports whether e only names a value or builds one, with no branch.
func isData(e ir.Expr) bool {
	switch head, args := ir.Spine(e); head.(type) {
	case *ir.Con:
		return true
	case *ir.Lit, *ir.Ref, *ir.Lambda, *ir.Tuple:
		return len(args) == 0
	}
	return false
}

func isRefTo(e ir.Expr, v *ir.Var) bool {
	ref, ok := ir.Erase(e).(*ir.Ref)
	return ok && ref.Var == v
}
