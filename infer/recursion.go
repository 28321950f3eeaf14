package infer

import (
	"slices"

	"poly/infer/internal/rule"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is let rec. Inside its group a function has one type, unless a
// forall promises more. But each use has a row of its own, which must only
// include the function's. So a handler around a recursive call, or a caller
// that does more, adds nothing to the function's effects.

// A recursion is a name of a let rec whose right sides are being inferred.
type recursion struct {
	binding *typed.Binding
	promise *promise
	level   int32
	arrows  int        // the parameters that it is written with
	row     types.Type // of the last of those
	uses    []recursiveUse
}

type recursiveUse struct {
	*typed.Var
	row types.Type
}

// recursive is T-Rec.
//
//	Γ, f : α ⊢ e : τ    α ~ τ
//	─────────────────────────
//	  Γ ⊢ rec f = e : α
func (in *inferencer) recursive(g *ast.Group) []*typed.Def {
	in.observer.Recursive(g)
	group, values := &typed.Group{}, make([]ast.Expr, len(g.Bindings))
	recursions := make([]*recursion, len(g.Bindings))
	for i, b := range g.Bindings {
		b = annotatingValue(b, true)
		v, ok := b.Pattern.(*ast.VarPat)
		if !ok {
			panic(refuse(b.Pattern.Where(), "`let rec` defines names, not patterns"))
		}
		recursions[i], values[i] = in.assume(v, b.Value), b.Value
		pattern := &typed.Pattern{Node: node(v, recursions[i].binding.Scheme.Type), Binds: []*typed.Binding{recursions[i].binding}}
		group.Defs = append(group.Defs, &typed.Def{Pattern: pattern, Bindings: pattern.Binds, Row: in.row})
	}
	outer := in.enter(group.Bindings())
	for i, def := range group.Defs {
		def.Value = in.exprAt(place{expr: values[i], want: def.Pattern.Type, promise: recursions[i].promise})
		if recursions[i].promise == nil {
			in.equate(def.Pattern.Type, typeOf(def.Value), rule.Rec, values[i])
		}
		def.IsValue = isValue(def.Value)
	}
	in.env.moveTo(outer)
	return group.Defs
}

// assume gives a recursive name the type that it has inside its group.
func (in *inferencer) assume(v *ast.VarPat, value ast.Expr) *recursion {
	r := &recursion{binding: &typed.Binding{Span: v.Span, Name: v.Name}, level: in.level}
	s := &r.binding.Scheme
	if r.promise = in.promiseOf(value); r.promise != nil {
		value = value.(*ast.Annot).Expr
	}
	s.Type = in.outline(value, r)
	if r.promise != nil {
		if in.unifyQuietly(s.Type, r.promise.t) != nil { // T-Forall will say how
			r.arrows, s.Closed = 0, nil
		}
		s.Type, s.Vars = r.promise.t, r.promise.vars
	} else if annot, ok := value.(*ast.Annot); ok && mentionsLabel(annot.Type) {
		in.equate(s.Type, in.annotated(annot.Type), rule.Annot, annot.Expr)
	}
	if in.recursions == nil {
		in.recursions = map[*typed.Binding]*recursion{}
	}
	in.recursions[r.binding] = r
	in.observer.Bound(r.binding)
	return r
}

// outline returns what the parameters of a recursive function tell of its
// type. Taking any parameter but the last does nothing, so those arrows are
// closed from the start.
func (in *inferencer) outline(e ast.Expr, r *recursion) types.Type {
	if !isFunction(e) || e == in.Altered {
		return in.Fresh()
	}
	arrow := &types.Arrow{Param: in.Fresh(), Row: in.freshOf(types.RowKind), Mode: in.freshOf(types.ModeKind)}
	r.arrows, r.row = r.arrows+1, arrow.Row
	lambda, ok := unannotated(e).(*ast.Lambda)
	if ok && lambda.Label != "" {
		arrow.Label, in.directed = lambda.Label, true
		if arrow.IsOptional() {
			arrow.Param = in.optionOf(arrow.Param, lambda.Span)
		}
	}
	if ok && cannotFailToMatch(lambda.Param) && isFunction(lambda.Body) && lambda.Body != in.Altered {
		r.binding.Scheme.Closed = append(r.binding.Scheme.Closed, true)
		arrow.Result = in.outline(lambda.Body, r)
	} else {
		arrow.Result = in.Fresh()
	}
	return arrow
}

// use gives a use of the name a row of its own. No let inside the group may
// generalise that, since the function's effects are not all known yet.
func (r *recursion) use(v *typed.Var) {
	use := recursiveUse{Var: v}
	for _, arg := range v.Args {
		arg.(*types.Var).Level = r.level
	}
	if r.arrows > 0 {
		use.row = &types.Var{Level: r.level, Kind: types.RowKind}
		v.Type = withLastRow(v.Type, r.arrows, use.row)
	}
	r.uses = append(r.uses, use)
}

func withLastRow(t types.Type, arrows int, row types.Type) types.Type {
	arrow := *types.Resolve(t).(*types.Arrow)
	if arrows == 1 {
		arrow.Row = row
	} else {
		arrow.Result = withLastRow(arrow.Result, arrows-1, row)
	}
	return &arrow
}

// recursionsOf returns the recursions of a let's definitions: all or none.
func (in *inferencer) recursionsOf(defs []*typed.Def) (all []*recursion) {
	for _, def := range defs {
		if b := def.Pattern.Variable(); b != nil && in.recursions[b] != nil {
			all = append(all, in.recursions[b])
			delete(in.recursions, b)
		}
	}
	return all
}

// includeRows makes the row of each recursive use include the function's. That
// may add to the function that holds the use, so it goes on to a fixed point;
// labels are finite.
func (in *inferencer) includeRows(recursions []*recursion, defs []*typed.Def) {
	for changed := recursions != nil; changed; {
		changed = false
		shared := in.sharedVariables(defs)
		for _, r := range recursions {
			for _, use := range r.uses {
				if use.row != nil && in.includeRow(r.row, use.row, shared) {
					changed = true
				}
			}
		}
	}
}

// includeRow reports whether it had to change anything. The function's tail
// counts only if it stays open: if a parameter or the context has it too.
func (in *inferencer) includeRow(own, use types.Type, shared *varSet) (changed bool) {
	in.Step(1)
	labels, tail := types.Flatten(own)
	present, useTail := types.Flatten(use)
	missing := without(labels, present)
	switch {
	case useTail == nil:
		return false
	case tail == nil:
		in.bind(useTail, types.Any)
	case len(missing) > 0:
		in.grow(useTail, missing)
	case tail != useTail && (tail.Level <= in.level || shared.index(tail) >= 0):
		in.bind(useTail, tail)
	default:
		return false
	}
	return true
}

// spreadMarks makes each instance of a promised variable imperative if the
// variable has turned out to be.
func (in *inferencer) spreadMarks(recursions []*recursion) {
	for changed := true; changed; {
		changed = false
		for _, r := range recursions {
			for _, use := range r.uses {
				for i, arg := range use.Args {
					if r.promise.vars[i].Imperative && in.markImperative(arg) {
						changed = true
					}
				}
			}
		}
	}
}

// end lines up the arguments of each polymorphic use with the scheme that the
// function has got, in which any other variable stands for itself.
func (r *recursion) end() {
	if r.promise == nil {
		return
	}
	vars := r.binding.Scheme.Vars
	for _, use := range r.uses {
		args := types.Itself(vars)
		for i, v := range r.promise.vars {
			if at := slices.Index(vars, v); at >= 0 {
				args[at] = use.Args[i]
			}
		}
		use.Args = args
	}
}
