package monadic

import (
	"context"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/limits"
	"poly/runtime/internal/value"
	"poly/runtime/internal/world"
)

// Run evaluates a definition under an order of the layers.
func (in *Interpreter) Run(ctx context.Context, def *ir.Def, order ir.Order, report value.Report) error {
	if _, done := in.globals[def]; done {
		return nil
	}
	return in.drive(ctx, def.Span, order, func() Computation { return in.Begin(def, report) })
}

// Begin returns the computation that gives a definition its value. To watch it
// run, make it Current and call Step, all inside Guard.
func (in *Interpreter) Begin(def *ir.Def, report value.Report) Computation {
	if def.Kind == ir.PureDef {
		return in.global(def)
	}
	if def.Kind == ir.BindDef {
		report = nil
	}
	code := in.codeOf(def)
	return (&item{node: code, computation: run(code, nil), def: def, report: report}).search()
}

// RunMain evaluates the main of a program, and runs it if it is a computation.
func (in *Interpreter) RunMain(ctx context.Context, main *ir.Def, order ir.Order, report value.Report) error {
	return in.drive(ctx, main.Span, order, func() Computation {
		node := &ir.Ref{Span: main.Span, Var: main.Var}
		m := evaluate(node, nil)
		if ir.IsComp(main.Var.Type) {
			m = run(node, nil)
		}
		return (&item{node: node, computation: m, report: report}).search()
	})
}

// RunExitHook calls a function that was given to at_exit.
func (in *Interpreter) RunExitHook(ctx context.Context, hook world.ExitHook) error {
	return in.drive(ctx, *hook.At, in.Order, func() Computation {
		node := &ir.Lit{Span: *hook.At, Type: ir.Unit}
		return (&item{node: node, computation: in.applyAndRun(node, hook.Function, value.Unit())}).search()
	})
}

// ValueOf returns the value of a definition, if it has one yet.
func (in *Interpreter) ValueOf(def *ir.Def) (v Value, ok bool) {
	v, ok = in.globals[def]
	return v, ok
}

// Define gives a definition a value, without running it.
func (in *Interpreter) Define(def *ir.Def, v Value) { in.globals[def] = v }

// drive makes transitions from a first computation until there is a result. It
// returns the error that stops it sooner, if one does.
func (in *Interpreter) drive(ctx context.Context, definition source.Span, order ir.Order, first func() Computation) error {
	defer func() {
		in.Current, in.Continuation = nil, Continuation{}
		clear(in.defining) // a definition that was cut short may be tried again
	}()
	return in.Guard(ctx, definition, order, func() {
		in.Current = first()
		for transitions, fuel := 1, work.Fuel(ctx); in.Step(); transitions++ {
			in.Tick() // notices Ctrl-C, and the limits on time and memory
			if transitions%measureEvery == 0 {
				in.requireStack()
			}
			if transitions == fuel {
				panic(limits.Halt{Err: work.ErrOutOfFuel})
			}
		}
	})
}

// codeOf returns the expression to run for a definition.
func (in *Interpreter) codeOf(def *ir.Def) ir.Expr {
	in.used[def] = true
	if in.tracer != nil {
		return in.tracer.codeOf(def)
	}
	return form.Code(def, false)
}

// An item is a computation at top level. It runs as a search, so that it may
// choose. An expression reports each result as it comes, so `amb [1, 2]` prints two
// lines. A definition, such as `let x = …`, must have exactly one result.
type item struct {
	node        ir.Expr
	computation Computation
	def         *ir.Def      // the definition that is given the result, or nil
	report      value.Report // nil if there must be exactly one result
	last        *Value       // the latest result, if there has been one
}

func (it *item) search() Computation { return bind(perform(it.node, "search", hide(it)), it) }

// found is given the results so far, newest first, each time that there is one
// more. It returns those that the search should keep.
func (it *item) found(in *Interpreter, results Value) Value {
	newest, earlier, _ := in.Uncons(results, nil)
	if it.report != nil {
		it.last = &newest
		it.report(newest, nil)
		return earlier
	}
	if !earlier.Is(value.NilWord) { // the search may be endless, so it stops here
		panic(in.NotOneResult("several"))
	}
	return results
}

// failed is told of an exception that has ended one branch.
func (it *item) failed(in *Interpreter, exception Value) {
	if it.report == nil {
		panic(limits.Halt{Err: in.Uncaught(exception)})
	}
	it.report(Value{}, in.Uncaught(exception))
}

// Resume is given the results that were kept, when the search has ended.
func (it *item) Resume(in *Interpreter, results Value) Computation {
	if result, _, ok := in.Uncons(results, nil); ok {
		it.last = &result
	} else if it.report == nil {
		panic(in.NotOneResult("none"))
	}
	if it.def != nil && it.last != nil {
		in.globals[it.def] = *it.last
	}
	return unit(value.Unit())
}

func (it *item) Node() ir.Expr { return it.node }
