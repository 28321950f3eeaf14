package modules

import (
	"slices"

	"poly/infer/internal/declare"
	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file takes a signature from a module: for `module type of M`, and for
// the `module M = N` of a signature or of a `with`.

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
}

func (c *copier) specify(model *typed.Module, f matching) *typed.Module {
	if model.Functor != nil {
		spec := *model.Functor
		spec.Inner = nil
		if spec.Body != nil {
			spec.Body, spec.Result = nil, &ast.TypeOf{Span: spec.Body.Where(), Module: spec.Body}
		}
		return c.functorSpec(&spec, c.written, f)
	}
	members := slices.Collect(model.Visible())
	if model.Faulty || slices.ContainsFunc(members, (*typed.Member).Faulty) {
		panic(hm.Cascade{})
	}
	return c.specifying(c.written, f, func(f matching) {
		for len(members) > 0 {
			members = members[c.member(members, f):]
		}
	})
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
	case m.Space == typed.ConSpace && b.Con.Def == types.Exn.Def:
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
			def := &types.Def{Name: c.names.Structure.Qualified(m.Name), Params: m.Def.Params[:m.Def.Arity()]}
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
