package lower

import (
	"cmp"
	"slices"

	"poly/internal/base/match"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/types"
)

// This file translates the declarations of types, exceptions and operations,
// each when it is first needed.

func builtinData() map[*types.Def]*ir.Data {
	return map[*types.Def]*ir.Data{
		types.Int.Def: ir.Int.Data, types.Float.Def: ir.Float.Data, types.Char.Def: ir.Char.Data,
		types.String.Def: ir.String.Data, types.Bool.Def: ir.Bool.Data, types.Unit.Def: ir.Unit.Data,
		types.Exn.Def: ir.Exn.Data, types.List: ir.List, types.Ref: ir.Cell, types.Array: ir.Array,
	}
}

func builtinConstructors() map[*types.Constructor]*ir.Constructor {
	return map[*types.Constructor]*ir.Constructor{types.List.Cons[0]: ir.Nil, types.List.Cons[1]: ir.Cons}
}

// forDeclaration returns a lowering in which the type variables of a declaration
// are in scope, and those variables in MIL. It has no meter, because a declaration
// that was interrupted half way would stay in the tables.
func (l *lowering) forDeclaration(vars []*types.Var) (*lowering, []*ir.TypeVar) {
	inner := l.start(unmetered(), l.at, l.complete)
	params := make([]*ir.TypeVar, len(vars))
	for i, v := range vars {
		params[i] = inner.newVarLike(v)
		inner.quantified[v] = params[i]
	}
	return inner, params
}

func (l *lowering) dataType(def *types.Def) *ir.Data {
	if l.data[def] != nil {
		return l.data[def]
	}
	inner, params := l.forDeclaration(def.Params)
	data := &ir.Data{Name: def.Name, Params: params, Abstract: def.Abstract}
	l.data[def] = data
	if same := cmp.Or(def.Manifest, def.Rep, def.Alias); same != nil {
		data.Defined = inner.typ(same)
		if def.Rep != nil && !def.Abstract {
			for _, con := range def.Cons {
				data.Sealed = append(data.Sealed, inner.translateConstructor(con, data))
			}
		}
		return data
	}
	for _, con := range def.Cons {
		data.Cons = append(data.Cons, inner.declareConstructor(con, data))
	}
	if data.Abstract {
		showLibraryType(data)
	}
	return data
}

// showLibraryType recognises the library's types of lazy values and of bytes, by
// the names of their constructors. They are abstract, but they should print as
// `lazy 3` and `Bytes.of_string "ab"`, and not as <abstr>.
func showLibraryType(data *ir.Data) {
	has := func(name string) bool {
		return slices.ContainsFunc(data.Cons, func(con *ir.Constructor) bool { return con.Name == name })
	}
	for _, con := range data.Cons {
		switch {
		case con.Name == "Ready_":
			con.Shown.Name = ir.ShownForced
		case has("Ready_"):
			con.Shown.Name = ir.ShownLazy
		case con.Name == "Bytes_":
			con.Shown.Name = ir.ShownBytes
		default:
			return
		}
		data.Abstract = false
	}
}

func (l *lowering) declareConstructor(con *types.Constructor, data *ir.Data) *ir.Constructor {
	l.cons[con] = l.translateConstructor(con, data)
	if con.Sealed != nil {
		l.cons[con].Sealed = l.translateConstructor(con.Sealed, data)
	}
	return l.cons[con]
}

func (l *lowering) translateConstructor(con *types.Constructor, data *ir.Data) *ir.Constructor {
	shown := ir.Notation{Name: con.Path + con.Name, Tupled: con.Tupled, Labels: con.Fields, Mutable: con.Mutable}
	result := &ir.Constructor{Name: shown.Name, Data: data, Shown: shown}
	switch con.Name {
	case "[]":
		result.Name = ir.Nil.Name
	case "::":
		result.Name, result.Shown.Name = ir.Cons.Name, "(::)"
	}
	for i, arg := range con.Args {
		result.Fields = append(result.Fields, l.typ(arg))
		if isMutable(result, i) {
			result.Fields[i] = ir.Cell.Of(result.Fields[i])
		}
	}
	if con.Tupled {
		result.Fields = result.Fields[0].(*ir.TupleType).Elems
	}
	return result
}

func (l *lowering) constructor(con *types.Constructor) *ir.Constructor {
	con = match.Original(con)
	l.dataType(con.Def)
	if l.cons[con] != nil {
		return l.cons[con]
	}
	if i := slices.IndexFunc(ir.Exceptions, func(c *ir.Constructor) bool { return c.Name == con.Path+con.Name }); i >= 0 && con.Library {
		return ir.Exceptions[i]
	}
	inner, _ := l.forDeclaration(nil)
	return inner.declareConstructor(con, ir.Exn.Data)
}

func (l *lowering) operation(label *types.Label) *ir.Effect {
	if l.operations[label] == nil {
		inner, vars := l.forDeclaration(label.Vars)
		param := label.Param
		if label.Local { // it carries a stamp
			param = types.Tuple.Of(types.Int, param)
		}
		l.operations[label] = &ir.Effect{Name: label.Name, Control: true, Vars: vars, Param: inner.typ(param), Result: inner.typ(label.Result)}
	}
	return l.operations[label]
}
