package quiz

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"poly/infer"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/types"
)

// This file lets a student unify one step at a time. The solver takes equations in
// order, but any order gives the same unifier up to renaming, so the student may pick
// any of them. The solver says which rule fits it, and solves the variables.

// The two ways to fail, as :unify words them.
const (
	failsToMatch rule.Name = "fails: different types"
	failsToOccur rule.Name = "fails: occurs check"
)

// unifyRules has each rule, with the equations that it is for.
var unifyRules = []struct {
	name  rule.Name
	needs string
}{
	{rule.UniVar, "the same variable on both sides"},
	{rule.UniConst, "the same type on both sides, with no arguments"},
	{rule.UniVarLeft, "a variable on the left that does not occur on the right"},
	{rule.UniVarRight, "a variable on the right that does not occur on the left"},
	{rule.UniArrow, "a function type on each side"},
	{rule.UniCon, "the same type constructor on both sides, with arguments, and not an arrow"},
	{failsToMatch, "two types whose outermost constructors differ"},
	{failsToOccur, "a variable on one side that occurs inside the other"},
}

// A unifyState is a problem after some steps. It has its own copies of the variables.
type unifyState struct {
	*unifyProblem
	names     *types.Given
	remaining []equality
	steps     []Line
	failed    bool
}

func (p *unifyProblem) start() *unifyState {
	fresh, names := substitution{}, &types.Given{}
	for i, v := range p.unknowns.Vars {
		names.Add(p.unknowns.Names[i], types.Unknown(fresh.renamed(v)))
	}
	return &unifyState{unifyProblem: p, names: names, remaining: fresh.renamedAll(p.equations)}
}

func (s *unifyState) done() bool { return s.failed || len(s.remaining) == 0 }

func (s *unifyState) show(e equality) string {
	printer := s.printerOf(s.names)
	printer.Limit = maxSolvedParts
	return showEquality(printer, e)
}

// ruleFor returns the rule that the solver would use on a remaining equation.
func (s *unifyState) ruleFor(i int) rule.Name {
	left, right := s.remaining[i][0], s.remaining[i][1]
	switch by := infer.RuleFor(left, right); {
	case by == rule.None:
		return failsToMatch
	case by == rule.UniVarLeft && occurrences(types.Unknown(left), right) > 0,
		by == rule.UniVarRight && occurrences(types.Unknown(right), left) > 0:
		return failsToOccur
	default:
		return by
	}
}

func occurrences(v *types.Var, t types.Type) (n int) {
	types.Walk(t, func(part types.Type) {
		if part == v {
			n++
		}
	})
	return n
}

// fits reports whether a rule can be used on a remaining equation. Of two variables,
// the solver replaces the left one, but the right one would do as well.
func (s *unifyState) fits(i int, by rule.Name) bool {
	own := s.ruleFor(i)
	return by == own || by == rule.UniVarRight && own == rule.UniVarLeft && types.Unknown(s.remaining[i][1]) != nil
}

// apply uses a rule that fits on a remaining equation.
func (s *unifyState) apply(ctx context.Context, i int, by rule.Name) error {
	e := s.remaining[i]
	s.steps = append(s.steps, Line{Text: s.show(e), Rule: string(by)})
	s.remaining = slices.Delete(s.remaining, i, i+1)
	switch by {
	case failsToMatch, failsToOccur:
		s.failed = true
	case rule.UniArrow, rule.UniCon:
		lefts, rights := argumentsOf(e[0]), argumentsOf(e[1])
		for n := range lefts {
			s.remaining = slices.Insert(s.remaining, i+n, equality{lefts[n], rights[n]})
		}
	case rule.UniVarLeft, rule.UniVarRight:
		if by == rule.UniVarRight {
			e[0], e[1] = e[1], e[0]
		}
		s.steps = append(s.steps, Line{Text: strings.Replace(s.show(e), " ~ ", " := ", 1), Depth: 1})
		if _, err := infer.Solve(ctx, s.Env, []equality{e}, s.at); err != nil {
			return err
		}
		var sides []types.Type
		for _, e := range s.remaining {
			sides = append(sides, e[:]...)
		}
		return requireSmall(types.Tuple.Of(sides...), s.at)
	}
	return ctx.Err()
}

