package session

import (
	"context"
	"slices"

	"poly/infer"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
)

// This file finds the definition that a name stands for, so that it can be
// inferred again. That may be one that failed, and so never came into scope.

const maxFailures = 50

// A failure is an input that left nothing behind.
type failure struct {
	tried infer.Snapshot // with its definitions
	kept  infer.Snapshot // what the session went back to
}

// noteFailure keeps the present scope, which is about to be given up.
func (s *Session) noteFailure() {
	s.failures = append(s.failures[max(0, len(s.failures)-maxFailures):], failure{s.env.Snapshot(), s.settled})
}

// definition returns the term in a file from an offset on. For a defined name
// it returns the definition, and moves to the scope that this had. The caller
// must restore the scope.
func (s *Session) definition(ctx context.Context, file *source.File, offset int) (ast.Item, error) {
	item, err := s.term(ctx, file, offset)
	if err != nil {
		return nil, err
	}
	b := s.lastAttempt(mereName(item))
	if !isDefinition(b) {
		return item, nil
	}
	s.env.Restore(s.env.Snapshot().Before(b.Item))
	return s.reparse(ctx, b.Item.Where())
}

// mereName returns the name that is all of an item, or "".
func mereName(item ast.Item) string {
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

func (s *Session) find(space typed.Space, name string) *typed.Member {
	if name == "" {
		return nil
	}
	return s.env.Find(space, name, s.options.OCaml)
}

// lastAttempt returns the latest definition of a name, whether or not it failed.
func (s *Session) lastAttempt(name string) *typed.Binding {
	present := s.value(name)
	if name == "it" && present != nil { // it is the last result, not the last try
		return present
	}
	defer s.env.Restore(s.env.Snapshot())
	in := func(state infer.Snapshot) *typed.Binding {
		s.env.Restore(state)
		return s.value(name)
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

// reparse returns the definition that stands at a place.
func (s *Session) reparse(ctx context.Context, at source.Span) (ast.Item, error) {
	offset := 0
	if isCommand(at.File.Text) { // it was the operand of :time
		offset = int(parseRequest(at.File).Start)
	}
	items, err := s.parser.Parse(ctx, at.File, offset)
	if err != nil {
		return nil, err
	}
	switch item := itemAt(items, at).(type) {
	case nil:
		return nil, diag.Errorf(at, "this is not a `let`, so there is no inference to show")
	case *ast.Broken:
		return nil, item.Error
	default:
		return item, nil
	}
}

// itemAt returns the expression, let or broken item with a span, looking into
// structures too. It returns nil if there is none.
func itemAt(items []ast.Item, at source.Span) ast.Item {
	for _, item := range items {
		if !item.Where().Contains(at) {
			continue
		}
		switch item := item.(type) {
		case *ast.ModuleDecl:
			return itemAt(itemsOf(item.Module), at)
		case *ast.Open:
			return itemAt(itemsOf(item.Module), at)
		case *ast.Include:
			return itemAt(itemsOf(item.Module), at)
		case *ast.LetDecl, *ast.Eval, *ast.Broken:
			return item
		}
	}
	return nil
}

func itemsOf(m ast.ModuleExpr) []ast.Item {
	switch m := m.(type) {
	case *ast.Structure:
		return m.Items
	case *ast.Functor:
		return itemsOf(m.Body)
	case *ast.ModuleApp:
		return slices.Concat(itemsOf(m.Functor), itemsOf(m.Arg))
	case *ast.Sealed:
		return itemsOf(m.Module)
	}
	return nil
}
