package machine

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// This file is the building block of the layer Error. An exception is an
// unwinding with no target, which the nearest try ends.

func errorBlock(m *Machine) {
	m.primitives["throw_error"] = value.Unary(func(at *source.Span, exception Value) Value { return m.Throw(exception, at) })
	m.primitives["rethrow"] = value.Unary(func(_ *source.Span, exception Value) Value { return m.Throw(exception, m.ThrownAt) })
	m.controls["try"], m.controls["catch_error"] = (*compiler).try, (*compiler).try
}

// A region is the steps inside a try. In plain MIL it may also be those inside a
// lift, which has no handler and only moves their errors to a deeper layer.
type region struct {
	outer   *region
	handler *step
	slot    int // has the checkpoint, and then the exception
	layer   int // whose errors a try catches, or how much deeper a lift puts them
}

// within compiles a computation in a region, and then gives its value.
func (c *compiler) within(r *region, e ir.Expr, t *target) {
	inner := &target{kind: t.kind, slot: t.slot, mayCapture: t.mayCapture}
	if t.kind == toCaller { // its calls are not tail calls
		inner.kind, inner.slot = toSlot, c.top
	}
	r.outer, c.region = c.region, r
	c.into(e, true, inner)
	if c.region = r.outer; t.kind == toCaller {
		c.give(inSlot(inner.slot), t, nil)
	}
	c.exit(&t.exits)
	t.falseExits = append(t.falseExits, inner.falseExits...)
}

func (c *compiler) try(call *site, at *source.Span, pos position) {
	m, above := c.Machine, form.CatchLayers(call.whole.(*ir.App))
	r := &region{layer: len(above)}
	handler, written := ir.Erase(call.args[1]).(*ir.Lambda)
	var fn operand
	if !written {
		fn = c.operand(call.args[1])
	}
	c.needCells() // so that the order of the layers can undo their writes
	r.slot = c.reserve(1)
	c.store(&step{code: func(frame) Value {
		order, below := m.Order, ir.Error
		if order == nil { // in plain MIL, the type says which layers are above
			order, below = above, nil
		}
		if saved := m.checkpoint(order, below); saved != nil {
			return value.Boxed(value.HiddenKind, new(saved))
		}
		return Value{}
	}}, r.slot)
	c.within(r, call.args[0], pos.target)

	if c.pending = []**step{&r.handler}; written {
		c.vars[handler.Param] = binding{operand: inSlot(r.slot)}
		c.expr(handler.Body, pos)
	} else {
		c.transfer(&step{d: fn, shape: oneArgument, at: at}, []operand{inSlot(r.slot)}, pos.target)
	}
}

// catch returns the handler that ends the unwinding, if that is an exception and
// r or a region around it catches it. Before it does, it restores the layers that
// are above Error.
func (m *Machine) catch(f frame, r *region) *step {
	for ; r != nil && m.unwinding.target == nil; r = r.outer {
		if r.handler == nil {
			m.thrownLayer += r.layer
		} else if m.thrownLayer == r.layer {
			if saved := *f.slot(r.slot); !saved.IsSmall() {
				value.Unboxed[checkpoint](saved).restore()
			}
			*f.slot(r.slot) = m.unwinding.payload
			return r.handler
		}
	}
	return nil
}

func (r *region) holdsSnapshot(f frame) bool {
	return r != nil && (r.handler != nil && !f.slot(r.slot).IsSmall() || r.outer.holdsSnapshot(f))
}

// lift compiles to nothing, unless it moves errors to a deeper layer.
func (c *compiler) lift(e *ir.Lift, pos position) {
	if shift := form.ErrorShift(e); shift > 0 {
		c.within(&region{layer: shift}, e.Comp, pos.target)
	} else {
		c.expr(e.Comp, pos)
	}
}
