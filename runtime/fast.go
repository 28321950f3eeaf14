package runtime

import (
	"slices"

	"poly/internal/ir"
)

// This file holds the fast paths: code for the commonest shapes, which does
// the small-integer case inline and leaves all else to the general functions.
// Each call of a Go closure costs about as much as the work in it, so the aim
// is fewer of them.

// smallConstant returns e if it is a small integer known now.
func (c *compiler) smallConstant(e ir.Expr) (n int64, ok bool) {
	v, ok := c.constant(e)
	return v.word, ok && v.isSmall()
}

func (c *compiler) addition(call *builtinCall) code {
	m, at := c.Machine, call.at
	if n, ok := c.smallConstant(call.args[1]); ok {
		return c.plusConstant(call.args[0], n, at)
	}
	if n, ok := c.smallConstant(call.args[0]); ok {
		return c.plusConstant(call.args[1], n, at)
	}
	left, right := c.operand(call.args[0]), c.operand(call.args[1])
	return func(f frame) Value {
		a, b := left.get(f), right.get(f)
		if sum := a.word + b.word; bothSmall(a, b) && sumFits(a.word, b.word, sum) {
			return small(sum)
		}
		return m.add(at, a, b)
	}
}

func (c *compiler) plusConstant(e ir.Expr, n int64, at place) code {
	m, left := c.Machine, c.operand(e)
	return func(f frame) Value {
		a := left.get(f)
		if sum := a.word + n; a.isSmall() && sumFits(a.word, n, sum) {
			return small(sum)
		}
		return m.add(at, a, small(n))
	}
}

func (c *compiler) subtraction(call *builtinCall) code {
	m, at := c.Machine, call.at
	if n, ok := c.smallConstant(call.args[1]); ok && isHalfWord(n) {
		return c.plusConstant(call.args[0], -n, at)
	}
	left, right := c.operand(call.args[0]), c.operand(call.args[1])
	return func(f frame) Value {
		a, b := left.get(f), right.get(f)
		if difference := a.word - b.word; bothSmall(a, b) && differenceFits(a.word, b.word, difference) {
			return small(difference)
		}
		return m.subtract(at, a, b)
	}
}

func (c *compiler) multiplication(call *builtinCall) code {
	m, at, left, right := c.Machine, call.at, c.operand(call.args[0]), c.operand(call.args[1])
	return func(f frame) Value {
		a, b := left.get(f), right.get(f)
		if bothSmall(a, b) && isHalfWord(a.word) && isHalfWord(b.word) {
			return small(a.word * b.word)
		}
		return m.multiply(at, a, b)
	}
}

func (c *compiler) quotient(call *builtinCall) code {
	m, at := c.Machine, call.at
	n, ok := c.smallConstant(call.args[1])
	if !ok || n <= 0 {
		return binary(m.divide)(c, call)
	}
	left := c.operand(call.args[0])
	return func(f frame) Value {
		a := left.get(f)
		if a.isSmall() {
			return small(a.word / n)
		}
		return m.divide(at, a, small(n))
	}
}

func (c *compiler) remainder(call *builtinCall) code {
	m, at := c.Machine, call.at
	n, ok := c.smallConstant(call.args[1])
	if !ok || n <= 0 {
		return binary(m.modulo)(c, call)
	}
	left := c.operand(call.args[0])
	return func(f frame) Value {
		a := left.get(f)
		if a.isSmall() {
			return small(a.word % n)
		}
		return m.modulo(at, a, small(n))
	}
}

