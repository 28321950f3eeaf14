// Package heap measures the process's memory against a limit. It also sets Go's
// collector for programs that make much short-lived garbage, since by default it
// would run every few megabytes.
package heap

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
)

const (
	// So much is allocated between collections, at least. It starts small and
	// doubles, so that only a program that makes much garbage pays for the pages.
	leastSpare, mostSpare = 16 << 20, 32 << 20
	smallest              = 4 << 20   // Go's least heap at GOGC=100
	large                 = 256 << 20 // a heap this large may only double
)

// Tune adjusts the collector from now on, for the whole process.
func Tune() {
	debug.SetGCPercent(100 * leastSpare / smallest)
	afterNextCollection(leastSpare)
}

var thrifty atomic.Bool

// Thrift lets a heap of any size only double. It suits a process that runs no
// program, where fresh memory costs more time than collecting does.
func Thrift() { thrifty.Store(true) }

func afterNextCollection(spare uint64) {
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/stack:bytes"}}
		metrics.Read(live)
		size := live[0].Value.Uint64() + live[1].Value.Uint64()
		least := uint64(250)
		if size > large || thrifty.Load() {
			least = 100
		}
		if !thrifty.Load() {
			spare = min(2*spare, mostSpare)
		}
		debug.SetGCPercent(int(max(least, 100*spare/max(size, smallest))))
		afterNextCollection(spare)
	}, struct{}{})
}
