package heap

import (
	"runtime"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

// InUse returns the bytes of the process's objects, dead ones too, and of its
// stacks. Those grow by doubling, so about three quarters are ever touched.
func InUse() (objects, stacks int64) {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64() / 4 * 3)
}

// Fits reports whether so many more bytes are within a limit, as things stand.
func Fits(bytes, limit int64) bool {
	objects, stacks := InUse()
	return objects+stacks+bytes <= limit
}

// HasRoom is Fits, but collects the garbage if need be. What is left after that
// must leave some room, or little else would get done.
func HasRoom(bytes, limit int64, collect func()) bool {
	if Fits(bytes, limit) {
		return true
	}
	if awaitFreeing() {
		runtime.GC()
	} else {
		collect()
	}
	return Fits(bytes, limit/4*3)
}

// freeing is held for reading by each call of FreeLater that has not ended, and
// freed is set from then until the next collection by HasRoom.
var (
	freeing sync.RWMutex
	freed   atomic.Bool
)

// FreeLater lets go of some memory in the background, since that is slow.
// HasRoom waits for it before it says no.
func FreeLater(free func()) {
	freeing.RLock()
	freed.Store(true)
	go func() {
		defer freeing.RUnlock()
		free()
	}()
}

func awaitFreeing() bool {
	freeing.Lock()
	defer freeing.Unlock()
	return freed.Swap(false)
}

// A Gauge watches a limit, and is cheap enough to be read often.
type Gauge struct {
	Limit int64
	start time.Time
	next  atomic.Int64 // when to measure again, after start
}

// NewGauge returns a gauge for a limit in bytes.
func NewGauge(limit int64) *Gauge { return &Gauge{Limit: limit, start: time.Now()} }

// Exceeded measures at most once in a millisecond, and otherwise reports false.
func (g *Gauge) Exceeded() bool {
	now := time.Since(g.start)
	if int64(now) < g.next.Load() {
		return false
	}
	g.next.Store(int64(now + time.Millisecond))
	return !Fits(0, g.Limit)
}
