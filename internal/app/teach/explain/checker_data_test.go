package explain_test

import (
	"maps"
	"regexp"
	"strings"

	"poly/internal/base/tree/ast"
)

// This file has the checker's rules for data, patterns and control.

func (s *step) checkOther(t *typ) {
	switch s.rule {
	case "T-Tuple":
		e := subject[*ast.Tuple](s)
		for i, part := range t.parts(",", len(e.Elems)) {
			same(s.premise(e.Elems[i], nil), part)
		}
	case "T-List":
		s.all(subject[*ast.List](s).Elems, t.parts("List", 1)[0])
	case "T-Amb":
		s.all(subject[*ast.App](s).Arg.(*ast.List).Elems, t)
	case "T-Record":
		e := subject[*ast.Record](s)
		for _, f := range e.Fields {
			s.field(t, f.Name, s.premise(f.Value, nil))
		}
	case "T-Field":
		e := subject[*ast.Field](s)
		s.field(s.premise(e.Record, nil), e.Name, t)
	case "T-Match":
		e := subject[*ast.Match](s)
		s.cases(e.Cases, s.premise(e.Subject, nil), t)
	case "T-Function":
		arrow := t.parts("->", 2)
		s.cases(subject[*ast.Function](s).Cases, arrow[0], arrow[1])
	case "T-Try":
		e := subject[*ast.Try](s)
		same(s.premise(e.Body, nil), t)
		s.cases(e.Cases, con("Exn"), t)
	case "T-Handle":
		s.checkHandle(subject[*ast.Handle](s), t)
	case "T-Seq":
		e := subject[*ast.Seq](s)
		s.premise(e.First, nil)
		same(s.premise(e.Then, nil), t)
	case "T-Annot":
		e := subject[*ast.Annot](s)
		same(s.premise(e.Expr, nil), t)
		require(written(e.Type).hasInstance(t), "the annotation says otherwise")
	case "T-Assert":
		e := subject[*ast.Assert](s)
		same(s.premise(e.Cond, nil), boolean)
		if lit, ok := e.Cond.(*ast.Lit); !ok || lit.Bool {
			same(t, unit)
		}
	default:
		s.checkOCaml(t)
	}
}

// checkOCaml has the rules for what OCaml adds to the core.
func (s *step) checkOCaml(t *typ) {
	switch s.rule {
	case "T-Array":
		s.all(subject[*ast.Array](s).Elems, t.parts("Array", 1)[0])
	case "T-Set":
		e := subject[*ast.Assign](s)
		if field, ok := e.Target.(*ast.Field); ok {
			s.field(s.premise(field.Record, nil), field.Name, s.premise(e.Value, nil))
		} else {
			element := s.premise(e.Target.(*ast.Binary).Left, nil).parts("Array", 1)[0]
			same(s.premise(e.Target.(*ast.Binary).Right, nil), integer)
			same(s.premise(e.Value, nil), element)
		}
		same(t, unit)
	case "T-For":
		e := subject[*ast.For](s)
		s.all([]ast.Expr{e.From, e.To}, integer)
		s.premise(e.Body, s.pattern(e.Index, integer))
		same(t, unit)
	case "T-While":
		e := subject[*ast.While](s)
		same(s.premise(e.Cond, nil), boolean)
		s.premise(e.Body, nil)
		same(t, unit)
	case "T-Lazy":
		same(con("Lazy", s.premise(subject[*ast.App](s).Arg, nil)), t)
	case "T-Format":
		rest := t.args[0]
		for _, directive := range directives.FindAllString(subject[*ast.Lit](s).String, -1) {
			same(rest.parts("->", 2)[0], con(map[string]string{"%d": "Int", "%s": "String"}[directive]))
			rest = rest.args[1]
		}
		same(rest, t.args[len(t.args)-1])
	case "T-Label":
		s.checkLabels(subject[*ast.App](s), t)
	case "T-Open":
		same(s.premise(subject[*ast.LetItem](s).Body, nil), t)
	case "T-Forall":
		s.checkForall(subject[*ast.Annot](s), t)
	case "T-Coerce":
		e := subject[*ast.Coerce](s)
		same(s.premise(e.Expr, nil), t)
		require(written(e.Type).hasInstance(t), "the annotation says otherwise")
	default:
		require(false, "there is no such rule")
	}
}

var directives = regexp.MustCompile(`%[ds]`)

