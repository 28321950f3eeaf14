// Package ast is the syntax tree of Poly. Nodes are plain data; both
// notations of the language parse to the same nodes.
package ast

import (
	"math/big"

	"poly/internal/base/text/source"
)

// A Node is anything that has a span in the source.
type Node interface{ Where() source.Span }

// A Name is an identifier or an operator. A qualified one has its modules
// before it, with dots and no blanks: Map.Make, M.Some, Stdlib.+.
type Name struct {
	source.Span
	Text string
}

// An Expr is an expression.
type Expr interface {
	Node
	expr()
}

// A LitKind is the type of a literal.
type LitKind uint8

// The kinds of literal.
const (
	UnitLit LitKind = iota
	BoolLit
	IntLit
	FloatLit
	CharLit
	StringLit
)

// A Constant is the value of a literal; Kind says which field holds it.
type Constant struct {
	Kind   LitKind
	Bool   bool
	Char   rune
	Int    *big.Int
	Float  float64
	String string
}

// A Mode says how a parameter is passed.
type Mode uint8

// The ways to pass a parameter.
const (
	ByValue Mode = iota
	ByName
	ByNeed
)

type (
	// Lit is 42, 'c' or ().
	Lit struct {
		source.Span
		Constant
	}
	// Var is x, Some, (+) or M.x.
	Var struct {
		source.Span
		Name string
	}
	// Hole is _.
	Hole struct{ source.Span }
	// Lambda is \x -> e. Several parameters make nested lambdas.
	Lambda struct {
		source.Span
		Param    Pattern
		Mode     Mode
		Body     Expr
		Label    string // "x" for ~x and "?x" for ?x
		Default  Expr   // the e of ?(x = e)
		Implicit bool   // it was written as a parameter, with no \ of its own
	}
	// App is f x, f ~l:x or f ?l:x. Where no variable has that name, the
	// call `lazy e` makes a lazy value.
	App struct {
		source.Span
		Fun, Arg Expr
		Label    Name // its text is "", "l" or "?l"
	}
	// Binary is a + b. So are s.[i] and a.(i), whose operators are
	// String.get and Array.get.
	Binary struct {
		source.Span
		Op          *Var
		Left, Right Expr
	}
	// Let is let x = e in body.
	Let struct {
		source.Span
		Group *Group
		Body  Expr
	}
	// If is if c then a else b. Else is nil if it was left out.
	If struct {
		source.Span
		Cond, Then, Else Expr
	}
	// Seq is a; b.
	Seq struct {
		source.Span
		First, Then Expr
	}
	// Tuple is (a, b).
	Tuple struct {
		source.Span
		Elems []Expr
	}
	// List is [a, b].
	List struct {
		source.Span
		Elems []Expr
	}
	// Array is [|a, b|].
	Array struct {
		source.Span
		Elems []Expr
	}
	// Assign is p.x <- e, a.(i) <- e or s.[i] <- e.
	Assign struct {
		source.Span
		Target, Value Expr // Target is a *Field or a *Binary
		// Comparison is the other reading of p.x<-1, which holds unless the
		// field is mutable. It is nil if there is only one reading.
		Comparison Expr
	}
	// For is for i = a to b do e done.
	For struct {
		source.Span
		Index          Pattern // a variable or _
		From, To, Body Expr
		Down           bool
	}
	// While is while c do e done.
	While struct {
		source.Span
		Cond, Body Expr
	}
	// LetItem is let open M in e, let module M = … in e or let exception E in
	// e. M.(e) is the first.
	LetItem struct {
		source.Span
		Item Item // an *Open, a *ModuleDecl or an *ExceptionDecl
		Body Expr
	}
	// LocalTypes is fun (type a b) -> e.
	LocalTypes struct {
		source.Span
		Names []Name
		Body  Expr
	}
	// Coerce is (e :> T).
	Coerce struct {
		source.Span
		Expr Expr
		Type Type
	}
	// Record is {x = 1; y = 2}, or {base with x = 1}.
	Record struct {
		source.Span
		Base   Expr
		Fields []FieldValue
	}
	// Field is p.x.
	Field struct {
		source.Span
		Record Expr
		Name   Name
	}
	// Annot is (e : T).
	Annot struct {
		source.Span
		Expr Expr
		Type Type
	}
	// Assert is assert e.
	Assert struct {
		source.Span
		Cond Expr
	}
	// Match is match e with p -> a | q -> b.
	Match struct {
		source.Span
		Subject Expr
		Cases   []*Case
	}
	// Function is function p -> a | q -> b.
	Function struct {
		source.Span
		Cases []*Case
	}
	// Try is try e with p -> a.
	Try struct {
		source.Span
		Body  Expr
		Cases []*Case
	}
	// Handle is handle e with { return x -> a | op x k -> b }.
	Handle struct {
		source.Span
		Body    Expr
		Return  *Case // nil if it was left out
		Clauses []*Clause
	}
)

// A Group is the bindings of one let, joined by `and`.
type Group struct {
	source.Span
	Rec      bool
	Bindings []*Binding
}

// A Binding is p = e. The parameters of `f x = e` are lambdas in Value.
type Binding struct {
	Pattern Pattern
	Value   Expr
	// AsPattern is the other reading of `K x y = e`, which holds if K is a
	// constructor in scope.
	AsPattern *Binding
}

// A FieldValue is x = e in a record.
type FieldValue struct {
	Name  Name
	Value Expr
}

// A Case is p when guard -> body. Guard may be nil.
type Case struct {
	Pattern   Pattern
	Guard     Expr
	Body      Expr
	Exception bool // it is `exception p -> body` in a match
}

// A Clause is op x k -> body in a handler.
type Clause struct {
	Op          Name
	Arg, Resume Pattern
	Body        Expr
}

func (*Lit) expr()        {}
func (*Var) expr()        {}
func (*Hole) expr()       {}
func (*Lambda) expr()     {}
func (*App) expr()        {}
func (*Binary) expr()     {}
func (*Let) expr()        {}
func (*If) expr()         {}
func (*Seq) expr()        {}
func (*Tuple) expr()      {}
func (*List) expr()       {}
func (*Record) expr()     {}
func (*Field) expr()      {}
func (*Annot) expr()      {}
func (*Assert) expr()     {}
func (*Match) expr()      {}
func (*Function) expr()   {}
func (*Try) expr()        {}
func (*Handle) expr()     {}
func (*Array) expr()      {}
func (*Assign) expr()     {}
func (*For) expr()        {}
func (*While) expr()      {}
func (*LetItem) expr()    {}
func (*LocalTypes) expr() {}
func (*Coerce) expr()     {}

// IsIndexing reports whether e is a.(i) or s.[i].
func (e *Binary) IsIndexing() bool { return e.Op.Name == "Array.get" || e.Op.Name == "String.get" }
