package runtime

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// These helpers make a primitive from a Go function of its arguments' values.
// The function is also told the place of the call, for its errors.

type place = *source.Span

//go:noinline
func unary(op func(at place, a Value) Value) primitive {
	return func(call *builtinCall) code {
		at, a := call.at, call.args[0]
		return func(f frame) Value { return op(at, a.get(f)) }
	}
}

//go:noinline
func binary(op func(at place, a, b Value) Value) primitive {
	return func(call *builtinCall) code {
		at, a, b := call.at, call.args[0], call.args[1]
		return func(f frame) Value { return op(at, a.get(f), b.get(f)) }
	}
}

//go:noinline
func ternary(op func(at place, a, b, c Value) Value) primitive {
	return func(call *builtinCall) code {
		at, args := call.at, call.args
		return func(f frame) Value { return op(at, args[0].get(f), args[1].get(f), args[2].get(f)) }
	}
}

//go:noinline
func variadic(op func(at place, args []Value) Value) primitive {
	return func(call *builtinCall) code {
		at, operands := call.at, call.args
		return func(f frame) Value {
			args := make([]Value, len(operands))
			for i := range operands {
				args[i] = operands[i].get(f)
			}
			return op(at, args)
		}
	}
}

//go:noinline
func quaternary(op func(at place, a, b, c, d Value) Value) primitive {
	return func(call *builtinCall) code {
		at, args := call.at, call.args
		return func(f frame) Value { return op(at, args[0].get(f), args[1].get(f), args[2].get(f), args[3].get(f)) }
	}
}

// typed is unary for a primitive that also wants its first type argument.
func typed(op func(at place, a Value, t ir.Type) Value) primitive {
	return func(call *builtinCall) code {
		t := typeArgument(call.whole)
		return unary(func(at place, a Value) Value { return op(at, a, t) })(call)
	}
}

// typeArgument returns the T of `f [T] a b`, or nil.
func typeArgument(call ir.Expr) (t ir.Type) {
	for {
		switch e := call.(type) {
		case *ir.App:
			call = e.Fun
		case *ir.TypeApp:
			call, t = e.Fun, e.Arg
		default:
			return t
		}
	}
}
