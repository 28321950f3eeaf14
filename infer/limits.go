package infer

import (
	"poly/infer/internal/observe"
	"poly/internal/base/limit/work"
)

// Hindley-Milner types can be doubly exponential in the size of a program.
const (
	maxTypeSize = 1_000_000                  // nodes in one generalised type
	itemSteps   = 60_000_000 / work.Slowness // nodes visited for one item: about half a second
)

// Step counts work on types.
func (in *inferencer) Step(cost int) {
	for range cost {
		in.meter.Step()
	}
	if in.meter.Steps > in.deadline {
		panic(in.tooLarge())
	}
}

// charge counts work that takes as long as so many steps.
func (in *inferencer) charge(steps int) {
	in.deadline -= steps
	in.Step(1)
}

func (in *inferencer) tooLarge() observe.Refusal {
	if !in.TypesOnly {
		in.allowance = max(in.allowance/2, itemSteps/100) // a file full of these still ends soon
	}
	r := refuse(in.at, "a type here is too large to work with")
	r.Note("a type can double in size with each definition that uses another twice; the limit is %d parts", maxTypeSize)
	return r
}
