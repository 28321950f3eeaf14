package runtime

import (
	"context"
	goruntime "runtime"
	"sync"
	"sync/atomic"
	"time"

	"poly/internal/base/limit/heap"
	"poly/internal/base/limit/work"
	"poly/internal/base/text/source"
)

// This file bounds a program's stack, memory and time.
//
// Each call compares its frame with one word, the limit, which is the end of
// the stack's segment. Whatever wants attention lowers it, so that nothing else
// has to be tested. In a browser no other goroutine can run meanwhile, so there
// the calls are counted too.

const (
	watchPeriod = 5 * time.Millisecond
	tidyEvery   = 4 << 20 // bytes of growth
	breathEvery = 200     // calls and turns of loops, in a browser

	// Limits below any frame.
	atOnce    = 0 // stops loops too
	everyCall = 1
)

type limits struct {
	limit     atomic.Uintptr
	breath    int // calls left until the next one
	segment   *segment
	first     *segment
	ctx       context.Context
	running   source.Span
	maxMemory int64
	overspent atomic.Bool
	untidy    atomic.Bool // much has been allocated since the stack was last tidied
	watched   bool        // the watchdog has looked at this run
	stacks    int64       // the size of Go's when the first segment was full
}

func (m *Machine) needsAttention(f frame) bool {
	return work.InBrowser && m.outOfBreath() || f.address() > m.limit.Load()
}

// tick lets a long loop be stopped.
func (m *Machine) tick() {
	if work.InBrowser && m.outOfBreath() || m.limit.Load() == atOnce {
		m.poll()
	}
}

func (m *Machine) outOfBreath() bool {
	m.breath--
	return m.breath < 0
}

func (m *Machine) resetLimit() {
	if m.tracer.isOn() {
		m.limit.Store(everyCall)
	} else {
		m.limit.Store(m.segment.end())
	}
}

// attend is called where needsAttention holds, on the way to a step. It reports
// whether to go on there; if not, divert does.
func (m *Machine) attend(f frame, s *step) bool {
	m.poll()
	if m.untidy.Load() && f.address() <= m.segment.end() {
		m.untidy.Store(false)
		m.tidy(f, s)
	}
	return f.address() <= m.segment.end() && !m.tracer.wants(s)
}

func (m *Machine) divert(f frame, s *step) Value {
	if f.address() > m.segment.end() {
		return m.moveOn(f, s)
	}
	return m.traceCall(f, s.in)
}

// poll halts if the context has ended or memory is used up.
func (m *Machine) poll() {
	m.resetLimit()
	if m.breath < 0 {
		m.breath = breathEvery
		work.Breathe()
	}
	if m.ctx.Err() != nil {
		panic(halt{context.Cause(m.ctx)})
	}
	if m.overspent.Load() {
		m.requireMemory(0)
		m.overspent.Store(false)
	}
}

// startLimits returns the first frame, and the function that ends the run.
func (m *Machine) startLimits(ctx context.Context) (frame, func()) {
	if m.first == nil {
		m.first = &segment{slots: make([]Value, segmentSize)}
	}
	m.ctx = ctx
	if m.tracer != nil {
		m.tracer.current = nil
	}
	m.enter(m.first)
	var watching sync.Mutex
	var watchdog *time.Timer
	stopped, tidied := false, int64(0)
	watching.Lock()
	defer watching.Unlock()
	watchdog = time.AfterFunc(watchPeriod, func() {
		watching.Lock()
		defer watching.Unlock()
		if stopped {
			return
		}
		objects, stacks := heap.InUse()
		if tidied = min(tidied, objects); objects-tidied > tidyEvery {
			tidied = objects
			m.untidy.Store(true)
		}
		m.overspent.Store(objects+stacks > m.maxMemory)
		if m.overspent.Load() || m.untidy.Load() || ctx.Err() != nil {
			m.limit.Store(atOnce)
		}
		m.watched = true
		watchdog.Reset(watchPeriod)
	})
	return m.first.floor(), func() {
		watching.Lock()
		defer watching.Unlock()
		stopped = true
		watchdog.Stop()
		if later := m.first.next; later != nil {
			heap.FreeLater(later.release)
		}
		m.first.next, m.segment = nil, m.first
		if m.watched { // a long run may have left much behind
			clear(m.first.slots)
			m.watched = false
		}
	}
}

// requireMemory halts unless there is memory for so many more bytes.
func (m *Machine) requireMemory(bytes int) {
	if bytes > 0 && bytes < 1<<16 || heap.HasRoom(int64(bytes), m.maxMemory, func() { m.await(goruntime.GC) }) {
		return
	}
	if int64(m.segment.depth*segmentSize*valueSize) > m.maxMemory/256 {
		panic(halt{m.stackOverflow(m.deepest(m.segment.prev, m.segment.calledFrom))})
	}
	panic(halt{work.OutOfMemory(m.running, m.maxMemory)})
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
