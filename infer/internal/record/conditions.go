package record

import (
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
)

// This file records the premises that a rule takes from a declaration, such as
// "Point has x : Int".

// noteConditions adds those of e to its judgement, which has just ended.
func (r *Recorder) noteConditions(j *trace.Judgement, e ast.Expr) {
	typeOf := func(part ast.Expr) *trace.Type {
		for _, premise := range j.Premises {
			if premise.Span == part.Where() {
				return premise.Type
			}
		}
		return nil
	}
	hasField := func(record *trace.Type, name ast.Name, t *trace.Type) {
		if record != nil && t != nil {
			j.Conditions = append(j.Conditions, trace.Condition{Record: record, Text: name.Text, Type: t})
		}
	}
	switch e := e.(type) {
	case *ast.Field:
		hasField(typeOf(e.Record), e.Name, j.Type)
	case *ast.Record:
		for _, f := range e.Fields {
			hasField(j.Type, f.Name, typeOf(f.Value))
		}
	case *ast.Assign:
		if field, ok := e.Target.(*ast.Field); ok {
			hasField(typeOf(field.Record), field.Name, typeOf(e.Value))
		}
	case *ast.Handle:
		for _, clause := range e.Clauses {
			if op := r.Find(typed.OpSpace, clause.Op); op != nil && op.Binding != nil {
				j.Conditions = append(j.Conditions, trace.Condition{Text: clause.Op.Text, Type: r.schemeOf(op.Binding)})
			}
		}
	}
}
