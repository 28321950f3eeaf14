package explain

import (
	"slices"
	"strings"

	"poly/internal/text"
	"poly/internal/tree/trace"
)

// This file records how the page's derivation grows.

// A proof is a derivation with its history.
type proof struct {
	Roots       []*claim            `json:"roots,omitempty"`
	Contexts    []namedContext      `json:"contexts,omitempty"` // Γ1, Γ2, …
	Assumptions map[int]*assumption `json:"assumptions"`        // by number
}

// A claim is a judgement as it changes. Until its own frame comes, a T-Inst or
// T-Gen is passed over, and its premise stands in its place.
type claim struct {
	ID       int      `json:"id"` // from 1
	From     int      `json:"from"`
	Rule     string   `json:"rule"`
	Context  context  `json:"context"`
	Term     string   `json:"term"`
	Type     history  `json:"type,omitempty"`   // empty until the term is inferred
	Scheme   int      `json:"scheme,omitempty"` // the assumption whose scheme is the type instead
	Premises []*claim `json:"premises,omitempty"`
}

// A context is a named context, if Base is not 0, and further assumptions.
type context struct {
	Base int   `json:"base,omitempty"`
	Rest []int `json:"rest,omitempty"`
}

type namedContext struct {
	From int `json:"from"`
	context

	scope []trace.Assumption
}

type assumption struct {
	Name   string  `json:"name"`
	Scheme history `json:"scheme"`
}

// A tree is legible from the back of a room only if its judgements are short.
const (
	maxContextWidth = 12
	maxTermWidth    = 36
)

// A prover builds a proof by following a trace.
type prover struct {
	*proof
	trace  *trace.Trace
	claims int
	nodes  []nodeClaims
	open   []*claim // the nodes being inferred, outermost first
}

// nodeClaims are the claims about one node of the trace.
type nodeClaims struct {
	typed *claim // bears its type: the claim of its own rule, or of T-Inst
	outer *claim // is nearest the root: typed, or the claim of T-Gen
}

func newProver(t *trace.Trace, p *proof) *prover {
	p.Assumptions = map[int]*assumption{}
	for _, n := range t.Nodes {
		for _, a := range append([]trace.Assumption{n.Generalized}, n.Scope...) {
			if a.Number > 0 {
				p.Assumptions[a.Number] = &assumption{Name: a.Name}
			}
		}
	}
	return &prover{proof: p, trace: t, nodes: make([]nodeClaims, len(t.Nodes))}
}

// follow adds what a step does to the proof.
func (p *prover) follow(step trace.Step, now int) {
	switch step.Kind {
	case trace.Enter:
		p.enter(step, now)
	case trace.Instantiate:
		// An operator is instantiated too, but has no node of its own.
		if n := p.trace.Nodes[step.Node]; n.Span == step.Span {
			instance := p.nodes[step.Node].typed
			_, typ, _ := strings.Cut(step.Text, " : ")
			instance.From, instance.Type = now, history{{now, typ}}
		}
	case trace.Generalize:
		if general := p.generalizedBy(step); general != nil {
			general.From = now
		}
	}
	for node, typ := range step.Types {
		c := p.nodes[node].typed
		c.Type = c.Type.with(now, typ)
	}
	for number, scheme := range step.Schemes {
		if a := p.Assumptions[number]; a != nil {
			a.Scheme = a.Scheme.with(now, scheme)
		}
	}
}

// enter adds the claims about a node to the premises of its parent.
func (p *prover) enter(step trace.Step, now int) {
	n := p.trace.Nodes[step.Node]
	where, term := p.contextOf(n, now), text.Excerpt(n.Term, maxTermWidth)
	conclude := func(rule string, premises ...*claim) *claim {
		p.claims++
		return &claim{ID: p.claims, From: now, Rule: rule, Context: where, Term: term, Premises: premises}
	}
	own := conclude(n.Rule)
	typed := own
	if n.Instance != "" {
		if own.Scheme = n.Instantiated.Number; own.Scheme == 0 {
			own.Type = history{{now, n.Instance}}
		}
		typed = conclude("T-Inst", own)
	}
	outer := typed
	if n.General != "" {
		outer = conclude("T-Gen", typed)
		outer.Scheme = n.Generalized.Number
	}
	p.nodes[step.Node] = nodeClaims{typed, outer}

	siblings := &p.Roots
	if step.Depth > 1 {
		siblings = &p.open[step.Depth-2].Premises
	}
	*siblings = append(*siblings, outer)
	p.open = append(p.open[:step.Depth-1], own)
}

// generalizedBy returns the T-Gen that a step applies, or nil if the name that
// it generalises stays monomorphic.
func (p *prover) generalizedBy(step trace.Step) *claim {
	for id, n := range p.trace.Nodes {
		if n.General != "" && n.Generalized.Span == step.Span {
			return p.nodes[id].outer
		}
	}
	return nil
}

// subject returns the ID of the claim that a step works on, or 0.
func (p *prover) subject(step trace.Step) int {
	switch {
	case step.Kind == trace.Enter:
		return p.open[len(p.open)-1].ID
	case step.Kind == trace.Generalize && p.generalizedBy(step) != nil:
		return p.generalizedBy(step).ID
	case step.Node >= 0:
		return p.nodes[step.Node].typed.ID
	case len(p.Roots) > 0:
		return p.Roots[len(p.Roots)-1].ID
	}
	return 0
}

// contextOf returns the context of a node, under a name if it is long. A new
// name is defined by extending the longest earlier one that it can.
func (p *prover) contextOf(n *trace.Node, now int) context {
	if text.Width(strings.Join(n.Context, ", ")) <= maxContextWidth {
		return context{Rest: numbers(n.Scope)}
	}
	base, shared := 0, 0
	for i, named := range p.Contexts {
		if size := len(named.scope); shared < size && size <= len(n.Scope) && slices.Equal(named.scope, n.Scope[:size]) {
			base, shared = i+1, size
		}
	}
	if shared < len(n.Scope) {
		p.Contexts = append(p.Contexts, namedContext{now, context{base, numbers(n.Scope[shared:])}, n.Scope})
		base = len(p.Contexts)
	}
	return context{Base: base}
}

func numbers(scope []trace.Assumption) []int {
	var all []int
	for _, a := range scope {
		all = append(all, a.Number)
	}
	return all
}
