package record

import (
	"slices"
	"strings"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file records T-Rec and T-Gen, and the end of the item.

// A let is a name that has been generalised, with the variables around it.
type let struct {
	*typed.Binding
	context   []*typed.Binding
	outermost bool
}

// Recursive enters T-Rec. Its conclusion is outside the scope of the group's
// names, so T-Gen may then quantify the variables of their types.
func (r *Recorder) Recursive(g *ast.Group) {
	at := g.Bindings[0].Pattern.Where().To(g.Bindings[len(g.Bindings)-1].Value.Where())
	r.enter(rule.Rec, at, trace.Term(g, r.shell.Notation()))
}

func (r *Recorder) Inferred(defs []*typed.Def) {
	if len(r.path) > 0 && r.path[len(r.path)-1].Rule == string(rule.Rec) {
		r.leave(typeOfAll(defs))
	}
}

// typeOfAll returns the type of a definition, or the tuple of those of several.
func typeOfAll(defs []*typed.Def) types.Type {
	if len(defs) == 1 {
		return defs[0].Pattern.Type
	}
	all := make([]types.Type, len(defs))
	for i, def := range defs {
		all[i] = def.Pattern.Type
	}
	return types.Tuple.Of(all...)
}

// Generalized puts T-Gen under the latest premise, if it quantifies anything.
// An expression that is the whole item defines nothing, so it needs none.
func (r *Recorder) Generalized(defs []*typed.Def) {
	premises, outermost := *r.premises(), len(r.path) == 0
	if len(premises) == 0 { // an external
		return
	}
	bindings, whole := (&typed.Group{Defs: defs}).Bindings(), types.Scheme{Type: typeOfAll(defs)}
	for _, b := range bindings {
		for _, v := range r.names.quantified(b.Scheme) {
			if !slices.Contains(whole.Vars, v) {
				whole.Vars = append(whole.Vars, v)
			}
		}
	}
	_, isExpr := r.item.(*ast.Eval)
	defines, j := !outermost || !isExpr, premises[len(premises)-1]
	if defines && whole.Vars != nil {
		j = &trace.Judgement{From: r.now() + 1, Span: j.Span, Rule: string(rule.Gen), Context: j.Context, Term: j.Term,
			Type: r.watch(whole), Premises: []*trace.Judgement{j}}
		premises[len(premises)-1] = j
	}
	for _, b := range bindings {
		l, name := let{b, r.scope().Locals(), outermost}, token.Standalone(b.Name)
		r.lets = append(r.lets, l)
		if !outermost {
			r.add(trace.Step{Kind: trace.Generalize, Rule: string(rule.Gen), Span: b.Span, Judgement: j,
				Name: name, Type: r.names.scheme(b.Scheme), Detail: l.whyNotGeneral(r.names)})
		}
		if defines {
			r.notePart(b.Span, name, b.Scheme)
		}
	}
}

// whyNotGeneral says why each variable that l's scheme leaves free stays so.
func (l let) whyNotGeneral(names *namer) string {
	var reasons []string
	staying := map[string][]string{}
	for _, v := range variables(l.Scheme.Type) {
		if v.Kind == types.TypeKind && !slices.Contains(l.Scheme.Vars, v) {
			reason := l.holderOf(v)
			if staying[reason] == nil {
				reasons = append(reasons, reason)
			}
			staying[reason] = append(staying[reason], "`"+names.name(v)+"`")
		}
	}
	for i, reason := range reasons {
		if vars := staying[reason]; len(vars) == 1 {
			reasons[i] = vars[0] + " stays: it is " + reason
		} else {
			reasons[i] = strings.Join(vars[:len(vars)-1], ", ") + " and " + vars[len(vars)-1] + " stay: they are " + reason
		}
	}
	return strings.Join(reasons, "; ")
}

// holderOf says what keeps a variable from being generalised.
func (l let) holderOf(v *types.Var) string {
	for _, b := range l.context {
		if slices.Contains(variables(b.Scheme.Type), v) {
			return "in the type of `" + token.Standalone(b.Name) + "`"
		}
	}
	switch {
	case l.Restricted == typed.TofteRule && v.Imperative:
		return "in a mutable place or a continuation, and the definition is not a value (Tofte's rule)"
	case l.Restricted == typed.ValueRestriction && !isCovariantIn(l.Scheme.Type, v):
		return "left of an arrow, or in a mutable or abstract type, and the definition is not a value (the value restriction)"
	case v.Weak():
		return "in the type of an earlier definition"
	}
	return "in an annotation, or in the type of a name that is out of sight here"
}

func isCovariantIn(t types.Type, v *types.Var) bool {
	always := true
	types.WalkVariance(t, func(part types.Type, covariant bool) { always = always && (part != v || covariant) })
	return always
}

// Trace returns the record. If inference succeeded, it ends with the results,
// and every type gets its final text.
func (r *Recorder) Trace(succeeded bool) *trace.Trace {
	if !succeeded || len(r.trace.Roots) == 0 {
		return r.trace
	}
	final := r.names.afresh()
	for _, l := range r.lets {
		if l.outermost {
			final.show(l.Scheme.Type)
			r.trace.Results = append(r.trace.Results, r.result(l, final))
		}
	}
	root := r.trace.Roots[len(r.trace.Roots)-1]
	if r.trace.Results == nil { // a pattern with no names
		r.trace.Results = []trace.Result{{Solved: root.Type.At(r.now()), Principal: root.Type.At(r.now())}}
	} else if len(r.trace.Results) == 1 {
		r.trace.Results[0].Name = ""
	}
	r.trace.Steps = append(r.trace.Steps, trace.Step{Kind: trace.Conclude, Rule: string(rule.Gen), Span: r.trace.Source, Judgement: root})
	for _, w := range r.watches {
		w.shown.Final = final.scheme(w.scheme)
	}
	r.trace.Solved = final.printer.Solved()
	for _, l := range r.lets {
		if why := l.whyNotGeneral(final); why != "" && !l.outermost {
			r.trace.Remarks = append(r.trace.Remarks, "In the type of `"+token.Standalone(l.Name)+"`, "+why+".")
		}
	}
	return r.trace
}

func (r *Recorder) result(l let, final *namer) trace.Result {
	shell, plain := r.shell, r.shell
	plain.NoRows, shell.Effects = true, r.trace.Rows && shell.Notation().ShowsEffects
	result := trace.Result{Name: token.Standalone(l.Name), Solved: r.names.show(l.Scheme.Type), Detail: l.whyNotGeneral(final)}
	result.Principal = shell.Principal(l.Scheme.Type)
	result.HasEffects = !r.trace.Rows && result.Principal != plain.Principal(l.Scheme.Type)
	return result
}
