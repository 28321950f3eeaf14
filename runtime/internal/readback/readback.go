// Package readback turns a state of the monadic interpreter back into an expression
// of MIL. It evaluates nothing. The current computation is put into each frame of the
// continuation in turn, and each variable is replaced by its value:
//
//	frames   add_int 1 [],  let y <- [] in print y
//	now      unit 3                                    let y <- return (add_int 1 3) in print y
//
// The interpreter has erased the types, so the expression has none, and is only for
// printing. A few states have no form in MIL, and are written with these words:
//
//	ℓ1           a location
//	mplus m n    a search that has the branches of m, and then those of n
//	mzero        one that has no branch
//	abort m      drops the continuation, and goes on with m
//	force m ℓ1   the function that `memo m` makes, which keeps its result in ℓ1
package readback

import (
	"slices"

	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/monadic"
	"poly/runtime/internal/value"
)

// Value is named so often here that it goes without its package.
type Value = value.Value

// A Reader reads the states of one evaluation.
type Reader struct {
	in       *monadic.Interpreter
	term     *ir.Def
	location func(Value) string

	// Outcomes are those of the branches of the whole term that have ended.
	Outcomes []Outcome
	// Copied, if set, is told of each new variable, and which it is a copy of.
	Copied func(copied, original *ir.Var)

	top     *monadic.SearchID
	names   map[Value]*ir.Var   // of the values that are written as a name
	defined map[Value]*ir.Var   // of those that are written as a name only inside themselves
	open    map[Value]bool      // those that are being written
	bound   map[*ir.Var]*ir.Var // the copy of each variable whose scope is being written
	nodes   int                 // that have been made for this expression
}

// An Outcome is a result, or an exception.
type Outcome struct {
	Value  Value
	Thrown bool
}

// New returns a reader for the evaluation of a definition. Location names a reference
// or an array.
func New(in *monadic.Interpreter, term *ir.Def, location func(Value) string) *Reader {
	return &Reader{in: in, term: term, location: location, names: map[Value]*ir.Var{}, defined: map[Value]*ir.Var{}, open: map[Value]bool{}, bound: map[*ir.Var]*ir.Var{}}
}

// maxNodes bounds an expression. Values share their parts, so a small one can have
// a huge text.
const maxNodes = 20_000

// TooLarge reports whether the last expression had to be cut short.
func (r *Reader) TooLarge() bool { return r.nodes > maxNodes }

// A part is an expression, and whether it stands for a computation that is being run
// or for a value that is being computed.
type part struct {
	ir.Expr
	runs bool
}

// computation returns p for a place that runs it. The interpreter pushes no frame
// for return, so a value in such a place is the operand of one.
func (p part) computation() ir.Expr {
	if p.runs {
		return p.Expr
	}
	return &ir.Return{Value: p.Expr}
}

// value returns p for a place that wants a value. Nor is there a frame for run.
func (p part) value() ir.Expr {
	if p.runs {
		return call("run", p.Expr)
	}
	return p.Expr
}

// A State is a state of the interpreter, as an expression.
type State struct {
	Whole   ir.Expr
	Current ir.Expr   // the node that is the current computation
	Frames  []ir.Expr // the node that each frame has become, innermost first
	Holes   []ir.Expr // what is in the hole of each
}

// State reads a computation, and the frames that wait for it.
func (r *Reader) State(current monadic.Computation, frames []monadic.Frame) State {
	r.nodes = 0
	if n := len(frames); n >= 2 && r.term.Kind != ir.PureDef { // the last frame is the item's
		if search, ok := frames[n-2].(monadic.Search); ok {
			r.top = search.ID
		}
	}
	p := r.computation(current)
	state := State{Current: p.Expr}
	for _, frame := range frames {
		state.Holes = append(state.Holes, p.Expr)
		p = r.frame(frame, p)
		state.Frames = append(state.Frames, p.Expr)
	}
	state.Whole = p.Expr
	return state
}

