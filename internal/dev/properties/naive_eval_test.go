package properties

import (
	"fmt"

	"poly/internal/base/tree/ir"
)

// This file is a naive evaluator for MIL with layers: a walk over the tree, with
// lists for environments and for the store. It shares no code with runtime/.

type evaluator struct {
	monad
	store   *write
	globals map[*ir.Var]value
	out     transcript
	fuel    int

	resultType   ir.Type
	branchFailed bool
	stamps       int64
}

// An environment lists the local variables, innermost first.
type environment struct {
	variable *ir.Var
	value    value
	outer    *environment
}

func (env *environment) with(variable *ir.Var, v value) *environment {
	return &environment{variable, v, env}
}

// The panics that stop the evaluator.
type (
	fault     string // an error that no program can catch
	exhausted struct{}
)

// Choices and multi-shot handlers multiply, so a few small programs take very
// long. The evaluator gives up on those.
const fuel = 30_000

func (e *evaluator) spend(amount int) {
	if e.fuel -= amount; e.fuel < 0 {
		panic(exhausted{})
	}
}

// A prediction is what a program should show, unless the fuel ran out.
type prediction struct {
	prompt   string // which goes on after an expression has failed
	script   string // which does not
	finished bool
}

func runNaively(program *ir.Program) (p prediction) {
	defer func() {
		if r := recover(); r != nil && r != (exhausted{}) {
			panic(r)
		}
	}()
	e := &evaluator{globals: map[*ir.Var]value{}, fuel: fuel}
	e.monad = e.assemble(program.Order)
	stopped := false
	for _, def := range program.Defs {
		ok := e.define(def)
		if !stopped {
			p.script, stopped = e.out.String(), !ok || e.branchFailed
		}
		if !ok && def.Kind != ir.ShowDef {
			break
		}
	}
	p.prompt, p.finished = e.out.String(), true
	return p
}

// define runs a definition, and reports whether that went well.
func (e *evaluator) define(def *ir.Def) (ok bool) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case fault:
			e.out.failure(string(r))
		default:
			panic(r)
		}
	}()
	if def.Kind == ir.PureDef {
		e.lookUp(def.Var, nil)
		return true
	}
	ended := e.onlyResult
	if def.Kind == ir.ShowDef {
		ended, e.resultType = e.showResult, def.Var.Type
	}
	s := e.explore(search{id: &searchID{ended}}, e.exec(def.Value, nil))()
	switch request := s.request.(type) {
	case raised:
		panic(e.uncaught(request.exception))
	case performed:
		panic(fault(fmt.Sprintf("the operation `%s` has no handler", request.op.Name)))
	case jump:
		panic(fault("this calls a continuation that was captured elsewhere"))
	}
	if def.Kind == ir.BindDef {
		results := s.result.([]value)
		if len(results) == 0 {
			panic(notOneResult)
		}
		e.globals[def.Var] = results[0]
	}
	return true
}

const notOneResult = fault("a definition needs exactly one result, but this has not")

func (e *evaluator) onlyResult(found []value, outcome value) []value {
	if failed, ok := outcome.(failedBranch); ok {
		panic(e.uncaught(failed.exception))
	}
	if len(found) > 0 {
		panic(notOneResult)
	}
	return []value{outcome}
}

func (e *evaluator) showResult(_ []value, outcome value) []value {
	if failed, ok := outcome.(failedBranch); ok {
		e.out.failure(string(e.uncaught(failed.exception)))
		e.branchFailed = true
	} else {
		e.out.result(e.show(outcome, e.resultType))
	}
	return nil
}

func (e *evaluator) uncaught(exception value) fault {
	switch d := exception.(data); d.con {
	case ir.DivisionByZero:
		return "division by zero"
	case ir.AssertFailure:
		return "assertion failed"
	case ir.MatchFailure:
		return fault("match failure: no case fits " + d.fields[0].(string))
	}
	return fault("uncaught exception: " + e.show(exception, nil))
}

// eval returns the value of an expression. If its type is monadic, that is a
// computation, and nothing has happened yet.
func (e *evaluator) eval(expr ir.Expr, env *environment) value {
	if ir.IsSuspended(expr) {
		return e.exec(expr, env)
	}
	return e.reduce(expr, env)
}

