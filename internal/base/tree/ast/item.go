package ast

import (
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// An Item is a declaration or an expression, at top level or in a structure,
// or a specification in a signature.
type Item interface {
	Node
	item()
}

type (
	// LetDecl is let x = e.
	LetDecl struct {
		source.Span
		Group *Group
	}
	// Eval is an expression that stands as an item.
	Eval struct {
		source.Span
		Expr Expr
		// Cut is the `;` that ended the declaration just before, on the same
		// line. It may have been meant as a sequence.
		Cut source.Span
	}
	// TypeDecl is type a = … and b = ….
	TypeDecl struct {
		source.Span
		Defs   []*TypeDef
		Nonrec bool
	}
	// ExceptionDecl is exception E of T, or exception E = M.F.
	ExceptionDecl struct {
		source.Span
		Con   *ConDef
		Alias Name // M.F
	}
	// EffectDecl is effect op : 'a . T => U.
	EffectDecl struct {
		source.Span
		Name          Name
		Vars          []Name
		Param, Result Type
	}
	// External is external name : T = "primitive". Only the library has these.
	External struct {
		source.Span
		Name      Name
		Type      Type
		Primitive string
	}
	// Broken is an item with a syntax error. Names is what it seems to define.
	Broken struct {
		source.Span
		Error *diag.Diagnostic
		Names []string
	}
)

func (*LetDecl) item()       {}
func (*Eval) item()          {}
func (*TypeDecl) item()      {}
func (*ExceptionDecl) item() {}
func (*EffectDecl) item()    {}
func (*External) item()      {}
func (*Broken) item()        {}

// A TypeDef defines a variant, a record or an alias. The parser cannot tell which
// `type Age = Int` is, so it sets both Cons and Alias, and inference takes it for
// an alias if Int is a type in scope. An abstract type has neither. For
// `type e = |`, Cons is empty but not nil.
type TypeDef struct {
	Name   Name
	Params []Name
	Cons   []*ConDef
	Fields []FieldDef
	Alias  Type
	// Equals is the M.t of `type t = M.t = A | B`.
	Equals Type
	// Variances has "+", "-" or "" for each parameter, or is nil if none is marked.
	Variances []string
	Private   bool
	// Substitutes marks `type t := T`, which a signature does not export.
	Substitutes bool
}

// A ConDef is Node a b, or, if Tupled, Node of a * b. With Fields it is
// Node of {x : a}. Its name may be [] or ::.
type ConDef struct {
	// Bracketed marks a Tupled one that is written Node of (a * b).
	Bracketed bool

	Name   Name
	Args   []Type
	Tupled bool
	Fields []FieldDef
}

// A FieldDef is x : T in a record type.
type FieldDef struct {
	Name    Name
	Type    Type
	Mutable bool
}
