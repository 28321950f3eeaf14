package monadic

import (
	"poly/internal/base/tree/ir"
)

// Handlers is the layer of all declared operations. No type or order names it.
var Handlers = &ir.Effect{Name: "handlers"}

// handlerBlock has declared operations and their handlers. The paper is older than
// those. For a handler H with the clauses `return x -> r` and `op x k -> c`, and
// frames E that have no handler of op, the rules are
//
//	handle v with H          →  r, where x is v
//	handle E[op v] with H    →  c, where x is v and k is \y -> handle E[y] with H
//
// So a handler is deep, since k puts it back, and k may be called many times.
//
// This layer is above all the others, whatever their order. So its operations are
// lifted through none, and calling k never restores the store. It has no state, and
// lifts the operations of the others unchanged.
func handlerBlock(in *Interpreter) Block {
	return Block{
		Layer: Handlers,
		Operations: Operations{
			"handle": func(op Operation) Computation {
				h := reveal[Handler](op.Args[0])
				in.Continuation.delimit(h)
				return run(h.Handle.Body, h.Env)
			},
			"perform": func(op Operation) Computation {
				effect, argument := reveal[*ir.Effect](op.Args[0]), op.Args[1]
				handles := func(h Handler) bool { return h.clauseFor(effect) != nil }
				if _, ok := nearest(in.Continuation, handles); !ok {
					panic(in.Unhandled(effect, spanOf(op.Node), in.handlers()))
				}
				h, inside := capture(in, handles)
				clause, k := h.clauseFor(effect), partial("resume", hide(h), hide(inside))
				in.tracer.enterClause(clause, inside)
				return run(clause.Body, h.Env.with(clause.Arg, argument).with(clause.Resume, k))
			},
			"resume": func(op Operation) Computation {
				in.reinstate(reveal[Handler](op.Args[0]), reveal[Captured](op.Args[1]))
				return unit(op.Args[2])
			},
		},
	}
}

// Handler is the delimiter `handle [] with …`.
type Handler struct {
	Handle *ir.Handle
	Env    *Env
}

// Resume is called when the handled code has a result.
func (h Handler) Resume(_ *Interpreter, v Value) Computation {
	if clause := h.Handle.Return; clause != nil {
		return run(clause.Body, h.Env.with(clause.Arg, v))
	}
	return unit(v)
}

func (h Handler) Node() ir.Expr { return h.Handle }

func (h Handler) clauseFor(effect *ir.Effect) *ir.Clause {
	for _, clause := range h.Handle.Clauses {
		if clause.Op == effect {
			return clause
		}
	}
	return nil
}

// handlers returns those that are in the continuation, innermost first.
func (in *Interpreter) handlers() (all []*ir.Handle) {
	for h := range delimiters[Handler](in.Continuation) {
		all = append(all, h.Handle)
	}
	return all
}
