package runtime

import (
	"context"
	"iter"
	goruntime "runtime"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"

	"poly/internal/text/diag"
	"poly/internal/text/source"
)

// This file bounds a program's stack, memory and time.
//
// Each call compares its frame with one word, the limit. Past the limit the
// stack goes on in a new segment, with a new goroutine, so Go's own stack
// never overflows. A watchdog sets the limit to 0 to get attention.

const (
	segmentSize = 1 << 15 // slots
	smallFrame  = 256     // a frame this small fits wherever a call may start
	slack       = 2 * smallFrame
	watchPeriod = 5 * time.Millisecond
)

type limits struct {
	limit     atomic.Uintptr
	segment   *segment
	first     *segment
	ctx       context.Context
	running   source.Span
	maxMemory int64
	overspent atomic.Bool
	watched   bool // the watchdog has looked at this run
}

type segment struct {
	slots []Value
	depth int
	next  *segment // kept for the next time that this one is full
	job   func()
	run   func() (struct{}, bool) // does the job on the segment's goroutine
	stop  func()
}

func (s *segment) end() uintptr { return frame{&s.slots[len(s.slots)-slack]}.address() }

func (m *Machine) needsAttention(f frame) bool { return f.address() > m.limit.Load() }

// attend runs p where needsAttention holds.
func (m *Machine) attend(f frame, p *proc) Value {
	m.poll()
	if f.address() <= m.segment.end() {
		return p.body(f)
	}
	return m.overflow(f, p.arity+p.captures, 0, p.body)
}

// withRoom runs code that needs more slots than a small frame. The first
// filled of them are in use.
func (m *Machine) withRoom(f frame, filled, size int, body code) Value {
	if f.address()+uintptr(size*valueSize) <= m.segment.end() {
		return body(f)
	}
	return m.overflow(f, filled, size, body)
}

// overflow runs code to its end in the next segment.
func (m *Machine) overflow(f frame, filled, size int, body code) (result Value) {
	full := m.segment
	if full.next == nil || len(full.next.slots) < size+2*slack {
		full.next.release()
		full.next = newSegment(full.depth+1, max(segmentSize, size+2*slack))
	}
	next := full.next
	for i := range filled {
		next.slots[i] = *f.slot(i)
	}
	next.job = func() {
		f := frame{&next.slots[0]}
		result = m.finish(f, body(f))
	}
	m.enter(next)
	next.run()
	next.next.release() // one spare segment is enough
	next.next = nil
	m.enter(full)
	return result
}

func newSegment(depth, size int) *segment {
	s := &segment{slots: make([]Value, size), depth: depth}
	s.run, s.stop = iter.Pull(func(yield func(struct{}) bool) {
		for s.job(); yield(struct{}{}); {
			s.job()
		}
	})
	return s
}

func (s *segment) release() {
	for ; s != nil; s = s.next {
		s.stop()
	}
}

func (m *Machine) enter(s *segment) {
	m.segment = s
	m.limit.Store(s.end())
}

// startLimits returns the first frame, and the function that ends the run.
func (m *Machine) startLimits(ctx context.Context) (frame, func()) {
	if m.first == nil {
		m.first = &segment{slots: make([]Value, segmentSize)}
	}
	m.ctx = ctx
	m.enter(m.first)
	var watching sync.Mutex
	var watchdog *time.Timer
	stopped := false
	watching.Lock()
	defer watching.Unlock()
	watchdog = time.AfterFunc(watchPeriod, func() {
		watching.Lock()
		defer watching.Unlock()
		if stopped {
			return
		}
		if m.overspent.Store(memoryInUse() > m.maxMemory); m.overspent.Load() || ctx.Err() != nil {
			m.limit.Store(0)
		}
		m.watched = true
		watchdog.Reset(watchPeriod)
	})
	return frame{&m.first.slots[0]}, func() {
		watching.Lock()
		defer watching.Unlock()
		stopped = true
		watchdog.Stop()
		m.first.next.release()
		m.first.next = nil
		if m.watched { // a long run may have left much behind
			clear(m.first.slots)
			m.watched = false
		}
	}
}

// memoryInUse counts three quarters of Go's stacks. They grow by doubling, so
// about that much of them is ever touched.
func memoryInUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() + samples[1].Value.Uint64()/4*3)
}

// tick lets a long loop of the runtime's own be stopped.
func (m *Machine) tick() {
	if m.limit.Load() == 0 {
		m.poll()
	}
}

// poll halts if the context has ended or memory is used up.
func (m *Machine) poll() {
	m.limit.Store(m.segment.end())
	if m.ctx.Err() != nil {
		panic(halt{context.Cause(m.ctx)})
	}
	if m.overspent.Swap(false) {
		m.requireMemory(0)
	}
}

// requireMemory halts unless there is memory for so many more bytes. What is left
// after a collection must leave some room, or little else would get done.
func (m *Machine) requireMemory(bytes int) {
	if bytes > 0 && bytes < 1<<16 || memoryInUse()+int64(bytes) <= m.maxMemory {
		return
	}
	m.await(goruntime.GC)
	if memoryInUse()+int64(bytes) <= m.maxMemory/4*3 {
		return
	}
	problem := diag.Errorf(m.running, "out of memory: the limit is %d MiB", m.maxMemory>>20)
	if stack := int64(m.segment.depth * segmentSize * valueSize); stack > m.maxMemory/256 {
		problem = diag.Errorf(m.running, "stack overflow: this recursion is too deep for %d MiB of memory", m.maxMemory>>20)
		problem.Hint("look for a missing base case, or pass an accumulator so that the call is a tail call")
	}
	panic(halt{problem.Note("--max-memory sets the limit")})
}

// await does work that cannot be interrupted, and leaves it behind if the
// context ends first.
func (m *Machine) await(work func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	select {
	case <-done:
	case <-m.ctx.Done():
		panic(halt{context.Cause(m.ctx)})
	}
}
