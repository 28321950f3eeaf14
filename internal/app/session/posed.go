package session

import (
	"context"
	"errors"
	"fmt"
	"time"

	"poly/infer"
	"poly/internal/app/teach/quiz"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// This file lets the shell, the playground and `poly mark` work on a question, each
// time in the scope where it was posed and under the session's limits.

// answerTime is how long one answer may take to judge. An honest one needs about a
// thousandth of that.
const answerTime = 2 * time.Second

var errSlowAnswer = errors.New("this answer takes too long to check")

// A Posed is a question that has been read. Nothing that is done with it changes it
// or the session.
type Posed struct {
	Kind *quiz.Kind

	session  *Session
	examiner *quiz.Examiner
	problem  quiz.Problem
	scope    infer.Snapshot
}

func (s *Session) examiner() *quiz.Examiner {
	options := s.Inference()
	options.ValueRestriction = options.ValueRestriction || s.Dialect().RestrictsExercises
	return &quiz.Examiner{Env: s.env, Parser: s.parser, Inference: options, Dialect: s.Dialect(), Steps: s.stepsOfQuestion}
}

// Problem reads a question of some kind, in the present scope and notation.
func (s *Session) Problem(ctx context.Context, kind, question string) (posed *Posed, err error) {
	k, err := quiz.FindKind(kind, source.Span{})
	if err != nil {
		return nil, err
	}
	err = s.Guard(ctx, question, func(ctx context.Context) (err error) {
		posed, err = s.readProblem(ctx, k, s.File("<question>", question).Whole())
		return err
	})
	return posed, err
}

func (s *Session) readProblem(ctx context.Context, kind *quiz.Kind, question source.Span) (*Posed, error) {
	x := s.examiner()
	problem, err := x.Read(ctx, kind, question)
	if err != nil {
		return nil, err
	}
	return &Posed{kind, s, x, problem, s.env.Snapshot()}, nil
}

// inScope guards an action in the scope of the question.
func (p *Posed) inScope(ctx context.Context, input string, action func(context.Context) error) error {
	env := p.examiner.Env
	defer env.Restore(env.Snapshot())
	defer func(outer context.Context, settled infer.Snapshot) { p.session.ctx, p.session.settled = outer, settled }(p.session.ctx, p.session.settled)
	env.Restore(p.scope)
	return p.session.Guard(ctx, input, action)
}

// onAnswer is inScope for an action on what a student wrote, which gets little time.
func (p *Posed) onAnswer(ctx context.Context, input string, action func(context.Context) error) error {
	ctx, cancel := context.WithTimeoutCause(ctx, answerTime, errSlowAnswer)
	defer cancel()
	return p.inScope(ctx, input, action)
}

// Key returns an answer that is right.
func (p *Posed) Key(ctx context.Context) (key string, err error) {
	err = p.inScope(ctx, "", func(ctx context.Context) (err error) {
		key, err = p.problem.Key(ctx)
		return err
	})
	return key, err
}

// Judge grades an answer. One that cannot be read, or checked in time, is Unreadable.
func (p *Posed) Judge(ctx context.Context, answer string) quiz.Verdict {
	verdict, err := p.judge(ctx, (&source.File{Name: "<answer>", Text: answer, Dialect: p.examiner.Dialect}).Whole())
	if err != nil {
		return quiz.Verdict{Grade: quiz.Unreadable, Reason: inBrief(asDiagnostic(err))}
	}
	return verdict
}

func (p *Posed) judge(ctx context.Context, answer source.Span) (verdict quiz.Verdict, err error) {
	err = p.onAnswer(ctx, answer.Source(), func(ctx context.Context) (err error) {
		verdict, err = quiz.Judge(ctx, p.problem, answer)
		return err
	})
	return verdict, err
}

// inBrief returns an error in an answer as one line, with its place.
func inBrief(d *diag.Diagnostic) string {
	message := text.Excerpt(d.Message, 200)
	if d.Span.File == nil || d.Span.File.Name != "<answer>" || d.Span.File.Text == "" {
		return message
	}
	line, column := d.Span.File.Position(d.Span.Start)
	return fmt.Sprintf("line %d, column %d: %s", line, column, message)
}

// Hints returns the steps towards the answer, given the student's last attempt or "".
func (p *Posed) Hints(ctx context.Context, attempt string) (hints []string, err error) {
	err = p.onAnswer(ctx, attempt, func(ctx context.Context) (err error) {
		hints, err = quiz.Hints(ctx, p.problem, attempt)
		return err
	})
	return hints, err
}

// Guided reports whether the question can be solved one move at a time.
func (p *Posed) Guided() bool {
	_, guided := p.problem.(quiz.Guided)
	return guided
}

// Play makes some moves from the start of a guided question.
func (p *Posed) Play(ctx context.Context, moves []quiz.Move) (position quiz.Position, err error) {
	guided, ok := p.problem.(quiz.Guided)
	if !ok {
		return position, fmt.Errorf("a question of the kind `%s` is not solved by moves", p.Kind.Name)
	}
	err = p.onAnswer(ctx, "", func(ctx context.Context) (err error) {
		position, err = quiz.Play(ctx, guided, moves)
		return err
	})
	return position, err
}
