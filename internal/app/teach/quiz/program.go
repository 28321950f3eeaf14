package quiz

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"poly/infer"
	"poly/internal/app/teach/quiz/alpha"
	"poly/internal/base/dialect"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file reads and runs the questions of the kinds `value`, `steps` and `effects`.
// A question is run once, when it is read. An answer is only parsed.

// A program is a question to be run: perhaps an order of the layers, perhaps some
// definitions, and then an expression.
type program struct {
	source.Span          // without the order
	order       ir.Order // nil if it gives none
	items       []ast.Item
	result      *typed.Def
}

// orderFirst matches `under State Error Cont NonDet:` and `with State above Error:`.
var orderFirst = regexp.MustCompile(`(?i)^\s*(?:(?:under|with)\s+(?:the (?:order|stack|layers)\s+)?([a-z][a-z ,>]*):|:?stack\s+([a-z ,]+)(?::|;;|\n))\s*`)

// readProgram parses and checks a question. It leaves the scope as it is.
func (x *Examiner) readProgram(ctx context.Context, question source.Span) (p *program, err error) {
	p = &program{Span: question}
	if found := orderFirst.FindStringSubmatch(question.Source()); found != nil {
		p.Start += int32(len(found[0]))
		if p.order, err = orderOf(found[1] + found[2]); err != nil {
			return nil, diag.Errorf(question.File.Span(int(question.Start), int(p.Start)), "%v", err)
		}
	}
	if p.items, err = x.Parser.Parse(ctx, p.File, int(p.Start)); err != nil {
		return nil, err
	}
	for _, item := range p.items {
		if broken, ok := item.(*ast.Broken); ok {
			return nil, broken.Error
		}
	}
	if len(p.items) == 0 || p.lastName() == "" {
		return nil, diag.Errorf(question, "the question must end in an expression, or in the definition of one name")
	}
	defer x.Env.Restore(x.Env.Snapshot())
	checked, found, err := infer.Check(ctx, x.Env, p.items, x.Inference)
	if i := diag.FirstError(found); i >= 0 {
		return nil, found[i]
	} else if err != nil {
		return nil, err
	} else if len(checked) == 0 {
		return nil, diag.Errorf(question, "this needs a declaration that has an error")
	}
	p.result = checked[len(checked)-1].(*typed.Define).Group.Defs[0]
	return p, nil
}

// orderOf reads some layers, from the top down. Any that are left out keep their
// places in the default order.
func orderOf(written string) (ir.Order, error) {
	names := slices.DeleteFunc(strings.FieldsFunc(written, func(r rune) bool { return strings.ContainsRune(" ,>", r) }),
		func(word string) bool { return word == "above" || word == "over" || word == ir.IO.Name })
	if len(names) < 2 {
		return nil, errors.New("an order needs at least two layers, as in `with State above Error:`")
	}
	for i, layer := range ir.DefaultOrder() {
		if !slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, layer.Name) }) {
			names = slices.Insert(names, min(i, len(names)), layer.Name)
		}
	}
	return ir.ParseOrder(names)
}

// lastName returns what the program's result is called, or "" if it has none.
func (p *program) lastName() string {
	last := p.items[len(p.items)-1]
	if let, ok := last.(*ast.LetDecl); ok && len(let.Group.Bindings) == 1 {
		if name, ok := let.Group.Bindings[0].Pattern.(*ast.VarPat); ok {
			return name.Span.Source()
		}
	} else if _, ok := last.(*ast.Eval); ok {
		return "it"
	}
	return ""
}

// asOneTerm joins the definitions of a program with `in`, since the stepper takes one
// expression. The declarations of types and the like are returned apart.
func (p *program) asOneTerm() (term source.Span, declarations []ast.Item) {
	var parts []string
	for i, item := range p.items {
		written := strings.TrimRight(item.Where().Source(), "; \n")
		switch item.(type) {
		case *ast.LetDecl:
			if parts = append(parts, written); i == len(p.items)-1 {
				parts = append(parts, p.lastName())
			}
		case *ast.Eval:
			if i < len(p.items)-1 {
				written = "let _ = " + written
			} else if parts == nil {
				return p.File.Span(int(p.startOf(i)), int(p.End)), declarations
			}
			parts = append(parts, written)
		default:
			declarations = append(declarations, item)
		}
	}
	joined := strings.ReplaceAll(strings.Join(parts, " in\n"), "\n", "\n ") // a line that is not indented may start an item
	return (&source.File{Name: p.File.Name, Text: joined, Dialect: p.File.Dialect}).Whole(), declarations
}

// startOf returns where an item starts, with any brackets around it.
func (p *program) startOf(index int) int32 {
	before := p.File.Text[p.Start:p.items[index].Where().Start]
	return p.Start + int32(len(strings.TrimRight(before, "( ")))
}

// runTime stops a call of the library that takes long. Such a call is one step.
const runTime = 5 * time.Second

