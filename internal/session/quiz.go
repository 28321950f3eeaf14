package session

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strconv"

	"poly/internal/teach/quiz"
	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/text/style"
)

// This file has the commands that set exercises and judge answers.

func (s *Session) examiner() *quiz.Examiner {
	return &quiz.Examiner{Env: s.env, Parser: s.parser, Inference: s.Inference(), OCaml: s.OCaml()}
}

// number returns the value of a flag that takes a number in some range.
func (r *request) number(flag string, otherwise, least, most uint64) (uint64, error) {
	if !r.has(flag) {
		return otherwise, nil
	}
	n, err := strconv.ParseUint(r.flags[flag], 10, 64)
	if err != nil || n < least || n > most {
		return 0, diag.Errorf(r.name, "--%s takes a number from %d to %d, not `%s`", flag, least, most, text.Excerpt(r.flags[flag], 30))
	}
	return n, nil
}

func exercisesFlags() []string {
	return []string{"--level N", "--count N", "--seed S", "--latex", "--json"}
}

func (s *Session) exercisesCommand(ctx context.Context, r *request) error {
	level, badLevel := r.number("level", 1, 1, quiz.Levels)
	count, badCount := r.number("count", 10, 1, quiz.MaxCount)
	seed, badSeed := r.number("seed", 1, 0, math.MaxUint64)
	switch err := cmp.Or(badLevel, badCount, badSeed); {
	case err != nil:
		return err
	case r.Source() != "":
		return diag.Errorf(r.Span, "only flags may stand here: %s", listed(exercisesFlags(), "and"))
	case r.has("latex") && r.has("json"):
		return diag.Errorf(r.name, "choose either --latex or --json")
	}
	sheet, err := s.Exercises(ctx, quiz.Options{Level: int(level), Count: int(count), Seed: seed})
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

// Exercises invents a sheet of exercises.
func (s *Session) Exercises(ctx context.Context, options quiz.Options) (sheet *quiz.Sheet, err error) {
	if options.Level < 1 || options.Level > quiz.Levels || options.Count < 1 || options.Count > quiz.MaxCount {
		return nil, fmt.Errorf("a sheet has a level from 1 to %d, and from 1 to %d exercises", quiz.Levels, quiz.MaxCount)
	}
	err = s.Guard(ctx, "", func(ctx context.Context) (err error) {
		sheet, err = s.examiner().Sheet(ctx, options)
		return err
	})
	return sheet, err
}
