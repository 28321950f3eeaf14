package bytype

import (
	"cmp"
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/dialect"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file builds the short terms that have a hole's type. It works backwards from
// that type. To get a b from g : a -> b it needs an a, and looks for one among the
// local names. Any name may be at the head of a term, but only local ones inside it.

const (
	maxNames        = 6  // in one term
	maxLibraryNames = 4  // in a call of a library function
	maxLocals       = 16 // that are tried as arguments, from the innermost
	fuelPerHead     = 3000
	fuelPerHole     = 150_000 // once it is spent, only names are tried
	termsPerHead    = 2       // so that one function does not take up the whole list
)

// A Term is a name with its arguments, if any, or else a tuple, which has no Head.
type Term struct {
	Head   Entry
	Args   []Term
	labels []string // of the arguments
	cost   int
}

// A builder looks for the terms of one hole.
type builder struct {
	*matcher
	dialect *dialect.Dialect
	locals  []Entry
}

// Terms returns the terms that seem to have a type, best first, less those that
// refuse picks out. The caller must still check each in its place, since effects
// and the limits on generalisation are ignored here.
//
// A variable that the program has named stays as general as it was written: with
// x : a, the term x is not offered for a b, although a and b could be unified. So
// do those of an open term's context, which given has unless it is nil.
func Terms(index []Entry, goal types.Type, given *types.Given, d *dialect.Dialect, refuse func(Term) bool) (found []Term) {
	b := builder{matcher: newMatcher(), dialect: d}
	index = slices.Concat(index, fields(index), literals(d))
	if given != nil {
		for _, v := range given.Vars {
			if unknown := types.Unknown(v); unknown != nil {
				b.share(unknown, true)
			}
		}
	}
	b.shareVariables(types.Scheme{Type: goal})
	for _, e := range index {
		if e.Origin == Local {
			b.shareVariables(e.Binding.Scheme)
			b.locals = append(b.locals, e)
		}
	}
	b.locals = b.locals[:min(len(b.locals), maxLocals)]
	left := fuelPerHole
	hm.Catch(func() { // a type may grow too large, and then the terms so far must do
		b.instance(types.Scheme{Type: goal}, func(goal types.Type, _ []*types.Var) {
			collect := func(search func(then func(Term, int))) {
				var terms []Term
				b.fuel = min(fuelPerHead, max(left, 1))
				left -= b.fuel
				search(func(t Term, _ int) {
					if t.cost += 2*specialisation(b.free) + t.weight(map[string]bool{}); !refuse(t) {
						terms = append(terms, t)
					}
				})
				left += b.fuel
				found = append(found, byCost(terms)[:min(len(terms), termsPerHead)]...)
			}
			collect(func(then func(Term, int)) { b.tuple(goal, maxNames, 2, then) })
			for _, head := range index {
				if names := b.room(head, goal); names > 0 {
					collect(func(then func(Term, int)) { b.call(head, goal, names, 2, then) })
				}
			}
		})
	})
	return byCost(found)
}

func byCost(terms []Term) []Term {
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Or(a.cost-b.cost, a.swaps()-b.swaps()) })
	return terms
}

// swaps counts the arguments that were bound before the one on their left. It puts
// `compare a b` before `compare b a`.
func (t Term) swaps() (count int) {
	for i := 1; i < len(t.Args); i++ {
		if left, right := t.Args[i-1], t.Args[i]; len(left.Args)+len(right.Args) == 0 && right.Head.Binding.Start < left.Head.Binding.Start {
			count++
		}
	}
	return count
}

func (b *builder) shareVariables(s types.Scheme) {
	for _, v := range Variables(s.Type) {
		if !slices.Contains(s.Vars, v) {
			b.share(v, v.Name != nil || v.Rigid != "")
		}
	}
}

// room returns how many names a term with this head may have. It is 0 for the
// functions of the library that would fit nearly any hole, such as failwith and id.
func (b *builder) room(head Entry, goal types.Type) int {
	t := head.Binding.Scheme.Type
	takesData := func(a *types.Arrow) bool { return len(parts(a.Param)) > 0 && !types.IsFunction(a.Param) }
	switch {
	case head.Origin < Prelude:
		return maxNames
	case types.Unknown(goal) != nil || neverReturns(t):
		return 0
	case head.Binding.Con != nil:
		return maxNames
	case types.Unknown(types.FinalResult(t)) != nil && !slices.ContainsFunc(arrows(t), takesData):
		return 1
	}
	return maxLibraryNames
}

// call finds the terms of a type that start with head, have at most so many names,
// and nest calls at most so deep. It tells then how many names each has left over.
func (b *builder) call(head Entry, goal types.Type, names, depth int, then func(Term, int)) {
	b.instance(head.Binding.Scheme, func(t types.Type, fresh []*types.Var) {
		var params []types.Type
		var labels []string
		// It is no use to apply the identity, nor for the library to take apart a tuple that was made for it.
		applies, takesTuples := !isIdentity(t, fresh), head.Origin < Prelude || head.Binding.Con != nil
		for {
			// OCaml has no constructor without its argument.
			if head.Binding.Con == nil || b.dialect.CurriedConstructors || !types.IsFunction(t) {
				b.unify(t, goal, func() {
					b.arguments(params, nil, names-1, depth-1, func(args []Term, left int) {
						if !takesTuples && slices.ContainsFunc(args, Term.isTuple) {
							return
						}
						term := Term{Head: head, Args: args, labels: labels}
						if head.Origin != Local && head.Binding.Con == nil {
							term.cost = min(specialisation(fresh), 3)
						}
						then(term, left)
					})
				})
			}
			arrow, ok := types.Resolve(t).(*types.Arrow)
			if !ok || !applies || depth == 0 || len(params)+1 >= names {
				return
			}
			if t = arrow.Result; !arrow.IsOptional() {
				params, labels = append(params, arrow.Param), append(labels, arrow.Label)
			}
		}
	})
}

