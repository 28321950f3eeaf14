package runtime

import (
	"math"
	"math/bits"
	"strings"
)

// The files named fast make common code quicker, and change nothing else.
//
// This one chooses a step that does the commonest case of a primitive without
// calling its code.

var shortcuts = map[string]stepKind{
	"add_int": addInts, "sub_int": subtractInts, "mul_int": multiplyInts, "and_int": andInts,
	"quot_int": divideInts, "divide": divideInts, "div_int": divideInts, "rem_int": remainderInts, "modulo": remainderInts,
	"identical": ifSame, "order_of": orderInts, "checked_order_of": orderInts,
	"add_float": addFloats, "sub_float": subtractFloats, "mul_float": multiplyFloats, "quot_float": divideFloats,
	"new_ref": newRef, "read_ref": readRef, "write_ref": writeRef, "array_length": lengthOfArray,
	"read_array": readElement, "peek_array": readElement, "write_array": writeElement, "poke_array": writeElement,
	"string_length": lengthOfString, "string_at": readChar, "char_at": readChar, "char_to_int": codeOfChar,
}

// shortcut emits s, which runs the code of the named primitive, as a quicker
// kind of step. It reports false if there is none.
func (c *compiler) shortcut(name string, s *step, t *target) bool {
	if relation := relations[strings.TrimPrefix(name, "checked_")]; relation != 0 {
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
		c.give(c.fixed(unit()), t, s.at)
	case ifSame:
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
	return b.word, b.isSmall() && b.word == int64(int32(b.word))
}

func (c *compiler) sum(s *step, t *target) {
	if s.kind == addInts && s.a.isConstant() {
		s.a, s.b = s.b, s.a
	}
	switch k, constant := smallConstant(s); {
	case s.kind == addInts && t.kind == toCaller:
		s.kind = giveSum // which goes on to the next step only if it falls back
	case s.kind == addInts && constant:
		s.kind, s.word = addConstant, k
	case constant:
		s.kind, s.word = addConstant, -k
	}
	c.produce(s, t)
}

// chooseTest uses the fact that, with NaN left to the primitive's code, each
// relation is <, = or >, or the negation of one.
func chooseTest(relation outcome, s *step) {
	if relation != less && relation != same && relation != greater {
		relation, s.negated = ^relation&(less|same|greater), true
	}
	switch k, constant := smallConstant(s); {
	case constant && relation == less:
		s.kind, s.word, s.otherWord = ifInRange, math.MinInt64, k-1+math.MinInt64
	case constant && relation == greater:
		s.kind, s.word, s.otherWord = ifInRange, k+1, math.MaxInt64-(k+1)
	case constant:
		s.kind, s.word = ifInRange, k
	case relation == same:
		s.kind = ifEqual
	case relation == greater:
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
	c.give(c.fixed(boolean(true)), t, s.at)
	c.pending = branch.falseExits
	c.give(c.fixed(boolean(false)), t, s.at)
}

// quotientByPower is n / 2ᵏ, which unlike a bare shift rounds towards zero.
func quotientByPower(n, k int64) int64 { return (n + n>>63&(1<<(k&63)-1)) >> (k & 63) }

func orderOf(a, b int64) (order int64) {
	if a > b {
		order = 1
	}
	if a < b {
		order = -1
	}
	return order
}

// rankFlat orders the commonest keys: integers, strings, and tuples that begin
// with them. It returns 0 if that does not settle it.
func rankFlat(a, b Value) outcome {
	if a.word != b.word || a.kind() != tupleKind || b.kind() != tupleKind {
		return rankScalars(a, b)
	}
	for i := range int(a.detail()) {
		if result := rankScalars(*a.field(i), *b.field(i)); result != same {
			return result
		}
	}
	return same
}

func rankScalars(a, b Value) outcome {
	switch {
	case bothSmall(a, b):
		return outcomeOf(int(orderOf(a.word, b.word)))
	case bothBare(a, b) && a.word == b.word:
		return same
	case a.is(stringWord) && b.is(stringWord):
		return outcomeOf(strings.Compare(unboxed[str](a).text, unboxed[str](b).text))
	}
	return 0
}

// skipSame goes down two lists, or the like, for as long as their elements are the
// same integers or strings. It returns the two values that are left to decide.
func (m *Machine) skipSame(a, b Value) (Value, Value) {
	for a.word == b.word && a != b && a.kind() == constructorKind && b.kind() == constructorKind {
		m.tick()
		last := len(m.constructorOf(a).Fields) - 1 // a != b, so they have some
		for i := range last {
			if result := rankScalars(*a.field(i), *b.field(i)); result == 0 {
				return a, b
			} else if result != same {
				return *a.field(i), *b.field(i)
			}
		}
		a, b = *a.field(last), *b.field(last)
	}
	return a, b
}
