package machine

import (
	"math/bits"
	"slices"

	"poly/internal/base/tree/ir"
	"poly/runtime/internal/calls"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// This file is the building block of functions. A suspended computation is a
// function too: one that takes no argument.

// A shape says what a function must be given before it does any work, or what a
// call gives it. It is a sequence of two actions: pass an argument, and run the
// computation so far. The function `\x -> return (\y -> m)` and the call
// `let g <- f x in g y` both have the shape argument, run, argument, run. When
// the shapes agree, there is one call, and no closure is made for g.
//
// Each action is a bit, 0 for an argument and 1 for a run. The first is the
// lowest, and a 1 above the last marks the end.
type shape uint32

const (
	noSteps      shape = 0b1
	oneArgument  shape = 0b110  // argument, run
	twoArguments shape = 0b1100 // argument, argument, run
)

const maxSteps = 24

func (s shape) length() int { return bits.Len32(uint32(s)) - 1 }

func (s shape) arguments() int { return s.length() - bits.OnesCount32(uint32(s)) + 1 }

func (s shape) argument() shape { return s + 1<<s.length() }

func (s shape) run() shape { return s | 2<<s.length() }

func (s shape) endsInRun() bool { return s != noSteps && s>>(s.length()-1)&1 == 1 }

func (s shape) startsWith(prefix shape) bool {
	n := prefix.length()
	return s.length() >= n && (s^prefix)&(1<<n-1) == 0
}

func (s shape) after(prefix shape) shape { return s >> prefix.length() }

// A function is a lambda or a computation, ready to be compiled.
type function struct {
	*analysis
	params []*ir.Var
	shape  shape
	body   ir.Expr
	whole  ir.Expr

	name   *ir.Var // if a definition gives it one
	self   *ir.Var // the same, if it is recursive
	resume *ir.Var // a continuation that body only ever tail-calls
	traced bool    // no call of a named function may be inlined
	isCopy bool    // it is the traced copy of another; see trace.go

	// Its free variables: those that a closure holds, and the others.
	captured  []*ir.Var
	constants map[*ir.Var]Value
}

// functionOf finds the parameters and the shape of e. It looks through return, so
// that `\x -> return (\y -> m)` is one function. An inner lambda that wraps another
// function stays apart, since Wrapped must find it in a closure.
func (a *analysis) functionOf(e ir.Expr) *function {
	fn := &function{analysis: a, shape: noSteps, body: ir.Erase(e), whole: ir.Erase(e)}
	for {
		if lambda, ok := fn.body.(*ir.Lambda); ok && fn.shape.length() < maxSteps-2 && (lambda.Wraps == nil || fn.shape == noSteps) {
			fn.params, fn.shape, fn.body = append(fn.params, lambda.Param), fn.shape.argument(), ir.Erase(lambda.Body)
			continue
		}
		if !form.IsSuspended(fn.body) {
			return fn
		}
		fn.shape = fn.shape.run()
		ret, ok := fn.body.(*ir.Return)
		if !ok || fn.shape.length() >= maxSteps-2 {
			return fn
		}
		if lambda, ok := ir.Erase(ret.Value).(*ir.Lambda); !ok || lambda.Wraps != nil {
			return fn
		}
		fn.body = ir.Erase(ret.Value)
	}
}

func (fn *function) named(v *ir.Var) *function {
	if calls.HasName(v) {
		fn.name = v
	}
	return fn
}

func (p *proc) name() string {
	if p.source == nil || p.source.name == nil {
		return ""
	}
	return p.source.name.Name
}

func (p *proc) inLibrary() bool { return p.source != nil && p.source.whole.Where().InLibrary() }

// maxCaptures is the most variables that a caller copies into a frame. A
// larger environment is one block, which the function unpacks itself.
const maxCaptures = 64

var environmentWord = value.Tag(value.HiddenKind, 0)

// newProc returns the code of a function, which is compiled on its first call.
func (m *Machine) newProc(fn *function) *proc {
	var p *proc
	p = nativeProc(len(fn.params), len(fn.captured), func(frame) Value {
		if fn.analysis == nil {
			fn.analysis = m.analyse(fn.whole)
		}
		m.compile(p, fn, (*compiler).functionBody)
		return tailCall(p)
	})
	if p.source = fn; p.captures > maxCaptures {
		p.captures = 1
	}
	return p
}

func (c *compiler) functionBody(pos position) {
	for v, known := range c.fn.constants {
		c.vars[v] = binding{operand: c.constantOperand(known)}
	}
	c.top = 0
	for _, param := range c.fn.params {
		c.declare(param)
	}
	if len(c.fn.captured) > maxCaptures {
		unpack := &step{kind: matchMany, a: inSlot(c.reserve(1)), word: environmentWord, writes: slotsFrom(c.top)}
		unpack.arms = []arm{{slot: offsetOf(c.top), count: int32(len(c.fn.captured))}}
		c.emit(unpack)
		c.pending = []**step{&unpack.arms[0].next}
	}
	for _, v := range c.fn.captured {
		c.declare(v)
	}
	c.expr(c.fn.body, pos)
}

// capturedBy returns the variables that a function takes from around it.
func (c *compiler) capturedBy(fn *function) []*ir.Var {
	return slices.DeleteFunc(slices.Clone(c.freeVars(fn.whole)), func(v *ir.Var) bool {
		return v == fn.resume || slices.Contains(fn.params, v)
	})
}

// environment decides what the closures of fn hold, and returns where that is.
func (c *compiler) environment(fn *function) (env []operand) {
	fn.constants, fn.traced = map[*ir.Var]Value{}, c.fn.traced
	for _, v := range c.capturedBy(fn) {
		if o := c.variable(v); o.isConstant() {
			fn.constants[v] = o.constant()
		} else {
			fn.captured, env = append(fn.captured, v), append(env, o)
		}
	}
	return env
}

// closure compiles the making of a closure. That is a block whose fields are the
// captured variables, and whose tag is the number of its proc.
func (c *compiler) closure(fn *function, t *target) {
	env := c.environment(fn)
	if len(env) > maxCaptures {
		env = []operand{c.anywhere(func(t *target) { c.build(environmentWord, env, t) })}
	}
	c.build(c.numbered(c.newProc(fn), fn.shape).word, env, t)
}

func (c *compiler) closureOperand(fn *function) operand {
	return c.anywhere(func(t *target) { c.closure(fn, t) })
}

// numbered gives a proc the tag and the shape of its closures.
func (m *Machine) numbered(p *proc, s shape) *proc {
	p.shape, p.word, m.procs = s, value.Tag(value.FunctionKind, int64(len(m.procs))), append(m.procs, p)
	return p
}

// newClosure returns a closure whose fields the caller must fill in.
func (m *Machine) newClosure(fn *function) Value {
	p := m.numbered(m.newProc(fn), fn.shape)
	return value.Block(p.word, p.captures)
}

// procOf returns the code of a function, or nil if v is not a function.
func (m *Machine) procOf(v Value) *proc {
	if i := uint64(v.Word - value.FunctionWord); i < uint64(len(m.procs)) && !v.IsSmall() {
		return m.procs[i]
	}
	return nil
}

// Wrapped tells the primitive identical which function a closure stands for.
func (m *Machine) Wrapped(closure Value) (wraps ir.Expr, local Value) {
	fn := m.procOf(closure).source
	if fn == nil {
		return nil, local
	}
	if lambda, ok := fn.whole.(*ir.Lambda); ok {
		wraps = lambda.Wraps
	} else if prim, ok := ir.Erase(fn.whole).(*ir.Prim); ok {
		wraps = prim
	}
	ref, ok := wraps.(*ir.Ref)
	if !ok || ref.Var.Def != nil {
		return wraps, local
	}
	if len(fn.captured) > maxCaptures {
		closure = *closure.Field(0)
	}
	if i := slices.Index(fn.captured, ref.Var); i >= 0 {
		return wraps, *closure.Field(i)
	} else if constant, ok := fn.constants[ref.Var]; ok {
		return wraps, constant
	}
	return nil, local
}

// Evaluated is ValueOf, except that it compiles nothing.
func (m *Machine) Evaluated(def *ir.Def) (v Value, ok bool) {
	if m.globals[def] == nil {
		return v, false
	}
	return m.ValueOf(def)
}

// open copies a closure's environment into a frame that has its arguments.
func (p *proc) open(f frame, closure Value) *step {
	for i := range p.captures {
		*f.slot(p.arity + i) = *closure.Field(i)
	}
	return &p.start
}

// enterClosure is a tail call of a closure that is known to have the right shape.
func (m *Machine) enterClosure(f frame, closure Value) Value {
	return goOn(m.procOf(closure).open(f, closure))
}
