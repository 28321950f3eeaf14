package quiz

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"

	"poly/infer"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/types"
)

// This file has the kind `constraints`, which asks for a term's type and equations
// before they are solved. Textbooks generate different equations for one term, so an
// answer is not compared with the inferencer's line by line. It has to mean the same,
// which this file checks, and to show the work, which constraints_work.go checks.

var constraintsKind = &Kind{
	Name: "constraints", Task: "Give the type of the term and the equations that it generates, without solving them.",
	Form:    "TYPE; TYPE ~ TYPE, TYPE ~ TYPE, and so on",
	propose: proposeConstraints, read: readConstraintsProblem,
}

// A system is a type, and some equations on its variables.
type system struct {
	// subject is the tuple of that type and the type variables of the context. They are
	// all that the equations are about; the other variables could have any names.
	subject   types.Type
	equations []equality
	solved    types.Type // the subject under the most general unifier, or nil if there is none
}

func (s *system) result() types.Type { return argumentsOf(s.subject)[0] }

type constraintsProblem struct {
	*Examiner
	term      ast.Expr
	context   *types.Given
	steps     *trace.Trace
	shown     string              // the inferencer's type for the term, before solving
	generated []*trace.Constraint // one for each equation of own
	own       *system
	closure   *closure // of own
	duties    []duty
}

func readConstraintsProblem(ctx context.Context, x *Examiner, question source.Span) (Problem, error) {
	defer x.Env.Restore(x.Env.Snapshot())
	p := &constraintsProblem{Examiner: x, context: &types.Given{}}
	assumed, err := x.Parser.ParseContext(ctx, question.File, int(question.Start))
	if assumed != nil {
		question.Start, err = assumed.End, infer.Assume(ctx, x.Env, assumed, x.Inference)
		for _, name := range x.Env.PrinterIn(x.Dialect).Given.Names {
			p.context.Add(name, &types.Var{Level: 1})
		}
	}
	if err != nil {
		return nil, err
	}
	item, err := p.readTerm(ctx, question)
	if err != nil {
		return nil, err
	}
	if err := p.generate(ctx, item); err != nil {
		return nil, err
	}
	// A trace holds types as text, so the key is read like any answer.
	if p.own, _, err = p.readSystem(ctx, (&source.File{Text: p.key()}).Whole()); err != nil {
		return nil, diag.Errorf(p.term.Where(), "the equations of this term are too large or too unusual to ask for")
	}
	p.closure = closureOf(p.own)
	p.duties = p.findDuties()
	return p, nil
}

// generate has the inferencer generate the constraints of the term.
func (p *constraintsProblem) generate(ctx context.Context, item ast.Item) error {
	steps, _, problem, err := infer.Trace(ctx, p.Env, item, p.quickly(), trace.Options{Dialect: p.Dialect})
	if err != nil {
		return err
	} else if problem != nil && failure(steps) == nil {
		return problem
	}
	for _, step := range steps.Steps {
		if step.Kind == trace.Leave && step.Depth == 1 {
			p.shown = step.Type
		}
	}
	if p.steps = steps; p.shown == "" {
		return diag.Errorf(failure(steps).Span, "a `let` has to solve this equation and cannot, so the rest are never generated")
	}
	for _, c := range steps.Constraints {
		if c.Waits {
			return diag.Errorf(c.Span, "the rule for this waits for a type, so its constraints are not just equations")
		} else if c.Effect == "" {
			p.generated = append(p.generated, c)
		}
	}
	return nil
}

func (p *constraintsProblem) key() string {
	var equations []string
	for _, c := range p.generated {
		equations = append(equations, c.Generated)
	}
	return strings.TrimSuffix(p.shown+"; "+strings.Join(equations, ", "), "; ")
}

func (p *constraintsProblem) Key(context.Context) (string, error) { return p.key(), nil }

func (p *constraintsProblem) Judge(ctx context.Context, answer source.Span) (Verdict, error) {
	if deniesSolution(answer) {
		return Verdict{Wrong, "give the type and the equations, whether or not those have a solution"}, nil
	}
	theirs, entries, err := p.readSystem(ctx, answer)
	if err != nil {
		return Verdict{}, err
	}
	same, err := p.meanTheSame(ctx, p.own, theirs)
	if err != nil {
		return Verdict{}, err
	} else if !same {
		reason, err := p.difference(ctx, theirs, entries)
		return Verdict{Wrong, reason}, err
	} else if reason := p.skippedWork(theirs); reason != "" {
		return Verdict{Wrong, reason}, nil
	} else if p.own.solved == nil {
		return Verdict{Right, "those are its constraints, and they have no solution"}, nil
	}
	return Verdict{Right, "those are its constraints, and solving them gives its principal type"}, nil
}

// meanTheSame reports whether two systems say the same about their subjects.
func (p *constraintsProblem) meanTheSame(ctx context.Context, a, b *system) (bool, error) {
	if a.solved == nil || b.solved == nil {
		first, second := closureOf(a), closureOf(b)
		return a.solved == b.solved && first.clashesAsDoes(second) && second.clashesAsDoes(first) &&
			(&likeness{own: first, theirs: second}).alike(first.subject, second.subject), nil
	}
	follows, err := p.follows(ctx, a, len(a.equations), b)
	return follows && renames(b.solved, a.solved), err
}

