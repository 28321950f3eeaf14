package quiz

import (
	"slices"

	"poly/internal/base/tree/types"
)

// This file compares systems of equations that need not have a solution. The solver
// cannot do that: it stops at the first conflict, and which one that is depends on the
// order of the equations. So the types are only sorted into classes that the equations
// make equal, which is called the unification closure. A class may hold both Int and
// Bool, or a variable and a type that contains it, and the order makes no difference.

// A typeClass is some types that must be equal. It has no forms if all are variables.
type typeClass struct {
	link  *typeClass // the class that it has been merged into
	forms []typeForm // one for each constructor
}

// A typeForm is a constructor, applied to classes. The nil def is the arrow.
type typeForm struct {
	def   *types.Def
	parts []*typeClass
}

func (c *typeClass) find() *typeClass {
	for c.link != nil {
		c = c.link
	}
	return c
}

// formLike returns the form of c that has the same constructor as another.
func (c *typeClass) formLike(other typeForm) (typeForm, bool) {
	for _, form := range c.forms {
		if form.def == other.def && len(form.parts) == len(other.parts) {
			return form, true
		}
	}
	return typeForm{}, false
}

// covers reports whether c has every constructor that another class has.
func (c *typeClass) covers(other *typeClass) bool {
	return !slices.ContainsFunc(other.forms, func(form typeForm) bool {
		_, has := c.formLike(form)
		return !has
	})
}

func (c *typeClass) merge(other *typeClass) {
	if c, other = c.find(), other.find(); c == other {
		return
	}
	other.link = c
	for _, form := range other.forms {
		if own, has := c.find().formLike(form); has {
			for i, part := range own.parts {
				part.merge(form.parts[i])
			}
		} else {
			c.find().forms = append(c.find().forms, form)
		}
	}
}

// A closure has the classes of a system.
type closure struct {
	subject   *typeClass
	equations []*typeClass // the class of the two sides of each
	clashes   []*typeClass // those that have several constructors
}

func closureOf(s *system) *closure {
	var all []*typeClass
	variables := map[*types.Var]*typeClass{}
	var classOf func(types.Type) *typeClass
	classOf = func(t types.Type) *typeClass {
		if v, ok := t.(*types.Var); ok {
			if variables[v] == nil {
				variables[v] = &typeClass{}
				all = append(all, variables[v])
			}
			return variables[v]
		}
		var form typeForm
		if con, ok := t.(*types.Con); ok {
			form.def = con.Def
		}
		for _, part := range argumentsOf(t) {
			form.parts = append(form.parts, classOf(part))
		}
		all = append(all, &typeClass{forms: []typeForm{form}})
		return all[len(all)-1]
	}
	c := &closure{subject: classOf(s.subject)}
	for _, e := range s.equations {
		left := classOf(e[0])
		left.merge(classOf(e[1]))
		c.equations = append(c.equations, left)
	}
	c.clashes = slices.DeleteFunc(all, func(class *typeClass) bool { return class.link != nil || len(class.forms) < 2 })
	return c
}

// equates reports whether c makes all the constructors of a class equal somewhere.
func (c *closure) equates(class *typeClass) bool {
	return slices.ContainsFunc(c.clashes, func(clash *typeClass) bool { return clash.covers(class) })
}

// clashesAsDoes reports whether another closure has each clash that c has.
func (c *closure) clashesAsDoes(other *closure) bool {
	return !slices.ContainsFunc(c.clashes, func(clash *typeClass) bool { return !other.equates(clash) })
}

// A likeness pairs the classes of two closures, and so renames their variables.
type likeness struct {
	own, theirs *closure
	general     bool // a class of own may say less than its counterpart
	pairs       [][2]*typeClass
}

// alike reports whether two classes stand for the same type, and adds the pairs that
// this needs. A class may contain itself, so a pair that is met again is taken as alike.
func (l *likeness) alike(own, theirs *typeClass) bool {
	pair := [2]*typeClass{own.find(), theirs.find()}
	if own, theirs = pair[0], pair[1]; slices.Contains(l.pairs, pair) {
		return true
	}
	if own.forms == nil {
		// A variable has one counterpart.
		taken := slices.ContainsFunc(l.pairs, func(p [2]*typeClass) bool {
			return p[0] == own && (p[1].forms == nil || theirs.forms == nil) || p[1] == theirs && !l.general
		})
		l.pairs = append(l.pairs, pair)
		return !taken && (theirs.forms == nil || l.general)
	}
	// `if c then 1 else true` has the type Int and the equation Int ~ Bool in one
	// textbook, and the type t with t ~ Int and t ~ Bool in another. So a class may
	// lack a constructor if its closure has that clash elsewhere.
	switch fewer, more := theirs.covers(own), own.covers(theirs); {
	case theirs.forms == nil, !fewer && !more:
		return false
	case !more && !l.general && !l.own.equates(theirs), !fewer && !l.theirs.equates(own):
		return false
	}
	l.pairs = append(l.pairs, pair)
	for _, form := range own.forms {
		counterpart, _ := theirs.formLike(form)
		for i, part := range counterpart.parts {
			if !l.alike(form.parts[i], part) {
				return false
			}
		}
	}
	return true
}
