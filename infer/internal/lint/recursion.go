package lint

import (
	"cmp"
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file finds recursion that is missing, or that cannot end.

// A function is a definition whose value is a lambda.
type function struct {
	*typed.Def
	name   *typed.Binding
	warned bool
}

func (l *linter) group(g *typed.Group) {
	for _, def := range g.Defs {
		if _, isLambda := def.Value.(*typed.Lambda); !isLambda || len(def.Bindings) != 1 {
			continue
		}
		if f := (&function{Def: def, name: def.Bindings[0]}); g.Rec {
			put(&l.functions, f.name, f)
		} else if strings.Contains(def.Value.Info().Source(), f.name.Name) {
			put(&l.plain, f.name.Name, append(slices.DeleteFunc(l.plain[f.name.Name], func(other *function) bool { return !other.holds(def.Value) }), f))
		}
	}
}

func (f *function) holds(e typed.Expr) bool { return f.Value.Info().Contains(e.Info().Span) }

func (f *function) nodes() *typed.Group { return &typed.Group{Defs: []*typed.Def{f.Def}} }

func (l *linter) pattern(p *typed.Pattern) {
	if p.Form != typed.ConForm || l.plain == nil {
		return
	}
	for _, part := range p.Parts {
		for _, inner := range append([]*typed.Pattern{part}, part.Parts...) {
			if b := inner.Variable(); b != nil {
				put(&l.parts, b, true)
			}
		}
	}
}

// match notes the names that its cases give to the whole of a variable.
func (l *linter) match(m *typed.Match) {
	subject, ok := m.Subject.(*typed.Var)
	if !ok || l.functions == nil || subject.Binding.Delayed != nil {
		return
	}
	for _, c := range m.Cases {
		for _, b := range c.Pattern.Binds {
			put(&l.aliases, b, cmp.Or(l.aliases[subject.Binding], subject.Binding))
		}
	}
}

// forgottenRec is given a call, of f's name, that may be inside f. A function
// may well wrap an older one of its name. But it meant itself if it calls that
// at its own type, on a smaller argument, in just one of its branches.
func (l *linter) forgottenRec(f *function, c call) {
	older := c.head.Binding
	if f.warned || !f.holds(c.App) || c.head.Source() != f.name.Name || f.Value.Info().Contains(older.Span) || older == f.name {
		return
	}
	p := &types.Printer{NoRows: true, Limit: 1000}
	if !slices.ContainsFunc(c.steps(), func(step *typed.App) bool { return l.isSmaller(step.Arg) }) ||
		p.Type(c.head.Type) != p.Type(f.Value.Info().Type) || !f.branchesAround(c) {
		return
	}
	whose := "an earlier"
	f.warned = true
	if older.InLibrary() {
		whose = "the library's"
	}
	d := l.warn(c.head.Span, "this calls %s `%s`, not the one being defined", whose, older.Name).
		Hint("a definition can use itself only with `let rec`: write `let rec %s`", older.Name)
	if before := f.name.File.Text[:f.name.Start]; strings.HasSuffix(strings.TrimRight(before, " \t\n"), "let") {
		d.Offer("Add `rec`", diag.Before(f.name.Span, "rec "))
	}
}

// isSmaller finds the arguments that recursion takes: a part of a pattern,
// n - 1, n / 2, a mod b or tl xs.
func (l *linter) isSmaller(arg typed.Expr) bool {
	switch e := arg.(type) {
	case *typed.Var:
		return l.parts[e.Binding]
	case *typed.Tuple:
		return slices.ContainsFunc(e.Elems, l.isSmaller)
	}
	c := callOf(arg)
	if c.isInfix("-", "/", "mod", "_divide_by_literal", "_modulo_by_literal") {
		_, ofName := c.left().(*typed.Var)
		return ofName
	}
	return c.n == 1 && c.head != nil && c.head.Binding.InLibrary() && (c.head.Binding.Name == "tl" || c.head.Binding.Name == "tail")
}

// branchesAround reports whether a call is in a branch of an if or a match.
func (f *function) branchesAround(c call) bool {
	for node := range typed.Nodes(f.nodes()) {
		switch e := node.(type) {
		case *typed.If:
			if e.Then.Info().Contains(c.Span) || e.Else.Info().Contains(c.Span) {
				return true
			}
		case *typed.Match:
			if len(e.Cases) > 1 && e.Contains(c.Span) && !(e.Subject.Info().Contains(c.Span) && e.Subject.Info().Span != e.Span) {
				return true
			}
		}
	}
	return false
}

// unchangedArguments is given a call of the recursive function f. If f is pure,
// a call on its own parameters can only lead to the same call again. Where that
// is the whole body, the loop is deliberate.
func (l *linter) unchangedArguments(f *function, c call) {
	params, last, body := f.parameters()
	around := l.around(c.App)
	if f.warned || c.n != len(params) || len(around) == 0 || around[len(around)-1] != last || body == typed.Expr(c.App) {
		return
	}
	for i, step := range c.steps() {
		if !types.Is(step.Arrow.Mode, types.ByValue.Def) || !l.isUnchanged(step.Arg, params[i]) {
			return
		}
	}
	f.warned = true
	if !f.isPure(last) {
		return
	}
	d := l.warn(c.Span, "`%s` calls itself on the same arguments, so once it gets here it never returns", f.name.Name)
	lexer := token.Lexer{Text: c.File.Text, At: int(c.End), Dialect: c.Dialect()}
	op, operand := lexer.Next(), lexer.Next()
	if arg := c.Arg.Info(); arg.End == c.End && types.Is(arg.Type, types.Int.Def) && operand.Kind == token.Int && (op.Is("-") || op.Is("+") || op.Is("/")) {
		inside := source.Span{File: c.File, Start: arg.Start, End: operand.End}
		edits := []diag.Edit{diag.Before(inside, "("), diag.After(inside, ")")}
		meant := text.Excerpt(diag.Edited(c.To(inside), edits), 60)
		d.Hint("a call binds tighter than `%s`; write `%s`", op.Text, meant).Offer("Write `"+meant+"`", edits...)
	}
}

// parameters returns the patterns of f's parameters, its innermost lambda, and
// what follows the =.
func (f *function) parameters() (params []*typed.Pattern, last *typed.Lambda, body typed.Expr) {
	for body = f.Value; ; {
		switch e := body.(type) {
		case *typed.Lambda:
			params, last, body = append(params, &typed.Pattern{Binds: []*typed.Binding{e.Param}}), e, e.Body
			continue
		case *typed.Match:
			subject, _ := e.Subject.(*typed.Var)
			i := slices.IndexFunc(params, func(p *typed.Pattern) bool { return subject != nil && slices.Contains(p.Binds, subject.Binding) })
			if i >= 0 && len(e.Cases) == 1 && e.Cases[0].Guard == nil {
				written := *e.Cases[0].Pattern
				written.Binds = append(slices.Clone(written.Binds), subject.Binding)
				params[i], body = &written, e.Cases[0].Body
				continue
			}
		}
		return params, last, body
	}
}

// isUnchanged reports whether an argument is just what a parameter received.
func (l *linter) isUnchanged(arg typed.Expr, param *typed.Pattern) bool {
	switch e := arg.(type) {
	case *typed.Var:
		return (slices.Contains(param.Binds, e.Binding) || slices.Contains(param.Binds, l.aliases[e.Binding])) && e.Binding.Delayed == nil
	case *typed.Tuple:
		return param.Form == typed.TupleForm && slices.EqualFunc(e.Elems, param.Parts, l.isUnchanged)
	case *typed.Lit:
		return types.Is(e.Type, types.Unit.Def)
	}
	return false
}

// isPure reports whether f can do nothing but raise.
func (f *function) isPure(last *typed.Lambda) bool {
	labels, tail := types.Flatten(types.Resolve(last.Type).(*types.Arrow).Row)
	return tail != nil && !slices.ContainsFunc(labels, func(label *types.Label) bool { return label != types.Error }) &&
		showsItsEffects(f.nodes(), map[*typed.Binding]bool{f.name: true})
}

// showsItsEffects reports whether the rows of some definitions are the whole
// story. They do not show the effects that a handler takes, nor those of a
// parameter, of a functor's parameter, or of what has an error.
func showsItsEffects(g *typed.Group, seen map[*typed.Binding]bool) bool {
	for node := range typed.Nodes(g) {
		switch e := node.(type) {
		case *typed.Handle:
			return false
		case *typed.Field:
			if types.IsFunction(e.Type) {
				return false
			}
		case *typed.Var:
			b := e.Binding
			if b.Faulty || b.Delayed != nil {
				return false
			}
			if seen[b] || b.Con != nil || b.InLibrary() || !mayRun(e.Type) {
				continue
			}
			seen[b] = true
			d, isDefined := b.Item.(*typed.Define)
			if !isDefined || !showsItsEffects(d.Group, seen) {
				return false
			}
		}
	}
	return true
}

// mayRun reports whether a value of type t is a function, or is lazy.
func mayRun(t types.Type) bool {
	con, isData := types.Resolve(t).(*types.Con)
	return types.IsFunction(t) || isData && slices.ContainsFunc(con.Args, func(arg types.Type) bool { return types.IsRow(arg) || types.IsFunction(arg) })
}
