package infer

import (
	"slices"
	"strings"

	"poly/internal/tree/ast"
	"poly/internal/tree/trace"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// A recorder writes down what the inferencer does. Types change as they are
// solved, so it prints them at once. Variables are named in order of creation.
type recorder struct {
	in          *inferencer
	trace       *trace.Trace
	printer     types.Printer
	vars        []*types.Var
	results     []typed.Expr // of each node, once it is inferred
	assumptions []assumption
	path        []int // the nodes being inferred, outermost first
	constraints int
	current     *constraint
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

func newRecorder(in *inferencer, eager bool) *recorder {
	return &recorder{in: in, trace: &trace.Trace{Source: in.at, Eager: eager}, printer: types.Printer{Limit: 300}}
}

func (r *recorder) add(step trace.Step) *trace.Step {
	if step.Node = -1; len(r.path) > 0 {
		step.Node = r.path[len(r.path)-1]
	}
	if step.Kind != trace.Unify && step.Kind != trace.Fail {
		step.Depth = len(r.path)
	}
	r.trace.Steps = append(r.trace.Steps, step)
	return &r.trace.Steps[len(r.trace.Steps)-1]
}

func (r *recorder) tooLong() refusal {
	r.trace.Steps, r.trace.Nodes, r.results = nil, nil, nil
	return refuse(r.in.at, "this is too large to explain: the limit is %d subexpressions", maxExplained)
}

func (r *recorder) show(t types.Type) string {
	if isRow(types.Resolve(t)) {
		if row := r.printer.Row(t); row != "" {
			return row
		}
		return "<>"
	}
	return r.printer.Type(t)
}

func (r *recorder) scheme(s types.Scheme) string {
	var names []string
	for _, v := range s.Vars {
		if v.Kind == types.TypeKind {
			names = append(names, r.printer.Name(v))
		}
	}
	return types.Forall(names, r.show(s.Type))
}

func (r *recorder) assume(b *typed.Binding) trace.Assumption {
	i := slices.IndexFunc(r.assumptions, func(a assumption) bool {
		return a.binding == b && len(a.scheme.Vars) == len(b.Scheme.Vars)
	})
	if i < 0 {
		i, r.assumptions = len(r.assumptions), append(r.assumptions, assumption{binding: b, scheme: b.Scheme})
	}
	return trace.Assumption{Number: i + 1, Name: b.Name, Span: b.Span}
}

func (r *recorder) created(v *types.Var) {
	r.printer.Name(v)
	r.vars = append(r.vars, v)
}

func (r *recorder) expr(e ast.Expr) typed.Expr {
	if len(r.results) == maxExplained {
		panic(r.tooLong())
	}
	id, name := len(r.results), string(r.ruleOf(e))
	if len(r.path) > 0 {
		parent := r.trace.Nodes[r.path[len(r.path)-1]]
		parent.Premises = append(parent.Premises, id)
	}
	r.trace.Nodes = append(r.trace.Nodes, &trace.Node{Span: e.Where(), Term: term(e), Rule: name})
	r.results, r.path = append(r.results, nil), append(r.path, id)
	for _, b := range r.in.locals.visible() {
		r.trace.Nodes[id].Scope = append(r.trace.Nodes[id].Scope, r.assume(b))
	}
	r.add(trace.Step{Kind: trace.Enter, Rule: name, Span: e.Where(), Schemes: r.changedSchemes()})
	result := r.in.apply(e)
	r.results[id] = result
	r.noteChanges(r.add(trace.Step{Kind: trace.Leave, Rule: name, Span: e.Where(), Text: r.show(typeOf(result))}))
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
		param = "(" + delayedMode(lambda.Mode, nil).Def.Name + " " + param + ")"
	}
	return `\` + param + " -> " + term(lambda.Body)
}

func (r *recorder) ruleOf(e ast.Expr) rule {
	switch e := e.(type) {
	case *ast.Lit:
		if e.Kind == ast.BoolLit {
			return map[bool]rule{true: "T-True", false: "T-False"}[e.Bool]
		}
		return rule("T-" + literalType(e.Kind).(*types.Con).Def.Name)
	case *ast.Var:
		return tVar
	case *ast.Lambda, *ast.Function:
		return tLam
	case *ast.App:
		if r.in.ambBranches(e) != nil {
			return tAmb
		}
		return tApp
	case *ast.Binary:
		return tBinOp
	case *ast.Let:
		return tLet
	case *ast.If:
		return tIf
	case *ast.Seq:
		return tSeq
	case *ast.Annot:
		return tAnnot
	case *ast.Tuple:
		return tTuple
	case *ast.List:
		return tList
	case *ast.Record:
		return tRecord
	case *ast.Field:
		return tField
	case *ast.Match:
		return tMatch
	case *ast.Assert:
		return tAssert
	case *ast.Try:
		return tTry
	case *ast.Handle:
		return tHandle
	}
	return tHole
}

func (r *recorder) bound(b *typed.Binding) {
	r.add(trace.Step{Kind: trace.Binder, Span: b.Span, Text: b.Name + " : " + r.show(b.Scheme.Type)})
}

func isPolymorphic(b *typed.Binding) bool {
	return len(b.Scheme.Vars) > 0 && b.Scheme.Vars[0].Kind == types.TypeKind
}

func (r *recorder) instantiated(b *typed.Binding, use *ast.Var, t types.Type) {
	if !isPolymorphic(b) {
		return
	}
	scheme := (&types.Printer{Limit: r.printer.Limit}).Principal(b.Scheme.Type)
	var local trace.Assumption
	if r.in.env.Value(b.Name) != b {
		scheme, local = r.scheme(b.Scheme), r.assume(b)
	}
	if current := r.trace.Nodes[r.path[len(r.path)-1]]; current.Span == use.Span {
		current.Instance, current.Instantiated = scheme, local
	}
	r.add(trace.Step{Kind: trace.Instantiate, Rule: string(tInst), Span: use.Span, Text: b.Name + " : " + r.show(t), Detail: scheme})
}

func (r *recorder) generalized(b *typed.Binding, def *typed.Def) {
	if r.in.level == 0 {
		return
	}
	for id, result := range r.results {
		if result == def.Value && def.Pattern.Variable() == b && isPolymorphic(b) {
			r.trace.Nodes[id].Generalized = r.assume(b)
		}
	}
	step := r.add(trace.Step{Kind: trace.Generalize, Rule: string(tGen), Span: b.Span, Text: b.Name + " : " + r.scheme(b.Scheme)})
	r.noteChanges(step)
	if b.Restricted {
		step.Detail = "not a value, so what passed through ref or callcc is not generalised"
	}
}

// equation returns the text of a constraint, or "" for one that stays out of
// the way: a row equation, or the coverage of a match.
func (r *recorder) equation(c *constraint) string {
	switch {
	case c.label != nil:
		return "performs " + c.label.Name
	case c.cases != nil, isRow(types.Resolve(c.left)):
		return ""
	}
	return r.show(c.left) + " ~ " + r.show(c.right)
}

func (r *recorder) generated(c constraint) (number int) {
	text := r.equation(&c)
	if text == "" {
		return 0
	}
	r.constraints++
	r.add(trace.Step{Kind: trace.Constrain, Rule: string(c.rule), Span: c.cause.Where(), Text: text, Number: r.constraints})
	return r.constraints
}

func (r *recorder) generatedAll(defs []*typed.Def) {
	r.result = defs[0].Pattern.Type
	r.trace.Generated = r.show(typeOf(defs[0].Value))
}

func (r *recorder) solving(c *constraint) {
	if r.current = new(*c); c.number > 0 {
		r.add(trace.Step{Kind: trace.Solve, Rule: string(c.rule), Span: c.cause.Where(), Text: r.equation(c), Number: c.number})
	}
}

// unifying records a step of unification. Calling its result afterwards
// records what the step did.
func (r *recorder) unifying(rule rule, left, right types.Type, depth int) func() {
	if isMode(left) || r.current == nil || r.current.number == 0 {
		return func() {}
	}
	if len(r.trace.Steps) > 40*maxExplained {
		panic(r.tooLong())
	}
	r.depth = depth + 1
	l, rt := r.show(left), r.show(right)
	r.add(trace.Step{Kind: trace.Unify, Rule: string(rule), Span: r.current.cause.Where(), Text: l + " ~ " + rt, Number: r.current.number, Depth: depth})
	index := len(r.trace.Steps) - 1
	if rule == uniVarRight {
		left, l, rt = right, rt, l
	}
	return func() {
		if index >= len(r.trace.Steps) { // the explanation was too long
			return
		}
		step := &r.trace.Steps[index]
		switch v, isVar := left.(*types.Var); {
		case rule == noRule:
			step.Kind, step.Detail = trace.Fail, "no rule applies: these are different types"
		case !isVar || rule == uniVar:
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

func isMode(t types.Type) bool {
	v, ok := t.(*types.Var)
	return ok && v.Kind == types.ModeKind || types.Is(t, types.ByValue.Def) || types.Is(t, types.ByName) || types.Is(t, types.ByNeed)
}

// unifyingRows is unifying for two rows that have different effects.
func (r *recorder) unifyingRows(left, right types.Type) func() {
	if r.in.solving == nil || r.current.number == 0 {
		return func() {}
	}
	text := r.show(left) + " ~ " + r.show(right)
	return func() {
		r.noteChanges(r.add(trace.Step{Kind: trace.Unify, Rule: string(uniRow), Span: r.current.cause.Where(), Text: text,
			Detail: "both are " + r.show(left), Number: r.current.number, Depth: r.depth, Substitution: r.substitution()}))
	}
}

func (r *recorder) substitution() []string {
	var all []string
	for _, v := range r.vars {
		if v.Link != nil {
			all = append(all, r.printer.Name(v)+" := "+r.show(v))
		}
	}
	return all
}

// noteChanges records in a step how the derivation differs after it.
func (r *recorder) noteChanges(step *trace.Step) {
	step.Types, step.Schemes = r.changedTypes(), r.changedSchemes()
}

func (r *recorder) changedSchemes() map[int]string {
	changed := map[int]string{}
	for i, a := range r.assumptions {
		if text := r.scheme(a.scheme); text != a.shown {
			r.assumptions[i].shown, changed[i+1] = text, text
		}
	}
	return changed
}

func (r *recorder) changedTypes() map[int]string {
	changed := map[int]string{}
	for id, result := range r.results {
		if result != nil {
			if text := r.show(typeOf(result)); text != r.trace.Nodes[id].Type {
				r.trace.Nodes[id].Type, changed[id] = text, text
			}
		}
	}
	return changed
}

func (r *recorder) finish(result typed.Item) *trace.Trace {
	if result != nil && r.result != nil {
		r.trace.Solved, r.trace.Principal = r.show(r.result), types.Show(r.result)
		r.noteChanges(r.add(trace.Step{Kind: trace.Conclude, Rule: string(tGen), Span: r.in.at, Text: r.trace.Principal, Substitution: r.substitution()}))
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