// follows reports whether b says all that the type and the first n equations of a do.
func (p *constraintsProblem) follows(ctx context.Context, a *system, n int, b *system) (bool, error) {
	if b.solved == nil {
		first, second := closureOf(&system{subject: a.subject, equations: a.equations[:n]}), closureOf(b)
		return first.clashesAsDoes(second) && (&likeness{own: first, theirs: second, general: true}).alike(first.subject, second.subject), nil
	}
	general, err := p.solvedCopy(ctx, a.subject, a.equations[:n], p.term.Where())
	if general == nil {
		return false, err
	}
	unified, err := p.solvedCopy(ctx, b.solved, []equality{{general, b.solved}}, p.term.Where())
	return unified != nil && renames(unified, b.solved), err
}

// firstNotFollowing returns the first part of a that b does not say: 0 for its type, n
// for its nth equation, or -1 if there is none.
func (p *constraintsProblem) firstNotFollowing(ctx context.Context, a, b *system) (int, error) {
	for n := range len(a.equations) + 1 {
		if follows, err := p.follows(ctx, a, n, b); !follows {
			return n, err
		}
	}
	return -1, nil
}

// difference names the first thing that an answer says and the term does not, or else
// the first part of the term that it leaves out.
func (p *constraintsProblem) difference(ctx context.Context, theirs *system, entries []source.Span) (string, error) {
	switch n, err := p.firstNotFollowing(ctx, theirs, p.own); {
	case err != nil:
		return "", err
	case n == 0:
		return "the term's type does not have the form " + quoteEntry(entries[0]), nil
	case n == 1:
		return quoteEntry(entries[n]) + " asks for something that the term does not", nil
	case n > 1:
		return quoteEntry(entries[n]) + ", with the equations before it, asks for something that the term does not", nil
	}
	switch n, err := p.firstNotFollowing(ctx, p.own, theirs); {
	case n == 0:
		return "your type " + quoteEntry(entries[0]) + " leaves out some of what the form of the term says", err
	case n > 0:
		return "your answer does not say all that " + describeCause(p.generated[n-1]) + " asks for", err
	}
	return "your equations do not say the same as the term does", nil
}

// describeCause names the part of the term that generated a constraint.
func describeCause(c *trace.Constraint) string {
	cause := "`" + trace.Abridge(c.Cause, maxQuoted) + "`"
	switch rule.Name(c.Rule) {
	case rule.App:
		return "the application " + cause
	case rule.If:
		if c.Span == c.Judgement.Premises[0].Span {
			return "the test " + cause
		}
		return "the conditional `" + trace.Abridge(c.Judgement.Term, maxQuoted) + "`"
	}
	return cause
}

// Hints gives the inferencer's variables, and then its equations but for the last.
func (p *constraintsProblem) Hints(ctx context.Context, attempt string) ([]string, error) {
	var binders []string
	for _, step := range p.steps.Steps {
		if step.Kind == trace.Binder {
			binders = append(binders, "`"+step.Name+" : "+step.Type+"`")
		}
	}
	hints := []string{"Work from the innermost parts of the term outwards, and solve nothing."}
	if binders != nil {
		hints = []string{"Give each bound variable a type of its own: " + strings.Join(binders, ", ") + "."}
	}
	known := 0
	if theirs, _, err := p.readSystem(ctx, (&source.File{Text: attempt}).Whole()); err == nil {
		n, err := p.firstNotFollowing(ctx, p.own, theirs)
		if err != nil {
			return nil, err
		}
		known = max(0, n-1)
	}
	for i, c := range p.generated[known:] {
		if known+i == len(p.generated)-1 {
			hints = append(hints, fmt.Sprintf("The last equation comes from %s, by %s.", describeCause(c), c.Rule))
		} else {
			hints = append(hints, fmt.Sprintf("By %s, %s gives `%s`.", c.Rule, describeCause(c), c.Generated))
		}
	}
	return hints, nil
}

// The fewest and the most equations in a question of each level.
var constraintCounts = [Levels + 1][2]int{1: {2, 4}, 2: {3, 6}, 3: {4, 11}}

// proposeConstraints uses the terms of the kind `type`, but keeps `let` for level 3. With
// noAnswer, the equations have no solution.
func proposeConstraints(ctx context.Context, x *Examiner, random *rand.Rand, level int, noAnswer bool) (string, error) {
	state, like := random.Uint64(), level
	if level == 3 && random.IntN(4) == 0 {
		like = 2
	}
	poly := generate(rand.New(rand.NewPCG(state, 0)), like, dialect.Poly)
	if poly == "" || len(poly) > maxTerm[like] || like == 2 && mentions(poly, "let") != (level == 3) {
		return "", nil
	}
	// The type of `let rec go … in go` is solved already, so the definition stands alone.
	term := strings.TrimSuffix(generate(rand.New(rand.NewPCG(state, 0)), like, x.Dialect), " in go")
	problem, err := readConstraintsProblem(ctx, x, (&source.File{Text: term, Dialect: x.Dialect}).Whole())
	if err != nil { // it fails at a let, unless time is up
		return "", context.Cause(ctx)
	}
	own, counts := problem.(*constraintsProblem).own, constraintCounts[level]
	if n := len(own.equations); n < counts[0] || n > counts[1] || (own.solved == nil) != noAnswer {
		return "", nil
	}
	return term, nil
}
