// Package lint warns of definitions that are well typed but cannot be what
// their author meant. A correct program must get no warning, so each check
// stays silent unless the evidence is plain.
package lint

import (
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A linter goes once over a typed definition, parents first.
type linter struct {
	warnings  []*diag.Diagnostic
	functions map[*typed.Binding]*function      // the recursive ones
	plain     map[string][]*function            // the others, by name
	parts     map[*typed.Binding]bool           // variables that a pattern takes out of a constructor
	aliases   map[*typed.Binding]*typed.Binding // the variable whose whole value a case names
	lambdas   []*typed.Lambda                   // around the node at hand
}

// Check returns the warnings for a definition. isType reports whether a name is
// that of a type in scope.
func Check(written ast.Item, d *typed.Define, isType func(name string) bool) []*diag.Diagnostic {
	l := &linter{}
	l.group(d.Group)
	var partial typed.Expr // the function of the latest call
	for node := range typed.Nodes(d.Group) {
		switch e := node.(type) {
		case *typed.Lambda:
			l.lambdas = append(l.around(e), e)
		case *typed.Let:
			l.group(e.Group)
		case *typed.Match:
			l.match(e)
		case *typed.Pattern:
			l.pattern(e)
		case *typed.App:
			if e != partial {
				l.call(callOf(e))
			}
			partial = e.Fun
		case *typed.Seq:
			l.discarded(e.First)
		case *typed.For:
			l.discarded(e.Body)
		case *typed.While:
			l.discarded(e.Body)
		}
	}
	l.layout(written, isType)
	l.secondEquation(d)
	slices.SortStableFunc(l.warnings, func(a, b *diag.Diagnostic) int { return int(a.Span.Start - b.Span.Start) })
	return l.warnings
}

func (l *linter) warn(at source.Span, format string, args ...any) *diag.Diagnostic {
	l.warnings = append(l.warnings, diag.Warnf(at, format, args...))
	return l.warnings[len(l.warnings)-1]
}

// around returns the lambdas that enclose a node.
func (l *linter) around(e typed.Expr) []*typed.Lambda {
	for len(l.lambdas) > 0 && !l.lambdas[len(l.lambdas)-1].Contains(e.Info().Span) {
		l.lambdas = l.lambdas[:len(l.lambdas)-1]
	}
	return l.lambdas
}

// A call is a function and all the arguments that it is given in one place.
type call struct {
	*typed.App
	head *typed.Var // nil if the function is not a name
	n    int        // how many arguments there are
}

func callOf(e typed.Expr) (c call) {
	c.App, _ = e.(*typed.App)
	for app, ok := e.(*typed.App); ok; app, ok = e.(*typed.App) {
		e, c.n = app.Fun, c.n+1
	}
	c.head, _ = e.(*typed.Var)
	return c
}

// steps returns the call's applications, the first argument's first.
func (c call) steps() []*typed.App {
	all, app := make([]*typed.App, c.n), c.App
	for i := c.n - 1; i >= 0; i-- {
		all[i] = app
		app, _ = app.Fun.(*typed.App)
	}
	return all
}

// isInfix reports whether c is a use of one of the library's operators.
func (c call) isInfix(names ...string) bool {
	return c.n == 2 && c.head != nil && c.head.Binding.InLibrary() && c.head.Start > c.Start && slices.Contains(names, c.head.Binding.Name)
}

func (c call) left() typed.Expr { return c.Fun.(*typed.App).Arg }

func (l *linter) call(c call) {
	if c.head == nil {
		return
	}
	if f := l.functions[c.head.Binding]; f != nil {
		l.unchangedArguments(f, c)
	}
	for _, f := range l.plain[c.head.Binding.Name] {
		l.forgottenRec(f, c)
	}
	if c.isInfix("!=") && !c.Dialect().PhysicalEquality && isMutable(c.Arg.Info().Type, map[*types.Def]bool{}) {
		l.warn(c.head.Span, "`!=` compares the contents of this mutable data, not whether it is the same cell").
			Note("in OCaml `!=` is physical, as it is under `--ocaml`").
			Hint("to compare the contents, write `<>`").Offer("Write `<>`", diag.Replace(c.head.Span, "<>"))
	}
}

// put adds to a map that is made on first use, as most definitions need none.
func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}

// isMutable reports whether a value of type t may hold a cell.
func isMutable(t types.Type, seen map[*types.Def]bool) bool {
	con, ok := types.Resolve(t).(*types.Con)
	if !ok || con.Def == types.Ref || con.Def == types.Array {
		return ok
	}
	inside := func(t types.Type) bool { return isMutable(t, seen) }
	if first := !seen[con.Def]; first && con.Def != types.Tuple {
		seen[con.Def] = true
		for _, c := range con.Def.Cons {
			if slices.Contains(c.Mutable, true) || slices.ContainsFunc(c.Args, inside) {
				return true
			}
		}
	}
	return slices.ContainsFunc(con.Args, inside)
}

// discarded looks at a statement, whose result nothing uses.
func (l *linter) discarded(e typed.Expr) {
	for seq, ok := e.(*typed.Seq); ok; seq, ok = e.(*typed.Seq) {
		e = seq.Then
	}
	c, at := callOf(e), e.Info().Span
	switch {
	case at.InLibrary():
	case c.isInfix("="):
		l.comparison(c)
	case c.head != nil && types.IsFunction(e.Info().Type) && returnsUnit(e.Info().Type):
		l.warn(at, "`%s` is still a function here, so nothing happens: it needs another argument", text.Excerpt(at.Source(), 40))
	}
}

// comparison looks at an `=` whose result nothing uses. Between two names that
// may be meant, as a way to make their types equal.
func (l *linter) comparison(c call) {
	const unused = "`=` compares, and nothing uses the result"
	_, ofName := c.left().(*typed.Var)
	_, toLiteral := c.Arg.(*typed.Lit)
	if sign, edits := assignment(c); sign != "" {
		l.warn(c.head.Span, unused).Hint("to assign, write `%s`", sign).Offer("Write `"+sign+"`", append(edits, diag.Replace(c.head.Span, sign))...)
	} else if ofName && (toLiteral || callOf(c.Arg).isInfix("+", "-", "*", "+.", "-.", "*.", "^", "::", "@")) {
		l.warn(c.head.Span, unused).Hint("a variable never changes; make a reference with `ref`, and assign to that with `:=`")
	}
}

// assignment returns the sign that would assign to the left of a comparison,
// and any other edit that takes.
func assignment(c call) (sign string, edits []diag.Edit) {
	left := c.left()
	_, isField := left.(*typed.Field)
	switch at := left.Info().Span; {
	case types.Is(left.Info().Type, types.Ref):
		return ":=", nil
	case callOf(left).n == 1 && strings.HasPrefix(at.Source(), "!"):
		return ":=", []diag.Edit{diag.Replace(at.File.Span(int(at.Start), int(at.Start)+1), "")}
	case isField, callOf(left).n == 2 && strings.HasPrefix(callOf(left).headSource(), ".("):
		return "<-", nil
	}
	return "", nil
}

func (c call) headSource() string {
	if c.head == nil {
		return ""
	}
	return c.head.Source()
}

func returnsUnit(t types.Type) bool {
	return types.Is(types.FinalResult(t), types.Unit.Def)
}
