package machine

import (
	"slices"

	"poly/internal/base/limit/work"
	"poly/internal/base/tree/ir"
)

// An analysis holds what the compiler needs to know of a whole definition.
type analysis struct {
	uses map[*ir.Var]int
	free map[ir.Expr][]*ir.Var
	// deoptimised has the variables that need a real closure or cell.
	deoptimised map[*ir.Var]bool
}

func (m *Machine) analyse(e ir.Expr) *analysis {
	a := &analysis{uses: map[*ir.Var]int{}, free: map[ir.Expr][]*ir.Var{}, deoptimised: map[*ir.Var]bool{}}
	meter := work.NewMeter(m.Context)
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

// isSimple reports whether evaluating e can neither fail nor loop, so that it may
// be evaluated early.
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
