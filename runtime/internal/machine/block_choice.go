package machine

import (
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/limits"
	"poly/runtime/internal/value"
)

// This file is the building block of the layer NonDet: a depth-first search.
// Each top-level item runs as a search too.

// A search is one run of solutions, or of a top-level item. Its lists are never
// changed, only replaced, so a copy of it is a snapshot.
type search struct {
	*Machine
	id      *searchID
	pending *choice
	found   Value // the results, last first
	// branchEnded, if set, is told of each result, and of each error that ends
	// only its own branch.
	branchEnded func(s *search, failure *diag.Diagnostic)
}

// A searchID identifies a search. A search that is captured in a continuation is
// copied each time that it is resumed, but the copies share its searchID.
type searchID struct {
	topLevel bool
	at       *source.Span // of the call of solutions
}

// A choice is the alternatives that are left for one call of choose.
type choice struct {
	k            *cont
	alternatives Value // not empty
	saved        checkpoint
	at           *source.Span
	earlier      *choice
}

func (*search) delimits() {}

// nearestSearch returns nil only in a pure definition, which is not in any.
func (m *Machine) nearestSearch() (*delimiter, *search) {
	for d := m.delimiter; d != nil; d = d.outer {
		if s, ok := d.owner.(*search); ok {
			return d, s
		}
	}
	return nil, nil
}

// noResult is the result of a branch that has none.
func noResult() Value { return value.Bare(value.Tag(value.HiddenKind, 1)) }

func choiceBlock(m *Machine) {
	m.snapshots[ir.NonDet] = func() (restore func()) {
		_, s := m.nearestSearch()
		if s == nil { // a pure definition may have a try, but has no choices
			return func() {}
		}
		saved := *s
		return func() {
			if _, s := m.nearestSearch(); s != nil && s.id == saved.id {
				*s = saved
			}
		}
	}
	m.generators["choose"] = func(list operand, at *source.Span) code {
		arrive := func(_ frame, d *delimiter, alternatives Value, k *cont) Value {
			if s := d.owner.(*search); !alternatives.Is(value.NilWord) {
				s.pending = &choice{k, alternatives, m.checkpoint(m.Order, ir.NonDet), at, s.pending}
			}
			return noResult()
		}
		return func(f frame) Value {
			alternatives := m.Resolve(list.get(f), at)
			_, _, some := m.Uncons(alternatives, at)
			d, _ := m.nearestSearch()
			return m.yield(d, some, alternatives, arrive)
		}
	}
	m.controls["solutions"] = calling(func(f frame, at *source.Span, fn Value) Value {
		s := &search{Machine: m, id: &searchID{at: at}, found: value.Bare(value.NilWord)}
		return s.run(f, func(f frame) Value { return m.runWith(f, fn, value.Unit(), at) })
	})
}

// run carries out the search from its current branch, and returns the results.
func (s *search) run(f frame, branch code) Value {
	m := s.Machine
	d, logging := &delimiter{m.delimiter, s}, m.store.epoch != 0
	for m.delimiter = d; branch != nil; branch = s.nextBranch() {
		v := m.inside(f, branch)
		for isUnwinding(v) && m.unwinding.target == d {
			v = m.inside(f, m.arrive)
		}
		switch {
		case v == noResult():
		case !isUnwinding(v):
			if s.found = value.Pair(value.ConsWord, v, s.found); s.branchEnded != nil {
				s.branchEnded(s, nil)
			}
		case m.unwinding.target == nil && slices.Index(m.Order, ir.Error) < slices.Index(m.Order, ir.NonDet):
			if s.branchEnded != nil {
				s.branchEnded(s, m.Uncaught(m.unwinding.payload))
			}
		default:
			m.delimiter = d.outer
			m.store.pinned = m.store.pinned || m.unwinding.capturing
			m.enclose(func(f frame, inside code) Value { return new(*s).run(f, inside) })
			return v
		}
	}
	if m.delimiter = d.outer; !logging {
		m.store.release()
	}
	return m.Solutions(s.found, s.id.at)
}

// nextBranch takes the newest alternative that is left, or returns nil.
func (s *search) nextBranch() code {
	c := s.pending
	if c == nil {
		return nil
	}
	v, rest, _ := s.Uncons(c.alternatives, c.at)
	if s.pending = c.earlier; !s.Resolve(rest, c.at).Is(value.NilWord) {
		s.pending = &choice{c.k, rest, c.saved, c.at, c.earlier}
	}
	c.saved.restore()
	return func(f frame) Value { return s.resume(f, c.k, v) }
}

// topLevel runs the computation of a definition, and returns its last result.
// One that shows its results reports each as it comes; any other must have
// exactly one.
func (m *Machine) topLevel(f frame, kind ir.DefKind, run code, report value.Report) (last Value, ok bool) {
	s := &search{Machine: m, id: &searchID{topLevel: true}, found: value.Bare(value.NilWord)}
	s.branchEnded = func(s *search, failure *diag.Diagnostic) {
		switch {
		case kind != ir.ShowDef && failure != nil:
			panic(limits.Halt{Err: failure})
		case failure != nil:
			report(Value{}, failure)
		case kind == ir.ShowDef:
			last, ok, s.found = *s.found.Field(0), true, value.Bare(value.NilWord)
			report(last, nil)
		case !s.found.Field(1).Is(value.NilWord):
			panic(m.NotOneResult("several"))
		}
	}
	results := s.run(f, run)
	switch {
	case isUnwinding(results):
		panic(limits.Halt{Err: m.Uncaught(m.unwinding.payload)})
	case kind == ir.ShowDef:
		return last, ok
	case results.Is(value.NilWord):
		panic(m.NotOneResult("none"))
	}
	return *results.Field(0), true
}