// checkLabels checks a call that gives every parameter but the optional ones.
func (s *step) checkLabels(call *ast.App, t *typ) {
	var apps []*ast.App
	var head ast.Expr = call
	for app, ok := call, true; ok; app, ok = head.(*ast.App) {
		head, apps = app.Fun, append([]*ast.App{app}, apps...)
	}
	rest, args := s.premise(head, nil), map[string][]*typ{}
	for _, app := range apps {
		args[app.Label.Text] = append(args[app.Label.Text], s.premise(app.Arg, nil))
	}
	for left := len(apps); left > 0; rest = rest.args[1] {
		if label := strings.Trim(rest.name, "?:->"); len(args[label]) > 0 {
			same(args[label][0], rest.args[0])
			args[label], left = args[label][1:], left-1
		} else {
			require(rest.name[0] == '?', "no argument is given for %v", rest)
		}
	}
	same(rest, t)
}

// promise returns the scheme that an expression's annotation promises, if it does.
func promise(e ast.Expr) (promised scheme, ok bool) {
	if annot, isAnnot := e.(*ast.Annot); isAnnot {
		promised = readScheme(annot.Type.Where().Source())
	}
	return promised, promised.bound != nil
}

// checkForall wants the promised variables to be distinct variables that the context lacks.
func (s *step) checkForall(e *ast.Annot, t *typ) {
	same(s.premise(e.Expr, nil), t)
	promised, ok := promise(e)
	chosen, distinct := map[string]*typ{}, map[string]bool{}
	require(ok && promised.fits(promised.body, t, chosen), "the promise says otherwise")
	for _, v := range chosen {
		require(variableName.MatchString(v.name) && !distinct[v.name], "%v is not a variable of its own", v)
		distinct[v.name] = true
		s.notInContext(v.name)
	}
}

func (s *step) all(exprs []ast.Expr, t *typ) {
	for _, e := range exprs {
		same(s.premise(e, nil), t)
	}
}

func (s *step) field(record *typ, name ast.Name, t *typ) {
	require(s.context.find("."+name.Text).hasInstance(con("->", record, t)), "the field %s does not fit", name.Text)
}

func (s *step) cases(cases []*ast.Case, subject, result *typ) {
	for _, c := range cases {
		matched := subject
		if c.Exception {
			matched = con("Exn")
		}
		bound := s.pattern(c.Pattern, matched)
		if c.Guard != nil {
			same(s.premise(c.Guard, bound), boolean)
		}
		same(s.premise(c.Body, bound), result)
	}
}

func (s *step) checkHandle(e *ast.Handle, t *typ) {
	if body := s.premise(e.Body, nil); e.Return != nil {
		s.cases([]*ast.Case{e.Return}, body, t)
	} else {
		same(body, t)
	}
	for _, c := range e.Clauses {
		op := s.context.find(c.Op.Text).body.parts("->", 2)
		same(s.premise(c.Body, s.pattern(c.Arg, op[0]).with(s.pattern(c.Resume, con("->", op[1], t)))), t)
	}
}

// pattern returns what a pattern binds when it matches values of a type.
func (s *step) pattern(p ast.Pattern, t *typ) assumptions {
	bound := assumptions{}
	inside := func(p ast.Pattern, t *typ) { maps.Copy(bound, s.pattern(p, t)) }
	switch p := p.(type) {
	case *ast.AnyPat:
	case *ast.VarPat:
		bound[p.Name] = scheme{body: t}
	case *ast.AsPat:
		inside(p.Pattern, t)
		bound[p.Name.Text] = scheme{body: t}
	case *ast.LitPat:
		same(t, con(literalRules[p.Kind]))
	case *ast.AnnotPat:
		require(written(p.Type).hasInstance(t), "the annotation says otherwise")
		inside(p.Pattern, t)
	case *ast.TuplePat:
		for i, part := range t.parts(",", len(p.Elems)) {
			inside(p.Elems[i], part)
		}
	case *ast.ListPat:
		element := t.parts("List", 1)[0]
		for _, each := range p.Elems {
			inside(each, element)
		}
	case *ast.ConPat:
		constructor, chosen := s.context.find(p.Con.Text), map[string]*typ{}
		var args []*typ
		result := constructor.body
		for range p.Args {
			args, result = append(args, result.parts("->", 2)[0]), result.args[1]
		}
		require(constructor.fits(result, t, chosen), "%s does not build a %v", p.Con.Text, t)
		for i, arg := range args {
			inside(p.Args[i], arg.under(chosen))
		}
	default:
		require(false, "the checker lacks this pattern")
	}
	return bound
}
