package machine

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// This file compiles a full call of a primitive. There are three sorts:
//
//	a value.Primitive   needs only the values of its arguments, as add_int does
//	a generator         makes code that may use the frame, as choose does
//	a control           compiles its own arguments, as try does

// A generator makes the code for one call, given the operand of its argument.
type generator func(arg operand, at *source.Span) code

// A control compiles a whole call.
type control func(c *compiler, call *site, at *source.Span, pos position)

func (c *compiler) primitive(name string, call *site, at *source.Span, pos position) {
	if compile := c.controls[name]; compile != nil {
		compile(c, call, at, pos)
		return
	}
	if c.useSlotRef(name, call.args, pos.target, at) {
		return
	}
	args := c.operands(call.args)
	s := withOperands(&step{at: at}, args...)
	if generate := c.generators[name]; generate != nil {
		s.code = generate(args[0], at)
	} else if p := c.primitives[name]; p != nil {
		s.code = callOf(p, args, form.TypeArgument(call.whole), at)
	} else { // a building block is written for the monadic interpreter first
		panic(c.Fault(at, "the fast machine has no primitive `%s`; try --interpreter=monadic", name))
	}
	if !c.shortcut(name, s, pos.target) {
		c.runCode(s, pos.target)
	}
}

// callOf returns the code that calls p with the values of some operands. It is
// kept out of line because Go would copy the closures into its caller, and then
// not inline the reads of their operands.
//
//go:noinline
func callOf(p value.Primitive, args []operand, t ir.Type, at *source.Span) code {
	switch op := p.(type) {
	case value.Unary:
		a := args[0]
		return func(f frame) Value { return op(at, a.get(f)) }
	case value.Typed:
		a := args[0]
		return func(f frame) Value { return op(at, a.get(f), t) }
	case value.Binary:
		a, b := args[0], args[1]
		return func(f frame) Value { return op(at, a.get(f), b.get(f)) }
	case value.Ternary:
		return func(f frame) Value { return op(at, args[0].get(f), args[1].get(f), args[2].get(f)) }
	case value.Quaternary:
		return func(f frame) Value { return op(at, args[0].get(f), args[1].get(f), args[2].get(f), args[3].get(f)) }
	}
	return func(f frame) Value {
		values := make([]Value, len(args))
		for i := range args {
			values[i] = args[i].get(f)
		}
		return p.Call(at, t, values)
	}
}

// calling makes a control of code that takes one value, and may make a tail call.
func calling(run func(f frame, at *source.Span, arg Value) Value) control {
	return func(c *compiler, call *site, at *source.Span, pos position) {
		p := nativeProc(1, 0, func(f frame) Value { return run(f, at, *f.slot(0)) })
		c.transfer(&step{callee: &p.start, at: at}, c.operands(call.args), pos.target)
	}
}
