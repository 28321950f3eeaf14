package reasons

import (
	"slices"

	"poly/infer/internal/hm"
	"poly/internal/base/tree/types"
)

// This file finds shortest paths, by Dijkstra's algorithm. The length of a path is
// the number of constraints on it. An edge between the parts of two constructors is
// as long as the path between those constructors, and stands for that path.

// A position is a way into a type: the index of a part, then of a part of that, and
// so on. In `a -> List b`, the b is at [result, 0].
type position []int

// The parts of an arrow.
const param, result = 0, 1

func (p position) then(index int) position { return append(p[:len(p):len(p)], index) }

// in returns the resolved part of t that is at p, or nil.
func (p position) in(t types.Type) types.Type {
	for _, index := range p {
		all := parts(types.Resolve(t))
		if index >= len(all) {
			return nil
		}
		t = all[index]
	}
	return types.Resolve(t)
}

// parts returns the types directly inside a constructor. A variable has none.
func parts(t types.Type) []types.Type {
	switch t := t.(type) {
	case *types.Con:
		return t.Args
	case *types.Arrow:
		return []types.Type{param: t.Param, result: t.Result}
	}
	return nil
}

// isConstructor counts a rigid variable as one, since it too equals only itself.
func isConstructor(t types.Type) bool {
	v, isVar := t.(*types.Var)
	return !isVar || v.Link == nil && v.Rigid != ""
}

func sameHead(a, b types.Type) bool {
	a, b = types.Resolve(a), types.Resolve(b)
	if con, ok := a.(*types.Con); ok {
		return types.Is(b, con.Def) && len(parts(a)) == len(parts(b))
	}
	return a == b || types.IsFunction(a) && types.IsFunction(b)
}

// A move goes along an edge, or with none down to a part of a constructor.
type move struct {
	from, to types.Type
	edge     *edge
	index    int
}

// A step is a node of a path, or else a constraint that the path crosses. Within is
// where the type in question is, inside that node or that constraint's two sides.
type step struct {
	node   types.Type
	by     *hm.Constraint
	within position
	failed bool // the constraint is the one that has no solution
}

// maxSearched bounds the nodes that the searches in one graph visit, and maxSteps a path.
const maxSearched, maxSteps = 200_000, 2000

// A state is a node, and how many constructors a search has gone into to get there.
type state struct {
	node  types.Type
	depth int
}

// A search says which path is wanted.
type search struct {
	goal    func(state) bool
	allowed func(*edge) bool
	down    func(state) (indexes []int, depth int) // the parts that it may go into, if it is set
}

// find returns the moves of a shortest path.
func (g *graph) find(start types.Type, s search) (moves []move, found bool) {
	type arrival struct {
		state
		from *arrival
		move move
	}
	seen, queue := map[state]bool{}, [][]*arrival{{{state: state{start, 0}}}} // queue[n] has those at the distance n
	for distance := 0; distance < len(queue); distance++ {
		for i := 0; i < len(queue[distance]); i++ {
			at := queue[distance][i]
			if seen[at.state] {
				continue
			}
			if seen[at.state] = true; s.goal(at.state) {
				for ; at.from != nil; at = at.from {
					moves = append(moves, at.move)
				}
				slices.Reverse(moves)
				return moves, true
			}
			add := func(m move, depth, cost int) {
				for len(queue) <= distance+cost {
					queue = append(queue, nil)
				}
				queue[distance+cost] = append(queue[distance+cost], &arrival{state{m.to, depth}, at, m})
			}
			for _, e := range g.edgesOf(at.node) {
				if other := e.other(at.node); s.allowed(e) && !seen[state{other, at.depth}] && sameHead(at.node, other) {
					add(move{from: at.node, to: other, edge: e}, at.depth, g.cost(e))
				}
			}
			if s.down != nil {
				indexes, depth := s.down(at.state)
				for _, index := range indexes {
					add(move{from: at.node, to: parts(at.node)[index], index: index}, depth, 0)
				}
			}
			g.budget--
		}
	}
	return nil, false
}

// edgesOf also follows a variable that was solved where no observer could hear of it.
func (g *graph) edgesOf(node types.Type) []*edge {
	if v, ok := node.(*types.Var); ok && v.Link != nil && !g.explained[v] {
		g.explained[v] = true
		g.connect(&edge{left: v, right: v.Link}).order = 0
	}
	return g.edges[node]
}

func (e *edge) other(end types.Type) types.Type {
	if e.left == end {
		return e.right
	}
	return e.left
}

