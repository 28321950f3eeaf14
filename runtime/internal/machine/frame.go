package machine

import (
	"unsafe"

	"poly/runtime/internal/value"
)

// This file is the layout of the stack. It is the only one in the package that
// uses package unsafe, which it does to read a slot with no check of bounds.

// A frame is the slots of one call, on the machine's stack: the arguments, then
// the captured variables, then the locals. The slot below it holds a link.
type frame struct{ base *Value }

// A link leads from a frame to the one below. It has the layout of a Value.
type link struct {
	call     *step // the step that made the call, which knows the distance; or nil
	distance int64 // in slots, if the machine's own code made the call
}

func (f frame) link() *link { return (*link)(unsafe.Add(unsafe.Pointer(f.base), -value.Size)) }

func (f frame) slot(i int) *Value { return (*Value)(unsafe.Add(unsafe.Pointer(f.base), i*value.Size)) }

func (f frame) from(i int) frame { return frame{f.slot(i)} }

func (f frame) address() uintptr { return uintptr(unsafe.Pointer(f.base)) }

// fieldsOf returns the fields of a block, to be read as slots are.
func fieldsOf(v Value) frame { return frame{v.Field(0)} }

// An offset is the position of a slot in its frame, in bytes.
type offset int32

func offsetOf(slot int) offset { return offset(slot * value.Size) }

func (o offset) index() int { return int(o) / value.Size }

func (f frame) at(o offset) *Value { return (*Value)(unsafe.Add(unsafe.Pointer(f.base), o)) }

func (f frame) by(o offset) frame { return frame{f.at(o)} }

// call returns the frame for the callee of a step, linked to f.
func (f frame) call(s *step) frame { return f.by(s.base).calledBy(s) }

func (f frame) calledBy(s *step) frame {
	f.link().call = s
	return f
}

// above returns the frame for a call that Go code makes, such as a handler's. The
// new frame comes after the slots of f that are in use.
func (f frame) above(used int) frame {
	callee := f.from(used + 1)
	*callee.link() = link{distance: int64(used + 1)}
	return callee
}

// caller follows the link of a frame that a step has called.
func (f frame) caller() (frame, *step) {
	s := f.link().call
	return f.by(-s.base), s
}

// below follows any link. The step is nil if the machine's own code made the
// call. For the first frame of a segment, the frame that it returns is f again.
func (f frame) below() (frame, *step) {
	if l := f.link(); l.call == nil {
		return f.from(-int(l.distance)), nil
	}
	return f.caller()
}

// An operand is a slot or a constant. Nearly every step reads one, so get does it
// with no branch, at the address (frame & mask) + address. For a slot, the mask is
// all ones and the address is the slot's offset. For a constant, the mask is 0 and
// the address is the constant's own.
//
// The collector does not see that number as a pointer. It stays valid because a
// constantPool keeps the constant alive, and Go moves nothing that is on its heap.
type operand struct{ mask, address uintptr }

func inSlot(slot int) operand { return operand{^uintptr(0), uintptr(offsetOf(slot))} }

func operandAt(v *Value) operand { return operand{0, uintptr(unsafe.Pointer(v))} }

// get reads the operand. Go's pointer checks would refuse a pointer that is made
// from a number, so they are off for this one function.
//
//go:nocheckptr
func (o *operand) get(f frame) Value {
	return *(*Value)(unsafe.Add(nil, uintptr(unsafe.Pointer(f.base))&o.mask+o.address))
}

// local is get for an operand that is known to be a slot.
func (o *operand) local(f frame) Value {
	return *(*Value)(unsafe.Add(unsafe.Pointer(f.base), o.address))
}

func (o operand) isConstant() bool { return o.mask == 0 }

func (o operand) constant() Value { return o.get(frame{}) }

func (o operand) offset() offset { return offset(o.address) }
