package compat

import (
	"slices"

	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// poly gives `let count = List.fold_left (fun n _ -> n + 1) 0` the type
// 'a list -> int, and OCaml gives it '_weak1 list -> int. That matters only if count
// is then used at two types. So such a definition is inferred a second time, under
// the value restriction, and its name keeps both types. Each item that uses the
// name is inferred twice too, and gets a warning if the second time fails.

// generalisesMore reports whether a let generalised a variable that OCaml would not.
func generalisesMore(g *typed.Group) (found bool) {
	for _, def := range g.Defs {
		for _, b := range def.Bindings {
			if !def.IsValue && !def.IsNonexpansive && b.Scheme.Vars != nil {
				types.WalkVariance(b.Scheme.Type, func(part types.Type, covariant bool) {
					v, isVar := part.(*types.Var)
					found = found || isVar && !covariant && v.Kind == types.TypeKind && slices.Contains(b.Scheme.Vars, v)
				})
			}
		}
	}
	return found
}

// AsOCaml returns what a name means in the second run. If it has no type of its own
// for that, its unsolved weak variables are generalised, since the first run has
// checked their uses, and the second must not solve them.
func AsOCaml(b *typed.Binding) *typed.Binding {
	if b.InOCaml != nil {
		return b.InOCaml
	}
	unsolved := slices.DeleteFunc(b.WeakVariables(), func(v *types.Var) bool { return v.Link != nil })
	if len(unsolved) == 0 {
		return b
	}
	general := *b
	general.Scheme.Vars, general.Item, general.Restricted = append(unsolved, b.Scheme.Vars...), nil, typed.Unrestricted
	return &general
}

// A useWatcher keeps the uses of the names that may be less general in OCaml.
type useWatcher struct {
	hm.Quiet
	uses []*typed.Var
}

func (w *useWatcher) Instantiated(x *typed.Binding, use *ast.Var, _ types.Type) {
	if x.Restricted != typed.Unrestricted || x.InOCaml == x {
		w.uses = append(w.uses, &typed.Var{Node: typed.Node{Span: use.Span}, Binding: x})
	}
}

// culprit returns the last use inside the cause of a conflict, or else the nearest before it.
func (w *useWatcher) culprit(cause ast.Node) *typed.Var {
	for _, use := range slices.Backward(w.uses) {
		if use.Start < cause.Where().End {
			return use
		}
	}
	return w.uses[0]
}

// underValueRestriction infers a definition as OCaml would, and gives its names their
// InOCaml types. It returns the weak variables that this solved, or else a warning.
func underValueRestriction(in Inferencer, d *typed.Define) (hm.Trail, *diag.Diagnostic) {
	watcher := &useWatcher{}
	second := in.Again(d, Trial{Observer: watcher, AsOCaml: true})
	switch failure := second.Failure.(type) {
	case nil:
		others := second.Define.Group.Bindings()
		for i, b := range d.Group.Bindings() {
			others[i].Scheme.Type = resolved(others[i].Scheme.Type)
			if shown(in, b) != shown(in, others[i]) {
				b.InOCaml, others[i].InOCaml = others[i], others[i]
			}
		}
		return second.Solved, nil
	case hm.Conflict:
		if len(watcher.uses) > 0 {
			return nil, weakUse(in, watcher.culprit(failure.Cause), failure)
		}
	}
	return nil, refusal(d.Span, "it needs a variable that the value restriction keeps weak").
		Hint("`--value-restriction` shows the error")
}

// resolved returns t without its solved variables, so that those that are solved
// later can be told from them.
func resolved(t types.Type) types.Type { return types.Map(types.Resolve(t), resolved) }

func weakUse(in Inferencer, use *typed.Var, conflict hm.Conflict) *diag.Diagnostic {
	x := use.Binding
	warning := refusal(use.Span, "there `%s` is not polymorphic, since its definition is not a value", x.Name)
	if x.Item != nil {
		warning = refusal(use.Span, "there `%s` has the type %s", x.Name, shown(in, x))
	}
	p := in.Printer(use)
	warning.Label = "this use needs " + p.Type(conflict.Clash.Left) + " to be " + p.Type(conflict.Clash.Right)
	return explained(warning, x)
}

func explained(warning *diag.Diagnostic, x *typed.Binding) *diag.Diagnostic {
	warning.Note("OCaml generalises only values; in anything else a variable stays weak, and its first use fixes it")
	if x.Restricted != typed.Unrestricted && types.IsFunction(x.Scheme.Type) {
		warning.Hint("give `%[1]s` its parameter, as in `let %[1]s x = … x`: a function is a value", x.Name)
	}
	return warning
}

// shown returns the type that a name had when it was defined, before any use had
// solved its weak variables.
func shown(in Inferencer, b *typed.Binding) string {
	weak, unsolved := b.WeakVariables(), map[*types.Var]*types.Var{}
	for _, v := range weak {
		unsolved[v] = &types.Var{}
	}
	var restore func(types.Type) types.Type
	restore = func(t types.Type) types.Type {
		switch v, isVar := t.(*types.Var); {
		case !isVar:
			return types.Map(t, restore)
		case unsolved[v] != nil:
			return unsolved[v]
		case v.Link != nil:
			return restore(v.Link)
		}
		return t
	}
	p := in.Printer(b)
	p.NoRows = true
	return p.Principal(restore(b.Scheme.Type))
}

// Specified returns a warning if a value fits its `val` only because poly
// generalised more than OCaml would. Reveal sees through the signature's types.
func Specified(in *hm.Inferencer, actual, spec *typed.Binding, reveal func(types.Type) types.Type) (warning *diag.Diagnostic) {
	if actual.InOCaml == nil {
		return nil
	}
	in.Unobserved(func() {
		in.Deeper(func() {
			use := &ast.Var{Span: actual.Span, Name: actual.Name}
			wanted := in.Instance(spec, use)
			for _, arg := range wanted.Args {
				if v := arg.(*types.Var); v.Kind == types.TypeKind {
					v.Link = in.Rigid("a")
				}
			}
			if in.Unify(reveal(in.Instance(actual.InOCaml, use).Type), reveal(wanted.Type)) != nil {
				warning = explained(refusal(actual.Span, "there `%s` has a weak type, so it is less general than its signature says", actual.Name), actual.InOCaml)
			}
		})
	})
	return warning
}

// youngerType returns a warning if a weak variable was solved as a type that is
// declared after the variable's own definition, as in
//
//	let r = ref None;;  type t = A;;  r := Some A
func youngerType(d *typed.Define, solved hm.Trail) *diag.Diagnostic {
	if len(solved) == 0 {
		return nil
	}
	for e := range typed.Nodes(d.Group) {
		use, ok := e.(*typed.Var)
		if !ok || use.Binding.InLibrary() {
			continue
		}
		weak := use.Binding.WeakVariables()
		if use.Binding.InOCaml != nil {
			weak = use.Binding.InOCaml.WeakVariables()
		}
		for _, s := range solved {
			if slices.Contains(weak, s.Var) {
				if def := declaredAfter(use.Binding, s.Var, d.Scope); def != nil {
					return refusal(use.Span, "`%s` has a weak type, which cannot become the later type `%s`", use.Binding.Name, def.Name).
						Hint("declare `%s` before `%s`", def.Name, use.Binding.Name)
				}
			}
		}
	}
	return nil
}

// declaredAfter returns a type in t that is younger than the definition of b, or nil.
func declaredAfter(b *typed.Binding, t types.Type, scope *typed.Scope) (younger *types.Def) {
	types.Walk(t, func(part types.Type) {
		con, ok := part.(*types.Con)
		if !ok || len(con.Def.Cons) == 0 {
			return
		}
		at := con.Def.Cons[0].At
		if con.Def.Cons[0].Fields != nil {
			at = con.Def.Cons[0].FieldAt(0)
		}
		if at.File == b.File && at.Start > b.Start {
			younger = con.Def
		}
		if at.File == nil || at.File == b.File || at.InLibrary() {
			return
		}
		declared := false // since b, which at the prompt is in another input
		for s := range scope.All() {
			if s.Binding == b && declared {
				younger = con.Def
			}
			declared = declared || s.Def == con.Def && !s.Opened && !s.Borrowed
		}
	})
	return younger
}
