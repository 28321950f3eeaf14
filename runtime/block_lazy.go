package runtime

// This file is the building block of passing by need. Passing by name needs
// nothing here, as a computation is already a value. The remembered result is
// in the store, so it is undone whenever the store is.

func lazyBlock(m *Machine) {
	unset := bare(tag(hiddenKind, 0))
	m.primitives["memo"] = unary(func(at place, computation Value) Value {
		result := &cell{value: unset}
		return native(oneArgument, func(f frame) Value {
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
	})
}
