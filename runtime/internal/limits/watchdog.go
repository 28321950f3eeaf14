// Package limits stops a program that takes too much memory or time, or that
// the user interrupts. Both interpreters use it, so they stop for the same
// reasons and with the same messages.
//
// Measuring memory is too slow to do at every call. So a timer measures it every
// few milliseconds, and sets a flag when the interpreter should take a look.
package limits

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"poly/internal/base/limit/heap"
	"poly/internal/base/limit/work"
	"poly/internal/base/text/source"
)

// A Halt ends a run with an error that no program can catch. It is the value
// of a panic, which Guard recovers.
type Halt struct{ Err error }

const (
	samplePeriod = 5 * time.Millisecond
	growthStep   = 4 << 20 // bytes of growth after which HasGrown is true
	yieldEvery   = 200     // calls and turns of loops, in a browser

	// pollNow is the threshold that asks for a Poll. Every address is above it.
	pollNow = 0
)

// A Watchdog watches one run at a time.
type Watchdog struct {
	// The threshold is the flag that the timer sets. It is an address, and not
	// a Bool, so that the fast machine can test the flag and test for the end
	// of its stack in one comparison.
	threshold  atomic.Uintptr
	usual      uintptr // the threshold while nothing needs a Poll
	untilYield int

	MaxMemory int64
	// DeepRecursion is asked when memory runs out. It describes the stack if
	// that is large enough to be the cause, and otherwise returns false.
	DeepRecursion func() (Recursion, bool)

	Context context.Context // of the run
	Running source.Span     // the definition that is running
	Sampled bool            // the run has lasted until the timer's first sample

	overLimit, grown atomic.Bool
}

// Guard calls run, and returns the error with which it halts, if it does.
func (w *Watchdog) Guard(ctx context.Context, definition source.Span, run func()) (err error) {
	defer work.Recover(&err)
	defer func() {
		switch r := recover().(type) {
		case nil:
		case Halt:
			err = r.Err
		default:
			panic(r)
		}
	}()
	w.Context, w.Running, w.Sampled = ctx, definition, false
	w.SetThreshold(^uintptr(0))
	defer w.startTimer(ctx)()
	run()
	return nil
}

// startTimer samples the memory and the context until stop is called.
func (w *Watchdog) startTimer(ctx context.Context) (stop func()) {
	var lock sync.Mutex
	var timer *time.Timer
	stopped, least := false, int64(0)
	lock.Lock()
	defer lock.Unlock()
	timer = time.AfterFunc(samplePeriod, func() {
		lock.Lock()
		defer lock.Unlock()
		if stopped {
			return
		}
		objects, stacks := heap.InUse()
		if least = min(least, objects); objects-least > growthStep {
			least = objects
			w.grown.Store(true)
		}
		w.overLimit.Store(objects+stacks > w.MaxMemory)
		if w.overLimit.Load() || w.grown.Load() || ctx.Err() != nil {
			w.threshold.Store(pollNow)
		}
		w.Sampled = true
		timer.Reset(samplePeriod)
	})
	return func() {
		lock.Lock()
		defer lock.Unlock()
		stopped = true
		timer.Stop()
	}
}

// Tick lets a long loop be stopped. It is cheap enough to call on every turn.
func (w *Watchdog) Tick() {
	if work.InBrowser && w.mustYield() || w.threshold.Load() == pollNow {
		w.Poll()
	}
}

// SetThreshold chooses the address above which Exceeds is always true.
func (w *Watchdog) SetThreshold(address uintptr) {
	w.usual = address
	w.threshold.Store(address)
}

// Exceeds reports whether an address is above the threshold, or a Poll is due.
func (w *Watchdog) Exceeds(address uintptr) bool {
	return work.InBrowser && w.mustYield() || address > w.threshold.Load()
}

// mustYield counts the ticks. A browser has one thread, so there the timer
// cannot fire until the interpreter yields to it.
func (w *Watchdog) mustYield() bool {
	w.untilYield--
	return w.untilYield < 0
}

// Poll halts if the context has ended or the memory is used up.
func (w *Watchdog) Poll() {
	w.threshold.Store(w.usual)
	if w.untilYield < 0 {
		w.untilYield = yieldEvery
		work.Yield()
	}
	if w.Context.Err() != nil {
		panic(Halt{context.Cause(w.Context)})
	}
	if w.overLimit.Load() {
		w.RequireMemory(0)
		w.overLimit.Store(false)
	}
}

// HasGrown reports whether the heap has grown by a few megabytes since the last
// time that it reported so.
func (w *Watchdog) HasGrown() bool { return w.grown.Load() && w.grown.Swap(false) }

// RequireMemory halts unless there is room for so many more bytes. It lets a
// small request pass, since the timer will notice if there are many.
func (w *Watchdog) RequireMemory(bytes int) {
	if bytes > 0 && bytes < 1<<16 || heap.HasRoom(int64(bytes), w.MaxMemory, func() { w.Await(runtime.GC) }) {
		return
	}
	if r, deep := w.DeepRecursion(); deep {
		panic(w.StackOverflow(r))
	}
	panic(Halt{work.OutOfMemory(w.Running, w.MaxMemory)})
}

// Await does work that cannot be interrupted, such as a huge multiplication. If
// the context ends first, it halts and leaves the work to finish unobserved.
func (w *Watchdog) Await(work func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	select {
	case <-done:
	case <-w.Context.Done():
		panic(Halt{context.Cause(w.Context)})
	}
}
