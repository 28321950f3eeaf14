package repl

import (
	"context"
	"fmt"
	"slices"

	"poly/infer"
	"poly/internal/prelude"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/internal/tree/ir"
	"poly/internal/tree/typed"
	"poly/lower"
	"poly/mil"
	"poly/runtime"
	"poly/syntax"
)

// A session is all that one input leaves for the next.
type session struct {
	*console
	interrupts  *interrupts
	options     *options
	parser      *syntax.Parser
	interactive bool
	done        bool // there will be no more input

	env     *infer.Env
	lowerer *lower.Lowerer
	machine *runtime.Machine
	order   ir.Order
	loaded  map[string]*source.File // by absolute path
	reload  string                  // the path last given to :load

	lap func(phase string) // if set, is told as each phase ends
}

func newSession(c *console, o *options) *session {
	s := &session{console: c, interrupts: watchInterrupts(), options: o, parser: syntax.NewParser()}
	s.reset()
	return s
}

// reset leaves only the prelude. That is checked now, and each part of it is
// lowered and compiled when it is first used.
func (s *session) reset() {
	s.env, s.lowerer, s.machine = infer.NewEnv(), lower.New(), runtime.New(s.console, s.options.maxMemory)
	s.loaded, s.reload = map[string]*source.File{}, ""
	if s.order = s.options.order; s.order == nil {
		s.order = ir.DefaultOrder()
	}
	if _, err := s.typeCheck(context.Background(), prelude.File()); err != nil {
		panic("the prelude has an error")
	}
}

func (s *session) phaseEnded(name string) {
	if s.lap != nil {
		s.lap(name)
	}
}

// typeCheck parses and infers a file, and reports its errors and warnings.
func (s *session) typeCheck(ctx context.Context, file *source.File) ([]typed.Item, error) {
	items, err := s.parser.Parse(ctx, file, 0)
	if err != nil {
		return nil, err
	}
	return s.infer(ctx, items)
}

// infer adds the definitions of some items to the scope, if all are well typed.
func (s *session) infer(ctx context.Context, items []ast.Item) ([]typed.Item, error) {
	s.phaseEnded("parse")
	mark := s.env.Mark()
	checked, found, err := infer.Check(ctx, s.env, items, s.options.inference)
	s.phaseEnded("infer")
	if s.report(found...); err == nil && diag.Failed(found) {
		err = errReported
	}
	if err != nil {
		s.env.Undo(mark)
	}
	return checked, err
}

// compile lowers items to checked MIL, and returns the definitions of each.
func (s *session) compile(ctx context.Context, items []typed.Item, complete, optimise bool) ([][]*ir.Def, error) {
	defs, err := s.lowerer.Lower(ctx, items, complete)
	if err != nil {
		return nil, err
	}
	s.phaseEnded("lower")
	program := &ir.Program{Order: s.order, Defs: slices.Concat(defs...)}
	if err = s.verify(ctx, program, "lowering"); err == nil && optimise {
		err = s.optimise(ctx, program)
	}
	return defs, err
}

func (s *session) optimise(ctx context.Context, program *ir.Program) error {
	if err := mil.Optimise(ctx, program, nil); err != nil {
		return err
	}
	s.phaseEnded("optimise")
	return s.verify(ctx, program, "the optimiser")
}

// verify checks MIL that poly itself has made, so an error is poly's own.
func (s *session) verify(ctx context.Context, program *ir.Program, maker string) error {
	found, err := mil.Check(ctx, program)
	if len(found) > 0 {
		panic(fmt.Sprintf("%s made ill-typed MIL: %s", maker, found[0].Message))
	}
	s.phaseEnded("check MIL")
	return err
}

// An echo says how much of an input's work is shown.
type echo bool

const (
	script echo = false // only the results that are not Unit
	prompt echo = true  // every definition and result
)

// evaluate checks a whole input, and then runs it. If it fails at any stage,
// none of its definitions stay.
func (s *session) evaluate(ctx context.Context, file *source.File, echo echo) error {
	items, err := s.parser.Parse(ctx, file, 0)
	if err != nil {
		return err
	}
	return s.evaluateItems(ctx, items, echo)
}

func (s *session) evaluateItems(ctx context.Context, written []ast.Item, echo echo) error {
	mark := s.env.Mark()
	items, err := s.infer(ctx, written)
	if err != nil {
		return err
	}
	defs, err := s.compile(ctx, items, false, !s.options.unoptimised)
	if err != nil {
		s.env.Undo(mark)
		return err
	}
	for i, item := range items {
		if err = s.runAll(ctx, defs[i], s.order, echo); err == nil && echo == prompt {
			err = s.describe(ctx, item)
		}
		if err != nil {
			s.env.Forget(mark)
			return err
		}
	}
	s.phaseEnded("run")
	s.dropEmptyResults()
	return nil
}

// dropEmptyResults uncovers an earlier `it` if the last expression had no result.
func (s *session) dropEmptyResults() {
	for it := s.env.Value("it"); it != nil && !s.hasValue(it); it = s.env.Value("it") {
		s.env.Drop(it.Span)
	}
}

func (s *session) hasValue(b *typed.Binding) bool {
	def := s.lowerer.Def(b)
	return def == nil || s.machine.HasValue(def)
}
