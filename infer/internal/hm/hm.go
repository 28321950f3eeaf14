// Package hm is Hindley-Milner type inference. It takes an expression, and
// returns it as a tree in which every node has its type.
//
// Inference has two halves. The rules walk the expression, give each unknown
// type a variable, and generate constraints between types. The solver then
// unifies the two sides of each constraint. For `\f -> f 1`, the rules give f
// the type a, give the call the type b, and generate a ~ Int -> b. Solving that
// makes the type of the whole (Int -> b) -> b.
//
// This follows the chapter "Hindley-Milner Inference" of Stephen Diehl's Write
// You a Haskell. Unlike the chapter, a let solves its constraints before it
// generalises, since it would otherwise quantify a variable that a constraint
// still ties down.
//
// Read the files in this order. The first five are all of plain Hindley-Milner.
//
//	rules.go        one function for each form of the core language
//	constraint.go   generating constraints, and solving them in order
//	unify.go        unification and the occurs check
//	generalize.go   how a let turns a type into a type scheme
//	instantiate.go  how a use of a name copies its scheme
//
//	restriction.go  what a let may not generalise, because of references
//	rigid.go        the variables of a forall, which nothing may solve
//	rows.go         the effects on arrows
//	recursion.go    let rec
//	modes.go        arguments that are passed by name or by need
//	wait.go         constraints that wait until a type is known
//	observer.go     how explanations and error messages watch all of this
//
// The package knows nothing of declarations, records, modules, labels, formats
// or notation. It asks a Context what a name means, and an Extension for the
// type of a form that it does not know.
package hm

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A Context is the Γ of the typing rules: the names that are in scope.
type Context interface {
	// Lookup returns what a variable means, or else why it means nothing.
	Lookup(x *ast.Var) (*typed.Binding, Failure)
	// Bind adds a variable to the scope.
	Bind(*typed.Binding)
	// Scope returns the present scope, and MoveTo goes back to an earlier one.
	Scope() *typed.Scope
	MoveTo(*typed.Scope)
}

// An Extension has the rules for the forms outside the core language. It writes
// them with the same methods as the core's rules: Infer, Fresh, Equate, Perform,
// Under and Generalize, and Wait if a rule depends on a type.
type Extension interface {
	// Expr infers an expression, or returns nil if a rule of the core fits it.
	Expr(ast.Expr) typed.Expr
	// Definition infers the `p = e` of a let, or returns nil if it is a plain `x = e`.
	Definition(*ast.Binding) *typed.Def
	// Assume says what a name of a let rec is known to be inside its own group.
	Assume(*ast.Binding) Assumption
	// Coerce is given each expression that must fit a type from elsewhere, such
	// as an argument. It returns it, or an expression that converts it.
	Coerce(written ast.Expr, inferred typed.Expr) typed.Expr
}

// Options vary the rules for one run.
type Options struct {
	// Eager solves each constraint at once, as Algorithm W does.
	Eager bool
	// ValueRestriction generalises by OCaml's rule, and not by Tofte's.
	ValueRestriction bool
	// TypesOnly leaves out the checks that only matter to a finished program. It
	// is set for the runs that look into an error.
	TypesOnly bool
	// GeneralizeWeak treats weak variables as if they had been generalised. That
	// shows whether an error is due to one.
	GeneralizeWeak bool
	// KeepsAliases lets types keep the aliases that the program wrote, for printing.
	KeepsAliases bool
}

// An Inferencer is one run of inference over one item of a program.
type Inferencer struct {
	Options
	Observer Observer

	context   Context
	extension Extension
	shared    *Shared
	item      source.Span
	deadline  int // the step at which the item's types count as too large

	level int32      // how many right sides of lets enclose this point
	row   types.Type // the effects of the code at this point

	pending []Constraint // generated, and not yet solved
	solving *Constraint  // the one that is being solved, if any

	// Each of these belongs to the file of the feature that it serves.
	waits      waits
	arguments  []undecidedArgument
	recursions map[*typed.Binding]*recursion
	rigid      []rigidVariable
	weakened   []*types.Var
}

// New returns an Inferencer for the item at a span.
func New(item source.Span, context Context, extension Extension, shared *Shared, options Options) Inferencer {
	return Inferencer{
		Options: options, Observer: Quiet{},
		context: context, extension: extension, shared: shared,
		item: item, deadline: shared.Steps + shared.allowance,
	}
}

// Item returns the span of the item that is being inferred.
func (in *Inferencer) Item() source.Span { return in.item }

// Node returns the span of a written node together with its type.
func Node(n ast.Node, t types.Type) typed.Node { return typed.Node{Span: n.Where(), Type: t} }

// Respellable returns t, as a type that can take the alias of one that it is unified
// with. Only printing can tell the two apart; see types/spelling.go.
func (in *Inferencer) Respellable(t types.Type) types.Type {
	if !in.KeepsAliases {
		return t
	}
	return types.OpenSpelling(t, in.level)
}

// TypeOf returns the type of an expression that has been inferred.
func TypeOf(e typed.Expr) types.Type { return e.Info().Type }
