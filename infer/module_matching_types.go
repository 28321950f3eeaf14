package infer

import (
	"cmp"
	"slices"

	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file compares the types of a signature with those of a module.

// A typeSpec is a type that a signature has declared.
type typeSpec struct {
	name    ast.Name
	def     *types.Def
	removed bool // it is written with :=
}

// typeSpecs checks a group of types, which may mention each other.
func (in *inferencer) typeSpecs(specs []typeSpec, f fitting) {
	seal := cmp.Or(f.seal, &types.Seal{})
	defer in.revealing(seal)()
	actuals := make([]*typed.Member, len(specs))
	differs := func(i int, why string) {
		show := func(def *types.Def) string {
			p := in.printer(specs[i].name)
			p.Inside = in.path
			return p.Declaration(specs[i].name.Text, def)
		}
		f.report.Declaration(specs[i].name, actuals[i], show(actuals[i].Def), show(specs[i].def), why)
		actuals[i] = nil
	}
	for i, s := range specs {
		in.refining(s.name, typed.TypeSpace, &typed.Member{Def: s.def}, f)
		specs[i].removed = s.removed || f.substituted(s.name.Text, typed.TypeSpace)
		if !specs[i].removed {
			actuals[i] = in.implementation(typed.TypeSpace, s.name, f)
		}
		switch {
		case actuals[i] == nil:
		case actuals[i].Def.Arity() != s.def.Arity():
			differs(i, "they take different numbers of arguments")
		case s.def.Alias == nil:
			s.def.Rep, s.def.Seal = in.expanded(actuals[i].Def, s.def.Self().Args), seal
		}
	}
	for i, s := range specs {
		if actuals[i] != nil {
			if why := in.typeDifference(s.def, actuals[i].Def); why != "" {
				differs(i, why)
			}
		}
	}
	for i, s := range specs {
		in.showType(s, actuals[i], f)
	}
}

// showType puts in scope a type that has been checked.
func (in *inferencer) showType(s typeSpec, actual *typed.Member, f fitting) {
	before, def, name := in.env.top, s.def, s.name
	if actual != nil {
		name.Span = actual.Span
	}
	if actual != nil && f.seal == nil { // the actual type, with only the constructors that are listed
		def = &types.Def{Name: def.Name, Params: def.Params[:def.Arity()], Alias: in.expanded(actual.Def, def.Self().Args)}
		if len(s.def.Cons) > 0 {
			def.Cons = constructorsOf(def.Alias)
		}
	}
	in.addType(name, def, &typed.Declare{Span: s.name.Span})
	if s.removed {
		def.Remembered = false
		in.keepPrivate(before)
	}
}

// typeDifference says why a type is not as specified, or returns "".
func (in *inferencer) typeDifference(spec, actual *types.Def) string {
	t, manifest := in.expanded(actual, spec.Self().Args), cmp.Or(spec.Alias, spec.Manifest)
	if data := dataOf(t); spec.Manifest != nil && data.Manifest != nil && !in.same(manifest, t) {
		t = in.substitute(data.Params, t.(*types.Con).Args, data.Manifest)
	}
	switch {
	case manifest != nil && !in.same(manifest, t):
		return "they are different types"
	case spec.Cons == nil || spec.Alias != nil:
		return ""
	}
	return in.constructorDifference(spec, t)
}

// constructorDifference says why t does not have the constructors of a type,
// or else ties each of those to the one of t that it stands for.
func (in *inferencer) constructorDifference(spec *types.Def, t types.Type) string {
	cons := constructorsOf(t)
	switch {
	case cons == nil:
		return "only one of them lists constructors or fields"
	case dataOf(t).Private && !spec.Private:
		return "the type is private"
	case len(cons) != len(spec.Cons):
		return "they have different constructors"
	}
	for i, con := range spec.Cons {
		if why := in.argumentDifference(con, cons[i], t); why != "" {
			return why
		}
		con.Of = cons[i]
		for j, field := range con.Fields {
			in.matches(con.FieldAt(j), &typed.Member{Span: cons[i].FieldAt(j), Space: typed.FieldSpace, Name: field, Record: cons[i]})
		}
		if con.Fields == nil {
			in.matches(con.At, &typed.Member{Span: cons[i].At, Space: typed.ConSpace, Name: con.Name, Binding: constructorBinding(cons[i])})
		}
	}
	return ""
}

// argumentDifference compares a constructor with one of the type t.
func (in *inferencer) argumentDifference(spec, actual *types.Constructor, t types.Type) string {
	switch {
	case !slices.Equal(spec.Fields, actual.Fields):
		return "they have different fields, or have them in another order"
	case spec.Fields == nil && spec.Name != actual.Name && spec.Def != types.Exn.Def:
		return "they have different constructors, or have them in another order"
	case len(spec.Args) != len(actual.Args) || spec.Tupled != actual.Tupled:
		return "`" + spec.Name + "` has different arguments"
	}
	for i, arg := range spec.Args {
		own := in.substitute(actual.Def.Params, types.Resolve(t).(*types.Con).Args, actual.Args[i])
		switch record := spec.InlineRecord(); {
		case record != nil && actual.InlineRecord() != nil:
			record.Def.Rep = own
			return in.constructorDifference(record.Def, own)
		case spec.IsMutable(i) != actual.IsMutable(i):
			return "`" + spec.Fields[i] + "` is mutable in only one of them"
		case in.same(arg, own):
		case spec.Fields != nil:
			return "`" + spec.Fields[i] + "` has different types"
		default:
			return "`" + spec.Name + "` has different arguments"
		}
	}
	return ""
}
