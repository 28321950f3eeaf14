package runtime

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file is the building block of recursive values: let rec, fix, and
// top-level definitions. While such a value is being made, its name stands for
// a promise. A promise can be stored, but looking inside it too early is an
// error.

type promise struct {
	name  string
	value Value
	kept  bool
}

// settle returns the value that v stands for, if it is a promise.
func (m *Machine) settle(v Value, at *source.Span) Value {
	if !v.is(pendingWord) {
		return v
	}
	if v = resolved(v); v.is(pendingWord) {
		panic(m.tooEarly(unboxed[promise](v), at))
	}
	return v
}

func (m *Machine) tooEarly(p *promise, at *source.Span) halt {
	return m.fault(at, "%s is used before it exists", p.name)
}

// resolved follows promises for as long as they have been kept.
func resolved(v Value) Value {
	for v.is(pendingWord) && unboxed[promise](v).kept {
		v = unboxed[promise](v).value
	}
	return v
}

// keep gives a promise its value, which may be another promise.
func (m *Machine) keep(p *promise, v Value, at *source.Span) Value {
	if v = resolved(v); v == boxed(pendingKind, p) {
		panic(m.tooEarly(p, at))
	}
	p.value, p.kept = v, true
	return v
}

func promiseOf(name string) *promise { return &promise{name: "the recursive value `" + name + "`"} }

func recursionBlock(m *Machine) {
	m.primitives["new_promise"] = unary(func(at place, name Value) Value {
		return boxed(pendingKind, promiseOf(m.strOf(name, at).text))
	})
	m.primitives["keep_promise"] = binary(func(at place, p, v Value) Value {
		if !p.is(pendingWord) {
			panic(m.illTyped(p, "a promise", at))
		}
		m.keep(unboxed[promise](p), v, at)
		return unit()
	})
	m.controls["fix"] = calling(func(f frame, at place, fn Value) Value {
		p := &promise{name: "a recursive value"}
		return m.bind(f,
			func(f frame) Value { return m.runWith(f, fn, boxed(pendingKind, p), at) },
			func(_ frame, v Value) Value { return m.keep(p, v, at) })
	})
}

func isFunction(e ir.Expr) bool {
	_, ok := ir.Erase(e).(*ir.Lambda)
	return ok || isSuspended(ir.Erase(e))
}

// letRec makes the closures first, so they need no promises.
func (c *compiler) letRec(e *ir.LetRec, pos position) {
	var functions []*function
	var values []int
	for i, v := range e.Vars {
		if !isFunction(e.Values[i]) {
			values = append(values, i)
			promise := func(frame) Value { return boxed(pendingKind, promiseOf(v.Name)) }
			c.store(&step{code: promise}, c.declare(v))
		} else if !c.addLabel(v, e.Values[i]) {
			fn := c.functionOf(e.Values[i]).named(v)
			fn.self, functions = v, append(functions, fn)
		}
	}
	if len(functions) > 0 && !c.closedFunctions(functions) {
		c.recursiveClosures(functions)
	}
	for _, i := range values {
		m, top := c.Machine, c.top
		p, value := c.vars[e.Vars[i]].operand, c.operand(e.Values[i])
		keep := func(f frame) Value { return m.keep(unboxed[promise](p.get(f)), value.get(f), &e.Span) }
		c.store(withOperands(&step{code: keep}, p, value), p.offset().index())
		c.top = top
	}
	c.expr(e.Body, pos)
}

// closedFunctions makes the closures of a group now, if they need nothing but
// constants and each other.
func (c *compiler) closedFunctions(group []*function) bool {
	members := map[*ir.Var]bool{}
	for _, fn := range group {
		members[fn.self] = true
	}
	for _, fn := range group {
		if slices.ContainsFunc(c.capturedBy(fn), func(v *ir.Var) bool { return !members[v] && !c.variable(v).isConstant() }) {
			return false
		}
	}
	for _, fn := range group {
		c.vars[fn.self] = binding{operand: c.fixed(c.newClosure(fn))}
	}
	for _, fn := range group {
		c.environment(fn)
	}
	return true
}

func (c *compiler) recursiveClosures(group []*function) {
	first := c.top
	for _, fn := range group {
		c.declare(fn.self)
	}
	s := &step{slot: offsetOf(first), writes: slotsFrom(first)}
	procs, environments := make([]*proc, len(group)), make([][]operand, len(group))
	for i, fn := range group {
		environments[i] = c.environment(fn)
		procs[i], s.more = c.numbered(c.newProc(fn), fn.shape), append(s.more, environments[i]...)
	}
	s.code = func(f frame) Value {
		for i, p := range procs {
			*f.slot(first + i) = block(p.word, p.captures)
		}
		for i, env := range environments {
			closure := *f.slot(first + i)
			if len(env) > maxCaptures {
				*closure.field(0) = blockOf(environmentWord, env, f)
				continue
			}
			for j := range env {
				*closure.field(j) = env[j].get(f)
			}
		}
		return *f.slot(first)
	}
	c.emit(s)
}

// A global is the value of a top-level definition.
type global struct {
	def   *ir.Def
	state globalState
	value Value // a promise, while it is being evaluated
}

type globalState uint8

const (
	waiting globalState = iota
	evaluating
	ready
)

// global returns the state of a definition. A function is ready at once, and
// is compiled on its first call.
func (m *Machine) global(def *ir.Def) *global {
	g := m.globals[def]
	if g != nil {
		return g
	}
	// A trace may reach a definition whose optimised code nothing has needed.
	if def.Checked != def.Code() && (m.tracer == nil || def.Checked != def.Value) {
		panic("runtime: `" + def.Var.Name + "` has not passed the MIL checker")
	}
	g = &global{def: def}
	if m.globals[def] = g; def.Kind == ir.PureDef && isFunction(def.Checked) {
		fn := (*analysis)(nil).functionOf(def.Checked).named(def.Var)
		g.value, g.state = m.newClosure(fn), ready
	}
	return g
}

// compileTop returns code that evaluates or runs a definition, as a tail call.
func (m *Machine) compileTop(def *ir.Def, run bool) code {
	fn := &function{shape: noSteps, body: def.Checked, whole: def.Checked}
	if m.tracer != nil && !def.InLibrary() {
		fn.body, fn.whole, fn.traced = def.Value, def.Value, true
	}
	if run {
		fn.shape = noSteps.run()
	}
	p := m.newProc(fn)
	return func(frame) Value { return tailCall(p) }
}

// force returns the value of a definition, evaluating it if need be.
func (m *Machine) force(f frame, g *global) Value {
	if g.state != waiting {
		return g.value
	}
	def := g.def
	if def.Kind != ir.PureDef {
		panic(m.fault(nil, "`%s` is used before it has a value", def.Var.Name))
	}
	defer func() {
		if g.state == evaluating { // it halted, and may be tried again
			g.state = waiting
		}
	}()
	p := promiseOf(def.Var.Name)
	g.value, g.state = boxed(pendingKind, p), evaluating
	v := m.inside(f, m.compileTop(def, false))
	if isUnwinding(v) {
		panic(m.fault(&def.Span, "ill-typed operation: expected a pure computation, but found one with effects"))
	}
	g.value, g.state = m.keep(p, v, &def.Span), ready
	return g.value
}

// lateGlobal compiles a use of a definition that has no value yet.
func (c *compiler) lateGlobal(e *ir.Ref, t *target) {
	m, g, top := c.Machine, c.global(e.Var.Def), c.top
	c.produce(&step{at: &e.Span, code: func(f frame) Value {
		if g.state == ready {
			return g.value
		}
		return m.force(f.above(top), g)
	}}, t)
}
