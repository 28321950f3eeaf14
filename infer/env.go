package infer

import (
	"iter"
	"slices"

	"poly/infer/internal/observe"
	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// An Env is the typing context Γ of a session. Check adds to it, and Restore
// takes it to the state of any Snapshot.
//
// The context is a typed.Scope, which never changes, so a snapshot is a
// pointer. The Env keeps an index of one scope, and moving that index to
// another costs only as much as the two differ.
type Env struct {
	top     *typed.Scope
	index   [typed.Spaces]map[string]*typed.Scope
	library *library
	units   *loadedUnit // the other files that have been needed

	solvedWeak []observe.WeakFix
	committed  int // how many of those stay solved for good
}

// NewEnv returns a scope with the built-in types and their constructors.
func NewEnv() *Env { return NewEnvWith(nil) }

// NewEnvWith returns a scope that has a library too.
func NewEnvWith(library Library) *Env { return newEnv(newLibrary(library)) }

func newEnv(l *library) *Env {
	env := &Env{library: l}
	for space := range env.index {
		env.index[space] = map[string]*typed.Scope{}
	}
	return env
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

// moveTo makes a scope the present one.
func (env *Env) moveTo(target *typed.Scope) {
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
	units *loadedUnit
	weak  int
}

// Snapshot returns the present state.
func (env *Env) Snapshot() Snapshot { return Snapshot{env.top, env.units, len(env.solvedWeak)} }

// Restore goes to a state. Weak variables that were solved since it are
// unsolved, unless Commit has been called since they were.
func (env *Env) Restore(s Snapshot) {
	env.rollBack(s)
	env.units = s.units
}

// rollBack is Restore within one input, which checks each other file only once.
func (env *Env) rollBack(s Snapshot) {
	env.unsolveWeak(s.weak)
	env.moveTo(s.scope)
}

// Commit says that code has run. It may have stored values at the types that
// weak variables have now, so those are never unsolved.
func (env *Env) Commit() { env.committed = len(env.solvedWeak) }

func (env *Env) unsolveWeak(keep int) {
	keep = min(max(keep, env.committed), len(env.solvedWeak))
	for _, fix := range env.solvedWeak[keep:] {
		fix.Var.Link = nil
	}
	env.solvedWeak = env.solvedWeak[:keep]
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
	rebuilt := newEnv(nil)
	for _, old := range slices.Backward(kept) {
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

// VisibleIn yields the unqualified names of a scope and then of the library,
// newest first. It leaves out those that are shadowed, hidden or faulty.
func (env *Env) VisibleIn(scope *typed.Scope, d *dialect.Dialect) iter.Seq[*typed.Member] {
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

// PrinterIn returns a printer of types in a notation, for this scope.
func (env *Env) PrinterIn(d *dialect.Dialect) *types.Printer {
	return &types.Printer{Dialect: d, Taken: func(name string) bool { return env.index[typed.TypeSpace][name] != nil }}
}

// Value returns what a name means in an expression of Poly, or nil.
func (env *Env) Value(name string) *typed.Binding {
	if m := env.Find(typed.ValueSpace, name, false); m != nil {
		return m.Binding
	}
	return nil
}

// Type returns the type that a name means or that has such a field, or nil. It
// also returns where the name was declared.
func (env *Env) Type(name string) (*types.Def, source.Span) {
	if m := env.Find(typed.TypeSpace, name, false); m != nil {
		return m.Def, m.Span
	}
	if m := env.Find(typed.FieldSpace, name, false); m != nil && m.Record != nil {
		return m.Record.Def, source.Span{}
	}
	return nil, source.Span{}
}

// Values yields the variables, constructors and operations that Poly has in
// scope, newest first.
func (env *Env) Values() iter.Seq[*typed.Binding] {
	return func(yield func(*typed.Binding) bool) {
		for m := range env.Visible(env.top, false) {
			if m.Space == typed.ValueSpace && !yield(m.Binding) {
				return
			}
		}
	}
}
