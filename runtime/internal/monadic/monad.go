package monadic

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
)

// A Computation is a value of the interpreter's monad. It describes some work,
// and building it does none. It is never changed, so it may be run many times.
type Computation interface{ computation() }

type (
	// Unit has a result, and no effect.
	Unit struct{ Value Value }

	// Bind runs First, and gives its result to Then.
	Bind struct {
		First Computation
		Then  Frame
	}

	// Eval stands for the computation that eval returns for an expression. The
	// call of eval is put off so that it never has to call itself.
	Eval struct {
		Expr ir.Expr
		Env  *Env
	}

	// An Operation asks a building block to do something, such as `read_ref r`.
	Operation struct {
		Name string
		Args []Value
		Node ir.Expr // the expression that asked for it

		// The rest is filled in as the operation is lifted through the layers
		// above its own.
		Restore          Restore
		ErrorsAreResults bool // see block_errors.go
	}
)

func (Unit) computation()      {}
func (Bind) computation()      {}
func (Eval) computation()      {}
func (Operation) computation() {}

// A Frame is the function `\v -> …` on the right of a bind, as data. Its fields
// are the variables that the function would capture, and Resume is its body.
type Frame interface {
	Resume(in *Interpreter, v Value) Computation
	// Node returns the expression that is waiting for the value.
	Node() ir.Expr
}

// unit is the monad's return.
func unit(v Value) Computation { return Unit{v} }

// bind is the monad's >>=.
func bind(first Computation, then Frame) Computation { return Bind{first, then} }

// perform returns the computation that performs one operation.
func perform(node ir.Expr, name string, args ...Value) Operation {
	return Operation{Name: name, Args: args, Node: node}
}

// Step makes one transition. It returns false, and does nothing, once Current is
// the Unit of the final result.
//
// Writing k for the frames that are waiting, the cases for Bind and Unit are two
// of the monad laws:
//
//	(m >>= f) >>= k        =  m >>= (\v -> f v >>= k)     associativity
//	unit v >>= (f, then k) =  f v >>= k                   left identity
func (in *Interpreter) Step() bool {
	switch c := in.Current.(type) {
	case Eval:
		in.Current = in.eval(c.Expr, c.Env)
	case Bind:
		in.Continuation.push(c.Then)
		in.Current = c.First
	case Unit:
		frame := in.Continuation.pop()
		if frame == nil {
			return false
		}
		in.Current = frame.Resume(in, c.Value)
	case Operation:
		answer := in.owners[c.Name].Operations[c.Name]
		in.Current = answer(in.lift(c))
	}
	return true
}

// lift passes an operation through each layer that is above its own.
//
// A program runs in the whole stack of layers, but an operation is defined for
// just one. In the paper, each transformer has a lift that turns an operation of
// the monad below it into one of its own. In the default order, `choose` belongs to
// NonDet and is lifted three times:
//
//	Error Cont State NonDet      lift (lift (lift choose))
//
// For most pairs of layers that changes nothing. It matters when the operation
// can come back to an earlier point, as `choose`, `try` and `callcc` do, and the
// layer above has a state. See Restore.
func (in *Interpreter) lift(op Operation) Operation {
	for _, layer := range in.LayersAbove(op) {
		if block := in.layers[layer]; block != nil {
			op = block.Lift(op)
		}
	}
	return op
}

// LayerOf returns the layer that answers an operation, or nil if it needs none.
func (in *Interpreter) LayerOf(op Operation) *ir.Effect { return in.owners[op.Name].Layer }

// LayersAbove returns those that an operation is lifted through, outermost first.
func (in *Interpreter) LayersAbove(op Operation) ir.Order {
	layer := in.LayerOf(op)
	if i := slices.Index(in.Order, layer); i >= 0 {
		return in.Order[:i]
	}
	if layer == ir.IO { // it is always at the bottom
		return in.Order
	}
	if call, ok := op.Node.(*ir.App); ok && op.Name == "catch_error" {
		return form.CatchLayers(call) // plain MIL has no order, but writes the stack in its types
	}
	return nil
}

// A Restore is the operations that put some layers back in an earlier state.
//
// The state transformer lifts a catch like this, where s is the state:
//
//	catch m h  =  \s -> catch (m s) (\e -> h e s)
//
// The catch of the layer below knows nothing of s, so the handler can only be
// given the s from before m began, and the writes of m are lost. The same holds
// for any layer that has a state, and any operation that comes back later. So
// such a layer lifts an operation by adding "put my state back as it is now" to
// its Restore, and the operation runs that each time it comes back.
type Restore []Operation

// restoring returns op with one more operation in its Restore.
func (op Operation) restoring(name string, state Value) Operation {
	op.Restore = append(op.Restore, perform(op.Node, name, state))
	return op
}

// then returns the computation that restores the layers, and goes on with m.
func (r Restore) then(m Computation) Computation {
	for _, op := range r {
		m = bind(op, Sequence{op.Node, m})
	}
	return m
}

// Sequence is `[] >> m`: it ignores the result, and goes on with a computation.
type Sequence struct {
	Cause ir.Expr
	Next  Computation
}

func (f Sequence) Resume(*Interpreter, Value) Computation { return f.Next }
func (f Sequence) Node() ir.Expr                          { return f.Cause }

// spanOf returns where an expression is in the source, for an error.
func spanOf(e ir.Expr) *source.Span {
	if app, ok := e.(*ir.App); ok { // the usual case, which needs no copy
		return &app.Span
	}
	return new(e.Where())
}
