package session

import (
	"context"
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/mil"
)

// This file is :step --mil, for a term of Poly, a term of MIL, or a file of MIL.

// stepsMIL reports whether a request is for the steps of MIL.
func (s *Session) stepsMIL(r *request) bool {
	return r.has("mil") || s.mil.on || isMIL(r.flags["file"])
}

func (s *Session) milSteps(ctx context.Context, r *request, options steps.Options) (*steps.Trace, error) {
	switch path := r.Source(); {
	case isMIL(r.flags["file"]):
		return s.stepsInFile(ctx, r.flags["file"], &r.Span, options)
	case isMIL(path) && s.isFile(path):
		return s.stepsInFile(ctx, s.typedPath(path), nil, options)
	case s.mil.on:
		in, err := s.checkMILExpression(ctx, r.Span)
		if err != nil {
			return nil, err
		}
		defer s.onMILMachine()()
		return s.machine.MILSteps(ctx, milProgram(in.Main, nil, in.Order), options)
	}
	defer s.env.Restore(s.env.Snapshot())
	define, err := s.inferToStep(ctx, r.Span)
	if err != nil {
		return nil, err
	}
	program, err := s.fragment(ctx, define, false)
	if err != nil {
		return nil, err
	}
	return s.machine.MILSteps(ctx, milProgram(program.Defs[0], nil, s.order), options)
}

// isFile tells the path `a.mil` from the field of a record `a`. Anything that cannot be
// such a field is a path, so that a missing file is reported as one.
func (s *Session) isFile(operand string) bool {
	record, _, _ := strings.Cut(strings.Fields(operand)[0], ".")
	return !s.defines(record) && !strings.ContainsAny(operand, "(){}=")
}

// stepsInFile steps through an expression in the scope of a file, or with none, its main.
func (s *Session) stepsInFile(ctx context.Context, path string, expr *source.Span, options steps.Options) (*steps.Trace, error) {
	file, err := s.read(ctx, path)
	if err != nil {
		return nil, err
	}
	scope := new(mil.Scope)
	in, found, err := scope.ReadFile(ctx, file)
	if err := s.reportMIL(found, err); err != nil {
		return nil, err
	}
	if in.Order != nil && s.options.Order != nil {
		in.Order = s.options.Order
	}
	term, earlier := in.Main, in.Defs
	if expr != nil {
		scope.Keep(in)
		given, found, err := scope.ReadExpression(ctx, *expr)
		if err := s.reportMIL(found, err); err != nil {
			return nil, err
		}
		term = given.Main
	} else if term == nil {
		return nil, diag.Errorf(file.Span(0, 0), "this file has no `main` to step through").Hint("give an expression: `poly step --file %s EXPR`", path)
	} else if lit, ok := term.Value.(*ir.Lit); ok && lit.Type == ir.Unit {
		// As in what `poly mil` prints, the work is in the definitions: show the last that has any.
		for i, def := range in.Defs {
			if def.Kind != ir.PureDef {
				term, earlier = def, in.Defs[:i]
			}
		}
	}
	earlier = slices.DeleteFunc(slices.Clone(earlier), func(def *ir.Def) bool { return def.Kind == ir.PureDef || def == in.Main })
	return s.newMachine().MILSteps(ctx, milProgram(term, earlier, in.Order), options)
}

func milProgram(term *ir.Def, earlier []*ir.Def, order ir.Order) steps.MILProgram {
	return steps.MILProgram{Term: term, Earlier: earlier, Order: order, Print: milPrinter(order)}
}

func milPrinter(order ir.Order) steps.MILPrinter {
	print := mil.ExcerptPrinter(order)
	return func(e, redex ir.Expr, width, room int) (t steps.Text) {
		t.Term, t.Redex = print(mil.Excerpt{Expr: e, Mark: redex, Width: width, Room: room})
		return t
	}
}
