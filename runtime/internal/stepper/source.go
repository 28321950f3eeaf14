package stepper

import (
	"strings"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/term"
	"poly/internal/base/tree/trace"
	"poly/runtime/internal/monadic"
	"poly/runtime/internal/value"
)

// This file turns an expression into a term. Nothing is ever really substituted: the
// interpreter has an environment, and each variable is printed as its value there.

// A writer writes the parts of one expression.
type writer struct {
	*stepper
	env      *monadic.Env
	finished map[ast.Expr]Value // the parts that have been evaluated
	scope    []*term.Binder     // the variables that the expression itself binds around this point
	replaced ast.Expr           // the part that is being evaluated, if one is
	hole     *term.Term
}

// source returns e in an environment.
func (s *stepper) source(e ast.Expr, env *monadic.Env) *term.Term {
	return s.sourceWith(e, env, nil, nil)
}

// sourceWith is source, with a term in place of one part.
func (s *stepper) sourceWith(e ast.Expr, env *monadic.Env, part ast.Expr, hole *term.Term) *term.Term {
	w := s.writer(env)
	w.replaced, w.hole = part, hole
	return w.form(bare(e))
}

func (s *stepper) writer(env *monadic.Env) *writer {
	w := &writer{stepper: s, env: env, finished: map[ast.Expr]Value{}}
	for ; env != nil; env = env.Outer {
		if m := s.shownAs(s.Expressions[env.Var]); m != nil {
			w.finished[m.expr] = env.Value
		}
	}
	return w
}

func (w *writer) expr(e ast.Expr) *term.Term {
	if e = bare(e); e == w.replaced {
		return w.hole
	}
	if v, ok := w.finished[e]; ok && !isLiteral(e) {
		return w.value(v)
	}
	return w.form(e)
}

func isLiteral(e ast.Expr) bool {
	_, ok := e.(*ast.Lit)
	return ok
}

func (w *writer) all(exprs []ast.Expr) []*term.Term {
	terms := make([]*term.Term, len(exprs))
	for i, e := range exprs {
		terms[i] = w.expr(e)
	}
	return terms
}

// ruled names the reduction that a form is the redex of, and returns it.
func ruled(t *term.Term, rule string, written ast.Expr) *term.Term {
	if t.Rule = rule; written != nil {
		t.Source = written.Where()
	}
	return t
}

func (w *writer) form(e ast.Expr) *term.Term {
	text, inside := term.Text, func(e ast.Expr) term.Part { return term.Inside(w.expr(e)) }
	switch e := e.(type) {
	case *ast.Lit:
		return w.constant(e.Constant)
	case *ast.Var:
		return w.variable(e)
	case *ast.Lambda:
		return w.lambda(e)
	case *ast.App:
		return w.application(e)
	case *ast.Binary:
		return w.binary(e)
	case *ast.Let:
		defer w.leave(len(w.scope))
		return ruled(term.Let(w.group(e.Group, nil), e.Group.Rec, w.expr(e.Body)), "let", e)
	case *ast.LetItem:
		return ruled(term.Keyword(term.Semicolon, append(w.item(e.Item), text(" in "), term.Last(term.Sequence, w.expr(e.Body)))...), "let", e)
	case *ast.If:
		var otherwise *term.Term
		if e.Else != nil {
			otherwise = w.expr(e.Else)
		}
		return ruled(conditional(w.expr(e.Cond), w.expr(e.Then), otherwise), "if", e)
	case *ast.Seq:
		return ruled(sequence(w.expr(e.First), w.expr(e.Then)), ";", e)
	case *ast.Tuple:
		return ruled(term.Listed("(", ", ", ")", w.all(e.Elems)...), "tuple", e)
	case *ast.List:
		return ruled(w.list(w.all(e.Elems)), "list", e)
	case *ast.Array:
		return ruled(term.Listed("[|", w.Dialect.ListSeparator, "|]", w.all(e.Elems)...), "array", e)
	case *ast.Record:
		return w.record(e)
	case *ast.Field:
		name := w.qualified(e.Name.Text, w.typePaths[bare(e.Record).Where()])
		return ruled(term.New(term.Postfix, term.At(term.Postfix, w.expr(e.Record), term.Operator), text("."+name)), "field", e)
	case *ast.Assign:
		target := term.At(term.Postfix, w.form(bare(e.Target)), term.Operator)
		return ruled(term.New(term.Assignment, target, text(" <- "), term.Last(term.Assignment, w.expr(e.Value))), "<-", e)
	case *ast.For:
		return w.forLoop(e, w.expr(e.From))
	case *ast.While:
		return ruled(term.New(term.Sign, text("while "), inside(e.Cond), text(" do "), inside(e.Body), text(" done")), "while", e)
	case *ast.Assert:
		return ruled(term.Apply(term.Constant("assert"), w.expr(e.Cond)), "assert", e)
	case *ast.Match:
		return ruled(w.cases(e.Cases, text("match "), inside(e.Subject), text(" with ")), "match", e)
	case *ast.Function:
		return ruled(w.cases(e.Cases, text("function ")), "", e)
	case *ast.Try:
		return ruled(w.cases(e.Cases, text("try "), inside(e.Body), text(" with ")), "try", e)
	case *ast.Handle:
		return w.handler(e)
	}
	return term.Constant(trace.OneLineWithin(e.Where(), maxTerm))
}

