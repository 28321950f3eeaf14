package session

import (
	"context"
	"errors"

	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/text/style"
	"poly/internal/text/token"
	"poly/internal/tree/ir"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
	"poly/runtime"
)

// This file runs definitions, and shows what they give.

// runAll runs definitions in order, up to the first that has an error.
func (s *Session) runAll(ctx context.Context, defs []*ir.Def, order ir.Order, echo echo) error {
	for _, def := range defs {
		outcomes := s.outcomes(func(value string, _ bool) {
			if echo == prompt || def.Label != "Unit" {
				s.show(Result{Value: value, Type: text.Visible(def.Label)})
			}
		})
		if err := outcomes.end(s.machine.Run(ctx, def, order, outcomes.add), def.Kind == ir.ShowDef, def.Span); err != nil {
			return err
		}
	}
	return nil
}

// An outcomeList shows the results and errors of a search as they come.
type outcomeList struct {
	*Session
	each            func(value string, isUnit bool)
	count, failures int
}

func (s *Session) outcomes(each func(value string, isUnit bool)) *outcomeList {
	return &outcomeList{Session: s, each: each}
}

func (o *outcomeList) add(v runtime.Value, failure *diag.Diagnostic) {
	if o.count++; failure != nil {
		o.failures++
		o.report(failure)
		return
	}
	o.each(o.machine.Text(v, o.valueLimit()), v.IsUnit())
}

// end returns the error of the whole search, given that of running it.
func (o *outcomeList) end(err error, shown bool, at source.Span) error {
	_, located := errors.AsType[*diag.Diagnostic](err)
	switch {
	case err != nil && !located && err != ErrInterrupted:
		return diag.Errorf(at, "%v", err)
	case err == nil && o.failures > 0:
		return errReported
	case err == nil && shown && o.count == 0:
		o.say(style.Plain, "no results")
	}
	return err
}

// valueLimit returns how much of a value to show; 0 is all of it.
func (s *Session) valueLimit() int {
	if s.options.Interactive {
		return 1200
	}
	return 0
}

// describe echoes a declaration that has run. A value is shown unless it is a
// function.
func (s *Session) describe(ctx context.Context, item typed.Item) error {
	if declare, ok := item.(*typed.Declare); ok {
		for _, line := range declare.Summary {
			s.show(Declaration(line))
		}
	}
	for _, b := range definitions(item) {
		result := signature(b)
		if def := s.lowerer.Def(b); !types.IsFunction(b.Scheme.Type) {
			value, err := s.machine.Format(ctx, def, s.valueLimit())
			if err != nil {
				return err
			}
			result.Value = value
		}
		s.show(result)
	}
	return nil
}

// definitions returns the variables that a let at top level defines.
func definitions(item typed.Item) []*typed.Binding {
	if define, ok := item.(*typed.Define); ok && !define.IsExpr {
		return define.Group.Bindings()
	}
	return nil
}

func signature(b *typed.Binding) Result {
	return Result{Name: token.Standalone(b.Name), Type: types.Show(b.Scheme.Type)}
}
