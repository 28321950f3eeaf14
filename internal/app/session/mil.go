package session

import (
	"cmp"
	"context"
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/mil"
	"poly/runtime"
)

// This file is what poly does with whole programs of MIL.

// checkMIL parses and checks a MIL file.
func checkMIL(ctx context.Context, file *source.File) (*ir.Program, []*diag.Diagnostic, error) {
	program, found, err := mil.Parse(ctx, file)
	if program == nil {
		return nil, found, err
	}
	more, err := mil.Check(ctx, program)
	found = append(found, more...)
	slices.SortStableFunc(found, func(a, b *diag.Diagnostic) int { return int(a.Span.Start - b.Span.Start) })
	return program, found, err
}

// readMIL returns the checked program in a file. --stack overrides its order.
func (s *Session) readMIL(ctx context.Context, file *source.File, optimise bool) (*ir.Program, error) {
	program, found, err := checkMIL(ctx, file)
	s.report(found...)
	if err != nil {
		return nil, err
	} else if len(found) > 0 {
		return nil, errReported
	}
	if program.Order != nil && s.options.Order != nil {
		program.Order = s.options.Order
	}
	if optimise {
		err = s.optimise(ctx, program)
	}
	return program, err
}

func (s *Session) runMIL(ctx context.Context, file *source.File) error {
	program, err := s.readMIL(ctx, file, !s.options.Unoptimised)
	if err != nil {
		return err
	}
	return s.runProgram(ctx, program)
}

// RunProgram runs a checked program, on a machine of its own. It lets tests
// compare a program with what comes of printing and parsing it.
func (s *Session) RunProgram(ctx context.Context, program *ir.Program) (ok bool) {
	return s.attempt(ctx, "", func(ctx context.Context) error { return s.runProgram(ctx, program) })
}

func (s *Session) runProgram(ctx context.Context, program *ir.Program) (err error) {
	defer func(m *runtime.Machine) { s.machine = m }(s.machine)
	s.machine = s.newMachine()
	defer func() { err = cmp.Or(s.machine.Finish(ctx), err) }()
	if program.Order != nil {
		if err := s.runAll(ctx, program.Defs, program.Order, quiet); err != nil {
			return err
		}
	}
	outcomes := s.outcomes(func(v runtime.Value) {
		if !v.IsUnit() {
			s.show(Result{Value: s.machine.Text(v, s.valueLimit())})
		}
	})
	return outcomes.end(s.machine.RunMain(ctx, program, program.Order, outcomes.add), true, program.Main.Span)
}

// Translate returns a file as a complete, checked program of MIL, or shows its
// errors and returns nil. It runs nothing and defines nothing.
func (s *Session) Translate(ctx context.Context, file *source.File, optimised bool) (program *ir.Program) {
	if !s.attempt(ctx, file.Text, func(ctx context.Context) (err error) {
		program, err = s.translate(ctx, file, optimised)
		return err
	}) {
		return nil
	}
	return program
}

// ShowMIL reads a file, and shows its translation.
func (s *Session) ShowMIL(ctx context.Context, path string, optimised bool) (ok bool) {
	return s.attempt(ctx, path, func(ctx context.Context) error {
		file, err := s.read(ctx, path)
		if err != nil {
			return err
		}
		program, err := s.translate(ctx, file, optimised)
		if err != nil {
			return err
		}
		return s.printMIL(ctx, program, optimised)
	})
}

func (s *Session) translate(ctx context.Context, file *source.File, optimised bool) (*ir.Program, error) {
	if isMIL(file.Name) {
		return s.readMIL(ctx, file, optimised)
	}
	return s.link(ctx, file, optimised)
}

// link lowers a file of Poly to a complete program. Its items run as top-level
// definitions, so main is just unit.
func (s *Session) link(ctx context.Context, file *source.File, optimised bool) (*ir.Program, error) {
	s.endCheck()
	defer s.env.Restore(s.env.Snapshot())
	defer s.readAfresh(file)()
	written, err := s.parser.Parse(ctx, file, 0)
	if err != nil {
		return nil, err
	}
	items, err := s.infer(ctx, written)
	if err != nil {
		return nil, err
	}
	defs, err := s.compile(ctx, items, true, optimised)
	if err != nil {
		return nil, err
	}
	main := &ir.Def{Value: &ir.Lit{Type: ir.Unit}}
	main.Var = &ir.Var{Name: "main", Type: ir.Unit, Def: main}
	program := ir.Link(s.order, append(slices.Concat(defs...), main), optimised)
	program.Main = main
	return program, nil
}

func (s *Session) printMIL(ctx context.Context, program *ir.Program, optimised bool) error {
	text, err := mil.Print(ctx, program, optimised)
	s.show(MIL(text))
	return err
}
