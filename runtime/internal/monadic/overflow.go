package monadic

import (
	"context"

	"poly/internal/base/limit/work"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/limits"
)

// This file stops a recursion that is too deep, and explains it. The continuation
// has no mark where a call begins, so the calls are worked out from the nodes of
// its frames. That is slow, but it is done only once, and eval pays nothing for
// it.

const (
	// frameBytes is about what one frame takes, with the values that it holds.
	frameBytes = 192
	// anyDepth is how many frames are allowed however low the memory limit is. So
	// a million calls work wherever they really fit, as they do in a browser.
	anyDepth = 3_000_000
	// measureEvery is how many transitions go by between two counts of the frames.
	measureEvery = 1 << 22
)

func (in *Interpreter) depth() (frames int64) {
	for range in.Continuation.All() {
		frames++
	}
	return frames
}

// requireStack halts if the continuation has outgrown its share of the memory.
func (in *Interpreter) requireStack() {
	if in.depth() > max(anyDepth, in.MaxStack()/frameBytes) {
		panic(in.StackOverflow(in.recursion()))
	}
}

// deepRecursion is asked by the watchdog when memory has run out.
func (in *Interpreter) deepRecursion() (r limits.Recursion, deep bool) {
	if !in.IsDeep(in.depth() * frameBytes) {
		return r, false
	}
	return in.recursion(), true
}

// A position says where an expression is in its function.
type position struct {
	function *ir.Var // nil if it has no name
	nesting  int     // how many expressions it is inside
}

// recursion counts the calls that are waiting in the continuation.
func (in *Interpreter) recursion() limits.Recursion {
	positions, meter := in.positions(), work.NewMeter(context.Background())
	var census limits.Census
	var inner position
	for frame := range in.Continuation.All() {
		meter.Step()
		if _, isRun := frame.(Run); isRun { // it has the same node as the frame before it
			continue
		}
		// The frames of one call go outwards through one function. So a frame that
		// is not around the one before it belongs to another call.
		here := positions[frame.Node()]
		if here.function != inner.function || here.nesting >= inner.nesting {
			census.Count(nameOf(here.function), func() bool { return frame.Node().Where().InLibrary() })
		}
		inner = here
	}
	return census.Recursion
}

// positions finds that of every expression in the definitions that have been used.
func (in *Interpreter) positions() map[ir.Expr]position {
	positions, names := map[ir.Expr]position{}, map[ir.Expr]*ir.Var{}
	meter := work.NewMeter(context.Background())
	// A lambda starts a new function, unless it is a further parameter of one. That
	// is so while visit is still in the head of a function.
	var visit func(e ir.Expr, at position, inHead bool)
	visit = func(e ir.Expr, at position, inHead bool) {
		meter.Step()
		e = ir.Erase(e)
		_, isLambda := e.(*ir.Lambda)
		if name := names[e]; name != nil || isLambda && !inHead {
			at, inHead = position{function: name}, true
		}
		_, isReturn := e.(*ir.Return)
		positions[e] = at
		eachLocalFunction(e, func(name *ir.Var, f *ir.Lambda) { names[f] = name })
		ir.EachChild(e, func(part ir.Expr) {
			visit(part, position{at.function, at.nesting + 1}, inHead && (isLambda || isReturn))
		})
	}
	for def := range in.used {
		for _, code := range []ir.Expr{def.Checked, def.Value} {
			if form.IsFunction(code) && def.Kind == ir.PureDef {
				names[ir.Erase(code)] = def.Var
			}
			visit(code, position{}, false)
		}
	}
	return positions
}

func nameOf(x *ir.Var) string {
	if x == nil {
		return ""
	}
	return x.Name
}
