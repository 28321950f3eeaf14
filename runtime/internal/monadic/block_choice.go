package monadic

import (
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/value"
)

// choiceBlock is the layer NonDet: choose and solutions.
//
// The paper uses the list monad, which can only be at the bottom of a stack. Here
// it is a depth-first search, whose state is the choices that are still to be
// tried and the results so far. That can go anywhere in the stack.
//
// Each branch comes back to its choose, so it restores the layers that the choose
// was lifted through.
//
// This layer lifts an operation of a lower layer by saving the search. So if NonDet
// is above Error, a try that catches an exception drops the choices and results
// since it began. Above Cont, a jump drops those since the capture.
func choiceBlock(in *Interpreter) Block {
	return Block{
		Layer: ir.NonDet,
		Operations: Operations{
			"solutions": func(op Operation) Computation {
				in.beginSearch(op, nil)
				return in.applyAndRun(op.Node, op.Args[0], value.Unit())
			},
			// search is the same for a top-level item; see toplevel.go.
			"search": func(op Operation) Computation {
				item := reveal[*item](op.Args[0])
				in.beginSearch(op, item)
				return item.computation
			},
			"choose": func(op Operation) Computation {
				in.requireSearch()
				if _, _, some := in.Uncons(op.Args[0], spanOf(op.Node)); !some {
					in.Jumps++
					return discard(in, anySearch).nextBranch(in)
				}
				search, k := capture(in, anySearch)
				search.Pending = &Choice{op.Node, op.Args[0], k, op.Restore, search.Pending}
				return search.nextBranch(in)
			},
			"restore_search": func(op Operation) Computation {
				saved := reveal[Search](op.Args[0])
				// A handler may have resumed the try inside some other search.
				if now, ok := nearest(in.Continuation, anySearch); ok && now.ID == saved.ID {
					_, inside := split(&in.Continuation, anySearch)
					in.Continuation.join(saved, inside)
				}
				return unit(value.Unit())
			},
		},
		Lift: func(op Operation) Operation {
			if search, ok := nearest(in.Continuation, anySearch); ok {
				return op.restoring("restore_search", hide(search))
			}
			return op // a pure definition may have a try, but is in no search
		},
	}
}

// Search is the delimiter `solutions []`, with the state of its search. The state
// is in the frame so that a handler which captures the frame takes the unfinished
// search with it, and each call of its k finishes a copy.
type Search struct {
	ID               *SearchID
	Pending          *Choice // the newest first
	Found            Value   // a list of the results, the newest first
	ErrorsAreResults bool
}

// A SearchID stays the same while the state of its search changes.
type SearchID struct {
	Node ir.Expr
	item *item // nil unless the search is a top-level item
}

func (id *SearchID) is(s Search) bool { return s.ID == id }

func anySearch(Search) bool { return true }

// A Choice is a call of choose that has alternatives left.
type Choice struct {
	Choose       ir.Expr
	Alternatives Value // a list that is not empty
	Continuation Captured
	Restore      Restore
	Earlier      *Choice
}

func (in *Interpreter) beginSearch(op Operation, top *item) {
	in.Continuation.delimit(Search{ID: &SearchID{op.Node, top}, Found: value.Bare(value.NilWord), ErrorsAreResults: op.ErrorsAreResults})
}

// requireSearch halts if there is none. Only a pure definition runs outside any,
// and that can choose or capture only if the type system has been defeated.
func (in *Interpreter) requireSearch() {
	if _, ok := nearest(in.Continuation, anySearch); !ok {
		panic(in.Impure(&in.Running))
	}
}

// Resume is called when a branch has a result.
func (s Search) Resume(in *Interpreter, result Value) Computation {
	if s.Found = value.Pair(value.ConsWord, result, s.Found); s.ID.item != nil {
		s.Found = s.ID.item.found(in, s.Found)
	}
	return s.nextBranch(in)
}

// failed is called when an exception ends a branch, which then has no result.
func (s Search) failed(in *Interpreter, exception Value) Computation {
	if s.ID.item != nil {
		s.ID.item.failed(in, exception)
	}
	return s.nextBranch(in)
}

// nextBranch resumes the newest choice with its next alternative. If no choice is
// left, the search ends with the list of its results.
func (s Search) nextBranch(in *Interpreter) Computation {
	c := s.Pending
	if c == nil {
		return unit(in.Solutions(s.Found, spanOf(s.ID.Node)))
	}
	alternative, others, _ := in.Uncons(c.Alternatives, spanOf(c.Choose))
	s.Pending = c.Earlier
	if _, _, more := in.Uncons(others, spanOf(c.Choose)); more {
		s.Pending = &Choice{c.Choose, others, c.Continuation, c.Restore, c.Earlier}
	}
	in.reinstate(s, c.Continuation)
	return c.Restore.then(unit(alternative))
}

func (s Search) Node() ir.Expr { return s.ID.Node }
