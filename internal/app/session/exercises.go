package session

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"poly/internal/app/teach/marking"
	"poly/internal/app/teach/quiz"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
)

// This file has :exercises, which makes a sheet.

func exercisesFlags() []string {
	return []string{"--kind K,…", "--level N", "--count N", "--seed S", "--from FILE", "--no-key", "--key-only", "--latex", "--json"}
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
	case r.has("no-key") && r.has("key-only"):
		return diag.Errorf(r.name, "choose either --no-key or --key-only")
	}
	half := quiz.Both
	if r.has("no-key") {
		half = quiz.NoKey
	} else if r.has("key-only") {
		half = quiz.KeyOnly
	}
	printed, err := s.printSheet(ctx, r, quiz.Options{Level: int(level), Count: int(count), Seed: seed}, half)
	if err == nil {
		s.show(Drawing(func(*style.Palette, int) string { return printed }))
	}
	return err
}

func (s *Session) printSheet(ctx context.Context, r *request, options quiz.Options, half quiz.Half) (printed string, err error) {
	var paper *quiz.Paper
	switch {
	case r.has("from"):
		paper, err = s.ownPaper(ctx, r)
	case r.has("kind"):
		paper, err = s.Paper(ctx, r.flags["kind"], options)
	default:
		sheet, err := s.Exercises(ctx, options)
		if err != nil {
			return "", err
		} else if r.has("json") {
			return sheet.JSON(half)
		}
		paper = sheet.Paper()
	}
	switch {
	case err != nil:
		return "", err
	case r.has("json"):
		return paper.JSON(half)
	case r.has("latex"):
		return paper.LaTeX(half), nil
	}
	return paper.Text(half), nil
}

// ownPaper makes a sheet of the questions in a file. If --kind names just one kind,
// that is the kind of each question that names none.
func (s *Session) ownPaper(ctx context.Context, r *request) (*quiz.Paper, error) {
	if r.has("level") || r.has("count") || r.has("seed") {
		s.report(diag.Warnf(r.name, "with --from, the file gives the questions, so --level, --count and --seed do nothing"))
	}
	kinds, err := kindsIn(cmp.Or(r.flags["kind"], "type"), r.name)
	if err != nil {
		return nil, err
	}
	path := r.flags["from"]
	if r.name.File != nil { // it was typed at the prompt, and no system's shell has seen it
		path = s.typedPath(path)
	}
	file, err := s.read(ctx, path)
	if err != nil {
		return nil, err
	}
	var usual *quiz.Kind
	if len(kinds) == 1 {
		usual = kinds[0]
	}
	found, err := ownQuestions(file)
	if err != nil {
		return nil, err
	}
	return s.examiner().PaperFrom(ctx, file, found, usual)
}

var startsJSON = regexp.MustCompile(`^\s*\[\s*\{\s*"`)

// ownQuestions finds the questions in a text file, or in the JSON of a sheet.
func ownQuestions(file *source.File) (found []quiz.OwnQuestion, err error) {
	if !startsJSON.MatchString(file.Text) {
		return quiz.QuestionsInText(file), nil
	}
	sheet, problem := marking.ReadSheet(file)
	if problem != nil {
		return nil, problem
	}
	for i, q := range sheet.Questions {
		question := &source.File{Name: fmt.Sprintf("%s, question %d", file.Name, i+1), Text: q.Text, Dialect: file.Dialect}
		if found = append(found, quiz.OwnQuestion{ID: q.ID, At: question.Whole()}); q.NamesKind {
			found[i].Kind = q.Kind
		}
	}
	return found, nil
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
