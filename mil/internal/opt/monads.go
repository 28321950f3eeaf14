package opt

import (
	"slices"

	"poly/internal/base/tree/ir"
)

// This file has the rewrites that come from the laws of monads and layers.

// leftIdentity:  let x <- return v in e  ⟶  let x = v in e
func (s *simplifier) leftIdentity(old *ir.Bind, first ir.Expr) bool {
	ret, ok := first.(*ir.Return)
	if !ok || !old.Covers {
		return false
	}
	s.fired("left identity", "The first monad law: return v >>= f = f v.", func(r *Rewrite) {
		r.Before, r.After = &ir.Bind{Var: old.Var, First: ret, Rest: old.Rest}, r.let(old.Var, ret.Value, old.Rest)
	})
	s.define(old.Var, ret.Value)
	return true
}

// rightIdentity:  let x <- m in return x  ⟶  m
func (s *simplifier) rightIdentity(e *ir.Bind) bool {
	ret, ok := e.Rest.(*ir.Return)
	if !ok || !ret.Monad.Below(e.Monad) {
		return false
	}
	_, generalising := e.Var.Type.(*ir.Forall)
	if ref, ok := ret.Value.(*ir.Ref); !ok || ref.Var != e.Var || generalising && e.Monad.IsSet {
		return false
	}
	s.fired("right identity", "The second monad law: m >>= return = m.", change(e, e.First))
	return true
}

// associativity:  let y <- (let x <- m in n) in e  ⟶  let x <- m in let y <- n in e
//
// It returns n, simplified.
func (s *simplifier) associativity(e *ir.Bind) ir.Expr {
	if inner, nested := e.First.(*ir.Bind); nested {
		s.fired("associativity", `The third monad law: (m >>= f) >>= g = m >>= (\x -> f x >>= g).`, func(r *Rewrite) {
			r.Before, r.After = e, &ir.Bind{Var: inner.Var, First: inner.First, Rest: &ir.Bind{Var: e.Var, First: inner.Rest, Rest: e.Rest}}
		})
	}
	return s.flatten(e.First)
}

// liftIdentity:  lift [M => M] m  ⟶  m
func (s *simplifier) liftIdentity(e *ir.Lift, m ir.Expr) bool {
	if !e.Exact || !ir.Equal(e.From, e.To) {
		return false
	}
	s.fired("lift identity", "A lift through no layer changes nothing.", func(r *Rewrite) {
		r.Before, r.After = &ir.Lift{From: e.From, To: e.To, Comp: m}, m
	})
	return true
}

// liftComposition:  lift [N => O] (lift [M => N] m)  ⟶  lift [M => O] m
func (s *simplifier) liftComposition(e *ir.Lift) *ir.Lift {
	inner, ok := e.Comp.(*ir.Lift)
	if !ok || !e.Exact {
		return e
	}
	result := &ir.Lift{Span: e.Span, From: inner.From, To: e.To, Comp: inner.Comp, Exact: inner.Exact}
	s.fired("lift composition", "To lift through some layers and then through more is to lift through them all.", change(e, result))
	return result
}

// liftOfReturn:  lift [M => N] (return v)  ⟶  return [N] v
func (s *simplifier) liftOfReturn(e *ir.Lift) ir.Expr {
	ret, ok := e.Comp.(*ir.Return)
	if !ok {
		return e
	}
	result := &ir.Return{Span: e.Span, Monad: e.To, Value: ret.Value}
	s.fired("lift of return", "The first law of a monad transformer: lift (return v) = return v.", change(e, result))
	return result
}

// runOfReturn:  run (return v)  ⟶  v
func (s *simplifier) runOfReturn(e *ir.App) ir.Expr {
	ret, ok := e.Arg.(*ir.Return)
	if !ok || ir.CallOf(e, "run") == nil || !e.Exact || e.Suspended {
		return nil
	}
	s.fired("run of return", "In the monad Id, run undoes return.", change(e, ret.Value))
	return ret.Value
}

// returnOfRun:  return [Id] (run m)  ⟶  m
func (s *simplifier) returnOfRun(e *ir.Return) ir.Expr {
	app, ok := e.Value.(*ir.App)
	if !ok || !e.Monad.IsPure() || ir.CallOf(app, "run") == nil || !app.Exact || app.Suspended {
		return e
	}
	s.fired("return of run", "In the monad Id, return undoes run.", change(e, app.Arg))
	return app.Arg
}

// catchParts takes apart a call of catch_error or try. It returns nils unless the
// types are exact, and the handler is total, so that it can be dropped or moved.
// Monad is that of the whole call.
func (s *simplifier) catchParts(e *ir.App) (body, handler ir.Expr, monad *ir.Stack) {
	inner, ok := e.Fun.(*ir.App)
	if !ok || !e.Exact || !inner.Exact {
		return nil, nil, nil
	}
	monad = e.Catch
	if types, ok := inner.Fun.(*ir.TypeApp); ok && ir.CallOf(e, "try") != nil {
		monad, _ = types.Arg.(*ir.Stack)
	}
	if monad == nil || !s.isTotal(e.Arg) {
		return nil, nil, nil
	}
	return inner.Arg, e.Arg, monad
}

