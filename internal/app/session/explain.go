package session

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"poly/infer"
	"poly/internal/app/teach/explain"
	"poly/internal/app/teach/page"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
	"poly/mil"
)

// This file has the commands that show how a type is inferred.

const defaultColumns = 100

func explainFlags() []string {
	return []string{"--brief", "--w", "--rows", "--constraints", "--latex", "--html OUT"}
}

// An explanation is a recorded inference, which ended in an item or in an error.
type explanation struct {
	*trace.Trace
	checked typed.Item
	problem *diag.Diagnostic
}

// A view presents a trace in some columns.
type view func(*trace.Trace, *style.Palette, int) string

func (s *Session) explainCommand(ctx context.Context, r *request) error {
	if r.Source() == "" && s.quiz != nil && s.quiz.item == nil {
		return s.solveQuiz(ctx, r)
	}
	if r.has("brief") {
		return s.present(ctx, r, explain.Brief, true)
	}
	return s.present(ctx, r, explain.Steps, true)
}

func (s *Session) deriveCommand(ctx context.Context, r *request) error {
	return s.present(ctx, r, func(t *trace.Trace, _ *style.Palette, columns int) string { return explain.Derivation(t, columns) }, false)
}

func (s *Session) typesCommand(ctx context.Context, r *request) error {
	return s.present(ctx, r, explain.Outline, false)
}

// present infers a request's term and shows that in a view, unless a flag such as
// --latex chooses another. For a term with no type, only a stepwise view and the
// tree of constraints have anything to show.
func (s *Session) present(ctx context.Context, r *request, v view, stepwise bool) error {
	constraints := r.has("constraints")
	switch {
	case constraints && r.has("latex"):
		v, stepwise = func(t *trace.Trace, _ *style.Palette, _ int) string { return explain.ConstraintsLaTeX(t) }, false
	case constraints:
		v, stepwise = func(t *trace.Trace, _ *style.Palette, columns int) string { return explain.Constraints(t, columns) }, false
	case r.has("latex"):
		v, stepwise = func(t *trace.Trace, _ *style.Palette, _ int) string { return explain.LaTeX(t) }, false
	}
	defer s.env.Restore(s.env.Snapshot())
	item, err := s.subject(ctx, r)
	if err != nil {
		return err
	}
	if r.Source() == "" {
		defer s.inferAsMarked()()
	}
	e, err := s.explain(ctx, item, trace.Options{Eager: r.has("w") && !constraints, Rows: r.has("rows"), Dialect: s.Dialect()})
	switch {
	case err != nil:
		return err
	case r.has("html"):
		err = s.savePage(ctx, r.flags["html"], e)
	case e.problem == nil || stepwise && slices.ContainsFunc(e.Steps, findsSomething) || constraints && explain.Generated(e.Trace):
		s.draw(func(palette *style.Palette, columns int) string { return v(e.Trace, palette, columns) })
	}
	if e.problem != nil {
		s.report(e.problem)
	}
	return err
}

// findsSomething reports whether a step does more than start on a term.
func findsSomething(step trace.Step) bool { return step.Kind != trace.Enter }

// draw shows a drawing. If the output has no width, as in a pipe, it uses a
// default.
func (s *Session) draw(d Drawing) {
	s.show(Drawing(func(palette *style.Palette, columns int) string { return d(palette, cmp.Or(columns, defaultColumns)) }))
}

// subject returns the item that a request is about, and goes to its scope. With
// no operand, that is the term of the quiz.
func (s *Session) subject(ctx context.Context, r *request) (ast.Item, error) {
	if r.Source() != "" {
		return s.definition(ctx, r.File, int(r.Start))
	}
	if s.quiz == nil || s.quiz.item == nil {
		return nil, diag.Errorf(r.name, "`%s` needs EXPR", cmp.Or(r.name.Source(), "poly explain")).
			Hint("for example, `%s \\f x -> f x`; it stands alone only after `:quiz`", cmp.Or(r.name.Source(), ":explain"))
	}
	s.env.Restore(s.quiz.scope)
	return s.quiz.item, nil
}

// explain infers an item in the present scope, which the caller must restore.
func (s *Session) explain(ctx context.Context, item ast.Item, how trace.Options) (e explanation, err error) {
	e.Trace, e.checked, e.problem, err = infer.Trace(ctx, s.env, item, s.Inference(), how)
	switch {
	case err != nil:
	case len(e.Roots) == 0 && e.problem != nil:
		err = e.problem
	case len(e.Results) == 0 && e.problem == nil:
		err = diag.Errorf(item.Where(), "this needs a declaration that has an error")
	}
	return e, err
}

// Page returns the web page that steps through the inference of an expression,
// a definition or a defined name. A term with no type has a page too.
func (s *Session) Page(ctx context.Context, term string) (html string, err error) {
	err = s.Guard(ctx, term, func(ctx context.Context) error {
		defer s.env.Restore(s.env.Snapshot())
		item, err := s.definition(ctx, s.File("<term>", term), 0)
		if err == nil {
			html, err = s.PageOf(ctx, item)
		}
		return err
	})
	return html, err
}

// PageOf is Page for an expression or a definition that is parsed already. It
// is inferred in the present scope of Env.
func (s *Session) PageOf(ctx context.Context, item ast.Item) (html string, err error) {
	err = s.Guard(ctx, item.Where().Source(), func(ctx context.Context) error {
		defer s.env.Restore(s.env.Snapshot())
		// Poly's files include the library, which is shown in the session's dialect.
		notation := item.Where().Dialect()
		if notation == dialect.Poly {
			notation = s.Dialect()
		}
		e, err := s.explain(ctx, item, trace.Options{Dialect: notation})
		if err == nil {
			html, err = s.page(ctx, e)
		}
		return err
	})
	return html, err
}

func (s *Session) page(ctx context.Context, e explanation) (string, error) {
	var lowered, failure string
	if e.problem != nil {
		failure = e.problem.Render(nil, 0)
	} else if define := e.checked.(*typed.Define); s.canLower(define) {
		program, err := s.fragment(ctx, define, false)
		if err == nil {
			lowered, err = mil.Print(ctx, program, false)
		}
		if err != nil {
			return "", err
		}
	}
	var html strings.Builder
	err := page.Write(&html, e.Trace, lowered, failure)
	return html.String(), err
}

// canLower reports whether a definition can be lowered. It cannot if it has an
// error or a context, or if it is in a file that was only checked.
func (s *Session) canLower(define *typed.Define) bool {
	return s.undoCheck == nil && !s.env.IsOpen() && !slices.ContainsFunc(define.Group.Bindings(), func(b *typed.Binding) bool { return b.Faulty })
}

func (s *Session) savePage(ctx context.Context, path string, e explanation) error {
	html, err := s.page(ctx, e)
	if err != nil {
		return err
	}
	return s.save(path, html)
}

func (s *Session) save(path, html string) error {
	if err := s.options.Files.Write(path, []byte(html)); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}
