package check

import (
	"maps"

	"poly/internal/base/tree/ir"
)

// promises is T-Promise. A promise has the type of its value, so only its
// definition shows that it is one.
//
// If another function keeps a promise, or several calls do, it is a cell that pure
// code can write to. T-Gen does not look for those, so its type must have no
// variable that could be generalised.
func (s *survey) promises() {
	for _, promise := range s.primitives["new_promise"] {
		if len(promise.types) == 0 || ir.IsComp(promise.types[0]) { // such a call would be suspended, and make no placeholder
			fail(promise.Span, "T-Promise", "`new_promise` needs its type here, which must not be monadic")
		}
	}
	values := map[*ir.Var]ir.Expr{}
	for _, keep := range s.primitives["keep_promise"] {
		var promise *ir.Var
		if len(keep.args) == 2 {
			promise = s.promiseOf(keep.args[0])
		}
		if promise == nil {
			fail(keep.Span, "T-Promise", "`keep_promise` needs a variable that `new_promise` defines, and its value")
		}
		if !ir.EqualMetered(promise.Type, keep.types[0], s.meter) {
			fail(keep.Span, "T-Promise", "`%s` promises a value of type %s, but is kept at %s", promise.Name, show(promise.Type), show(keep.types[0]))
		}
		if (s.kept[promise] || s.lambdas[promise] != keep.lambda) && !s.isClosed(promise.Type, nil) {
			fail(keep.Span, "T-Promise", "the type of `%s` has a variable, so only one call may keep it, in the function that defines it", promise.Name)
		}
		if values[promise] = keep.args[1]; s.kept[promise] {
			values[promise] = nil
		}
		s.kept[promise] = true
	}
	maps.Copy(s.values, values)
}

// promiseOf returns p if e is p or another name for it, and p is defined as
// `p = new_promise [T] name`. Otherwise it returns nil.
func (s *survey) promiseOf(e ir.Expr) *ir.Var {
	for range len(s.values) { // past that, the definitions are a cycle
		s.meter.Step()
		ref, ok := e.(*ir.Ref)
		if !ok || !s.isPure(ref.Var) {
			break
		}
		if e = s.values[ref.Var]; ir.CallOf(e, "new_promise") != nil {
			return ref.Var
		}
	}
	return nil
}

// isPure reports whether a pure let or a pure top-level definition defines v.
func (s *survey) isPure(v *ir.Var) bool {
	_, local := s.lambdas[v]
	return local || v.Def != nil && v.Def.Kind == ir.PureDef
}
