package lower

import (
	"slices"

	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file finds the type that a function has in MIL. That may have fewer effects
// than inference gave the function at a use, because inference opens the closed
// arrows at each use and MIL does not.

// A shape is the type of a function, or of what is left of it after some
// arguments, both as it is used and as it was defined.
type shape struct {
	t      types.Type // the type at this use
	own    types.Type // the type in its definition
	closed []bool     // whether each arrow of own is closed, as far as the two types may differ
	// recursive is the use itself, if that is inside the function's own let rec.
	// There inference may have given even an open arrow more effects than it has in
	// the definition.
	recursive *typed.Var
}

func (l *lowering) shapeOf(use *typed.Var) shape {
	scheme := &use.Binding.Scheme
	s := shape{t: use.Type, own: scheme.Type, closed: scheme.Closed}
	if !l.defining[use.Binding] {
		return s
	}
	s.recursive = use
	t, own := s.t, s.own
	for count := 1; types.IsFunction(own); count++ {
		used, defined := types.Resolve(t).(*types.Arrow), types.Resolve(own).(*types.Arrow)
		if more := count - len(s.closed); more > 0 && !ir.Equal(l.stack(used.Row), l.ownStack(defined.Row, use)) {
			s.closed = slices.Concat(s.closed, make([]bool, more))
		}
		t, own = used.Result, defined.Result
	}
	return s
}

// ownStack translates a row from a variable's scheme. If the row ends in a
// quantified variable, that becomes whatever the use instantiates it with.
func (l *lowering) ownStack(row types.Type, use *typed.Var) *ir.Stack {
	labels, tail := types.Flatten(row)
	if i := slices.Index(use.Binding.Scheme.Vars, tail); i >= 0 && i < len(use.Args) && use.Args[i] != nil {
		return l.withLabels(l.stack(use.Args[i]), labels)
	}
	return l.stack(row)
}

// nextArrow moves s past its next arrow. It returns that arrow and its monad in
// MIL, which is nil if the arrow is closed and has no effects.
func (l *lowering) nextArrow(s *shape) (*types.Arrow, *ir.Stack) {
	arrow := types.Resolve(s.t).(*types.Arrow)
	s.t = arrow.Result
	if len(s.closed) == 0 {
		return arrow, l.stack(arrow.Row)
	}
	own, closed := types.Resolve(s.own).(*types.Arrow), s.closed
	s.own, s.closed = own.Result, closed[1:]
	switch {
	case closed[0]:
		return arrow, l.arrowMonad(own, closed)
	case s.recursive != nil:
		return arrow, l.ownStack(own.Row, s.recursive)
	}
	return arrow, l.stack(arrow.Row)
}

// shapeType returns the MIL type of a shape. The parameters and the result come
// from the use, and the effects from the definition.
func (l *lowering) shapeType(s shape) ir.Type {
	if len(s.closed) == 0 {
		return l.typ(s.t)
	}
	arrow, monad := l.nextArrow(&s)
	result := l.shapeType(s)
	if monad != nil {
		result = &ir.Comp{Monad: monad, Result: result}
	}
	return &ir.Fun{Param: l.parameterType(l.typ(arrow.Param), arrow.Mode), Result: result}
}

func (l *lowering) deferredShape(s shape) func() ir.Type {
	return func() ir.Type { return l.shapeType(s) }
}

// hasShape reports whether s already has the MIL type that it would have if its
// closed arrows were those of want.
func (l *lowering) hasShape(s shape, want []bool) bool {
	for len(s.closed) > 0 || len(want) > 0 {
		arrow, monad := l.nextArrow(&s)
		wanted := l.arrowMonad(arrow, want)
		if (monad == nil) != (wanted == nil) || monad != nil && !ir.Equal(monad, wanted) {
			return false
		}
		want = want[min(1, len(want)):]
	}
	return true
}
