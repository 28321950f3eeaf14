// Package value is what the two interpreters share: the values of MIL, and the
// primitives whose meaning does not depend on how control or the store is done.
// So arithmetic, text, comparison, hashing and printing are each written once.
//
//	value.go         the layout of a value in memory
//	check.go         taking a value apart, after checking its kind
//	placeholder.go   recursive values that do not exist yet
//	primitive.go     the table of primitives; the files that it names fill it
//	print*.go        values as text
//	errors.go        the run-time errors
//	warnings.go      the run-time warnings
//
// Types are erased, but every value keeps a tag and every primitive checks it.
// So a program that defeats the type system gets an error, not a crash.
package value

import (
	"context"

	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/limits"
)

// A Runtime is the part of an interpreter's state that primitives use. Each
// interpreter embeds one.
type Runtime struct {
	limits.Watchdog
	Dialect  *dialect.Dialect // in which results and errors are printed
	Order    ir.Order         // of the layers; it is nil while plain MIL runs
	Closures Closures         // the interpreter itself
	// InScope, if set, reports whether a name alone means a constructor or a field of
	// the type with some path.
	InScope func(name, typePath string) bool

	// UserCall is the latest call from the user's code into the library.
	UserCall *source.Span
	// ThrownAt is where the latest exception was raised.
	ThrownAt *source.Span
	// Jumps grows at each operation, choice, callcc, call of callcc's continuation and
	// new run. While it stays the same, no computation is abandoned or copied.
	Jumps int64
	// Warn is told of each warning, unless it is nil.
	Warn func(*diag.Diagnostic)

	throw        func(exception Value) Value
	words        map[*ir.Constructor]int64
	constructors []*ir.Constructor // by number
	strings      map[*ir.Lit]Value
	badIndex     badIndex
	warned       warned
}

// Init prepares rt for programs that may use maxMemory bytes. When a primitive
// raises an exception, it returns what throw makes of it. That must be of
// SignalKind, so that it cannot be taken for a result.
func (rt *Runtime) Init(maxMemory int64, throw func(exception Value) Value) {
	rt.MaxMemory, rt.Dialect, rt.throw = maxMemory, dialect.Poly, throw
	rt.words, rt.strings = map[*ir.Constructor]int64{ir.False: FalseWord, ir.True: TrueWord}, map[*ir.Lit]Value{}
	rt.WordOf(ir.Nil) // lists come first, so that NilWord and ConsWord can be constants
}

// Guard calls run on behalf of a definition, under an order of the layers and
// within the limits. It returns the error with which run halts, if it does.
func (rt *Runtime) Guard(ctx context.Context, definition source.Span, order ir.Order, run func()) error {
	rt.Order, rt.UserCall = order, &definition
	rt.Jumps++
	return rt.Watchdog.Guard(ctx, definition, run)
}

// Throw raises an exception. A primitive must return its result at once.
func (rt *Runtime) Throw(exception Value, at *source.Span) Value {
	rt.ThrownAt = rt.UserSpan(at)
	return rt.throw(exception)
}

// WordOf returns the tag of the values that a constructor builds. The
// constructors of one type get consecutive numbers, in the order in which they
// are declared, so comparing two tags compares the constructors.
func (rt *Runtime) WordOf(con *ir.Constructor) int64 {
	if word, ok := rt.words[con]; ok {
		return word
	}
	all := con.Data.Cons
	if con.Data == ir.Exn.Data { // an open type, which does not list its constructors
		all = []*ir.Constructor{con}
	}
	for _, c := range all {
		rt.words[c] = Tag(ConstructorKind, int64(len(rt.constructors)))
		rt.constructors = append(rt.constructors, c)
	}
	return rt.words[con]
}

// ConstructorOf returns the constructor of v. The caller has checked the kind.
func (rt *Runtime) ConstructorOf(v Value) *ir.Constructor { return rt.constructors[v.Detail()] }

// Construct applies a constructor to all its fields.
func (rt *Runtime) Construct(con *ir.Constructor, fields ...Value) Value {
	return BlockOf(rt.WordOf(con), fields...)
}

// Literal returns the value of a literal. A string literal gives the same string
// each time, so `let s = "a" in s == s` holds even after s has been inlined.
func (rt *Runtime) Literal(e *ir.Lit) Value {
	switch e.Type {
	case ir.Int:
		return BigInt(e.Int)
	case ir.Float:
		return Float(e.Float)
	case ir.Char:
		return Char(e.Char)
	case ir.String:
		if _, ok := rt.strings[e]; !ok {
			rt.strings[e] = String(e.String)
		}
		return rt.strings[e]
	}
	return Unit()
}
