package typed

import (
	"iter"
	"slices"
)

// Nodes yields every expression and pattern of a group, parents first and from
// left to right.
func Nodes(g *Group) iter.Seq[Expr] {
	return func(yield func(Expr) bool) {
		stack := g.parts()
		for slices.Reverse(stack); len(stack) > 0; {
			last := len(stack) - 1
			node := stack[last]
			stack = stack[:last]
			if node == nil {
				continue
			}
			if !yield(node) {
				return
			}
			stack = append(stack, parts(node)...)
			slices.Reverse(stack[last:])
		}
	}
}

func (g *Group) parts() (all []Expr) {
	for _, def := range g.Defs {
		all = append(all, def.Pattern, def.Value)
	}
	return all
}

// parts returns the nodes directly inside e, with nil for any that is left out.
func parts(e Expr) (all []Expr) {
	switch e := e.(type) {
	case *Lambda:
		return []Expr{e.Body}
	case *App:
		return []Expr{e.Fun, e.Arg}
	case *Let:
		return append(e.Group.parts(), e.Body)
	case *If:
		return []Expr{e.Cond, e.Then, e.Else}
	case *Seq:
		return []Expr{e.First, e.Then}
	case *Tuple:
		return e.Elems
	case *List:
		return e.Elems
	case *Array:
		return e.Elems
	case *Amb:
		return e.Branches
	case *SetField:
		return []Expr{e.Record, e.Value}
	case *For:
		return []Expr{e.From, e.To, e.Body}
	case *While:
		return []Expr{e.Cond, e.Body}
	case *Record:
		return append([]Expr{e.Base}, e.Values...)
	case *Field:
		return []Expr{e.Record}
	case *Match:
		return withCases(withCases([]Expr{e.Subject}, e.Cases), e.Exceptions)
	case *Try:
		return withCases([]Expr{e.Body}, e.Cases)
	case *Handle:
		all = []Expr{e.Body}
		if e.Return != nil {
			all = append(all, e.Return.Body)
		}
		for _, clause := range e.Clauses {
			all = append(all, clause.Body)
		}
	case *Pattern:
		for _, part := range e.Parts {
			all = append(all, part)
		}
	}
	return all
}

func withCases(all []Expr, cases []*Case) []Expr {
	for _, c := range cases {
		all = append(all, c.Pattern, c.Guard, c.Body)
	}
	return all
}
