// Package trace is the record of one inference, step by step. The inferencer
// writes it as it works, and internal/teach/explain presents it.
package trace

import "poly/internal/text/source"

// A Kind is what a step does.
type Kind string

// The kinds of step.
const (
	Enter       Kind = "enter"       // start on Node
	Binder      Kind = "binder"      // give a variable its type
	Instantiate Kind = "instantiate" // copy a scheme with fresh variables
	Constrain   Kind = "constrain"   // generate constraint Number
	Leave       Kind = "leave"       // Node has the type in Text
	Solve       Kind = "solve"       // start on constraint Number
	Unify       Kind = "unify"       // apply a rule of unification
	Fail        Kind = "fail"        // find that no rule applies
	Generalize  Kind = "generalize"  // give a let-bound name its scheme
	Conclude    Kind = "conclude"    // the principal type is Text
)

// A Trace is an inference, in order.
type Trace struct {
	Source    source.Span
	Eager     bool // each constraint was solved at once, as in Algorithm W
	Steps     []Step
	Nodes     []*Node // the derivation; the first is its root
	Generated string  // the item's type before its last constraints were solved
	Solved    string  // that type under the substitution; "" if inference failed
	Principal string  // that type generalised, and its variables renamed
}

// A Step is one action of the inferencer. Its texts show types as they were
// at that moment.
type Step struct {
	Kind   Kind
	Rule   string
	Span   source.Span
	Text   string
	Detail string // the substitution made, the scheme instantiated, or why it failed
	Number int    // of the constraint, from 1
	Node   int    // the node being inferred
	Depth  int    // of the node; for Unify and Fail, inside the constraint

	Substitution []string       // all of it, as `a := T`, if this step may have changed it
	Types        map[int]string // the nodes whose types this step changed
	Schemes      map[int]string // the assumptions that this step made or changed
}

// An Assumption is a local variable with its scheme. Solving refines the
// scheme, so the nodes refer to it by a number, which counts from 1.
type Assumption struct {
	Number int
	Name   string
	Span   source.Span // where it is bound
}

// A Node is one judgement of the derivation.
type Node struct {
	Span     source.Span
	Term     string // its text; lambdas written as parameters are spelt out
	Rule     string
	Context  []string // the local variables in scope, as `x : T`
	Type     string   // under the final substitution
	Premises []int
	// Instance is the scheme of a variable that T-Inst instantiated here, and
	// General the scheme that T-Gen gave to the right side of a let.
	Instance, General string
	// Scope, Instantiated and Generalized are the assumptions behind Context,
	// Instance and General. A global variable is not an assumption.
	Scope                     []Assumption
	Instantiated, Generalized Assumption
}
