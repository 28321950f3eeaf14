package form

import (
	"poly/internal/base/limit/work"
	"poly/internal/base/tree/ir"
)

// A ClauseStyle says what the clause of a handler does with its continuation k.
// It never changes a result. The fast machine uses it to avoid capturing, and a
// trace uses it to say what became of a call.
type ClauseStyle uint8

// The styles.
const (
	General        ClauseStyle = iota // ask _ k -> k 1 + k 2
	Abortive                          // ask _ k -> 7
	TailResumptive                    // ask _ k -> k 7: every path ends by calling k, and has no other use of it
)

// StyleOf returns the style of a clause that mentions k so many times.
func StyleOf(clause *ir.Clause, uses int, meter *work.Meter) ClauseStyle {
	if uses == 0 {
		return Abortive
	}
	if calls, others := tailCalls(clause.Body, true, clause.Resume, meter); others == 0 && calls == uses {
		return TailResumptive
	}
	return General
}

// tailCalls counts the paths through e that end by calling k, and the paths that
// end in any other way. The flag says whether e is being run, or only evaluated.
func tailCalls(e ir.Expr, run bool, k *ir.Var, meter *work.Meter) (calls, others int) {
	for {
		meter.Step()
		if e = ir.Erase(e); run {
			e = Unlifted(e)
		} else if IsSuspended(e) {
			return calls, others + 1
		}
		switch node := e.(type) {
		case *ir.Return:
			e, run = node.Value, false
		case *ir.Bind:
			e = node.Rest
		case *ir.Let:
			e = node.Body
		case *ir.LetRec:
			e = node.Body
		case *ir.Case:
			for _, alt := range node.Alts[1:] {
				moreCalls, moreOthers := tailCalls(alt.Body, run, k, meter)
				calls, others = calls+moreCalls, others+moreOthers
			}
			e = node.Alts[0].Body
		case *ir.App:
			if args := ir.CallOf(node, "run"); args != nil && !run {
				e, run = args[0], true
			} else if run && IsRefTo(node.Fun, k) {
				return calls + 1, others
			} else {
				return calls, others + 1
			}
		default:
			return calls, others + 1
		}
	}
}
