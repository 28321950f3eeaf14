package infer

import (
	"iter"
	"slices"
	"strings"

	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// A library is the names that are in scope before any definition.
type library struct {
	builtin    typed.Module
	primitives map[string]*typed.Binding
}

func newLibrary() *library {
	l := &library{primitives: map[string]*typed.Binding{}}
	for _, def := range []*types.Def{
		types.Int.Def, types.Float.Def, types.Char.Def, types.String.Def, types.Bool.Def,
		types.Unit.Def, types.Exn.Def, types.List, types.Ref,
	} {
		l.builtin.Add(&typed.Member{Space: typed.TypeSpace, Name: def.Name, Def: def})
		l.builtin.Add(&typed.Member{Space: typed.TypeSpace, Name: strings.ToLower(def.Name), Def: def})
	}
	for _, con := range slices.Concat(types.List.Cons[1:], types.Sum.Cons) {
		b := &typed.Binding{Name: con.Name, Scheme: constructorScheme(con), Con: con}
		l.builtin.Add(&typed.Member{Space: typed.ValueSpace, Name: con.Name, Binding: b})
		l.builtin.Add(&typed.Member{Space: typed.ConSpace, Name: con.Name, Binding: b})
	}
	return l
}

func (l *library) find(space typed.Space, name string, _ bool) *typed.Member {
	return l.builtin.Find(space, name)
}

func (l *library) members(bool) iter.Seq[*typed.Member] { return slices.Values(l.builtin.Members) }
