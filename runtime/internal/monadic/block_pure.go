package monadic

import (
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// pureBlock has arithmetic, text, comparison and the other primitives that only
// compute. It adds no layer, so its operations are never lifted.
func pureBlock(in *Interpreter) Block {
	primitives := value.Primitives{}
	in.AddPure(primitives)
	operations := operationsOf(primitives)

	// run m is the result of m, whose type says that it has no effect.
	operations["run"] = func(op Operation) Computation { return in.computationOf(op.Node, op.Args[0]) }
	return Block{Operations: operations}
}

// operationsOf makes operations of primitives that both interpreters share. Each
// has a result at once, unless it raises an exception, as `divide 1 0` does. That
// is then a second operation, for the layer Error to answer.
func operationsOf(primitives value.Primitives) Operations {
	operations := Operations{}
	for name, primitive := range primitives {
		operations[name] = func(op Operation) Computation {
			result := primitive.Call(spanOf(op.Node), form.TypeArgument(op.Node), op.Args)
			if result.Is(value.SignalWord) {
				return perform(op.Node, "rethrow", *result.Field(0))
			}
			return unit(result)
		}
	}
	return operations
}

// raised is what such a primitive returns when it raises an exception.
func raised(exception Value) Value { return value.Single(value.SignalWord, exception) }
