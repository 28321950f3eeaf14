package explain

import (
	"fmt"
	"strings"

	"poly/internal/text"
	"poly/internal/tree/trace"
)

// This file says in one sentence what each step of the page does.

// A caption is a sentence whose parts are prose and code in turn.
type caption []string

// say returns the caption in which code stands for each %s of a sentence.
func say(sentence string, code ...string) caption {
	var parts caption
	for i, prose := range strings.Split(sentence, "%s") {
		if i > 0 {
			parts = append(parts, text.Excerpt(code[i-1], 60))
		}
		parts = append(parts, prose)
	}
	return parts
}

// then ends a caption with prose that is taken as it stands.
func (c caption) then(prose string) caption {
	c[len(c)-1] += prose
	return c
}

func openingCaption(t *trace.Trace) caption {
	if t.Eager {
		return say("Algorithm W walks the term, and solves each constraint as soon as it meets it.")
	}
	return say("To find the type of this term, walk it to generate constraints, then solve them by unification.")
}

// reasons says why each rule of typing generates its constraints.
var reasons = map[string]string{
	"T-App":    "what is applied must be a function that accepts the argument",
	"T-BinOp":  "the operator must accept its operands",
	"T-If":     "the condition must be a Boolean, and the branches must agree",
	"T-Let":    "the value must fit the pattern",
	"T-Rec":    "a recursive name has the type of its own definition",
	"T-List":   "the elements of a list have one type",
	"T-Annot":  "the term must fit its annotation",
	"T-Match":  "the patterns must fit the value, and the cases must agree",
	"T-Pat":    "a pattern must fit what it matches",
	"T-Try":    "the body and its handlers must agree",
	"T-Handle": "the clauses must fit their operations, and agree",
}

func stepCaption(t *trace.Trace, step trace.Step) caption {
	name, typ, _ := strings.Cut(step.Text, " : ")
	switch step.Kind {
	case trace.Enter:
		return say("Start on %s, whose type is not known yet.", t.Nodes[step.Node].Term)
	case trace.Binder:
		return say("Give the variable %s the type %s.", name, typ)
	case trace.Instantiate:
		return say("This use of %s gets a fresh copy of %s, namely %s.", name, step.Detail, typ)
	case trace.Leave:
		return say("So %s has the type %s.", t.Nodes[step.Node].Term, step.Text)
	case trace.Constrain:
		if effect, ok := strings.CutPrefix(step.Text, "performs "); ok {
			return say(fmt.Sprint("Constraint ", step.Number, " records that this code has the effect %s."), effect)
		}
		if reason := reasons[step.Rule]; reason != "" {
			return say(fmt.Sprint("Add constraint ", step.Number, ", %s: ", reason, "."), step.Text)
		}
		return say(fmt.Sprint("Add constraint ", step.Number, ", %s."), step.Text)
	case trace.Solve:
		if effect, ok := strings.CutPrefix(step.Text, "performs "); ok {
			return say(fmt.Sprint("Solve constraint ", step.Number, ": the effect %s joins the row."), effect)
		}
		return say(fmt.Sprint("Take constraint ", step.Number, ", which under the substitution so far is %s."), step.Text)
	case trace.Unify:
		return unificationCaption(step)
	case trace.Fail:
		return say("Unification stops at %s, since ", step.Text).then(step.Detail + ".")
	case trace.Generalize:
		return generalizationCaption(step, name, typ)
	}
	return say("Apply the substitution and generalise: the principal type is %s.", step.Text)
}

func unificationCaption(step trace.Step) caption {
	switch step.Rule {
	case "Uni-VarLeft":
		return say("The left side of %s is a variable, so substitute %s everywhere.", step.Text, step.Detail)
	case "Uni-VarRight":
		return say("The right side of %s is a variable, so substitute %s everywhere.", step.Text, step.Detail)
	case "Uni-Arrow":
		return say("Both sides are functions, so unify their parameters, then their results.")
	case "Uni-Con":
		return say("Both sides have the same type constructor, so unify its arguments in turn.")
	case "Uni-Row":
		return say("The rows of %s each gain the effects of the other, so both are %s.", step.Text, strings.TrimPrefix(step.Detail, "both are "))
	}
	return say("The sides of %s are already the same, so there is nothing to do.", step.Text)
}

func generalizationCaption(step trace.Step, name, scheme string) caption {
	switch {
	case step.Detail != "":
		return say("The scheme of %s is %s: its definition is ", name, scheme).then(step.Detail + ".")
	case strings.HasPrefix(scheme, "forall "):
		return say("Quantify the type variables that the context does not mention: %s.", step.Text)
	}
	return say("No type variable can be generalised, so %s keeps the type %s.", name, scheme)
}
