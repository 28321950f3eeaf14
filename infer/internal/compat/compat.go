// Package compat warns of what poly accepts and OCaml would refuse, so that
// homework that passes here does not fail there. It looks only at items that are
// well typed, and it changes no type.
//
//	weak.go          a use at two types, where OCaml has a weak variable
//	order.go         a name or a format that is settled by a later type
//	constructors.go  a constructor as a function, and an inline record that escapes
//	declarations.go  a name that is declared twice in a module
//
// The first two ask the inferencer to go over the item again, as OCaml would.
// The parser has its own warnings, for Poly's syntax.
package compat

import (
	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// An Inferencer is the inferencer, just after it has checked a definition.
type Inferencer interface {
	// Again infers the definition once more, and then takes its names out of scope.
	Again(*typed.Define, Trial) Outcome
	Printer(about ast.Node) *types.Printer
}

// A Trial says how to infer a definition again.
type Trial struct {
	Observer hm.Observer
	// AsOCaml follows the value restriction, and gives each earlier name its InOCaml
	// type. If the trial succeeds, the weak variables that it solved stay solved.
	AsOCaml bool
}

// An Outcome is what one run of inference found.
type Outcome struct {
	Define  *typed.Define
	Failure hm.Failure
	Settled []ast.Node // the forms that a type gave another meaning than their default
	Solved  hm.Trail   // the weak variables that it solved
	Steps   int
}

// Check returns the warnings for a definition that has just been inferred.
func Check(in Inferencer, first Outcome, valueRestriction bool) []*diag.Diagnostic {
	s := surveyOf(first.Define)
	found := s.warnings
	if warning := settledTooLate(in, first, s.expected); warning != nil {
		found = append(found, warning)
	}
	solved := first.Solved
	if s.mayDiffer && !valueRestriction {
		second, warning := underValueRestriction(in, first.Define)
		if solved = append(solved[:len(solved):len(solved)], second...); warning != nil {
			found = append(found, warning)
		}
	}
	if warning := youngerType(first.Define, solved); warning != nil {
		found = append(found, warning)
	}
	return found
}

// A survey is what one walk over a typed definition finds, for all the files here.
type survey struct {
	warnings  []*diag.Diagnostic
	mayDiffer bool                 // the value restriction may give it other types
	expected  map[source.Span]bool // the arguments whose type the function's own shows
	allowed   map[typed.Expr]bool  // the constructors and inline records that stand where they may
	escaped   bool                 // an inline record has been found where it may not stand
}

func surveyOf(d *typed.Define) *survey {
	s := &survey{mayDiffer: generalisesMore(d.Group), expected: map[source.Span]bool{}, allowed: map[typed.Expr]bool{}}
	for e := range typed.Nodes(d.Group) {
		switch e := e.(type) {
		case *typed.Var:
			s.mayDiffer = s.mayDiffer || e.Binding.InOCaml != nil
		case *typed.Let:
			s.mayDiffer = s.mayDiffer || generalisesMore(e.Group)
		case *typed.App:
			s.noteExpected(e)
		}
		s.checkConstructor(e)
		s.checkInlineRecord(e)
	}
	return s
}

func refusal(at source.Span, format string, args ...any) *diag.Diagnostic {
	return diag.Warnf(at, "OCaml would refuse this: "+format, args...)
}
