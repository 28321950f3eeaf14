package lower

import (
	"math/big"
	"slices"

	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/internal/tree/ir"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// term lowers an expression.
func (l *lowering) term(e typed.Expr) term {
	l.meter.Step()
	switch e := e.(type) {
	case *typed.Lit:
		return pure(constant(e.Span, e.Value))
	case *typed.Var, *typed.App:
		return l.call(e, nil)
	case *typed.Lambda:
		return pure(l.lambda(e, nil))
	case *typed.Let:
		l.localGroup(e.Group)
		return l.term(e.Body)
	case *typed.Seq:
		l.discard(l.term(e.First), e.First.Info().Type)
		return l.term(e.Then)
	case *typed.If:
		return l.choice(l.value(e.Cond), l.blockOf(e.Then), l.blockOf(e.Else))
	case *typed.Tuple:
		return pure(&ir.Tuple{Span: e.Span, Elems: l.values(e.Elems)})
	case *typed.List:
		return pure(list(e.Span, l.typeArgs(e.Type)[0], l.values(e.Elems)))
	case *typed.Record:
		return pure(l.record(e))
	case *typed.Field:
		return pure(l.field(e))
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
		return &ir.Con{Span: at, Constructor: boolean(c.Bool)}
	}
	t := [...]*ir.Named{ast.UnitLit: ir.Unit, ast.IntLit: ir.Int, ast.FloatLit: ir.Float, ast.CharLit: ir.Char, ast.StringLit: ir.String}
	return &ir.Lit{Span: at, Type: t[c.Kind], Int: c.Int, Float: c.Float, Char: c.Char, String: c.String}
}

func unit(at source.Span) ir.Expr { return &ir.Lit{Span: at, Type: ir.Unit} }

func boolean(b bool) *ir.Constructor {
	if b {
		return ir.True
	}
	return ir.False
}

func (l *lowering) discard(t term, typ types.Type) {
	if t.effectful || !isInert(t.expr) {
		l.name(&ir.Var{Name: "u", Type: l.typ(typ)}, t)
	}
}

func (l *lowering) choice(cond ir.Expr, then, otherwise term) term {
	at := cond.Where()
	alts := []*ir.Alt{{Span: at, Form: ir.ConForm, Con: ir.True}, {Span: at, Form: ir.ConForm, Con: ir.False}}
	return l.branches(&ir.Case{Span: at, Subject: cond, Alts: alts}, []term{then, otherwise})
}

// typeArgs translates the arguments of a named type.
func (l *lowering) typeArgs(t types.Type) []ir.Type { return l.typ(t).(*ir.Named).Args }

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
}

// lambda lowers a function. Closed is as in types.Scheme.
func (l *lowering) lambda(e *typed.Lambda, closed []bool) ir.Expr {
	arrow := types.Resolve(e.Type).(*types.Arrow)
	param := l.parameter(e.Param, arrow.Mode)
	return &ir.Lambda{Span: e.Span, Param: param, Body: l.functionBody(l.arrowMonad(arrow, closed), func() term {
		if len(closed) > 1 {
			return pure(l.lambda(e.Body.(*typed.Lambda), closed[1:]))
		}
		return l.term(e.Body)
	})}
}

// functionBody returns a computation in a monad, or with none a plain value.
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

// unpack returns the pattern that names the fields of a record.
func (l *lowering) unpack(at source.Span, t types.Type) *ir.Alt {
	record := l.typ(t).(*ir.Named)
	alt := &ir.Alt{Span: at, Form: ir.ConForm, Con: record.Data.Cons[0]}
	for i, field := range alt.Con.FieldsAt(record.Args) {
		alt.Vars = append(alt.Vars, &ir.Var{Name: alt.Con.Shown.Labels[i], Type: field})
	}
	return alt
}

func (l *lowering) field(e *typed.Field) ir.Expr {
	record, alt := l.value(e.Record), l.unpack(e.Span, e.Record.Info().Type)
	alt.Body = ref(e.Span, alt.Vars[e.Index])
	return &ir.Case{Span: e.Span, Subject: record, Alts: []*ir.Alt{alt}}
}

