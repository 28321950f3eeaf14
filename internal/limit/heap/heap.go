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
	// spare is allocated between collections, at least. Much more than this
	// no longer fits in the processor's cache.
	spare      = 16 << 20
	smallest   = 4 << 20 // Go's least heap at GOGC=100
	maxPercent = 100 * spare / smallest
	large      = 256 << 20 // a heap this large may only double
)

// Tune adjusts the collector from now on, for the whole process.
func Tune() {
	debug.SetGCPercent(maxPercent)
	afterNextCollection()
}

var thrifty atomic.Bool

// Thrift lets a heap of any size only double. It suits a process that runs no
// program, where fresh memory costs more time than collecting does.
func Thrift() { thrifty.Store(true) }

func afterNextCollection() {
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/stack:bytes"}}
		metrics.Read(live)
		size := live[0].Value.Uint64() + live[1].Value.Uint64()
		least := uint64(250)
		if size > large || thrifty.Load() {
			least = 100
		}
		debug.SetGCPercent(int(min(maxPercent, max(least, 100*spare/max(size, 1)))))
		afterNextCollection()
	}, struct{}{})
}
