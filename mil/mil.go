// Package mil is MIL, the monadic intermediate language of Dmytro Lypai's
// thesis: System F with data types, in which types show effects as stacks of
// monads. It parses, checks, optimises and prints the tree of internal/base/tree/ir, and
// knows no other phase. docs/mil.md describes the language.
//
// The only error that its functions return is the end of their context.
package mil

import (
	"context"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ir"
	"poly/mil/internal/check"
	"poly/mil/internal/opt"
	"poly/mil/internal/parse"
	"poly/mil/internal/print"
)

// Parse reads a program. It may return one along with errors, so that its
// other definitions can still be checked.
func Parse(ctx context.Context, file *source.File) (*ir.Program, []*diag.Diagnostic, error) {
	return parse.Program(ctx, file)
}

// Check type-checks what a program would run, and marks it as fit to run.
func Check(ctx context.Context, program *ir.Program) ([]*diag.Diagnostic, error) {
	return check.Program(ctx, program)
}

// Optimise simplifies a checked program, which must then be checked again. If
// afterPass is not nil, it is shown each definition after each pass.
func Optimise(ctx context.Context, program *ir.Program, afterPass func(*ir.Def)) error {
	return opt.Program(ctx, program, afterPass)
}

// A Rewrite is one use of a law by the optimiser.
type Rewrite = opt.Rewrite

// Rewrites tells of each rewrite that the optimiser makes in a checked definition.
func Rewrites(ctx context.Context, def *ir.Def, order ir.Order, tell func(*Rewrite)) error {
	return opt.Explain(ctx, def, order, tell)
}

// An Excerpt is an expression to print for people, and how.
type Excerpt = print.Excerpt

// ExcerptPrinter returns a function that gives the text of an excerpt, and the bytes
// of it that are its mark. A free variable has the same name in each call.
func ExcerptPrinter(order ir.Order) func(Excerpt) (text string, mark [2]int) {
	return print.NewExcerpts(order).Print
}

// Print returns the text of a program, as written or as optimised.
func Print(ctx context.Context, program *ir.Program, optimised bool) (string, error) {
	return print.Program(ctx, program, optimised)
}

// PrintDeclared is Print with the declarations, even if there is no main. The chief
// definitions keep their names when others have the same.
func PrintDeclared(ctx context.Context, program *ir.Program, optimised bool, chief []*ir.Def) (string, error) {
	return print.Declared(ctx, program, optimised, chief)
}

// PrintType returns the text of a type.
func PrintType(t ir.Type) string { return print.Type(t, 0) }

// Scanner returns a function that gives the next token of MIL text.
func Scanner(text string) func() token.Token { return (&parse.Lexer{Text: text, Layered: true}).Next }
