package machine

import (
	"poly/internal/base/text/source"
	"poly/runtime/internal/value"
)

// This file is the building block of passing by need. Passing by name needs
// nothing here, as a computation is already a value. The remembered result is
// in the store, so it is undone whenever the store is.

func needBlock(m *Machine) {
	unset := value.Bare(value.Tag(value.HiddenKind, 0))
	m.generators["memo"] = func(arg operand, at *source.Span) code {
		force := nativeProc(1, 2, func(f frame) Value {
			computation, result := *f.slot(1), value.Unboxed[cell](*f.slot(2))
			if result.value != unset {
				return result.value
			}
			return m.bind(f,
				func(f frame) Value { return m.apply(f, computation, noSteps.run(), at) },
				func(_ frame, v Value) Value {
					m.store.write(result, v)
					return v
				})
		})
		m.numbered(force, oneArgument)
		return func(f frame) Value {
			return value.Pair(force.word, arg.get(f), value.Boxed(value.RefKind, &cell{value: unset}))
		}
	}
}
