package check

import (
	"slices"

	"poly/internal/base/text"
	"poly/internal/base/tree/ir"
)

// expr returns the type of e.
func (c *checker) expr(e ir.Expr) ir.Type {
	c.meter.Step()
	switch e := e.(type) {
	case *ir.Lit:
		return e.Type
	case *ir.Ref:
		return c.variable(e)
	case *ir.Prim:
		return e.Type
	case *ir.Op:
		return e.Type()
	case *ir.Con:
		if c.conTypes[e.Constructor] == nil {
			c.conTypes[e.Constructor] = e.Type()
		}
		return c.conTypes[e.Constructor]
	case *ir.Lambda:
		return &ir.Fun{Param: e.Param.Type, Result: c.under(e.Body, e.Span, "T-Abs", e.Param)}
	case *ir.App:
		return c.application(e)
	case *ir.TypeLambda:
		c.enterType(e.Span, "T-TAbs", e.Param)
		body := c.expr(e.Body)
		delete(c.typeVars, e.Param)
		return &ir.Forall{Var: e.Param, Body: body}
	case *ir.TypeApp:
		s := ir.Substitution{}
		t := c.typeApplication(e, s)
		return s.Metered(t, &c.meter)
	case *ir.Tuple:
		t := &ir.TupleType{Elems: make([]ir.Type, len(e.Elems))}
		for i, elem := range e.Elems {
			t.Elems[i] = c.expr(elem)
		}
		return t
	case *ir.Return:
		c.wellFormed(e.Monad, e.Span)
		return &ir.Comp{Monad: e.Monad, Result: c.expr(e.Value)}
	case *ir.Lift:
		return c.lift(e)
	case *ir.Bind:
		return c.bind(e)
	case *ir.Let:
		return c.let(e)
	case *ir.LetRec:
		return c.letRec(e)
	case *ir.Case:
		return c.caseOf(e)
	}
	return c.handle(e.(*ir.Handle))
}

// variable is T-Var.
func (c *checker) variable(e *ir.Ref) ir.Type {
	if e.Var.Def != nil {
		c.enqueue(e.Var.Def)
	} else if !c.vars[e.Var] {
		fail(e.Span, "T-Var", "Not in scope: `%s`", e.Var.Name)
	}
	return e.Var.Type
}

// application is T-App.
func (c *checker) application(e *ir.App) ir.Type {
	if prim, types := catchOf(e); prim {
		return c.catch(e, types)
	}
	t := c.expr(e.Fun)
	fun, ok := ir.Unfold(t).(*ir.Fun)
	if !ok {
		fail(e.Fun.Where(), "T-App", "this is applied to an argument, but its type %s is not a function type", show(t))
	}
	arg := c.expr(e.Arg)
	earlier := len(c.widened)
	if e.Exact = c.equal(arg, fun.Param); !e.Exact && !c.compatible(arg, fun.Param) {
		fail(e.Arg.Where(), "T-App", "this argument has type %s, which is not compatible with the parameter's type %s", show(arg), show(fun.Param))
	}
	if last := len(c.widened) - 1; last >= earlier && c.widened[last].to == ir.Unfold(fun.Param) {
		c.widened[last].call = e
	}
	e.Suspended = ir.IsComp(fun.Result)
	return fun.Result
}

// catchOf recognises catch_error [E] [A] m h, and returns E and A.
func catchOf(e *ir.App) (found bool, types [2]ir.Type) {
	if ir.CallOf(e, "catch_error") == nil {
		return false, types
	}
	second, ok := e.Fun.(*ir.App).Fun.(*ir.TypeApp)
	if !ok {
		return false, types
	}
	first, ok := second.Fun.(*ir.TypeApp)
	if !ok {
		return false, types
	}
	_, found = first.Fun.(*ir.Prim)
	return found, [2]ir.Type{first.Arg, second.Arg}
}

