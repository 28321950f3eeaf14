package quiz

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"poly/infer"
	"poly/internal/base/tree/trace"
)

// This file gives the hints for a question of the kind `type`. They are the steps of
// the inferencer's own trace, up to but not including the one that shows the answer.

func (p typeProblem) Hints(ctx context.Context, _ string) (hints []string, err error) {
	err = p.inContext(ctx, func() error {
		steps, _, _, err := infer.Trace(ctx, p.Env, evaluation(p.term), p.quickly(), trace.Options{Dialect: p.Dialect})
		if err == nil {
			hints = hintsFrom(steps)
		}
		return err
	})
	return hints, err
}

func hintsFrom(t *trace.Trace) (hints []string) {
	solves := false
	tells := func(typ string) bool {
		return len(t.Results) > 0 && upToRenaming(typ, t) == upToRenaming(t.Results[0].Solved, t)
	}
	var binders []string
	say := func(format string, args ...any) {
		if binders != nil {
			hints, binders = append(hints, "Start with a type for each name that is bound: "+strings.Join(binders, ", ")+"."), nil
		}
		hints = append(hints, fmt.Sprintf(format, args...))
	}
	for i, step := range t.Steps {
		switch c := step.Constraint; {
		case step.Kind == trace.Binder:
			binders = append(binders, "`"+step.Name+" : "+step.Type+"`")
		case step.Kind == trace.Instantiate && step.Detail != step.Type && !tells(step.Type):
			say("This use of %s gets new variables: `%s`.", backquoted(step.Span), step.Type)
		case step.Kind == trace.Constrain && c.Effect == "" && !c.Waits:
			say("By %s, `%s` gives the equation `%s`.", c.Rule, trace.Abridge(c.Cause, maxQuoted), c.Generated)
		case step.Kind == trace.Leave && slices.Contains(t.Roots, step.Judgement) && !tells(step.Type):
			say("Before the equations are solved, the term has the type `%s`.", step.Type)
		case step.Kind == trace.Solve && c.Failure != "" && !c.Waits:
			say("Next is `%s`. Take both sides apart, and check each variable against the type that it is to stand for.", c.Taken)
			return hints
		case step.Kind == trace.Solve && len(c.Solves) > 0 && !c.Waits:
			if solves = true; slices.ContainsFunc(c.Solves, func(s *trace.Solution) bool {
				return tells(s.Type.At(max(i, c.Last))) && strings.Contains(s.Type.At(max(i, c.Last)), " ")
			}) {
				say("Next, solve `%s`.", c.Taken)
			} else {
				say("Solving `%s` gives `%s`.", c.Taken, trace.Solutions(c.Solves, c.Last))
			}
		case step.Kind == trace.Generalize && tells(step.Type):
			say("Apply these solutions to the type of `%s`, and generalise it.", step.Name)
			return hints
		case step.Kind == trace.Generalize:
			say("At its `let`, `%s` gets the scheme `%s`.", step.Name, step.Type)
		}
	}
	if solves {
		say("Apply these solutions to the type of the term, until none of their variables is left in it.")
	} else {
		say("No equation tells you more. Put the type together from those of the parts: a lambda's is its parameter's, an arrow, and its body's.")
	}
	return hints
}

var (
	quantifier = regexp.MustCompile(`^(forall [^.]*|('\w+ ?)+)\. `)
	typeWord   = regexp.MustCompile(`[\pL\pN_']+`)
)

// upToRenaming numbers the variables in the text of a type or a scheme from a trace.
func upToRenaming(typ string, t *trace.Trace) string {
	var names []string
	return typeWord.ReplaceAllStringFunc(quantifier.ReplaceAllString(typ, ""), func(word string) string {
		if !t.Variables[word] {
			return word
		}
		if !slices.Contains(names, word) {
			names = append(names, word)
		}
		return fmt.Sprint("#", slices.Index(names, word))
	})
}
