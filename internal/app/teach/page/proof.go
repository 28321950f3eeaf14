package page

import (
	"slices"

	"poly/internal/base/text"
	"poly/internal/base/tree/trace"
)

// This file gives the script the derivation, with its history.

// A proof is a derivation, and the contexts that its judgements share.
type proof struct {
	Roots       []*judgement   `json:"roots,omitempty"`
	Contexts    []namedContext `json:"contexts,omitempty"` // Γ₁, Γ₂, …
	Assumptions []assumption   `json:"assumptions,omitempty"`
}

// A judgement is one node of the derivation, with the history of its type. Until
// the step that adds a T-Gen, the script draws its premise in its place.
type judgement struct {
	ID         int          `json:"id"` // from 1
	From       int          `json:"from"`
	Rule       string       `json:"rule"`
	Context    context      `json:"context"`
	Term       string       `json:"term"`
	Type       history      `json:"type,omitempty"` // empty until the term is inferred
	Premises   []*judgement `json:"premises,omitempty"`
	Conditions []condition  `json:"conditions,omitempty"`
}

// A condition is the type of a pattern, of an operation, or of a Record's field. The
// script works out the side conditions of T-Var and T-Gen from their conclusions.
type condition struct {
	Record history `json:"record,omitempty"`
	Text   string  `json:"text"`
	Type   history `json:"type"`
}

// A context is a named context, if Base is not 0, and further assumptions.
type context struct {
	Base int   `json:"base,omitempty"`
	Rest []int `json:"rest,omitempty"` // indexes of Assumptions
}

type namedContext struct {
	context

	scope []*trace.Assumption
}

type assumption struct {
	Name   string  `json:"name"`
	Scheme history `json:"scheme"`
}

// A tree is legible from the back of a room only if its judgements are short.
const (
	maxContextWidth = 12
	maxTermWidth    = 32
)

// A proofBuilder builds a proof from a trace.
type proofBuilder struct {
	*proof
	end     int // the last step
	ids     map[*trace.Judgement]int
	indexes map[*trace.Assumption]int
}

func newProofBuilder(t *trace.Trace, into *proof) *proofBuilder {
	p := &proofBuilder{into, len(t.Steps), map[*trace.Judgement]int{}, map[*trace.Assumption]int{}}
	for _, root := range t.Roots {
		p.Roots = append(p.Roots, p.judgement(root))
	}
	return p
}

func (p *proofBuilder) judgement(j *trace.Judgement) *judgement {
	p.ids[j] = len(p.ids) + 1
	c := &judgement{p.ids[j], j.From, j.Rule, p.contextOf(j.Context), trace.Abridge(j.Term, maxTermWidth), j.Type.History, nil, nil}
	for _, premise := range j.AllPremises() {
		c.Premises = append(c.Premises, p.judgement(premise))
	}
	for _, side := range j.Conditions {
		shown := condition{Text: trace.Abridge(side.Text, maxTermWidth), Type: side.Type.History}
		if side.Record != nil {
			shown.Record = side.Record.History
		}
		c.Conditions = append(c.Conditions, shown)
	}
	return c
}

// contextOf returns a context, under a name if it is long. A new name is
// defined by extending the longest earlier one that it can.
func (p *proofBuilder) contextOf(scope []*trace.Assumption) context {
	width := 0
	for _, a := range scope {
		width += text.Width(a.Name + " : " + a.Scheme.At(p.end))
	}
	if width <= maxContextWidth {
		return context{Rest: p.assume(scope)}
	}
	base, shared := 0, 0
	for i, named := range p.Contexts {
		if size := len(named.scope); shared < size && size <= len(scope) && slices.Equal(named.scope, scope[:size]) {
			base, shared = i+1, size
		}
	}
	if shared < len(scope) {
		p.Contexts = append(p.Contexts, namedContext{context{base, p.assume(scope[shared:])}, scope})
		base = len(p.Contexts)
	}
	return context{Base: base}
}

// assume returns the index of each assumption, adding those that are new.
func (p *proofBuilder) assume(scope []*trace.Assumption) (indexes []int) {
	for _, a := range scope {
		if _, known := p.indexes[a]; !known {
			p.indexes[a] = len(p.Assumptions)
			p.Assumptions = append(p.Assumptions, assumption{a.Name, a.Scheme.History})
		}
		indexes = append(indexes, p.indexes[a])
	}
	return indexes
}
