package monadic

import (
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/value"
)

// collectingBlock has collect, which the library uses for Format.asprintf and
// Lazy.force. `collect f` calls f with a new function, emit. It returns f's result,
// and the values that were given to emit, the latest first:
//
//	collect (\emit -> emit 1; emit 2; "done")   →   ("done", [2, 1])
//
// The values are kept in the continuation, as a handler would keep them. So this
// adds no layer, and each resumption of a continuation has its own values. If its
// collect is not in the continuation, emit does nothing and returns False.
func collectingBlock(in *Interpreter) Block {
	return Block{Operations: Operations{
		"collect": func(op Operation) Computation {
			c := Collector{Call: &op.Node, Emitted: value.Bare(value.NilWord)}
			in.Continuation.delimit(c)
			return in.applyAndRun(op.Node, op.Args[0], partial("emit", hide(c)))
		},
		"emit": func(op Operation) Computation {
			wanted := reveal[Collector](op.Args[0]).is
			_, running := nearest(in.Continuation, wanted)
			if running {
				c, inside := split(&in.Continuation, wanted)
				c.Emitted = value.Pair(value.ConsWord, op.Args[1], c.Emitted)
				in.Continuation.join(c, inside)
			}
			return unit(value.Bool(running))
		},
	}}
}

// Collector is the delimiter `collect []`.
type Collector struct {
	Call    *ir.Expr // its address tells one run of collect from another
	Emitted Value
}

func (c Collector) is(other Collector) bool { return c.Call == other.Call }

func (c Collector) Resume(_ *Interpreter, result Value) Computation {
	return unit(value.Tuple(result, c.Emitted))
}

func (c Collector) Node() ir.Expr { return *c.Call }
