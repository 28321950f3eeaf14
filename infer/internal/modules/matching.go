package modules

import (
	"cmp"
	"slices"

	"poly/infer/internal/blame"
	"poly/infer/internal/compat"
	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file compares each specification with the member that implements it,
// and puts in scope what the signature's users will see.

// seal returns a module as users of a signature see it.
func (c *Checker) seal(actual *typed.Module, s ast.ModuleType, at ast.Node, path string) *typed.Module {
	seal := &types.Seal{At: s.Where()}
	defer c.declare.Revealing(seal)()
	return c.fit(actual, s, seal, at, path)
}

// fit checks that the module written at a node has a signature. Without a seal,
// the result has the module's own types.
func (c *Checker) fit(actual *typed.Module, s ast.ModuleType, seal *types.Seal, at ast.Node, path string) (m *typed.Module) {
	identity := c.names.NewIdentity()
	if seal != nil {
		identity = c.names.IdentityOf(s)
	}
	argument := ""
	if written, ok := at.(ast.ModuleExpr); ok && isPath(written) {
		argument = cmp.Or(actual.Argument, actual.Name)
		if _, applied := written.(*ast.ModuleApp); applied {
			argument = actual.Application
		}
	}
	c.demanding(at, func(r *blame.Report) {
		m = c.signature(s, matching{actual: actual, seal: seal, path: path, identity: identity, report: r, argument: argument})
	})
	return m
}

// implementation returns the member that a specification is about. It returns
// nil if there is no module to fit, or no such member.
func (c *Checker) implementation(space typed.Space, name ast.Name, f matching) *typed.Member {
	if f.actual == nil {
		return nil
	}
	m := c.names.MemberOf(f.actual, space, name.Text)
	if space == typed.ConSpace {
		m = cmp.Or(exceptionOf(f.actual, m), m)
	}
	switch {
	case m == nil && !f.actual.Faulty:
		f.report.Lacks(space, name, f.actual)
		return nil
	case m == nil || m.Faulty():
		panic(hm.Cascade{})
	}
	c.names.Refer(space, name, &typed.Member{Span: name.Span, Space: space, Name: m.Name, Binding: m.Binding, Def: m.Def, Module: m.Module, Signature: m.Signature}, nil)
	c.declare.Implements(name.Span, m)
	return m
}

// exceptionOf returns the newest exception of a module that has the name of one of its
// constructors, or nil. In `exception Empty  type t = Empty` the constructor hides the
// exception from expressions, but the module still has both.
func exceptionOf(m *typed.Module, con *typed.Member) *typed.Member {
	if con == nil || con.Faulty() || isException(con) {
		return con
	}
	for _, other := range slices.Backward(m.Members) {
		if other.Name == con.Name && isException(other) {
			return other
		}
	}
	return nil
}

func isException(m *typed.Member) bool {
	return m.Space == typed.ConSpace && !m.Faulty() && m.Binding.Con.Def == types.Exn.Def
}

// valueSpec checks `val x : T`. It defines x again as the actual x at the type
// T, so that x keeps the effects and the imperative marks of its definition.
func (c *Checker) valueSpec(name ast.Name, f matching, specified func() types.Type) {
	actual := c.implementation(typed.ValueSpace, name, f)
	if earlier := f.mismatches[name.Text]; earlier != nil { // only the last val of a name counts
		f.report.Found = slices.DeleteFunc(f.report.Found, func(d *diag.Diagnostic) bool { return d == earlier })
	}
	var why *hm.Clash
	defs := c.in.Generalize(func() []*typed.Def {
		t := specified()
		def := typed.NewDef(typed.NewBinding(name.Span, name.Text, t), nil, c.in.Row())
		if actual != nil {
			def.Value = c.in.Instance(actual.Binding, &ast.Var{Span: actual.Span, Name: name.Text})
			why = c.in.Unify(c.declare.Reveal(hm.TypeOf(def.Value)), c.declare.Reveal(t))
		}
		return []*typed.Def{def}
	})
	b := defs[0].Bindings[0]
	if why != nil {
		p := c.names.Blame.Printer(name)
		p.NoRows, p.Inside = true, c.names.Structure.Path
		found, specified := blame.Apart(p, actual.Binding.Scheme.Type, b.Scheme.Type, (*types.Printer).Principal, c.declare.Reveal)
		f.report.Value(name, actual, found, specified, why)
		f.mismatches[name.Text] = f.report.Found[len(f.report.Found)-1]
	}
	for _, v := range b.Scheme.Vars {
		v.Rigid = ""
	}
	if actual == nil {
		b.Item = &typed.Declare{Span: name.Span}
		c.names.Bind(b)
		return
	}
	if why == nil {
		if warning := compat.Specified(c.in, actual.Binding, b, c.declare.Reveal); warning != nil {
			c.names.Warnings = append(c.names.Warnings, warning)
		}
	}
	define := &typed.Define{Span: actual.Span, Group: &typed.Group{Defs: defs}, OnDemand: true}
	if original, ok := actual.Binding.Item.(*typed.Define); ok {
		define.Span, define.Scope, define.Written = original.Span, original.Scope, original.Written
	}
	b.Span, b.Seals, b.Faulty = actual.Span, actual.Binding, actual.Binding.Faulty
	if !c.names.Local {
		b.Item = define
	}
	if why == nil {
		c.emit(define)
	}
	c.names.AddValue(ast.Name{Span: b.Span, Text: b.Name}, b)
}

// exceptionSpec checks `exception E of T`.
func (c *Checker) exceptionSpec(name ast.Name, con *types.Constructor, f matching) {
	b := typed.NewConstructor(con)
	b.Item = &typed.Declare{Span: name.Span}
	c.names.Refer(typed.ConSpace, name, &typed.Member{Span: name.Span, Space: typed.ConSpace, Name: name.Text, Binding: b}, nil)
	if actual := c.implementation(typed.ConSpace, name, f); actual != nil {
		own := actual.Binding.Con
		if own.Def != types.Exn.Def || c.declare.ArgumentDifference(con, own, types.Exn) != "" {
			p, keyword := c.names.Blame.Printer(name), map[bool]string{true: "exception "}[own.Def == types.Exn.Def]
			found, specified := blame.Apart(p, own, con, (*types.Printer).Constructor, func(con *types.Constructor) types.Type { return types.Tuple.Of(con.Args...) })
			f.report.Declaration(name, actual, keyword+found, "exception "+specified, "")
		}
		con.Of, name.Span = own, actual.Span
		if f.seal == nil {
			b = actual.Binding
		} else if own.Path == con.Path {
			own.Sealed = con
		}
	}
	c.names.AddValue(name, b)
}

// operationSpec checks `effect op : A => B`. The operation stays the same one,
// but users see it at the signature's types.
func (c *Checker) operationSpec(name ast.Name, b *typed.Binding, f matching) {
	if actual := c.implementation(typed.OpSpace, name, f); actual != nil {
		own, vars := actual.Binding.Scheme, types.Itself(b.Scheme.Vars)
		if len(own.Vars) != len(vars) || !c.declare.Same(b.Scheme.Type, c.in.Substitute(own.Vars, vars, own.Type)) {
			show := func(p *types.Printer, op *types.Label) string { return p.Operation(op.Name, op) }
			found, specified := blame.Apart(c.names.Blame.Printer(name), actual.Binding.Op, b.Op, show, func(op *types.Label) types.Type { return types.Tuple.Of(op.Param, op.Result) })
			f.report.Declaration(name, actual, found, specified, "")
		}
		b.Op, name.Span = actual.Binding.Op, actual.Span
		b.Scheme.Type.(*types.Arrow).Row.(*types.Row).Label = b.Op
	}
	c.names.AddValue(name, b)
}

// signatureSpec checks `module type S = …`: each of the two must imply the other.
func (c *Checker) signatureSpec(name ast.Name, spec *typed.Signature, f matching) {
	actual := c.implementation(typed.SignatureSpace, name, f)
	if actual == nil {
		return
	}
	implies := func(a, b *typed.Signature) bool {
		return hm.Catch(func() {
			c.discarding(func() { c.names.InScope(b.Scope, func() { c.fit(a.Formal, b.Written, nil, name, "") }) })
		}) == nil
	}
	if !implies(spec, actual.Signature) || !implies(actual.Signature, spec) {
		f.report.Differs(name.Span, actual.Span, "the signature `"+name.Text+"` is not the one that is specified")
	}
}

// demanding runs f, which compares the module at a node with a signature, and
// fails if they differ.
func (c *Checker) demanding(at ast.Node, f func(*blame.Report)) {
	r := &blame.Report{At: at.Where()}
	f(r)
	if failure := r.Failure(); failure != nil {
		panic(failure)
	}
}
