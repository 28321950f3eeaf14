package infer

import (
	"cmp"
	"slices"
	"strings"

	"poly/infer/internal/observe"
	"poly/infer/internal/rule"
	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file elaborates labelled and optional arguments. Where the type of the
// function is known, the arguments are put in the order of its parameters, so
// that the call is a plain curried one. An optional parameter is an Option.

// optionOf returns Option t.
func (in *inferencer) optionOf(t types.Type, at source.Span) types.Type {
	option := in.env.library.find(typed.TypeSpace, "Option", dialect.Poly)
	if option == nil {
		panic(refuse(at, "this needs `Option` from the library"))
	}
	return option.Def.Of(t)
}

// option returns `Some value`, or with nil `None`.
func (in *inferencer) option(at ast.Node, value typed.Expr) (result typed.Expr) {
	in.quietly(func() {
		if value == nil {
			result = in.fromLibrary("None", at.Where())
		} else {
			result = in.applyTo(value.Info(), in.fromLibrary("Some", value.Info().Span), value)
		}
	})
	return result
}

// defaulted is T-Lam for `fun ?(p = default) -> body`, a function of an Option.
// As in OCaml, the default is evaluated after the last parameter is given.
func (in *inferencer) defaulted(e *ast.Lambda) typed.Expr {
	outer, own, ofDefault := in.row, in.freshOf(types.RowKind), in.freshOf(types.RowKind)
	in.row = ofDefault
	p := in.pattern(e.Param, nil)
	option, given := unnamed(node(e.Param, in.optionOf(p.Type, e.Span))), unnamed(p.Node)
	in.takes(option.Type)
	fallback := in.expect(e.Default, p.Type, rule.Label)
	in.row = own
	body := in.under(p.Variables(nil), e.Body)
	cons := dataOf(option.Type).Cons // None, then Some
	some := &typed.Pattern{Node: option.Node, Form: typed.ConForm, Con: cons[1], Parts: []*typed.Pattern{{Node: p.Node, Binds: []*typed.Binding{given.Binding}}}}
	none := &typed.Pattern{Node: option.Node, Form: typed.ConForm, Con: cons[0]}
	value := &typed.Match{Node: p.Node, Subject: option, Cases: []*typed.Case{{Pattern: some, Body: given}, {Pattern: none, Body: fallback}}}
	in.unifyRows(ofDefault, in.matchInside(&body, value, p, e.Param))
	in.row = outer
	arrow := &types.Arrow{Param: option.Type, Result: typeOf(body), Row: own, Mode: types.ByValue, Label: e.Label}
	return &typed.Lambda{Node: node(e, arrow), Param: option.Binding, Body: body}
}

// A spine is a function and all the arguments that it is written with.
type spine struct {
	head ast.Expr
	args []*ast.App
}

// labelledCall returns the call that e is, if labels may be involved in it.
func (in *inferencer) labelledCall(e *ast.App) *spine {
	if n := len(in.places); n > 1 {
		if parent, ok := in.places[n-2].expr.(*ast.App); ok && parent.Fun == e && e.Label.Text == "" {
			return nil // the whole call has been looked at
		}
	}
	head, labelled := ast.Expr(e), false
	for app, ok := head.(*ast.App); ok; app, ok = head.(*ast.App) {
		head, labelled = app.Fun, labelled || app.Label.Text != ""
	}
	if !labelled && !in.mayTakeLabels(head, 3) {
		return nil
	}
	s := &spine{head: head}
	for app, ok := e, true; ok; app, ok = app.Fun.(*ast.App) {
		s.args = append(s.args, app)
	}
	slices.Reverse(s.args)
	return s
}

// mayTakeLabels looks for a sign of labels in the first levels of a function.
func (in *inferencer) mayTakeLabels(e ast.Expr, levels int) bool {
	switch e := e.(type) {
	case *ast.Var:
		b := in.lookup(e)
		if b != nil && in.directed && b.Item == nil {
			in.foresee()
		}
		return b != nil && (b.Scheme.Directs || in.directed) && hasLabel(b.Scheme.Type)
	case *ast.Field:
		return slices.ContainsFunc(in.meanings(typed.FieldSpace, e.Name), func(m *typed.Member) bool {
			return slices.ContainsFunc(m.Record.Args, hasLabel)
		})
	case *ast.Lambda:
		if e.Label != "" {
			return true
		}
	case *ast.Annot:
		return mentionsLabel(e.Type)
	case *ast.LetItem:
		return true // its names cannot be looked up from here
	}
	return levels > 0 && slices.ContainsFunc(ast.Children(e), func(child ast.Expr) bool { return in.mayTakeLabels(child, levels-1) })
}

func hasLabel(t types.Type) bool {
	arrow, ok := types.Resolve(t).(*types.Arrow)
	return ok && (arrow.Label != "" || hasLabel(arrow.Result))
}

func mentionsLabel(t ast.Type) bool {
	arrow, ok := t.(*ast.ArrowType)
	return ok && (arrow.Label != "" || mentionsLabel(arrow.Result))
}

// A slot is a parameter, and what a call has for it.
type slot struct {
	label   string
	param   types.Type // nil if the function's type does not say
	arg     *ast.App   // nil if there is no argument
	skipped bool       // it is optional, and an argument after it is given
}

// assign finds the argument for each parameter of the type t, as far as the
// last that is given.
func (in *inferencer) assign(written *spine, t types.Type) (slots []slot) {
	args, whole := slices.Clone(written.args), t
	positional := func(arg *ast.App) bool { return arg.Label.Text == "" }
	ignoreLabels := isTotal(t, args)
	for arrow, ok := types.Resolve(t).(*types.Arrow); ok && len(args) > 0; arrow, ok = types.Resolve(t).(*types.Arrow) {
		s, name := slot{label: arrow.Label, param: arrow.Param}, strings.TrimPrefix(arrow.Label, "?")
		i := slices.IndexFunc(args, func(arg *ast.App) bool {
			return strings.TrimPrefix(arg.Label.Text, "?") == name || ignoreLabels && !arrow.IsOptional()
		})
		in.Step(len(args))
		if i >= 0 {
			s.arg = args[i]
			args = slices.Delete(args, i, i+1)
		} else {
			s.skipped = arrow.IsOptional() && slices.ContainsFunc(args, positional)
		}
		slots, t = append(slots, s), arrow.Result
	}
	for _, arg := range args { // of the rest nothing is known, so they stay as written
		if !isOpen(t) && !positional(arg) {
			panic(observe.Refusal{Diagnostic: in.blame.NoSuchLabel(arg, written.head, whole)})
		}
		slots = append(slots, slot{label: arg.Label.Text, arg: arg})
	}
	return slots
}

// isTotal reports whether a call gives every argument that is not optional, and
// none with a label. Then they are taken in order.
func isTotal(t types.Type, args []*ast.App) bool {
	required := 0
	for ; types.IsFunction(t); t = types.ResultOf(t) {
		if !types.Resolve(t).(*types.Arrow).IsOptional() {
			required++
		}
	}
	return !isOpen(t) && required == len(args) && !slices.ContainsFunc(args, func(arg *ast.App) bool { return arg.Label.Text != "" })
}

// labelled is T-Label. A parameter that is left out before one that is given
// becomes a parameter of the result.
//
//	Γ ⊢ f : l₁:τ₁ -> … -> lₙ:τₙ -> τ    Γ ⊢ eᵢ : τᵢ′    τᵢ′ ~ τᵢ
//	───────────────────────────────────────────────────────────
//	        Γ ⊢ f ~l₁:e₁ … ~lₙ:eₙ : τ, in any order
func (in *inferencer) labelled(e *ast.App, written *spine) typed.Expr {
	in.directed = true
	fun := in.expr(written.head)
	slots := in.assign(written, in.known(typeOf(fun)))
	for len(slots) > 0 && (slots[0].arg != nil || slots[0].skipped) {
		arg, mode := in.argumentFor(slots[0], e, typeOf(fun))
		fun, slots = in.pass(e, fun, arg, mode, slots[0]), slots[1:]
		in.solve()
	}
	values := []typed.Expr{fun}
	for _, s := range slots {
		var value typed.Expr
		if s.arg != nil || s.skipped {
			value, _ = in.argumentFor(s, e, &types.Arrow{Param: cmp.Or(s.param, types.Type(in.Fresh())), Mode: types.ByValue})
		}
		values = append(values, value)
	}
	if len(slots) == 0 {
		return fun
	}
	return in.partial(e, values, slots, 0)
}

// partial names the function and the arguments that are given, from index next
// on, and then returns a function of those that are not.
func (in *inferencer) partial(e *ast.App, values []typed.Expr, slots []slot, next int) typed.Expr {
	for ; next < len(values); next++ {
		i := next
		if e.Dialect().RightToLeft {
			i = len(values) - 1 - next
		}
		if values[i] != nil && !isAtomic(values[i]) {
			return in.sharing(values[i], func(x *typed.Var) typed.Expr {
				values[i] = x
				return in.partial(e, values, slots, next+1)
			})
		}
	}
	if i := slices.Index(values, nil); i >= 0 {
		return in.abstraction(e, slots[i-1].label, slots[i-1].param, func(x *typed.Var) typed.Expr {
			values[i] = x
			return in.partial(e, values, slots, next)
		})
	}
	fun := values[0]
	for i, s := range slots {
		fun = in.pass(e, fun, values[i+1], types.ByValue, s)
	}
	return fun
}

func isAtomic(e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.Lit:
		return true
	case *typed.Var:
		return e.Binding.Delayed == nil
	}
	return false
}

