package session

import (
	"bytes"
	"cmp"
	"context"
	"fmt"

	"poly/infer"
	"poly/internal/teach/explain"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/text/style"
	"poly/internal/tree/ast"
	"poly/internal/tree/trace"
	"poly/internal/tree/typed"
	"poly/mil"
)

// An explanation says how to present an inference.
type explanation struct {
	eager      bool   // solve as Algorithm W does
	derivation bool   // draw the tree rather than list the steps
	latex      bool   // write the tree for bussproofs
	html       string // write a page to this path
}

const defaultColumns = 100

func explainFlags() []string { return []string{"--w", "--latex", "--html OUT"} }

func (s *Session) explainCommand(ctx context.Context, r *request) error {
	return s.explainRequest(ctx, r, explanation{})
}

func (s *Session) deriveCommand(ctx context.Context, r *request) error {
	return s.explainRequest(ctx, r, explanation{derivation: true})
}

func (s *Session) explainRequest(ctx context.Context, r *request, how explanation) error {
	how.eager, how.latex, how.html = r.has("w"), r.has("latex"), r.flags["html"]
	return s.explain(ctx, r.File, int(r.Start), how)
}

// explain shows how the term in a file, from an offset on, is inferred. For a
// defined name that is its definition, in the scope that it had.
func (s *Session) explain(ctx context.Context, file *source.File, offset int, how explanation) error {
	item, err := s.term(ctx, file, offset)
	if err != nil {
		return err
	}
	defer s.env.Undo(s.env.Mark())
	if b := s.named(item); b != nil {
		if item, err = s.reparse(ctx, b.Item.Where()); err != nil {
			return err
		}
		s.env.Rewind(b.Item)
	}
	steps, checked, problem, err := infer.Explain(ctx, s.env, item, s.Inference(), how.eager)
	switch {
	case err != nil:
		return err
	case len(steps.Nodes) == 0:
	case how.html != "":
		err = s.writePage(ctx, how.html, steps, checked, problem)
	case !how.derivation && !how.latex:
		s.show(Drawing(func(palette *style.Palette, columns int) string {
			return explain.Steps(steps, palette, cmp.Or(columns, defaultColumns))
		}))
	case problem != nil: // an ill-typed term has no derivation
	case how.latex:
		s.show(Drawing(func(*style.Palette, int) string { return explain.LaTeX(steps) }))
	default:
		s.show(Drawing(func(_ *style.Palette, columns int) string {
			return explain.Derivation(steps, cmp.Or(columns, defaultColumns))
		}))
	}
	if problem != nil {
		s.report(problem)
	}
	return err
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

func (s *Session) writePage(ctx context.Context, path string, steps *trace.Trace, checked typed.Item, problem *diag.Diagnostic) error {
	var lowered, failure string
	if problem != nil {
		failure = problem.Render(nil, 0)
	} else {
		program, err := s.fragment(ctx, checked.(*typed.Define), false)
		if err == nil {
			lowered, err = mil.Print(ctx, program, false)
		}
		if err != nil {
			return err
		}
	}
	var page bytes.Buffer
	if err := explain.Page(&page, steps, lowered, failure); err != nil {
		return err
	}
	if err := s.options.Files.Write(path, page.Bytes()); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}
