package lower

import (
	"math/big"
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// term lowers an expression.
func (l *lowering) term(e typed.Expr) term {
	l.meter.Step()
	if l.marks != nil {
		return l.marked(e, nil, func() term { return l.form(e) })
	}
	return l.form(e)
}

// form has a case for each form of expression.
func (l *lowering) form(e typed.Expr) term {
	switch e := e.(type) {
	case *lowered:
		return pure(e.expr)
	case *typed.Lit:
		return pure(constant(e.Span, e.Value))
	case *typed.Var, *typed.App:
		return l.call(e, nil)
	case *typed.Lambda:
		return pure(l.lambda(e, nil))
	case *typed.Let:
		return l.let(e)
	case *typed.Seq:
		l.discard(l.term(e.First), e.First.Info().Type)
		return l.term(e.Then)
	case *typed.If:
		return l.ifThenElse(l.value(e.Cond), l.blockOf(e.Then), l.blockOf(e.Else))
	case *typed.Tuple:
		return pure(&ir.Tuple{Span: e.Span, Elems: l.values(e.Span, e.Elems...)})
	case *typed.List:
		return pure(list(e.Span, l.named(e.Type).Args[0], l.values(e.Span, e.Elems...)))
	case *typed.Record:
		return l.record(e)
	case *typed.Field:
		return l.field(e)
	case *typed.SetField:
		return l.setField(e)
	case *typed.Array:
		return l.array(e)
	case *typed.For:
		return l.forLoop(e)
	case *typed.While:
		return l.whileLoop(e)
	case *typed.NewException:
		return l.newException(e)
	case *typed.NewOperation:
		l.operationStamps[e.Op] = l.newStamp(e.Span)
		return pure(unit(e.Span))
	case *typed.AssertFalse:
		return l.raise(&ir.Con{Span: e.Span, Constructor: ir.AssertFailure}, e.Type)
	case *typed.Match:
		return l.match(e)
	case *typed.Amb:
		return l.amb(e)
	case *typed.Try:
		return l.try(e)
	}
	return l.handle(e.(*typed.Handle))
}

func constant(at source.Span, c ast.Constant) ir.Expr {
	if c.Kind == ast.BoolLit {
		return &ir.Con{Span: at, Constructor: ir.Boolean(c.Bool)}
	}
	t := [...]*ir.Named{ast.UnitLit: ir.Unit, ast.IntLit: ir.Int, ast.FloatLit: ir.Float, ast.CharLit: ir.Char, ast.StringLit: ir.String}
	return &ir.Lit{Span: at, Type: t[c.Kind], Int: c.Int, Float: c.Float, Char: c.Char, String: c.String}
}

func unit(at source.Span) ir.Expr { return &ir.Lit{Span: at, Type: ir.Unit} }

func integer(at source.Span, n int) *ir.Lit {
	return &ir.Lit{Span: at, Type: ir.Int, Int: big.NewInt(int64(n))}
}

// discard evaluates a term only for what it does, as `e1; e2` does with e1.
func (l *lowering) discard(t term, typ types.Type) {
	if t.effectful || !isTrivial(t.expr) {
		l.letBind(&ir.Var{Name: "u", Type: l.typ(typ)}, t)
	}
}

func (l *lowering) ifThenElse(cond ir.Expr, then, otherwise term) term {
	at := cond.Where()
	alts := []*ir.Alt{{Span: at, Form: ir.ConForm, Con: ir.True}, {Span: at, Form: ir.ConForm, Con: ir.False}}
	return l.branches(&ir.Case{Span: at, Subject: cond, Alts: alts}, []term{then, otherwise})
}

func list(at source.Span, elem ir.Type, elems []ir.Expr) ir.Expr {
	e := ir.Instantiate(&ir.Con{Span: at, Constructor: ir.Nil}, elem)
	for _, first := range slices.Backward(elems) {
		e = ir.Apply(at, ir.Instantiate(&ir.Con{Span: at, Constructor: ir.Cons}, elem), first, e)
	}
	return e
}

// parameter returns the variable for a lambda's or a clause's parameter.
func (l *lowering) parameter(b *typed.Binding, mode types.Type) *ir.Var {
	v := &ir.Var{Name: b.Name, Type: l.parameterType(l.typ(b.Scheme.Type), mode)}
	l.alias(b, v)
	return v
}

func (l *lowering) alias(b *typed.Binding, v *ir.Var) {
	l.locals[b] = func(at source.Span) ir.Expr { return ref(at, v) }
	if l.marks != nil {
		l.marks.Binders[v] = append(l.marks.Binders[v], b.Span)
	}
}

// lambda lowers a function. Closed says, for each of its leading arrows, whether
// that is closed.
func (l *lowering) lambda(e *typed.Lambda, closed []bool) ir.Expr {
	arrow := types.Resolve(e.Type).(*types.Arrow)
	param := l.parameter(e.Param, arrow.Mode)
	if l.marks != nil {
		defer l.insideFunction(e)()
	}
	lambda := &ir.Lambda{Span: e.Span, Param: param, Body: l.functionBody(l.arrowMonad(arrow, closed), func() term {
		if len(closed) > 1 {
			return pure(l.lambda(e.Body.(*typed.Lambda), closed[1:]))
		}
		return l.term(e.Body)
	})}
	if l.isMarked(e) {
		l.marks.Lambdas[lambda] = true
	}
	return lambda
}

// functionBody lowers the body of a function, as a computation in a monad. If the
// monad is nil, the arrow is closed and pure, and the body is a plain value.
func (l *lowering) functionBody(monad *ir.Stack, f func() term) ir.Expr {
	if monad != nil {
		return l.computation(monad, f)
	}
	outer := l.monad
	l.monad = ir.Pure
	body := l.block(f)
	l.monad = outer
	return body.expr
}

// amb chooses the number of a branch, and then runs that branch.
func (l *lowering) amb(e *typed.Amb) term {
	choose := func(t ir.Type, choices []ir.Expr) term {
		return l.callEffectful(ir.Pure.With(ir.Layer{Effect: ir.NonDet}), primitive(e.Span, "choose", t), list(e.Span, t, choices))
	}
	if len(e.Branches) == 0 {
		return choose(l.typ(e.Type), nil)
	}
	c := &ir.Case{Span: e.Span}
	var numbers []ir.Expr
	var terms []term
	for i, branch := range e.Branches {
		number := integer(e.Span, i)
		c.Alts = append(c.Alts, &ir.Alt{Span: e.Span, Form: ir.LitForm, Lit: number})
		numbers, terms = append(numbers, number), append(terms, l.blockOf(branch))
	}
	c.Subject = l.letBind(&ir.Var{Name: "branch", Type: ir.Int}, choose(ir.Int, numbers))
	return l.branches(c, terms)
}

func (l *lowering) handle(e *typed.Handle) term {
	h := &ir.Handle{Span: e.Span, Monad: l.monad, Body: l.computation(l.stack(e.Row), func() term { return l.term(e.Body) })}
	if e.Return != nil {
		h.Return = l.clause(e.Return)
	}
	for _, c := range e.Clauses {
		h.Clauses = append(h.Clauses, l.clause(c))
	}
	return l.runHere(h, l.monad, l.deferredType(e.Type))
}

func (l *lowering) clause(c *typed.Clause) *ir.Clause {
	clause, typeVarCount := &ir.Clause{Span: c.Arg.Span}, l.typeVarCount
	for _, def := range c.Vars {
		l.rigid[def] = l.newTypeVar()
		clause.TypeParams = append(clause.TypeParams, l.rigid[def])
	}
	clause.Arg = l.parameter(c.Arg, types.ByValue)
	if c.Op != nil {
		clause.Op, clause.Resume = l.operation(c.Op), l.parameter(c.Resume, types.ByValue)
	}
	clause.Body = l.computation(l.monad, func() term { return l.term(c.Body) })
	if c.Op != nil && c.Op.Local {
		l.checkOperationStamp(clause, c.Op)
	}
	l.typeVarCount = typeVarCount
	return clause
}
