package ast

import "poly/internal/base/text/source"

// The items of the module language. A signature holds ValSpec, ModuleSpec and
// IncludeSpec, and also TypeDecl, ExceptionDecl, EffectDecl, SignatureDecl,
// Open and Broken.
type (
	// ModuleDecl is module M = m. Parameters and a signature before the = are
	// a Functor and a Sealed in Module. The name may be _.
	ModuleDecl struct {
		source.Span
		Name   Name
		Module ModuleExpr
	}
	// SignatureDecl is module type S = s.
	SignatureDecl struct {
		source.Span
		Name      Name
		Signature ModuleType
	}
	// Open is open m.
	Open struct {
		source.Span
		Module ModuleExpr
	}
	// Include is include m.
	Include struct {
		source.Span
		Module ModuleExpr
	}
	// Use is #use "file.ml".
	Use struct {
		source.Span
		Path string
	}
	// ValSpec is val x : T. In a signature, an external is one too.
	ValSpec struct {
		source.Span
		Name Name
		Type Type
	}
	// ModuleSpec is module M : s, or, with Alias, module M = N.
	ModuleSpec struct {
		source.Span
		Name      Name
		Signature ModuleType
		Alias     ModuleExpr
	}
	// IncludeSpec is include s.
	IncludeSpec struct {
		source.Span
		Signature ModuleType
	}
)

func (*ModuleDecl) item()    {}
func (*SignatureDecl) item() {}
func (*Open) item()          {}
func (*Include) item()       {}
func (*Use) item()           {}
func (*ValSpec) item()       {}
func (*ModuleSpec) item()    {}
func (*IncludeSpec) item()   {}

// A ModuleExpr is an expression that gives a module.
type ModuleExpr interface {
	Node
	moduleExpr()
}

type (
	// ModulePath is M or M.N.
	ModulePath struct{ Name }
	// Structure is struct … end. A syntax error inside costs one of its Items.
	Structure struct {
		source.Span
		Items []Item
	}
	// Functor is functor (X : s) -> m. With no Signature it is functor () -> m.
	Functor struct {
		source.Span
		Param     Name
		Signature ModuleType
		Body      ModuleExpr
	}
	// ModuleApp is F (m). With no Arg it is F ().
	ModuleApp struct {
		source.Span
		Functor, Arg ModuleExpr
	}
	// Submodule is the F(A).M of the type F(A).M.t.
	Submodule struct {
		source.Span
		Of   ModuleExpr
		Name Name
	}
	// Sealed is (m : s).
	Sealed struct {
		source.Span
		Module    ModuleExpr
		Signature ModuleType
	}
)

func (*ModulePath) moduleExpr() {}
func (*Structure) moduleExpr()  {}
func (*Functor) moduleExpr()    {}
func (*ModuleApp) moduleExpr()  {}
func (*Submodule) moduleExpr()  {}
func (*Sealed) moduleExpr()     {}

// A ModuleType is a signature as written.
type ModuleType interface {
	Node
	moduleType()
}

type (
	// SignaturePath is S or M.S.
	SignaturePath struct{ Name }
	// Signature is sig … end.
	Signature struct {
		source.Span
		Items []Item
	}
	// FunctorType is functor (X : s) -> r. With no Signature it takes ().
	FunctorType struct {
		source.Span
		Param             Name
		Signature, Result ModuleType
	}
	// With is s with type t = T and module M = N.
	With struct {
		source.Span
		Signature   ModuleType
		Constraints []*Constraint
	}
	// TypeOf is module type of m.
	TypeOf struct {
		source.Span
		Module ModuleExpr
	}
)

func (*SignaturePath) moduleType() {}
func (*Signature) moduleType()     {}
func (*FunctorType) moduleType()   {}
func (*With) moduleType()          {}
func (*TypeOf) moduleType()        {}

// A Constraint is type 'a t = T or, with Module, module M = N. Its name may be
// qualified.
type Constraint struct {
	source.Span
	Name        Name
	Params      []Name
	Type        Type
	Module      ModuleExpr
	Substitutes bool // it is written with :=
}
