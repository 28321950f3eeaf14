package reasons

import (
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/types"
)

// This file answers `:why`, with a chain for each constructor and each effect of a type.

// maxAnswers is how many parts of one type are explained.
const maxAnswers = 12

// Why explains the type of what is at a span in a well-typed item: a variable where
// it is bound, or an expression. It returns nil if there is neither.
func Why(in Inferencer, item ast.Item, at source.Span) (why *trace.Why) {
	x := &explainer{Inferencer: in, about: item}
	g := x.newGraph(item)
	type question struct {
		sentences []sentence
		next      *entry
	}
	var questions []question
	in.Observe(item, in.Scope(), hm.Options{}, g.observing, func() {
		t, row := g.typeAt(at)
		if t == nil {
			return
		}
		g.named = in.Printer(item)
		why = &trace.Why{Subject: at, Type: g.named.Type(t)}
		g.named.NoRows = true
		ask := func(what, where string, sentences []sentence, next *entry) {
			if why.More = len(questions) == maxAnswers; !why.More && sentences != nil {
				questions = append(questions, question{sentences, next})
				why.Answers = append(why.Answers, trace.Answer{What: what, Where: where})
			}
		}
		askOfRow := func(row types.Type, where string) {
			effects, _ := types.Flatten(row)
			for _, effect := range effects {
				sentences, next := g.explainEffect(row, effect)
				ask(effect.Name, where, sentences, next)
			}
		}
		var visit func(within position)
		visit = func(within position) {
			part := within.in(t)
			if why.More || types.IsRow(part) {
				return
			}
			if v := types.Unknown(part); v != nil {
				if name := g.named.Name(v); !slices.Contains(why.Free, name) {
					why.Free = append(why.Free, name)
				}
				return
			}
			sentences, next := g.explainPart(t, within)
			ask(g.head(part), describe(t, within), sentences, next)
			for i := range parts(part) {
				visit(within.then(i))
			}
			if arrow, ok := part.(*types.Arrow); ok {
				askOfRow(arrow.Row, "an effect of calling "+subject(describe(t, within)))
			}
		}
		if visit(nil); row != nil {
			askOfRow(row, "an effect of evaluating it")
		}
	})
	for i, q := range questions {
		all := append(q.sentences, x.follow(q.next)...)
		all[len(all)-1].weight = ending
		why.Answers[i].Reasons = heaviest(all, maxReasons)
	}
	return why
}

// typeAt returns the node for the type of what is at a span. If that is the whole
// item, it also returns the effects of evaluating it.
func (g *graph) typeAt(at source.Span) (t, row types.Type) {
	if all := ast.Expressions(g.item); len(all) == 1 && all[0].Where() == at {
		return g.types[all[0]], g.row
	}
	if x := g.definedAt(at); x != nil {
		return x.Scheme.Type, nil
	}
	var outermost ast.Expr // the parser may have made several nodes of one span
	for e := range g.types {
		if e.Where() == at && (outermost == nil || g.parent(outermost) == ast.Node(e)) {
			outermost = e
		}
	}
	if p := g.patterns[at]; outermost == nil && p != nil {
		return p.Type, nil
	}
	return g.types[outermost], nil
}

// head writes a constructor without its parts, as `List _`.
func (g *graph) head(t types.Type) string {
	unknown := func() types.Type { return &types.Var{Level: 1} }
	switch t := t.(type) {
	case *types.Arrow:
		return "_ -> _"
	case *types.Con:
		bare := t.Def.Of()
		for range t.Args {
			bare.Args = append(bare.Args, unknown())
		}
		return g.printer(true).Type(bare)
	}
	return g.show(t)
}

// describe names a position in a type, such as "an element of its first argument".
func describe(t types.Type, within position) (where string) {
	of := func(part string) string {
		if where == "" {
			return "its " + part
		}
		return "the " + part + " of " + where
	}
	for len(within) > 0 {
		if t = types.Resolve(t); !types.IsFunction(t) {
			index, con := within[0], t.(*types.Con)
			switch {
			case con.Def == types.Tuple:
				where = of(ordinal(index) + " component")
			case con.Def == types.List || con.Def == types.Array:
				where = of("elements")
			case con.Def.Arity() == 1:
				where = of("contents")
			default:
				where = of(ordinal(index) + " type argument")
			}
			t, within = con.Args[index], within[1:]
			continue
		}
		passed := 0
		for ; len(within) > 0 && within[0] == result && types.IsFunction(t); passed++ {
			t, within = types.ResultOf(t), within[1:]
		}
		switch isFunction := types.IsFunction(t); {
		case isFunction && len(within) == 0:
			where = of("result") + " after " + arguments(passed)
		case !isFunction:
			where = of("result")
		case passed == 0 && !types.IsFunction(types.ResultOf(t)):
			where, t, within = of("argument"), parts(types.Resolve(t))[param], within[1:]
		default:
			where, t, within = of(ordinal(passed)+" argument"), parts(types.Resolve(t))[param], within[1:]
		}
	}
	return where
}

// subject returns what to call the function at a described position.
func subject(where string) string {
	if where == "" || strings.HasPrefix(where, "its result after") {
		return "it"
	}
	return where
}
