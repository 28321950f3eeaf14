package runtime

// This file is the building block of passing by need. Passing by name needs
// nothing here, as a computation is already a value. The remembered result is
// in the store, so it is undone whenever the store is.

func lazyBlock(m *Machine) {
	unset := bare(tag(hiddenKind, 0))
	m.primitives["memo"] = func(call *builtinCall) code {
		force := nativeProc(1, 2, func(f frame) Value {
			computation, result := *f.slot(1), unboxed[cell](*f.slot(2))
			if result.value != unset {
				return result.value
			}
			return m.bind(f,
				func(f frame) Value { return m.apply(f, computation, noSteps.run(), call.at) },
				func(_ frame, v Value) Value {
					m.store.write(result, v)
					return v
				})
		})
		m.numbered(force, oneArgument)
		return func(f frame) Value {
			return pair(force.word, call.args[0].get(f), boxed(refKind, &cell{value: unset}))
		}
	}
}