// argumentFor infers what is passed in a slot, to a function of type fun.
func (in *inferencer) argumentFor(s slot, whole *ast.App, fun types.Type) (typed.Expr, types.Type) {
	arrow := &types.Arrow{Param: s.param, Label: s.label}
	switch {
	case s.arg == nil:
		return in.option(whole, nil), types.ByValue
	case arrow.IsOptional() && !strings.HasPrefix(s.arg.Label.Text, "?"):
		return in.option(whole, in.expect(s.arg.Arg, arrow.Given(), rule.Label)), types.ByValue
	case arrow.IsOptional() && s.param == nil:
		return in.expect(s.arg.Arg, in.optionOf(in.Fresh(), whole.Span), rule.Label), types.ByValue
	}
	return in.argument(s.arg.Arg, fun)
}

// pass applies a function to the argument of one slot.
func (in *inferencer) pass(e *ast.App, fun, arg typed.Expr, mode types.Type, s slot) typed.Expr {
	arrow := &types.Arrow{Param: typeOf(arg), Result: in.Fresh(), Row: in.row, Mode: mode, Label: s.label}
	in.equate(typeOf(fun), arrow, rule.App, cmp.Or(s.arg, e))
	return call(e, fun, arg, arrow)
}

// erased gives a function None for its first, optional, parameters, if its
// place wants a function that has no label there.
func (in *inferencer) erased(e typed.Expr, want func() types.Type) typed.Expr {
	if _, isLiteral := e.(*typed.Lit); !in.directed || isLiteral {
		return e
	}
	in.solve()
	for {
		arrow, ok := types.Resolve(typeOf(e)).(*types.Arrow)
		if !ok || !arrow.IsOptional() {
			return e
		}
		if plain, ok := types.Resolve(want()).(*types.Arrow); !ok || plain.Label != "" {
			return e
		}
		e = in.applyTo(e.Info(), e, in.option(e.Info(), nil))
	}
}
