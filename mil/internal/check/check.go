// Package check is the type checker of MIL. Each rule of the thesis is a
// function in rules.go, and each error starts with the name of its rule.
//
// The checker also notes, in the tree, the few facts about types that the
// optimiser and the runtime need.
package check

import (
	"context"
	"fmt"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/mil/internal/print"
)

type checker struct {
	meter    work.Meter
	layered  bool
	vars     map[*ir.Var]bool
	typeVars map[*ir.TypeVar]bool
	conTypes map[*ir.Constructor]ir.Type
	queue    []*ir.Def
	queued   map[*ir.Def]bool
	findings
}

// Program checks a program's definitions, and all those that they refer to. It
// skips any whose code has been checked before. Each faulty definition gets one
// error. A whole program, which is one with a main, must also pass the rules of
// whole.go the first time that it is checked.
func Program(ctx context.Context, program *ir.Program) (found []*diag.Diagnostic, err error) {
	defer work.Recover(&err)
	c := newChecker(ctx, program)
	found = c.defs(program.Defs)
	if len(found) == 0 && c.layered && program.Main != nil && program.Main.Checked == nil && program.Main.Optimised == nil {
		if problem := diag.Catch(func() { c.whole(program) }); problem != nil {
			found = append(found, problem)
		}
	}
	if len(found) == 0 {
		c.accept()
	}
	return found, nil
}

func newChecker(ctx context.Context, program *ir.Program) *checker {
	return &checker{
		meter: work.NewMeter(ctx), layered: program.Order != nil, vars: map[*ir.Var]bool{}, typeVars: map[*ir.TypeVar]bool{},
		conTypes: map[*ir.Constructor]ir.Type{}, queued: map[*ir.Def]bool{},
		findings: findings{quantified: map[*ir.Var]int{}},
	}
}

// defs applies the typing rules to some definitions, and to all that they refer to.
func (c *checker) defs(defs []*ir.Def) (found []*diag.Diagnostic) {
	for _, def := range defs {
		c.enqueue(def)
	}
	for i := 0; i < len(c.queue); i++ {
		if problem := diag.Catch(func() { c.def(c.queue[i]) }); problem != nil {
			found = append(found, problem)
			clear(c.vars)
			clear(c.typeVars)
		}
	}
	return found
}

// accept marks all that has been checked as fit to run.
func (c *checker) accept() {
	for _, def := range c.queue {
		def.Checked = def.Code()
	}
}

func (c *checker) enqueue(def *ir.Def) {
	if def.Checked != def.Code() && !c.queued[def] {
		c.queue, c.queued[def] = append(c.queue, def), true
	}
}

func (c *checker) def(def *ir.Def) {
	if def.Var.Type == nil { // an expression at the prompt declares no type
		def.Var.Type, def.Exact = c.expr(def.Code()), true
		return
	}
	c.wellFormed(def.Var.Type, def.Span)
	t := c.expr(def.Code())
	if def.Kind != ir.PureDef {
		_, t = c.bound(def.Var, t, def.Code())
	}
	if def.Exact = c.equal(t, def.Var.Type); !def.Exact && !c.compatible(t, def.Var.Type) {
		fail(def.Code().Where(), "FunDef", "the body of `%s` has type %s, which is not compatible with its declared type %s",
			def.Var.Name, show(t), show(def.Var.Type))
	}
}

func fail(at source.Span, rule, format string, args ...any) {
	panic(diag.Errorf(at, "%s: %s", rule, fmt.Sprintf(format, args...)))
}

func show(t ir.Type) string { return "`" + print.Type(t, 200) + "`" }

// wellFormed checks that a type's variables are in scope, and that each named
// type has all its arguments.
func (c *checker) wellFormed(t ir.Type, at source.Span) {
	c.meter.Step()
	switch t := t.(type) {
	case *ir.TypeVar:
		if !c.typeVars[t] || t.Monad {
			fail(at, "Kinds", "Not in scope: type `%s`", t.Name)
		}
	case *ir.Stack:
		if t.Tail != nil && !c.typeVars[t.Tail] {
			fail(at, "Kinds", "Not in scope: monad `%s`", t.Tail.Name)
		}
	case *ir.Named:
		if len(t.Args) != len(t.Data.Params) {
			fail(at, "Kinds", "`%s` has the wrong number of type arguments", t.Data.Name)
		}
		for i, arg := range t.Args {
			requireKind(arg, t.Data.Params[i], at, "Kinds")
		}
	case *ir.Forall:
		if !c.typeVars[t.Var] {
			c.typeVars[t.Var] = true
			defer delete(c.typeVars, t.Var)
		}
	}
	ir.EachType(t, func(part ir.Type) { c.wellFormed(part, at) })
}

