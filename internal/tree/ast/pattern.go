package ast

import "poly/internal/text/source"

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

// Subpatterns returns the patterns directly inside p.
func Subpatterns(p Pattern) []Pattern {
	switch p := p.(type) {
	case *ConPat:
		return p.Args
	case *TuplePat:
		return p.Elems
	case *ListPat:
		return p.Elems
	case *ArrayPat:
		return p.Elems
	case *LazyPat:
		return []Pattern{p.Pattern}
	case *OpenPat:
		return []Pattern{p.Pattern}
	case *OrPat:
		return p.Choices
	case *AsPat:
		return []Pattern{p.Pattern}
	case *AnnotPat:
		return []Pattern{p.Pattern}
	case *RecordPat:
		all := make([]Pattern, len(p.Fields))
		for i, f := range p.Fields {
			all[i] = f.Pattern
		}
		return all
	}
	return nil
}

// BoundNames appends the names that p binds to names.
func BoundNames(names []Name, p Pattern) []Name {
	switch p := p.(type) {
	case *VarPat:
		return append(names, Name{Span: p.Span, Text: p.Name})
	case *AsPat:
		names = append(names, p.Name)
	}
	for _, sub := range Subpatterns(p) {
		names = BoundNames(names, sub)
	}
	return names
}
