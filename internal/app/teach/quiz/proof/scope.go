package proof

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"poly/infer"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
	"poly/syntax"
)

// This file has all that the checker asks of the inferencer: what a written type
// means, what type a global name has, and whether a goal can be derived at all.

// A Scope is where a question is asked. Nothing in this package changes it.
type Scope struct {
	Env       *infer.Env
	Parser    *syntax.Parser
	Inference infer.Options
	Dialect   *dialect.Dialect
}

// A checker works on one derivation, in which one name is one type variable.
type checker struct {
	Scope
	ctx   context.Context
	names types.Given
	known map[string]scheme // the types that have been read, by their text
}

func (s Scope) newChecker(ctx context.Context) *checker {
	s.Inference.Quick = true
	return &checker{Scope: s, ctx: ctx, known: map[string]scheme{}}
}

// An Objection says what is wrong with a derivation or a move that could be read.
type Objection struct {
	Reason      string
	TooSpecific bool // every step is valid, but the conclusion is not the principal one
}

func (o *Objection) Error() string { return o.Reason }

// A stop ends the checking, by a panic that catch recovers.
type stop struct{ error }

func must(err error) {
	if err != nil {
		panic(stop{err})
	}
}

func object(format string, args ...any) { must(&Objection{Reason: fmt.Sprintf(format, args...)}) }

func catch(f func()) (err error) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case stop:
			err = fault.error
		default:
			panic(fault)
		}
	}()
	f()
	return nil
}

// upTo returns the text before the end of a span, as a file for the parser. It is
// in Poly, whose reading of types takes both notations.
func upTo(at source.Span) *source.File {
	return &source.File{Name: at.File.Name, Text: at.File.Text[:at.End], Skipped: at.File.Skipped}
}

func whole(text string) source.Span { return (&source.File{Name: "<proof>", Text: text}).Whole() }

// readScheme reads the type or the scheme at a span.
func (c *checker) readScheme(at source.Span) scheme {
	if s, ok := c.known[at.Source()]; ok {
		return s
	}
	written, err := c.Parser.ParseType(c.ctx, upTo(at), int(at.Start))
	must(err)
	c.known[at.Source()] = c.meaning(written)
	return c.known[at.Source()]
}

// maxType is the most parts that a type may have, once its aliases are expanded.
const maxType = 500

// meaning returns the scheme that a written one stands for.
func (c *checker) meaning(written ast.Type) scheme {
	if forall, ok := written.(*ast.ForallType); ok {
		inner := c.meaning(forall.Body)
		for _, name := range forall.Vars {
			inner.bound = append(inner.bound, c.variable(name.Text))
		}
		return over(inner.bound, inner.body)
	}
	defer c.Env.Restore(c.Env.Snapshot())
	at := written.Where()
	must(infer.Assume(c.ctx, c.Env, &ast.Context{Span: at, Assumptions: []ast.Assumption{{Name: ast.Name{Span: at, Text: claim}, Type: written}}}, c.Inference))
	given, size := c.Env.PrinterIn(c.Dialect).Given, 0
	var rename func(types.Type) types.Type
	rename = func(t types.Type) types.Type {
		if size++; size > maxType {
			must(diag.Errorf(at, "this type is too large for a derivation"))
		}
		t = types.Resolve(t)
		if v, ok := t.(*types.Var); ok && slices.Contains(given.Vars, v) {
			return c.variable(given.Names[slices.Index(given.Vars, v)])
		}
		return types.Map(t, rename)
	}
	return plain(rename(c.Env.Value(claim).Scheme.Type))
}

func (c *checker) variable(name string) *types.Var {
	if c.names.Find(name) == nil {
		c.names.Add(strings.TrimPrefix(name, "'"), &types.Var{Level: 1})
	}
	return c.names.Find(name)
}

func (c *checker) printer(d *dialect.Dialect, names *types.Given) func(scheme) string {
	printer := c.Env.PrinterIn(d)
	printer.NoRows, printer.Given = true, names
	return func(s scheme) string {
		body, bound := printer.Type(s.body), make([]string, len(s.bound))
		for i, v := range s.bound {
			bound[i] = printer.Name(v)
		}
		return d.Scheme(bound, body)
	}
}

// text writes a scheme in the student's own variables.
func (c *checker) text(s scheme) string { return c.printer(c.Dialect, &c.names)(s) }

// quote is text for a message.
func (c *checker) quote(s scheme) string { return "`" + trace.Abridge(c.text(s), 120) + "`" }

