// Package monadic defines what MIL means. It is a monadic interpreter after Liang,
// Hudak and Jones, "Monad Transformers and Modular Interpreters", and it is
// written to be read. The fast machine must give the same results.
//
// The interpreter maps each expression to a computation. It builds computations
// with unit and bind, and knows nothing of references, exceptions or choice. Each
// of those is a building block, which adds some operations to the monad. A block
// that is a layer, or monad transformer, also says how the operations of the
// layers below it are lifted through it. That is why the order of the layers
// changes what a program does.
//
// The paper's computations are Haskell functions. Here they are data, and one
// loop carries them out, a transition at a time. This is called
// defunctionalisation, and it has two benefits. A program may recurse a million
// calls deep without using Go's stack, and between any two transitions the whole
// state can be read from the Interpreter's fields.
//
// Read the files in this order:
//
//	monad.go          computations; unit, bind and lift; one transition
//	eval.go           one case for each form of MIL
//	frames.go         what each form does once the value of a part has arrived
//	functions.go      environments, closures and calls
//	continuation.go   the list of frames, and how a part of it is captured
//	block_*.go        one building block each; begin with state and errors
//	toplevel.go       running a definition
//
// The others, trace*.go and overflow.go, only report on a run. Values and the
// primitives that compute with them, such as add_int, are in package value.
package monadic

import (
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/value"
	"poly/runtime/internal/world"
)

// Value is named so often here that it goes without its package.
type Value = value.Value

// blocks lists the building blocks. To add one, write its file and name it here.
func blocks() []func(*Interpreter) Block {
	return []func(*Interpreter) Block{
		pureBlock,
		recursionBlock,
		needBlock,
		collectingBlock,
		handlerBlock,
		errorBlock,
		continuationBlock,
		stateBlock,
		choiceBlock,
		ioBlock,
	}
}

// A Block is one feature of the language.
type Block struct {
	// Layer is the layer that the block adds to the monad, or nil if it adds none.
	Layer *ir.Effect
	// Operations are those that the block answers. One that has the name of a
	// primitive of MIL is what that primitive does.
	Operations Operations
	// Lift makes an operation of a lower layer into an operation of this one. It
	// is nil if this layer passes every operation on unchanged.
	Lift func(Operation) Operation
}

// Operations gives, for the name of each operation, the function that answers it.
// That returns the computation to go on with.
type Operations map[string]func(Operation) Computation

// An Interpreter runs the definitions of one session, and keeps their values.
type Interpreter struct {
	value.Runtime

	// The state between two transitions.
	Current      Computation  // what is to be done now
	Continuation Continuation // what is to be done with its result
	Store        Store

	outside  *world.World
	owners   map[string]*Block     // by the name of an operation
	layers   map[*ir.Effect]*Block // those that have a Lift
	globals  map[*ir.Def]Value
	defining map[*ir.Def]Value // the placeholders of globals that are being evaluated
	used     map[*ir.Def]bool  // the definitions whose code has been run
	tracer   *tracer           // nil unless calls are being recorded
}

// New returns an interpreter whose programs may use maxMemory bytes.
func New(outside *world.World, maxMemory int64) *Interpreter {
	in := &Interpreter{
		Store: Store{Now: &Version{}}, outside: outside, owners: map[string]*Block{}, layers: map[*ir.Effect]*Block{},
		globals: map[*ir.Def]Value{}, defining: map[*ir.Def]Value{}, used: map[*ir.Def]bool{},
	}
	in.Init(maxMemory, raised)
	in.DeepRecursion, in.Closures = in.deepRecursion, in
	for _, build := range blocks() {
		block := build(in)
		for name := range block.Operations {
			in.owners[name] = &block
		}
		if block.Lift != nil {
			in.layers[block.Layer] = &block
		}
	}
	return in
}