// catch is T-Catch. The thesis gives catch_error a type at one monad. A full call
// is typed at the larger of its two arguments' monads instead, so that it works in
// any stack that has the layer Error E.
func (c *checker) catch(e *ir.App, types [2]ir.Type) ir.Type {
	inner := e.Fun.(*ir.App)
	c.expr(inner.Fun)
	body, handler := c.computation(inner.Arg, "T-Catch"), c.expr(e.Arg)
	monad := body.Monad
	if fun, ok := handler.(*ir.Fun); ok {
		if recovery, ok := fun.Result.(*ir.Comp); ok {
			monad = c.highest(monad, recovery.Monad, e.Arg, "T-Catch")
		}
	}
	layer := ir.Layer{Effect: ir.Error, Arg: types[0]}
	if monad.IsPure() { // as the thesis's type has it, since Id is compatible with Error E
		monad = monad.With(layer)
	}
	if monad.Index(layer) < 0 {
		fail(e.Span, "T-Catch", "the monad %s has no layer %s", show(monad), show(&ir.Stack{Layers: []ir.Layer{layer}}))
	}
	result := &ir.Comp{Monad: monad, Result: types[1]}
	wanted := &ir.Fun{Param: types[0], Result: result}
	if !c.compatible(body, result) {
		fail(inner.Arg.Where(), "T-Catch", "this computation has type %s, which is not compatible with %s", show(body), show(result))
	}
	if !c.compatible(handler, wanted) {
		fail(e.Arg.Where(), "T-Catch", "this handler has type %s, which is not compatible with %s", show(handler), show(wanted))
	}
	e.Catch, e.Suspended = monad, true
	inner.Exact, e.Exact = c.equal(body.Result, types[1]), c.equal(handler, wanted)
	return result
}

// typeApplication is T-TApp. For `f [A] [B]` it collects all the type arguments in
// s, and returns the type to which s must be applied. So a large type is copied
// once, and not once for each argument.
func (c *checker) typeApplication(e *ir.TypeApp, s ir.Substitution) ir.Type {
	var t ir.Type
	if inner, ok := e.Fun.(*ir.TypeApp); ok {
		t = c.typeApplication(inner, s)
	} else {
		t = c.expr(e.Fun)
	}
	forall, ok := t.(*ir.Forall)
	if !ok { // an earlier argument may have been a forall
		t = s.Metered(t, &c.meter)
		clear(s)
		if forall, ok = ir.Unfold(t).(*ir.Forall); !ok {
			fail(e.Fun.Where(), "T-TApp", "this is applied to a type, but its type %s is not a forall", show(t))
		}
	}
	requireKind(e.Arg, forall.Var, e.Span, "T-TApp")
	c.wellFormed(e.Arg, e.Span)
	s[forall.Var] = e.Arg
	return forall.Body
}

func (c *checker) computation(e ir.Expr, rule string) *ir.Comp {
	return requireComp(c.expr(e), e, rule)
}

func requireComp(t ir.Type, e ir.Expr, rule string) *ir.Comp {
	comp, ok := ir.Unfold(t).(*ir.Comp)
	if !ok {
		fail(e.Where(), rule, "this must be a computation, but its type %s is not monadic", show(t))
	}
	return comp
}

func (c *checker) highest(a, b *ir.Stack, e ir.Expr, rule string) *ir.Stack {
	monad := ir.Highest(a, b)
	if monad == nil {
		fail(e.Where(), rule, "the monad %s is not compatible with %s", show(b), show(a))
	}
	return monad
}

// lift is T-Lift.
func (c *checker) lift(e *ir.Lift) ir.Type {
	c.wellFormed(e.From, e.Span)
	c.wellFormed(e.To, e.Span)
	comp := c.computation(e.Comp, "T-Lift")
	if !comp.Monad.Below(e.From) {
		fail(e.Comp.Where(), "T-Lift", "this computation's monad %s is not compatible with %s", show(comp.Monad), show(e.From))
	}
	if !e.From.LiftsTo(e.To) {
		fail(e.Span, "T-Lift", "%s is not a suffix of %s", show(e.From), show(e.To))
	}
	e.Exact = e.From.Below(comp.Monad)
	return &ir.Comp{Monad: e.To, Result: comp.Result}
}

