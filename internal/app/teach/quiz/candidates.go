package quiz

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/tree/types"
)

// This file lists the terms of a type, smallest first. The type leads the way: a
// function is a lambda, a tuple is built from its components, and anything may be a
// call of a variable that gives it. The size of a term is about the number of its leaves.

const maxCandidateSize, maxCandidateSteps = 10, 40_000

// A candidateVar is a variable that a candidate may use.
type candidateVar struct {
	name string
	typ  types.Type
}

type candidateLister struct {
	dialect *dialect.Dialect
	steps   int
}

// candidatesFor yields terms of a type. A term is promising unless it ignores a parameter
// that it would have to use, because the type says more of it than that it exists.
func candidatesFor(wanted types.Type, d *dialect.Dialect) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		l := &candidateLister{dialect: d}
		params, result := parametersOf(wanted)
		patterns, scope := bindParameters(nil, params)
		occurrences := map[types.Type]int{}
		types.Walk(wanted, func(part types.Type) { occurrences[part]++ })
		for size := 1; size <= maxCandidateSize; size++ {
			for body := range l.terms(scope, result, size) {
				ignores := slices.ContainsFunc(scope, func(v candidateVar) bool {
					_, isVar := types.Resolve(v.typ).(*types.Var)
					return (!isVar || occurrences[types.Resolve(v.typ)] > 1) && !mentions(body.text, v.name)
				})
				if !yield(l.lambda(patterns, body).text, !ignores) {
					return
				}
			}
		}
	}
}

func bindParameters(scope []candidateVar, params []types.Type) (patterns []string, _ []candidateVar) {
	patterns = make([]string, len(params))
	for i, param := range params {
		patterns[i], scope = bindParameter(scope, param)
	}
	return patterns, scope
}

// bindParameter returns a pattern for a type, and a scope that has its variables.
func bindParameter(scope []candidateVar, t types.Type) (pattern string, _ []candidateVar) {
	names := "x y z w u v"
	switch def := types.DefOf(t); {
	case def == types.Unit.Def:
		return "()", scope
	case def == types.Tuple:
		patterns, scope := bindParameters(scope, operandsOf(t))
		return "(" + strings.Join(patterns, ", ") + ")", scope
	case def == types.List:
		names = "xs ys zs ws"
	case types.IsFunction(t):
		names = "f g h k"
	}
	for prefix := ""; ; prefix += "x" {
		for name := range strings.FieldsSeq(names) {
			if name = prefix + name; !slices.ContainsFunc(scope, func(v candidateVar) bool { return v.name == name }) {
				return name, append(slices.Clip(scope), candidateVar{name, t})
			}
		}
	}
}

// alike reports whether two types are the same, apart from their effects.
func alike(a, b types.Type) bool {
	a, b = types.Resolve(a), types.Resolve(b)
	if _, isVar := a.(*types.Var); isVar || a == b {
		return a == b
	}
	return types.IsFunction(a) == types.IsFunction(b) && types.DefOf(a) == types.DefOf(b) && slices.EqualFunc(operandsOf(a), operandsOf(b), alike)
}

func (l *candidateLister) lambda(patterns []string, body phrase) phrase {
	if len(patterns) == 0 {
		return body
	}
	return compose(loose, l.dialect.Function(strings.Join(patterns, " "), "%s"), loose, body)
}

// A candidateHole is a part of a term that is still to be filled in.
type candidateHole struct {
	scope []candidateVar
	typ   types.Type
}

// A candidateForm is one way to build a term from parts. It adds cost to their size.
type candidateForm struct {
	cost  int
	holes []candidateHole
	build func(parts []phrase) phrase
}

// terms yields the terms of exactly some size.
func (l *candidateLister) terms(scope []candidateVar, goal types.Type, size int) iter.Seq[phrase] {
	return func(yield func(phrase) bool) {
		if l.steps++; l.steps > maxCandidateSteps {
			return
		}
		for _, form := range l.forms(scope, goal, size) {
			if !l.fill(form.holes, size-form.cost, nil, func(parts []phrase) bool {
				l.steps++
				term := form.build(parts)
				return l.steps <= maxCandidateSteps && (term.text == "" || yield(term))
			}) {
				return
			}
		}
	}
}

// fill shares out a size among some holes, in every way.
func (l *candidateLister) fill(holes []candidateHole, size int, parts []phrase, yield func([]phrase) bool) bool {
	if len(holes) == 0 {
		return size != 0 || yield(parts)
	}
	least := 1
	if len(holes) == 1 {
		least = max(size, 1)
	}
	for first := least; first <= size-len(holes)+1; first++ {
		for part := range l.terms(holes[0].scope, holes[0].typ, first) {
			if !l.fill(holes[1:], size-first, append(slices.Clip(parts), part), yield) {
				return false
			}
		}
	}
	return true
}

func holesFor(scope []candidateVar, of ...types.Type) (holes []candidateHole) {
	for _, t := range of {
		holes = append(holes, candidateHole{scope, t})
	}
	return holes
}

