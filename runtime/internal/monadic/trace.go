package monadic

import (
	"slices"

	"poly/internal/base/limit/work"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/calls"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// This file is `:trace`. It changes no result. It puts a delimiter around each call
// of a function that the user named, and that notes how control leaves the call.

// A tracer records calls. Its methods do nothing if it is nil.
type tracer struct {
	*calls.Recorder
	in        *Interpreter
	names     map[*ir.Lambda]string         // by the lambda that takes the first argument
	functions map[*ir.Lambda]*namedFunction // by the one that takes the last
	inner     map[*ir.Lambda]bool           // those that are not the first of their chain
}

// Trace makes later runs record their calls, or stop doing so if r is nil.
func (in *Interpreter) Trace(r *calls.Recorder) {
	if in.tracer = nil; r == nil {
		return
	}
	t := &tracer{r, in, map[*ir.Lambda]string{}, map[*ir.Lambda]*namedFunction{}, map[*ir.Lambda]bool{}}
	for def := range in.used {
		t.learn(def)
	}
	for def, v := range in.globals {
		t.learnComputed(def, v)
	}
	in.tracer, r.NameOf = t, t.functionName
}

// codeOf returns the user's code from before the optimiser, which may have inlined
// the calls that a trace should show. For a function, call makes that switch.
func (t *tracer) codeOf(def *ir.Def) ir.Expr {
	code := form.Code(def, true)
	if t.learn(def); def.InLibrary() || def.Kind == ir.PureDef && form.IsFunction(code) {
		return code
	}
	return def.Value
}

// call is told that a lambda has its argument in env. If that completes a call to
// be recorded, it returns the computation to use for the lambda's body.
func (t *tracer) call(lambda *ir.Lambda, env *Env) Computation {
	if t == nil || t.Trace.Cut || lambda.InLibrary() {
		return nil
	}
	f := t.functions[lambda]
	if f == nil || f.nameIn(env) == "" {
		return nil
	}
	enter := bind(unit(value.Unit()), enterCall{f, env})
	if f.runs { // the call begins when its computation is run
		return unit(suspend(enter))
	}
	return enter
}

// enterCall begins a call whose arguments are in an environment.
type enterCall struct {
	function *namedFunction
	env      *Env
}

func (e enterCall) Resume(in *Interpreter, _ Value) Computation {
	f, args := e.function, []Value{}
	for _, param := range f.params {
		args = append(args, e.env.Find(param).Value)
	}
	if t := in.tracer; t != nil && !t.Trace.Cut {
		caller, isTraced := in.Continuation.Delimiter.(tracedCall)
		call := tracedCall{function: f, text: t.CallText(f.nameIn(e.env), f.params, args)}
		tail := isTraced && !caller.standIn && in.Continuation.Frames == nil
		in.Continuation.delimit(t.begin(call, calls.Call{Tail: tail}, t.innermost()))
	}
	return f.body(e.env)
}

func (e enterCall) Node() ir.Expr { return e.function.last }

// A tracedCall is the delimiter around a call.
type tracedCall struct {
	function *namedFunction
	text     string
	recorder *calls.Recorder
	line     *calls.Call // nil if the trace had no room for it

	// These two are for enterClause.
	standIn bool // it is under a clause, in the stead of a call that waits for that
	waiting bool // it is such a call, and its stand-in has its line
}

func (t *tracer) begin(c tracedCall, line calls.Call, caller *calls.Call) tracedCall {
	line.Text = c.text
	c.recorder, c.line = t.Recorder, t.Begin(line, caller)
	return c
}

// innermost returns the line of the call that is running, or nil.
func (t *tracer) innermost() *calls.Call {
	c, _ := nearest(t.in.Continuation, func(tracedCall) bool { return true })
	return c.line
}

func (c tracedCall) Resume(_ *Interpreter, result Value) Computation {
	if c.line != nil {
		c.recorder.End(c.line, calls.Returned, result, c.function.result)
	}
	return unit(result)
}

func (c tracedCall) Node() ir.Expr { return c.function.last }

func (c tracedCall) raised(exception Value) {
	if c.line != nil && c.standIn { // the clause raised it, not the call
		c.line.Ending = calls.Abandoned
	} else if c.line != nil {
		c.recorder.End(c.line, calls.Raised, exception, nil)
	}
}

// endCalls notes the ending of the calls in a part of the continuation.
func endCalls(removed Captured, ending calls.Ending) {
	for _, segment := range removed {
		if c, ok := segment.Delimiter.(tracedCall); ok && c.line != nil {
			c.line.Ending = ending
		}
	}
}

// enterClause is told that a clause is about to run, and what it has captured.
//
// To a reader, `ask _ k -> k 7` just answers the operation, as a function would.
// So for such a clause the calls are not shown as suspended and resumed. They stay
// open, by way of stand-ins that are put under the clause.
func (t *tracer) enterClause(clause *ir.Clause, inside Captured) {
	if t == nil || len(inside) == 1 {
		return
	}
	uses, meter := 0, work.NewMeter(t.in.Context)
	ir.Walk(clause.Body, func(e ir.Expr) {
		if ref, ok := e.(*ir.Ref); ok && ref.Var == clause.Resume {
			uses++
		}
	})
	switch form.StyleOf(clause, uses, &meter) {
	case form.Abortive:
		endCalls(inside, calls.Abandoned)
	case form.TailResumptive:
		endCalls(inside, calls.Unfinished)
		for i, segment := range slices.Backward(inside) {
			if c, ok := segment.Delimiter.(tracedCall); ok {
				standIn := c
				standIn.standIn, c.waiting = true, true
				inside[i].Delimiter = c
				t.in.Continuation.delimit(standIn)
			}
		}
	}
}

// resume is told that a captured part is about to be put back. It returns that
// part with a line for each of its calls: the stand-in's, or else a new one.
func (t *tracer) resume(inside Captured) Captured {
	if t == nil {
		return inside
	}
	inside = slices.Clone(inside)
	k, stayedOpen := &t.in.Continuation, false
	for i, segment := range inside {
		c, isCall := segment.Delimiter.(tracedCall)
		if standIn, ok := k.Delimiter.(tracedCall); isCall && c.waiting && ok && standIn.standIn && k.Frames == nil {
			k.pop()
			c.recorder, c.line, c.waiting = standIn.recorder, standIn.line, false
			inside[i].Delimiter, stayedOpen = c, true
		}
	}
	if stayedOpen {
		return inside
	}
	caller := t.innermost()
	for i, segment := range slices.Backward(inside) {
		if c, ok := segment.Delimiter.(tracedCall); ok {
			c = t.begin(c, calls.Call{Resumed: true}, caller)
			inside[i].Delimiter, caller = c, c.line
		}
	}
	return inside
}
