package typed

import (
	"iter"
	"slices"
)

// Nodes yields every expression and pattern of a group, parents first and from
// left to right.
func Nodes(g *Group) iter.Seq[Expr] {
	return func(yield func(Expr) bool) {
		stack := make([]Expr, 0, 32)
		expr := func(e *Expr) { stack = append(stack, *e) }
		pattern := func(p *Pattern) { stack = append(stack, p) }
		g.eachPart(expr, pattern)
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
			eachPart(node, expr, pattern)
			slices.Reverse(stack[last:])
		}
	}
}

func (g *Group) eachPart(expr func(*Expr), pattern func(*Pattern)) {
	for _, def := range g.Defs {
		pattern(def.Pattern)
		expr(&def.Value)
	}
}

// eachPart visits the nodes directly inside e, from left to right. It gives the
// address of each expression, which holds nil if that part was left out.
func eachPart(e Expr, expr func(*Expr), pattern func(*Pattern)) {
	each := func(parts ...*Expr) {
		for _, part := range parts {
			expr(part)
		}
	}
	list := func(parts []Expr) {
		for i := range parts {
			expr(&parts[i])
		}
	}
	cases := func(all []*Case) {
		for _, c := range all {
			pattern(c.Pattern)
			each(&c.Guard, &c.Body)
		}
	}
	switch e := e.(type) {
	case *Lambda:
		each(&e.Body)
	case *App:
		each(&e.Fun, &e.Arg)
	case *Let:
		e.Group.eachPart(expr, pattern)
		each(&e.Body)
	case *If:
		each(&e.Cond, &e.Then, &e.Else)
	case *Seq:
		each(&e.First, &e.Then)
	case *Tuple:
		list(e.Elems)
	case *List:
		list(e.Elems)
	case *Array:
		list(e.Elems)
	case *Amb:
		list(e.Branches)
	case *SetField:
		each(&e.Record, &e.Value)
	case *For:
		each(&e.From, &e.To, &e.Body)
	case *While:
		each(&e.Cond, &e.Body)
	case *Record:
		each(&e.Base)
		list(e.Values)
	case *Field:
		each(&e.Record)
	case *Match:
		each(&e.Subject)
		cases(e.Cases)
		cases(e.Exceptions)
	case *Try:
		each(&e.Body)
		cases(e.Cases)
	case *Handle:
		each(&e.Body)
		if e.Return != nil {
			each(&e.Return.Body)
		}
		for _, clause := range e.Clauses {
			each(&clause.Body)
		}
	case *Pattern:
		for _, part := range e.Parts {
			pattern(part)
		}
	}
}
