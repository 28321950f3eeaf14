package infer

import (
	"slices"
	"strings"

	"poly/infer/internal/observe"
	"poly/internal/base/text"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file checks structures. Modules are interpreted statically, after
// Elsman: while checking, a module is a table of names, and all that is left of
// it afterwards is the flat series of its definitions.

// An elaboration is where the modules around this point have got to.
type elaboration struct {
	path      string          // of the innermost structure
	identity  *typed.Identity // of the same; nil if it has none that lasts
	inModule  bool
	confined  *confinement // set while the item of a let is checked
	emitted   []typed.Item // the code so far
	unapplied []typed.Item // the bodies of functors
}

// unknownNames is put in scope when a faulty module is opened, since then any
// name might have been defined.
const unknownNames = "?"

func (c *checker) emit(items ...typed.Item) { c.emitted = append(c.emitted, items...) }

// qualified returns the path of a member of the innermost structure.
func (c *checker) qualified(name string) string {
	if c.path == "" {
		return name
	}
	return c.path + "." + name
}

// moduleItem checks an item of the module language.
func (in *inferencer) moduleItem(item ast.Item) *typed.Structure {
	outer, before := in.elaboration, in.env.top
	defer func() { in.elaboration = outer }()
	in.emitted, in.unapplied = nil, nil
	s := &typed.Structure{Span: item.Where()}
	if !in.local {
		in.unfinished = s
	}
	defer func() { s.Items, s.Unapplied = in.emitted, in.unapplied }()
	switch item := item.(type) {
	case *ast.ModuleDecl:
		in.addModule(item.Name, in.module(item.Module, in.qualified(item.Name.Text)))
		in.markBorrowed(before, item.Module)
	case *ast.SignatureDecl:
		in.declareSignature(item)
	case *ast.Open:
		in.open(in.structureOf(in.module(item.Module, in.path), item.Module))
	case *ast.Include:
		in.include(in.structureOf(in.module(item.Module, in.path), item.Module))
		in.markBorrowed(before, item.Module)
	case *ast.Use:
		in.use(item)
	}
	s.Members = in.exports(before).Members
	return s
}

func (in *inferencer) addModule(name ast.Name, m *typed.Module) {
	if name.Text != "_" {
		in.bindMember(typed.Member{Span: name.Span, Space: typed.ModuleSpace, Name: name.Text, Module: m})
	}
}

// include puts the members of a module in scope, as members of this structure.
func (in *inferencer) include(m *typed.Module) {
	in.Step(len(m.Members) * observe.CopyCost)
	for _, member := range m.Members {
		if !member.Hidden() || in.at.InLibrary() {
			in.add(*member)
		}
	}
	if m.Faulty {
		in.add(typed.Member{Space: typed.ModuleSpace, Name: unknownNames})
	}
}

// open is include, except that this structure does not export those members.
func (in *inferencer) open(m *typed.Module) {
	before := in.env.top
	in.include(m)
	in.keepPrivate(before)
}

// keepPrivate marks all that came into scope since a point as not for export.
func (in *inferencer) keepPrivate(since *typed.Scope) {
	for s := in.env.top; s != since; s = s.Before {
		s.Opened = true
	}
}

func (in *inferencer) markBorrowed(since *typed.Scope, from ast.ModuleExpr) {
	for s := in.env.top; s != since && isPath(from); s = s.Before {
		s.Borrowed = true
	}
}

// exports returns the structure of all that came into scope since a point.
func (in *inferencer) exports(since *typed.Scope) *typed.Module {
	m := &typed.Module{Name: in.path, Identity: in.identity}
	var members []*typed.Member
	for s := in.env.top; s != since; s = s.Before {
		if s.Name == unknownNames && s.Space == typed.ModuleSpace {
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

func (in *inferencer) structureOf(m *typed.Module, written ast.Node) *typed.Module {
	if m.Functor != nil {
		panic(refuse(written.Where(), "`%s` is a functor, so it has no members until it is applied", excerpt(written)))
	}
	return m
}

func excerpt(n ast.Node) string { return text.Excerpt(n.Where().Source(), 40) }

// module returns what a module expression means, and emits its code. The types
// that it declares are named after a path.
func (in *inferencer) module(m ast.ModuleExpr, path string) *typed.Module {
	switch m := m.(type) {
	case *ast.ModulePath:
		return in.find(typed.ModuleSpace, m.Name).Module
	case *ast.Submodule:
		owner := in.structureOf(in.module(m.Of, path), m.Of)
		return in.memberOf(owner, typed.ModuleSpace, m.Name).Module
	case *ast.Structure:
		return in.structure(m, path)
	case *ast.Functor:
		return in.functor(&typed.Functor{Scope: in.env.top, Param: m.Param, Signature: m.Signature, Body: m.Body}, m, path)
	case *ast.ModuleApp:
		return in.moduleApplication(m, path)
	}
	sealed := m.(*ast.Sealed)
	return in.seal(in.module(sealed.Module, path), sealed.Signature, sealed.Module, path)
}

// inspected is module for one that is named only for its types.
func (in *inferencer) inspected(m ast.ModuleExpr, path string) (result *typed.Module) {
	in.discarding(func() { result = in.module(m, path) })
	return result
}

// memberOf returns a member of a module that has no name of its own.
func (in *inferencer) memberOf(m *typed.Module, space typed.Space, name ast.Name) *typed.Member {
	member := m.Find(space, name.Text)
	if start := strings.LastIndex(name.Source(), name.Text); start >= 0 {
		in.refer(space, ast.Name{Span: name.File.Span(int(name.Start)+start, int(name.End)), Text: name.Text}, member, m)
	}
	switch {
	case member == nil && !m.Faulty:
		panic(observe.Refusal{Diagnostic: in.blame.NotInScope(space, name, m)})
	case member == nil || member.Faulty():
		panic(observe.Aftermath{})
	}
	return member
}

// building runs f inside a new structure, and returns that structure.
func (in *inferencer) building(at source.Span, path string, identity *typed.Identity, f func()) *typed.Module {
	outer, scope := in.elaboration, in.env.top
	defer func() { in.path, in.identity, in.inModule = outer.path, outer.identity, outer.inModule }()
	in.path, in.identity, in.inModule = path, identity, true
	f()
	m := in.exports(scope)
	m.Span = at
	in.env.moveTo(scope)
	return m
}

// structure checks struct … end. At top level each of its items has its own
// error; in an expression they are lets like any other.
func (in *inferencer) structure(s *ast.Structure, path string) *typed.Module {
	return in.building(s.Span, path, in.identityOf(s), func() {
		if in.applications > 0 {
			in.expanding(len(s.Items), s.Span)
		}
		if !in.local {
			start := in.meter.Steps
			in.emit(in.items(s.Items)...)
			in.deadline += in.meter.Steps - start // each item had its own allowance
			return
		}
		defer func(outer annotations) { in.annotations = outer }(in.annotations)
		for _, item := range s.Items {
			in.annotations = annotations{level: in.level + 1}
			in.emit(in.item(item))
		}
	})
}

func (l *library) newIdentity() *typed.Identity {
	l.identities++
	return &typed.Identity{Number: l.identities}
}

// identityOf returns the identity of the module that a node makes here.
func (in *inferencer) identityOf(n ast.Node) *typed.Identity {
	if in.identity == nil {
		return in.env.library.newIdentity()
	}
	if in.identity.Parts[n] == nil {
		if in.identity.Parts == nil {
			in.identity.Parts = map[ast.Node]*typed.Identity{}
		}
		in.identity.Parts[n] = in.env.library.newIdentity()
	}
	return in.identity.Parts[n]
}

// once returns the types that a declaration makes here. If this module has
// been elaborated before, they are the same ones.
func (in *inferencer) once(n ast.Node, declare func() []*types.Def) []*types.Def {
	if in.identity == nil {
		return declare()
	}
	if in.identity.Types[n] == nil {
		defs := declare()
		if in.identity.Types == nil {
			in.identity.Types = map[ast.Node][]*types.Def{}
		}
		in.identity.Types[n] = defs
	}
	return in.identity.Types[n]
}

// letItem is T-Open, for let open, let module and let exception. Types are
// lifted to the top level, and values and exceptions are defined around e.
//
//	Γ ⊢ item ⊣ Δ    Γ, Δ ⊢ e : τ
//	────────────────────────────
//	   Γ ⊢ let item in e : τ
func (in *inferencer) letItem(e *ast.LetItem) typed.Expr {
	scope, outer := in.env.top, in.elaboration
	defer func() { in.elaboration = outer }()
	in.path, in.identity = "", nil
	in.confined = &confinement{since: in.env.library.identities}
	item := in.item(e.Item)
	own := in.confined.defs
	in.confined = nil
	body := in.expr(e.Body)
	in.env.moveTo(scope)
	in.refuseEscape(own, e, typeOf(body))
	return around(e, item, body)
}

func around(e ast.Expr, item typed.Item, body typed.Expr) typed.Expr {
	switch item := item.(type) {
	case *typed.Define:
		return &typed.Let{Node: node(e, typeOf(body)), Group: item.Group, Body: body}
	case *typed.Declare:
		if item.Exception != nil {
			first := &typed.NewException{Node: typed.Node{Span: item.Span, Type: types.Unit}, Con: item.Exception}
			return &typed.Seq{Node: node(e, typeOf(body)), First: first, Then: body}
		}
	case *typed.Structure:
		for _, inner := range slices.Backward(item.Items) {
			body = around(e, inner, body)
		}
	}
	return body
}

// A confinement is the types that a local module declares.
type confinement struct {
	since int // the number of the last identity made outside it
	defs  []*types.Def
}

// refuseEscape checks that the type of a let's body can be written outside it.
func (in *inferencer) refuseEscape(own []*types.Def, e *ast.LetItem, t types.Type) {
	if own == nil {
		return
	}
	in.solve()
	types.Walk(t, func(part types.Type) {
		if con, ok := part.(*types.Con); ok && slices.Contains(own, con.Def) {
			r := refuse(e.Body.Where(), "this has type %s, but `%s` exists only inside this `let`", in.printer(e).Type(t), con.Def.Name)
			r.Also(e.Item.Where(), "it is declared here")
			panic(r)
		}
		in.Step(1)
	})
}

// discarding runs f, which elaborates modules only to see their types, and
// returns the code that it would have emitted.
func (in *inferencer) discarding(f func()) []typed.Item {
	emitted, row := in.emitted, in.row
	defer func() { in.emitted, in.row = emitted, row }()
	in.emitted, in.row = nil, &types.Var{Level: max(in.level, 1), Kind: types.RowKind}
	f()
	return in.emitted
}

// inScope runs f in another scope.
func (in *inferencer) inScope(scope *typed.Scope, f func()) {
	defer in.env.moveTo(in.env.top)
	in.env.moveTo(scope)
	f()
}
