package session

import (
	"context"
	"regexp"
	"strings"

	"poly/infer"
	"poly/internal/app/teach/explain"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/syntax"
)

// This file is :why, which gives the reasons for a type.

// partIn matches the `x in` of `:why x in EXPR`. No expression starts like that.
var partIn = regexp.MustCompile(`^[\pL_][\pL\pN_']*\s+in(\s|$)`)

func (s *Session) whyCommand(ctx context.Context, r *request) error {
	var part source.Span
	if partIn.MatchString(r.Source()) {
		part = r.takeWord()
		r.takeWord()
	}
	defer s.env.Restore(s.env.Snapshot())
	item, err := s.definition(ctx, r.File, int(r.Start))
	if err != nil {
		return err
	}
	for _, at := range subjects(item, part.Source(), r.Source()) {
		why, problem, err := infer.Why(ctx, s.env, item, at, s.Inference())
		switch {
		case err != nil:
			return err
		case problem != nil:
			return problem
		case why != nil:
			s.draw(func(palette *style.Palette, columns int) string { return explain.Why(why, palette, columns) })
			return nil
		}
	}
	if part.File == nil {
		return diag.Errorf(r.Span, "this defines no name, so it has no type to explain")
	}
	return diag.Errorf(part, "there is no variable `%s` in that term", part.Source())
}

// subjects returns the spans that a request may be about, best first. Those are
// the first few mentions of a part, or else the whole term, or the name that it defines.
func subjects(item ast.Item, part, term string) (all []source.Span) {
	whole := item.Where()
	if part != "" {
		for _, t := range syntax.TokensIn(whole.Source(), whole.Dialect()) {
			if t.Text == part && t.Kind != token.Comment && len(all) < 8 { // one may be a field, or a label
				all = append(all, whole.File.Span(int(whole.Start+t.Start), int(whole.Start+t.End)))
			}
		}
		return all
	}
	if eval, ok := item.(*ast.Eval); ok {
		return []source.Span{eval.Expr.Where()}
	}
	_, asked := token.CutPath(strings.Trim(term, "(); \t\n"))
	names, _ := ast.DefinedNames(item)
	for _, name := range names {
		if name.Text == asked {
			return []source.Span{name.Span}
		}
		all = append(all, name.Span)
	}
	return all
}
