package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"poly/internal/base/limit/work"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/runtime"
)

// This file runs each action under the limits on time and memory, and turns any
// failure, even a panic, into an error. So no action can end the session.

// ErrInterrupted is the cause with which a front end cancels a context when
// the user asks to stop.
var ErrInterrupted = errors.New("interrupted")

// errReported ends an action whose errors have been shown already.
var errReported = errors.New("reported")

// Guard does one action under the session's limits. If poly itself panics, Guard
// restores the scope and returns an internal error that quotes the input.
func (s *Session) Guard(ctx context.Context, input string, action func(context.Context) error) (err error) {
	ctx, cancel := context.WithCancelCause(work.WithMemory(ctx, s.options.MaxMemory))
	defer cancel(nil)
	if limit := s.options.Timeout; limit > 0 {
		defer time.AfterFunc(limit, func() { cancel(fmt.Errorf("time limit exceeded: --timeout is %v", limit)) }).Stop()
	}
	s.ctx, s.settled = ctx, s.env.Snapshot()
	defer func() {
		if fault := recover(); fault != nil {
			s.env.Restore(s.settled)
			err = diag.Errorf(source.Span{}, "internal error: %v", fault).
				Note("this is a fault in poly, not in your program; please report it with this input:\n%s", text.Excerpt(input, 500))
		}
	}()
	return action(ctx)
}

// Diagnose guards an action, and returns how it failed, or nil.
func (s *Session) Diagnose(ctx context.Context, input string, action func(context.Context) error) *diag.Diagnostic {
	if err := s.Guard(ctx, input, action); err != nil {
		return asDiagnostic(err)
	}
	return nil
}

// attempt guards an action, and shows how it failed.
func (s *Session) attempt(ctx context.Context, input string, action func(context.Context) error) (ok bool) {
	s.done, s.exit = false, nil
	err := s.Guard(ctx, input, action)
	if status, exited := errors.AsType[runtime.Exit](err); exited {
		s.done, s.exit = true, &status
		return false
	}
	s.Fail(err)
	return err == nil
}

// Done reports whether the last input asked to leave, by :quit or exit.
func (s *Session) Done() bool { return s.done }

// Finish runs the functions that the program has registered with at_exit. It
// returns the status that the program gave to exit, if it called that and none
// of those functions failed.
func (s *Session) Finish(ctx context.Context) (status int, exited bool) {
	earlier := s.exit
	if ok := s.attempt(ctx, "", s.finishMachines); !ok && s.exit == nil {
		return 0, false
	}
	if exit := cmp.Or(s.exit, earlier); exit != nil {
		return int(*exit), true
	}
	return 0, false
}

// Fail shows an error, unless it is nil or has been shown.
func (s *Session) Fail(err error) {
	if err != nil && err != errReported {
		s.report(asDiagnostic(err))
	}
}

// failSaying shows an error, and then a remark on what it has left. It returns what
// the action should return. A call of exit is no failure, and gets no remark.
func (s *Session) failSaying(err error, remark string) error {
	if _, exited := errors.AsType[runtime.Exit](err); exited {
		return err
	}
	s.Fail(err)
	s.show(Drawing(func(palette *style.Palette, columns int) string {
		return palette.Paint(style.Faint, text.Wrap(remark, columns, "")) + "\n"
	}))
	return errReported
}

func asDiagnostic(err error) *diag.Diagnostic {
	if problem, ok := errors.AsType[*diag.Diagnostic](err); ok {
		return problem
	}
	return diag.Errorf(source.Span{}, "%v", err)
}
