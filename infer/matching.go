package infer

import (
	"cmp"
	"slices"

	"poly/infer/internal/observe"
	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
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
	in.demanding(at, func(r *report) {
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
		f.report.lacks(space, name, f.actual)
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
			why = in.unify(in.reveal(typeOf(def.Value)), in.reveal(t), 0)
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
		f.report.value(name, actual, show(actual.Binding.Scheme.Type), show(b.Scheme.Type), why)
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
	if b.Span, b.Seals, b.Faulty = actual.Span, actual.Binding, actual.Binding.Faulty; !in.local {
		b.Item = define
	}
	in.emit(define)
	in.addValue(b)
}

// A typeSpec is a type that a signature has declared.
type typeSpec struct {
	name    ast.Name
	def     *types.Def
	removed bool // it is written with :=
}

// typeSpecs checks a group of types, which may mention each other.
func (in *inferencer) typeSpecs(specs []typeSpec, f fitting) {
	seal := cmp.Or(f.seal, &types.Seal{})
	defer in.revealing(seal)()
	actuals := make([]*typed.Member, len(specs))
	differs := func(i int, why string) {
		show := func(def *types.Def) string {
			p := in.printer(specs[i].name)
			p.Inside = in.path
			return p.Declaration(specs[i].name.Text, def)
		}
		f.report.declaration(specs[i].name, actuals[i], show(actuals[i].Def), show(specs[i].def), why)
		actuals[i] = nil
	}
	for i, s := range specs {
		in.refining(s.name, typed.TypeSpace, &typed.Member{Def: s.def}, f)
		if specs[i].removed = s.removed || f.substituted(s.name.Text, true); !specs[i].removed {
			actuals[i] = in.implementation(typed.TypeSpace, s.name, f)
		}
		switch {
		case actuals[i] == nil:
		case actuals[i].Def.Arity() != s.def.Arity():
			differs(i, "they take different numbers of arguments")
		case s.def.Alias == nil:
			s.def.Rep, s.def.Seal = in.expanded(actuals[i].Def, s.def.Self().Args), seal
		}
	}
	for i, s := range specs {
		if actuals[i] != nil {
			if why := in.typeDifference(s.def, actuals[i].Def); why != "" {
				differs(i, why)
			}
		}
	}
	for i, s := range specs {
		in.showType(s, actuals[i], f)
	}
}

// showType puts in scope a type that has been checked.
func (in *inferencer) showType(s typeSpec, actual *typed.Member, f fitting) {
	before, def, name := in.env.top, s.def, s.name
	if actual != nil {
		name.Span = actual.Span
	}
	if actual != nil && f.seal == nil { // the actual type, with only the constructors that are listed
		def = &types.Def{Name: def.Name, Params: def.Params[:def.Arity()], Alias: in.expanded(actual.Def, def.Self().Args)}
		if len(s.def.Cons) > 0 {
			def.Cons = constructorsOf(def.Alias)
		}
	}
	if in.addType(name, def, &typed.Declare{Span: s.name.Span}); s.removed {
		def.Remembered = false
		in.keepPrivate(before)
	}
}

// dataOf returns the named type at the head of t, or one of which nothing is known.
func dataOf(t types.Type) *types.Def {
	if con, ok := types.Resolve(t).(*types.Con); ok {
		return con.Def
	}
	return &types.Def{}
}

// constructorsOf returns the constructors of t that users can see.
func constructorsOf(t types.Type) []*types.Constructor {
	switch def := dataOf(t); {
	case def == types.Ref:
		return []*types.Constructor{types.Contents}
	case def.Abstract:
		return nil
	default:
		return def.Cons
	}
}

// typeDifference says why a type is not as specified, or returns "".
func (in *inferencer) typeDifference(spec, actual *types.Def) string {
	t, manifest := in.expanded(actual, spec.Self().Args), cmp.Or(spec.Alias, spec.Manifest)
	if data := dataOf(t); spec.Manifest != nil && data.Manifest != nil && !in.same(manifest, t) {
		t = in.substitute(data.Params, t.(*types.Con).Args, data.Manifest)
	}
	switch {
	case manifest != nil && !in.same(manifest, t):
		return "they are different types"
	case spec.Cons == nil || spec.Alias != nil:
		return ""
	}
	return in.constructorDifference(spec, t)
}

// constructorDifference says why t does not have the constructors of a type,
// or else ties each of those to the one of t that it stands for.
func (in *inferencer) constructorDifference(spec *types.Def, t types.Type) string {
	cons := constructorsOf(t)
	switch {
	case cons == nil:
		return "only one of them lists constructors or fields"
	case dataOf(t).Private && !spec.Private:
		return "the type is private"
	case len(cons) != len(spec.Cons):
		return "they have different constructors"
	}
	for i, con := range spec.Cons {
		if why := in.argumentDifference(con, cons[i], t); why != "" {
			return why
		}
		con.Of = cons[i]
		for j, field := range con.Fields {
			in.matches(con.FieldAt(j), &typed.Member{Span: cons[i].FieldAt(j), Space: typed.FieldSpace, Name: field, Record: cons[i]})
		}
		if con.Fields == nil {
			in.matches(con.At, &typed.Member{Span: cons[i].At, Space: typed.ConSpace, Name: con.Name, Binding: constructorBinding(cons[i])})
		}
	}
	return ""
}

// argumentDifference compares a constructor with one of the type t.
func (in *inferencer) argumentDifference(spec, actual *types.Constructor, t types.Type) string {
	switch {
	case !slices.Equal(spec.Fields, actual.Fields):
		return "they have different fields, or have them in another order"
	case spec.Fields == nil && spec.Name != actual.Name && spec.Def != types.Exn.Def:
		return "they have different constructors, or have them in another order"
	case len(spec.Args) != len(actual.Args) || spec.Tupled != actual.Tupled:
		return "`" + spec.Name + "` has different arguments"
	}
	for i, arg := range spec.Args {
		own := in.substitute(actual.Def.Params, types.Resolve(t).(*types.Con).Args, actual.Args[i])
		switch record := spec.InlineRecord(); {
		case record != nil && actual.InlineRecord() != nil:
			record.Def.Rep = own
			return in.constructorDifference(record.Def, own)
		case spec.IsMutable(i) != actual.IsMutable(i):
			return "`" + spec.Fields[i] + "` is mutable in only one of them"
		case in.same(arg, own):
		case spec.Fields != nil:
			return "`" + spec.Fields[i] + "` has different types"
		default:
			return "`" + spec.Name + "` has different arguments"
		}
	}
	return ""
}

// exceptionSpec checks `exception E of T`.
func (in *inferencer) exceptionSpec(name ast.Name, con *types.Constructor, f fitting) {
	b := constructorBinding(con)
	b.Item = &typed.Declare{Span: name.Span}
	in.refer(typed.ConSpace, name, &typed.Member{Span: name.Span, Space: typed.ConSpace, Name: name.Text, Binding: b}, nil)
	if actual := in.implementation(typed.ConSpace, name, f); actual != nil {
		own := actual.Binding.Con
		if own.Def != types.Exn.Def || in.argumentDifference(con, own, types.Exn) != "" {
			p := in.printer(name)
			f.report.declaration(name, actual, p.Constructor(own), "exception "+p.Constructor(con), "")
		}
		if con.Of, name.Span = own, actual.Span; f.seal == nil {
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
			f.report.declaration(name, actual, actual.Binding.Op.Declaration(), b.Op.Declaration(), "")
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
		f.report.differs(name.Span, actual.Span, "the signature `"+name.Text+"` is not the one that is specified")
	}
}
