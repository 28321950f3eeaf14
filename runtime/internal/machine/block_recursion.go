package machine

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// This file is the building block of recursive values: let rec, fix, and
// top-level definitions. While such a value is being made, its name stands for a
// placeholder, which package value describes.

func recursionBlock(m *Machine) {
	m.controls["fix"] = calling(func(f frame, at *source.Span, fn Value) Value {
		self := value.Placeholder("")
		return m.bind(f,
			func(f frame) Value { return m.runWith(f, fn, self, at) },
			func(_ frame, v Value) Value { return m.Backpatch(self, v, at) })
	})
}

// letRec makes the closures first, so that they need no placeholders.
func (c *compiler) letRec(e *ir.LetRec, pos position) {
	var functions []*function
	var values []int
	for i, v := range e.Vars {
		if !form.IsFunction(e.Values[i]) {
			values = append(values, i)
			c.store(&step{code: func(frame) Value { return value.Placeholder(v.Name) }}, c.declare(v))
		} else if !c.addJoinPoint(v, e.Values[i]) {
			fn := c.functionOf(e.Values[i]).named(v)
			fn.self, functions = v, append(functions, fn)
		}
	}
	if len(functions) > 0 && !c.closedFunctions(functions) {
		c.recursiveClosures(functions)
	}
	for _, i := range values {
		m, top := c.Machine, c.top
		p, made := c.vars[e.Vars[i]].operand, c.operand(e.Values[i])
		patch := func(f frame) Value { return m.Backpatch(p.get(f), made.get(f), &e.Span) }
		c.store(withOperands(&step{code: patch}, p, made), p.offset().index())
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
		c.vars[fn.self] = binding{operand: c.constantOperand(c.newClosure(fn))}
	}
	for _, fn := range group {
		c.environment(fn)
	}
	return true
}

// recursiveClosures compiles the making of closures that capture each other. It
// allocates them all, and then fills them in.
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
			*f.slot(first + i) = value.Block(p.word, p.captures)
		}
		for i, env := range environments {
			closure := *f.slot(first + i)
			if len(env) > maxCaptures {
				*closure.Field(0) = blockOf(environmentWord, env, f)
				continue
			}
			for j := range env {
				*closure.Field(j) = env[j].get(f)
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
	value Value // a placeholder, while it is being evaluated
}

type globalState uint8

const (
	unevaluated globalState = iota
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
	code := form.Code(def, m.tracer != nil)
	g = &global{def: def}
	if m.globals[def] = g; def.Kind == ir.PureDef && form.IsFunction(code) {
		fn := (*analysis)(nil).functionOf(code).named(def.Var)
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
	if g.state != unevaluated {
		return g.value
	}
	def := g.def
	if def.Kind != ir.PureDef {
		panic(m.NotYetRun(def))
	}
	defer func() {
		if g.state == evaluating { // the run stopped with an error, so a later one starts again
			g.state = unevaluated
		}
	}()
	g.value, g.state = value.Placeholder(def.Var.Name), evaluating
	v := m.inside(f, m.compileTop(def, false))
	if isUnwinding(v) {
		panic(m.Impure(&def.Span))
	}
	g.value, g.state = m.Backpatch(g.value, v, &def.Span), ready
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
