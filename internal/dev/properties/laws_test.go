package properties

import (
	"fmt"
	"slices"
	"testing"

	"poly/internal/base/tree/ir"
)

// This file tests the laws of monads and of lift on both interpreters. Lowering
// and the optimiser both use those laws, so each side is built directly in MIL,
// from generated functions, and is put into a generated context.

// lawProgram defines the functions m, f and g, and runs what is in the box `law`
// amid other effects.
func lawProgram(d dice) string {
	text, g := generator{dice: d}.preamble(d.below(2))
	for _, name := range []string{"m", "f", "g"} {
		body := g.with("x", intType)
		body.size, body.handled = 2+d.below(10), true
		text += fmt.Sprintf("let %s (x : Int) = (%s : Int);;\n", name, body.expr(intType))
	}
	g.size, g.handled = 6, true
	use := group("let result = (match law with Box run -> run 3) in print result; %s", g.with("result", intType).expr(intType))
	use = group(pick(d, "%s", "try %s with _ -> !counter", `sum (solutions (\() -> %s))`, "amb [1, 2] + %s"), use)
	g.size, g.handled = 1, false
	clauses := "return x -> x"
	for _, op := range operations {
		clauses += " | " + g.clause(op, intType)
	}
	return text + fmt.Sprintf("let law = Box id;;\nhandle %s with { %s };;\n!counter;;\n", use, clauses)
}

// A side builds one side of a law in some monad.
type side struct {
	program *ir.Program
	monad   *ir.Stack
}

var anyMonad = ir.Pure.With(ir.Layer{Effect: ir.Any})

func (s side) def(name string) *ir.Def {
	return s.program.Defs[slices.IndexFunc(s.program.Defs, func(def *ir.Def) bool { return def.Var.Name == name && !def.InLibrary() })]
}

// monadOf returns the monad of a generated function, or nil if it is pure.
func (s side) monadOf(name string) *ir.Stack {
	if comp, ok := s.def(name).Var.Type.(*ir.Fun).Result.(*ir.Comp); ok {
		return comp.Monad
	}
	return nil
}

func (s side) call(name string, arg ir.Expr) ir.Expr {
	call := &ir.App{Fun: &ir.Ref{Var: s.def(name).Var}, Arg: arg}
	if own := s.monadOf(name); own != nil {
		return &ir.Lift{From: own, To: s.monad, Comp: call}
	}
	return s.ret(call)
}

func (s side) m(arg ir.Expr) ir.Expr { return s.call("m", arg) }
func (s side) f(arg ir.Expr) ir.Expr { return s.call("f", arg) }
func (s side) g(arg ir.Expr) ir.Expr { return s.call("g", arg) }

func (s side) ret(v ir.Expr) ir.Expr { return &ir.Return{Monad: s.monad, Value: v} }

func (s side) lift(m ir.Expr) ir.Expr { return &ir.Lift{From: s.monad, To: anyMonad, Comp: m} }

func (side) bind(m ir.Expr, rest func(ir.Expr) ir.Expr) ir.Expr {
	v := &ir.Var{Name: "v", Type: ir.Int}
	return &ir.Bind{Var: v, First: m, Rest: rest(&ir.Ref{Var: v})}
}

// laws gives the two sides of each law, at an argument x.
var laws = map[string]func(s side, x ir.Expr) [2]ir.Expr{
	"left identity":  func(s side, x ir.Expr) [2]ir.Expr { return [2]ir.Expr{s.bind(s.ret(x), s.f), s.f(x)} },
	"right identity": func(s side, x ir.Expr) [2]ir.Expr { return [2]ir.Expr{s.bind(s.m(x), s.ret), s.m(x)} },
	"associativity": func(s side, x ir.Expr) [2]ir.Expr {
		return [2]ir.Expr{
			s.bind(s.bind(s.m(x), s.f), s.g),
			s.bind(s.m(x), func(y ir.Expr) ir.Expr { return s.bind(s.f(y), s.g) }),
		}
	},
	"lift of return": func(s side, x ir.Expr) [2]ir.Expr {
		return [2]ir.Expr{s.lift(s.ret(x)), &ir.Return{Monad: anyMonad, Value: x}}
	},
	"lift of bind": func(s side, x ir.Expr) [2]ir.Expr {
		return [2]ir.Expr{
			s.lift(s.bind(s.m(x), s.f)),
			s.bind(s.lift(s.m(x)), func(y ir.Expr) ir.Expr { return s.lift(s.f(y)) }),
		}
	},
}

// runs returns the transcript with a computation in the box, or "" if that
// would take too long.
func (s side) runs(x *ir.Var, computation ir.Expr) string {
	box := s.def("law")
	box.Value = &ir.App{Fun: box.Value.(*ir.App).Fun, Arg: &ir.Lambda{Param: x, Body: computation}}
	verify(s.program, "with a side of a law in it")
	shown, _ := run(s.program)
	return shown
}

func obeysLaws(text string) {
	s := side{lowered(text, ir.DefaultOrder()), ir.Pure}
	for _, name := range []string{"m", "f", "g"} {
		if own := s.monadOf(name); own != nil {
			s.monad = s.monad.With(own.Layers...)
		}
	}
	x := &ir.Var{Name: "x", Type: ir.Int}
	for _, s.program.Order = range orders {
		for name, law := range laws {
			sides := law(s, &ir.Ref{Var: x})
			if left, right := s.runs(x, sides[0]), s.runs(x, sides[1]); left != "" && right != "" && left != right {
				violate(name, "under %v, one side gives\n%s\nand the other\n%s", s.program.Order, left, right)
			}
		}
	}
}

func TestLawsHoldUnderEveryOrder(t *testing.T) {
	forEach(t, 6, lawProgram, func(text string) error {
		if v := violated(func() { obeysLaws(text) }); v != nil {
			return fmt.Errorf("%w\n\n%s", v, text)
		}
		return nil
	})
}
