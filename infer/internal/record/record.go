// Package record writes down the steps of one inference, as the trace that
// explanations are made from.
//
// This file builds the derivation as the rules are applied. solving.go follows
// the solver, lets.go what a let generalises, and shown.go keeps the text of
// each type up to date.
package record

import (
	"slices"

	"poly/infer/internal/hm"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A Recorder is the Observer that writes down what the inferencer does.
type Recorder struct {
	hm.Quiet
	// Find returns what a name means at this point, or nil.
	Find func(typed.Space, ast.Name) *typed.Member

	in    *hm.Inferencer
	scope func() *typed.Scope
	item  ast.Item
	trace *trace.Trace

	shell   types.Printer // prints as the shell does, and has named nothing
	names   *namer
	watches []*watch
	waiting map[*types.Var][]*watch // by the variables that they show
	open    []*types.Var            // those variables, in order

	path        []*trace.Judgement // those being inferred, outermost first
	judgements  int
	entering    ast.Expr // the expression whose rule is about to be named
	operator    ast.Expr // of the latest T-BinOp, which has no steps for it
	assumptions map[assumed]*trace.Assumption
	lets        []let

	waits    map[*hm.Waiting]*wait
	resumed  *wait // the constraint that has resumed, while it goes on
	solving  *trace.Constraint
	unifying []int // the steps of unification that have not ended
}

// assumed identifies an assumption. A recursive name has another once it is
// generalised.
type assumed struct {
	binding    *typed.Binding
	quantified int
}

// maxExplained is the most subexpressions that an explanation covers.
const maxExplained = 500

// New returns the Recorder of an inference of an item. Shell is the printer of
// the shell's results.
func New(in *hm.Inferencer, scope func() *typed.Scope, item ast.Item, shell types.Printer, options trace.Options) *Recorder {
	r := &Recorder{
		in: in, scope: scope, item: item, shell: shell,
		trace:       &trace.Trace{Options: options, Source: item.Where(), Variables: map[string]bool{}},
		waiting:     map[*types.Var][]*watch{},
		waits:       map[*hm.Waiting]*wait{},
		assumptions: map[assumed]*trace.Assumption{},
	}
	r.names = newNamer(r.trace, shell)
	return r
}

// add appends a step about the present judgement, unless it names another.
func (r *Recorder) add(step trace.Step) *trace.Step {
	if len(r.trace.Steps) > 40*maxExplained {
		panic(r.tooLong())
	}
	if step.Judgement == nil && len(r.path) > 0 {
		step.Judgement = r.path[len(r.path)-1]
	}
	if step.Kind != trace.Unify {
		step.Depth = len(r.path)
	}
	r.trace.Steps = append(r.trace.Steps, step)
	return &r.trace.Steps[r.now()]
}

// now returns the index of the latest step.
func (r *Recorder) now() int { return len(r.trace.Steps) - 1 }

func (r *Recorder) tooLong() hm.Error {
	r.trace.Steps, r.trace.Roots = nil, nil
	return hm.Errorf(r.trace.Source, "this is too large to explain: the limit is %d subexpressions", maxExplained)
}

// premises returns those of the present judgement, or else the roots.
func (r *Recorder) premises() *[]*trace.Judgement {
	if len(r.path) == 0 {
		return &r.trace.Roots
	}
	return &r.path[len(r.path)-1].Premises
}

// enter starts on a premise of the present judgement.
func (r *Recorder) enter(by rule.Name, at source.Span, term string) {
	if r.judgements++; r.judgements > maxExplained {
		panic(r.tooLong())
	}
	r.catchUp()
	j := &trace.Judgement{From: r.now() + 1, Span: at, Rule: string(by), Term: term, Type: &trace.Type{}}
	*r.premises() = append(*r.premises(), j)
	r.path = append(r.path, j)
	r.add(trace.Step{Kind: trace.Enter, Rule: j.Rule, Span: at})
	for _, b := range r.scope().Locals() {
		j.Context = append(j.Context, r.assume(b))
	}
}

// leave ends the present judgement with its type.
func (r *Recorder) leave(t types.Type) {
	r.catchUp()
	j := r.path[len(r.path)-1]
	r.add(trace.Step{Kind: trace.Leave, Rule: r.trace.Steps[j.From].Rule, Span: j.Span, Type: r.names.show(t)})
	if j.Type.History == nil {
		j.Type = r.watch(types.Scheme{Type: t})
	}
	r.path = r.path[:len(r.path)-1]
}

func (r *Recorder) assume(b *typed.Binding) *trace.Assumption {
	key := assumed{b, len(r.names.quantified(b.Scheme))}
	if r.assumptions[key] == nil {
		r.assumptions[key] = &trace.Assumption{Name: token.Standalone(b.Name), Scheme: r.watch(b.Scheme)}
	}
	return r.assumptions[key]
}

// Expr makes a judgement of each expression that has a rule of its own. An operator
// has no steps of its own, so Instantiated makes its judgement.
func (r *Recorder) Expr(_ *hm.Inferencer, e ast.Expr) typed.Expr {
	depth := len(r.path)
	if r.entering = e; e == r.operator {
		r.entering = nil
	}
	result := r.in.Apply(e)
	if len(r.path) > depth {
		j := r.path[len(r.path)-1]
		r.leave(result.Info().Type)
		r.noteConditions(j, e)
	}
	return result
}

// Applying starts the judgement. A rule that has waited may name itself again, as
// when a string turns out to be a format.
func (r *Recorder) Applying(by rule.Name) {
	e := r.entering
	if e == nil {
		if r.resumed != nil && r.resumed.judgement != nil {
			r.resumed.judgement.Rule = string(by)
		}
		return
	}
	r.entering = nil
	r.enter(by, e.Where(), trace.Term(e, r.shell.Notation()))
	switch e := e.(type) {
	case *ast.Binary:
		r.operator = e.Op
	case *ast.Lambda:
		r.path[len(r.path)-1].Implicit = e.Implicit
	}
}

func (r *Recorder) Created(v *types.Var) { r.names.created(v) }

func (r *Recorder) Bound(b *typed.Binding) {
	name := token.Standalone(b.Name)
	r.add(trace.Step{Kind: trace.Binder, Span: b.Span, Name: name, Type: r.names.scheme(b.Scheme)})
	r.notePart(b.Span, name, b.Scheme)
}

func (r *Recorder) Pattern(p *typed.Pattern) {
	r.notePattern(p)
	if p.Variable() != nil {
		return
	}
	conditions := &r.trace.Patterns
	if len(r.path) > 0 {
		conditions = &r.path[len(r.path)-1].Conditions
	}
	*conditions = append(*conditions, trace.Condition{Text: trace.OneLine(p.Span), Type: r.watch(types.Scheme{Type: p.Type})})
}

func (r *Recorder) notePattern(p *typed.Pattern) {
	for _, part := range p.Parts {
		if part.Span != p.Span {
			r.notePattern(part)
		}
	}
	if p.Variable() == nil {
		r.notePart(p.Span, trace.OneLine(p.Span), types.Scheme{Type: p.Type})
	}
}

// notePart records the type of a part of the source, in place of any earlier one.
func (r *Recorder) notePart(at source.Span, text string, s types.Scheme) *trace.Part {
	part := &trace.Part{Span: at, Text: text, Type: r.watch(s)}
	r.trace.Parts = append(slices.DeleteFunc(r.trace.Parts, func(p *trace.Part) bool { return p.Span == at }), part)
	return part
}

// Instantiated turns the T-Var of a polymorphic name into T-Inst over T-Var.
func (r *Recorder) Instantiated(b *typed.Binding, use *ast.Var, t types.Type) {
	if len(r.path) == 0 {
		return
	}
	j, name := r.path[len(r.path)-1], token.Standalone(use.Name)
	if j.Rule != string(rule.Var) && j.Rule != string(rule.BinOp) { // the inferencer's own use of a name
		return
	}
	isOperator := j.Rule == string(rule.BinOp)
	if isOperator {
		j.Operator = &trace.Judgement{From: j.From, Span: use.Span, Rule: string(rule.Var), Context: j.Context, Term: name}
		j = j.Operator
	}
	if len(r.names.quantified(b.Scheme)) > 0 {
		step := r.add(trace.Step{Kind: trace.Instantiate, Rule: string(rule.Inst), Span: use.Span, Name: name, Type: r.names.show(t)})
		premise := *j
		premise.Type = r.schemeOf(b)
		step.Detail = premise.Type.At(r.now())
		j.Rule, j.Type, j.Premises = string(rule.Inst), r.watch(types.Scheme{Type: t}), []*trace.Judgement{&premise}
	}
	if isOperator {
		j.Type = r.notePart(use.Span, name, types.Scheme{Type: t}).Type
	}
}

// schemeOf returns the scheme of a name in scope. One that shares no variable
// with the term has names of its own, so as not to use up the term's.
func (r *Recorder) schemeOf(b *typed.Binding) *trace.Type {
	if slices.Contains(r.scope().Locals(), b) {
		return r.assume(b).Scheme
	}
	if slices.ContainsFunc(variables(b.Scheme.Type), (*types.Var).Weak) {
		return r.watch(b.Scheme)
	}
	text := r.names.afresh().scheme(b.Scheme)
	return &trace.Type{History: []trace.Revision{{From: r.now(), Text: text}}, Final: text}
}
