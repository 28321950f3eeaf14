package stepper

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/runtime/internal/limits"
	"poly/runtime/internal/monadic"
	"poly/runtime/internal/readback"
	"poly/runtime/internal/world"
)

// This file steps through MIL, which needs no marks: package readback can write any
// state of the interpreter. A step is a transition that uses an equation, and
// mil_rules.go says which those are. The others only move the hole.

// A term of MIL that is longer than milWidth is shown on several lines. Those are
// folded to about milRoom bytes.
const milWidth, milRoom = 64, 500

// A milStepper watches one evaluation of MIL.
type milStepper struct {
	steps.MILProgram
	*steps.Trace
	in     *monadic.Interpreter
	reader *readback.Reader
	output *strings.Builder // since the last step

	locations []*location
	located   map[Value]*location
	numbered  int

	last   equation // what is done to the last step
	thrown Value    // the latest exception
	calls  []call   // those that have not returned, outermost first
	shown  int      // how many steps count towards the limit
	looks  int
}

// RunMIL is Run for a term of MIL.
func RunMIL(ctx context.Context, program steps.MILProgram, options steps.Options, session Session, console world.Console) (*steps.Trace, error) {
	s := &milStepper{MILProgram: program, Trace: &steps.Trace{Options: options}, output: &strings.Builder{}, located: map[Value]*location{}}
	s.in = monadic.New(&world.World{Console: Recording(console, s.output)}, session.Runtime.MaxMemory)
	s.in.Dialect, s.in.InScope = options.Dialect, session.Runtime.InScope

	// The term is run as main would be, even if other code refers to its definition.
	term := &ir.Def{Span: program.Term.Span, Var: program.Term.Var, Value: program.Term.Value, Checked: program.Term.Value}
	if program.Term.Kind != ir.PureDef || ir.IsComp(term.Var.Type) {
		term.Kind = ir.ShowDef
	}
	s.reader = readback.New(s.in, term, s.locate)
	restore, err := s.defineGlobals(ctx, session)
	defer restore()
	if err != nil {
		return nil, err
	}
	s.output.Reset()
	err = s.in.Guard(ctx, term.Span, s.Order, func() { s.watch(term) })
	failure, failed := err.(*diag.Diagnostic)
	switch {
	case err == nil:
		s.Finished = true
	case failed && ctx.Err() == nil:
		if s.Finished, s.Failure = true, failure; s.last.throws { // nothing has caught it
			s.reader.Outcomes = append(s.reader.Outcomes, readback.Outcome{Value: s.thrown, Thrown: true})
			// This step is shown even at the limit. If it is too large, the failure still is.
			s.shown--
			s.in.Guard(ctx, term.Span, s.Order, func() { s.record(s.reader.Result(), nil) })
		}
	case err == errLimit, err == errTooLarge && len(s.Steps) > 0:
		s.TooLarge = err == errTooLarge
	case err == errTooLarge:
		return nil, diag.Errorf(term.Span, "this is too large to step through")
	case errors.As(err, new(world.Exit)):
		s.Finished, s.Remarks = true, append(s.Remarks, "Then "+err.Error()+".")
	default:
		return nil, err
	}
	if len(s.Steps) == 0 {
		return nil, err
	}
	last := &s.Steps[len(s.Steps)-1]
	if last.Redex, last.Folded.Redex = [2]int{}, [2]int{}; s.Finished {
		last.Output += s.output.String()
	}
	if s.Calls {
		s.Steps = onlyCalls(s.Steps, s.Finished)
	}
	return s.Trace, nil
}

// defineGlobals is as for source: data is copied from the session, and whatever else the
// term needs is evaluated again. The optimiser's code is set aside until restore is called.
func (s *milStepper) defineGlobals(ctx context.Context, session Session) (restore func(), err error) {
	var needed, all []*ir.Def
	seen, c := map[*ir.Def]bool{}, &copier{from: session.Runtime, to: &s.in.Runtime, copies: map[Value]Value{}}
	var need func(*ir.Def)
	needAll := func(code ir.Expr) {
		ir.Walk(code, func(e ir.Expr) {
			if ref, ok := e.(*ir.Ref); ok && ref.Var.Def != nil {
				need(ref.Var.Def)
			}
		})
	}
	need = func(def *ir.Def) {
		if seen[def] {
			return
		}
		seen[def], all = true, append(all, def)
		if v, ok := session.valueOf(def); ok && def.InOrder {
			if copied, ok := c.copy(v); ok {
				s.in.Define(def, copied)
				return
			} else if def.Kind != ir.PureDef && !def.InLibrary() {
				s.Remarks = append(s.Remarks, "`"+def.Var.Name+"` holds a function, so its definition was evaluated again for these steps.")
			}
		}
		needAll(def.Value)
		needed = append(needed, def)
	}
	for _, def := range s.Earlier {
		need(def)
	}
	needAll(s.Term.Value)

	restore = setAsideOptimised(needed)
	defer c.keepContents()() // the session has had the writes of those definitions already
	for _, def := range needed {
		if def.InOrder { // any other waits for its first use, and that is a step
			if err := s.in.Run(ctx, def, s.Order, func(Value, *diag.Diagnostic) {}); err != nil {
				return restore, err
			}
		}
	}
	for _, def := range all {
		if v, ok := s.in.ValueOf(def); ok {
			s.name(def, v)
		}
	}
	return restore, nil
}

