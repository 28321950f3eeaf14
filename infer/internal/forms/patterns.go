package forms

import (
	"slices"

	"poly/infer/internal/elab"
	"poly/infer/internal/hm"
	"poly/internal/base/match"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is T-Pat. The judgement p : τ ⊣ Δ says that the pattern p matches
// values of the type τ, and binds the variables in Δ.

// A patternScope is the variables of one pattern. In a later choice of an
// or-pattern, shared holds those of the first, which it must bind again.
type patternScope struct {
	bound  map[string]*typed.Binding
	shared map[string]*typed.Binding
}

// pattern infers a whole pattern.
func (f *Forms) pattern(p ast.Pattern) (result *typed.Pattern) {
	infer := func() {
		result = f.subpattern(p, &patternScope{})
		result.Type = f.in.Observer.Origin(result.Type, p)
		f.in.Observer.Pattern(result)
	}
	if !f.Recovers {
		infer()
	} else if !f.in.Try(infer) {
		result = &typed.Pattern{Node: hm.Node(p, f.in.Fresh())}
		for _, name := range ast.BoundNames(nil, p) {
			result.Parts = append(result.Parts, typed.NewVariablePattern(typed.NewBinding(name.Span, name.Text, f.in.Fresh())))
		}
	}
	return result
}

func (f *Forms) subpattern(p ast.Pattern, s *patternScope) *typed.Pattern {
	f.in.Step(1)
	switch p := p.(type) {
	case *ast.VarPat:
		return f.name(&typed.Pattern{Node: hm.Node(p, f.in.Fresh())}, p, p.Name, s)
	case *ast.AsPat:
		return f.name(f.subpattern(p.Pattern, s), p.Name, p.Name.Text, s)
	case *ast.LitPat:
		if p.Kind == ast.UnitLit {
			return &typed.Pattern{Node: hm.Node(p, types.Unit)}
		}
		t, _ := hm.Constant(p.Constant)
		return &typed.Pattern{Node: hm.Node(p, t), Form: typed.LitForm, Value: p.Constant}
	case *ast.AnnotPat:
		return f.annotatedPattern(p, s)
	case *ast.ArrayPat:
		return f.arrayPattern(p, s)
	case *ast.LazyPat:
		return f.lazyPattern(p, s)
	case *ast.OpenPat:
		defer f.names.MoveTo(f.names.Scope())
		f.names.Open(f.names.Resolve(typed.ModuleSpace, p.Module).Module, p.Module)
		return f.subpattern(p.Pattern, s)
	case *ast.TuplePat:
		return f.tuplePattern(p, s)
	case *ast.ListPat:
		return f.listPattern(p, s)
	case *ast.ConPat:
		return f.conPattern(p, s)
	case *ast.RecordPat:
		return f.recordPattern(p, s)
	case *ast.OrPat:
		return f.orPattern(p, s)
	}
	return &typed.Pattern{Node: hm.Node(p, f.in.Fresh())}
}

// annotatedPattern infers `(p : T)`, whose type is spelt as T is.
func (f *Forms) annotatedPattern(p *ast.AnnotPat, s *patternScope) *typed.Pattern {
	t := f.declare.Annotation(p.Type)
	if !f.in.KeepsAliases {
		return f.expectPattern(p.Pattern, t, s)
	}
	t = types.FixSpelling(t, f.in.Level())
	result := f.expectPattern(p.Pattern, t, s)
	if result.Form == typed.TupleForm || result.Form == typed.LitForm || result.Form == typed.ConForm {
		result.Type = t
	}
	return result
}

func (f *Forms) expectPattern(p ast.Pattern, t types.Type, s *patternScope) *typed.Pattern {
	result := f.subpattern(p, s)
	f.in.Equate(result.Type, t, rule.Pat, p)
	return result
}

// name adds a variable to a pattern.
func (f *Forms) name(p *typed.Pattern, at ast.Node, name string, s *patternScope) *typed.Pattern {
	if first := s.bound[name]; first != nil {
		r := hm.Errorf(at.Where(), "`%s` is bound twice in this pattern", name)
		r.Also(first.Span, "it is first bound here").Hint("to ask for equal parts, use a guard: `(a, b) when a = b`")
		panic(r)
	}
	b := s.shared[name]
	if b != nil {
		f.in.Equate(p.Type, b.Scheme.Type, rule.Pat, at)
		if f.names.IsHeard() {
			f.names.Refer(typed.ValueSpace, ast.Name{Span: at.Where(), Text: name}, &typed.Member{Span: b.Span, Name: name, Binding: b}, nil)
		}
	} else {
		b = typed.NewBinding(at.Where(), name, p.Type)
		f.in.Observer.Bound(b)
	}
	if s.bound == nil {
		s.bound = map[string]*typed.Binding{}
	}
	s.bound[name] = b
	p.Binds = append(p.Binds, b)
	return p
}

func (f *Forms) tuplePattern(p *ast.TuplePat, s *patternScope) *typed.Pattern {
	parts, elems := make([]*typed.Pattern, len(p.Elems)), make([]types.Type, len(p.Elems))
	for i, elem := range p.Elems {
		parts[i] = f.subpattern(elem, s)
		elems[i] = parts[i].Type
	}
	return &typed.Pattern{Node: hm.Node(p, types.Tuple.Of(elems...)), Form: typed.TupleForm, Parts: parts}
}

func (f *Forms) listPattern(p *ast.ListPat, s *patternScope) *typed.Pattern {
	if f.redefinesLists() {
		var rest ast.Pattern = &ast.ConPat{Span: p.Span, Con: ast.Name{Span: p.Span, Text: "[]"}}
		for _, elem := range slices.Backward(p.Elems) {
			rest = &ast.ConPat{Span: p.Span, Con: ast.Name{Span: p.Span, Text: "::"}, Args: []ast.Pattern{elem, rest}}
		}
		return f.subpattern(rest, s)
	}
	elem := f.in.Fresh()
	list := &typed.Pattern{Node: hm.Node(p, types.List.Of(elem)), Form: typed.ConForm, Con: types.List.Cons[0]}
	last := list
	for _, written := range p.Elems {
		rest := *last
		last.Con, last.Parts = types.List.Cons[1], []*typed.Pattern{f.expectPattern(written, elem, s), &rest}
		last = &rest
	}
	return list
}

// conPattern infers `C p₁ … pₙ`.
//
//	C : T₁ -> … -> Tₙ -> T    pᵢ : τᵢ ⊣ Δᵢ    τᵢ ~ Tᵢ
//	─────────────────────────────────────────────────
//	            C p₁ … pₙ : T ⊣ Δ₁, …, Δₙ
func (f *Forms) conPattern(p *ast.ConPat, s *patternScope) *typed.Pattern {
	result := f.newDataPattern(p)
	arguments := func(con *types.Constructor) []ast.Pattern { return patternArguments(p, con) }
	t, written, args := f.elab.ConstructorPattern(p, arguments, result.resolve)
	result.Type = t
	for i, arg := range written {
		result.addPart(f.expectPattern(arg, args[i], s))
	}
	return result.Pattern
}

// recordPattern infers `{x = p; y}`. The fields that it leaves out match anything.
func (f *Forms) recordPattern(p *ast.RecordPat, s *patternScope) *typed.Pattern {
	result := f.newDataPattern(p)
	data := elab.Data{Rule: rule.Pat, At: p, Chosen: result.resolve}
	var names []ast.Name
	for _, field := range p.Fields {
		names, data.Parts = append(names, field.Name), append(data.Parts, field.Pattern)
	}
	t, fields := f.elab.Record(data, names, false)
	result.Type = t
	for i, field := range p.Fields {
		result.addPart(f.expectPattern(field.Pattern, fields[i], s))
	}
	return result.Pattern
}

// A dataPattern is the pattern of a constructor or of a record, while it is being
// inferred. Which that is may be found before its parts are inferred, or after.
type dataPattern struct {
	*typed.Pattern
	forms   *Forms
	indexes []int // where each written part that is still to come belongs
}

func (f *Forms) newDataPattern(at ast.Node) *dataPattern {
	p := &typed.Pattern{Node: hm.Node(at, nil), Form: typed.TupleForm} // any form with parts will do for now
	if f.unresolved == nil {
		f.unresolved = map[*typed.Pattern]bool{}
	}
	f.unresolved[p] = true
	return &dataPattern{Pattern: p, forms: f}
}

// resolve puts the parts that have been inferred in their places.
func (p *dataPattern) resolve(chosen elab.Instance) {
	written := p.Parts
	p.Form, p.Con, p.Parts, p.indexes = typed.ConForm, chosen.Constructor, nil, chosen.Indexes
	wildcards := make([]typed.Pattern, len(chosen.Args))
	for i := range wildcards {
		wildcards[i].Node = typed.Node{Span: p.Span, Type: p.forms.elab.Part(chosen, i)}
		p.Parts = append(p.Parts, &wildcards[i])
	}
	for _, part := range written {
		p.addPart(part)
	}
	p.forms.readsStore = p.forms.readsStore || chosen.Mutable != nil || match.Original(chosen.Constructor).MentionsVariable()
	delete(p.forms.unresolved, p.Pattern)
}

func (p *dataPattern) addPart(part *typed.Pattern) {
	if p.Con == nil {
		p.Parts = append(p.Parts, part)
	} else {
		p.Parts[p.indexes[0]], p.indexes = part, p.indexes[1:]
	}
}

// patternArguments fits the arguments of a pattern to its constructor, if that is known.
func patternArguments(p *ast.ConPat, con *types.Constructor) []ast.Pattern {
	if len(p.Args) == 0 || con == nil {
		return p.Args
	}
	switch first := p.Args[0].(type) {
	case *ast.AnyPat:
		if len(p.Args) == 1 { // Node _ ignores them all
			return slices.Repeat(p.Args, len(con.Args))
		}
	case *ast.ConPat:
		if len(p.Args) > 1 && len(con.Args) == 1 && len(first.Args) == 0 { // Some Some x
			return []ast.Pattern{&ast.ConPat{Span: first.To(p.Span), Con: first.Con, Args: p.Args[1:]}}
		}
	case *ast.TuplePat:
		if con.Name == "::" && len(p.Args) == 1 { // (::) (x, rest)
			return first.Elems
		}
		if con.Library && len(first.Elems) == 3 && ast.BoundNames(nil, first) == nil { // OCaml's Assert_failure has a file, a line and a column
			return slices.Repeat([]ast.Pattern{&ast.AnyPat{Span: first.Span}}, len(con.Args))
		}
	}
	return p.Args
}

func (f *Forms) arrayPattern(p *ast.ArrayPat, s *patternScope) *typed.Pattern {
	elem := f.in.Fresh()
	array := &typed.Pattern{Node: hm.Node(p, types.Array.Of(elem)), Form: typed.ArrayForm}
	for _, written := range p.Elems {
		array.Parts = append(array.Parts, f.expectPattern(written, elem, s))
	}
	f.readsStore = true
	return array
}

func (f *Forms) lazyPattern(p *ast.LazyPat, s *patternScope) *typed.Pattern {
	result := &typed.Pattern{Form: typed.LazyForm}
	f.in.Unobserved(func() { result.Force = f.elab.Library("Lazy.force", p.Span) })
	force := types.Resolve(hm.TypeOf(result.Force)).(*types.Arrow)
	result.Node, result.Parts = hm.Node(p, force.Param), []*typed.Pattern{f.expectPattern(p.Pattern, force.Result, s)}
	f.readsStore = true
	return result
}

func (f *Forms) orPattern(p *ast.OrPat, s *patternScope) *typed.Pattern {
	first := f.subpattern(p.Choices[0], s)
	or := &typed.Pattern{Node: hm.Node(p, first.Type), Form: typed.OrForm, Parts: []*typed.Pattern{first}}
	wanted := first.Variables(nil)
	for _, written := range p.Choices[1:] {
		again := &patternScope{shared: s.bound}
		choice := f.expectPattern(written, first.Type, again)
		got := choice.Variables(nil)
		for _, b := range slices.Concat(wanted, got) {
			if !slices.Contains(wanted, b) || !slices.Contains(got, b) {
				panic(hm.Errorf(written.Where(), "`%s` must be bound on both sides of this `|`", b.Name))
			}
		}
		or.Parts = append(or.Parts, choice)
	}
	return or
}
