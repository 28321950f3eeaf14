package session

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"poly/infer"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file finds the definition that a name stands for, so that it can be
// inferred again. That may be one that failed, and so never came into scope.

const maxFailures = 50

// A failure records an input that failed, so that :explain can still find its
// definitions.
type failure struct {
	tried infer.Snapshot // the scope with the input's definitions
	kept  infer.Snapshot // the scope that the session went back to
}

// noteFailure records the present scope, just before a failed input is undone.
func (s *Session) noteFailure() {
	s.failures = append(s.failures[max(0, len(s.failures)-maxFailures):], failure{s.env.Snapshot(), s.settled})
}

// definition parses the term in a file from an offset on. If the term is just a
// defined name, it returns that name's definition instead, and changes to the
// scope in which that was made. The caller must restore the scope.
func (s *Session) definition(ctx context.Context, file *source.File, offset int) (ast.Item, error) {
	item, err := s.openTerm(ctx, file, offset)
	if err != nil || s.env.IsOpen() {
		return item, err
	}
	b := s.lastAttempt(bareName(item))
	if b == nil {
		if err := s.reach(ctx, item.Where(), bareName(item)); err != nil && err != errReported { // it may be the faulty one that is wanted
			return nil, err
		}
		b = s.definedAs(bareName(item))
	}
	b = implementation(b)
	if !isDefinition(b) {
		return item, nil
	}
	switch written := b.Item.(*typed.Define).Written.(type) {
	case *ast.Broken:
		return nil, written.Error
	case *ast.LetDecl, *ast.Eval:
		s.env.Restore(s.env.Snapshot().Before(b.Item))
		return written, nil
	}
	return item, nil
}

// unsealed returns the definition that b stands for, behind any signatures.
func unsealed(b *typed.Binding) *typed.Binding {
	for b != nil && b.Seals != nil {
		b = b.Seals
	}
	return b
}

// implementation is like unsealed, but also follows the library's aliases, such as
// `let map = List.map`, to the real definition.
func implementation(b *typed.Binding) *typed.Binding {
	if b = unsealed(b); b != nil && b.InLibrary() && isDefinition(aliased(b)) {
		return implementation(aliased(b))
	}
	return b
}

// Implementation returns the definition behind one of the library's names, which may
// only be an alias of it. Any other binding is returned as it is.
func Implementation(b *typed.Binding) *typed.Binding {
	if !b.InLibrary() {
		return b
	}
	return implementation(b)
}

// aliased returns the y of a definition `let x = y`, or nil.
func aliased(b *typed.Binding) *typed.Binding {
	if define, ok := b.Item.(*typed.Define); ok && !define.Group.Rec && len(define.Group.Defs) == 1 {
		if v, ok := define.Group.Defs[0].Value.(*typed.Var); ok {
			return v.Binding
		}
	}
	return nil
}

// bareName returns the name that is all of an item, or "".
func bareName(item ast.Item) string {
	if eval, ok := item.(*ast.Eval); ok {
		if v, ok := eval.Expr.(*ast.Var); ok {
			return v.Name
		}
	}
	return ""
}

// isDefinition reports whether b is a variable that a let at top level defines.
func isDefinition(b *typed.Binding) bool {
	if b == nil {
		return false
	}
	_, byLet := b.Item.(*typed.Define)
	return byLet
}

// value returns what a name means in an expression, or nil.
func (s *Session) value(name string) *typed.Binding {
	if m := s.find(typed.ValueSpace, name); m != nil {
		return m.Binding
	}
	return nil
}

// definedAs is value, but it also follows a path that no expression may have: into
// the body of a functor, or to a name that a signature hides.
func (s *Session) definedAs(path string) *typed.Binding {
	parts := strings.Split(path, ".")
	if b := s.value(path); b != nil || len(parts) == 1 {
		return b
	}
	m := s.find(typed.ModuleSpace, parts[0])
	for i := 1; i < len(parts) && m != nil; i++ {
		space := typed.ModuleSpace
		if i == len(parts)-1 {
			space = typed.ValueSpace
		}
		m = writtenIn(m.Module, space, parts[i])
	}
	if m == nil || !isDefinition(implementation(m.Binding)) {
		return nil
	}
	return m.Binding
}

// writtenIn returns a member of the structure that is behind a module's parameters
// and signatures, or nil.
func writtenIn(m *typed.Module, space typed.Space, name string) *typed.Member {
	switch {
	case m == nil:
		return nil
	case m.Functor != nil && m.Functor.Inner != nil:
		return writtenIn(m.Functor.Inner, space, name)
	case m.Functor != nil:
		return writtenIn(m.Functor.Gives, space, name)
	case m.Unsealed != nil:
		return cmp.Or(writtenIn(m.Unsealed, space, name), m.Find(space, name))
	}
	return m.Find(space, name)
}

func (s *Session) find(space typed.Space, name string) *typed.Member {
	if name == "" {
		return nil
	}
	return s.env.FindIn(space, name, s.Dialect())
}

// lastAttempt returns the latest definition of a name, whether or not it failed.
func (s *Session) lastAttempt(name string) *typed.Binding {
	present := s.definedAs(name)
	if name == "it" && present != nil { // it is the last result, not the last try
		return present
	}
	defer s.env.Restore(s.env.Snapshot())
	in := func(state infer.Snapshot) *typed.Binding {
		s.env.Restore(state)
		return s.definedAs(name)
	}
	for _, f := range slices.Backward(s.failures) {
		if in(f.kept) != present {
			break
		}
		if b := in(f.tried); b != nil && b != present && !b.InLibrary() {
			return b
		}
	}
	return present
}
