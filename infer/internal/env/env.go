// Package env is the typing context Γ: what each name means at a point of a
// program, whether the program, the library or another file defined it.
//
//	env.go      the scope of a session, and its snapshots
//	context.go  the scope as one run of inference sees and extends it
//	lookup.go   finding a name, through the modules that qualify it
//	library.go  the names that are in scope before any definition
//	structure.go  the module that is being checked, and the identity of its types
package env

import (
	"iter"
	"slices"

	"poly/infer/internal/hm"
	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// An Env is the scope of a session.
//
// A typed.Scope is a list that never changes, so a snapshot of it is a pointer.
// Searching a list is slow, so the Env also keeps an index of one scope. Moving
// that index to another scope costs only as much as the two differ.
type Env struct {
	indexed
	// Each use of a signature goes back to the scope where it was written, which may be
	// thousands of names ago. So a spare index stays there, for the next use.
	spare   indexed
	walked  int // how far the first index has gone on long moves since the two changed places
	library *library
	units   *unit // the other files that the program has needed

	// Given is set while the context of an open term is in scope.
	Given *types.Given

	trail     hm.Trail
	committed int // how many of the trail's variables stay solved for good
}

// indexed is a scope, with the newest meaning of each of its names.
type indexed struct {
	top   *typed.Scope
	index [typed.Spaces]map[string]*typed.Scope
}

func newIndex() (empty indexed) {
	for space := range empty.index {
		empty.index[space] = map[string]*typed.Scope{}
	}
	return empty
}

// distance estimates the cost of moving an index to a scope.
func (i *indexed) distance(to *typed.Scope) int {
	return max(depth(i.top)-depth(to), depth(to)-depth(i.top))
}

// A unit is the module that another file became, and those before it.
type unit struct {
	typed.Member
	before *unit
}

// New returns an Env that has only the built-in names and those of a library,
// which may be nil. It calls check on a file of the library when that is first needed.
func New(sources Sources, check CheckFile) *Env { return empty(newLibrary(sources, check)) }

func empty(l *library) *Env { return &Env{indexed: newIndex(), library: l} }

// ForUnit returns the Env in which to check another file. A file sees the library
// and the other files, but nothing of the program that uses it.
func (env *Env) ForUnit() *Env {
	inner := empty(env.library)
	inner.units = env.units
	return inner
}

// AddUnit keeps the module that a file has become. That is the newest name in the
// Env in which the file was checked.
func (env *Env) AddUnit(checked *Env, name string) *typed.Member {
	env.units = &unit{checked.index[typed.ModuleSpace][name].Member, checked.units}
	return &env.units.Member
}

// Unit returns the first module of another file that passes a test, or nil.
func (env *Env) Unit(wanted func(*typed.Member) bool) *typed.Member {
	for u := env.units; u != nil; u = u.before {
		if wanted(&u.Member) {
			return &u.Member
		}
	}
	return nil
}

// Scope returns what is in scope now, less the library.
func (env *Env) Scope() *typed.Scope { return env.top }

// Newest returns the program's own latest meaning of an unqualified name, or nil.
func (env *Env) Newest(space typed.Space, name string) *typed.Scope { return env.index[space][name] }

// Trail returns the weak variables that have been solved.
func (env *Env) Trail() *hm.Trail { return &env.trail }

// InScope runs f in another scope.
func (env *Env) InScope(scope *typed.Scope, f func()) {
	defer env.MoveTo(env.top)
	env.MoveTo(scope)
	f()
}

// add puts a member in scope.
func (env *Env) add(m typed.Member) *typed.Scope {
	s := &typed.Scope{Member: m, Before: env.top, Shadowed: env.index[m.Space][m.Name], Depth: depth(env.top) + 1}
	env.top, env.index[m.Space][m.Name] = s, s
	return s
}

func depth(s *typed.Scope) int {
	if s == nil {
		return 0
	}
	return s.Depth
}

// longMove is the distance from which the spare index may be used.
const longMove = 100

// MoveTo makes a scope the present one. It takes the names that only the old scope
// has out of the index, and puts in those that only the new one has.
func (env *Env) MoveTo(target *typed.Scope) {
	if far := env.distance(target); far > longMove {
		if env.walked += far; env.walked > env.spare.distance(target) { // moving the spare would have been cheaper
			if env.spare.index[0] == nil {
				env.spare = newIndex()
			}
			env.indexed, env.spare, env.walked = env.spare, env.indexed, 0
		}
	}
	var missing []*typed.Scope
	for old, s := env.top, target; old != s; {
		if depth(old) >= depth(s) {
			if old.Shadowed != nil {
				env.index[old.Space][old.Name] = old.Shadowed
			} else {
				delete(env.index[old.Space], old.Name)
			}
			old = old.Before
		} else {
			missing, s = append(missing, s), s.Before
		}
	}
	for _, s := range slices.Backward(missing) {
		env.index[s.Space][s.Name] = s
	}
	env.top = target
}

// A Snapshot is a state of an Env.
type Snapshot struct {
	scope *typed.Scope
	units *unit
	weak  int
	given *types.Given
}

// Snapshot returns the present state.
func (env *Env) Snapshot() Snapshot { return Snapshot{env.top, env.units, len(env.trail), env.Given} }

// Restore goes to a state. Weak variables that were solved since it are
// unsolved, unless Commit has been called since they were.
func (env *Env) Restore(s Snapshot) {
	env.RollBack(s)
	env.units = s.units
}

// RollBack is Restore, except that it keeps the other files that have been read
// since, so that one input checks each of them only once.
func (env *Env) RollBack(s Snapshot) {
	env.unsolveWeak(s.weak)
	env.MoveTo(s.scope)
	env.Given = s.given
}

// RestoreNames is Restore, except that every weak variable stays solved.
func (env *Env) RestoreNames(s Snapshot) {
	s.weak = len(env.trail)
	env.Restore(s)
}

// Commit says that code has run. It may have stored values at the types that
// weak variables have now, so those are never unsolved.
func (env *Env) Commit() { env.committed = len(env.trail) }

func (env *Env) unsolveWeak(keep int) {
	keep = min(max(keep, env.committed), len(env.trail))
	for _, solved := range env.trail[keep:] {
		solved.Var.Link = nil
	}
	env.trail = env.trail[:keep]
}

// Scope returns the names of a state, less the library's.
func (s Snapshot) Scope() *typed.Scope { return s.scope }

// Without returns the state less what the items within a span brought into
// scope, which uncovers whatever that shadowed.
func (s Snapshot) Without(items source.Span) Snapshot {
	var kept []*typed.Scope
	for old := range s.scope.All() {
		if !items.Contains(old.Item) {
			kept = append(kept, old)
		}
	}
	return s.holding(kept)
}

// Over returns the state with the names of another scope beneath its own.
func (s Snapshot) Over(beneath *typed.Scope) Snapshot {
	return s.holding(slices.AppendSeq(slices.Collect(s.scope.All()), beneath.All()))
}

// holding returns the state with a scope of just some names, which are given newest first.
func (s Snapshot) holding(names []*typed.Scope) Snapshot {
	rebuilt := empty(nil)
	for _, old := range slices.Backward(names) {
		added := rebuilt.add(old.Member)
		added.Item, added.Opened = old.Item, old.Opened
	}
	s.scope = rebuilt.top
	return s
}

// In returns the state with another scope.
func (s Snapshot) In(scope *typed.Scope) Snapshot {
	s.scope = scope
	return s
}

// Before returns the state with the scope in which an item was checked.
func (s Snapshot) Before(item typed.Item) Snapshot {
	if define, ok := item.(*typed.Define); ok {
		s.scope = define.Scope
	}
	return s
}

// Visible yields the unqualified names of a scope and then of the library,
// newest first. It leaves out those that are shadowed, hidden or faulty.
func (env *Env) Visible(scope *typed.Scope, d *dialect.Dialect) iter.Seq[*typed.Member] {
	return func(yield func(*typed.Member) bool) {
		var seen [typed.Spaces]map[string]bool
		for space := range seen {
			seen[space] = map[string]bool{}
		}
		offer := func(m *typed.Member) bool {
			skip := seen[m.Space][m.Name] || m.Hidden() || m.Faulty()
			seen[m.Space][m.Name] = true
			return skip || yield(m)
		}
		for s := range scope.All() {
			if !offer(&s.Member) {
				return
			}
		}
		slices.Values(env.library.members(d))(offer)
	}
}

// Printer returns a printer of types in a notation, for this scope.
func (env *Env) Printer(d *dialect.Dialect) *types.Printer {
	return &types.Printer{Dialect: d, Given: env.Given, Taken: func(name string) bool { return env.index[typed.TypeSpace][name] != nil }}
}
