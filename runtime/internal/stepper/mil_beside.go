package stepper

import (
	"slices"
	"strconv"

	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/runtime/internal/form"
	"poly/runtime/internal/monadic"
	"poly/runtime/internal/readback"
)

// This file gives a step of source the MIL of the same state. That MIL has a let for
// each mark (see steps.Marks), and those are taken out again for the reader.

// The columns and the bytes that the MIL beside a step may take.
const besideWidth, besideRoom = 56, 700

// beside is what a stepper keeps for this file.
type beside struct {
	reader *readback.Reader
	fields []Value // the locations that only MIL shows
}

// A moment is a state of the interpreter. Later transitions do not change it.
type moment struct {
	current      monadic.Computation
	continuation monadic.Continuation
}

// milOf returns the MIL of a moment. Its redex is the expression of a frame, or the
// whole term if that is nil. With isLast, it has none.
func (s *stepper) milOf(m moment, redex monadic.Frame, isLast bool) steps.Text {
	if !s.WithMIL {
		return steps.Text{}
	}
	term := s.Term.Defs[0]
	if s.reader == nil {
		s.reader = readback.New(s.in, term, s.milLocation)
		for _, d := range s.Definitions {
			for _, def := range d.Defs {
				if v, ok := s.in.ValueOf(def); ok {
					s.reader.Name(def, v)
				}
			}
		}
	}
	u := &unmarker{marks: map[*ir.Var]bool{}, uses: map[*ir.Var]int{}, values: map[*ir.Var]ir.Expr{}}
	s.reader.Copied = func(copied, original *ir.Var) {
		if binders := s.Binders[original]; len(binders) > 0 && s.Expressions[original] != nil {
			copied.Name = binders[0].Source()
		} else if s.Expressions[original] != nil {
			u.marks[copied] = true
		}
	}
	if op, isOperation := m.current.(monadic.Operation); m.current == nil || isOperation && op.Name == "search" {
		m = moment{current: monadic.Eval{Expr: term.Value}}
	}
	frames := slices.Collect(m.continuation.All())
	if b, ok := m.current.(monadic.Bind); ok {
		m.current, frames = b.First, slices.Insert(frames, 0, b.Then)
	}
	state := s.reader.State(m.current, frames)
	if i := slices.Index(frames, redex); redex == nil || i < 0 {
		u.redex = state.Whole
	} else if _, isHandler := redex.(monadic.Handler); isHandler {
		u.redex = state.Frames[i]
	} else {
		u.redex = state.Holes[i]
	}
	u.count(state.Whole, 0, map[*ir.Var]int{})
	whole := u.expr(state.Whole)
	if isLast {
		u.redex = nil
	}
	return s.PrintMIL(whole, u.redex, besideWidth, besideRoom)
}

// milLocation names a location as the source does. One that only MIL shows, such as a
// mutable field, is not in the store of the steps, and has a name of another form.
func (s *stepper) milLocation(v Value) string {
	if l := s.located[v]; l != nil {
		return l.name
	}
	if !slices.Contains(s.fields, v) {
		s.fields = append(s.fields, v)
	}
	return "cell" + strconv.Itoa(slices.Index(s.fields, v)+1)
}

// An unmarker removes the lets of marks from an expression, in place.
type unmarker struct {
	marks  map[*ir.Var]bool
	uses   map[*ir.Var]int
	values map[*ir.Var]ir.Expr // of the lets that have been removed
	redex  ir.Expr
}

// count counts the uses of each variable. One inside a function counts as many.
func (u *unmarker) count(e ir.Expr, lambdas int, boundAt map[*ir.Var]int) {
	switch e := e.(type) {
	case *ir.Lambda:
		lambdas++
	case *ir.Ref:
		u.uses[e.Var] += 1 + lambdas - boundAt[e.Var]
	}
	ir.EachBinder(e, func(v *ir.Var) { boundAt[v] = lambdas })
	ir.EachChild(e, func(child ir.Expr) { u.count(child, lambdas, boundAt) })
}

func (u *unmarker) expr(e ir.Expr) ir.Expr {
	return u.instead(e, u.unmarked(e))
}

// instead returns what takes the place of a node, and moves the redex with it.
func (u *unmarker) instead(old, replacement ir.Expr) ir.Expr {
	if old == u.redex {
		u.redex = replacement
	}
	return replacement
}

// isRun is for `run m`, which cancels with a return inside it or around it.
func isRun(e *ir.App) bool {
	prim, ok := e.Fun.(*ir.Prim)
	return ok && prim.Name == "run"
}

func (u *unmarker) unmarked(e ir.Expr) ir.Expr {
	all := func(parts ...*ir.Expr) {
		for _, part := range parts {
			*part = u.expr(*part)
		}
	}
	switch e := e.(type) {
	case *ir.Ref:
		if value := u.values[e.Var]; value != nil {
			return value
		}
	case *ir.Let:
		if all(&e.Value); u.inlines(e.Var, e.Value) {
			return u.expr(e.Body)
		}
		all(&e.Body)
	case *ir.Bind:
		all(&e.First)
		return u.bind(e)
	case *ir.Lambda:
		all(&e.Body)
	case *ir.App:
		all(&e.Fun, &e.Arg)
		if ret, ok := e.Arg.(*ir.Return); ok && isRun(e) {
			return u.instead(ret, ret.Value)
		}
	case *ir.Return:
		all(&e.Value)
		if app, ok := e.Value.(*ir.App); ok && isRun(app) {
			return u.instead(app, app.Arg)
		}
	case *ir.Lift:
		all(&e.Comp)
	case *ir.Tuple:
		for i := range e.Elems {
			all(&e.Elems[i])
		}
	case *ir.LetRec:
		for i := range e.Values {
			all(&e.Values[i])
		}
		all(&e.Body)
	case *ir.Case:
		all(&e.Subject)
		for _, alt := range e.Alts {
			all(&alt.Body)
		}
	case *ir.Handle:
		all(&e.Body)
		for _, clause := range e.AllClauses() {
			all(&clause.Body)
		}
	}
	return e
}

// bind gives a bind, whose first part is done, the shape that it would have had without
// marks. It uses the three monad laws, but leaves the redex in one piece.
func (u *unmarker) bind(e *ir.Bind) ir.Expr {
	if inner, ok := e.First.(*ir.Bind); ok && inner != u.redex {
		return &ir.Bind{Var: inner.Var, First: inner.First, Rest: u.bind(&ir.Bind{Var: e.Var, First: inner.Rest, Rest: e.Rest})}
	}
	if ret, ok := e.First.(*ir.Return); ok && u.inlines(e.Var, ret.Value) {
		u.instead(ret, ret.Value)
		return u.expr(e.Rest)
	}
	if e.Rest = u.expr(e.Rest); !u.marks[e.Var] || u.uses[e.Var] != 1 {
		return e
	}
	switch rest := e.Rest.(type) {
	case *ir.Return:
		if form.IsRefTo(rest.Value, e.Var) {
			return e.First
		}
	case *ir.Let:
		if form.IsRefTo(rest.Value, e.Var) {
			e.Var, e.Rest = rest.Var, rest.Body
		}
	}
	return e
}

// inlines reports whether a variable is a mark whose value can take its place, and
// if so arranges that.
func (u *unmarker) inlines(v *ir.Var, value ir.Expr) bool {
	isAtom := true
	ir.EachChild(value, func(ir.Expr) { isAtom = false })
	if !u.marks[v] || !isAtom && u.uses[v] != 1 {
		return false
	}
	u.values[v] = value
	return true
}
