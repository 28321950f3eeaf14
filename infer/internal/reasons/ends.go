package reasons

import (
	"fmt"
	"slices"

	"poly/infer/internal/hm"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file words the end of a path: the place that brought a constructor in. A
// sentence says "has type" only of what has that type by itself, as a literal does.
// Of what a rule or a function asks for, it says "must have type".

// An end is what there is to say of a constructor.
type end struct {
	origin    *site
	shown     string
	sentences []sentence // from the path outwards
	brief     diag.Label // for an error that needs no chain
	next      *entry
}

// end words the constructor at one end of some links. If the link at the index
// nearest is a port of the function that brought it in, it takes that link away.
func (g *graph) end(constructor types.Type, links *[]link, nearest int) (e end) {
	o, known := g.origins[constructor]
	if !known {
		return e
	}
	e.origin, e.shown = o.site, g.show(constructor)
	e.brief = diag.Label{Span: o.node.Where(), Text: e.shown + " comes from here"}
	if o.use != nil {
		var p *port
		if nearest >= 0 && nearest < len(*links) {
			if p = (*links)[nearest].port; p != nil && p.function.Where() == o.use.Span && o.use.copied {
				*links = slices.Delete(*links, nearest, nearest+1)
			} else {
				p = nil
			}
		}
		e.brief.Text = fmt.Sprintf("%s comes from %s", e.shown, quote(o.use.Var))
		more, next := g.behind(o, constructor)
		e.sentences, e.next = append([]sentence{g.ofName(o, p)}, more...), next
		return e
	}
	switch n := o.node.(type) {
	case Directive:
		e.brief.Text = fmt.Sprintf("%s takes %s", quote(n), g.show(o.whole))
		e.sentences = []sentence{say(n, joining, "In a format, %s.", e.brief.Text)}
	case ast.Type:
		e.brief.Text = e.shown + " comes from this annotation"
		e.sentences = []sentence{say(n, joining, "The annotation says `%s`.", text.Excerpt(n.Where().Source(), 80))}
	default:
		if _, isPattern := n.(ast.Pattern); isPattern {
			e.brief.Text = e.shown + " comes from this pattern"
		} else if o.demand == rule.App {
			e.brief.Text = "this call needs a function"
		}
		e.sentences = g.ofNode(o)
	}
	return e
}

// ofName is for a constructor in the type of a name. P is the port that leads to it, or nil.
func (g *graph) ofName(o origin, p *port) sentence {
	name, declared := quote(o.use.Var), o.use.binding.Scheme.Type
	if !o.use.copied && o.use.recursive && len(o.within) == 0 {
		return say(o.use, entering, "%s is a function, since it is defined with a parameter.", name)
	}
	if p == nil || len(p.within) > len(o.within) {
		if arrows := len(o.within); arrows > 0 && types.IsFunction(o.within.in(declared)) && !slices.Contains(o.within, param) && types.IsFunction(declared) {
			return say(o.use, entering, "%s has type %s, so it is still a function after %s.", name, g.printer(false).Type(declared), arguments(arrows))
		}
		return say(o.use, naming, "%s has type %s.", name, g.printer(false).Type(declared))
	}
	whole := o.within[:len(o.within)-len(p.within)]
	t := whole.in(declared)
	if t == nil {
		t = whole.in(o.whole)
	}
	switch {
	case p.argument == nil && types.IsFunction(t) && len(p.within) == 0:
		return say(p.call, entering, "%s has type %s, so it is still a function after %s.", name, g.printer(false).Type(declared), arguments(len(whole)))
	case p.argument == nil && o.use.binding.Con != nil:
		return say(p.call, entering, "%s builds a value of type %s.", name, g.show(whole.in(o.whole)))
	case p.argument == nil:
		return say(p.call, entering, "%s returns %s.", name, g.printer(true).Type(t))
	}
	return say(p.argument, entering, "%s must have type %s, since it is %s.", quote(p.argument), g.printer(true).Type(t), p.role())
}

func arguments(n int) string {
	if n == 1 {
		return "one argument"
	}
	return fmt.Sprintf("%d arguments", n)
}

// behind returns what gave a name that part of its type: the sentences that this
// graph has for it, and the entry into an earlier definition if it must go on there.
func (g *graph) behind(o origin, constructor types.Type) ([]sentence, *entry) {
	x, name := o.use.binding, quote(o.use.Var)
	define, _ := x.Item.(*typed.Define)
	solved := slices.IndexFunc(*g.Trail(), func(s hm.SolvedWeak) bool { return s.Var == o.weak })
	switch {
	case !o.use.copied || x.File == nil || x.InLibrary() || x.Faulty:
	case solved >= 0 && (define == nil || !define.Contains((*g.Trail())[solved].At)):
		return []sentence{say((*g.Trail())[solved].At, ending, "%s is not polymorphic, and this earlier use put %s in its type.", name, g.show(constructor))}, nil
	case x.Seals != nil && define != nil:
		if spec := define.Group.Defs[0].Pattern; !spec.InLibrary() {
			return []sentence{say(spec, ending, "The signature gives `%s` the type %s.", x.Name, g.printer(false).Type(x.Scheme.Type))}, nil
		}
	case x.Con != nil && (len(o.within) == 0 && len(x.Con.Args) == 0 || !slices.Contains(o.within, param)):
	case x.Con != nil:
		return g.declaredConstructor(x.Con), nil
	case define != nil:
		return nil, &entry{binding: x, within: o.within}
	case g.values[x] != nil && !o.use.recursive:
		return g.explainPart(x.Scheme.Type, o.within)
	case x.Item != nil:
		return []sentence{say(x, ending, "`%s` is declared with the type %s.", x.Name, g.printer(false).Type(x.Scheme.Type))}, nil
	}
	return nil, nil
}

func isWritten(at source.Span) bool { return at.File != nil && !at.InLibrary() }

func (g *graph) declaredConstructor(con *types.Constructor) []sentence {
	if !isWritten(con.At) {
		return nil
	}
	return []sentence{say(con.At, ending, "The constructor is declared as `%s`.", g.printer(false).Constructor(con))}
}

// declaredField is for a field of a record of the type t.
func (g *graph) declaredField(t types.Type, name ast.Name) []sentence {
	for _, con := range types.DefOf(t).Cons {
		i := slices.IndexFunc(con.Fields, func(field string) bool {
			return field == name.Text || len(name.Text) > len(field) && name.Text[len(name.Text)-len(field)-1:] == "."+field
		})
		if i >= 0 && isWritten(con.FieldAt(i)) {
			return []sentence{say(con.FieldAt(i), ending, "The field `%s` is declared with the type %s.", con.Fields[i], g.printer(false).Type(con.Args[i]))}
		}
	}
	return nil
}

// ofNode is for a constructor that an expression or a pattern has by its form, or
// that a rule asks it to have.
func (g *graph) ofNode(o origin) []sentence {
	one := func(n ast.Node, format string, args ...any) []sentence {
		return []sentence{say(n, joining, format, args...)}
	}
	t := g.show(o.whole)
	if field, ok := o.node.(*ast.Field); ok && (o.demand == rule.None || o.demand == rule.Field && !g.isSelectedFrom(field, o.whole)) {
		return append(one(field, "%s has type %s.", quote(field), t), g.declaredField(g.types[field.Record], field.Name)...)
	}
	if o.demand != rule.None {
		return g.demanded(o)
	}
	switch n := o.node.(type) {
	case ast.Pattern:
		whole := o.whole
		for _, index := range o.within { // a literal in a tuple has no constraint of its own
			tuple, ok := n.(*ast.TuplePat)
			if !ok || !types.Is(whole, types.Tuple) || len(parts(whole)) != len(tuple.Elems) {
				break
			}
			n, whole = tuple.Elems[index], parts(whole)[index]
		}
		return one(n, "The pattern %s has type %s.", quote(n), g.show(whole))
	case *ast.Lambda:
		if n.Implicit {
			return one(n.Param, "The parameter %s makes this a function.", quote(n.Param))
		}
		return one(n, "%s is a function.", quote(n))
	case *ast.Function:
		return one(n, "`function` makes a function, with a parameter of its own.")
	case *ast.Tuple:
		return one(n, "%s is a tuple, of type %s.", quote(n), t)
	case *ast.For, *ast.While:
		return one(n, "A loop has type %s.", t)
	case *ast.Assign:
		return one(n, "An assignment has type %s.", t)
	}
	return one(o.node, "%s has type %s.", quote(o.node), t)
}

// isSelectedFrom tells the two things that T-Field may ask of the `a.b` in `a.b.c`:
// that it be a record with a field c, and that it have the type of the field b.
func (g *graph) isSelectedFrom(e *ast.Field, asked types.Type) bool {
	outer, ok := g.parent(e).(*ast.Field)
	return ok && g.declaredField(asked, outer.Name) != nil
}

func (g *graph) demanded(o origin) []sentence {
	n, t := o.node, g.show(o.whole)
	switch call := n.(type) {
	case *ast.App:
		if o.demand == rule.App {
			return []sentence{say(call.Fun, joining, "%s must be a function, since it is applied to %s.", quote(call.Fun), quote(call.Arg))}
		}
	case *ast.Binary:
		if o.demand == rule.BinOp {
			return []sentence{say(call.Op, joining, "%s must be a function of two arguments, since it is used as an operator.", quote(call.Op))}
		}
	}
	if cons, ok := g.parent(n).(*ast.ConPat); ok && cons.Con.Text == "::" && len(cons.Args) == 2 && cons.Args[1] == n {
		return []sentence{say(n, joining, "In the pattern %s, %s is the rest of the list.", quote(cons), quote(n))}
	}
	role := g.role(n)
	if role == "" {
		return []sentence{say(n, joining, "%s must have type %s here.", quote(n), t)}
	}
	all := []sentence{say(n, joining, "%s must have type %s, since %s.", quote(n), t, role)}
	switch parent := g.parent(n).(type) {
	case *ast.Record:
		if i := slices.IndexFunc(parent.Fields, func(f ast.FieldValue) bool { return f.Value == n }); i >= 0 {
			all = append(all, g.declaredField(g.types[parent], parent.Fields[i].Name)...)
		}
	case *ast.Assign:
		if field, ok := parent.Target.(*ast.Field); ok && parent.Value == n {
			all = append(all, g.declaredField(g.types[field.Record], field.Name)...)
		}
	case *ast.ConPat:
		if p := g.patterns[parent.Span]; p != nil && p.Con != nil {
			all = append(all, g.declaredConstructor(p.Con)...)
		}
	}
	return all
}

// role says what a node is to the one around it, to follow "since". It is "" if
// that asks nothing of its type.
func (g *graph) role(n ast.Node) string {
	guards := func(cases []*ast.Case) bool {
		return slices.ContainsFunc(cases, func(c *ast.Case) bool { return c.Guard == n })
	}
	const guard = "it is the condition of a `when`"
	_, isPattern := n.(ast.Pattern)
	switch parent := g.parent(n).(type) {
	case *ast.If:
		if parent.Cond == n {
			return "it is the condition of an `if`"
		} else if parent.Else == nil {
			return "its `if` has no `else`"
		}
	case *ast.While:
		return "it is the condition of a `while`"
	case *ast.Assert:
		return "it is the condition of an `assert`"
	case *ast.For:
		return "it is a bound of a `for` loop"
	case *ast.Match:
		if guards(parent.Cases) {
			return guard
		} else if isPattern {
			return "it follows `exception`"
		}
	case *ast.Function:
		if guards(parent.Cases) {
			return guard
		}
	case *ast.Try:
		if guards(parent.Cases) {
			return guard
		} else if isPattern {
			return "a `try` catches exceptions"
		}
	case *ast.Field:
		return "its field `" + parent.Name.Text + "` is used"
	case *ast.Record:
		if i := slices.IndexFunc(parent.Fields, func(f ast.FieldValue) bool { return f.Value == n }); i >= 0 {
			return "it is given for the field `" + parent.Fields[i].Name.Text + "`"
		}
		return "it is the record that `with` copies"
	case *ast.Assign:
		return "it is stored in " + quote(parent.Target)
	case ast.Pattern:
		return "it is inside the pattern " + quote(parent)
	}
	return ""
}