func (s *stepper) list(elems []*term.Term) *term.Term {
	return term.Listed("[", s.Dialect.ListSeparator, "]", elems...)
}

func sequence(first, then *term.Term) *term.Term {
	return term.New(term.Sequence, term.At(term.Assignment, first, term.Semicolon), term.Text("; "), term.Last(term.Sequence, then))
}

// conditional returns an `if`, whose otherwise may be nil.
func conditional(cond, then, otherwise *term.Term) *term.Term {
	start := []term.Part{term.Text("if "), term.Inside(cond), term.Text(" then ")}
	if otherwise == nil {
		return term.Keyword(term.Else, append(start, term.Last(term.Assignment+1, then))...)
	}
	return term.Keyword(term.Closed, append(start, term.At(term.Assignment+1, then, term.Else), term.Text(" else "), term.Last(term.Assignment+1, otherwise))...)
}

func (s *stepper) constant(c ast.Constant) *term.Term {
	v := value.Unit()
	switch c.Kind {
	case ast.BoolLit:
		v = value.Bool(c.Bool)
	case ast.IntLit:
		v = value.BigInt(c.Int)
	case ast.FloatLit:
		v = value.Float(c.Float)
	case ast.CharLit:
		v = value.Char(c.Char)
	case ast.StringLit:
		v = value.String(c.String)
	}
	return s.value(v)
}

func (w *writer) application(e *ast.App) *term.Term {
	head := bare(e.Fun)
	for app, ok := head.(*ast.App); ok; app, ok = head.(*ast.App) {
		head = bare(app.Fun)
	}
	rule := ""
	if f, ok := head.(*ast.Var); ok {
		rule = w.ruleFor(f)
	}
	arg := w.expr(e.Arg)
	if f, ok := e.Fun.(*ast.Var); ok && e.Label.Text == "" && token.IsOperator(f.Name) && token.IsPrefix(f.Name) && w.isGlobal(f) {
		if sign, ok := strings.CutPrefix(f.Name, "~"); ok && (sign[0] == '-' || sign[0] == '+') && len(sign) <= 2 {
			return ruled(term.New(term.Sign, term.Text(sign), term.At(term.Application, arg, term.Operator)), sign, e)
		}
		if arg.Level == term.Atom && strings.HasPrefix(arg.String(), "!") { // `!!r` could be another operator
			arg = term.Listed("(", "", ")", arg)
		}
		return ruled(term.New(term.Atom, term.Text(f.Name), term.At(term.Atom, arg, term.Operator)), f.Name, e)
	}
	if e.Label.Text != "" {
		label := strings.Replace("~"+e.Label.Text, "~?", "?", 1)
		arg = term.New(term.Postfix, term.Text(label+":"), term.At(term.Postfix, arg, term.Operator))
	}
	return ruled(term.Apply(w.expr(e.Fun), arg), rule, e)
}

func (w *writer) binary(e *ast.Binary) *term.Term {
	left, right := w.expr(e.Left), w.expr(e.Right)
	switch {
	case e.IsIndexing():
		open, end := ".(", ")"
		if e.Op.Name == "String.get" {
			open, end = ".[", "]"
		}
		return ruled(term.New(term.Postfix, term.At(term.Postfix, left, term.Operator), term.Text(open), term.Inside(right), term.Text(end)), "index", e)
	case w.isGlobal(e.Op):
		return ruled(term.Infix(left, e.Op.Name, right), e.Op.Name, e)
	}
	return ruled(term.Apply(w.variable(e.Op), left, right), "", e) // a local operator is a variable like any other
}

