package explain_test

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
	"poly/syntax"
)

// This file checks a derivation as a marker would: each step must be an
// instance of the rule that it names. It sees only the texts of the judgements,
// and borrows nothing from poly but the parser of terms.

// declarations are in scope for the terms that are checked, and globals has the
// types of all that those may use. A field is a function from its record.
const declarations = `type Box a = {item : a; mutable count : Int}
effect ask : Int => Bool`

var globals = map[string]string{
	"+": "Int -> Int -> Int", "-": "Int -> Int -> Int", "not": "Bool -> Bool", "=": "forall a. a -> a -> Bool",
	"::": "forall a. a -> List a -> List a", "@": "forall a. List a -> List a -> List a",
	"fst": "forall a b. (a, b) -> a", "snd": "forall a b. (a, b) -> b",
	"None": "forall a. Option a", "Some": "forall a. a -> Option a", "Not_found": "Exn", "Failure": "String -> Exn",
	"ref": "forall a. a -> Ref a", "!": "forall a. Ref a -> a", ":=": "forall a. Ref a -> a -> Unit",
	".item": "forall a. Box a -> a", ".count": "forall a. Box a -> Int", "ask": "Int -> Bool",
	"rev": "forall a. List a -> List a", "Printf.sprintf": "forall a. format a Unit String -> a",
	"Array.get": "forall a. Array a -> Int -> a",
}

// An objection is what is wrong with a derivation.
type objection string

func require(holds bool, format string, args ...any) {
	if !holds {
		panic(objection(fmt.Sprintf(format, args...)))
	}
}

// objectionTo returns what is wrong with a derivation, or "".
func objectionTo(root *trace.Judgement) (found string) {
	var current *trace.Judgement
	defer func() {
		if fault := recover(); fault != nil {
			found = fmt.Sprintf("%s of %s: %s", current.Rule, current.Term, fault.(objection))
		}
	}()
	current = root
	require(len(root.Context) == 0, "the root has assumptions")
	var check func(j *trace.Judgement)
	check = func(j *trace.Judgement) {
		current = j
		s := &step{claim: read(j), rule: j.Rule, premises: j.AllPremises()}
		s.check()
		require(len(s.premises) == 0, "it has a premise too many")
		for _, premise := range j.AllPremises() {
			check(premise)
		}
	}
	check(root)
	return ""
}

type assumptions map[string]scheme

func (g assumptions) with(more assumptions) assumptions {
	both := maps.Clone(g)
	maps.Copy(both, more)
	return both
}

func (g assumptions) find(name string) scheme {
	if s, ok := g[name]; ok {
		return s
	}
	require(globals[name] != "", "%s is not in scope", name)
	return readScheme(globals[name])
}

// A claim is a judgement, read back. Its subject is an expression or a recursive group.
type claim struct {
	context assumptions
	subject ast.Node
	scheme
}

var parser = syntax.NewParser()

func read(j *trace.Judgement) claim {
	c := claim{context: assumptions{}, scheme: readScheme(j.Type.Final)}
	for _, a := range j.Context {
		c.context[strings.Trim(a.Name, "( )")] = readScheme(a.Scheme.Final)
	}
	text := "(" + j.Term + ")"
	if strings.HasPrefix(j.Term, "rec ") {
		text = "let " + j.Term
	}
	items, err := parser.Parse(context.Background(), &source.File{Text: text}, 0)
	require(err == nil && len(items) == 1, "cannot read %s", j.Term)
	switch item := items[0].(type) {
	case *ast.Eval:
		c.subject = item.Expr
	case *ast.LetDecl:
		c.subject = item.Group
	}
	require(c.subject != nil, "cannot read %s", j.Term)
	return c
}

// spelling returns a tree as text, without its places and its sugar.
func spelling(v reflect.Value) string {
	var parts []string
	switch v.Kind() {
	case reflect.Invalid:
		return "nil"
	case reflect.Pointer, reflect.Interface:
		return spelling(v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			parts = append(parts, spelling(v.Index(i)))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			if name := v.Type().Field(i).Name; name != "Span" && name != "Implicit" && name != "AsPattern" {
				parts = append(parts, spelling(v.Field(i)))
			}
		}
	default:
		return fmt.Sprint(v)
	}
	return fmt.Sprintf("%s%q", v.Type().Name(), parts)
}

// A step is a conclusion, and its premises that have not been accounted for.
type step struct {
	claim
	rule     string
	premises []*trace.Judgement
}

// general takes the next premise, which must be about a subject in the
// conclusion's context with some more assumptions.
func (s *step) general(subject ast.Node, more assumptions) scheme {
	require(len(s.premises) > 0, "a premise is missing")
	premise := read(s.premises[0])
	require(spelling(reflect.ValueOf(premise.subject)) == spelling(reflect.ValueOf(subject)), "%s is the wrong premise", s.premises[0].Term)
	require(maps.EqualFunc(premise.context, s.context.with(more), scheme.equals), "%s has the wrong context", s.premises[0].Term)
	s.premises = s.premises[1:]
	return premise.scheme
}

// premise is general for a premise that must have a plain type.
func (s *step) premise(subject ast.Node, more assumptions) *typ {
	found := s.general(subject, more)
	require(found.bound == nil, "a premise has a scheme where a type is needed")
	return found.body
}