func (g *graph) cost(e *edge) int {
	switch {
	case e.by != nil:
		return 1
	case e.because == nil:
		return 0
	case e.route == nil && g.budget < 0: // a guess will do, in a graph this large
		return 2
	}
	g.routeOf(e)
	return e.cost
}

// routeOf returns the path between the two constructors whose parts an edge joins.
// It uses only older edges, so no edge is part of its own reason.
func (g *graph) routeOf(e *edge) []move {
	if e.route == nil {
		to := func(from, constructor types.Type) []move {
			moves, _ := g.find(from, search{
				goal:    func(s state) bool { return s.node == constructor },
				allowed: func(other *edge) bool { return other.order < e.order && other != e.because },
			})
			return moves
		}
		middle := move{from: e.because.left, to: e.because.right, edge: e.because}
		e.route = slices.Concat(reversed(to(middle.from, e.constructors[0])), []move{middle}, to(middle.to, e.constructors[1]))
		for _, m := range e.route {
			e.cost = min(e.cost+g.cost(m.edge), maxSteps)
		}
	}
	return e.route
}

func reversed(moves []move) []move {
	back := make([]move, len(moves))
	for i, m := range moves {
		back[len(moves)-1-i] = move{from: m.to, to: m.from, edge: m.edge}
	}
	return back
}

// steps spells out some moves, which end at a type that has the one in question
// at a position. It leaves out the node that they start from.
func (g *graph) steps(all []step, moves []move, within position) []step {
	positions := make([]position, len(moves))
	for i, m := range slices.Backward(moves) {
		if positions[i] = within; m.edge == nil {
			within = append(position{m.index}, within...)
		}
	}
	for i, m := range moves {
		switch e := m.edge; {
		case e == nil || len(all) > maxSteps:
		case e.by != nil:
			all = append(all, step{by: e.by, within: positions[i], failed: g.isFailing(e)})
		case e.because != nil && m.from == e.left:
			all = g.steps(all, g.routeOf(e), append(position{e.index}, positions[i]...))
		case e.because != nil:
			all = g.steps(all, reversed(g.routeOf(e)), append(position{e.index}, positions[i]...))
		}
		all = append(all, step{node: m.to, within: positions[i]})
	}
	return all
}

// isFailing reports whether e is the constraint that is being solved.
func (g *graph) isFailing(e *edge) bool {
	root := g.unifying
	for root != nil && root.because != nil {
		root = root.because
	}
	return root == e && g.onConflict != nil
}

// nearest returns the moves to the constructor that accounts for a part of a type.
func (g *graph) nearest(t types.Type, within position, avoided *edge) ([]move, bool) {
	return g.find(t, search{
		goal:    func(s state) bool { return s.depth == len(within) && isConstructor(s.node) },
		allowed: func(e *edge) bool { return e != avoided },
		down: func(s state) ([]int, int) {
			if s.depth < len(within) && within[s.depth] < len(parts(s.node)) {
				return within[s.depth : s.depth+1], s.depth + 1
			}
			return nil, 0
		},
	})
}

// toConstructor is nearest, as steps. It returns nil if there is no such constructor.
func (g *graph) toConstructor(t types.Type, within position) []step {
	moves, found := g.nearest(t, within, nil)
	if !found {
		return nil
	}
	return g.steps([]step{{node: t, within: within}}, moves, nil)
}

// between returns the path across an edge whose ends clash, from one constructor to the other.
func (g *graph) between(e *edge) []step {
	left, _ := g.nearest(e.left, nil, e)
	right, _ := g.nearest(e.right, nil, e)
	moves := slices.Concat(reversed(left), []move{{from: e.left, to: e.right, edge: e}}, right)
	return g.steps([]step{{node: moves[0].from}}, moves, nil)
}

// knot returns the path by which an edge would make the variable v a part of itself.
// It starts at a constructor, goes down into it, and comes round to it again.
func (g *graph) knot(e *edge, v types.Type) []step {
	inner := e.left
	if types.Resolve(inner) != v {
		inner = e.right
	}
	moves, found := g.find(e.other(inner), search{
		goal:    func(s state) bool { return s.node == inner && s.depth > 0 },
		allowed: func(other *edge) bool { return other != e },
		down: func(s state) (indexes []int, depth int) {
			for i := range parts(s.node) {
				indexes = append(indexes, i)
			}
			return indexes, 1
		},
	})
	if !found {
		return nil
	}
	first := slices.IndexFunc(moves, func(m move) bool { return m.edge == nil })
	moves = slices.Concat(moves[first:], []move{{from: inner, to: e.other(inner), edge: e}}, moves[:first])
	return g.steps([]step{{node: moves[0].from}}, moves, nil)
}