func (w *writer) record(e *ast.Record) *term.Term {
	var names []string
	var values []*term.Term
	for _, f := range e.Fields {
		names, values = append(names, f.Name.Text), append(values, w.expr(f.Value))
	}
	t := w.braced(w.typePaths[e.Span], names, values)
	if e.Base != nil {
		t = term.New(term.Atom, append([]term.Part{term.Text("{"), term.At(term.Postfix, w.expr(e.Base), term.Closed), term.Text(" with ")}, t.Parts[1:]...)...)
	}
	return ruled(t, "record", e)
}

// braced returns `{x = 1; y = 2}`.
func (s *stepper) braced(typePath string, names []string, values []*term.Term) *term.Term {
	for i, v := range values {
		part := term.Last(term.Assignment+1, v)
		if s.Dialect.CommaSeparates {
			part = term.Element(v)
		}
		name := names[i]
		if i == 0 { // that is enough to show the module
			name = s.qualified(name, typePath)
		}
		values[i] = term.New(term.Atom, term.Text(name+" = "), part)
	}
	return term.Listed("{", "; ", "}", values...)
}

func (w *writer) forLoop(e *ast.For, from *term.Term) *term.Term {
	way, to := " to ", w.expr(e.To)
	if e.Down {
		way = " downto "
	}
	defer w.leave(len(w.scope))
	index, binds := w.binding(e.Index)
	return ruled(term.New(term.Sign, term.Text("for "), term.Inside(index), term.Text(" = "), term.Inside(from), term.Text(way), term.Inside(to),
		term.Text(" do "), term.Inside(term.Scope(binds, w.form(bare(e.Body)))), term.Text(" done")), "for", e)
}

// restOfLoop returns the turns of a loop after the one that has an environment.
func (s *stepper) restOfLoop(e *ast.For, env *monadic.Env) *term.Term {
	step := int64(1)
	if e.Down {
		step = -1
	}
	index := s.entryOf(e.Index.Where(), env).Value
	return s.writer(env).forLoop(e, s.value(value.Int(index.Word+step)))
}

// cases returns a form that starts with some parts, and ends with cases.
func (w *writer) cases(cases []*ast.Case, parts ...term.Part) *term.Term {
	for i, c := range cases {
		outer := len(w.scope)
		pattern, binds := w.binding(c.Pattern)
		if c.Exception {
			parts = append(parts, term.Text("exception "), term.At(term.Assignment+1, pattern, term.Closed))
		} else {
			parts = append(parts, term.Inside(pattern))
		}
		if c.Guard != nil {
			parts = append(parts, term.Text(" when "), term.Inside(term.Scope(binds, w.form(bare(c.Guard)))))
		}
		if body := term.Scope(binds, w.expr(c.Body)); i < len(cases)-1 {
			parts = append(parts, term.Text(" -> "), term.At(term.Sequence, body, term.Bar), term.Text(" | "))
		} else {
			parts = append(parts, term.Text(" -> "), term.Last(term.Sequence, body))
		}
		w.leave(outer)
	}
	return term.Keyword(term.Semicolon|term.Bar, parts...)
}

func (w *writer) handler(e *ast.Handle) *term.Term {
	parts := []term.Part{term.Text("handle "), term.Inside(w.expr(e.Body)), term.Text(" with { ")}
	clause := func(name string, body ast.Expr, patterns ...ast.Pattern) {
		defer w.leave(len(w.scope))
		if len(parts) > 3 {
			parts = append(parts, term.Text(" | "))
		}
		parts = append(parts, term.Text(name))
		var all []*term.Binder
		for _, p := range patterns {
			pattern, binds := w.binding(p)
			parts, all = append(parts, term.Text(" "), term.At(term.Postfix, pattern, term.Closed)), append(all, binds...)
		}
		parts = append(parts, term.Text(" -> "), term.At(term.Sequence, term.Scope(all, w.expr(body)), term.Bar))
	}
	if e.Return != nil {
		clause("return", e.Return.Body, e.Return.Pattern)
	}
	for _, c := range e.Clauses {
		clause(c.Op.Text, c.Body, c.Arg, c.Resume)
	}
	return ruled(term.New(term.Sign, append(parts, term.Text(" }"))...), "return", e)
}
