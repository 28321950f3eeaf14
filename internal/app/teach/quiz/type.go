package quiz

import (
	"context"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"poly/infer"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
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
	term    ast.Expr
	assumed *ast.Context // nil for a closed term
}

func readTerm(ctx context.Context, x *Examiner, question source.Span) (Problem, error) {
	assumed, err := x.Parser.ParseContext(ctx, question.File, int(question.Start))
	if err != nil {
		return nil, err
	}
	if assumed != nil {
		question.Start = assumed.End
	}
	item, err := x.soleItem(ctx, question)
	if err != nil {
		return nil, err
	}
	term, _, err := TermOf(item, "")
	if err != nil {
		return nil, err
	}
	p := typeProblem{x, term, assumed}
	return p, p.inContext(ctx, func() error { return x.admit(ctx, term) })
}

// TypeOf returns the problem of giving the type of a closed term.
func (x *Examiner) TypeOf(ctx context.Context, term ast.Expr) (Problem, error) {
	return typeProblem{Examiner: x, term: term}, x.admit(ctx, term)
}

// TermOf returns the term whose type an item is asked for. For a definition, that is
// `let … in name`, with the preferred name if it defines that, and else its first.
func TermOf(item ast.Item, preferred string) (term ast.Expr, name string, err error) {
	switch item := item.(type) {
	case *ast.Eval:
		return item.Expr, "", nil
	case *ast.LetDecl:
		var result *ast.Var
		for _, b := range item.Group.Bindings {
			if v, ok := b.Pattern.(*ast.VarPat); ok && (result == nil || v.Name == preferred) {
				result = &ast.Var{Span: v.Span, Name: v.Name}
			}
		}
		if result != nil {
			return &ast.Let{Span: item.Span, Group: item.Group, Body: result}, result.Name, nil
		}
	}
	return nil, "", diag.Errorf(item.Where(), "expected an expression, or the definition of a name")
}

// soleItem parses the one item that ends a file, from the start of a span on.
func (x *Examiner) soleItem(ctx context.Context, at source.Span) (ast.Item, error) {
	items, err := x.Parser.Parse(ctx, at.File, int(at.Start))
	if err != nil {
		return nil, err
	}
	for _, item := range items {
		if broken, ok := item.(*ast.Broken); ok {
			return nil, broken.Error
		}
	}
	if len(items) != 1 {
		return nil, diag.Errorf(at, "expected one expression")
	}
	return items[0], nil
}

// expression is soleItem for an item that must be an expression.
func (x *Examiner) expression(ctx context.Context, at source.Span) (ast.Expr, error) {
	item, err := x.soleItem(ctx, at)
	if eval, ok := item.(*ast.Eval); ok {
		return eval.Expr, nil
	} else if err == nil {
		err = diag.Errorf(at, "expected one expression")
	}
	return nil, err
}

// typeInEitherNotation parses a type in Poly's reading, which takes both.
func (x *Examiner) typeInEitherNotation(ctx context.Context, at source.Span) (ast.Type, error) {
	either := &source.File{Name: at.File.Name, Text: at.File.Text[:at.End], Skipped: at.File.Skipped, Dialect: dialect.Poly}
	return x.Parser.ParseType(ctx, either, int(at.Start))
}

// inContext does something with the context of the term in scope.
func (p typeProblem) inContext(ctx context.Context, action func() error) error {
	defer p.Env.Restore(p.Env.Snapshot())
	if p.assumed != nil {
		if err := infer.Assume(ctx, p.Env, p.assumed, p.Inference); err != nil {
			return err
		}
	}
	return action()
}

func (p typeProblem) Key(ctx context.Context) (key string, err error) {
	err = p.inContext(ctx, func() error {
		t, _, err := p.infer(ctx, evaluation(p.term))
		if key = "none"; t != nil {
			printer := p.Env.PrinterIn(p.Dialect)
			printer.NoRows = true
			key = printer.Principal(t)
			if solved := printer.Solved(); solved != nil {
				key += " where " + strings.Join(solved, ", ")
			}
		}
		return err
	})
	return key, err
}

