package runtime

import (
	"math/bits"
	"slices"

	"poly/internal/text/source"
	"poly/internal/tree/ir"
)

// This file is the building block of functions. A suspended computation is a
// function too: one that takes no argument.

// A shape is the steps that a function takes before it does any work, or that
// a call asks for. A step takes an argument, or runs the computation so far.
// So `\x -> return (\y -> m)` and `let g <- f x in g y` have the one shape
// argument, run, argument, run, and make one call with no closure between.
//
// The steps are bits, the first lowest, below a final 1. A run is a 1.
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

func (s shape) word() int64 { return tag(functionKind, int64(s)) }

// A function is a lambda or a computation, ready to be compiled.
type function struct {
	params []*ir.Var
	shape  shape
	body   ir.Expr
	whole  ir.Expr
	resume *ir.Var // a continuation that body only ever tail-calls
}

// functionOf gathers the steps of e. With fuse, it looks through return.
func functionOf(e ir.Expr, fuse bool) *function {
	fn := &function{shape: noSteps, body: ir.Erase(e), whole: ir.Erase(e)}
	for {
		if lambda, ok := fn.body.(*ir.Lambda); ok && fn.shape.length() < maxSteps-2 {
			fn.params, fn.shape, fn.body = append(fn.params, lambda.Param), fn.shape.argument(), ir.Erase(lambda.Body)
			continue
		}
		if !isSuspended(fn.body) {
			return fn
		}
		fn.shape = fn.shape.run()
		ret, ok := fn.body.(*ir.Return)
		if !ok || !fuse || fn.shape.length() >= maxSteps-2 {
			return fn
		}
		if _, ok := ir.Erase(ret.Value).(*ir.Lambda); !ok {
			return fn
		}
		fn.body = ir.Erase(ret.Value)
	}
}

// maxCaptures is the most variables that a caller copies into a frame. A
// larger environment is one block, which the function unpacks itself.
const maxCaptures = 64

// compile sets the body of p, a function that captures some variables.
func (m *Machine) compile(p *proc, a *analysis, fn *function, captured []*ir.Var, self *ir.Var) {
	if self != nil {
		p.name = self.Name
	}
	c := &compiler{Machine: m, analysis: a, proc: p, self: self, shape: fn.shape, slots: map[*ir.Var]int{}, joins: map[*ir.Var]*join{}}
	for _, param := range fn.params {
		c.declare(param)
	}
	if p.captures = len(captured); p.captures > maxCaptures {
		p.captures = 1
		c.reserve()
	}
	first := c.top
	for _, v := range captured {
		c.declare(v)
	}
	if fn.resume != nil {
		c.joins[fn.resume] = &join{}
	}
	start := new(step)
	if len(captured) <= maxCaptures {
		c.start = start
	}
	*start = *c.flow(fn.body, position{run: fn.shape.endsInRun(), tail: true})
	body := m.follow(start)
	if inner := body; len(captured) > maxCaptures {
		body = func(f frame) Value {
			for i := range captured {
				*f.slot(first + i) = *f.slot(first - 1).field(i)
			}
			return inner(f)
		}
	}
	if c.buildsInLoop {
		p.iteration = body
		body = func(f frame) Value { return m.loop(f, p, p.iteration) }
	}
	if p.body = body; p.size > smallFrame {
		p.body = func(f frame) Value { return m.withRoom(f, p.arity+p.captures, p.size, body) }
	}
}

// A closureMaker allocates a closure, and fills in its environment. These are
// apart so that recursive closures can capture each other.
type closureMaker struct {
	word  int64
	proc  *proc
	slots []int
}

func (c *compiler) closureMaker(fn *function, self *ir.Var) *closureMaker {
	captured := slices.DeleteFunc(slices.Clone(c.freeVars(fn.whole)), func(v *ir.Var) bool {
		return v == fn.resume || slices.Contains(fn.params, v)
	})
	maker := &closureMaker{word: fn.shape.word(), proc: &proc{arity: len(fn.params)}}
	for _, v := range captured {
		maker.slots = append(maker.slots, c.use(c.slots[v]))
	}
	c.compile(maker.proc, c.analysis, fn, captured, self)
	return maker
}

