// Package typed is the tree that inference produces and lowering reads. Names
// are resolved to bindings, and every node has its type. The types are graphs,
// so they are final only once the whole input has been inferred.
package typed

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// A Binding is a name in scope: a variable, a constructor or an operation.
type Binding struct {
	source.Span // of the name where it is bound
	Name        string
	Scheme      types.Scheme

	Delayed   *types.Con         // the mode of a parameter passed by name or need
	Con       *types.Constructor // set for a constructor
	Op        *types.Label       // set for an operation
	Primitive string             // the MIL primitive behind an external

	Item       Item        // the item that defines it, if it is at top level
	Seals      *Binding    // the definition that a signature shows as this one
	Restricted Restriction // the rule that kept a variable of its type from being generalised
	Assumed    bool        // it is in the context of an open term
	Faulty     bool        // its definition has an error, or uses one that has
	// InOCaml is the same name with the type that OCaml gives it, if that is not
	// the same or has weak variables. Only warnings depend on it.
	InOCaml *Binding
}

// A Restriction is a rule that limits what a let may generalise.
type Restriction uint8

// The restrictions.
const (
	Unrestricted Restriction = iota
	TofteRule
	ValueRestriction
)

// WeakVariables returns the weak variables that a top-level name's type had
// when it was defined, whether or not they have been solved since.
func (b *Binding) WeakVariables() (found []*types.Var) {
	seen := map[*types.Var]bool{}
	var visit func(types.Type) types.Type
	visit = func(t types.Type) types.Type {
		switch v, isVar := t.(*types.Var); {
		case !isVar:
			types.Map(t, visit)
		case v.Weak() && v.Kind == types.TypeKind:
			if !seen[v] {
				seen[v], found = true, append(found, v)
			}
		case v.Link != nil:
			visit(v.Link)
		}
		return t
	}
	if b.Item != nil || b.Assumed {
		visit(b.Scheme.Type)
	}
	return found
}

// A Node is the place and the type of an expression or a pattern.
type Node struct {
	source.Span
	Type types.Type
}

// Info returns n.
func (n *Node) Info() *Node { return n }

// An Expr is one of the expression nodes below.
type Expr interface{ Info() *Node }

type (
	// Lit is 42.
	Lit struct {
		Node
		Value ast.Constant
	}
	// Var is x. Args instantiates its scheme. In its own definition that is
	// empty, unless the recursion is polymorphic.
	Var struct {
		Node
		Binding *Binding
		Args    []types.Type
	}
	// Lambda is \x -> e. A pattern becomes a Match in the body.
	Lambda struct {
		Node
		Param *Binding
		Body  Expr
	}
	// App is f x, where f has the type Arrow.
	App struct {
		Node
		Fun, Arg Expr
		Arrow    *types.Arrow
	}
	// Let is let x = e in body.
	Let struct {
		Node
		Group *Group
		Body  Expr
	}
	// If is if c then a else b. It also stands for && and ||.
	If struct {
		Node
		Cond, Then, Else Expr
	}
	// Seq is a; b.
	Seq struct {
		Node
		First, Then Expr
	}
	// Tuple is (a, b).
	Tuple struct {
		Node
		Elems []Expr
	}
	// List is [a, b].
	List struct {
		Node
		Elems []Expr
	}
	// Array is [|a, b|].
	Array struct {
		Node
		Elems []Expr
	}
	// SetField is p.x <- e.
	SetField struct {
		Node
		Record, Value Expr
		Index         int
	}
	// For is for i = a to b do e done.
	For struct {
		Node
		Index          *Binding
		From, To, Body Expr
		Down           bool
	}
	// While is while c do e done.
	While struct {
		Node
		Cond, Body Expr
	}
	// Amb is amb [a, b], whose branches run only when chosen.
	Amb struct {
		Node
		Branches []Expr
	}
	// Record is {x = 1; y = 2} or {base with x = 1}. Values are in the order
	// written, and Indexes gives the field of each.
	Record struct {
		Node
		Base    Expr
		Values  []Expr
		Indexes []int
		Mutable bool // it has a mutable field, so it makes a cell
	}
	// Field is p.x. The one field of a Ref is `contents`.
	Field struct {
		Node
		Record Expr
		Index  int
	}
	// NewException is a local `exception E`, as the first part of a Seq. Each
	// time that it runs, E becomes a different exception.
	NewException struct {
		Node
		Con *types.Constructor
	}
	// NewOperation is the same for the `effect op` of a local module.
	NewOperation struct {
		Node
		Op *types.Label
	}
	// AssertFalse is assert false. Any other assertion is an If around one.
	AssertFalse struct{ Node }
	// Match is match e with p -> a | exception q -> b.
	Match struct {
		Node
		Subject    Expr
		Cases      []*Case
		Exceptions []*Case // catch what Subject raises, and nothing else
	}
	// Try is try e with p -> a.
	Try struct {
		Node
		Body  Expr
		Cases []*Case
	}
	// Handle is handle e with { … }. Row is the body's, and Return may be nil.
	Handle struct {
		Node
		Body    Expr
		Row     types.Type
		Return  *Clause
		Clauses []*Clause
	}
)

