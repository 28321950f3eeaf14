package ir

import (
	"slices"

	"poly/internal/base/limit/work"
)

// Equal reports whether two types are the same up to the names of their bound
// variables.
func Equal(a, b Type) bool { return EqualMetered(a, b, nil) }

// EqualMetered is Equal, counting its steps unless meter is nil.
func EqualMetered(a, b Type, meter *work.Meter) bool {
	r := renaming{meter: meter}
	return r.equal(a, b)
}

// A renaming pairs the bound variables of two types, for the quantifiers that the
// comparison is under. Two variables correspond if they were bound at the same
// depth.
type renaming struct {
	left, right map[*TypeVar]int
	depth       int
	meter       *work.Meter
}

func (r *renaming) same(a, b *TypeVar) bool {
	if r.depth == 0 {
		return a == b
	}
	return r.left[a] == r.right[b] && (r.left[a] > 0 || a == b)
}

func (r *renaming) equal(a, b Type) bool {
	if a == b && r.depth == 0 {
		return true
	}
	if r.meter != nil {
		r.meter.Step()
	}
	if r.sameNamed(a, b) {
		return true
	}
	b = Unfold(b)
	switch a := Unfold(a).(type) {
	case nil:
		return b == nil
	case *TypeVar:
		b, ok := b.(*TypeVar)
		return ok && r.same(a, b)
	case *Named:
		b, ok := b.(*Named)
		return ok && a.Data == b.Data && slices.EqualFunc(a.Args, b.Args, r.equal)
	case *TupleType:
		b, ok := b.(*TupleType)
		return ok && slices.EqualFunc(a.Elems, b.Elems, r.equal)
	case *Fun:
		b, ok := b.(*Fun)
		return ok && r.equal(a.Param, b.Param) && r.equal(a.Result, b.Result)
	case *Comp:
		b, ok := b.(*Comp)
		return ok && r.equal(a.Monad, b.Monad) && r.equal(a.Result, b.Result)
	case *Stack:
		b, ok := b.(*Stack)
		return ok && len(a.Layers) == len(b.Layers) && r.same(a.Tail, b.Tail) && r.within(a, b)
	case *Forall:
		b, ok := b.(*Forall)
		return ok && a.Var.Monad == b.Var.Monad && r.equalBodies(a, b)
	}
	return false
}

// sameNamed reports whether a and b are one defined type with equal arguments.
// That saves unfolding it, which can be costly.
func (r *renaming) sameNamed(a, b Type) bool {
	left, ok := a.(*Named)
	if !ok || left.Data.Defined == nil {
		return false
	}
	right, ok := b.(*Named)
	return ok && left.Data == right.Data && slices.EqualFunc(left.Args, right.Args, r.equal)
}

func (r *renaming) equalBodies(a, b *Forall) bool {
	if r.depth == 0 && a.Var == b.Var {
		return r.equal(a.Body, b.Body)
	}
	if r.left == nil {
		r.left, r.right = map[*TypeVar]int{}, map[*TypeVar]int{}
	}
	r.depth++
	oldLeft, oldRight := r.left[a.Var], r.right[b.Var]
	r.left[a.Var], r.right[b.Var] = r.depth, r.depth
	equal := r.equal(a.Body, b.Body)
	r.left[a.Var], r.right[b.Var] = oldLeft, oldRight
	r.depth--
	return equal
}