// Result returns the outcomes, once the evaluation is over.
func (r *Reader) Result() ir.Expr {
	r.nodes = 0
	if r.term.Kind == ir.PureDef && len(r.Outcomes) == 1 && !r.Outcomes[0].Thrown {
		return r.value(r.Outcomes[0].Value)
	}
	return sum(r.outcomes())
}

func (r *Reader) outcomes() (all []ir.Expr) {
	for _, o := range r.Outcomes {
		if o.Thrown {
			all = append(all, call("throw_error", r.value(o.Value)))
		} else {
			all = append(all, &ir.Return{Value: r.value(o.Value)})
		}
	}
	return all
}

func (r *Reader) computation(c monadic.Computation) part {
	switch c := c.(type) {
	case monadic.Unit:
		return part{Expr: r.value(c.Value)}
	case monadic.Bind:
		return r.frame(c.Then, r.computation(c.First))
	case monadic.Eval:
		switch c.Expr.(type) {
		case *ir.Return, *ir.Bind, *ir.Lift, *ir.Handle:
			return part{Expr: r.expr(c.Expr, c.Env), runs: true}
		}
		return part{Expr: r.expr(c.Expr, c.Env)}
	}
	return r.operation(c.(monadic.Operation))
}

func (r *Reader) operation(op monadic.Operation) part {
	switch op.Name {
	case "handle":
		h := value.Unboxed[monadic.Handler](op.Args[0])
		return part{Expr: r.expr(h.Handle, h.Env), runs: true}
	case "perform":
		return part{Expr: apply(&ir.Op{Effect: *value.Unboxed[*ir.Effect](op.Args[0])}, r.value(op.Args[1])), runs: true}
	case "resume", "jump", "force", "emit":
		last := len(op.Args) - 1
		return part{Expr: apply(r.partial(monadic.Partial{Name: op.Name, Args: op.Args[:last]}), r.value(op.Args[last])), runs: true}
	}
	prim := ir.Primitives[op.Name]
	return part{Expr: call(op.Name, r.values(op.Args)...), runs: prim == nil || form.GivesComputation(&ir.Prim{Primitive: prim})}
}

// frame puts a part into the hole of a frame. The cases follow the interpreter's files.
func (r *Reader) frame(frame monadic.Frame, hole part) part {
	computes := func(e ir.Expr) part { return part{Expr: e} }
	runs := func(e ir.Expr) part { return part{Expr: e, runs: true} }
	r.nodes++
	switch f := frame.(type) {
	case monadic.Argument:
		return computes(apply(hole.value(), r.expr(f.App.Arg, f.Env)))
	case monadic.Call:
		return computes(apply(r.value(f.Function), hole.value()))
	case monadic.Operands:
		return computes(r.operands(f, hole.value()))
	case monadic.Alternatives:
		return computes(r.caseOf(f.Case, hole.value(), f.Env))
	case monadic.LetBody:
		return computes(r.let(f.Let, hole.value(), f.Env))
	case monadic.BindRest:
		return runs(r.bind(f.Bind, hole.computation(), f.Env))
	case monadic.Run:
		return runs(hole.value())
	case monadic.Sequence:
		return runs(&ir.Bind{Var: &ir.Var{Name: "u"}, First: hole.computation(), Rest: r.computation(f.Next).computation()})
	case monadic.Member:
		return computes(r.letRec(f.LetRec, f.Index, hole.value(), f.Env))
	case monadic.Define:
		if f.Def != r.term && form.IsFunction(f.Def.Value) {
			return computes(&ir.Ref{Var: f.Def.Var})
		}
		return computes(hole.value())
	case monadic.Fix:
		return runs(call("fix", &ir.Lambda{Param: r.nameOf(f.Self, "self"), Body: hole.computation()}))
	case monadic.Update:
		v := &ir.Var{Name: "v"}
		write := call("write_ref", r.value(f.Ref), &ir.Ref{Var: v})
		return runs(&ir.Bind{Var: v, First: hole.computation(), Rest: &ir.Bind{Var: &ir.Var{Name: "u"}, First: write, Rest: &ir.Return{Value: &ir.Ref{Var: v}}}})
	case monadic.Collector:
		return runs(call("collect", &ir.Lambda{Param: &ir.Var{Name: "emit"}, Body: hole.computation()}))
	case monadic.Handler:
		return runs(r.handle(f.Handle, hole.computation(), f.Env))
	case monadic.Catch:
		name := "try"
		if ir.CallOf(f.Try, name) == nil {
			name = "catch_error"
		}
		return runs(call(name, hole.computation(), r.value(f.Handler)))
	case monadic.Lifted:
		return runs(&ir.Lift{From: f.Lift.From, To: f.Lift.To, Comp: hole.computation()})
	case monadic.Search:
		return runs(r.search(f, hole.computation()))
	}
	return hole // the frame of a top-level item, which only keeps the result
}

