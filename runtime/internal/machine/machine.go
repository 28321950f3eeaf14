// Package machine is the fast interpreter of MIL, and the default. It must give
// the results that package monadic gives; read that first to learn what they are.
//
// It compiles MIL, with its types erased, to steps over the slots of a frame, and
// one loop follows those steps. A file's name says which part it is:
//
//	core.go       bind, throw, yield, resume and checkpoint
//	block_*.go    one building block each, written over the core
//	compile*.go   from MIL to steps, which steps.go defines
//	run.go        the loop; unwind.go is its part in exceptions and continuations
//	fast_*.go     code for common cases, which changes speed and nothing else
//	the rest      the stack, its limits, and tracing
//
// They are one package because the compiler and the blocks call each other: a
// block compiles its own forms, such as try.
package machine

import (
	"context"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/value"
	"poly/runtime/internal/world"
)

// Value is named so often here that it goes without its package.
type Value = value.Value

// blocks lists the building blocks. Each adds its primitives to a machine.
func blocks() []func(*Machine) {
	return []func(*Machine){recursionBlock, stateBlock, needBlock, collectingBlock, errorBlock, continuationBlock, choiceBlock}
}

// A Machine runs the definitions of one session, and keeps their values.
type Machine struct {
	value.Runtime

	// What the building blocks have added, by name or by layer.
	primitives value.Primitives
	generators map[string]generator
	controls   map[string]control
	snapshots  map[*ir.Effect]snapshot

	globals  map[*ir.Def]*global
	store    store
	adapters map[adaptation]*proc
	procs    []*proc // those that have closures, by number
	resumer  *proc
	constantPool
	tracer     *tracer // nil unless calls are being recorded
	nestedStep func(f frame, saved, v Value) Value

	// The state of the definition that is running.
	delimiter      *delimiter
	unwinding      unwinding
	thrownLayer    int // in plain MIL, how deep in the stack of monads the error is
	first, segment *segment
	goStacks       int64 // the size of Go's stacks when the first segment became full
}

// New returns a machine whose programs may use maxMemory bytes.
func New(outside *world.World, maxMemory int64) *Machine {
	m := &Machine{
		primitives: value.Primitives{}, generators: map[string]generator{}, controls: map[string]control{},
		snapshots: map[*ir.Effect]snapshot{}, globals: map[*ir.Def]*global{}, adapters: map[adaptation]*proc{},
	}
	m.Init(maxMemory, m.throw)
	m.DeepRecursion, m.Closures = m.deepRecursion, m
	m.AddPure(m.primitives)
	outside.AddPrimitives(&m.Runtime, m.primitives)
	m.startCore()
	for _, add := range blocks() {
		add(m)
	}
	return m
}

// Run evaluates a definition under an order of the layers.
func (m *Machine) Run(ctx context.Context, def *ir.Def, order ir.Order, report value.Report) error {
	g := m.global(def)
	if g.state == ready {
		return nil
	}
	return m.guard(ctx, def.Span, order, func(f frame) {
		if def.Kind == ir.PureDef {
			m.force(f, g)
		} else if v, ok := m.topLevel(f, def.Kind, m.compileTop(def, true), report); ok {
			g.value, g.state = v, ready
		}
	})
}

// RunMain evaluates the main of a program, and runs it if it is a computation.
func (m *Machine) RunMain(ctx context.Context, main *ir.Def, order ir.Order, report value.Report) error {
	return m.guard(ctx, main.Span, order, func(f frame) {
		m.topLevel(f, ir.ShowDef, func(f frame) Value {
			v := m.force(f, m.global(main))
			if ir.IsComp(main.Var.Type) {
				return m.apply(f, v, noSteps.run(), &main.Span)
			}
			return v
		}, report)
	})
}

// RunExitHook calls a function that was given to at_exit.
func (m *Machine) RunExitHook(ctx context.Context, hook world.ExitHook) error {
	return m.guard(ctx, *hook.At, m.Order, func(f frame) {
		m.topLevel(f, ir.BindDef, func(f frame) Value { return m.runWith(f, hook.Function, value.Unit(), hook.At) }, nil)
	})
}

// ValueOf returns the value of a definition, if it has one yet.
func (m *Machine) ValueOf(def *ir.Def) (v Value, ok bool) {
	g := m.global(def)
	return g.value, g.state == ready
}

// guard calls run with an empty stack, and returns the error with which it halts.
func (m *Machine) guard(ctx context.Context, definition source.Span, order ir.Order, run func(frame)) error {
	defer func() {
		m.delimiter, m.unwinding = nil, unwinding{}
		m.store.release()
		m.releaseStack()
	}()
	if m.tracer != nil {
		m.tracer.current = nil
	}
	return m.Guard(ctx, definition, order, func() { run(m.emptyStack()) })
}
