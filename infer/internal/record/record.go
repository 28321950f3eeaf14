// Package record writes down the steps of one inference, as the trace that
// explanations are made from.
package record

import (
	"slices"
	"strings"

	"poly/infer/internal/observe"
	"poly/infer/internal/rule"
	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/internal/tree/trace"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// A Recorder writes down what the inferencer does. Types change as they are
// solved, so it prints them at once. Variables are named in order of creation.
type Recorder struct {
	observe.Quiet
	in          observe.Inference
	blank       types.Printer // has named nothing
	operator    ast.Expr      // of the latest T-BinOp, which shows no premise for it
	trace       *trace.Trace
	printer     types.Printer
	vars        []*types.Var
	results     []typed.Expr // of each node, once it is inferred
	assumptions []assumption
	path        []int // the nodes being inferred, outermost first
	constraints int
	current     *observe.Constraint
	depth       int // of the arrow whose rows are being unified
	result      types.Type
}

// An assumption is a local variable as some context has it. A recursive name
// makes two: one inside its definition, and one after it is generalised.
type assumption struct {
	binding *typed.Binding
	scheme  types.Scheme
	shown   string // the scheme, as last recorded
}

// maxExplained is the most subexpressions that an explanation covers.
const maxExplained = 500

// New returns the Recorder of an inference of the item at a place.
func New(in observe.Inference, at source.Span, printer types.Printer, eager bool) *Recorder {
	printer.Limit = 300
	return &Recorder{in: in, trace: &trace.Trace{Source: at, Eager: eager}, printer: printer, blank: printer}
}

func (r *Recorder) add(step trace.Step) *trace.Step {
	if step.Node = -1; len(r.path) > 0 {
		step.Node = r.path[len(r.path)-1]
	}
	if step.Kind != trace.Unify && step.Kind != trace.Fail {
		step.Depth = len(r.path)
	}
	r.trace.Steps = append(r.trace.Steps, step)
	return &r.trace.Steps[len(r.trace.Steps)-1]
}

func (r *Recorder) tooLong() observe.Refusal {
	r.trace.Steps, r.trace.Nodes, r.results = nil, nil, nil
	return observe.Refuse(r.trace.Source, "this is too large to explain: the limit is %d subexpressions", maxExplained)
}

func (r *Recorder) show(t types.Type) string {
	if types.IsRow(types.Resolve(t)) {
		if row := r.printer.Row(t); row != "" {
			return row
		}
		return "<>"
	}
	return r.printer.Type(t)
}

func (r *Recorder) scheme(s types.Scheme) string {
	var names []string
	for _, v := range s.Vars {
		if v.Kind == types.TypeKind {
			names = append(names, r.printer.Name(v))
		}
	}
	return types.Forall(names, r.show(s.Type))
}

func (r *Recorder) assume(b *typed.Binding) trace.Assumption {
	i := slices.IndexFunc(r.assumptions, func(a assumption) bool {
		return a.binding == b && len(a.scheme.Vars) == len(b.Scheme.Vars)
	})
	if i < 0 {
		i, r.assumptions = len(r.assumptions), append(r.assumptions, assumption{binding: b, scheme: b.Scheme})
	}
	return trace.Assumption{Number: i + 1, Name: b.Name, Span: b.Span}
}

func (r *Recorder) Created(v *types.Var) {
	if v.Kind == types.TypeKind {
		r.printer.Name(v)
		r.vars = append(r.vars, v)
	}
}

func (r *Recorder) Expr(_ observe.Inference, e ast.Expr) typed.Expr {
	if e == r.operator {
		return r.in.Apply(e)
	}
	if binary, ok := e.(*ast.Binary); ok {
		r.operator = binary.Op
	}
	if len(r.results) == maxExplained {
		panic(r.tooLong())
	}
	id, name := len(r.results), string(r.in.RuleOf(e))
	if len(r.path) > 0 {
		parent := r.trace.Nodes[r.path[len(r.path)-1]]
		parent.Premises = append(parent.Premises, id)
	}
	r.trace.Nodes = append(r.trace.Nodes, &trace.Node{Span: e.Where(), Term: term(e), Rule: name})
	r.results, r.path = append(r.results, nil), append(r.path, id)
	for _, b := range r.in.Scope().Locals() {
		r.trace.Nodes[id].Scope = append(r.trace.Nodes[id].Scope, r.assume(b))
	}
	r.add(trace.Step{Kind: trace.Enter, Rule: name, Span: e.Where(), Schemes: r.changedSchemes()})
	result := r.in.Apply(e)
	r.results[id] = result
	r.noteChanges(r.add(trace.Step{Kind: trace.Leave, Rule: name, Span: e.Where(), Text: r.show(result.Info().Type)}))
	r.path = r.path[:len(r.path)-1]
	return result
}

// term returns the text of e. The lambda of a parameter in `\x y -> e` or in
// `let f x = e` has no text of its own, so it is spelt out.
func term(e ast.Expr) string {
	lambda, ok := e.(*ast.Lambda)
	if !ok || !lambda.Implicit {
		return e.Where().Source()
	}
	param := lambda.Param.Where().Source()
	if lambda.Mode != ast.ByValue {
		param = "(" + map[ast.Mode]string{ast.ByName: "name", ast.ByNeed: "lazy"}[lambda.Mode] + " " + param + ")"
	}
	return `\` + param + " -> " + term(lambda.Body)
}

func (r *Recorder) Bound(b *typed.Binding) {
	r.add(trace.Step{Kind: trace.Binder, Span: b.Span, Text: b.Name + " : " + r.show(b.Scheme.Type)})
}

func isPolymorphic(b *typed.Binding) bool {
	return len(b.Scheme.Vars) > 0 && b.Scheme.Vars[0].Kind == types.TypeKind
}

func (r *Recorder) Instantiated(b *typed.Binding, use *ast.Var, t types.Type) {
	if !isPolymorphic(b) {
		return
	}
	scheme := new(r.blank).Principal(b.Scheme.Type)
	var local trace.Assumption
	if slices.Contains(r.in.Scope().Locals(), b) {
		scheme, local = r.scheme(b.Scheme), r.assume(b)
	}
	if current := r.trace.Nodes[r.path[len(r.path)-1]]; current.Span == use.Span {
		current.Instance, current.Instantiated = scheme, local
	}
	r.add(trace.Step{Kind: trace.Instantiate, Rule: string(rule.Inst), Span: use.Span, Text: b.Name + " : " + r.show(t), Detail: scheme})
}

func (r *Recorder) Generalized(defs []*typed.Def) {
	for _, def := range defs {
		for _, b := range def.Bindings {
			r.generalized(b, def)
		}
	}
}

func (r *Recorder) generalized(b *typed.Binding, def *typed.Def) {
	if r.in.Level() == 0 {
		return
	}
	for id, result := range r.results {
		if result == def.Value && def.Pattern.Variable() == b && isPolymorphic(b) {
			r.trace.Nodes[id].Generalized = r.assume(b)
		}
	}
	step := r.add(trace.Step{Kind: trace.Generalize, Rule: string(rule.Gen), Span: b.Span, Text: b.Name + " : " + r.scheme(b.Scheme)})
	r.noteChanges(step)
	if b.Restricted {
		step.Detail = "not a value, so what passed through ref or callcc is not generalised"
	}
}

// equation returns the text of a constraint, or "" for one that stays out of
// the way: a row equation, or the coverage of a match.
func (r *Recorder) equation(c *observe.Constraint) string {
	switch {
	case c.Label != nil:
		return "performs " + c.Label.Name
	case c.Cases != nil, types.IsRow(types.Resolve(c.Left)):
		return ""
	}
	return r.show(c.Left) + " ~ " + r.show(c.Right)
}

func (r *Recorder) Generated(c *observe.Constraint) {
	text := r.equation(c)
	if text == "" {
		return
	}
	r.constraints++
	r.add(trace.Step{Kind: trace.Constrain, Rule: string(c.Rule), Span: c.Cause.Where(), Text: text, Number: r.constraints})
	c.Number = r.constraints
}

func (r *Recorder) Inferred(defs []*typed.Def) {
	if r.in.Level() > 1 {
		return
	}
	r.result = defs[0].Pattern.Type
	r.trace.Generated = r.show(defs[0].Value.Info().Type)
}

func (r *Recorder) Solving(c *observe.Constraint) {
	if r.current = nil; c != nil && c.Number > 0 {
		r.current = new(*c)
		r.add(trace.Step{Kind: trace.Solve, Rule: string(c.Rule), Span: c.Cause.Where(), Text: r.equation(c), Number: c.Number})
	}
}

// Unifying records a step of unification. Calling its result afterwards
// records what the step did.
func (r *Recorder) Unifying(by rule.Name, left, right types.Type, depth int) func() {
	if types.IsMode(left) || r.current == nil {
		return func() {}
	}
	if by == rule.UniRow {
		return r.unifyingRows(left, right)
	}
	if len(r.trace.Steps) > 40*maxExplained {
		panic(r.tooLong())
	}
	r.depth = depth + 1
	l, rt := r.show(left), r.show(right)
	r.add(trace.Step{Kind: trace.Unify, Rule: string(by), Span: r.current.Cause.Where(), Text: l + " ~ " + rt, Number: r.current.Number, Depth: depth})
	index := len(r.trace.Steps) - 1
	if by == rule.UniVarRight {
		left, l, rt = right, rt, l
	}
	return func() {
		if index >= len(r.trace.Steps) { // the explanation was too long
			return
		}
		step := &r.trace.Steps[index]
		switch v, isVar := left.(*types.Var); {
		case by == rule.None:
			step.Kind, step.Detail = trace.Fail, "no rule applies: these are different types"
		case !isVar || by == rule.UniVar:
		case v.Link != nil:
			step.Detail, step.Substitution = l+" := "+rt, r.substitution()
			r.noteChanges(step)
		case strings.Contains(rt, "'"):
			step.Kind, step.Detail = trace.Fail, "a clause's type variable would escape into "+l
		default:
			step.Kind, step.Detail = trace.Fail, "the occurs check fails: "+l+" occurs in "+rt
		}
	}
}

// unifyingRows is Unifying for two rows that have different effects.
func (r *Recorder) unifyingRows(left, right types.Type) func() {
	text := r.show(left) + " ~ " + r.show(right)
	return func() {
		r.noteChanges(r.add(trace.Step{Kind: trace.Unify, Rule: string(rule.UniRow), Span: r.current.Cause.Where(), Text: text,
			Detail: "both are " + r.show(left), Number: r.current.Number, Depth: r.depth, Substitution: r.substitution()}))
	}
}

func (r *Recorder) substitution() []string {
	var all []string
	for _, v := range r.vars {
		if v.Link != nil {
			all = append(all, r.printer.Name(v)+" := "+r.show(v))
		}
	}
	return all
}

// noteChanges records in a step how the derivation differs after it.
func (r *Recorder) noteChanges(step *trace.Step) {
	step.Types, step.Schemes = r.changedTypes(), r.changedSchemes()
}

func (r *Recorder) changedSchemes() map[int]string {
	changed := map[int]string{}
	for i, a := range r.assumptions {
		if text := r.scheme(a.scheme); text != a.shown {
			r.assumptions[i].shown, changed[i+1] = text, text
		}
	}
	return changed
}

func (r *Recorder) changedTypes() map[int]string {
	changed := map[int]string{}
	for id, result := range r.results {
		if result != nil {
			if text := r.show(result.Info().Type); text != r.trace.Nodes[id].Type {
				r.trace.Nodes[id].Type, changed[id] = text, text
			}
		}
	}
	return changed
}

// Trace returns the record, given the item that inference ended with, if any.
func (r *Recorder) Trace(result typed.Item) *trace.Trace {
	if result != nil && r.result != nil {
		r.trace.Solved, r.trace.Principal = r.show(r.result), (&types.Printer{OCaml: r.blank.OCaml, Taken: r.blank.Taken}).Principal(r.result)
		r.noteChanges(r.add(trace.Step{Kind: trace.Conclude, Rule: string(rule.Gen), Span: r.trace.Source, Text: r.trace.Principal, Substitution: r.substitution()}))
	}
	final := func(a trace.Assumption) string { return r.scheme(r.assumptions[a.Number-1].scheme) }
	for _, n := range r.trace.Nodes {
		if n.Instantiated.Number > 0 {
			n.Instance = final(n.Instantiated)
		}
		if n.Generalized.Number > 0 {
			n.General = final(n.Generalized)
		}
		for _, a := range n.Scope {
			n.Context = append(n.Context, a.Name+" : "+final(a))
		}
	}
	return r.trace
}
