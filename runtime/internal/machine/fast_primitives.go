package machine

import (
	"math"
	"math/bits"
	"strings"

	"poly/runtime/internal/value"
)

// This file chooses a kind of step that does the commonest case of a primitive
// without calling its code.

var shortcuts = map[string]stepKind{
	"add_int": addInts, "sub_int": subtractInts, "mul_int": multiplyInts, "and_int": andInts,
	"quot_int": divideInts, "divide": divideInts, "div_int": divideInts, "rem_int": remainderInts, "modulo": remainderInts,
	"identical": ifSame, "initialise_array": ifInitialised, "order_of": orderInts, "checked_order_of": orderInts,
	"add_float": addFloats, "sub_float": subtractFloats, "mul_float": multiplyFloats, "quot_float": divideFloats,
	"new_ref": newRef, "read_ref": readRef, "write_ref": writeRef, "array_length": lengthOfArray,
	"read_array": readElement, "peek_array": readElement, "write_array": writeElement, "poke_array": writeElement,
	"string_length": lengthOfString, "string_at": readChar, "char_at": readChar, "char_to_int": codeOfChar,
}

// shortcut emits s, which runs the code of the named primitive, as a quicker
// kind of step. It reports false if there is none.
func (c *compiler) shortcut(name string, s *step, t *target) bool {
	if relation := value.Relations[strings.TrimPrefix(name, "checked_")]; relation != 0 {
		chooseTest(relation, s)
		c.decide(s, t)
		return true
	}
	switch s.kind = shortcuts[name]; s.kind {
	case runCode:
		return false
	case writeRef, writeElement: // these store no result
		s.slot = offsetOf(c.top)
		c.emit(s)
		c.give(c.constantOperand(value.Unit()), t, s.at)
	case ifSame, ifInitialised:
		c.decide(s, t)
	case addInts, subtractInts:
		c.sum(s, t)
	case divideInts, remainderInts:
		if k, ok := smallConstant(s); ok && k > 0 && k&(k-1) == 0 {
			s.kind, s.word = s.kind+divideByPower-divideInts, int64(bits.TrailingZeros64(uint64(k)))
		}
		c.produce(s, t)
	default:
		c.produce(s, t)
	}
	return true
}

// smallConstant returns b, if a is a slot and b a number of modest size.
func smallConstant(s *step) (k int64, ok bool) {
	if s.a.isConstant() || !s.b.isConstant() {
		return 0, false
	}
	b := s.b.constant()
	return b.Word, b.IsSmall() && b.Word == int64(int32(b.Word))
}

func (c *compiler) sum(s *step, t *target) {
	if s.kind == addInts && s.a.isConstant() {
		s.a, s.b = s.b, s.a
	}
	switch k, constant := smallConstant(s); {
	case s.kind == addInts && t.kind == toCaller:
		s.kind = returnSum // which goes on to the next step only if it falls back
	case s.kind == addInts && constant:
		s.kind, s.word = addConstant, k
	case constant:
		s.kind, s.word = addConstant, -k
	}
	c.produce(s, t)
}

// chooseTest picks the step for a comparison. Each relation is <, = or >, or the
// negation of one of them. That fails for NaN, so the steps leave NaN to the code
// of the primitive.
func chooseTest(relation value.Outcome, s *step) {
	if relation != value.Less && relation != value.Same && relation != value.Greater {
		relation, s.negated = ^relation&(value.Less|value.Same|value.Greater), true
	}
	switch k, constant := smallConstant(s); {
	case constant && relation == value.Less:
		s.kind, s.word, s.otherWord = ifInRange, math.MinInt64, k-1+math.MinInt64
	case constant && relation == value.Greater:
		s.kind, s.word, s.otherWord = ifInRange, k+1, math.MaxInt64-(k+1)
	case constant:
		s.kind, s.word = ifInRange, k
	case relation == value.Same:
		s.kind = ifEqual
	case relation == value.Greater:
		s.kind, s.a, s.b = ifLess, s.b, s.a
	default:
		s.kind = ifLess
	}
}

// decide emits a test, which makes a Bool only if one is wanted.
func (c *compiler) decide(s *step, t *target) {
	if t.kind == toBranch {
		c.fork(s, t)
		return
	}
	branch := &target{kind: toBranch}
	c.fork(s, branch)
	c.pending = branch.exits
	c.give(c.constantOperand(value.Bool(true)), t, s.at)
	c.pending = branch.falseExits
	c.give(c.constantOperand(value.Bool(false)), t, s.at)
}

// quotientByPower is n / 2ᵏ, which unlike a bare shift rounds towards zero.
func quotientByPower(n, k int64) int64 { return (n + n>>63&(1<<(k&63)-1)) >> (k & 63) }
