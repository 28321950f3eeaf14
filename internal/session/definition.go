package session

import (
	"context"

	"poly/internal/text/source"
	"poly/internal/tree/ast"
)

// definition returns the term in a file, from an offset on. For a defined name
// that is its definition, and the session goes to the scope that it had. The
// caller must restore the scope.
func (s *Session) definition(ctx context.Context, file *source.File, offset int) (ast.Item, error) {
	item, err := s.term(ctx, file, offset)
	if err != nil {
		return nil, err
	}
	b := s.named(item)
	if b == nil {
		return item, nil
	}
	s.env.Restore(s.env.Snapshot().Before(b.Item))
	return s.reparse(ctx, b.Item.Where())
}

// reparse returns the item that stands at a place.
func (s *Session) reparse(ctx context.Context, at source.Span) (ast.Item, error) {
	items, err := s.parser.Parse(ctx, at.File, 0)
	for _, item := range items {
		if item.Where() == at {
			return item, nil
		}
	}
	if err != nil {
		return nil, err
	}
	return s.term(ctx, at.File, int(at.Start)) // it was the operand of a command
}
