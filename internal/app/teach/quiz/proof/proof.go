// Package proof checks typing derivations that students write, and lets them grow
// one a rule at a time. A derivation has one judgement and its rule to a line:
//
//	⊢ \x -> x : a -> a  by T-Lam
//	  x : a ⊢ x : a  by T-Var
//
// Checking needs no inference, since every type is written down. Each step must be
// an instance of the rule that it names, as `:rules` states it or in the shorter
// form that many books use. Start at rules.go. The inferencer supplies the key, and
// says whether a conclusion is the principal one.
package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"poly/infer"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/types"
)

// A Question asks for a derivation of a term, an open term or a whole judgement.
type Question struct {
	scope   Scope
	context *ast.Context
	term    ast.Expr
	claimed ast.Type // the type of a whole judgement, or nil

	// Key is the inferencer's derivation, or nil if there is none.
	Key       *trace.Judgement
	attempted *trace.Judgement // as far as the inferencer got
	solves    bool             // the term needs more of the context's variables, as `x : a ⊢ x + 1` does
}

// Pose reads the question that ends a file, from the start of a span on.
func (s Scope) Pose(ctx context.Context, at source.Span) (*Question, error) {
	c, q := s.newChecker(ctx), &Question{scope: s}
	at = within(at.File.Whole(), int(at.Start), len(at.File.Text))
	if err := catch(func() { c.readQuestion(q, at); c.derive(q) }); err != nil || q.Key == nil {
		return q, err
	}
	if err := q.Check(ctx, whole(Write(q.Key))); ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, diag.Errorf(at, "this term's own derivation cannot be marked (%s)", err).
			Hint("ask of a smaller term, with no local module, type or exception")
	}
	return q, nil
}

func (c *checker) readQuestion(q *Question, at source.Span) {
	start, end := turnstile(at.Source())
	if _, err := c.parseSubject(at); err == nil && start > 0 && !strings.Contains(at.Source()[:start], ":") {
		start, end = 0, 0 // as in `function |-1 -> 0`
	}
	q.context, _, _ = c.parseContext(before(at, start))
	at = after(at, end)
	subject, err := c.parseSubject(at)
	if i := c.colon(at.Source()); i > 0 {
		file, typ := upTo(before(at, i)), after(at, i+1)
		file.Dialect = at.File.Dialect
		if term, problem := c.parseSubject(file.Span(int(at.Start), len(file.Text))); problem == nil {
			if claimed, problem := c.Parser.ParseType(c.ctx, upTo(typ), int(typ.Start)); problem == nil || err != nil {
				subject, q.claimed, err = term, claimed, problem
			}
		}
	}
	must(err)
	if q.term, _ = subject.(ast.Expr); q.term == nil {
		must(diag.Errorf(at, "expected one expression").Hint("end the definition with `in` and its name"))
	}
}

// derive finds the key. For a whole judgement it passes the term to a function
// that takes the claimed type, and keeps the derivation of that argument.
func (c *checker) derive(q *Question) {
	term, assumed, claimed := q.term, *q.context, q.claimed
	for forall, ok := claimed.(*ast.ForallType); ok; forall, ok = claimed.(*ast.ForallType) {
		claimed = forall.Body
	}
	if claimed != nil {
		term, assumed.Assumptions = claims(claim, term), slices.Concat([]ast.Assumption{claimOf(claim, claimed)}, assumed.Assumptions)
	}
	outside := c.Env.Snapshot()
	defer c.Env.Restore(outside)
	must(infer.Assume(c.ctx, c.Env, &assumed, c.Inference))
	steps, _, problem, err := infer.Trace(c.ctx, c.Env, &ast.Eval{Span: term.Where(), Expr: term}, c.Inference, trace.Options{Dialect: c.Dialect})
	if must(err); problem != nil && !slices.ContainsFunc(steps.Constraints, func(c *trace.Constraint) bool { return c.Failure != "" }) {
		must(problem) // an unknown name, say
	}
	q.attempted, q.solves = steps.Roots[0], claimed == nil && !c.unsolved()
	c.Env.Restore(outside)
	if claimed != nil {
		q.attempted = q.attempted.Premises[1]
		forget(q.attempted)
	}
	switch {
	case problem != nil:
	case claimed == nil:
		q.Key = q.attempted
	case c.derivable(c.rootGoal(q, nil)):
		q.Key = q.attempted
		if s := c.meaning(q.claimed); !s.isPlain() {
			q.Key = &trace.Judgement{Span: q.Key.Span, Rule: string(rule.Gen), Context: q.Key.Context, Term: q.Key.Term,
				Type: &trace.Type{Final: c.text(s)}, Premises: []*trace.Judgement{q.Key}}
		}
	}
}

// forget takes the claim out of the contexts of a derivation.
func forget(j *trace.Judgement) {
	j.Context = j.Context[1:]
	for _, premise := range j.AllPremises() {
		forget(premise)
	}
}

