package quiz

import (
	"maps"
	"slices"

	"poly/internal/base/tree/typed"
)

// This file checks that a recursion is structural: there is one place among the
// parameters at which every recursive call passes a proper part of what was received.
// In `let rec len xs = match xs with [] -> 0 | _ :: t -> 1 + len t`, that is t for xs.
// Values are finite, so such a recursion ends.

// A paramPlace is a parameter, or one component of a parameter that is a tuple.
type paramPlace struct{ param, component int }

const wholeParam = -1

// A paramPart says where a variable's value comes from.
type paramPart struct {
	paramPlace
	proper bool // a constructor has been taken off on the way
}

type paramParts map[*typed.Binding]paramPart

// endlessCall returns why a recursive group may not end, or "".
func endlessCall(g *typed.Group) string {
	recursive := g.Bindings()
	var shrinking map[paramPlace]bool // in every call so far; nil before the first
	for _, def := range g.Defs {
		parts, called := paramParts{}, map[*typed.Var]bool{}
		for e, ok := def.Value.(*typed.Lambda); ok; e, ok = pastPattern(e).(*typed.Lambda) {
			parts[e.Param] = paramPart{paramPlace{len(parts), wholeParam}, false}
		}
		for node := range typed.Nodes(&typed.Group{Defs: []*typed.Def{def}}) {
			parts.learn(node)
			head, args := spineOf(node)
			if head == nil || called[head] || !slices.Contains(recursive, head.Binding) {
				continue
			}
			called[head] = true // the whole call comes before its parts
			if places := parts.shrunkBy(args); shrinking == nil {
				shrinking = places
			} else {
				maps.DeleteFunc(shrinking, func(place paramPlace, _ bool) bool { return !places[place] })
			}
			if len(shrinking) == 0 {
				return backquoted(node.Info().Span) + " may recurse for ever: each call must be on a smaller part of the same parameter"
			}
		}
	}
	return ""
}

// pastPattern returns the body of a lambda, without the match that its pattern became.
func pastPattern(e *typed.Lambda) typed.Expr {
	if m, ok := e.Body.(*typed.Match); ok && len(m.Cases) == 1 {
		return m.Cases[0].Body
	}
	return e.Body
}

// spineOf takes `f a b` apart. The head is nil unless it is a variable.
func spineOf(e typed.Expr) (head *typed.Var, args []typed.Expr) {
	for app, ok := e.(*typed.App); ok; app, ok = e.(*typed.App) {
		e, args = app.Fun, append(args, app.Arg)
	}
	slices.Reverse(args)
	head, _ = e.(*typed.Var)
	return head, args
}

// learn notes the parts that a match or a let gives names to.
func (parts paramParts) learn(node typed.Expr) {
	switch e := node.(type) {
	case *typed.Match:
		for _, c := range e.Cases {
			parts.match(e.Subject, c.Pattern)
		}
	case *typed.Let:
		for _, def := range e.Group.Defs {
			parts.match(def.Value, def.Pattern)
		}
	}
}

func (parts paramParts) match(subject typed.Expr, p *typed.Pattern) {
	if part, known := parts.of(subject); known {
		parts.bind(part, p)
	} else if tuple, ok := subject.(*typed.Tuple); ok && p.Form == typed.TupleForm {
		for i, elem := range tuple.Elems {
			parts.match(elem, p.Parts[i])
		}
	}
}

func (parts paramParts) bind(part paramPart, p *typed.Pattern) {
	for _, b := range p.Binds {
		parts[b] = part
	}
	for i, sub := range p.Parts {
		switch inner := part; {
		case p.Form == typed.ConForm:
			inner.proper = true
			parts.bind(inner, sub)
		case p.Form == typed.TupleForm:
			if !part.proper && part.component == wholeParam {
				inner.component = i
			}
			parts.bind(inner, sub)
		}
	}
}

func (parts paramParts) of(e typed.Expr) (part paramPart, known bool) {
	if v, ok := e.(*typed.Var); ok {
		part, known = parts[v.Binding]
	}
	return part, known
}

// shrunkBy returns the places at which a call passes a proper part.
func (parts paramParts) shrunkBy(args []typed.Expr) map[paramPlace]bool {
	places := map[paramPlace]bool{}
	for i, arg := range args {
		if part, _ := parts.of(arg); part.proper && part.param == i {
			places[paramPlace{i, wholeParam}] = true
		}
		if tuple, ok := arg.(*typed.Tuple); ok {
			for j, elem := range tuple.Elems {
				if part, _ := parts.of(elem); part.proper && part.paramPlace == (paramPlace{i, j}) {
					places[part.paramPlace] = true
				}
			}
		}
	}
	return places
}
