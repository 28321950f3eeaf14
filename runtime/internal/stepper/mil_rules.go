package stepper

import (
	"fmt"
	"slices"
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/monadic"
	"poly/runtime/internal/readback"
	"poly/runtime/internal/value"
)

// This file names the transitions of the monadic interpreter that are steps of MIL.
//
// Associativity is not among them. The interpreter uses it to push a frame, which
// brings the innermost bind to the front. In a term, that only moves the redex.

// An equation is what one transition does.
type equation struct {
	rule, note string
	source     source.Span
	frames     int  // how many are part of its redex
	always     bool // it is a step even if the term looks the same afterwards
	throws     bool
	restores   bool // the transitions that follow may put some layers back
}

// equation returns the one that the next transition uses, if it uses any.
func (s *milStepper) equation() (eq equation, ok bool) {
	var innermost monadic.Frame
	for innermost = range s.in.Continuation.All() {
		break
	}
	switch c := s.in.Current.(type) {
	case monadic.Eval:
		eq = s.evaluating(c.Expr, innermost)
		eq.source = c.Expr.Where()
	case monadic.Unit:
		if eq = s.resuming(innermost, c.Value); eq.rule != "" {
			eq.source, eq.frames = innermost.Node().Where(), 1
		}
	case monadic.Operation:
		eq = s.performing(c)
		eq.source = c.Node.Where()
	}
	return eq, eq.rule != ""
}

func (s *milStepper) evaluating(e ir.Expr, innermost monadic.Frame) equation {
	switch e := e.(type) {
	case *ir.Ref:
		if def := e.Var.Def; def != nil {
			v, ready := s.in.ValueOf(def)
			if ready && s.reader.NameOf(v) != def.Var || !ready && !form.IsFunction(def.Value) {
				return equation{rule: "definition"}
			}
		}
	case *ir.LetRec:
		if !slices.ContainsFunc(e.Values, func(member ir.Expr) bool { return !form.IsFunction(member) }) {
			return equation{rule: "let rec", note: "From here on, a recursive function is written as its name."}
		}
	case *ir.Lift:
		if form.ErrorShift(e) == 0 {
			return equation{rule: "lift"}
		}
	case *ir.Return:
		if wantsValue(innermost) {
			return equation{rule: "run"}
		}
	}
	return equation{}
}

// wantsValue reports whether a frame waits for a pure expression. A computation can be
// in its hole only by way of run.
func wantsValue(frame monadic.Frame) bool {
	switch frame.(type) {
	case monadic.Argument, monadic.Call, monadic.Operands, monadic.Alternatives, monadic.LetBody, monadic.Member, monadic.Define, monadic.Run:
		return true
	}
	return false
}

// resuming is for a value that is about to be given to a frame.
func (s *milStepper) resuming(frame monadic.Frame, v Value) equation {
	switch f := frame.(type) {
	case monadic.Call:
		if callee := value.Follow(f.Function); callee.Kind() == value.FunctionKind {
			if c, ok := monadic.FunctionOf(callee).(monadic.Closure); ok && !readback.IsBuiltin(c.Lambda) {
				return equation{rule: "β", always: true}
			}
		}
		if s.reader.NameOf(f.Function) != nil {
			return equation{rule: "definition"}
		}
	case monadic.Run:
		if s.reader.NameOf(v) != nil {
			return equation{rule: "definition", always: true}
		}
	case monadic.Define:
		s.name(f.Def, v)
	case monadic.Alternatives:
		return equation{rule: "case"}
	case monadic.LetBody:
		return equation{rule: "let"}
	case monadic.Member:
		return equation{rule: "let rec"}
	case monadic.BindRest, monadic.Update:
		return equation{rule: "left identity"}
	case monadic.Sequence:
		if !s.last.restores {
			return equation{rule: "left identity"}
		}
	case monadic.Fix:
		return equation{rule: "fix"}
	case monadic.Collector:
		return equation{rule: "collect"}
	case monadic.Lifted:
		return equation{rule: "lift of return"}
	case monadic.Catch:
		return equation{rule: "catch of return"}
	case monadic.Handler:
		return equation{rule: "handle of return"}
	case monadic.Search:
		if f.Pending != nil {
			return equation{rule: "backtrack", note: restoring("NonDet goes on with the next branch.", f.Pending.Restore), always: true, restores: true}
		}
		return equation{rule: "solutions"}
	}
	return equation{}
}

func (s *milStepper) performing(op monadic.Operation) equation {
	eq := equation{rule: op.Name, note: s.answer(op)}
	switch op.Name {
	case "search", "handle", "run", "try", "catch_error", "restore_store", "restore_search":
		return equation{} // the first five only push a frame, and the last two are part of another step
	case "perform":
		effect := *value.Unboxed[*ir.Effect](op.Args[0])
		eq.rule, eq.note, eq.always = effect.Name, "The nearest handler of `"+effect.Name+"` answers. Handlers are above every other layer.", true
	case "resume":
		eq.note, eq.always = "", true
	case "jump":
		eq.note, eq.always, eq.restores = restoring("Cont answers.", value.Unboxed[monadic.Target](op.Args[0]).Restore), true, true
	case "choose":
		eq.always, eq.restores = true, true
		if search := s.nearestSearch(); op.Args[0].Is(value.NilWord) && search.Pending != nil {
			eq.note = restoring("NonDet answers: this branch fails, and the next one starts.", search.Pending.Restore)
		}
	case "throw_error", "rethrow":
		s.thrown, eq.throws, eq.always, eq.restores = op.Args[0], true, true, true
		eq.note = s.throwNote()
	}
	return eq
}

// answer says which layer answers an operation, and through which it is lifted.
func (s *milStepper) answer(op monadic.Operation) string {
	layer, above := s.in.LayerOf(op), s.in.LayersAbove(op)
	switch {
	case layer == nil:
		return ""
	case len(above) == 0:
		return layer.Name + " answers."
	}
	return fmt.Sprintf("%s answers, lifted through %s.", layer.Name, strings.ReplaceAll(above.String(), " ", ", "))
}

func (s *milStepper) nearestSearch() (search monadic.Search) {
	for frame := range s.in.Continuation.All() {
		if search, ok := frame.(monadic.Search); ok {
			return search
		}
	}
	return search
}

// throwNote says at which frame an exception stops, and what that puts back.
func (s *milStepper) throwNote() string {
	const discards = "Error answers: a throw discards the binds around it"
	depth := 0
	for frame := range s.in.Continuation.All() {
		switch f := frame.(type) {
		case monadic.Lifted:
			depth += form.ErrorShift(f.Lift)
		case monadic.Catch:
			if f.Depth == depth {
				return restoring(discards+", and the handler is called.", f.Restore)
			}
		case monadic.Search:
			if f.ErrorsAreResults && f.Pending != nil {
				return restoring(discards+", and NonDet goes on with the next branch.", f.Pending.Restore)
			} else if f.ErrorsAreResults {
				return discards + "."
			}
		}
	}
	return discards + "."
}

// restoring adds to a note the layers that go back to an earlier state.
func restoring(note string, restore monadic.Restore) string {
	for _, op := range restore {
		if op.Name == "restore_store" {
			note += " State is above that layer, so the store is put back."
		} else {
			note += " NonDet is above that layer, so its search is put back."
		}
	}
	return note
}
