package types

import (
	"slices"
	"strings"

	"poly/internal/base/text/source"
)

// A Def is a named type. Its identity is its address, so a redefinition is a
// new type.
type Def struct {
	Name      string // with its modules, as in Counter.t
	OCamlName string // if OCaml calls it something else
	// At is where its name is declared. A later declaration has a greater Number.
	At     source.Span
	Number int
	// Continues is set if it is declared with `and`, and Nonrec if its group is `nonrec`.
	Continues, Nonrec bool
	// Params may end with rows, which types do not show. They let a type of
	// the library, such as Lazy, keep the effects of a function inside it.
	Params []*Var
	// Captured is how many of the last Params before those are hidden too. They
	// are the (type a) around a local declaration, which is lifted out of them.
	Captured int
	Cons     []*Constructor // a record has one
	Alias    Type           // if set, the name stands for this type
	// Variances has the "+", "-" or "" that is written before each parameter, or is nil
	// if none is marked. Covariant is what the type really is; see IsCovariant.
	Variances []string
	Covariant []bool
	// Remembered marks an alias whose name OCaml would keep in a type.
	Remembered bool
	// Thunk is the library's name for a function from Unit to this type, as
	// Seq.t is for Seq.node.
	Thunk *Def
	// Rep is what a type that a signature sealed is at run time, in terms of
	// Params. Inference never looks through it; lowering always does.
	Rep Type
	// Seal tells which sealing made it. While that is being checked, Rep shows.
	Seal *Seal
	// Manifest is the T of `type t = private T`.
	Manifest Type
	// Abstract is set if users cannot see how its values are built, so that
	// they print as <abstr>.
	Abstract bool
	// Private is set if its values may be taken apart but not built.
	Private bool
	// IsFormat marks the library's type of formats.
	IsFormat bool
	// Level is above 0 for the type variable of a handler's clause, which no
	// variable of a lower level may mention.
	Level int32
}

// A Seal is one meeting of a module and a signature.
type Seal struct{ At source.Span }

// A Constructor builds values of a variant, a record or Exn.
type Constructor struct {
	Name    string
	Def     *Def
	Args    []Type   // in terms of Def.Params
	Tupled  bool     // declared `of a * b`: Args is one tuple, stored flat
	Fields  []string // the names of Args, in a record
	Mutable []bool   // which of Fields are, or nil if none is
	// Bracketed marks a Tupled one that is declared `of (a * b)`.
	Bracketed bool
	// At and FieldsAt are where its name and its fields are declared.
	At       source.Span
	FieldsAt []source.Span
	// Inline marks the record of `C of {x : T}`.
	Inline bool
	// Path is the modules around an exception, as in "Stack.".
	Path string
	// Of is the constructor that this one stands for, if a signature sealed it.
	Of *Constructor
	// Sealed is an exception as the signature of its own module lists it, if one does.
	Sealed *Constructor
	// Library marks an exception that the runtime itself may raise.
	Library bool

	positions map[string]int // of Fields, if they are many; see FieldIndex
}

// The types that the typing rules name.
var (
	Int    = constant("Int")
	Float  = constant("Float")
	Char   = constant("Char")
	String = constant("String")
	Bool   = constant("Bool")
	Unit   = constant("Unit")
	Exn    = constant("Exn")

	Tuple     = &Def{Name: "tuple"} // takes any number of arguments
	Ref       = &Def{Name: "Ref", OCamlName: "ref", Params: []*Var{{Level: 1}}}
	Array     = &Def{Name: "Array", OCamlName: "array", Params: []*Var{{Level: 1}}}
	List, Sum = listDef(), sumDef()
)

// Contents makes a Ref a record with one mutable field.
var Contents = &Constructor{Name: "Ref", Def: Ref, Args: []Type{Ref.Params[0]}, Fields: []string{"contents"}, Mutable: []bool{true}}

// The modes of a parameter. The two delayed ones take the argument's row.
var (
	ByValue = constant("by value")
	ByName  = &Def{Name: "name"}
	ByNeed  = &Def{Name: "lazy"}
)

