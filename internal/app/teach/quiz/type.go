package quiz

import (
	"context"
	"math/rand/v2"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
)

// This file has the kind `type`, which asks for the principal type of a term.

var typeKind = &Kind{
	Name: "type", Task: task, Form: "TYPE, or none",
	propose: proposeTerm, read: readTerm,
}

func proposeTerm(ctx context.Context, x *Examiner, random *rand.Rand, level int, noAnswer bool) (string, error) {
	exercise, err := x.exercise(ctx, random, level, !noAnswer, map[string]bool{})
	return exercise.Term, err
}

type typeProblem struct {
	*Examiner
	term ast.Expr
}

func readTerm(ctx context.Context, x *Examiner, question source.Span) (Problem, error) {
	term, err := x.expression(ctx, question)
	if err != nil {
		return nil, err
	}
	return x.TypeOf(ctx, term)
}

// TypeOf returns the problem of giving a term's type.
func (x *Examiner) TypeOf(ctx context.Context, term ast.Expr) (Problem, error) {
	return typeProblem{x, term}, x.admit(ctx, term)
}

// expression parses the expression that ends a file, from the start of a span on.
func (x *Examiner) expression(ctx context.Context, at source.Span) (ast.Expr, error) {
	items, err := x.Parser.Parse(ctx, at.File, int(at.Start))
	if err != nil {
		return nil, err
	}
	for _, item := range items {
		switch item := item.(type) {
		case *ast.Broken:
			return nil, item.Error
		case *ast.Eval:
			if len(items) == 1 {
				return item.Expr, nil
			}
		}
	}
	return nil, diag.Errorf(at, "expected one expression")
}

func (p typeProblem) Key(ctx context.Context) (string, error) {
	t, _, err := p.typeOf(ctx, evaluation(p.term))
	if t == nil {
		return "none", err
	}
	printer := p.Env.PrinterIn(p.Dialect)
	printer.NoRows = true
	return printer.Principal(t), nil
}

func (p typeProblem) Judge(ctx context.Context, answer source.Span) (verdict Verdict, err error) {
	var written ast.Type
	if !strings.EqualFold(strings.TrimSpace(answer.Source()), "none") {
		either := *answer.File // Poly's reading takes both notations
		either.Dialect = dialect.Poly
		if written, err = p.Parser.ParseType(ctx, &either, int(answer.Start)); err != nil {
			return verdict, err
		}
	}
	return p.judgeType(ctx, p.term, written)
}

func (p typeProblem) Hints(context.Context, string) ([]string, error) {
	return []string{"Give each parameter a new type variable, and write an equation for each call."}, nil
}
