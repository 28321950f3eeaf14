package forms

import (
	"slices"
	"strings"

	"poly/infer/internal/elab"
	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the rules for records. Package elab finds which record is meant.
// A constructor needs no rule of its own: it is a variable with a function type.

// record is T-Record. With a base, the fields that are not given keep their
// types, and the others may change theirs.
//
//	R has the fields xᵢ : Tᵢ    Γ ⊢ eᵢ : τᵢ    τᵢ ~ Tᵢ
//	──────────────────────────────────────────────────
//	           Γ ⊢ {x₁ = e₁; …; xₙ = eₙ} : R
func (f *Forms) record(e *ast.Record) typed.Expr {
	f.in.Applying(rule.Record)
	result := &typed.Record{Mutable: f.elab.MayBeMutable(e.Fields[0].Name)}
	data := elab.Data{Rule: rule.Record, At: e, Effectful: result.Mutable, Chosen: func(r elab.Instance) { f.buildRecord(e, result, r) }}
	if e.Base != nil {
		result.Base = f.in.Infer(e.Base)
		data.Also = hm.TypeOf(result.Base)
	}
	var names []ast.Name
	for _, field := range e.Fields {
		names, data.Parts = append(names, field.Name), append(data.Parts, field.Value)
	}
	t, fields := f.elab.Record(data, names, e.Base == nil)
	result.Node = hm.Node(e, t)
	for i, field := range e.Fields {
		result.Values = append(result.Values, f.in.Expect(field.Value, fields[i], rule.Record))
	}
	return result
}

// buildRecord is the part of T-Record that needs to know which record r is built.
func (f *Forms) buildRecord(e *ast.Record, result *typed.Record, r elab.Instance) {
	env.RefusePrivate(r.Constructor, e)
	result.Indexes, result.Mutable = r.Indexes, r.Mutable != nil
	for i := range r.Args {
		if r.IsMutable(i) {
			f.in.MarkImperative(f.elab.Part(r, i))
		}
	}
	if result.Mutable {
		f.in.Perform(types.State, rule.Record, e)
	}
	if e.Base == nil {
		if len(r.Indexes) < len(r.Args) {
			panic(hm.Errorf(e.Span, "this `%s` lacks %s", r.Def.Name, missingFields(r.Constructor, r.Indexes)))
		}
		return
	}
	old := f.elab.Instantiate(r.Constructor)
	f.in.Equate(hm.TypeOf(result.Base), old.Type, rule.Record, e.Base)
	for i := range r.Args {
		if !slices.Contains(r.Indexes, i) {
			f.in.Equate(f.elab.Part(old, i), f.elab.Part(r, i), rule.Record, e.Base)
		}
	}
}

func missingFields(con *types.Constructor, given []int) string {
	var missing []string
	for i, field := range con.Fields {
		if !slices.Contains(given, i) {
			missing = append(missing, "`"+field+"`")
		}
	}
	if len(missing) == 1 {
		return "the field " + missing[0]
	}
	return "the fields " + strings.Join(missing, ", ")
}

// field is T-Field.
//
//	R has the field x : T    Γ ⊢ e : τ    τ ~ R
//	───────────────────────────────────────────
//	                Γ ⊢ e.x : T
func (f *Forms) field(e *ast.Field) typed.Expr {
	f.in.Applying(rule.Field)
	result := &typed.Field{Record: f.in.Infer(e.Record)}
	result.Node = hm.Node(e, f.selection(e, result.Record, func(con *types.Constructor, index int) {
		if result.Index = index; con.IsMutable(index) {
			f.in.Perform(types.State, rule.Field, e)
		}
	}))
	return result
}

// selection returns the type of the field in `record.x`. It calls chosen once it
// knows which field of which record that is.
func (f *Forms) selection(e *ast.Field, record typed.Expr, chosen func(con *types.Constructor, index int)) types.Type {
	data := elab.Data{Rule: rule.Field, At: e, Parts: []ast.Node{e}, Also: hm.TypeOf(record), Chosen: func(r elab.Instance) {
		f.in.Equate(hm.TypeOf(record), r.Type, rule.Field, e.Record)
		chosen(r.Constructor, r.Indexes[0])
	}}
	data.Effectful = f.elab.MayBeMutable(e.Name)
	_, fields := f.elab.Record(data, []ast.Name{e.Name}, false)
	return fields[0]
}