func constant(name string) *Con { return &Con{Def: &Def{Name: name, OCamlName: strings.ToLower(name)}} }

func listDef() *Def {
	a := &Var{Level: 1}
	def := &Def{Name: "List", OCamlName: "list", Params: []*Var{a}, Covariant: []bool{true}}
	def.Cons = []*Constructor{{Name: "[]", Def: def}, {Name: "::", Def: def, Args: []Type{a, def.Self()}}}
	return def
}

func sumDef() *Def {
	a, b := &Var{Level: 1}, &Var{Level: 1}
	def := &Def{Name: "Sum", Params: []*Var{a, b}, Covariant: []bool{true, true}}
	def.Cons = []*Constructor{{Name: "inl", Def: def, Args: []Type{a}}, {Name: "inr", Def: def, Args: []Type{b}}}
	return def
}

// Of applies d to arguments.
func (d *Def) Of(args ...Type) *Con { return &Con{Def: d, Args: args} }

// Self applies d to its own parameters.
func (d *Def) Self() *Con { return d.Of(Itself(d.Params)...) }

// Itself returns the arguments with which each variable stands for itself.
func Itself(vars []*Var) []Type {
	args := make([]Type, len(vars))
	for i, v := range vars {
		args[i] = v
	}
	return args
}

// Delayed returns the mode of a parameter passed by name or by need, or nil.
// Its one argument is the row of evaluating the argument.
func Delayed(mode Type) *Con {
	if con, ok := Resolve(mode).(*Con); ok && len(con.Args) == 1 {
		return con
	}
	return nil
}

// ClosedTail returns a variable to end the row of a closed arrow. Every use of
// the arrow replaces it.
func ClosedTail() *Var { return &Var{Level: 1, Kind: RowKind} }

// Arity returns the number of arguments that are written after d.
func (d *Def) Arity() int {
	n := len(d.Params)
	for n > 0 && d.Params[n-1].Kind == RowKind {
		n--
	}
	return n - d.Captured
}

// Visible returns the constructors of d that users can see. A record has one.
func (d *Def) Visible() []*Constructor {
	switch {
	case d == Ref:
		return []*Constructor{Contents}
	case d.Abstract:
		return nil
	}
	return d.Cons
}

// FieldIndex returns the position of a field of a record, or -1.
func (c *Constructor) FieldIndex(name string) int {
	if len(c.Fields) <= 32 {
		return slices.Index(c.Fields, name)
	}
	if c.positions == nil {
		c.positions = make(map[string]int, len(c.Fields))
		for i, field := range c.Fields {
			c.positions[field] = i
		}
	}
	if i, ok := c.positions[name]; ok {
		return i
	}
	return -1
}

// IsMutable reports whether a field of a record is.
func (c *Constructor) IsMutable(field int) bool { return c.Mutable != nil && c.Mutable[field] }

// MentionsVariable reports whether c is a local exception whose arguments mention a
// type variable of the code around it, as `Found of a` does inside `fun (type a)`.
func (c *Constructor) MentionsVariable() (found bool) {
	if c.Def == Exn.Def {
		Walk(Tuple.Of(c.Args...), func(part Type) {
			v, ok := part.(*Var)
			found = found || ok && v.Kind == TypeKind
		})
	}
	return found
}

// InlineRecord returns the record of `C of {x : T}`, or nil.
func (c *Constructor) InlineRecord() *Constructor {
	if len(c.Args) == 1 {
		if arg, ok := c.Args[0].(*Con); ok && len(arg.Def.Cons) == 1 && arg.Def.Cons[0].Inline {
			return arg.Def.Cons[0]
		}
	}
	return nil
}

// FieldAt returns where a field of a record is declared, if anywhere.
func (c *Constructor) FieldAt(field int) (at source.Span) {
	if c.FieldsAt != nil {
		at = c.FieldsAt[field]
	}
	return at
}
