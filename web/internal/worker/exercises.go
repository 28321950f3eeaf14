package worker

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"

	"poly/internal/app/session"
	"poly/internal/app/teach/marking"
	"poly/internal/app/teach/quiz"
	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
)

// This file is the requests of the exercises. The page holds the question and the
// moves, so that nothing is lost if the worker has to be replaced.

// A question is all that is needed to read one again.
type question struct {
	Kind     string `json:"kind"`
	Question string `json:"question"`
	Notation string `json:"notation"` // "poly" or "ocaml"
}

// A setting says how a question is to be answered.
type setting struct {
	Task     string `json:"task"`
	Form     string `json:"form"`
	HasLines bool   `json:"hasLines"`
	Guided   bool   `json:"guided"`
}

type solution struct {
	Key  string `json:"key"`
	Page string `json:"page"` // that shows the working, or ""
}

type sheetRow struct {
	ID string `json:"id"`
	question
}

// examiner returns the session of the exercises. Like that of `poly mark`, it has no
// files and no definitions, and the editor's switches do not reach it.
func (w *Worker) examiner(notation string) *session.Session {
	if w.exercises == nil {
		w.exercises = session.New(new(session.Transcript), session.Options{MaxMemory: maxMemory})
	}
	w.exercises.SetDialect(dialect.Of(notation == dialect.OCaml.Name))
	return w.exercises
}

func (w *Worker) posed(ctx context.Context, q question) (*session.Posed, error) {
	return w.examiner(q.Notation).Problem(ctx, q.Kind, q.Question)
}

// onQuestion makes a method of a function that needs the question to have been read.
func onQuestion[Result any](f func(*Worker, context.Context, *session.Posed, arguments) (Result, error)) method {
	return inJSON(func(w *Worker, ctx context.Context, g arguments) (result Result, _ error) {
		posed, err := w.posed(ctx, g.question)
		if err != nil {
			return result, err
		}
		return f(w, ctx, posed, g)
	})
}

func (*Worker) kinds(context.Context, arguments) (names []string, _ error) {
	for _, kind := range quiz.Kinds() {
		names = append(names, kind.Name)
	}
	return names, nil
}

func (w *Worker) pose(ctx context.Context, g arguments) (string, error) {
	paper, err := w.examiner(g.Notation).Paper(ctx, g.Kind, quiz.Options{Level: g.Level, Count: 1, Seed: rand.Uint64()})
	if err != nil {
		return "", err
	}
	return paper.Rows[0].Question, nil
}

func (*Worker) read(_ context.Context, p *session.Posed, _ arguments) (setting, error) {
	return setting{p.Kind.Task, p.Kind.Form, p.Kind.HasLines(), p.Guided()}, nil
}

func (*Worker) judge(ctx context.Context, p *session.Posed, g arguments) (quiz.Verdict, error) {
	return p.Judge(ctx, g.Text), nil
}

func (*Worker) hints(ctx context.Context, p *session.Posed, g arguments) ([]string, error) {
	hints, err := p.Hints(ctx, g.Text)
	return orEmpty(hints), err
}

func (*Worker) play(ctx context.Context, p *session.Posed, g arguments) (quiz.Position, error) {
	at, err := p.Play(ctx, g.Moves)
	at.Lines, at.Choices, at.Rules = orEmpty(at.Lines), orEmpty(at.Choices), orEmpty(at.Rules)
	for i, rule := range at.Rules {
		at.Rules[i].Blanks = orEmpty(rule.Blanks)
	}
	return at, err
}

// orEmpty keeps a list from being null in JSON.
func orEmpty[T any](list []T) []T { return append([]T{}, list...) }

// solve gives the key, with the inference or the evaluation behind it. A question that
// is more than a closed term has no such page, and the key then stands alone.
func (w *Worker) solve(ctx context.Context, p *session.Posed, g arguments) (solved solution, err error) {
	if solved.Key, err = p.Key(ctx); err != nil {
		return solved, err
	}
	switch s := w.examiner(g.Notation); p.Kind.Name {
	case "type", "constraints", "proof":
		solved.Page, _ = s.Page(ctx, g.Question)
	case "term":
		if solved.Key != "none" {
			solved.Page, _ = s.Page(ctx, solved.Key)
		}
	case "value":
		made, _ := s.StepsPage(ctx, s.File("<question>", g.Question).Whole(), session.StepOptions{})
		solved.Page = made.HTML
	}
	return solved, nil
}

// sheet reads a lecturer's sheet as `poly mark` does, and leaves any key behind.
func (*Worker) sheet(_ context.Context, g arguments) (rows []sheetRow, _ error) {
	text, err := marking.Decode(g.Bytes)
	if err != nil {
		return nil, err
	}
	file := &source.File{Name: "<sheet>", Text: text}
	sheet, problem := marking.ReadSheet(file)
	if problem != nil && problem.Span.File == nil {
		return nil, errors.New(problem.Message)
	} else if problem != nil {
		line, _ := file.Position(problem.Span.Start)
		return nil, fmt.Errorf("line %d: %s", line, problem.Message)
	}
	notation := notationOf(sheet, g.Notation)
	for _, q := range sheet.Questions {
		rows = append(rows, sheetRow{q.ID, question{q.Kind, q.Text, notation}})
	}
	return rows, nil
}

var (
	polySigns  = regexp.MustCompile(`\\\w.*->|\b(Int|Bool|List [a-z(]|True|False)(\s|[,)]|$)`)
	ocamlSigns = regexp.MustCompile(`\bfun\b|(^|[ (])'[a-z]\w*([^'\w]|$)|\b(int|bool|true|false)\b`)
)

// notationOf guesses the notation of a sheet, which does not state it. Poly's reading
// takes most of OCaml's too, so that a question can be read says little. How it is
// spelled says more. If nothing tells, the notation is the student's own.
func notationOf(sheet *marking.Sheet, own string) string {
	lead := 0
	for _, q := range sheet.Questions {
		lead += len(ocamlSigns.FindAllString(q.Text, -1)) - len(polySigns.FindAllString(q.Text, -1))
	}
	if lead == 0 {
		return own
	}
	return dialect.Of(lead > 0).Name
}
