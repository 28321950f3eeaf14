package value

import (
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/limits"
)

// This file words the run-time errors, so that both interpreters give the same.

// UserSpan returns the span at which to report an error that arose at another.
// Users do not see the library's text, so an error inside `List.nth` is reported
// at their own latest call into the library.
func (rt *Runtime) UserSpan(at *source.Span) *source.Span {
	if at == nil || at.File == nil || at.InLibrary() {
		return rt.UserCall
	}
	return at
}

// Fault returns the halt for an error that no program can catch.
func (rt *Runtime) Fault(at *source.Span, format string, args ...any) limits.Halt {
	return limits.Halt{Err: diag.Errorf(*rt.UserSpan(at), format, args...)}
}

// IllTyped is for a value that is not of the type that the checker found.
func (rt *Runtime) IllTyped(v Value, wanted string, at *source.Span) limits.Halt {
	return limits.Halt{Err: diag.Errorf(*rt.UserSpan(at), "ill-typed operation: expected %s, but found %s", wanted, rt.Brief(v)).
		Note("the type system was defeated, as it can be without the signature restriction")}
}

// Impure is for a pure definition that turns out to raise or to capture.
func (rt *Runtime) Impure(at *source.Span) limits.Halt {
	return rt.Fault(at, "ill-typed operation: expected a pure computation, but found one with effects")
}

// NotYetRun is for a use of a top-level bind that has no value.
func (rt *Runtime) NotYetRun(def *ir.Def) limits.Halt {
	return rt.Fault(nil, "`%s` is used before it has a value", def.Var.Name)
}

// NoAlternative is for a case of MIL that does not cover a value.
func (rt *Runtime) NoAlternative(v Value, at *source.Span) limits.Halt {
	return rt.Fault(at, "no alternative of this case matches %s", rt.Brief(v))
}

// Uncaught describes an exception that no try has caught.
func (rt *Runtime) Uncaught(exception Value) *diag.Diagnostic {
	switch at := *rt.ThrownAt; {
	case rt.Order == nil:
		return diag.Errorf(at, "uncaught error: %s", rt.Brief(exception))
	case exception == rt.badIndex.exception:
		return diag.Errorf(at, "uncaught exception: %s", rt.Brief(exception)).
			Note("the index is %s, and the length is %d", rt.Brief(rt.badIndex.index), rt.badIndex.length)
	case exception.Is(rt.WordOf(ir.DivisionByZero)) && !rt.Dialect.NamesDivisionByZero:
		return diag.Errorf(at, "division by zero")
	case exception.Is(rt.WordOf(ir.AssertFailure)):
		return diag.Errorf(at, "assertion failed")
	case exception.Is(rt.WordOf(ir.MatchFailure)):
		return diag.Errorf(at, "match failure: no case fits %s", text.Shorten(rt.TextOf(*exception.Field(0), nil).UTF8, 2*briefSize))
	default:
		return diag.Errorf(at, "uncaught exception: %s", rt.Print(exception, nil, 2*briefSize))
	}
}

// Unhandled is for an operation that has no handler. It is given the handlers
// that there are, innermost first. If one handles another operation of the same
// name, the user has probably declared the effect twice.
func (rt *Runtime) Unhandled(op *ir.Effect, at *source.Span, handlers []*ir.Handle) limits.Halt {
	problem := diag.Errorf(*rt.UserSpan(at), "the operation `%s` has no handler", op.Name)
	for _, h := range handlers {
		for _, clause := range h.Clauses {
			if clause.Op.Name == op.Name {
				return limits.Halt{Err: problem.Also(h.Span, "this handles another `%s`: each declaration makes a new operation", op.Name)}
			}
		}
	}
	return limits.Halt{Err: problem.Hint("run it inside `handle … with { %s x k -> … }`", op.Name)}
}

// Expired is for a call of a continuation whose search has ended. That search
// was a top-level item, or else a call of solutions.
func (rt *Runtime) Expired(capturedAt *source.Span, topLevel bool) limits.Halt {
	where := "inside a `solutions` that is no longer running"
	if topLevel {
		where = "by an earlier item, which has ended"
	}
	return limits.Halt{Err: diag.Errorf(rt.Running, "this calls a continuation that was captured %s", where).
		Also(*rt.UserSpan(capturedAt), "it was captured here")}
}

// NotOneResult is for a definition that has "none" or "several".
func (rt *Runtime) NotOneResult(count string) limits.Halt {
	return limits.Halt{Err: diag.Errorf(rt.Running, "a definition needs exactly one result, but this has %s", count).
		Hint("`solutions (\\() -> …)` collects the results in a list")}
}

// A Report is told each outcome of a definition that shows its results: a
// value, or the error that ended one branch of a search.
type Report func(result Value, failure *diag.Diagnostic)
