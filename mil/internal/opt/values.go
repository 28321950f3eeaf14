package opt

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"poly/internal/base/tree/ir"
)

// This file has the rewrites of pure code.

// let:  let x = a in e  ⟶  e with a for x, if a is an atom
//
// Lowering makes so many of these that they are not counted.
func (s *simplifier) let(old *ir.Let, value ir.Expr) {
	if isAtom(value) {
		s.report("copy propagation", "A variable or a constant costs nothing to copy, so it can replace its name.", func(r *Rewrite) {
			r.Before, r.After = &ir.Let{Var: old.Var, Value: value, Body: old.Body}, r.let(old.Var, value, old.Body)
		})
	}
	s.define(old.Var, value)
}

// unusedValue:  let x = v in e  ⟶  e, if e does not use x
func (s *simplifier) unusedValue(e *ir.Let, body ir.Expr) bool {
	if s.uses[e.Var] > 0 || !s.isTotal(e.Value) {
		return false
	}
	s.fired("unused value", "Nothing uses the variable, and computing its value surely ends and has no effect.", func(r *Rewrite) {
		r.Before, r.After = &ir.Let{Var: e.Var, Value: e.Value, Body: body}, body
	})
	s.discard(e.Value)
	return true
}

// unusedFunctions:  let rec f <- \x -> e' in e  ⟶  e, if e does not use f
func (s *simplifier) unusedFunctions(e *ir.LetRec, body ir.Expr) bool {
	if s.usesOf(e.Vars) > s.ownUses[e] || slices.ContainsFunc(e.Values, func(value ir.Expr) bool { return !isLambda(value) }) {
		return false
	}
	s.fired("unused value", "Only the functions themselves use their names, and making a function has no effect.", func(r *Rewrite) {
		r.Before, r.After = &ir.LetRec{Vars: e.Vars, Values: e.Values, Body: body}, body
	})
	for _, value := range e.Values {
		s.discard(value)
	}
	return true
}

func (s *simplifier) usesOf(vars []*ir.Var) (total int) {
	for _, v := range vars {
		total += s.uses[v]
	}
	return total
}

// inline returns the code to put in place of v, or nil. That is the code of a
// small function that is being called, or the atom that v names. Beta binds each
// argument with a let, so no work is repeated.
func (s *simplifier) inline(v *ir.Var, args []ir.Expr) ir.Expr {
	code := s.known[v]
	if v.Def != nil {
		code = s.unfolding(v.Def)
	}
	if code == nil || s.inlined >= maxInlineDepth {
		return nil
	}
	rest, all := code, args
	for len(args) > 0 {
		lambda, ok := rest.(*ir.TypeLambda)
		if !ok || !s.canReduce(lambda, args[len(args)-1]) {
			break
		}
		rest, args = lambda.Body, args[:len(args)-1]
	}
	if _, isLambda := rest.(*ir.Lambda); !isAtom(rest) && !(isLambda && len(args) > 0 && s.canReduce(rest, args[len(args)-1])) {
		return nil
	}
	s.fired("inlining", "A name equals its definition. Each argument is still evaluated once, before the body.", func(r *Rewrite) {
		r.Before, r.After = applied(&ir.Ref{Var: v}, all), r.reduced(code, all)
	})
	return code
}

// canReduce reports whether beta may pass an argument to f. It may not if the
// argument's type is only compatible with the parameter's, as that would change
// the types in the body. Nor may it pass a monadic type as a type argument: code
// that was evaluated at once would become a suspended computation.
func (s *simplifier) canReduce(f, arg ir.Expr) bool {
	switch arg := arg.(type) {
	case *ir.App:
		_, ok := f.(*ir.Lambda)
		return ok && arg.Exact
	case *ir.TypeApp:
		_, ok := f.(*ir.TypeLambda)
		return ok && !ir.IsComp(arg.Arg) && !(s.plain && s.catchesBelowAnError(f))
	}
	return false
}

// catchesBelowAnError reports whether e has a catch_error that passes over another
// layer of errors. In `Error A ::: Error B`, a catch of B takes the second layer.
// If Int were put for both A and B, the same text would take the first.
func (s *simplifier) catchesBelowAnError(e ir.Expr) (found bool) {
	ir.Walk(e, func(e ir.Expr) {
		s.meter.Step()
		if call, ok := e.(*ir.App); ok && call.Catch != nil {
			above := ir.Stack{Layers: call.Catch.Layers[:ir.CaughtLayer(call)]}
			found = found || above.Has(ir.Error)
		}
	})
	return found
}

