package typed

import (
	"iter"
	"slices"
)

// Nodes yields every expression and pattern of a group, parents first and from
// left to right.
func Nodes(g *Group) iter.Seq[Expr] {
	return func(yield func(Expr) bool) {
		stack := g.appendParts(make([]Expr, 0, 32))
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
			stack = appendParts(stack, node)
			slices.Reverse(stack[last:])
		}
	}
}

func (g *Group) appendParts(all []Expr) []Expr {
	for _, def := range g.Defs {
		all = append(all, def.Pattern, def.Value)
	}
	return all
}

// appendParts appends the nodes directly inside e, with nil for any that is left out.
func appendParts(all []Expr, e Expr) []Expr {
	switch e := e.(type) {
	case *Lambda:
		return append(all, e.Body)
	case *App:
		return append(all, e.Fun, e.Arg)
	case *Let:
		return append(e.Group.appendParts(all), e.Body)
	case *If:
		return append(all, e.Cond, e.Then, e.Else)
	case *Seq:
		return append(all, e.First, e.Then)
	case *Tuple:
		return append(all, e.Elems...)
	case *List:
		return append(all, e.Elems...)
	case *Array:
		return append(all, e.Elems...)
	case *Amb:
		return append(all, e.Branches...)
	case *SetField:
		return append(all, e.Record, e.Value)
	case *For:
		return append(all, e.From, e.To, e.Body)
	case *While:
		return append(all, e.Cond, e.Body)
	case *Record:
		return append(append(all, e.Base), e.Values...)
	case *Field:
		return append(all, e.Record)
	case *Match:
		return withCases(withCases(append(all, e.Subject), e.Cases), e.Exceptions)
	case *Try:
		return withCases(append(all, e.Body), e.Cases)
	case *Handle:
		all = append(all, e.Body)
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
