package machine

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/value"
)

// This file is the building block of the layer Cont. A continuation reaches up to
// the nearest search: a call of solutions, or the top-level item.

func continuationBlock(m *Machine) {
	jumper := nativeProc(1, 1, func(f frame) Value { return m.jump(value.Unboxed[escape](*f.slot(1)), *f.slot(0)) })
	m.numbered(jumper, oneArgument)
	m.generators["callcc"] = func(fn operand, at *source.Span) code {
		// Capturing unwinds the stack, so the continuation is resumed at once, and
		// its first step calls fn. That step knows this first resumption from a
		// later jump because it is given a hidden value.
		arrive := func(f frame, d *delimiter, _ Value, k *cont) Value {
			to := &escape{d.owner.(*search).id, k, m.checkpoint(m.Order, ir.Cont), at}
			fn := value.Single(jumper.word, value.Boxed(value.HiddenKind, to))
			return m.resume(f, k, value.Boxed(value.HiddenKind, &fn))
		}
		step := func(f frame, fn, v Value) Value {
			if v.Kind() != value.HiddenKind {
				return v
			}
			return m.runWith(f, fn, *value.Unboxed[Value](v), at)
		}
		return func(f frame) Value {
			saved := fn.get(f)
			d, _ := m.nearestSearch()
			signal := m.yield(d, true, value.Unit(), arrive)
			m.push(step, saved)
			return signal
		}
	}
}

// An escape is a continuation that callcc has captured.
type escape struct {
	home  *searchID
	k     *cont
	saved checkpoint
	at    *source.Span
}

// jump is the code of such a continuation, which never returns.
func (m *Machine) jump(to *escape, v Value) Value {
	for d := m.delimiter; d != nil; d = d.outer {
		if s, ok := d.owner.(*search); ok && s.id == to.home {
			return m.yield(d, false, v, func(f frame, _ *delimiter, v Value, _ *cont) Value {
				to.saved.restore()
				return m.resume(f, to.k, v)
			})
		}
	}
	panic(m.Expired(to.at, to.home.topLevel))
}
