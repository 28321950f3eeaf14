package ast

import "poly/internal/base/text/source"

// A Pattern is a pattern.
type Pattern interface {
	Node
	pattern()
}

type (
	// AnyPat is _.
	AnyPat struct{ source.Span }
	// VarPat is x.
	VarPat struct {
		source.Span
		Name string
	}
	// LitPat is 0, "s" or ().
	LitPat struct {
		source.Span
		Constant
	}
	// ConPat is Some p, or p :: q.
	ConPat struct {
		source.Span
		Con  Name
		Args []Pattern
	}
	// TuplePat is (p, q).
	TuplePat struct {
		source.Span
		Elems []Pattern
	}
	// ListPat is [p, q].
	ListPat struct {
		source.Span
		Elems []Pattern
	}
	// ArrayPat is [|p, q|].
	ArrayPat struct {
		source.Span
		Elems []Pattern
	}
	// LazyPat is lazy p.
	LazyPat struct {
		source.Span
		Pattern Pattern
	}
	// OpenPat is M.(p).
	OpenPat struct {
		source.Span
		Module  Name
		Pattern Pattern
	}
	// RecordPat is {x = p; y}.
	RecordPat struct {
		source.Span
		Fields []FieldPat
	}
	// OrPat is p | q.
	OrPat struct {
		source.Span
		Choices []Pattern
	}
	// AsPat is p as x.
	AsPat struct {
		source.Span
		Pattern Pattern
		Name    Name
	}
	// AnnotPat is (p : T).
	AnnotPat struct {
		source.Span
		Pattern Pattern
		Type    Type
	}
)

// A FieldPat is x = p in a record pattern.
type FieldPat struct {
	Name    Name
	Pattern Pattern
}

func (*AnyPat) pattern()    {}
func (*VarPat) pattern()    {}
func (*LitPat) pattern()    {}
func (*ConPat) pattern()    {}
func (*TuplePat) pattern()  {}
func (*ListPat) pattern()   {}
func (*RecordPat) pattern() {}
func (*OrPat) pattern()     {}
func (*AsPat) pattern()     {}
func (*AnnotPat) pattern()  {}
func (*ArrayPat) pattern()  {}
func (*LazyPat) pattern()   {}
func (*OpenPat) pattern()   {}
