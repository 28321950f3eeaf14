// Package stepper shows an evaluation as source, one reduction at a time.
//
// It evaluates nothing. The monadic interpreter runs MIL that has marks (see
// steps.Marks), and the stepper looks at its state between transitions. A state is a
// continuation and what is being done now. Printed, those are an evaluation context
// and the term in its hole:
//
//	frames   [] * 2,  1 + []
//	now      unit 3                    1 + 3 * 2
//
// Most transitions only move the hole, and the text stays the same. When the text
// changes, that is a step, and its redex is the innermost form that both states share.
//
//	stepper.go    which states are looked at, and when one is a step
//	context.go    a continuation as a term with a hole
//	source.go     an expression as a term, with values for its variables
//	patterns.go   the same for patterns and definitions
//	values.go     a value as a term, and the store
//	names.go      variables
//	index.go      the source that the marks point to
//	view.go       when the code of the library is shown
//	globals.go    the top-level definitions that the term needs
//	mil*.go       the steps of MIL itself, and the MIL beside a step of source
package stepper

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/internal/base/tree/term"
	"poly/runtime/internal/limits"
	"poly/runtime/internal/monadic"
	"poly/runtime/internal/value"
	"poly/runtime/internal/world"
)

// Value is named so often here that it goes without its package.
type Value = value.Value

const (
	maxTerm  = 100_000  // the most bytes that a term may grow to
	maxTrace = 32 << 20 // and all the terms together
	// workPerStep bounds the transitions between two steps, for each step that is asked
	// for. A guard or a library call is one step, but it too may never end.
	workPerStep = 50_000
)

var errLimit, errTooLarge = errors.New("too many steps"), errors.New("too large a term")

// A stepper watches one evaluation.
type stepper struct {
	steps.Program
	*steps.Trace
	in     *monadic.Interpreter
	output *strings.Builder // since the last step

	index
	memory
	beside
	last  picture // the latest state that was looked at
	event event   // what has happened since the last step
	calls []call  // those that have not returned, outermost first
	shown int     // how many steps count towards the limit
	bytes int     // of their terms
	work  int     // since the last step: transitions, and frames that were looked at
	// explained is the library function that was last said to call one of the user's.
	explained string
}

// An event is an operation that gives its name to a step.
type event struct {
	rule, note string
	layer      *ir.Effect // that has come back to an earlier point, if one has
}

// A call is a step that has entered a function.
type call struct {
	step, depth int
	frame       monadic.Frame
}

// Run steps through a program. The values of its top-level variables are copied from
// a session, so it changes nothing there. Its error is the end of ctx, or of the console.
func Run(ctx context.Context, program steps.Program, options steps.Options, session Session, console world.Console) (*steps.Trace, error) {
	s := &stepper{Program: program, Trace: &steps.Trace{Options: options}, output: &strings.Builder{}, memory: newMemory()}
	s.in = monadic.New(&world.World{Console: Recording(console, s.output)}, session.Runtime.MaxMemory)
	s.in.Dialect, s.index = options.Dialect, newIndex(program)
	if err := s.defineGlobals(ctx, session); err != nil {
		return nil, err
	}
	s.output.Reset()
	err := s.in.Guard(ctx, program.Term.Span, program.Order, func() { s.watch(program.Term.Defs[0]) })
	switch failure, failed := err.(*diag.Diagnostic); {
	case err == nil, failed && ctx.Err() == nil:
		s.Finished = true
		if failed {
			s.Failure = failure
		}
	case err == errLimit, err == errTooLarge && len(s.Steps) > 0:
		s.TooLarge = err == errTooLarge
	case err == errTooLarge:
		return nil, diag.Errorf(program.Term.Span, "this is too large to step through")
	case errors.As(err, new(world.Exit)):
		s.Finished, s.Remarks = true, append(s.Remarks, "Then "+err.Error()+".")
	default:
		return nil, err
	}
	s.endLastStep()
	if s.Calls {
		s.Steps = onlyCalls(s.Steps, s.Finished)
	}
	return s.Trace, nil
}

// endLastStep folds the step that has no redex, around the place that evaluation had reached.
func (s *stepper) endLastStep() {
	last := &s.Steps[len(s.Steps)-1]
	var reached *term.Term
	if n := len(s.last.frames); s.Finished {
		last.Output += s.output.String()
	} else if n > 0 {
		reached = s.last.frames[n-1].term
	}
	last.Folded = steps.Text{Term: s.last.whole.Fold(reached, last.Text).Term}
}

// Recording returns a console that reads as another does, and keeps what is written.
func Recording(console world.Console, output *strings.Builder) world.Console {
	return recording{console, output}
}

type recording struct {
	world.Console
	output *strings.Builder
}

