package typed

import (
	"iter"
	"slices"
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file is what names mean. A module exists only while a program is
// checked: it is a table of names, and its code is flat definitions.

// A Space is a family of names that do not shadow those of other families.
type Space uint8

// The spaces.
const (
	ValueSpace Space = iota // all that an expression can name
	ConSpace
	OpSpace
	FieldSpace
	TypeSpace
	ModuleSpace
	SignatureSpace
	Spaces // how many there are
)

// A Member gives one name a meaning; its Space says which field holds that. If
// none does, the name's declaration had an error.
type Member struct {
	source.Span // of the name where it is declared
	Space       Space
	Name        string
	Binding     *Binding           // a value, a constructor or an operation
	Record      *types.Constructor // the record that has this field
	Def         *types.Def
	Module      *Module
	Signature   *Signature
	// Borrowed is set if it was included from, or is another name for, a module
	// that has a path. Its types are then that module's in any copy too.
	Borrowed bool
	// Alias is the N of `module M = N`, unless that is in the Parameter of a functor.
	Alias     string
	Parameter bool
}

// Faulty reports whether the declaration of m had an error.
func (m *Member) Faulty() bool {
	return m.Binding == nil && m.Record == nil && m.Def == nil && m.Module == nil && m.Signature == nil
}

// Hidden reports whether m is one of the library's own helpers, whose names
// start or end with _.
func (m *Member) Hidden() bool {
	return m.InLibrary() && IsHidden(m.Name)
}

// IsHidden reports whether the library would keep a name to itself.
func IsHidden(name string) bool { return strings.HasPrefix(name, "_") || strings.HasSuffix(name, "_") }

// A Scope is a member, and all that was in scope before it. Scopes never
// change, so they share their tails. The nil Scope is empty.
type Scope struct {
	Member
	Before   *Scope
	Shadowed *Scope // the nearest of those with the same name and space
	Depth    int
	Item     source.Span // the item of the input that brought it into scope
	Local    bool        // it is bound inside an expression
	Opened   bool        // `open` brought it in, so its structure does not export it
}

// All yields s and the scopes before it.
func (s *Scope) All() iter.Seq[*Scope] {
	return func(yield func(*Scope) bool) {
		for next := s; next != nil && yield(next); {
			next = next.Before
		}
	}
}

// Locals returns the variables that the expressions around a point bind, and
// that are not shadowed, outermost first.
func (s *Scope) Locals() (locals []*Binding) {
	seen := map[string]bool{}
	for ; s != nil && s.Local; s = s.Before {
		if s.Space == ValueSpace && !seen[s.Name] {
			seen[s.Name] = true
			if !s.Opened && s.Binding.Con == nil {
				locals = append(locals, s.Binding)
			}
		}
	}
	slices.Reverse(locals)
	return locals
}

// A Module is a structure, or a functor.
type Module struct {
	source.Span
	Name     string    // its path where it was made, or "" if it has none
	Members  []*Member // in order, with those that later ones shadow
	Functor  *Functor
	Identity *Identity
	// If a signature hides some of it, Unsealed is the whole, which shows only
	// while that Seal is being checked.
	Seal     *types.Seal
	Unsealed *Module
	Faulty   bool // it may lack members because of an error

	// These are only for printing.
	SignatureName string // the S of `module M : S`
	Application   string // the F(A) that made it, if both F and A are paths
	Argument      string // the path of the module that it stands for, as a functor's parameter
	Borrows       bool   // one of its types is Borrowed

	index [Spaces]map[string]*Member
}

// Find returns a member of m, or nil.
func (m *Module) Find(space Space, name string) *Member { return m.index[space][name] }

// Add appends a member.
func (m *Module) Add(member *Member) {
	if m.index[member.Space] == nil {
		m.index[member.Space] = map[string]*Member{}
	}
	m.Borrows = m.Borrows || member.Borrowed && member.Def != nil
	m.Members, m.index[member.Space][member.Name] = append(m.Members, member), member
}

// Visible yields the members that are neither shadowed nor hidden, in order.
func (m *Module) Visible() iter.Seq[*Member] {
	return func(yield func(*Member) bool) {
		for _, member := range m.Members {
			if m.Find(member.Space, member.Name) == member && !member.Hidden() && !yield(member) {
				return
			}
		}
	}
}

// A Functor is the text of a function on modules, which each application
// elaborates again in the scope where it was written.
type Functor struct {
	Scope     *Scope
	Param     ast.Name
	Signature ast.ModuleType // of the parameter; nil if it takes ()
	// It has a Body, or else it is known only by the signature of its Result.
	// Then Inner is the functor that this signature seals, if there is one.
	Body   ast.ModuleExpr
	Result ast.ModuleType
	Inner  *Module
	Seal   *types.Seal   // if set, Result hides the types that it leaves abstract
	Seals  []*types.Seal // that Inner was written inside of
	// Takes and Gives are the parameter and the result over abstract types.
	Takes, Gives *Module
	Own          *Identity // keeps the types that were declared for Gives
}

// A Signature is the text of a module type, and the scope where it was written.
type Signature struct {
	Name    string // with its modules
	Scope   *Scope
	Written ast.ModuleType
	Formal  *Module // a module that has this signature and no other quality
}

// An Identity tells when two modules have the same types. It keeps the types
// that a module declares, so that applying a functor to the same path again
// finds those of the first time.
type Identity struct {
	Number  int                        // a younger one has a greater number
	Types   map[ast.Node][]*types.Def  // by their declaration
	Parts   map[ast.Node]*Identity     // of the modules inside it
	Applied map[[2]*Identity]*Identity // of applications, by functor and argument
}

// A Structure is an item of the module language: a module or a signature, an
// open, an include, or another file that an item needs.
type Structure struct {
	source.Span
	Items []Item // run in this order
	// Unapplied are the items of functor bodies over abstract parameters. They
	// are only for looking at.
	Unapplied []Item
	Members   []*Member // what it adds to its structure or to the top level
	IsUse     bool      // it is a #use, and Items are those of the file
}

func (*Structure) item() {}

// Defines yields the definitions that run for some items, in order.
func Defines(items ...Item) iter.Seq[*Define] {
	return func(yield func(*Define) bool) { eachDefine(items, false, yield) }
}

// AllDefines also yields those of functor bodies, each before the copies that
// its applications make.
func AllDefines(items ...Item) iter.Seq[*Define] {
	return func(yield func(*Define) bool) { eachDefine(items, true, yield) }
}

func eachDefine(items []Item, unapplied bool, yield func(*Define) bool) bool {
	for _, item := range items {
		switch item := item.(type) {
		case *Define:
			if !yield(item) {
				return false
			}
		case *Structure:
			if unapplied && !eachDefine(item.Unapplied, unapplied, yield) || !eachDefine(item.Items, unapplied, yield) {
				return false
			}
		}
	}
	return true
}

// A Reference is a place that names something.
type Reference struct {
	Use    source.Span // one part of a path, without its modules
	Def    source.Span // the name where it is declared; nowhere if it is unbound
	Space  Space
	Member *Member // what it means or binds; nil if it is unbound
	// Scope is what was in scope at an unqualified use, and In the module that
	// a qualified one looked in.
	Scope *Scope
	In    *Module
	// Matches marks a Use that is a signature's item, which Def implements.
	Matches bool
}
