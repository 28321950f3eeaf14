package parse

import (
	"cmp"
	"unicode"
	"unicode/utf8"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file resolves the names in expressions, which enforces the premises
// x ∈ Γ and x ∉ Γ of the typing rules.

// bind brings a variable into scope until leave.
func (r *resolver) bind(written lower, t typ, rule string) *ir.Var {
	n := written.word()
	r.requireNewValue(n, rule)
	v := &ir.Var{Name: n.text, Type: r.typ(t)}
	r.values[n.text] = v
	r.undo = append(r.undo, func() { delete(r.values, n.text) })
	return v
}

func (n name) resolve(r *resolver) ir.Expr {
	r.meter.Step()
	if first, _ := utf8.DecodeRuneInString(n.text); unicode.IsUpper(first) {
		return &ir.Con{Span: n.Span, Constructor: r.constructorNamed(n)}
	}
	if v := r.values[n.text]; v != nil {
		return &ir.Ref{Span: n.Span, Var: v}
	}
	if op := r.ops[n.text]; op != nil {
		return &ir.Op{Span: n.Span, Effect: op}
	}
	if v := r.earlier.Values[n.text]; v != nil {
		return &ir.Ref{Span: n.Span, Var: v}
	}
	if op := r.earlier.Operations[n.text]; op != nil {
		return &ir.Op{Span: n.Span, Effect: op}
	}
	if prim := ir.Primitives[n.text]; prim != nil && (r.layered || !prim.Extension) {
		return &ir.Prim{Span: n.Span, Primitive: prim}
	}
	panic(r.notInScope(n, "T-Var: Not in scope:"))
}

// notInScope returns the error for a name, with a hint if `layers` would define it.
func (r *resolver) notInScope(n name, headline string) *diag.Diagnostic {
	problem := diag.Errorf(n.Span, "%s `%s`", headline, n.text)
	if !r.layered && isBuiltin(n.text, true) && !isBuiltin(n.text, false) {
		problem.Hint("it is one of the extensions, which `layers %s;` turns on", ir.DefaultOrder())
	}
	return problem
}

func (r *resolver) constructorNamed(n name) *ir.Constructor {
	if con := cmp.Or(r.cons[n.text], r.earlier.Constructors[n.text]); con != nil {
		return con
	}
	for _, con := range ir.BuiltinConstructors(r.layered) {
		if con.Name == n.text {
			return con
		}
	}
	panic(r.notInScope(n, "T-Constr: Not in scope: constructor"))
}

func (c constant) resolve(*resolver) ir.Expr { return c.lit }

func (t tuple) resolveAt(r *resolver, at source.Span) ir.Expr {
	e := &ir.Tuple{Span: at}
	for _, elem := range t {
		e.Elems = append(e.Elems, elem.resolve(r))
	}
	return e
}

func (a application) resolveAt(r *resolver, at source.Span) ir.Expr {
	fun := a.fun.resolve(r)
	if a.arg == nil {
		return &ir.TypeApp{Span: at, Fun: fun, Arg: r.typeOrMonad(a.typeArg)}
	}
	return &ir.App{Span: at, Fun: fun, Arg: a.arg.resolve(r)}
}

func (f *lambdaForm) resolveAt(r *resolver, at source.Span) ir.Expr {
	defer r.leave(len(r.undo))
	var wraps ir.Expr
	if written := cmp.Or(f.Wraps, lower(f.WrapsCon)); written != nil {
		if !r.layered {
			panic(needsLayers(written.word().Span, "`as` in a lambda"))
		}
		wraps = written.word().resolve(r)
	}
	return &ir.Lambda{Span: at, Param: r.bind(f.Param.Name, f.Param.Type, "T-Abs"), Body: f.Body.resolve(r), Wraps: wraps}
}

func (f *typeLambdaForm) resolveAt(r *resolver, at source.Span) ir.Expr {
	defer r.leave(len(r.undo))
	return &ir.TypeLambda{Span: at, Param: r.bindTypeParam(f.Param, "T-TAbs"), Body: f.Body.resolve(r)}
}

func (f *returnForm) resolveAt(r *resolver, at source.Span) ir.Expr {
	return &ir.Return{Span: at, Monad: r.monad(f.Monad, "T-Return"), Value: f.Value.resolve(r)}
}

func (f *liftForm) resolveAt(r *resolver, at source.Span) ir.Expr {
	return &ir.Lift{Span: at, From: r.monad(f.From, "T-Lift"), To: r.monad(f.To, "T-Lift"), Comp: f.Comp.resolve(r)}
}

func (c letChain) resolveAt(r *resolver, at source.Span) ir.Expr {
	defer r.leave(len(r.undo))
	if c.head.Rec {
		e := &ir.LetRec{Span: at}
		for _, b := range c.head.Binders {
			if b.Pure {
				panic(diag.Errorf(b.Binder.Name.word().Span, "`let rec` binds with `<-`, not `=`"))
			}
			e.Vars = append(e.Vars, r.bind(b.Binder.Name, b.Binder.Type, "T-LetRec"))
		}
		for _, b := range c.head.Binders {
			e.Values = append(e.Values, b.Value.resolve(r))
		}
		e.Body = c.body.resolve(r)
		return e
	}
	if len(c.head.Binders) > 1 {
		panic(diag.Errorf(c.head.Binders[1].Binder.Name.word().Span, "only `let rec` takes several binders"))
	}
	b := c.head.Binders[0]
	if b.Pure && !r.layered {
		panic(needsLayers(b.Binder.Name.word().Span, "a pure `let`").Hint("a monadic `let` binds with `<-`"))
	}
	value := b.Value.resolve(r)
	v := r.bind(b.Binder.Name, b.Binder.Type, "T-Bind")
	if b.Pure {
		return &ir.Let{Span: at, Var: v, Value: value, Body: c.body.resolve(r)}
	}
	return &ir.Bind{Span: at, Var: v, First: value, Rest: c.body.resolve(r)}
}

func (f *caseForm) resolveAt(r *resolver, at source.Span) ir.Expr {
	e := &ir.Case{Span: at, Subject: f.Subject.resolve(r)}
	for _, written := range f.Alts {
		depth := len(r.undo)
		alt := r.pattern(written.Pattern)
		alt.Body = written.Body.resolve(r)
		if alt.File == nil {
			alt.Span = at
		}
		e.Alts = append(e.Alts, alt)
		r.leave(depth)
	}
	return e
}

func (r *resolver) pattern(f patternForm) *ir.Alt {
	alt := &ir.Alt{}
	bind := func(n lower, t typ) {
		if alt.File == nil {
			alt.Span = n.word().Span
		}
		alt.Span, alt.Vars = alt.To(t.Where()), append(alt.Vars, r.bind(n, t, "T-Case"))
	}
	switch {
	case f.Lit != nil:
		alt.Form, alt.Lit, alt.Span = ir.LitForm, f.Lit.value(), f.Lit.value().Span
	case f.Var != nil:
		bind(f.Var.Name, f.Var.Type)
	case f.Con != nil:
		alt.Form, alt.Con, alt.Span = ir.ConForm, r.constructorNamed(f.Con.word()), f.Con.word().Span
		for _, field := range f.Fields {
			bind(field.Name, field.Type)
		}
	case f.Tuple:
		alt.Form = ir.TupleForm
		for _, elem := range f.Elems {
			bind(elem.Name, elem.Type)
		}
	}
	return alt
}

func (f *handleForm) resolveAt(r *resolver, at source.Span) ir.Expr {
	e := &ir.Handle{Span: at, Monad: r.monad(f.Monad, "T-Handle"), Body: f.Body.resolve(r)}
	for _, written := range f.Clauses {
		clause := r.clause(written)
		switch {
		case clause.Op != nil:
			e.Clauses = append(e.Clauses, clause)
		case e.Return != nil:
			panic(diag.Errorf(clause.Span, "T-Handle: this handler has two return clauses"))
		default:
			e.Return = clause
		}
	}
	return e
}

func (r *resolver) clause(f clauseForm) *ir.Clause {
	defer r.leave(len(r.undo))
	clause := &ir.Clause{Span: f.Arg.Name.word().Span, TypeParams: newTypeVars(f.TypeParams)}
	if f.Op != nil {
		n := f.Op.word()
		if clause.Op, clause.Span = cmp.Or(r.ops[n.text], r.earlier.Operations[n.text]), n.Span; clause.Op == nil {
			panic(diag.Errorf(n.Span, "T-Handle: Not in scope: operation `%s`", n.text))
		}
	}
	if (f.Op == nil) != (f.Resume == nil) || f.Op == nil && len(f.TypeParams) > 0 {
		panic(diag.Errorf(clause.Span, "T-Handle: a return clause binds the result, and any other clause an argument and a continuation"))
	}
	r.bindTypeVars(f.TypeParams, clause.TypeParams, "T-Handle")
	clause.Arg = r.bind(f.Arg.Name, f.Arg.Type, "T-Handle")
	if f.Resume != nil {
		clause.Resume = r.bind(f.Resume.Name, f.Resume.Type, "T-Handle")
	}
	clause.Body = f.Body.resolve(r)
	return clause
}
