package ast

import "poly/internal/base/text/source"

// A Type is a type as written.
type Type interface {
	Node
	typeExpr()
}

type (
	// TypeName is Int, list, a, 'a or M.t.
	TypeName struct {
		source.Span
		Name string
		// In is the F(A) of F(A).t, and nil if the path has no application.
		In ModuleExpr
	}
	// TypeApp is List a or 'a list. Which part is applied to which depends
	// on the types in scope.
	TypeApp struct {
		source.Span
		Parts []Type
	}
	// TupleType is (a, b) or, if Starred, a * b.
	TupleType struct {
		source.Span
		Elems   []Type
		Starred bool
	}
	// SumType is a + b.
	SumType struct {
		source.Span
		Left, Right Type
	}
	// ArrowType is a -> b, lazy a -> b, l:a -> b or a -> <IO> b.
	ArrowType struct {
		source.Span
		Param, Result Type
		Mode          Mode
		Effects       Effects
		Label         string // "l" or "?l"
	}
	// ForallType is forall a b. T or 'a 'b. T. If Abstract, it is
	// type a b. T, whose names are in scope in the annotated expression too.
	ForallType struct {
		source.Span
		Vars     []Name
		Body     Type
		Abstract bool
	}
)

// Effects is <State, IO | e>. Both parts may be missing.
type Effects struct {
	Labels []Name
	Tail   string
}

func (*TypeName) typeExpr()   {}
func (*TypeApp) typeExpr()    {}
func (*TupleType) typeExpr()  {}
func (*SumType) typeExpr()    {}
func (*ArrowType) typeExpr()  {}
func (*ForallType) typeExpr() {}
