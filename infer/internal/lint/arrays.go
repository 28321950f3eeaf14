package lint

import (
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file finds an array whose elements are all one mutable value, as are the rows
// of `Array.make n (Array.make n 0)`.

// fill notes a call that may make such an array.
func (l *linter) fill(c call) {
	if !(c.n == 2 && c.isOf("Array", "make", "create") || c.n == 3 && c.isOf("Array", "make_matrix", "create_matrix")) {
		return
	}
	if length := c.left().Info().Source(); c.n == 2 && (length == "0" || length == "1") {
		return
	}
	if _, isName := c.Arg.(*typed.Var); isNewCell(c.Arg) || isName && types.Is(c.Arg.Info().Type, types.Array) {
		l.fills = append(l.fills, c)
	}
}

// isNewCell reports whether e plainly makes something that can be changed.
func isNewCell(e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.Array:
		return len(e.Elems) > 0
	case *typed.Record:
		return e.Mutable
	case *typed.App:
		c := callOf(e)
		if types.IsFunction(e.Type) || c.head == nil || !c.head.Binding.InLibrary() || c.n == 2 && c.left().Info().Source() == "0" {
			return false
		}
		return c.head.Binding.Name == "ref" || slices.ContainsFunc([]string{"Array", "Bytes", "Buffer", "Hashtbl", "Queue", "Stack"},
			func(module string) bool { return c.isOf(module, "make", "create", "init", "make_matrix") })
	}
	return false
}

// sharedElements warns of those calls. It spares one if the definition assigns whole
// elements of that type, since the shared value is then only there to be replaced.
func (l *linter) sharedElements() {
	if len(l.fills) == 0 {
		return
	}
	var assigned []types.Type
	cells := map[*typed.Binding]bool{}
	for node := range typed.Nodes(l.item.Group) {
		switch e := node.(type) {
		case *typed.Let:
			for _, def := range e.Group.Defs {
				cells[def.Pattern.Variable()] = isNewCell(def.Value)
			}
		case *typed.App:
			if c := callOf(e); c.n == 3 && c.isOf("Array", "set", "unsafe_set") {
				assigned = append(assigned, c.Arg.Info().Type)
			}
		}
	}
	for _, c := range l.fills {
		name, isName := c.Arg.(*typed.Var)
		if (!isName || cells[name.Binding]) && !slices.ContainsFunc(assigned, func(t types.Type) bool { return types.Same(t, c.Arg.Info().Type) }) {
			l.sharedElement(c, isName)
		}
	}
}

func (l *linter) sharedElement(c call, isName bool) {
	element, inner := c.Arg.Info(), callOf(c.Arg)
	what := "every element is this one value"
	if c.n == 2 && types.Is(element.Type, types.Array) {
		what = "every row is this one array"
	}
	d := l.warn(element.Span, "%s, so a change to one shows in all", what)
	module := strings.TrimSuffix(c.head.Source(), c.head.Binding.Name)
	before := strings.TrimRight(c.File.Text[:element.Start], " \t\n")
	isBracketed := strings.HasSuffix(before, "(") && c.End > element.End && c.Start <= int32(len(before)-1)
	switch {
	case c.n == 3:
		d.Hint("to make one for each place, write `Array.init rows (fun _ -> Array.init columns (fun _ -> …))`")
	case isName:
		d.Hint("to give each row its own, write `Array.init n (fun _ -> Array.copy %s)`", element.Source())
	case inner.n == 2 && inner.isOf("Array", "make", "create") && !isNewCell(inner.Arg):
		d.Hint("`Array.make_matrix rows columns x` makes a new array for each row")
		if first := tokenAt(c.Span, inner.head.End); isBracketed && module != "" {
			d.Offer("Write `"+module+"make_matrix`", diag.Replace(c.head.Span, module+"make_matrix"),
				diag.Replace(c.File.Span(len(before)-1, int(first.Start)), ""), diag.Replace(spanOf(c.Span, tokenAt(c.Span, element.End)), ""))
		}
	default:
		d.Hint("`Array.init n (fun _ -> …)` makes a new one for each place")
		open, shut := "(fun _ -> ", ")"
		if isBracketed {
			open, shut = "fun _ -> ", ""
		}
		if module != "" {
			d.Offer("Write `"+module+"init`", diag.Replace(c.head.Span, module+"init"), diag.Before(element.Span, open), diag.After(element.Span, shut))
		}
	}
}
