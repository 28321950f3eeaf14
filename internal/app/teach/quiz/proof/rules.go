package proof

import (
	"slices"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the rules of the core language. Each is read upwards: it takes a
// goal, checks its side conditions, and says which goals its premises are.

// A goal is Γ ⊢ e : σ. Its subject is an expression or a recursive group.
type goal struct {
	context typingContext
	subject ast.Node
	scheme
}

// A student supplies what the conclusion of a rule leaves open, such as the type of
// the argument in T-App.
type student interface {
	// chosen returns the type or the scheme that is given to a premise.
	chosen(subject ast.Node) scheme
	// mentions reports whether there is a premise about a subject. A shorter form
	// of a rule, such as T-BinOp with no premise for its operator, lacks one.
	mentions(subject ast.Node) bool
	// assumed returns the context that is written for a premise, if one is.
	assumed(subject ast.Node) []assumption
}

// A step is one use of a rule.
type step struct {
	*checker
	goal
	student
	rule     rule.Name
	premises []goal
	facts    []fact
}

// A fact is a premise that need not be written: the type of a pattern, or what Γ
// says of a name.
type fact struct {
	about ast.Node
	scheme
}

// premise requires a subject to have a type, in Γ with some more assumptions.
func (s *step) premise(subject ast.Node, t types.Type, more ...assumption) {
	s.premises = append(s.premises, goal{s.context.with(more), subject, plain(t)})
}

// anyType is premise, for a type that the student chooses.
func (s *step) anyType(subject ast.Node, more ...assumption) types.Type {
	t := s.chosenType(subject)
	s.premise(subject, t, more...)
	return t
}

func (s *step) chosenType(subject ast.Node) types.Type {
	found := s.chosen(subject)
	if !found.isPlain() {
		object("%s needs a plain type for %s, and not the scheme %s", s.rule, s.name(subject), s.quote(found))
	}
	return found.body
}

// concludes requires the conclusion to have the type t.
func (s *step) concludes(t types.Type) {
	if !same(s.body, t) {
		object("%s gives %s the type %s, not %s", s.rule, s.name(s.subject), s.quote(plain(t)), s.quote(s.scheme))
	}
}

// form returns the subject of a step, which must have the form of its rule.
func form[T ast.Node](s *step) T {
	e, ok := s.subject.(T)
	s.isFor(ok)
	return e
}

func (s *step) isFor(holds bool) {
	if !holds {
		object("%s is for %s, and %s is not one", s.rule, statements[s.rule].form, s.name(s.subject))
	}
}

// function returns the conclusion's type, which must be an arrow.
func (s *step) function() *types.Arrow {
	t, ok := types.Resolve(s.body).(*types.Arrow)
	if !ok {
		object("%s gives a function type, and %s is not one", s.rule, s.quote(s.scheme))
	}
	return t
}

// parts returns the arguments of t, which must be a certain kind of type.
func (s *step) parts(of ast.Node, t types.Type, def *types.Def, count int) []types.Type {
	con, ok := types.Resolve(t).(*types.Con)
	if !ok || con.Def != def || len(con.Args) != count {
		object("%s cannot have the type %s", s.name(of), s.quote(plain(t)))
	}
	return con.Args
}

var literals = map[ast.LitKind]struct {
	rule rule.Name
	typ  types.Type
}{
	ast.UnitLit: {rule.Unit, types.Unit}, ast.BoolLit: {rule.False, types.Bool}, ast.IntLit: {rule.Int, types.Int},
	ast.FloatLit: {rule.Float, types.Float}, ast.CharLit: {rule.Char, types.Char}, ast.StringLit: {rule.String, types.String},
}

func literalRule(e *ast.Lit) rule.Name {
	if e.Kind == ast.BoolLit && e.Bool {
		return rule.True
	}
	return literals[e.Kind].rule
}

// apply finds the premises of a step.
func (s *step) apply() {
	must(s.ctx.Err())
	if !s.isPlain() && s.rule != rule.Var && s.rule != rule.Gen {
		object("%s gives a plain type, and %s is a scheme", s.rule, s.quote(s.scheme))
	}
	switch s.rule {
	case rule.Unit, rule.True, rule.False, rule.Int, rule.Float, rule.Char, rule.String, anyLiteral, anyBoolean:
		e := form[*ast.Lit](s)
		s.isFor(s.rule == literalRule(e) || s.rule == anyLiteral || s.rule == anyBoolean && e.Kind == ast.BoolLit)
		s.concludes(literals[e.Kind].typ)
	case rule.Var:
		s.use(form[*ast.Var](s), s.scheme)
	case rule.Inst:
		s.instantiate()
	case rule.Gen:
		s.mayGeneralize(s.goal)
		s.premise(s.subject, s.body)
	case rule.Lam:
		s.lambda(form[*ast.Lambda](s))
	case rule.App:
		e := form[*ast.App](s)
		argument := s.chosenType(e.Arg)
		s.premise(e.Fun, arrow(argument, s.body))
		s.premise(e.Arg, argument)
	case rule.BinOp:
		s.binary(form[*ast.Binary](s))
	case rule.Let:
		s.let(form[*ast.Let](s))
	case rule.Rec:
		s.recursive()
	case rule.If:
		e := form[*ast.If](s)
		s.premise(e.Cond, types.Bool)
		if s.premise(e.Then, s.body); e.Else != nil {
			s.premise(e.Else, s.body)
		} else {
			s.concludes(types.Unit)
		}
	default:
		s.applyToData()
	}
}

func (s *step) lookUp(name string) scheme {
	found, ok := s.find(s.context, typed.ValueSpace, name)
	if !ok {
		object("`%s` is not in the context", token.Standalone(name))
	}
	return found
}

// use is T-Var. As in many books, it may take an instance of the scheme at once.
func (s *step) use(e *ast.Var, as scheme) {
	found := s.lookUp(e.Name)
	s.facts = append(s.facts, fact{e, found})
	switch {
	case found.equals(as), as.isPlain() && found.hasInstance(as.body):
	case found.isPlain() || !as.isPlain():
		object("the context gives %s the type %s, not %s", s.name(e), s.quote(found), s.quote(as))
	default:
		object("%s is not an instance of %s, the scheme of %s", s.quote(as), s.quote(found), s.name(e))
	}
}

func (s *step) instantiate() {
	var general scheme
	if e, ok := s.subject.(*ast.Var); ok {
		general = s.lookUp(e.Name)
	} else {
		general = s.chosen(s.subject)
	}
	if !general.hasInstance(s.body) {
		object("%s is not an instance of %s", s.quote(s.scheme), s.quote(general))
	}
	s.premises = append(s.premises, goal{s.context, s.subject, general})
}

// notFree requires that Γ mentions none of some variables.
func (c *checker) notFree(some []*types.Var, g typingContext) {
	for _, a := range g.visible() {
		if i := slices.IndexFunc(some, a.hasFree); i >= 0 {
			object("%s cannot be generalised, since it is free in the type of `%s`", c.quote(plain(some[i])), token.Standalone(a.name))
		}
	}
}

// mayGeneralize checks the side conditions of T-Gen. The inferencer knows which
// variables of a term that is not a value must stay as they are.
func (c *checker) mayGeneralize(g goal) {
	c.notFree(g.bound, g.context)
	if _, isFunction := g.subject.(*ast.Lambda); isFunction || g.isPlain() || c.derivable(g) {
		return
	}
	if c.derivable(goal{g.context, g.subject, plain(g.body)}) { // or else a premise is at fault
		object("%s is not a value, so its type cannot be generalised to %s", c.name(g.subject), c.quote(g.scheme))
	}
}

// lambda is T-Lam. One use of it may take several parameters.
func (s *step) lambda(e *ast.Lambda) {
	var bound []assumption
	for t := s.function(); ; {
		if t.Label != e.Label {
			object("the parameter %s and the type %s have different labels", s.name(e.Param), s.quote(plain(t)))
		}
		param := t.Param
		if e.Default != nil {
			param = t.Given()
			s.premise(e.Default, param, bound...)
		}
		bound = append(bound, s.pattern(e.Param, param)...)
		next, isLambda := e.Body.(*ast.Lambda)
		rest, isArrow := types.Resolve(t.Result).(*types.Arrow)
		if !isLambda || !isArrow || s.mentions(next) || !s.mentionsBody(next) {
			s.premise(e.Body, t.Result, bound...)
			return
		}
		e, t = next, rest
	}
}

func (s *step) mentionsBody(e *ast.Lambda) bool {
	next, isLambda := e.Body.(*ast.Lambda)
	return s.mentions(e.Body) || isLambda && s.mentionsBody(next)
}

func (s *step) binary(e *ast.Binary) {
	operator := arrow(s.anyType(e.Left), arrow(s.anyType(e.Right), s.body))
	if s.mentions(e.Op) {
		s.premise(e.Op, operator)
	} else {
		s.use(e.Op, plain(operator))
	}
}

func (s *step) let(e *ast.Let) {
	var defined []assumption
	define := func(subject ast.Node, parts func(types.Type) []assumption) {
		given := s.chosen(subject)
		s.premises = append(s.premises, goal{s.context, subject, given})
		defined = append(defined, s.generalized(e, goal{s.context, subject, given}, parts(given.body))...)
	}
	switch {
	case !e.Group.Rec:
		for _, b := range e.Group.Bindings {
			define(b.Value, func(t types.Type) []assumption { return s.pattern(b.Pattern, t) })
		}
	case !s.mentions(e.Group) && s.mentions(e.Group.Bindings[0].Value):
		defined = s.letRec(e)
	default:
		define(e.Group, func(t types.Type) []assumption { return s.members(e.Group, s.each(e.Group, t)) })
	}
	s.premise(e.Body, s.body, defined...)
}

// letRec is T-Let and T-Rec in one step, as many books have them. It returns what
// the let defines.
func (s *step) letRec(e *ast.Let) []assumption {
	var each []types.Type
	for _, b := range e.Group.Bindings {
		each = append(each, s.chosenType(b.Value))
	}
	s.definitions(e.Group, each)
	all := each[0]
	if len(each) > 1 {
		all = types.Tuple.Of(each...)
	}
	return s.generalized(e, goal{s.context, e.Group, plain(all)}, s.members(e.Group, each))
}

// generalized gives each name of a definition its part of the definition's scheme.
// As in many books, T-Let may do the work of T-Gen, if its body's context says so.
func (s *step) generalized(e *ast.Let, definition goal, names []assumption) []assumption {
	for i, a := range names {
		names[i].scheme = over(definition.bound, a.body)
		written, ok := newest(s.assumed(e.Body), a.name)
		chosen := choice{}
		if !ok || !definition.isPlain() || written.isPlain() || !written.fits(written.body, a.body, chosen) {
			continue
		}
		var bound []*types.Var
		for _, t := range chosen {
			bound = append(bound, variables(t)...)
		}
		s.mayGeneralize(goal{definition.context, definition.subject, over(bound, definition.body)})
		names[i].scheme = over(bound, a.body)
	}
	return names
}

func (s *step) recursive() {
	if e, ok := s.subject.(*ast.Let); ok && e.Group.Rec {
		s.premise(e.Body, s.body, s.letRec(e)...)
		return
	}
	group := form[*ast.Group](s)
	s.definitions(group, s.each(group, s.body))
}

// each returns the type of each member of a recursive group that has the type t.
func (s *step) each(group *ast.Group, t types.Type) []types.Type {
	if len(group.Bindings) == 1 {
		return []types.Type{t}
	}
	return s.parts(group, t, types.Tuple, len(group.Bindings))
}

func (s *step) members(group *ast.Group, each []types.Type) (all []assumption) {
	for i, b := range group.Bindings {
		all = append(all, s.pattern(b.Pattern, each[i])...)
	}
	return all
}

// definitions requires the members of a recursive group to have the types that are
// assumed of them. One that is annotated with a forall has that scheme from the start.
func (s *step) definitions(group *ast.Group, each []types.Type) {
	var inside []assumption
	for i, b := range group.Bindings {
		names := s.pattern(b.Pattern, each[i])
		if e, ok := b.Value.(*ast.Annot); ok && len(names) == 1 && !s.meaning(e.Type).isPlain() {
			names[0].scheme = s.meaning(e.Type)
		}
		inside = append(inside, names...)
	}
	for i, b := range group.Bindings {
		s.premise(b.Value, each[i], inside...)
	}
}