// run returns the steps of a program that ends in a value or an exception. The session's
// order of the layers plays no part, so a question has the same key wherever it is marked.
// The program's types and exceptions stay in scope, and the caller must restore that.
func (x *Examiner) run(ctx context.Context, p *program, limit int) (*steps.Trace, error) {
	if types.Lists(p.result.Row, types.NonDet) {
		return nil, diag.Errorf(p.Span, "this may have several results, or none").Hint("`solutions (\\() -> …)` makes a list of them")
	}
	term, declarations := p.asOneTerm()
	if _, found, err := infer.Check(ctx, x.Env, declarations, x.quickly()); err != nil {
		return nil, err
	} else if i := diag.FirstError(found); i >= 0 {
		return nil, diag.Errorf(found[i].Span, "a module in a question cannot use the question's own values").Hint("define the value inside the module")
	}
	order := p.order
	if order == nil {
		order = ir.DefaultOrder()
	}
	ctx, cancel := context.WithTimeoutCause(ctx, runTime, diag.Errorf(p.Span, "this has not ended after %v, so it cannot be a question", runTime))
	defer cancel()
	trace, err := x.Steps(ctx, term, order, limit)
	switch _, located := errors.AsType[*diag.Diagnostic](err); {
	case err != nil && ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case err != nil && !located:
		return nil, diag.Errorf(p.Span, "%v", err)
	case err != nil:
		return nil, err
	case trace.TooLarge:
		return nil, diag.Errorf(p.Span, "this grows too large to be worked out by hand")
	case !trace.Finished:
		return nil, diag.Errorf(p.Span, "this has not ended after %d steps, so it cannot be a question", limit)
	case slices.ContainsFunc(trace.Remarks, func(remark string) bool { return strings.Contains(remark, "exited") }):
		return nil, diag.Errorf(p.Span, "this calls `exit`, so it has no value")
	case trace.Failure != nil:
		last, err := x.stepTerm(ctx, trace.Steps[len(trace.Steps)-1].Term)
		if err != nil || last.Body().Raised() == nil {
			return nil, diag.Errorf(p.Span, "this ends in neither a value nor an exception: %s", trace.Failure.Message)
		}
	}
	return trace, nil
}

// stepTerm parses what the stepper has written.
func (x *Examiner) stepTerm(ctx context.Context, written string) (*alpha.Term, error) {
	e, err := x.expression(ctx, (&source.File{Name: "<step>", Text: written, Dialect: x.Dialect}).Whole())
	if err != nil {
		return nil, err
	}
	return alpha.Of(e), nil
}

// bodyStart returns where a step starts, once its recursive definitions are left out.
func bodyStart(t *alpha.Term) int {
	if t.Body() == t {
		return 0
	}
	return len(strings.TrimRight(t.File.Text[:t.Body().Start], "("))
}

// maxWritten is the most bytes in a value or a step that a student writes.
const maxWritten = 20_000

// readings parses a part of an answer in each notation, as far as is needed to find one
// that is accepted. It returns that one, or else the first that parses. OCaml reads
// `[1, 2]` as a list of one pair, so there Poly's reading gets a second chance.
func (x *Examiner) readings(ctx context.Context, at source.Span, accepted func(*alpha.Term) bool) (t *alpha.Term, ok bool, err error) {
	if at.End-at.Start > maxWritten {
		return nil, false, diag.Errorf(at, "this is too long to be an answer")
	}
	for _, d := range []*dialect.Dialect{x.Dialect, dialect.Of(x.Dialect != dialect.OCaml)} {
		file := &source.File{Name: at.File.Name, Text: at.File.Text[:at.End], Skipped: at.File.Skipped, Dialect: d}
		e, problem := x.expression(ctx, file.Span(int(at.Start), int(at.End)))
		if problem != nil {
			if err == nil {
				err = problem
			}
			continue
		}
		read := alpha.Of(e)
		if accepted(read) {
			return read, true, nil
		} else if t == nil {
			t = read
		}
		if d.CommaSeparates {
			break
		}
	}
	if t != nil {
		err = nil
	}
	return t, false, err
}

// quotedTerm returns a part of a term as it is written. If it is only implied, that is
// the nearest part around it.
func quotedTerm(whole, part *alpha.Term) string {
	for _, around := range slices.Backward(whole.PathTo(part)) {
		if around.File != nil {
			return "`" + text.Excerpt(around.Source(), maxQuoted) + "`"
		}
	}
	return "it"
}

var largeNumber = regexp.MustCompile(`[2-9]\d\d|\d{4}`)

// tryOut runs a generated program. It returns nil if the arithmetic is too hard.
func (x *Examiner) tryOut(ctx context.Context, question string) (*steps.Trace, error) {
	defer x.Env.Restore(x.Env.Snapshot())
	p, err := x.readProgram(ctx, (&source.File{Name: "<exercise>", Text: question, Dialect: x.Dialect}).Whole())
	if err != nil {
		return nil, err
	}
	trace, err := x.run(ctx, p, maxValueSteps)
	if err != nil || slices.ContainsFunc(trace.Steps, func(step steps.Step) bool { return largeNumber.MatchString(step.Term) }) {
		return nil, err
	}
	return trace, nil
}