func (r recording) Write(p []byte) (int, error) { return r.output.Write(p) }

// watch runs a definition, and looks at the state before each transition.
func (s *stepper) watch(def *ir.Def) {
	s.look(picture{whole: s.source(s.Term.Written.(*ast.Eval).Expr, nil)})
	s.in.Current = s.in.Begin(def, func(result Value, failure *diag.Diagnostic) {
		if s.Failure = failure; failure == nil {
			s.event.note = "The branch before gave the result " + s.value(result).String() + "."
			if len(s.last.frames) == 0 { // the term is just a name, or a function
				s.look(picture{whole: s.resultOf(result)})
			}
		} else {
			s.event.note = "The branch before ended in an exception."
		}
	})
	for running := true; running; running = s.in.Step() {
		s.in.Tick()
		if s.work++; s.work > workPerStep*max(s.Limit, steps.DefaultLimit) {
			s.Remarks = append(s.Remarks, "The next step takes very long, and may never end.")
			panic(limits.Halt{Err: errLimit})
		}
		switch c := s.in.Current.(type) {
		case monadic.Bind:
			if m, env := s.markOf(c.Then); m != nil && s.isInView(m, env) {
				s.asked[c.Then] = s.source(m.expr, env)
				s.lookAt(s.asked[c.Then], c.Then, s.in.Continuation, false)
			}
		case monadic.Unit:
			s.returning(c.Value)
		case monadic.Operation:
			s.performing(c)
		}
	}
}

// resultOf is for a whole term that has no marks.
func (s *stepper) resultOf(v Value) *term.Term {
	if v.Kind() == value.FunctionKind {
		return s.last.whole
	}
	return s.value(v)
}

// returning is called when a value is about to be given to the innermost frame.
func (s *stepper) returning(v Value) {
	for frame := range s.in.Continuation.All() {
		if m, env := s.markOf(frame); m != nil && s.isInView(m, env) {
			s.lookAt(s.finished(m, frame, v), nil, s.in.Continuation, true)
		} else if search, ok := frame.(monadic.Search); ok && search.Pending != nil {
			s.event.rule, s.event.layer = "backtrack", ir.NonDet
		} else if _, ok := frame.(monadic.Update); ok {
			s.event = event{rule: "need", note: "The argument is evaluated only once, so its other uses get this value."}
		}
		return
	}
}

// performing notes the operations of control, which the text alone would not explain.
func (s *stepper) performing(op monadic.Operation) {
	switch op.Name {
	case "perform":
		s.event = event{rule: "handle"}
	case "resume", "callcc", "fix":
		s.event = event{rule: op.Name}
	case "jump":
		s.event = event{rule: "jump", layer: ir.Cont}
	case "choose":
		if s.event = (event{rule: "amb"}); op.Args[0].Is(value.NilWord) {
			s.event = event{rule: "backtrack", note: "That branch has no choice to make, so it fails.", layer: ir.NonDet}
		}
	case "throw_error", "rethrow":
		if p, ok := s.raising(op.Args[0]); ok {
			if s.event = (event{rule: "raise"}); op.Name == "rethrow" && s.last.isRaising {
				s.event = event{rule: "try", note: "No case matches, so the exception goes on."}
			}
			s.look(p)
			if s.event = (event{}); p.caught {
				s.event.layer = ir.Error
			} else {
				s.event = event{rule: "backtrack", layer: ir.NonDet}
			}
		}
	}
}

// lookAt looks at the state that has a term in the hole of a continuation. Entering
// is the frame that is about to be pushed for that term, if one is.
func (s *stepper) lookAt(hole *term.Term, entering monadic.Frame, k monadic.Continuation, isValue bool) {
	frames := slices.Collect(k.All())
	if s.work += len(frames); entering != nil {
		frames = slices.Insert(frames, 0, entering)
	}
	if p, ok := s.picture(hole, frames); ok {
		m, _ := s.markOf(frames[0])
		if isFunction(m.expr) && m.isBody && p.caller != "" { // the library has more arguments for it
			return
		}
		p.isValue, p.isCall = isValue, !isValue && m.isBody && !p.startsSearch
		s.look(p)
	}
}

// look compares a state with the one before, and records a step if they differ.
func (s *stepper) look(p picture) {
	if p.whole.Size() > maxTerm || s.bytes > maxTrace {
		panic(limits.Halt{Err: errTooLarge})
	}
	p.whole, p.moment = term.Hoist(p.whole), moment{s.in.Current, s.in.Continuation}
	p.text = p.whole.String()
	store := s.store()
	changed := slices.ContainsFunc(store, func(c steps.Cell) bool { return c.Changed })
	if s.Steps == nil || p.text != s.last.text || p.isCall || changed || s.output.Len() > 0 || s.event.rule == "resume" || s.event.rule == "jump" {
		s.record(p, store)
	} else { // a top-level location may have been met
		last := &s.Steps[len(s.Steps)-1]
		last.Store = append(last.Store, store[len(last.Store):]...)
	}
	for n := len(s.calls); n > 0 && !p.isInside(s.calls[n-1]); n-- {
		s.Steps[s.calls[n-1].step].Returns, s.calls = len(s.Steps)-1, s.calls[:n-1]
	}
	if s.last = p; s.event.rule == "need" { // it had no other use
		s.event = event{}
	}
}

