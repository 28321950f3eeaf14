package properties

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"poly/internal/base/tree/ir"
)

// This file makes well-typed plain MIL, where a stack is a list that may repeat
// a layer, and where types need only be compatible. Lowering makes none of that.

// A computation's type has its result and then its layers as arguments.
const computationName = "computation"

var (
	stateLayer = named("State")
	ioLayer    = named("IO")
	refType    = named("Ref", intType)
	layers     = []*monotype{stateLayer, stateLayer, ioLayer, named("Id"), named("Error", intType), named("Error", intType), named("Error", unitType)}
)

func computationOf(result *monotype, stack ...*monotype) *monotype {
	return named(computationName, append([]*monotype{result}, stack...)...)
}

func milStack(stack []*monotype) string {
	if len(stack) == 1 {
		return milType(stack[0])
	}
	return group("%s ::: %s", milType(stack[0]), milStack(stack[1:]))
}

func milType(t *monotype) string {
	var args []string
	for _, arg := range t.args {
		args = append(args, milType(arg))
	}
	switch {
	case len(args) == 0:
		return t.name
	case t.name == computationName:
		return group("%s %s", milStack(t.args[1:]), args[0])
	case t.name == product:
		return "{" + strings.Join(args, ", ") + "}"
	case t.name == byValue:
		return group("%s -> %s", args[0], args[1])
	}
	return group("%s %s", t.name, args[0])
}

func sameType(a, b *monotype) bool { return scheme{}.match(nil, a, b) }

// A plainGenerator makes an expression of exactly the type that it is asked for.
type plainGenerator struct {
	dice
	scope []binding
	size  int
}

func (g plainGenerator) split(parts int) plainGenerator {
	g.size = (g.size - 1) / parts
	return g
}

// declare returns a new variable's `x : T`, and the context that has it.
func (g plainGenerator) declare(t *monotype) (string, plainGenerator) {
	x := fmt.Sprint("x", len(g.scope))
	g.scope = append(slices.Clip(g.scope), binding{x, scheme{body: t}})
	return x + " : " + milType(t), g
}

func (g plainGenerator) someStack(most int) (stack []*monotype) {
	for range 1 + g.below(most) {
		stack = append(stack, pick(g.dice, layers...))
	}
	return stack
}

// someType favours the given stack, so that computations can be run in it.
func (g plainGenerator) someType(depth int, stack []*monotype) *monotype {
	if depth == 0 || g.oneIn(3) {
		return pick(g.dice, intType, intType, intType, boolType, unitType, charType)
	}
	if stack == nil {
		stack = g.someStack(2)
	}
	part := g.someType(depth-1, stack)
	switch g.below(6) {
	case 0:
		return named(product, part, g.someType(depth-1, stack))
	case 1:
		return named("Maybe", part)
	case 2, 3:
		return arrow(g.someType(depth-1, stack), part)
	}
	return computationOf(part, g.prefix(stack)...)
}

func (g plainGenerator) prefix(stack []*monotype) []*monotype {
	return stack[:pick(g.dice, len(stack), 1+g.below(len(stack)))]
}

// subtype returns a type that is compatible with t.
func (g plainGenerator) subtype(t *monotype) *monotype {
	switch {
	case g.oneIn(2):
	case t.name == product:
		wider := named(product, append(slices.Clone(t.args), intType)...)
		if t.args[0].name == product {
			wider.args[0] = g.subtype(t.args[0])
		}
		return wider
	case t.name == byValue:
		return arrow(t.args[0], g.subtype(t.args[1]))
	case t.name == computationName && t.args[0].name == computationName:
		return computationOf(t.args[0], g.prefix(t.args[1:])...)
	case t.name == computationName:
		return computationOf(g.subtype(t.args[0]), g.prefix(t.args[1:])...)
	}
	return t
}

func (g plainGenerator) compatible(t *monotype) string { return g.expr(g.subtype(t)) }

func (g plainGenerator) expr(t *monotype) string {
	var stack []*monotype
	if t.name == computationName {
		stack = t.args[1:]
	}
	if g.size <= 0 || g.oneIn(8) {
		if e := g.variable(t); e != "" && !g.oneIn(4) {
			return e
		}
		return g.construction(t)
	}
	if stack != nil && !g.oneIn(4) {
		return g.computation(t.args[0], stack)
	}
	switch half, other := g.split(2), g.someType(2, stack); g.below(7) {
	case 0, 1:
		return group("%s %s", half.expr(arrow(other, t)), half.compatible(other))
	case 2:
		return g.caseOf(other, t)
	case 3:
		return pick(g.dice, group("identity [%s] %s", milType(t), g.split(1).compatible(t)),
			group("apply [%s] [%s] %s %s", milType(other), milType(t), half.compatible(arrow(other, t)), half.expr(other)))
	case 4:
		return g.loop(t)
	}
	return g.construction(t)
}

