package hm

import (
	"context"

	"poly/internal/base/limit/work"
)

// This file keeps inference from running for ever. Each definition that uses the
// one before it twice can square the size of a type, so a short program can have a
// type that is larger than any memory.

const (
	maxTypeSize = 1_000_000                  // parts of one generalised type
	itemSteps   = 60_000_000 / work.Slowness // parts visited for one item: about half a second

	// CopyCost is the steps that copying a part of a type counts for.
	CopyCost = 8
)

// Shared is what the runs over the items of one input have in common.
type Shared struct {
	work.Meter
	allowance int // the steps that one item may take
	trail     *Trail
	spare     []Constraint // an empty list of constraints, kept to save allocating one
}

// NewShared returns the Shared of an input. Its runs stop when ctx ends, and add
// the weak variables that they solve to a trail.
func NewShared(ctx context.Context, trail *Trail) *Shared {
	return &Shared{Meter: work.NewMeter(ctx), allowance: itemSteps, trail: trail}
}

// Step counts work on types, and ends the run if there has been too much.
func (in *Inferencer) Step(cost int) {
	for range cost {
		in.shared.Step()
	}
	if in.shared.Steps > in.deadline {
		panic(in.tooLarge())
	}
}

// Charge counts other work that takes as long as so many steps.
func (in *Inferencer) Charge(steps int) {
	in.deadline -= steps
	in.Step(1)
}

// Uncounted runs f, which starts runs of its own, without charging this one for them.
func (in *Inferencer) Uncounted(f func()) {
	start := in.shared.Steps
	f()
	in.deadline += in.shared.Steps - start
}

func (in *Inferencer) tooLarge() Error {
	if !in.TypesOnly {
		in.shared.allowance = max(in.shared.allowance/2, itemSteps/100) // so a file full of these still ends soon
	}
	failure := Errorf(in.item, "a type here is too large to work with")
	failure.Note("a type can double in size with each definition that uses another twice; the limit is %d parts", maxTypeSize)
	return failure
}
