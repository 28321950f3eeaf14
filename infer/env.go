package infer

import (
	"context"
	"iter"

	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// An Env is the typing context Γ of a session. Check adds to it, and Restore takes
// it to the state of any Snapshot.
type Env struct{ names *env.Env }

// A Snapshot is a state of an Env.
type Snapshot = env.Snapshot

// A Library gives the items of the files that internal/app/library describes.
type Library interface {
	// Items returns the items of a file such as list.ml, or nil if there is none.
	Items(file string) []ast.Item
	Modules() []string
}

// NewEnv returns a scope with the built-in types and their constructors.
func NewEnv() *Env { return NewEnvWith(nil) }

// NewEnvWith returns a scope that has a library too.
func NewEnvWith(library Library) *Env { return &Env{env.New(library, checkLibrary)} }

// checkLibrary returns the module that a file of the library is.
func checkLibrary(names *env.Env, items []ast.Item, path string) *typed.Module {
	c, whole := newChecker(context.Background(), names, Options{Quick: true}), items[0].Where().File.Whole()
	module := c.start(whole, hm.Options{}).modules.File(&ast.Structure{Span: whole, Items: items}, path)
	if len(c.Diagnostics) > 0 {
		panic("the library has a fault: " + c.Diagnostics[0].Render(nil, 0))
	}
	return module
}

// Snapshot returns the present state.
func (e *Env) Snapshot() Snapshot { return e.names.Snapshot() }

// Restore goes to a state. Weak variables that were solved since it are
// unsolved, unless Commit has been called since they were.
func (e *Env) Restore(s Snapshot) { e.names.Restore(s) }

// Commit says that code has run. It may have stored values at the types that
// weak variables have now, so those are never unsolved.
func (e *Env) Commit() { e.names.Commit() }

// FindIn returns what a name, which may be qualified, means in a dialect, or nil.
func (e *Env) FindIn(space typed.Space, name string, d *dialect.Dialect) *typed.Member {
	return e.names.Find(space, name, d)
}

// VisibleIn yields the unqualified names of a scope and then of the library,
// newest first. It leaves out those that are shadowed, hidden or faulty.
func (e *Env) VisibleIn(scope *typed.Scope, d *dialect.Dialect) iter.Seq[*typed.Member] {
	return e.names.Visible(scope, d)
}

// PrinterIn returns a printer of types in a dialect, for this scope.
func (e *Env) PrinterIn(d *dialect.Dialect) *types.Printer { return e.names.Printer(d) }

// Fits reports whether b could have the type t.
func (e *Env) Fits(b *typed.Binding, t types.Type) bool {
	return newChecker(context.Background(), e.names, Options{}).Fits(b, t)
}

// Value returns what a name means in an expression of Poly, or nil.
func (e *Env) Value(name string) *typed.Binding {
	if m := e.FindIn(typed.ValueSpace, name, dialect.Poly); m != nil {
		return m.Binding
	}
	return nil
}

// Type returns the type that a name means or that has such a field, or nil. It
// also returns where the name was declared.
func (e *Env) Type(name string) (*types.Def, source.Span) {
	if m := e.FindIn(typed.TypeSpace, name, dialect.Poly); m != nil {
		return m.Def, m.Span
	}
	if m := e.FindIn(typed.FieldSpace, name, dialect.Poly); m != nil && m.Record != nil {
		return m.Record.Def, source.Span{}
	}
	return nil, source.Span{}
}

// Values yields the variables, constructors and operations that Poly has in
// scope, newest first.
func (e *Env) Values() iter.Seq[*typed.Binding] {
	return func(yield func(*typed.Binding) bool) {
		for m := range e.VisibleIn(e.names.Scope(), dialect.Poly) {
			if m.Space == typed.ValueSpace && !yield(m.Binding) {
				return
			}
		}
	}
}