// variable returns one of the type, or a call of one that gives the type, or "".
func (g plainGenerator) variable(t *monotype) string {
	fitting := slices.DeleteFunc(slices.Clone(g.scope), func(b binding) bool {
		return !sameType(b.body, t) && (g.size < -1 || b.body.name != byValue || !sameType(b.body.args[1], t))
	})
	if len(fitting) == 0 {
		return ""
	}
	b := pick(g.dice, fitting...)
	if sameType(b.body, t) {
		return b.text
	}
	g.size = -2
	return group("%s %s", b.text, g.compatible(b.body.args[0]))
}

func (g plainGenerator) construction(t *monotype) string {
	half := g.split(2)
	half.size = min(half.size, g.size)
	switch t.name {
	case "Int":
		if g.size > 0 {
			return group("%s %s %s", pick(g.dice, "add_int", "sub_int", "mul_int"), half.expr(t), half.expr(t))
		}
		return pick(g.dice, "0", "1", "2", "3", "7", "9223372036854775807")
	case "Bool":
		if g.size > 0 {
			return group("eq_int %s %s", half.expr(intType), half.expr(intType))
		}
		return pick(g.dice, "True", "False")
	case "Char":
		return pick(g.dice, "'a'", "'b'", "'c'", "'d'")
	case "Maybe":
		return pick(g.dice, group("Nothing [%s]", milType(t.args[0])), group("Just [%s] %s", milType(t.args[0]), half.compatible(t.args[0])))
	case product:
		var parts []string
		for _, part := range t.args {
			parts = append(parts, half.expr(part))
		}
		return "({" + strings.Join(parts, ", ") + "})"
	case byValue:
		x, inner := g.declare(t.args[0])
		return group(`\(%s) -> %s`, x, inner.expr(t.args[1]))
	case computationName:
		return group("return [%s] %s", milStack(t.args[1:]), half.expr(t.args[0]))
	}
	return "unit"
}

// caseOf gives one alternative the whole type, which is then the highest.
func (g plainGenerator) caseOf(subject, t *monotype) string {
	g = g.split(3)
	x, bound := g.declare(subject)
	first, inner := "", g
	switch subject.name {
	case "Int", "Bool", "Char":
		first = plainGenerator{dice: g.dice}.construction(subject)
	case "Maybe":
		first, inner = g.declare(subject.args[0])
		first = "Just (" + first + ")"
	case product:
		parts := make([]string, len(subject.args))
		for i, part := range subject.args {
			parts[i], inner = inner.declare(part)
		}
		first = "{" + strings.Join(parts, ", ") + "}"
	default:
		return group("case %s of | (%s) => %s end", g.expr(subject), x, bound.expr(t))
	}
	types := []*monotype{t, g.subtype(t)}
	if g.oneIn(2) {
		slices.Reverse(types)
	}
	return group("case %s of | %s => %s | (%s) => %s end", g.expr(subject), first, inner.expr(types[0]), x, bound.expr(types[1]))
}

// loop is a recursion that counts down from 2.
func (g plainGenerator) loop(t *monotype) string {
	self := fmt.Sprint("x", len(g.scope))
	g.scope = append(slices.Clip(g.scope), binding{"unit", scheme{body: unitType}})
	n, inner := g.split(2).declare(intType)
	counter, step := inner.scope[len(g.scope)].text, inner
	step.scope = append(slices.Clip(step.scope), binding{group("%s (sub_int %s 1)", self, counter), scheme{body: t}})
	return group(`let rec (%s : Int -> %s) <- \(%s) -> case %s of | 0 => %s | _ => %s end in %[1]s 2`,
		self, milType(t), n, counter, inner.expr(t), step.expr(t))
}

