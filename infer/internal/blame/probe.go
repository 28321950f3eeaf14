package blame

import (
	"cmp"

	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A probe is an experiment on a faulty item: the same inference again, with
// one thing changed. It goes on past conflicts, and counts them.
type probe struct {
	hm.Quiet
	in           *hm.Inferencer
	plainStrings map[ast.Node]bool

	// The change.
	cut            ast.Expr // its place gets a fresh type, whatever its own is
	drop           bool     // nor is the inside of cut inferred
	old, new       ast.Expr // new stands in place of old
	generalizeWeak bool     // weak variables are generalised too
	measured       bool     // the size is wanted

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
	origins  map[types.Type]ast.Node      // the source of each constructed type
	solvedBy map[*types.Var]hm.Constraint // the constraint that solved each variable
	typesOf  map[ast.Expr]types.Type
	bindings map[*ast.Var]*typed.Binding
}

func newProvenance() *provenance {
	return &provenance{map[types.Type]ast.Node{}, map[*types.Var]hm.Constraint{}, map[ast.Expr]types.Type{}, map[*ast.Var]*typed.Binding{}}
}

// Probes cost time, so an error gets a share of steps, and so does an input.
const (
	errorProbeSteps = 6_000_000
	inputProbeSteps = 10 * errorProbeSteps
)

// run carries out a probe, and reports whether it got to the end of the item.
func (b *Blamer) run(item ast.Item, p *probe) bool {
	finished, steps := b.checker.Retry(item, Trial{
		Options: hm.Options{TypesOnly: true, GeneralizeWeak: p.generalizeWeak},
		Altered: cmp.Or(p.cut, p.old), Finished: p.finished,
		Observer: func(in *hm.Inferencer) hm.Observer {
			p.in, p.plainStrings = in, b.plainStrings
			return p
		},
	})
	b.probeSteps -= steps
	return finished
}

func (p *probe) Failed(f hm.Failure) bool {
	switch f := f.(type) {
	case hm.Conflict:
		p.conflicts = append(p.conflicts, conflict{Conflict: f})
	case hm.Unbound:
		p.unbound = append(p.unbound, f.Name)
	default:
		return false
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

func (p *probe) finished() {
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
	p.in.Step(hm.CopyCost)
	return types.Map(types.Resolve(t), p.snapshot)
}

func (p *probe) Expr(in *hm.Inferencer, e ast.Expr) typed.Expr {
	in.Step(hm.CopyCost) // a node costs far more than a step of unification
	switch e {
	case p.cut:
		hole := in.Fresh()
		if !p.drop {
			inside := p.apply(in, e)
			p.actual = hm.TypeOf(inside)
			hole.Level = 1 // one type for all its uses, so that it can be shown
			keepReading(in, e, inside, hole)
		}
		p.expected = hole
		return &typed.Lit{Node: typed.Node{Span: e.Where(), Type: hole}}
	case p.old:
		p.old = nil // new may hold it
		return p.Expr(in, p.new)
	}
	result := p.apply(in, e)
	if p.provenance != nil {
		result.Info().Type = p.tag(in, result.Info().Type, e)
		p.typesOf[e] = result.Info().Type
	}
	return result
}

func (p *probe) apply(in *hm.Inferencer, e ast.Expr) typed.Expr {
	if literal, ok := e.(*ast.Lit); ok && p.plainStrings[e] {
		return &typed.Lit{Node: hm.Node(e, types.String), Value: literal.Constant}
	}
	return in.Apply(e)
}

// keepReading lets an expression that has been cut out still learn from its place
// which constructor or record it is, or that it is a format. Otherwise it would take
// its default, and seem to have the wrong type for that reason alone.
func keepReading(in *hm.Inferencer, e ast.Expr, inside typed.Expr, place *types.Var) {
	_, isRecord := e.(*ast.Record)
	isData := isRecord || typed.IsConstruction(inside)
	in.Wait(&hm.Waiting{Needs: hm.Heads(place), Resume: func() {
		if def := types.DefOf(place); types.Unknown(hm.TypeOf(inside)) != nil && (def.IsFormat || isData && def.Cons != nil) {
			in.Unify(hm.TypeOf(inside), def.Of(in.FreshFor(def.Params)...))
		}
	}}, rule.None, e)
}

func (p *probe) Origin(t types.Type, origin ast.Node) types.Type {
	if p.provenance == nil {
		return t
	}
	return p.tag(p.in, t, origin)
}

// tag returns a copy of t in which each part that had no origin has this one.
func (p *provenance) tag(in *hm.Inferencer, t types.Type, origin ast.Node) types.Type {
	in.Step(hm.CopyCost)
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

func (p *probe) Linked(v *types.Var, by *hm.Constraint) {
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
func (p *provenance) conflicting(c hm.Constraint) map[ast.Node]bool {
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
