package session

import (
	"context"
	"errors"
	"fmt"
	"time"

	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/text/source"
)

// This file keeps the session alive whatever an action does.

// ErrInterrupted is the cause with which a front end cancels a context when
// the user asks to stop.
var ErrInterrupted = errors.New("interrupted")

// errReported ends an action whose errors have been shown already.
var errReported = errors.New("reported")

// guard does one action under the session's limits. Even a fault in poly
// itself is only an error.
func (s *Session) guard(ctx context.Context, input string, action func(context.Context) error) (err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	if limit := s.options.Timeout; limit > 0 {
		defer time.AfterFunc(limit, func() { cancel(fmt.Errorf("time limit exceeded: --timeout is %v", limit)) }).Stop()
	}
	before := s.env.Snapshot()
	defer func() {
		if fault := recover(); fault != nil {
			s.env.Restore(before)
			err = diag.Errorf(source.Span{}, "internal error: %v", fault).
				Note("this is a fault in poly, not in your program; please report it with this input:\n%s", text.Excerpt(input, 500))
		}
	}()
	return action(ctx)
}

// attempt guards an action, and shows how it failed.
func (s *Session) attempt(ctx context.Context, input string, action func(context.Context) error) (ok bool) {
	err := s.guard(ctx, input, action)
	s.Fail(err)
	return err == nil
}

// Fail shows an error, unless it is nil or has been shown.
func (s *Session) Fail(err error) {
	if err != nil && err != errReported {
		s.report(asDiagnostic(err))
	}
}

func asDiagnostic(err error) *diag.Diagnostic {
	if problem, ok := errors.AsType[*diag.Diagnostic](err); ok {
		return problem
	}
	return diag.Errorf(source.Span{}, "%v", err)
}
