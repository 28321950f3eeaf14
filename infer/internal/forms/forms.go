// Package forms has the typing rules for every form of expression that is not in
// the core language. It is the hm.Extension.
//
//	functions.go    parameters that are patterns, have labels or are delayed
//	definitions.go  the same for the left side of a let
//	annotations.go  (e : T), forall and (type a)
//	cases.go        match and function, and whether their cases cover everything
//	patterns.go     patterns
//	records.go      records and their fields
//	mutation.go     arrays, assignments and loops
//	effects.go      assert, try, amb and handlers
//
// The forms that depend on a type are in package elab, and `let module` is in
// package modules.
package forms

import (
	"slices"

	"poly/infer/internal/blame"
	"poly/infer/internal/declare"
	"poly/infer/internal/elab"
	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/infer/internal/modules"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// Forms has the rules for one item.
type Forms struct {
	in      *hm.Inferencer
	names   *env.Context
	declare *declare.Declarer
	elab    *elab.Elaborator
	modules *modules.Checker

	// Altered, if set, is an expression that the observer replaces, so nothing may
	// be concluded from its shape.
	Altered ast.Expr
	// Recovers makes a pattern that has an error bind its variables all the same.
	Recovers bool
	// Holes lists each _ that has been met.
	Holes []blame.Hole

	foralls    map[*ast.Annot]*declare.Forall // those that are the right side of a let
	unresolved map[*typed.Pattern]bool        // the patterns that are waiting for a type
	readsStore bool                           // some pattern looks into a cell
	division   *ast.Var                       // the latest / or mod whose divisor is not 0
}

// New returns the Forms for a run of inference.
func New(in *hm.Inferencer, names *env.Context, declare *declare.Declarer, elab *elab.Elaborator, modules *modules.Checker) Forms {
	return Forms{in: in, names: names, declare: declare, elab: elab, modules: modules}
}

// Expr applies the rule that fits e. It returns nil if that is a rule of the core.
func (f *Forms) Expr(e ast.Expr) typed.Expr {
	switch e := e.(type) {
	// The core has rules for these forms, which fit all but a few cases.
	case *ast.Lit:
		return f.elab.String(e)
	case *ast.Var:
		return f.throughModule(e, f.variable(e))
	case *ast.Lambda:
		return f.lambda(e)
	case *ast.App:
		return f.application(e)
	case *ast.Binary:
		f.noteDivision(e)
	case *ast.List:
		return f.redefinedList(e)

	case *ast.Annot:
		return f.annotation(e)
	case *ast.LocalTypes:
		return f.localTypes(e)
	case *ast.Coerce:
		return f.elab.Coercion(e)
	case *ast.Match:
		return f.match(e)
	case *ast.Function:
		return f.function(e)
	case *ast.Record:
		return f.record(e)
	case *ast.Field:
		return f.field(e)
	case *ast.Assign:
		return f.assignment(e)
	case *ast.Array:
		return f.array(e)
	case *ast.For:
		return f.forLoop(e)
	case *ast.While:
		return f.whileLoop(e)
	case *ast.Assert:
		return f.assertion(e)
	case *ast.Try:
		return f.try(e)
	case *ast.Handle:
		return f.handle(e)
	case *ast.LetItem:
		return f.modules.LetItem(e)
	case *ast.Hole:
		return f.hole(e)
	}
	return nil
}

// Coerce lets a function leave out its optional parameters to fit its place.
func (f *Forms) Coerce(written ast.Expr, inferred typed.Expr) typed.Expr {
	return f.elab.OmitOptional(written, inferred)
}

// variable takes the names that are more than an entry in the context.
func (f *Forms) variable(e *ast.Var) typed.Expr {
	if e == f.division {
		return f.totalDivision(e)
	}
	if field := f.names.AsField(e); field != nil {
		return f.field(field)
	}
	return f.elab.Constructor(e)
}

// application takes the calls that are more than calls.
func (f *Forms) application(e *ast.App) typed.Expr {
	if result := f.amb(e); result != nil {
		return result
	}
	if result := f.elab.Lazy(e); result != nil {
		return result
	}
	return f.elab.Call(e)
}

// redefinedList reads [a, b] as a :: b :: [], if a program has given [] or :: a
// meaning of its own. Otherwise it returns nil.
func (f *Forms) redefinedList(e *ast.List) typed.Expr {
	if !f.redefinesLists() {
		return nil
	}
	f.in.Applying(rule.List)
	var rest ast.Expr = &ast.Var{Span: e.Span, Name: "[]"}
	for _, elem := range slices.Backward(e.Elems) {
		rest = &ast.Binary{Span: e.Span, Op: &ast.Var{Span: e.Span, Name: "::"}, Left: elem, Right: rest}
	}
	return f.in.Infer(rest)
}

func (f *Forms) redefinesLists() bool {
	other := func(name string) bool {
		s := f.names.Newest(typed.ConSpace, name)
		return s != nil && !s.Faulty() && s.Binding.Con.Def != types.List
	}
	return other("[]") || other("::")
}

// hole is T-Hole: _ has whatever type its place needs. An item with a hole is
// reported once its types are known.
//
//	─────────
//	Γ ⊢ _ : α
func (f *Forms) hole(e *ast.Hole) typed.Expr {
	f.in.Applying(rule.Hole)
	n := hm.Node(e, f.in.Fresh())
	f.Holes = append(f.Holes, blame.Hole{Node: n, Scope: f.names.Scope()})
	return &typed.Lit{Node: n}
}
