package machine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"poly/runtime/internal/value"
	"poly/runtime/internal/world"
)

// The model of a snapshot is a copy of every cell.
func TestStoreAgainstCopies(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m := New(&world.World{}, 1<<30)
	array, refs := m.NewArray(5), make([]cell, 3)
	contents := func() []Value {
		return append(slices.Clone(array.Elements()), refs[0].value, refs[1].value, refs[2].value)
	}
	var restores []func()
	var copies [][]Value
	for n := range int64(5000) {
		switch i := random.IntN(5); random.IntN(5) {
		case 0:
			restores, copies = append(restores, m.store.save()), append(copies, contents())
		case 1:
			if len(restores) > 0 {
				i = random.IntN(len(restores))
				if restores[i](); !slices.Equal(contents(), copies[i]) {
					t.Fatalf("at step %d, snapshot %d gives %v; want %v", n, i, contents(), copies[i])
				}
			}
		case 2:
			m.store.write(&refs[i%3], value.Int(n))
		case 3:
			m.primitives["write_array"].(value.Ternary)(nil, array, value.Int(int64(i)), value.Int(n))
		default:
			m.store.BeforeWrite(array, i, 5-i)
			for j := i; j < 5; j++ {
				*array.Field(j) = value.Int(n)
			}
		}
	}
}

func TestNothingIsLoggedWithoutASnapshot(t *testing.T) {
	m := New(&world.World{}, 1<<30)
	m.store.save()
	m.store.release()
	var fresh [200]cell
	array, i := m.NewArray(len(fresh)), 0
	write := func() {
		m.store.write(&fresh[i], value.Unit())
		m.primitives["write_array"].(value.Ternary)(nil, array, value.Int(int64(i)), value.Unit())
		i++
	}
	if n := testing.AllocsPerRun(50, write); n != 0 {
		t.Errorf("two writes allocate %v times", n)
	}
	if m.store.save(); testing.AllocsPerRun(50, write) != 2 {
		t.Error("under a snapshot, the first write to each location should be logged")
	}
}
