package hm

import (
	"slices"

	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the effects. Each arrow has a row, such as <IO, State | e>: the
// effects that a call is known to have, and a variable for whatever else, which
// is called its tail. Since every row has a tail, any two rows can be unified,
// and effects never make a program ill typed.

// Row returns the row of the code at this point.
func (in *Inferencer) Row() types.Type { return in.row }

// FreshRow returns a new row variable.
func (in *Inferencer) FreshRow() *types.Var { return in.fresh(types.RowKind) }

// Within runs f with another row. The body of a try, for one, is inferred in a
// row that has Error, so that the code around the try need not have it.
func (in *Inferencer) Within(row types.Type, f func()) {
	outer := in.row
	in.row = row
	f()
	in.row = outer
}

// unifyRows is Uni-Row. Each side gains the effects that only the other has.
//
//	<A | e> ~ <B | f> : [e := <B − A | g>, f := <A − B | g>]
func (in *Inferencer) unifyRows(left, right types.Type) {
	if in.shareLongRow(left, right) || in.shareLongRow(right, left) {
		return
	}
	a, e := types.Flatten(left)
	b, f := types.Flatten(right)
	in.Step((len(a) + len(b)) / 4)
	onlyA, onlyB := types.Without(a, b), types.Without(b, a)
	if e != nil && f != nil && len(onlyA)+len(onlyB) > 0 {
		defer in.Observer.Unifying(rule.UniRow, left, right)()
	}
	switch {
	case e == f:
		if extra := append(onlyA, onlyB...); len(extra) > 0 {
			in.grow(e, extra)
		}
	case f == nil: // the right side is Any, which has every effect and so no tail
		in.bind(e, types.Any)
	case e == nil:
		in.bind(f, types.Any)
	case len(onlyA) == 0:
		in.bind(e, types.Extend(onlyB, f))
	case len(onlyB) == 0:
		in.bind(f, types.Extend(onlyA, e))
	default:
		in.bind(f, types.Extend(onlyA, in.grow(e, onlyB)))
	}
}

// shareLongRow is Uni-Row for a short row and a very long one, and reports whether it
// applied. The short row's tail becomes the long row itself, which at worst repeats a
// label. Otherwise each call in a function of a thousand effects would copy them all.
func (in *Inferencer) shareLongRow(short, long types.Type) bool {
	f, length := types.Tail(long)
	if length <= 32 || f == nil {
		return false
	}
	e, few := types.Tail(short)
	if few > 4 || e == nil || e == f {
		return false
	}
	in.Step(length / 16)
	effects, _ := types.Flatten(short)
	if missing := slices.DeleteFunc(effects, func(l *types.Label) bool { return types.Lists(long, l) }); len(missing) > 0 {
		f = in.grow(f, missing)
	}
	in.occursCheck(e, f) // it cannot fail, but it passes on the level of e
	in.link(e, long)
	return true
}

// Require gives the code at this point an effect at once, with no constraint.
func (in *Inferencer) Require(effect *types.Label) { in.require(in.row, effect) }

// require makes sure that a row has an effect.
func (in *Inferencer) require(row types.Type, effect *types.Label) {
	if effects, tail := types.Flatten(row); tail != nil && !slices.Contains(effects, effect) {
		in.grow(tail, []*types.Label{effect})
	}
}

// grow solves a tail as some effects and a new tail, which it returns.
func (in *Inferencer) grow(tail *types.Var, effects []*types.Label) *types.Var {
	rest := &types.Var{Level: tail.Level + 1, Kind: types.RowKind} // bind gives it the level of tail
	in.bind(tail, types.Extend(effects, rest))
	return rest
}

// The rest of this file closes and opens arrows, as Koka does.
//
// `let succ n = n + 1` has the type Int -> <e> Int, and nothing else mentions e.
// Quantifying e would make succ a function of a monad in MIL. So the scheme marks
// that arrow as closed instead: it has just the effects that it lists. Each use
// opens it again with a fresh tail. Only the arrows of a definition's own
// parameters are closed, since lowering sees the code for those.

// openVariables returns the deeper variables of some definitions, less those that
// occur only as the tails of their own arrows. It also sizes each scheme's Closed.
func (in *Inferencer) openVariables(defs []*typed.Def) *varSet {
	open := new(varSet)
	for _, def := range defs {
		for _, b := range def.Bindings {
			t, n := b.Scheme.Type, 0
			for own := def.Arity(); n < own && types.IsFunction(t); n++ {
				arrow := types.Resolve(t).(*types.Arrow)
				in.eachDeeper(arrow.Param, open.add)
				in.eachDeeper(arrow.Mode, open.add)
				t = arrow.Result
			}
			in.eachDeeper(t, open.add)
			b.Scheme.Closed = make([]bool, n)
		}
	}
	return open
}

// closeArrows marks each own arrow of a scheme whose tail nothing else mentions.
func (in *Inferencer) closeArrows(s *types.Scheme, open *varSet) {
	t := s.Type
	for i := range s.Closed {
		arrow := types.Resolve(t).(*types.Arrow)
		_, tail := types.Flatten(arrow.Row)
		s.Closed[i] = tail != nil && tail.Level > in.level && !open.has(tail)
		t = arrow.Result
	}
}

// openArrows returns t with a fresh tail on each arrow that is closed.
func (in *Inferencer) openArrows(t types.Type, closed []bool) types.Type {
	if len(closed) == 0 {
		return t
	}
	arrow := *types.Resolve(t).(*types.Arrow)
	if closed[0] {
		effects, _ := types.Flatten(arrow.Row)
		arrow.Row = types.Extend(effects, in.FreshRow())
	}
	arrow.Result = in.openArrows(arrow.Result, closed[1:])
	return &arrow
}
