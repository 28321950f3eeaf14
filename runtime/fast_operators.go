package runtime

import (
	"math/bits"
	"slices"

	"poly/internal/tree/ir"
)

// The files named fast hold code for the commonest shapes. It does the
// small-integer case inline, and leaves all else to the general functions.
//
// Two habits of the Go compiler shape them. A closure loads and spills all its
// captured variables on entry, so each captures one pointer to a node. And
// nothing is inlined into a closure whose maker was itself inlined, so small
// makers are marked noinline.

// smallConstant returns e if it is a small integer known now.
func (c *compiler) smallConstant(e ir.Expr) (n int64, ok bool) {
	v, ok := c.constant(e)
	return v.word, ok && v.isSmall()
}

// An arithmetic is an operation on left and either right or a constant.
type arithmetic struct {
	left, right operand
	constant    int64
	*Machine
	at place
}

func (c *compiler) arithmetic(call *builtinCall) *arithmetic {
	return &arithmetic{left: c.operand(call.args[0]), right: c.operand(call.args[1]), Machine: c.Machine, at: call.at}
}

func (c *compiler) withConstant(e ir.Expr, constant int64, at place) *arithmetic {
	return &arithmetic{left: c.operand(e), constant: constant, Machine: c.Machine, at: at}
}

// offset recognises e + k, k + e and e - k for a constant k of modest size.
func (c *compiler) offset(e ir.Expr) (base ir.Expr, k int64, ok bool) {
	if args := ir.CallOf(e, "sub_int"); args != nil {
		k, ok = c.smallConstant(args[1])
		return args[0], -k, ok && isHalfWord(k)
	}
	args := ir.CallOf(e, "add_int")
	for i, arg := range args {
		if k, ok = c.smallConstant(arg); ok && isHalfWord(k) {
			return args[1-i], k, true
		}
	}
	return nil, 0, false
}

//go:noinline
func (n *arithmetic) plusConstant() code {
	return func(f frame) Value {
		a := n.left.get(f)
		if sum := a.word + n.constant; a.isSmall() && sumFits(a.word, n.constant, sum) {
			return small(sum)
		}
		return n.add(n.at, a, small(n.constant))
	}
}

func (c *compiler) addition(call *builtinCall) code {
	if base, k, ok := c.offset(call.whole); ok {
		return c.withConstant(base, k, call.at).plusConstant()
	}
	n := c.arithmetic(call)
	return func(f frame) Value {
		a, b := n.left.get(f), n.right.get(f)
		if sum := a.word + b.word; bothSmall(a, b) && sumFits(a.word, b.word, sum) {
			return small(sum)
		}
		return n.add(n.at, a, b)
	}
}

func (c *compiler) subtraction(call *builtinCall) code {
	if base, k, ok := c.offset(call.whole); ok {
		return c.withConstant(base, k, call.at).plusConstant()
	}
	n := c.arithmetic(call)
	return func(f frame) Value {
		a, b := n.left.get(f), n.right.get(f)
		if difference := a.word - b.word; bothSmall(a, b) && differenceFits(a.word, b.word, difference) {
			return small(difference)
		}
		return n.subtract(n.at, a, b)
	}
}

func (c *compiler) multiplication(call *builtinCall) code {
	for i, arg := range call.args {
		if k, ok := c.smallConstant(arg); ok && isHalfWord(k) {
			n := c.withConstant(call.args[1-i], k, call.at)
			return func(f frame) Value {
				a := n.left.get(f)
				if a.isSmall() && isHalfWord(a.word) {
					return small(a.word * n.constant)
				}
				return n.multiply(n.at, a, small(n.constant))
			}
		}
	}
	n := c.arithmetic(call)
	return func(f frame) Value {
		a, b := n.left.get(f), n.right.get(f)
		if bothSmall(a, b) && isHalfWord(a.word) && isHalfWord(b.word) {
			return small(a.word * b.word)
		}
		return n.multiply(n.at, a, b)
	}
}

