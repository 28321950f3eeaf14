package types

import "cmp"

// This file keeps the spelling of types: the aliases and the names of variables
// that the program wrote. None of it changes what a type means.
//
// After `type pos = int * int` and `move : pos -> pos`, OCaml gives
//
//	fun p -> ignore (fst p); move p
//
// the type pos -> pos, although `fst p` has already solved the type of p as a plain
// pair. So a plain type takes the alias of a type that it is unified with. That must
// not change the type of `fst`, so a variable is solved with a copy of the head of
// its solution, and only such a copy can take an alias, until its let ends.

// A Name is a type variable as the program wrote it, such as 'elt.
type Name struct {
	Text   string
	Offset int32 // in its file
	Rigid  bool  // it was written with a forall, so a message keeps the name in any notation
}

// A spelling is shared by the types that have been unified, and that had no alias.
// Spellings are merged as variables are, by links.
type spelling struct {
	link  *spelling
	as    *Con  // the alias that they have taken
	level int32 // of the let that is inferring them, or 0 once that has ended
	uses  int32 // how often it occurs in the scheme of that let
	// A constant such as int is unified with so many others that its uses are not counted.
	constant bool
	fixed    bool // an annotation has spelt the type out, so it takes no alias
}

// spellingOf returns the spelling of a resolved type, or nil.
func spellingOf(t Type) (s *spelling) {
	switch t := t.(type) {
	case *Con:
		s = t.spelling
	case *Arrow:
		s = t.spelling
	}
	for s != nil && s.link != nil {
		if s.link.link != nil {
			s.link = s.link.link
		}
		s = s.link
	}
	return s
}

func (s *spelling) isOpen() bool { return s != nil && s.level > 0 && !s.fixed && s.as == nil }

// respelt returns a copy of the head of t, with another alias and spelling.
func respelt(t Type, as *Con, s *spelling) Type {
	switch t := t.(type) {
	case *Con:
		return &Con{Def: t.Def, Args: t.Args, As: as, spelling: s}
	case *Arrow:
		copied := *t
		copied.As, copied.spelling = as, s
		return &copied
	}
	return t
}

// OpenSpelling returns t as a type that can take an alias until the let at a level ends.
func OpenSpelling(t Type, level int32) Type {
	_, isVar := t.(*Var)
	if s := spellingOf(t); isVar || s != nil && s.level > 0 || aliasOf(t) != nil || IsMode(t) {
		return t
	}
	con, isCon := t.(*Con)
	return respelt(t, nil, &spelling{level: level, constant: isCon && len(con.Args) == 0})
}

// FixSpelling returns t as a type that takes no alias until the let at a level ends.
func FixSpelling(t Type, level int32) Type {
	return respelt(t, aliasOf(t), &spelling{level: level, fixed: true})
}

// ShareSpelling is called on two resolved types that have been unified.
func ShareSpelling(a, b Type) {
	switch first, second := spellingOf(a), spellingOf(b); {
	case first == second:
	case first.isOpen() && second.isOpen():
		first.link, second.level = second, min(first.level, second.level)
	case first.isOpen():
		first.as = aliasOf(b)
	case second.isOpen():
		second.as = aliasOf(a)
	}
}

// CloseSpelling is called on a new scheme, with the level of the code around its let.
func (s *Scheme) CloseSpelling(level int32) {
	var ending []*spelling
	Walk(s.Type, func(part Type) {
		own := spellingOf(part)
		if own == nil || own.level <= level {
			return
		}
		ending = append(ending, own)
		switch part := part.(type) {
		case *Con:
			part.As = cmp.Or(part.As, own.as)
		case *Arrow:
			part.As = cmp.Or(part.As, own.as)
		}
	})
	for _, own := range ending {
		if own.level = 0; own.as == nil && !own.fixed && !own.constant {
			own.uses++
			s.Repeats = s.Repeats || own.uses > 1
		}
	}
}

// ReopenSpelling returns an instance of a scheme, in which the parts that had one
// spelling have a new one. The result of `fun p -> ignore (fst p); p` is then a pos
// at the uses where its argument is.
func ReopenSpelling(instance Type, level int32) Type {
	reopened := map[*spelling]*spelling{}
	var reopen func(Type) Type
	reopen = func(t Type) Type {
		t = Map(Resolve(t), reopen)
		old := spellingOf(t)
		if old == nil || old.uses < 2 {
			return t
		}
		if reopened[old] == nil {
			reopened[old] = &spelling{level: level}
		}
		return respelt(t, nil, reopened[old])
	}
	return reopen(instance)
}

// PassName is called when v is solved as t. If t is a variable too, it keeps
// whichever of their names was written first.
func (v *Var) PassName(t Type) {
	if other, ok := t.(*Var); ok && v.Name != nil && (other.Name == nil || other.Rigid == "" && v.Name.Offset < other.Name.Offset) {
		other.Name = v.Name
	}
}

// Abbreviated returns t, remembering that it was written as an alias.
func Abbreviated(t Type, as *Con) Type { return respelt(t, as, nil) }

// Renamed returns t, with each type spelt by the path that rename gives for it, unless
// that is "". After `module N = M`, the t of M can be called N.t.
func Renamed(t Type, rename func(*Def) string) Type {
	t = Map(Resolve(t), func(part Type) Type { return Renamed(part, rename) })
	shown := aliasOf(t)
	if con, ok := t.(*Con); ok && shown == nil {
		shown = con
	}
	if shown == nil || rename(shown.Def) == "" {
		return t
	}
	def := *shown.Def
	def.Name, def.OCamlName = rename(shown.Def), ""
	return Abbreviated(t, def.Of(shown.Args...))
}

// aliasOf returns the alias that a resolved type was written as or has taken, or nil.
func aliasOf(t Type) *Con {
	if s := spellingOf(t); s != nil && s.level > 0 && s.as != nil {
		return s.as
	}
	switch t := t.(type) {
	case *Con:
		return t.As
	case *Arrow:
		if result, ok := Resolve(t.Result).(*Con); ok && t.As == nil && result.Def.Thunk != nil && t.Label == "" && Is(t.Param, Unit.Def) {
			return result.Def.Thunk.Of(result.Args[:result.Def.Arity()]...)
		}
		return t.As
	}
	return nil
}
