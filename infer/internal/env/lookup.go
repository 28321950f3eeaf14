package env

import (
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file looks names up, through the modules that qualify them.

// Lookup returns what a variable or a constructor means in an expression.
func (c *Context) Lookup(x *ast.Var) (*typed.Binding, hm.Failure) {
	return c.Use(x, c.Peek(typed.ValueSpace, NameOf(x)))
}

// Use is Lookup, once the search has found m, which may be nil.
func (c *Context) Use(x *ast.Var, m *typed.Member) (*typed.Binding, hm.Failure) {
	within := c.Used(typed.ValueSpace, NameOf(x), m)
	if m == nil {
		return nil, hm.Unbound{Name: x, Scope: c.top, In: within}
	}
	if m.Binding.Con != nil {
		RefusePrivate(m.Binding.Con, x)
	}
	c.Tainted = c.Tainted || m.Binding.Faulty
	if c.Reinterpret != nil {
		return c.Reinterpret(m.Binding), nil
	}
	return m.Binding, nil
}

// RefusePrivate is called where a value is built or changed.
func RefusePrivate(con *types.Constructor, at ast.Node) {
	if con.Def.Private {
		panic(hm.Errorf(at.Where(), "the type `%s` is private, so only its own module can make or change its values", con.Def.Name))
	}
}

// NameOf returns a variable as a name.
func NameOf(x *ast.Var) ast.Name { return ast.Name{Span: x.Span, Text: x.Name} }

// Peek returns what a name means here, or nil. It reports nothing to anyone.
func (c *Context) Peek(space typed.Space, name ast.Name) *typed.Member {
	return c.search(space, name, c.LoadUnit)
}

// Has reports whether a name is in scope.
func (c *Context) Has(space typed.Space, name ast.Name) bool { return c.Peek(space, name) != nil }

// Resolve returns what a name means here, and fails if it means nothing.
func (c *Context) Resolve(space typed.Space, name ast.Name) *typed.Member {
	return c.Found(space, name, c.Peek(space, name))
}

// Found is Resolve, once the search has found m, which may be nil.
func (c *Context) Found(space typed.Space, name ast.Name, m *typed.Member) *typed.Member {
	within := c.Used(space, name, m)
	switch {
	case m == nil:
		panic(hm.Error{Diagnostic: c.Blame.NotInScope(space, name, within)})
	case m.Faulty():
		panic(hm.Cascade{})
	}
	return m
}

// Used tells the Listener that a name means m. If m is nil, it also returns the
// module that lacks the name, and fails if there is no such module.
func (c *Context) Used(space typed.Space, name ast.Name, m *typed.Member) (within *typed.Module) {
	if m != nil && !c.IsHeard() {
		return nil
	}
	if token.IsQualified(name.Text) && (m == nil || m.Name != name.Text) {
		var path ast.Name
		path, name = CutPath(name)
		within = StructureOf(c.Resolve(typed.ModuleSpace, path).Module, path)
	}
	c.Refer(space, name, m, within)
	if m == nil && c.mayLackNames(within) {
		panic(hm.Cascade{})
	}
	return within
}

// mayLackNames reports whether an error may have kept names out of a module or,
// with nil, out of the scope.
func (c *Context) mayLackNames(m *typed.Module) bool {
	if m != nil {
		return m.Faulty
	}
	return c.Newest(typed.ModuleSpace, UnknownNames) != nil
}

// Find returns what a name, which may be qualified, means in a dialect, or nil. It
// reads no other file that has not been read already.
func (env *Env) Find(space typed.Space, name string, d *dialect.Dialect) *typed.Member {
	file := &source.File{Dialect: d}
	return env.search(space, ast.Name{Span: file.Span(0, 0), Text: name}, func(module ast.Name) *typed.Member {
		return env.Unit(func(m *typed.Member) bool { return m.Name == module.Text })
	})
}

// search looks first at the program's own names, then at the library's, and last,
// for a module, at the other files. In OCaml's dialect those come before the library.
func (env *Env) search(space typed.Space, name ast.Name, unit func(ast.Name) *typed.Member) (m *typed.Member) {
	switch s := env.index[space][name.Text]; {
	case token.IsQualified(name.Text) && !env.isDotted(s):
		path, last := CutPath(name)
		if owner := env.search(typed.ModuleSpace, path, unit); owner != nil && owner.Module != nil {
			m = env.MemberOf(owner.Module, space, last.Text)
		}
	case s != nil:
		m = &s.Member
	case space == typed.ModuleSpace && name.Dialect().SiblingsFirst:
		if m = unit(name); m == nil {
			m = env.library.find(space, name.Text, name.Dialect())
		}
	default:
		if m = env.library.find(space, name.Text, name.Dialect()); m == nil && space == typed.ModuleSpace {
			m = unit(name)
		}
	}
	if m == nil || m.Hidden() && !name.InLibrary() {
		return nil
	}
	return m
}

// IsLibraryModule reports whether the library has a module of this name.
func (env *Env) IsLibraryModule(name ast.Name) bool {
	return env.library.module(name.Text, name.Dialect()) != nil
}

// CutPath splits M.N.x into M.N and x, each with its own span.
func CutPath(name ast.Name) (module, last ast.Name) {
	path, rest := token.CutPath(name.Text)
	module, last = ast.Name{Span: name.Span, Text: strings.TrimSuffix(path, ".")}, ast.Name{Span: name.Span, Text: rest}
	if i := strings.LastIndex(name.Source(), rest); i > 0 {
		module.End = name.Start + int32(max(0, strings.LastIndex(name.Source()[:i], ".")))
		last.Start, last.End = name.Start+int32(i), name.Start+int32(i+len(rest))
	}
	return module, last
}

// IsPath reports whether a name is that of a module's member. `List.map` is one,
// unless a definition has the dot in its own name, as in `let List.map = …`.
func (env *Env) IsPath(space typed.Space, name string) bool {
	return token.IsQualified(name) && !env.isDotted(env.index[space][name])
}

// isDotted reports whether s has a dot in its own name, and no module of that name
// has been defined since.
func (env *Env) isDotted(s *typed.Scope) bool {
	if s == nil {
		return false
	}
	module, _, _ := strings.Cut(s.Name, ".")
	return depth(env.index[typed.ModuleSpace][module]) < s.Depth
}

// AsField returns the other reading of `P.x`, which holds if P is a variable and
// there is a field x. Otherwise it returns nil.
func (c *Context) AsField(e *ast.Var) *ast.Field {
	if !c.IsPath(typed.ValueSpace, e.Name) {
		return nil
	}
	owner, field := CutPath(NameOf(e))
	s := c.Newest(typed.ValueSpace, owner.Text)
	if s == nil || s.Binding.Con != nil || depth(c.Newest(typed.ModuleSpace, owner.Text)) > s.Depth ||
		!c.Has(typed.FieldSpace, field) && c.Has(typed.ModuleSpace, owner) {
		return nil
	}
	return &ast.Field{Span: e.Span, Record: &ast.Var{Span: owner.Span, Name: owner.Text}, Name: field}
}

// maxMeanings keeps a name that is declared again and again from costing more at
// each use. An older one can still be found from its type.
const maxMeanings = 1000

// Meanings returns all that a constructor or a field has meant, newest first.
func (c *Context) Meanings(space typed.Space, name ast.Name) (all []*typed.Member) {
	keep := func(m *typed.Member) {
		if m != nil && !m.Faulty() && (!m.Hidden() || name.InLibrary()) {
			all = append(all, m)
		}
	}
	if !c.IsPath(space, name.Text) {
		for s := c.Newest(space, name.Text); s != nil && len(all) < maxMeanings; s = s.Shadowed {
			keep(&s.Member)
		}
		keep(c.library.find(space, name.Text, name.Dialect()))
		return all
	}
	path, last := CutPath(name)
	if owner := c.Peek(typed.ModuleSpace, path); owner != nil && owner.Module != nil {
		for _, m := range slices.Backward(owner.Module.Members) {
			if m.Space == space && m.Name == last.Text {
				keep(m)
			}
		}
	}
	if all == nil {
		keep(c.Peek(space, name))
	}
	return all
}