func newClosure(word int64, p *proc) Value {
	v := block(word, 1+p.captures)
	*v.field(0) = boxed(hiddenKind, p)
	return v
}

func (k *closureMaker) fill(closure Value, f frame) Value {
	env, first := closure, 1
	if len(k.slots) > maxCaptures {
		env, first = block(tag(hiddenKind, 0), len(k.slots)), 0
		*closure.field(1) = env
	}
	for i, slot := range k.slots {
		*env.field(first + i) = *f.slot(slot)
	}
	return closure
}

func (c *compiler) closure(fn *function, self *ir.Var) code {
	maker := c.closureMaker(fn, self)
	if len(maker.slots) == 0 {
		closure := newClosure(maker.word, maker.proc)
		return func(frame) Value { return closure }
	}
	return func(f frame) Value { return maker.fill(newClosure(maker.word, maker.proc), f) }
}

// native returns a function of the runtime's own. Its code finds the
// arguments in the first slots.
func native(s shape, body code) Value {
	return newClosure(s.word(), &proc{arity: s.arguments(), body: body})
}

// open copies a closure's environment into a frame that has its arguments.
func open(f frame, closure Value) *proc {
	p := unboxed[proc](*closure.field(0))
	for i := range p.captures {
		*f.slot(p.arity + i) = *closure.field(1 + i)
	}
	return p
}

// apply calls any function in any shape, as a tail call. The arguments are in
// the first slots of f.
func (m *Machine) apply(f frame, fn Value, call shape, at *source.Span) Value {
	for !fn.is(call.word()) {
		fn = m.expect(fn, functionKind, at)
		switch has := shape(fn.detail()); {
		case has == call:
		case has.startsWith(call):
			return m.partial(f, fn, call)
		case !call.startsWith(has):
			panic(m.illTyped(fn, "a function of another type", at))
		default:
			n, taken := call.arguments(), has.arguments()
			callee := f.from(n + 1)
			for i := range taken {
				*callee.slot(i) = *f.slot(i)
			}
			for i := range n - taken {
				*f.slot(i) = *f.slot(taken + i)
			}
			if fn, call = m.finish(callee, tailCall(open(callee, fn))), call.after(has); isUnwinding(fn) {
				m.postpone(f, call, at)
				return fn
			}
		}
	}
	return tailCall(open(f, fn))
}

// postpone captures the steps of a call that an unwinding has cut short.
func (m *Machine) postpone(f frame, call shape, at *source.Span) {
	if m.unwinding.capturing {
		args := liveSlots{all: call.arguments()}
		m.push(func(f frame, saved, fn Value) Value { return m.apply(args.restore(f, saved), fn, call, at) }, args.save(f))
	}
}

// partial returns a closure that holds a function and its first arguments.
func (m *Machine) partial(f frame, fn Value, call shape) Value {
	held, rest := call.arguments(), shape(fn.detail()).after(call)
	closure := newClosure(rest.word(), m.forwarder(held, rest.arguments()))
	*closure.field(1) = fn
	for i := range held {
		*closure.field(2 + i) = *f.slot(i)
	}
	return closure
}

// forwarder returns the code of such closures.
func (m *Machine) forwarder(held, arity int) *proc {
	key := [2]int{held, arity}
	if m.forwarders[key] == nil {
		m.forwarders[key] = &proc{arity: arity, captures: 1 + held, body: func(f frame) Value {
			fn, spare := *f.slot(arity), f.from(arity+1+held)
			for i := range arity {
				*spare.slot(i) = *f.slot(i)
			}
			for i := range held {
				*f.slot(i) = *f.slot(arity + 1 + i)
			}
			for i := range arity {
				*f.slot(held + i) = *spare.slot(i)
			}
			return tailCall(open(f, fn))
		}}
	}
	return m.forwarders[key]
}

// runWith runs `fn arg`, as a tail call.
func (m *Machine) runWith(f frame, fn, arg Value, at *source.Span) Value {
	*f.slot(0) = arg
	return m.apply(f, fn, oneArgument, at)
}
