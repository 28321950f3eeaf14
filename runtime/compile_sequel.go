package runtime

import "poly/internal/tree/ir"

// This file lets compiled code be part of a continuation.

// A sequel is code that waits for the value of a variable: the rest of a bind,
// or the handler of a try.
type sequel struct {
	*Machine
	slot  int // of the variable
	start *step
	code  code
	live  liveSlots
	proc  *proc
	// resume is the sequel as a step of a continuation.
	resume func(f frame, saved, v Value) Value
}

func (c *compiler) sequel(v *ir.Var, e ir.Expr, pos position, mayCapture bool) *sequel {
	s, top, since := &sequel{Machine: c.Machine, proc: c.proc}, c.top, c.clock
	if s.slot = c.declare(v); c.uses[v] == 0 {
		c.top = top // the value is stored, but its slot is free at once
	}
	if s.start, s.live.all = c.flow(e, pos), top; mayCapture {
		s.live = c.live(top, since)
	}
	c.top, s.code, s.resume = top, c.follow(s.start), s.restoreAndRun
	return s
}

func (s *sequel) run(f frame, v Value) Value {
	*f.slot(s.slot) = v
	return s.code(f)
}

func (s *sequel) restoreAndRun(f frame, saved, v Value) Value {
	if s.proc.size <= smallFrame && s.proc.iteration == nil {
		return s.run(s.live.restore(f, saved), v)
	}
	return s.withRoom(f, 0, s.proc.size, func(f frame) Value {
		if s.live.restore(f, saved); s.proc.iteration == nil {
			return s.run(f, v)
		}
		return s.loop(f, s.proc, func(f frame) Value { return s.run(f, v) })
	})
}

// liveSlots lists the slots that a continuation must keep: some, or else the
// first so many.
type liveSlots struct {
	some []int
	all  int
}

func (l *liveSlots) save(f frame) Value {
	if len(l.some) == 1 {
		return *f.slot(l.some[0])
	}
	saved := block(tag(hiddenKind, 0), len(l.some)+l.all)
	for i, slot := range l.some {
		*saved.field(i) = *f.slot(slot)
	}
	for i := range l.all {
		*saved.field(i) = *f.slot(i)
	}
	return saved
}

func (l *liveSlots) restore(f frame, saved Value) frame {
	if len(l.some) == 1 {
		*f.slot(l.some[0]) = saved
		return f
	}
	for i, slot := range l.some {
		*f.slot(slot) = *saved.field(i)
	}
	for i := range l.all {
		*f.slot(i) = *saved.field(i)
	}
	return f
}

// live returns the slots below end that have been read since the clock showed
// some time. In a large frame that is not worth finding out, so it says all.
func (c *compiler) live(end, since int) liveSlots {
	if end > smallFrame {
		return liveSlots{all: end}
	}
	var live liveSlots
	for slot, used := range c.lastUse[:end] {
		if used > since {
			live.some = append(live.some, slot)
		}
	}
	return live
}