// answer returns what the steps have come to, once they are done.
func (s *unifyState) answer() string {
	if s.failed {
		return "none"
	} else if entries := s.printerOf(s.names).Solved(); entries != nil {
		return strings.Join(entries, ", ")
	}
	return "{}"
}

// try makes a move, if it is right.
func (s *unifyState) try(ctx context.Context, move Move) (Verdict, error) {
	if s.done() {
		return Verdict{Wrong, "there is nothing left to do"}, nil
	} else if move.Choice < 0 || move.Choice >= len(s.remaining) {
		return Verdict{Wrong, "pick one of the equations that are left"}, nil
	}
	shown := s.show(s.remaining[move.Choice])
	for _, r := range unifyRules {
		switch {
		case string(r.name) != move.Rule:
		case s.fits(move.Choice, r.name):
			return Verdict{Right, fmt.Sprintf("`%s` has %s", shown, r.needs)}, s.apply(ctx, move.Choice, r.name)
		default:
			return Verdict{Wrong, fmt.Sprintf("“%s” does not fit `%s`: it needs %s", r.name, shown, r.needs)}, nil
		}
	}
	return Verdict{Wrong, "pick one of the rules"}, nil
}

// Play shows the steps that have been taken, and then the equations that are left.
func (p *unifyProblem) Play(ctx context.Context, moves []Move) (Position, error) {
	s, position := p.start(), Position{Choices: []Choice{}, Rules: []Rule{}}
	for _, move := range moves {
		verdict, err := s.try(ctx, move)
		if err != nil {
			return Position{}, err
		}
		if position.Verdict = &verdict; verdict.Grade != Right {
			break
		}
		position.Made++
	}
	position.Lines, position.Done = s.steps, s.done()
	switch {
	case s.failed:
		position.Prompt, position.Answer = "One equation has no solution, so there is no unifier.", s.answer()
	case s.done():
		position.Prompt, position.Answer = "No equation is left, so the replacements make a most general unifier.", s.answer()
	default:
		position.Prompt = "Pick an equation, and the rule that fits it."
		for _, e := range s.remaining {
			shown := s.show(e)
			position.Choices = append(position.Choices, Choice{Line: len(position.Lines), To: utf8.RuneCountInString(shown)})
			position.Lines = append(position.Lines, Line{Text: shown})
		}
		for _, r := range unifyRules {
			position.Rules = append(position.Rules, Rule{Name: string(r.name), Blanks: []string{}})
		}
	}
	return position, nil
}

// Hints follows the solver. The last step that solves a variable or fails is left to
// the student, since it would complete the answer.
func (p *unifyProblem) Hints(ctx context.Context, _ string) ([]string, error) {
	hints := []string{"Take one equation at a time. Split it if both sides have the same constructor. If a side is a variable, replace that everywhere."}
	last, question := len(hints), "Compare the two sides of each equation."
	for s := p.start(); !s.done(); {
		by, shown, before := s.ruleFor(0), s.show(s.remaining[0]), len(s.remaining)
		if err := s.apply(ctx, 0, by); err != nil {
			return nil, err
		}
		switch by {
		case rule.UniVar, rule.UniConst:
		case rule.UniArrow, rule.UniCon:
			var parts []string
			for _, e := range s.remaining[:len(s.remaining)-before+1] {
				parts = append(parts, "`"+s.show(e)+"`")
			}
			hints = append(hints, fmt.Sprintf("%s splits `%s` into %s.", by, shown, strings.Join(parts, " and ")))
		default:
			last, question = len(hints), fmt.Sprintf("Which rule fits `%s`, and what does it mean for the steps before?", shown)
			hints = append(hints, fmt.Sprintf("%s on `%s` gives `%s`. Apply that to the other equations.", by, shown, s.steps[len(s.steps)-1].Text))
		}
	}
	return append(hints[:last], question), nil
}
