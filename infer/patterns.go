package infer

import (
	"cmp"
	"slices"

	"poly/infer/internal/rule"
	"poly/internal/base/text"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is T-Pat. Each function is also given the type of the value to be
// matched, or nil; that only tells which constructor or record a name means.

// A patternScope is the variables of one pattern. In a later choice of an
// or-pattern, shared holds those of the first, which it must bind again.
type patternScope struct {
	bound  map[string]*typed.Binding
	shared map[string]*typed.Binding
}

// pattern is T-Pat: it finds the type of the values that p can match. It asks
// what is known of that only if it needs to.
func (in *inferencer) pattern(p ast.Pattern, known func() types.Type) *typed.Pattern {
	var want types.Type
	if known != nil && in.needsType(p) {
		want = known()
	}
	if _, salvaging := in.observer.(tolerant); salvaging {
		return in.salvagePattern(p, want)
	}
	return in.wholePattern(p, want)
}

// needsType reports whether p has a name that may mean several things.
func (in *inferencer) needsType(p ast.Pattern) bool {
	switch p := p.(type) {
	case *ast.ConPat:
		if in.isAmbiguous(p.Con, in.peek(typed.ConSpace, p.Con)) {
			return true
		}
	case *ast.RecordPat:
		if in.directed || p.Dialect().SharesConstructors || len(in.meanings(typed.FieldSpace, p.Fields[0].Name)) != 1 {
			return true
		}
	case *ast.ListPat:
		if in.redefinesLists() {
			return true
		}
	}
	return slices.ContainsFunc(ast.Subpatterns(p), in.needsType)
}

// partOf returns an argument of t, if t is the named type def.
func partOf(t types.Type, def *types.Def, i int) types.Type {
	if con, ok := types.Resolve(t).(*types.Con); ok && con.Def == def && i >= 0 && i < len(con.Args) {
		return types.Resolve(con.Args[i])
	}
	return nil
}

// argumentOf returns what is known of a constructor's argument, given its type
// in this instance and what is known of the whole.
func (in *inferencer) argumentOf(con *types.Constructor, i int, instance, whole types.Type) types.Type {
	if known, ok := types.Resolve(whole).(*types.Con); ok && known.Def == con.Def {
		return in.substitute(con.Def.Params, known.Args, con.Args[i])
	}
	return instance
}

func (in *inferencer) wholePattern(p ast.Pattern, want types.Type) *typed.Pattern {
	s := &patternScope{}
	if _, simple := p.(*ast.VarPat); !simple {
		s.bound = map[string]*typed.Binding{}
	}
	result := in.subpattern(p, want, s)
	result.Type = in.observer.Origin(result.Type, p)
	in.observer.Pattern(result)
	return result
}

func (in *inferencer) subpattern(p ast.Pattern, want types.Type, s *patternScope) *typed.Pattern {
	in.Step(1)
	switch p := p.(type) {
	case *ast.VarPat:
		return in.name(&typed.Pattern{Node: node(p, in.Fresh())}, p, p.Name, s)
	case *ast.AsPat:
		return in.name(in.subpattern(p.Pattern, want, s), p.Name, p.Name.Text, s)
	case *ast.LitPat:
		if p.Kind == ast.UnitLit {
			return &typed.Pattern{Node: node(p, types.Unit)}
		}
		return &typed.Pattern{Node: node(p, literalType(p.Kind)), Form: typed.LitForm, Value: p.Constant}
	case *ast.AnnotPat:
		t := in.annotated(p.Type)
		return in.expectPattern(p.Pattern, t, t, s)
	case *ast.ArrayPat:
		return in.arrayPattern(p, want, s)
	case *ast.LazyPat:
		return in.lazyPattern(p, s)
	case *ast.OpenPat:
		defer in.env.moveTo(in.env.top)
		in.open(in.structureOf(in.find(typed.ModuleSpace, p.Module).Module, p.Module))
		return in.subpattern(p.Pattern, want, s)
	case *ast.TuplePat:
		return in.tuplePattern(p, want, s)
	case *ast.ListPat:
		return in.listPattern(p, want, s)
	case *ast.ConPat:
		return in.conPattern(p, want, s)
	case *ast.RecordPat:
		return in.recordPattern(p, want, s)
	case *ast.OrPat:
		return in.orPattern(p, want, s)
	}
	return &typed.Pattern{Node: node(p, in.Fresh())}
}

func (in *inferencer) expectPattern(p ast.Pattern, t, want types.Type, s *patternScope) *typed.Pattern {
	result := in.subpattern(p, want, s)
	in.equate(result.Type, t, rule.Pat, p)
	return result
}

// name adds a variable to a pattern.
func (in *inferencer) name(p *typed.Pattern, at ast.Node, name string, s *patternScope) *typed.Pattern {
	if first := s.bound[name]; first != nil {
		r := refuse(at.Where(), "`%s` is bound twice in this pattern", name)
		r.Also(first.Span, "it is first bound here").Hint("to ask for equal parts, use a guard: `(a, b) when a = b`")
		panic(r)
	}
	b := s.shared[name]
	if b != nil {
		in.equate(p.Type, b.Scheme.Type, rule.Pat, at)
		if in.Refer != nil {
			in.refer(typed.ValueSpace, ast.Name{Span: at.Where(), Text: name}, &typed.Member{Span: b.Span, Name: name, Binding: b}, nil)
		}
	} else {
		b = &typed.Binding{Span: at.Where(), Name: name, Scheme: types.Scheme{Type: p.Type}}
		in.observer.Bound(b)
	}
	if s.bound != nil {
		s.bound[name] = b
	}
	p.Binds = append(p.Binds, b)
	return p
}

func (in *inferencer) tuplePattern(p *ast.TuplePat, want types.Type, s *patternScope) *typed.Pattern {
	parts, elems := make([]*typed.Pattern, len(p.Elems)), make([]types.Type, len(p.Elems))
	for i, elem := range p.Elems {
		parts[i] = in.subpattern(elem, partOf(want, types.Tuple, i), s)
		elems[i] = parts[i].Type
	}
	return &typed.Pattern{Node: node(p, types.Tuple.Of(elems...)), Form: typed.TupleForm, Parts: parts}
}

func (in *inferencer) listPattern(p *ast.ListPat, want types.Type, s *patternScope) *typed.Pattern {
	if in.redefinesLists() {
		var rest ast.Pattern = &ast.ConPat{Span: p.Span, Con: ast.Name{Span: p.Span, Text: "[]"}}
		for _, elem := range slices.Backward(p.Elems) {
			rest = &ast.ConPat{Span: p.Span, Con: ast.Name{Span: p.Span, Text: "::"}, Args: []ast.Pattern{elem, rest}}
		}
		return in.subpattern(rest, want, s)
	}
	elem := in.Fresh()
	list := &typed.Pattern{Node: node(p, types.List.Of(elem)), Form: typed.ConForm, Con: types.List.Cons[0]}
	last := list
	for _, written := range p.Elems {
		rest := *last
		last.Con, last.Parts = types.List.Cons[1], []*typed.Pattern{in.expectPattern(written, elem, partOf(want, types.List, 0), s), &rest}
		last = &rest
	}
	return list
}

func (in *inferencer) conPattern(p *ast.ConPat, want types.Type, s *patternScope) *typed.Pattern {
	m := in.peek(typed.ConSpace, p.Con)
	if want != nil && in.isAmbiguous(p.Con, m) {
		m = in.constructorOf(want, p.Con, m)
	}
	b := in.found(typed.ConSpace, p.Con, m).Binding
	con, written := b.Con, patternArguments(p, b.Con)
	in.directed = in.directed || b.Scheme.Directs
	if len(written) != len(con.Args) {
		r := refuse(p.Span, "`%s` takes %s, but this pattern gives it %d", con.Name, text.Count(len(con.Args), "argument"), len(written))
		r.Note("it is declared as `%s`", in.blame.Printer(p).Constructor(con))
		panic(r)
	}
	t, args := in.freshInstance(con)
	result := &typed.Pattern{Node: node(p, t), Form: typed.ConForm, Con: con}
	for i, arg := range written {
		result.Parts = append(result.Parts, in.expectPattern(arg, args[i], in.argumentOf(con, i, args[i], want), s))
	}
	return result
}

// patternArguments fits the arguments of a pattern to its constructor.
func patternArguments(p *ast.ConPat, con *types.Constructor) []ast.Pattern {
	if len(p.Args) == 0 {
		return nil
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
		if con.Library && len(first.Elems) == 3 && ast.BoundNames(nil, first) == nil { // OCaml's Assert_failure has a place
			return slices.Repeat([]ast.Pattern{&ast.AnyPat{Span: first.Span}}, len(con.Args))
		}
	}
	return p.Args
}

func (in *inferencer) arrayPattern(p *ast.ArrayPat, want types.Type, s *patternScope) *typed.Pattern {
	elem := in.Fresh()
	array := &typed.Pattern{Node: node(p, types.Array.Of(elem)), Form: typed.ArrayForm}
	for _, written := range p.Elems {
		array.Parts = append(array.Parts, in.expectPattern(written, elem, partOf(want, types.Array, 0), s))
	}
	in.stateful = true
	return array
}

func (in *inferencer) lazyPattern(p *ast.LazyPat, s *patternScope) *typed.Pattern {
	result := &typed.Pattern{Form: typed.LazyForm}
	in.quietly(func() { result.Force = in.fromLibrary("Lazy.force", p.Span) })
	force := types.Resolve(typeOf(result.Force)).(*types.Arrow)
	result.Node, result.Parts = node(p, force.Param), []*typed.Pattern{in.expectPattern(p.Pattern, force.Result, nil, s)}
	in.stateful = true
	return result
}

func (in *inferencer) recordPattern(p *ast.RecordPat, want types.Type, s *patternScope) *typed.Pattern {
	names := make([]ast.Name, len(p.Fields))
	for i, f := range p.Fields {
		names[i] = f.Name
	}
	con, indexes := in.recordWith(names, false, func() types.Type { return want })
	in.stateful = in.stateful || con.Mutable != nil
	t, fields := in.freshInstance(con)
	result := &typed.Pattern{Node: node(p, t), Form: typed.ConForm, Con: con}
	for _, field := range fields {
		result.Parts = append(result.Parts, &typed.Pattern{Node: node(p, field)})
	}
	for i, f := range p.Fields {
		result.Parts[indexes[i]] = in.expectPattern(f.Pattern, fields[indexes[i]], in.argumentOf(con, indexes[i], fields[indexes[i]], want), s)
	}
	return result
}

func (in *inferencer) orPattern(p *ast.OrPat, want types.Type, s *patternScope) *typed.Pattern {
	first := in.subpattern(p.Choices[0], want, s)
	or := &typed.Pattern{Node: node(p, first.Type), Form: typed.OrForm, Parts: []*typed.Pattern{first}}
	wanted := first.Variables(nil)
	for _, written := range p.Choices[1:] {
		again := &patternScope{bound: map[string]*typed.Binding{}, shared: s.bound}
		choice := in.expectPattern(written, first.Type, cmp.Or(want, first.Type), again)
		got := choice.Variables(nil)
		for _, b := range slices.Concat(wanted, got) {
			if !slices.Contains(wanted, b) || !slices.Contains(got, b) {
				panic(refuse(written.Where(), "`%s` must be bound on both sides of this `|`", b.Name))
			}
		}
		or.Parts = append(or.Parts, choice)
	}
	return or
}
