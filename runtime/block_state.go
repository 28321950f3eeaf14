package runtime

import "poly/internal/base/tree/ir"

// This file is the building block of the layer State.
//
// Cells are written in place. A continuation can re-enter a computation whose
// writes were undone, so an undo trail is not enough: the versions of the store
// form a tree, whose root is the one that the cells hold now (Baker, "Shallow
// Binding Makes Functional Arrays Fast").

// A cell is a reference.
type cell struct {
	value  Value
	logged epoch // the latest in which its old value was recorded
}

// A version differs from the next one towards the root in one place.
type version struct {
	place *Value
	value Value
	next  *version
}

// An epoch is the time between two snapshots. Only the first write to a place
// in an epoch is recorded. While no snapshot exists the epoch is 0, and nothing
// is.
type epoch uint64

type store struct {
	root          *version
	epoch, latest epoch
	// pinned is set once a continuation holds a snapshot, which may then
	// outlive the search that it was taken in.
	pinned bool
}

func stateBlock(m *Machine) {
	m.savers[ir.State] = m.store.save
	m.primitives["new_ref"] = unary(func(_ place, v Value) Value { return boxed(refKind, &cell{value: v}) })
	m.primitives["read_ref"] = unary(func(at place, r Value) Value { return unboxed[cell](m.expect(r, refKind, at)).value })
	m.primitives["write_ref"] = binary(func(at place, r, v Value) Value {
		m.store.write(unboxed[cell](m.expect(r, refKind, at)), v)
		return unit()
	})
}

func (s *store) write(c *cell, v Value) {
	if s.epoch != 0 {
		s.log(&c.value, &c.logged)
	}
	c.value = v
}

// log records what a place holds, unless that was done in this epoch.
func (s *store) log(place *Value, logged *epoch) {
	if *logged != s.epoch {
		root := &version{}
		*s.root = version{place, *place, root}
		s.root, *logged = root, s.epoch
	}
}

// logElements comes before a write to n elements of an array. The field after
// the last element gets their epochs, when they are first needed.
func (s *store) logElements(a Value, from, n int) {
	if s.epoch == 0 || n == 0 {
		return
	}
	last := a.field(int(a.detail()))
	if last.isSmall() {
		*last = boxed(hiddenKind, new(make([]epoch, a.detail())))
	}
	logged := *unboxed[[]epoch](*last)
	for i := from; i < from+n; i++ {
		s.log(a.field(i), &logged[i])
	}
}

func (s *store) nextEpoch() {
	s.latest++
	s.epoch = s.latest
}

func (s *store) save() (restore func()) {
	if s.root == nil {
		s.root = &version{}
	}
	s.nextEpoch()
	snapshot := s.root
	return func() { s.reroot(snapshot) }
}

// release says that the code that took all the snapshots has ended.
func (s *store) release() {
	if !s.pinned {
		s.root, s.epoch = nil, 0
	}
}

// reroot makes the cells hold a version, reversing the path to it.
func (s *store) reroot(target *version) {
	var path []*version
	for v := target; v.next != nil; v = v.next {
		path = append(path, v)
	}
	for i := len(path) - 1; i >= 0; i-- {
		v := path[i]
		*v.next = version{v.place, *v.place, v}
		*v.place = v.value
		*v = version{}
	}
	s.root = target
	s.nextEpoch()
}
