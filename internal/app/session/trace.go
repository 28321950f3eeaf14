package session

import (
	"context"
	"fmt"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/ast"
	"poly/runtime"
)

// This file is :trace, which runs a term and shows the calls that it makes.

const (
	tracedCalls  = 100
	tracedLevels = 16 // deeper calls are numbered, and not indented further
)

func (s *Session) trace(ctx context.Context, r *request) error {
	item, err := s.term(ctx, r.File, int(r.Start))
	if err != nil {
		return err
	}
	trace, stop := s.machine.StartTrace(tracedCalls)
	defer stop()
	host := &tracingHost{Host: s.host, trace: trace}
	s.host = host
	defer func() {
		host.showCalls()
		s.host = host.Host
	}()
	err = s.evaluateItems(ctx, []ast.Item{item}, prompt)
	if err == nil && !host.called {
		s.say(style.Faint, "no function of yours was called")
	}
	return err
}

// A tracingHost shows the calls so far before it shows their result.
type tracingHost struct {
	Host
	trace  *runtime.Trace
	called bool
}

func (h *tracingHost) Show(o Output) {
	h.showCalls()
	h.Host.Show(o)
}

func (h *tracingHost) showCalls() {
	if len(h.trace.Calls) > 0 {
		h.Host.Show(callTree(*h.trace))
		h.trace.Calls, h.called = nil, true
	}
}

// A callTree is a trace, with each call below its caller.
type callTree runtime.Trace

var endings = map[runtime.Ending]string{
	runtime.Unfinished: " did not return", runtime.Returned: " = ", runtime.Raised: " raised ",
	runtime.Suspended: " was suspended", runtime.Abandoned: " was abandoned",
}

// Render marks a tail call with an arrow, at the depth of the call it replaces.
func (t callTree) Render(palette *style.Palette, _ int) string {
	var out strings.Builder
	for _, call := range t.Calls {
		margin := strings.Repeat("│ ", min(call.Depth, tracedLevels))
		if call.Depth > tracedLevels {
			margin += fmt.Sprintf("[%d] ", call.Depth)
		}
		if call.Tail {
			margin += "→ "
		}
		ending := endings[call.Ending]
		if call.Resumed {
			ending = " (resumed)" + ending
		}
		out.WriteString(palette.Paint(style.Faint, margin) + paintCode(palette, call.Text, dialect.Poly) +
			palette.Paint(style.Faint, ending) + paintCode(palette, call.Value, dialect.Poly) + "\n")
	}
	if t.Cut {
		out.WriteString(palette.Paint(style.Faint, fmt.Sprintf("… only the first %d calls are shown", tracedCalls)) + "\n")
	}
	return out.String()
}
