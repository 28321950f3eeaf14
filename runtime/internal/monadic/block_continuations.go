package monadic

import "poly/internal/base/tree/ir"

// continuationBlock is the layer Cont: callcc. In the paper it is
//
//	ContT r m a  =  (a -> m r) -> m r
//	callcc f     =  \k -> f (\v -> \_ -> k v) k
//
// Here k is the Continuation, up to the nearest search. The top-level item is one,
// so a jump never leaves its item.
//
// A jump comes back to the callcc, so it restores the layers that the callcc was
// lifted through. This layer has no state of its own, and so lifts the operations
// of the others unchanged. That is why the order of Error and Cont does not matter.
func continuationBlock(in *Interpreter) Block {
	return Block{
		Layer: ir.Cont,
		Operations: Operations{
			"callcc": func(op Operation) Computation {
				in.requireSearch()
				search, k := capture(in, anySearch)
				in.reinstate(search, k) // f runs in the same continuation
				return in.applyAndRun(op.Node, op.Args[0], partial("jump", hide(Target{search.ID, k, op.Restore, op.Node})))
			},
			"jump": func(op Operation) Computation {
				to := reveal[Target](op.Args[0])
				if _, running := nearest(in.Continuation, to.Search.is); !running {
					panic(in.Expired(spanOf(to.Callcc), to.Search.item != nil))
				}
				in.Jumps++
				in.reinstate(discard(in, to.Search.is), to.Continuation)
				return to.Restore.then(unit(op.Args[1]))
			},
		},
	}
}

// A Target is a continuation that callcc has captured.
type Target struct {
	Search       *SearchID // the one that it reaches to
	Continuation Captured
	Restore      Restore
	Callcc       ir.Expr
}