func isIdentity(t types.Type, fresh []*types.Var) bool {
	arrow, ok := t.(*types.Arrow)
	return ok && len(fresh) == 1 && arrow.Param == fresh[0] && arrow.Result == fresh[0]
}

func (b *builder) tuple(goal types.Type, names, depth int, then func(Term, int)) {
	if types.Is(goal, types.Tuple) {
		b.arguments(parts(goal), nil, names, depth, func(args []Term, left int) { then(Term{Args: args}, left) })
	}
}

// arguments finds a term of local names for each of some types.
func (b *builder) arguments(goals []types.Type, done []Term, names, depth int, then func([]Term, int)) {
	if len(goals) == 0 {
		then(done, names)
		return
	}
	later := len(goals) - 1 // each of them needs a name too
	if names <= later || b.fuel < 0 {
		return
	}
	rest := func(arg Term, left int) {
		b.arguments(goals[1:], append(slices.Clip(done), arg), left+later, depth, then)
	}
	for _, local := range b.locals {
		b.call(local, goals[0], names-later, depth, rest)
	}
	b.tuple(goals[0], names-later, depth, rest)
}

// weight is less for the terms that a programmer is likelier to want: those that
// are short, are made of names from nearby, and use no name twice.
func (t Term) weight(used map[string]bool) (weight int) {
	for _, arg := range t.Args {
		weight += arg.weight(used)
	}
	b := t.Head.Binding
	switch {
	case t.isTuple():
		return weight
	case t.Head.Origin == Local:
		if used[t.Head.Name] && !types.IsFunction(b.Scheme.Type) {
			weight += 3
		}
		used[t.Head.Name] = true
		return weight + 1
	case t.Head.Origin == Program || b.Con != nil || b.File == nil:
		return weight + 2
	case !types.IsFunction(b.Scheme.Type): // a constant such as max_int is seldom the answer
		weight += 4
	case hasEffect(b.Scheme.Type):
		weight++
	}
	if slices.ContainsFunc(t.Args, Term.IsCall) {
		weight += 2
	}
	return weight + 3 + int(t.Head.Origin)
}

func hasEffect(function types.Type) bool {
	return slices.ContainsFunc(arrows(function), func(a *types.Arrow) bool {
		labels, _ := types.Flatten(a.Row)
		return len(labels) > 0
	})
}

// fields returns p.x for each field x of a local record p.
func fields(index []Entry) (all []Entry) {
	for _, e := range index {
		record, ok := types.Resolve(e.Binding.Scheme.Type).(*types.Con)
		if !ok || e.Origin != Local || record.Def == types.Ref || len(record.Def.Visible()) != 1 {
			continue
		}
		var substitute func(types.Type) types.Type
		substitute = func(t types.Type) types.Type {
			if v, ok := t.(*types.Var); ok && slices.Contains(record.Def.Params, v) {
				return record.Args[slices.Index(record.Def.Params, v)]
			}
			return types.Map(types.Resolve(t), substitute)
		}
		con := record.Def.Cons[0]
		for i, field := range con.Fields {
			scheme := types.Scheme{Vars: e.Binding.Scheme.Vars, Type: substitute(con.Args[i])}
			all = append(all, Entry{e.Name + "." + field, &typed.Binding{Scheme: scheme}, Local})
		}
	}
	return all
}

// literals returns the constructors that no scope lists.
func literals(d *dialect.Dialect) []Entry {
	literal := func(name string, t types.Type) Entry {
		return Entry{name, &typed.Binding{Scheme: types.Scheme{Vars: Variables(t), Type: t}}, Prelude}
	}
	return []Entry{literal("()", types.Unit), literal(d.True, types.Bool), literal(d.False, types.Bool), literal("[]", types.List.Self())}
}

func (t Term) isTuple() bool { return t.Head.Binding == nil }

// IsCall reports whether t needs brackets to be an argument.
func (t Term) IsCall() bool { return !t.isTuple() && len(t.Args) > 0 }

// IsInfix reports whether t is written with its head between two arguments.
func (t Term) IsInfix() bool {
	return len(t.Args) == 2 && strings.HasPrefix(t.Head.Name, "(") && t.operator() != "!" && !token.IsBindingOperator(t.operator())
}

func (t Term) operator() string { return strings.Trim(t.Head.Name, "( )") }

// String returns t as source, which is the same in both notations.
func (t Term) String() string {
	words := make([]string, len(t.Args))
	for i, arg := range t.Args {
		if words[i] = arg.String(); t.IsCall() && arg.IsCall() && (arg.IsInfix() || !t.IsInfix()) {
			words[i] = "(" + words[i] + ")"
		}
		if t.IsCall() && t.labels[i] != "" {
			words[i] = "~" + t.labels[i] + ":" + words[i]
		}
	}
	switch {
	case t.isTuple():
		return "(" + strings.Join(words, ", ") + ")"
	case t.IsInfix():
		return words[0] + " " + t.operator() + " " + words[1]
	case t.operator() == "!" && len(words) == 1:
		return "!" + words[0]
	}
	return strings.Join(append([]string{t.Head.Name}, words...), " ")
}
