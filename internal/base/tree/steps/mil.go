package steps

import "poly/internal/base/tree/ir"

// A MILProgram is a term of MIL to step through.
type MILProgram struct {
	Term *ir.Def
	// Earlier are definitions to run first, for their effects. Any others that the term
	// needs are found from it.
	Earlier []*ir.Def
	Order   ir.Order // nil for plain MIL
	Print   MILPrinter
}

// A MILPrinter gives the text of an expression, without its types. Redex is a node in
// it, or nil. The text is on one line if width is 0, and is folded to about room bytes
// unless that is 0. A free variable has the same name in each call.
type MILPrinter func(e, redex ir.Expr, width, room int) Text
