// Package runtime runs MIL that has passed the checker. To learn what a program
// means, read runtime/internal/monadic: it is the definition of MIL, a monadic
// interpreter after Liang, Hudak and Jones, and it is written to be read.
//
// This package is only the front door to that and to a second interpreter, which
// gives the same results much faster and is the default. Under internal/ are:
//
//	monadic      the definition
//	machine      the fast interpreter
//	value        the values and the pure primitives, which both share
//	world        the console, the clock and random numbers
//	limits       the watch on memory, time and Ctrl-C
//	stepper      the states of monadic as source, for :step
//	calls        the record that a trace shows
//	form         questions about the form of MIL that both ask
//	elementary   sin, exp and the like
//
// It knows no other phase.
package runtime

import (
	"cmp"
	"context"

	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/calls"
	"poly/runtime/internal/machine"
	"poly/runtime/internal/monadic"
	"poly/runtime/internal/value"
	"poly/runtime/internal/world"
)

// An interpreter is either of the two.
type interpreter interface {
	Run(ctx context.Context, def *ir.Def, order ir.Order, report value.Report) error
	RunMain(ctx context.Context, main *ir.Def, order ir.Order, report value.Report) error
	RunExitHook(ctx context.Context, hook world.ExitHook) error
	ValueOf(def *ir.Def) (v value.Value, ok bool)
	Trace(*calls.Recorder)
}

// A Console is where a program writes and reads.
type Console = world.Console

// An Exit is the error of a run that called exit, with its status.
type Exit = world.Exit

// A Machine runs the definitions of one session, and keeps their values.
type Machine struct {
	// OCaml makes results and errors show values as OCaml's toplevel does.
	OCaml bool
	// InScope, if set, reports whether a name alone means a constructor or a field of
	// the type with some path. If not, OCaml's notation shows its module.
	InScope func(name, typePath string) bool

	interpreter interpreter
	shared      *value.Runtime
	outside     *world.World
	resultType  ir.Type // of the definition that is running
}

// New returns a machine that uses the fast interpreter. Its programs may use
// maxMemory bytes.
func New(console Console, maxMemory int64) *Machine {
	outside := &world.World{Console: console}
	fast := machine.New(outside, maxMemory)
	return &Machine{interpreter: fast, shared: &fast.Runtime, outside: outside}
}

// NewMonadic is New for the monadic interpreter.
func NewMonadic(console Console, maxMemory int64) *Machine {
	outside := &world.World{Console: console}
	definition := monadic.New(outside, maxMemory)
	return &Machine{interpreter: definition, shared: &definition.Runtime, outside: outside}
}

// OnWarning has a function told of the warnings that a run gives, as they come.
func (m *Machine) OnWarning(tell func(*diag.Diagnostic)) { m.shared.Warn = tell }

// A Value is a result of a program. Text prints it.
type Value struct{ value value.Value }

// IsUnit reports whether v is the unit value.
func (v Value) IsUnit() bool { return v.value.Kind() == value.UnitKind }

// A Report is told each outcome of a definition that shows its results: a
// value, or the error that ended one branch of a search.
type Report func(result Value, failure *diag.Diagnostic)

func (r Report) inner(result value.Value, failure *diag.Diagnostic) { r(Value{result}, failure) }

// useDialect passes on the exported fields, which a caller may set at any time.
func (m *Machine) useDialect() { m.shared.Dialect, m.shared.InScope = dialect.Of(m.OCaml), m.InScope }

// Run evaluates a definition under an order of the layers, which is nil for
// plain MIL. Its error is a *diag.Diagnostic, an Exit, the end of ctx, or the
// console's.
func (m *Machine) Run(ctx context.Context, def *ir.Def, order ir.Order, report Report) error {
	m.useDialect()
	m.resultType = def.Var.Type
	return m.interpreter.Run(ctx, def, order, report.inner)
}

// RunMain evaluates the main of a program, and runs it if it is a computation.
func (m *Machine) RunMain(ctx context.Context, program *ir.Program, order ir.Order, report Report) error {
	m.useDialect()
	m.resultType = program.Main.Var.Type
	if comp, ok := ir.Unquantified(m.resultType).(*ir.Comp); ok {
		m.resultType = comp.Result
	}
	return m.interpreter.RunMain(ctx, program.Main, order, report.inner)
}

// Finish calls the functions that were given to at_exit, the latest first and
// each once. Its error is as for Run. As in OCaml, it goes on after one that fails
// or exits, and then returns the first failure, or else the last Exit.
func (m *Machine) Finish(ctx context.Context) error {
	m.useDialect()
	var failure, exit error
	for hook, ok := m.outside.NextExitHook(); ok; hook, ok = m.outside.NextExitHook() {
		switch err := m.interpreter.RunExitHook(ctx, hook).(type) {
		case nil:
		case Exit:
			exit = err
		case *diag.Diagnostic:
			if failure = cmp.Or(failure, error(err)); ctx.Err() != nil {
				return failure
			}
		default:
			return err
		}
	}
	return cmp.Or(failure, exit)
}

// HasValue reports whether a definition has run and got a value.
func (m *Machine) HasValue(def *ir.Def) bool {
	_, ok := m.interpreter.ValueOf(def)
	return ok
}

// Format returns the text of the value of a definition that has run. If limit
// is not 0, it is cut with … after about that many bytes; a cycle always is.
// The error is as for Run.
func (m *Machine) Format(ctx context.Context, def *ir.Def, limit int) (s string, err error) {
	m.useDialect()
	err = m.shared.Guard(ctx, def.Span, m.shared.Order, func() {
		v, _ := m.interpreter.ValueOf(def)
		s = m.shared.Print(v, def.Var.Type, limit)
	})
	return s, err
}

// Text is Format for a result, while its Report is being called.
func (m *Machine) Text(result Value, limit int) string {
	m.useDialect()
	return m.shared.Print(result.value, m.resultType, limit)
}

// A Trace is the calls that have started, in order.
type Trace = calls.Trace

// A Call is one line of a trace.
type Call = calls.Call

// An Ending is what became of a call.
type Ending = calls.Ending

// The endings.
const (
	Unfinished = calls.Unfinished // the run ended first
	Returned   = calls.Returned
	Raised     = calls.Raised
	Suspended  = calls.Suspended // it became part of a continuation
	Abandoned  = calls.Abandoned // by a jump, a handler or a failed branch
)

// StartTrace makes later runs record up to so many calls, until stop is called.
func (m *Machine) StartTrace(most int) (trace *Trace, stop func()) {
	trace = &Trace{}
	m.interpreter.Trace(&calls.Recorder{Trace: trace, Room: most, Runtime: m.shared})
	return trace, func() { m.interpreter.Trace(nil) }
}
