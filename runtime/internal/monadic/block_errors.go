package monadic

import (
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/limits"
)

// errorBlock is the layer Error: exceptions. In the paper it is
//
//	ErrorT m a  =  m (Ok a | Error e)
//
// A try comes back to where it began when it runs its handler, so it restores the
// layers that it was lifted through. Raising an exception lifts through them all
// unchanged.
//
// To the layers below this one, an exception is just another result. Only a search
// looks at results, so only that is changed by being lifted through Error: an
// exception then ends one branch, and not the whole search.
func errorBlock(in *Interpreter) Block {
	try := func(op Operation) Computation {
		catch := Catch{Try: op.Node, Handler: op.Args[1], Restore: op.Restore, Depth: len(form.CatchLayers(op.Node.(*ir.App)))}
		return bind(in.computationOf(op.Node, op.Args[0]), catch)
	}
	return Block{
		Layer: ir.Error,
		Operations: Operations{
			"try":         try,
			"catch_error": try,
			"throw_error": func(op Operation) Computation {
				in.ThrownAt = in.UserSpan(spanOf(op.Node))
				return in.throw(op.Args[0])
			},
			// rethrow is for an exception whose origin has been noted already.
			"rethrow": func(op Operation) Computation {
				in.ThrownAt = in.UserSpan(in.ThrownAt) // hand-written MIL may not have raised any
				return in.throw(op.Args[0])
			},
		},
		Lift: func(op Operation) Operation {
			op.ErrorsAreResults = true
			return op
		},
	}
}

// throw drops frames until one of them deals with the exception. That is the
// equation of this layer's bind, used once for each frame:
//
//	Error e >>= f  =  Error e
//
// Plain MIL may have several layers of errors, as in `Error Int ::: Error Char`.
// There an exception starts in the top layer of its monad, each lift that it
// passes moves it deeper, and a catch takes only those at its own depth. In any
// other program every depth is 0.
func (in *Interpreter) throw(exception Value) Computation {
	for depth := 0; ; {
		switch frame := in.Continuation.pop().(type) {
		case Catch:
			if frame.Depth == depth {
				return frame.Restore.then(in.applyAndRun(frame.Try, frame.Handler, exception))
			}
		case Lifted:
			depth += form.ErrorShift(frame.Lift)
		case Search:
			if frame.ErrorsAreResults {
				return frame.failed(in, exception)
			}
		case Define:
			panic(in.Impure(&frame.Def.Span))
		case tracedCall:
			frame.raised(exception)
		case nil:
			panic(limits.Halt{Err: in.Uncaught(exception)})
		}
	}
}

// Catch is `try [] h`. A result passes it by, and an exception stops at it.
type Catch struct {
	Try     ir.Expr
	Handler Value
	Restore Restore
	Depth   int // of its layer, in plain MIL
}

func (Catch) Resume(_ *Interpreter, v Value) Computation { return unit(v) }
func (f Catch) Node() ir.Expr                            { return f.Try }

// Lifted is `lift [M => N] []`, in plain MIL.
type Lifted struct{ Lift *ir.Lift }

func (Lifted) Resume(_ *Interpreter, v Value) Computation { return unit(v) }
func (f Lifted) Node() ir.Expr                            { return f.Lift }
