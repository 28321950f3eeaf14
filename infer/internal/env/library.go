package env

import (
	"math"
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is the names that are in scope before any definition. Each file of
// the library is checked when a name first needs it.

// Sources gives the items of the library's files.
type Sources interface {
	// Items returns the items of a file such as list.ml, or nil if there is none.
	Items(file string) []ast.Item
	Modules() []string
}

// A CheckFile checks the items of a file of the library in an empty Env, and returns
// them as a module, whose types are named after a path.
type CheckFile func(env *Env, items []ast.Item, path string) *typed.Module

type library struct {
	sources    Sources // may be nil
	check      CheckFile
	builtin    typed.Module
	files      map[string]*typed.Member           // nil for one that is missing, or being checked
	stdlib     map[*dialect.Dialect]*typed.Member // the module Stdlib, for each dialect
	primitives map[string]*typed.Binding
	identities int // how many modules have been made
}

func newLibrary(sources Sources, check CheckFile) *library {
	l := &library{sources: sources, check: check, files: map[string]*typed.Member{}, stdlib: map[*dialect.Dialect]*typed.Member{}, primitives: map[string]*typed.Binding{}}
	for _, def := range []*types.Def{
		types.Int.Def, types.Float.Def, types.Char.Def, types.String.Def, types.Bool.Def,
		types.Unit.Def, types.Exn.Def, types.List, types.Ref, types.Array,
	} {
		l.builtin.Add(&typed.Member{Space: typed.TypeSpace, Name: def.Name, Def: def})
		l.builtin.Add(&typed.Member{Space: typed.TypeSpace, Name: def.OCamlName, Def: def})
	}
	for _, con := range slices.Concat(types.List.Cons, types.Sum.Cons) {
		b := typed.NewConstructor(con)
		l.builtin.Add(&typed.Member{Space: typed.ValueSpace, Name: con.Name, Binding: b})
		l.builtin.Add(&typed.Member{Space: typed.ConSpace, Name: con.Name, Binding: b})
	}
	l.builtin.Add(&typed.Member{Space: typed.FieldSpace, Name: types.Contents.Fields[0], Record: types.Contents})
	return l
}

var typeFiles = []string{"stdlib"}

// topLevel returns the files whose names need no module, in the order of a search.
func topLevel(space typed.Space, d *dialect.Dialect) []string {
	if space != typed.ValueSpace {
		return typeFiles
	}
	return d.Prelude
}

// find returns the meaning of an unqualified name, or nil.
func (l *library) find(space typed.Space, name string, d *dialect.Dialect) *typed.Member {
	if space == typed.ModuleSpace {
		return l.module(name, d)
	}
	for _, file := range topLevel(space, d) {
		if top := l.load(file, ""); top != nil {
			if m := top.Module.Find(space, name); m != nil {
				return m
			}
		}
		if m := l.builtin.Find(space, name); m != nil && (d.PrefixTypes || !isPolyOnly(m)) {
			return m
		}
	}
	return nil
}

func isPolyOnly(builtin *typed.Member) bool {
	return builtin.Binding != nil && builtin.Binding.Con.Def == types.Sum || builtin.Def != nil && builtin.Name != builtin.Def.OCamlName
}

// module also knows the Stdlib__Map and CamlinternalLazy that OCaml's compiler
// prints for Map and Lazy.
func (l *library) module(name string, d *dialect.Dialect) *typed.Member {
	name = strings.TrimPrefix(strings.TrimPrefix(name, "Stdlib__"), "Camlinternal")
	if name == "Stdlib" || name == "Pervasives" {
		return l.wholeTopLevel(d)
	}
	if l.sources == nil || l.files[name] == nil && !strings.HasSuffix(name, "_") && !slices.Contains(l.sources.Modules(), name) {
		return nil
	}
	return l.load(name, name)
}

// wholeTopLevel returns the module Stdlib. Its submodules are not listed in
// it, so that they need not all be checked.
func (l *library) wholeTopLevel(d *dialect.Dialect) *typed.Member {
	if l.stdlib[d] == nil {
		module := &typed.Module{Name: "Stdlib", Identity: &typed.Identity{}}
		for _, m := range slices.Backward(l.definitions(d)) {
			module.Add(m)
		}
		l.stdlib[d] = &typed.Member{Space: typed.ModuleSpace, Name: module.Name, Module: module}
	}
	return l.stdlib[d]
}

// MemberOf returns a member of any module, Stdlib included, or nil.
func (env *Env) MemberOf(module *typed.Module, space typed.Space, name string) *typed.Member {
	for d, stdlib := range env.library.stdlib {
		if stdlib.Module == module {
			return env.library.find(space, name, d)
		}
	}
	return module.Find(space, name)
}

// load returns the module that a file is, or nil if there is no such file.
func (l *library) load(name, path string) *typed.Member {
	if m, seen := l.files[name]; seen || l.sources == nil {
		return m
	}
	l.files[name] = nil
	items := l.sources.Items(strings.ToLower(name[:1]) + name[1:] + ".ml")
	if len(items) == 0 {
		return nil
	}
	defer func(made int) { l.identities = made }(l.identities)
	l.identities = math.MinInt // however late it is checked, it is older than any user's module
	module := l.check(empty(l), items, path)
	l.files[name] = &typed.Member{Span: items[0].Where().File.Span(0, 0), Space: typed.ModuleSpace, Name: name, Module: module}
	return l.files[name]
}

// definitions returns what the files of a notation's top level define, with
// each name before those that it shadows.
func (l *library) definitions(d *dialect.Dialect) (all []*typed.Member) {
	for _, file := range topLevel(typed.ValueSpace, d) {
		if top := l.load(file, ""); top != nil {
			for _, m := range slices.Backward(top.Module.Members) {
				all = append(all, m)
			}
		}
	}
	return all
}

// members returns all the unqualified names of a notation. The modules among
// them are empty, so that listing them checks none.
func (l *library) members(d *dialect.Dialect) []*typed.Member {
	all := l.definitions(d)
	for _, m := range l.builtin.Members {
		if m.Name != "[]" && (d.PrefixTypes || !isPolyOnly(m)) {
			all = append(all, m)
		}
	}
	if l.sources != nil {
		for _, name := range append(l.sources.Modules(), "Stdlib") {
			all = append(all, &typed.Member{Space: typed.ModuleSpace, Name: name, Module: &typed.Module{Name: name}})
		}
	}
	return all
}

// FromLibrary returns the library's own meaning of a name such as `Some` or
// `Lazy.force`, whatever a program has defined under that name. The inferencer
// needs those for the code that it writes itself.
func (c *Context) FromLibrary(space typed.Space, name string, at source.Span) (m *typed.Member) {
	if module, member, qualified := strings.Cut(name, "."); !qualified {
		m = c.library.find(space, name, dialect.Poly)
	} else if owner := c.library.module(module, dialect.Poly); owner != nil {
		m = owner.Module.Find(space, member)
	} else if at.InLibrary() { // it is that very module that is being checked
		m = c.Peek(space, ast.Name{Span: at, Text: member})
	}
	if m == nil {
		panic(hm.Errorf(at, "this needs `%s` from the library", name))
	}
	return m
}

// OptionOf returns the type Option t.
func (c *Context) OptionOf(t types.Type, at source.Span) types.Type {
	return c.FromLibrary(typed.TypeSpace, "Option", at).Def.Of(t)
}

// Primitive returns the library's first name for a primitive of MIL, or nil.
func (env *Env) Primitive(name string) *typed.Binding { return env.library.primitives[name] }

// AddPrimitive notes an external of the library.
func (env *Env) AddPrimitive(b *typed.Binding) {
	if env.Primitive(b.Primitive) == nil {
		env.library.primitives[b.Primitive] = b
	}
}
