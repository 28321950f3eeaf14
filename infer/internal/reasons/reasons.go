// Package reasons says why a type is what it is.
//
// Unification only ever makes two types equal because some constraint asked it to.
// So it can be drawn as a graph: each type that the program mentions is a node, and
// each equation is an edge. In `\x -> (x + 1, not x)`,
//
//	Int of `+`  ──  first x  ──  the parameter  ──  second x  ──  Bool of `not`
//
// and that path is the reason for the error. This follows Bhanuka, Parreaux, Binder
// and Brachthäuser, "Getting into the Flow", but keeps only the few steps of a path
// that say most.
//
//	graph.go    the observer that builds the graph, in a second run of the inferencer
//	paths.go    shortest paths in it
//	links.go    the sentences for the steps along a path
//	ends.go     the sentence for the place where a path ends
//	effects.go  where an effect comes from
//	why.go      the reasons for each part of a type
//
// A path that ends at the use of a definition goes on inside that definition, which
// is inferred again for the purpose.
package reasons

import (
	"cmp"
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// An Inferencer is the inferencer, in the scope of the item in question.
type Inferencer interface {
	// Observe infers an item again in a scope, and leaves no trace. If it gets to the
	// end of the item, it calls finished while the types are still as it found them.
	Observe(item ast.Item, scope *typed.Scope, options hm.Options, observer func(*hm.Inferencer) hm.Observer, finished func())
	// Written returns the text of an earlier definition as a tree, or nil.
	Written(*typed.Define) ast.Item
	Scope() *typed.Scope
	Trail() *hm.Trail
	Printer(about ast.Node) *types.Printer
}

// A Directive is the %d in a format, as the origin of a type.
type Directive struct{ source.Span }

// The limits of a chain: its reasons, and the definitions that it goes into.
const (
	maxReasons     = 4
	maxDefinitions = 8
)

// A sentence is one reason. Of too many, those with the least weight are left out.
type sentence struct {
	diag.Label
	weight int
}

// The weights.
const (
	passing   = iota + 1 // the type is only handed on
	naming               // it goes through a variable
	joining              // a rule gives two things one type
	entering             // the path goes into a definition
	principle            // a rule of Hindley-Milner is the cause
	clashing  = 3        // is added for the constraint that failed
	ending    = 100
)

// A Chain is the path from one of two clashing types to the other.
type Chain struct {
	sentences []sentence
	// Ends are where the two types come from, inside the item.
	Ends []End
	// OneStep is set if a single constraint says it all, as in `1 + True`.
	OneStep bool
	// Path has the expressions and the patterns that it goes through, inside the item.
	Path map[ast.Node]bool
	// AtDirective is set if one of the types is that of a directive in a format.
	AtDirective bool
	// AtAnnotation is set if one of them is written in an annotation.
	AtAnnotation bool
}

// An End is one of the two types, and a short label for where it comes from.
type End struct {
	Type string
	diag.Label
}

// OfConflict returns the chain for the first conflict of an item. It has no reasons
// if there is no path, as when a variable escapes. Plain has the string literals
// that are known to be no formats.
func OfConflict(in Inferencer, item ast.Item, plain map[ast.Node]bool) *Chain {
	x, chain := &explainer{Inferencer: in, about: item}, &Chain{Path: map[ast.Node]bool{}}
	g := x.newGraph(item)
	var first, last *entry
	g.plain, g.onConflict = plain, func(c hm.Conflict) { first, last = g.explainConflict(c, chain) }
	in.Observe(item, in.Scope(), hm.Options{TypesOnly: true}, g.observing, func() {})
	before, after := x.follow(first), x.follow(last)
	slices.Reverse(before)
	chain.OneStep = chain.OneStep && len(before)+len(after) == 0
	chain.sentences = slices.Concat(before, chain.sentences, after)
	return chain
}

// Reasons returns the chain's sentences, from the end that is nearer to a place.
func (c *Chain) Reasons(from source.Span) []diag.Label {
	all := slices.Clone(c.sentences)
	if len(all) == 0 {
		return nil
	}
	distance := func(s sentence) int32 {
		if s.Span.File != from.File {
			return 1 << 30
		}
		return max(0, s.Span.Start-from.End, from.Start-s.Span.End)
	}
	if distance(all[len(all)-1]) < distance(all[0]) {
		slices.Reverse(all)
	}
	if !c.OneStep {
		all = joined(all)
	}
	all[0].weight, all[len(all)-1].weight = ending, ending
	reasons := heaviest(all, maxReasons)
	if c.OneStep {
		for _, more := range reasons[1:] {
			reasons[0].Text += " " + more.Text
		}
		return reasons[:1]
	}
	return reasons
}

// joined makes one sentence of two neighbours that are about the same code, which
// leaves room for another step: "`1` has type Int, and is passed to `f`."
func joined(all []sentence) []sentence {
	for i := 0; i+1 < len(all) && len(all) > 2; i++ {
		a, b := all[i], all[i+1]
		if _, isFact := cutSubject(b, " has type "); isFact {
			a, b = b, a
		}
		if _, isFact := cutSubject(a, " has type "); !isFact || a.Span != b.Span || strings.Contains(a.Text, ", so ") || strings.Contains(a.Text, ", which ") {
			continue
		}
		if rest, ok := cutSubject(b, " is "); ok {
			a.Text = strings.TrimSuffix(a.Text, ".") + ", and is " + rest
		} else if rest, ok := cutSubject(b, " must have type "); ok {
			a.Text = strings.TrimSuffix(a.Text, ".") + ", but it must have type " + rest
		} else {
			continue
		}
		a.weight = max(a.weight, b.weight)
		all = slices.Replace(all, i, i+2, a)
	}
	return all
}

// cutSubject returns the rest of a sentence that starts with the code that it marks, and a verb.
func cutSubject(s sentence, verb string) (rest string, ok bool) {
	return strings.CutPrefix(strings.TrimPrefix(s.Text, "The pattern "), quote(s.Span)+verb)
}

// heaviest returns at most n of some sentences, in their order, each once.
func heaviest(all []sentence, n int) (kept []diag.Label) {
	var order []int
	for i := range all {
		order = append(order, i)
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(all[j].weight, all[i].weight) })
	var chosen []int
	for _, i := range order {
		if len(chosen) < n && !slices.ContainsFunc(chosen, func(j int) bool { return all[j].Text == all[i].Text }) {
			chosen = append(chosen, i)
		}
	}
	slices.Sort(chosen)
	for _, i := range chosen {
		kept = append(kept, all[i].Label)
	}
	return kept
}

