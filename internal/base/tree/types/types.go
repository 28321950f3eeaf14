// Package types represents Poly's types as graphs whose variables are solved
// in place, and prints them.
//
// Effect rows and parameter modes are Types too, of other kinds, so one
// traversal serves all three. A row is a chain of *Row that ends in a variable
// or in Any. A mode is a variable, ByValue, or Delayed with a row.
package types

import (
	"slices"
	"strings"
)

// A Type is a *Var, a *Con, an *Arrow or a *Row.
type Type interface{ typ() }

// A Kind says what a variable stands for.
type Kind uint8

// The kinds of variable.
const (
	TypeKind Kind = iota
	RowKind
	ModeKind
)

// A Var is a variable, solved once Link is set.
type Var struct {
	Link Type
	// Level is the depth of the outermost let whose right side can see the
	// variable. At level 0 it is weak: it belongs to the session.
	Level int32
	Kind  Kind
	// Imperative is Tofte's mark: the variable has passed through ref or
	// callcc, so only a value may generalise it.
	Imperative bool
	// Rigid is the name of a variable that a `forall` or a signature quantifies.
	// It stands for every type, so nothing may solve it. It becomes "" once the
	// definition has been checked.
	Rigid string
	// Name is what the program called it, if anything. Only printing looks at it.
	Name *Name
}

// A Con is a named type with its arguments: Int, List a, (a, b).
type Con struct {
	Def  *Def
	Args []Type
	As   *Con // the alias that it was written as, if any; only printing looks at it

	spelling *spelling
}

// An Arrow is Param -> <Row> Result.
type Arrow struct {
	Param, Result, Row, Mode Type
	// Label is "l" for l:T -> …, and "?l" for ?l:T -> …, whose Param is Option T.
	Label string
	As    *Con // as in a Con

	spelling *spelling
}

// A Row is one effect, and the rest.
type Row struct {
	Label *Label
	Rest  Type
}

func (*Var) typ()   {}
func (*Con) typ()   {}
func (*Arrow) typ() {}
func (*Row) typ()   {}

// Resolve follows solved variables. It shortens the path that it walks, but
// never past a weak variable, whose solution may yet be undone.
func Resolve(t Type) Type {
	for {
		v, ok := t.(*Var)
		if !ok || v.Link == nil {
			return t
		}
		t = v.Link
		for next, ok := t.(*Var); ok && next.Link != nil && next.Level > 0; next, ok = t.(*Var) {
			t = next.Link
		}
		for v.Link != t {
			v, v.Link = v.Link.(*Var), t
		}
	}
}

// Unknown returns the variable that t is, if nothing is known of t yet, or else
// nil. A rigid variable counts as known, since it will never be solved.
func Unknown(t Type) *Var {
	if v, ok := Resolve(t).(*Var); ok && v.Rigid == "" {
		return v
	}
	return nil
}

// Weak reports whether v belongs to the session rather than to a scheme.
func (v *Var) Weak() bool { return v.Level == 0 }

// Walk calls visit on t and on every type inside it, each resolved.
func Walk(t Type, visit func(Type)) {
	t = Resolve(t)
	visit(t)
	switch t := t.(type) {
	case *Con:
		for _, arg := range t.Args {
			Walk(arg, visit)
		}
	case *Arrow:
		Walk(t.Param, visit)
		Walk(t.Mode, visit)
		Walk(t.Row, visit)
		Walk(t.Result, visit)
	case *Row:
		Walk(t.Rest, visit)
	}
}

// Map returns t with f applied to each type directly inside it. It returns t
// itself if nothing changes.
func Map(t Type, f func(Type) Type) Type {
	switch t := t.(type) {
	case *Con:
		var args []Type
		for i, arg := range t.Args {
			if mapped := f(arg); mapped != arg {
				if args == nil {
					args = append(args, t.Args...)
				}
				args[i] = mapped
			}
		}
		if args != nil {
			return &Con{Def: t.Def, Args: args, As: mapAlias(t.As, f), spelling: t.spelling}
		}
	case *Arrow:
		if mapped := (Arrow{f(t.Param), f(t.Result), f(t.Row), f(t.Mode), t.Label, t.As, t.spelling}); mapped != *t {
			mapped.As = mapAlias(t.As, f)
			return new(mapped)
		}
	case *Row:
		if rest := f(t.Rest); rest != t.Rest {
			return &Row{t.Label, rest}
		}
	}
	return t
}

func mapAlias(as *Con, f func(Type) Type) *Con {
	if as == nil {
		return nil
	}
	return Map(as, f).(*Con)
}

// A Scheme is forall Vars. Type.
type Scheme struct {
	Vars []*Var
	Type Type
	// Closed has an entry for each arrow that is the definition's own: one of
	// its parameters. A closed arrow has exactly the labels in its row, and
	// each use gives it a fresh tail. That keeps pure functions free of monads.
	Closed []bool
	// Repeats is set if some parts of Type must be spelt alike; see ReopenSpelling.
	Repeats bool
}

// IsFunction reports whether t is an arrow.
func IsFunction(t Type) bool {
	_, ok := Resolve(t).(*Arrow)
	return ok
}

// Is reports whether t is the named type def.
func Is(t Type, def *Def) bool {
	con, ok := Resolve(t).(*Con)
	return ok && con.Def == def
}

// DefOf returns the named type at the head of t. If there is none, it returns one
// of which nothing is known.
func DefOf(t Type) *Def {
	if con, ok := Resolve(t).(*Con); ok {
		return con.Def
	}
	return &Def{}
}

// IsRow reports whether a resolved type is a row.
func IsRow(t Type) bool {
	switch t := t.(type) {
	case *Var:
		return t.Kind == RowKind
	case *Con:
		return t.Def == Any.Def
	case *Row:
		return true
	}
	return false
}

// IsMode reports whether a resolved type is the mode of a parameter.
func IsMode(t Type) bool {
	v, ok := t.(*Var)
	return ok && v.Kind == ModeKind || Is(t, ByValue.Def) || Is(t, ByName) || Is(t, ByNeed)
}

// ResultOf returns the result of a function type, and nil for any other type.
func ResultOf(fun Type) Type {
	if arrow, ok := Resolve(fun).(*Arrow); ok {
		return arrow.Result
	}
	return nil
}

// FinalResult returns what is left of t after all its arrows.
func FinalResult(t Type) Type {
	for IsFunction(t) {
		t = ResultOf(t)
	}
	return t
}

// IsOptional reports whether the parameter of a may be left out.
func (a *Arrow) IsOptional() bool { return strings.HasPrefix(a.Label, "?") }

// Given returns the type of an argument for a: the T of ?l:T, or else Param.
func (a *Arrow) Given() Type {
	if option, ok := Resolve(a.Param).(*Con); ok && a.IsOptional() && len(option.Args) == 1 {
		return option.Args[0]
	}
	return a.Param
}

// Same reports whether two types are equal, whatever their effects.
func Same(a, b Type) bool {
	a, b = Resolve(a), Resolve(b)
	if a == b || IsRow(a) && IsRow(b) {
		return true
	}
	switch a := a.(type) {
	case *Con:
		b, ok := b.(*Con)
		return ok && a.Def == b.Def && slices.EqualFunc(a.Args, b.Args, Same)
	case *Arrow:
		b, ok := b.(*Arrow)
		return ok && a.Label == b.Label && Same(a.Mode, b.Mode) && Same(a.Param, b.Param) && Same(a.Result, b.Result)
	}
	return false
}