func requireKind(arg ir.Type, param *ir.TypeVar, at source.Span, rule string) {
	if _, isMonad := arg.(*ir.Stack); isMonad != param.Monad {
		fail(at, rule, "%s has the wrong kind for `%s`: one is a monad and the other is not", show(arg), param.Name)
	}
}

// under returns the type of e, with more variables in scope.
func (c *checker) under(e ir.Expr, at source.Span, rule string, vars ...*ir.Var) ir.Type {
	c.enter(at, rule, vars)
	t := c.expr(e)
	c.leave(vars)
	return t
}

func (c *checker) enter(at source.Span, rule string, vars []*ir.Var) {
	for _, v := range vars {
		if c.vars[v] || v.Def != nil {
			fail(at, rule, "`%s` is already in scope, and MIL allows no shadowing", v.Name)
		}
		c.wellFormed(v.Type, at)
		c.vars[v] = true
	}
}

func (c *checker) leave(vars []*ir.Var) {
	for _, v := range vars {
		delete(c.vars, v)
	}
}

func (c *checker) enterType(at source.Span, rule string, v *ir.TypeVar) {
	if c.typeVars[v] {
		fail(at, rule, "the type `%s` is already in scope, and MIL allows no shadowing", v.Name)
	}
	c.typeVars[v] = true
}

func (c *checker) equal(a, b ir.Type) bool { return ir.EqualMetered(a, b, &c.meter) }

// compatible is the thesis's isCompatible: a value of type t may stand where one
// of type want is expected. It is subtyping. A computation may have fewer effects,
// a tuple may have more parts, and a function's parameter varies in the opposite
// direction to its result.
func (c *checker) compatible(t, want ir.Type) bool {
	c.meter.Step()
	switch t := ir.Unfold(t).(type) {
	case *ir.Comp:
		want, ok := ir.Unfold(want).(*ir.Comp)
		if !ok || !t.Monad.Below(want.Monad) {
			return false
		}
		if _, nested := t.Result.(*ir.Comp); nested {
			return c.equal(t.Result, want.Result)
		}
		return c.compatible(t.Result, want.Result)
	case *ir.Fun:
		want, ok := ir.Unfold(want).(*ir.Fun)
		return ok && c.compatible(want.Param, t.Param) && c.compatible(t.Result, want.Result)
	case *ir.Forall:
		return c.equal(t, want) || c.compatibleBodies(t, want)
	}
	return c.subtype(t, want)
}

func (c *checker) compatibleBodies(t *ir.Forall, want ir.Type) bool {
	other, ok := ir.Unfold(want).(*ir.Forall)
	if !ok || t.Var.Monad != other.Var.Monad {
		return false
	}
	fresh := new(*t.Var).AsArgument()
	return c.compatible(ir.Substitution{t.Var: fresh}.Metered(t.Body, &c.meter), ir.Substitution{other.Var: fresh}.Metered(other.Body, &c.meter))
}

// subtype is alpha-equivalence, except that tuples have width and depth
// subtyping.
func (c *checker) subtype(t, want ir.Type) bool {
	c.meter.Step()
	tuple, isTuple := ir.Unfold(t).(*ir.TupleType)
	wanted, wantsTuple := ir.Unfold(want).(*ir.TupleType)
	if !isTuple || !wantsTuple || tuple == wanted {
		return c.equal(t, want)
	}
	for i, elem := range wanted.Elems {
		if i == len(tuple.Elems) || !c.subtype(tuple.Elems[i], elem) {
			return false
		}
	}
	if len(tuple.Elems) > len(wanted.Elems) {
		c.widened = append(c.widened, widening{to: wanted})
	}
	return true
}
