package print

import (
	"math"

	"poly/internal/base/tree/ir"
)

// This file prints an expression that is a part of something larger, such as a step of
// an evaluation. The text is for people: it may leave out types, and whole parts.

// An Excerpt is an expression to print, and how.
type Excerpt struct {
	Expr  ir.Expr
	Mark  ir.Expr // a node in it whose place is wanted, or nil
	Typed bool    // keep the types of variables, and the type arguments
	Width int     // of a line; with 0, all is on one
	// Room is about how many bytes the text may take, or 0 for any number. To fit, what
	// is farthest from the mark becomes ….
	Room int
	// Value, if set, returns what to print for a free variable, or nil for its name.
	Value func(*ir.Var) ir.Expr
}

// Excerpts prints several excerpts, in which each free variable keeps one name.
type Excerpts struct{ p *printer }

// NewExcerpts is given the order of the layers, which is nil for plain MIL.
func NewExcerpts(order ir.Order) Excerpts { return Excerpts{newPrinter(order, false)} }

// excerpt is what the printer knows of the one that it is printing. Its zero value is
// for a whole program.
type excerpt struct {
	erased, oneLine bool
	mark            ir.Expr
	marked          [2]int
	values          map[*ir.Var]ir.Expr
	folded          map[ir.Expr]bool
}

// Print returns the text of an excerpt, and the bytes of it that are its mark.
func (x Excerpts) Print(e Excerpt) (text string, mark [2]int) {
	p := x.p
	p.excerpt = excerpt{erased: !e.Typed, oneLine: e.Width == 0, mark: e.Mark, values: map[*ir.Var]ir.Expr{}}
	p.width = e.Width
	p.nameFree(e)
	if text = p.whole(e.Expr, ""); e.Room == 0 || len(text) <= e.Room {
		return text, p.marked
	}
	path := pathTo(e.Mark, e.Expr)
	if path == nil {
		path = []ir.Expr{e.Expr}
	}
	for _, radius := range []int{12, 9, 7, 5, 4, 3, 2, 1} {
		root := p.fold(path, radius)
		if root == e.Expr {
			text = p.whole(root, "")
		} else {
			text = p.whole(root, "… (") + ") …"
		}
		if len(text) <= e.Room {
			break
		}
	}
	return text, p.marked
}

func (p *printer) whole(e ir.Expr, prefix string) string {
	p.out, p.lineStart, p.marked = []byte(prefix), 0, [2]int{}
	p.flat, p.stopAt = p.oneLine, math.MaxInt
	p.expr(e, loose)
	return string(p.out)
}

// nameFree names the free variables before the others, so that no binder captures one.
func (p *printer) nameFree(x Excerpt) {
	bound := map[*ir.Var]bool{}
	var visit func(ir.Expr)
	visit = func(e ir.Expr) {
		ir.EachBinder(e, func(v *ir.Var) { bound[v] = true })
		switch e := e.(type) {
		case *ir.Lambda:
			visit(e.Body) // and not what it wraps
			return
		case *ir.Op:
			p.ops.of(e.Effect, e.Name)
		case *ir.Ref:
			if bound[e.Var] || p.values[e.Var] != nil {
				return
			} else if x.Value != nil && x.Value(e.Var) != nil {
				p.values[e.Var] = x.Value(e.Var)
				visit(p.values[e.Var])
			} else {
				p.vars.of(e.Var, e.Var.Name)
			}
		}
		ir.EachChild(e, visit)
	}
	visit(x.Expr)
}

// shown returns what is printed for e.
func (p *printer) shown(e ir.Expr) ir.Expr {
	if p.erased {
		e = ir.Erase(e)
	}
	if ref, ok := e.(*ir.Ref); ok && p.values[ref.Var] != nil {
		return p.shown(p.values[ref.Var])
	}
	return e
}

// pathTo returns a node and all those around it, innermost first, or nil.
func pathTo(node, root ir.Expr) (path []ir.Expr) {
	if root == node {
		return []ir.Expr{root}
	}
	ir.EachChild(root, func(child ir.Expr) {
		if path == nil {
			path = pathTo(node, child)
		}
	})
	if path != nil {
		path = append(path, root)
	}
	return path
}

// fold hides what is more than radius nodes from the first of a path. It returns the
// outermost node that is left. A call with all its arguments counts as one node.
func (p *printer) fold(path []ir.Expr, radius int) (root ir.Expr) {
	p.folded = map[ir.Expr]bool{}
	var descend func(e, except ir.Expr, left int)
	descend = func(e, except ir.Expr, left int) {
		_, isTuple := e.(*ir.Tuple)
		if left < 0 && (level(ir.Erase(e)) != atomic || isTuple) {
			p.folded[ir.Erase(e)] = true
			return
		}
		ir.EachChild(e, func(child ir.Expr) {
			if child != except {
				descend(child, nil, left-distance(e, child))
			}
		})
	}
	for _, e := range path {
		if root != nil {
			if radius -= distance(e, root); radius < 0 {
				break
			}
		}
		descend(e, root, radius)
		root = e
	}
	return root
}

func distance(outer, inner ir.Expr) int {
	if app, ok := outer.(*ir.App); ok && app.Fun == inner && level(inner) == applied || ir.Erase(outer) != outer {
		return 0
	}
	return 1
}

// noteMark is called when e has been printed from start on.
func (p *printer) noteMark(e ir.Expr, start int) {
	if e == p.mark {
		p.marked = [2]int{start, len(p.out)}
	}
}

// nested returns the level for an expression between `let x <-` and `in`. Without
// types to guide the eye, a let inside a let needs brackets.
func (p *printer) nested(e ir.Expr) int {
	switch p.shown(e).(type) {
	case *ir.Let, *ir.Bind, *ir.LetRec:
		if p.erased || p.oneLine {
			return atomic
		}
	}
	return loose
}
