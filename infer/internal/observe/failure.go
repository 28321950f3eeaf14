package observe

import (
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A Failure ends the inference of an item, by a panic that Catch recovers.
// It holds the facts; package blame chooses the words.
type Failure interface{ failure() }

type (
	// A Conflict is a constraint that has no solution.
	Conflict struct {
		Constraint
		*Clash
	}
	// An Unbound is a variable that is not in scope.
	Unbound struct {
		Name     *ast.Var
		Scope    *typed.Scope
		In       *typed.Module // the module that lacks it, if it is qualified
		Defining []*ast.Group  // the lets whose right sides are around it
	}
	// A Refusal is any other error, already worded.
	Refusal struct{ *diag.Diagnostic }
	// An Aftermath is the use of a declaration that had an error.
	Aftermath struct{}
)

func (Conflict) failure()  {}
func (Unbound) failure()   {}
func (Refusal) failure()   {}
func (Aftermath) failure() {}

// A Hole is a _ in an expression.
type Hole struct {
	typed.Node
	Scope *typed.Scope
}

// A Clash is the innermost pair of types that could not be unified.
type Clash struct {
	Reason      Reason
	Left, Right types.Type
}

// A Reason says why two types clash.
type Reason uint8

// The reasons.
const (
	Different Reason = iota
	Infinite         // Left is a variable that occurs in Right
	Escaping         // Right is a variable of a clause or a forall, and Left lives outside that
)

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

// Refuse returns a Refusal at a place.
func Refuse(at source.Span, format string, args ...any) Refusal {
	return Refusal{diag.Errorf(at, format, args...)}
}
