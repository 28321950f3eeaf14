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
	// Abstract is set if its values print as <abstr>. It changes no verdict.
	Abstract bool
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
}

// A Notation says how a constructor's values print, when that must be as its
// Poly declaration has it.
type Notation struct {
	Name   string
	Tupled bool     // Node (l, x, r)
	Labels []string // {x = 1; y = 2}
	// Mutable says which fields are references that print as what they hold.
	Mutable []bool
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
	if fields, changed := c.Data.at(args).applyAll(c.Fields); changed {
		return fields
	}
	return c.Fields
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

// A Substitution gives types for type variables, and stacks for monad
// variables.
type Substitution map[*TypeVar]Type

// Apply returns t under s. Each quantifier on the way gets a new variable, so
// none can capture. Parts that do not change are shared.
func (s Substitution) Apply(t Type) Type {
	if len(s) == 0 {
		return t
	}
	switch t := t.(type) {
	case *TypeVar:
		if replacement, ok := s[t]; ok {
			return replacement
		}
	case *Named:
		if args, changed := s.applyAll(t.Args); changed {
			return &Named{t.Data, args}
		}
	case *TupleType:
		if elems, changed := s.applyAll(t.Elems); changed {
			return &TupleType{elems}
		}
	case *Fun:
		if applied := (Fun{s.Apply(t.Param), s.Apply(t.Result)}); applied != *t {
			return new(applied)
		}
	case *Comp:
		if applied := (Comp{s.Stack(t.Monad), s.Apply(t.Result)}); applied != *t {
			return new(applied)
		}
	case *Forall:
		fresh := new(*t.Var)
		defer s.Set(t.Var, fresh.AsArgument())()
		return &Forall{fresh, s.Apply(t.Body)}
	case *Stack:
		return s.Stack(t)
	}
	return t
}

// Set maps v to t, and returns the function that undoes that.
func (s Substitution) Set(v *TypeVar, t Type) (undo func()) {
	old, had := s[v]
	s[v] = t
	return func() {
		if s[v] = old; !had {
			delete(s, v)
		}
	}
}

func (s Substitution) applyAll(types []Type) (applied []Type, changed bool) {
	for i, t := range types {
		if replacement := s.Apply(t); replacement != t {
			if !changed {
				applied, changed = slices.Clone(types), true
			}
			applied[i] = replacement
		}
	}
	return applied, changed
}

// Stack is Apply for a monad.
func (s Substitution) Stack(m *Stack) *Stack {
	layers := m.Layers
	for i, layer := range layers {
		if arg := s.Apply(layer.Arg); arg != layer.Arg {
			layers = slices.Clone(layers)
			layers[i].Arg = arg
			m = &Stack{layers, m.Tail, m.IsSet}
		}
	}
	if rest, ok := s[m.Tail].(*Stack); ok {
		return rest.With(layers...)
	}
	return m
}

// AsArgument returns v as it stands in a type application.
func (v *TypeVar) AsArgument() Type {
	if v.Monad {
		return &Stack{Tail: v, IsSet: true}
	}
	return v
}

// Equal reports whether two types are the same up to the names of their bound
// variables.
func Equal(a, b Type) bool { return (*renaming)(nil).equal(a, b) }

// A renaming pairs the variables of the quantifiers passed so far.
type renaming struct {
	left, right map[*TypeVar]int
	depth       int
}

func (r *renaming) same(a, b *TypeVar) bool {
	if r == nil {
		return a == b
	}
	return r.left[a] == r.right[b] && (r.left[a] > 0 || a == b)
}

func (r *renaming) equal(a, b Type) bool {
	if a == b && r == nil {
		return true
	}
	if r.sameNamed(a, b) {
		return true
	}
	b = Unfold(b)
	switch a := Unfold(a).(type) {
	case nil:
		return b == nil
	case *TypeVar:
		b, ok := b.(*TypeVar)
		return ok && r.same(a, b)
	case *Named:
		b, ok := b.(*Named)
		return ok && a.Data == b.Data && slices.EqualFunc(a.Args, b.Args, r.equal)
	case *TupleType:
		b, ok := b.(*TupleType)
		return ok && slices.EqualFunc(a.Elems, b.Elems, r.equal)
	case *Fun:
		b, ok := b.(*Fun)
		return ok && r.equal(a.Param, b.Param) && r.equal(a.Result, b.Result)
	case *Comp:
		b, ok := b.(*Comp)
		return ok && r.equal(a.Monad, b.Monad) && r.equal(a.Result, b.Result)
	case *Stack:
		b, ok := b.(*Stack)
		return ok && len(a.Layers) == len(b.Layers) && r.same(a.Tail, b.Tail) && r.within(a, b)
	case *Forall:
		b, ok := b.(*Forall)
		return ok && a.Var.Monad == b.Var.Monad && r.equalBodies(a, b)
	}
	return false
}

// sameNamed spares unfolding two uses of one sealed type.
func (r *renaming) sameNamed(a, b Type) bool {
	left, ok := a.(*Named)
	if !ok || left.Data.Defined == nil {
		return false
	}
	right, ok := b.(*Named)
	return ok && left.Data == right.Data && slices.EqualFunc(left.Args, right.Args, r.equal)
}

func (r *renaming) equalBodies(a, b *Forall) bool {
	if r == nil && a.Var == b.Var {
		return r.equal(a.Body, b.Body)
	}
	if r == nil {
		r = &renaming{left: map[*TypeVar]int{}, right: map[*TypeVar]int{}}
	}
	r.depth++
	oldLeft, oldRight := r.left[a.Var], r.right[b.Var]
	r.left[a.Var], r.right[b.Var] = r.depth, r.depth
	equal := r.equal(a.Body, b.Body)
	r.left[a.Var], r.right[b.Var] = oldLeft, oldRight
	return equal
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
