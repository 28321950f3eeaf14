package infer

import (
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// A probe is an experiment on a faulty item: the same inference again, with
// one thing changed. It goes on past conflicts, and counts them.
type probe struct {
	// The change.
	cut       ast.Expr   // its place gets a fresh type, whatever its own is
	drop      bool       // nor is the inside of cut inferred
	old, new  ast.Expr   // new stands in place of old
	recursive *ast.Group // is taken as let rec
	generous  bool       // weak variables are generalised too

	// The results.
	conflicts        []conflict
	unbound          int        // uses of names that are not in scope
	actual, expected types.Type // of cut, and of its place
	*provenance                 // nil unless it is wanted
}

// A provenance says where types came from.
type provenance struct {
	origins  map[types.Type]ast.Node   // the source of each constructed type
	solvedBy map[*types.Var]constraint // the constraint that solved each variable
	typesOf  map[ast.Expr]types.Type
	bindings map[*ast.Var]*typed.Binding
}

func newProvenance() *provenance {
	return &provenance{map[types.Type]ast.Node{}, map[*types.Var]constraint{}, map[ast.Expr]types.Type{}, map[*ast.Var]*typed.Binding{}}
}

// Probes cost time, so an error gets a share of steps, and so does an input.
const (
	errorProbeSteps = 6_000_000
	inputProbeSteps = 10 * errorProbeSteps
)

// run carries out a probe, and reports whether it got to the end of the item.
func (c *checker) run(item ast.Item, p *probe) bool {
	in, weak, start := c.start(item), len(c.env.solvedWeak), c.meter.Steps
	in.probe = p
	failed := catch(func() {
		in.item(item)
		if p.expected != nil && len(p.conflicts) == 0 {
			p.actual, p.expected = in.snapshot(p.actual), in.snapshot(p.expected)
		}
	})
	c.env.unsolveWeak(weak)
	c.probeSteps -= c.meter.Steps - start
	return failed == nil
}

// passes reports whether the changed item type-checks.
func (c *checker) passes(item ast.Item, p *probe) bool {
	return c.run(item, p) && len(p.conflicts) == 0
}

// snapshot copies t as it is now, before weak variables are unsolved.
func (in *inferencer) snapshot(t types.Type) types.Type {
	in.step(copyCost)
	return types.Map(types.Resolve(t), in.snapshot)
}

func (p *probe) alters(e ast.Expr) bool { return e == p.cut || e == p.old }

func (p *probe) expr(in *inferencer, e ast.Expr) typed.Expr {
	in.step(copyCost) // a node costs far more than a step of unification
	switch e {
	case p.cut:
		hole := in.fresh()
		if !p.drop {
			p.actual = typeOf(in.apply(e))
			hole.Level = 1 // one type for all its uses, so that it can be shown
		}
		p.expected = hole
		return &typed.Lit{Node: node(e, hole)}
	case p.old:
		p.old = nil // new may hold it
		return in.expr(p.new)
	}
	result := in.apply(e)
	if p.provenance != nil {
		result.Info().Type = p.tag(in, typeOf(result), e)
		p.typesOf[e] = typeOf(result)
	}
	return result
}

// withOrigin notes where a type comes from, if that is wanted.
func (in *inferencer) withOrigin(t types.Type, origin ast.Node) types.Type {
	if in.probe == nil || in.probe.provenance == nil {
		return t
	}
	return in.probe.tag(in, t, origin)
}

// tag returns a copy of t in which each part that had no origin has this one.
func (p *provenance) tag(in *inferencer, t types.Type, origin ast.Node) types.Type {
	in.step(copyCost)
	resolved := types.Resolve(t)
	if _, isVar := resolved.(*types.Var); isVar || p.origins[resolved] != nil || isRow(resolved) || isMode(resolved) {
		return t
	}
	var copied types.Type
	switch t := types.Map(resolved, func(part types.Type) types.Type { return p.tag(in, part, origin) }).(type) {
	case *types.Con:
		copied = new(*t)
	case *types.Arrow:
		copied = new(*t)
	}
	p.origins[copied] = origin
	return copied
}

func (p *probe) linked(v *types.Var, by *constraint) {
	if p.provenance != nil && by != nil && v.Kind == types.TypeKind {
		p.solvedBy[v] = *by
	}
}

// quantified returns the variables to instantiate at a use of b.
func (p *probe) quantified(b *typed.Binding, use *ast.Var) []*types.Var {
	if p.provenance != nil {
		p.bindings[use] = b
	}
	if p.generous {
		return append(weakVariables(b), b.Scheme.Vars...)
	}
	return b.Scheme.Vars
}

// conflicting returns the causes of the constraints that led to a conflict:
// itself, those that solved its variables, and so on.
func (p *provenance) conflicting(c constraint) map[ast.Node]bool {
	causes := map[ast.Node]bool{c.cause: true}
	seen := map[types.Type]bool{}
	todo := []types.Type{c.left, c.right}
	for len(todo) > 0 {
		t := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; seen[t] {
			continue
		}
		seen[t] = true
		if origin := p.origins[t]; origin != nil {
			causes[origin] = true
		}
		if v, ok := t.(*types.Var); ok && p.solvedBy[v].cause != nil {
			by := p.solvedBy[v]
			causes[by.cause], todo = true, append(todo, by.left, by.right)
		}
		types.Map(t, func(part types.Type) types.Type {
			todo = append(todo, part)
			return part
		})
	}
	return causes
}