// An explainer finds the reasons that one message needs, in that message's notation.
type explainer struct {
	Inferencer
	about    ast.Node
	clashing []types.Type // the two types of an error, which may have one name
}

// An entry is where a path goes on, in an earlier definition: at a part of a name's type.
type entry struct {
	binding *typed.Binding
	within  position
	effect  *types.Label // if set, the part is an arrow, and this effect of it is meant
}

// follow returns the sentences from an entry on, through as many definitions as it takes.
func (x *explainer) follow(next *entry) (all []sentence) {
	for n := 0; next != nil && n < maxDefinitions; n++ {
		at, define := next, next.binding.Item.(*typed.Define)
		written := x.Written(define)
		if next = nil; written == nil {
			break
		}
		g := x.newGraph(written)
		x.Observe(written, define.Scope, hm.Options{TypesOnly: at.effect == nil}, g.observing, func() {
			if b := g.definedAt(at.binding.Span); b != nil {
				var more []sentence
				more, next = g.explainAt(b.Scheme.Type, at.within, at.effect)
				for _, s := range more {
					all = append(all, sentence{s.Label, min(s.weight, joining) - 1}) // the nearer definitions matter more
				}
			}
		})
	}
	return all
}

// explainAt gives the reasons for a part of a type, or for an effect of that part.
func (g *graph) explainAt(t types.Type, within position, effect *types.Label) ([]sentence, *entry) {
	if effect == nil {
		return g.explainPart(t, within)
	}
	if arrow, ok := within.in(t).(*types.Arrow); ok {
		return g.explainEffect(arrow.Row, effect)
	}
	return nil, nil
}

// explainPart says why a part of a type has the constructor that it has.
func (g *graph) explainPart(t types.Type, within position) ([]sentence, *entry) {
	steps := g.toConstructor(t, within)
	if steps == nil {
		return nil, nil
	}
	links := g.links(steps)
	end := g.end(steps[len(steps)-1].node, &links, len(links)-1)
	return append(g.sentences(links), end.sentences...), end.next
}

// explainConflict fills in a chain, and returns where it goes on before and after.
func (g *graph) explainConflict(c hm.Conflict, chain *Chain) (before, after *entry) {
	var steps []step
	g.clashing = []types.Type{c.Clash.Left, c.Clash.Right}
	switch {
	case g.unifying == nil || c.Reason == hm.Escaping:
		return nil, nil
	case c.Reason == hm.Infinite:
		g.named = g.printer(false)
		g.named.Type(c.Clash.Left) // so that it is the a of the headline
		steps = g.knot(g.unifying, c.Clash.Left)
	default:
		steps = g.between(g.unifying)
	}
	if len(steps) == 0 {
		return nil, nil
	}
	for _, s := range steps {
		if e := g.expressions[s.node]; e != nil {
			chain.Path[e] = true
		} else if s.by != nil {
			chain.Path[s.by.Cause] = true
		}
	}
	links := g.links(steps)
	single := isOneConstraint(links)
	var first, last end
	switch n := len(links); {
	case c.Reason != hm.Infinite:
		last = g.end(steps[len(steps)-1].node, &links, n-1)
		first = g.end(steps[0].node, &links, 0)
	case n > 1 && g.areTied(links[n-1], links[0]) && !isWritten(g.useAt(links[0].port).binding.Span):
		through := g.useAt(links[0].port) // the type of this library function ties the knot
		links = append(links[1:], links[0])
		if o := g.origins[steps[0].node]; o.site != nil && o.use != through {
			first = g.end(steps[0].node, &links, -1)
		}
	default: // a knot begins and ends at one constructor
		last = g.end(steps[0].node, &links, n-1)
	}
	if isDirective(first.origin) || isDirective(last.origin) { // the type of a format tells a beginner nothing
		chain.AtDirective = true
		links = slices.DeleteFunc(links, func(l link) bool { return l.port != nil && types.DefOf(g.types[l.port.argument]).IsFormat })
		single = isOneConstraint(links)
	}
	slices.Reverse(first.sentences)
	chain.sentences = slices.Concat(first.sentences, g.sentences(links), last.sentences)
	chain.OneStep = c.Reason != hm.Infinite && (single || len(links) == 0) && len(first.sentences) < 2 && len(last.sentences) < 2
	for _, e := range []end{first, last} {
		if e.origin != nil {
			_, isWritten := e.origin.node.(ast.Type)
			chain.Path[e.origin.node], chain.AtAnnotation = true, chain.AtAnnotation || isWritten
			chain.Ends = append(chain.Ends, End{e.shown, e.brief})
		}
	}
	return first.next, last.next
}

func isDirective(s *site) bool {
	if s == nil {
		return false
	}
	_, ok := s.node.(Directive)
	return ok
}

func isOneConstraint(links []link) bool {
	return !slices.ContainsFunc(links, func(l link) bool { return len(links) > 1 && (l.by == nil || l.by != links[0].by) })
}
