package session

import (
	"context"
	"errors"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
)

// This file runs the program of a question, to find its key.

// stepsOfQuestion is steps for a quiz.Examiner. It shows nothing, not even a warning,
// and reads nothing: the next line of input may be the answer.
func (s *Session) stepsOfQuestion(ctx context.Context, term source.Span, order ir.Order, limit int) (*steps.Trace, error) {
	defer func(host Host, order ir.Order, options Options) { s.host, s.order, s.options = host, order, options }(s.host, s.order, s.options)
	s.host, s.order, s.options.ValueRestriction = &noInput{}, order, s.examiner().Inference.ValueRestriction
	return s.steps(ctx, term, steps.Options{Limit: limit, Dialect: s.Dialect()})
}

type noInput struct{ Transcript }

func (*noInput) ReadLine(context.Context) (string, error) {
	return "", errors.New("a question cannot read input")
}

// A console is the host that a machine was made with, except that it reads from whichever
// host the session has now.
type console struct {
	Host
	session *Session
}

func (c console) ReadLine(ctx context.Context) (string, error) { return c.session.host.ReadLine(ctx) }
