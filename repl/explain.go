package repl

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"

	"poly/infer"
	"poly/internal/teach/explain"
	"poly/internal/text/diag"
	"poly/internal/text/source"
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

func (s *session) explainCommand(ctx context.Context, r *request) error {
	return s.explainRequest(ctx, r, explanation{})
}

func (s *session) deriveCommand(ctx context.Context, r *request) error {
	return s.explainRequest(ctx, r, explanation{derivation: true})
}

// explainRequest reads the flags before the term. To the parser they would be
// a comment.
func (s *session) explainRequest(ctx context.Context, r *request, how explanation) error {
	rest := r.Source()
	next := func() (word string) {
		word, rest, _ = strings.Cut(rest, " ")
		rest = strings.TrimLeft(rest, " ")
		return word
	}
	for strings.HasPrefix(rest, "--") {
		switch start, flag := int(r.End)-len(rest), next(); flag {
		case "--w":
			how.eager = true
		case "--latex":
			how.latex = true
		case "--html":
			how.html = expandPath(next())
		default:
			return diag.Errorf(r.File.Span(start, start+len(flag)), "unknown flag; the flags are --w, --latex and --html OUT")
		}
	}
	return s.explain(ctx, r.File, int(r.End)-len(rest), how)
}

// explain shows how the term in a file, from an offset on, is inferred. For a
// defined name that is its definition, in the scope that it had.
func (s *session) explain(ctx context.Context, file *source.File, offset int, how explanation) error {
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
	steps, checked, problem, err := infer.Explain(ctx, s.env, item, s.options.inference, how.eager)
	columns := cmp.Or(s.out.columns(), defaultColumns)
	switch {
	case err != nil:
		return err
	case len(steps.Nodes) == 0:
	case how.html != "":
		err = s.writePage(ctx, how.html, steps, checked, problem)
	case !how.derivation && !how.latex:
		s.print(explain.Steps(steps, s.out.palette, columns))
	case problem != nil: // an ill-typed term has no derivation
	case how.latex:
		s.print(explain.LaTeX(steps))
	default:
		s.print(explain.Derivation(steps, columns))
	}
	if problem != nil {
		s.report(problem)
	}
	return err
}

// reparse returns the item that stands at a place.
func (s *session) reparse(ctx context.Context, at source.Span) (ast.Item, error) {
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

func (s *session) writePage(ctx context.Context, path string, steps *trace.Trace, checked typed.Item, problem *diag.Diagnostic) error {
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
	if err := os.WriteFile(path, page.Bytes(), 0o666); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}
