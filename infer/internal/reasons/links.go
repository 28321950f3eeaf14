package reasons

import (
	"fmt"
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file words the middle of a path. Each sentence comes from the rule that made
// a constraint, and from where in that constraint the path crosses it. A sentence
// stands by itself, since any of its neighbours may be left out.

// A link is a step of a path that is worth a sentence.
type link struct {
	sentence
	by   *hm.Constraint // nil at a variable
	port *port          // set if the path goes into or out of a call
}

// A port is an argument of a call, or its result.
type port struct {
	call, function ast.Expr
	argument       ast.Expr // nil for the result
	name           string   // such as "second argument" or "left operand"
	within         position // of the type in question, inside the port's
}

// say returns a sentence about a node. It marks only the node's first line.
func say(n ast.Node, weight int, format string, args ...any) sentence {
	at := n.Where()
	if at.File != nil {
		at.End = max(at.Start, min(at.End, at.File.Line(at.Start).End))
	}
	said := fmt.Sprintf(format, args...)
	if rest, ok := strings.CutPrefix(said, quote(n)); ok && strings.HasSuffix(quote(n), "…`") {
		said = "This expression" + rest // it is too long to quote
	}
	return sentence{diag.Label{Span: at, Text: said}, weight}
}

func quote(n ast.Node) string {
	if v, ok := n.(*ast.Var); ok && !strings.Contains(v.Source(), v.Name) { // as for the Array.get of a.(i)
		return "`" + v.Name + "`"
	}
	return "`" + text.Excerpt(n.Where().Source(), 32) + "`"
}

func (g *graph) printer(unnamed bool) *types.Printer {
	p := g.Printer(g.about)
	p.NoRows, p.Unnamed, p.Limit = true, unnamed, 80
	p.Distinguish(g.clashing...)
	return p
}

// show writes `_` for what is not known of a type, unless variables need names.
func (g *graph) show(t types.Type) string {
	if g.named != nil {
		return g.named.Type(t)
	}
	return g.printer(true).Type(t)
}

// links returns what there is to say of the steps of a path.
func (g *graph) links(steps []step) (all []link) {
	met := map[*typed.Binding]*use{}
	for _, s := range steps {
		var l link
		if s.by != nil {
			l = g.crossing(s)
		} else if v, ok := g.expressions[s.node].(*ast.Var); ok && g.uses[v] != nil && !g.uses[v].copied {
			u := g.uses[v]
			l.sentence = g.variable(u, met[u.binding], steps)
			met[u.binding] = u
		}
		if s.failed {
			l.weight += clashing
		}
		if l.Text != "" {
			all = append(all, l)
		}
	}
	return all
}

// variable is for the use of a name that has just one type. Earlier is another use
// of it on the same path, or nil.
func (g *graph) variable(u, earlier *use, path []step) sentence {
	x, value := u.binding, g.values[u.binding]
	name := quote(u.Var)
	switch twice := earlier != nil && earlier != u; {
	case u.recursive && (twice || !g.isInsideOwnDefinition(u)) && types.IsFunction(x.Scheme.Type):
		if !g.isInsideOwnDefinition(u) {
			return say(u, principle, "Inside its `let rec`, %s has one type at every use: it becomes polymorphic only after the whole group.", name)
		}
		return say(u, joining, "Inside its own `let rec`, %s has one type at every use.", name)
	case u.recursive:
	case twice && value == nil && g.isCalled(u) && g.isCalled(earlier) && g.isParameter(x):
		return say(x, principle, "%s is a parameter, so it has one type at every use: only a name that `let` defines can be polymorphic.", name)
	case twice:
		return say(x, naming, "%s has one type wherever it is used.", name)
	case value != nil && slices.ContainsFunc(path, func(s step) bool { return s.node == value.Info().Type }) && x.End <= value.Info().Start:
		return say(x, naming, "%s is defined as %s.", name, quote(value.Info()))
	}
	return sentence{}
}

func (g *graph) isInsideOwnDefinition(u *use) bool {
	var groups []*ast.Group
	if let, ok := g.item.(*ast.LetDecl); ok {
		groups = append(groups, let.Group)
	}
	for n := g.parent(u.Var); n != nil; n = g.parent(n) {
		if let, ok := n.(*ast.Let); ok {
			groups = append(groups, let.Group)
		}
	}
	return slices.ContainsFunc(groups, func(group *ast.Group) bool {
		return slices.ContainsFunc(group.Bindings, func(b *ast.Binding) bool {
			return b.Pattern.Where().Contains(u.binding.Span) && b.Value.Where().Contains(u.Span)
		})
	})
}

func (g *graph) isCalled(u *use) bool {
	call, ok := g.parent(u.Var).(*ast.App)
	return ok && call.Fun == ast.Expr(u.Var)
}

func (g *graph) isParameter(x *typed.Binding) bool {
	for e := range g.types {
		if lambda, ok := e.(*ast.Lambda); ok && lambda.Param.Where().Contains(x.Span) {
			return true
		}
	}
	return false
}

// crossing words a constraint.
func (g *graph) crossing(s step) link {
	cause := s.by.Cause
	if p := g.portOf(s); p != nil {
		return link{g.passing(p), s.by, p}
	}
	_, isPattern := cause.(ast.Pattern)
	var said sentence
	switch parent := g.parent(cause).(type) {
	case *ast.If:
		if s.by.Rule == rule.If && cause == parent.Else {
			said = say(cause, joining, "The branches of an `if` have one type.")
		}
	case *ast.Match:
		if s.by.Rule == rule.Match && isPattern {
			said = say(cause, naming, "The pattern %s is matched against %s.", quote(cause), quote(parent.Subject))
		} else if (s.by.Rule == rule.Match || s.by.Rule == rule.Try) && isBody(cause, parent.Cases) {
			said = say(cause, joining, "The branches of a `match` have one type.")
		}
	case *ast.Function:
		if s.by.Rule == rule.Match && isPattern {
			said = say(cause, naming, "The pattern %s is matched against the argument of its `function`.", quote(cause))
		} else if s.by.Rule == rule.Match && isBody(cause, parent.Cases) {
			said = say(cause, joining, "The branches of a `function` have one type.")
		}
	case *ast.Try:
		if s.by.Rule == rule.Try && isBody(cause, parent.Cases) {
			said = say(cause, joining, "A handler has the same type as the body of its `try`.")
		}
	case *ast.List, *ast.Array:
		if noun := map[rule.Name]string{rule.List: "elements of a list", rule.Array: "elements of an array", rule.Amb: "choices of an `amb`"}[s.by.Rule]; noun != "" {
			said = say(cause, joining, "The %s have one type.", noun)
		}
	case *ast.Let:
		if i := slices.IndexFunc(parent.Group.Bindings, func(b *ast.Binding) bool { return b.Value == cause }); i >= 0 && s.by.Rule == rule.Let {
			said = say(cause, naming, "%s is matched against the pattern %s.", quote(cause), quote(parent.Group.Bindings[i].Pattern))
		}
	case *ast.Record, *ast.Assign:
		if role := g.role(cause); role != "" && (s.by.Rule == rule.Record || s.by.Rule == rule.Set) {
			said = say(cause, naming, "%s %s.", quote(cause), strings.TrimPrefix(role, "it "))
		}
	case *ast.Handle:
		if s.by.Rule == rule.Handle {
			said = say(cause, joining, "The clauses of a handler have one type.")
		}
	case *ast.OrPat:
		said = say(cause, joining, "The choices of a `|` pattern have one type.")
	case *ast.ConPat:
		if parent.Con.Text == "::" && cause == parent.Args[0] {
			said = say(parent, naming, "In the pattern %s, %s is one element of the list.", quote(parent), quote(cause))
		}
	}
	return link{sentence: said, by: s.by}
}

func isBody(n ast.Node, cases []*ast.Case) bool {
	return slices.ContainsFunc(cases, func(c *ast.Case) bool { return c.Body == n })
}

// portOf returns the port by which a path crosses the constraint of a call, or nil.
// T-App asks for `argument -> result`, and T-BinOp for `left -> right -> result`.
func (g *graph) portOf(s step) *port {
	at := s.within
	switch call := s.by.Cause.(type) {
	case *ast.Binary:
		names := [2]string{"left operand", "right operand"}
		if call.IsIndexing() {
			names = [2]string{"first argument", "index"}
		}
		switch {
		case s.by.Rule != rule.BinOp || len(at) == 0:
		case at[0] == param:
			return &port{call, call.Op, call.Left, names[0], at[1:]}
		case len(at) > 1 && at[1] == param:
			return &port{call, call.Op, call.Right, names[1], at[2:]}
		case len(at) > 1:
			return &port{call, call.Op, nil, "result", at[2:]}
		}
	case *ast.App:
		outer, _ := g.parent(call).(*ast.App)
		function, name := ArgumentName(call, outer != nil && outer.Fun == call)
		switch {
		case s.by.Rule != rule.App || len(at) == 0:
		case at[0] == param:
			return &port{call, function, call.Arg, name, at[1:]}
		case outer == nil || outer.Fun != call:
			return &port{call, function, nil, "result", at[1:]}
		}
	}
	return nil
}

// ArgumentName returns the function of a call, and what the call's last argument is
// to that, such as "second argument". More says that further arguments follow.
func ArgumentName(call *ast.App, more bool) (function ast.Expr, name string) {
	earlier := 0
	function = call.Fun
	for app, ok := function.(*ast.App); ok; app, ok = function.(*ast.App) {
		if function = app.Fun; app.Label.Text == "" {
			earlier++
		}
	}
	switch {
	case call.Label.Text != "":
		return function, "argument `~" + strings.TrimPrefix(call.Label.Text, "?") + "`"
	case earlier == 0 && !more:
		return function, "argument"
	}
	return function, ordinal(earlier) + " argument"
}

// ordinal returns "first" for 0, and so on.
func ordinal(index int) string {
	if words := []string{"first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"}; index < len(words) {
		return words[index]
	}
	return fmt.Sprintf("%d.", index+1)
}

// role completes "it is …" for the argument at a port.
func (p *port) role() string {
	if _, isOperator := p.call.(*ast.Binary); isOperator {
		return fmt.Sprintf("the %s of %s", p.name, quote(p.function))
	}
	return fmt.Sprintf("passed to %s as its %s", quote(p.function), p.name)
}

func (g *graph) useAt(p *port) *use {
	v, _ := p.function.(*ast.Var)
	return g.uses[v]
}

func (g *graph) passing(p *port) sentence {
	switch u := g.useAt(p); {
	case p.argument != nil:
		return say(p.argument, joining, "%s is %s.", quote(p.argument), p.role())
	case u != nil && u.recursive && g.isInsideOwnDefinition(u):
		return say(p.call, naming, "%s is a recursive call, so it has the type that %s returns.", quote(p.call), quote(p.function))
	}
	return say(p.call, passing, "%s has the type that %s returns.", quote(p.call), quote(p.function))
}

// sentences returns those of some links. Where a path goes into a call of a
// polymorphic function and straight out again, one sentence says why.
func (g *graph) sentences(links []link) (all []sentence) {
	for i := 0; i < len(links); i++ {
		l := links[i]
		if i+1 < len(links) && g.areTied(l, links[i+1]) {
			i++
			l.sentence = g.tie(g.useAt(l.port), l.port, links[i].port, max(l.weight, links[i].weight))
		}
		all = append(all, l.sentence)
	}
	return all
}

// areTied reports whether two links are ports of one call of a polymorphic function.
func (g *graph) areTied(a, b link) bool {
	if a.port == nil || b.port == nil || a.port.function != b.port.function {
		return false
	}
	u := g.useAt(a.port)
	return u != nil && u.copied
}

// declared returns the type that the function of a port has there, or nil.
func (p *port) declared(function types.Type) types.Type {
	before := 0
	switch call := p.call.(type) {
	case *ast.Binary:
		if before = 2; p.argument == call.Left {
			before = 0
		} else if p.argument != nil {
			before = 1
		}
	case *ast.App:
		for app, ok := call, true; ok; app, ok = app.Fun.(*ast.App) {
			if before++; app.Label.Text != "" {
				return nil
			}
		}
		if p.argument != nil {
			before--
		}
	}
	at := position(slices.Repeat([]int{result}, before))
	if p.argument != nil {
		at = at.then(param)
	}
	return at.in(function)
}

// tie says how the type of a function relates two of its ports.
func (g *graph) tie(u *use, a, b *port, weight int) sentence {
	if a.argument == nil || b.argument != nil && b.argument.Where().Start < a.argument.Where().Start {
		a, b = b, a
	}
	name, direct := quote(u.Var), len(a.within)+len(b.within) == 0
	call, isOperator := a.call.(*ast.Binary)
	switch isCons := isOperator && u.Name == "::" && u.binding.Con != nil && u.binding.Con.Def == types.List; {
	case a.name == b.name && a.argument != nil && a.declared(u.binding.Scheme.Type) != nil:
		return say(a.argument, weight+2, "%s must have type %s, since it is %s.", quote(a.argument), g.printer(false).Type(a.declared(u.binding.Scheme.Type)), a.role())
	case a.name == b.name:
		return say(u, weight, "%s has type %s.", name, g.printer(false).Type(u.binding.Scheme.Type))
	case isCons && b.argument != nil:
		return say(a.argument, weight+1, "The left of `::`, here %s, is one element, and its right is a list of such elements.", quote(a.argument))
	case isCons && a.argument == call.Left:
		return say(a.argument, weight+1, "The left of `::`, here %s, is one element of the list that it builds.", quote(a.argument))
	case isCons:
		return say(a.argument, weight-2, "`::` builds a list of the same type as the one on its right.")
	case u.binding.Con != nil && b.argument == nil:
		return say(b.call, weight-2, "%s holds %s.", quote(b.call), quote(a.argument))
	case u.Name == "!" && u.binding.InLibrary():
		return say(b.call, weight-2, "%s is what the reference %s holds.", quote(b.call), quote(a.argument))
	case u.Name == ":=" && u.binding.InLibrary() && b.argument != nil:
		return say(b.argument, weight, "%s is stored in the reference %s.", quote(b.argument), quote(a.argument))
	case isOperator && call.IsIndexing() && b.argument == nil:
		return say(call, weight-2, "%s is an element of %s.", quote(call), quote(call.Left))
	case isOperator && b.argument != nil && slices.Equal(a.within, b.within) && types.Same(g.types[a.argument], g.types[b.argument]), isOperator && direct && b.argument != nil:
		return say(u, weight, "The two operands of %s have one type.", name)
	case direct && b.argument != nil:
		return say(u, weight, "%s takes its %s and its %s at one type.", name, a.name, b.name)
	case direct:
		return say(u, weight-1, "%s returns a value of the same type as its %s.", name, a.name)
	}
	return say(u, weight, "%s has type %s, which ties its %s to its %s.", name, g.printer(false).Type(u.binding.Scheme.Type), a.name, b.name)
}
