// Package runtime runs MIL that has passed the checker, and knows no other
// phase. It compiles MIL to steps over the slots of a frame, with types erased,
// and one loop follows those.
//
// Its structure is that of Liang, Hudak and Jones, "Monad Transformers and
// Modular Interpreters": a small monadic core, and a file for each building
// block. A file's name says which part it is:
//
//	core.go       bind, throw, yield, resume and checkpoint
//	block_*.go    one feature each, over the core; listed in blocks below
//	compile*.go   from MIL to steps, which steps.go defines
//	run.go        the loop; unwind.go is its part in exceptions and continuations
//	fast_*.go     code for common shapes, which changes speed and nothing else
//	the rest      the machine, its values, its limits, printing and tracing
//
// They are one package because the compiler and the blocks call each other: a
// block compiles its own forms, such as try. Only value.go uses package unsafe.
//
// Values keep their tags, and every operation checks them. So a program that
// defeats the type system gets an error, not a crash.
package runtime

import (
	"context"
	"io"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// blocks lists the building blocks. Each adds its primitives to a machine.
func blocks() []func(*Machine) {
	return []func(*Machine){
		arithmeticBlock, floatBlock, comparisonBlock, textBlock, numeralBlock, hashBlock,
		consoleBlock, randomBlock, recursionBlock,
		stateBlock, arrayBlock, lazyBlock, errorBlock, continuationBlock, choiceBlock,
	}
}

// A Console is where a program writes and reads.
type Console interface {
	io.Writer
	// ReadLine returns the next line without its end, or io.EOF.
	ReadLine(ctx context.Context) (string, error)
}

// A Machine runs the definitions of one session, and keeps their values.
type Machine struct {
	// OCaml makes results and errors show values as OCaml's toplevel does.
	OCaml bool

	console    Console
	primitives map[string]primitive
	savers     map[*ir.Effect]saver
	globals    map[*ir.Def]*global
	strings    map[*ir.Lit]Value
	tags       tags
	store      store
	farewells  []farewell
	controls   map[string]control
	adapters   map[adaptation]*proc
	procs      []*proc // those that have closures, by number
	resumer    *proc
	constantPool
	tracer     *tracer // nil unless calls are being recorded
	nestedStep func(f frame, saved, v Value) Value

	// The state of the definition that is running.
	order       ir.Order
	delimiter   *delimiter
	unwinding   unwinding
	thrownAt    *source.Span
	thrownLayer int          // in plain MIL, how deep in the stack the error is
	userCall    *source.Span // the latest call from a user's code into the library
	shown       ir.Type      // the type of its results
	badIndex    badIndex
	limits
}

// New returns a machine whose programs may use maxMemory bytes.
func New(console Console, maxMemory int64) *Machine {
	m := &Machine{
		console: console, primitives: map[string]primitive{}, savers: map[*ir.Effect]saver{},
		globals: map[*ir.Def]*global{}, strings: map[*ir.Lit]Value{}, tags: newTags(),
		controls: map[string]control{}, adapters: map[adaptation]*proc{},
	}
	m.maxMemory = maxMemory
	m.startCore()
	for _, add := range blocks() {
		add(m)
	}
	return m
}

// A Report is told each outcome of a definition that shows its results: a
// value, or the error that ended one branch of a search.
type Report func(result Value, failure *diag.Diagnostic)

// Run evaluates a definition under an order of the layers, which is nil for
// plain MIL. Its error is a *diag.Diagnostic, the end of ctx, or the console's.
func (m *Machine) Run(ctx context.Context, def *ir.Def, order ir.Order, report Report) error {
	g := m.global(def)
	if g.state == ready {
		return nil
	}
	m.shown = def.Var.Type
	return m.guard(ctx, def.Span, order, func(f frame) {
		if def.Kind == ir.PureDef {
			m.force(f, g)
		} else if v, ok := m.topLevel(f, def, m.compileTop(def, true), report); ok {
			g.value, g.state = v, ready
		}
	})
}

// RunMain evaluates the main of a program, and runs it if it is a computation.
func (m *Machine) RunMain(ctx context.Context, program *ir.Program, order ir.Order, report Report) error {
	main := program.Main
	m.shown = main.Var.Type
	if comp, ok := ir.Unquantified(m.shown).(*ir.Comp); ok {
		m.shown = comp.Result
	}
	return m.guard(ctx, main.Span, order, func(f frame) {
		m.topLevel(f, &ir.Def{Span: main.Span, Kind: ir.ShowDef}, func(f frame) Value {
			v := m.force(f, m.global(main))
			if ir.IsComp(main.Var.Type) {
				return m.apply(f, v, noSteps.run(), &main.Span)
			}
			return v
		}, report)
	})
}

// HasValue reports whether a definition has run and got a value.
func (m *Machine) HasValue(def *ir.Def) bool { return m.global(def).state == ready }

// IsUnit reports whether v is the unit value.
func (v Value) IsUnit() bool { return v.kind() == unitKind }

// A halt ends a run, by a panic that guard recovers.
type halt struct{ err error }

// guard runs f on an empty stack, with the limits being watched.
func (m *Machine) guard(ctx context.Context, at source.Span, order ir.Order, run func(frame)) (err error) {
	defer work.Recover(&err)
	defer func() {
		m.delimiter, m.unwinding = nil, unwinding{}
		m.store.release()
		switch r := recover().(type) {
		case nil:
		case halt:
			err = r.err
		default:
			panic(r)
		}
	}()
	m.order, m.userCall, m.running = order, &at, at
	f, stop := m.startLimits(ctx)
	defer stop()
	run(f)
	return nil
}

// blame returns the place to report for code at a place. Users do not see the
// library's text, so for that it is their own call.
func (m *Machine) blame(at *source.Span) *source.Span {
	if at == nil || at.File == nil || at.InLibrary() {
		return m.userCall
	}
	return at
}

// fault returns the halt for an error that no program can catch.
func (m *Machine) fault(at *source.Span, format string, args ...any) halt {
	return halt{diag.Errorf(*m.blame(at), format, args...)}
}
