package quiz

import (
	"fmt"
	"slices"
	"strings"

	decision "poly/internal/base/match"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file decides whether a term earns its type. `failwith "no"` has every type, so
// has `let rec f x = f x in f ()`, and an annotation merely states one. Whether a term
// always returns cannot be decided, so the check allows what plainly does: a match
// with all its cases, and recursion on a part of a parameter.

// totalFunctions are the names in the library that a term may use.
var totalFunctions = strings.Fields(`+ - * +. -. *. /. ~- ~-. ^ @ = <> == != < <= > >= && || |> @@ ref ! := incr decr
	fst snd not id const flip ignore min max compare succ pred abs even odd isZero
	length null map mapi iter filter filter_map partition concat concat_map flatten append rev reverse rev_append
	foldl foldr fold fold_left fold_right any all exists for_all elem mem sum product zip zip_with unzip split take drop
	cons find_opt assoc_opt lookup is_some is_none with_default value bind join some none ok error to_list
	show string_of_int string_of_bool string_of_float float_of_int int_of_float str_len explode implode ord`)

// A totalCheck looks through a term, and through the definitions that it uses.
type totalCheck struct {
	visited          map[*typed.Define]bool
	allocates, store bool
}

// unearned returns why a definition does not earn its type, or "".
func unearned(d *typed.Define) string {
	c := &totalCheck{visited: map[*typed.Define]bool{}}
	reason := c.define(d)
	if reason == "" && c.allocates && c.store {
		return "with both `ref` and `:=`, a function can call itself for ever"
	}
	return reason
}

func backquoted(at source.Span) string {
	return "`" + trace.Abridge(trace.OneLine(at), maxQuoted) + "`"
}

func (c *totalCheck) define(d *typed.Define) string {
	if c.visited[d] {
		return ""
	}
	c.visited[d] = true
	if at := annotationIn(d.Written); at != nil {
		return backquoted(at.Where()) + " has an annotation, and the type must follow from the term alone"
	}
	reason := unsafeGroup(d.Group)
	for node := range typed.Nodes(d.Group) {
		if reason != "" {
			break
		}
		reason = c.node(node, d)
	}
	return reason
}

func (c *totalCheck) node(node typed.Expr, within *typed.Define) string {
	switch e := node.(type) {
	case *typed.Lit, *typed.Lambda, *typed.App, *typed.If, *typed.Seq, *typed.Tuple, *typed.List, *typed.Record:
		return ""
	case *typed.Var:
		return c.variable(e, within)
	case *typed.Let:
		return unsafeGroup(e.Group)
	case *typed.Match:
		if e.Exceptions == nil {
			return missingCase(e.Cases, e.Span)
		}
	case *typed.Pattern:
		if e.Form != typed.LazyForm && (e.Con == nil || !holdsFunction(e.Con)) {
			return ""
		}
	case *typed.Field:
		if def := types.DefOf(e.Record.Info().Type); def != nil && !slices.ContainsFunc(def.Cons, holdsFunction) {
			return ""
		}
	case *typed.AssertFalse:
		return backquoted(e.Span) + " can raise an exception, and the term must always return"
	}
	return backquoted(node.Info().Span) + " may not be used, since the term must plainly always return"
}

// holdsFunction reports whether a constructor is declared with a function in it. With
// `type t = T of (t -> a)`, a term can loop without any `let rec`.
func holdsFunction(con *types.Constructor) (found bool) {
	for _, arg := range con.Args {
		types.Walk(arg, func(part types.Type) { found = found || types.IsFunction(part) })
	}
	return found
}

func (c *totalCheck) variable(v *typed.Var, within *typed.Define) string {
	b, name := v.Binding, backquoted(v.Span)
	definition, _ := b.Item.(*typed.Define)
	switch {
	case b.Con != nil, b.File == nil && b.Item == nil, within.Contains(b.Span):
		return ""
	case b.InLibrary() && slices.Contains(totalFunctions, b.Name):
		c.allocates, c.store = c.allocates || b.Name == "ref", c.store || b.Name == ":="
		return ""
	case b.InLibrary() && slices.Contains([]string{"raise", "failwith", "invalid_arg"}, b.Name):
		return name + " raises an exception, and the term must always return"
	case b.InLibrary() || definition == nil || b.Seals != nil || b.Faulty:
		return name + " may not be used, since it is not known to be a pure function that always returns"
	}
	if reason := c.define(definition); reason != "" {
		return "in the definition of " + name + ", " + reason
	}
	return ""
}

func missingCase(cases []*typed.Case, at source.Span) string {
	if len(cases) == 1 && cases[0].Guard == nil && decision.Irrefutable(cases[0].Pattern) {
		return ""
	}
	plan := decision.Compile(cases)
	if !plan.Partial {
		return ""
	}
	missing := "some value"
	if plan.Missing != "" {
		missing = "`" + plan.Missing + "`"
	}
	return fmt.Sprintf("%s has no case for %s, so it can raise an exception", backquoted(at), missing)
}

func unsafeGroup(g *typed.Group) string {
	for _, def := range g.Defs {
		if reason := missingCase([]*typed.Case{{Pattern: def.Pattern}}, def.Pattern.Span); reason != "" {
			return reason
		}
	}
	if g.Rec {
		return endlessCall(g)
	}
	return ""
}

// annotationIn returns the first part of an item that writes a type, or nil.
func annotationIn(item ast.Item) (found ast.Node) {
	var pattern func(ast.Pattern)
	pattern = func(p ast.Pattern) {
		if _, annotated := p.(*ast.AnnotPat); annotated && found == nil {
			found = p
		}
		for _, part := range ast.Subpatterns(p) {
			pattern(part)
		}
	}
	group := func(g *ast.Group) {
		for _, b := range g.Bindings {
			pattern(b.Pattern)
		}
	}
	if decl, ok := item.(*ast.LetDecl); ok {
		group(decl.Group)
	}
	for todo := slices.Clone(ast.Expressions(item)); len(todo) > 0 && found == nil; todo = todo[1:] {
		var cases []*ast.Case
		switch e := todo[0].(type) {
		case *ast.Annot, *ast.Coerce, *ast.LocalTypes:
			return e
		case *ast.LetItem: // a module may have a signature, but opening one does no harm
			if open, ok := e.Item.(*ast.Open); !ok || strings.ContainsAny(open.Source(), ":=") {
				return e.Item
			}
		case *ast.Lambda:
			pattern(e.Param)
		case *ast.Let:
			group(e.Group)
		case *ast.Match:
			cases = e.Cases
		case *ast.Function:
			cases = e.Cases
		}
		for _, c := range cases {
			pattern(c.Pattern)
		}
		todo = append(todo, ast.Children(todo[0])...)
	}
	return found
}