// find returns the scheme that Γ gives to a name. The weak variables of an earlier
// definition have no names here, so they may stand for any types.
func (c *checker) find(g typingContext, space typed.Space, name string) (scheme, bool) {
	if s, ok := newest(g.assumptions, name); ok {
		return s, true
	}
	for _, path := range slices.Backward(append([]string{""}, g.opened...)) {
		if m := c.Env.FindIn(space, path+name, c.Dialect); m != nil && m.Binding != nil {
			return closed(m.Binding.Scheme.Type), true
		}
	}
	return scheme{}, false
}

// claim names a function that is assumed to take the type that a term should have.
// No program can write that name.
const claim = "the claim"

// claims returns the call that requires e to have the type of a claim.
func claims(name string, e ast.Expr) ast.Expr {
	return &ast.App{Span: e.Where(), Fun: &ast.Var{Span: e.Where(), Name: name}, Arg: e}
}

func claimOf(name string, t ast.Type) ast.Assumption {
	at := t.Where()
	return ast.Assumption{Name: ast.Name{Span: at, Text: name}, Type: &ast.ArrowType{Span: at, Param: t, Result: t}}
}

// unsolved reports whether the variables of the assumed context are still distinct
// variables.
func (c *checker) unsolved() bool {
	var seen []*types.Var
	for _, v := range c.Env.PrinterIn(c.Dialect).Given.Vars {
		image, ok := types.Resolve(v).(*types.Var)
		if !ok || slices.Contains(seen, image) {
			return false
		}
		seen = append(seen, image)
	}
	return true
}

// derivable reports whether a goal has a derivation. It has if e can be used at
// the goal's type without solving any variable. For a scheme, `let x = e` is followed
// by two uses of x that differ in the bound variables. That succeeds only if the let
// has generalised them.
func (c *checker) derivable(g goal) bool {
	show := c.printer(dialect.Poly, nil)
	written := func(s scheme) ast.Type {
		t, err := c.Parser.ParseType(c.ctx, whole(show(s)).File, 0)
		must(err)
		return t
	}
	at := g.subject.Where()
	assumed := &ast.Context{Span: at, Assumptions: []ast.Assumption{
		claimOf(claim, written(plain(g.body))), claimOf(claim+" again", written(plain(g.afresh())))}}
	for _, a := range g.context.visible() {
		assumed.Assumptions = append(assumed.Assumptions, ast.Assumption{Name: ast.Name{Span: at, Text: a.name}, Type: written(a.scheme)})
	}
	term, isExpr := g.subject.(ast.Expr)
	if isExpr && g.isPlain() {
		term = claims(claim, term)
	} else {
		group, value := defining(g.subject)
		uses := &ast.Tuple{Span: at, Elems: []ast.Expr{claims(claim, value), claims(claim+" again", value)}}
		term = &ast.Let{Span: at, Group: group, Body: uses}
	}
	for _, path := range slices.Backward(g.context.opened) {
		module := &ast.ModulePath{Name: ast.Name{Span: at, Text: strings.TrimSuffix(path, ".")}}
		term = &ast.LetItem{Span: at, Item: &ast.Open{Span: at, Module: module}, Body: term}
	}
	defer c.Env.Restore(c.Env.Snapshot())
	must(infer.Assume(c.ctx, c.Env, assumed, c.Inference))
	_, found, err := infer.Check(c.ctx, c.Env, []ast.Item{&ast.Eval{Span: at, Expr: term}}, c.Inference)
	must(err)
	return !diag.Failed(found) && c.unsolved()
}

// defining returns a definition of a subject, and a term that stands for the
// subject after that definition.
func defining(subject ast.Node) (*ast.Group, ast.Expr) {
	at := subject.Where()
	group, isGroup := subject.(*ast.Group)
	if !isGroup {
		group = &ast.Group{Span: at, Bindings: []*ast.Binding{{Pattern: &ast.VarPat{Span: at, Name: "the term"}, Value: subject.(ast.Expr)}}}
	}
	all := &ast.Tuple{Span: at}
	for _, b := range group.Bindings {
		for _, name := range ast.BoundNames(nil, b.Pattern) {
			all.Elems = append(all.Elems, &ast.Var{Span: at, Name: name.Text})
		}
	}
	if len(all.Elems) == 1 {
		return group, all.Elems[0]
	}
	return group, all
}

func (c *checker) spell(subject ast.Node) string { return trace.Term(subject, c.Dialect) }

// name is spell for a message.
func (c *checker) name(subject ast.Node) string {
	return "`" + trace.Abridge(c.spell(subject), 48) + "`"
}
