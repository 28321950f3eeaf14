package infer

import (
	"slices"
	"strings"

	"poly/infer/internal/observe"
	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file looks names up, through the modules that qualify them.

// cutPath splits M.N.x into M.N and x, each with its own place.
func cutPath(name ast.Name) (module, last ast.Name) {
	path, rest := token.CutPath(name.Text)
	module, last = ast.Name{Span: name.Span, Text: strings.TrimSuffix(path, ".")}, ast.Name{Span: name.Span, Text: rest}
	if i := strings.LastIndex(name.Source(), rest); i > 0 {
		module.End = name.Start + int32(max(0, strings.LastIndex(name.Source()[:i], ".")))
		last.Start, last.End = name.Start+int32(i), name.Start+int32(i+len(rest))
	}
	return module, last
}

// FindIn returns what a name, which may be qualified, means in a notation, or nil.
func (env *Env) FindIn(space typed.Space, name string, d *dialect.Dialect) *typed.Member {
	file := &source.File{Dialect: d}
	return env.find(space, ast.Name{Span: file.Span(0, 0), Text: name}, env)
}

// A unitFinder gives the modules that are other files.
type unitFinder interface {
	unit(name ast.Name) *typed.Member
}

func (env *Env) find(space typed.Space, name ast.Name, units unitFinder) (m *typed.Member) {
	s := env.index[space][name.Text]
	switch {
	case token.IsQualified(name.Text) && !env.isDotted(s):
		path, last := cutPath(name)
		if owner := env.find(typed.ModuleSpace, path, units); owner != nil && owner.Module != nil {
			m = env.library.memberOf(owner.Module, space, last.Text)
		}
	case s != nil:
		m = &s.Member
	default:
		if m = env.library.find(space, name.Text, name.Dialect()); m == nil && space == typed.ModuleSpace {
			m = units.unit(name)
		}
	}
	if m == nil || m.Hidden() && !name.InLibrary() {
		return nil
	}
	return m
}

// isDotted reports whether s is a definition such as `let List.mine = 3`, and
// no module of that name has come since.
func (env *Env) isDotted(s *typed.Scope) bool {
	if s == nil {
		return false
	}
	module, _, _ := strings.Cut(s.Name, ".")
	return depth(env.index[typed.ModuleSpace][module]) < s.Depth
}

// peek returns what a name means here, or nil.
func (in *inferencer) peek(space typed.Space, name ast.Name) *typed.Member {
	return in.env.find(space, name, in.checker)
}

// has reports whether a name is in scope.
func (in *inferencer) has(space typed.Space, name ast.Name) bool { return in.peek(space, name) != nil }

func nameOf(e *ast.Var) ast.Name { return ast.Name{Span: e.Span, Text: e.Name} }

// lookup returns what a variable means here, or nil.
func (in *inferencer) lookup(e *ast.Var) *typed.Binding {
	if m := in.peek(typed.ValueSpace, nameOf(e)); m != nil {
		return m.Binding
	}
	return nil
}

// used notes that a name means m, or with nil that it means nothing. Then it
// returns the module that lacks the name, and fails if there is no such module.
func (in *inferencer) used(space typed.Space, name ast.Name, m *typed.Member) (within *typed.Module) {
	if m != nil && in.Refer == nil {
		return nil
	}
	if token.IsQualified(name.Text) && (m == nil || m.Name != name.Text) {
		var path ast.Name
		path, name = cutPath(name)
		within = in.structureOf(in.find(typed.ModuleSpace, path).Module, path)
	}
	in.refer(space, name, m, within)
	if m == nil && in.mayLackNames(within) {
		panic(observe.Aftermath{})
	}
	return within
}

// mayLackNames reports whether an error may have kept names out of a module or,
// with nil, out of the scope.
func (in *inferencer) mayLackNames(m *typed.Module) bool {
	if m != nil {
		return m.Faulty
	}
	return in.env.index[typed.ModuleSpace][unknownNames] != nil
}

// refer tells Refer of a name, unless the parser made it up.
func (in *inferencer) refer(space typed.Space, name ast.Name, m *typed.Member, within *typed.Module) {
	if in.Refer == nil || name.InLibrary() || !strings.Contains(name.Source(), name.Text) {
		return
	}
	r := typed.Reference{Use: name.Span, Space: space, Member: m, Scope: in.env.top, In: within}
	if m != nil {
		r.Def = m.Span
	}
	in.Refer(r)
}

// find returns the meaning of a name that is not a variable.
func (in *inferencer) find(space typed.Space, name ast.Name) *typed.Member {
	return in.found(space, name, in.peek(space, name))
}

// found is find, once the search is over.
func (in *inferencer) found(space typed.Space, name ast.Name, m *typed.Member) *typed.Member {
	within := in.used(space, name, m)
	switch {
	case m == nil:
		panic(observe.Refusal{Diagnostic: in.blame.NotInScope(space, name, within)})
	case m.Faulty():
		panic(observe.Aftermath{})
	}
	return m
}

// maxMeanings keeps a name that is declared again and again from costing more
// at each use.
const maxMeanings = 1000

// meanings returns all that a constructor or a field has meant, newest first.
func (in *inferencer) meanings(space typed.Space, name ast.Name) (all []*typed.Member) {
	keep := func(m *typed.Member) {
		if m != nil && !m.Faulty() && (!m.Hidden() || name.InLibrary()) {
			all = append(all, m)
		}
	}
	if !token.IsQualified(name.Text) || in.env.isDotted(in.env.index[space][name.Text]) {
		for s := in.env.index[space][name.Text]; s != nil && len(all) < maxMeanings; s = s.Shadowed {
			keep(&s.Member)
		}
		keep(in.env.library.find(space, name.Text, name.Dialect()))
		return all
	}
	path, last := cutPath(name)
	if owner := in.peek(typed.ModuleSpace, path); owner != nil && owner.Module != nil {
		for _, m := range slices.Backward(owner.Module.Members) {
			if m.Space == space && m.Name == last.Text {
				keep(m)
			}
		}
	}
	if all == nil {
		keep(in.peek(space, name))
	}
	return all
}

// notInScope is called for a variable that is not.
func (in *inferencer) notInScope(e *ast.Var) typed.Expr {
	within := in.used(typed.ValueSpace, nameOf(e), nil)
	in.fail(observe.Unbound{Name: e, Scope: in.env.top, In: within, Defining: in.defining})
	return &typed.Lit{Node: node(e, in.Fresh())}
}

// asField returns the other reading of `P.x`, which holds if P is a variable
// and there is such a field. Otherwise it returns nil.
func (in *inferencer) asField(e *ast.Var) *ast.Field {
	if !token.IsQualified(e.Name) || in.env.isDotted(in.env.index[typed.ValueSpace][e.Name]) {
		return nil
	}
	owner, field := cutPath(nameOf(e))
	s := in.env.index[typed.ValueSpace][owner.Text]
	if s == nil || s.Binding.Con != nil || depth(in.env.index[typed.ModuleSpace][owner.Text]) > s.Depth ||
		!in.has(typed.FieldSpace, field) && in.has(typed.ModuleSpace, owner) {
		return nil
	}
	return &ast.Field{Span: e.Span, Record: &ast.Var{Span: owner.Span, Name: owner.Text}, Name: field}
}

// binding returns what a use of a variable or of a constructor means, or nil.
func (in *inferencer) binding(e *ast.Var) *typed.Binding {
	name := nameOf(e)
	m := in.peek(typed.ValueSpace, name)
	if in.isAmbiguous(name, m) {
		m = in.constructorOf(in.expected(), name, m)
	}
	if m == nil {
		return nil
	}
	in.used(typed.ValueSpace, name, m)
	if m.Binding.Con != nil {
		refusePrivate(m.Binding.Con, e)
	}
	return m.Binding
}
