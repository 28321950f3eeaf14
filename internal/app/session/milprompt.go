package session

import (
	"cmp"
	"context"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/ir"
	"poly/mil"
	"poly/runtime"
)

// This file is the prompt under `:set mil`. Its commands are in milcommands.go.

// A milPrompt is the state of MIL at the prompt. It shares no definition and no cell
// with Poly, whose code the rules for a whole program of MIL do not see.
type milPrompt struct {
	on      bool // the prompt reads MIL
	scope   *mil.Scope
	machine *runtime.Machine        // made on first use
	loaded  map[string]*source.File // as in a Session
}

// ReadsMIL reports whether the prompt reads MIL, and not the session's dialect.
func (s *Session) ReadsMIL() bool { return s.mil.on }

func (s *Session) setMIL(r *request) {
	if s.mil.on = true; s.options.Interactive || r.Source() == "" {
		s.say(style.Faint, "Reading MIL: end each definition with ;")
	}
}

// onMILMachine makes the machine of MIL the session's own, until back is called.
func (s *Session) onMILMachine() (back func()) {
	if s.mil.machine == nil {
		s.mil.machine = s.newMachine()
		s.mil.machine.OCaml = false
	}
	other := s.machine
	s.machine = s.mil.machine
	return func() { s.machine = other }
}

// finishMachines runs the functions that either language has given to at_exit.
func (s *Session) finishMachines(ctx context.Context) error {
	err := s.machine.Finish(ctx)
	if s.mil.machine != nil {
		err = cmp.Or(err, s.mil.machine.Finish(ctx))
	}
	return err
}

// reportMIL shows the errors that reading MIL has found, and fails if there are any.
func (s *Session) reportMIL(found []*diag.Diagnostic, err error) error {
	for _, problem := range found {
		if name := problem.Span.Source(); strings.HasPrefix(problem.Message, "T-Var: Not in scope") && s.defines(name) {
			problem.Hint("the `%s` of %s is not in MIL's scope; after `:set %s`, `:mil %s` prints it to be pasted here", name, s.Dialect().Title, s.Dialect().Name, name)
		}
	}
	if s.report(found...); err == nil && len(found) > 0 {
		return errReported
	}
	return err
}

// checkMILExpression checks an expression in the session's MIL scope, as a
// definition, which is the Main of the result. It changes nothing. A caller that
// runs the definition must first give the result to the scope's Start.
func (s *Session) checkMILExpression(ctx context.Context, at source.Span) (*mil.Input, error) {
	in, found, err := s.mil.scope.ReadExpression(ctx, at)
	return in, s.reportMIL(found, err)
}

// enterMIL checks a whole input, and then runs it. If it fails at any stage, none of
// its definitions stay.
func (s *Session) enterMIL(ctx context.Context, at source.Span) error {
	in, found, err := s.mil.scope.Read(ctx, at)
	if err := s.reportMIL(found, err); err != nil {
		return err
	}
	s.phaseEnded("check MIL")
	if err := s.runInput(ctx, in, prompt, nil); err != nil {
		return err
	}
	s.mil.scope.Keep(in)
	return nil
}

// loadMIL defines what a file defines, in place of the last that had the same key,
// and runs its main if it has one. --stack overrides its order.
func (s *Session) loadMIL(ctx context.Context, file *source.File, key string, echo echo) error {
	scope := s.mil.scope.Without(s.mil.loaded[key])
	in, found, err := scope.ReadFile(ctx, file)
	if err := s.reportMIL(found, err); err != nil {
		return err
	}
	if in.Order != nil && s.options.Order != nil {
		in.Order = s.options.Order
	}
	if err := s.runInput(ctx, in, echo, in.Main); err != nil {
		return err
	}
	scope.Keep(in)
	s.mil.scope, s.mil.loaded[key] = scope, file
	return nil
}

// runInput runs the items of an input in order, and then main unless that is nil.
func (s *Session) runInput(ctx context.Context, in *mil.Input, echo echo, main *ir.Def) error {
	if !s.options.Unoptimised {
		if err := s.optimise(ctx, in.Program); err != nil {
			return err
		}
	}
	defer s.onMILMachine()()
	s.mil.scope.Start(in)
	if echo == prompt {
		if err := s.showDeclarations(ctx, in.Program); err != nil {
			return err
		}
	}
	for _, def := range in.Defs {
		run := s.runDefinition
		if in.IsExpr(def) {
			run = s.runExpression
		}
		if err := run(ctx, def, in.Order, echo); err != nil {
			return err
		}
	}
	s.phaseEnded("run")
	if main != nil {
		return s.runExpression(ctx, main, in.Order, quiet)
	}
	return nil
}

// runDefinition evaluates a definition, unless it is plain and so waits for its
// first use.
func (s *Session) runDefinition(ctx context.Context, def *ir.Def, order ir.Order, echo echo) (err error) {
	if def.InOrder {
		if err = s.runAll(ctx, []*ir.Def{def}, order, quiet); err != nil {
			return err
		}
	}
	if echo == quiet {
		return nil
	}
	result := typingOf(def.Var.Name, def.Var.Type)
	if _, isFunction := ir.Unquantified(def.Var.Type).(*ir.Fun); !isFunction && !ir.IsComp(def.Var.Type) && def.InOrder && s.machine.HasValue(def) {
		if result.Value, err = s.machine.Format(ctx, def, s.valueLimit()); err != nil {
			return err
		}
	}
	s.show(result)
	return nil
}

// runExpression treats a definition as `poly run` treats main: it evaluates it, and
// runs it if it is a computation.
func (s *Session) runExpression(ctx context.Context, def *ir.Def, order ir.Order, echo echo) error {
	outcomes := s.outcomes(func(v runtime.Value) {
		if value := s.machine.Text(v, s.valueLimit()); echo == prompt {
			s.show(Result{Value: value, Type: mil.PrintType(resultType(def.Var.Type))})
		} else if !v.IsUnit() {
			s.show(Result{Value: value})
		}
	})
	return outcomes.end(s.machine.RunMain(ctx, &ir.Program{Main: def}, order, outcomes.add), true, def.Span)
}

// resultType returns the type of what running an expression gives: Int for State Int,
// and also for Int.
func resultType(t ir.Type) ir.Type {
	switch t := t.(type) {
	case *ir.Forall:
		return &ir.Forall{Var: t.Var, Body: resultType(t.Body)}
	case *ir.Comp:
		return t.Result
	}
	return t
}

func typingOf(name string, t ir.Type) Result {
	return Result{Name: text.Visible(name), Type: mil.PrintType(t)}
}

// showDeclarations shows the types, exceptions and operations of a program.
func (s *Session) showDeclarations(ctx context.Context, program *ir.Program) error {
	declared := *program
	declared.Defs, declared.Main = nil, nil
	printed, err := mil.PrintDeclared(ctx, &declared, false, nil)
	if program.Order != nil {
		_, printed = cutLayers(printed)
	}
	if printed != "" {
		s.show(MIL(strings.ReplaceAll(printed, ";\n\n", ";\n")))
	}
	return err
}