func same(a, b *typ) { require(a.String() == b.String(), "%v is not %v", a, b) }

// subject returns the subject of a step, which must have the form of its rule.
func subject[T ast.Node](s *step) T {
	form, ok := s.subject.(T)
	require(ok, "the rule is not for this form")
	return form
}

var literalRules = map[ast.LitKind]string{
	ast.UnitLit: "Unit", ast.BoolLit: "Bool", ast.IntLit: "Int", ast.FloatLit: "Float", ast.CharLit: "Char", ast.StringLit: "String",
}

var (
	boolean = con("Bool")
	integer = con("Int")
	unit    = con("Unit")
)

func (s *step) check() {
	t := s.body
	require(s.bound == nil || s.rule == "T-Var" || s.rule == "T-Gen", "this rule cannot conclude a scheme")
	switch s.rule {
	case "T-Unit", "T-Int", "T-Float", "T-Char", "T-String":
		same(con(s.rule[2:]), con(literalRules[subject[*ast.Lit](s).Kind]))
		same(t, con(s.rule[2:]))
	case "T-True", "T-False":
		require(subject[*ast.Lit](s).Kind == ast.BoolLit && subject[*ast.Lit](s).Bool == (s.rule == "T-True"), "it is another literal")
		same(t, boolean)
	case "T-Var":
		require(s.context.find(subject[*ast.Var](s).Name).equals(s.scheme), "the context says otherwise")
	case "T-Inst":
		require(s.general(s.subject, nil).hasInstance(t), "it is no instance")
	case "T-Gen":
		s.checkGen()
	case "T-Lam":
		s.checkLambda(subject[*ast.Lambda](s), t)
	case "T-App":
		e := subject[*ast.App](s)
		same(s.premise(e.Fun, nil), con("->", s.premise(e.Arg, nil), t))
	case "T-BinOp":
		e := subject[*ast.Binary](s)
		use := con("->", s.premise(e.Left, nil), con("->", s.premise(e.Right, nil), t))
		same(s.premise(e.Op, nil), use)
	case "T-Let":
		s.checkLet(subject[*ast.Let](s))
	case "T-Rec":
		s.checkRec(subject[*ast.Group](s), t)
	case "T-If":
		e, otherwise := subject[*ast.If](s), unit
		same(s.premise(e.Cond, nil), boolean)
		if same(s.premise(e.Then, nil), t); e.Else != nil {
			otherwise = s.premise(e.Else, nil)
		}
		same(otherwise, t)
	default:
		s.checkOther(t)
	}
}

func (s *step) checkGen() {
	same(s.premise(s.subject, nil), s.body)
	for _, v := range s.bound {
		s.notInContext(v)
		_, isCall := s.subject.(*ast.App)
		require(!isCall || s.body.name != "Ref" || !s.body.mentions(v), "%s is in a cell", v)
	}
}

func (s *step) notInContext(variable string) {
	for name, assumed := range s.context {
		require(!assumed.hasFree(variable), "%s is free in the type of %s", variable, name)
	}
}

func (s *step) checkLambda(e *ast.Lambda, t *typ) {
	name := "->"
	if e.Label != "" {
		name = e.Label + ":->"
	}
	arrow := t.parts(name, 2)
	if e.Default != nil {
		same(s.premise(e.Default, nil), arrow[0])
	}
	same(s.premise(e.Body, s.pattern(e.Param, arrow[0])), arrow[1])
}

func (s *step) checkRec(group *ast.Group, t *typ) {
	own := s.members(group, t)
	inside := maps.Clone(own)
	for _, b := range group.Bindings {
		if promised, ok := promise(b.Value); ok {
			inside[b.Pattern.(*ast.VarPat).Name] = promised
		}
	}
	for _, b := range group.Bindings {
		same(s.premise(b.Value, inside), own[b.Pattern.(*ast.VarPat).Name].body)
	}
}

// members gives each name of a recursive group its part of the group's type.
func (s *step) members(group *ast.Group, t *typ) assumptions {
	each := []*typ{t}
	if len(group.Bindings) > 1 {
		each = t.parts(",", len(group.Bindings))
	}
	all := assumptions{}
	for i, b := range group.Bindings {
		maps.Copy(all, s.pattern(b.Pattern, each[i]))
	}
	return all
}

func (s *step) checkLet(e *ast.Let) {
	defined := assumptions{}
	define := func(whole scheme, parts assumptions) {
		for name, part := range parts {
			defined[name] = over(whole.bound, part.body)
		}
	}
	if e.Group.Rec {
		whole := s.general(e.Group, nil)
		define(whole, s.members(e.Group, whole.body))
	} else {
		for _, b := range e.Group.Bindings {
			whole := s.general(b.Value, nil)
			define(whole, s.pattern(b.Pattern, whole.body))
		}
	}
	same(s.premise(e.Body, defined), s.body)
}

var variableName = regexp.MustCompile(`\b[a-z]\b`)

// written reads an annotation, whose variables may stand for any types.
func written(t ast.Type) scheme {
	text := t.Where().Source()
	return scheme{variableName.FindAllString(text, -1), readScheme(text).body}
}