// beta:  (\x -> e) v  ⟶  let x = v in e,  and likewise for a type
//
// It returns e, or nil if it does not apply.
func (s *simplifier) beta(f ir.Expr, args []ir.Expr) ir.Expr {
	if len(args) == 0 || !s.canReduce(f, args[len(args)-1]) {
		return nil
	}
	if s.inlined == 0 {
		s.fired("beta", `(\x -> e) v = let x = v in e, and likewise for a type. The argument is still evaluated once.`, func(r *Rewrite) {
			first := args[len(args)-1:]
			r.Before, r.After = applied(f, first), r.reduced(f, first)
		})
	}
	if lambda, ok := f.(*ir.Lambda); ok {
		s.define(lambda.Param, args[len(args)-1].(*ir.App).Arg)
		return lambda.Body
	}
	lambda := f.(*ir.TypeLambda)
	s.types[lambda.Param] = args[len(args)-1].(*ir.TypeApp).Arg
	return lambda.Body
}

// isConstructed reports whether e is a literal, a tuple or a full call of a
// constructor, with parts that all pass a test.
func isConstructed(e ir.Expr, test func(ir.Expr) bool) bool {
	for app, ok := e.(*ir.App); ok; app, ok = app.Fun.(*ir.App) {
		if !app.Exact {
			return false
		}
	}
	if _, polymorphic := e.(*ir.TypeLambda); polymorphic {
		return false
	}
	head, parts := ir.Spine(e)
	switch head := head.(type) {
	case *ir.Lit:
	case *ir.Tuple:
		if head != e {
			return false
		}
		parts = head.Elems
	case *ir.Con:
		if len(parts) != len(head.Fields) {
			return false
		}
	default:
		return false
	}
	return !slices.ContainsFunc(parts, func(part ir.Expr) bool { return !test(part) })
}

// knownCase:  case C v of … | C x => e … end  ⟶  let x = v in e
//
// It binds the variables and returns the alternative, or returns nil.
func (s *simplifier) knownCase(subject ir.Expr, alts []*ir.Alt) *ir.Alt {
	if len(alts) > 0 && alts[0].Record != nil { // it would take longer to look through a wide record than to read it
		return nil
	}
	value := subject
	if ref, ok := subject.(*ir.Ref); ok {
		value = cmp.Or(s.matched[ref.Var], s.known[ref.Var], subject)
	}
	constructed := isConstructed(value, func(ir.Expr) bool { return true })
	head, parts := ir.Spine(value)
	if tuple, ok := head.(*ir.Tuple); ok {
		parts = tuple.Elems
	}
	i := slices.IndexFunc(alts, func(alt *ir.Alt) bool { return !constructed || matches(alt, head) })
	if i < 0 || !alts[i].Exact || !constructed && alts[i].Form != ir.AnyForm {
		return nil
	}
	alt := alts[i]
	if len(alt.Vars) == 0 && !s.isTotal(subject) {
		return nil
	} else if alt.Form == ir.AnyForm {
		parts = []ir.Expr{subject}
	}
	s.fired("case of a known value", "The form of the subject is known here, so only this alternative can be taken.", func(r *Rewrite) {
		r.Before, r.After = &ir.Case{Subject: subject, Alts: alts}, alt.Body
		for i, v := range slices.Backward(alt.Vars) {
			r.After = r.let(v, parts[i], r.After)
		}
	})
	switch {
	case alt.Form == ir.AnyForm && len(alt.Vars) == 1:
		s.define(alt.Vars[0], subject)
	case len(alt.Vars) == 0 || value != subject:
		s.discard(subject)
		for i, v := range alt.Vars {
			s.define(v, s.reuse(parts[i]))
		}
	default:
		for i, v := range alt.Vars {
			s.define(v, parts[i])
		}
	}
	return alt
}

// noteMatch records, for the body of an alternative, that the subject has the form
// of its pattern. Then knownCase can remove a second case on the same variable.
// The recorded value lacks its type arguments, so it must never be put in the
// tree.
func (s *simplifier) noteMatch(subject ir.Expr, alt *ir.Alt) (forget func()) {
	ref, ok := subject.(*ir.Ref)
	if !ok || alt.Form != ir.ConForm || alt.Record != nil {
		return func() {}
	}
	value, outer := ir.Expr(&ir.Con{Constructor: alt.Con}), s.matched[ref.Var]
	for _, v := range alt.Vars {
		value = &ir.App{Fun: value, Arg: &ir.Ref{Span: alt.Span, Var: v}, Exact: true}
	}
	s.matched[ref.Var] = value
	return func() { s.matched[ref.Var] = outer }
}

func matches(alt *ir.Alt, head ir.Expr) bool {
	switch alt.Form {
	case ir.LitForm:
		return sameLiteral(alt.Lit, head.(*ir.Lit))
	case ir.ConForm:
		return alt.Con == head.(*ir.Con).Constructor
	}
	return true
}

