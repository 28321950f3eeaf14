package machine

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/value"
)

// This file is the building block of the layer State.
//
// A write changes its cell directly. To undo writes, a trail of old values is not
// enough, since a continuation can go back into a computation whose writes were
// undone, and then they must be redone. So the versions of the store form a tree,
// whose root is the one that the cells hold now (Baker, "Shallow Binding Makes
// Functional Arrays Fast").

// A cell is a reference. Its value comes first, where value.Contents looks for
// it.
type cell struct {
	value  Value
	logged epoch // the latest epoch in which its old value was recorded
}

// A version differs from the next one towards the root in one location.
type version struct {
	location *Value
	value    Value
	next     *version
}

// An epoch is the time between two snapshots. Only the first write to a location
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
	m.snapshots[ir.State] = m.store.save
	m.AddStateful(m.primitives, &m.store)
	m.primitives["new_ref"] = value.Unary(func(_ *source.Span, v Value) Value { return m.store.NewRef(v) })
	m.primitives["read_ref"] = value.Unary(func(at *source.Span, r Value) Value { return value.Unboxed[cell](m.Expect(r, value.RefKind, at)).value })
	m.primitives["write_ref"] = value.Binary(func(at *source.Span, r, v Value) Value {
		m.store.write(value.Unboxed[cell](m.Expect(r, value.RefKind, at)), v)
		return value.Unit()
	})
}

// NewRef returns a new reference.
func (*store) NewRef(contents Value) Value { return value.Boxed(value.RefKind, &cell{value: contents}) }

func (s *store) write(c *cell, v Value) {
	if s.epoch != 0 {
		s.log(&c.value, &c.logged)
	}
	c.value = v
}

// log records what a location holds, unless that was done in this epoch.
func (s *store) log(location *Value, logged *epoch) {
	if *logged != s.epoch {
		root := &version{}
		*s.root = version{location, *location, root}
		s.root, *logged = root, s.epoch
	}
}

// BeforeWrite logs n elements of an array. Their epochs are kept in the array's
// extra field, from the first time that they are needed.
func (s *store) BeforeWrite(a Value, from, n int) {
	if s.epoch == 0 || n == 0 {
		return
	}
	last := a.Field(int(a.Detail()))
	if last.IsSmall() {
		*last = value.Boxed(value.HiddenKind, new(make([]epoch, a.Detail())))
	}
	logged := *value.Unboxed[[]epoch](*last)
	for i := from; i < from+n; i++ {
		s.log(a.Field(i), &logged[i])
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

// release stops the logging. It is called when the code that took the snapshots
// has ended.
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
		*v.next = version{v.location, *v.location, v}
		*v.location = v.value
		*v = version{}
	}
	s.root = target
	s.nextEpoch()
}
