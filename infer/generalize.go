package infer

import (
	"slices"

	"poly/infer/internal/rule"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is let-polymorphism. The right side of a let is inferred one
// level deeper, and solving lowers the level of each variable that the
// context comes to share. So "α ∉ ftv(Γ)" is just "α is still deeper".

// group infers the bindings of a let, and generalises them.
func (in *inferencer) group(g *ast.Group) *typed.Group {
	result := &typed.Group{Rec: g.Rec}
	if result.Rec {
		result.Defs = in.generalized(func() []*typed.Def { return in.recursive(g) })
	} else {
		in.defining = append(in.defining, g)
		for _, b := range g.Bindings {
			result.Defs = append(result.Defs, in.generalized(func() []*typed.Def { return in.plain(b) })...)
		}
		in.defining = in.defining[:len(in.defining)-1]
	}
	if len(result.Defs) > 1 {
		seen := map[string]bool{}
		for _, b := range result.Bindings() {
			if seen[b.Name] {
				panic(refuse(b.Span, "`%s` is defined twice in this `let`", b.Name))
			}
			seen[b.Name] = true
		}
	}
	return result
}

// generalized is T-Gen, for the definitions that infer returns.
//
//	Γ ⊢ e : τ    ᾱ ∉ ftv(Γ)
//	───────────────────────
//	     Γ ⊢ e : ∀ᾱ. τ
func (in *inferencer) generalized(infer func() []*typed.Def) []*typed.Def {
	firstPassing, firstPromise := len(in.undecided), len(in.promises)
	if in.level++; in.level == 1 {
		in.row, in.annotations = in.freshOf(types.RowKind), annotations{level: 1}
	}
	defs := infer()
	in.observer.Inferred(defs)
	in.solve()
	in.level--
	in.placeArguments(firstPassing)
	recursions := in.recursionsOf(defs)
	in.spreadMarks(recursions)
	if slices.ContainsFunc(defs, mayMakeCells) && !in.Generous {
		in.keepImperative(defs)
	}
	in.keepPromises(firstPromise)
	in.includeRows(recursions, defs)
	in.closeWeak()
	in.quantify(defs)
	for _, r := range recursions {
		r.end()
	}
	return defs
}

// plain infers p = e.
func (in *inferencer) plain(b *ast.Binding) []*typed.Def {
	if alternative := b.AsPattern; alternative != nil && in.has(typed.ConSpace, ast.Name{Span: b.Pattern.Where(), Text: b.Pattern.(*ast.VarPat).Name}) {
		b = alternative
	}
	b = annotatingValue(b, b.Pattern.Where().Dialect().SharesConstructors)
	def := &typed.Def{Value: in.exprAt(place{expr: b.Value, promise: in.promiseOf(b.Value)}), Row: in.row}
	def.IsValue = isValue(def.Value)
	if v, ok := b.Pattern.(*ast.VarPat); ok {
		def.Pattern = variablePattern(v, typeOf(def.Value))
	} else {
		def.Pattern = in.pattern(b.Pattern, func() types.Type { return in.known(typeOf(def.Value)) })
		in.equate(typeOf(def.Value), def.Pattern.Type, rule.Let, b.Value)
		in.cover([]*typed.Case{{Pattern: def.Pattern}}, rule.Pat, b.Pattern)
	}
	def.Bindings = def.Pattern.Variables(nil)
	return []*typed.Def{def}
}

// annotatingValue reads `let (p : T) = e` as `let p : T = e`, if T is a promise
// or if it is told to always.
func annotatingValue(b *ast.Binding, always bool) *ast.Binding {
	if p, ok := b.Pattern.(*ast.AnnotPat); ok {
		if _, isPromise := p.Type.(*ast.ForallType); isPromise || always {
			return &ast.Binding{Pattern: p.Pattern, Value: &ast.Annot{Span: b.Value.Where(), Expr: b.Value, Type: p.Type}}
		}
	}
	return b
}

func variablePattern(v *ast.VarPat, t types.Type) *typed.Pattern {
	b := &typed.Binding{Span: v.Span, Name: v.Name, Scheme: types.Scheme{Type: t}}
	return &typed.Pattern{Node: node(v, t), Binds: []*typed.Binding{b}}
}

func unannotated(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.Annot:
		if !isPromised(e) {
			return unannotated(e.Expr)
		}
	case *ast.LocalTypes:
		return unannotated(e.Body)
	}
	return e
}

