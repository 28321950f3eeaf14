package opt

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// A simplifier makes one pass over a definition, and builds a new tree with
// new variables. It reads a chain of lets into a flat list of statements, so
// that each rewrite sees what came before.
type simplifier struct {
	*optimiser
	scope
	rewrites    map[string]int
	changed     bool
	isExplained bool

	uses       map[*ir.Var]int     // how often each new variable is used; it may be too high, but never too low
	known      map[*ir.Var]ir.Expr // the variables that are bound to small functions or constructed values
	matched    map[*ir.Var]ir.Expr // what an enclosing case has found a variable to be
	ownUses    map[*ir.LetRec]int  // how often a let rec's right sides use its own variables
	statements []statement
	contents   []content // what some references are known to hold
}

// A scope says what the variables of the old tree stand for in the new one. An
// inlined body has a scope of its own.
type scope struct {
	atoms    map[*ir.Var]ir.Expr
	types    ir.Substitution
	inlined  int         // how many inlinings deep this is
	callSite source.Span // the user's call, while inlining library code
}

func newScope() scope { return scope{atoms: map[*ir.Var]ir.Expr{}, types: ir.Substitution{}} }

// A statement is a *ir.Let, *ir.Bind or *ir.LetRec that lacks its body.
type statement = ir.Expr

// at returns the span for the new code that comes from e. Library code that is
// inlined gets the span of the user's call, so that an error points there.
func (s *simplifier) at(e ir.Expr) source.Span {
	if s.callSite.File != nil && e.Where().InLibrary() {
		return s.callSite
	}
	return e.Where()
}

// simplify returns e simplified, as a whole expression.
func (s *simplifier) simplify(e ir.Expr) ir.Expr {
	start, contents := len(s.statements), s.contents
	s.contents = nil
	e = s.close(start, s.flatten(e), ir.IsSuspended(e))
	s.contents = contents
	return e
}

// value is flatten for an expression that is evaluated now, but not run. A
// computation must keep its lets inside it, since it may run later or many times.
func (s *simplifier) value(e ir.Expr) ir.Expr {
	if ir.IsSuspended(e) {
		return s.simplify(e)
	}
	return s.flatten(e)
}

// close nests the statements from the index start on around a last expression, and
// drops those that turn out to be unused.
func (s *simplifier) close(start int, last ir.Expr, suspended bool) ir.Expr {
	for _, statement := range slices.Backward(s.statements[start:]) {
		switch st := statement.(type) {
		case *ir.Bind:
			st.Rest = last
			if s.rightIdentity(st) {
				last = st.First
				continue
			}
		case *ir.Let:
			if s.unusedValue(st, last) {
				continue
			}
			st.Body, st.Suspended = last, suspended
		case *ir.LetRec:
			if s.unusedFunctions(st, last) {
				continue
			}
			st.Body, st.Suspended = last, suspended
		}
		last = statement
	}
	s.statements = s.statements[:start]
	return last
}

// flatten simplifies an expression that is the next thing to happen. It moves the
// lets that e starts with to the list of statements, and returns the rest.
func (s *simplifier) flatten(e ir.Expr) ir.Expr {
	s.meter.Step()
	switch e := e.(type) {
	case *ir.Ref, *ir.App, *ir.TypeApp:
		return s.call(e, nil)
	case *ir.Prim:
		return &ir.Prim{Span: s.at(e), Primitive: e.Primitive}
	case *ir.Lambda:
		lambda := &ir.Lambda{Span: s.at(e), Param: s.rename(e.Param), Body: s.simplify(e.Body)}
		if e.Wraps != nil {
			lambda.Wraps = ir.Erase(s.simplify(e.Wraps))
		}
		return lambda
	case *ir.TypeLambda:
		return &ir.TypeLambda{Span: s.at(e), Param: s.renameType(e.Param), Body: s.simplify(e.Body)}
	case *ir.Tuple:
		tuple := &ir.Tuple{Span: s.at(e), Elems: make([]ir.Expr, len(e.Elems))}
		for i, elem := range e.Elems {
			tuple.Elems[i] = s.simplify(elem)
		}
		return tuple
	case *ir.Return:
		return s.returnOfRun(&ir.Return{Span: s.at(e), Monad: s.types.Stack(e.Monad), Value: s.value(e.Value)})
	case *ir.Lift:
		return s.lift(e)
	case *ir.Bind:
		return s.bind(e)
	case *ir.Let:
		s.let(e, s.value(e.Value))
		return s.flatten(e.Body)
	case *ir.LetRec:
		rec := &ir.LetRec{Span: s.at(e), Vars: s.renameAll(e.Vars)}
		for _, value := range e.Values {
			rec.Values = append(rec.Values, s.simplify(value))
		}
		s.statements, s.ownUses[rec] = append(s.statements, rec), s.usesOf(rec.Vars)
		return s.flatten(e.Body)
	case *ir.Case:
		return s.caseOf(e)
	case *ir.Handle:
		return s.handle(e)
	}
	return e
}

