package runtime

import (
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ir"
)

// This file is the building block of the layer NonDet: a depth-first search.
// Each top-level item runs as a search too.

// A search is the owner of a boundary. Its lists are never changed in place,
// so a copy of it is a snapshot.
type search struct {
	*Machine
	id      *boundaryID
	pending *choice
	found   Value // the results, last first
	// branchEnded, if set, is told of each result, and of each error that ends
	// only its own branch.
	branchEnded func(s *search, failure *diag.Diagnostic)
}

// A choice is the alternatives that are left for one call of choose.
type choice struct {
	k            *cont
	alternatives Value // not empty
	saved        checkpoint
	at           place
	earlier      *choice
}

func (*search) delimits() {}

func (s *search) identity() *boundaryID { return s.id }

func (m *Machine) nearestSearch() (*delimiter, *search) {
	d, b := m.boundary()
	s, _ := b.(*search)
	return d, s
}

// deadEnd is the result of a branch that has none.
func deadEnd() Value { return bare(tag(hiddenKind, 1)) }

func choiceBlock(m *Machine) {
	m.savers[ir.NonDet] = func() (restore func()) {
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
	m.primitives["choose"] = func(call *builtinCall) code {
		arrive := func(_ frame, at *delimiter, alternatives Value, k *cont) Value {
			if s := at.owner.(*search); !alternatives.is(nilWord) {
				s.pending = &choice{k, alternatives, m.checkpoint(m.order, ir.NonDet), call.at, s.pending}
			}
			return deadEnd()
		}
		list := call.args[0]
		return func(f frame) Value {
			alternatives := m.settle(list.get(f), call.at)
			_, _, some := m.uncons(alternatives, call.at)
			d, _ := m.nearestSearch()
			return m.yield(d, some, alternatives, arrive)
		}
	}
	m.controls["solutions"] = calling(func(f frame, at place, fn Value) Value {
		s := &search{Machine: m, id: &boundaryID{}, found: bare(nilWord)}
		return s.run(f, func(f frame) Value { return m.runWith(f, fn, unit(), at) })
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
		case v == deadEnd():
		case !isUnwinding(v):
			if s.found = pair(consWord, v, s.found); s.branchEnded != nil {
				s.branchEnded(s, nil)
			}
		case m.unwinding.target == nil && slices.Index(m.order, ir.Error) < slices.Index(m.order, ir.NonDet):
			if s.branchEnded != nil {
				s.branchEnded(s, m.uncaught())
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
	results := bare(nilWord)
	for v, rest, ok := m.uncons(s.found, nil); ok; v, rest, ok = m.uncons(rest, nil) {
		results = pair(consWord, v, results)
	}
	return results
}

// nextBranch takes the newest alternative that is left, or returns nil.
func (s *search) nextBranch() code {
	c := s.pending
	if c == nil {
		return nil
	}
	v, rest, _ := s.uncons(c.alternatives, c.at)
	if s.pending = c.earlier; !s.settle(rest, c.at).is(nilWord) {
		s.pending = &choice{c.k, rest, c.saved, c.at, c.earlier}
	}
	c.saved.restore()
	return func(f frame) Value { return s.resume(f, c.k, v) }
}

// topLevel runs the computation of a definition, and returns its last result.
// One that shows its results reports each as it comes; any other must have
// exactly one.
func (m *Machine) topLevel(f frame, def *ir.Def, run code, report Report) (last Value, ok bool) {
	notOne := func(count string) halt {
		return halt{diag.Errorf(def.Span, "a definition needs exactly one result, but this has %s", count).
			Hint("`solutions (\\() -> …)` collects the results in a list")}
	}
	s := &search{Machine: m, id: &boundaryID{topLevel: true}, found: bare(nilWord)}
	s.branchEnded = func(s *search, failure *diag.Diagnostic) {
		switch {
		case def.Kind != ir.ShowDef && failure != nil:
			panic(halt{failure})
		case failure != nil:
			report(Value{}, failure)
		case def.Kind == ir.ShowDef:
			last, ok, s.found = *s.found.field(0), true, bare(nilWord)
			report(last, nil)
		case !s.found.field(1).is(nilWord):
			panic(notOne("several"))
		}
	}
	results := s.run(f, run)
	switch {
	case isUnwinding(results):
		panic(halt{m.uncaught()})
	case def.Kind == ir.ShowDef:
		return last, ok
	case results.is(nilWord):
		panic(notOne("none"))
	}
	return *results.field(0), true
}