// compareAndBranch compiles a conditional on a comparison, with no Bool made
// between the two. It returns nil for any other condition.
func (c *compiler) compareAndBranch(cond, then, otherwise ir.Expr, pos position) code {
	head, args := ir.Spine(cond)
	prim, ok := head.(*ir.Prim)
	if !ok || relations[prim.Name] == 0 || len(args) != 2 {
		return nil
	}
	m, at, relation := c.Machine, new(cond.Where()), relations[prim.Name]
	n, constant := c.smallConstant(args[1])
	left, right := c.operand(args[0]), c.operand(args[1])
	yes, no := c.operandAt(then, pos), c.operandAt(otherwise, pos)
	general := func(f frame, a, b Value) Value {
		if m.compare(at, a, b, false)&relation != 0 {
			return yes.get(f)
		}
		return no.get(f)
	}
	// Among integers each relation is one of three, or the negation of one.
	test, hit, miss := relation, yes, no
	if test != less && test != same && test != greater {
		test, hit, miss = ^relation&(less|same|greater), no, yes
	}
	if constant && isHalfWord(n) {
		low, span := interval(test, n)
		return func(f frame) Value {
			a := left.get(f)
			if !a.isSmall() {
				return general(f, a, small(n))
			}
			if uint64(a.word-low) <= span {
				return hit.get(f)
			}
			return miss.get(f)
		}
	}
	switch test {
	case less:
		return func(f frame) Value {
			a, b := left.get(f), right.get(f)
			if !bothSmall(a, b) {
				return general(f, a, b)
			}
			if a.word < b.word {
				return hit.get(f)
			}
			return miss.get(f)
		}
	case greater:
		return func(f frame) Value {
			a, b := left.get(f), right.get(f)
			if !bothSmall(a, b) {
				return general(f, a, b)
			}
			if a.word > b.word {
				return hit.get(f)
			}
			return miss.get(f)
		}
	}
	return func(f frame) Value {
		a, b := left.get(f), right.get(f)
		if !bothSmall(a, b) {
			return general(f, a, b)
		}
		if a.word == b.word {
			return hit.get(f)
		}
		return miss.get(f)
	}
}

// interval returns the integers that stand in a relation to n: those from low
// to low+span.
func interval(test outcome, n int64) (low int64, span uint64) {
	low, high := n, n
	switch test {
	case less:
		low, high = -1<<63, n-1
	case greater:
		low, high = n+1, 1<<63-1
	}
	return low, uint64(high - low)
}

// onTwoConstructors compiles a case on a list, an option or the like.
func (s *selection) onTwoConstructors(data *ir.Data, general func(frame, Value) Value) code {
	subject := s.subject
	var arms [2]arm
	var words [2]int64
	for i, con := range data.Cons {
		words[i] = s.tags.word(con)
		chosen := s.fallback
		if j := slices.IndexFunc(s.alts, func(alt *ir.Alt) bool { return alt.Con == con }); j >= 0 {
			chosen = s.arms[j]
		}
		if chosen == nil {
			return func(f frame) Value { return general(f, subject.get(f)) }
		}
		arms[i] = *chosen
	}
	return func(f frame) Value {
		v := subject.get(f)
		if v.is(words[1]) {
			a := &arms[1]
			for i := range a.fields {
				*f.slot(a.first + i) = *v.field(i)
			}
			return a.body.get(f)
		}
		if v.is(words[0]) {
			a := &arms[0]
			for i := range a.fields {
				*f.slot(a.first + i) = *v.field(i)
			}
			return a.body.get(f)
		}
		return general(f, v)
	}
}

// onSmallIntegers compiles a case on a few small integers, or returns nil.
func (s *selection) onSmallIntegers(general func(frame, Value) Value) code {
	var numbers []int64
	for _, alt := range s.alts {
		if len(s.alts) > 8 || !literal(alt.Lit).isSmall() {
			return nil
		}
		numbers = append(numbers, literal(alt.Lit).word)
	}
	return func(f frame) Value {
		v := s.subject.get(f)
		if !v.isSmall() {
			return general(f, v)
		}
		for i, n := range numbers {
			if v.word == n {
				return s.arms[i].body.get(f)
			}
		}
		return s.otherwise(f, v)
	}
}

// tailCallKnown compiles a tail call of known code.
func tailCallKnown(p *proc, base int, args []operand) code {
	signal := tailCall(p)
	switch len(args) {
	case 1:
		a := args[0]
		return func(f frame) Value {
			*f.slot(0) = a.get(f)
			return signal
		}
	case 2:
		a, b := args[0], args[1]
		return func(f frame) Value {
			x, y := a.get(f), b.get(f)
			*f.slot(0), *f.slot(1) = x, y
			return signal
		}
	case 3:
		a, b, c := args[0], args[1], args[2]
		return func(f frame) Value {
			x, y, z := a.get(f), b.get(f), c.get(f)
			*f.slot(0), *f.slot(1), *f.slot(2) = x, y, z
			return signal
		}
	}
	return func(f frame) Value {
		replace(f, base, args)
		return signal
	}
}

// nestedCallKnown compiles any other call of known code.
func (m *Machine) nestedCallKnown(p *proc, base int, args []operand, sealedAt place) code {
	return func(f frame) Value {
		callee := f.from(base)
		for i := range args {
			*callee.slot(i) = args[i].get(f)
		}
		v := tailCall(p)
		if !m.needsAttention(callee) {
			v = p.body(callee)
		}
		if v.word == signalWord {
			return m.conclude(callee, v, sealedAt)
		}
		return v
	}
}
