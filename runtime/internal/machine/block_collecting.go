package machine

import (
	"poly/internal/base/text/source"
	"poly/runtime/internal/value"
)

// This file is the building block of collect, which package monadic explains.

// A collector is one run of collect. If it is captured in a continuation, each
// resumption has a copy, which remembers the original.
type collector struct {
	delimiter
	original *collector
	emitted  Value
}

func (*collector) delimits() {}

func collectingBlock(m *Machine) {
	emit := nativeProc(1, 1, func(f frame) Value {
		original := value.Unboxed[collector](*f.slot(1))
		for d := m.delimiter; d != nil; d = d.outer {
			if c, ok := d.owner.(*collector); ok && c.original == original {
				c.emitted = value.Pair(value.ConsWord, *f.slot(0), c.emitted)
				return value.Bool(true)
			}
		}
		return value.Bool(false)
	})
	m.numbered(emit, oneArgument)
	m.controls["collect"] = calling(func(f frame, at *source.Span, fn Value) Value {
		c := &collector{emitted: value.Bare(value.NilWord)}
		c.original = c
		return m.collect(f, c, func(f frame) Value {
			return m.runWith(f, fn, value.Single(emit.word, value.Boxed(value.HiddenKind, c)), at)
		})
	})
}

func (m *Machine) collect(f frame, c *collector, body code) Value {
	c.delimiter = delimiter{m.delimiter, c}
	m.delimiter = &c.delimiter
	v := m.inside(f, body)
	if m.delimiter, c.outer = c.outer, nil; !isUnwinding(v) {
		return value.Pair(value.Tag(value.TupleKind, 2), v, c.emitted)
	}
	m.enclose(func(f frame, inside code) Value { return m.collect(f, new(*c), inside) })
	return v
}
