package infer

import (
	"slices"
	"strings"

	"poly/infer/internal/rule"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// This file has the rules for tuples, lists and records. A constructor needs
// no rule: it is a variable with a function type.

// tuple is T-Tuple.
//
//	          Γ ⊢ eᵢ : τᵢ
//	───────────────────────────────
//	Γ ⊢ (e₁, …, eₙ) : (τ₁, …, τₙ)
func (in *inferencer) tuple(e *ast.Tuple) typed.Expr {
	elems, parts := make([]typed.Expr, len(e.Elems)), make([]types.Type, len(e.Elems))
	for i, elem := range e.Elems {
		elems[i] = in.expr(elem)
		parts[i] = typeOf(elems[i])
	}
	return &typed.Tuple{Node: node(e, types.Tuple.Of(parts...)), Elems: elems}
}

// list is T-List.
//
//	Γ ⊢ eᵢ : τᵢ    τᵢ ~ τ₁
//	─────────────────────────
//	Γ ⊢ [e₁, …, eₙ] : List τ₁
func (in *inferencer) list(e *ast.List) typed.Expr {
	elems, t := in.alike(e.Elems, rule.List)
	return &typed.List{Node: node(e, types.List.Of(t)), Elems: elems}
}

// alike infers expressions that must have one type, and returns that type.
func (in *inferencer) alike(exprs []ast.Expr, by rule.Name) ([]typed.Expr, types.Type) {
	if len(exprs) == 0 {
		return nil, in.Fresh()
	}
	all := []typed.Expr{in.expr(exprs[0])}
	for _, e := range exprs[1:] {
		all = append(all, in.expect(e, typeOf(all[0]), by))
	}
	return all, typeOf(all[0])
}

// record is T-Record. With a base, the fields that are not given keep their
// types, and the others may change theirs.
//
//	R has the fields xᵢ : Tᵢ    Γ ⊢ eᵢ : τᵢ    τᵢ ~ Tᵢ
//	──────────────────────────────────────────────────
//	           Γ ⊢ {x₁ = e₁; …; xₙ = eₙ} : R
func (in *inferencer) record(e *ast.Record) typed.Expr {
	names := make([]ast.Name, len(e.Fields))
	for i, f := range e.Fields {
		names[i] = f.Name
	}
	result := &typed.Record{}
	if e.Base != nil {
		result.Base = in.expr(e.Base)
	}
	con, indexes := in.recordWith(names, result.Base, e.Base == nil)
	t, fields := in.freshInstance(con)
	result.Node, result.Indexes = node(e, t), indexes
	if e.Base != nil {
		old, kept := in.freshInstance(con)
		in.equate(typeOf(result.Base), old, rule.Record, e.Base)
		for i := range fields {
			if !slices.Contains(indexes, i) {
				in.equate(kept[i], fields[i], rule.Record, e.Base)
			}
		}
	} else if len(indexes) < len(fields) {
		panic(refuse(e.Span, "this `%s` lacks %s", con.Def.Name, missingFields(con, indexes)))
	}
	for i, f := range e.Fields {
		result.Values = append(result.Values, in.expect(f.Value, fields[indexes[i]], rule.Record))
	}
	return result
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
func (in *inferencer) field(e *ast.Field) typed.Expr {
	record := in.expr(e.Record)
	con, indexes := in.recordWith([]ast.Name{e.Name}, record, false)
	t, fields := in.freshInstance(con)
	in.equate(typeOf(record), t, rule.Field, e.Record)
	return &typed.Field{Node: node(e, fields[indexes[0]]), Record: record, Index: indexes[0]}
}

// recordWith returns the record type that some field names mean, and where
// they stand in it. Of several types it takes the one that the subject is
// known to have, or else the newest that fits; exact asks for no other fields.
func (in *inferencer) recordWith(names []ast.Name, subject typed.Expr, exact bool) (*types.Constructor, []int) {
	newest := in.find(typed.FieldSpace, names[0])
	var fitting []*types.Constructor
	for e := in.env.index[typed.FieldSpace][names[0].Text]; e != nil && e.Record != nil; e = e.Shadowed {
		lacks := func(name ast.Name) bool { return !slices.Contains(e.Record.Fields, name.Text) }
		if !slices.ContainsFunc(names, lacks) && (!exact || len(names) == len(e.Record.Fields)) {
			fitting = append(fitting, e.Record)
		}
	}
	con := append(fitting, newest.Record)[0]
	if len(fitting) > 1 && subject != nil {
		in.solve()
		if i := slices.IndexFunc(fitting, func(c *types.Constructor) bool { return types.Is(typeOf(subject), c.Def) }); i >= 0 {
			con = fitting[i]
		}
	}
	var indexes []int
	for _, name := range names {
		i := slices.Index(con.Fields, name.Text)
		if i < 0 {
			other := in.find(typed.FieldSpace, name).Record
			panic(refuse(name.Span, "`%s` is a field of `%s`, but `%s` is a field of `%s`", name.Text, other.Def.Name, names[0].Text, con.Def.Name))
		}
		if slices.Contains(indexes, i) {
			panic(refuse(name.Span, "the field `%s` is given twice", name.Text))
		}
		indexes = append(indexes, i)
	}
	return con, indexes
}

// freshInstance returns the type that a constructor builds and the types of
// its arguments, over fresh variables.
func (in *inferencer) freshInstance(con *types.Constructor) (result types.Type, args []types.Type) {
	params := in.freshFor(con.Def.Params)
	for _, arg := range con.Args {
		args = append(args, in.substitute(con.Def.Params, params, arg))
	}
	return con.Def.Of(params...), args
}
