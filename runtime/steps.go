package runtime

import (
	"context"

	"poly/internal/base/tree/steps"
	"poly/runtime/internal/stepper"
)

// Steps evaluates a term on the monadic interpreter, and returns each reduction as
// source. The term sees the data that m's definitions have now, but changes none of
// it, and what it prints is in the steps.
func (m *Machine) Steps(ctx context.Context, program steps.Program, options steps.Options) (*steps.Trace, error) {
	return stepper.Run(ctx, program, options, stepper.Session{Runtime: m.shared, ValueOf: m.interpreter.ValueOf}, m.outside.Console)
}

// MILSteps is Steps for a term of MIL, whose steps are MIL too.
func (m *Machine) MILSteps(ctx context.Context, program steps.MILProgram, options steps.Options) (*steps.Trace, error) {
	return stepper.RunMIL(ctx, program, options, stepper.Session{Runtime: m.shared, ValueOf: m.interpreter.ValueOf}, m.outside.Console)
}
