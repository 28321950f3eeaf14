package check

import (
	"slices"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// Types are erased, so a few extensions are safe in some uses and not in others,
// and their types cannot say which. The rules that tell those uses apart look at a
// whole program, and each has a file: promises.go, globals.go, generalise.go,
// compare.go and catch.go. Poly's own rules ensure as much of the code that is
// lowered from it.

// findings are what the typing rules have seen that the rules here need.
type findings struct {
	widened    []widening
	quantified map[*ir.Var]int // how many variables each generalising bind generalises
}

// A survey is what is known of a whole program, whose definitions are well typed.
type survey struct {
	meter   *work.Meter
	program *ir.Program
	findings

	values     map[*ir.Var]ir.Expr           // the right side that defines each variable
	calls      map[*ir.Var][]call            // every mention of each variable
	primitives map[string][]call             // and of each primitive
	instances  map[*ir.TypeVar][]*ir.TypeApp // the arguments that each type variable is given
	handled    map[*ir.TypeVar][]*ir.TypeVar // the variables of operations that those of clauses stand for
	unknown    *ir.TypeVar                   // stands for the variable of any function that is not called by its name
	escaped    map[*ir.TypeVar]bool          // the variables that it may be
	uses       map[*ir.TypeVar]use
	variances  map[*ir.TypeVar]variance // of the parameters of data types
	searched   map[*ir.Data]bool        // for tuples that are compared
	lambdas    map[*ir.Var]*ir.Lambda   // the innermost one around each pure let
	kept       map[*ir.Var]bool         // the promises that have been given their values
}

// A call is `f [A] [B] x y`, with as many arguments as are written.
type call struct {
	source.Span
	whole    ir.Expr
	instance *ir.TypeApp // `f [A]`, or nil
	types    []ir.Type
	args     []ir.Expr
	def      *ir.Def    // in which it stands
	lambda   *ir.Lambda // the innermost one around it
}

// whole applies the rules for whole programs.
func (c *checker) whole(program *ir.Program) {
	s := &survey{
		meter: &c.meter, program: program, findings: c.findings, kept: map[*ir.Var]bool{},
		values: map[*ir.Var]ir.Expr{}, calls: map[*ir.Var][]call{}, primitives: map[string][]call{},
		instances: map[*ir.TypeVar][]*ir.TypeApp{}, uses: map[*ir.TypeVar]use{}, variances: map[*ir.TypeVar]variance{},
		handled: map[*ir.TypeVar][]*ir.TypeVar{}, searched: map[*ir.Data]bool{}, lambdas: map[*ir.Var]*ir.Lambda{},
		unknown: &ir.TypeVar{}, escaped: map[*ir.TypeVar]bool{},
	}
	for _, def := range program.Defs {
		s.values[def.Var] = def.Value
		s.collect(def.Value, def, nil)
	}
	s.promises()
	s.globals()
	s.findVariances()
	s.dropHarmlessWidenings()
	s.findUses()
	s.catches()
	s.generalisations()
}

// collect notes the definitions and the calls in e.
func (s *survey) collect(e ir.Expr, def *ir.Def, lambda *ir.Lambda) {
	c := call{Span: e.Where(), whole: e, def: def, lambda: lambda}
	for more := true; more; {
		s.meter.Step()
		switch app := e.(type) {
		case *ir.App:
			s.collect(app.Arg, def, lambda)
			e, c.args = app.Fun, append(c.args, app.Arg)
		case *ir.TypeApp:
			e, c.instance, c.types = app.Fun, app, append(c.types, app.Arg)
		default:
			more = false
		}
	}
	slices.Reverse(c.args)
	slices.Reverse(c.types)
	switch e := e.(type) {
	case *ir.Ref:
		s.calls[e.Var] = append(s.calls[e.Var], c)
	case *ir.Prim:
		s.primitives[e.Name] = append(s.primitives[e.Name], c)
	case *ir.Lambda:
		lambda = e
	case *ir.Let:
		s.values[e.Var], s.lambdas[e.Var] = e.Value, lambda
	case *ir.Bind:
		s.values[e.Var] = e.First
	case *ir.LetRec:
		for i, v := range e.Vars {
			s.values[v] = e.Values[i]
		}
	}
	ir.EachChild(e, func(child ir.Expr) { s.collect(child, def, lambda) })
}

func (s *survey) eachExpr(visit func(ir.Expr)) {
	for _, def := range s.program.Defs {
		ir.Walk(def.Value, func(e ir.Expr) {
			s.meter.Step()
			visit(e)
		})
	}
}
