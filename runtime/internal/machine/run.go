package machine

import (
	"math/bits"

	"poly/runtime/internal/value"
)

// This file is the loop that follows steps. A call of compiled code takes none
// of Go's stack: the slot below the callee's frame links back to the call.
//
// The loop is one function because calling another for a step would cost more
// than most steps do.

// follow runs from step s until the frame f returns. Its result is a value or an
// unwinding.
func (m *Machine) follow(f frame, s *step) Value {
	bottom := f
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
	case returnOperand:
		v = s.a.get(f)
		goto deliver
	case returnCode:
		v = s.code(f)
		goto returned
	case returnSingle:
		a := s.a.get(f)
		if f != bottom {
			if caller, call := f.caller(); call.word == s.word {
				f, s = caller, call.other
				*f.at(call.parts) = a
				goto next
			}
		}
		v = value.Single(s.word, a)
		goto deliver
	case returnPair:
		a, b := s.a.get(f), s.b.get(f)
		if f != bottom {
			if caller, call := f.caller(); call.word == s.word {
				f, s = caller, call.other
				*f.at(call.parts), *f.by(call.parts).slot(1) = a, b
				goto next
			}
		}
		v = value.Pair(s.word, a, b)
		goto deliver
	case needRoom:
		if m.hasRoom(f, s.in.size) {
			s = s.next
			goto next
		}
		v = m.inNextSegment(f, s.next)
		goto returned
	case noteCall:
		m.UserCall, s = s.at, s.next
		goto next

	case build1:
		b := new([1]Value)
		b[0] = s.a.get(f)
		*f.at(s.slot), s = value.Pointing(s.word, b), s.next
		goto next
	case build2:
		b := new([2]Value)
		b[0], b[1] = s.a.get(f), s.b.get(f)
		*f.at(s.slot), s = value.Pointing(s.word, b), s.next
		goto next
	case build3:
		b := new([3]Value)
		b[0], b[1], b[2] = s.a.get(f), s.b.get(f), s.c.get(f)
		*f.at(s.slot), s = value.Pointing(s.word, b), s.next
		goto next
	case build4:
		b := new([4]Value)
		b[0], b[1], b[2], b[3] = s.a.get(f), s.b.get(f), s.c.get(f), s.d.get(f)
		*f.at(s.slot), s = value.Pointing(s.word, b), s.next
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

	case tailCall1:
		v = s.d.get(f)
		*f.slot(0) = s.a.get(f)
		goto apply
	case tailCall2:
		v = s.d.get(f)
		*f.slot(0), *f.slot(1) = s.a.get(f), s.b.get(f)
		goto apply
	case tailCallMany:
		v = s.d.get(f)
		s.moveAll(f)
		goto apply

	case ifTrue:
		if a := s.a.get(f); a.Is(value.TrueWord) {
			goto yes
		} else if a.Is(value.FalseWord) {
			goto no
		}
	case ifInRange:
		if a := s.a.local(f); a.IsSmall() {
			if uint64(a.Word-s.word) <= uint64(s.otherWord) {
				goto yes
			}
			goto no
		}
	case ifLess:
		if a, b := s.a.get(f), s.b.get(f); value.BothSmall(a, b) || value.BothBare(a, b) {
			if a.Word < b.Word {
				goto yes
			}
			goto no
		} else if value.BothFloats(a, b) {
			if a.Float() < b.Float() {
				goto yes
			} else if a.Float() >= b.Float() {
				goto no
			}
		} else if result := value.CompareFlat(a, b); result == value.Less {
			goto yes
		} else if result != 0 {
			goto no
		}
	case ifSame:
		if a, b := s.a.get(f), s.b.get(f); a == b {
			goto yes
		} else if a.Word != value.PlaceholderWord && b.Word != value.PlaceholderWord && a.Word != value.BigWord && !a.IsFunction() {
			goto no
		}
	case ifInitialised:
		if a, i := s.a.get(f), s.b.get(f); a.HasElement(i) && m.IsFresh(a) {
			*a.Field(int(i.Word)) = s.c.get(f)
			goto yes
		}
	case ifEqual:
		if a, b := s.a.get(f), s.b.get(f); value.BothSmall(a, b) || value.BothBare(a, b) {
			if a.Word == b.Word {
				goto yes
			}
			goto no
		} else if a.Is(value.StringWord) && b.Is(value.StringWord) {
			if value.Unboxed[value.Text](a).UTF8 == value.Unboxed[value.Text](b).UTF8 {
				goto yes
			}
			goto no
		} else if a.Word != b.Word && a.Kind() == value.ConstructorKind && b.Kind() == value.ConstructorKind {
			goto no
		}

	case matchField:
		if a := s.a.local(f); a.Is(s.word) {
			*f.at(s.slot) = *fieldsOf(a).at(s.base)
			goto yes
		} else if a.Is(s.otherWord) {
			goto no
		}
	case matchPair:
		if a := s.a.local(f); a.Is(s.word) {
			*f.at(s.slot), *f.by(s.slot).slot(1) = *a.Field(0), *a.Field(1)
			goto yes
		} else if a.Is(s.otherWord) {
			goto no
		}
	case matchMany:
		if a := s.a.local(f); a.Is(s.word) {
			s = s.arms[0].enter(f, a)
			goto next
		} else if a.Is(s.otherWord) {
			goto no
		}
	case matchTable:
		a := s.a.local(f)
		if i := uint64(a.Word - s.word); i < uint64(len(s.arms)) && a.Is(s.arms[i].word) {
			s = s.arms[i].enter(f, a)
			goto next
		}

	case linkPair:
		if fillsHole(f, bottom) && listBelow(f).spare.Word > 0 {
			l := listBelow(f)
			l.add(l.nextSpare(s.word, s.a.get(f), s.b.get(f)), s.slot)
			s = s.next
			goto next
		}
		fallthrough
	case linkCell:
		s = m.linkCell(f, bottom, s)
		goto next
	case fillHole:
		v = listIn(f.by(s.base)).finish(s.a.get(f))
		goto deliver

	case addConstant:
		a := s.a.local(f)
		if sum := a.Word + s.word; a.IsSmall() && value.SumFits(a.Word, sum) {
			*f.at(s.slot), s = value.Int(sum), s.next
			goto next
		}
	case returnSum:
		a, b := s.a.get(f), s.b.get(f)
		if v = value.Int(a.Word + b.Word); value.BothSmall(a, b) && value.SumFits(a.Word, v.Word) {
			goto deliver
		}
	case addInts:
		a, b := s.a.get(f), s.b.get(f)
		if sum := a.Word + b.Word; value.BothSmall(a, b) && value.SumFits(a.Word, sum) {
			*f.at(s.slot), s = value.Int(sum), s.next
			goto next
		}
	case subtractInts:
		a, b := s.a.get(f), s.b.get(f)
		if difference := a.Word - b.Word; value.BothSmall(a, b) && value.SumFits(a.Word, difference) {
			*f.at(s.slot), s = value.Int(difference), s.next
			goto next
		}
	case multiplyInts:
		a, b := s.a.get(f), s.b.get(f)
		if high, low := bits.Mul64(uint64(a.Word), uint64(b.Word)); value.BothSmall(a, b) && value.ProductFits(a.Word, b.Word, high, low) {
			*f.at(s.slot), s = value.Int(int64(low)), s.next
			goto next
		}
	case divideInts:
		if a, b := s.a.get(f), s.b.get(f); value.BothSmall(a, b) && b.Word > 0 {
			*f.at(s.slot), s = value.Int(a.Word/b.Word), s.next
			goto next
		}
	case remainderInts:
		if a, b := s.a.get(f), s.b.get(f); value.BothSmall(a, b) && b.Word > 0 {
			*f.at(s.slot), s = value.Int(a.Word%b.Word), s.next
			goto next
		}
	case divideByPower:
		if a := s.a.local(f); a.IsSmall() {
			*f.at(s.slot), s = value.Int(quotientByPower(a.Word, s.word)), s.next
			goto next
		}
	case remainderByPower:
		if a := s.a.local(f); a.IsSmall() {
			*f.at(s.slot), s = value.Int(a.Word-quotientByPower(a.Word, s.word)<<(s.word&63)), s.next
			goto next
		}
	case andInts:
		if a, b := s.a.get(f), s.b.get(f); value.BothSmall(a, b) {
			*f.at(s.slot), s = value.Int(a.Word&b.Word), s.next
			goto next
		}
	case orderInts:
		if a, b := s.a.get(f), s.b.get(f); value.BothSmall(a, b) {
			*f.at(s.slot), s = value.Int(value.OrderOf(a.Word, b.Word)), s.next
			goto next
		} else if result := value.CompareFlat(a, b); result != 0 {
			*f.at(s.slot), s = result.Sign(), s.next
			goto next
		}

	case addFloats:
		if a, b := s.a.get(f), s.b.get(f); value.BothFloats(a, b) {
			*f.at(s.slot), s = value.Float(a.Float()+b.Float()), s.next
			goto next
		}
	case subtractFloats:
		if a, b := s.a.get(f), s.b.get(f); value.BothFloats(a, b) {
			*f.at(s.slot), s = value.Float(a.Float()-b.Float()), s.next
			goto next
		}
	case multiplyFloats:
		if a, b := s.a.get(f), s.b.get(f); value.BothFloats(a, b) {
			*f.at(s.slot), s = value.Float(a.Float()*b.Float()), s.next
			goto next
		}
	case divideFloats:
		if a, b := s.a.get(f), s.b.get(f); value.BothFloats(a, b) {
			*f.at(s.slot), s = value.Float(a.Float()/b.Float()), s.next
			goto next
		}

	case newRef:
		c := new(cell)
		c.value = s.a.get(f)
		*f.at(s.slot), s = value.Boxed(value.RefKind, c), s.next
		goto next
	case readRef:
		if a := s.a.get(f); a.Is(value.RefWord) {
			*f.at(s.slot), s = value.Unboxed[cell](a).value, s.next
			goto next
		}
	case writeRef:
		if a := s.a.get(f); a.Is(value.RefWord) && m.store.epoch == 0 {
			value.Unboxed[cell](a).value, s = s.b.get(f), s.next
			goto next
		}
	case lengthOfArray:
		if a := s.a.get(f); a.IsArray() {
			*f.at(s.slot), s = value.Int(a.Detail()), s.next
			goto next
		}
	case readElement:
		if a, i := s.a.get(f), s.b.get(f); a.HasElement(i) {
			*f.at(s.slot), s = *a.Field(int(i.Word)), s.next
			goto next
		}
	case writeElement:
		if a, i := s.a.get(f), s.b.get(f); a.HasElement(i) && m.store.epoch == 0 {
			*a.Field(int(i.Word)), s = s.c.get(f), s.next
			goto next
		}
	case lengthOfString:
		if a := s.a.get(f); a.Is(value.StringWord) {
			*f.at(s.slot), s = value.Int(int64(value.Unboxed[value.Text](a).Length)), s.next
			goto next
		}
	case codeOfChar:
		if a := s.a.get(f); a.Kind() == value.CharKind {
			*f.at(s.slot), s = value.Int(a.Detail()), s.next
			goto next
		}
	case readChar:
		if a, i := s.a.get(f), s.b.get(f); a.Is(value.StringWord) && i.IsSmall() {
			if t := value.Unboxed[value.Text](a); t.Length == len(t.UTF8) && uint64(i.Word) < uint64(len(t.UTF8)) {
				*f.at(s.slot), s = value.Char(rune(t.UTF8[i.Word])), s.next
				goto next
			}
		}

	case addAndJump:
		a := s.a.local(f)
		if sum := a.Word + s.word; a.IsSmall() && value.SumFits(a.Word, sum) {
			*f.at(s.slot), s = value.Int(sum), s.callee
			goto entered
		}
	case addAndCall:
		a := s.a.local(f)
		if sum := a.Word + s.word; a.IsSmall() && value.SumFits(a.Word, sum) {
			*f.at(s.slot) = value.Int(sum)
			f, s = f.by(s.base).calledBy(s.next), s.callee
			goto entered
		}
	case readMutable:
		if a := s.a.local(f); a.Is(s.word) {
			if field := *fieldsOf(a).at(s.base); field.Is(value.RefWord) {
				*f.at(s.slot), s = value.Unboxed[cell](field).value, s.callee
				goto next
			}
		}
	}
	if after := s.fallBack(f); after != nil {
		s = after
		goto next
	}
unwinding: // out of s
	if f, s = m.pass(f, bottom, s); s == nil {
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
	if !m.needsCheck(f) {
		goto next
	}
	if m.check(f, s) {
		goto next
	}
	v = m.slowCall(f, s)
returned: // v, from Go code
	if v.Is(value.SignalWord) {
		if s = value.Unboxed[step](v); s != &unwindingStep {
			goto entered
		}
		s = nil
		goto unwinding
	}
deliver:
	if f == bottom {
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
	case v.Is(value.TrueWord) == s.negated: // it is a test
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
	v := value.Block(word, len(fields))
	for i := range fields {
		*v.Field(i) = fields[i].get(f)
	}
	return v
}