func (r *Reader) operands(f monadic.Operands, hole ir.Expr) ir.Expr {
	head, written := ir.Spine(f.Whole)
	tuple, isTuple := f.Whole.(*ir.Tuple)
	if isTuple {
		written = tuple.Elems
	}
	parts := slices.Concat(r.values(f.Done), []ir.Expr{hole}, r.exprs(written[len(f.Done)+1:], f.Env))
	if isTuple {
		return &ir.Tuple{Elems: parts}
	}
	return apply(r.expr(head, nil), parts...)
}

// maxPending is how many of the branches that are still to be tried are written out.
const maxPending = 20

// search writes the branches that have ended, the present one, and those to come.
func (r *Reader) search(f monadic.Search, present ir.Expr) ir.Expr {
	var pending []ir.Expr
	for choice := f.Pending; choice != nil; choice = choice.Earlier {
		for _, alternative := range elements(choice.Alternatives, maxPending+1-len(pending)) {
			pending = append(pending, r.into(choice.Continuation, part{Expr: r.value(alternative)}).computation())
		}
	}
	if len(pending) > maxPending {
		pending[maxPending] = word("…")
	}
	if r.isTopLevel(f) {
		return sum(slices.Concat(r.outcomes(), []ir.Expr{present}, pending))
	}
	var found []ir.Expr
	for _, v := range slices.Backward(elements(f.Found, maxNodes)) {
		found = append(found, &ir.Return{Value: r.value(v)})
	}
	return call("solutions", &ir.Lambda{Param: &ir.Var{Name: "u"}, Body: sum(slices.Concat(found, []ir.Expr{present}, pending))})
}

// isTopLevel reports whether a search is that of the whole term, and not of a call of solutions.
func (r *Reader) isTopLevel(f monadic.Search) bool { return f.ID == r.top }

// into puts a part into a continuation that has been captured.
func (r *Reader) into(k monadic.Captured, p part) part {
	for _, segment := range k {
		for f := segment.Frames; f != nil && !r.TooLarge(); f = f.Rest {
			p = r.frame(f.First, p)
		}
		if segment.Delimiter != nil {
			p = r.frame(segment.Delimiter, p)
		}
	}
	return p
}

func sum(branches []ir.Expr) ir.Expr {
	if len(branches) == 0 {
		return word("mzero")
	}
	e := branches[len(branches)-1]
	for _, branch := range slices.Backward(branches[:len(branches)-1]) {
		e = call("mplus", branch, e)
	}
	return e
}

// word returns a node that prints as exactly this text.
func word(text string) ir.Expr { return &ir.Prim{Primitive: &ir.Primitive{Name: text}} }

func call(name string, args ...ir.Expr) ir.Expr { return apply(word(name), args...) }

func apply(f ir.Expr, args ...ir.Expr) ir.Expr { return ir.Apply(f.Where(), f, args...) }
