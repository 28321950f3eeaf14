package session

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"poly/internal/app/teach/quiz"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
)

// This file has :exercises, which makes a sheet.

func exercisesFlags() []string {
	return []string{"--kind K,…", "--level N", "--count N", "--seed S", "--latex", "--json"}
}

func (s *Session) exercisesCommand(ctx context.Context, r *request) error {
	level, badLevel := r.number("level", 1, 1, quiz.Levels)
	count, badCount := r.number("count", 10, 1, quiz.MaxCount)
	seed, badSeed := r.number("seed", 1, 0, math.MaxUint64)
	switch err := cmp.Or(badLevel, badCount, badSeed); {
	case err != nil:
		return err
	case r.Source() != "":
		return diag.Errorf(r.Span, "only flags may stand here: %s", listed(exercisesFlags()))
	case r.has("latex") && r.has("json"):
		return diag.Errorf(r.name, "choose either --latex or --json")
	}
	options := quiz.Options{Level: int(level), Count: int(count), Seed: seed}
	if r.has("kind") {
		paper, err := s.Paper(ctx, r.flags["kind"], options)
		if err != nil {
			return err
		}
		printed, err := quiz.AsJSON(paper.Rows)
		s.show(Drawing(func(*style.Palette, int) string { return printed }))
		return err
	}
	sheet, err := s.Exercises(ctx, options)
	if err != nil {
		return err
	}
	printed := sheet.Text()
	if r.has("latex") {
		printed = sheet.LaTeX()
	} else if r.has("json") {
		printed, err = sheet.JSON()
	}
	s.show(Drawing(func(*style.Palette, int) string { return printed }))
	return err
}

// kindsIn reads a list of kinds, such as "type,unify".
func kindsIn(list string, at source.Span) (kinds []*quiz.Kind, err error) {
	for name := range strings.SplitSeq(list, ",") {
		kind, err := quiz.FindKind(strings.TrimSpace(name), at)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(kinds, kind) {
			kinds = append(kinds, kind)
		}
	}
	return kinds, nil
}

// Paper generates a sheet of some kinds, such as "type,unify".
func (s *Session) Paper(ctx context.Context, kinds string, options quiz.Options) (paper *quiz.Paper, err error) {
	chosen, err := kindsIn(kinds, source.Span{})
	if err = cmp.Or(err, checkLimits(options)); err != nil {
		return nil, err
	}
	err = s.Guard(ctx, "", func(ctx context.Context) (err error) {
		paper, err = s.examiner().Paper(ctx, chosen, options)
		return err
	})
	return paper, err
}

// Exercises generates the sheet that has no kinds.
func (s *Session) Exercises(ctx context.Context, options quiz.Options) (sheet *quiz.Sheet, err error) {
	if err := checkLimits(options); err != nil {
		return nil, err
	}
	err = s.Guard(ctx, "", func(ctx context.Context) (err error) {
		sheet, err = s.examiner().Sheet(ctx, options)
		return err
	})
	return sheet, err
}

func checkLimits(options quiz.Options) error {
	if options.Level < 1 || options.Level > quiz.Levels || options.Count < 1 || options.Count > quiz.MaxCount {
		return fmt.Errorf("a sheet has a level from 1 to %d, and from 1 to %d exercises", quiz.Levels, quiz.MaxCount)
	}
	return nil
}