// catchOfReturn:  catch_error (return v) h  ⟶  return v
func (s *simplifier) catchOfReturn(e *ir.App) ir.Expr {
	body, handler, monad := s.catchParts(e)
	ret, ok := body.(*ir.Return)
	if !ok {
		return nil
	}
	result := &ir.Return{Span: e.Span, Monad: monad, Value: ret.Value}
	s.fired("catch of return", "A law of Error: return throws nothing, so the handler is never called.", change(e, result))
	s.discard(handler)
	return result
}

// catchOfThrow:  catch_error (throw_error v) h  ⟶  h v
//
// In plain MIL the throw must be at the very layer that is caught. A handler that
// may rethrow is left alone: an error that is rethrown is reported at the span of
// its first throw, and the rewrite would remove that throw.
func (s *simplifier) catchOfThrow(e *ir.App) ir.Expr {
	body, handler, monad := s.catchParts(e)
	depth := 0
	if lift, ok := body.(*ir.Lift); ok {
		body, depth = lift.Comp, len(lift.To.Layers)-len(lift.From.Layers)
	}
	throw, ok := body.(*ir.App)
	if !ok || ir.CallOf(throw, "throw_error") == nil || !throw.Exact || s.rethrows(handler) {
		return nil
	}
	if !monad.IsSet && depth != ir.CaughtLayer(e) {
		return nil
	}
	if monad.Has(ir.Any) && !throwsExn(throw) { // the handler ignores such an error, but its type does not say so
		return nil
	}
	result := &ir.App{Span: e.Span, Fun: handler, Arg: throw.Arg, Suspended: true, Exact: true}
	s.fired("catch of throw", "A law of Error: catch (throw e) h = h e. Nothing comes before the throw, so no layer has anything to undo.", change(e, result))
	return result
}

// throwsExn reports whether a call is written `throw_error [Exn] [A] v`.
func throwsExn(throw *ir.App) bool {
	if second, ok := throw.Fun.(*ir.TypeApp); ok {
		first, ok := second.Fun.(*ir.TypeApp)
		return ok && ir.Equal(first.Arg, ir.Exn)
	}
	return false
}

func (s *simplifier) rethrows(handler ir.Expr) (found bool) {
	ir.Walk(handler, func(e ir.Expr) {
		s.meter.Step()
		prim, ok := e.(*ir.Prim)
		found = found || ok && prim.Name == "rethrow"
	})
	return found
}

// A content says that a reference is known to hold an atom at this point. Rewrite
// is the name under which using that fact is counted, and since is the statement that
// made it true.
type content struct {
	ref     *ir.Var
	value   ir.Expr
	rewrite string
	since   *ir.Bind
}

// stateCall returns the arguments of m if it is a call, maybe lifted, of the
// named primitive with exact types. It also returns the monad of m.
func stateCall(m ir.Expr, name string) ([]ir.Expr, *ir.Stack) {
	monad := &ir.Stack{Layers: []ir.Layer{{Effect: ir.State}}}
	if lift, ok := m.(*ir.Lift); ok {
		m, monad = lift.Comp, lift.To
	}
	if app, ok := m.(*ir.App); !ok || !app.Exact {
		return nil, nil
	}
	return ir.CallOf(m, name), monad
}

// noteContents updates what is known of the store after a statement. After a
// write, all that was known of other references is forgotten, because two
// variables may name the same reference. Any unknown computation may write, so it
// too makes the optimiser forget.
func (s *simplifier) noteContents(e *ir.Bind) {
	note := func(ref, value ir.Expr, rewrite string) {
		if ref, ok := ref.(*ir.Ref); ok && isAtom(value) {
			recent := s.contents[max(0, len(s.contents)-15):]
			s.contents = append(slices.Clip(recent), content{ref.Var, value, rewrite, e})
		}
	}
	result := &ir.Ref{Span: e.Span, Var: e.Var}
	if args, _ := stateCall(e.First, "read_ref"); args != nil {
		note(args[0], result, "reuse of a read")
	} else if args, _ := stateCall(e.First, "new_ref"); args != nil {
		note(result, args[0], "reuse of a write")
	} else {
		s.contents = nil
		if args, _ := stateCall(e.First, "write_ref"); args != nil {
			note(args[0], args[1], "reuse of a write")
		}
	}
}

// reuseContent:  write_ref r v; read_ref r  ⟶  write_ref r v; return v
//
// and likewise after a read.
func (s *simplifier) reuseContent(m ir.Expr) ir.Expr {
	args, monad := stateCall(m, "read_ref")
	if args == nil {
		return m
	}
	for _, known := range s.contents {
		if ref, ok := args[0].(*ir.Ref); ok && ref.Var == known.ref {
			result := &ir.Return{Span: m.Where(), Monad: monad, Value: s.reuse(known.value)}
			s.fired(known.rewrite, "A law of State: a read gives what was last written or read there, and nothing in between can write.", func(r *Rewrite) {
				r.Before = &ir.Bind{Var: known.since.Var, First: known.since.First, Rest: m}
				r.After = &ir.Bind{Var: known.since.Var, First: known.since.First, Rest: result}
			})
			s.discard(ref)
			return result
		}
	}
	return m
}
