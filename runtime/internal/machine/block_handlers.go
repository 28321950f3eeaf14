package machine

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// This file is the building block of declared operations and their handlers,
// which are deep and multi-shot.
//
// Only a general clause needs its continuation captured. For an abortive one the
// stack is just unwound. A tail-resumptive one is called where the operation is,
// as a plain function whose result is the argument that it would give to k.

// A handlerCode is a compiled handle.
type handlerCode struct {
	*Machine
	source  *ir.Handle
	ops     []*ir.Effect
	styles  []form.ClauseStyle
	resumer *proc
}

// A handler is one evaluation of a handle.
type handler struct {
	*handlerCode
	clauses Value // a block of closures: one for each operation, then the return clause
}

func (*handler) delimits() {}

func (c *compiler) handle(e *ir.Handle, t *target) {
	m := c.Machine
	h := &handlerCode{Machine: m, source: e}
	h.resumer = nativeProc(1, 2, func(f frame) Value {
		v, handler, k := *f.slot(0), value.Unboxed[handler](*f.slot(1)), value.Unboxed[cont](*f.slot(2))
		return handler.around(f, func(f frame) Value { return m.resume(f, k, v) })
	})
	m.numbered(h.resumer, oneArgument)
	var closures []operand
	for _, clause := range e.Clauses {
		style, fn := c.clause(clause)
		h.ops, h.styles, closures = append(h.ops, clause.Op), append(h.styles, style), append(closures, c.closureOperand(fn))
	}
	if e.Return != nil {
		closures = append(closures, c.closureOperand(c.clauseFunction(e.Return)))
	}
	body := len(closures)
	closures = append(closures, c.closureOperand(&function{analysis: c.analysis, name: c.fn.name, shape: noSteps.run(), body: e.Body, whole: e.Body}))
	all := c.anywhere(func(t *target) { c.build(value.Tag(value.HiddenKind, 0), closures, t) })
	start := nativeProc(1, 0, func(f frame) Value {
		all := *f.slot(0)
		return (&handler{h, all}).around(f, func(f frame) Value { return m.enterClosure(f, *all.Field(body)) })
	})
	c.transfer(&step{callee: &start.start, at: &e.Span}, []operand{all}, t)
}

func (c *compiler) clauseFunction(clause *ir.Clause) *function {
	return &function{analysis: c.analysis, params: []*ir.Var{clause.Arg}, shape: oneArgument, body: clause.Body, whole: clause.Body}
}

func (c *compiler) clause(clause *ir.Clause) (form.ClauseStyle, *function) {
	style, fn := form.StyleOf(clause, c.uses[clause.Resume], &c.meter), c.clauseFunction(clause)
	switch style {
	case form.TailResumptive:
		fn.resume = clause.Resume
	case form.General:
		fn.params, fn.shape = append(fn.params, clause.Resume), twoArguments
	}
	return style, fn
}

// around runs a computation under the handler.
func (h *handler) around(f frame, body code) Value {
	m := h.Machine
	d := &delimiter{m.delimiter, h}
	m.delimiter = d
	v := m.inside(f, body)
	m.delimiter = d.outer
	switch {
	case !isUnwinding(v) && h.source.Return != nil:
		return m.runWith(f, *h.clauses.Field(len(h.ops)), v, &h.source.Span)
	case !isUnwinding(v):
	case m.unwinding.target == d:
		return m.arrive(f)
	case m.unwinding.capturing:
		m.enclose(h.around)
	}
	return v
}

// handlerOf finds the nearest handler of an operation, and its clause.
func (m *Machine) handlerOf(op *ir.Effect, at *source.Span) (*delimiter, *handler, int) {
	for d := m.delimiter; d != nil; d = d.outer {
		if h, ok := d.owner.(*handler); ok {
			if i := slices.Index(h.ops, op); i >= 0 {
				return d, h, i
			}
		}
	}
	panic(m.Unhandled(op, at, m.handlers()))
}

// handlers returns the handlers that are installed, innermost first.
func (m *Machine) handlers() (all []*ir.Handle) {
	for d := m.delimiter; d != nil; d = d.outer {
		if h, ok := d.owner.(*handler); ok {
			all = append(all, h.source)
		}
	}
	return all
}

func (c *compiler) perform(op *ir.Effect, arg operand, at *source.Span, t *target) {
	m, top := c.Machine, c.top
	arrive := func(f frame, d *delimiter, v Value, k *cont) Value {
		h := d.owner.(*handler)
		i := slices.Index(h.ops, op)
		if *f.slot(0) = v; h.styles[i] == form.General {
			*f.slot(1) = value.Pair(h.resumer.word, value.Boxed(value.HiddenKind, h), value.Boxed(value.HiddenKind, k))
		}
		return m.enterClosure(f, *h.clauses.Field(i))
	}
	perform := func(f frame) Value {
		v := arg.get(f)
		d, h, i := m.handlerOf(op, at)
		if h.styles[i] != form.TailResumptive {
			return m.yield(d, h.styles[i] == form.General, v, arrive)
		}
		m.Jumps++
		here, callee := m.delimiter, f.above(top)
		*callee.slot(0), m.delimiter = v, d.outer
		v = m.finish(callee, m.enterClosure(callee, *h.clauses.Field(i)))
		if m.delimiter = here; isUnwinding(v) {
			m.leaveClause(op, d, at)
		}
		return v
	}
	c.runCode(&step{a: arg, code: perform, at: at}, t)
}

// leaveClause deals with an unwinding out of a tail-resumptive clause. The clause
// ran on top of the handled code, but belongs outside its handler. So an
// exception must skip the trys in the handled code, and a captured clause must be
// outside the handler again when it is resumed.
func (m *Machine) leaveClause(op *ir.Effect, d *delimiter, at *source.Span) {
	if m.unwinding.target == nil {
		m.yield(d, false, m.unwinding.payload, func(_ frame, _ *delimiter, exception Value, _ *cont) Value {
			return m.Throw(exception, m.ThrownAt)
		})
		return
	}
	m.enclose(func(f frame, inside code) Value {
		here := m.delimiter
		d, _, _ := m.handlerOf(op, at)
		m.delimiter = d.outer
		v := m.inside(f, inside)
		if m.delimiter = here; isUnwinding(v) {
			m.leaveClause(op, d, at)
		}
		return v
	})
}
