package infer

import (
	"slices"
	"strings"

	"poly/infer/internal/blame"
	"poly/infer/internal/observe"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file elaborates signatures. A signature is kept as text, and each use
// reads it again, declaring its types afresh. With no module to fit, that
// gives a formal module of abstract types. With one, each specification is
// also compared with that module's member (module_matching.go).

// A fitting says what a signature is being elaborated for.
type fitting struct {
	actual   *typed.Module // the module that must fit; nil for a formal one
	seal     *types.Seal   // if set, the types that the signature leaves abstract stay so
	path     string
	identity *typed.Identity
	with     []refinement // innermost first
	report   *blame.Report
}

// A refinement is a `with` constraint, on its way to the specification that
// it is about.
type refinement struct {
	name string // what is left of its path
	*constraint
}

type constraint struct {
	*ast.Constraint
	def    *types.Def    // an alias for the type
	module *typed.Module // or the module
	used   bool
}

// space says whether c is about a type or a module.
func (c *constraint) space() typed.Space {
	if c.def != nil {
		return typed.TypeSpace
	}
	return typed.ModuleSpace
}

// specificationCost makes a signature that doubles with each line reach the
// limit on work soon.
const specificationCost = 1000

// formal returns a module of which nothing is known but its signature.
func (in *inferencer) formal(s ast.ModuleType, path string) *typed.Module {
	return in.signature(s, fitting{path: path, identity: in.env.library.newIdentity()})
}

func (in *inferencer) declareSignature(decl *ast.SignatureDecl) *typed.Signature {
	s := &typed.Signature{Scope: in.env.top, Written: decl.Signature, Formal: in.formal(decl.Signature, "")}
	in.bindMember(typed.Member{Span: decl.Name.Span, Space: typed.SignatureSpace, Name: decl.Name.Text, Signature: s})
	return s
}

// signature returns the module that s describes.
func (in *inferencer) signature(s ast.ModuleType, f fitting) (m *typed.Module) {
	in.charge(specificationCost)
	switch s := s.(type) {
	case *ast.SignaturePath:
		named, refer := in.find(typed.SignatureSpace, s.Name).Signature, in.Refer
		defer func() { in.Refer = refer }()
		in.Refer = nil
		in.inScope(named.Scope, func() { m = in.signature(named.Written, f) })
		return m
	case *ast.With:
		return in.refined(s, f)
	case *ast.FunctorType:
		return in.functorSpec(&typed.Functor{Scope: in.env.top, Param: s.Param, Signature: s.Signature, Result: s.Result}, s, f)
	case *ast.TypeOf:
		_, applied := s.Module.(*ast.ModuleApp)
		return in.like(in.inspected(s.Module, f.path), s, applied && isPath(s.Module), f)
	}
	return in.specifying(s, f, func(f fitting) {
		for _, item := range s.(*ast.Signature).Items {
			in.charge(specificationCost)
			if !f.excuses(item) {
				in.specification(item, f)
			}
		}
	})
}

// specifying returns the structure whose members are specified by each.
func (in *inferencer) specifying(at ast.Node, f fitting, each func(fitting)) *typed.Module {
	if f.actual != nil && f.actual.Functor != nil {
		f.report.Differs(at.Where(), f.actual.Span, "this is a functor, but its signature is that of a structure")
		f.actual = nil
	}
	m := in.building(at.Where(), f.path, f.identity, func() { in.quietly(func() { each(f) }) })
	if f.actual != nil && f.seal == nil {
		m.Identity = f.actual.Identity
	} else if f.actual != nil {
		m.Seal, m.Unsealed = f.seal, f.actual
	}
	return m
}

func (in *inferencer) specification(item ast.Item, f fitting) {
	switch item := item.(type) {
	case *ast.ValSpec:
		in.valueSpec(item.Name, f, func() types.Type { return in.specified(item.Type) })
	case *ast.TypeDecl:
		defs := in.once(item, func() []*types.Def { return in.readTypes(item, f.refinedType) })
		specs := make([]typeSpec, len(defs))
		for i, written := range item.Defs {
			specs[i] = typeSpec{written.Name, defs[i], written.Substitutes}
		}
		in.typeSpecs(specs, f)
	case *ast.ExceptionDecl:
		in.exceptionSpec(item.Con.Name, in.exception(item.Con), f)
	case *ast.EffectDecl:
		in.operationSpec(item.Name, in.operation(item, &typed.Declare{Span: item.Span}), f)
	case *ast.ModuleSpec:
		in.moduleSpec(item.Name, f, func(f fitting) *typed.Module {
			if item.Alias != nil {
				return in.like(in.inspected(item.Alias, f.path), item, true, f)
			}
			return in.signature(item.Signature, f)
		})
	case *ast.SignatureDecl:
		in.signatureSpec(item.Name, in.declareSignature(item), f)
	case *ast.IncludeSpec:
		in.includeSpec(item, f)
	case *ast.Open:
		in.open(in.structureOf(in.inspected(item.Module, f.path), item.Module))
	case *ast.Broken:
		panic(observe.Refusal{Diagnostic: item.Error})
	default:
		panic(refuse(item.Where(), "a signature lists items, and cannot define them"))
	}
}

// includeSpec elaborates `include s`. What an outer `with … :=` takes out of s
// stays in scope for the specifications that follow.
func (in *inferencer) includeSpec(item *ast.IncludeSpec, f fitting) {
	waiting := slices.DeleteFunc(slices.Clone(f.with), func(r refinement) bool { return r.used || !r.Substitutes || strings.Contains(r.name, ".") })
	f.identity = in.identityOf(item)
	in.include(in.structureOf(in.signature(item.Signature, f), item.Signature))
	for _, r := range waiting {
		if r.used {
			in.add(typed.Member{Span: r.Name.Span, Space: r.space(), Name: r.name, Def: r.def, Module: r.module}).Opened = true
		}
	}
}

// refined elaborates `s with …`.
func (in *inferencer) refined(s *ast.With, f fitting) *typed.Module {
	var own []refinement
	for _, written := range s.Constraints {
		c := &constraint{Constraint: written}
		if written.Module != nil {
			c.module = in.inspected(written.Module, f.path)
		} else {
			r := in.declaration(written.Params)
			c.def = &types.Def{Params: r.variables(written.Params), Alias: r.read(written.Type)}
		}
		own = append(own, refinement{written.Name.Text, c})
	}
	f.with = slices.Concat(own, f.with)
	m := in.signature(s.Signature, f)
	for _, c := range own {
		if !c.used {
			panic(refuse(c.Name.Span, "this signature has no %s `%s`", blame.Noun(c.space()), c.Name.Text))
		}
	}
	return m
}

// refinements returns the constraints on a type or on a module, up to the
// first that removes it from the signature.
func (f fitting) refinements(name string, space typed.Space) (found []*constraint) {
	for _, r := range f.with {
		if r.name == name && r.space() == space {
			r.used, found = true, append(found, r.constraint)
			if r.Substitutes {
				break
			}
		}
	}
	return found
}

// refinedType returns the aliases that `with` makes of a type.
func (f fitting) refinedType(name string) (aliases []*types.Def) {
	for _, c := range f.refinements(name, typed.TypeSpace) {
		aliases = append(aliases, c.def)
	}
	return aliases
}

// substituted reports whether a `with` removes a name from the signature.
func (f fitting) substituted(name string, space typed.Space) bool {
	return slices.ContainsFunc(f.refinements(name, space), func(c *constraint) bool { return c.Substitutes })
}

// refining tells Refer of the parts of `with` constraints that name a
// specification, which has a meaning.
func (in *inferencer) refining(spec ast.Name, space typed.Space, meaning *typed.Member, f fitting) {
	if in.given.Refer == nil || in.TypesOnly || in.applications > 0 {
		return
	}
	meaning.Span, meaning.Space, meaning.Name = spec.Span, space, spec.Text
	for _, r := range f.with {
		first, _, qualified := strings.Cut(r.name, ".")
		start, firstSpace := strings.LastIndex(r.Name.Source(), r.name), r.space()
		if qualified {
			firstSpace = typed.ModuleSpace
		}
		if first == spec.Text && firstSpace == space && start >= 0 {
			start += int(r.Name.Start)
			in.given.Refer(typed.Reference{Use: r.Name.File.Span(start, start+len(first)), Def: spec.Span, Space: space, Member: meaning})
		}
	}
}

// moduleSpec elaborates the specification of a submodule.
func (in *inferencer) moduleSpec(name ast.Name, f fitting, elaborate func(fitting) *typed.Module) {
	inner := fitting{seal: f.seal, path: in.qualified(name.Text), identity: in.identityOf(name), report: f.report}
	for _, r := range f.with {
		if rest, ok := strings.CutPrefix(r.name, name.Text+"."); ok {
			inner.with = append(inner.with, refinement{rest, r.constraint})
		}
	}
	before, written, removed := in.env.top, name, f.substituted(name.Text, typed.ModuleSpace)
	if found := f.refinements(name.Text, typed.ModuleSpace); found != nil {
		model, specified := found[0].module, elaborate
		in.discarding(func() {
			in.demanding(found[0], func(r *blame.Report) {
				specified(fitting{actual: model, path: inner.path, identity: in.env.library.newIdentity(), report: r})
			})
		})
		elaborate = func(f fitting) *typed.Module { return in.like(model, found[0], true, f) }
	}
	if !removed {
		if actual := in.implementation(typed.ModuleSpace, name, f); actual != nil {
			inner.actual, name.Span = actual.Module, actual.Span
		}
	}
	if f.report != nil {
		defer func(outer string) { f.report.Within = outer }(f.report.Within)
		f.report.Within += name.Text + "."
	}
	m := elaborate(inner)
	in.refining(written, typed.ModuleSpace, &typed.Member{Module: m}, f)
	in.addModule(name, m)
	if removed {
		in.keepPrivate(before)
	}
}

// functorSpec returns a functor that has the signature spec. If it stands for
// an actual one, applying it applies that, and fits the result to spec's.
func (in *inferencer) functorSpec(spec *typed.Functor, at ast.Node, f fitting) (m *typed.Module) {
	defer func(outer *typed.Identity) { in.identity = outer }(in.identity)
	in.identity = f.identity
	formal := *spec
	switch {
	case f.actual == nil:
	case f.actual.Functor == nil:
		f.report.Differs(at.Where(), f.actual.Span, "this is a structure, but its signature is that of a functor")
	case (f.actual.Functor.Signature == nil) != (spec.Signature == nil):
		f.report.Differs(at.Where(), f.actual.Span, "of this functor and its signature, only one takes `()`")
	default:
		spec.Inner, spec.Seal, spec.Seals = f.actual, f.seal, slices.Clone(in.revealed)
		if f.report.Catch(func() { m = in.functor(spec, ast.Name{Span: f.report.At, Text: f.path}, f.path) }) {
			if f.seal == nil {
				m.Identity = f.actual.Identity
			}
			return m
		}
	}
	return in.functor(&formal, at, f.path)
}
