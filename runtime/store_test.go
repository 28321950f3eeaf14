package runtime

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// The model of a snapshot is a copy of every cell.
func TestStoreAgainstCopies(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m := New(nil, 1<<30)
	array, refs := m.newArray(5), make([]cell, 3)
	contents := func() []Value {
		return append(slices.Clone(array.elements()), refs[0].value, refs[1].value, refs[2].value)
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
			m.store.write(&refs[i%3], small(n))
		case 3:
			m.writeArray(nil, array, small(int64(i)), small(n))
		default:
			m.store.logElements(array, i, 5-i)
			fill(array.elements()[i:], small(n))
		}
	}
}

func TestNothingIsLoggedWithoutASnapshot(t *testing.T) {
	m := New(nil, 1<<30)
	m.store.save()
	m.store.release()
	var fresh [200]cell
	array, i := m.newArray(len(fresh)), 0
	write := func() {
		m.store.write(&fresh[i], unit())
		m.writeArray(nil, array, small(int64(i)), unit())
		i++
	}
	if n := testing.AllocsPerRun(50, write); n != 0 {
		t.Errorf("two writes allocate %v times", n)
	}
	if m.store.save(); testing.AllocsPerRun(50, write) != 2 {
		t.Error("under a snapshot, the first write to each place should be logged")
	}
}
