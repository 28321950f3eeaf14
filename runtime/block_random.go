package runtime

import (
	"crypto/md5"
	"math/rand/v2"
	"strconv"
)

// This file is the building block of random numbers, which belong to the layer
// IO. From a seed it gives OCaml 4's numbers, so that a seeded program prints
// what it does there: a lagged Fibonacci generator, filled from MD5 digests.

const (
	longLag, shortLag = 55, 24
	randomBits        = 30
	randomRange       = 1 << randomBits
)

type generator struct {
	state [longLag]uint32
	last  int
}

func randomBlock(m *Machine) {
	var g *generator
	m.primitives["random_seed"] = unary(func(at place, list Value) Value {
		var seeds []int
		for seed, rest, ok := m.uncons(list, at); ok; seed, rest, ok = m.uncons(rest, at) {
			seeds = append(seeds, m.index(seed, at))
		}
		g = newGenerator(seeds)
		return unit()
	})
	m.primitives["random_int"] = unary(func(at place, a Value) Value {
		bound := m.index(a, at)
		if bound <= 0 { // Random.int has checked, but MIL may not have
			panic(m.fault(at, "cannot choose a random number below %s", m.brief(a)))
		}
		if g == nil {
			g = newGenerator(nil)
		}
		return small(int64(g.below(uint64(bound))))
	})
}

// newGenerator chooses its own seed if it is given none.
func newGenerator(seeds []int) *generator {
	if len(seeds) == 0 {
		seeds = []int{rand.Int()}
	}
	g := &generator{}
	for i := range g.state {
		g.state[i] = uint32(i)
	}
	text := []byte("x")
	for i := range longLag + max(longLag, len(seeds)) {
		digest := md5.Sum(strconv.AppendInt(text, int64(seeds[i%len(seeds)]), 10))
		text = digest[:]
		g.state[i%longLag] = (g.state[i%longLag] ^ littleEndian(string(text[:4]))) % randomRange
	}
	return g
}

func (g *generator) bits() uint64 {
	g.last = (g.last + 1) % longLag
	old := g.state[g.last]
	g.state[g.last] = (g.state[(g.last+shortLag)%longLag] + (old ^ old>>25)) % randomRange
	return uint64(g.state[g.last])
}

// below draws again if a number falls in the last, incomplete run of the bound.
func (g *generator) below(bound uint64) uint64 {
	for {
		n, size := g.bits(), randomBits
		if bound > randomRange {
			n, size = (n<<(2*randomBits)|g.bits()<<randomBits|g.bits())&(1<<63-1), 63
		}
		if n-n%bound <= 1<<size-bound {
			return n % bound
		}
	}
}
