package steps

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
)

// Marks tie MIL to the source that it was lowered from, so that a state of the
// interpreter can be shown as source (Clements, Flatt and Felleisen, "Modeling an
// Algebraic Stepper").
//
// When it is asked for marks, lowering gives each subexpression a let or a bind of
// its own. For `f (x + 1)` that is
//
//	let call = (let sum = (let a = x in let b = 1 in add_int a b) in f sum) in call
//
// So while `x + 1` is evaluated, the continuation has one frame for it and one for
// the call, and the environment has the values of the parts that are finished.
type Marks struct {
	Expressions map[*ir.Var]*Mark         // by the variable of that let or bind
	Binders     map[*ir.Var][]source.Span // where the source binds what a variable holds
	Lambdas     map[*ir.Lambda]bool       // those that are a function of the source, at their span
	Definitions []Definition              // in the order in which they run

	// StepsInto reports whether a definition of the library is to have marks.
	StepsInto func(*typed.Define) bool
}

// NewMarks returns Marks that are empty.
func NewMarks(stepsInto func(*typed.Define) bool) *Marks {
	return &Marks{
		Expressions: map[*ir.Var]*Mark{}, Binders: map[*ir.Var][]source.Span{},
		Lambdas: map[*ir.Lambda]bool{}, StepsInto: stepsInto,
	}
}

// A Mark is a subexpression.
type Mark struct {
	Expr  typed.Expr
	Outer *Mark // the one around it in the same function, or nil
	// Function is the innermost around it, or nil. With no Outer, it is that function's body.
	Function *typed.Lambda
}

// A Definition is a top-level let, and the MIL that it became.
type Definition struct {
	*typed.Define
	Defs    []*ir.Def
	Globals map[*typed.Binding]*ir.Def // those of Defs that have a name in the source
}

// A Program is a term to step through, and all that it needs.
type Program struct {
	*Marks
	Term  Definition
	Order ir.Order
	// Name returns what to call a top-level variable, given what the text calls it.
	// It returns "" if no name in scope means it.
	Name func(b *typed.Binding, written string) string
	// Original returns the MIL, without marks, by which the session knows a variable.
	Original func(*typed.Binding) *ir.Def
	PrintMIL MILPrinter // for Options.WithMIL
}
