package proof

import (
	"slices"
	"strings"

	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the rules for data, patterns and control.

func (s *step) applyToData() {
	switch t := s.body; s.rule {
	case rule.Tuple:
		e := form[*ast.Tuple](s)
		for i, part := range s.parts(e, t, types.Tuple, len(e.Elems)) {
			s.premise(e.Elems[i], part)
		}
	case rule.List:
		e := form[*ast.List](s)
		s.all(e.Elems, s.parts(e, t, types.List, 1)[0])
	case rule.Array:
		e := form[*ast.Array](s)
		s.all(e.Elems, s.parts(e, t, types.Array, 1)[0])
	case rule.Record:
		s.record(form[*ast.Record](s))
	case rule.Field:
		e := form[*ast.Field](s)
		s.concludes(s.field(s.anyType(e.Record), e.Name))
	case rule.Match:
		e := form[*ast.Match](s)
		s.cases(e.Cases, s.anyType(e.Subject), t)
	case rule.Function:
		s.cases(form[*ast.Function](s).Cases, s.function().Param, s.function().Result)
	case rule.Annot, rule.Forall:
		s.annotation(form[*ast.Annot](s))
	case rule.Coerce:
		e := form[*ast.Coerce](s)
		s.annotated(e.Expr, e.Type, t)
		s.premise(e.Expr, t)
	case rule.Format:
		if s.isFor(form[*ast.Lit](s).Kind == ast.StringLit && !same(t, types.String)); !s.derivable(s.goal) {
			object("the directives of %s do not spell the type %s", s.name(s.subject), s.quote(s.scheme))
		}
	case rule.Label:
		s.labelled(form[*ast.App](s))
	case rule.Open:
		s.open(form[*ast.LetItem](s))
	default:
		s.applyToControl()
	}
}

func (s *step) applyToControl() {
	switch t := s.body; s.rule {
	case rule.Seq:
		e := form[*ast.Seq](s)
		s.anyType(e.First)
		s.premise(e.Then, t)
	case rule.Set:
		s.assign(form[*ast.Assign](s))
	case rule.For:
		e := form[*ast.For](s)
		s.concludes(types.Unit)
		s.all([]ast.Expr{e.From, e.To}, types.Int)
		s.anyType(e.Body, s.pattern(e.Index, types.Int)...)
	case rule.While:
		e := form[*ast.While](s)
		s.concludes(types.Unit)
		s.premise(e.Cond, types.Bool)
		s.anyType(e.Body)
	case rule.Lazy:
		e := s.operand("lazy")
		lazy, _ := s.Env.Type("Lazy")
		if types.DefOf(t) != lazy {
			object("%s cannot have the type %s", s.name(s.subject), s.quote(s.scheme))
		}
		s.premise(e, types.Resolve(t).(*types.Con).Args[0])
	case rule.Amb:
		choices, ok := s.operand("amb").(*ast.List)
		s.isFor(ok)
		s.all(choices.Elems, t)
	case rule.Assert:
		e := form[*ast.Assert](s)
		if lit, ok := e.Cond.(*ast.Lit); !ok || lit.Bool {
			s.concludes(types.Unit)
		}
		s.premise(e.Cond, types.Bool)
	case rule.Try:
		e := form[*ast.Try](s)
		s.premise(e.Body, t)
		s.cases(e.Cases, types.Exn, t)
	case rule.Handle:
		s.handle(form[*ast.Handle](s))
	default:
		s.isFor(false)
	}
}

func (s *step) all(exprs []ast.Expr, t types.Type) {
	for _, e := range exprs {
		s.premise(e, t)
	}
}

// operand returns the e of `lazy e` or `amb e`, which are parsed as calls.
func (s *step) operand(word string) ast.Expr {
	e := form[*ast.App](s)
	head, ok := e.Fun.(*ast.Var)
	s.isFor(ok && head.Name == word)
	return e.Arg
}

// field returns the type of a field in a record type.
func (s *step) field(record types.Type, name ast.Name) types.Type {
	def, bare := types.DefOf(record), name.Text[strings.LastIndex(name.Text, ".")+1:]
	con := types.Contents
	if len(def.Cons) == 1 {
		con = def.Cons[0]
	}
	chosen, i := choice{}, con.FieldIndex(bare)
	if self := closed(con.Def.Self()); i < 0 || !self.fits(self.body, record, chosen) {
		object("the type %s has no field `%s`", s.quote(plain(record)), bare)
	}
	return chosen.apply(con.Args[i])
}

func (s *step) record(e *ast.Record) {
	for _, f := range e.Fields {
		s.premise(f.Value, s.field(s.body, f.Name))
	}
	if e.Base == nil {
		return
	}
	base := s.anyType(e.Base)
	if types.DefOf(base) != types.DefOf(s.body) {
		object("%s and %s are not the same record type", s.quote(plain(base)), s.quote(s.scheme))
	}
	for _, con := range types.DefOf(base).Cons {
		for _, name := range con.Fields {
			given := slices.ContainsFunc(e.Fields, func(f ast.FieldValue) bool { return strings.HasSuffix("."+f.Name.Text, "."+name) })
			if kept := (ast.Name{Text: name}); !given && !same(s.field(base, kept), s.field(s.body, kept)) {
				object("the field `%s` is not given, so it must keep its type", name)
			}
		}
	}
}

func (s *step) assign(e *ast.Assign) {
	s.concludes(types.Unit)
	switch target := e.Target.(type) {
	case *ast.Field:
		s.premise(e.Value, s.field(s.anyType(target.Record), target.Name))
	case *ast.Binary:
		element := s.parts(target.Left, s.anyType(target.Left), types.Array, 1)[0]
		s.premise(target.Right, types.Int)
		s.premise(e.Value, element)
	}
}

// annotated requires t to fit an annotation, whose variables may stand for any types.
func (s *step) annotated(what ast.Node, written ast.Type, t types.Type) choice {
	promised, chosen := closed(s.meaning(written).body), choice{}
	if !promised.fits(promised.body, t, chosen) {
		object("%s is annotated with %s, so it cannot have the type %s", s.name(what), s.name(written), s.quote(plain(t)))
	}
	return chosen
}

// annotation wants the variables of a forall to be distinct variables that Γ lacks.
func (s *step) annotation(e *ast.Annot) {
	chosen := s.annotated(e.Expr, e.Type, s.body)
	var rigid []*types.Var
	for _, promised := range s.meaning(e.Type).bound {
		v, ok := chosen[promised].(*types.Var)
		if !ok || slices.Contains(rigid, v) {
			object("%s is less general than the annotation %s", s.quote(s.scheme), s.name(e.Type))
		}
		rigid = append(rigid, v)
	}
	s.notFree(rigid, s.context)
	s.premise(e.Expr, s.body)
}

// labelled gives each argument to the first parameter with its label. An optional
// parameter before the last of those is left out, and any other stays in the result.
func (s *step) labelled(call *ast.App) {
	var head ast.Expr = call
	var args []*ast.App
	for app, ok := call, true; ok; app, ok = head.(*ast.App) {
		head, args = app.Fun, slices.Insert(args, 0, app)
	}
	var result func(rest types.Type) types.Type
	result = func(rest types.Type) types.Type {
		if len(args) == 0 {
			return rest
		}
		t, ok := types.Resolve(rest).(*types.Arrow)
		if !ok {
			object("the type of %s has no parameter for %s", s.name(head), s.name(args[0].Arg))
		}
		i := slices.IndexFunc(args, func(app *ast.App) bool {
			return strings.TrimPrefix(app.Label.Text, "?") == strings.TrimPrefix(t.Label, "?")
		})
		switch {
		case i < 0 && t.IsOptional():
			return result(t.Result)
		case i < 0:
			return &types.Arrow{Label: t.Label, Param: t.Param, Result: result(t.Result), Row: t.Row, Mode: t.Mode}
		case args[i].Label.Text == t.Label:
			s.premise(args[i].Arg, t.Param)
		default:
			s.premise(args[i].Arg, t.Given())
		}
		args = slices.Delete(args, i, i+1)
		return result(t.Result)
	}
	s.concludes(result(s.anyType(head)))
}

func (s *step) open(e *ast.LetItem) {
	item, ok := e.Item.(*ast.Open)
	s.isFor(ok)
	path, ok := item.Module.(*ast.ModulePath)
	s.isFor(ok)
	inside := typingContext{s.context.assumptions, append(slices.Clip(s.context.opened), path.Text+".")}
	s.premises = append(s.premises, goal{inside, e.Body, s.scheme})
}

func (s *step) cases(cases []*ast.Case, subject, result types.Type) {
	for _, c := range cases {
		matched := subject
		if c.Exception {
			matched = types.Exn
		}
		bound := s.pattern(c.Pattern, matched)
		if c.Guard != nil {
			s.premise(c.Guard, types.Bool, bound...)
		}
		s.premise(c.Body, result, bound...)
	}
}

func (s *step) handle(e *ast.Handle) {
	if e.Return != nil {
		s.cases([]*ast.Case{e.Return}, s.anyType(e.Body), s.body)
	} else {
		s.premise(e.Body, s.body)
	}
	for _, c := range e.Clauses {
		found, ok := s.find(typingContext{opened: s.context.opened}, typed.OpSpace, c.Op.Text)
		if !ok || !found.isPlain() {
			object("`%s` is not an operation with a plain type", c.Op.Text)
		}
		op := types.Resolve(found.body).(*types.Arrow)
		s.premise(c.Body, s.body, slices.Concat(s.pattern(c.Arg, op.Param), s.pattern(c.Resume, arrow(op.Result, s.body)))...)
	}
}

// pattern returns what a pattern binds when it matches values of a type.
func (s *step) pattern(p ast.Pattern, t types.Type) (bound []assumption) {
	s.facts = append(s.facts, fact{p, plain(t)})
	inside := func(p ast.Pattern, t types.Type) { bound = append(bound, s.pattern(p, t)...) }
	elements := func(all []ast.Pattern, of *types.Def) {
		element := s.parts(p, t, of, 1)[0]
		for _, each := range all {
			inside(each, element)
		}
	}
	switch p := p.(type) {
	case *ast.AnyPat:
	case *ast.VarPat:
		return []assumption{{p.Name, plain(t)}}
	case *ast.AsPat:
		return append(s.pattern(p.Pattern, t), assumption{p.Name.Text, plain(t)})
	case *ast.LitPat:
		s.parts(p, t, types.DefOf(literals[p.Kind].typ), 0)
	case *ast.AnnotPat:
		s.annotated(p.Pattern, p.Type, t)
		inside(p.Pattern, t)
	case *ast.TuplePat:
		for i, part := range s.parts(p, t, types.Tuple, len(p.Elems)) {
			inside(p.Elems[i], part)
		}
	case *ast.ListPat:
		elements(p.Elems, types.List)
	case *ast.ArrayPat:
		elements(p.Elems, types.Array)
	case *ast.RecordPat:
		for _, f := range p.Fields {
			inside(f.Pattern, s.field(t, f.Name))
		}
	case *ast.ConPat:
		for i, arg := range s.arguments(p, t) {
			inside(p.Args[i], arg)
		}
	case *ast.OrPat:
		inside(p.Choices[0], t)
		for _, other := range p.Choices[1:] {
			for _, a := range s.pattern(other, t) {
				if first, ok := newest(bound, a.name); ok && !first.equals(a.scheme) {
					object("`%s` has two types in %s", a.name, s.name(p))
				}
			}
		}
	default:
		object("there is no rule here for the pattern %s", s.name(p))
	}
	return bound
}

// arguments returns the types of a constructor's arguments, when it builds a t.
func (s *step) arguments(p *ast.ConPat, t types.Type) (args []types.Type) {
	constructor, chosen := s.lookUp(p.Con.Text), choice{}
	result := constructor.body
	for f, ok := types.Resolve(result).(*types.Arrow); ok; f, ok = types.Resolve(result).(*types.Arrow) {
		args, result = append(args, f.Param), f.Result
	}
	if len(p.Args) == 1 && len(args) > 1 { // as in Node (l, x, r)
		args = []types.Type{types.Tuple.Of(args...)}
	}
	if len(args) != len(p.Args) || !constructor.fits(result, t, chosen) {
		object("%s cannot have the type %s", s.name(p), s.quote(plain(t)))
	}
	for i, arg := range args {
		args[i] = chosen.apply(arg)
	}
	return args
}
