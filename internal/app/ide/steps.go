package ide

import (
	"context"
	"errors"
	"fmt"

	"poly/internal/app/session"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
)

// This file chooses an expression of the document, and has the session step through
// it. It is the one place where an editor's question runs anything: the expression,
// and the definitions that it uses, with no input and no files.

// SetOrder chooses the order of the layers under which expressions are stepped.
func (d *Document) SetOrder(order ir.Order) { d.session.SetOrder(order) }

// StepsOf returns the page that steps through a typed expression, which can use all
// that the document defines.
func (d *Document) StepsOf(ctx context.Context, term string, how session.StepOptions) (session.StepsPage, error) {
	return d.session.StepsPage(ctx, d.session.File("<expression>", term).Whole(), how)
}

// Steps returns the page that steps through the selected expression. With no selection
// it takes the expression at top level, or the right side of the `let`, that is at or
// before the cursor. A function has no steps until it is called, and a type has none, so
// there it takes the next expression at top level, or else the last.
func (d *Document) Steps(ctx context.Context, start, end int, how session.StepOptions) (page session.StepsPage, err error) {
	s, ok := d.subjectNear(start, end)
	if ok && s.Span == s.define.Span {
		s.Span, ok = evaluated(s.define)
	}
	if !ok {
		if s, ok = d.expressionNear(start); !ok {
			return page, errors.New("there is no expression to step through; write one, such as a call of a function")
		}
	}
	if locals := s.locals(); len(locals) > 0 && how.Strategy == "" {
		return page, fmt.Errorf("`%s` has no value until the code around it runs; select more, or write a call", locals[0])
	}
	err = d.within(ctx, s.define.Scope, func(ctx context.Context) (err error) {
		// The text before the expression stays, so that an error has its true line.
		file := d.session.File(d.options.Name, d.file.Text[:s.End])
		page, err = d.session.StepsPage(ctx, file.Span(int(s.Start), int(s.End)), how)
		return err
	})
	return page, err
}

// HasSteps reports whether the selection, or the item at the cursor, is itself an
// expression that Steps can take.
func (d *Document) HasSteps(start, end int) bool {
	s, ok := d.subjectAt(start, end)
	if ok && s.Span == s.define.Span {
		s.Span, ok = evaluated(s.define)
	}
	return ok && !s.define.Faulty && len(s.locals()) == 0
}

// evaluated returns the expression that an item evaluates, unless it defines a
// function or several things.
func evaluated(define *typed.Define) (at source.Span, ok bool) {
	switch item := define.Written.(type) {
	case *ast.Eval:
		return item.Expr.Where(), true
	case *ast.LetDecl:
		if bindings := item.Group.Bindings; len(bindings) == 1 && !item.Group.Rec {
			_, isFunction := define.Group.Defs[0].Value.(*typed.Lambda)
			return bindings[0].Value.Where(), !isFunction
		}
	}
	return at, false
}

func (d *Document) expressionNear(offset int) (s subject, ok bool) {
	for _, p := range d.known() {
		for define := range typed.AllDefines(p.typed...) {
			if eval, isExpr := define.Written.(*ast.Eval); isExpr {
				if s, ok = (subject{eval.Expr.Where(), p, define}), true; int(s.End) >= offset {
					return s, true
				}
			}
		}
	}
	return s, ok
}
