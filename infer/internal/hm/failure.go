package hm

import (
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file is how inference stops at an error. It panics with a Failure, which
// Catch recovers, so that no rule has to pass errors along.

// A Failure is an error of inference. Most hold only the facts, and package blame
// chooses the words.
type Failure interface{ failure() }

type (
	// A Conflict is a constraint that has no solution.
	Conflict struct {
		Constraint
		*Clash
	}
	// An Unbound is a variable that is not in scope.
	Unbound struct {
		Name  *ast.Var
		Scope *typed.Scope
		In    *typed.Module // the module that lacks it, if it is qualified
	}
	// An Error is any other mistake, already worded.
	Error struct{ *diag.Diagnostic }
	// A Cascade is the use of a declaration that had an error. That error has been
	// reported, so this one is not.
	Cascade struct{}
)

func (Conflict) failure() {}
func (Unbound) failure()  {}
func (Error) failure()    {}
func (Cascade) failure()  {}

// Errorf returns an Error at a span.
func Errorf(at source.Span, format string, args ...any) Error {
	return Error{diag.Errorf(at, format, args...)}
}

// Fail ends the run, unless the observer wants it to go on.
func (in *Inferencer) Fail(f Failure) {
	if !in.Observer.Failed(f) {
		panic(f)
	}
}

// Unknown is Fail for an expression that has no type. If the run goes on, the
// expression gets a fresh variable, which fits anywhere.
func (in *Inferencer) Unknown(e ast.Expr, f Failure) typed.Expr {
	in.Fail(f)
	return &typed.Lit{Node: Node(e, in.Fresh())}
}

// Catch runs f and returns the Failure that it panicked with, if any.
func Catch(f func()) (caught Failure) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case Failure:
			caught = r
		default:
			panic(r)
		}
	}()
	f()
	return nil
}

// Try runs f, and reports whether it got to its end. If it did not, the run goes
// back to the point at which f began.
func (in *Inferencer) Try(f func()) bool {
	level, row, solving, scope := in.level, in.row, in.solving, in.context.Scope()
	if Catch(f) == nil {
		return true
	}
	in.Step(1) // if a type was too large, this fails again
	in.level, in.row, in.solving = level, row, solving
	in.context.MoveTo(scope)
	return false
}