var (
	// toplevelEcho is what OCaml prints before a type.
	toplevelEcho = regexp.MustCompile(`^(-|val +\S+) +: *`)
	whereClause  = regexp.MustCompile(`,?\s+where\s`)
)

func (p typeProblem) Judge(ctx context.Context, answer source.Span) (verdict Verdict, err error) {
	answer.Start += int32(len(toplevelEcho.FindString(answer.Source())))
	var solutions source.Span
	if at := whereClause.FindStringIndex(answer.Source()); at != nil && p.assumed != nil {
		solutions = answer.File.Span(int(answer.Start)+at[1], int(answer.End))
		answer.End = answer.Start + int32(at[0])
	}
	var written ast.Type
	if !strings.EqualFold(strings.TrimSpace(answer.Source()), "none") {
		if written, err = p.typeInEitherNotation(ctx, answer); err != nil {
			return verdict, err
		}
	}
	err = p.inContext(ctx, func() (err error) {
		if verdict, err = p.judgeType(ctx, p.term, written); err == nil && verdict.Grade == Right && written != nil && solutions.File != nil {
			verdict, err = p.judgeSolutions(ctx, answer, solutions)
		}
		return err
	})
	return verdict, err
}

// judgeSolutions grades the `a := Int` after a type that is right. If T is the type and
// e the term, that is to grade `Int -> T` as the type of `\(_ : a) -> e`.
func (p typeProblem) judgeSolutions(ctx context.Context, answer, solutions source.Span) (Verdict, error) {
	asEquations := rewritten(solutions, strings.ReplaceAll(solutions.Source(), ":=", "~ "))
	asEquations.File.Dialect = dialect.Poly
	equations, err := p.Parser.ParseEquations(ctx, asEquations.File, int(asEquations.Start))
	if err != nil {
		return Verdict{}, err
	}
	written, err := p.typeInEitherNotation(ctx, answer)
	term, verdict := p.term, Verdict{}
	for _, e := range equations {
		if err != nil {
			break
		}
		param := &ast.AnnotPat{Span: e.Left.Where(), Pattern: &ast.AnyPat{Span: e.Left.Where()}, Type: e.Left}
		term = &ast.Lambda{Span: term.Where(), Param: param, Body: term}
		written = &ast.ArrowType{Span: e.Span, Param: e.Right, Result: written}
		if verdict, err = p.judgeType(ctx, term, written); verdict.Grade != Right {
			return Verdict{Wrong, "the type is right, but that is not what the term needs of `" + e.Left.Where().Source() + "`"}, err
		}
	}
	return verdict, err
}

// judgeNames grades an answer that is the principal type of an open term, up to
// renaming. A variable of the context must have the name that it has there.
func (c *annotator) judgeNames(ctx context.Context, term ast.Expr) (Verdict, error) {
	defer c.Env.Restore(c.Env.Snapshot())
	principal, _, err := c.infer(ctx, evaluation(term))
	given, vars := c.Env.PrinterIn(c.Dialect).Given, typeVariablesOf(principal)
	for i, name := range c.variables[:min(len(vars), len(c.variables))] {
		isIt := func(v *types.Var) bool { return types.Resolve(v) == vars[i] }
		switch named, written := given.Find(name.Text), "`"+name.Source()+"`"; {
		case named == nil && slices.ContainsFunc(given.Vars, isIt):
			return Verdict{Wrong, "the shape is right, but " + written + " stands for any type, and there the context has a name for the type"}, err
		case named != nil && !isIt(named):
			return Verdict{Wrong, "the shape is right, but the context's " + written + " is not the type that stands there"}, err
		}
	}
	return Verdict{Right, "that is its principal type"}, err
}