// exec returns the computation that an expression of monadic type stands for.
func (e *evaluator) exec(expr ir.Expr, env *environment) computation {
	return func() step { return settled(e.reduce(expr, env)).(computation)() }
}

func (e *evaluator) reduce(expr ir.Expr, env *environment) value {
	e.spend(1)
	var typeArg ir.Type
	if instance, ok := expr.(*ir.TypeApp); ok {
		typeArg = instance.Arg
	}
	switch expr := ir.Erase(expr).(type) {
	case *ir.Lit:
		return literal(expr)
	case *ir.Ref:
		return e.lookUp(expr.Var, env)
	case *ir.Prim:
		return curried(expr.Arity, nil, func(args []value) value { return e.primitive(expr.Name, typeArg, args) })
	case *ir.Con:
		return curried(len(expr.Fields), nil, func(fields []value) value { return data{expr.Constructor, fields} })
	case *ir.Op:
		return function(func(arg value) value { return send(performed{expr.Effect, arg}) })
	case *ir.Lambda:
		return function(func(arg value) value { return e.eval(expr.Body, env.with(expr.Param, arg)) })
	case *ir.App:
		return apply(e.eval(expr.Fun, env), e.eval(expr.Arg, env))
	case *ir.Tuple:
		var tuple data
		for _, elem := range expr.Elems {
			tuple.fields = append(tuple.fields, e.eval(elem, env))
		}
		return tuple
	case *ir.Let:
		return e.eval(expr.Body, env.with(expr.Var, e.eval(expr.Value, env)))
	case *ir.LetRec:
		return e.letRec(expr, env)
	case *ir.Case:
		return e.caseOf(expr, env)
	case *ir.Return:
		return ret(e.eval(expr.Value, env))
	case *ir.Lift: // every computation is in the whole monad already
		return e.exec(expr.Comp, env)
	case *ir.Bind:
		return bind(e.exec(expr.First, env), func(v value) computation { return e.exec(expr.Rest, env.with(expr.Var, v)) })
	default:
		return e.handler(expr.(*ir.Handle), env)
	}
}

func (e *evaluator) lookUp(variable *ir.Var, env *environment) value {
	for ; env != nil; env = env.outer {
		if env.variable == variable {
			return env.value
		}
	}
	if v, ok := e.globals[variable]; ok {
		return v
	}
	self := &knot{}
	e.globals[variable] = self
	self.value = e.eval(variable.Def.Value, nil)
	e.globals[variable] = self.value
	return self.value
}

func (e *evaluator) letRec(expr *ir.LetRec, env *environment) value {
	knots := make([]knot, len(expr.Vars))
	for i, variable := range expr.Vars {
		env = env.with(variable, &knots[i])
	}
	for i, definition := range expr.Values {
		knots[i].value = e.eval(definition, env)
	}
	return e.eval(expr.Body, env)
}

func (e *evaluator) caseOf(expr *ir.Case, env *environment) value {
	subject := e.eval(expr.Subject, env)
	for _, alt := range expr.Alts {
		parts := []value{subject}
		switch alt.Form {
		case ir.LitForm:
			if e.compare(subject, literal(alt.Lit)) != 0 {
				continue
			}
		case ir.ConForm, ir.TupleForm:
			d := settled(subject).(data)
			if parts = d.fields; d.con != alt.Con {
				continue
			}
		}
		for i, variable := range alt.Vars {
			env = env.with(variable, parts[i])
		}
		return e.eval(alt.Body, env)
	}
	panic("lowering made a case that misses a value")
}

func (e *evaluator) handler(expr *ir.Handle, env *environment) computation {
	finish := ret
	if c := expr.Return; c != nil {
		finish = func(v value) computation { return e.exec(c.Body, env.with(c.Arg, v)) }
	}
	clauses := map[*ir.Effect]clause{}
	for _, c := range expr.Clauses {
		clauses[c.Op] = func(arg value, resume continuation) computation {
			return e.exec(c.Body, env.with(c.Arg, arg).with(c.Resume, function(func(v value) value { return resume(v) })))
		}
	}
	return handle(e.exec(expr.Body, env), finish, clauses)
}
