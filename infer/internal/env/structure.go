package env

import (
	"poly/infer/internal/hm"
	"poly/internal/base/text"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is what the scope knows of modules: the one that is being checked, and
// how the members of another come into scope.

// A Structure is a module whose items are being checked. The zero Structure is the
// top level.
type Structure struct {
	Path     string          // such as "Stack" or "Outer.Inner"
	Identity *typed.Identity // nil if its types are new each time, as in a local module
	IsModule bool
}

// Qualified returns the path of a member of this structure.
func (s Structure) Qualified(name string) string {
	if s.Path == "" {
		return name
	}
	return s.Path + "." + name
}

// NewIdentity returns the identity of a module that is unlike any other.
func (env *Env) NewIdentity() *typed.Identity {
	env.library.identities++
	return &typed.Identity{Number: env.library.identities}
}

// LastIdentity returns the number of the newest identity.
func (env *Env) LastIdentity() int { return env.library.identities }

// IdentityOf returns the identity of the module that a node makes at this point.
func (in *Input) IdentityOf(n ast.Node) *typed.Identity {
	outer := in.Structure.Identity
	if outer == nil {
		return in.NewIdentity()
	}
	if outer.Parts[n] == nil {
		if outer.Parts == nil {
			outer.Parts = map[ast.Node]*typed.Identity{}
		}
		outer.Parts[n] = in.NewIdentity()
	}
	return outer.Parts[n]
}

// TypesOf returns the types that a declaration makes at this point. It calls
// declare only the first time for each identity. That is why applying a functor to
// the same module twice gives the same types.
func (in *Input) TypesOf(n ast.Node, declare func() []*types.Def) []*types.Def {
	identity := in.Structure.Identity
	if identity == nil {
		return declare()
	}
	if identity.Types[n] == nil {
		defs := declare()
		if identity.Types == nil {
			identity.Types = map[ast.Node][]*types.Def{}
		}
		identity.Types[n] = defs
	}
	return identity.Types[n]
}

// UnknownNames is the name of a module that is put in scope when a faulty module
// is opened. Any name might have been defined then, so a missing one is no error.
const UnknownNames = "?"

// Include puts the members of a module in scope, as members of this structure.
func (c *Context) Include(m *typed.Module, at ast.Node) {
	for _, member := range StructureOf(m, at).Members {
		if !member.Hidden() || at.Where().InLibrary() {
			c.Add(*member)
		}
	}
	if m.Faulty {
		c.Add(typed.Member{Space: typed.ModuleSpace, Name: UnknownNames})
	}
}

// Open is Include, except that this structure does not export those members.
func (c *Context) Open(m *typed.Module, at ast.Node) {
	before := c.top
	c.Include(m, at)
	c.KeepPrivate(before)
}

// KeepPrivate marks all that came into scope since a point as not for export.
func (c *Context) KeepPrivate(since *typed.Scope) {
	for s := c.top; s != since; s = s.Before {
		s.Opened = true
	}
}

// PathsThrough is for printing the type of a qualified name, such as N.x. If N has its
// types from elsewhere, as an alias or by `include`, it returns a function that gives
// their paths in N, and "" for any other type. Otherwise it returns nil.
func (c *Context) PathsThrough(name ast.Name) func(*types.Def) string {
	if !token.IsQualified(name.Text) {
		return nil
	}
	written, _ := CutPath(name)
	owner := c.Peek(typed.ModuleSpace, written)
	if owner == nil || owner.Module == nil || owner.File == nil || owner.InLibrary() {
		return nil
	}
	path := owner.Module.Name
	if owner.Alias != "" {
		path = written.Text
	} else if !owner.Module.Borrows {
		return nil
	}
	return func(def *types.Def) string {
		_, short := token.CutPath(def.Name)
		if m := owner.Module.Find(typed.TypeSpace, short); m != nil && m.Def == def && def.Name != path+"."+short {
			return path + "." + short
		}
		return ""
	}
}

// StructureOf returns m, which is written at a node, and fails if it is a functor.
func StructureOf(m *typed.Module, written ast.Node) *typed.Module {
	if m.Functor != nil {
		panic(hm.Errorf(written.Where(), "`%s` is a functor, so it has no members until it is applied", text.Excerpt(written.Where().Source(), 40)))
	}
	return m
}
