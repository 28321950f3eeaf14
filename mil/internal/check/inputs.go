package check

import (
	"context"
	"maps"
	"slices"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ir"
)

// This file checks a program that arrives one input at a time.

// A History is the inputs that have run, as one program. The rules of whole.go need
// all of it. If one input writes an Int to a polymorphic cell, and the next reads a
// Char from it, then each is harmless alone. The zero value is the empty program.
type History struct {
	program ir.Program
	findings
}

// Extend checks an input as the next part of the program, and returns the longer
// history. It leaves h as it is.
func (h History) Extend(ctx context.Context, input *ir.Program) (longer History, found []*diag.Diagnostic, err error) {
	defer work.Recover(&err)
	c := newChecker(ctx, input)
	if found = c.defs(input.Defs); len(found) > 0 {
		return h, found, nil
	}
	if longer = h; c.layered { // plain MIL has no rules for a whole program
		maps.Copy(c.quantified, h.quantified)
		longer.findings = findings{slices.Concat(h.widened, c.widened), c.quantified}
		longer.program = ir.Program{
			Order: input.Order, Defs: slices.Concat(h.program.Defs, input.Defs), Types: slices.Concat(h.program.Types, input.Types),
			Operations: slices.Concat(h.program.Operations, input.Operations), Exceptions: slices.Concat(h.program.Exceptions, input.Exceptions),
		}
		c.widened = slices.Clone(longer.widened) // the survey drops some, which a later input may make harmful
		if problem := diag.Catch(func() { c.whole(&longer.program) }); problem != nil {
			if len(h.program.Defs) > 0 {
				problem.Note("this rule looks at all the inputs since `layers` or `:reset` as one program")
			}
			return h, []*diag.Diagnostic{problem}, nil
		}
	}
	c.accept()
	return longer, nil, nil
}

// Types applies only the typing rules to an input, and so does not make it fit to run.
func Types(ctx context.Context, input *ir.Program) (found []*diag.Diagnostic, err error) {
	defer work.Recover(&err)
	return newChecker(ctx, input).defs(input.Defs), nil
}
