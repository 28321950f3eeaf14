package modules

import (
	"cmp"
	"slices"
	"strings"

	"poly/infer/internal/blame"
	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file elaborates signatures. A signature is kept as text, and each use
// reads it again, declaring its types afresh. With no module to fit, that
// gives a formal module of abstract types. With one, each specification is
// also compared with that module's member (matching.go).

// A matching says what a signature is being elaborated for.
type matching struct {
	actual   *typed.Module // the module that must fit; nil for a formal one
	seal     *types.Seal   // if set, the types that the signature leaves abstract stay so
	path     string
	identity *typed.Identity
	with     []refinement // innermost first
	report   *blame.Report
	// mismatches has the report on each val of this structure that its value does not
	// fit. A later val of the same name, as after an include, takes that back.
	mismatches map[string]*diag.Diagnostic
	// argument is the path of actual, if it is written as one. Its types print with that.
	argument string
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
func (c *Checker) formal(s ast.ModuleType, path string) *typed.Module {
	return c.signature(s, matching{path: path, identity: c.names.NewIdentity()})
}

func (c *Checker) declareSignature(decl *ast.SignatureDecl) *typed.Signature {
	s := &typed.Signature{Name: c.names.Structure.Qualified(decl.Name.Text), Scope: c.names.Scope(), Written: decl.Signature, Formal: c.formal(decl.Signature, "")}
	c.names.Declare(typed.Member{Span: decl.Name.Span, Space: typed.SignatureSpace, Name: decl.Name.Text, Signature: s})
	return s
}

// signature returns the module that s describes.
func (c *Checker) signature(s ast.ModuleType, f matching) (m *typed.Module) {
	c.in.Charge(specificationCost)
	switch s := s.(type) {
	case *ast.SignaturePath:
		named := c.names.Resolve(typed.SignatureSpace, s.Name).Signature
		defer c.names.Mute()()
		c.names.InScope(named.Scope, func() { m = new(*c.signature(named.Written, f)) })
		if m.SignatureName = ""; f.with == nil && (f.actual == nil || f.seal != nil) {
			m.SignatureName = named.Name
		}
		return m
	case *ast.With:
		return c.refined(s, f)
	case *ast.FunctorType:
		return c.functorSpec(&typed.Functor{Scope: c.names.Scope(), Param: s.Param, Signature: s.Signature, Result: s.Result}, s, f)
	case *ast.TypeOf:
		return c.typeOf(s, f)
	}
	c.warnOfRepeats(s, s.(*ast.Signature).Items)
	return c.specifying(s, f, func(f matching) {
		for _, item := range s.(*ast.Signature).Items {
			c.in.Charge(specificationCost)
			if !f.excuses(item) {
				c.specification(item, f)
			}
		}
	})
}

// specifying returns the structure whose members are specified by each.
func (c *Checker) specifying(at ast.Node, f matching, each func(matching)) *typed.Module {
	if f.actual != nil && f.actual.Functor != nil {
		f.report.Differs(at.Where(), f.actual.Span, "this is a functor, but its signature is that of a structure")
		f.actual = nil
	}
	if f.mismatches == nil {
		f.mismatches = map[string]*diag.Diagnostic{}
	}
	m := c.building(at.Where(), f.path, f.identity, func() { c.in.Unobserved(func() { each(f) }) })
	if f.actual != nil && f.seal == nil {
		m.Identity, m.Argument = f.actual.Identity, cmp.Or(f.argument, f.actual.Argument, f.actual.Name)
	} else if f.actual != nil {
		m.Seal, m.Unsealed = f.seal, f.actual
	}
	return m
}

func (c *Checker) specification(item ast.Item, f matching) {
	switch item := item.(type) {
	case *ast.ValSpec:
		c.valueSpec(item.Name, f, func() types.Type { return c.declare.Specified(item.Type) })
	case *ast.TypeDecl:
		defs := c.names.TypesOf(item, func() []*types.Def { return c.declare.ReadTypes(item, f.refinedType) })
		specs := make([]typeSpec, len(defs))
		for i, written := range item.Defs {
			specs[i] = typeSpec{written.Name, defs[i], written.Substitutes}
		}
		c.typeSpecs(specs, f)
	case *ast.ExceptionDecl:
		c.exceptionSpec(item.Con.Name, c.declare.Exception(item.Con), f)
	case *ast.EffectDecl:
		c.operationSpec(item.Name, c.declare.Operation(item, &typed.Declare{Span: item.Span}), f)
	case *ast.ModuleSpec:
		before := c.names.Scope()
		c.moduleSpec(item.Name, f, func(f matching) *typed.Module {
			if item.Alias != nil {
				return c.like(c.inspected(item.Alias, f.path), item, true, f)
			}
			return c.signature(item.Signature, f)
		})
		c.markAlias(before, item.Alias)
	case *ast.SignatureDecl:
		c.signatureSpec(item.Name, c.declareSignature(item), f)
	case *ast.IncludeSpec:
		c.includeSpec(item, f)
	case *ast.Open:
		c.names.Open(c.counted(c.inspected(item.Module, f.path)), item.Module)
	case *ast.Broken:
		panic(hm.Error{Diagnostic: item.Error})
	default:
		panic(hm.Errorf(item.Where(), "a signature lists items, and cannot define them"))
	}
}

// includeSpec elaborates `include s`. What an outer `with … :=` takes out of s
// stays in scope for the specifications that follow.
func (c *Checker) includeSpec(item *ast.IncludeSpec, f matching) {
	waiting := slices.DeleteFunc(slices.Clone(f.with), func(r refinement) bool { return r.used || !r.Substitutes || strings.Contains(r.name, ".") })
	f.identity = c.names.IdentityOf(item)
	c.names.Include(c.counted(c.signature(item.Signature, f)), item.Signature)
	for _, r := range waiting {
		if r.used {
			c.names.Add(typed.Member{Span: r.Name.Span, Space: r.space(), Name: r.name, Def: r.def, Module: r.module}).Opened = true
		}
	}
}

// refined elaborates `s with …`.
func (c *Checker) refined(s *ast.With, f matching) *typed.Module {
	var own []refinement
	for _, written := range s.Constraints {
		with := &constraint{Constraint: written}
		if written.Module != nil {
			with.module = c.inspected(written.Module, f.path)
		} else {
			with.def = c.declare.Alias(written.Params, written.Type)
		}
		own = append(own, refinement{written.Name.Text, with})
	}
	f.with = slices.Concat(own, f.with)
	m := c.signature(s.Signature, f)
	for _, with := range own {
		if !with.used {
			panic(hm.Errorf(with.Name.Span, "this signature has no %s `%s`", blame.Noun(with.space()), with.Name.Text))
		}
	}
	return m
}

// refinements returns the constraints on a type or on a module, up to the
// first that removes it from the signature.
func (f matching) refinements(name string, space typed.Space) (found []*constraint) {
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
func (f matching) refinedType(name string) (aliases []*types.Def) {
	for _, c := range f.refinements(name, typed.TypeSpace) {
		aliases = append(aliases, c.def)
	}
	return aliases
}

// substituted reports whether a `with` removes a name from the signature.
func (f matching) substituted(name string, space typed.Space) bool {
	return slices.ContainsFunc(f.refinements(name, space), func(c *constraint) bool { return c.Substitutes })
}

// refining tells the Listener where `with` constraints name a specification, so that
// an editor can rename them together.
func (c *Checker) refining(spec ast.Name, space typed.Space, meaning *typed.Member, f matching) {
	if c.names.Listener == nil || c.in.TypesOnly || c.names.Applications > 0 {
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
			c.names.Listener(typed.Reference{Use: r.Name.File.Span(start, start+len(first)), Def: spec.Span, Space: space, Member: meaning})
		}
	}
}

// moduleSpec elaborates the specification of a submodule.
func (c *Checker) moduleSpec(name ast.Name, f matching, elaborate func(matching) *typed.Module) {
	inner := matching{seal: f.seal, path: c.names.Structure.Qualified(name.Text), identity: c.names.IdentityOf(name), report: f.report}
	if f.argument != "" {
		inner.argument = f.argument + "." + name.Text
	}
	for _, r := range f.with {
		if rest, ok := strings.CutPrefix(r.name, name.Text+"."); ok {
			inner.with = append(inner.with, refinement{rest, r.constraint})
		}
	}
	before, written, removed := c.names.Scope(), name, f.substituted(name.Text, typed.ModuleSpace)
	if found := f.refinements(name.Text, typed.ModuleSpace); found != nil {
		model, specified := found[0].module, elaborate
		c.discarding(func() {
			c.demanding(found[0], func(r *blame.Report) {
				specified(matching{actual: model, path: inner.path, identity: c.names.NewIdentity(), report: r})
			})
		})
		elaborate = func(f matching) *typed.Module { return c.like(model, found[0], true, f) }
	}
	if !removed {
		if actual := c.implementation(typed.ModuleSpace, name, f); actual != nil {
			inner.actual, name.Span = actual.Module, actual.Span
		}
	}
	if f.report != nil {
		defer func(outer string) { f.report.Within = outer }(f.report.Within)
		f.report.Within += name.Text + "."
	}
	m := elaborate(inner)
	c.refining(written, typed.ModuleSpace, &typed.Member{Module: m}, f)
	c.addModule(name, m)
	if removed {
		c.names.KeepPrivate(before)
	}
}

// functorSpec returns a functor that has the signature spec. If it stands for
// an actual one, applying it applies that, and fits the result to spec's.
func (c *Checker) functorSpec(spec *typed.Functor, at ast.Node, f matching) (m *typed.Module) {
	defer func(outer *typed.Identity) { c.names.Structure.Identity = outer }(c.names.Structure.Identity)
	c.names.Structure.Identity = f.identity
	formal := *spec
	switch {
	case f.actual == nil:
	case f.actual.Functor == nil:
		f.report.Differs(at.Where(), f.actual.Span, "this is a structure, but its signature is that of a functor")
	case (f.actual.Functor.Signature == nil) != (spec.Signature == nil):
		f.report.Differs(at.Where(), f.actual.Span, "of this functor and its signature, only one takes `()`")
	default:
		spec.Inner, spec.Seal, spec.Seals = f.actual, f.seal, slices.Clone(c.names.Revealed)
		if f.report.Catch(func() { m = c.functor(spec, ast.Name{Span: f.report.At, Text: f.path}, f.path) }) {
			if f.seal == nil {
				m.Identity = f.actual.Identity
			}
			return m
		}
	}
	return c.functor(&formal, at, f.path)
}
