// Package session is the pipeline, and the state that it carries from one input
// to the next:
//
//	text ─syntax→ AST ─infer→ typed tree ─lower→ MIL ─mil→ checked MIL ─runtime→ value
//
// It serves the terminal, the browser and editors alike, so it has no terminal,
// signal or file system of its own (host.go). Text goes in (input.go); results
// and diagnostics come out as data (output.go), and so do typed trees
// (check.go). The shell's commands are here too (commands.go).
//
// An input that fails leaves no definition behind, unless it is an editor's text
// (draft.go), and no failure ends the session (attempt.go). A Session is for one
// goroutine at a time.
package session

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"poly/infer"
	"poly/internal/app/library"
	"poly/internal/base/dialect"
	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/lower"
	"poly/mil"
	"poly/runtime"
	"poly/syntax"
)

// DefaultMemory is the limit of a session that is given none.
const DefaultMemory = 1536 << 20

// Options are a session's settings. The zero value gives the defaults.
type Options struct {
	Files                  Files            // nil for none but those that the session writes
	Order                  ir.Order         // of the layers; if set, it overrides that of a MIL file
	Dialect                *dialect.Dialect // nil means Poly
	Dialects               Dialects         // of the files that have one of their own
	Interpreter            Interpreter
	NoSignatureRestriction bool
	ValueRestriction       bool
	Unoptimised            bool
	Interactive            bool          // someone is watching, so long values are cut short
	Keys                   string        // a line about the keyboard, for :help
	Editor                 Editor        // for :edit; nil if there is none
	NoEditor               string        // what :edit says then, if the reason is not a pipe
	MaxMemory              int64         // in bytes
	Timeout                time.Duration // of each input
}

// A Session is all that one input leaves for the next.
type Session struct {
	host    Host
	options Options
	parser  *syntax.Parser
	done    bool
	exit    *runtime.Exit // set if the last input called exit

	env     *infer.Env
	lowerer *lower.Lowerer
	machine *runtime.Machine
	order   ir.Order
	loaded  map[string]*source.File // by real path
	drafts  []*source.File          // the texts of an editor that have definitions in scope
	project *project
	reload  script // what :reload runs
	mil     milPrompt
	quiz    *question // the latest one, if any

	editing     *edit       // what :edit has just chosen to open
	lastProgram string      // the last input that was not a command
	unfinished  string      // a text from the editor that failed
	firstError  source.Span // since the last load began, in a file

	ctx       context.Context    // of the present action, for reading the files that it needs
	settled   infer.Snapshot     // the scope in which the present action began
	failures  []failure          // oldest first
	hidden    *typed.Scope       // while a draft is checked, the names that it cannot see
	undoCheck func()             // if set, takes the definitions of Check out of scope
	lap       func(phase string) // if set, is told as each phase ends
}

// New returns a session in which only the library is defined.
func New(host Host, options Options) *Session {
	if options.Files == nil {
		options.Files = Memory{}
	}
	options.MaxMemory = cmp.Or(options.MaxMemory, DefaultMemory)
	s := &Session{host: host, options: options, parser: syntax.NewParser()}
	s.parser.InScope = s.defines
	s.reset()
	return s
}

// Env returns the scope, to be looked at.
func (s *Session) Env() *infer.Env { return s.env }

// Order returns the order of the layers.
func (s *Session) Order() ir.Order { return s.order }

// SetOrder chooses the order of the layers for later inputs.
func (s *Session) SetOrder(order ir.Order) { s.order = order }

// Parser returns the session's parser, which is costly to make.
func (s *Session) Parser() *syntax.Parser { return s.parser }

// Inference returns the options with which the session infers, for use under Guard.
func (s *Session) Inference() infer.Options {
	return infer.Options{NoSignatureRestriction: s.options.NoSignatureRestriction, ValueRestriction: s.options.ValueRestriction, Files: finder{s}}
}

// reset leaves only the library. Each part of it is checked, lowered and
// compiled when it is first used.
func (s *Session) reset() {
	s.env, s.lowerer, s.machine = infer.NewEnvWith(library.New(s.parser)), lower.New(), s.newMachine()
	s.loaded, s.reload, s.failures, s.undoCheck = map[string]*source.File{}, script{}, nil, nil
	s.project = newProject("")
	s.quiz, s.drafts = nil, nil
	s.mil = milPrompt{on: s.mil.on, scope: new(mil.Scope), loaded: map[string]*source.File{}}
	if s.order = s.options.Order; s.order == nil {
		s.order = ir.DefaultOrder()
	}
}

func (s *Session) phaseEnded(name string) {
	if s.lap != nil {
		s.lap(name)
	}
}

