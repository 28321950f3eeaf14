package runtime

// This file has the fast paths of calls, unrolled for up to three arguments;
// see fast_operators.go.

// A callNode is a compiled call.
type callNode struct {
	a, b, c operand // the first three of args
	base    int     // where the callee's frame starts
	proc    *proc   // the callee's code, if it is known
	*Machine
	sealedAt place
	args     []operand

	fn    operand // otherwise, the callee
	word  int64   // and the tag that it has if it is of the call's shape
	shape shape
	at    place
}

func (n *callNode) unroll() int {
	first := []*operand{&n.a, &n.b, &n.c}
	for i, arg := range n.args[:min(len(n.args), len(first))] {
		*first[i] = arg
	}
	return len(n.args)
}

//go:noinline
func (n *callNode) tailKnown() code {
	switch n.unroll() {
	case 1:
		return func(f frame) Value {
			*f.slot(0) = n.a.get(f)
			return tailCall(n.proc)
		}
	case 2:
		return func(f frame) Value {
			a, b := n.a.get(f), n.b.get(f)
			*f.slot(0), *f.slot(1) = a, b
			return tailCall(n.proc)
		}
	case 3:
		return func(f frame) Value {
			a, b, c := n.a.get(f), n.b.get(f), n.c.get(f)
			*f.slot(0), *f.slot(1), *f.slot(2) = a, b, c
			return tailCall(n.proc)
		}
	}
	return func(f frame) Value {
		replace(f, n.base, n.args)
		return tailCall(n.proc)
	}
}

//go:noinline
func (n *callNode) nestedKnown() code {
	switch n.unroll() {
	case 1:
		return func(f frame) Value {
			a := n.a.get(f)
			f = f.from(n.base)
			if *f.slot(0) = a; n.needsAttention(f) {
				return n.conclude(f, tailCall(n.proc))
			}
			v := n.proc.body(f)
			if v.word == signalWord {
				return n.conclude(f, v)
			}
			return v
		}
	case 2:
		return func(f frame) Value {
			a, b := n.a.get(f), n.b.get(f)
			f = f.from(n.base)
			if *f.slot(0), *f.slot(1) = a, b; n.needsAttention(f) {
				return n.conclude(f, tailCall(n.proc))
			}
			v := n.proc.body(f)
			if v.word == signalWord {
				return n.conclude(f, v)
			}
			return v
		}
	case 3:
		return func(f frame) Value {
			a, b, c := n.a.get(f), n.b.get(f), n.c.get(f)
			f = f.from(n.base)
			if *f.slot(0), *f.slot(1), *f.slot(2) = a, b, c; n.needsAttention(f) {
				return n.conclude(f, tailCall(n.proc))
			}
			v := n.proc.body(f)
			if v.word == signalWord {
				return n.conclude(f, v)
			}
			return v
		}
	}
	return func(f frame) Value {
		storeArguments(f, n.base, n.args)
		return n.conclude(f.from(n.base), tailCall(n.proc))
	}
}

//go:noinline
func (n *callNode) tailUnknown() code {
	if n.unroll() == 1 {
		return func(f frame) Value {
			fn := n.fn.get(f)
			if *f.slot(0) = n.a.get(f); fn.is(n.word) {
				return tailCall(open(f, fn))
			}
			return n.apply(f, fn, n.shape, n.at)
		}
	}
	return func(f frame) Value {
		fn := n.fn.get(f)
		replace(f, n.base, n.args)
		return n.apply(f, fn, n.shape, n.at)
	}
}

//go:noinline
func (n *callNode) nestedUnknown() code {
	n.unroll()
	return func(f frame) Value {
		fn := n.fn.get(f)
		if len(n.args) == 1 {
			*f.slot(n.base) = n.a.get(f)
		} else {
			storeArguments(f, n.base, n.args)
		}
		if f = f.from(n.base); !fn.is(n.word) || n.needsAttention(f) {
			return n.conclude(f, n.apply(f, fn, n.shape, n.at))
		}
		v := open(f, fn).body(f)
		if v.word == signalWord {
			return n.conclude(f, v)
		}
		return v
	}
}

// conclude is finish for a call that is not a tail call.
func (n *callNode) conclude(f frame, v Value) Value {
	for v.is(signalWord) {
		p := unboxed[proc](v)
		if p == &unwindingProc || n.needsAttention(f) {
			return n.sealed(n.finish(f, v), n.sealedAt)
		}
		v = p.body(f)
	}
	return v
}