func (s *stepper) record(p picture, store []steps.Cell) {
	step := steps.Step{Text: steps.Text{Term: p.text}, Store: store}
	if s.Steps != nil {
		if s.shown >= s.Limit || len(s.Steps) > 100*s.Limit {
			panic(limits.Halt{Err: errLimit})
		}
		shared := s.last.sharedWith(p)
		redex, before := s.last.whole, &s.Steps[len(s.Steps)-1]
		var frame monadic.Frame
		if shared > 0 {
			redex, frame = s.last.frames[shared-1].term, s.last.frames[shared-1].frame
		}
		before.MIL = s.milOf(s.last.moment, frame, false)
		before.Text = s.last.whole.Print(redex)
		before.Folded = s.last.whole.Fold(redex, before.Text)
		step.Rule, step.Note = s.ruleOf(redex, p)
		step.Source, step.Output = redex.Source, s.output.String()
		if p.isCall && shared > 0 {
			s.calls = append(s.calls, call{len(s.Steps), shared - 1, p.frames[shared-1].frame})
		}
		if !s.Calls {
			s.shown++
		} else if p.isCall {
			s.shown += 2 // the call, and its result
		}
	}
	step.MIL = s.milOf(p.moment, nil, true)
	s.Steps, s.event = append(s.Steps, step), event{}
	s.work, s.bytes = 0, s.bytes+len(p.text)
	s.output.Reset()
}

// ruleOf names the reduction that has led to a state.
func (s *stepper) ruleOf(redex *term.Term, p picture) (rule, note string) {
	switch rule = s.event.rule; {
	case rule != "":
	case p.isCall:
		rule = "β"
	case redex.Rule != "":
		rule = redex.Rule
	default:
		rule = "β"
	}
	if rule == "backtrack" || rule == "try" || rule == "need" {
		note = s.event.note
	}
	if p.isCall && p.caller != "" && p.caller != s.explained {
		s.explained = p.caller
		note = fmt.Sprintf("`%s` runs your code here. Its own work is not shown, so its call stays until that is done.", p.caller)
	}
	if s.event.layer != nil && len(s.locations) > 0 {
		note = strings.TrimSpace(note + " " + s.layersNote(s.event.layer))
	}
	return rule, note
}

// layersNote says what became of the store when a layer came back to an earlier point.
func (s *stepper) layersNote(layer *ir.Effect) string {
	if slices.Index(s.Order, ir.State) > slices.Index(s.Order, layer) {
		return "State is below " + layer.Name + ", so the store is kept."
	}
	since := map[*ir.Effect]string{ir.Error: "the `try`", ir.Cont: "the `callcc`", ir.NonDet: "the choice"}[layer]
	return "State is above " + layer.Name + ", so the store is put back as it was at " + since + "."
}

// onlyCalls keeps the first and the last step, each step whose redex is a call, and
// each in which a call has returned.
func onlyCalls(all []steps.Step, finished bool) (kept []steps.Step) {
	rules, renumbered := map[int]string{0: ""}, map[int]int{}
	for i, step := range all {
		if step.Rule == "β" && i > 1 && rules[i-1] == "" {
			rules[i-1] = "call"
		}
		if step.Returns > 0 {
			rules[step.Returns] = "return"
		}
	}
	if last := len(all) - 1; finished && last > 0 && rules[last] == "" {
		rules[last] = all[last].Rule
	}
	output := ""
	for i, step := range all {
		rule, keep := rules[i]
		if output += step.Output; !keep {
			continue
		}
		step.Rule, step.Output, step.Note, step.Store, output = rule, output, "", slices.Clone(step.Store), ""
		for n, cell := range step.Store {
			step.Store[n].Changed = len(kept) > 0 && !slices.ContainsFunc(kept[len(kept)-1].Store, func(old steps.Cell) bool { return old.Name == cell.Name && old.Value == cell.Value })
		}
		renumbered[i], kept = len(kept), append(kept, step)
	}
	for i := range kept {
		kept[i].Returns = 0
	}
	for i, step := range all {
		if at, ok := renumbered[i-1]; ok && step.Returns > 0 && at+1 < len(kept) {
			kept[at+1].Returns = renumbered[step.Returns]
		}
	}
	return kept
}
