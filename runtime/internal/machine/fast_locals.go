package machine

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// This file keeps local functions and references off the heap.

// A joinPoint is a local function whose calls all give their result to one
// target, as those of a loop do, or those of a case that several patterns share.
// It needs no closure and no frame. Its code goes where it is first called, and
// the other calls jump there.
type joinPoint struct {
	*function
	target *target // nil until it is called
	first  int     // the slot of its first parameter
	start  *step
	jumps  []*step
}

// addJoinPoint assumes that v is a join point, unless an earlier attempt found
// that it is not.
func (c *compiler) addJoinPoint(v *ir.Var, e ir.Expr) bool {
	if c.deoptimised[v] || c.fn.traced && v.Written {
		return false
	}
	c.joinPoints[v] = &joinPoint{function: c.functionOf(e)}
	return true
}

// callJoinPoint compiles a call as a jump, and reports whether that was possible.
func (c *compiler) callJoinPoint(v *ir.Var, call *site, t *target) bool {
	l := c.joinPoints[v]
	if l == nil || c.deoptimised[v] || call.shape != l.shape || l.target != nil && l.target != t {
		return false
	}
	if l.target != nil {
		l.jumps = append(l.jumps, c.jump(l.first, c.tailArguments(l.first, call.args, nil), nil))
		return true
	}
	l.target, l.first = t, c.top
	for i, arg := range call.args {
		c.into(arg, false, &target{kind: toSlot, slot: c.top})
		c.declare(l.params[i])
	}
	for _, r := range c.refsHere {
		r.version++ // a later jump may come after a write
	}
	c.pending = append(c.pending, &l.start)
	c.expr(l.body, position{l.shape.endsInRun(), t})
	return true
}

func (l *joinPoint) link() {
	for _, jump := range l.jumps {
		jump.callee = l.start
	}
}

// A slotRef is a reference that is only read and written, in one function, with
// nothing in between that could copy the frame or undo a write. So a slot can
// be its cell.
type slotRef struct {
	name    *ir.Var
	slot    int
	version int // how many writes have been compiled
}

// copyOf says that a variable was read from such a reference. The variable shares
// the reference's slot, which is right as long as it is not used after a write.
type copyOf struct {
	ref     *slotRef
	version int
	read    *ir.Var
}

func (c copyOf) isStale() bool { return c.ref != nil && c.ref.version != c.version }

// bindInSlot compiles a bind that makes or reads such a reference, and reports
// whether e is one.
func (c *compiler) bindInSlot(e *ir.Bind, pos position) bool {
	if c.deoptimised[e.Var] {
		return false
	}
	first := form.Unlifted(e.First)
	if r := c.slotRefIn(ir.CallOf(first, "read_ref")); r != nil {
		c.vars[e.Var] = binding{operand: inSlot(r.slot), copyOf: copyOf{r, r.version, e.Var}}
		c.expr(e.Rest, pos)
		return true
	}
	args := ir.CallOf(first, "new_ref")
	if args == nil {
		return false
	}
	c.into(args[0], false, &target{kind: toSlot, slot: c.top})
	r, outer := &slotRef{name: e.Var, slot: c.reserve(1)}, c.refsHere
	c.slotRefs[e.Var], c.refsHere = r, append(slices.Clip(outer), r)
	c.expr(e.Rest, pos)
	c.refsHere = outer
	return true
}

// slotRefIn returns the first of some arguments, if it is such a reference.
func (c *compiler) slotRefIn(args []ir.Expr) *slotRef {
	if len(args) > 0 {
		if ref, ok := ir.Erase(args[0]).(*ir.Ref); ok {
			return c.slotRefs[ref.Var]
		}
	}
	return nil
}

// useSlotRef compiles a call of a primitive, if it reads or writes one.
func (c *compiler) useSlotRef(name string, args []ir.Expr, t *target, at *source.Span) bool {
	r := c.slotRefIn(args)
	switch {
	case r != nil && name == "read_ref":
		c.give(inSlot(r.slot), t, at)
	case r != nil && name == "write_ref":
		c.into(args[1], false, &target{kind: toSlot, slot: r.slot})
		r.version++
		c.give(c.constantOperand(value.Unit()), t, at)
	default:
		return false
	}
	return true
}

// needCells deoptimises the references that are in scope.
func (c *compiler) needCells() {
	for _, r := range c.refsHere {
		c.deoptimise(r.name)
	}
	c.refsHere = nil
}