// forms returns the ways to build a term of a type, the plainest first.
func (l *candidateLister) forms(scope []candidateVar, goal types.Type, size int) (forms []candidateForm) {
	for _, v := range scope {
		forms = usesOf(forms, scope, goal, v.typ, candidateForm{1, nil, func([]phrase) phrase { return atom(v.name) }})
	}
	add := func(cost int, holes []candidateHole, build func(p []phrase) phrase) {
		forms = append(forms, candidateForm{cost, holes, build})
	}
	constant := func(text string) { add(1, nil, func([]phrase) phrase { return atom(text) }) }
	operands := operandsOf(goal)
	switch def := types.DefOf(goal); {
	case types.IsFunction(goal):
		params, result := parametersOf(goal)
		patterns, inner := bindParameters(scope, params)
		add(1, holesFor(inner, result), func(p []phrase) phrase { return l.lambda(patterns, p[0]) })
	case def == types.Tuple:
		add(0, holesFor(scope, operands...), func(p []phrase) phrase {
			return compose(atomic, "(%s"+strings.Repeat(", %s", len(p)-1)+")", infix, p...)
		})
	case def == types.List:
		constant("[]")
		add(1, holesFor(scope, operands[0]), func(p []phrase) phrase { return singleton(p[0]) })
		add(0, holesFor(scope, operands[0], goal), func(p []phrase) phrase { return binary(p[0], "::", p[1]) })
	case isOption(goal):
		constant("None")
		add(1, holesFor(scope, operands[0]), func(p []phrase) phrase { return apply(atom("Some"), p[0]) })
	case literalOf(goal, l.dialect) != "":
		constant(literalOf(goal, l.dialect))
		if op := map[*types.Def]string{types.Int.Def: "+", types.Bool.Def: "&&", types.String.Def: "^", types.Float.Def: "+."}[def]; op != "" {
			add(0, holesFor(scope, goal, goal), func(p []phrase) phrase { return binary(p[0], op, p[1]) })
		}
	}
	if size < 3 || types.IsFunction(goal) {
		return forms
	}
	for _, v := range scope {
		forms = append(forms, l.takingApart(scope, v, goal)...)
	}
	add(1, holesFor(scope, types.Bool, goal, goal), func(p []phrase) phrase {
		if p[1].text == p[2].text {
			return phrase{}
		}
		return choice(p[0], p[1], p[2])
	})
	return forms
}

// usesOf adds the ways to reach the goal from a term of some type, by calling it and by
// taking its components.
func usesOf(forms []candidateForm, scope []candidateVar, goal, has types.Type, sofar candidateForm) []candidateForm {
	if alike(has, goal) {
		return append(forms, sofar)
	}
	operands := operandsOf(has)
	if types.IsFunction(has) {
		return usesOf(forms, scope, goal, operands[1], candidateForm{sofar.cost, append(slices.Clip(sofar.holes), candidateHole{scope, operands[0]}),
			func(p []phrase) phrase {
				return compose(applied, "%s %s", applied, sofar.build(p[:len(p)-1]), asArgument(p[len(p)-1]))
			}})
	}
	selectors := map[*types.Def][]string{types.Tuple: {"fst %s", "snd %s"}, types.Ref: {"(!%s)"}}[types.DefOf(has)]
	for i := 0; i < len(selectors) && len(selectors) == len(operands); i++ {
		forms = usesOf(forms, scope, goal, operands[i], candidateForm{sofar.cost, sofar.holes,
			func(p []phrase) phrase { return compose(applied, selectors[i], atomic, sofar.build(p)) }})
	}
	return forms
}

func asArgument(p phrase) phrase { return compose(atomic, "%s", atomic, p) }

// takingApart returns the ways to look into a variable that is a list or an option.
func (l *candidateLister) takingApart(scope []candidateVar, v candidateVar, goal types.Type) (forms []candidateForm) {
	isList := types.Is(v.typ, types.List)
	if !isList && !isOption(v.typ) {
		return nil
	}
	element := operandsOf(v.typ)[0]
	pattern, inner := bindParameter(scope, element)
	cases := "None -> %s | Some " + pattern + " -> %s"
	if isList {
		cases = "[] -> %s | " + pattern + " :: _ -> %s"
		over := func(function string, holes ...candidateHole) {
			forms = append(forms, candidateForm{1, holes, func(p []phrase) phrase { return apply(atom(function), append(slices.Clip(p), atom(v.name))...) }})
		}
		if types.Is(goal, types.List) {
			over("List.map", candidateHole{scope, &types.Arrow{Param: element, Result: operandsOf(goal)[0]}})
		}
		if alike(goal, v.typ) {
			over("List.filter", candidateHole{scope, &types.Arrow{Param: element, Result: types.Bool}})
		}
	}
	return append(forms, candidateForm{1, []candidateHole{{scope, goal}, {inner, goal}}, func(p []phrase) phrase {
		return compose(loose, fmt.Sprintf("match %s with %s", v.name, cases), infix, p...)
	}})
}
