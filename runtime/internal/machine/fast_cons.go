package machine

import (
	"slices"

	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/limits"
	"poly/runtime/internal/value"
)

// This file turns recursion under a constructor, as in `x :: map f rest`, into
// a loop ("tail recursion modulo cons"), so that long lists need no stack. The
// cell is made first, with a hole where the call's result belongs. The call that
// follows the first cell is an ordinary one. Each later cell is put in the hole of
// the one before, and is followed by a tail call. When the ordinary call at last
// returns, with [] in this example, its result fills the last hole.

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
		if monadic && form.IsRefTo(field, bind.Var) {
			// A captured loop is copied along its last fields.
			if hole < len(fields)-1 && bind.Monad.CanCapture() || !allSimple(fields[:hole]) {
				return false
			}
			call = c.siteAt(form.Unlifted(bind.First), true)
		} else if isSimple(field) {
			continue
		} else if call = c.site(field); monadic || form.IsSuspended(field) {
			return false
		}
		if p, has := c.known(call.head); p != c.proc || has != call.shape {
			return false
		}
		c.cons(c.WordOf(con.Constructor), fields, hole, call)
		return true
	}
	return false
}

func (c *compiler) cons(word int64, exprs []ir.Expr, hole int, call *site) {
	fields := slices.Concat(c.operands(exprs[:hole]), []operand{c.constantOperand(Value{})}, c.operands(exprs[hole+1:]))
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

// An openList is a list that is being built: its last cell has a hole. It is kept
// in the caller's slots, just below the link to the callee.
type openList struct {
	first Value
	hole  Value // points at the hole, and its Word counts the cells
	spare Value // points at a batch, and its Word counts the unused cells
}

const listSlots = 3

func listIn(f frame) *openList { return value.Unboxed[openList](value.Pointing(0, f.base)) }

func (l *openList) finish(v Value) Value {
	*l.hole.Field(0) = v
	return l.first
}

// batchSize is how many cells of a long list are allocated at once. They point
// only forwards, so a live cell keeps no more than the few before it alive. A
// list shorter than this has no batch, and so wastes nothing.
const batchSize = 8

// fillsHole reports whether the result of a frame is for a list below it.
func fillsHole(f, bottom frame) bool { return f != bottom && f.link().call.fills }

func listBelow(f frame) *openList { return listIn(f.from(-1 - listSlots)) }

// add puts a cell in the hole. The cell's own hole is at an offset.
func (l *openList) add(cell Value, hole offset) {
	*l.hole.Field(0), l.hole = cell, value.Pointing(l.hole.Word+1, fieldsOf(cell).at(hole))
}

func (l *openList) nextSpare(word int64, a, b Value) Value {
	cell := value.Pointing(word, l.spare.Field(2*int(batchSize-l.spare.Word)))
	*cell.Field(0), *cell.Field(1) = a, b
	l.spare.Word--
	return cell
}

// linkCell makes a cell, and returns the step that goes on to fill its hole.
func (m *Machine) linkCell(f, bottom frame, s *step) *step {
	if !fillsHole(f, bottom) {
		cell := blockOf(s.word, s.more, f)
		*listIn(f.by(s.base)) = openList{first: cell, hole: value.Pointing(1, fieldsOf(cell).at(s.slot))}
		return s.other
	}
	l := listBelow(f)
	switch {
	case l.hole.Word*2*int64(value.Size) > m.MaxStack():
		panic(m.StackOverflow(limits.Recursion{Function: s.in.name(), Depth: int(l.hole.Word)}))
	case s.kind == linkPair && l.hole.Word >= batchSize:
		l.spare = value.Pointing(batchSize, new([2 * batchSize]Value))
		return s // again
	}
	l.add(blockOf(s.word, s.more, f), s.slot)
	return s.next
}

// saved returns what copyCells needs: the first cell, and how many there are.
func (l *openList) saved() Value {
	return value.Pair(value.Tag(value.HiddenKind, 0), l.first, value.Int(l.hole.Word))
}

// copyCells is the step that finishes a captured loop. It may be resumed
// again, so it fills the hole of a copy.
func (m *Machine) copyCells(_ frame, saved, v Value) Value {
	cell, result := *saved.Field(0), new(Value)
	hole := result
	for range saved.Field(1).Word {
		last := len(m.ConstructorOf(m.Expect(cell, value.ConstructorKind, nil)).Fields) - 1
		if last < 0 {
			panic(m.IllTyped(cell, "a pure computation", nil))
		}
		*hole = value.Block(cell.Word, last+1)
		for i := range last {
			*hole.Field(i) = *cell.Field(i)
		}
		hole, cell = hole.Field(last), *cell.Field(last)
	}
	*hole = v
	return *result
}
