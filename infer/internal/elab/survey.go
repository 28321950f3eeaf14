package elab

import (
	"slices"

	"poly/infer/internal/env"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file keeps plain programs plain. Any string might be a format, and any
// function might take labels, so every string and every call could wait. The types
// would come out the same, but explanations would be full of waiting.
//
// A type can reach a form only from something that its definition mentions. So a
// look at the names and annotations of a definition shows which forms need to
// wait. In `let twice f x = f (f x)` none does.

// mentions is what the types that a definition mentions contain.
type mentions struct {
	labels, formats bool
	data            []*types.Def // the types that have constructors or fields
	// unknown is set if the survey could not see everything. Then whatever could
	// wait does, which is never wrong.
	unknown bool
}

// maxSurveyed is how many parts of declarations one survey looks at.
const maxSurveyed = 2000

type surveyor struct {
	*Elaborator
	budget int
	locals map[string]int // how many binders of each name are around this point
	bound  []string       // those names, innermost last
}

func (el *Elaborator) survey(g *ast.Group) {
	el.mentions = mentions{}
	s := surveyor{Elaborator: el, budget: maxSurveyed, locals: map[string]int{}}
	s.group(g)
	if el.mentions.unknown {
		el.mentions.labels, el.mentions.formats = true, true
	}
}

// group looks at the definitions of a let, and leaves their names bound.
func (s *surveyor) group(g *ast.Group) {
	for _, b := range g.Bindings {
		if g.Rec {
			s.pattern(b.Pattern)
		}
	}
	for _, b := range g.Bindings {
		s.expr(b.Value)
	}
	for _, b := range g.Bindings {
		if !g.Rec {
			s.pattern(b.Pattern)
		}
		if b.AsPattern != nil {
			s.pattern(b.AsPattern.Pattern)
		}
	}
}

func (s *surveyor) expr(e ast.Expr) {
	if s.mentions.unknown {
		return
	}
	switch e := e.(type) {
	case *ast.Var:
		s.variable(e)
	case *ast.App:
		s.mentions.labels = s.mentions.labels || e.Label.Text != ""
		s.expr(e.Fun)
		s.expr(e.Arg)
	case *ast.Binary:
		s.expr(e.Left)
		s.variable(e.Op)
		s.expr(e.Right)
	case *ast.Lambda:
		s.mentions.labels = s.mentions.labels || e.Label != ""
		s.expr(e.Default)
		s.under([]ast.Pattern{e.Param}, e.Body)
	case *ast.Let:
		outer := len(s.bound)
		s.group(e.Group)
		s.expr(e.Body)
		s.unbind(outer)
	case *ast.LetItem:
		s.letItem(e)
	case *ast.Match:
		s.expr(e.Subject)
		s.cases(e.Cases...)
	case *ast.Function:
		s.cases(e.Cases...)
	case *ast.Try:
		s.expr(e.Body)
		s.cases(e.Cases...)
	case *ast.Handle:
		s.handler(e)
	case *ast.For:
		s.expr(e.From)
		s.expr(e.To)
		s.under([]ast.Pattern{e.Index}, e.Body)
	default:
		s.typesAndFields(e)
		for _, child := range ast.Children(e) {
			s.expr(child)
		}
	}
}

func (s *surveyor) typesAndFields(e ast.Expr) {
	switch e := e.(type) {
	case *ast.Annot:
		s.written(e.Type)
	case *ast.Coerce:
		s.written(e.Type)
	case *ast.Field:
		s.declarations(typed.FieldSpace, e.Name)
	case *ast.Record:
		for _, field := range e.Fields {
			s.declarations(typed.FieldSpace, field.Name)
		}
	}
}

// under looks at some expressions in the scope of some patterns.
func (s *surveyor) under(patterns []ast.Pattern, exprs ...ast.Expr) {
	outer := len(s.bound)
	for _, p := range patterns {
		s.pattern(p)
	}
	for _, e := range exprs {
		s.expr(e)
	}
	s.unbind(outer)
}

func (s *surveyor) bind(name string) {
	s.locals[name]++
	s.bound = append(s.bound, name)
}

func (s *surveyor) unbind(keep int) {
	for _, name := range s.bound[keep:] {
		s.locals[name]--
	}
	s.bound = s.bound[:keep]
}

func (s *surveyor) cases(cases ...*ast.Case) {
	for _, c := range cases {
		s.under([]ast.Pattern{c.Pattern}, c.Guard, c.Body)
	}
}

func (s *surveyor) handler(e *ast.Handle) {
	s.expr(e.Body)
	if e.Return != nil {
		s.cases(e.Return)
	}
	for _, clause := range e.Clauses {
		s.member(s.names.Peek(typed.OpSpace, clause.Op))
		s.under([]ast.Pattern{clause.Arg, clause.Resume}, clause.Body)
	}
}

// variable skips a local variable, whose type can only come from the rest of the definition.
func (s *surveyor) variable(e *ast.Var) {
	name := env.NameOf(e)
	if token.IsQualified(e.Name) {
		if owner, _ := env.CutPath(name); s.locals[owner.Text] > 0 || s.names.AsField(e) != nil { // P.x may be a field of the variable P
			s.mentions.unknown = true
			return
		}
	}
	// A module that was opened since may have hidden the local variable.
	if newest := s.names.Newest(typed.ValueSpace, e.Name); s.locals[e.Name] > 0 && (newest == nil || !newest.Local) {
		return
	}
	m := s.names.Peek(typed.ValueSpace, name)
	if s.member(m); m != nil && m.Binding.Con != nil {
		s.declarations(typed.ConSpace, name)
	}
}

// letItem can follow `let open M`. It would take checking to see into any other module.
func (s *surveyor) letItem(e *ast.LetItem) {
	switch item := e.Item.(type) {
	case *ast.ExceptionDecl:
		if item.Con.Fields == nil && item.Alias.Text == "" {
			for _, arg := range item.Con.Args {
				s.written(arg)
			}
			s.expr(e.Body)
			return
		}
	case *ast.Open:
		if path, ok := item.Module.(*ast.ModulePath); ok {
			s.opening(path.Name, func() { s.expr(e.Body) })
			return
		}
	}
	s.mentions.unknown = true
}

func (s *surveyor) opening(module ast.Name, inside func()) {
	defer s.names.MoveTo(s.names.Scope())
	if m := s.names.Peek(typed.ModuleSpace, module); m != nil && m.Module != nil && m.Module.Functor == nil {
		s.in.Step(len(m.Module.Members))
		s.names.Open(m.Module, module)
	}
	inside()
}

// pattern looks at a pattern, and leaves its variables bound.
func (s *surveyor) pattern(p ast.Pattern) {
	switch p := p.(type) {
	case *ast.VarPat:
		s.bind(p.Name)
	case *ast.AsPat:
		s.bind(p.Name.Text)
	case *ast.ConPat:
		s.declarations(typed.ConSpace, p.Con)
	case *ast.RecordPat:
		for _, field := range p.Fields {
			s.declarations(typed.FieldSpace, field.Name)
		}
	case *ast.AnnotPat:
		s.written(p.Type)
	case *ast.OpenPat:
		s.opening(p.Module, func() { s.pattern(p.Pattern) })
		return
	}
	for _, part := range ast.Subpatterns(p) {
		s.pattern(part)
	}
}

func (s *surveyor) written(t ast.Type) {
	switch t := t.(type) {
	case *ast.TypeName:
		if t.In != nil {
			s.mentions.unknown = true
		} else if t.Name[0] != '\'' {
			s.member(s.names.Peek(typed.TypeSpace, ast.Name{Span: t.Span, Text: t.Name}))
		}
	case *ast.ArrowType:
		s.mentions.labels = s.mentions.labels || t.Label != ""
	}
	for _, part := range ast.TypeParts(t) {
		s.written(part)
	}
}

// declarations looks at every declaration of a constructor or a field that is in scope.
func (s *surveyor) declarations(space typed.Space, name ast.Name) {
	for _, m := range s.names.Meanings(space, name) {
		s.member(m)
	}
}

func (s *surveyor) member(m *typed.Member) {
	switch {
	case m == nil:
	case m.Binding != nil:
		s.inferred(m.Binding.Scheme.Type)
	case m.Record != nil:
		s.named(m.Record.Def)
	case m.Def != nil:
		s.named(m.Def)
		s.inferred(m.Def.Alias)
	}
}

func (s *surveyor) inferred(t types.Type) {
	s.in.Step(1)
	switch t := types.Resolve(t).(type) {
	case *types.Arrow:
		s.mentions.labels = s.mentions.labels || t.Label != ""
		s.inferred(t.Param)
		s.inferred(t.Result)
	case *types.Con:
		s.named(t.Def)
		for _, arg := range t.Args {
			s.inferred(arg)
		}
	}
}

// named looks into a declared type, since a pattern or a field can reach its parts.
func (s *surveyor) named(def *types.Def) {
	s.mentions.formats = s.mentions.formats || def.IsFormat
	cons := def.Visible()
	if len(cons) == 0 && def.Manifest == nil || s.mentions.unknown || slices.Contains(s.mentions.data, def) {
		return
	}
	s.mentions.data = append(s.mentions.data, def)
	s.budget -= len(s.mentions.data)
	s.inferred(def.Manifest)
	for _, con := range cons {
		if s.budget -= 1 + len(con.Args); s.budget < 0 {
			s.mentions.unknown = true
			return
		}
		for _, arg := range con.Args {
			s.inferred(arg)
		}
	}
}
