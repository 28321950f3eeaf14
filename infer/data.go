package infer

import (
	"slices"
	"strings"

	"poly/infer/internal/rule"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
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
	if in.redefinesLists() {
		return in.exprAs(consed(e), in.expected())
	}
	elems, t := in.alike(e.Elems, rule.List)
	return &typed.List{Node: node(e, types.List.Of(t)), Elems: elems}
}

// redefinesLists reports whether [] or :: is a constructor of some other type.
func (in *inferencer) redefinesLists() bool {
	other := func(name string) bool {
		s := in.env.index[typed.ConSpace][name]
		return s != nil && !s.Faulty() && s.Binding.Con.Def != types.List
	}
	return other("[]") || other("::")
}

// consed returns [a, b] as a :: b :: [].
func consed(e *ast.List) ast.Expr {
	var rest ast.Expr = &ast.Var{Span: e.Span, Name: "[]"}
	for _, elem := range slices.Backward(e.Elems) {
		rest = &ast.Binary{Span: e.Span, Op: &ast.Var{Span: e.Span, Name: "::"}, Left: elem, Right: rest}
	}
	return rest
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
	con, indexes := in.recordWith(names, e.Base == nil, func() types.Type {
		if t := in.expected(); t != nil || e.Base == nil {
			return t
		}
		return typeOf(result.Base)
	})
	refusePrivate(con, e)
	t, fields := in.freshInstance(con)
	result.Node, result.Indexes, result.Mutable = node(e, t), indexes, con.Mutable != nil
	for i, field := range fields {
		if con.IsMutable(i) {
			in.markImperative(field)
		}
	}
	if result.Mutable {
		in.perform(types.State, rule.Record, e)
	}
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
	record, con, index, t := in.selection(e)
	if con.IsMutable(index) {
		in.perform(types.State, rule.Field, e)
	}
	return &typed.Field{Node: node(e, t), Record: record, Index: index}
}

// selection infers the record of e.x, and returns which field x is and its type.
func (in *inferencer) selection(e *ast.Field) (record typed.Expr, con *types.Constructor, index int, t types.Type) {
	record = in.expr(e.Record)
	con, indexes := in.recordWith([]ast.Name{e.Name}, false, func() types.Type { return in.known(typeOf(record)) })
	whole, fields := in.freshInstance(con)
	in.equate(typeOf(record), whole, rule.Field, e.Record)
	return record, con, indexes[0], fields[indexes[0]]
}

// recordWith returns the record type that some field names mean, and where
// they stand in it. It takes the type that is known, if that has the first
// field, and otherwise the newest that fits; exact asks for no other fields.
func (in *inferencer) recordWith(names []ast.Name, exact bool, known func() types.Type) (con *types.Constructor, indexes []int) {
	lead := names[max(0, slices.IndexFunc(names, func(name ast.Name) bool { return in.fieldName(name) != name.Text }))]
	newest := in.peek(typed.FieldSpace, lead)
	var fitting []*types.Constructor
	for _, m := range in.meanings(typed.FieldSpace, lead) {
		lacks := func(name ast.Name) bool { return !slices.Contains(m.Record.Fields, in.fieldName(name)) }
		if !slices.ContainsFunc(names, lacks) && (!exact || len(names) == len(m.Record.Fields)) {
			fitting = append(fitting, m.Record)
		}
	}
	if len(fitting) != 1 || in.directed || lead.Dialect().SharesConstructors {
		if cons := constructorsOf(known()); len(cons) == 1 && slices.Contains(cons[0].Fields, in.fieldName(lead)) {
			con = cons[0]
		}
	}
	if con == nil && (len(fitting) == 0 || newest.Faulty()) {
		con = in.found(typed.FieldSpace, lead, newest).Record
	} else if con == nil {
		con = fitting[0]
	}
	for _, name := range names {
		i := slices.Index(con.Fields, in.fieldName(name))
		if i < 0 {
			other := in.find(typed.FieldSpace, name).Record
			panic(refuse(name.Span, "`%s` is a field of `%s`, but `%s` is a field of `%s`", name.Text, other.Def.Name, lead.Text, con.Def.Name))
		}
		if slices.Contains(indexes, i) {
			panic(refuse(name.Span, "the field `%s` is given twice", name.Text))
		}
		indexes = append(indexes, i)
		if in.Refer != nil {
			in.used(typed.FieldSpace, name, &typed.Member{Span: con.FieldAt(i), Space: typed.FieldSpace, Name: con.Fields[i], Record: con})
		}
	}
	return con, indexes
}

// fieldName returns the name of a field without its modules.
func (in *inferencer) fieldName(name ast.Name) string {
	if token.IsQualified(name.Text) && !in.env.isDotted(in.env.index[typed.FieldSpace][name.Text]) {
		_, name = cutPath(name)
	}
	return name.Text
}

// freshInstance returns the type that a constructor builds and the types of
// its arguments, over fresh variables.
func (in *inferencer) freshInstance(con *types.Constructor) (result types.Type, args []types.Type) {
	params := in.freshFor(con.Def.Params)
	for _, arg := range con.Args {
		args = append(args, in.substitute(con.Def.Params, params, arg))
		in.directed = in.directed || directs(arg)
	}
	return con.Def.Of(params...), args
}

// dataOf returns the named type at the head of t, or one of which nothing is known.
func dataOf(t types.Type) *types.Def {
	if con, ok := types.Resolve(t).(*types.Con); ok {
		return con.Def
	}
	return &types.Def{}
}

// constructorsOf returns the constructors of t that users can see.
func constructorsOf(t types.Type) []*types.Constructor {
	switch def := dataOf(t); {
	case def == types.Ref:
		return []*types.Constructor{types.Contents}
	case def.Abstract:
		return nil
	default:
		return def.Cons
	}
}

// refusePrivate is called where a value is built or changed.
func refusePrivate(con *types.Constructor, at ast.Node) {
	if con.Def.Private {
		panic(refuse(at.Where(), "the type `%s` is private, so only its own module can make or change its values", con.Def.Name))
	}
}
