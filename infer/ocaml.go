package infer

import (
	"slices"

	"poly/infer/internal/compat"
	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is what package compat asks of the inferencer.

// differences returns the warnings for a well-typed item that OCaml would refuse.
func (r *run) differences(item typed.Item) []*diag.Diagnostic {
	d, ok := item.(*typed.Define)
	if !ok || !d.Dialect().WarnsOfDifferences || r.names.Tainted {
		return nil
	}
	return compat.Check(comparison{r.checker}, r.outcome(d), r.in.ValueRestriction)
}

func (r *run) outcome(d *typed.Define) compat.Outcome {
	trail := *r.names.Trail()
	return compat.Outcome{Define: d, Settled: r.elab.Settled, Solved: slices.Clone(trail[min(r.solvedBefore, len(trail)):])}
}

// A comparison is the compat.Inferencer.
type comparison struct{ *checker }

func (c comparison) Printer(about ast.Node) *types.Printer { return c.Blame.Printer(about) }

func (c comparison) Again(d *typed.Define, trial compat.Trial) (outcome compat.Outcome) {
	r := c.start(d.Span, hm.Options{ValueRestriction: trial.AsOCaml, TypesOnly: !trial.AsOCaml})
	if r.in.Observer = trial.Observer; trial.AsOCaml {
		r.names.Reinterpret = compat.AsOCaml
	}
	defer c.Mute()()
	after, expansion, steps := c.Snapshot(), c.expansion, c.shared.Steps
	c.MoveTo(d.Scope)
	failure := hm.Catch(func() { outcome = r.outcome(r.Item(d.Written).(*typed.Define)) })
	outcome.Failure, outcome.Steps, c.expansion = failure, c.shared.Steps-steps, expansion
	if trial.AsOCaml && failure == nil {
		c.MoveTo(after.Scope())
	} else {
		c.RollBack(after)
	}
	return outcome
}
