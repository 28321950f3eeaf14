package blame

import (
	"cmp"

	"poly/infer/internal/observe"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A probe is an experiment on a faulty item: the same inference again, with
// one thing changed. It goes on past conflicts, and counts them.
type probe struct {
	observe.Quiet
	in observe.Inference

	// The change.
	cut      ast.Expr // its place gets a fresh type, whatever its own is
	drop     bool     // nor is the inside of cut inferred
	old, new ast.Expr // new stands in place of old
	generous bool     // weak variables are generalised too
	measured bool     // the size is wanted

	// The results.
	conflicts        []conflict
	unbound          []*ast.Var // uses of names that are not in scope
	actual, expected types.Type // of cut, and of its place
	bound            []*typed.Binding
	size             int // the parts of the types of bound, less their distinct variables
	*provenance          // nil unless it is wanted
}

// A provenance says where types came from.
type provenance struct {
	origins  map[types.Type]ast.Node           // the source of each constructed type
	solvedBy map[*types.Var]observe.Constraint // the constraint that solved each variable
	typesOf  map[ast.Expr]types.Type
	bindings map[*ast.Var]*typed.Binding
}

func newProvenance() *provenance {
	return &provenance{map[types.Type]ast.Node{}, map[*types.Var]observe.Constraint{}, map[ast.Expr]types.Type{}, map[*ast.Var]*typed.Binding{}}
}

// Probes cost time, so an error gets a share of steps, and so does an input.
const (
	errorProbeSteps = 6_000_000
	inputProbeSteps = 10 * errorProbeSteps
)

// run carries out a probe, and reports whether it got to the end of the item.
func (b *Blamer) run(item ast.Item, p *probe) bool {
	variation := observe.Variation{TypesOnly: true, Generous: p.generous, Altered: cmp.Or(p.cut, p.old)}
	finished, steps := b.checker.Retry(item, func(in observe.Inference) observe.Observer {
		p.in = in
		return p
	}, variation)
	b.probeSteps -= steps
	return finished
}

func (p *probe) Failed(f observe.Failure) bool {
	switch f := f.(type) {
	case observe.Conflict:
		p.conflicts = append(p.conflicts, conflict{Conflict: f})
	case observe.Unbound:
		p.unbound = append(p.unbound, f.Name)
	}
	return true
}

func (p *probe) Bound(b *typed.Binding) {
	if p.measured {
		p.bound = append(p.bound, b)
	}
}

func (p *probe) Generalized(defs []*typed.Def) {
	for _, def := range defs {
		for _, b := range def.Bindings {
			p.Bound(b)
		}
	}
}

func (p *probe) Finished() {
	if p.expected != nil && len(p.conflicts) == 0 {
		p.actual, p.expected = p.snapshot(p.actual), p.snapshot(p.expected)
	}
	seen := map[*types.Var]bool{}
	for _, b := range p.bound {
		types.Walk(b.Scheme.Type, func(part types.Type) {
			p.in.Step(1)
			if v, isVar := part.(*types.Var); isVar && v.Kind == types.TypeKind && !seen[v] {
				seen[v], p.size = true, p.size-1
			} else if !isVar && !types.IsRow(part) && !types.IsMode(part) {
				p.size++
			}
		})
	}
}

// passes reports whether the changed item type-checks.
func (b *Blamer) passes(item ast.Item, p *probe) bool {
	return b.run(item, p) && len(p.conflicts) == 0
}

// snapshot copies t as it is now, before weak variables are unsolved.
func (p *probe) snapshot(t types.Type) types.Type {
	p.in.Step(observe.CopyCost)
	return types.Map(types.Resolve(t), p.snapshot)
}

func (p *probe) Expr(in observe.Inference, e ast.Expr) typed.Expr {
	in.Step(observe.CopyCost) // a node costs far more than a step of unification
	switch e {
	case p.cut:
		hole := in.Fresh()
		if !p.drop {
			p.actual = in.Apply(e).Info().Type
			hole.Level = 1 // one type for all its uses, so that it can be shown
		}
		p.expected = hole
		return &typed.Lit{Node: typed.Node{Span: e.Where(), Type: hole}}
	case p.old:
		p.old = nil // new may hold it
		return p.Expr(in, p.new)
	}
	result := in.Apply(e)
	if p.provenance != nil {
		result.Info().Type = p.tag(in, result.Info().Type, e)
		p.typesOf[e] = result.Info().Type
	}
	return result
}

func (p *probe) Origin(t types.Type, origin ast.Node) types.Type {
	if p.provenance == nil {
		return t
	}
	return p.tag(p.in, t, origin)
}

// tag returns a copy of t in which each part that had no origin has this one.
func (p *provenance) tag(in observe.Inference, t types.Type, origin ast.Node) types.Type {
	in.Step(observe.CopyCost)
	resolved := types.Resolve(t)
	if _, isVar := resolved.(*types.Var); isVar || p.origins[resolved] != nil || types.IsRow(resolved) || types.IsMode(resolved) {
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

func (p *probe) Linked(v *types.Var, by *observe.Constraint) {
	if p.provenance != nil && by != nil && v.Kind == types.TypeKind {
		p.solvedBy[v] = *by
	}
}

func (p *probe) Instantiated(b *typed.Binding, use *ast.Var, _ types.Type) {
	if p.provenance != nil {
		p.bindings[use] = b
	}
}

// conflicting returns the causes of the constraints that led to a conflict:
// itself, those that solved its variables, and so on.
func (p *provenance) conflicting(c observe.Constraint) map[ast.Node]bool {
	causes := map[ast.Node]bool{c.Cause: true}
	seen := map[types.Type]bool{}
	todo := []types.Type{c.Left, c.Right}
	for len(todo) > 0 {
		t := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if seen[t] {
			continue
		}
		seen[t] = true
		if origin := p.origins[t]; origin != nil {
			causes[origin] = true
		}
		if v, ok := t.(*types.Var); ok && p.solvedBy[v].Cause != nil {
			by := p.solvedBy[v]
			causes[by.Cause], todo = true, append(todo, by.Left, by.Right)
		}
		types.Map(t, func(part types.Type) types.Type {
			todo = append(todo, part)
			return part
		})
	}
	return causes
}
