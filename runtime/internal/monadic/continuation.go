package monadic

import (
	"iter"
	"slices"

	"poly/runtime/internal/calls"
)

// A Continuation is the rest of the program: the frames that are waiting for the
// result of the current computation, innermost first.
//
// Some frames are delimiters. A handler is one: an operation looks for it, and
// captures the frames in front of it. If the frames were one list, that would take
// a million steps under a million calls. So the list is cut into segments, one for
// each delimiter, and an operation visits only those:
//
//	[1 + [], 2 * []] handler   [print []] search   []
//	└─ the first segment ──┘   └─ the second ──┘
//
// Frames and outer segments are never changed, so a copy of a Continuation stays
// valid, and a captured part of it may be resumed any number of times.
type Continuation struct {
	Segment
	Outer *Continuation // nil in the last segment, which has no delimiter
}

// A Segment is some frames, and the delimiter that comes after them.
type Segment struct {
	Frames    *Frames
	Delimiter Frame
}

// Frames is a list of frames. The empty one is nil.
type Frames struct {
	First Frame
	Rest  *Frames
}

// All returns every frame, the delimiters included, innermost first.
func (k Continuation) All() iter.Seq[Frame] {
	return func(yield func(Frame) bool) {
		rest := k
		for frame := rest.pop(); frame != nil && yield(frame); frame = rest.pop() {
		}
	}
}

func (k *Continuation) push(frame Frame) { k.Frames = &Frames{frame, k.Frames} }

// delimit pushes a frame as a delimiter.
func (k *Continuation) delimit(frame Frame) { *k = Continuation{Segment{Delimiter: frame}, new(*k)} }

// pop removes the innermost frame and returns it. It returns nil if there is none.
func (k *Continuation) pop() (frame Frame) {
	switch {
	case k.Frames != nil:
		frame, k.Frames = k.Frames.First, k.Frames.Rest
	case k.Outer != nil:
		frame, *k = k.Delimiter, *k.Outer
	}
	return frame
}

// delimiters returns those of one type, innermost first.
func delimiters[D Frame](k Continuation) iter.Seq[D] {
	return func(yield func(D) bool) {
		for rest := &k; rest != nil; rest = rest.Outer {
			if d, ok := rest.Delimiter.(D); ok && !yield(d) {
				return
			}
		}
	}
}

// nearest returns the innermost delimiter of one type that is wanted.
func nearest[D Frame](k Continuation, wanted func(D) bool) (d D, found bool) {
	for d := range delimiters[D](k) {
		if wanted(d) {
			return d, true
		}
	}
	return d, false
}

// Captured is the part of a continuation that was in front of some delimiter,
// innermost first. Its last segment has lost that delimiter, so that it can be
// given a new one.
type Captured []Segment

// split removes the innermost delimiter that is wanted, with all that is in front
// of it, and returns the two. The caller has checked that there is one.
func split[D Frame](k *Continuation, wanted func(D) bool) (delimiter D, inside Captured) {
	for {
		segment := k.Segment
		*k = *k.Outer
		if d, ok := segment.Delimiter.(D); ok && wanted(d) {
			return d, append(inside, Segment{Frames: segment.Frames})
		}
		inside = append(inside, segment)
	}
}

// join is the inverse of split.
func (k *Continuation) join(delimiter Frame, inside Captured) {
	for _, segment := range slices.Backward(inside) {
		if segment.Delimiter == nil {
			segment.Delimiter = delimiter
		}
		*k = Continuation{segment, new(*k)}
	}
}

// The building blocks use split and join through the next three functions, which
// also tell a trace what has become of the calls that it is showing.

// capture removes a part of the continuation, to be resumed later.
func capture[D Frame](in *Interpreter, wanted func(D) bool) (D, Captured) {
	delimiter, inside := split(&in.Continuation, wanted)
	endCalls(inside, calls.Suspended)
	in.Jumps++
	return delimiter, inside
}

// discard removes a part of the continuation for good.
func discard[D Frame](in *Interpreter, wanted func(D) bool) D {
	delimiter, inside := split(&in.Continuation, wanted)
	endCalls(inside, calls.Abandoned)
	return delimiter
}

// reinstate puts a captured part back, in front of a delimiter.
func (in *Interpreter) reinstate(delimiter Frame, inside Captured) {
	inside = in.tracer.resume(inside)
	in.Continuation.join(delimiter, inside)
}
