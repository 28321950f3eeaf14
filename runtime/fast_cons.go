package runtime

import (
	"math"
	"slices"

	"poly/internal/tree/ir"
)

// This file turns recursion under a constructor, as in `x :: map f rest`, into
// a loop ("tail recursion modulo cons"). The cell is made first, with a hole
// where the call's result belongs, and the call becomes a tail call whose value
// fills the hole. Returning from deep recursion is slow, since the processor
// predicts only the last few returns.
//
// The code for such a call stores the arguments, sets m.openHole, and returns
// the cell to the function's loop.

// A consCall is a constructor, one of whose fields is a call of the function
// being compiled. The fields after that can be evaluated early.
type consCall struct {
	con    *ir.Constructor
	fields []ir.Expr
	hole   int
	call   *site
}

// consCall recognises `C x (self y)` or `let r <- self y in return (C x r)`.
func (c *compiler) consCall(e ir.Expr) *consCall {
	if c.self == nil {
		return nil
	}
	bind, monadic := e.(*ir.Bind)
	if monadic {
		ret, ok := bind.Rest.(*ir.Return)
		if !ok || c.uses[bind.Var] != 1 {
			return nil
		}
		e = ret.Value
	}
	head, fields := ir.Spine(e)
	con, ok := head.(*ir.Con)
	if !ok || len(fields) != len(con.Fields) {
		return nil
	}
	for i, field := range slices.Backward(fields) {
		var call *site
		if ref, ok := field.(*ir.Ref); ok && monadic && ref.Var == bind.Var {
			// A captured loop is copied along its last fields.
			if i < len(fields)-1 || slices.ContainsFunc(fields[:i], func(e ir.Expr) bool { return !isSimple(e) }) {
				return nil
			}
			call = c.siteAt(unlifted(bind.First), position{run: true})
		} else if isSimple(field) {
			continue
		} else if call = c.site(field); monadic || isSuspended(field) || call.shape.endsInRun() {
			return nil
		}
		if ref, ok := call.head.(*ir.Ref); ok && ref.Var == c.self && call.shape == c.shape {
			return &consCall{con.Constructor, fields, i, call}
		}
		break
	}
	return nil
}

type consNode struct {
	word   int64
	fields []operand // with nothing for the hole
	hole   int
	call   code // stores the arguments
	*Machine
}

func (c *compiler) cons(e *consCall, pos position) code {
	n := &consNode{word: c.tags.word(e.con), hole: e.hole, fields: make([]operand, len(e.fields)), Machine: c.Machine}
	for i, field := range e.fields {
		if i != e.hole {
			n.fields[i] = c.operand(field)
		}
	}
	n.call, c.buildsInLoop = c.nested(func() code { return c.call(e.call, pos) }), true
	if len(n.fields) == 2 && n.hole == 1 {
		return func(f frame) Value {
			head := n.fields[0].get(f)
			n.call(f)
			n.openHole, n.cellWord = listHole, n.word
			return head
		}
	}
	return func(f frame) Value {
		cell := block(n.word, len(n.fields))
		for i := range n.fields {
			if i != n.hole {
				*cell.field(i) = n.fields[i].get(f)
			}
		}
		n.call(f)
		n.openHole = n.hole + 1
		return cell
	}
}

// listHole, as m.openHole, says that the value returned is only the head of a
// cell with the tag m.cellWord. The loop makes such cells several at a time.
const listHole = math.MaxInt

// A batch is cells of one list. They point only forwards, so a live cell keeps
// no more than the few before it.
type batch [8][2]Value

// A cellSupply makes the cells of one list. A short list wastes no batch.
type cellSupply struct{ spare [][2]Value }

func (s *cellSupply) cell(word int64, head Value, made int) Value {
	if made < len(batch{}) {
		return pair(word, head, Value{})
	}
	if len(s.spare) == 0 {
		s.spare = new(batch)[:]
	}
	cell := &s.spare[0]
	cell[0], s.spare = head, s.spare[1:]
	return pointing(word, cell)
}

// loop runs some code of such a function, and then the calls that it leads to.
func (m *Machine) loop(f frame, p *proc, start code) Value {
	var first Value
	var hole *Value
	var supply cellSupply
	cells, most := 0, int(m.maxStack())/(2*valueSize)
	v := start(f)
	for m.openHole > 0 || v == tailCall(p) {
		if m.openHole == listHole {
			v, m.openHole = supply.cell(m.cellWord, v, cells), 2
		}
		if m.openHole > 0 {
			if cells++; cells == 1 {
				first = v
			} else {
				*hole = v
			}
			if cells > most {
				panic(halt{m.stackOverflow(recursion{p, cells})})
			}
			hole, m.openHole = v.field(m.openHole-1), 0
		}
		m.tick()
		v = p.iteration(f)
	}
	if cells == 0 {
		return v
	}
	if v.is(signalWord) && v != unwind() { // it is no tail call now, so it must use up a slot
		callee := unboxed[proc](v)
		for i := callee.arity + callee.captures; i > 0; i-- {
			*f.slot(i) = *f.slot(i - 1)
		}
		v = m.finish(f.from(1), v)
	}
	if !isUnwinding(v) {
		*hole = v
		return first
	}
	if m.unwinding.capturing {
		m.push(m.copyCells, pair(tag(hiddenKind, 0), first, small(int64(cells))))
	}
	return v
}

// copyCells is the step that finishes a captured loop. It may be resumed
// again, so it fills the hole of a copy.
func (m *Machine) copyCells(_ frame, saved, v Value) Value {
	cell, result := *saved.field(0), new(Value)
	hole := result
	for range saved.field(1).word {
		last := len(m.constructorOf(cell).Fields) - 1
		*hole = block(cell.word, last+1)
		for i := range last {
			*hole.field(i) = *cell.field(i)
		}
		hole, cell = hole.field(last), *cell.field(last)
	}
	*hole = v
	return *result
}
