package runtime

import "poly/internal/tree/ir"

// This file is the building block of the layer State.
//
// References are written in place. A continuation can re-enter a computation
// whose writes were undone, so an undo trail is not enough: the versions of the
// store form a tree, whose root is the one that the cells hold now (Baker,
// "Shallow Binding Makes Functional Arrays Fast").

type cell struct {
	value  Value
	logged uint64 // the latest epoch in which its old value was recorded
}

// A version differs from the next one towards the root in one cell.
type version struct {
	cell  *cell
	value Value
	next  *version
}

// An epoch is the time between two snapshots. Only a cell's first write in an
// epoch is recorded, and nothing is until the first snapshot.
type store struct {
	root  *version
	epoch uint64
}

func stateBlock(m *Machine) {
	m.savers[ir.State] = m.store.save
	m.primitives["new_ref"] = unary(func(_ place, v Value) Value { return boxed(refKind, &cell{value: v}) })
	m.primitives["read_ref"] = func(c *compiler, call *builtinCall) code {
		ref := c.operand(call.args[0])
		return func(f frame) Value {
			r := ref.get(f)
			if !r.is(refWord) {
				r = m.expect(r, refKind, call.at)
			}
			return unboxed[cell](r).value
		}
	}
	m.primitives["write_ref"] = func(c *compiler, call *builtinCall) code {
		ref, value := c.operand(call.args[0]), c.operand(call.args[1])
		return func(f frame) Value {
			r, v := ref.get(f), value.get(f)
			if !r.is(refWord) {
				r = m.expect(r, refKind, call.at)
			}
			m.store.write(unboxed[cell](r), v)
			return unit()
		}
	}
}

func (s *store) write(c *cell, v Value) {
	if c.logged != s.epoch {
		root := &version{}
		*s.root = version{c, c.value, root}
		s.root, c.logged = root, s.epoch
	}
	c.value = v
}

func (s *store) save() (restore func()) {
	if s.root == nil {
		s.root = &version{}
	}
	s.epoch++
	snapshot := s.root
	return func() { s.reroot(snapshot) }
}

// reroot makes the cells hold a version, reversing the path to it.
func (s *store) reroot(target *version) {
	var path []*version
	for v := target; v.next != nil; v = v.next {
		path = append(path, v)
	}
	for i := len(path) - 1; i >= 0; i-- {
		v := path[i]
		*v.next = version{v.cell, v.cell.value, v}
		v.cell.value = v.value
		*v = version{}
	}
	s.root = target
	s.epoch++
}
