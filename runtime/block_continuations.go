package runtime

import (
	"poly/internal/text/diag"
	"poly/internal/tree/ir"
)

// This file is the building block of the layer Cont. A continuation reaches
// up to the nearest boundary: a search, or the top-level item.

func continuationBlock(m *Machine) {
	m.primitives["callcc"] = func(c *compiler, call *builtinCall) code {
		// The continuation is resumed at once, to call the function where callcc
		// stands. Its first step tells that from a jump by the hidden argument.
		arrive := func(f frame, at *delimiter, _ Value, k *cont) Value {
			return m.resume(f, k, boxed(hiddenKind, new(m.jumpTo(at.owner.(boundary).identity(), k, call.at))))
		}
		step := func(f frame, fn, v Value) Value {
			if v.kind() != hiddenKind {
				return v
			}
			return m.runWith(f, fn, *unboxed[Value](v), call.at)
		}
		fn := c.operand(call.args[0])
		return func(f frame) Value {
			saved := fn.get(f)
			d, _ := m.boundary()
			signal := m.yield(d, true, unit(), arrive)
			m.push(step, saved)
			return signal
		}
	}
}

// jumpTo returns a continuation as a function that never returns.
func (m *Machine) jumpTo(home *boundaryID, k *cont, at place) Value {
	saved := m.checkpoint(m.order, ir.Cont)
	arrive := func(f frame, _ *delimiter, v Value, _ *cont) Value {
		saved.restore()
		return m.resume(f, k, v)
	}
	return native(oneArgument, func(f frame) Value {
		for d := m.delimiter; d != nil; d = d.outer {
			if b, ok := d.owner.(boundary); ok && b.identity() == home {
				return m.yield(d, false, *f.slot(0), arrive)
			}
		}
		if home.topLevel {
			panic(m.expired(at, "by an earlier item, which has ended"))
		}
		panic(m.expired(at, "inside a `solutions` that is no longer running"))
	})
}

func (m *Machine) expired(at place, why string) halt {
	return halt{diag.Errorf(m.running, "this calls a continuation that was captured %s", why).Also(*m.blame(at), "it was captured here")}
}
