// Package blame words the errors of inference, finds the likeliest place of
// each, and proposes repairs. It has no typing rules of its own: all that it
// knows comes from having the inferencer run again on the item, with one thing
// changed (probe.go).
package blame

import (
	"iter"

	"poly/infer/internal/observe"
	"poly/internal/text/diag"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// A Checker is the inferencer, in the scope of the item in question.
type Checker interface {
	Retry(item ast.Item, observer func(observe.Inference) observe.Observer, v observe.Variation) (finished bool, steps int)
	Fits(*typed.Binding, types.Type) bool
	SolvedWeak() []observe.WeakFix
	Scope() *typed.Scope
}

// Names are the names in that scope.
type Names interface {
	Find(space typed.Space, name string, ocaml bool) *typed.Member
	Visible(scope *typed.Scope, ocaml bool) iter.Seq[*typed.Member]
	Printer(ocaml bool) *types.Printer
}

// A Blamer explains the failures of one input.
type Blamer struct {
	checker    Checker
	names      Names
	probeSteps int // steps left for locating errors
}

// New returns a Blamer for one input. A quick one tries no changes.
func New(checker Checker, names Names, quick bool) *Blamer {
	if quick {
		return &Blamer{checker, names, 0}
	}
	return &Blamer{checker, names, inputProbeSteps}
}

// Diagnose returns the error for the failure of an item, or nil if another
// item is to blame. Previous is the item before, if there is one.
func (b *Blamer) Diagnose(f observe.Failure, item, previous ast.Item) *diag.Diagnostic {
	var d *diag.Diagnostic
	switch f := f.(type) {
	case observe.Refusal:
		return f.Diagnostic
	case observe.Unbound:
		d = b.describeUnbound(f, item)
	case observe.Conflict:
		d = b.inquire(item, conflict(f)).describe()
	default:
		return nil
	}
	b.suggestSequence(d, item, previous)
	return d
}

// A conflict is a constraint that has no solution.
type conflict observe.Conflict

// Printer returns a printer for the types of a message about a node.
func (b *Blamer) Printer(about ast.Node) *types.Printer {
	p := b.names.Printer(about.Where().InOCaml())
	p.Limit = 200
	return p
}

// value returns what a name means at the top of the item that holds a node.
func (b *Blamer) value(name string, near ast.Node) *typed.Binding {
	if m := b.names.Find(typed.ValueSpace, name, near.Where().InOCaml()); m != nil {
		return m.Binding
	}
	return nil
}

func isFunction(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Annot:
		return isFunction(e.Expr)
	case *ast.Lambda, *ast.Function:
		return true
	}
	return false
}
