package runtime

import "poly/internal/text/source"

// These helpers make a primitive from a Go function of its arguments' values.
// The function is also told the place of the call, for its errors.

type place = *source.Span

//go:noinline
func unary(op func(at place, a Value) Value) primitive {
	return func(c *compiler, call *builtinCall) code {
		at, a := call.at, c.operand(call.args[0])
		return func(f frame) Value { return op(at, a.get(f)) }
	}
}

//go:noinline
func binary(op func(at place, a, b Value) Value) primitive {
	return func(c *compiler, call *builtinCall) code {
		at, a, b := call.at, c.operand(call.args[0]), c.operand(call.args[1])
		return func(f frame) Value { return op(at, a.get(f), b.get(f)) }
	}
}

//go:noinline
func ternary(op func(at place, a, b, c Value) Value) primitive {
	return func(c *compiler, call *builtinCall) code {
		at, args := call.at, c.operands(call.args)
		return func(f frame) Value { return op(at, args[0].get(f), args[1].get(f), args[2].get(f)) }
	}
}