// bound is given the type t of the computation in a bind. It returns that
// computation's monad, and the type of the variable. Usually t is M T and the
// variable has the type T. With layers, t may be forall A . M T, and the variable
// then has the type forall A . T. Only at top level may M itself end in one of the
// quantified variables.
func (c *checker) bound(x *ir.Var, t ir.Type, e ir.Expr) (*ir.Stack, ir.Type) {
	var vars []*ir.TypeVar
	for forall, ok := ir.Unfold(t).(*ir.Forall); ok && c.layered; forall, ok = ir.Unfold(t).(*ir.Forall) {
		vars, t = append(vars, forall.Var), forall.Body
	}
	comp := requireComp(t, e, "T-Bind")
	if x.Def == nil && slices.Contains(vars, comp.Monad.Tail) {
		fail(e.Where(), "T-Bind", "only a top-level bind may quantify its own monad")
	}
	if len(vars) > 0 {
		c.quantified[x] = len(vars)
	}
	return comp.Monad, ir.Quantify(vars, comp.Result)
}

// bind is T-Bind, which the thesis calls T-Let.
func (c *checker) bind(e *ir.Bind) ir.Type {
	monad, t := c.bound(e.Var, c.expr(e.First), e.First)
	c.requireBinder(e.Var, t, e.First, "T-Bind")
	rest := requireComp(c.under(e.Rest, e.Span, "T-Bind", e.Var), e.Rest, "T-Bind")
	e.Monad, e.Covers = monad, monad.Below(rest.Monad)
	if e.Covers {
		return rest
	}
	return &ir.Comp{Monad: c.highest(monad, rest.Monad, e.Rest, "T-Bind"), Result: rest.Result}
}

func (c *checker) requireBinder(v *ir.Var, t ir.Type, e ir.Expr, rule string) {
	if !c.equal(t, v.Type) {
		fail(e.Where(), rule, "this gives a value of type %s, but `%s` is declared as %s", show(t), v.Name, show(v.Type))
	}
}

func (c *checker) let(e *ir.Let) ir.Type {
	c.requireBinder(e.Var, c.expr(e.Value), e.Value, "T-PureLet")
	t := c.under(e.Body, e.Span, "T-PureLet", e.Var)
	e.Suspended = ir.IsComp(t)
	return t
}

// letRec is T-LetRec.
func (c *checker) letRec(e *ir.LetRec) ir.Type {
	c.enter(e.Span, "T-LetRec", e.Vars)
	for i, value := range e.Values {
		c.requireBinder(e.Vars[i], c.expr(value), value, "T-LetRec")
	}
	t := c.expr(e.Body)
	c.leave(e.Vars)
	e.Suspended = ir.IsComp(t)
	return t
}

// caseOf is T-Case. The type of a case is that of the alternative with which all
// the others are compatible.
func (c *checker) caseOf(e *ir.Case) (result ir.Type) {
	subject := ir.Unfold(c.expr(e.Subject))
	types := make([]ir.Type, len(e.Alts))
	for i, alt := range e.Alts {
		c.pattern(alt, subject)
		types[i] = c.under(alt.Body, alt.Span, "T-Case", alt.Vars...)
		switch {
		case i > 0 && c.compatible(types[i], result):
		case i == 0 || c.compatible(result, types[i]):
			result = types[i]
		default:
			fail(alt.Body.Where(), "T-Case", "this alternative has type %s, which is not compatible with the earlier %s", show(types[i]), show(result))
		}
	}
	for i, alt := range e.Alts {
		alt.Exact = c.equal(types[i], result)
	}
	e.Suspended = ir.IsComp(result)
	return result
}

