package lower

import (
	"context"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/internal/base/tree/typed"
)

// This file lowers for the stepper, which needs to know the source of each part of
// the MIL. steps.Marks says how that is kept.

// Marked lowers an expression, and afresh each definition that it needs, and fills in
// their marks. The types stay those of l, so the two can share data. The error is as for Lower.
func (l *Lowerer) Marked(ctx context.Context, define *typed.Define, marks *steps.Marks) (err error) {
	defer work.Recover(&err)
	marking, meter := *l, work.NewMeter(ctx)
	marking.globals, marking.marks = map[*typed.Binding]*ir.Var{}, marks
	if problem := diag.Catch(func() {
		marking.start(&meter, define.Span, false).defineWeak()
		marking.start(&meter, define.Span, false).item(define)
	}); problem != nil {
		return problem
	}
	return nil
}

// noteDefinition is called when an item has been lowered.
func (l *lowering) noteDefinition(define *typed.Define, defs []*ir.Def) {
	if l.marks != nil {
		noted := steps.Definition{Define: define, Defs: defs, Globals: map[*typed.Binding]*ir.Def{}}
		for _, b := range define.Group.Bindings() {
			noted.Globals[b] = l.globals[b].Def
		}
		l.marks.Definitions = append(l.marks.Definitions, noted)
	}
}

// isMarked reports whether the code for a node gets marks.
func (l *lowering) isMarked(e typed.Expr) bool {
	return l.marks != nil && (l.marksLibrary || !e.Info().InLibrary())
}

// marked returns the term that f lowers e to. If e gets a mark, that is a variable,
// which a statement of its own binds. Closed is as for ownType.
func (l *lowering) marked(e typed.Expr, closed []bool, f func() term) term {
	switch e.(type) {
	case *lowered, *typed.NewException, *typed.NewOperation: // the last two bind a stamp for the code after them
		return f()
	}
	if !l.isMarked(e) {
		return f()
	}
	mark := &steps.Mark{Expr: e, Outer: l.mark, Function: l.function}
	l.mark = mark
	t := l.block(f)
	l.mark = mark.Outer
	v := &ir.Var{Name: "v", Type: l.ownType(e.Info().Type, closed)}
	l.marks.Expressions[v] = mark
	return pure(l.letBind(v, t))
}

// insideFunction is called as the body of a lambda begins, and its result as that ends.
func (l *lowering) insideFunction(e *typed.Lambda) (leave func()) {
	mark, function := l.mark, l.function
	l.mark, l.function = nil, e
	return func() { l.mark, l.function = mark, function }
}
