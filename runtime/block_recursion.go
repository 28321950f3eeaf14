package runtime

import (
	"poly/internal/text/source"
	"poly/internal/tree/ir"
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
	m.primitives["fix"] = func(c *compiler, call *builtinCall) code {
		return c.calling(call, func(f frame, fn Value) Value {
			p := &promise{name: "a recursive value"}
			return m.bind(f,
				func(f frame) Value { return m.runWith(f, fn, boxed(pendingKind, p), call.at) },
				func(_ frame, v Value) Value { return m.keep(p, v, call.at) })
		})
	}
}

func isFunction(e ir.Expr) bool {
	_, ok := ir.Erase(e).(*ir.Lambda)
	return ok || isSuspended(ir.Erase(e))
}

// letRec makes the closures first, so they need no promises.
func (c *compiler) letRec(e *ir.LetRec, pos position) *step {
	m, first, at := c.Machine, c.top, new(e.Span)
	for _, v := range e.Vars {
		c.declare(v)
	}
	makers, values := make([]*closureMaker, len(e.Vars)), make([]code, len(e.Vars))
	for i, value := range e.Values {
		if isFunction(value) {
			makers[i] = c.closureMaker(functionOf(value, true), e.Vars[i])
		} else {
			values[i] = c.expr(value, operandPosition)
		}
	}
	define := func(f frame) Value {
		for i, maker := range makers {
			if maker != nil {
				*f.slot(first + i) = newClosure(maker.word, maker.proc)
			} else {
				*f.slot(first + i) = boxed(pendingKind, promiseOf(e.Vars[i].Name))
			}
		}
		for i, maker := range makers {
			if maker != nil {
				maker.fill(*f.slot(first + i), f)
			}
		}
		for i, value := range values {
			if value != nil {
				p := unboxed[promise](*f.slot(first + i))
				*f.slot(first + i) = m.keep(p, value(f), at)
			}
		}
		return *f.slot(first)
	}
	return &step{kind: assign, a: operand{code: define}, slot: first, next: c.flow(e.Body, pos)}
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
	if def.Checked != def.Code() {
		panic("runtime: `" + def.Var.Name + "` has not passed the MIL checker")
	}
	g = &global{def: def}
	if m.globals[def] = g; def.Kind == ir.PureDef && isFunction(def.Code()) {
		fn := functionOf(def.Code(), true)
		p := &proc{arity: len(fn.params)}
		p.body = func(f frame) Value {
			m.compile(p, m.analyse(def.Code()), fn, nil, def.Var)
			return p.body(f)
		}
		g.value, g.state = newClosure(fn.shape.word(), p), ready
	}
	return g
}

// compileTop returns code that evaluates or runs a definition, as a tail call.
func (m *Machine) compileTop(def *ir.Def, run bool) code {
	fn, p := &function{shape: noSteps, body: def.Code()}, &proc{}
	if run {
		fn.shape = noSteps.run()
	}
	m.compile(p, m.analyse(def.Code()), fn, nil, nil)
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
	g.value = m.keep(p, m.sealed(m.inside(f, m.compileTop(def, false)), &def.Span), &def.Span)
	g.state = ready
	return g.value
}

// lateGlobal compiles a use of a definition that has no value yet.
func (c *compiler) lateGlobal(e *ir.Ref) code {
	m, g, top := c.Machine, c.global(e.Var.Def), c.top
	return func(f frame) Value {
		if g.state == ready {
			return g.value
		}
		return m.force(f.from(top), g)
	}
}
