package runtime

import (
	"slices"

	"poly/internal/base/tree/ir"
)

// This file turns recursion under a constructor, as in `x :: map f rest`, into
// a loop ("tail recursion modulo cons"), so that long lists need no stack. The
// cell is made first, with a hole where the call's result belongs. For the first
// cell the call is an ordinary one, after which the last hole is filled. For
// the others, the caller is such a call already, so theirs are tail calls.

// consCall compiles `C x (self y)` or `let r <- self y in return (C x r)` in
// tail position, and reports whether e is of that form.
func (c *compiler) consCall(e ir.Expr, pos position) bool {
	if pos.kind != toCaller || c.fn.traced {
		return false
	}
	bind, monadic := e.(*ir.Bind)
	if monadic {
		ret, ok := bind.Rest.(*ir.Return)
		if !ok || c.uses[bind.Var] != 1 {
			return false
		}
		e = ret.Value
	}
	head, fields := ir.Spine(e)
	con, ok := head.(*ir.Con)
	if !ok || len(fields) != len(con.Fields) {
		return false
	}
	for hole, field := range slices.Backward(fields) {
		var call *site
		if monadic && isRefTo(field, bind.Var) {
			// A captured loop is copied along its last fields.
			if hole < len(fields)-1 && bind.Monad.CanCapture() || !allSimple(fields[:hole]) {
				return false
			}
			call = c.siteAt(unlifted(bind.First), true)
		} else if isSimple(field) {
			continue
		} else if call = c.site(field); monadic || isSuspended(field) {
			return false
		}
		if p, has := c.known(call.head); p != c.proc || has != call.shape {
			return false
		}
		c.cons(c.tags.word(con.Constructor), fields, hole, call)
		return true
	}
	return false
}

func (c *compiler) cons(word int64, exprs []ir.Expr, hole int, call *site) {
	fields := slices.Concat(c.operands(exprs[:hole]), []operand{c.fixed(Value{})}, c.operands(exprs[hole+1:]))
	args := append(c.operands(call.args), c.captures()...)
	list := offsetOf(c.reserve(listSlots))
	link := c.emit(withOperands(&step{kind: linkCell, word: word, slot: offsetOf(hole), base: list, writes: slotsFrom(list.index())}, fields...))
	if len(fields) == 2 {
		link.kind = linkPair
	}
	c.jump(0, args, &c.proc.start)

	c.pending, c.top = []**step{&link.other}, list.index()+listSlots
	result := c.reserve(1 + len(args))
	first := callStep(result+1, args)
	first.callee, first.fills = &c.proc.start, true
	c.store(first, result)
	c.end(&step{kind: fillHole, a: inSlot(result), base: list, more: slots(list.index(), listSlots)})
}

// An openList is cells whose last has a hole. It is kept in the caller's slots
// just below the link to the callee.
type openList struct {
	first Value
	hole  Value // points at it, and counts the cells
	spare Value // points at the cells left in a batch, and counts them
}

const listSlots = 3

func listIn(f frame) *openList { return unboxed[openList](pointing(0, f.base)) }

func (l *openList) finish(v Value) Value {
	*l.hole.field(0) = v
	return l.first
}

// A batch is cells of one list. They point only forwards, so a live cell keeps
// no more than the few before it. A short list wastes none.
const batchSize = 8

// fillsHole reports whether the result of a frame is for a list below it.
func fillsHole(f, floor frame) bool { return f != floor && f.callStep().fills }

func listBelow(f frame) *openList { return listIn(f.from(-1 - listSlots)) }

// add puts a cell in the hole. The cell's own hole is at an offset.
func (l *openList) add(cell Value, hole offset) {
	*l.hole.field(0), l.hole = cell, pointing(l.hole.word+1, cell.fieldsFrom(0).at(hole))
}

func (l *openList) nextSpare(word int64, a, b Value) Value {
	cell := pointing(word, l.spare.field(2*int(batchSize-l.spare.word)))
	*cell.field(0), *cell.field(1) = a, b
	l.spare.word--
	return cell
}

// linkCell makes a cell, and returns the step that goes on to fill its hole.
func (m *Machine) linkCell(f, floor frame, s *step) *step {
	if !fillsHole(f, floor) {
		cell := blockOf(s.word, s.more, f)
		*listIn(f.by(s.base)) = openList{first: cell, hole: pointing(1, cell.fieldsFrom(0).at(s.slot))}
		return s.other
	}
	l := listBelow(f)
	switch {
	case l.hole.word*2*int64(valueSize) > m.maxStack():
		panic(halt{m.stackOverflow(recursion{s.in, int(l.hole.word)})})
	case s.kind == linkPair && l.hole.word >= batchSize:
		l.spare = pointing(batchSize, new([2 * batchSize]Value))
		return s // again
	}
	l.add(blockOf(s.word, s.more, f), s.slot)
	return s.next
}

// saved is what copyCells needs.
func (l *openList) saved() Value { return pair(tag(hiddenKind, 0), l.first, small(l.hole.word)) }

// copyCells is the step that finishes a captured loop. It may be resumed
// again, so it fills the hole of a copy.
func (m *Machine) copyCells(_ frame, saved, v Value) Value {
	cell, result := *saved.field(0), new(Value)
	hole := result
	for range saved.field(1).word {
		last := len(m.constructorOf(m.expect(cell, constructorKind, nil)).Fields) - 1
		if last < 0 {
			panic(m.illTyped(cell, "a pure computation", nil))
		}
		*hole = block(cell.word, last+1)
		for i := range last {
			*hole.field(i) = *cell.field(i)
		}
		hole, cell = hole.field(last), *cell.field(last)
	}
	*hole = v
	return *result
}
