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
	lackedField    string   // any record has this field, and actual is the first that is asked for it

	// The results.
	conflicts        []conflict
	unbound          []*ast.Var // uses of names that are not in scope
	actual, expected types.Type // of cut, and of its place
	bound            []*typed.Binding
	size             int // the parts of the types of bound, less their distinct variables
	*provenance          // nil unless it is wanted
}

// A provenance is what a probe found of each expression.
type provenance struct {
	typesOf  map[ast.Expr]types.Type
	bindings map[*ast.Var]*typed.Binding
}

func newProvenance() *provenance {
	return &provenance{map[ast.Expr]types.Type{}, map[*ast.Var]*typed.Binding{}}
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
	if field := selection(e); field != nil && field.Name.Text == p.lackedField {
		p.actual = cmp.Or(p.actual, hm.TypeOf(in.Infer(field.Record)))
		return &typed.Lit{Node: hm.Node(e, in.Fresh())}
	}
	result := p.apply(in, e)
	if p.provenance != nil {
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

func (p *probe) Instantiated(b *typed.Binding, use *ast.Var, _ types.Type) {
	if p.provenance != nil {
		p.bindings[use] = b
	}
}
