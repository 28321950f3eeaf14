package session

import (
	"context"
	"strings"

	"poly/infer"
	"poly/internal/app/teach/explain"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file has open terms, such as `x : Int |- x + 1`, and :unify.

// openTerm is term, for one that may come after a context. It puts that context in
// scope, which the caller must restore.
func (s *Session) openTerm(ctx context.Context, file *source.File, offset int) (ast.Item, error) {
	assumed, err := s.parser.ParseContext(ctx, file, offset)
	if assumed != nil {
		offset, err = int(assumed.End), infer.Assume(ctx, s.env, assumed, s.Inference())
		if term := strings.TrimLeft(file.Text[offset:], " \t\n"); term != "" {
			offset = len(file.Text) - len(term)
		}
	}
	if err != nil {
		return nil, err
	}
	return s.term(ctx, file, offset)
}

// refuseOpenTerm returns an error if the first item of an input failed to parse because
// it starts with a context. The parser's advice about annotations would mislead.
func (s *Session) refuseOpenTerm(ctx context.Context, file *source.File, first ast.Item) error {
	if !isBroken(first) {
		return nil
	}
	input := strings.TrimSpace(file.Text)
	assumed, _ := s.parser.ParseContext(ctx, file, strings.Index(file.Text, input))
	if assumed == nil || strings.HasPrefix(input, "|-") && strings.Fields(input)[0] != "|-" { // |-1 is a stray case
		return nil
	}
	// A whole judgement, `x : Int |- x : Int`, is more than :type takes.
	if term, _ := s.parser.Parse(ctx, file, int(assumed.End)); len(term) != 1 || isBroken(term[0]) || strings.Contains(input, "\n") {
		input = "CONTEXT |- TERM"
	}
	return diag.Errorf(assumed.Span, "a term with a context has a type, but cannot be run").
		Hint("to see its type, write `:type %s`", input)
}

// requireClosed returns an error if the term at a span came after a context.
func (s *Session) requireClosed(at source.Span) error {
	if s.env.IsOpen() {
		return diag.Errorf(at, "this command needs a closed term, with no context before it").
			Hint("make each variable a parameter, as in `%s`", s.Dialect().Function("x", "…"))
	}
	return nil
}

// showSolved shows what a term has required of the type variables of its context.
func (s *Session) showSolved(printer *types.Printer) {
	if solved := printer.Solved(); solved != nil {
		s.say(style.Type, "  where "+text.Visible(strings.Join(solved, ", ")))
	}
}

func (s *Session) unifyCommand(ctx context.Context, r *request) error {
	equations, err := s.parser.ParseEquations(ctx, r.File, int(r.Start))
	if err != nil {
		return err
	}
	u, err := infer.Unify(ctx, s.env, equations, s.Inference())
	if err != nil {
		return err
	}
	s.draw(func(palette *style.Palette, columns int) string {
		if r.has("latex") {
			return explain.UnificationLaTeX(u)
		}
		return explain.Unification(u, palette, columns)
	})
	return nil
}
