// Package bytype finds names and short terms by their types. It serves `:search`
// and the suggestions for a hole.
//
//	index.go    the names that a program could write at some point
//	matcher.go  unification that can be taken back, and what a match costs
//	query.go    the names that have a type, up to the order of arguments and currying
//	terms.go    the short terms that could fill a hole
//
// Both searches try alternatives with the unifier of package hm, on copies of the
// types that leave out effects. They solve no variable of the program.
package bytype

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/typed"
)

// Names is the context Γ, with the library and the other files.
type Names interface {
	InScope(*typed.Scope, func())
	Find(space typed.Space, name string, d *dialect.Dialect) *typed.Member
	Visible(scope *typed.Scope, d *dialect.Dialect) iter.Seq[*typed.Member]
	Unit(wanted func(*typed.Member) bool) *typed.Member
}

// An Origin says where a name comes from. Of two names that fit equally well, the
// one with the lesser Origin is offered first.
type Origin int

// The origins.
const (
	Local   Origin = iota // bound by an expression around this point
	Program               // defined by the program, in a module or not
	Prelude               // in the library, and written without a module
	Library               // in one of the library's modules
)

// An Entry is a value, under the name by which a program can reach it.
type Entry struct {
	Name    string // as it is written alone: List.map, or (+)
	Binding *typed.Binding
	Origin  Origin
}

// maxEntries bounds the index, since modules inside modules can double its size at
// each level.
const maxEntries = 50_000

// everyday lists the modules whose names come before those of the other modules.
var everyday = []string{"List", "String", "Option", "Array"}

// Index lists the values that can be named in a scope, by Origin. The program's
// come newest first, and the library's in the order of their files. Modules such
// as ListLabels repeat other modules, so they are left out unless labelled is set.
//
// The first call has the library's modules checked. Later calls only walk them.
func Index(names Names, scope *typed.Scope, d *dialect.Dialect, labelled bool) []Entry {
	x := indexer{dialect: d}
	locals := map[*typed.Binding]bool{}
	for _, b := range scope.Locals() {
		locals[b] = true
	}
	var modules []string
	for m := range names.Visible(scope, d) {
		switch {
		case m.Space == typed.ModuleSpace && m.File == nil: // it is the library's, and may not be checked yet
			if m.Name != "Stdlib" && (labelled || !strings.HasSuffix(m.Name, "Labels")) {
				modules = append(modules, m.Name)
			}
		case locals[m.Binding]:
			x.add("", m, Local)
		case m.InLibrary() || m.File == nil:
			x.add("", m, Prelude)
		default:
			x.add("", m, Program)
		}
	}
	rank := func(module string) int { return slices.Index(append(everyday, module), module) }
	slices.SortStableFunc(modules, func(a, b string) int { return rank(a) - rank(b) })
	names.InScope(scope, func() {
		names.Unit(func(file *typed.Member) bool {
			if names.Find(typed.ModuleSpace, file.Name, d) == file {
				x.add("", file, Program)
			}
			return false
		})
		for _, name := range modules {
			if m := names.Find(typed.ModuleSpace, name, d); m != nil && m.InLibrary() {
				x.add("", m, Library)
			}
		}
	})
	return x.sorted()
}

type indexer struct {
	dialect *dialect.Dialect
	entries []Entry
	visited int
}

// add enters a value, or the values of a module.
func (x *indexer) add(path string, m *typed.Member, origin Origin) {
	switch x.visited++; {
	case x.visited > maxEntries:
	case origin == Library && m.Binding != nil && m.Binding.Con != nil && x.hasConstructor(m.Name): // List.[] is []
	case m.Space == typed.ValueSpace && m.Binding != nil && isOffered(m):
		x.entries = append(x.entries, Entry{path + token.StandaloneIn(m.Name, x.dialect), m.Binding, origin})
	case m.Module != nil && m.Module.Functor == nil && (m.Alias == "" || origin == Program):
		for inner := range m.Module.Visible() {
			x.add(path+m.Name+".", inner, origin)
		}
	}
}

func (x *indexer) hasConstructor(name string) bool {
	return name == "[]" || slices.ContainsFunc(x.entries, func(e Entry) bool { return e.Origin == Prelude && e.Binding.Name == name })
}

// isOffered leaves out `it`, a definition with an error, and the library's second
// spellings, such as ~- for the prefix minus.
func isOffered(m *typed.Member) bool {
	if define, ok := m.Binding.Item.(*typed.Define); ok && define.IsExpr || m.Binding.Faulty {
		return false
	}
	return !m.InLibrary() || !token.IsQualified(m.Name) && !strings.HasPrefix(m.Name, "~")
}

func (x *indexer) sorted() []Entry {
	slices.SortStableFunc(x.entries, func(a, b Entry) int {
		if a.Origin != Prelude || b.Origin != Prelude {
			return cmp.Compare(a.Origin, b.Origin)
		}
		return cmp.Or(x.preludeFile(a)-x.preludeFile(b), cmp.Compare(a.Binding.Start, b.Binding.Start))
	})
	return x.entries
}

// preludeFile returns the position of an entry's file in the prelude, or -1 for a
// name that is built in or that `open` brought into scope.
func (x *indexer) preludeFile(e Entry) int {
	if e.Binding.File == nil {
		return -1
	}
	return slices.Index(x.dialect.Prelude, strings.TrimSuffix(strings.TrimPrefix(e.Binding.File.Name, "<"), ".ml>"))
}
