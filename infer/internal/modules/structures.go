package modules

import (
	"slices"
	"strings"

	"poly/infer/internal/compat"
	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/internal/base/text"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file checks structures, and the items of the module language.

// Item checks `module`, `module type`, `open`, `include` or `#use`.
func (c *Checker) Item(item ast.Item) *typed.Structure {
	emitted, unapplied, before := c.emitted, c.unapplied, c.names.Scope()
	c.emitted, c.unapplied = nil, nil
	s := &typed.Structure{Span: item.Where()}
	if !c.names.Local {
		c.Unfinished = s
	}
	defer func() {
		s.Items, s.Unapplied = c.emitted, c.unapplied
		c.emitted, c.unapplied = emitted, unapplied
	}()
	switch item := item.(type) {
	case *ast.ModuleDecl:
		c.addModule(item.Name, c.module(item.Module, c.names.Structure.Qualified(item.Name.Text)))
		c.markBorrowed(before, item.Module)
		c.markAlias(before, item.Module)
	case *ast.SignatureDecl:
		c.declareSignature(item)
	case *ast.Open:
		c.names.Open(c.counted(c.module(item.Module, c.names.Structure.Path)), item.Module)
	case *ast.Include:
		c.names.Include(c.counted(c.module(item.Module, c.names.Structure.Path)), item.Module)
		c.markBorrowed(before, item.Module)
	case *ast.Use:
		c.expanding(useCost, item.Span)
		c.emit(c.items.Use(item)...)
		s.IsUse = true
	}
	s.Members = c.exports(before).Members
	return s
}

func (c *Checker) addModule(name ast.Name, m *typed.Module) {
	if name.Text != "_" {
		c.names.Declare(typed.Member{Span: name.Span, Space: typed.ModuleSpace, Name: name.Text, Module: m})
	}
}

// counted charges for copying the members of a module into the scope.
func (c *Checker) counted(m *typed.Module) *typed.Module {
	c.in.Step(len(m.Members) * hm.CopyCost)
	return m
}

// markBorrowed marks what has come into scope since a point as belonging to another
// module, if that has a path. `module type of` then keeps that module's types.
func (c *Checker) markBorrowed(since *typed.Scope, from ast.ModuleExpr) {
	for s := c.names.Scope(); s != since && isPath(from); s = s.Before {
		s.Borrowed = true
	}
}

// markAlias notes the N of a `module M = N` that has been declared since a point.
func (c *Checker) markAlias(since *typed.Scope, of ast.ModuleExpr) {
	path, ok := of.(*ast.ModulePath)
	if !ok || c.names.Scope() == since {
		return
	}
	added := c.names.Scope()
	c.names.InScope(since, func() {
		root, _, _ := strings.Cut(path.Text, ".")
		if s := c.names.Newest(typed.ModuleSpace, root); s == nil || !s.Parameter {
			added.Alias = path.Text
		}
	})
}

// exports returns the structure of all that came into scope since a point.
func (c *Checker) exports(since *typed.Scope) *typed.Module {
	m := &typed.Module{Name: c.names.Structure.Path, Identity: c.names.Structure.Identity}
	var members []*typed.Member
	for s := c.names.Scope(); s != since; s = s.Before {
		if s.Name == env.UnknownNames && s.Space == typed.ModuleSpace {
			m.Faulty = true
		} else if !s.Opened {
			members = append(members, &s.Member)
		}
	}
	for _, member := range slices.Backward(members) {
		m.Add(member)
	}
	return m
}

func excerpt(n ast.Node) string { return text.Excerpt(n.Where().Source(), 40) }

// module returns what a module expression means, and emits its code. The types
// that it declares are named after a path.
func (c *Checker) module(m ast.ModuleExpr, path string) *typed.Module {
	switch m := m.(type) {
	case *ast.ModulePath:
		return c.names.Resolve(typed.ModuleSpace, m.Name).Module
	case *ast.Submodule:
		owner := env.StructureOf(c.module(m.Of, path), m.Of)
		return c.memberOf(owner, typed.ModuleSpace, m.Name).Module
	case *ast.Structure:
		return c.structure(m, path)
	case *ast.Functor:
		return c.functor(&typed.Functor{Scope: c.names.Scope(), Param: m.Param, Signature: m.Signature, Body: m.Body}, m, path)
	case *ast.ModuleApp:
		return c.moduleApplication(m, path)
	}
	sealed := m.(*ast.Sealed)
	return c.seal(c.module(sealed.Module, path), sealed.Signature, sealed.Module, path)
}

// inspected is module for one that is named only for its types, and so does not run.
func (c *Checker) inspected(m ast.ModuleExpr, path string) (result *typed.Module) {
	c.discarding(func() { result = c.module(m, path) })
	return result
}

// memberOf returns a member of a module that has no name of its own.
func (c *Checker) memberOf(m *typed.Module, space typed.Space, name ast.Name) *typed.Member {
	member := m.Find(space, name.Text)
	if start := strings.LastIndex(name.Source(), name.Text); start >= 0 {
		c.names.Refer(space, ast.Name{Span: name.File.Span(int(name.Start)+start, int(name.End)), Text: name.Text}, member, m)
	}
	switch {
	case member == nil && !m.Faulty:
		panic(hm.Error{Diagnostic: c.names.Blame.NotInScope(space, name, m)})
	case member == nil || member.Faulty():
		panic(hm.Cascade{})
	}
	return member
}

// building runs f inside a new structure, and returns that structure.
func (c *Checker) building(at source.Span, path string, identity *typed.Identity, f func()) *typed.Module {
	outer, scope := c.names.Structure, c.names.Scope()
	defer func() { c.names.Structure = outer }()
	c.names.Structure = env.Structure{Path: path, Identity: identity, IsModule: true}
	f()
	m := c.exports(scope)
	m.Span = at
	c.names.MoveTo(scope)
	return m
}

// structure checks struct … end. At top level each of its items has its own
// error; in an expression they are lets like any other.
func (c *Checker) structure(s *ast.Structure, path string) *typed.Module {
	c.warnOfRepeats(s, s.Items)
	return c.building(s.Span, path, c.names.IdentityOf(s), func() {
		if c.names.Applications > 0 {
			c.expanding(len(s.Items), s.Span)
		}
		if !c.names.Local {
			c.in.Uncounted(func() { c.emit(c.items.Separately(s.Items)...) })
			return
		}
		for _, item := range s.Items {
			done := c.declare.NewDefinition()
			c.emit(c.items.Item(item))
			done()
		}
	})
}

// warnOfRepeats is for the items of a structure or a signature that is written in this item.
func (c *Checker) warnOfRepeats(whole ast.Node, items []ast.Item) {
	if at := whole.Where(); at.Dialect().WarnsOfDifferences && c.in.Item().Contains(at) && !at.InLibrary() {
		c.names.WarnOnce(compat.Repeated(items)...)
	}
}

// discarding runs f, which checks modules only to see their types, and returns the
// code that it would have emitted. The effects of that code go nowhere.
func (c *Checker) discarding(f func()) []typed.Item {
	defer func(outer []typed.Item) { c.emitted = outer }(c.emitted)
	c.emitted = nil
	c.in.Within(&types.Var{Level: max(c.in.Level(), 1), Kind: types.RowKind}, f)
	return c.emitted
}
