package trace

import "poly/internal/base/tree/types"

// A Unification is the solving of some equations. Its Trace has a Constraint for
// each equation, and no judgements.
type Unification struct {
	*Trace
	Unifier []string // the most general one, fully applied, as entries such as "a := Int"
	Failure string   // why there is no unifier, or "" if there is one

	// The same result as types, which are solved as far as the solver got.
	// Resolving one of the Unknowns gives its image under the unifier.
	Unknowns *types.Given
	Sides    [][2]types.Type // of each equation
}
