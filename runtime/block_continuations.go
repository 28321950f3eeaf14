package runtime

import (
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ir"
)

// This file is the building block of the layer Cont. A continuation reaches
// up to the nearest boundary: a search, or the top-level item.

func continuationBlock(m *Machine) {
	jumper := nativeProc(1, 1, func(f frame) Value { return m.jump(unboxed[escape](*f.slot(1)), *f.slot(0)) })
	m.numbered(jumper, oneArgument)
	m.primitives["callcc"] = func(call *builtinCall) code {
		// The continuation is resumed at once, to call the function where callcc
		// stands. Its first step tells that from a jump by the hidden argument.
		arrive := func(f frame, at *delimiter, _ Value, k *cont) Value {
			to := &escape{at.owner.(boundary).identity(), k, m.checkpoint(m.order, ir.Cont), call.at}
			fn := single(jumper.word, boxed(hiddenKind, to))
			return m.resume(f, k, boxed(hiddenKind, &fn))
		}
		step := func(f frame, fn, v Value) Value {
			if v.kind() != hiddenKind {
				return v
			}
			return m.runWith(f, fn, *unboxed[Value](v), call.at)
		}
		fn := call.args[0]
		return func(f frame) Value {
			saved := fn.get(f)
			d, _ := m.boundary()
			signal := m.yield(d, true, unit(), arrive)
			m.push(step, saved)
			return signal
		}
	}
}

// An escape is a continuation that callcc has captured.
type escape struct {
	home  *boundaryID
	k     *cont
	saved checkpoint
	at    place
}

// jump is the code of such a continuation, which never returns.
func (m *Machine) jump(to *escape, v Value) Value {
	for d := m.delimiter; d != nil; d = d.outer {
		if b, ok := d.owner.(boundary); ok && b.identity() == to.home {
			return m.yield(d, false, v, func(f frame, _ *delimiter, v Value, _ *cont) Value {
				to.saved.restore()
				return m.resume(f, to.k, v)
			})
		}
	}
	if to.home.topLevel {
		panic(m.expired(to.at, "by an earlier item, which has ended"))
	}
	panic(m.expired(to.at, "inside a `solutions` that is no longer running"))
}

func (m *Machine) expired(at place, why string) halt {
	return halt{diag.Errorf(m.running, "this calls a continuation that was captured %s", why).Also(*m.blame(at), "it was captured here")}
}