// infer adds the definitions of some items to the scope, and reports their
// errors and warnings. After an error, the caller must restore the scope.
func (s *Session) infer(ctx context.Context, items []ast.Item) ([]typed.Item, error) {
	s.phaseEnded("parse")
	checked, found, err := infer.Check(ctx, s.env, items, s.Inference())
	s.phaseEnded("infer")
	if err == nil && diag.Failed(found) {
		s.SuggestOCaml(ctx, items[0].Where().File, found)
		s.noteHidden(found)
		err = errReported
	}
	s.report(found...)
	return checked, err
}

// compile lowers items to checked MIL, and returns the definitions of each.
func (s *Session) compile(ctx context.Context, items []typed.Item, complete, optimise bool) ([][]*ir.Def, error) {
	defs, err := s.lowerer.Lower(ctx, items, complete)
	if err != nil {
		return nil, err
	}
	for i, item := range items {
		if define, ok := item.(*typed.Define); ok && define.IsExpr && defs[i][0].Kind == ir.ShowDef {
			defs[i][0].Label = s.printer().Principal(define.Group.Bindings()[0].Scheme.Type) // it knows which names are taken
		}
	}
	s.phaseEnded("lower")
	program := &ir.Program{Order: s.order, Defs: slices.Concat(defs...)}
	if err = s.verify(ctx, program, "lowering"); err == nil && optimise {
		err = s.optimise(ctx, program)
	}
	return defs, err
}

func (s *Session) optimise(ctx context.Context, program *ir.Program) error {
	if err := mil.Optimise(ctx, program, nil); err != nil {
		return err
	}
	s.phaseEnded("optimise")
	return s.verify(ctx, program, "the optimiser")
}

// verify checks MIL that poly itself has made. An error there is a fault in poly,
// and so it panics.
func (s *Session) verify(ctx context.Context, program *ir.Program, maker string) error {
	found, err := mil.Check(ctx, program)
	if len(found) > 0 {
		panic(fmt.Sprintf("%s made ill-typed MIL: %s", maker, found[0].Message))
	}
	s.phaseEnded("check MIL")
	return cmp.Or(err, work.Check(ctx))
}

// evaluate checks a whole input, and then runs it. If it fails at any stage,
// none of its definitions stay.
func (s *Session) evaluate(ctx context.Context, file *source.File, echo echo) error {
	items, err := s.parser.Parse(ctx, file, 0)
	if err != nil {
		return err
	}
	s.report(s.parser.Warnings()...)
	if echo == prompt && len(items) > 0 {
		if err := s.refuseOpenTerm(ctx, file, items[0]); err != nil {
			return err
		}
	}
	return s.evaluateItems(ctx, items, echo)
}

func (s *Session) evaluateItems(ctx context.Context, written []ast.Item, echo echo) error {
	s.endCheck()
	before := s.env.Snapshot()
	ran, _, err := s.execute(ctx, written, echo)
	if err == nil {
		return nil
	}
	s.noteFailure()
	s.env.Restore(before)
	if echo == prompt && s.options.Interactive && slices.ContainsFunc(ran, isEchoedDefinition) {
		return s.failSaying(err, "This input did not reach its end, so its definitions are not kept.")
	}
	return err
}

// execute checks some items, and then runs them. It returns those that ran to their
// end, and the rest; there are neither if it fails before it can run any. After an
// error, the caller must take out of scope whatever has not run.
func (s *Session) execute(ctx context.Context, written []ast.Item, echo echo) (ran, rest []typed.Item, err error) {
	if s.Dialect().ShowsDiscarded && echo == prompt {
		showDiscarded(written)
	}
	items, err := s.infer(ctx, written)
	if err != nil {
		return nil, nil, err
	}
	if echo == prompt {
		items = spliceUses(items)
	}
	defs, err := s.compile(ctx, items, false, !s.options.Unoptimised)
	if err != nil {
		return nil, nil, err
	}
	s.env.Commit()
	for i, item := range items {
		if err := s.runItem(ctx, item, defs[i], echo); err != nil {
			return items[:i], items[i:], err
		}
	}
	s.phaseEnded("run")
	s.dropEmptyResults(items)
	return items, nil, nil
}

// dropEmptyResults takes `it` out of scope if the last expression had no result,
// as `amb []` has none. Then the earlier `it` is visible again.
func (s *Session) dropEmptyResults(items []typed.Item) {
	for _, item := range slices.Backward(items) {
		if define, ok := item.(*typed.Define); ok && define.IsExpr {
			if s.machine.HasValue(s.lowerer.Def(define.Group.Bindings()[0])) {
				return
			}
			s.env.Restore(s.env.Snapshot().Without(define.Span))
		}
	}
}
