package runtime

import (
	"slices"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ir"
)

// This file is the building block of the layer Error. An exception is an
// unwinding with no target, which the nearest try ends.

func errorBlock(m *Machine) {
	m.primitives["throw_error"] = unary(func(at place, exception Value) Value { return m.throw(exception, at) })
	m.primitives["rethrow"] = unary(func(_ place, exception Value) Value { return m.throw(exception, m.thrownAt) })
	stamps := int64(0)
	m.primitives["new_stamp"] = unary(func(place, Value) Value {
		stamps++
		return small(stamps)
	})
	m.controls["try"], m.controls["catch_error"] = (*compiler).try, (*compiler).try
}

// A region is the steps inside a try, or inside a lift that has no handler and
// only puts their errors in a deeper layer. Only plain MIL has those layers.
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

func (c *compiler) try(call *site, at place, pos position) {
	m, r := c.Machine, &region{}
	var above ir.Order // in plain MIL the stack is in the type
	if app := call.whole.(*ir.App); app.Catch != nil && !app.Catch.IsSet {
		r.layer = ir.CaughtLayer(app)
		if slices.ContainsFunc(app.Catch.Layers[:r.layer], func(l ir.Layer) bool { return l.Effect == ir.State }) {
			above = ir.Order{ir.State}
		}
	}
	handler, written := ir.Erase(call.args[1]).(*ir.Lambda)
	var fn operand
	if !written {
		fn = c.operand(call.args[1])
	}
	c.needCells() // so that the order of the layers can undo their writes
	r.slot = c.reserve(1)
	c.store(&step{code: func(frame) Value {
		order := m.order
		if order == nil {
			order = above
		}
		if saved := m.checkpoint(order, ir.Error); saved != nil {
			return boxed(hiddenKind, new(saved))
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

// catch returns the handler for the unwinding, if it is an exception and one of
// some regions has one. It then takes back the layers above.
func (m *Machine) catch(f frame, r *region) *step {
	for ; r != nil && m.unwinding.target == nil; r = r.outer {
		if r.handler == nil {
			m.thrownLayer += r.layer
		} else if m.thrownLayer == r.layer {
			if saved := *f.slot(r.slot); !saved.isSmall() {
				unboxed[checkpoint](saved).restore()
			}
			*f.slot(r.slot) = m.unwinding.payload
			return r.handler
		}
	}
	return nil
}

func (r *region) holdsSnapshot(f frame) bool {
	return r != nil && (r.handler != nil && !f.slot(r.slot).isSmall() || r.outer.holdsSnapshot(f))
}

// errorShift returns how much deeper a lift in plain MIL puts a layer of errors.
func errorShift(e *ir.Lift) int {
	if e.To.IsSet || !e.From.Has(ir.Error) {
		return 0
	}
	return len(e.To.Layers) - len(e.From.Layers)
}

// lift needs no code unless it is such a lift.
func (c *compiler) lift(e *ir.Lift, pos position) {
	if shift := errorShift(e); shift > 0 {
		c.within(&region{layer: shift}, e.Comp, pos.target)
	} else {
		c.expr(e.Comp, pos)
	}
}

// uncaught describes the exception that has reached the top.
func (m *Machine) uncaught() *diag.Diagnostic {
	exception, at := m.unwinding.payload, *m.thrownAt
	switch {
	case m.order == nil:
		return diag.Errorf(at, "uncaught error: %s", m.brief(exception))
	case exception == m.badIndex.exception:
		return diag.Errorf(at, "uncaught exception: %s", m.brief(exception)).
			Note("the index is %s, and the length is %d", m.brief(m.badIndex.index), m.badIndex.length)
	case exception.is(m.tags.word(ir.DivisionByZero)) && !m.OCaml:
		return diag.Errorf(at, "division by zero")
	case exception.is(m.tags.word(ir.AssertFailure)):
		return diag.Errorf(at, "assertion failed")
	case exception.is(m.tags.word(ir.MatchFailure)):
		return diag.Errorf(at, "match failure: no case fits %s", text.Shorten(m.strOf(*exception.field(0), nil).text, 2*briefSize))
	}
	return diag.Errorf(at, "uncaught exception: %s", m.formatAs(exception, nil, 2*briefSize, m.OCaml))
}
