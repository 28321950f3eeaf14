package record

import (
	"fmt"
	"slices"

	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/types"
)

// This file records constraints, and how they are solved.

// demand returns the text of a constraint, or "" for one that stays out of the
// way: a wait that has no rule, and whatever is about rows if those are not shown.
func (r *Recorder) demand(c *hm.Constraint) string {
	switch {
	case c.Waiting != nil && c.Rule == rule.None:
		return ""
	case c.Waiting != nil:
		return r.awaited(c.Waiting)
	case types.IsRow(types.Resolve(c.Left)) && (!r.trace.Rows || c.Effect == nil):
		return ""
	case c.Effect != nil:
		return c.Effect.Name + " ∈ " + r.names.show(c.Left)
	}
	return r.equation(c.Left, c.Right)
}

func (r *Recorder) equation(left, right types.Type) string {
	return r.names.show(left) + " ~ " + r.names.show(right)
}

func (r *Recorder) Generated(c *hm.Constraint) {
	r.catchUp()
	text := r.demand(c)
	if c.Waiting != nil {
		r.noteWait(c.Waiting)
	}
	if text == "" {
		return
	}
	c.Number = len(r.trace.Constraints) + 1
	noted := &trace.Constraint{Number: c.Number, Rule: string(c.Rule), Cause: trace.OneLine(c.Cause.Where()), Span: c.Cause.Where(), Generated: text, Late: r.resumed != nil}
	if e, ok := c.Cause.(ast.Expr); ok {
		noted.Cause = trace.Term(e, r.shell.Notation())
	}
	if c.Rule == rule.Match && len(r.path) > 0 { // T-Function shares its cases with T-Match
		noted.Rule = r.path[len(r.path)-1].Rule
	}
	if c.Effect != nil {
		noted.Effect = c.Effect.Name
	}
	if c.Waiting != nil {
		noted.Waits, r.waits[c.Waiting].constraint = true, noted
	}
	r.trace.Constraints = append(r.trace.Constraints, noted)
	noted.Judgement = r.add(trace.Step{Kind: trace.Constrain, Rule: noted.Rule, Span: noted.Span, Constraint: noted}).Judgement
}

func (r *Recorder) Solving(c *hm.Constraint) {
	r.solving = nil
	if c != nil && c.Number > 0 && c.Waiting == nil {
		r.solving = r.trace.Constraints[c.Number-1]
		r.solving.Taken = r.demand(c)
		r.addSolving(trace.Step{Kind: trace.Solve, Rule: r.solving.Rule})
	}
}

// addSolving appends a step of the constraint that is being solved, if one is.
func (r *Recorder) addSolving(step trace.Step) {
	if c := r.solving; c != nil {
		step.Constraint, step.Span, step.Judgement, c.Last = c, c.Span, c.Judgement, r.now()+1
	}
	r.add(step)
}

func (r *Recorder) Unifying(by rule.Name, left, right types.Type) (done func()) {
	if by == rule.UniRow && !r.trace.Rows || by != rule.UniRow && (types.IsMode(left) || r.solving == nil) {
		return func() {}
	}
	depth := len(r.unifying)
	r.addSolving(trace.Step{Kind: trace.Unify, Rule: string(by), Equation: r.equation(left, right), Depth: depth})
	r.unifying = append(r.unifying, r.now())
	return func() { r.unifying = r.unifying[:depth] }
}

// catchUp records what has been solved with no word to the observer, as in the
// code that the inferencer writes for a format.
func (r *Recorder) catchUp() {
	for _, v := range slices.Clone(r.open) {
		if v.Link != nil && r.waiting[v] != nil {
			r.Linked(v, nil)
		}
	}
	r.open = slices.DeleteFunc(r.open, func(v *types.Var) bool { return v.Link != nil })
}

// Linked adds to the substitution. Outside any numbered constraint, as when an
// argument's effects join those of its call, that is a step of its own.
func (r *Recorder) Linked(v *types.Var, _ *hm.Constraint) {
	shown := r.names.shows(v)
	if shown && r.solving == nil && len(r.unifying) == 0 {
		by, name := rule.UniVarLeft, r.names.name(v)
		if v.Kind == types.RowKind {
			by, name = rule.UniRow, "<"+name+">"
		}
		r.add(trace.Step{Kind: trace.Unify, Rule: string(by), Equation: name + " ~ " + r.names.show(v)})
	}
	r.refresh(v)
	if !shown {
		return
	}
	solution := &trace.Solution{Variable: r.names.name(v), Type: r.watch(types.Scheme{Type: v})}
	r.trace.Substitution = append(r.trace.Substitution, solution)
	step := &r.trace.Steps[r.now()]
	step.Solves = append(step.Solves, solution)
	if r.solving != nil {
		r.solving.Solves = append(r.solving.Solves, solution)
	}
}

// Failed turns the last step of unification into the one that fails.
func (r *Recorder) Failed(failure hm.Failure) (goOn bool) {
	if conflict, ok := failure.(hm.Conflict); ok && r.solving != nil {
		step := &r.trace.Steps[r.now()]
		step.Kind, step.Detail = trace.Fail, r.why(conflict.Clash)
		r.solving.Failure = step.Detail
	}
	return false
}

func (r *Recorder) why(clash *hm.Clash) string {
	left, right := r.names.show(clash.Left), r.names.show(clash.Right)
	switch clash.Reason {
	case hm.Infinite:
		return fmt.Sprintf("the occurs check fails: `%s` occurs in `%s`", left, right)
	case hm.Escaping:
		return fmt.Sprintf("`%s` would escape from its scope into `%s`", right, left)
	}
	for _, side := range []types.Type{clash.Left, clash.Right} {
		if v, ok := types.Resolve(side).(*types.Var); ok && v.Rigid != "" {
			return fmt.Sprintf("`%s` and `%s` differ, since `%s` stands for every type", left, right, r.names.name(v))
		}
	}
	return fmt.Sprintf("`%s` and `%s` are different types", left, right)
}
