package declare

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file compares types and their declarations. A signature must agree with its
// module, and `type t = M.t = A | B` must repeat the constructors of M.t.

// Revealing lets comparisons see through the abstract types that some signatures
// made, until its result is called. While a module is matched with a signature,
// the signature's t and the module's t are the same type.
func (d *Declarer) Revealing(seals ...*types.Seal) (done func()) {
	outer := d.names.Revealed
	d.names.Revealed = slices.Concat(outer, seals)
	return func() { d.names.Revealed = outer }
}

// Reveal replaces those abstract types in t by what they stand for.
func (d *Declarer) Reveal(t types.Type) types.Type {
	d.in.Step(1)
	t = types.Map(types.Resolve(t), d.Reveal)
	if con, ok := t.(*types.Con); ok && con.Def.Seal != nil && slices.Contains(d.names.Revealed, con.Def.Seal) {
		return d.Reveal(d.in.Substitute(con.Def.Params, con.Args, con.Def.Rep))
	}
	return t
}

// Same reports whether two types are equal, once revealed.
func (d *Declarer) Same(a, b types.Type) bool { return types.Same(d.Reveal(a), d.Reveal(b)) }

// Implements tells the Listener which member implements the specification at a
// span. It does so even while a named signature is being read again, because each
// module that has the signature implements it afresh.
func (d *Declarer) Implements(spec source.Span, m *typed.Member) {
	if d.names.Listener != nil && !d.in.TypesOnly && d.names.Applications == 0 && spec != m.Span {
		d.names.Listener(typed.Reference{Use: spec, Def: m.Span, Space: m.Space, Member: m, Matches: true})
	}
}

// ConstructorDifference says why t does not have the constructors that spec lists.
// If it has them, it returns "" and ties each to the one of t that it stands for.
func (d *Declarer) ConstructorDifference(spec *types.Def, t types.Type) string {
	cons := types.DefOf(t).Visible()
	switch {
	case cons == nil:
		return "only one of them lists constructors or fields"
	case types.DefOf(t).Private && !spec.Private:
		return "the type is private"
	case len(cons) != len(spec.Cons):
		return "they have different constructors"
	}
	for i, con := range spec.Cons {
		if why := d.ArgumentDifference(con, cons[i], t); why != "" {
			return why
		}
		con.Of = cons[i]
		for j, field := range con.Fields {
			d.Implements(con.FieldAt(j), &typed.Member{Span: cons[i].FieldAt(j), Space: typed.FieldSpace, Name: field, Record: cons[i]})
		}
		if con.Fields == nil {
			d.Implements(con.At, &typed.Member{Span: cons[i].At, Space: typed.ConSpace, Name: con.Name, Binding: typed.NewConstructor(cons[i])})
		}
	}
	return ""
}

// ArgumentDifference says how a constructor differs from one of the type t, or returns "".
func (d *Declarer) ArgumentDifference(spec, actual *types.Constructor, t types.Type) string {
	switch {
	case !slices.Equal(spec.Fields, actual.Fields):
		return "they have different fields, or have them in another order"
	case spec.Fields == nil && spec.Name != actual.Name && spec.Def != types.Exn.Def:
		return "they have different constructors, or have them in another order"
	case len(spec.Args) != len(actual.Args) || spec.Tupled != actual.Tupled:
		return "`" + spec.Name + "` has different arguments"
	}
	for i, arg := range spec.Args {
		own := d.in.Substitute(actual.Def.Params, types.Resolve(t).(*types.Con).Args, actual.Args[i])
		switch record := spec.InlineRecord(); {
		case record != nil && actual.InlineRecord() != nil:
			record.Def.Rep = own
			return d.ConstructorDifference(record.Def, own)
		case spec.IsMutable(i) != actual.IsMutable(i):
			return "`" + spec.Fields[i] + "` is mutable in only one of them"
		case d.Same(arg, own):
		case spec.Fields != nil:
			return "`" + spec.Fields[i] + "` has different types"
		default:
			return "`" + spec.Name + "` has different arguments"
		}
	}
	return ""
}