func (c *compiler) quotient(call *builtinCall) code {
	k, ok := c.smallConstant(call.args[1])
	if !ok || k <= 0 {
		return binary(c.divide)(c, call)
	}
	n := c.withConstant(call.args[0], k, call.at)
	if shift := uint8(bits.TrailingZeros64(uint64(k))); k == 1<<shift {
		return func(f frame) Value {
			a := n.left.get(f)
			if a.isSmall() && a.word >= 0 {
				return small(a.word >> (shift & 63))
			}
			return n.divide(n.at, a, small(n.constant))
		}
	}
	return func(f frame) Value {
		a := n.left.get(f)
		if a.isSmall() {
			return small(a.word / n.constant)
		}
		return n.divide(n.at, a, small(n.constant))
	}
}

func (c *compiler) remainder(call *builtinCall) code {
	k, ok := c.smallConstant(call.args[1])
	if !ok || k <= 0 {
		return binary(c.modulo)(c, call)
	}
	n := c.withConstant(call.args[0], k, call.at)
	if k&(k-1) == 0 {
		return func(f frame) Value {
			a := n.left.get(f)
			if a.isSmall() && a.word >= 0 {
				return small(a.word & (n.constant - 1))
			}
			return n.modulo(n.at, a, small(n.constant))
		}
	}
	return func(f frame) Value {
		a := n.left.get(f)
		if a.isSmall() {
			return small(a.word % n.constant)
		}
		return n.modulo(n.at, a, small(n.constant))
	}
}

// floatArithmetic compiles + - * or / on floats, with no call for the operation.
func (c *compiler) floatArithmetic(call *builtinCall, op byte) code {
	n := c.arithmetic(call)
	return func(f frame) Value {
		a, b := n.left.get(f), n.right.get(f)
		x, y := a.float(), b.float()
		if !a.isFloat() || !b.isFloat() {
			x, y = n.floats(n.at, a, b)
		}
		switch op {
		case '+':
			return float(x + y)
		case '-':
			return float(x - y)
		case '*':
			return float(x * y)
		}
		return float(x / y)
	}
}

// raising compiles a division that throws an exception for a zero divisor.
func (c *compiler) raising(call *builtinCall, remainder bool, exception Value) code {
	n := c.arithmetic(call)
	return func(f frame) Value {
		a, b := n.left.get(f), n.right.get(f)
		switch {
		case bothSmall(a, b) && b.word > 0 && remainder:
			return small(a.word % b.word)
		case n.settle(b, n.at) == small(0):
			return n.throw(exception, n.at)
		case remainder:
			return n.modulo(n.at, a, b)
		}
		return n.divide(n.at, a, b)
	}
}

// comparison compiles a comparison whose Bool is wanted.
func (c *compiler) comparison(call *builtinCall, relation outcome) code {
	n := c.arithmetic(call)
	return func(f frame) Value {
		a, b := n.left.get(f), n.right.get(f)
		result := same
		switch {
		case !bothSmall(a, b):
			result = n.compare(n.at, a, b, false)
		case a.word < b.word:
			result = less
		case a.word > b.word:
			result = greater
		}
		return boolean(result&relation != 0)
	}
}

// projection compiles `case x of | C a b => b end`, which reads a record's
// field. It returns nil for anything else.
func (c *compiler) projection(e ir.Expr, pos position) code {
	selection, ok := e.(*ir.Case)
	if !ok || pos.run || selection.Suspended || len(selection.Alts) != 1 || selection.Alts[0].Form != ir.ConForm {
		return nil
	}
	alt := selection.Alts[0]
	record, isLocal := selection.Subject.(*ir.Ref)
	field, isField := alt.Body.(*ir.Ref)
	if !isLocal || record.Var.Def != nil || !isField || !slices.Contains(alt.Vars, field.Var) {
		return nil
	}
	general, slot := c.follow(c.flow(e, pos)), c.slots[record.Var]
	word, index := c.tags.word(alt.Con), slices.Index(alt.Vars, field.Var)
	return func(f frame) Value {
		if v := *f.slot(slot); v.is(word) {
			return *v.field(index)
		}
		return general(f)
	}
}
