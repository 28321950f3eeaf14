package modules

import (
	"slices"

	"poly/infer/internal/declare"
	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file takes a signature from a module: for `module type of M`, and for
// the `module M = N` of a signature or of a `with`.

// typeOf elaborates `module type of M`. If M declares its types, the signature
// declares them afresh. If M only names a module that is declared elsewhere, they
// stay that module's.
func (c *Checker) typeOf(s *ast.TypeOf, f matching) *typed.Module {
	model := c.inspected(s.Module, f.path)
	_, applied := s.Module.(*ast.ModuleApp)
	same := applied && isPath(s.Module)
	if path, ok := s.Module.(*ast.ModulePath); ok && c.isAlias(path.Name) {
		// OCaml would insist on those types. A module with its own is let through.
		if same = f.actual == nil || c.sharesTypes(model, f.actual); !same && s.Dialect().WarnsOfDifferences {
			c.names.Warn(s.Span, "OCaml would refuse a module with types of its own here").
				Note("`%s` is another name for a module, so this signature has that module's very types", path.Name.Text)
		}
	}
	return c.like(model, s, same, f)
}

// isAlias reports whether a path goes through another name for a module. In OCaml,
// each module of the library is one: Queue stands for Stdlib__Queue.
func (c *Checker) isAlias(path ast.Name) bool {
	if m := c.names.Peek(typed.ModuleSpace, path); m != nil && (m.Borrowed || m.Module.InLibrary()) {
		return true
	}
	if !token.IsQualified(path.Text) {
		return false
	}
	owner, _ := env.CutPath(path)
	return c.isAlias(owner)
}

// sharesTypes reports whether each type that two modules both have is the same one.
func (c *Checker) sharesTypes(model, actual *typed.Module) bool {
	for m := range model.Visible() {
		own := actual.Find(m.Space, m.Name)
		if m.Def == nil || own == nil || own.Def == nil || own.Def.Arity() != m.Def.Arity() {
			continue
		}
		args := types.Itself(m.Def.Params[:m.Def.Arity()])
		if !c.declare.Same(c.declare.Expand(m.Def, args), c.declare.Expand(own.Def, args)) {
			return false
		}
	}
	return true
}

// like elaborates the signature that a model has. If same is set, its types are
// the model's own; otherwise they are declared afresh.
func (c *Checker) like(model *typed.Module, at ast.Node, same bool, f matching) *typed.Module {
	if same && (f.actual == nil || f.actual == model) && f.with == nil {
		return model
	}
	copying := &copier{Checker: c, written: at, keepTypes: same, copies: map[*types.Def]*types.Def{}}
	return copying.specify(model, f)
}

// A copier specifies the members of a model, one by one.
type copier struct {
	*Checker
	written   ast.Node
	keepTypes bool
	copies    map[*types.Def]*types.Def // of the model's own types
	specified []memberCopy              // all the members so far
}

// A memberCopy is a member of the model, and the member that specifies it.
type memberCopy struct{ model, copy *typed.Member }

func (c *copier) specify(model *typed.Module, f matching) *typed.Module {
	if model.Functor != nil {
		spec := *model.Functor
		spec.Inner, spec.Scope = nil, c.withCopies(spec.Scope)
		if spec.Body != nil {
			spec.Body, spec.Result = nil, &ast.TypeOf{Span: spec.Body.Where(), Module: spec.Body}
		}
		return c.functorSpec(&spec, c.written, f)
	}
	members := slices.DeleteFunc(slices.Clone(model.Members), func(m *typed.Member) bool {
		newest := model.Find(m.Space, m.Name)
		return m.Hidden() || m != newest && (!isException(m) || m != exceptionOf(model, newest))
	})
	if model.Faulty || slices.ContainsFunc(members, (*typed.Member).Faulty) {
		panic(hm.Cascade{})
	}
	return c.specifying(c.written, f, func(f matching) {
		for len(members) > 0 {
			n := c.member(members, f)
			for _, m := range members[:n] {
				if s := c.names.Newest(m.Space, m.Name); s != nil {
					c.specified = append(c.specified, memberCopy{m, &s.Member})
				}
			}
			members = members[n:]
		}
	})
}

// withCopies returns the scope of one of the model's functors, with the copies in
// place of the members that it could see. A functor is kept as text, so this is how
// the t in its body comes to mean the copy of t.
func (c *copier) withCopies(scope *typed.Scope) *typed.Scope {
	c.names.InScope(scope, func() {
		for _, m := range c.specified {
			s := c.names.Newest(m.model.Space, m.model.Name)
			if s != nil && s.Def == m.model.Def && s.Binding == m.model.Binding && s.Record == m.model.Record && s.Module == m.model.Module {
				c.names.Add(*m.copy)
			}
		}
		scope = c.names.Scope()
	})
	return scope
}

// member specifies the first of some members, and says how many it has dealt with.
func (c *copier) member(members []*typed.Member, f matching) int {
	m := members[0]
	name, b := ast.Name{Span: m.Span, Text: m.Name}, m.Binding
	switch {
	case m.Space == typed.TypeSpace:
		n := slices.IndexFunc(members, func(m *typed.Member) bool { return !isOfTypeDeclaration(m) })
		if n < 0 {
			n = len(members)
		}
		c.typeGroup(members[:n], f)
		return n
	case m.Space == typed.ModuleSpace:
		c.moduleSpec(name, f, func(f matching) *typed.Module {
			if m.Borrowed {
				return c.like(m.Module, c.written, true, f)
			}
			return c.specify(m.Module, f)
		})
	case m.Space == typed.SignatureSpace:
		c.names.Add(*m)
		c.signatureSpec(name, m.Signature, f)
	case m.Space == typed.OpSpace:
		arrow := c.copy(b.Scheme.Type).(*types.Arrow)
		op := &types.Label{Name: m.Name, Vars: b.Scheme.Vars, Param: arrow.Param, Result: arrow.Result}
		c.operationSpec(name, declare.OperationBinding(op, name, b.Item), f)
	case isException(m):
		c.exceptionSpec(name, c.constructor(b.Con, types.Exn.Def), f)
	case m.Space == typed.ValueSpace && b.Con == nil && b.Op == nil:
		c.valueSpec(name, f, func() types.Type { return c.asSpecified(b.Scheme) })
	}
	return 1
}

// isOfTypeDeclaration reports whether m is a type, a field, or a constructor
// that is no exception.
func isOfTypeDeclaration(m *typed.Member) bool {
	return m.Def != nil || m.Record != nil || m.Binding != nil && m.Binding.Con != nil && m.Binding.Con.Def != types.Exn.Def
}

// typeGroup specifies types that stand together, and so may be recursive.
func (c *copier) typeGroup(members []*typed.Member, f matching) {
	members = slices.DeleteFunc(slices.Clone(members), func(m *typed.Member) bool { return m.Def == nil })
	defs := c.names.TypesOf(ast.Name{Span: members[0].Span, Text: members[0].Name}, func() (defs []*types.Def) {
		for _, m := range members {
			def := &types.Def{Name: c.names.Structure.Qualified(m.Name), At: m.Span, Number: c.names.NewIdentity().Number, Params: m.Def.Params[:m.Def.Arity()]}
			if with := f.refinedType(m.Name); with != nil && with[0].Arity() == def.Arity() {
				def.Alias = c.declare.Expand(with[0], def.Self().Args)
			} else if c.keepTypes || m.Borrowed || m.Def.Alias != nil {
				def.Alias = c.declare.Expand(m.Def, def.Self().Args)
			}
			if def.Alias == nil {
				c.declare.Capture(def)
			}
			c.copies[m.Def], defs = def, append(defs, def)
		}
		for i, m := range members {
			c.fill(defs[i], m.Def, f.refinedType(m.Name) != nil)
		}
		return defs
	})
	specs := make([]typeSpec, len(members))
	for i, m := range members {
		c.copies[m.Def], specs[i] = defs[i], typeSpec{name: ast.Name{Span: m.Span, Text: m.Name}, def: defs[i]}
	}
	c.typeSpecs(specs, f)
}

// fill gives the copy of a type its definition.
func (c *copier) fill(def, model *types.Def, refined bool) {
	switch {
	case def.Alias != nil:
		if !refined {
			def.Alias = c.copy(def.Alias)
		}
		if model.Cons != nil {
			def.Cons = types.DefOf(def.Alias).Visible()
		}
	case model.Abstract:
		def.Abstract = true
	case model.Cons == nil:
		def.Private, def.Manifest = model.Private, c.copy(model.Manifest)
	default:
		def.Private, def.Cons = model.Private, []*types.Constructor{}
		for _, con := range model.Cons {
			def.Cons = append(def.Cons, c.constructor(con, def))
		}
	}
}

func (c *copier) constructor(model *types.Constructor, def *types.Def) *types.Constructor {
	if record := model.InlineRecord(); record != nil {
		c.copies[record.Def] = &types.Def{Name: record.Def.Name, Params: def.Params, Captured: def.Captured}
		c.fill(c.copies[record.Def], record.Def, false)
	}
	con := *model
	con.Def, con.Of, con.Args = def, nil, c.copy(types.Tuple.Of(model.Args...)).(*types.Con).Args
	return &con
}

// copy puts the copies of the model's types in place of those, and forgets any
// hidden rows that they had.
func (c *copier) copy(t types.Type) types.Type {
	c.in.Step(hm.CopyCost)
	t = types.Map(types.Resolve(t), c.copy)
	if con, ok := t.(*types.Con); ok && c.copies[con.Def] != nil && !c.keepTypes {
		return c.declare.Expand(c.copies[con.Def], con.Args)
	}
	return t
}

// asSpecified returns the type of a model's value as a val would give it: with
// rigid variables, and no effects.
func (c *copier) asSpecified(s types.Scheme) types.Type {
	vars := c.in.FreshFor(s.Vars)
	for i, v := range vars {
		if v := v.(*types.Var); v.Kind == types.TypeKind {
			v.Rigid, v.Imperative = types.Letters(i), false
		}
	}
	var clean func(types.Type) types.Type
	clean = func(t types.Type) types.Type {
		if t = types.Resolve(t); types.IsRow(t) {
			return c.in.FreshRow()
		}
		return types.Map(t, clean)
	}
	return clean(c.copy(c.in.Substitute(s.Vars, vars, s.Type)))
}
