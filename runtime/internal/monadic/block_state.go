package monadic

import (
	"slices"

	"poly/internal/base/tree/ir"
	"poly/runtime/internal/value"
)

// stateBlock is the layer State: references and arrays. In the paper it is
//
//	StateT s m a  =  s -> m (s, a)
//
// Its own operations never come back to an earlier point, so lifting them through
// the other layers changes nothing.
//
// It lifts an operation of a lower layer by saving the store. So if State is above
// Error, a try undoes the writes of its body; above Cont, a jump restores the store
// of the capture; and above NonDet, each branch starts from the store at its choice.
func stateBlock(in *Interpreter) Block {
	arrays := value.Primitives{}
	in.AddStateful(arrays, &in.Store)
	operations := operationsOf(arrays)

	location := func(op Operation) *Value { return in.Expect(op.Args[0], value.RefKind, spanOf(op.Node)).Contents() }
	operations["new_ref"] = func(op Operation) Computation { return unit(in.Store.NewRef(op.Args[0])) }
	operations["read_ref"] = func(op Operation) Computation { return unit(*location(op)) }
	operations["write_ref"] = func(op Operation) Computation {
		in.Store.write(location(op), op.Args[1])
		return unit(value.Unit())
	}
	operations["restore_store"] = func(op Operation) Computation {
		in.Store.restore(reveal[*Version](op.Args[0]))
		return unit(value.Unit())
	}
	return Block{
		Layer:      ir.State,
		Operations: operations,
		Lift:       func(op Operation) Operation { return op.restoring("restore_store", hide(in.Store.Now)) },
	}
}

// A Store maps locations to values. It is persistent: a write makes a new version,
// and any old version can still be brought back.
//
// Copying the store at each write would be too slow. So the locations themselves
// hold the values of the present version, and each other version records how it
// differs from a neighbour that is nearer to the present one (Baker, "Shallow
// Binding Makes Functional Arrays Fast"). After `r := 1; r := 2`, where r held 0:
//
//	{r was 0} → {r was 1} → Now
//
// Nothing points from a newer version to an older one, so Go's collector frees the
// versions that no Restore holds.
type Store struct{ Now *Version }

// A Version is the same as Next, except that one location holds another value. The
// present version has no Next.
type Version struct {
	Location *Value
	Value    Value
	Next     *Version
}

// NewRef returns a reference to a new location. Going back to an older version
// does not take the location away, but only gives it its first value again.
func (*Store) NewRef(contents Value) Value { return value.Single(value.RefWord, contents) }

func (s *Store) write(location *Value, v Value) {
	next := &Version{}
	*s.Now = Version{location, *location, next}
	*location, s.Now = v, next
}

// BeforeWrite makes a version for each element that a primitive is about to write.
func (s *Store) BeforeWrite(array Value, from, n int) {
	for i := from; i < from+n; i++ {
		s.write(array.Field(i), *array.Field(i))
	}
}

// restore makes an old version the present one. It walks back along the path to
// that version and reverses each arrow, so the newer versions stay valid too.
func (s *Store) restore(target *Version) {
	var path []*Version
	for v := target; v != s.Now; v = v.Next {
		path = append(path, v)
	}
	for _, v := range slices.Backward(path) {
		*s.Now = Version{v.Location, *v.Location, v}
		*v.Location = v.Value
		*v, s.Now = Version{}, v
	}
}
