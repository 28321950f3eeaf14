package infer

import (
	"slices"

	"poly/infer/internal/rule"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// This file is let-polymorphism. The right side of a let is inferred one
// level deeper, and solving lowers the level of each variable that the
// context comes to share. So "α ∉ ftv(Γ)" is just "α is still deeper".

// group infers the bindings of a let, and generalises them.
func (in *inferencer) group(g *ast.Group) *typed.Group {
	result := &typed.Group{Rec: g.Rec || in.Recursive == g}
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
	firstPassing := len(in.undecided)
	if in.level++; in.level == 1 {
		in.row, in.typeVars = in.freshOf(types.RowKind), nil
	}
	defs := infer()
	in.observer.Inferred(defs)
	in.solve()
	in.level--
	in.placeArguments(firstPassing)
	if slices.ContainsFunc(defs, func(d *typed.Def) bool { return !d.IsValue }) && !in.Generous {
		in.keepImperative(defs)
	}
	in.closeWeak()
	in.quantify(defs)
	return defs
}

// plain infers p = e.
func (in *inferencer) plain(b *ast.Binding) []*typed.Def {
	if alternative := b.AsPattern; alternative != nil && in.has(typed.ConSpace, ast.Name{Span: b.Pattern.Where(), Text: b.Pattern.(*ast.VarPat).Name}) {
		b = alternative
	}
	def := &typed.Def{Value: in.expr(b.Value), Row: in.row}
	def.IsValue = isValue(def.Value)
	if v, ok := b.Pattern.(*ast.VarPat); ok {
		def.Pattern = variablePattern(v, typeOf(def.Value))
	} else {
		def.Pattern = in.pattern(b.Pattern)
		in.equate(typeOf(def.Value), def.Pattern.Type, rule.Let, b.Value)
		in.cover([]*typed.Case{{Pattern: def.Pattern}}, rule.Pat, b.Pattern)
	}
	def.Bindings = def.Pattern.Variables(nil)
	return []*typed.Def{def}
}

func variablePattern(v *ast.VarPat, t types.Type) *typed.Pattern {
	b := &typed.Binding{Span: v.Span, Name: v.Name, Scheme: types.Scheme{Type: t}}
	return &typed.Pattern{Node: node(v, t), Binds: []*typed.Binding{b}}
}

// recursive is T-Rec. Inside the group, each name has one type.
//
//	Γ, f : α ⊢ e : τ    α ~ τ
//	─────────────────────────
//	  Γ ⊢ rec f = e : α
func (in *inferencer) recursive(g *ast.Group) []*typed.Def {
	in.observer.Recursive(g)
	group := &typed.Group{}
	for _, b := range g.Bindings {
		v, ok := b.Pattern.(*ast.VarPat)
		if !ok {
			panic(refuse(b.Pattern.Where(), "`let rec` defines names, not patterns"))
		}
		t, closed := in.outline(b.Value)
		def := &typed.Def{Pattern: variablePattern(v, t), Row: in.row}
		def.Bindings = def.Pattern.Binds
		def.Bindings[0].Scheme.Closed = closed
		in.observer.Bound(def.Bindings[0])
		group.Defs = append(group.Defs, def)
	}
	outer := in.enter(group.Bindings())
	for i, def := range group.Defs {
		def.Value = in.expr(g.Bindings[i].Value)
		def.IsValue = isValue(def.Value)
		in.equate(def.Pattern.Type, typeOf(def.Value), rule.Rec, g.Bindings[i].Value)
	}
	in.env.moveTo(outer)
	return group.Defs
}

// outline returns what the parameters of a recursive function tell of its
// type. Taking any parameter but the last does nothing, so those arrows are
// closed from the start; otherwise a recursive call would give them the
// effects of the body.
func (in *inferencer) outline(e ast.Expr) (t types.Type, closed []bool) {
	lambda, ok := unannotated(e).(*ast.Lambda)
	if !ok || !cannotFailToMatch(lambda.Param) || !isFunction(lambda.Body) || e == in.Altered {
		return in.Fresh(), nil
	}
	arrow := &types.Arrow{Param: in.Fresh(), Row: in.freshOf(types.RowKind), Mode: in.freshOf(types.ModeKind)}
	arrow.Result, closed = in.outline(lambda.Body)
	return arrow, append(closed, true)
}

func unannotated(e ast.Expr) ast.Expr {
	if annot, ok := e.(*ast.Annot); ok {
		return unannotated(annot.Expr)
	}
	return e
}

func isFunction(e ast.Expr) bool {
	switch unannotated(e).(type) {
	case *ast.Lambda, *ast.Function:
		return true
	}
	return false
}

// isValue reports whether evaluating e does nothing but build it.
func isValue(e typed.Expr) bool {
	all := func(exprs []typed.Expr) bool {
		return !slices.ContainsFunc(exprs, func(e typed.Expr) bool { return !isValue(e) })
	}
	switch e := e.(type) {
	case *typed.Lit, *typed.Lambda:
		return true
	case *typed.Var:
		return e.Binding.Delayed == nil
	case *typed.Tuple:
		return all(e.Elems)
	case *typed.List:
		return all(e.Elems)
	case *typed.Record:
		return e.Base == nil && all(e.Values)
	case *typed.App:
		head := e.Fun
		for app, ok := head.(*typed.App); ok && isValue(app.Arg); app, ok = head.(*typed.App) {
			head = app.Fun
		}
		v, ok := head.(*typed.Var)
		return ok && v.Binding.Con != nil && isValue(e.Arg)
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

// keepImperative stops the generalisation of variables that passed through
// ref or callcc while a right side ran. A cell or a continuation made then
// exists once, so it must have one type.
func (in *inferencer) keepImperative(defs []*typed.Def) {
	var kept []*types.Var
	for _, def := range defs {
		for _, b := range def.Bindings {
			in.deeper(b.Scheme.Type, func(v *types.Var) {
				if v.Imperative {
					b.Restricted, kept = true, append(kept, v)
				}
			})
		}
	}
	for _, v := range kept {
		in.lower(v, in.level)
	}
}

// closeWeak leaves only type variables weak at the end of an item. A function
// stored in a top-level cell may later be replaced by one that does anything.
func (in *inferencer) closeWeak() {
	if in.level > 0 {
		return
	}
	for _, v := range in.weakened {
		switch {
		case v.Link != nil:
		case v.Kind == types.RowKind:
			in.link(v, types.Any)
		case v.Kind == types.ModeKind:
			in.link(v, types.ByValue)
		}
	}
	in.weakened = nil
}

// quantify gives each binding its scheme. A tail that only the definitions'
// own arrows have is not quantified: those arrows are closed instead.
func (in *inferencer) quantify(defs []*typed.Def) {
	var shared varSet // the variables anywhere but in those tails
	for _, def := range defs {
		for _, b := range def.Bindings {
			b.Scheme.Closed = make([]bool, ownArrows(def))
			t := b.Scheme.Type
			for range b.Scheme.Closed {
				arrow, ok := types.Resolve(t).(*types.Arrow)
				if !ok { // only after a conflict that the observer let pass
					b.Scheme.Closed = nil
					break
				}
				in.deeper(arrow.Param, shared.add)
				in.deeper(arrow.Mode, shared.add)
				t = arrow.Result
			}
			in.deeper(t, shared.add)
		}
	}
	for _, def := range defs {
		for _, b := range def.Bindings {
			in.quantifyOver(&b.Scheme, &shared)
		}
	}
	in.observer.Generalized(defs)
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
