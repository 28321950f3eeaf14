// Package lint warns of definitions that are well typed but cannot be what
// their author meant. A correct program must get no warning, so each check
// stays silent unless the evidence is plain. A program in OCaml's notation also
// gets those of OCaml's warnings that attributes.go lists.
package lint

import (
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A linter goes once over a typed definition, parents first.
type linter struct {
	item       *typed.Define
	scope      Scope
	attributes *Attributes
	asOCaml    bool // it also warns wherever OCaml would

	warnings  []*diag.Diagnostic
	functions map[*typed.Binding]*function      // the recursive ones
	plain     map[string][]*function            // the others, by name
	parts     map[*typed.Binding]bool           // variables that a pattern takes out of a constructor
	aliases   map[*typed.Binding]*typed.Binding // the variable whose whole value a case names
	lambdas   []*typed.Lambda                   // around the node at hand
	locals    []*local                          // in the order of the text
	unused    map[*typed.Binding]*local         // the variables of those that have not been used so far
	fills     []call                            // calls that fill an array with one mutable value
}

// A Scope answers questions about the names that are in scope at a definition.
type Scope interface {
	IsType(name string, near ast.Node) bool
	Printer(near ast.Node) *types.Printer
}

// Check returns the warnings for a definition.
func Check(written ast.Item, d *typed.Define, scope Scope, attributes *Attributes) []*diag.Diagnostic {
	l := &linter{item: d, scope: scope, attributes: attributes, asOCaml: d.Dialect().WarnsOfDifferences}
	l.group(d.Group)
	l.wildcards(d.Group)
	var partial typed.Expr // the function of the latest call
	for node := range typed.Nodes(d.Group) {
		switch e := node.(type) {
		case *typed.Var:
			l.use(e)
		case *typed.Lambda:
			l.lambdas = append(l.around(e), e)
			l.optional(e)
		case *typed.Let:
			l.group(e.Group)
			l.wildcards(e.Group)
			l.let(e)
		case *typed.Match:
			l.match(e)
			l.cases(e.Cases)
		case *typed.Try:
			l.cases(e.Cases)
		case *typed.Pattern:
			l.pattern(e)
		case *typed.App:
			if e != partial {
				l.call(callOf(e))
			}
			partial = e.Fun
		case *typed.Seq:
			l.discarded(e.First, semicolon)
			l.notUnderThen(e)
		case *typed.For:
			l.discarded(e.Body, loop)
		case *typed.While:
			l.discarded(e.Body, loop)
		}
	}
	l.unusedVariables()
	l.sharedElements()
	l.layout(written, func(name string) bool { return scope.IsType(name, written) })
	l.secondEquation(d)
	slices.SortStableFunc(l.warnings, func(a, b *diag.Diagnostic) int { return int(a.Span.Start - b.Span.Start) })
	// The body of a local functor is in the tree once for each application.
	return slices.CompactFunc(l.warnings, func(a, b *diag.Diagnostic) bool { return a.Span == b.Span })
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

// isOf reports whether c calls one of some functions of a module of the library.
func (c call) isOf(module string, names ...string) bool {
	return c.head != nil && c.head.Binding.InLibrary() && slices.Contains(names, c.head.Binding.Name) && strings.EqualFold(c.head.Binding.File.Module, module)
}

func (c call) isIgnore() bool {
	return c.head != nil && c.head.Binding.Name == "ignore" && c.head.Binding.InLibrary()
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
	if c.n == 1 && c.isIgnore() || c.isInfix("@@") && callOf(c.left()).isIgnore() {
		l.ignored(c.Arg)
	} else if c.isInfix("|>") && callOf(c.Arg).isIgnore() {
		l.ignored(c.left())
	}
	l.fill(c)
	if c.isInfix("!=") && !c.Dialect().PhysicalEquality && isMutable(c.Arg.Info().Type, map[*types.Def]bool{}) {
		l.warn(c.head.Span, "`!=` compares the contents of this mutable data, not whether it is the same cell").
			Note("in OCaml `!=` is physical, as it is under `--ocaml`").
			Hint("to compare the contents, write `<>`").Offer("Write `<>`", diag.Replace(c.head.Span, "<>"))
	}
}

// optional warns of an optional parameter that no unlabelled one follows. Only an
// argument for such a parameter shows that the optional one has been left out.
func (l *linter) optional(e *typed.Lambda) {
	arrow, ok := types.Resolve(e.Type).(*types.Arrow)
	if !ok || !arrow.IsOptional() || e.Param.Span == e.Span { // the last is made for a partial call
		return
	}
	t := arrow.Result
	for next, ok := types.Resolve(t).(*types.Arrow); ok; next, ok = types.Resolve(t).(*types.Arrow) {
		if t = next.Result; next.Label == "" {
			return
		}
	}
	if _, isUnknown := types.Resolve(t).(*types.Var); !isUnknown && !l.isSilenced(unerasableOptional, e.Span) {
		l.warn(e.Param.Span, "the optional parameter `%s` can never be left out", arrow.Label).
			Note("a call leaves it out by giving an unlabelled argument that comes after it, and there is none").
			Hint("put it before an unlabelled parameter, or add a last parameter `()`")
	}
}

// tokenAt returns the first token from an offset on, in the file of a span.
func tokenAt(in source.Span, offset int32) *token.Token {
	lexer := token.Lexer{Text: in.File.Text, At: int(offset), Dialect: in.Dialect()}
	t := lexer.Next()
	for t.Kind == token.Comment {
		t = lexer.Next()
	}
	return &t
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