// isFunction reports whether the rule for functions gives e its type. A promise
// has a rule of its own, so one around a function does not count.
func isFunction(e ast.Expr) bool {
	switch unannotated(e).(type) {
	case *ast.Lambda, *ast.Function:
		return true
	}
	return false
}

// deeper calls visit on each occurrence in t of a variable that may be
// generalised here.
func (in *inferencer) deeper(t types.Type, visit func(*types.Var)) {
	size := 0
	types.Walk(t, func(part types.Type) {
		in.Step(1)
		if size++; size > maxTypeSize {
			panic(in.tooLarge())
		}
		if v, ok := part.(*types.Var); ok && v.Level > in.level {
			visit(v)
		}
	})
}

// quantify gives each binding its scheme. A tail that only the definitions'
// own arrows have is not quantified: those arrows are closed instead.
func (in *inferencer) quantify(defs []*typed.Def) {
	shared := in.sharedVariables(defs)
	for _, def := range defs {
		for _, b := range def.Bindings {
			in.quantifyOver(&b.Scheme, shared)
			b.Scheme.Directs = in.directed && directs(b.Scheme.Type)
		}
	}
	in.observer.Generalized(defs)
}

// sharedVariables counts the own arrows of each binding, and returns the
// variables that are anywhere but in the tails of those.
func (in *inferencer) sharedVariables(defs []*typed.Def) *varSet {
	shared := new(varSet)
	for _, def := range defs {
		for _, b := range def.Bindings {
			t, n := b.Scheme.Type, 0
			for own := ownArrows(def); n < own && types.IsFunction(t); n++ {
				arrow := types.Resolve(t).(*types.Arrow)
				in.deeper(arrow.Param, shared.add)
				in.deeper(arrow.Mode, shared.add)
				t = arrow.Result
			}
			in.deeper(t, shared.add)
			b.Scheme.Closed = make([]bool, n)
		}
	}
	return shared
}

func (in *inferencer) quantifyOver(s *types.Scheme, shared *varSet) {
	var vars varSet
	in.deeper(s.Type, func(v *types.Var) {
		if v.Kind == types.ModeKind {
			in.link(v, types.ByValue)
		} else if shared.index(v) >= 0 {
			vars.add(v)
		}
	})
	s.Vars = typesFirst(vars.list)
	t := s.Type
	for i := range s.Closed {
		arrow := types.Resolve(t).(*types.Arrow)
		_, tail := types.Flatten(arrow.Row)
		s.Closed[i] = tail != nil && tail.Level > in.level && shared.index(tail) < 0
		t = arrow.Result
	}
}

func typesFirst(vars []*types.Var) []*types.Var {
	slices.SortStableFunc(vars, func(a, b *types.Var) int { return int(a.Kind) - int(b.Kind) })
	return vars
}

// ownArrows counts the parameters of a defined function. Another name for a
// let-bound function has as many as that has, and an external has all its own.
func ownArrows(def *typed.Def) (n int) {
	if def.Value == nil {
		for t := def.Bindings[0].Scheme.Type; types.IsFunction(t); t = types.ResultOf(t) {
			n++
		}
		return n
	}
	if def.Pattern.Variable() == nil {
		return 0
	}
	if v, ok := def.Value.(*typed.Var); ok {
		return len(v.Binding.Scheme.Closed)
	}
	for lambda, ok := def.Value.(*typed.Lambda); ok; lambda, ok = lambda.Body.(*typed.Lambda) {
		n++
	}
	return n
}
