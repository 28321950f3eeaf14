// Package trace is the record of one inference, step by step. The inferencer
// writes it as it works, and the packages in internal/app/teach present it.
//
// Types are solved in place, so a trace holds them as text. A step's texts show
// types as they were at that step.
package trace

import (
	"slices"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
)

// Options says how to infer, and what to record.
type Options struct {
	Eager bool // solve each constraint at once, as Algorithm W does
	Rows  bool // show rows of effects, and the steps that concern them
	// Dialect is the notation of the types, and nil means Poly. Terms stay as
	// they were written.
	Dialect *dialect.Dialect
}

// A Trace is an inference, in order.
type Trace struct {
	Options
	Source       source.Span
	Steps        []Step
	Constraints  []*Constraint
	Substitution []*Solution     // in order of solving
	Roots        []*Judgement    // the derivation of each right side of the item
	Patterns     []Condition     // the left sides of the item that are more than a name
	Parts        []*Part         // the patterns, names and operators, which have types but no judgements
	Results      []Result        // none if inference failed
	Remarks      []string        // why a let of the finished derivation is not more general
	Solved       []string        // what the term needs of the type variables of its context, as in "a := Int"
	Variables    map[string]bool // the names that are type variables in these texts
}

// A Kind is what a step does.
type Kind uint8

// The kinds of step.
const (
	Enter       Kind = iota // start on Judgement
	Binder                  // give the variable Name its Type
	Instantiate             // copy the scheme in Detail with fresh variables, as Type
	Constrain               // generate Constraint
	Leave                   // find that Judgement has Type
	Solve                   // start on Constraint
	Unify                   // apply a rule of unification to Equation
	Fail                    // find that Equation has no solution, for the reason in Detail
	Generalize              // give Name the scheme in Type; Detail says why a variable is not generalised
	Conclude                // reach the Results
)

// A Step is one action of the inferencer. In Detail, code stands in backquotes.
type Step struct {
	Kind       Kind
	Rule       string
	Span       source.Span
	Judgement  *Judgement  // the judgement being worked on, if any
	Constraint *Constraint // the constraint being worked on, if any
	Depth      int         // of the judgement; for Unify and Fail, inside the constraint

	Name, Type, Equation, Detail string
	Solves                       []*Solution // what a Unify adds to the substitution
}

// A Constraint is an equation, or a demand for an effect, that a rule makes.
type Constraint struct {
	Number    int // from 1
	Rule      string
	Cause     string // the text of the term or pattern that it is about
	Span      source.Span
	Judgement *Judgement
	Effect    string // set if it demands an effect
	Generated string // its text when it was generated
	Taken     string // its text when the solver came to it; "" if the solver never did
	// Waits is set if it is the rest of a rule, which waits for a type. Its two texts
	// are then sentences, and what it goes on to ask is in constraints of its own.
	Waits   bool
	Late    bool // such a rule generated it after waiting, and it was solved at once
	Last    int  // the last step spent on solving it
	Solves  []*Solution
	Failure string // why it has no solution, if it has none
}

// Trivial reports whether c held already when its turn came.
func (c *Constraint) Trivial() bool {
	return c.Taken != "" && !c.Waits && len(c.Solves) == 0 && c.Failure == ""
}

// A Solution is one entry of the substitution.
type Solution struct {
	Variable string
	Type     *Type
}

// Solutions returns some entries of the substitution as they stand after a step.
func Solutions(entries []*Solution, step int) string {
	texts := make([]string, len(entries))
	for i, s := range entries {
		texts[i] = s.Variable + " := " + s.Type.At(step)
	}
	return strings.Join(texts, ", ")
}

// A Type is a type or a scheme, as solving refines it.
type Type struct {
	History []Revision // oldest first
	// Final is the type under the whole substitution, if inference succeeded.
	// Its variables are named afresh, starting with those of the result.
	Final string
}

// A Revision is the text of a type from a step on.
type Revision struct {
	From int    `json:"from"`
	Text string `json:"text"`
}

// At returns the text of t after a step, or "" if it was not yet known.
func (t *Type) At(step int) string {
	for _, r := range slices.Backward(t.History) {
		if r.From <= step {
			return r.Text
		}
	}
	return ""
}

// A Judgement is Context ⊢ Term : Type, with its proof.
type Judgement struct {
	From     int // the step that adds it; a T-Gen comes after its premise
	Span     source.Span
	Rule     string
	Context  []*Assumption // the local variables in scope, outermost first
	Term     string        // on one line; what the source leaves implicit is spelt out
	Type     *Type
	Premises []*Judgement
	// Operator is the last premise of a T-BinOp. It has no steps of its own.
	Operator   *Judgement
	Conditions []Condition
	Implicit   bool // it is a lambda that was written as a parameter
}

// A Condition is a premise that is not about a term: that a pattern or an operation
// has a type, or that a Record has a field of that type.
type Condition struct {
	Record *Type
	Text   string
	Type   *Type
}

// AllPremises returns the premises of j, with its Operator if it has one.
func (j *Judgement) AllPremises() []*Judgement {
	if j.Operator == nil {
		return j.Premises
	}
	return append(slices.Clip(j.Premises), j.Operator)
}

// Walk calls visit on j, and then on every judgement in its proof.
func (j *Judgement) Walk(visit func(*Judgement)) {
	visit(j)
	for _, premise := range j.Premises {
		premise.Walk(visit)
	}
}

// An Assumption is a local variable with its scheme. A recursive name makes
// two: one inside its definition, and one after it is generalised.
type Assumption struct {
	Name   string
	Scheme *Type
}

// A Part is a pattern, a name where it is bound, or an operator.
type Part struct {
	Span source.Span
	Text string
	Type *Type
}

// A Result is what the item's type comes to. A definition of several names has
// one for each.
type Result struct {
	Name      string // "" if it is the only result
	Solved    string // under the substitution
	Principal string // generalised and renamed, with its effects, as the shell prints it
	Detail    string // why a variable is not generalised, if one is not
	// HasEffects is set if Principal shows effects that the steps leave out.
	HasEffects bool
}
