// Package ir is the syntax tree of MIL, the monadic intermediate language of
// Dmytro Lypai's thesis, with the extensions that lowering needs.
//
// A variable is its address, not its name, so no pass has to rename anything.
// The parser resolves names, and the printer invents distinct ones.
package ir

import "slices"

// A Type is one of the types below. A *Stack is a Type only as the argument
// for a monad variable.
type Type interface{ typ() }

type (
	// TypeVar is A or, if Monad is set, the M of `forall (M : Monad)`.
	TypeVar struct {
		Name  string
		Monad bool
	}
	// Named is Int or List A.
	Named struct {
		Data *Data
		Args []Type
	}
	// Fun is A -> B.
	Fun struct{ Param, Result Type }
	// Forall is forall A . T.
	Forall struct {
		Var  *TypeVar
		Body Type
	}
	// TupleType is {A, B}.
	TupleType struct{ Elems []Type }
	// Comp is M A, the type of a suspended computation.
	Comp struct {
		Monad  *Stack
		Result Type
	}
)

func (*TypeVar) typ()   {}
func (*Named) typ()     {}
func (*Fun) typ()       {}
func (*Forall) typ()    {}
func (*TupleType) typ() {}
func (*Comp) typ()      {}
func (*Stack) typ()     {}

// A Data is a named type.
type Data struct {
	Name   string
	Params []*TypeVar
	Cons   []*Constructor
	// Defined is set if this is another name for a type, in terms of Params:
	// a sealed type, or a weak variable that a later input has fixed.
	Defined Type
	// Abstract is set if its values print as <abstr>. The checker ignores it.
	Abstract bool
	// Sealed is set if a signature lists the constructors of the type that it is
	// Defined as. It has them in the same order, with the types that the signature
	// gives their fields, so that what is abstract in those prints as <abstr>.
	Sealed []*Constructor
}

// Of applies d to arguments.
func (d *Data) Of(args ...Type) *Named { return &Named{d, args} }

// at returns the substitution that gives d's parameters these arguments.
func (d *Data) at(args []Type) Substitution {
	s := Substitution{}
	for i, param := range d.Params {
		s[param] = args[i]
	}
	return s
}

// Definition returns the type that t is another name for, or nil.
func (t *Named) Definition() Type {
	if t.Data.Defined == nil || len(t.Args) == 0 {
		return t.Data.Defined
	}
	return t.Data.at(t.Args).Apply(t.Data.Defined)
}

// A Constructor builds values of a data type, or of the open type Exn.
type Constructor struct {
	Name   string
	Data   *Data
	Fields []Type
	Shown  Notation
	// Sealed is an exception with the types that a signature gives its fields, as in a Data.
	Sealed *Constructor
}

// A Notation says how a constructor's values print, when that must be as its
// Poly declaration has it.
type Notation struct {
	Name   string
	Tupled bool     // Node (l, x, r)
	Labels []string // {x = 1; y = 2}
	// Mutable says which fields are references that print as what they hold.
	Mutable []bool
	// Local marks an exception that `let exception` declares. Its first field is a
	// stamp, a number that differs at each evaluation of the declaration. The stamp
	// is not printed.
	Local bool
}

// Hidden returns how many fields come before those that print.
func (n *Notation) Hidden() int {
	if n.Local {
		return 1
	}
	return 0
}

// A constructor that is shown by one of these names prints in a way of its own.
const (
	ShownForced = "lazy"    // lazy 3
	ShownLazy   = "<lazy>"  // as that, until its first field is a Ref to a forced value
	ShownBytes  = "<bytes>" // Bytes.of_string "ab", for a field that is an Array Char
)

// Type returns the type of c as a function.
func (c *Constructor) Type() Type {
	args := make([]Type, len(c.Data.Params))
	for i, param := range c.Data.Params {
		args[i] = param.AsArgument()
	}
	return Quantify(c.Data.Params, Function(append(slices.Clip(c.Fields), c.Data.Of(args...))...))
}

// FieldsAt returns the types of c's fields when its data type has these
// arguments.
func (c *Constructor) FieldsAt(args []Type) []Type {
	if fields, changed := c.Data.at(args).applyAll(c.Fields, nil); changed {
		return fields
	}
	return c.Fields
}

// FieldRange is FieldsAt for count fields, starting at first.
func (c *Constructor) FieldRange(args []Type, first, count int) []Type {
	some := Constructor{Data: c.Data, Fields: c.Fields[first : first+count]}
	return some.FieldsAt(args)
}

// Function returns the curried function type through the given types.
func Function(types ...Type) Type {
	if len(types) == 1 {
		return types[0]
	}
	return &Fun{types[0], Function(types[1:]...)}
}

// Quantify returns forall vars . t.
func Quantify(vars []*TypeVar, t Type) Type {
	for _, v := range slices.Backward(vars) {
		t = &Forall{v, t}
	}
	return t
}

// Unfold replaces another name for a type by its definition.
func Unfold(t Type) Type {
	if named, ok := t.(*Named); ok && named.Data.Defined != nil {
		return Unfold(named.Definition())
	}
	return t
}

// Shown is Unfold, but it stops at an abstract type.
func Shown(t Type) Type {
	if named, ok := t.(*Named); ok && named.Data.Defined != nil && !named.Data.Abstract {
		return Shown(named.Definition())
	}
	return t
}

// Printed is Shown, but it also stops at a type whose constructors a signature lists.
func Printed(t Type) Type {
	if named, ok := t.(*Named); ok && named.Data.Defined != nil && !named.Data.Abstract && named.Data.Sealed == nil {
		return Printed(named.Definition())
	}
	return t
}

// Unquantified returns t without its leading quantifiers.
func Unquantified(t Type) Type {
	for forall, ok := t.(*Forall); ok; forall, ok = t.(*Forall) {
		t = forall.Body
	}
	return t
}

// IsComp reports whether values of type t are suspended computations.
func IsComp(t Type) bool {
	_, ok := Unquantified(t).(*Comp)
	return ok
}

// AsArgument returns v as it stands in a type application.
func (v *TypeVar) AsArgument() Type {
	if v.Monad {
		return &Stack{Tail: v, IsSet: true}
	}
	return v
}

// EachType calls visit on the types directly inside t.
func EachType(t Type, visit func(Type)) {
	var parts []Type
	switch t := t.(type) {
	case *Named:
		parts = t.Args
	case *TupleType:
		parts = t.Elems
	case *Fun:
		visit(t.Param)
		visit(t.Result)
	case *Comp:
		visit(t.Monad)
		visit(t.Result)
	case *Forall:
		visit(t.Body)
	case *Stack:
		for _, layer := range t.Layers {
			if layer.Arg != nil {
				visit(layer.Arg)
			}
		}
	}
	for _, part := range parts {
		visit(part)
	}
}