// A Case is p when guard -> body. Guard may be nil.
type Case struct {
	Pattern *Pattern
	Guard   Expr
	Body    Expr
}

// A Clause is op x k -> body. A return clause has only Arg and Body.
type Clause struct {
	Op          *types.Label
	Vars        []*types.Def // stand for Op.Vars
	Arg, Resume *Binding
	Body        Expr
}

// A Group is the definitions of one let.
type Group struct {
	Rec  bool
	Defs []*Def
}

// Bindings returns the variables that g defines.
func (g *Group) Bindings() []*Binding {
	var all []*Binding
	for _, def := range g.Defs {
		all = append(all, def.Bindings...)
	}
	return all
}

// A Def is p = e.
type Def struct {
	Pattern  *Pattern
	Value    Expr
	Bindings []*Binding // the variables of the pattern
	Row      types.Type // the effects of evaluating Value
	IsValue  bool       // evaluating Value does nothing
	// IsNonexpansive is set if Value is no value, but generalisation counts it as one.
	IsNonexpansive bool
}

// A Form is the outermost shape of a pattern.
type Form uint8

// The forms of a pattern. Lists and records are constructors.
const (
	AnyForm Form = iota
	LitForm
	ConForm
	TupleForm
	OrForm
	ArrayForm // Parts are the elements
	LazyForm  // its one part matches the result of calling Force
)

// A Pattern is a shape, and the variables that name the value that fits it.
type Pattern struct {
	Node
	Form  Form
	Binds []*Binding
	Value ast.Constant       // LitForm
	Con   *types.Constructor // ConForm
	Parts []*Pattern         // arguments, elements or choices
	Force Expr               // LazyForm: the library's function that forces a lazy value
}

// Variable returns the variable that p is, or nil if it is anything else.
func (p *Pattern) Variable() *Binding {
	if p.Form == AnyForm && len(p.Binds) == 1 {
		return p.Binds[0]
	}
	return nil
}

// Variables appends the variables of p to all, from left to right.
func (p *Pattern) Variables(all []*Binding) []*Binding {
	for _, part := range p.Parts {
		all = part.Variables(all)
		if p.Form == OrForm {
			break // every choice binds the same ones
		}
	}
	return append(all, p.Binds...)
}

// An Item is a checked item: *Define, *Declare or *Structure.
type Item interface {
	Where() source.Span
	item()
}

// Define is a let at top level, or an expression, which defines `it`.
type Define struct {
	source.Span
	Group   *Group
	IsExpr  bool
	Written ast.Item
	Scope   *Scope // in which it was checked
	// Faulty is set if the item has an error. Its tree is then only for looking
	// at: it has what inference found when it went on past the error.
	Faulty bool
	// OnDemand is set if nothing happens when it runs and users did not write
	// it, so that it need be lowered only if it is used.
	OnDemand bool
}

// Declare is a declaration of types, an exception, an operation or an
// external. Nothing runs.
type Declare struct {
	source.Span
	Summary   []string           // what it declares, in the notation of its file
	Exception *types.Constructor // if it declares a new one
	Operation *types.Label       // likewise
}

func (*Define) item()  {}
func (*Declare) item() {}
