package session

import (
	"context"

	"poly/internal/app/teach/inhabit"
	"poly/internal/base/dialect"
	"poly/internal/base/text"
	"poly/internal/base/text/style"
)

func (s *Session) inhabitCommand(ctx context.Context, r *request) error {
	either := *r.File // Poly's reading takes both notations
	either.Text, either.Dialect = either.Text[:r.End], dialect.Poly
	written, err := s.parser.ParseType(ctx, &either, int(r.Start))
	if err != nil {
		return err
	}
	finder := inhabit.Finder{Env: s.env, Parser: s.parser, Inference: s.Inference(), Dialect: s.Dialect()}
	answer, err := finder.Find(ctx, written)
	if err != nil {
		return err
	}
	if answer.Caveat != nil {
		s.report(answer.Caveat)
	}
	s.show(Drawing(func(palette *style.Palette, columns int) string {
		if answer.Term == "" {
			return text.Wrap("none: "+answer.Reason, columns, "  ") + "\n"
		}
		return paintCode(palette, answer.Term, s.Dialect()) + "\n"
	}))
	return nil
}