// record evaluates the base and then the fields as written, whatever their
// order in the type.
func (l *lowering) record(e *typed.Record) ir.Expr {
	t := l.typ(e.Type).(*ir.Named)
	con := t.Data.Cons[0]
	fields := make([]ir.Expr, len(con.Fields))
	if e.Base != nil {
		base, alt := l.value(e.Base), l.unpack(e.Span, e.Base.Info().Type)
		l.emit(&ir.Case{Span: e.Span, Subject: base, Alts: []*ir.Alt{alt}})
		for i, v := range alt.Vars {
			fields[i] = ref(e.Span, v)
		}
	}
	values := l.operands()
	for _, value := range e.Values {
		values.addValue(value)
	}
	if !slices.IsSorted(e.Indexes) {
		values.nameAll()
	}
	for i, value := range values.done() {
		fields[e.Indexes[i]] = value
	}
	return ir.Apply(e.Span, ir.Instantiate(&ir.Con{Span: e.Span, Constructor: con}, t.Args...), fields...)
}

var failing = ir.Pure.With(ir.Failing)

func (l *lowering) raise(exception ir.Expr, t types.Type) term {
	at := exception.Where()
	return l.effect(ir.Apply(at, primitive(at, "throw_error", ir.Exn, l.typ(t)), exception), failing, nil)
}

// amb chooses the number of a branch, and then runs that branch.
func (l *lowering) amb(e *typed.Amb) term {
	choose := func(t ir.Type, choices []ir.Expr) term {
		return l.effect(ir.Apply(e.Span, primitive(e.Span, "choose", t), list(e.Span, t, choices)), ir.Pure.With(ir.Layer{Effect: ir.NonDet}), nil)
	}
	if len(e.Branches) == 0 {
		return choose(l.typ(e.Type), nil)
	}
	c := &ir.Case{Span: e.Span}
	var numbers []ir.Expr
	var terms []term
	for i, branch := range e.Branches {
		number := &ir.Lit{Span: e.Span, Type: ir.Int, Int: big.NewInt(int64(i))}
		c.Alts = append(c.Alts, &ir.Alt{Span: e.Span, Form: ir.LitForm, Lit: number})
		numbers, terms = append(numbers, number), append(terms, l.blockOf(branch))
	}
	c.Subject = l.name(&ir.Var{Name: "branch", Type: ir.Int}, choose(ir.Int, numbers))
	return l.branches(c, terms)
}

// try passes on an exception that no case matches.
func (l *lowering) try(e *typed.Try) term {
	t, exception := l.typ(e.Type), &ir.Var{Name: "exn", Type: ir.Exn}
	body := l.computation(l.monad.With(ir.Failing), func() term { return l.term(e.Body) })
	handler := l.computation(l.monad, func() term {
		return l.cases(e.Span, operand{expr: ref(e.Span, exception)}, e.Cases, e.Type, func() term {
			return l.effect(ir.Apply(e.Span, primitive(e.Span, "rethrow", t), ref(e.Span, exception)), failing, nil)
		})
	})
	comp := ir.Apply(e.Span, primitive(e.Span, "try", t, l.monad), body, &ir.Lambda{Span: e.Span, Param: exception, Body: handler})
	return l.effect(comp, l.monad, l.lazily(e.Type))
}

func (l *lowering) handle(e *typed.Handle) term {
	h := &ir.Handle{Span: e.Span, Monad: l.monad, Body: l.computation(l.stack(e.Row), func() term { return l.term(e.Body) })}
	if e.Return != nil {
		h.Return = l.clause(e.Return)
	}
	for _, c := range e.Clauses {
		h.Clauses = append(h.Clauses, l.clause(c))
	}
	return l.effect(h, l.monad, l.lazily(e.Type))
}

func (l *lowering) clause(c *typed.Clause) *ir.Clause {
	clause, letters := &ir.Clause{Span: c.Arg.Span}, l.letters
	for _, def := range c.Vars {
		l.rigid[def] = l.newTypeVar()
		clause.TypeParams = append(clause.TypeParams, l.rigid[def])
	}
	if clause.Arg = l.parameter(c.Arg, types.ByValue); c.Op != nil {
		clause.Op, clause.Resume = l.operation(c.Op), l.parameter(c.Resume, types.ByValue)
	}
	clause.Body = l.computation(l.monad, func() term { return l.term(c.Body) })
	l.letters = letters
	return clause
}
