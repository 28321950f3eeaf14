package runtime

import "math/bits"

// This file is the loop that follows steps. A call of compiled code takes none
// of Go's stack: the slot below the callee's frame links back to the call.
//
// The loop is one function because calling another for a step would cost more
// than most steps do.

// follow runs from a step to the end of its frame, and gives a value or an
// unwinding.
func (m *Machine) follow(f frame, s *step) Value {
	floor := f
	var v Value // a result on its way to a caller, or a function being called
next:
	switch s.kind {
	case runCode:
		if v = s.code(f); isUnwinding(v) {
			goto unwinding
		}
		*f.at(s.slot), s = v, s.next
		goto next
	case move:
		*f.at(s.slot), s = s.a.get(f), s.next
		goto next
	case give:
		v = s.a.get(f)
		goto deliver
	case giveCode:
		v = s.code(f)
		goto returned
	case giveSingle:
		a := s.a.get(f)
		if f != floor {
			if caller, call := f.caller(); call.word == s.word {
				f, s = caller, call.other
				*f.at(call.parts) = a
				goto next
			}
		}
		v = single(s.word, a)
		goto deliver
	case givePair:
		a, b := s.a.get(f), s.b.get(f)
		if f != floor {
			if caller, call := f.caller(); call.word == s.word {
				f, s = caller, call.other
				*f.at(call.parts), *f.by(call.parts).slot(1) = a, b
				goto next
			}
		}
		v = pair(s.word, a, b)
		goto deliver
	case needRoom:
		if m.hasRoom(f, s.in.size) {
			s = s.next
			goto next
		}
		v = m.moveOn(f, s.next)
		goto returned
	case noteCall:
		m.userCall, s = s.at, s.next
		goto next

	case build1:
		b := new([1]Value)
		b[0] = s.a.get(f)
		*f.at(s.slot), s = pointing(s.word, b), s.next
		goto next
	case build2:
		b := new([2]Value)
		b[0], b[1] = s.a.get(f), s.b.get(f)
		*f.at(s.slot), s = pointing(s.word, b), s.next
		goto next
	case build3:
		b := new([3]Value)
		b[0], b[1], b[2] = s.a.get(f), s.b.get(f), s.c.get(f)
		*f.at(s.slot), s = pointing(s.word, b), s.next
		goto next
	case build4:
		b := new([4]Value)
		b[0], b[1], b[2], b[3] = s.a.get(f), s.b.get(f), s.c.get(f), s.d.get(f)
		*f.at(s.slot), s = pointing(s.word, b), s.next
		goto next
	case buildMany:
		*f.at(s.slot), s = blockOf(s.word, s.more, f), s.next
		goto next

	case callMany:
		for i := range s.more {
			*f.by(s.base).slot(i) = s.more[i].get(f)
		}
		goto call
	case call3:
		*f.at(s.to[2]) = s.c.get(f)
		fallthrough
	case call2:
		*f.at(s.to[1]) = s.b.get(f)
		fallthrough
	case call1:
		*f.at(s.to[0]) = s.a.get(f)
		fallthrough
	case call0:
		goto call

	case jump0:
		s = s.callee
		goto entered
	case jump1:
		*f.at(s.to[0]), s = s.a.get(f), s.callee
		goto entered
	case jump2:
		a, b := s.a.get(f), s.b.get(f)
		*f.at(s.to[0]), *f.at(s.to[1]), s = a, b, s.callee
		goto entered
	case jump3:
		a, b, c := s.a.get(f), s.b.get(f), s.c.get(f)
		*f.at(s.to[0]), *f.at(s.to[1]), *f.at(s.to[2]), s = a, b, c, s.callee
		goto entered
	case jumpMany:
		s.moveAll(f)
		s = s.callee
		goto entered

	case leave1:
		v = s.d.get(f)
		*f.slot(0) = s.a.get(f)
		goto apply
	case leave2:
		v = s.d.get(f)
		*f.slot(0), *f.slot(1) = s.a.get(f), s.b.get(f)
		goto apply
	case leaveMany:
		v = s.d.get(f)
		s.moveAll(f)
		goto apply

	case ifTrue:
		if a := s.a.get(f); a.is(trueWord) {
			goto yes
		} else if a.is(falseWord) {
			goto no
		}
	case ifInRange:
		if a := s.a.local(f); a.isSmall() {
			if uint64(a.word-s.word) <= uint64(s.otherWord) {
				goto yes
			}
			goto no
		}
	case ifLess:
		if a, b := s.a.get(f), s.b.get(f); bothSmall(a, b) || bothBare(a, b) {
			if a.word < b.word {
				goto yes
			}
			goto no
		} else if bothFloats(a, b) {
			if a.float() < b.float() {
				goto yes
			} else if a.float() >= b.float() {
				goto no
			}
		} else if result := rankFlat(a, b); result == less {
			goto yes
		} else if result != 0 {
			goto no
		}
	case ifSame:
		if a, b := s.a.get(f), s.b.get(f); a == b {
			goto yes
		} else if a.word != pendingWord && b.word != pendingWord && a.word != bigWord {
			goto no
		}
	case ifEqual:
		if a, b := s.a.get(f), s.b.get(f); bothSmall(a, b) || bothBare(a, b) {
			if a.word == b.word {
				goto yes
			}
			goto no
		} else if a.is(stringWord) && b.is(stringWord) {
			if unboxed[str](a).text == unboxed[str](b).text {
				goto yes
			}
			goto no
		} else if a.word != b.word && a.kind() == constructorKind && b.kind() == constructorKind {
			goto no
		}

	case matchField:
		if a := s.a.local(f); a.is(s.word) {
			*f.at(s.slot) = *a.fieldsFrom(0).at(s.base)
			goto yes
		} else if a.is(s.otherWord) {
			goto no
		}
	case matchPair:
		if a := s.a.local(f); a.is(s.word) {
			*f.at(s.slot), *f.by(s.slot).slot(1) = *a.field(0), *a.field(1)
			goto yes
		} else if a.is(s.otherWord) {
			goto no
		}
	case matchMany:
		if a := s.a.local(f); a.is(s.word) {
			s = s.arms[0].enter(f, a)
			goto next
		} else if a.is(s.otherWord) {
			goto no
		}
	case matchTable:
		a := s.a.local(f)
		if i := uint64(a.word - s.word); i < uint64(len(s.arms)) && a.is(s.arms[i].word) {
			s = s.arms[i].enter(f, a)
			goto next
		}

	case linkPair:
		if fillsHole(f, floor) && listBelow(f).spare.word > 0 {
			l := listBelow(f)
			l.add(l.nextSpare(s.word, s.a.get(f), s.b.get(f)), s.slot)
			s = s.next
			goto next
		}
		fallthrough
	case linkCell:
		s = m.linkCell(f, floor, s)
		goto next
	case fillHole:
		v = listIn(f.by(s.base)).finish(s.a.get(f))
		goto deliver

	case addConstant:
		a := s.a.local(f)
		if sum := a.word + s.word; a.isSmall() && sumFits(a.word, s.word, sum) {
			*f.at(s.slot), s = small(sum), s.next
			goto next
		}
	case giveSum:
		a, b := s.a.get(f), s.b.get(f)
		if v = small(a.word + b.word); bothSmall(a, b) && sumFits(a.word, b.word, v.word) {
			goto deliver
		}
	case addInts:
		a, b := s.a.get(f), s.b.get(f)
		if sum := a.word + b.word; bothSmall(a, b) && sumFits(a.word, b.word, sum) {
			*f.at(s.slot), s = small(sum), s.next
			goto next
		}
	case subtractInts:
		a, b := s.a.get(f), s.b.get(f)
		if difference := a.word - b.word; bothSmall(a, b) && differenceFits(a.word, b.word, difference) {
			*f.at(s.slot), s = small(difference), s.next
			goto next
		}
	case multiplyInts:
		a, b := s.a.get(f), s.b.get(f)
		if high, low := bits.Mul64(uint64(a.word), uint64(b.word)); bothSmall(a, b) && productFits(a.word, b.word, high, low) {
			*f.at(s.slot), s = small(int64(low)), s.next
			goto next
		}
	case divideInts:
		if a, b := s.a.get(f), s.b.get(f); bothSmall(a, b) && b.word > 0 {
			*f.at(s.slot), s = small(a.word/b.word), s.next
			goto next
		}
	case remainderInts:
		if a, b := s.a.get(f), s.b.get(f); bothSmall(a, b) && b.word > 0 {
			*f.at(s.slot), s = small(a.word%b.word), s.next
			goto next
		}
	case divideByPower:
		if a := s.a.local(f); a.isSmall() {
			*f.at(s.slot), s = small(quotientByPower(a.word, s.word)), s.next
			goto next
		}
	case remainderByPower:
		if a := s.a.local(f); a.isSmall() {
			*f.at(s.slot), s = small(a.word-quotientByPower(a.word, s.word)<<(s.word&63)), s.next
			goto next
		}
	case andInts:
		if a, b := s.a.get(f), s.b.get(f); bothSmall(a, b) {
			*f.at(s.slot), s = small(a.word&b.word), s.next
			goto next
		}
	case orderInts:
		if a, b := s.a.get(f), s.b.get(f); bothSmall(a, b) {
			*f.at(s.slot), s = small(orderOf(a.word, b.word)), s.next
			goto next
		} else if result := rankFlat(a, b); result != 0 {
			*f.at(s.slot), s = result.sign(), s.next
			goto next
		}

	case addFloats:
		if a, b := s.a.get(f), s.b.get(f); bothFloats(a, b) {
			*f.at(s.slot), s = float(a.float()+b.float()), s.next
			goto next
		}
	case subtractFloats:
		if a, b := s.a.get(f), s.b.get(f); bothFloats(a, b) {
			*f.at(s.slot), s = float(a.float()-b.float()), s.next
			goto next
		}
	case multiplyFloats:
		if a, b := s.a.get(f), s.b.get(f); bothFloats(a, b) {
			*f.at(s.slot), s = float(a.float()*b.float()), s.next
			goto next
		}
	case divideFloats:
		if a, b := s.a.get(f), s.b.get(f); bothFloats(a, b) {
			*f.at(s.slot), s = float(a.float()/b.float()), s.next
			goto next
		}

	case newRef:
		c := new(cell)
		c.value = s.a.get(f)
		*f.at(s.slot), s = boxed(refKind, c), s.next
		goto next
	case readRef:
		if a := s.a.get(f); a.is(refWord) {
			*f.at(s.slot), s = unboxed[cell](a).value, s.next
			goto next
		}
	case writeRef:
		if a := s.a.get(f); a.is(refWord) && m.store.epoch == 0 {
			unboxed[cell](a).value, s = s.b.get(f), s.next
			goto next
		}
	case lengthOfArray:
		if a := s.a.get(f); a.isArray() {
			*f.at(s.slot), s = small(a.detail()), s.next
			goto next
		}
	case readElement:
		if a, i := s.a.get(f), s.b.get(f); a.hasElement(i) {
			*f.at(s.slot), s = *a.field(int(i.word)), s.next
			goto next
		}
	case writeElement:
		if a, i := s.a.get(f), s.b.get(f); a.hasElement(i) && m.store.epoch == 0 {
			*a.field(int(i.word)), s = s.c.get(f), s.next
			goto next
		}
	case lengthOfString:
		if a := s.a.get(f); a.is(stringWord) {
			*f.at(s.slot), s = small(int64(unboxed[str](a).length)), s.next
			goto next
		}
	case codeOfChar:
		if a := s.a.get(f); a.kind() == charKind {
			*f.at(s.slot), s = small(a.detail()), s.next
			goto next
		}
	case readChar:
		if a, i := s.a.get(f), s.b.get(f); a.is(stringWord) && i.isSmall() {
			if t := unboxed[str](a); t.length == len(t.text) && uint64(i.word) < uint64(len(t.text)) {
				*f.at(s.slot), s = char(rune(t.text[i.word])), s.next
				goto next
			}
		}

	case addAndJump:
		a := s.a.local(f)
		if sum := a.word + s.word; a.isSmall() && sumFits(a.word, s.word, sum) {
			*f.at(s.slot), s = small(sum), s.callee
			goto entered
		}
	case addAndCall:
		a := s.a.local(f)
		if sum := a.word + s.word; a.isSmall() && sumFits(a.word, s.word, sum) {
			*f.at(s.slot) = small(sum)
			f, s = f.by(s.base).calledBy(s.next), s.callee
			goto entered
		}
	case readMutable:
		if a := s.a.local(f); a.is(s.word) {
			if field := *a.fieldsFrom(0).at(s.base); field.is(refWord) {
				*f.at(s.slot), s = unboxed[cell](field).value, s.callee
				goto next
			}
		}
	}
	if after := s.fallBack(f); after != nil {
		s = after
		goto next
	}
unwinding: // out of s
	if f, s = m.pass(f, floor, s); s == nil {
		return unwind()
	}
	goto next
yes:
	s = s.next
	goto next
no:
	s = s.other
	goto next

call:
	if s.callee != nil {
		f, s = f.call(s), s.callee
		goto entered
	}
	v, f = s.d.get(f), f.call(s)
apply: // v, whose arguments s has put in f
	if p := m.procOf(v); p != nil && p.shape == s.shape {
		s = p.open(f, v)
	} else {
		s = m.adapt(f, v, s)
	}
entered: // s, by a call or a jump
	if !m.needsAttention(f) {
		goto next
	}
	if m.attend(f, s) {
		goto next
	}
	v = m.divert(f, s)
returned: // v, from code of the runtime's own
	if v.is(signalWord) {
		if s = unboxed[step](v); s != &unwindingStep {
			goto entered
		}
		s = nil
		goto unwinding
	}
deliver:
	if f == floor {
		return v
	}
	f, s = f.caller()
	*f.at(s.slot), s = v, s.next
	goto next
}

// fallBack does a step in the general way. It returns nil if that unwinds.
func (s *step) fallBack(f frame) *step {
	if s.choose != nil {
		return s.choose(f)
	}
	switch v := s.code(f); {
	case isUnwinding(v):
		return nil
	case s.kind > ifEqual:
		*f.at(s.slot) = v
	case v.is(trueWord) == s.negated: // it is a test
		return s.other
	}
	return s.next
}

func (s *step) moveAll(f frame) {
	from, to := f.by(s.base), f.by(s.slot)
	for i := range s.more {
		*from.slot(i) = s.more[i].get(f)
	}
	for i := range s.more {
		*to.slot(i) = *from.slot(i)
	}
}

func blockOf(word int64, fields []operand, f frame) Value {
	v := block(word, len(fields))
	for i := range fields {
		*v.field(i) = fields[i].get(f)
	}
	return v
}
