package infer

import (
	"slices"

	"poly/infer/internal/blame"
	"poly/infer/internal/observe"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file compares each specification with the member that implements it,
// and puts in scope what the signature's users will see.

// seal returns a module as users of a signature see it.
func (in *inferencer) seal(actual *typed.Module, s ast.ModuleType, at ast.Node, path string) *typed.Module {
	seal := &types.Seal{At: s.Where()}
	defer in.revealing(seal)()
	return in.fit(actual, s, seal, at, path)
}

// fit checks that the module written at a node has a signature. Without a seal,
// the result has the module's own types.
func (in *inferencer) fit(actual *typed.Module, s ast.ModuleType, seal *types.Seal, at ast.Node, path string) (m *typed.Module) {
	identity := in.env.library.newIdentity()
	if seal != nil {
		identity = in.identityOf(s)
	}
	in.demanding(at, func(r *blame.Report) {
		m = in.signature(s, fitting{actual: actual, seal: seal, path: path, identity: identity, report: r})
	})
	return m
}

// revealing lets matching see through some seals, until its result is called.
func (c *checker) revealing(seals ...*types.Seal) (done func()) {
	outer := c.revealed
	c.revealed = slices.Concat(outer, seals)
	return func() { c.revealed = outer }
}

// reveal replaces the types that are being sealed by what they stand for.
func (in *inferencer) reveal(t types.Type) types.Type {
	in.Step(1)
	t = types.Map(types.Resolve(t), in.reveal)
	if con, ok := t.(*types.Con); ok && con.Def.Seal != nil && slices.Contains(in.revealed, con.Def.Seal) {
		return in.reveal(in.substitute(con.Def.Params, con.Args, con.Def.Rep))
	}
	return t
}

func (in *inferencer) same(a, b types.Type) bool { return types.Same(in.reveal(a), in.reveal(b)) }

// implementation returns the member that a specification is about. It returns
// nil if there is no module to fit, or no such member.
func (in *inferencer) implementation(space typed.Space, name ast.Name, f fitting) *typed.Member {
	if f.actual == nil {
		return nil
	}
	m := in.env.library.memberOf(f.actual, space, name.Text)
	switch {
	case m == nil && !f.actual.Faulty:
		f.report.Lacks(space, name, f.actual)
		return nil
	case m == nil || m.Faulty():
		panic(observe.Aftermath{})
	}
	in.refer(space, name, &typed.Member{Span: name.Span, Space: space, Name: m.Name, Binding: m.Binding, Def: m.Def, Module: m.Module, Signature: m.Signature}, nil)
	in.matches(name.Span, m)
	return m
}

// matches tells Refer which member implements the specification at a place. It
// does so even for a signature that is being read again.
func (in *inferencer) matches(spec source.Span, m *typed.Member) {
	if in.given.Refer != nil && !in.TypesOnly && in.applications == 0 && spec != m.Span {
		in.given.Refer(typed.Reference{Use: spec, Def: m.Span, Space: m.Space, Member: m, Matches: true})
	}
}

// specified reads the type of a val, whose variables are promises.
func (in *inferencer) specified(written ast.Type) types.Type {
	defer func(outer annotations) { in.annotations = outer }(in.annotations)
	in.annotations = annotations{level: in.level, rigid: true}
	if forall, ok := written.(*ast.ForallType); ok {
		in.promise(forall.Vars, false)
		written = forall.Body
	}
	return in.annotated(written)
}

// valueSpec checks `val x : T`. It defines x again as the actual x at the type
// T, so that x keeps the effects and the imperative marks of its definition.
func (in *inferencer) valueSpec(name ast.Name, f fitting, specified func() types.Type) {
	actual := in.implementation(typed.ValueSpace, name, f)
	var why *observe.Clash
	defs := in.generalized(func() []*typed.Def {
		t := specified()
		def := &typed.Def{Pattern: variablePattern(&ast.VarPat{Span: name.Span, Name: name.Text}, t), Row: in.row, IsValue: true}
		def.Bindings = def.Pattern.Binds
		if actual != nil {
			def.Value = in.instance(actual.Binding, &ast.Var{Span: actual.Span, Name: name.Text})
			why = in.unify(in.reveal(typeOf(def.Value)), in.reveal(t))
		}
		return []*typed.Def{def}
	})
	b := defs[0].Bindings[0]
	if why != nil {
		show := func(t types.Type) string {
			p := in.printer(name)
			p.NoRows, p.Inside = true, in.path
			return p.Principal(t)
		}
		f.report.Value(name, actual, show(actual.Binding.Scheme.Type), show(b.Scheme.Type), why)
	}
	for _, v := range b.Scheme.Vars {
		v.Rigid = ""
	}
	if actual == nil {
		b.Item = &typed.Declare{Span: name.Span}
		in.bindValue(b)
		return
	}
	define := &typed.Define{Span: actual.Span, Group: &typed.Group{Defs: defs}, OnDemand: true}
	if original, ok := actual.Binding.Item.(*typed.Define); ok {
		define.Span, define.Scope, define.Written = original.Span, original.Scope, original.Written
	}
	b.Span, b.Seals, b.Faulty = actual.Span, actual.Binding, actual.Binding.Faulty
	if !in.local {
		b.Item = define
	}
	in.emit(define)
	in.addValue(b)
}

// exceptionSpec checks `exception E of T`.
func (in *inferencer) exceptionSpec(name ast.Name, con *types.Constructor, f fitting) {
	b := constructorBinding(con)
	b.Item = &typed.Declare{Span: name.Span}
	in.refer(typed.ConSpace, name, &typed.Member{Span: name.Span, Space: typed.ConSpace, Name: name.Text, Binding: b}, nil)
	if actual := in.implementation(typed.ConSpace, name, f); actual != nil {
		own := actual.Binding.Con
		if own.Def != types.Exn.Def || in.argumentDifference(con, own, types.Exn) != "" {
			p, keyword := in.printer(name), map[bool]string{true: "exception "}[own.Def == types.Exn.Def]
			f.report.Declaration(name, actual, keyword+p.Constructor(own), "exception "+p.Constructor(con), "")
		}
		con.Of, name.Span = own, actual.Span
		if f.seal == nil {
			b = actual.Binding
		}
	}
	in.addNamed(name, b)
}

// operationSpec checks `effect op : A => B`. The operation stays the same one,
// but users see it at the signature's types.
func (in *inferencer) operationSpec(name ast.Name, b *typed.Binding, f fitting) {
	if actual := in.implementation(typed.OpSpace, name, f); actual != nil {
		own, vars := actual.Binding.Scheme, types.Itself(b.Scheme.Vars)
		if len(own.Vars) != len(vars) || !in.same(b.Scheme.Type, in.substitute(own.Vars, vars, own.Type)) {
			f.report.Declaration(name, actual, actual.Binding.Op.Declaration(), b.Op.Declaration(), "")
		}
		b.Op, name.Span = actual.Binding.Op, actual.Span
		b.Scheme.Type.(*types.Arrow).Row.(*types.Row).Label = b.Op
	}
	in.addNamed(name, b)
}

// signatureSpec checks `module type S = …`: each of the two must imply the other.
func (in *inferencer) signatureSpec(name ast.Name, spec *typed.Signature, f fitting) {
	actual := in.implementation(typed.SignatureSpace, name, f)
	if actual == nil {
		return
	}
	implies := func(a, b *typed.Signature) bool {
		return observe.Catch(func() {
			in.discarding(func() { in.inScope(b.Scope, func() { in.fit(a.Formal, b.Written, nil, name, "") }) })
		}) == nil
	}
	if !implies(spec, actual.Signature) || !implies(actual.Signature, spec) {
		f.report.Differs(name.Span, actual.Span, "the signature `"+name.Text+"` is not the one that is specified")
	}
}

// demanding runs f, which compares the module at a node with a signature, and
// fails if they differ.
func (in *inferencer) demanding(at ast.Node, f func(*blame.Report)) {
	r := &blame.Report{At: at.Where()}
	f(r)
	if failure := r.Failure(); failure != nil {
		panic(failure)
	}
}
