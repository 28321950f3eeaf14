package runtime

import (
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ir"
)

// This file is the building block of declared operations and their handlers,
// which are deep and multi-shot.

// A clauseStyle says what a clause needs of its continuation.
type clauseStyle uint8

const (
	capturing  clauseStyle = iota
	abandoning             // it never uses it, so nothing is captured
	inPlace                // it always ends by resuming, so it runs where the operation is
)

// A handlerCode is a compiled handle.
type handlerCode struct {
	*Machine
	at        place
	ops       []*ir.Effect
	styles    []clauseStyle
	hasReturn bool
	resumer   *proc
}

// A handler is one evaluation of a handle.
type handler struct {
	*handlerCode
	clauses Value // a block of closures: one for each operation, then the return clause
}

func (*handler) delimits() {}

func (c *compiler) handle(e *ir.Handle, t *target) {
	m := c.Machine
	h := &handlerCode{Machine: m, at: &e.Span, hasReturn: e.Return != nil}
	h.resumer = nativeProc(1, 2, func(f frame) Value {
		v, handler, k := *f.slot(0), unboxed[handler](*f.slot(1)), unboxed[cont](*f.slot(2))
		return handler.around(f, func(f frame) Value { return m.resume(f, k, v) })
	})
	m.numbered(h.resumer, oneArgument)
	var closures []operand
	for _, clause := range e.Clauses {
		style, fn := c.clause(clause)
		h.ops, h.styles, closures = append(h.ops, clause.Op), append(h.styles, style), append(closures, c.closureOperand(fn))
	}
	if h.hasReturn {
		closures = append(closures, c.closureOperand(c.clauseFunction(e.Return)))
	}
	body := len(closures)
	closures = append(closures, c.closureOperand(&function{analysis: c.analysis, name: c.fn.name, shape: noSteps.run(), body: e.Body, whole: e.Body}))
	all := c.anywhere(func(t *target) { c.build(tag(hiddenKind, 0), closures, t) })
	start := nativeProc(1, 0, func(f frame) Value {
		all := *f.slot(0)
		return (&handler{h, all}).around(f, func(f frame) Value { return m.enterClosure(f, *all.field(body)) })
	})
	c.transfer(&step{callee: &start.start, at: h.at}, []operand{all}, t)
}

func (c *compiler) clauseFunction(clause *ir.Clause) *function {
	return &function{analysis: c.analysis, params: []*ir.Var{clause.Arg}, shape: oneArgument, body: clause.Body, whole: clause.Body}
}

func (c *compiler) clause(clause *ir.Clause) (clauseStyle, *function) {
	fn := c.clauseFunction(clause)
	if c.uses[clause.Resume] == 0 {
		return abandoning, fn
	}
	if calls, others := c.tailCalls(clause.Body, true, clause.Resume, oneArgument); others == 0 && calls == c.uses[clause.Resume] {
		fn.resume = clause.Resume
		return inPlace, fn
	}
	fn.params, fn.shape = append(fn.params, clause.Resume), twoArguments
	return capturing, fn
}

// around runs a computation under the handler.
func (h *handler) around(f frame, body code) Value {
	m := h.Machine
	d := &delimiter{m.delimiter, h}
	m.delimiter = d
	v := m.inside(f, body)
	m.delimiter = d.outer
	switch {
	case !isUnwinding(v) && h.hasReturn:
		return m.runWith(f, *h.clauses.field(len(h.ops)), v, h.at)
	case !isUnwinding(v):
	case m.unwinding.target == d:
		return m.arrive(f)
	case m.unwinding.capturing:
		m.enclose(h.around)
	}
	return v
}

// handlerOf finds the nearest handler of an operation, and its clause.
func (m *Machine) handlerOf(op *ir.Effect, at place) (*delimiter, *handler, int) {
	for d := m.delimiter; d != nil; d = d.outer {
		if h, ok := d.owner.(*handler); ok {
			if i := slices.Index(h.ops, op); i >= 0 {
				return d, h, i
			}
		}
	}
	panic(halt{m.unhandled(op, at)})
}

func (m *Machine) unhandled(op *ir.Effect, at place) *diag.Diagnostic {
	problem := diag.Errorf(*m.blame(at), "the operation `%s` has no handler", op.Name)
	for d := m.delimiter; d != nil; d = d.outer {
		if h, ok := d.owner.(*handler); ok && slices.ContainsFunc(h.ops, func(other *ir.Effect) bool { return other.Name == op.Name }) {
			return problem.Also(*h.at, "this handles another `%s`: each declaration makes a new operation", op.Name)
		}
	}
	return problem.Hint("run it inside `handle … with { %s x k -> … }`", op.Name)
}

func (c *compiler) perform(op *ir.Effect, arg operand, at place, t *target) {
	m, top := c.Machine, c.top
	arrive := func(f frame, d *delimiter, v Value, k *cont) Value {
		h := d.owner.(*handler)
		i := slices.Index(h.ops, op)
		if *f.slot(0) = v; h.styles[i] == capturing {
			*f.slot(1) = pair(h.resumer.word, boxed(hiddenKind, h), boxed(hiddenKind, k))
		}
		return m.enterClosure(f, *h.clauses.field(i))
	}
	perform := func(f frame) Value {
		v := arg.get(f)
		d, h, i := m.handlerOf(op, at)
		if h.styles[i] != inPlace {
			return m.yield(d, h.styles[i] == capturing, v, arrive)
		}
		here, callee := m.delimiter, f.above(top)
		*callee.slot(0), m.delimiter = v, d.outer
		v = m.finish(callee, m.enterClosure(callee, *h.clauses.field(i)))
		if m.delimiter = here; isUnwinding(v) {
			m.leaveClause(op, d, at)
		}
		return v
	}
	c.runCode(&step{a: arg, code: perform, at: at}, t)
}

// leaveClause deals with an unwinding out of a clause that ran in place. The
// clause is outside its handler, so an exception must skip the trys inside
// that, and a captured clause must be outside it again when it resumes.
func (m *Machine) leaveClause(op *ir.Effect, d *delimiter, at place) {
	if m.unwinding.target == nil {
		m.yield(d, false, m.unwinding.payload, func(_ frame, _ *delimiter, exception Value, _ *cont) Value {
			return m.throw(exception, m.thrownAt)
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
