// Package blame words the errors of inference, finds the likeliest place of
// each, and proposes repairs. It has no typing rules of its own: all that it
// knows comes from having the inferencer run again on the item, with one thing
// changed (probe.go) or with its text edited (edits.go).
package blame

import (
	"poly/infer/internal/bytype"
	"poly/infer/internal/hm"
	"poly/infer/internal/lint"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
	"poly/syntax"
)

// A Checker is the inferencer, in the scope of the item in question.
type Checker interface {
	Retry(ast.Item, Trial) (finished bool, steps int)
	Fits(*typed.Binding, types.Type) bool
}

// A Trial says how to infer an item again.
type Trial struct {
	hm.Options
	Observer func(*hm.Inferencer) hm.Observer
	Altered  ast.Expr // the expression that the observer replaces, if any
	// Finished is called at the end of the item, while weak variables still have the
	// solutions that it gave them.
	Finished func()
}

// A Hole is a _ in an expression.
type Hole struct {
	typed.Node
	Scope *typed.Scope
}

// Names are the names in that scope.
type Names interface {
	bytype.Names
	Scope() *typed.Scope
	Trail() *hm.Trail
	Printer(d *dialect.Dialect) *types.Printer
}

// A Blamer explains the failures of one input.
type Blamer struct {
	checker      Checker
	names        Names
	probeSteps   int                         // steps left for locating errors
	scanned      int                         // how many names have been looked at in search of a misspelling
	plainStrings map[ast.Node]bool           // the literals of the faulty item that are no formats
	parser       *syntax.Parser              // made on first use
	parsed       map[*source.File][]ast.Item // the files whose trees had been let go, and were needed again
	attributes   lint.Attributes
}

// New returns a Blamer for one input. A quick one tries no changes.
func New(checker Checker, names Names, quick bool) *Blamer {
	if quick {
		return &Blamer{checker: checker, names: names}
	}
	return &Blamer{checker: checker, names: names, probeSteps: inputProbeSteps}
}

// Diagnose returns the error for the failure of an item, or nil if another
// item is to blame. Previous is the item before, if there is one.
func (b *Blamer) Diagnose(f hm.Failure, item, previous ast.Item) *diag.Diagnostic {
	if _, isCascade := f.(hm.Cascade); isCascade {
		return nil
	}
	d := b.misreading(f, item)
	if d != nil {
		return d
	}
	switch f := f.(type) {
	case hm.Error:
		b.explainSelection(f.Diagnostic, item)
		return f.Diagnostic
	case hm.Unbound:
		d = b.describeUnbound(f, item)
	case hm.Conflict:
		d = b.diagnose(item, conflict{Conflict: f}).describe()
	}
	b.suggestSequence(d, item, previous)
	return d
}

// Warnings returns those for an item that is well typed, beyond its matches'.
func (b *Blamer) Warnings(item, previous ast.Item, checked typed.Item) (all []*diag.Diagnostic) {
	if eval, ok := item.(*ast.Eval); ok && b.CutsStatement(eval, previous) {
		all = append(all, cutWarning(eval, previous))
	}
	if d := b.consWarning(item); d != nil {
		all = append(all, d)
	}
	if d, ok := checked.(*typed.Define); ok {
		all = append(all, lint.Check(item, d, lintScope{b}, &b.attributes)...)
	}
	return all
}

// A lintScope is what package lint may ask of a Blamer.
type lintScope struct{ *Blamer }

func (s lintScope) IsType(name string, near ast.Node) bool { return s.isType(name, near) }

// A conflict is a constraint that has no solution.
type conflict struct {
	hm.Conflict
	atElse bool // its cause is an else branch, whose type is on the right
}

// Printer returns a printer for the types of a message about a node.
func (b *Blamer) Printer(about ast.Node) *types.Printer {
	p := b.names.Printer(about.Where().Dialect())
	p.Limit = 200
	return p
}

// value returns what a name means at the top of the item that holds a node.
func (b *Blamer) value(name string, near ast.Node) *typed.Binding {
	if m := b.names.Find(typed.ValueSpace, name, near.Where().Dialect()); m != nil {
		return m.Binding
	}
	return nil
}

func (b *Blamer) isType(name string, near ast.Node) bool {
	return b.names.Find(typed.TypeSpace, name, near.Where().Dialect()) != nil
}

func (b *Blamer) isField(name ast.Name) bool {
	return b.names.Find(typed.FieldSpace, name.Text, name.Dialect()) != nil
}

// isFunction reports whether e is written as a function, under any annotation,
// even one with a forall.
func isFunction(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Annot:
		return isFunction(e.Expr)
	case *ast.LocalTypes:
		return isFunction(e.Body)
	case *ast.Lambda, *ast.Function:
		return true
	}
	return false
}