func sameLiteral(a, b *ir.Lit) bool {
	return a.Float == b.Float && a.Char == b.Char && a.String == b.String && (a.Int == nil || a.Int.Cmp(b.Int) == 0)
}

var (
	intFolds = map[string]func(z, x, y *big.Int) *big.Int{
		"add_int": (*big.Int).Add, "sub_int": (*big.Int).Sub, "mul_int": (*big.Int).Mul,
		"quot_int": (*big.Int).Quo, "rem_int": (*big.Int).Rem, "div_int": (*big.Int).Quo,
	}
	floatFolds = map[string]func(x, y float64) float64{
		"add_float": func(x, y float64) float64 { return x + y },
		"sub_float": func(x, y float64) float64 { return x - y },
		"mul_float": func(x, y float64) float64 { return x * y },
		"div_float": func(x, y float64) float64 { return x / y },
	}
	// orderFolds gives each comparison's result for less, equal and greater.
	orderFolds = map[string][3]bool{
		"less": {true, false, false}, "less_equal": {true, true, false}, "unequal": {true, false, true},
		"greater": {false, false, true}, "greater_equal": {false, true, true}, "equal": {false, true, false},
	}
)

// constantFolding:  add_int 1 2  ⟶  3
func (s *simplifier) constantFolding(e *ir.App) ir.Expr {
	y, isLit := e.Arg.(*ir.Lit)
	inner, isApp := e.Fun.(*ir.App)
	if !isLit || !isApp {
		return nil
	}
	x, isLit := inner.Arg.(*ir.Lit)
	prim, isPrim := ir.Erase(inner.Fun).(*ir.Prim)
	if !isLit || !isPrim {
		return nil
	}
	result := fold(prim, x, y)
	if result == nil {
		return nil
	}
	if prim.Name == "div_int" || prim.Name == "div_float" {
		result = &ir.Return{Span: e.Span, Monad: prim.Type.(*ir.Fun).Result.(*ir.Fun).Result.(*ir.Comp).Monad, Value: result}
	}
	s.fired("constant folding", "The primitive cannot fail on these constants, so its result is the same now as in the run.", change(e, result))
	return result
}

// fold returns nil where the result would be an error, huge, or no literal.
func fold(prim *ir.Prim, x, y *ir.Lit) ir.Expr {
	truth := func(b bool) ir.Expr {
		return &ir.Con{Span: prim.Span, Constructor: ir.Boolean(b)}
	}
	if op := intFolds[prim.Name]; op != nil {
		divides := prim.Name != "add_int" && prim.Name != "sub_int" && prim.Name != "mul_int"
		if divides && y.Int.Sign() == 0 || x.Int.BitLen()+y.Int.BitLen() > 512 {
			return nil
		}
		n := op(new(big.Int), x.Int, y.Int)
		if n.BitLen() > 62 && (prim.InLibrary() || prim.Dialect().WarnsOfOverflow) {
			return nil // the run may have to warn of it
		}
		return &ir.Lit{Span: prim.Span, Type: ir.Int, Int: n}
	}
	if op := floatFolds[prim.Name]; op != nil {
		if f := op(x.Float, y.Float); !math.IsInf(f, 0) && !math.IsNaN(f) {
			return &ir.Lit{Span: prim.Span, Type: ir.Float, Float: f}
		}
	}
	if results, ok := orderFolds[prim.Name]; ok && x.Type == ir.Int {
		return truth(results[1+x.Int.Cmp(y.Int)])
	}
	if prim.Name == "eq_int" || prim.Name == "eq_float" || prim.Name == "eq_char" {
		return truth(sameLiteral(x, y))
	}
	return nil
}

// fixOfFunction:  fix (\f -> return (\x -> e))  ⟶  return (let rec f <- \x -> e in f)
func (s *simplifier) fixOfFunction(e *ir.App) ir.Expr {
	lambda, ok := e.Arg.(*ir.Lambda)
	if !ok || !e.Exact || ir.CallOf(e, "fix") == nil {
		return nil
	}
	ret, ok := lambda.Body.(*ir.Return)
	if !ok {
		return nil
	}
	if _, ok := ret.Value.(*ir.Lambda); !ok {
		return nil
	}
	self := s.reuse(&ir.Ref{Span: e.Span, Var: lambda.Param})
	result := &ir.Return{Span: e.Span, Monad: ret.Monad, Value: &ir.LetRec{Span: e.Span, Vars: []*ir.Var{lambda.Param}, Values: []ir.Expr{ret.Value}, Body: self}}
	s.fired("fix of a function", "Making a function has no effect and does not call it, so it can refer to itself directly.", change(e, result))
	return result
}