func (c *checker) pattern(alt *ir.Alt, subject ir.Type) {
	var parts []ir.Type
	fits := true
	switch alt.Form {
	case ir.AnyForm:
		parts = []ir.Type{subject}[:min(1, len(alt.Vars))]
	case ir.LitForm:
		fits = c.equal(alt.Lit.Type, subject)
	case ir.TupleForm:
		tuple, ok := subject.(*ir.TupleType)
		fits = ok
		if ok {
			parts = tuple.Elems
		}
	case ir.ConForm:
		named, ok := subject.(*ir.Named)
		if fits = ok && named.Data == alt.Con.Data; fits && alt.Record == nil {
			parts = alt.Con.FieldsAt(named.Args)
		} else if fits = fits && c.equal(alt.Record, subject) && alt.First+len(alt.Vars) <= len(alt.Con.Fields); fits {
			parts = alt.Con.FieldRange(named.Args, alt.First, len(alt.Vars))
		}
	}
	if !fits {
		fail(alt.Span, "T-Case", "this pattern cannot match a value of type %s", show(subject))
	}
	if len(parts) != len(alt.Vars) {
		fail(alt.Span, "T-Case", "this pattern binds %s, but the value has %d", text.Count(len(alt.Vars), "part"), len(parts))
	}
	for i, v := range alt.Vars {
		if !c.equal(v.Type, parts[i]) {
			fail(alt.Span, "T-Case", "`%s` is declared as %s, but it matches a value of type %s", v.Name, show(v.Type), show(parts[i]))
		}
	}
}

// handle is T-Handle: the body may have the handled layers above the monad M
// of the whole, and every clause is a computation in M.
func (c *checker) handle(e *ir.Handle) ir.Type {
	c.wellFormed(e.Monad, e.Span)
	inner := e.Monad
	for _, clause := range e.Clauses {
		inner = inner.With(ir.Layer{Effect: clause.Op})
	}
	body := c.computation(e.Body, "T-Handle")
	if !body.Monad.Below(inner) {
		fail(e.Body.Where(), "T-Handle", "this computation's monad %s is not compatible with %s", show(body.Monad), show(inner))
	}
	result := &ir.Comp{Monad: e.Monad, Result: body.Result}
	if r := e.Return; r != nil {
		c.requireBinder(r.Arg, body.Result, e.Body, "T-Handle")
		t := requireComp(c.under(r.Body, r.Span, "T-Handle", r.Arg), r.Body, "T-Handle")
		result.Result = t.Result
		c.requireClause(t, result, r)
	}
	for _, clause := range e.Clauses {
		c.clause(clause, result)
	}
	return result
}

func (c *checker) clause(clause *ir.Clause, result *ir.Comp) {
	op, s := clause.Op, ir.Substitution{}
	if len(clause.TypeParams) != len(op.Vars) {
		fail(clause.Span, "T-Handle", "a clause for `%s` binds %s", op.Name, text.Count(len(op.Vars), "type variable"))
	}
	for i, param := range clause.TypeParams {
		c.enterType(clause.Span, "T-Handle", param)
		defer delete(c.typeVars, param)
		s[op.Vars[i]] = param
	}
	arg, resume := s.Metered(op.Param, &c.meter), &ir.Fun{Param: s.Metered(op.Result, &c.meter), Result: result}
	if !c.equal(clause.Arg.Type, arg) || !c.equal(clause.Resume.Type, resume) {
		fail(clause.Span, "T-Handle", "a clause for `%s` binds an argument of type %s and a continuation of type %s", op.Name, show(arg), show(resume))
	}
	c.requireClause(c.under(clause.Body, clause.Span, "T-Handle", clause.Arg, clause.Resume), result, clause)
}

func (c *checker) requireClause(t, want ir.Type, clause *ir.Clause) {
	if !c.compatible(t, want) {
		fail(clause.Body.Where(), "T-Handle", "this clause has type %s, which is not compatible with %s", show(t), show(want))
	}
}