func (g plainGenerator) computation(result *monotype, stack []*monotype) string {
	t, half, depth := computationOf(result, stack...), g.split(2), g.below(len(stack))
	switch layer := stack[depth]; g.below(10) {
	case 0:
		return group("lift [%s => %s] %s", milStack(stack[depth:]), milStack(stack), g.split(1).expr(computationOf(result, g.prefix(stack[depth:])...)))
	case 1, 2, 3:
		if layer.name == "Error" {
			x, inner := half.declare(layer.args[0])
			return group(`%s [%s] [%s] %s (\(%s) -> %s)`, pick(g.dice, "catch_error", "catch_error_1"),
				milType(layer.args[0]), milType(result), half.expr(t), x, inner.compatible(t))
		}
	case 4, 5:
		monads := [][]*monotype{stack, g.prefix(stack)}
		if g.oneIn(2) {
			slices.Reverse(monads)
		}
		bound := g.someType(1, stack)
		x, inner := half.declare(bound)
		return group("let (%s) <- %s in %s", x, half.expr(computationOf(bound, monads[0]...)), inner.expr(computationOf(result, monads[1]...)))
	}
	call, gives := g.split(4).primitive(stack[depth], result)
	if depth > 0 || g.oneIn(2) {
		call = group("lift [%s => %s] %s", milStack(stack[depth:]), milStack(stack), call)
		if sameType(gives, result) && g.oneIn(2) {
			return call
		}
	}
	x, inner := g.split(1).declare(gives)
	return group("let (%s) <- %s in %s", x, call, inner.expr(t))
}

// primitive returns a call of an operation of a layer, and the type that it gives.
func (g plainGenerator) primitive(layer, wanted *monotype) (string, *monotype) {
	switch layer.name {
	case "IO":
		return group("print_char %s", g.expr(charType)), unitType
	case "Error":
		if layer.args[0] == unitType && g.oneIn(2) {
			return group("div_int %s %s", g.expr(intType), g.expr(intType)), intType
		} else if g.oneIn(2) {
			return group("throw_error [%s] [%s] %s", milType(layer.args[0]), milType(wanted), g.expr(layer.args[0])), wanted
		}
	case "State":
		switch r := g.variable(refType); {
		case r == "" || g.oneIn(6):
			return group("new_ref [Int] %s", g.expr(intType)), refType
		case g.oneIn(2):
			return group("read_ref [Int] %s", r), intType
		default:
			return group("write_ref [Int] %s %s", r, g.expr(intType)), unitType
		}
	}
	return group("return [%s] %s", milType(layer), g.expr(intType)), intType
}

// plainProgram's main ends by reading a cell, to show which writes were undone.
func plainProgram(d dice) string {
	text := `type Maybe A = Nothing | Just A;
identity : forall A . A -> A = /\A . \(a : A) -> a;
apply : forall A . forall B . (A -> B) -> A -> B = /\A . /\B . \(f : A -> B) -> \(a : A) -> f a;
`
	g := plainGenerator{dice: d}
	stack := g.someStack(4)
	depth := d.below(len(stack) + 1)
	stack = slices.Insert(stack, depth, stateLayer)
	for range d.below(3) {
		g.size = d.below(12)
		t := g.someType(2, stack)
		x, inner := g.declare(t)
		// MIL has no shadowing, so a definition's name must be no local's.
		inner.scope[len(g.scope)].text = "top_" + inner.scope[len(g.scope)].text
		text, g = text+fmt.Sprintf("top_%s = %s;\n", x, g.compatible(t)), inner
	}
	g.size, g.scope = 6+d.below(30), append(g.scope, binding{"cell", scheme{body: refType}})
	lift := fmt.Sprintf("lift [%s => %s]", milStack(stack[depth:]), milStack(stack))
	result := g.someType(1, stack)
	return text + fmt.Sprintf("main : %s = let (cell : Ref Int) <- %s (new_ref [Int] 0) in let (result : %s) <- %s in "+
		"let (last : Int) <- %[2]s (read_ref [Int] cell) in return [%[5]s] {result, last};\n",
		milType(computationOf(named(product, result, intType), stack...)), lift, milType(result), g.expr(computationOf(result, stack...)), milStack(stack))
}

// optimiserKeeps checks that plain MIL runs the same on both interpreters, and in
// each of its forms.
func optimiserKeeps(text string) {
	program := parsedMIL(text, wellTyped)
	want, _ := run(program)
	runsTheSame := func(how string, program *ir.Program) {
		got, finished := run(program)
		if !finished { // these programs have no loops
			violate("it runs to its end", "%s, it does not", how)
		}
		requireSame(how+", it runs the same", want, got)
	}
	runsTheSame("printed and parsed", reparsed(program, false))
	optimise(program)
	runsTheSame("optimised", program)
	watched := parsedMIL(text, wellTyped)
	optimiseWatched(watched)
	runsTheSame("optimised, printed and parsed", reparsed(watched, true))
}

func TestOptimiserKeepsPlainMIL(t *testing.T) {
	forEach(t, 150, plainProgram, func(text string) error {
		return holds(text, optimiserKeeps)
	})
}
