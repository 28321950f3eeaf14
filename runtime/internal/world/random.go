package world

import (
	"crypto/md5"
	"encoding/binary"
	"math/rand/v2"
	"strconv"

	"poly/internal/base/text/source"
	"poly/runtime/internal/value"
)

// This file makes random numbers. From a given seed it makes the same ones as
// OCaml 4, so that a seeded program prints what it does there. It is a lagged
// Fibonacci generator, whose first state comes from MD5 digests of the seed.

const (
	longLag, shortLag = 55, 24
	randomBits        = 30
	randomRange       = 1 << randomBits
)

type generator struct {
	state [longLag]uint32
	last  int
}

func addRandom(rt *value.Runtime, p value.Primitives) {
	var g *generator
	p["random_seed"] = value.Unary(func(at *source.Span, list value.Value) value.Value {
		var seeds []int
		for seed, rest, ok := rt.Uncons(list, at); ok; seed, rest, ok = rt.Uncons(rest, at) {
			seeds = append(seeds, rt.Index(seed, at))
		}
		g = newGenerator(seeds)
		return value.Unit()
	})
	p["random_int"] = value.Unary(func(at *source.Span, a value.Value) value.Value {
		bound := rt.Index(a, at)
		if bound <= 0 { // Random.int has checked, but MIL may not have
			panic(rt.Fault(at, "cannot choose a random number below %s", rt.Brief(a)))
		}
		if g == nil {
			g = newGenerator(nil)
		}
		return value.Int(int64(g.below(uint64(bound))))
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
		g.state[i%longLag] = (g.state[i%longLag] ^ binary.LittleEndian.Uint32(text)) % randomRange
	}
	return g
}

func (g *generator) bits() uint64 {
	g.last = (g.last + 1) % longLag
	old := g.state[g.last]
	g.state[g.last] = (g.state[(g.last+shortLag)%longLag] + (old ^ old>>25)) % randomRange
	return uint64(g.state[g.last])
}

// below returns a number from 0 up to the bound. Taking a remainder alone would
// favour the small ones, so it draws again if a number falls in the last,
// incomplete multiple of the bound.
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
