package monadic

import (
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/value"
)

// ioBlock is the layer IO: the console, the clock, random numbers and exit.
//
// It is the base monad, at the bottom of every stack. So it lifts nothing, and no
// layer can undo its effects: what a failed branch has printed stays printed. Its
// own operations never come back to an earlier point, so lifting them through the
// other layers changes nothing.
func ioBlock(in *Interpreter) Block {
	primitives := value.Primitives{}
	in.outside.AddPrimitives(&in.Runtime, primitives)
	return Block{Layer: ir.IO, Operations: operationsOf(primitives)}
}
