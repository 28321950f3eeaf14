package ir

import (
	"math/big"
	"slices"

	"poly/internal/base/text/source"
)

// A Program is a MIL file, or the definitions of one input of a session. The
// latter may refer to definitions and types that it does not list.
type Program struct {
	Order      Order // from the `layers` declaration; nil in plain MIL
	Types      []*Data
	Operations []*Effect
	Exceptions []*Constructor
	Defs       []*Def
	Main       *Def
}

// A DefKind says how a top-level definition gets its value.
type DefKind uint8

// The kinds of definition. The last two are extensions.
const (
	PureDef DefKind = iota // x : T = e;
	BindDef                // x : T <- e; runs once, and needs one result
	ShowDef                // x : T <- e => "label"; reports every result
)

// A Def is a top-level definition.
type Def struct {
	source.Span
	Kind  DefKind
	Var   *Var
	Value Expr
	Label string // the Poly type that a ShowDef prints beside a result
	// InOrder is set in a program with layers, whose definitions are evaluated
	// from first to last. In plain MIL each waits for its first use.
	InOrder bool

	Optimised Expr           // set by the optimiser
	Rewrites  map[string]int // how often each rewrite fired
	Exact     bool           // set by the checker if the code has exactly the declared type, not just a compatible one
	Checked   Expr           // set by the checker to the code that it accepted
}

// Code returns the expression that would run.
func (d *Def) Code() Expr {
	if d.Optimised != nil {
		return d.Optimised
	}
	return d.Value
}

// A Var is a variable. Def is set if it is at top level.
type Var struct {
	Name string
	Type Type
	Def  *Def
	// Written is set if the user defined it with a let, rather than lowering making
	// it up. :trace shows only the calls of such variables.
	Written bool
}

// An Expr is one of the expression nodes below. Fields after a blank line are
// facts that the checker notes for the optimiser and the runtime.
type Expr interface {
	Where() source.Span
	expr()
}

type (
	// Lit is 42, 1.5, 'c', "s" or unit. Its Type says which field holds it.
	Lit struct {
		source.Span
		Type   *Named
		Int    *big.Int
		Float  float64
		Char   rune
		String string
	}
	// Ref is x.
	Ref struct {
		source.Span
		Var *Var
	}
	// Prim is add_int.
	Prim struct {
		source.Span
		*Primitive
	}
	// Con is Cons.
	Con struct {
		source.Span
		*Constructor
	}
	// Op is a declared operation.
	Op struct {
		source.Span
		*Effect
	}
	// Lambda is \(x : T) -> e.
	Lambda struct {
		source.Span
		Param *Var
		Body  Expr
		// Wraps is the f of an eta-expansion `\x -> return (f x)` that the program did
		// not write, and otherwise nil. The primitive identical takes the lambda for f.
		// It is a variable or a primitive, is never evaluated, and is written `as f`.
		Wraps Expr
	}
	// App is f x.
	App struct {
		source.Span
		Fun, Arg Expr

		Suspended bool   // its type is monadic, so it does nothing until it is bound
		Exact     bool   // the argument has exactly the parameter's type
		Catch     *Stack // the monad of a full call of catch_error
	}
	// TypeLambda is /\A . e.
	TypeLambda struct {
		source.Span
		Param *TypeVar
		Body  Expr
	}
	// TypeApp is e [T].
	TypeApp struct {
		source.Span
		Fun Expr
		Arg Type
	}
	// Tuple is {a, b}.
	Tuple struct {
		source.Span
		Elems []Expr
	}
	// Return is return [M] e.
	Return struct {
		source.Span
		Monad *Stack
		Value Expr
	}
	// Lift is lift [M => N] e.
	Lift struct {
		source.Span
		From, To *Stack
		Comp     Expr

		Exact bool // the computation's monad is From itself
	}
	// Bind is let (x : T) <- first in rest.
	Bind struct {
		source.Span
		Var         *Var
		First, Rest Expr

		Monad  *Stack // of First
		Covers bool   // the monad of Rest includes that, and so is the monad of the whole
	}
	// Let is the pure let (x : T) = value in body.
	Let struct {
		source.Span
		Var         *Var
		Value, Body Expr

		Suspended bool
	}
	// LetRec is let rec (x : T) <- e; … in body.
	LetRec struct {
		source.Span
		Vars   []*Var
		Values []Expr
		Body   Expr

		Suspended bool
	}
	// Case is case e of | p => a … end.
	Case struct {
		source.Span
		Subject Expr
		Alts    []*Alt

		Suspended bool
	}
	// Handle is handle [M] e with | return x => a | op x k => b … end.
	Handle struct {
		source.Span
		Monad   *Stack
		Body    Expr
		Return  *Clause // may be nil
		Clauses []*Clause
	}
)

// A Form is the shape of a flat pattern.
type Form uint8

// The forms of a pattern.
const (
	AnyForm   Form = iota // _ or, with one variable, (x : T)
	LitForm               // 0
	ConForm               // Cons (x : A) (xs : List A)
	TupleForm             // {x : A, y : B}
)

// An Alt is one alternative of a case.
type Alt struct {
	source.Span
	Form Form
	Lit  *Lit
	Con  *Constructor
	Vars []*Var
	Body Expr
	// If Record is set, this takes apart a value of that type, and Vars name only some
	// of its fields, starting at First. So reading one field of a wide record is a small
	// piece of code. MIL's text has no such pattern: it prints with all the fields.
	Record Type
	First  int

	Exact bool // Body has exactly the type of the whole case
}

// A Clause is op [A] (x : T) (k : U -> M R) => body. A return clause has only
// Arg and Body.
type Clause struct {
	source.Span
	Op          *Effect
	TypeParams  []*TypeVar
	Arg, Resume *Var
	Body        Expr
}

func (*Lit) expr()        {}
func (*Ref) expr()        {}
func (*Prim) expr()       {}
func (*Con) expr()        {}
func (*Op) expr()         {}
func (*Lambda) expr()     {}
func (*App) expr()        {}
func (*TypeLambda) expr() {}
func (*TypeApp) expr()    {}
func (*Tuple) expr()      {}
func (*Return) expr()     {}
func (*Lift) expr()       {}
func (*Bind) expr()       {}
func (*Let) expr()        {}
func (*LetRec) expr()     {}
func (*Case) expr()       {}
func (*Handle) expr()     {}

// AllVars returns a variable for each part of the value, with new ones for the fields
// that Vars leaves out.
func (alt *Alt) AllVars() (all []*Var) {
	if alt.Record == nil {
		return alt.Vars
	}
	for _, field := range alt.Con.FieldsAt(Unfold(alt.Record).(*Named).Args) {
		all = append(all, &Var{Name: "other", Type: field})
	}
	copy(all[alt.First:], alt.Vars)
	return all
}

// AllClauses returns the return clause, if there is one, and then the others.
func (h *Handle) AllClauses() []*Clause {
	if h.Return == nil {
		return h.Clauses
	}
	return slices.Concat([]*Clause{h.Return}, h.Clauses)
}
