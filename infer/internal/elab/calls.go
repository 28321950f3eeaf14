package elab

import (
	"slices"
	"strings"

	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file elaborates labelled and optional arguments. Once the type of the
// function is known, the arguments are put in the order of its parameters, so that
// the call is a plain curried one. An optional parameter is an Option:
//
//	f : x:Int -> ?step:Int -> Unit -> Int
//	f () ~x:1   ⇒   f 1 None ()

// An argument is one of those of a call, which has been inferred.
type argument struct {
	*ast.App
	value typed.Expr
	mode  types.Type
}

func (a *argument) isPositional() bool { return a.Label.Text == "" }

// Call is T-Label. It returns nil if e is sure to be a plain call.
//
//	Γ ⊢ f : l₁:τ₁ -> … -> lₙ:τₙ -> τ    Γ ⊢ eᵢ : τᵢ′    τᵢ′ ~ τᵢ
//	───────────────────────────────────────────────────────────
//	           Γ ⊢ f ~l₁:e₁ … ~lₙ:eₙ : τ, in any order
func (el *Elaborator) Call(e *ast.App) typed.Expr {
	if !el.mentions.labels {
		return nil
	}
	if e == el.plainCall || el.isPlain(e) {
		el.plainCall = e.Fun
		return nil
	}
	el.in.Applying(rule.Label)
	head, written := spine(e)
	fun, args := el.in.Infer(head), make([]*argument, len(written))
	for i, app := range written {
		args[i] = &argument{App: app}
		args[i].value, args[i].mode = el.in.Argument(app.Arg, nil)
	}
	return el.callWhenKnown(e, fun, args)
}

// spine splits `f a b` into f and its applications, `f a` first.
func spine(e ast.Expr) (head ast.Expr, apps []*ast.App) {
	for app, ok := e.(*ast.App); ok; app, ok = e.(*ast.App) {
		e, apps = app.Fun, append(apps, app)
	}
	slices.Reverse(apps)
	return e, apps
}

// isPlain reports whether a call has no labels, and calls a name whose type shows
// an unlabelled parameter for each argument.
func (el *Elaborator) isPlain(e *ast.App) bool {
	head, apps := spine(e)
	name, isName := head.(*ast.Var)
	if !isName || slices.ContainsFunc(apps, func(app *ast.App) bool { return app.Label.Text != "" }) {
		return false
	}
	m := el.names.Peek(typed.ValueSpace, env.NameOf(name))
	if m == nil || m.Binding.Con != nil {
		return el.names.AsField(name) == nil // `lazy e`, a constructor, or an error
	}
	t := m.Binding.Scheme.Type
	for range apps {
		arrow, ok := types.Resolve(t).(*types.Arrow)
		if !ok || arrow.Label != "" {
			return !ok && types.Unknown(t) == nil
		}
		t = arrow.Result
	}
	return true
}

// callWhenKnown returns the call of fun, once enough is known of its type.
func (el *Elaborator) callWhenKnown(e *ast.App, fun typed.Expr, args []*argument) typed.Expr {
	slot := el.slot(e, fun)
	holds := []types.Type{hm.TypeOf(fun), slot.Type}
	for _, arg := range args {
		holds = append(holds, hm.TypeOf(arg.value), arg.mode)
	}
	needs := func() []*types.Var {
		if t := hm.TypeOf(fun); !types.IsFunction(t) || mayBeTotal(t, args) {
			return finalHead(t)()
		}
		return nil
	}
	knownAtOnce := len(needs()) == 0
	el.in.Wait(&hm.Waiting{Needs: needs, Holds: holds, Effectful: true, Resume: func() {
		el.settledIf(!knownAtOnce && !el.isAsWritten(hm.TypeOf(fun), args), e)
		el.fill(slot, el.reorder(e, fun, args), rule.Label, e)
	}}, rule.Label, e)
	return slot
}

// mayBeTotal reports whether a call has no labels, although its function has some,
// and one argument for each parameter that is not optional. If the function's result
// is then no function, OCaml calls that a total application and ignores the labels.
func mayBeTotal(t types.Type, args []*argument) bool {
	required, labelled := 0, false
	for arrow, ok := types.Resolve(t).(*types.Arrow); ok; arrow, ok = types.Resolve(arrow.Result).(*types.Arrow) {
		if !arrow.IsOptional() {
			required, labelled = required+1, labelled || arrow.Label != ""
		}
	}
	return labelled && required == len(args) && !slices.ContainsFunc(args, func(arg *argument) bool { return !arg.isPositional() })
}

// A parameter is one of a function's, and what a call has for it.
type parameter struct {
	label   string
	t       types.Type // nil if the function's type does not say
	arg     *argument  // nil if the call has none
	skipped bool       // it is optional, and a positional argument comes after it
}

func (p parameter) isSupplied() bool { return p.arg != nil || p.skipped }

// assign finds the argument for each parameter of the type t, as far as the last
// that has one. It also returns the arguments that are left, and what is left of t.
func (el *Elaborator) assign(t types.Type, args []*argument) (params []parameter, left []*argument, rest types.Type) {
	ignoreLabels := mayBeTotal(t, args) && types.Unknown(types.FinalResult(t)) == nil
	left = slices.Clone(args)
	for arrow, ok := types.Resolve(t).(*types.Arrow); ok && len(left) > 0; arrow, ok = types.Resolve(t).(*types.Arrow) {
		p, name := parameter{label: arrow.Label, t: arrow.Param}, strings.TrimPrefix(arrow.Label, "?")
		i := slices.IndexFunc(left, func(arg *argument) bool {
			return strings.TrimPrefix(arg.Label.Text, "?") == name || ignoreLabels && !arrow.IsOptional()
		})
		el.in.Step(len(left))
		if i >= 0 {
			p.arg = left[i]
			left = slices.Delete(left, i, i+1)
		} else {
			p.skipped = arrow.IsOptional() && slices.ContainsFunc(left, (*argument).isPositional)
		}
		params, t = append(params, p), arrow.Result
	}
	return params, left, t
}

// isAsWritten reports whether some arguments are the first parameters of t, in order.
func (el *Elaborator) isAsWritten(t types.Type, args []*argument) bool {
	params, _, _ := el.assign(t, args)
	for i, p := range params {
		if i >= len(args) || p.arg != args[i] || p.label != p.arg.Label.Text {
			return false
		}
	}
	return true
}

// reorder passes the arguments in the order of the parameters.
func (el *Elaborator) reorder(e *ast.App, fun typed.Expr, args []*argument) typed.Expr {
	whole := hm.TypeOf(fun)
	params, left, rest := el.assign(whole, args)
	gap := slices.IndexFunc(params, func(p parameter) bool { return !p.isSupplied() })
	if len(left) > 0 && len(params) > 0 && gap < 0 && types.Unknown(rest) != nil {
		// In `id f 1`, the arguments so far may yet tell what the result is.
		return el.callWhenKnown(e, el.passAll(e, fun, params), left)
	}
	for _, arg := range left { // nothing is known of these, so they stay as they are written
		if types.Unknown(rest) == nil && !arg.isPositional() {
			head, _ := spine(e)
			panic(hm.Error{Diagnostic: el.names.Blame.NoSuchLabel(arg.App, head, whole)})
		}
		params = append(params, parameter{label: arg.Label.Text, arg: arg})
	}
	if gap < 0 {
		return el.passAll(e, fun, params)
	}
	values := []typed.Expr{el.passAll(e, fun, params[:gap])}
	for _, p := range params[gap:] {
		values = append(values, el.valueFor(e, p))
	}
	return el.partial(e, values, params[gap:], 0)
}

func (el *Elaborator) passAll(e *ast.App, fun typed.Expr, params []parameter) typed.Expr {
	for _, p := range params {
		value, mode := el.valueFor(e, p), types.Type(types.ByValue)
		if p.arg != nil && value == p.arg.value {
			mode = p.arg.mode
		}
		fun = el.pass(e, fun, value, mode, p)
	}
	return fun
}

// pass applies a function to the value for one parameter.
func (el *Elaborator) pass(e *ast.App, fun, value typed.Expr, mode types.Type, p parameter) typed.Expr {
	arrow, cause := &types.Arrow{Param: hm.TypeOf(value), Result: el.in.Fresh(), Row: el.in.Row(), Mode: mode, Label: p.label}, e
	if p.arg != nil {
		cause = p.arg.App
	}
	el.in.Equate(hm.TypeOf(fun), arrow, rule.App, cause)
	return typed.NewApp(e.Span, fun, value, arrow)
}

// valueFor returns what is passed for a parameter, or nil if it is not supplied.
// For ?x, the argument `~x:1` is passed as `Some 1`, and `?x:o` as it is.
func (el *Elaborator) valueFor(e *ast.App, p parameter) typed.Expr {
	arrow := &types.Arrow{Param: p.t, Label: p.label}
	switch {
	case p.skipped:
		return el.option(e, nil)
	case p.arg == nil:
		return nil
	case arrow.IsOptional() && !strings.HasPrefix(p.arg.Label.Text, "?"):
		el.in.Equate(hm.TypeOf(p.arg.value), arrow.Given(), rule.Label, p.arg.Arg)
		return el.option(e, p.arg.value)
	case arrow.IsOptional() && p.t == nil:
		el.in.Equate(hm.TypeOf(p.arg.value), el.names.OptionOf(el.in.Fresh(), e.Span), rule.Label, p.arg.Arg)
	}
	return p.arg.value
}

// option returns `Some value`, or with nil `None`.
func (el *Elaborator) option(at ast.Node, value typed.Expr) (result typed.Expr) {
	el.in.Unobserved(func() {
		if value == nil {
			result = el.Library("None", at.Where())
		} else {
			result = el.apply(value.Info(), el.Library("Some", value.Info().Span), value)
		}
	})
	return result
}

// partial is for a call that leaves out a parameter before one that it supplies. It
// becomes a function of those that are left out, but what is supplied is evaluated now:
//
//	sub ~y:(read ())   ⇒   let y = read () in \~x -> sub x y
//
// Values holds the function and then a value, or nil, for each parameter. Those
// before index next have been dealt with.
func (el *Elaborator) partial(e *ast.App, values []typed.Expr, params []parameter, next int) typed.Expr {
	for ; next < len(values); next++ {
		i := next
		if e.Dialect().RightToLeft {
			i = len(values) - 1 - next
		}
		if values[i] != nil && !isAtomic(values[i]) {
			return el.let(values[i], func(x *typed.Var) typed.Expr {
				values[i] = x
				return el.partial(e, values, params, next+1)
			})
		}
	}
	if i := slices.Index(values, nil); i >= 0 {
		lambda := el.lambda(e, params[i-1].t, func(x *typed.Var) typed.Expr {
			values[i] = x
			return el.partial(e, values, params, next)
		})
		lambda.Type.(*types.Arrow).Label = params[i-1].label
		return lambda
	}
	fun := values[0]
	for i, p := range params {
		fun = el.pass(e, fun, values[i+1], types.ByValue, p)
	}
	return fun
}

func isAtomic(e typed.Expr) bool {
	switch e := typed.Contents(e).(type) {
	case *typed.Lit:
		return true
	case *typed.Var:
		return e.Binding.Delayed == nil
	}
	return false
}

// An Omission is an expression that OmitOptional has changed.
type Omission struct{ ast.Expr }

// OmitOptional is for an expression that must fit a type from elsewhere. If it is a
// function whose first parameters are optional, and a function with no label is
// wanted, it is given None for those. So `map bump xs` works although bump has the
// type ?step:Int -> Int -> Int.
func (el *Elaborator) OmitOptional(written ast.Expr, e typed.Expr) typed.Expr {
	t := hm.TypeOf(e)
	if !el.mentions.labels || types.Unknown(t) == nil && !startsOptional(t) || isData(e) {
		return e
	}
	slot := el.slot(written, e)
	needs := func() []*types.Var {
		own, wanted := types.Unknown(t), types.Unknown(slot.Type)
		if own == nil && !startsOptional(t) || wanted == nil && !startsPlain(slot.Type) || own == wanted {
			return nil
		}
		return slices.DeleteFunc([]*types.Var{own, wanted}, func(v *types.Var) bool { return v == nil })
	}
	// Most arguments are no functions at all, so it takes a sign of one to outlast a let.
	patient := func() bool { return startsOptional(t) || startsPlain(slot.Type) }
	el.in.Wait(&hm.Waiting{Needs: needs, Holds: []types.Type{t, slot.Type}, Effectful: true, Patient: patient, Resume: func() {
		for startsOptional(hm.TypeOf(e)) && startsPlain(slot.Type) {
			el.settledIf(true, Omission{written})
			el.in.Unobserved(func() { e = el.apply(e.Info(), e, el.option(e.Info(), nil)) })
		}
		el.fill(slot, e, rule.Label, written)
	}}, rule.None, written)
	return slot
}

// isData reports whether e is a literal or a constructor, which has no optional parameter.
func isData(e typed.Expr) bool {
	_, isLiteral := typed.Contents(e).(*typed.Lit)
	return isLiteral || typed.IsConstruction(e)
}

func startsOptional(t types.Type) bool {
	arrow, ok := types.Resolve(t).(*types.Arrow)
	return ok && arrow.IsOptional()
}

func startsPlain(t types.Type) bool {
	arrow, ok := types.Resolve(t).(*types.Arrow)
	return ok && arrow.Label == ""
}
