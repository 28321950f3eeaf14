package blame

import (
	"slices"

	"poly/infer/internal/observe"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file keeps an error in a call of printf on its arguments. Another format
// would cure any such error, but the type of a format tells a beginner nothing.

func isFormat(t types.Type) bool {
	con, ok := types.Resolve(t).(*types.Con)
	return ok && con.Def.IsFormat
}

// formatsLast moves the suspects that are formats behind the others.
func formatsLast(suspects []*suspect) []*suspect {
	var formats, others []*suspect
	for _, s := range suspects {
		if s.cut != nil && isFormat(s.cut.actual) && isFormat(s.cut.expected) {
			formats = append(formats, s)
		} else {
			others = append(others, s)
		}
	}
	return append(others, formats...)
}

// misformatted returns the argument that does not fit its directive, or nil.
// If a later one is wrong too, cutting this one out has shown nothing.
func (q *inquiry) misformatted() *suspect {
	_, onLeft := q.traced.origins[q.conflict.Clash.Left].(observe.Directive)
	_, onRight := q.traced.origins[q.conflict.Clash.Right].(observe.Directive)
	call, _ := q.conflict.Cause.(*ast.App)
	i := slices.IndexFunc(q.all, func(s *suspect) bool { return call != nil && s.expr == call.Arg })
	if i < 0 || !onLeft && !onRight {
		return nil
	}
	arg := q.all[i]
	if arg.cured < 1 && types.IsFunction(q.conflict.Constraint.Left) {
		arg.cut = &probe{}
		arg.cut.actual, arg.cut.expected = q.conflict.sides()
	}
	return arg
}
