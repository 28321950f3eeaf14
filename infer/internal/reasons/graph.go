package reasons

import (
	"slices"

	"poly/infer/internal/hm"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file builds the graph. A node is a type, told apart by its address. The
// inferencer shares one Int among all its uses, so the graph has each constructor
// copied, to give it one origin. It also gives each expression a variable of its
// own, already solved, so that a path shows the expressions that it goes through.

// A graph is the observer of one run, and what it has heard.
type graph struct {
	hm.Quiet
	*explainer
	in         *hm.Inferencer
	item       ast.Item
	plain      map[ast.Node]bool
	onConflict func(hm.Conflict)

	edges       map[types.Type][]*edge
	count       int // of the edges
	origins     map[types.Type]origin
	expressions map[types.Type]ast.Expr // by their own variables
	types       map[ast.Expr]types.Type // the reverse
	explained   map[*types.Var]bool     // the solved variables that an edge accounts for
	uses        map[*ast.Var]*use
	patterns    map[source.Span]*typed.Pattern
	bound       []*typed.Binding
	values      map[*typed.Binding]typed.Expr // of the names that a let defines
	row         types.Type                    // the effects of the last let, which in the end is the item
	effects     []effectSource
	waiting     map[*hm.Waiting]ast.Node

	latest   *use      // the instance that has been made, and not yet given its origin
	pending  [][]*edge // for each unification in progress, the edges that it has yet to unify
	unifying *edge     // the one that it is at

	parents map[ast.Node]ast.Node // made on first use
	named   *types.Printer        // set if type variables need names that last
	budget  int                   // for searching
}

// An edge says that two types are equal.
type edge struct {
	left, right types.Type
	order       int
	by          *hm.Constraint // set if they are the two sides of this
	// Otherwise they may be the parts at an index of two constructors, which were
	// unified because of another edge.
	because      *edge
	constructors [2]types.Type
	index        int

	route []move // between those constructors, once it has been found
	cost  int
}

// A site is a node of the program that has brought in some constructors.
type site struct {
	node  ast.Node
	whole types.Type // the type that it brought in
	use   *use       // set if that is the type of a name
	// demand is set if the node's own type is not this one, but a rule asks it to be.
	demand rule.Name
}

// An origin says where a constructor is in the type of its site.
type origin struct {
	*site
	within position
	weak   *types.Var // the weak variable that an earlier item solved as it, if any
}

// A use is a variable, and what it means.
type use struct {
	*ast.Var
	binding   *typed.Binding
	instance  types.Type
	copied    bool // its type is a copy, and shares no node with the definition's
	recursive bool
}

func (x *explainer) newGraph(item ast.Item) *graph {
	return &graph{
		explainer: x, item: item, budget: maxSearched,
		edges: map[types.Type][]*edge{}, origins: map[types.Type]origin{}, expressions: map[types.Type]ast.Expr{},
		types: map[ast.Expr]types.Type{}, explained: map[*types.Var]bool{}, uses: map[*ast.Var]*use{},
		patterns: map[source.Span]*typed.Pattern{}, values: map[*typed.Binding]typed.Expr{}, waiting: map[*hm.Waiting]ast.Node{},
	}
}

func (g *graph) observing(in *hm.Inferencer) hm.Observer {
	g.in = in
	return g
}

func (g *graph) connect(e *edge) *edge {
	g.count++
	e.order = g.count
	g.edges[e.left], g.edges[e.right] = append(g.edges[e.left], e), append(g.edges[e.right], e)
	return e
}

func (g *graph) Expr(in *hm.Inferencer, e ast.Expr) (result typed.Expr) {
	if literal, ok := e.(*ast.Lit); ok && g.plain[e] {
		result = &typed.Lit{Node: hm.Node(e, types.String), Value: literal.Constant}
	} else {
		result = in.Apply(e)
	}
	own := &types.Var{Level: 1, Link: g.Origin(hm.TypeOf(result), e)}
	g.connect(&edge{left: own, right: own.Link})
	g.expressions[own], g.types[e], g.explained[own] = e, own, true
	result.Info().Type = own
	return result
}

func (g *graph) Origin(t types.Type, node ast.Node) types.Type {
	s := &site{node: node}
	if u := g.latest; u != nil && (u.instance == t || ast.Node(u.Var) == node) {
		s.node, s.use, g.latest = u.Var, u, nil
	}
	s.whole = g.withOrigin(t, origin{site: s})
	return s.whole
}

// withOrigin returns t with a copy of each constructor that has no origin yet.
func (g *graph) withOrigin(t types.Type, o origin) types.Type {
	g.in.Step(hm.CopyCost)
	isCopy := o.use != nil && o.use.copied
	if v, ok := t.(*types.Var); ok {
		_, known := g.origins[v]
		switch {
		case v.Link == nil && v.Rigid != "" && !known:
			g.origins[v] = o
		case v.Link != nil && isCopy:
			if v.Weak() && o.weak == nil {
				o.weak = v
			}
			return g.withOrigin(v.Link, o)
		}
		return t
	}
	if _, known := g.origins[t]; known && !isCopy || types.IsRow(t) || types.IsMode(t) {
		return t
	}
	part := func(i int, t types.Type) types.Type { return g.withOrigin(t, origin{o.site, o.within.then(i), o.weak}) }
	switch original := t.(type) {
	case *types.Con:
		copied := *original
		copied.Args = make([]types.Type, len(original.Args))
		for i, arg := range original.Args {
			copied.Args[i] = part(i, arg)
		}
		t = &copied
	case *types.Arrow:
		copied := *original
		copied.Param, copied.Result = part(param, original.Param), part(result, original.Result)
		t = &copied
	}
	g.origins[t] = o
	return t
}

func (g *graph) Instantiated(x *typed.Binding, at *ast.Var, t types.Type) {
	u := &use{Var: at, binding: x, instance: t, recursive: g.in.IsRecursive(x)}
	u.copied = x.Item != nil || x.Con != nil || x.Op != nil || x.Scheme.Vars != nil || !u.recursive && len(x.Scheme.Closed) > 0
	g.uses[at], g.latest = u, u
	if u.copied {
		g.noteEffects(u, t, nil)
	}
}

func (g *graph) Bound(x *typed.Binding) { g.bound = append(g.bound, x) }

func (g *graph) Generalized(defs []*typed.Def) {
	for _, def := range defs {
		g.row = def.Row
		for _, x := range def.Bindings {
			g.bound, g.values[x] = append(g.bound, x), def.Value
		}
	}
}

// definedAt returns the variable that is bound at a span, or nil.
func (g *graph) definedAt(at source.Span) *typed.Binding {
	for _, x := range slices.Backward(g.bound) {
		if x.Span == at {
			return x
		}
	}
	return nil
}

func (g *graph) Pattern(p *typed.Pattern) {
	for _, part := range p.Parts {
		g.Pattern(part)
	}
	g.patterns[p.Span] = p
}

func (g *graph) Generated(c *hm.Constraint) {
	switch {
	case c.Effect != nil:
		g.effects = append(g.effects, effectSource{row: c.Left, effect: c.Effect, node: c.Cause})
	case c.Waiting != nil:
		g.waiting[c.Waiting] = c.Cause
	default:
		// Each rule puts what it asks for on the right, but for T-BinOp.
		asked := c.Right
		if c.Rule == rule.BinOp {
			asked = c.Left
		}
		if o, ok := g.origins[asked]; ok && o.node == c.Cause && o.whole == asked && o.use == nil {
			o.demand = c.Rule
		}
	}
}

func (g *graph) Solving(c *hm.Constraint) {
	switch {
	case c == nil:
		g.pending = g.pending[:max(0, len(g.pending)-1)]
	case c.Right == nil || types.IsRow(types.Resolve(c.Right)):
		g.pending = append(g.pending, nil)
	default:
		g.pending = append(g.pending, []*edge{g.connect(&edge{left: c.Left, right: c.Right, by: new(*c)})})
	}
}

// Unifying is told of types after their variables have been followed, so it finds
// the edge that they came from. If they are taken apart, their parts get edges.
func (g *graph) Unifying(by rule.Name, left, right types.Type) (done func()) {
	if types.IsRow(left) || types.IsMode(left) || len(g.pending) == 0 {
		return func() {}
	}
	top := &g.pending[len(g.pending)-1]
	i := slices.IndexFunc(*top, func(e *edge) bool { return types.Resolve(e.left) == left && types.Resolve(e.right) == right })
	if g.unifying = nil; i >= 0 {
		g.unifying, *top = (*top)[i], (*top)[i+1:]
	}
	var edges []*edge
	if by == rule.UniArrow || by == rule.UniCon {
		others := parts(right)
		for i, part := range parts(left) {
			if !types.IsRow(types.Resolve(part)) {
				edges = append(edges, g.connect(&edge{left: part, right: others[i], because: g.unifying, constructors: [2]types.Type{left, right}, index: i}))
			}
		}
	}
	g.pending = append(g.pending, edges)
	return func() { g.pending = g.pending[:len(g.pending)-1] }
}

func (g *graph) Linked(v *types.Var, by *hm.Constraint) { g.explained[v] = by != nil }

// Failed ends the run at its first conflict. A name that is not in scope is another error.
func (g *graph) Failed(f hm.Failure) (goOn bool) {
	if c, ok := f.(hm.Conflict); ok && g.onConflict != nil {
		g.onConflict(c)
		g.onConflict = nil
	}
	_, unbound := f.(hm.Unbound)
	return unbound
}

// parent returns the expression or the pattern directly around a node, or nil.
func (g *graph) parent(n ast.Node) ast.Node {
	if g.parents == nil {
		g.parents = map[ast.Node]ast.Node{}
		for _, e := range ast.Expressions(g.item) {
			g.adopt(nil, e)
		}
	}
	return g.parents[n]
}

func (g *graph) adopt(parent, n ast.Node) {
	g.parents[n] = parent
	var cases []*ast.Case
	switch e := n.(type) {
	case ast.Pattern:
		for _, part := range ast.Subpatterns(e) {
			g.adopt(n, part)
		}
		return
	case *ast.Lambda:
		g.adopt(n, e.Param)
	case *ast.Let:
		for _, b := range e.Group.Bindings {
			g.adopt(n, b.Pattern)
		}
	case *ast.Match:
		cases = e.Cases
	case *ast.Function:
		cases = e.Cases
	case *ast.Try:
		cases = e.Cases
	}
	for _, c := range cases {
		g.adopt(n, c.Pattern)
	}
	for _, part := range ast.Children(n.(ast.Expr)) {
		g.adopt(n, part)
	}
}
