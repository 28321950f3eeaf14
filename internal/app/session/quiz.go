package session

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"strconv"
	"strings"

	"poly/infer"
	"poly/internal/app/teach/quiz"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/ast"
)

// This file has the commands that set exercises and judge answers.

// A question is the term of a quiz, in the scope where it was posed.
type question struct {
	title   string
	text    source.Span
	item    ast.Item // for :explain, if the question asks for its type
	kind    *quiz.Kind
	problem quiz.Problem
	scope   infer.Snapshot
	level   int // of the last term that poly generated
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

func (s *Session) quizCommand(ctx context.Context, r *request) error {
	level := 1
	if s.quiz != nil {
		level = s.quiz.level
	}
	chosen, err := r.number("level", uint64(level), 1, quiz.Levels)
	kind := quiz.KindNamed(cmp.Or(r.flags["kind"], "type"))
	switch {
	case err != nil:
	case kind == nil:
		err = diag.Errorf(r.name, "there is no kind `%s`", text.Excerpt(r.flags["kind"], 30))
	case kind.Name != "type":
		s.quiz, err = s.readQuestion(ctx, kind, r.Span, int(chosen))
	case r.Source() == "":
		_, err = s.Pose(ctx, int(chosen))
	default:
		err = s.pose(ctx, r.File, int(r.Start), int(chosen))
	}
	if err != nil {
		return err
	}
	if kind.Name == "type" {
		s.say(style.Plain, "What is the most general type of "+s.quiz.title+"?")
	} else {
		s.say(style.Plain, kind.Task)
	}
	for line := range strings.Lines(s.quiz.text.Source()) {
		s.show(Code("  " + text.Visible(strings.TrimRight(line, "\r\n"))))
	}
	s.say(style.Faint, "Reply with :answer TYPE or :answer none. :explain solves it.")
	return nil
}

func (s *Session) readQuestion(ctx context.Context, kind *quiz.Kind, at source.Span, level int) (*question, error) {
	problem, err := s.examiner().Read(ctx, kind, at)
	if err != nil {
		return s.quiz, err
	}
	return &question{text: at, kind: kind, problem: problem, scope: s.env.Snapshot(), level: level}, nil
}

// Pose generates a term of a level, from 1 to quiz.Levels, and makes it the quiz.
func (s *Session) Pose(ctx context.Context, level int) (term string, err error) {
	sheet, err := s.Exercises(ctx, quiz.Options{Level: level, Count: 1, Seed: rand.Uint64()})
	if err != nil {
		return "", err
	}
	term = sheet.Exercises[0].Term
	return term, s.Guard(ctx, term, func(ctx context.Context) error { return s.pose(ctx, s.File("<quiz>", term), 0, level) })
}

// pose makes the term in a file, from an offset on, the quiz. A definition is
// asked for the type of its name.
func (s *Session) pose(ctx context.Context, file *source.File, offset, level int) error {
	defer s.env.Restore(s.env.Snapshot())
	item, err := s.definition(ctx, file, offset)
	if err == nil {
		err = s.requireClosed(item.Where())
	}
	if err != nil {
		return err
	}
	var term ast.Expr
	q := &question{item: item, text: item.Where(), kind: quiz.KindNamed("type"), scope: s.env.Snapshot(), level: level}
	switch item := item.(type) {
	case *ast.Eval:
		q.title, term = "this term", item.Expr
	case *ast.LetDecl:
		var name *ast.VarPat
		for _, b := range item.Group.Bindings {
			if v, ok := b.Pattern.(*ast.VarPat); ok && (name == nil || v.Name == strings.Trim(file.Text[offset:], "(); \t\n")) {
				name = v
			}
		}
		if name == nil {
			return diag.Errorf(item.Span, "a quiz needs an expression, or the definition of a name")
		}
		q.title = "`" + name.Name + "`"
		term = &ast.Let{Span: item.Span, Group: item.Group, Body: &ast.Var{Span: name.Span, Name: name.Name}}
	}
	if q.problem, err = s.examiner().TypeOf(ctx, term); err != nil {
		return err
	}
	s.quiz = q
	return nil
}

func (s *Session) answerCommand(ctx context.Context, r *request) error {
	if s.quiz == nil {
		return diag.Errorf(r.name, "there is no question to answer").Hint("`:quiz` poses one")
	}
	verdict, err := s.judge(ctx, r.Span)
	if err != nil {
		return err
	}
	role := map[quiz.Grade]style.Role{quiz.Right: style.Hint, quiz.TooGeneral: style.Warning, quiz.TooSpecific: style.Warning, quiz.Wrong: style.Error}[verdict.Grade]
	s.show(Drawing(func(palette *style.Palette, columns int) string {
		line := text.Wrap(text.Visible(string(verdict.Grade)+": "+verdict.Reason), columns, "  ")
		return palette.Paint(role, string(verdict.Grade)) + line[len(verdict.Grade):] + "\n"
	}))
	return nil
}

// Answer judges a type, or the word none, as the answer to the quiz.
func (s *Session) Answer(ctx context.Context, answer string) (verdict quiz.Verdict, err error) {
	if s.quiz == nil {
		return verdict, errors.New("there is no question to answer")
	}
	err = s.Guard(ctx, answer, func(ctx context.Context) (err error) {
		verdict, err = s.judge(ctx, s.File("<answer>", answer).Whole())
		return err
	})
	return verdict, err
}

func (s *Session) judge(ctx context.Context, answer source.Span) (verdict quiz.Verdict, err error) {
	defer s.env.Restore(s.env.Snapshot())
	s.env.Restore(s.quiz.scope)
	return quiz.Judge(ctx, s.quiz.problem, answer)
}