// rootGoal returns the question as a goal, which has no type unless one is claimed.
// If the term solves variables of its context, the student may write what they come to.
func (c *checker) rootGoal(q *Question, written []assumption) goal {
	g := goal{subject: q.term}
	for _, a := range q.context.Assumptions {
		g.context.assumptions = append(g.context.assumptions, assumption{a.Name.Text, c.meaning(a.Type)})
	}
	if q.claimed != nil {
		g.scheme = c.meaning(q.claimed)
	}
	if q.solves && q.Key != nil {
		g.context = c.principal(q).context
		for i, a := range g.context.assumptions {
			if s, ok := newest(written, a.name); ok && len(s.bound) == len(a.bound) {
				g.context.assumptions[i].scheme = s
			}
		}
	}
	return g
}

// principal returns the conclusion of the key.
func (c *checker) principal(q *Question) goal {
	g := goal{subject: q.term, scheme: c.readScheme(whole(q.Key.Type.Final))}
	for _, a := range q.Key.Context {
		g.context.assumptions = append(g.context.assumptions, assumption{strings.Trim(a.Name, "( )"), c.readScheme(whole(a.Scheme.Final))})
	}
	return g
}

// typing returns all the types of a goal as one, so that they are renamed together.
func (g goal) typing() scheme {
	all := []types.Type{g.body}
	for _, a := range g.context.visible() {
		all = append(all, a.afresh())
	}
	return closed(types.Tuple.Of(all...))
}

// judgeConclusion requires a goal to be what was asked for, up to renaming.
func (c *checker) judgeConclusion(q *Question, g goal) {
	wanted := c.rootGoal(q, nil)
	if q.claimed == nil && q.Key != nil {
		wanted = c.principal(q)
	}
	if wanted.body == nil {
		object("%s does not have the type %s", c.name(q.term), c.quote(g.scheme))
	}
	asked, given, renaming := wanted.typing(), g.typing(), choice{}
	isInstance := asked.fits(asked.body, given.body, renaming)
	isFree := func(v *types.Var) bool { image, _ := renaming[v].(*types.Var); return g.hasFree(image) }
	isGeneral := isInstance && given.hasInstance(asked.body)
	switch {
	case q.claimed != nil && (!isGeneral || slices.ContainsFunc(wanted.bound, isFree)):
		object("the conclusion must have the type %s, as in the question", c.quote(wanted.scheme))
	case !isInstance:
		object("%s does not have the type %s", c.name(q.term), c.quote(g.scheme))
	case !isGeneral:
		must(&Objection{Reason: fmt.Sprintf("the term has the type %s, but also a more general one", c.quote(g.scheme)), TooSpecific: true})
	}
}

// Check returns nil for a derivation that answers the question, an *Objection for
// one that does not, and any other error for text that cannot be read.
func (q *Question) Check(ctx context.Context, answer source.Span) error {
	if strings.EqualFold(strings.TrimSpace(answer.Source()), None) {
		return q.checkNone()
	}
	_, err := q.scope.newChecker(ctx).check(q, answer)
	if err == nil && q.Key == nil { // the checker cannot see what a local name does with a cell
		return &Objection{Reason: "it generalises the type of a definition that is not a value"}
	}
	return err
}

// None is the answer that says that there is no derivation.
const None = "none"

func (q *Question) checkNone() error {
	if q.Key != nil {
		return &Objection{Reason: "the rules do derive it"}
	}
	return nil
}

// Hints says which rule fits each part of the term, except for the parts that an
// attempt has got right. It leaves the types to the student.
func (q *Question) Hints(ctx context.Context, attempt string) (hints []string, err error) {
	right, err := q.scope.newChecker(ctx).check(q, whole(attempt))
	if objection := (*Objection)(nil); errors.As(err, &objection) && objection.TooSpecific {
		return []string{"Every step is valid. Now keep a variable wherever no rule forces a type, and keep different variables apart."}, nil
	}
	if len(right) == 0 && q.claimed == nil {
		hints = append(hints, "Find the type first: give each parameter a new variable, and solve the equation of each call. If they have no solution, answer `none`.")
	}
	q.attempted.Walk(func(j *trace.Judgement) {
		name, isLeaf := rule.Name(j.Rule), len(j.Premises) == 0
		if hint := hintFor(j); !right[use{name, j.Span.End, j.Term}] && !slices.Contains(hints, hint) && (!isLeaf || j == q.attempted) {
			hints = append(hints, hint)
		}
	})
	return append(hints, "A name ends its branch by T-Var, with the type that the context gives it. A literal ends one by its own rule, such as T-Int."), ctx.Err()
}

func hintFor(j *trace.Judgement) string {
	quote := func(j *trace.Judgement) string { return "`" + trace.Abridge(j.Term, 48) + "`" }
	switch rule.Name(j.Rule) {
	case rule.Gen:
		return "Use T-Gen on " + quote(j) + ", to quantify the variables that the context does not mention."
	case rule.Inst:
		return quote(j) + " has a scheme. T-Var gives that scheme, and T-Inst chooses types for its variables at each use."
	}
	var premises []string
	for _, premise := range j.Premises {
		premises = append(premises, quote(premise))
	}
	hint := fmt.Sprintf("%s is %s, so use %s", quote(j), statements[rule.Name(j.Rule)].form, j.Rule)
	if premises != nil {
		hint += ", with " + text.Count(len(premises), "premise") + ": about " + strings.Join(premises, " and ")
	}
	return hint + "."
}