// setAsideOptimised makes definitions run as they were written, until restore is
// called. The checker accepted that code before the optimiser was given it.
func setAsideOptimised(defs []*ir.Def) (restore func()) {
	saved := make([]ir.Def, len(defs))
	for i, def := range defs {
		if saved[i] = *def; def.Optimised != nil {
			def.Optimised, def.Checked = nil, def.Value
		}
	}
	return func() {
		for i, def := range defs {
			*def = saved[i]
		}
	}
}

// name has a function or a location go by the name of its definition.
func (s *milStepper) name(def *ir.Def, v Value) {
	if s.reader.Name(def, v); readback.IsLocation(v) && s.located[v] == nil {
		s.located[v] = &location{name: s.Print(&ir.Ref{Var: def.Var}, nil, 0, 0).Term, value: v}
		s.locations = append(s.locations, s.located[v])
	}
}

func (s *milStepper) locate(v Value) string {
	if s.located[v] == nil {
		s.numbered++
		s.located[v] = &location{name: "ℓ" + strconv.Itoa(s.numbered), value: v}
		s.locations = append(s.locations, s.located[v])
	}
	return s.located[v].name
}

func (s *milStepper) store() (cells []steps.Cell) {
	for i := 0; i < len(s.locations); i++ { // one may hold another that is new
		l := s.locations[i]
		text := s.Print(s.reader.Contents(l.value), nil, 0, 0).Term
		cells = append(cells, steps.Cell{Name: l.name, Value: text, Changed: text != l.text && (l.text != "" || strings.HasPrefix(l.name, "ℓ"))})
		l.text = text
	}
	return cells
}

// watch runs a definition, and records the state before each transition that uses an equation.
func (s *milStepper) watch(term *ir.Def) {
	s.in.Current = s.in.Begin(term, func(result Value, failure *diag.Diagnostic) {
		if s.Failure = failure; failure != nil {
			result = s.thrown
		}
		s.reader.Outcomes = append(s.reader.Outcomes, readback.Outcome{Value: result, Thrown: failure != nil})
	})
	for running := true; running; running = s.in.Step() {
		s.in.Tick()
		if next, ok := s.equation(); ok {
			s.look(next)
		}
	}
	if term.Kind == ir.PureDef {
		v, _ := s.in.ValueOf(term)
		s.reader.Outcomes = []readback.Outcome{{Value: v}}
	}
	s.record(s.reader.Result(), nil)
	s.returned(0, true)
}

// look records the present state, to which an equation is about to be applied.
func (s *milStepper) look(next equation) {
	frames := slices.Collect(s.in.Continuation.All())
	state := s.reader.State(s.in.Current, frames)
	redex := state.Current
	if next.frames > 0 {
		redex = state.Frames[next.frames-1]
	}
	s.record(state.Whole, redex)
	_, isResult := s.in.Current.(monadic.Unit)
	s.returned(len(frames), isResult)
	if s.last = next; next.rule == "β" {
		// The call is over when it has all its arguments, and what it returns has been run.
		outside := slices.IndexFunc(frames[1:], func(f monadic.Frame) bool {
			_, isArgument := f.(monadic.Argument)
			_, isRun := f.(monadic.Run)
			return !isArgument && !isRun
		})
		s.calls = append(s.calls, call{step: len(s.Steps), depth: len(frames) - 1 - outside})
	}
}

// returned notes the calls that are over, now that so many frames are left.
func (s *milStepper) returned(depth int, isResult bool) {
	for n := len(s.calls); n > 0 && (depth < s.calls[n-1].depth || depth == s.calls[n-1].depth && isResult); n-- {
		s.Steps[s.calls[n-1].step].Returns, s.calls = len(s.Steps)-1, s.calls[:n-1]
	}
}

// record adds a step. If the last equation has changed nothing that shows, this takes
// the place of the step before, and only moves its redex.
func (s *milStepper) record(whole, redex ir.Expr) {
	if s.reader.TooLarge() {
		panic(limits.Halt{Err: errTooLarge})
	}
	step := steps.Step{Text: s.Print(whole, redex, 0, 0), Rule: s.last.rule, Note: s.last.note, Source: s.last.source, Output: s.output.String()}
	if step.Folded = step.Text; utf8.RuneCountInString(step.Term) > milWidth {
		step.Folded = s.Print(whole, redex, milWidth, milRoom)
	}
	if step.Store = s.store(); s.looks > 100*s.Limit {
		panic(limits.Halt{Err: errLimit})
	}
	s.looks++
	if len(s.Steps) > 0 {
		before := &s.Steps[len(s.Steps)-1]
		if before.Term == step.Term && !s.last.always && step.Output == "" && !slices.ContainsFunc(step.Store, func(c steps.Cell) bool { return c.Changed }) {
			before.Text, before.Folded = step.Text, step.Folded
			return
		}
		if s.shown >= s.Limit {
			panic(limits.Halt{Err: errLimit})
		} else if !s.Calls {
			s.shown++
		} else if step.Rule == "β" {
			s.shown += 2 // the call, and its result
		}
	}
	s.Steps = append(s.Steps, step)
	s.output.Reset()
}
