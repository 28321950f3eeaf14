package page

import (
	"fmt"
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/tree/trace"
)

// This file says in one sentence what each step of the page does.

// A caption is a sentence whose parts are prose and code in turn.
type caption []string

const maxCodeWidth = 72

// say returns the caption in which code stands for each %s of a sentence.
func say(sentence string, code ...string) caption {
	var parts caption
	for i, prose := range strings.Split(sentence, "%s") {
		if i > 0 {
			parts = append(parts, trace.Abridge(code[i-1], maxCodeWidth))
		}
		parts = append(parts, prose)
	}
	return parts
}

// then adds prose in which code stands in backquotes.
func (c caption) then(prose string) caption {
	parts := strings.Split(prose, "`")
	c[len(c)-1] += parts[0]
	return append(c, parts[1:]...)
}

func openingCaption(t *trace.Trace) caption {
	const pointing = " Point at any part of the source to see its type."
	if t.Eager {
		return say("Algorithm W walks the term, and solves each constraint as soon as it meets it." + pointing)
	}
	return say("To find the type, walk the term to generate constraints, then solve them by unification." + pointing)
}

func stepCaption(t *trace.Trace, index int) caption {
	step := t.Steps[index]
	switch c := step.Constraint; step.Kind {
	case trace.Enter:
		return say("Start on %s, whose type is not known yet.", trace.Abridge(step.Judgement.Term, maxTermWidth))
	case trace.Binder:
		return say("Give the variable %s the type %s.", step.Name, step.Type)
	case trace.Instantiate:
		return instantiationCaption(step, t.Steps[:index])
	case trace.Leave:
		return say("So %s has the type %s.", trace.Abridge(step.Judgement.Term, maxTermWidth), step.Type)
	case trace.Constrain:
		if c.Waits {
			return say("What %s means depends on a type, ", c.Cause).then(fmt.Sprintf("so constraint %d is to %s.", c.Number, c.Generated))
		}
		if c.Effect != "" {
			return say(fmt.Sprint("Constraint ", c.Number, " records that this code has the effect %s."), c.Effect)
		}
		return say(fmt.Sprint("Add constraint ", c.Number, ", %s."), c.Generated)
	case trace.Solve:
		if c.Waits {
			return constraintCaption(c)
		}
		if c.Effect != "" {
			return say(fmt.Sprint("Solve constraint ", c.Number, ": the effect %s joins the row."), c.Effect)
		}
		return say(fmt.Sprint("Take constraint ", c.Number, ", which under the substitution so far is %s."), c.Taken)
	case trace.Unify:
		return unificationCaption(step, trace.Solutions(step.Solves, index))
	case trace.Fail:
		return say("Unification stops at %s: ", step.Equation).then(step.Detail + ".")
	case trace.Generalize:
		return generalizationCaption(step)
	}
	end := say("Apply the substitution and generalise each name.")
	if len(t.Results) == 1 {
		end = say("Apply the substitution and generalise: the principal type is %s.", t.Results[0].Principal)
	}
	for _, result := range t.Results {
		if result.Detail != "" {
			end = end.then(" " + result.Detail + ".")
		}
	}
	return end
}

func unificationCaption(step trace.Step, solutions string) caption {
	switch step.Rule {
	case "Uni-VarLeft":
		return say("The left side of %s is a variable, so substitute %s everywhere.", step.Equation, solutions)
	case "Uni-VarRight":
		return say("The right side of %s is a variable, so substitute %s everywhere.", step.Equation, solutions)
	case "Uni-Arrow":
		return say("Both sides of %s are functions, so take them apart.", step.Equation)
	case "Uni-Con":
		return say("Both sides of %s have the same type constructor, so take them apart.", step.Equation)
	case "Uni-Row":
		return say("The rows of %s each gain the effects of the other: %s.", step.Equation, solutions)
	}
	return say("The sides of %s are already the same, so there is nothing to do.", step.Equation)
}

// instantiationCaption gives the point of let-polymorphism: no two uses share a quantified variable.
func instantiationCaption(step trace.Step, earlier []trace.Step) caption {
	if slices.ContainsFunc(earlier, func(s trace.Step) bool {
		return s.Kind == trace.Instantiate && s.Name == step.Name && s.Detail == step.Detail
	}) {
		return say("This use of %s gets another fresh copy, %s, so it need not agree with the earlier one.", step.Name, step.Type)
	}
	return say("%s was generalised to %s, so each use gets a fresh copy: here %s.", step.Name, step.Detail, step.Type)
}

func generalizationCaption(step trace.Step) caption {
	if step.Detail != "" {
		return say("The scheme of %s is %s. ", step.Name, step.Type).then(step.Detail + ".")
	}
	return say("The context mentions no variable of this type, so the scheme of %s is %s.", step.Name, step.Type)
}

// generationCaption sums up a stretch of generation, for the brief form.
func generationCaption(steps []trace.Step) caption {
	var binders []string
	constraints := 0
	for _, step := range steps {
		if step.Kind == trace.Binder {
			binders = append(binders, "`"+step.Name+" : "+step.Type+"`")
		} else if step.Kind == trace.Constrain {
			constraints++
		}
	}
	const most = 8
	if len(binders) > most {
		binders = append(binders[:most], "and so on")
	}
	yield := strings.Replace(" generates "+text.Count(constraints, "constraint")+".", " 0 ", " no ", 1)
	switch {
	case binders != nil:
		return say("Walking the term assumes ").then(strings.Join(binders, ", ") + ", and" + yield)
	case constraints > 0:
		return say("Walking the term" + yield)
	}
	return nil
}

// constraintCaption sums up the solving of a constraint, for the brief form.
func constraintCaption(c *trace.Constraint) caption {
	cause := trace.Abridge(c.Cause, maxTermWidth)
	switch {
	case c.Waits:
		return say("The rule for %s goes on now: ", cause).then(c.Taken + ".")
	case c.Failure != "":
		return say("%s needs %s, but ", cause, c.Taken).then(c.Failure + ".")
	case c.Effect != "":
		return say("%s has the effect %s, so %s.", cause, c.Effect, trace.Solutions(c.Solves, c.Last))
	}
	return say("%s needs %s, so %s.", cause, c.Taken, trace.Solutions(c.Solves, c.Last))
}