func (s *simplifier) rename(old *ir.Var) *ir.Var {
	v := &ir.Var{Name: old.Name, Type: s.types.Apply(old.Type), Written: old.Written}
	s.atoms[old] = &ir.Ref{Var: v}
	return v
}

func (s *simplifier) renameAll(old []*ir.Var) []*ir.Var {
	vars := make([]*ir.Var, len(old))
	for i, v := range old {
		vars[i] = s.rename(v)
	}
	return vars
}

// renameType returns the new variable for a type variable's binder. Only inlined
// code needs a copy, since only then can the binder occur twice.
func (s *simplifier) renameType(old *ir.TypeVar) *ir.TypeVar {
	if s.inlined == 0 {
		return old
	}
	v := new(*old)
	s.types[old] = v.AsArgument()
	return v
}

// define binds an old variable to a simplified value.
func (s *simplifier) define(old *ir.Var, value ir.Expr) {
	if isAtom(value) {
		s.discard(value)
		s.atoms[old], s.changed = value, true
		return
	}
	v := s.rename(old)
	if worthCopying(value, nil) || isConstructed(value, isAtom) {
		s.known[v] = value
	}
	s.statements = append(s.statements, &ir.Let{Span: value.Where(), Var: v, Value: value})
}

// count adds to the uses of the variables in a simplified expression.
func (s *simplifier) count(e ir.Expr, change int) {
	ir.Walk(e, func(e ir.Expr) {
		s.meter.Step()
		if ref, ok := e.(*ir.Ref); ok {
			s.uses[ref.Var] += change
		}
	})
}

// discard notes that a simplified expression will not be in the result.
func (s *simplifier) discard(e ir.Expr) { s.count(e, -1) }

// reuse notes that an atom will be in the result once more.
func (s *simplifier) reuse(atom ir.Expr) ir.Expr {
	s.count(atom, +1)
	return atom
}

func (s *simplifier) bind(e *ir.Bind) ir.Expr {
	first := s.associativity(e)
	if e.Covers {
		first = s.reuseContent(first)
	}
	if !s.leftIdentity(e, first) {
		bind := &ir.Bind{Span: s.at(e), Var: s.rename(e.Var), First: first, Monad: s.types.Stack(e.Monad), Covers: e.Covers}
		s.statements = append(s.statements, bind)
		s.noteContents(bind)
	}
	return s.reuseContent(s.flatten(e.Rest))
}

// operand simplifies a computation that lift or run runs at once. If it has no
// binds, its pure lets can join the outer statements. That exposes its return to
// the rewrites.
func (s *simplifier) operand(e ir.Expr) ir.Expr {
	start, contents := len(s.statements), s.contents
	s.contents = nil
	last := s.flatten(e)
	s.contents = contents
	isBind := func(st statement) bool { _, ok := st.(*ir.Bind); return ok }
	if !slices.ContainsFunc(s.statements[start:], isBind) {
		return last
	}
	return s.close(start, last, true)
}

func (s *simplifier) lift(e *ir.Lift) ir.Expr {
	lift := &ir.Lift{Span: s.at(e), From: s.types.Stack(e.From), To: s.types.Stack(e.To), Exact: e.Exact}
	if s.liftIdentity(lift, e.Comp) {
		return s.flatten(e.Comp)
	}
	lift.Comp = s.operand(e.Comp)
	return s.liftOfReturn(s.liftComposition(lift))
}

