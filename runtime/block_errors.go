package runtime

import (
	"slices"

	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/tree/ir"
)

// This file is the building block of the layer Error. An exception is an
// unwinding with no target, which the nearest try ends.

func errorBlock(m *Machine) {
	m.primitives["throw_error"] = unary(func(at place, exception Value) Value { return m.throw(exception, at) })
	m.primitives["rethrow"] = unary(func(_ place, exception Value) Value { return m.throw(exception, m.thrownAt) })
	m.primitives["try"] = (*compiler).try
	m.primitives["catch_error"] = (*compiler).try
}

// A catcher is a compiled try.
type catcher struct {
	*Machine
	handler *sequel
	// In plain MIL the stack is in the type: which layer's errors are caught,
	// and what lies above that layer.
	layer int
	above ir.Order
}

func (c *compiler) try(call *builtinCall) code {
	t := &catcher{Machine: c.Machine}
	if app := call.whole.(*ir.App); app.Catch != nil && !app.Catch.IsSet {
		t.layer = ir.CaughtLayer(app)
		if slices.ContainsFunc(app.Catch.Layers[:t.layer], func(l ir.Layer) bool { return l.Effect == ir.State }) {
			t.above = ir.Order{ir.State}
		}
	}
	handler, ok := ir.Erase(call.args[1]).(*ir.Lambda)
	if !ok {
		return c.expr(c.namingHandler(call), call.pos)
	}
	body := c.expr(call.args[0], position{run: true})
	t.handler = c.sequel(handler.Param, handler.Body, call.pos, true)
	return func(f frame) Value {
		saved := t.save()
		v := body(f)
		switch {
		case !isUnwinding(v):
			return v
		case t.catches(saved):
			return t.handler.run(f, t.unwinding.payload)
		case t.unwinding.capturing:
			t.capture(saved, t.handler.live.save(f))
		}
		return v
	}
}

// namingHandler turns `try m h` into `let x = h in try m (\e -> x e)`.
func (c *compiler) namingHandler(call *builtinCall) ir.Expr {
	handler, exception := &ir.Var{}, &ir.Var{}
	c.uses[handler], c.uses[exception] = 1, 1
	app := *call.whole.(*ir.App)
	app.Arg = &ir.Lambda{Param: exception, Body: &ir.App{Span: app.Span, Fun: &ir.Ref{Var: handler}, Arg: &ir.Ref{Var: exception}, Suspended: true}}
	return &ir.Let{Var: handler, Value: call.args[1], Body: &app, Suspended: true}
}

func (t *catcher) save() checkpoint {
	if t.order == nil {
		return t.checkpoint(t.above, ir.Error)
	}
	return t.checkpoint(t.order, ir.Error)
}

// catches reports whether the unwinding is an exception for this try, and if
// so takes back the layers above.
func (t *catcher) catches(saved checkpoint) bool {
	if t.unwinding.target != nil || t.thrownLayer != t.layer {
		return false
	}
	saved.restore()
	return true
}

// capture makes the try part of a continuation.
func (t *catcher) capture(saved checkpoint, slots Value) {
	t.store.pinned = t.store.pinned || t.unwinding.capturing && len(saved) > 0
	t.enclose(func(f frame, inside code) Value {
		v := t.inside(f, inside)
		switch {
		case !isUnwinding(v):
		case t.catches(saved):
			return t.handler.resume(f, slots, t.unwinding.payload)
		default:
			t.capture(saved, slots)
		}
		return v
	})
}

// errorShift returns how much deeper a lift in plain MIL puts a layer of errors.
func errorShift(e *ir.Lift) int {
	if e.To.IsSet || !e.From.Has(ir.Error) {
		return 0
	}
	return len(e.To.Layers) - len(e.From.Layers)
}

// lift compiles such a lift; any other needs no code.
func (c *compiler) lift(e *ir.Lift, pos position) code {
	m, shift := c.Machine, errorShift(e)
	comp := c.expr(e.Comp, pos.notTail())
	return func(f frame) Value {
		v := comp(f)
		if isUnwinding(v) {
			m.thrownLayer += shift
		}
		return v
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
