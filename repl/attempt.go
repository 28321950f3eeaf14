package repl

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync/atomic"
	"time"

	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/text/source"
)

// This file keeps the session alive whatever an action does.

var errInterrupted = errors.New("interrupted")

// interrupts sends Ctrl-C to whatever is going on.
type interrupts struct {
	signals chan os.Signal
	cancel  atomic.Pointer[context.CancelCauseFunc]
}

func watchInterrupts() *interrupts {
	i := &interrupts{signals: make(chan os.Signal, 1)}
	signal.Notify(i.signals, os.Interrupt)
	go func() {
		for range i.signals {
			if cancel := i.cancel.Load(); cancel != nil {
				(*cancel)(errInterrupted)
			}
		}
	}()
	return i
}

// next returns a context that the next Ctrl-C ends.
func (i *interrupts) next() (context.Context, context.CancelCauseFunc) {
	ctx, cancel := context.WithCancelCause(context.Background())
	i.cancel.Store(&cancel)
	return ctx, cancel
}

func (i *interrupts) stop() {
	signal.Stop(i.signals)
	close(i.signals)
}

// attempt does one action, which Ctrl-C or the time limit may stop, and reports
// how it failed. Even a fault in poly itself is only an error.
func (s *session) attempt(input string, action func(context.Context) error) {
	ctx, cancel := s.interrupts.next()
	defer cancel(nil)
	if limit := s.options.timeout; limit > 0 {
		defer time.AfterFunc(limit, func() { cancel(fmt.Errorf("time limit exceeded: --timeout is %v", limit)) }).Stop()
	}
	mark := s.env.Mark()
	defer func() {
		if fault := recover(); fault != nil {
			s.env.Forget(mark)
			s.report(diag.Errorf(source.Span{}, "internal error: %v", fault).
				Note("this is a fault in poly, not in your program; please report it with this input:\n%s", text.Excerpt(input, 500)))
		}
		s.done = s.done || s.flush() != nil
	}()
	s.fail(action(ctx))
}

// fail reports the error of an action, if it has one.
func (s *session) fail(err error) {
	if _, unwritable := errors.AsType[outputError](err); err == nil || err == errReported || unwritable {
		return
	}
	if err == errInterrupted && s.out.terminal != nil {
		s.midLine = true // the terminal has echoed ^C
	}
	s.report(asDiagnostic(err))
}

func asDiagnostic(err error) *diag.Diagnostic {
	if problem, ok := errors.AsType[*diag.Diagnostic](err); ok {
		return problem
	}
	return diag.Errorf(source.Span{}, "%v", err)
}
