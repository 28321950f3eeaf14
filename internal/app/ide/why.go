package ide

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"poly/infer"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
)

var (
	errNoSubject = errors.New("there is nothing here that has a type")
	errFaulty    = errors.New("this definition has an error, so its types are not settled; the error gives its own reasons")
)

// Why gives the reasons for the type and the effects of what Hover describes, as
// `:why` does. It infers the definition again, which is why Hover does not include it.
func (d *Document) Why(ctx context.Context, start, end int) (*trace.Why, error) {
	span, p := d.span(start, end), d.partBefore(start)
	if p == nil {
		return nil, errNoSubject
	}
	define := p.defineAt(span)
	if name, ok := p.nameAt(span); ok {
		return d.whyName(ctx, name, define)
	}
	if define == nil {
		return nil, errNoSubject
	}
	at, ok := phraseAt(define.Written, span)
	if !ok {
		return nil, errNoSubject
	}
	why, err := d.whyAt(ctx, define, at.Where())
	whole := ast.Expressions(define.Written)
	hasEffects := len(whole) == 1 && whole[0].Where() == at.Where() // the inferencer gives those of a whole item
	if err == nil && !hasEffects && d.dialect().ShowsEffects {
		why.Answers = append(why.Answers, d.whyEffects(ctx, define, at)...)
	}
	return why, err
}

// whyAt asks the inferencer about a span of a definition, which may be in another file.
func (d *Document) whyAt(ctx context.Context, define *typed.Define, at source.Span) (why *trace.Why, err error) {
	switch {
	case define == nil:
		return nil, errNoSubject
	case define.Faulty:
		return nil, errFaulty
	}
	err = d.within(ctx, define.Scope, func(ctx context.Context) (err error) {
		var problem *diag.Diagnostic
		if why, problem, err = infer.Why(ctx, d.env(), define.Written, at, d.session.Inference()); problem != nil {
			return errFaulty
		}
		return err
	})
	if why == nil && err == nil {
		return nil, errNoSubject
	}
	return why, err
}

// whyName explains a name at the type that it has here. If that cannot be done, as
// in a faulty definition, it explains the type that the name was defined with.
func (d *Document) whyName(ctx context.Context, name typed.Reference, define *typed.Define) (*trace.Why, error) {
	if name.Member == nil || name.Member.Binding == nil {
		return nil, errNoSubject
	}
	b, at := name.Member.Binding, name.Use
	if define != nil {
		if around, ok := phraseAt(define.Written, at); ok {
			if v, isVar := around.Node.(*ast.Var); isVar {
				at = v.Span // all of `List.length`
			}
		}
	}
	why, err := d.whyAt(ctx, define, at)
	if !errors.Is(err, errNoSubject) && !errors.Is(err, errFaulty) {
		return why, err
	}
	switch home, isDefined := b.Item.(*typed.Define); {
	case hasNoType(b):
		return nil, errFaulty
	case b.File == nil || b.InLibrary():
		return nil, fmt.Errorf("`%s` is built in, with this type", name.Use.Source())
	case isDefined && b.Seals == nil:
		return d.whyAt(ctx, home, b.Span)
	case b.Item == nil && b.Con == nil && b.Op == nil && b.Seals == nil: // a local variable
		return nil, err
	}
	declared := diag.Label{Span: b.Span, Text: fmt.Sprintf("`%s` is declared here.", b.Name)}
	t := d.printer().Type(b.Scheme.Type)
	return &trace.Why{Subject: name.Use, Type: t, Answers: []trace.Answer{{What: t, Reasons: []diag.Label{declared}}}}, nil
}

// whyEffects gives the reasons for the effects of evaluating an expression e. Like
// effects, it gives e a row of its own, by asking about the function in
// ((\_ -> (e; ())); e).
func (d *Document) whyEffects(ctx context.Context, define *typed.Define, at phrase) (answers []trace.Answer) {
	e, ok := at.Node.(ast.Expr)
	if !ok {
		return nil
	}
	mark := d.span(int(e.Where().Start), 0)
	body := &ast.Seq{Span: e.Where(), First: e, Then: &ast.Lit{Span: e.Where()}}
	alone := &ast.Lambda{Span: mark, Param: &ast.AnyPat{Span: mark}, Body: body}
	at.slot.Set(reflect.ValueOf(&ast.Seq{Span: e.Where(), First: alone, Then: e}))
	defer at.slot.Set(reflect.ValueOf(e))

	why, err := d.whyAt(ctx, define, mark)
	if err != nil {
		return nil
	}
	for _, answer := range why.Answers {
		if strings.HasPrefix(answer.Where, "an effect") {
			answer.Where = "an effect of evaluating it"
			answers = append(answers, answer)
		}
	}
	return answers
}
