package machine

import "poly/internal/base/text/source"

// This file is the form of compiled code: a graph of steps, which run.go follows.

// A proc is the code of a function.
type proc struct {
	start    step
	arity    int // slots that hold arguments
	captures int // slots that hold captured variables
	size     int // slots in all
	source   *function

	// The shape and the tag of its closures, which numbered sets.
	shape shape
	word  int64
}

type stepKind uint8

// A step is one instruction. It reads its operands a to d, puts any result in its
// slot, and goes on to next. A kind may cover only the common case, such as the
// sum of two small integers. For the rest, such as big integers, placeholders and
// bad indexes, the step falls back on its code, or on its function choose.
const (
	runCode       stepKind = iota // slot = code()
	move                          // slot = a
	returnOperand                 // return a
	returnCode                    // return code(), which may be a tail call
	returnSingle                  // return what build1 would, perhaps without building it
	returnPair                    // likewise for build2
	needRoom                      // the frame is larger than a call makes room for
	noteCall                      // a user's code is about to call the library

	build1 // slot = a block with the tag word and the fields a …
	build2
	build3
	build4
	buildMany // … or more

	call0 // slots to = a …; then slot = what callee, or else d, gives in the frame at base
	call1
	call2
	call3
	callMany // with more as the arguments

	jump0 // slots to = a …, all at once; then callee, in the same frame
	jump1
	jump2
	jump3
	jumpMany // slots from slot on = more, by way of those from base on

	tailCall1 // the tail call d (a …)
	tailCall2
	tailCallMany // of more, as for jumpMany

	ifTrue        // next if a, else other
	ifInRange     // next if a is from word to word + otherWord, else other
	ifLess        // next if a < b, else other
	ifSame        // next if a == b, else other
	ifInitialised // next if initialise_array a b c succeeds, else other
	ifEqual       // next if a = b, else other

	matchField // if a has the tag word, slot = a field of it; if otherWord, on to other
	matchPair  // likewise, with both its fields
	matchMany  // likewise, with the fields that the first arm says
	matchTable // the arm at a's tag less word
	matchOther // the step that choose gives

	linkCell // see fast_cons.go
	linkPair
	fillHole

	// The commonest cases of some primitives; see fast_primitives.go.
	addConstant // slot = a + word
	returnSum
	addInts
	subtractInts
	multiplyInts
	divideInts
	remainderInts
	divideByPower    // of two, which is 1 << word
	remainderByPower // likewise
	andInts
	orderInts
	addFloats
	subtractFloats
	multiplyFloats
	divideFloats
	newRef
	readRef
	writeRef
	lengthOfArray
	readElement
	writeElement
	lengthOfString
	readChar
	codeOfChar

	// Two steps in one; see fast_pairs.go.
	addAndJump
	addAndCall
	readMutable
)

type step struct {
	kind        stepKind
	fills       bool // it is a call whose result fills a hole; see fast_cons.go
	negated     bool // it is a test whose code gives False for next
	slot, base  offset
	to          [3]offset
	next, other *step
	callee      *step
	word        int64
	otherWord   int64
	a, b, c, d  operand
	more        []operand
	arms        []arm

	code   code
	choose func(f frame) *step
	at     *source.Span

	// Only a call uses these.
	shape   shape
	parts   offset // where other wants the fields of a result with the tag word
	adapter *proc  // for a function of another shape
	adapted shape  // the shape that the adapter is for

	in          *proc
	region      *region // the try that it is inside
	writes      slotSet
	returnPoint *returnPoint // made when it is first needed
}

// An arm is one alternative of a match. It copies some fields of a value to
// slots, and goes on to next.
type arm struct {
	word         int64
	slot         offset
	first, count int32
	next         *step
}

func (a *arm) enter(f frame, v Value) *step {
	f, fields := f.by(a.slot), fieldsOf(v).from(int(a.first))
	for i := range int(a.count) {
		*f.slot(i) = *fields.slot(i)
	}
	return a.next
}

// nativeProc returns a function whose body is Go code. The code finds its
// arguments in the first slots, and then what the closure has captured.
func nativeProc(arity, captures int, body code) *proc {
	p := &proc{arity: arity, captures: captures}
	p.start = step{kind: returnCode, code: body, in: p}
	return p
}

// A constantPool holds the values that operands point at.
type constantPool struct{ chunks [][]Value }

// constantOperand returns an operand whose value is always v.
func (p *constantPool) constantOperand(v Value) operand {
	if n := len(p.chunks); n == 0 || len(p.chunks[n-1]) == cap(p.chunks[n-1]) {
		p.chunks = append(p.chunks, make([]Value, 0, 256))
	}
	chunk := &p.chunks[len(p.chunks)-1]
	*chunk = append(*chunk, v)
	return operandAt(&(*chunk)[len(*chunk)-1])
}