func (s *simplifier) caseOf(e *ir.Case) ir.Expr {
	subject := s.value(e.Subject)
	if alt := s.knownCase(subject, e.Alts); alt != nil {
		return s.flatten(alt.Body)
	}
	result := &ir.Case{Span: s.at(e), Subject: subject, Suspended: e.Suspended, Alts: make([]*ir.Alt, len(e.Alts))}
	for i, old := range e.Alts {
		alt := *old
		if alt.Vars = s.renameAll(old.Vars); old.Record != nil {
			alt.Record = s.types.Metered(old.Record, &s.meter)
		}
		forget := s.noteMatch(subject, &alt)
		alt.Body = s.simplify(old.Body)
		forget()
		result.Alts[i] = &alt
	}
	return result
}

func (s *simplifier) handle(e *ir.Handle) ir.Expr {
	h := &ir.Handle{Span: s.at(e), Monad: s.types.Stack(e.Monad), Body: s.simplify(e.Body)}
	for _, old := range e.AllClauses() {
		clause := &ir.Clause{Span: old.Span, Op: old.Op}
		for _, param := range old.TypeParams {
			clause.TypeParams = append(clause.TypeParams, s.renameType(param))
		}
		clause.Arg = s.rename(old.Arg)
		if old.Op == nil {
			h.Return = clause
		} else {
			clause.Resume, h.Clauses = s.rename(old.Resume), append(h.Clauses, clause)
		}
		clause.Body = s.simplify(old.Body)
	}
	return h
}

// call simplifies f applied to arguments that have been simplified. Each argument
// is an *ir.App or an *ir.TypeApp whose function is still missing. They are in
// reverse order, so that the next one to pass is at the end.
func (s *simplifier) call(f ir.Expr, args []ir.Expr) ir.Expr {
	s.meter.Step()
	switch f := f.(type) {
	case *ir.App:
		app := *f
		app.Span, app.Fun = s.at(f), nil
		if len(args) == 0 && ir.CallOf(f, "run") != nil && !f.Suspended {
			app.Arg = s.operand(f.Arg)
		} else {
			app.Arg = s.simplify(f.Arg)
		}
		if f.Catch != nil {
			app.Catch = s.types.Stack(f.Catch)
		}
		return s.call(f.Fun, append(args, &app))
	case *ir.TypeApp:
		return s.call(f.Fun, append(args, &ir.TypeApp{Span: s.at(f), Arg: s.typeArgument(f)}))
	case *ir.Ref:
		return s.variable(f, args)
	}
	if body := s.beta(f, args); body != nil {
		return s.call(body, args[:len(args)-1])
	}
	return s.rebuild(s.flatten(f), args)
}

func (s *simplifier) variable(ref *ir.Ref, args []ir.Expr) ir.Expr {
	at := s.at(ref)
	callSite := at
	if len(args) > 0 {
		callSite = args[0].Where()
	}
	switch atom := s.atoms[ref.Var].(type) {
	case nil:
	case *ir.Ref:
		ref = atom
	default:
		return s.callInNewScope(callSite, atom, args, 0)
	}
	if code := s.inline(ref.Var, args); code != nil {
		return s.callInNewScope(callSite, code, args, 1)
	}
	s.uses[ref.Var]++
	return s.rebuild(&ir.Ref{Span: at, Var: ref.Var}, args)
}

// callInNewScope is call for code that has been simplified already, such as the
// body of a function that is inlined. The present scope does not apply to it.
func (s *simplifier) callInNewScope(callSite source.Span, code ir.Expr, args []ir.Expr, deeper int) ir.Expr {
	outer := s.scope
	s.scope = newScope()
	s.inlined, s.callSite = outer.inlined+deeper, callSite
	result := s.call(code, args)
	s.scope = outer
	return result
}

func (s *simplifier) rebuild(f ir.Expr, args []ir.Expr) ir.Expr {
	for _, arg := range slices.Backward(args) {
		if app, ok := arg.(*ir.App); ok {
			app.Fun = f
		} else {
			arg.(*ir.TypeApp).Fun = f
		}
		f = arg
	}
	app, ok := f.(*ir.App)
	if !ok {
		return f
	}
	for _, rewrite := range []func(*simplifier, *ir.App) ir.Expr{
		(*simplifier).constantFolding, (*simplifier).runOfReturn, (*simplifier).catchOfReturn,
		(*simplifier).catchOfThrow, (*simplifier).fixOfFunction, (*simplifier).safeComparison,
	} {
		if result := rewrite(s, app); result != nil {
			return result
		}
	}
	return app
}
